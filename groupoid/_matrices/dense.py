"""Matrices of any shape in any ring. FLINT does the work where it has such a matrix."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import Any

import attrs
from typing_extensions import override

from groupoid._matrices.packed import singular, triangle_size
from groupoid._scalars import scalars
from groupoid._scalars.expression import Expression
from groupoid._scalars.field import Field
from groupoid._scalars.rings import Ring, Scalar, of


@attrs.frozen(eq=False)
class DenseMatrix:
    """A matrix with at least one row and one column."""

    _rows: Sequence[Sequence[Scalar]]
    ring: Ring

    @property
    def shape(self) -> tuple[int, int]:
        return len(self._rows), len(self._rows[0])

    @property
    def is_upper_triangular(self) -> bool:
        return all(value == 0 for i, row in enumerate(self._rows) for value in row[:i])

    @property
    def stored(self) -> int:
        height, width = self.shape
        is_triangle = height == width and self.is_upper_triangular
        return triangle_size(height) if is_triangle else height * width

    def element(self, row: int, column: int) -> Scalar:
        return self._rows[row][column]

    def column(self, index: int) -> list[Scalar]:
        return [row[index] for row in self._rows]

    def rows(self) -> list[list[Scalar]]:
        return list(map(list, self._rows))

    def with_stride(self, stride: int) -> DenseMatrix:
        return self

    def transposed(self) -> DenseMatrix:
        return DenseMatrix(list(zip(*self._rows, strict=True)), self.ring)

    def times(self, vector: Sequence[Scalar]) -> list[Scalar]:
        used, zero = [(j, x) for j, x in enumerate(vector) if x], self.ring.scalar(0)
        return [sum((row[j] * x for j, x in used if row[j]), zero) for row in self._rows]

    def __matmul__(self, right: DenseMatrix) -> DenseMatrix:
        if (native := self._native()) is not None:
            return DenseMatrix((native * right._native()).tolist(), self.ring)
        columns = [self.times(column) for column in right.transposed()._rows]
        return DenseMatrix(columns, self.ring).transposed()

    def inverse(self) -> DenseMatrix:
        size = len(self._rows)
        if (native := self._native()) is not None:
            if self.ring.field.characteristic and not native.det():
                raise singular()
            try:
                return DenseMatrix(native.inv().tolist(), self.ring)
            except ZeroDivisionError:
                raise singular() from None
        beside = ([*row, *self.ring.unit(i, size)] for i, row in enumerate(self._rows))
        rows, pivots, _ = _eliminated(beside, size)
        if len(pivots) < size:
            raise singular()
        return DenseMatrix([row[size:] for row in rows], self.ring)

    def echelon(self) -> tuple[list[list[Scalar]], list[int]]:
        """The rows of the reduced echelon form that are not zero, and the column of each pivot."""
        if (native := self._native()) is None:
            rows, pivots, _ = _eliminated(self._rows, self.shape[1])
            return rows[: len(pivots)], pivots
        reduced, rank = native.rref()
        rows = reduced.tolist()[:rank]
        return rows, [next(j for j, value in enumerate(row) if value) for row in rows]

    def determinant(self) -> Scalar:
        if (native := self._native()) is not None:
            return native.det()
        _, pivots, product = _eliminated(self._rows, len(self._rows))
        return self.ring.scalar(0) + (product if len(pivots) == len(self._rows) else 0)

    @override
    def __reduce__(self) -> tuple[object, ...]:
        rows = [[scalars.public(self.ring.exact(x)) for x in row] for row in self._rows]
        return _unpickle, (rows, self.ring.field)

    def _native(self) -> Any:
        return self.ring.flint_matrix(self._rows)


def _unpickle(rows: Sequence[Sequence[object]], field: Field) -> DenseMatrix:
    exact = [list(map(scalars.read, row)) for row in rows]
    own = of(field, (value for row in exact for value in row))
    return DenseMatrix(list(map(own.scalars, exact)), own)


def _eliminated(
    given: Iterable[Sequence[Scalar]], width: int
) -> tuple[list[list[Scalar]], list[int], Scalar]:
    """Gauss-Jordan on the first `width` columns: the rows, the pivots and their signed product."""
    rows, pivots, product = list(map(list, given)), list[int](), 1
    for j in range(width):
        top = len(pivots)
        plain_first = sorted(
            range(top, len(rows)), key=lambda i: isinstance(rows[i][j], Expression)
        )
        chosen = next((i for i in plain_first if rows[i][j] != 0), None)
        if chosen is None:
            continue
        rows[top], rows[chosen] = rows[chosen], rows[top]
        pivot = rows[top][j]
        product *= pivot if chosen == top else -pivot
        rows[top] = [value / pivot for value in rows[top]]
        for i, row in enumerate(rows):
            if i != top and row[j]:
                rows[i] = [a - row[j] * b if b else a for a, b in zip(row, rows[top], strict=True)]
        pivots.append(j)
    return rows, pivots, product
