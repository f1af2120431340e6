"""Tables of coefficients as people save them. A reading that is in doubt is refused.

Every doubt names the field of `Layout` that settles it, as the command line spells it.
"""

from __future__ import annotations

import re
from collections.abc import Callable, Sequence
from itertools import pairwise, takewhile
from typing import Generic, TypeVar

import attrs

from groupoid import limits
from groupoid._numbers.reading import brief
from groupoid._progress import track
from groupoid._storage import brackets, cells
from groupoid._storage.cells import Row
from groupoid.errors import GroupoidError, InputError

V = TypeVar("V")

_DEGREE_NAMES = {"n", "k", "degree", "index"}
_DOUBTFUL_NAMES = {"", "i", "j", "l", "m", "deg", "idx", "order", "power", "term", "unnamed: 0"}
_THOUSANDS = re.compile(r"[-+]?[1-9]\d{0,2}[.,]\d{3}")


@attrs.frozen
class Layout:
    """What the user has said about a table. `None` leaves it to be detected."""

    delimiter: str | None = None
    decimal: str | None = None
    header: bool | None = None
    first_column: str | None = None
    empty_as_zero: bool = False


@attrs.frozen
class Table(Generic[V]):
    """Vectors in the order of the file. `degrees`, if it gave them, has one for each row."""

    vectors: Sequence[Sequence[V]]
    names: Sequence[str] = ()
    degrees: Sequence[int] | None = None
    is_row: bool = False


def read(text: str, layout: Layout, number: Callable[[str], V], limit: str) -> Table[V]:
    """The vectors in a table. `number` reads one cell, and `limit` names the limit on length."""
    header, rows, decimal = _rows(text, layout)
    limits._require(limit, max(len(rows), 1), "the table has {} rows")
    width = _width(rows)
    names = (header + [""] * width)[:width]
    where = _degree_column(names, rows, layout)
    columns = [j for j in range(width) if j != where and _is_used(rows, j)]
    if where is not None and not columns:
        raise InputError("the table has degrees but no coefficients: give --first-column values")
    if not width:
        return Table([[]], is_row=True)

    def vector(places: Sequence[tuple[Row, int]]) -> list[V]:
        return _vector(places, number, decimal, layout.empty_as_zero)

    if len(rows) == 1 and where is None:
        limits._require(limit, width, "the row has {} cells")
        row = vector([(rows[0], j) for j in range(width)])
        return Table([row], degrees=_degrees_named(names), is_row=True)
    if layout.empty_as_zero and where is None:
        rows = cells.with_empty_rows(rows, text, width)
    vectors = [vector([(row, j) for row in rows]) for j in columns]
    degrees = None
    if where is not None and layout.first_column != "ignore":
        degrees = _degrees(rows, where, names[where])
    return Table(vectors, [names[j] for j in columns] if header else (), degrees)


def _rows(text: str, layout: Layout) -> tuple[list[str], list[Row], str]:
    """The header, the rows of numbers, and their decimal mark."""
    lines = cells.lines_of(text)
    if not lines:
        raise InputError("there are no numbers to read: give some, or [] for the empty vector")
    if (pasted := brackets.pasted(lines)) is not None:
        return [], pasted, "point"
    delimiter = cells.DELIMITERS.get(layout.delimiter or "")
    if declared := re.fullmatch(r'"?sep=([,;\t])"?\s*', lines[0][1]):  # A line that Excel reads.
        delimiter, lines = delimiter or declared[1], lines[1:]
    delimiter = delimiter or cells.detect_delimiter(lines, layout.decimal)
    header, rows = _behead(cells.split(lines, delimiter), layout.header)
    return header, rows, layout.decimal or _decimal_mark(rows, delimiter)


def _behead(rows: list[Row], has_header: bool | None) -> tuple[list[str], list[Row]]:
    """Set the titles aside, and find the header among them."""
    width = len(rows[-1].cells) if rows else 0
    count = _count_headings(rows, width)
    headings = [row.cells for row in rows[:count]]
    named = [h for h in headings if len(h) == width or (len(h) > width > 1 and not any(h[width:]))]
    if has_header is None and not named and _is_pandas_header(rows[count : count + 2]):
        has_header = True
    if has_header and not any(all(h[1:]) for h in named) and count < len(rows):
        named, count = [rows[count].cells], count + 1
    if count == len(rows):
        place = f"line {rows[-1].line}, column 1: {brief(rows[-1].cells[0])}: " if rows else ""
        raise InputError(f"{place}there are no rows of numbers: give some")
    if has_header is None and not named and _counts_columns(rows[count : count + 2]):
        raise InputError(
            f"line {rows[count].line}: 0, 1, ... could name the columns, or be coefficients: "
            "give --header or --no-header"
        )
    if has_header is False or not named:
        return [], rows[count:]
    return next((h for h in named if h[0].lower() in _DEGREE_NAMES), named[-1]), rows[count:]


def _count_headings(rows: Sequence[Row], width: int) -> int:
    """How many rows at the top are titles or headers."""
    leading = takewhile(lambda row: not any(row.cells) or _is_heading(row, width), rows)
    places = [i for i, row in enumerate(leading) if any(row.cells)]
    # Under a heading, "about 0.5" is a bad first cell, which must not vanish as one more title.
    if len(places) > 1 and re.fullmatch(r"\S+ [-+]?\d*[.,]\d+", " ".join(rows[places[-1]].cells)):
        places.pop()
    return places[-1] + 1 if places else 0


def _is_pandas_header(rows: Sequence[Row]) -> bool:
    """Whether a row ,0,1,... stands over an index that starts at 0."""
    if len(rows) < 2 or rows[1].cells[0] != "0":
        return False
    return rows[0].cells == ["", *map(str, range(max(len(rows[0].cells) - 1, 1)))]


def _counts_columns(rows: Sequence[Row]) -> bool:
    """Whether a row 0, 1, ... stands over decimals, as pandas heads columns that have no names."""
    first, below = rows[0].cells, rows[-1].cells
    is_count = len(first) > 1 and first == list(map(str, range(len(first))))
    return is_count and all(re.search("[.,]", cell) for cell in below)


def _is_heading(row: Row, width: int) -> bool:
    """Words and numbers that line up with the table are data with a bad cell, not a title."""
    filled = [cell for cell in row.cells if cell]
    if cells.looks_numeric(filled[0]):
        return False
    is_mixed = len(row.cells) == width and any(map(_is_number, filled))
    return not is_mixed or filled[0].lower() in _DEGREE_NAMES


def _is_number(cell: str) -> bool:
    return bool(re.fullmatch(r"[-+.,\d][-+.,/\deEdD]*", cell)) and cells.looks_numeric(cell)


def _decimal_mark(rows: Sequence[Row], delimiter: str) -> str:
    """The delimiter's usual partner, unless the cells plainly use the other mark."""
    usual, other = (",", ".") if delimiter == ";" else (".", ",")
    marked = [(row.line, cell) for row in rows for cell in row.cells if other in cell]
    if marked and not any(usual in cell for row in rows for cell in row.cells):
        if all(_THOUSANDS.fullmatch(cell) for _, cell in marked):
            raise InputError(
                f"line {marked[0][0]}: the mark in {brief(marked[0][1])} could be a decimal mark, "
                f"or group thousands: give --decimal {'comma' if other == ',' else 'point'}, "
                "or remove it"
            )
        usual = other
    return "comma" if usual == "," else "point"


def _width(rows: Sequence[Row]) -> int:
    """The number of columns, not counting empty ones at the end, which every row must reach."""
    width = max((j + 1 for row in rows for j, cell in enumerate(row.cells) if cell), default=0)
    for row in rows:
        if len(row.cells) < width:
            full = next(other for other in rows if len(other.cells) >= width)
            raise InputError(
                f"line {row.line}, column {len(row.cells) + 1}: the row ends, but line {full.line} "
                f"has {brief(full.cells)}; fill it out with 0, or put one long vector inside [ ]"
            )
    return width


def _is_used(rows: Sequence[Row], column: int) -> bool:
    return any(row.cells[column] for row in rows)


def _degree_column(names: Sequence[str], rows: Sequence[Row], layout: Layout) -> int | None:
    first = next((j for j in range(len(names)) if _is_used(rows, j)), None)
    if layout.first_column or first is None or first == len(names) - 1:
        return None if layout.first_column in (None, "values") else first
    for j, name in enumerate(names):
        if name.lower() in _DEGREE_NAMES:
            return j
    if names[first].lower() in _DOUBTFUL_NAMES and _could_be_degrees(rows, first, any(names)):
        raise InputError(
            f"the first column runs {rows[0].cells[first]}, {rows[1].cells[first]}, ..., so it "
            "could be degrees or a vector: give --first-column degree or --first-column values "
            "(or --first-column ignore, for row numbers)"
        )
    return None


def _could_be_degrees(rows: Sequence[Row], column: int, has_header: bool) -> bool:
    """Whether a column counts from 0, by ones or twos; with more evidence, whether it climbs."""
    found = list(takewhile(lambda n: n is not None, (_whole(row.cells[column]) for row in rows)))
    count = len(rows)
    if count < 2 or len(found) < count:
        return False
    if found == list(range(count)):
        return True
    if count > 2 and found in (list(range(count))[::-1], list(range(0, 2 * count, 2))):
        return True
    stands_out = count > 3 and any(_whole(row.cells[column + 1]) is None for row in rows)
    return (has_header or stands_out) and all(a < b for a, b in pairwise(filter(None, found)))


def _degrees_named(names: Sequence[str]) -> list[int] | None:
    """The degrees in a header such as c2, c1, c0 or T0, T2, T4, unless it only counts upwards."""
    parts = [re.fullmatch(r"(\D+)([0-9]{1,9})(\D?)", name) for name in names]
    degrees = [int(part[2]) for part in parts if part]
    if len({part and (part[1], part[3]) for part in parts}) > 1 or len(set(degrees)) < len(names):
        return None
    return None if degrees == list(range(degrees[0], degrees[0] + len(degrees))) else degrees


def _whole(cell: str) -> int | None:
    """A degree, which NumPy may have written as 2.000e+00."""
    if not re.fullmatch(r"[0-9]{1,15}(?:[.,][0-9]{0,30})?(?:[eEdD]\+?0?[0-9])?", cell):
        return None
    value = float(cell.lower().replace(",", ".").replace("d", "e"))
    return int(value) if value.is_integer() else None


def _degrees(rows: Sequence[Row], column: int, name: str) -> list[int]:
    degrees: dict[int, None] = {}
    for row in rows:
        degree = _whole(row.cells[column])
        if degree is None or degree in degrees:
            raise InputError(
                f"line {row.line}, column {column + 1}: {brief(row.cells[column])} is repeated or "
                "is not a degree: give each of 0, 1, 2, ... at most once"
            )
        degrees[degree] = None
    if name.lower() == "index" and list(degrees) == list(range(1, len(rows) + 1)):
        raise InputError(
            "the index starts at 1, so it could be degrees or row numbers: rename it to degree, "
            "or give --first-column ignore"
        )
    return list(degrees)


def _vector(
    places: Sequence[tuple[Row, int]], number: Callable[[str], V], decimal: str, fill: bool
) -> list[V]:
    """The numbers in these cells. Empty cells at the end only make the vector shorter."""
    length = max((i for i, (row, j) in enumerate(places, 1) if row.cells[j]), default=0)
    values = []
    for row, j in track(places[:length], length, "parsing"):
        cell = row.cells[j]
        try:
            if not cell and not fill:
                raise InputError("the cell is empty: fill it, or give --empty-as-zero")
            if decimal == "comma" and "." in cell:
                raise InputError(f"{brief(cell)} has a point, among decimal commas: use one mark")
            values.append(number((cell.replace(",", ".") if decimal == "comma" else cell) or "0"))
        except GroupoidError as error:
            hint = (
                " (for labels, give --first-column ignore)" if j == 0 < len(row.cells) - 1 else ""
            )
            raise type(error)(f"line {row.line}, column {j + 1}: {error}{hint}") from None
    return values
