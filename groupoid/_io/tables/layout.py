"""How a file is laid out, and what may be in doubt about that."""

from __future__ import annotations

import shlex
from collections.abc import Sequence
from typing import Literal, NamedTuple, TypeAlias

import attrs

Direction: TypeAlias = Literal["columns", "rows", "wrapped"]

NO_COLUMN = "none"


@attrs.frozen
class Layout:
    """Where the vectors of a file are. Each field is a flag, and `None` leaves it to be inferred.

    A column is given by its name, or by its number from 1.
    """

    sheet: str | None = None
    variable: str | None = None
    skip: int | None = None
    delimiter: str | None = None
    decimal: str | None = None
    header: bool | None = None
    direction: Direction | None = None
    """Whether each column is a vector, or each row, or all the cells are one."""
    header_degrees: bool | None = None
    degree_column: str | None = None
    first_column: str | None = None
    columns: tuple[str, ...] | None = None
    empty_as_zero: bool | None = None
    descending: bool | None = None

    def flags(self) -> str:
        """The command line that says all of this."""
        words: list[str] = []
        for name, value in attrs.asdict(self, filter=lambda _, value: value is not None).items():
            flag = name.replace("_", "-")
            if name == "direction":
                words.append("--no-rows" if value == "columns" else f"--{value}")
            elif isinstance(value, bool):
                words.append(f"--{flag}" if value else f"--no-{flag}")
            else:
                words += f"--{flag}", _listed(value) if name == "columns" else str(value)
        return shlex.join(words)


def _listed(columns: Sequence[str]) -> str:
    first = int(columns[0]) if columns[0].isdecimal() else 0
    is_range = len(columns) > 2 and list(columns) == [str(first + i) for i in range(len(columns))]
    return f"{columns[0]}-{columns[-1]}" if is_range else ",".join(columns)


class Doubt(NamedTuple):
    """A reading that was taken and may be wrong, with the flag for the other one.

    A doubt in which no reading is the likelier is an `InputError` instead.
    """

    taken: str
    other: str = ""

    def text(self) -> str:
        return f"{self.taken}: {self.other}" if self.other else self.taken
