"""The cells of a file, whichever format they came from."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple

import attrs
import numpy as np
from numpy.typing import NDArray

from groupoid._io.tables import degrees, numerals
from groupoid._io.tables.layout import Doubt, Layout
from groupoid._io.tables.numerals import Reader, Value
from groupoid._runtime.progress import track
from groupoid._scalars.notation import shortest
from groupoid._scalars.reading import rationals
from groupoid.bases import Basis
from groupoid.errors import GroupoidError, InputError

Vector = Sequence[Value] | NDArray[Any]


class Line(NamedTuple):
    number: int
    text: str


class Row(NamedTuple):
    line: int
    cells: list[str]
    text: str = ""
    """The line as it was written, quotes and all."""


class Cells:
    """Rows of text, which may differ in length."""

    def __init__(self, rows: Sequence[Row]) -> None:
        self.rows, self.height = rows, len(rows)
        filled = (j + 1 for row in rows for j, cell in enumerate(row.cells) if cell)
        self.width = max(filled, default=0)

    def cell(self, i: int, j: int) -> str:
        cells = self.rows[i].cells
        return cells[j] if j < len(cells) else ""

    def place(self, i: int, j: int) -> str:
        return f"line {self.rows[i].line}, column {j + 1}"

    def length(self, i: int) -> int:
        return len(self.rows[i].cells)

    def is_used(self, j: int) -> bool:
        return any(self._column(j))

    def is_numeric(self, j: int) -> bool:
        return all(numerals.is_plain(cell) for cell in self._column(j) if cell)

    def has_words(self, j: int) -> bool:
        return any(map(numerals.is_word, self._column(j)))

    def words(self, j: int) -> list[str] | None:
        """A column, if none of it is meant as a number. The 1 in 1, x, x^2 is not."""
        if not all(numerals.is_word(cell) or cell in ("", "1") for cell in self._column(j)):
            return None
        cells = list(self._column(j))
        return cells if "1" not in cells or degrees.are_powers(cells) else None

    def wholes(self, j: int) -> list[int] | None:
        """A column, if all of it is 0, 1, 2 and the like."""
        found = []
        for cell in self._column(j):
            if (number := numerals.whole(cell)) is None:
                return None
            found.append(number)
        return found

    def has_fractions(self, j: int) -> bool:
        return any(numerals.whole(cell.lstrip("-+")) is None for cell in self._column(j) if cell)

    def vector(self, rows: Sequence[int], columns: Sequence[int], read: Reader) -> Vector:
        """These cells, row by row. Empty ones at the end only make the vector shorter."""
        places = [(i, j) for i in rows for j in columns if j < self.length(i)]
        while places and not self.cell(*places[-1]):
            places.pop()
        values = []
        for i, j in track(places, len(places), "parsing"):
            try:
                values.append(read(self.cell(i, j)))
            except GroupoidError as error:
                raise type(error)(f"{self.place(i, j)}: {error}") from None
        return values

    def trimmed(self) -> Cells:
        """Without the empty cell that a delimiter at the end of a line makes."""
        return Cells(
            [r._replace(cells=r.cells[:-1]) if r.cells[-1:] == [""] else r for r in self.rows]
        )

    def with_empty_rows(self, lines: Sequence[int]) -> Cells:
        """With a row of empty cells for each of these lines that lies between two rows."""
        between = (line for line in lines if self.rows[0].line < line < self.rows[-1].line)
        return Cells(sorted([*self.rows, *(Row(line, [""] * self.width) for line in between)]))

    def _column(self, j: int) -> Iterable[str]:
        return (self.cell(i, j) for i in range(self.height))


class Block:
    """A two-dimensional array of finite numbers, which answers the same questions as `Cells`."""

    def __init__(self, array: NDArray[Any], dtypes: Sequence[np.dtype[Any]] = ()) -> None:
        self.array, self._dtypes = array, dtypes
        """If the columns were widened to one type, `_dtypes` has the type that each had."""
        self.height, self.width = array.shape

    def cell(self, i: int, j: int) -> str:
        value = self.array[i, j]
        if self._dtypes and value.dtype.kind != "c":
            value = value.astype(self._dtypes[j])
        return (shortest(value) if value.dtype.kind == "f" else str(value)).removesuffix(".0")

    def place(self, i: int, j: int) -> str:
        return f"row {i + 1}, column {j + 1}"

    def length(self, i: int) -> int:
        return int(self.width)

    def is_used(self, j: int) -> bool:
        return True

    def trimmed(self) -> Block:
        return self

    def is_numeric(self, j: int) -> bool:
        return True

    def has_words(self, j: int) -> bool:
        return False

    def words(self, j: int) -> None:
        return None

    def wholes(self, j: int) -> list[int] | None:
        column = self.array[:, j].real.astype(float)
        if self.has_fractions(j) or column.min() < 0 or column.max() >= 10**numerals.WHOLE_DIGITS:
            return None
        return list(column.astype(int).tolist())

    def has_fractions(self, j: int) -> bool:
        column = self.array[:, j]
        return bool((column != np.trunc(column.real)).any())

    def vector(self, rows: Sequence[int], columns: Sequence[int], read: Reader) -> Vector:
        part = self.array if len(rows) == self.height else self.array[list(rows)]
        values = part[:, list(columns)].ravel()
        if read.is_exact and values.dtype.kind == "c":
            raise InputError(
                "the array is complex, which exact coordinates cannot be: give --float"
            )
        if read.is_exact and self._dtypes:
            return [read(self.cell(i, j)) for i in rows for j in columns]
        return rationals(values, "the array") if read.is_exact else values


@attrs.frozen
class Grid:
    """The body of a table, and all else that its file says."""

    body: Cells | Block
    header: Sequence[str] = ()
    """A name for each column, or none."""
    comment: str = ""
    """The comment just above the body, which may be a header too."""
    settled: Layout = attrs.Factory(Layout)
    """What it took to find the cells."""
    doubts: tuple[Doubt, ...] = ()
    basis: Basis | None = None
    has_row_names: bool = False
    """Whether the first column is written as R writes the names of rows."""
    has_index: bool = False
    """Whether the first column is printed as an index is, by R or by pandas."""
    is_wrapped: bool = False
    """Whether the rows are only the lines of one list."""
    chosen_by: str | None = None
    """The field of `Layout` that chooses among the tables of such a file."""
    gaps: Sequence[int] = ()
    """The lines between the rows whose cells are all empty."""
    shape: tuple[int, ...] | None = None
    """That of a saved array. The body has a vector as a column, whichever way it was saved."""
