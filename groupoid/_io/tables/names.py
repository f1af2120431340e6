"""The names of a grid's columns, from its header or from the comment above it."""

from __future__ import annotations

import re
from collections.abc import Sequence

from groupoid._io.tables import degrees, numerals
from groupoid._io.tables.degrees import DegreeLabels
from groupoid._io.tables.grid import Grid
from groupoid._scalars.reading import brief
from groupoid.errors import InputError

_SETTING = re.compile(r"\w++\s*+(?:[:=]\s*+\w++|(?<= )\d++)")
"""A remark such as `degree: 2`."""


def of_columns(grid: Grid) -> list[str]:
    """A name for each column, or the empty string. A comment counts if it has one for each."""
    width = grid.body.width
    if grid.header:
        return list(grid.header)
    comment = re.sub(r"(?i)^(?:columns?|fields|header)\s*:\s*", "", grid.comment)
    if not comment or degrees.is_phrase(comment) or _SETTING.fullmatch(comment):
        return [""] * width
    for separator in (r"[,;\t]\s*", r"\s{2,}", r"\s+"):
        found = [name.strip().strip("\"'") for name in re.split(separator, comment)]
        if len(found) == width > 1:
            return found
    return [""] * width


def position(column: str, known: Sequence[str]) -> int:
    """The place of a column that a flag gives by its number from 1, or by its name."""
    number, width = numerals.whole(column), len(known)
    if number is not None and 1 <= number <= width:
        return number - 1
    if column and known.count(column) == 1:
        return known.index(column)
    named = f", or one of the names {brief(list(filter(None, known)))}" if any(known) else ""
    raise InputError(f"{brief(column)} is not one column: give a number from 1 to {width}{named}")


def is_numbered_header(known: Sequence[str]) -> bool:
    """Whether a header runs like `degree, 0, 2, 4`."""
    numbers = [numerals.whole(name) for name in known[1:]]
    is_named = bool(known) and degrees.rank(known[0]) == degrees.DEGREES
    return is_named and None not in numbers and len(set(numbers)) == len(numbers) > 1


def header_labels(known: Sequence[str], columns: Sequence[int]) -> DegreeLabels | None:
    """The degrees that the names of these columns may give. Bare numbers have no stem."""
    numbers = {j: n for j in columns if (n := numerals.whole(known[j])) is not None}
    are_all = not any(numerals.is_plain(known[j]) for j in columns if j not in numbers)
    if are_all and len(set(numbers.values())) == len(numbers) > 1:
        return DegreeLabels(numbers, "", is_explicit=is_numbered_header(known))
    found = degrees.labels(known) if any(known) else None
    if found is None or len(found.degrees) < 2:
        return None
    kept = {j: found.degrees[j] for j in columns if j in found.degrees}
    return found._replace(degrees=kept) if kept else None
