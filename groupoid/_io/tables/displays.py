"""Tables as consoles and markup show them. Each function answers `None` if the text is not its."""

from __future__ import annotations

import re
from collections.abc import Sequence
from typing import NamedTuple

from groupoid._io.tables.grid import Line, Row
from groupoid._io.tables.numerals import UNSIGNED, looks_numeric, whole
from groupoid.errors import InputError

_TOP_LINES = 50
"""The rule under the header of a Markdown table is among the first so many lines."""

_LONGEST_RULE = 2000
"""So many characters of a line show whether it is a rule."""

_PANDAS_FOOTER = re.compile(r"(?:Name: (?P<name>.*), )?dtype: \w+\s*")
_R_COUNT = re.compile(r"\s*\[(\d+)\] ")
_R_ROW = re.compile(r"\s*\[\d+,\]")
_R_COLUMNS = re.compile(r"\s*(?:\[,\d+\]\s*)+")
_MATLAB_NAME = re.compile(r".*=\s*(?:\d+[\xd7x]\d+\s*)?")
_MATLAB_FACTOR = re.compile(r"\s*1\.0+(e[-+]\d+) \*\s*")
_MATLAB_COLUMNS = re.compile(r"\s*Columns? \d+(?: (?:through|and) \d+)?:?\s*")
_RULE = re.compile(r"\s*\|?(?:\s*:?-+:?\s*[|+])+(?:\s*:?-+:?)?\s*|\s*\+(?:[-=]+\+)+\s*")
_LATEX_FRAME = re.compile(
    r"\\(?:begin|end)\{(?:array|bmatrix|tabular)\}(?:\{[^}]*\})?|\\hline|\\(?:top|mid|bottom)rule"
)
_FRAME_FOOTER = re.compile(r"\[\d+ rows x \d+ columns\]\s*")
_FRAME_TYPES = re.compile(r"(?:\s*<\w+>)+\s*")
_ELEMENT = re.compile(
    r"""\s*+ (?P<label> (?:[^\W\d]++[ _]?)? (?: \d++ | \[\ *+\d++\] | \(\ *+\d++\) ) )
        \s*+ (?: :?= | :\s ) \s*+ (?P<value> [^\s,;:]++ ) [\s,;:]*+""",
    re.VERBOSE,
)
_LATEX_SPELLINGS = [
    (r"\\frac\{(\d+)\}\{(\d+)\}", r"\1/\2"),
    (r" \\times 10\^\{(-?\d+)\}", r"e\1"),
    (r"^\\text\{(.*)\}$", r"\1"),
    (r"\\textbackslash\{\}", r"\\"),
    (r"\\textasciicircum\{\}", "^"),
    (r"\\textasciitilde\{\}", "~"),
    (r"\\textless\{\}", "<"),
    (r"\\textgreater\{\}", ">"),
    (r"\\([#$%&_{}])", r"\1"),
]


class Display(NamedTuple):
    rows: list[Row]
    has_header: bool = False
    """Whether the form of the display marks a header, even one of numbers."""
    has_index: bool = False
    """Whether the first column is the index that pandas or R prints."""
    has_labels: bool = False
    """Whether the first column labels the rows, and every other is a vector, whatever its name."""


def recognised(lines: Sequence[Line]) -> Display | None:
    """The cells of whichever display this is."""
    kinds = _markdown, _latex, _r_matrix, _r_vector, _matlab, _series, _frame, _elements
    return next(filter(None, (kind(lines) for kind in kinds)), None)


def _markdown(lines: Sequence[Line]) -> Display | None:
    rules = [i for i, line in enumerate(lines[:_TOP_LINES]) if "|" in line.text and _is_rule(line)]
    if not (rules or all(line.text.lstrip().startswith("|") or _is_rule(line) for line in lines)):
        return None
    last = max((i for i, line in enumerate(lines) if "|" in line.text), default=None)
    if last is None:
        return None
    table = [*lines[: last + 1], *(x for x in lines[last + 1 :] if looks_numeric(x.text))]
    rows = [Row(line.number, _markdown_cells(line.text)) for line in table if not _is_rule(line)]
    above = _markdown_cells(lines[rules[0] - 1].text) if rules and rules[0] else []
    numbers = [whole(cell) for cell in above if looks_numeric(cell)]
    return Display(rows, has_header=bool(numbers) and None not in numbers)


def _is_rule(line: Line) -> bool:
    return bool(_RULE.fullmatch(line.text[:_LONGEST_RULE]))


def _markdown_cells(text: str) -> list[str]:
    cells = text.strip().removeprefix("|").removesuffix("|").split("|")
    return [_without_latex(re.sub(r"^\*\*(.*)\*\*$", r"\1", cell.strip("`$ "))) for cell in cells]


def _without_latex(cell: str) -> str:
    for pattern, plain in _LATEX_SPELLINGS:
        cell = re.sub(pattern, plain, cell)
    return cell


def _latex(lines: Sequence[Line]) -> Display | None:
    if not lines[0].text.lstrip("$ ").startswith("\\begin{"):
        return None
    found, has_names, has_labels = list[Row](), False, False
    for number, text in lines:
        for row in filter(str.strip, _LATEX_FRAME.sub("", text).strip("$ ").split("\\\\")):
            cells = [cell.strip("$ ") for cell in re.split(r"(?<!\\)&", row)]
            if not found and cells[-1].startswith("\\text"):
                has_names, has_labels = True, not cells[0]
                cells[0] = cells[0] or "degree"
            found.append(Row(number, list(map(_without_latex, cells))))
    return Display(found, has_header=has_names, has_labels=has_labels)


def _r_matrix(lines: Sequence[Line]) -> Display | None:
    """A line for the columns, and rows that start with their places."""
    if len(lines) < 2 or not _R_ROW.match(lines[1].text) or not lines[0].text.startswith(" "):
        return None
    if again := [number for number, text in lines[1:] if not _R_ROW.match(text)]:
        raise InputError(f"line {again[0]}: R has wrapped the matrix: save it with write.csv")
    has_names = not _R_COLUMNS.fullmatch(lines[0].text)
    kept = lines if has_names else lines[1:]
    rows = [Row(number, _R_ROW.sub("", text).split() or [""]) for number, text in kept]
    return Display(rows, has_header=has_names)


def _r_vector(lines: Sequence[Line]) -> Display | None:
    """Lines that start with their places, perhaps under the name of a member of a list."""
    if len(lines) > 1 and re.fullmatch(r"\$[\w.]+\s*", lines[0].text):
        lines = lines[1:]
    values: list[str] = []
    for number, text in lines:
        count = _R_COUNT.match(text)
        if not count or not text[count.end() :].strip():
            return None
        if count[1] != str(len(values) + 1):
            raise InputError(
                f"line {number} starts at [{count[1]}], after {len(values)} values: "
                "paste the whole of one vector"
            )
        values += text[count.end() :].replace('"', "").split()
    return Display([Row(lines[0].number, values)])


def _matlab(lines: Sequence[Line]) -> Display | None:
    """A result with a common factor, or cut into blocks of columns."""
    marks = _MATLAB_FACTOR, _MATLAB_COLUMNS
    start = next(
        (i for i, x in enumerate(lines[:3]) if any(m.fullmatch(x.text) for m in marks)), None
    )
    if start is None or not all(_MATLAB_NAME.fullmatch(line.text) for line in lines[:start]):
        return None
    exponent, blocks = "", list[list[Row]]([[]])
    for number, text in lines[start:]:
        if factor := _MATLAB_FACTOR.fullmatch(text):
            exponent = factor[1]
        elif _MATLAB_COLUMNS.fullmatch(text):
            blocks.append([])
        else:
            cells = [re.sub(UNSIGNED, rf"\g<0>{exponent}", cell) for cell in text.split()]
            blocks[-1].append(Row(number, cells))
    blocks = list(filter(None, blocks))
    if len(set(map(len, blocks))) != 1:
        raise InputError("the blocks of columns differ in height: paste the whole of one result")
    sides = zip(*blocks, strict=True)
    rows = [Row(parts[0].line, [cell for part in parts for cell in part.cells]) for parts in sides]
    return Display(rows)


def _series(lines: Sequence[Line]) -> Display | None:
    """A printed Series: its index, its values, and a last line with its dtype."""
    footer = _PANDAS_FOOTER.fullmatch(lines[-1].text)
    if not footer or len(lines) < 2:
        return None
    found = [Row(number, text.split()) for number, text in lines[:-1]]
    index = found.pop(0).cells[0] if len(found[0].cells) == 1 else ""
    return Display([Row(0, [index, "values"]), *found])


def _frame(lines: Sequence[Line]) -> Display | None:
    """A data frame: an index at the margin, and values that end where their names do."""
    top, *below = lines
    if not top.text.startswith(" "):
        return None
    below = [
        x for x in below if not (_FRAME_FOOTER.match(x.text) or _FRAME_TYPES.fullmatch(x.text))
    ]
    has_index_name = bool(below) and below[0].text.rstrip().isidentifier()
    index_name = below.pop(0).text.rstrip() if has_index_name else ""
    rows, name_ends = [Row(top.number, [index_name, *top.text.split()])], _word_ends(top.text)
    for number, text in below:
        if not re.match(r" ?\d+:? ", text) or _word_ends(text)[1:] != name_ends:
            return None
        index, *values = text.split()
        rows.append(Row(number, [index.removesuffix(":"), *values]))
    has_values_on_top = any(looks_numeric(c) and whole(c) is None for c in rows[0].cells)
    return (
        None
        if has_values_on_top or not below
        else Display(rows, has_header=True, has_index=not index_name)
    )


def _word_ends(text: str) -> list[int]:
    return [word.end() for word in re.finditer(r"\S+", text)]


def _elements(lines: Sequence[Line]) -> Display | None:
    """One element on each line, as in `c[2] = 0.75;`."""
    rows = []
    for number, text in lines:
        element = _ELEMENT.fullmatch(text)
        if not element or not looks_numeric(element["value"]) or element["value"][0] in "[({":
            return None
        rows.append(Row(number, [element["label"].replace(" ", ""), element["value"]]))
    are_bare = all(row.cells[0].isdecimal() for row in rows)
    header = [Row(0, ["index", "values"])] if are_bare else []
    return Display(header + rows) if len(rows) > 1 else None
