"""Lists and arrays pasted from programs. They are scanned, never evaluated."""

from __future__ import annotations

import re
from bisect import bisect_right
from collections.abc import Sequence
from itertools import accumulate, groupby
from typing import NamedTuple, TypeAlias

import attrs

from groupoid._io.tables import delimited, fortran
from groupoid._io.tables.grid import Line, Row
from groupoid._io.tables.layout import Layout
from groupoid._io.tables.numerals import UNSIGNED, looks_numeric
from groupoid._scalars.reading import brief
from groupoid.errors import InputError

SERIES = "Polynomial", "Chebyshev", "Legendre", "Laguerre", "Hermite", "HermiteE"

_MAKERS = rf"""(?:\w++\.)*+
    (?:as)?(?:[Aa]rray|[Tt]ensor|Matrix|Vector|matrix|vector|{"|".join(SERIES)})
      (?:\[(?:row|column)\])?
    | (?:c|single|double)(?=\() | List | vec! | @SVector | new\ \w++\[\]
    | (?:Big)?(?:Float|Int|Complex|Rational|Real|Any)\w*+(?:\{{\w*+\}})?"""
_LIST = re.compile(
    rf"""\s*+ (?:(?P<maker>{_MAKERS})\s?)?
        (?=[\[({{][\s\[({{/&]*+(?:[-+.'"\d\])]|\Z
            |Fraction|Rational|Complex|Decimal|mpf|big"
            |np\.|nan|inf|coef=|\w++[^\n]{{0,20}}::))""",
    re.VERBOSE,
)
_ASSIGNMENT = re.compile(r"=|<-")
_LABEL = re.compile(r"\A([^\W\d][\w ]*+):(?= *+(?:array\()?\[[^][]*+\]\)?\s*+\Z)")
"""What a program prints before its only list."""
_BRACED_VALUE = re.compile(r"(?m)^((?:\w++ )*+std::\w++<[\w ,]++> \w++) ?(?=\{)")
"""A declaration in C++, which needs no equals sign."""
_TOKEN = re.compile(
    rf"""(?P<skipped> [ \t]++ | big(?=")
                 | &\s*+&?+ | \\\n | (?<=[\[/])\s*+\w++(?:\([^()]*+\))?\s*+:: )
      | (?P<continued> \.\.\.[ \t]*+(?:[^\W\d][^\n\]]{{0,200}}+)?\n )
      | (?:Fraction|Rational)[(\[]\s*+(?P<top>-?\d++)\s*+,\s*+(?P<bottom>\d++)\s*+[)\]]
      | Complex\[\s*+(?P<real>[^\s,\[\]]++),\s*+(?P<imaginary>[^\s,\[\]]++)\s*+\]
      | (?:Decimal|mpf|np\.(?:float|u?int|complex|longdouble)\d*+)
            \(['"]?(?P<wrapped>[^\s()\[\]'"]++)['"]?\)
      | (?P<option> (?:dtype|device|requires_grad|grad_fn|symbol|shape|weak_type)\s*+=\s*+
                    (?:<[^<>]*+>|\([\d,\s]*+\)|[^\s,()\[\]]++)
                  | (?:np\.)?(?:float|complex)(?:64|128)?(?=\)) )
      | (?P<keyword> coef|domain|window )\s*+=
      | (?P<open> \(/ | [\[({{] ) | (?P<close> /\) | [\])}}] ) | (?P<mark> [,;\n] )
      | (?P<padded> [-+]?\d++\.\d*+(?:e[-+]\d++)?+ [ ]++ [-+]{UNSIGNED}j )
      | (?P<bare> -\(\d++/\d++\) | (?:(?<=\d)\\\n(?=\d)|[^][(){{}},;\s/&]|/(?!\)))++ )""",
    re.VERBOSE,
)
_ENDING = re.compile(r"(?P<turned>\.?'|\.T\b)?[ \t,;:]*+")
_CLOSING_LINE = re.compile(r"\s*+(?:(?i:end)\b[\w ]*+|[};]++)\s*+(?:\n|\Z)")
_CLOSERS = {"[": "]", "(": ")", "{": "}", "(/": "/)"}
_DEEPEST = 3
"""A table has rows of cells, perhaps inside one more list, and the reader recurses."""

_LONGEST_DECLARATION = 200
"""A statement shows what it is within so many characters, so the search stays linear."""

_NUMPY_SUMMARY = 3
"""NumPy prints a long array as so many values, three dots, and so many more."""

_NUMPY_WRAPS_PAST, _NUMPY_WIDTH = 55, 75
"""NumPy fills a line to about 75 characters before it begins another."""


class _Cell(NamedTuple):
    line: int
    text: str


@attrs.define
class _List:
    line: int
    opener: str
    items: list[_Item] = attrs.Factory(list)
    options: dict[str, _List] = attrs.Factory(dict)
    row_ends: list[int] = attrs.Factory(list)
    """After how many items each semicolon stands."""
    line_ends: list[int] = attrs.Factory(list)
    """Likewise each end of a line that no comma continues."""


_Item: TypeAlias = _Cell | _List


@attrs.frozen
class Literal:
    """One list. If it is flat and its lines might be rows, `by_line` has them."""

    name: str
    maker: str
    rows: list[Row]
    by_line: list[Row] | None = None
    options: dict[str, list[str]] = attrs.Factory(dict)


def literals(lines: Sequence[Line], given: Layout) -> tuple[Sequence[Line], list[Literal]] | None:
    """The titles and the lists, or `None` if this is not code."""
    text = fortran.with_lists("\n".join(line.text for line in lines))
    text = _BRACED_VALUE.sub(r"\1 = ", _LABEL.sub(r"\1 =", text))
    if not re.search(r"[\[({]", text):
        return None
    scanner = _Scanner(text, lines)
    for index, line in enumerate(lines):
        if (head := scanner.head(scanner.starts[index])) and not _is_title(head[0], lines, index):
            if delimited.is_header(line, lines[index + 1 :], given):
                return None
            return lines[:index], scanner.statements(scanner.starts[index])
        if looks_numeric(line.text):
            break
    return None


def _is_title(declaration: str, lines: Sequence[Line], index: int) -> bool:
    """Whether a line such as `Fit on x = [0, 1]` stands over a table."""
    if len(declaration.split()) < 2 or index + 1 == len(lines):
        return False
    is_closed = lines[index].text.rstrip()[-1:] in "])}"
    ends_in_a_row = lines[-1].text.rstrip()[-1:].isdecimal() and looks_numeric(lines[-1].text)
    return is_closed and (looks_numeric(lines[index + 1].text[:2]) or ends_in_a_row)


class _Scanner:
    def __init__(self, text: str, lines: Sequence[Line]) -> None:
        self._text, self._lines, self._at = text, lines, 0
        self.starts = [0, *accumulate(len(line) + 1 for line in text.split("\n"))]

    def head(self, start: int) -> tuple[str, re.Match[str]] | None:
        """The declaration that begins here, if any, and the start of its list."""
        if opening := _LIST.match(self._text, start):
            return "", opening
        line = self._text[start : start + _LONGEST_DECLARATION].partition("\n")[0]
        for sign in _ASSIGNMENT.finditer(line):
            declaration = line[: sign.start()]
            is_balanced = sum(map(declaration.count, "([{")) == sum(map(declaration.count, ")]}"))
            if is_balanced and re.match(r"\s*[^\W\d]", declaration):
                after = re.compile(r"[\s&]*+").match(self._text, start + sign.end())
                opening = after and _LIST.match(self._text, after.end())
                return (declaration, opening) if opening else None
        return None

    def statements(self, start: int) -> list[Literal]:
        found: list[Literal] = []
        self._at = start
        while rest := self._text[self._at : self._at + _LONGEST_DECLARATION].strip():
            if closing := _CLOSING_LINE.match(self._text, self._at):
                self._at = closing.end()
                continue
            self._at += self._text[self._at] == "\n"
            head = self.head(self._at)
            if head is None:
                stray = rest.split()[0]
                cause = "closes no bracket; pair the brackets" if stray[0] in ")]}" else None
                raise self._fault(stray, f"this {cause or 'stands outside the list; remove it'}")
            found.append(self._statement(*head))
        return found

    def _statement(self, declaration: str, opening: re.Match[str]) -> Literal:
        self._at, maker = opening.end(), (opening["maker"] or "").rpartition(".")[2]
        begin, outer = self._at, self._list(self._token()[0], 1, is_call=bool(maker))
        written = self._text[begin : self._at]
        ending = _ENDING.match(self._text, self._at)
        assert ending is not None
        self._at = ending.end()
        if maker in SERIES:
            coefficients, *frame = outer.items or [outer.options.pop("coef", _List(0, "["))]
            given = dict(zip(("domain", "window"), frame, strict=False)) | outer.options
            options = {name: self._flat(value).cells for name, value in given.items()}
            return Literal(_name(declaration), maker, [self._flat(coefficients)], options=options)
        if outer.options:
            raise self._fault(next(iter(outer.options)), "only a NumPy series has this; remove it")
        if re.search(r"(?i)\bcomplex\b", declaration):
            outer = _with_complex_pairs(outer)
        if maker.startswith("Vector"):
            outer = _without_length(outer)
        while len(outer.items) == 1 and isinstance(outer.items[0], _List):
            outer = outer.items[0]
        is_matlab = ";" in ending[0] or (bool(declaration) and not _is_wide(written))
        rows, by_line = self._rows(outer, is_matlab and outer.opener == "[" and not maker)
        if len(rows) == 1 and re.search(r"\]\s*\[", declaration):
            raise self._fault(declaration.strip(), "the rows are not marked; put braces round each")
        if ending["turned"]:
            rows = self._turned(rows)
        by_line = None if _is_wrapped_by_numpy(written) else by_line
        return Literal(_name(declaration), maker, rows, by_line)

    def _list(self, opener: str, depth: int, *, is_call: bool = False) -> _List:
        if depth > _DEEPEST:
            raise self._fault(opener, "brackets nest too deep; give a list, or its rows")
        found, keyword, previous = _List(self._line, opener), None, opener
        continued: list[int] = []
        while True:
            token = self._token()
            kind, text = token.lastgroup, token[0]
            if kind == "close":
                break
            if kind == "open" and keyword:
                found.options[keyword], keyword = self._list(text, depth + 1), None
            elif kind == "open":
                found.items.append(self._list(text, depth + 1))
            elif kind == "keyword":
                keyword = token["keyword"]
            elif kind == "continued":
                continued.append(len(found.items))
            elif text == "," and previous in (",", opener):
                found.items.append(_Cell(self._line, ""))
            elif text == ";" or (text == "\n" and previous != ","):
                (found.row_ends if text == ";" else found.line_ends).append(len(found.items))
            elif kind not in ("skipped", "option", "mark"):
                found.items.append(_Cell(self._line, _cell_text(token)))
            if kind not in ("skipped", "continued") and text != "\n":
                previous = "]" if kind == "open" else text
        if text != _CLOSERS[opener]:
            raise self._fault(text, "this closes no bracket; pair the brackets")
        if continued == [_NUMPY_SUMMARY] and len(found.items) == 2 * _NUMPY_SUMMARY:
            raise self._fault("...", "NumPy may have left values out here; paste all of them")
        is_lone = len(found.items) == 1 and isinstance(found.items[0], _Cell) and previous != ","
        if opener == "(" and is_lone and not is_call:
            raise self._fault(text, "(x) may mean -x; write x or -x without parentheses")
        return found

    def _rows(self, outer: _List, lines_are_rows: bool) -> tuple[list[Row], list[Row] | None]:
        if any(isinstance(item, _List) for item in outer.items):
            return [self._flat(item) for item in outer.items], None
        by_line = _cut(outer, sorted({*outer.row_ends, *outer.line_ends}))
        is_even = len({len(row.cells) for row in by_line}) == 1
        if outer.row_ends or (lines_are_rows and is_even):
            return by_line or [self._flat(outer)], None
        might_be = is_even and len(by_line) > 1 and len(by_line[0].cells) > 1
        return [self._flat(outer)], by_line if might_be else None

    def _flat(self, item: _Item) -> Row:
        cells = [x for x in item.items if isinstance(x, _Cell)] if isinstance(item, _List) else []
        if isinstance(item, _Cell) or len(cells) < len(item.items) or item.row_ends:
            raise InputError(
                f"line {item.line}: numbers and lists are mixed, or nest too deep; "
                "give a list, or its rows"
            )
        return Row(item.line, [cell.text for cell in cells])

    def _turned(self, rows: list[Row]) -> list[Row]:
        if len({len(row.cells) for row in rows}) > 1:
            raise self._fault("'", "rows of different lengths have no transpose; fill them out")
        if any(re.search(r"[ijm]$", cell) for row in rows for cell in row.cells):
            raise self._fault("'", "this may conjugate the numbers; remove it")
        columns = zip(*(row.cells for row in rows), strict=True)
        return [Row(rows[0].line, list(column)) for column in columns] or rows

    def _token(self) -> re.Match[str]:
        token = _TOKEN.match(self._text, self._at)
        if token is None:
            raise InputError(f"line {self._line}: the list is cut short; close its brackets")
        self._at = token.end()
        return token

    @property
    def _line(self) -> int:
        index = bisect_right(self.starts, max(self._at - 1, 0)) - 1
        return self._lines[min(index, len(self._lines) - 1)].number

    def _fault(self, text: str, message: str) -> InputError:
        self._at += 1
        return InputError(f"line {self._line}, at {brief(text)}: {message}")


def _cell_text(token: re.Match[str]) -> str:
    if token["top"]:
        return f"{token['top']}/{token['bottom']}"
    if token["real"]:
        return f"{token['real']}+{token['imaginary']}j"
    return token["wrapped"] or token[0].replace(" ", "").replace("\\\n", "").strip("'\"")


def _cut(flat: _List, ends: Sequence[int]) -> list[Row]:
    """The cells of a list, in rows that end after these counts."""
    numbered = [(i, item) for i, item in enumerate(flat.items) if isinstance(item, _Cell)]
    groups = (list(group) for _, group in groupby(numbered, lambda x: bisect_right(ends, x[0])))
    return [Row(group[0][1].line, [cell.text for _, cell in group]) for group in groups]


def _with_complex_pairs(outer: _List) -> _List:
    """Fortran and C++ write a complex number as its two parts, in brackets."""

    def joined(item: _Item) -> _Item:
        match item:
            case _List(items=[_Cell(line, real), _Cell(_, imaginary)]):
                parts = (re.sub(r"_\w+$", "", part) for part in (real, imaginary.lstrip("+")))
                return _Cell(line, "+".join(parts) + "j")
        return item

    return attrs.evolve(outer, items=list(map(joined, outer.items)))


def _without_length(call: _List) -> _List:
    """Maple writes Vector(2, [a, b])."""
    match call.items:
        case [_Cell(_, length), _List() as values] if length == str(len(values.items)):
            return values
    return call


def _is_wrapped_by_numpy(written: str) -> bool:
    return all(_NUMPY_WRAPS_PAST < len(line) <= _NUMPY_WIDTH for line in written.split("\n"))


def _is_wide(written: str) -> bool:
    return len(written.partition("\n")[0]) > _NUMPY_WRAPS_PAST


def _name(declaration: str) -> str:
    """`c` in `static const double c[3]`."""
    words = re.findall(
        r"[^\W\d][\w.]*", re.sub(r"\[[^]]*\]|\([^)]*\)|(?<!:):[^:]+$", " ", declaration)
    )
    return words[-1] if words else ""
