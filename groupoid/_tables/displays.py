"""Tables as consoles and markup show them. Each function answers `None` if the text is not its."""

from __future__ import annotations

import re
from collections.abc import Sequence

from groupoid._tables.grid import Line, Row
from groupoid._tables.numerals import UNSIGNED
from groupoid.errors import InputError

_INPUT = re.compile(r"\s*(?:In ?\[\d+\]:=?|>>>|>>|>|julia>|octave:\d+>)(?: |$)")
_OUTPUT = re.compile(r"\s*Out\[\d+\][:=]")
_JULIA_SIZE = re.compile(r"\s*\d+(?:-element|[\xd7x]\d+) \w+\{.*\}:\s*")
_PANDAS_FOOTER = re.compile(r"(?:Name: (?P<name>.*), )?dtype: \w+\s*")
_R_COUNT = re.compile(r"\s*\[(\d+)\] ")
_R_MATRIX = re.compile(r"\s*(?:\[\d+,\]|(?:\[,\d+\]\s*)+$)")
_MATLAB_FACTOR = re.compile(r"\s*1\.0+(e[-+]\d+) \*\s*")
_MATLAB_COLUMNS = re.compile(r"\s*Columns? \d+(?: (?:through|and) \d+)?:?\s*")
_MARKDOWN_RULE = re.compile(r"\s*\|?(?:\s*:?-+:?\s*\|)+(?:\s*:?-+:?)?\s*")
_LATEX_FRAME = re.compile(r"\\(?:begin|end)\{(?:array|bmatrix|tabular)\}(?:\{[^}]*\})?|\\hline")
_LATEX_SPELLINGS = [
    (r"\\frac\{(\d+)\}\{(\d+)\}", r"\1/\2"),
    (r" \\times 10\^\{(-?\d+)\}", r"e\1"),
    (r"^\\text\{(.*)\}$", r"\1"),
    (r"\\([#$%&_{}])", r"\1"),
]


def without_prompts(lines: Sequence[Line]) -> list[Line]:
    """What a console printed or, if it printed nothing, what was typed."""
    if not any(_INPUT.match(text) or _OUTPUT.match(text) for _, text in lines[:50]):
        return [
            line for line in lines if line is not lines[0] or not _JULIA_SIZE.fullmatch(line.text)
        ]
    printed = [
        line for line in lines if not (_INPUT.match(line.text) or _JULIA_SIZE.fullmatch(line.text))
    ]
    results = [line for line in lines if _OUTPUT.match(line.text) or _INPUT.match(line.text)]
    later = [line for line in results if printed and line.number > printed[0].number]
    if any(line.number <= printed[-1].number for line in later):
        raise InputError(f"line {later[0].number} begins a second result: keep only one")
    bare = (Line(n, _OUTPUT.sub("", _INPUT.sub("", text, 1), 1)) for n, text in printed or lines)
    return [line for line in bare if line.text.strip()]


def rows(lines: Sequence[Line]) -> list[Row] | None:
    """The cells of whichever display this is."""
    found = (display(lines) for display in (_markdown, _latex, _r, _matlab, _pandas))
    return next((rows for rows in found if rows is not None), None)


def _markdown(lines: Sequence[Line]) -> list[Row] | None:
    has_rule = any("|" in text and _MARKDOWN_RULE.fullmatch(text[:2000]) for _, text in lines[:50])
    if not (has_rule or all(text.lstrip().startswith("|") for _, text in lines)):
        return None
    found: list[Row] = []
    for number, text in lines:
        if not _MARKDOWN_RULE.fullmatch(text[:2000]):
            cells = text.strip().removeprefix("|").removesuffix("|").split("|")
            found.append(
                Row(number, [re.sub(r"^\*\*(.*)\*\*$", r"\1", c.strip("`$ ")) for c in cells])
            )
    return found


def _latex(lines: Sequence[Line]) -> list[Row] | None:
    if not lines[0].text.lstrip("$ ").startswith("\\begin{"):
        return None
    found = []
    for number, text in lines:
        for row in filter(str.strip, _LATEX_FRAME.sub("", text).strip("$ ").split("\\\\")):
            cells = [cell.strip("$ ") for cell in re.split(r"(?<!\\)&", row)]
            if not cells[0] and cells[-1].startswith("\\text"):
                cells[0] = "degree"  # Names are a header, even if they look like numbers.
            for pattern, plain in _LATEX_SPELLINGS:
                cells = [re.sub(pattern, plain, cell) for cell in cells]
            found.append(Row(number, cells))
    return found


def _r(lines: Sequence[Line]) -> list[Row] | None:
    """A vector, each line of which starts with its place, or a matrix."""
    if all(_R_MATRIX.match(text) for _, text in lines) and "[,1]" in lines[0].text:
        if again := [number for number, text in lines[1:] if "[," in text]:
            raise InputError(f"line {again[0]}: R has wrapped the matrix: save it with write.csv")
        return [Row(number, _R_MATRIX.sub("", text).split()) for number, text in lines[1:]]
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
        values += text[count.end() :].split()
    return [Row(lines[0].number, values)]


def _matlab(lines: Sequence[Line]) -> list[Row] | None:
    """A result with a common factor, or cut into blocks of columns."""
    marks = _MATLAB_FACTOR, _MATLAB_COLUMNS
    start = next(
        (i for i, x in enumerate(lines[:3]) if any(m.fullmatch(x.text) for m in marks)), None
    )
    if start is None or not all(line.text.rstrip().endswith("=") for line in lines[:start]):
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
    return [Row(parts[0].line, [cell for part in parts for cell in part.cells]) for parts in sides]


def _pandas(lines: Sequence[Line]) -> list[Row] | None:
    """A printed Series: its index, its values, and a last line with its dtype."""
    footer = _PANDAS_FOOTER.fullmatch(lines[-1].text)
    if not footer or len(lines) < 2:
        return None
    found = [Row(number, text.split()) for number, text in lines[:-1]]
    index = found.pop(0).cells[0] if len(found[0].cells) == 1 else ""
    return [Row(0, [index, "values"]), *found]
