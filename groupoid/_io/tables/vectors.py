"""From a grid and its whole layout to the vectors. Nothing is inferred here."""

from __future__ import annotations

from collections.abc import Hashable, Sequence
from typing import Any

import attrs
import numpy as np
from numpy.typing import NDArray

from groupoid._io.tables import degrees, indices, names, size
from groupoid._io.tables.grid import Block, Cells, Grid, Vector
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
    length: int = 0
    """How many places each vector has, with the empty cells that end it."""


def take(grid: Grid, layout: Layout, *, exact: bool) -> Table:
    body, read = grid.body, Reader(exact, layout.decimal, layout.empty_as_zero)
    rows, columns = range(body.height), [int(j) - 1 for j in layout.columns or ()]
    length = {"rows": len(columns), "wrapped": len(rows) * len(columns)}.get(
        layout.direction or "", len(rows)
    )
    size.require(length, len(rows) * len(columns) // max(length, 1), exact=exact)
    if layout.direction == "wrapped":
        vector = body.trimmed().vector(rows, columns, read)
        return Table([vector], length=len(vector))
    if layout.direction == "rows":
        vectors = [body.vector([i], columns, read) for i in rows]
        found = header_degrees(grid, columns) if layout.header_degrees else None
        return Table(
            vectors, _row_names(grid, columns), found, is_row=len(rows) == 1, length=length
        )
    has_degrees = layout.degree_column != NO_COLUMN
    if layout.empty_as_zero and not has_degrees and isinstance(body, Cells):
        body = body.with_empty_rows(grid.gaps)
    vectors = [body.vector(range(body.height), [j], read) for j in columns] or [[]]
    found = _from_column(grid, int(layout.degree_column or 0) - 1) if has_degrees else None
    return Table(
        vectors, [grid.header[j] for j in columns] if grid.header else (), found, length=body.height
    )


def stacked(
    vectors: Sequence[Vector], length: int, positions: Sequence[int] | None = None, *, exact: bool
) -> NDArray[Any]:
    """The vectors as columns of this length, at these positions or from the top, among zeros."""
    arrays = [np.asarray(vector, object if exact else None) for vector in vectors]
    dtypes = {float if array.dtype.kind in "iu" else array.dtype for array in arrays}
    columns = np.zeros((length, len(arrays)), np.result_type(*dtypes))
    for column, vector in zip(columns.T, arrays, strict=True):
        column[positions[: len(vector)] if positions else slice(len(vector))] = vector
    return columns


def header_degrees(grid: Grid, columns: Sequence[int]) -> list[int] | None:
    """Labels that count from 0 are positions, which suit a sliced basis and --descending too."""
    found = names.header_labels(names.of_columns(grid), columns)
    assert found is not None
    return None if found.counts_from(0) and not found.is_explicit else list(found.degrees.values())


def _row_names(grid: Grid, columns: Sequence[int]) -> list[str]:
    before = range(min(columns, default=0) if grid.body.height > 1 else 0)
    return next(filter(None, map(grid.body.words, before)), [])


def degrees_in(body: Cells | Block, column: int, *, is_signed: bool = False) -> list[int]:
    """The degree in each cell of a column, as a number or in a label. They may be repeated."""
    if found := body.wholes(column):
        return found
    words = list(dict.fromkeys(body.words(column) or []))
    labels = degrees.labels(words)
    known = {words[i]: degree for i, degree in labels.degrees.items()} if labels else {}
    found = []
    for i in range(body.height):
        cell = body.cell(i, column)
        degree = known.get(cell, indices.whole(cell, is_signed=is_signed))
        if degree is None:
            raise _no_degree(body, i, column)
        found.append(degree)
    return found


def _from_column(grid: Grid, column: int) -> list[int]:
    found = degrees_in(grid.body, column)
    if (i := first_fault(found)) is not None:
        raise _no_degree(grid.body, i, column)
    return found


def first_fault(found: Sequence[Hashable]) -> int | None:
    """The place of the first degree or multi-index that is missing or repeated."""
    seen: set[Hashable] = {None}
    for i, index in enumerate(found):
        if index in seen:
            return i
        seen.add(index)
    return None


def _no_degree(body: Cells | Block, i: int, j: int) -> InputError:
    return InputError(
        f"{body.place(i, j)}: {brief(body.cell(i, j))} is repeated or is not a degree: "
        "give each row its own, from 0, 1, 2, ..."
    )
