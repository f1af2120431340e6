"""A table of terms in several variables: each coefficient stands with its multi-index."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import zip_longest
from typing import NamedTuple

import attrs

from groupoid._io.tables import columns, degrees, indices, inference, names, numerals, vectors
from groupoid._io.tables.draft import Draft, flag_to_choose
from groupoid._io.tables.grid import Grid
from groupoid._io.tables.indices import Index, Product
from groupoid._io.tables.layout import NO_COLUMN, Doubt
from groupoid._io.tables.vectors import Table
from groupoid._scalars.reading import brief
from groupoid.errors import InputError


class Terms(NamedTuple):
    """A table whose vectors have one place for each multi-index."""

    table: Table
    indices: Sequence[Index]


def read(grid: Grid, product: Product, *, is_said: bool, exact: bool) -> Terms | list[Doubt]:
    """The terms or, if the table is not terms, the doubts about that. `is_said` is --terms."""
    draft = inference.begin(grid, "")
    if not draft.free:
        return []
    is_across = not product.is_tensor and draft.direction in ("rows", "wrapped")
    is_across = (is_across or draft.given.direction == "wrapped") and not is_said
    found = None if is_across else _by_labels(draft, product, exact=exact)
    found = found or _by_header(draft, product, exact=exact)
    if found or is_across:
        return found or []
    if draft.given.degree_column not in (None, NO_COLUMN) or draft.given.first_column == "degree":
        if is_said:
            raise InputError("one column does not give every degree: leave out one of the flags")
        return []
    if named := _named_columns(draft, product, is_said=is_said):
        body, leading = draft.body, [j for j in draft.free if draft.names[j]][: len(named)]
        has_fractions = any(body.is_numeric(j) and body.has_fractions(j) for j in named)
        if has_fractions and sorted(named) != leading and not is_said:
            taken = f"{brief([draft.names[j] for j in named])} were not read as degrees"
            return [Doubt(taken, "if they are, make each a whole number")]
        return _by_columns(draft, named, product, is_said=is_said, exact=exact)
    return _unnamed(draft, product, is_said=is_said, exact=exact)


def _by_labels(draft: Draft, product: Product, *, exact: bool) -> Terms | None:
    """One column of labels such as Z(2,0) or x*y."""
    body, said = draft.body, inference.given_degree_column(draft)
    if draft.given.degree_column == NO_COLUMN:
        return None
    for j in [said] if said is not None else sorted({*draft.free, *draft.text} - {*draft.chosen}):
        cells = [] if body.is_numeric(j) else [body.cell(i, j) for i in range(body.height)]
        found = indices.labels(cells, product)
        labels_a_grid = product.is_tensor and len(draft.free) > 1 and degrees.label_each(cells)
        if labels_a_grid or not _are_labels(cells, found):
            continue
        cure = f"correct it or, for rows in the order of the basis, give {draft.flag_to_ignore(j)}"
        found_all = _require_each(found, cells, [body.place(i, j) for i in range(len(cells))], cure)
        columns.drop_row_numbers(draft, j)
        table = _values(draft, [j], exact=exact)
        layout = attrs.evolve(table.layout, degree_column=str(j + 1))
        return Terms(attrs.evolve(table, layout=layout), found_all)
    return None


def _by_header(draft: Draft, product: Product, *, exact: bool) -> Terms | None:
    """A header of such labels, over one vector in each row."""
    if draft.given.header_degrees is False or draft.direction in ("columns", "wrapped"):
        return None
    used = draft.chosen or [j for j in draft.free if not draft.is_counter(j)]
    known = [draft.names[j] for j in used]
    found = indices.labels(known, product)
    is_across = draft.body.height == 1 or draft.direction == "rows" or draft.given.header_degrees
    is_mostly_read = 2 * found.count(None) <= len(found) if is_across else None not in found
    read = [name for name, index in zip(known, found, strict=True) if index]
    if not (is_mostly_read and _are_labels(known, found)) or all(map(indices.variable, read)):
        return None  # Bare x and y are likelier the names of vectors.
    heads_a_grid = product.is_tensor and degrees.label_each(known) and draft.body.height > 1
    if heads_a_grid or (None in found and _named_columns(draft, product)):
        return None
    if draft.names[0] == "index" and not draft.given.header_degrees:
        return None
    cure = "correct it or, if the header names no terms, give --no-header-degrees"
    found_all = _require_each(found, known, [f"column {j + 1}" for j in used], cure)
    draft.free = used
    layout = attrs.evolve(draft.layout("rows", None), header_degrees=None)
    table = vectors.take(draft.grid, layout, exact=exact)
    layout = attrs.evolve(layout, header_degrees=True)
    return Terms(attrs.evolve(table, layout=layout, doubts=draft.doubts), found_all)


def _are_labels(cells: Sequence[str], found: Sequence[Index | None]) -> bool:
    """Whether any cell names a term other than the constant, which a plain 1 would do."""
    pairs = zip(cells, found, strict=True)
    return any(index and cell.lower() not in degrees.CONSTANTS for cell, index in pairs)


def _require_each(
    found: Sequence[Index | None], cells: Sequence[str], places: Sequence[str], cure: str
) -> list[Index]:
    if (i := vectors.first_fault(found)) is not None:
        raise InputError(f"{places[i]}: {brief(cells[i])} is repeated or names no term: {cure}")
    return list(filter(None, found))


def _named_columns(draft: Draft, product: Product, *, is_said: bool = False) -> list[int]:
    """A column for each variable, in the order of the variables, if their names say so."""
    count, known = len(product.letters), draft.names
    pool = draft.chosen + [j for j in sorted(draft.free + draft.text) if j not in draft.chosen]
    pool = draft.chosen if len(draft.chosen) > count and draft.given.degree_column else pool
    pool = [j for j in pool if j or known[j] != "index"]
    across = degrees.labels([known[j] for j in draft.free])
    unlabelled = len(draft.free) - len(across.degrees) if across else 0
    is_wide = across and (len(across.degrees) > count or not unlabelled)
    run = list(across.degrees.values()) if across else []
    if len(pool) <= count or (is_wide and list(range(len(run))) in (run, run[::-1])):
        return []  # Such as deg0, deg1, deg2, over a grid.
    symbols = {j: indices.symbol(known[j], spellings=product.spellings) for j in pool}
    named = {j: symbol for j, symbol in symbols.items() if symbol is not None}
    if len(named) < count and known[0] != "index" and not product.has_orders:
        named = {j: s for j in pool if (s := indices.variable(known[j])) and draft.body.wholes(j)}
        values = [j for j in pool if known[j] and j not in list(named)[:count]]
        if not (is_said or _are_likely(draft, list(named)[:count], values[-1:], product)):
            return []  # Bare x and y may as well name vectors.
    if len(named) < count:
        return []
    first = dict(reversed([(symbol, j) for j, symbol in named.items()]))
    groups = ([s for s in alphabet if s in first] for alphabet in indices.alphabets(product))
    complete = [[first[s] for s in group[:count]] for group in groups if len(group) >= count]
    taken = list(named)[:count]
    are_letters = all(len(known[j]) == 1 for j in taken) and not product.has_orders
    if complete and not (are_letters and min(map(min, complete)) > max(taken)):
        return min(complete, key=min)
    if count > 1 and not (are_letters or draft.chosen):
        values = [j for j in draft.free if j not in taken]
        other = f"for another order, give {flag_to_choose([*taken[::-1], *values])} --terms"
        draft.doubt(
            f"{brief([known[j] for j in taken])} were taken as the variables in order", other
        )
    return taken


def _unnamed(draft: Draft, product: Product, *, is_said: bool, exact: bool) -> Terms | list[Doubt]:
    """Leading columns of whole numbers, which may as well be values."""
    count, body = len(product.letters), draft.body
    if not is_said and any(name == "index" for name in draft.names[:1]):
        return []
    has_spare_column = len(draft.free) > count + 1 or not draft.names[draft.free[0]]
    if has_spare_column and draft.given.first_column != "values":
        columns.drop_row_numbers(draft, None)
    used = draft.chosen or draft.free
    if is_said:
        return _by_columns(draft, used[:count], product, is_said=True, exact=exact)
    if len(used) <= count or (product.is_tensor and _heads_a_grid(draft, used)):
        return []
    found = _could_be(draft, used[:count], product)
    if not found:
        return []
    unread = [Doubt("no column was read as degrees", "if the first ones are, give --terms")]
    if len(used) > count + 1:
        is_named = bool(draft.grid.header) and not product.is_tensor
        return (
            unread
            if len(found) > 1 and (is_named or _are_likely(draft, used[:count], [], product))
            else []
        )
    shape = body.height, len(used)
    is_no_grid = len(product.sides) > len(shape) or any(
        side not in (None, length) for side, length in zip(product.sides, shape, strict=False)
    )
    if not is_no_grid:
        if not _are_likely(draft, used[:count], used[-1:], product):
            return unread
        other = "for a grid, give --grid" if product.is_tensor else "for vectors, give --no-terms"
        draft.doubt("each row was read as degrees and a value", other)
    return _by_columns(draft, used[:count], product, is_said=True, exact=exact)


def _could_be(draft: Draft, taken: Sequence[int], product: Product) -> list[Index]:
    """The rows of these columns as multi-indices, or none unless they are whole and distinct."""
    body = draft.body
    try:
        found = _multi_indices(draft, taken, product)
    except InputError:
        return []
    return found if all(map(body.is_numeric, taken)) and vectors.first_fault(found) is None else []


def _multi_indices(draft: Draft, taken: Sequence[int], product: Product) -> list[Index]:
    signed = taken[1:2] if product.has_orders else ()
    each = [vectors.degrees_in(draft.body, j, is_signed=j in signed) for j in taken]
    return list(zip(*each, strict=True))


def _are_likely(
    draft: Draft, taken: Sequence[int], values: Sequence[int], product: Product
) -> bool:
    """Whether these columns are likelier degrees than values: beside fractions, or from 0 on."""
    found = _could_be(draft, taken, product)
    starts_at_zero = len(found) > 3 and not any(min(found))
    return bool(found) and (starts_at_zero or any(map(draft.body.has_fractions, values)))


def _heads_a_grid(draft: Draft, used: Sequence[int]) -> bool:
    """Whether the header has degrees from 0, unlike the names 0, 1, 2 that pandas makes up."""
    found = names.header_labels(draft.names, used)
    if not (found and 0 in found.degrees.values() and used[-1] in found.degrees):
        return False
    return bool(found.stem) or len(found.degrees) < len(used)


def _by_columns(
    draft: Draft, taken: Sequence[int], product: Product, *, is_said: bool, exact: bool
) -> Terms:
    body = draft.body
    if len(taken) < len(product.letters) or not set(draft.chosen or draft.free) - set(taken):
        raise InputError(
            "each row must hold a degree for each variable and then a value: "
            "mend the table, or give --no-terms"
        )
    try:
        found = _multi_indices(draft, taken, product)
    except InputError as error:
        if not all(body.cell(i, j) for j in taken for i in range(body.height)):
            raise
        raise InputError(f"{error} or, if the table is not terms, give --no-terms") from None
    places = [body.place(i, taken[0]) for i in range(body.height)]
    _require_each(found, list(map(str, found)), places, "give each term once, or give --no-terms")
    draft.chosen = [j for j in draft.chosen if j not in taken]
    is_one_more = not product.has_orders and all(len(draft.names[j]) == 1 for j in taken)
    letters = [j for j in draft.free if is_one_more and len(draft.names[j]) == 1]
    later = [j for j in draft.free if j > max(taken)]
    if set(draft.free) - {*taken, draft.free[0]}:
        columns.drop_row_numbers(draft, max(taken), kept=[*taken, *letters, *later])
    if not (is_said or draft.chosen):
        _weigh_spare_columns(draft, taken, product)
    table = _values(draft, taken, exact=exact)
    symbols = {indices.symbol(draft.names[j], spellings=product.spellings) or "" for j in taken}
    listed = sorted(taken) if len(symbols) > 1 and indices.axes(symbols, product) else taken
    every = (*(str(j + 1) for j in listed), *(table.layout.columns or ()))
    return Terms(attrs.evolve(table, layout=attrs.evolve(table.layout, columns=every)), found)


def _weigh_spare_columns(draft: Draft, taken: Sequence[int], product: Product) -> None:
    """Whole numbers under a name for degrees may be those of one more variable."""
    values = [j for j in draft.free if j not in taken]
    are_bare = all(indices.variable(draft.names[j]) for j in taken)
    for j in values if len(values) > 1 else ():
        name = draft.names[j]
        is_named = indices.symbol(name) is not None or (are_bare and indices.variable(name))
        if not (draft.body.wholes(j) and (is_named or draft.is_counter(j) or j < max(taken))):
            continue
        other = (
            f"to leave it out, give {flag_to_choose(k for k in values if k != j)} "
            "or, if it holds values, give --terms"
        )
        changes = sum(a != b for a, b in zip_longest(name, draft.names[taken[0]]))
        if is_named and j != values[-1] and changes <= 1:  # As deg_z follows deg_x.
            raise InputError(
                f"the column {name} looks like degrees, but the basis has only "
                f"{len(product.letters)} variables: choose one with more; {other}"
            )
        draft.doubt(f"column {j + 1}, {brief(name)}, was read as a vector", other)


def _values(draft: Draft, taken: Sequence[int], *, exact: bool) -> Table:
    """The columns that are left, each a vector. No empty row moves a term."""
    draft.free = [j for j in draft.free if j not in taken]
    inference.settle_columns(draft, None)
    inference.require_full_rows(draft, may_turn=False)
    layout = draft.layout("columns", None)
    table = vectors.take(attrs.evolve(draft.grid, gaps=()), layout, exact=exact)
    return attrs.evolve(table, layout=layout, doubts=draft.doubts)


def weigh_list(grid: Grid, table: Table, product: Product) -> list[Doubt]:
    """The doubts about a plain list, whose labels such as Z4 follow one of several numberings."""
    given, body = grid.settled, grid.body
    if given.first_column or given.degree_column:
        return []
    across = names.header_labels(grid.header, range(1, len(grid.header))) if grid.header else None
    has_row_labels = table.layout.degree_column != NO_COLUMN or (body.width and body.words(0))
    if across and 0 in across.degrees.values() and has_row_labels and grid.header[0] != "index":
        return [Doubt("the table was not read as a grid", "if it is one, convert from a tensor")]
    if table.degrees:
        return []
    if table.layout.direction == "rows":
        known = [name for name in grid.header if numerals.is_word(name)]
        is_read = given.header_degrees is not None or len(known) < 2 or degrees.label_each(known)
        other = "if the columns are in the order of the basis, give --no-header-degrees"
        return [] if is_read else [Doubt("the header was not read", other)]
    found = degrees.labels(body.words(0) or []) if body.width else None
    if not found or found.counts_from(0) or found.counts_from(product.first_number):
        return []
    other = "if the rows are in the order of the basis, give --first-column ignore"
    if found.counts_from(1) or body.cell(0, 0).endswith("00"):
        return [Doubt(f"{brief(body.cell(0, 0))} was taken for the first vector", other)]
    if min(found.degrees.values()) > product.first_number or (
        max(found.degrees.values()) >= body.height + product.first_number
    ):
        raise InputError(
            f"labels such as {brief(body.cell(0, 0))} do not say which terms they are: "
            f"write each term's degrees, as in c(2,0), or, {other}"
        )
    return []
