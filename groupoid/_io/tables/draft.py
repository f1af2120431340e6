"""A layout while it is being inferred."""

from __future__ import annotations

from collections.abc import Iterable

import attrs

from groupoid._io.tables import degrees, names
from groupoid._io.tables.grid import Grid
from groupoid._io.tables.layout import NO_COLUMN, Direction, Doubt, Layout


class Draft:
    """What is known so far of a grid's columns, which count from 0 here."""

    def __init__(self, grid: Grid, letter: str) -> None:
        self.grid, self.body, self.given, self.letter = grid, grid.body, grid.settled, letter
        self.names = names.of_columns(grid)
        self.used = [j for j in range(grid.body.width) if grid.body.is_used(j)]
        self.empty = sorted(set(range(grid.body.width)) - set(self.used))
        self.chosen = [names.position(column, self.names) for column in self.given.columns or ()]
        self.free = list(self.used)
        """The columns that may yet hold coefficients."""
        self.text: list[int] = []
        """The columns of words."""
        self.direction = self.given.direction or ("wrapped" if grid.is_wrapped else None)
        self.doubts = list(grid.doubts)

    def doubt(self, taken: str, other: str = "") -> None:
        if Doubt(taken, other) not in self.doubts:
            self.doubts.append(Doubt(taken, other))

    def layout(self, direction: Direction, degree_column: int | None) -> Layout:
        """The whole layout, once the free columns are those of the coefficients."""
        return attrs.evolve(
            self.given,
            direction=direction,
            degree_column=NO_COLUMN if degree_column is None else str(degree_column + 1),
            first_column=None,
            columns=tuple(str(j + 1) for j in self.free) or None,
        )

    def is_counter(self, column: int) -> bool:
        """Whether a column is named as row numbers are. Under a header, so is one with no name."""
        return any(self.names) and degrees.rank(self.names[column]) == degrees.COUNTS

    def distinct(self, column: int) -> list[int] | None:
        """A column, if it could be degrees."""
        found = self.body.wholes(column)
        return found if found and len(set(found)) == len(found) else None

    def counts_from(self, start: int, column: int) -> bool:
        return self.body.wholes(column) == list(range(start, start + self.body.height))

    def flag_to_take(self, column: int) -> str:
        """How to say that a column holds the degrees."""
        is_first = column == self.used[0]
        return "--first-column degree" if is_first else f"--degree-column {column + 1}"

    def flag_to_ignore(self, column: int) -> str:
        if column == self.used[0]:
            return "--first-column ignore"
        return f"--degree-column {NO_COLUMN} {flag_to_choose(j for j in self.free if j != column)}"


def flag_to_choose(columns: Iterable[int]) -> str:
    """How to say that only these columns are to be read."""
    return "--columns " + ",".join(str(j + 1) for j in columns)
