"""A two-way table: its rows are the degrees in one variable, and its columns those in the other."""

from __future__ import annotations

import re
from collections.abc import Sequence
from typing import NamedTuple

import attrs

from groupoid._io.tables import columns, degrees, indices, inference, names, vectors
from groupoid._io.tables.draft import Draft
from groupoid._io.tables.grid import Grid
from groupoid._io.tables.indices import Product
from groupoid._io.tables.layout import NO_COLUMN
from groupoid._io.tables.vectors import Table
from groupoid.errors import InputError


class TwoWay(NamedTuple):
    """A table whose vectors are its columns, and whose degrees are those of its rows."""

    table: Table
    across: Sequence[int] | None = None
    """The degrees of the columns, if the header gives them."""
    is_transposed: bool = False
    """Whether the rows are for the second variable."""


def read(grid: Grid, product: Product, *, exact: bool) -> TwoWay:
    """The rows are labelled as a vector in a column is, and the header as one in a row."""
    draft = inference.begin(grid, product.letters[0])
    if not draft.used:
        raise InputError("the grid has no cells: give at least one coefficient")
    if draft.direction == "wrapped" and grid.settled.direction:
        return TwoWay(vectors.take(grid, draft.layout("wrapped", None), exact=exact))
    _require_corner(draft)
    is_transposed = _is_transposed(draft, product)
    draft.letter, letter_across = product.letters[:2][:: -1 if is_transposed else 1]
    down = _degree_column(draft)
    columns.weigh_labels(draft, down)
    draft.free = [j for j in draft.free if j != down]
    draft.letter, draft.direction = letter_across, "rows"
    is_labelled = len(draft.chosen or draft.free) > 1 and inference.has_header_degrees(draft)
    inference.settle_columns(draft, down)
    inference.require_full_rows(draft, may_turn=False)
    across = vectors.header_degrees(grid, draft.free) if is_labelled else None
    if not is_labelled:
        _weigh_header(draft)
        inference.keep_empty_columns(draft, up_to=max(draft.free, default=0))
    if down is None:
        inference.weigh_gaps(draft)
    layout = draft.layout("columns", down)
    table = vectors.take(grid, layout, exact=exact)
    if is_transposed and down is None and degrees.label_each(grid.body.words(draft.used[0]) or []):
        layout = attrs.evolve(layout, degree_column=str(draft.used[0] + 1))
    says_degrees = is_labelled and (across is not None or is_transposed)
    layout = attrs.evolve(layout, header_degrees=says_degrees or grid.settled.header_degrees)
    return TwoWay(attrs.evolve(table, layout=layout, doubts=draft.doubts), across, is_transposed)


def _require_corner(draft: Draft) -> None:
    """Under an empty corner, whole numbers may label the rows, and beside it the columns."""
    body, given = draft.body, draft.given
    if draft.grid.header or given.empty_as_zero or len(draft.used) < 2 or body.height < 2:
        return
    corner, *top = (body.cell(0, j) for j in draft.used)
    if not corner and all(map(str.isdecimal, top)):
        raise InputError(
            f"{body.place(0, draft.used[0])}: the cell is empty: if its row labels the columns, "
            "give --header, and otherwise fill it, or give --empty-as-zero"
        )


def _degree_column(draft: Draft) -> int | None:
    """The column that labels the rows. Row numbers are set aside."""
    given, first = draft.given, next(iter(draft.free), 0)
    if given.degree_column or given.first_column in ("degree", "values"):
        down = inference.given_degree_column(draft)
    else:
        chosen, draft.chosen = draft.chosen, draft.chosen + draft.free[1:]  # Only the first may be.
        down, draft.chosen = inference.found_degree_column(draft), chosen
    if given.first_column == "values" or first in draft.chosen or len(draft.free) < 2:
        return down
    is_open = down is None and given.degree_column != NO_COLUMN and not draft.text
    found = names.header_labels(draft.names, draft.free[1:])
    is_named = indices.symbol(_corner(draft)) or (found and indices.variable(_corner(draft)))
    has_labels = first == draft.used[0] and draft.distinct(first)
    if is_open and has_labels and is_named and not draft.counts_from(1, first):
        return first
    if is_open and has_labels and draft.grid.header and not draft.counts_from(0, first):
        is_from_r = draft.grid.has_row_names or (found and inference.are_default_names(found, ""))
        if (is_named or draft.is_counter(first)) and not is_from_r:
            columns.doubt_column(draft, first, "was skipped")
            draft.free.remove(first)
    draft.direction = "rows"
    columns.drop_row_numbers(draft, down, kept=[j for j in draft.free if j > max(first, down or 0)])
    counts = draft.counts_from(0, first) or draft.counts_from(1, first)
    stands_out = first in draft.free[:-1] and draft.body.has_fractions(draft.free[1])
    if is_open and stands_out and counts and draft.body.height > 2 and not draft.chosen:
        columns.doubt_column(draft, first, "was read as coefficients")
    return down


def _corner(draft: Draft) -> str:
    r"""The name of the first column, or the x of `x\y`, unless it is a label such as c0."""
    found, first = names.header_labels(draft.names, draft.used), draft.used[0]
    return "" if found and first in found.degrees else re.split(r"[\\/]", draft.names[first])[0]


def _is_transposed(draft: Draft, product: Product) -> bool:
    """Whether the labels give the rows to the second variable, or the columns to the first."""
    given = draft.given
    has_labels = given.first_column in (None, "degree") and given.degree_column != NO_COLUMN
    down = degrees.labels(draft.body.words(draft.used[0]) or []) if has_labels else None
    across = (
        None if given.header_degrees is False else names.header_labels(draft.names, draft.used[1:])
    )

    def axis(name: str) -> int | None:
        if product.letters.count(name) == 1:
            return product.letters.index(name)
        symbol = indices.symbol(name) or indices.variable(name) or ""
        is_family = degrees.is_for_coefficients(name)
        return None if is_family else (indices.axes([symbol], product) or {}).get(symbol)

    last = draft.body.cell(draft.body.height - 1, draft.used[0]), draft.names[draft.used[-1]]
    for labels, label, second in zip((down, across), last, (1, 0), strict=True):
        argument = re.search(r"\((\w)\)", label)
        if labels and argument and axis(argument[1]) is not None:
            return axis(argument[1]) == second
    if down and axis(down.stem) is not None:
        return axis(down.stem) == 1
    if across and axis(across.stem) == 0:
        if across.is_explicit or across.stem == product.letters[0]:
            return True
        other = "if they are for the first, transpose the table"
        draft.doubt(f"the columns {across.stem}0, ... were taken for the second variable", other)
    corner = _corner(draft)
    is_named = len(draft.used) > 1 and (down or across or indices.symbol(corner))
    has_degrees = has_labels and (down or draft.distinct(draft.used[0]))
    if not (is_named and has_degrees and axis(corner) == 1):
        return False
    if draft.is_counter(draft.used[0]) and not (given.degree_column or given.first_column):
        other = "if it only numbers the rows, give --first-column ignore"
        draft.doubt(f"the column {corner!r} was taken for the second variable", other)
    return True


def _weigh_header(draft: Draft) -> None:
    """A header that gave no degrees, and that no other doubt is about."""
    known = [draft.names[j] for j in draft.free if draft.names[j]]
    found = names.header_labels(draft.names, draft.free)
    only_counts = found and (found.counts_from(0) or inference.are_default_names(found, ""))
    is_said = any("--header-degrees" in doubt.other for doubt in draft.doubts)
    if known and not (only_counts or is_said or draft.given.header_degrees is False):
        other = "if the columns ascend by degree, give --no-header-degrees"
        draft.doubt("the header was not read", other)
