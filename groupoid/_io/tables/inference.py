"""From a grid to its layout. What the file says is believed, and what is in doubt is said."""

from __future__ import annotations

import attrs

from groupoid._io.tables import columns, names, numerals
from groupoid._io.tables.degrees import DegreeLabels
from groupoid._io.tables.draft import Draft
from groupoid._io.tables.grid import Cells, Grid
from groupoid._io.tables.layout import NO_COLUMN, Direction, Doubt, Layout
from groupoid._scalars.reading import brief
from groupoid.errors import InputError


def infer(grid: Grid, letter: str) -> tuple[Layout, list[Doubt]]:
    """The whole layout, and its doubts. `letter` labels the vectors of the table's basis."""
    draft, given = begin(grid, letter), grid.settled
    is_open = _degrees_may_be_in_a_column(draft)
    degree_column = found_degree_column(draft) if is_open else given_degree_column(draft)
    if given.first_column != "values":
        columns.drop_row_numbers(draft, degree_column)
    header_degrees = degree_column is None and has_header_degrees(draft)
    if is_open and degree_column is None and not header_degrees:
        columns.weigh_unnamed(draft)
    settle_columns(draft, degree_column)
    direction = _direction(draft, degree_column is not None, header_degrees)
    if direction != "columns" and not header_degrees:
        keep_empty_columns(draft, up_to=grid.body.width)
    if direction == "columns" and degree_column is None:
        columns.weigh_labels(draft, None)
        weigh_gaps(draft)
    said = header_degrees if direction == "rows" and any(draft.names) else None
    return attrs.evolve(draft.layout(direction, degree_column), header_degrees=said), draft.doubts


def begin(grid: Grid, letter: str) -> Draft:
    """A draft in which the columns of text, and one that is to be ignored, are set aside."""
    draft = Draft(grid, letter)
    if grid.settled.first_column == "ignore":
        draft.free = draft.free[1:]
    columns.drop_text(draft)
    return draft


def weigh_gaps(draft: Draft) -> None:
    """Where the place of a row is its degree, an empty row that is dropped moves all below it."""
    body = draft.body
    if draft.given.empty_as_zero or not isinstance(body, Cells):
        return
    bare = (row for i, row in enumerate(body.rows) if not any(body.cell(i, j) for j in draft.text))
    top = next(bare, body.rows[0]).line  # Below any remarks, which have a doubt of their own.
    gaps = [line for line in draft.grid.gaps if top < line < body.rows[-1].line]
    if gaps and draft.given.sheet and len(draft.used) == 1:
        raise InputError(
            f"line {gaps[0]}: the cell is empty: fill it, delete its row, or give --empty-as-zero"
        )
    if gaps:
        other = "if it stands for zeros, give --empty-as-zero"
        draft.doubt(f"the empty row on line {gaps[0]} was dropped", other)
    elif draft.grid.header and top - 1 in draft.grid.gaps and (draft.given.sheet or body.width > 1):
        draft.doubt(f"the empty row on line {top - 1} was dropped", "if it is zeros, write them")


def _degrees_may_be_in_a_column(draft: Draft) -> bool:
    """Whether the flags leave that open."""
    given = draft.given
    is_said = given.degree_column or given.first_column in ("degree", "values")
    is_across = draft.direction in ("rows", "wrapped") or given.header_degrees
    return not (is_said or is_across) and len(draft.free) + len(draft.text) > 1


def given_degree_column(draft: Draft) -> int | None:
    given = draft.given
    if given.first_column == "degree":
        if given.degree_column:
            raise InputError("both --degree-column and --first-column degree were given: keep one")
        return draft.used[0] if draft.used else None
    if given.degree_column is None or given.degree_column == NO_COLUMN:
        return None
    return names.position(given.degree_column, draft.names)


def found_degree_column(draft: Draft) -> int | None:
    column = columns.named_for_degrees(draft) if len(draft.free) > 1 else None
    return columns.labelled_with_degrees(draft) if column is None else column


def settle_columns(draft: Draft, degree_column: int | None) -> None:
    if degree_column in draft.chosen or len(set(draft.chosen)) < len(draft.chosen):
        raise InputError("a column is given twice: name each once, for degrees or for values")
    draft.free = draft.chosen or [j for j in draft.free if j != degree_column]
    if draft.used and not draft.free:
        raise InputError("the table has no coefficients beside that column: leave out the flag")
    columns.require_no_dates(draft)


def keep_empty_columns(draft: Draft, *, up_to: int) -> None:
    """Along a row, an empty cell holds the place of a coefficient. A margin does not."""
    has_margin = draft.body.height > 1 or draft.free != draft.used or draft.given.sheet
    first = min(draft.free, default=0) if has_margin else 0
    if not draft.chosen:
        draft.free = sorted(draft.free + [j for j in draft.empty if first <= j < up_to])


def has_header_degrees(draft: Draft) -> bool:
    """Whether the header names the degrees. If so, the columns that it gives none are dropped."""
    given = draft.given
    if given.header_degrees is False or draft.direction in ("columns", "wrapped"):
        return False
    found = names.header_labels(draft.names, draft.chosen or sorted(draft.free + draft.empty))
    if found is None:
        if given.header_degrees:
            raise InputError("the header names no degrees: leave out --header-degrees")
        return False
    if not given.header_degrees and _is_overruled(draft, found):
        return False
    in_rows = draft.body.height == 1 or draft.direction == "rows"
    if not (given.header_degrees or _are_believed(draft, found, in_rows=in_rows)):
        is_letter = len(found.stem) == 1 and not found.counts_from(1)
        may_be_degrees = in_rows or is_letter or found.is_for_coefficients
        if may_be_degrees and not (draft.chosen or are_default_names(found, draft.letter)):
            first = draft.names[next(iter(found.degrees))]
            other = "if they are, give --header-degrees"
            draft.doubt(f"the names {first}, ... were not taken for degrees", other)
        return False
    if unlabelled := [j for j in draft.chosen if j not in found.degrees]:
        raise InputError(f"the header gives no degree for column {unlabelled[0] + 1}: leave it out")
    others = [j for j in draft.free if j not in found.degrees and not draft.chosen]
    if skipped := [draft.names[j] for j in others if j and not draft.counts_from(1, j)]:
        draft.doubt(f"the header gives no degree for {brief(skipped)}, so that was skipped")
    elif others and not draft.distinct(others[0]):
        draft.doubt("the header gives no degree for the first column, so that was skipped")
    draft.free = list(found.degrees)
    return True


def _is_overruled(draft: Draft, found: DegreeLabels) -> bool:
    """Whether --first-column drops a column that has a degree, or keeps one that has none."""
    first, said = draft.used[0], draft.given.first_column
    if said == "ignore":
        every = names.header_labels(draft.names, draft.used)
        return every is not None and first in every.degrees
    return said == "values" and first not in found.degrees


def are_default_names(found: DegreeLabels, letter: str) -> bool:
    """Whether these are what R and MATLAB call columns that have no names."""
    return found.stem in ("V", "Var") and found.stem != letter and found.counts_from(1)


def _are_believed(draft: Draft, found: DegreeLabels, *, in_rows: bool) -> bool:
    """Over several rows, names such as P1, P2 or run0, run1 more likely name the vectors."""
    if found.is_explicit:
        return True
    if not found.stem:
        return in_rows and 0 in found.degrees.values()
    if not in_rows:
        return found.are_sure(draft.letter) and not found.counts_from(1)
    letter = draft.letter.removeprefix("V")  # R calls any columns V1, V2, ...
    only_counts = found.counts_from(min(found.degrees.values())) and not found.counts_from(0)
    return found.are_sure(letter) or (found.degrees.keys() >= set(draft.free) and not only_counts)


def _direction(draft: Draft, has_degree_column: bool, header_degrees: bool) -> Direction:
    body, width, direction = draft.body, len(draft.free), draft.direction
    if has_degree_column:
        if direction in ("rows", "wrapped") or draft.given.header_degrees:
            raise InputError("a column of degrees goes with a vector in each column: keep one flag")
        direction = "columns"
    elif header_degrees:
        direction = "rows"
    elif direction is None and draft.grid.header and draft.given.first_column == "ignore":
        direction = "columns"
    elif direction is None and body.height == 1:
        direction = "rows"
    elif direction is None and any(name and not name.isdecimal() for name in draft.grid.header):
        direction = "columns"
    if direction in (None, "columns") or header_degrees:
        require_full_rows(draft, may_turn=direction is None)
    if direction:
        return direction
    if width > 1 and draft.text and draft.text[0] < draft.free[0]:
        raise InputError(
            "each row has a label, so it could be a vector, or one coefficient of several: "
            "give --rows or --no-rows"
        )
    if width > 2:
        draft.doubt(
            f"read {width} vectors, one in each column",
            f"for {body.height} vectors, one in each row, give --rows, and for one give --wrapped",
        )
    return "columns"


def require_full_rows(draft: Draft, *, may_turn: bool) -> None:
    body, width = draft.body, max(draft.free, default=-1) + 1
    if not isinstance(body, Cells):
        return
    short = next((i for i in range(body.height) if body.length(i) < width), None)
    if short is None:
        return
    full = next(row for row in body.rows if len(row.cells) >= width)
    cure = "fill it out with 0"
    if may_turn and all(numerals.looks_numeric(c) for row in body.rows for c in row.cells if c):
        cure += ", or give --wrapped for one long vector, or --rows for one in each row"
    raise InputError(
        f"{body.place(short, body.length(short))}: the row ends, but line {full.line} "
        f"has {brief(full.cells)}; {cure}"
    )
