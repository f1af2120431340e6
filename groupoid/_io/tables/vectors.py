"""From a grid and its whole layout to the vectors. Nothing is inferred here."""

from __future__ import annotations

from collections.abc import Sequence

import attrs

from groupoid import limits
from groupoid._io.tables import degrees, names, numerals
from groupoid._io.tables.grid import Cells, Grid, Vector
from groupoid._io.tables.layout import NO_COLUMN, Doubt, Layout
from groupoid._io.tables.numerals import Reader
from groupoid._scalars.reading import brief
from groupoid.bases import Basis
from groupoid.errors import InputError


@attrs.frozen
class Table:
    """Vectors in the order of the file. `degrees`, if it gave them, has one for each place."""

    vectors: Sequence[Vector]
    names: Sequence[str] = ()
    degrees: Sequence[int] | None = None
    is_row: bool = False
    basis: Basis | None = None
    layout: Layout = attrs.Factory(Layout)
    doubts: Sequence[Doubt] = ()


def take(grid: Grid, layout: Layout, *, exact: bool) -> Table:
    body, read = grid.body, Reader(exact, layout.decimal, layout.empty_as_zero)
    rows, columns = range(body.height), [int(j) - 1 for j in layout.columns or ()]
    lengths = {"columns": len(rows), "rows": len(columns), "wrapped": len(rows) * len(columns)}
    limit = "exact_length" if exact else "float_length"
    limits._require(limit, lengths[layout.direction or "columns"], "the vector has {} terms")
    if layout.direction == "wrapped":
        return Table([body.trimmed().vector(rows, columns, read)])
    if layout.direction == "rows":
        vectors = [body.vector([i], columns, read) for i in rows]
        found = _from_header(grid, columns) if layout.header_degrees else None
        return Table(vectors, _row_names(grid, columns), found, is_row=len(rows) == 1)
    has_degrees = layout.degree_column != NO_COLUMN
    if layout.empty_as_zero and not has_degrees and isinstance(body, Cells):
        body = body.with_empty_rows(grid.gaps)
    vectors = [body.vector(range(body.height), [j], read) for j in columns] or [[]]
    found = _from_column(grid, int(layout.degree_column or 0) - 1) if has_degrees else None
    return Table(vectors, [grid.header[j] for j in columns] if grid.header else (), found)


def _from_header(grid: Grid, columns: Sequence[int]) -> list[int] | None:
    """Labels that count from 0 are positions, which suit a sliced basis and --descending too."""
    found = names.header_labels(names.of_columns(grid), columns)
    assert found is not None
    return None if found.counts_from(0) and not found.is_explicit else list(found.degrees.values())


def _row_names(grid: Grid, columns: Sequence[int]) -> list[str]:
    before = range(min(columns, default=0) if grid.body.height > 1 else 0)
    return next(filter(None, map(grid.body.words, before)), [])


def _from_column(grid: Grid, column: int) -> list[int]:
    body = grid.body
    if (found := body.wholes(column)) and len(set(found)) == len(found):
        return found
    labels = degrees.labels(body.words(column) or [])
    seen: dict[int, None] = {}
    for i in range(body.height):
        cell = body.cell(i, column)
        degree = labels.degrees.get(i) if labels else numerals.whole(cell)
        if degree is None or degree in seen:
            raise InputError(
                f"{body.place(i, column)}: {brief(cell)} is repeated or is not a degree: "
                "give each of 0, 1, 2, ... at most once"
            )
        seen[degree] = None
    return list(seen)
