"""Finding the columns that are not coefficients: text, row numbers and degrees."""

from __future__ import annotations

import re
from collections.abc import Sequence
from itertools import pairwise

from groupoid._io.tables import degrees, names, numerals
from groupoid._io.tables.draft import Draft, flag_to_choose
from groupoid._io.tables.grid import Cells
from groupoid._scalars.reading import brief
from groupoid.errors import InputError

_VECTOR_NAME = re.compile(r"[abcfghuvwy]\d*")
_VALUE_NAME = re.compile(r"(?i)[a-z](?:[\d_(\[].*)?|.*(?:coef|value).*")
_NOTE_NAME = re.compile(r"(?i)(?:note|comment|remark|description|label|name|unit|source)s?")
_USUAL_COUNTERS = "", "i", "j", "l", "m", "idx", "term", "unnamed: 0"
_ENDS_IN_A_VALUE = re.compile(r"(?:[=:]\s*[-+]?[\d.]+|\s[-+]?\d*\.\d+)(?:[eE][-+]?\d+)?$")
_ENDS_IN_A_COUNT = re.compile(r"\s[-+]?\d+$")


def drop_text(draft: Draft) -> None:
    """Set aside the columns of words. In a lone row only the leading words are labels."""
    body, text = draft.body, list[int]()
    for place, j in enumerate(draft.free):
        is_in_reach = draft.names[j] or body.height > 1 or place == len(text)
        is_kept = j in draft.chosen or (place == 0 and draft.given.first_column == "values")
        words = body.words(j) if is_in_reach and not is_kept else None
        is_note = _NOTE_NAME.fullmatch(draft.names[j]) and not is_kept and body.has_words(j)
        if is_note or (words and (draft.names[j] or not _hides_a_value(words))):
            text.append(j)
    if len(text) == len(draft.free):
        return  # The first cell is then reported as the bad number that it is.
    draft.text, draft.free = text, sorted(set(draft.free) - set(text))
    for j in text:
        first = body.cell(0, j)
        is_label = j < draft.free[0] and (body.height > 1 or len(first) > 1 or any(draft.names))
        if not (is_label or draft.names[j] or draft.chosen or first in ("=", ":")):
            draft.doubt(f"column {j + 1}, {brief(first)}, was skipped as text")


def weigh_labels(draft: Draft, degree_column: int | None) -> None:
    """Words beside the coefficients, where nothing else says which degree a row has."""
    given, body = draft.given, draft.body
    is_said = given.degree_column or given.first_column or given.direction == "columns"
    if degree_column is not None or is_said or body.height < 2:
        return
    for j in draft.text:
        words = [body.cell(i, j) for i in range(body.height)]
        found, labelled = degrees.labels(words), [i for i, word in enumerate(words) if word]
        only_count = found and len(found.degrees) == len(words)  # Or else they were weighed.
        are_notes = _NOTE_NAME.fullmatch(draft.names[j]) and len(labelled) < len(words)
        is_after = j > min(draft.free, default=0)
        may_label = draft.names[j] and not _NOTE_NAME.fullmatch(draft.names[j]) and all(words)
        if only_count:
            return
        if are_notes or len(set(words)) == 1 or (is_after and not may_label):
            continue
        if len(labelled) == len(words):
            other = f"if the rows are in order, give {draft.flag_to_ignore(j)}"
            draft.doubt(f"the labels {brief(words[0])}, ... were not read", other)
        elif isinstance(body, Cells):
            is_on_top = labelled == list(range(len(labelled)))
            skip = f"give --skip {body.rows[labelled[-1]].line}" if is_on_top else "remove it"
            taken = f"the row of {brief(words[labelled[0]])} was taken for a coefficient"
            draft.doubt(
                f"line {body.rows[labelled[0]].line}: {taken}", f"if it is a remark, {skip}"
            )
        return


def require_no_dates(draft: Draft) -> None:
    """A whole column of dates may be a record of when, or fractions that a spreadsheet changed."""
    body = draft.body
    if not isinstance(body, Cells) or body.height < 2:
        return

    def are_dates(j: int) -> bool:
        cells = filter(None, (body.cell(i, j) for i in range(body.height)))
        return all(map(numerals.is_date, cells)) and body.is_used(j)

    dates = list(filter(are_dates, draft.free))
    if dates and (rest := [j for j in draft.free if j not in dates]):
        name = f", {brief(draft.names[dates[0]])}," if draft.names[dates[0]] else ""
        raise InputError(
            f"each cell of column {dates[0] + 1}{name} is a date: to leave it out, give "
            f"{flag_to_choose(rest)} or, if a spreadsheet made the dates of numbers, "
            "type those again"
        )


def _hides_a_value(words: list[str]) -> bool:
    """Whether a coefficient may have run into its label, as in `c = 1, 2, 3`."""
    found = degrees.labels(words)
    if found and found.is_explicit:
        return False
    is_lone_count = len(words) == 1 and bool(_ENDS_IN_A_COUNT.search(words[0]))
    return is_lone_count or any(
        _ENDS_IN_A_VALUE.search(word[-degrees.LONGEST_LABEL :]) for word in words
    )


def drop_row_numbers(draft: Draft, degree_column: int | None, *, kept: Sequence[int] = ()) -> None:
    """Set aside what pandas and R put before each row. Alone, other numbers may be degrees."""
    for j in [j for j in draft.free if draft.names[j] or j == draft.used[0]]:
        is_from_r = draft.grid.has_row_names and j == draft.used[0] and not draft.names[j]
        if not (draft.is_counter(j) or is_from_r) or j in (degree_column, *kept, *draft.chosen):
            continue
        only_counts = draft.counts_from(0, j) or (is_from_r and draft.counts_from(1, j))
        is_spare = degree_column is not None or draft.direction in ("rows", "wrapped")
        values = [k for k in draft.free if k != degree_column]
        is_last = len(values) <= 1
        if not is_last and (only_counts or (is_spare and draft.distinct(j))):
            draft.free.remove(j)
            if degree_column is not None and j > degree_column and not draft.chosen:
                other = f"if it is a vector, give {flag_to_choose(values)}"
                draft.doubt(f"the column {draft.names[j]!r} was skipped as row numbers", other)
        elif not is_last and draft.grid.has_index and j == 0 and draft.counts_from(1, j):
            draft.free.remove(j)  # R counts from 1, but an index of pandas that does is its own.
            other = f"if it holds the degrees, give {draft.flag_to_take(j)}"
            draft.doubt("the index 1, 2, ... was skipped as row numbers", other)


def named_for_degrees(draft: Draft) -> int | None:
    """The column whose name says that it holds the degrees."""
    if 0 in draft.text and names.is_numbered_header(draft.names):
        return None
    if any(degrees.rank(draft.names[j]) == degrees.DEGREES for j in _labelled(draft)):
        return None
    ranks = {j: degrees.rank(draft.names[j]) for j in draft.free if draft.names[j]}
    named = [
        j for j in sorted(ranks, key=lambda j: -ranks[j]) if ranks[j] and j not in draft.chosen
    ]
    for j in named:
        name, found = draft.names[j].lower(), draft.distinct(j)
        is_sure = name in degrees.SURE_NAMES and draft.grid.header and not draft.given.first_column
        if found and _may_be_a_remark(draft, j, found):
            continue
        if is_sure and name == "index" and draft.counts_from(1, j):
            raise InputError(
                "the index starts at 1, so it could be degrees or row numbers: "
                f"give {draft.flag_to_take(j)}, or for row numbers {draft.flag_to_ignore(j)}"
            )
        if is_sure or (found and ranks[j] == degrees.DEGREES):
            _weigh_rivals(draft, j, [k for k in named if ranks[k] == degrees.DEGREES and k != j])
            return j
        if found and 0 in found and not draft.counts_from(0, j):
            return j
    return None


def _labelled(draft: Draft) -> dict[int, list[int]]:
    """The degrees in each column of text that has a label such as T2 in every row."""
    every = {j: degrees.labels(draft.body.words(j) or []) for j in draft.text}
    return {
        j: list(found.degrees.values())
        for j, found in every.items()
        if found and found.are_sure(draft.letter) and len(found.degrees) == draft.body.height
    }


def _may_be_a_remark(draft: Draft, column: int, found: list[int]) -> bool:
    """Whether a comment such as `Legendre order` may only happen to have a word for each column."""
    if draft.grid.header or len(draft.names[column]) == 1:
        return False
    leads_in_order = column == 0 and sorted(found) in (found, found[::-1])
    return not (leads_in_order or any(map(_VALUE_NAME.fullmatch, draft.names)))


def _weigh_rivals(draft: Draft, column: int, rivals: list[int]) -> None:
    """Another column that is named for degrees, or a header that names them too."""
    taken = f"the column {draft.names[column]!r} gave the degrees"
    for j in rivals:
        if draft.body.wholes(j) and not draft.chosen:
            draft.doubt(f"{taken}, and {draft.names[j]!r} was read as a vector")
    for j, labelled in _labelled(draft).items():
        if labelled != draft.body.wholes(column):
            draft.doubt(taken, f"if the labels give them, give {draft.flag_to_take(j)}")
    found = degrees.labels(draft.names)
    may_count = degrees.rank(draft.names[column]) == degrees.COUNTS or draft.body.height == 1
    if may_count and found and len(found.degrees) > 1 and found.are_sure(draft.letter):
        draft.doubt(taken, "if the header names them, give --header-degrees")


def labelled_with_degrees(draft: Draft) -> int | None:
    """The column of labels such as T0, T2, T4. Labels that count from 0 only give the order."""
    for j in draft.text:
        words = draft.body.words(j) or []
        found = degrees.labels(words)
        if not found:
            continue
        is_ours = found.is_explicit or (found.stem == draft.letter and "_" in words[0])
        if len(words) == 1 < len(draft.free) and not is_ours:  # It names the one row.
            continue
        if not found.is_for_coefficients:
            if len(found.degrees) > 1 and not (found.counts_from(0) or found.counts_from(1)):
                doubt_column(draft, j, "was skipped as text")
            continue
        if len(found.degrees) < len(words):
            if len(found.degrees) == 1:
                continue
            i = next(i for i in range(len(words)) if i not in found.degrees)
            raise InputError(
                f"{draft.body.place(i, j)}: {brief(words[i])} names no degree, as the other "
                "labels do: correct it, or put # before its line"
            )
        if found.counts_from(0):
            draft.direction = "columns"
            return None
        if not found.are_sure(draft.letter):
            raise InputError(
                f"the labels run {words[0]}, ..., so they could be degrees or only count: "
                f"give {draft.flag_to_take(j)}, or {draft.flag_to_ignore(j)}"
            )
        return j
    return None


def weigh_unnamed(draft: Draft) -> None:
    """Columns that look like degrees, with no name that says so for sure."""
    free, body = draft.free, draft.body
    if len(free) < 2 or body.height < 2:
        return
    counters = [j for j in free if draft.names[j] and degrees.rank(draft.names[j])]
    for j in dict.fromkeys([free[0], *counters, free[-1]]):
        found = None if j in draft.chosen else draft.distinct(j)
        if not found or (draft.chosen and draft.counts_from(0, j)):
            continue
        is_first, name = j == free[0], draft.names[j]
        is_counter = any(draft.names) and bool(degrees.rank(name))
        stands_out = body.has_fractions(free[1] if is_first else free[0])
        if is_first and not draft.chosen and _is_even_chance(draft, found, stands_out):
            raise InputError(
                f"the first column runs {found[0]}, {found[1]}, ..., so it could be degrees or a "
                f"vector: give {draft.flag_to_take(j)} or --first-column values "
                f"(or {draft.flag_to_ignore(j)}, for row numbers)"
            )
        signs = stands_out + _is_regular(found) + is_first
        if is_counter or (signs > 1 and not _VECTOR_NAME.fullmatch(name)):
            doubt_column(draft, j, "was skipped" if draft.chosen else "was read as a vector")
            return


def _is_even_chance(draft: Draft, found: list[int], stands_out: bool) -> bool:
    """Whether a first column of text is as likely to be degrees as to be a vector."""
    grid, count, first = draft.grid, len(found), draft.free[0]
    is_text = isinstance(grid.body, Cells) or grid.settled.delimiter is not None
    is_unnamed = not grid.header or grid.header[first].lower() in _USUAL_COUNTERS
    if not (is_text and is_unnamed and first == draft.used[0]):
        return False
    usual = [range(count)] + [range(count)[::-1], range(0, 2 * count, 2)] * (count > 2)
    climbs = all(a < b for a, b in pairwise(found))
    return found in map(list, usual) or (
        climbs and (any(grid.header) or (stands_out and count > 3))
    )


def _is_regular(found: list[int]) -> bool:
    """Whether these are evenly spaced, in some order, in steps of 1 or 2."""
    return len(found) > 2 and {b - a for a, b in pairwise(sorted(found))} in ({1}, {2})


def doubt_column(draft: Draft, column: int, fate: str) -> None:
    """Say what became of a column that may hold the degrees."""
    start = ", ".join([*(draft.body.cell(i, column) for i in range(draft.body.height)[:2]), "..."])
    other = f"if it holds the degrees, give {draft.flag_to_take(column)}"
    if draft.counts_from(1, column) and not draft.chosen:
        other += f", and for row numbers {draft.flag_to_ignore(column)}"
    draft.doubt(f"column {column + 1}, which runs {start}, {fate}", other)
