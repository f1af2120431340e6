"""A matrix's elements in any ring: packed if square and rational, and otherwise dense."""

from __future__ import annotations

import math
from collections.abc import Iterable, Sequence
from typing import TypeAlias

from groupoid._matrices.dense import DenseMatrix
from groupoid._matrices.packed import Packed
from groupoid._runtime.lazy import sympy
from groupoid._scalars import scalars
from groupoid._scalars.expression import Exact
from groupoid._scalars.field import QQ
from groupoid._scalars.rings import EXPRESSIONS, RATIONALS, Ring, Scalar, joined, of

Elements: TypeAlias = Packed | DenseMatrix


def from_rows(rows: Sequence[Sequence[Scalar]], ring: Ring) -> Elements:
    is_square = not rows or len(rows) == len(rows[0])
    return Packed.from_rows(rows) if ring is RATIONALS and is_square else DenseMatrix(rows, ring)


def from_columns(columns: Iterable[Sequence[Scalar]], ring: Ring) -> Elements:
    return from_rows(list(zip(*columns, strict=True)), ring)


def dense(matrix: Elements, ring: Ring | None = None) -> DenseMatrix:
    """The same matrix unpacked, and perhaps in a ring that holds more."""
    if ring in (None, matrix.ring):
        return (
            matrix if isinstance(matrix, DenseMatrix) else DenseMatrix(matrix.rows(), matrix.ring)
        )
    assert ring is not None
    return DenseMatrix([ring.scalars(row) for row in matrix.rows()], ring)


def lifted(matrix: Elements, ring: Ring) -> Elements:
    return matrix if ring == matrix.ring else dense(matrix, ring)


def product(left: Elements, right: Elements) -> Elements:
    if isinstance(left, Packed) and isinstance(right, Packed):
        return left @ right
    ring = joined(left.ring, right.ring)
    return from_rows((dense(left, ring) @ dense(right, ring)).rows(), ring)


def transposed(matrix: Elements) -> Elements:
    return from_columns(matrix.rows(), matrix.ring)


def determinant(matrix: Elements) -> Exact:
    if matrix.is_upper_triangular:
        return matrix.ring.exact(math.prod(matrix.element(i, i) for i in range(matrix.shape[0])))
    return matrix.ring.exact(dense(matrix).determinant())


def resized(matrix: Elements, height: int, width: int) -> Elements:
    """The leading block, filled out with zeros."""
    if matrix.shape == (height, width):
        return matrix
    zeros = matrix.ring.scalars([0] * width)
    rows = [(row + zeros)[:width] for row in matrix.rows()[:height]]
    return from_rows(rows + [zeros] * (height - len(rows)), matrix.ring)


def plainest(matrix: Elements) -> Elements:
    """The same matrix in the smallest ring that holds it."""
    if matrix.ring is not EXPRESSIONS:
        return matrix
    rows = exact_rows(matrix)
    return from_rows(rows, of(QQ, (value for row in rows for value in row)))


def exact_row(matrix: Elements, row: int) -> list[Exact]:
    values = [matrix.element(row, j) for j in range(matrix.shape[1])]
    return values if isinstance(matrix, Packed) else list(map(matrix.ring.exact, values))


def exact_rows(matrix: Elements) -> list[list[Exact]]:
    if isinstance(matrix, Packed):
        return [list(row) for row in matrix.rows()]
    return [list(map(matrix.ring.exact, row)) for row in matrix.rows()]


def as_fractions(matrix: Elements, cure: str) -> Elements:
    """The matrix in a ring that `Fraction`s can show, if its elements allow that."""
    if matrix.ring is RATIONALS or matrix.ring.field.characteristic:
        return matrix
    rows = (list(map(scalars.settled, row)) for row in matrix.rows())
    return from_rows([scalars.fractions(row, "the matrix", cure) for row in rows], RATIONALS)


def in_sympy(matrix: Elements) -> sympy.Matrix:
    rows = exact_rows(matrix)
    return sympy.Matrix([[scalars.in_sympy(value, factored=True) for value in row] for row in rows])
