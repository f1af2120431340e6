"""Setting the titles and the header of a table apart from its body."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from itertools import dropwhile, takewhile

import attrs

from groupoid._io.tables import degrees, indices, numerals
from groupoid._io.tables.grid import Cells, Grid, Row
from groupoid._io.tables.layout import Doubt, Layout
from groupoid._io.tables.names import is_numbered_header
from groupoid._scalars.reading import brief
from groupoid.errors import InputError

_TOP_ROWS = 50
"""So many rows at the top show what the rest of a table is like."""

_TITLE_END = 100
"""A number that ends a title is looked for in its last so many characters."""

_LIKE_A_NAME = 1000
"""From here up, a lone whole number over decimals may be a year or the number of a run."""

_THOUSANDS = re.compile(r"[-+]?[1-9]\d{0,2}[.,]\d{3}")
_HAS_DECIMAL = re.compile(r"(?<![\w.,])[-+]?\d*[.,]\d+(?:[eE][-+]?\d+)?[\s,;]*$")
_LIKE_A_VALUE = re.compile(
    r"[-?]|\*{1,26}|e|true|false|missing|nothing|undefined|indeterminate|complexinfinity"
    r"|\w+[*/+-]\d+|\w+\^\d+/\d+",
    re.IGNORECASE,
)
_QUOTED_FIRST = re.compile(r'\s*"[^"]*"[\s,;]+[^"\s,;]')


def grid(rows: Sequence[Row], layout: Layout) -> Grid:
    """The table in these rows."""
    count = _count_headings(rows)
    header = _header(rows[:count], rows[count:])
    has_header = layout.header
    if has_header is None and not header and _is_pandas_header(rows[count : count + 2]):
        has_header = True
    if has_header and not header and count and len(rows[count - 1].cells) == Cells(rows).width:
        header = rows[count - 1]  # The rows below it end in a delimiter.
    if has_header and not (header and all(header.cells[1:])) and count < len(rows):
        header, count = rows[count], count + 1
    if count == len(rows):
        place = f"line {rows[-1].line}, column 1: {brief(rows[-1].cells[0])}: " if rows else ""
        raise InputError(f"{place}there are no rows of numbers: give some")
    header, body = None if has_header is False else header, Cells(rows[count:])
    is_sure = has_header or (header and is_numbered_header(header.cells))
    doubts = [] if is_sure else list(_about_headings(rows[:count], body))
    if has_header is None and not header:
        doubts += _about_first_row(body)
    settled = attrs.evolve(
        layout,
        header=bool(header),
        skip=_skip(rows[:count], header) or layout.skip,
        decimal=layout.decimal or _decimal_mark(body, layout.delimiter),
    )
    names = (header.cells + [""] * body.width)[: body.width] if header else []
    has_row_names = all(_QUOTED_FIRST.match(row.text) for row in body.rows)
    return Grid(body, names, settled=settled, doubts=tuple(doubts), has_row_names=has_row_names)


def about_title(line: int, text: str) -> Iterator[Doubt]:
    """The doubt about a line just above the numbers, if it ends in one itself."""
    if _HAS_DECIMAL.search(text[-_TITLE_END:]):
        yield Doubt(
            f"line {line}, {brief(text.strip())}, was skipped as a title",
            "if its number is a coefficient, put that with the others",
        )


def _count_headings(rows: Sequence[Row]) -> int:
    """How many rows at the top are titles or headers."""
    widths = {len(row.cells) for row in rows[-1:]}
    widths |= {len(row.cells) for row in rows[1:_TOP_ROWS] if numerals.is_plain(row.cells[0])}
    leading = takewhile(
        lambda i: not any(rows[i].cells) or _is_heading(rows[i], widths) or _heads_degrees(rows, i),
        range(len(rows)),
    )
    places = [i for i in leading if any(rows[i].cells)]
    # Under a heading, "about 0.5" is a bad first cell, which must not vanish as one more title.
    if len(places) > 1 and re.fullmatch(r"\S+ [-+]?\d*[.,]\d+", " ".join(rows[places[-1]].cells)):
        places.pop()
    while places and _is_labelled_like(rows[places[-1]], rows[places[-1] + 1 : places[-1] + 4]):
        places.pop()
    return places[-1] + 1 if places else 0


def _heads_degrees(rows: Sequence[Row], i: int) -> bool:
    """Whether a row such as `deg_x,0,1,2` or `i,j,1.5` stands over a column of degrees."""
    if i + 1 == len(rows):
        return False
    pairs = dropwhile(
        lambda pair: not any(pair), zip(rows[i].cells, rows[i + 1].cells, strict=False)
    )
    (name, below), *others = [*pairs] or [("", "")]
    name = re.split(r"[\\/]", name)[0]
    if not (indices.symbol(name) or indices.variable(name)) or numerals.whole(below) is None:
        return False
    numbers = [cell for cell, _ in others if numerals.looks_numeric(cell)]
    are_degrees = None not in map(numerals.whole, numbers) and len(set(numbers)) > 1
    are_degrees = are_degrees and ("0" in numbers or indices.symbol(name) is not None)
    return are_degrees or (len(name) > 1 and indices.symbol(name) is not None)


def _is_labelled_like(row: Row, following: Sequence[Row]) -> bool:
    """Whether this row starts as those below do, as T0 does over T2, whatever its other cells."""
    firsts = [other.cells[0] for other in (row, *following)]
    return all(map(numerals.is_word, firsts)) and degrees.label_each(firsts)


def _is_heading(row: Row, widths: set[int]) -> bool:
    """Words and numbers that line up with the table are data, not a title."""
    filled = [cell for cell in row.cells if cell]
    if "1" in filled and (degrees.are_powers(filled) or indices.are_monomials(filled)):
        return True
    if numerals.looks_numeric(filled[0]):
        return False
    plain = sum(map(numerals.is_plain, filled))
    is_labelled_row = plain == len(filled) - 1 > 1 and max(widths) > 1
    is_mixed = is_labelled_row or (plain and len(row.cells) in widths)
    return not is_mixed or filled[0].lower() in degrees.SURE_NAMES


def _header(headings: Sequence[Row], body: Sequence[Row]) -> Row | None:
    """The heading that has a name for each column. R and pandas give none to their row names."""
    if not body:
        return None
    last_width, width = len(body[-1].cells), Cells(body).width

    def fits(row: Row) -> bool:
        if len(row.cells) > 1 and degrees.is_phrase(row.text):
            return False
        if len(row.cells) == width != last_width:  # A stray delimiter, or a note left out.
            return last_width < width or degrees.are_spoken_of(row.cells)
        is_spare = last_width > 1 and not any(row.cells[last_width:])
        return len(row.cells) == last_width or (len(row.cells) > last_width and is_spare)

    fitting, last = list(filter(fits, headings)), headings[-1] if headings else None
    if not fitting and last and len(last.cells) == width - 1 and _has_row_names(last, body):
        return last._replace(cells=["", *last.cells])
    with_degrees = [row for row in fitting if row.cells[0].lower() in degrees.SURE_NAMES]
    with_labels = [row for row in fitting if degrees.label_each(row.cells)]
    return next(iter(with_degrees + with_labels + fitting[::-1]), None)


def _has_row_names(header: Row, body: Sequence[Row]) -> bool:
    first = [row.cells[0] for row in body]
    if all(_QUOTED_FIRST.match(row.text) for row in body) or all(map(numerals.is_word, first)):
        return True
    counts = [list(map(str, range(start, len(body) + start))) for start in (0, 1)]
    has_degrees = any(map(degrees.rank, header.cells))
    return (first == counts[0] and header.text.startswith(" ")) or (has_degrees and first in counts)


def _is_pandas_header(rows: Sequence[Row]) -> bool:
    """Whether a row ,0,1,... stands over an index from 0, or a row like ,0,2,... over names."""
    if len(rows) < 2:
        return False
    (corner, *labels), index = rows[0].cells, rows[1].cells[0]
    if corner or not all(label.isdecimal() for label in labels):
        return False
    if numerals.is_word(index):
        return "0" in labels and len(set(labels)) == len(labels) > 1
    return index == "0" and labels == list(map(str, range(max(len(labels), 1))))


def _skip(headings: Sequence[Row], header: Row | None) -> int:
    """How many lines hold the titles."""
    titles = [row.line for row in headings if not header or row.line < header.line]
    return max(titles, default=0)


def _about_headings(headings: Sequence[Row], body: Cells) -> Iterator[Doubt]:
    """A first coefficient that is not written as a number must not pass for a heading."""
    for row in reversed(headings):
        cells = [cell for cell in row.cells if cell]
        suspects = [" ".join(cells)] if body.width == 1 else cells
        found = [numerals.disguise(cell) for cell in suspects]
        if len(suspects) == body.width and all(found):
            raise InputError(
                f"line {row.line}: {brief(suspects[0])} is {found[0]} (or put # before a title)"
            )
        if body.width == len(cells) == 1 and _LIKE_A_VALUE.fullmatch(cells[0]):
            yield Doubt(
                f"line {row.line}, {brief(cells[0])}, was taken for a heading",
                "if it stands for a coefficient, write that as a number",
            )
        yield from about_title(row.line, " ".join(cells))
        return


def _about_first_row(body: Cells) -> Iterator[Doubt]:
    """pandas heads unnamed columns 0, 1, ..., and old programs put a count or degrees first."""
    top, line = body.rows[:_TOP_ROWS], body.rows[0].line
    margin = next((j for j in range(body.width) if body.is_used(j)), 0)
    first, *below = (row.cells[margin:] for row in top)
    if not below or not all(cell.isdecimal() for cell in first):
        return
    are_decimal = [[bool(re.search(r"[.,]|\de", cell)) for cell in cells] for cells in below]
    numbers = [numerals.whole(cell) or 0 for cell in first]
    counts = numbers == list(range(len(first)))
    if not (all(map(any, zip(*are_decimal, strict=False))) or (counts and len(first) > 2)):
        return
    stands_out = all(map(all, are_decimal if len(first) == 1 else are_decimal[:1]))
    if stands_out and len(first) > 1 and counts:
        raise InputError(
            f"line {line}: 0, 1, ... could name the columns, or be coefficients: "
            "give --header or --no-header"
        )
    is_count = (
        stands_out and len(first) == 1 and numbers[0] in (0, body.height - 1, body.height - 2)
    )
    are_names = len(set(numbers)) == len(first) > 1 and (stands_out or counts or len(below) > 2)
    if is_count or are_names or min(numbers) >= _LIKE_A_NAME:
        yield Doubt(
            f"line {line}, {brief(' '.join(first))}, was read as numbers",
            "if it is a heading, give --header",
        )


def _decimal_mark(body: Cells, delimiter: str | None) -> str:
    """The delimiter's usual partner, unless the numbers plainly use the other mark."""
    usual, other = (",", ".") if delimiter == "semicolon" else (".", ",")
    marked = [
        (row.line, cell)
        for row in body.rows
        for cell in row.cells
        if other in cell and numerals.looks_numeric(cell)
    ]
    with_usual = (cell for row in body.rows for cell in row.cells if usual in cell)
    if marked and not any(map(numerals.looks_numeric, with_usual)):
        if all(_THOUSANDS.fullmatch(cell) for _, cell in marked):
            raise InputError(
                f"line {marked[0][0]}: the mark in {brief(marked[0][1])} could be a decimal mark, "
                f"or group thousands: give --decimal {'comma' if other == ',' else 'point'}, "
                "or remove it"
            )
        usual = other
    return "comma" if usual == "," else "point"
