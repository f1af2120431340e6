"""Exact square matrices that hold only the elements that can be non-zero, and their arithmetic.

A column is one FLINT polynomial: integer numerators over a common denominator, with nothing
stored below its last non-zero row. That alone leaves out the lower triangle. With `stride` 2 the
matrix is a checkerboard, and column j holds only the rows j % 2, j % 2 + 2, ..., j.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from fractions import Fraction
from operator import mul
from typing import ClassVar

import attrs
from flint import fmpq, fmpq_mat, fmpq_poly, fmpz, fmpz_poly
from typing_extensions import override

from groupoid._matrices import reducing, tiles
from groupoid._runtime.properties import cached_property
from groupoid._scalars.rings import RATIONALS, Ring
from groupoid.errors import InputError


class SingularError(InputError):
    """A matrix has no inverse."""


def singular() -> SingularError:
    return SingularError("this matrix is singular, so it has no inverse: give independent columns")


def padded(column: fmpq_poly, length: int) -> list[fmpq]:
    """The first `length` coefficients, zeros included."""
    return column.coeffs()[:length] + [fmpq()] * (length - len(column))


def unit(index: int, length: int) -> list[fmpq]:
    """The vector that is 1 in this place and 0 elsewhere."""
    return [fmpq()] * index + [fmpq(1)] + [fmpq()] * (length - index - 1)


def every_nth(column: fmpq_poly, first: int, step: int) -> fmpq_poly:
    """The rows first, first + step, ... of a column."""
    return fmpq_poly(fmpz_poly(column.numer().coeffs()[first::step]), column.denom())


def triangle_size(size: int, stride: int = 1) -> int:
    """How many elements an upper triangular matrix keeps, or with stride 2 a checkerboard."""
    lengths = (len(range(first, size, stride)) for first in range(stride))
    return sum(length * (length + 1) // 2 for length in lengths)


@attrs.frozen(slots=False)
class Packed:
    """The columns of a square matrix."""

    columns: tuple[fmpq_poly, ...] = attrs.field(converter=tuple[fmpq_poly, ...])
    stride: int = 1
    ring: ClassVar[Ring] = RATIONALS

    @classmethod
    def from_rows(cls, rows: Iterable[Sequence[fmpq]]) -> Packed:
        return cls(fmpq_poly(list(column)) for column in zip(*rows, strict=True))

    @property
    def size(self) -> int:
        return len(self.columns)

    @property
    def shape(self) -> tuple[int, int]:
        return self.size, self.size

    @cached_property
    def is_upper_triangular(self) -> bool:
        return all(c.degree() <= j // self.stride for j, c in enumerate(self.columns))

    @property
    def stored(self) -> int:
        return triangle_size(self.size, self.stride) if self.is_upper_triangular else self.size**2

    def element(self, row: int, column: int) -> fmpq:
        if (column - row) % self.stride:
            return fmpq()
        return self.columns[column][row // self.stride]

    def column(self, index: int) -> list[fmpq]:
        """One column, zeros included."""
        stored = self.columns[index]
        return padded(stored if self.stride == 1 else _spread(stored, index % 2), self.size)

    def rows(self) -> list[list[fmpq]]:
        return [list(row) for row in zip(*map(self.column, range(self.size)), strict=True)]

    def fractions(self) -> list[list[Fraction]]:
        """The rows. Only the stored elements are converted, and the others share one zero."""
        columns = [[Fraction()] * self.size for _ in self.columns]
        for index, (column, stored) in enumerate(zip(columns, self.columns, strict=True)):
            rows = slice(index % self.stride, len(stored) * self.stride, self.stride)
            column[rows] = reducing.fractions(stored)
        return [list(row) for row in zip(*columns, strict=True)]

    def with_stride(self, stride: int) -> Packed:
        """The same matrix, packed as asked unless that would drop a non-zero element."""
        if stride == self.stride:
            return self
        if stride == 1:
            return Packed(_spread(column, j % 2) for j, column in enumerate(self.columns))
        halves = Packed((every_nth(c, j % 2, 2) for j, c in enumerate(self.columns)), stride)
        return halves if halves.is_upper_triangular and halves.with_stride(1) == self else self

    def times(self, vector: Sequence[fmpq]) -> list[fmpq]:
        """The product with a column vector."""
        return padded(self._times([fmpq_poly(list(vector))])[0], self.size)

    def __matmul__(self, right: Packed) -> Packed:
        """The product. Parity on either side skips the terms that it makes zero."""
        if right.stride == 1:
            return Packed(self._times(right.columns))
        columns = list(right.columns)
        for first in (0, 1):
            columns[first::2] = tiles.product(self.columns[first::2], right.columns[first::2])
        return Packed(columns, self.stride)

    def inverse(self) -> Packed:
        """By back substitution when triangular, and by a general solve otherwise."""
        if self.is_upper_triangular and all(self.element(j, j) for j in range(self.size)):
            columns = list(self.columns)
            for first in range(self.stride):
                columns[first :: self.stride] = _back_substitute(columns[first :: self.stride])
            return Packed(columns, self.stride)
        try:
            return Packed.from_rows(fmpq_mat(self.rows()).inv().tolist())
        except ZeroDivisionError:
            raise singular() from None

    @override
    def __reduce__(self) -> tuple[object, ...]:
        columns = [(column.numer().coeffs(), column.denom()) for column in self.columns]
        return _unpickle, (columns, self.stride)

    def _times(self, full: Sequence[fmpq_poly]) -> list[fmpq_poly]:
        """The product with columns that hold every row."""
        if self.stride == 1:
            return tiles.product(self.columns, full)
        even, odd = (
            tiles.product(self.columns[first::2], [every_nth(column, first, 2) for column in full])
            for first in (0, 1)
        )
        return [_spread(e, 0) + _spread(o, 1) for e, o in zip(even, odd, strict=True)]


def _back_substitute(triangle: Sequence[fmpq_poly]) -> list[fmpq_poly]:
    """Column j of X A = I gives column j of X from those before it, summed in integers."""
    inverse: list[fmpq_poly] = []
    numerators: list[fmpz_poly] = []
    for column in triangle:
        *above, diagonal = column.coeffs()
        weights = fmpq_poly([a / x.denom() for a, x in zip(above, inverse, strict=True)])
        total = sum(map(mul, numerators, weights.numer().coeffs()), fmpz_poly())
        one = fmpq_poly([1]).left_shift(len(above))
        inverse.append((one - fmpq_poly(total, weights.denom())) / diagonal)
        numerators.append(inverse[-1].numer())
    return inverse


def _spread(column: fmpq_poly, first: int) -> fmpq_poly:
    """The column that has these elements in every other row."""
    return fmpq_poly(column.numer().inflate(2).left_shift(first), column.denom())


def _unpickle(columns: list[tuple[list[fmpz], fmpz]], stride: int) -> Packed:
    return Packed((fmpq_poly(fmpz_poly(top), bottom) for top, bottom in columns), stride)
