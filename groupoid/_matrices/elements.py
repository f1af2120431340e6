"""A matrix's elements in any arithmetic: packed if square and rational, and otherwise dense."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import TypeAlias

from groupoid._fields import scalars
from groupoid._fields.arithmetic import EXPRESSIONS, RATIONALS, Arithmetic, Scalar, joined, of
from groupoid._fields.expression import Exact
from groupoid._fields.field import QQ
from groupoid._matrices.dense import Dense
from groupoid._matrices.packed import Packed
from groupoid._numbers.lazy import sympy

Elements: TypeAlias = Packed | Dense


def from_rows(rows: Sequence[Sequence[Scalar]], arithmetic: Arithmetic) -> Elements:
    is_square = not rows or len(rows) == len(rows[0])
    return (
        Packed.from_rows(rows) if arithmetic is RATIONALS and is_square else Dense(rows, arithmetic)
    )


def from_columns(columns: Iterable[Sequence[Scalar]], arithmetic: Arithmetic) -> Elements:
    return from_rows(list(zip(*columns, strict=True)), arithmetic)


def dense(matrix: Elements, arithmetic: Arithmetic | None = None) -> Dense:
    """The same matrix unpacked, and perhaps in an arithmetic that holds more."""
    if arithmetic in (None, matrix.arithmetic):
        return matrix if isinstance(matrix, Dense) else Dense(matrix.rows(), matrix.arithmetic)
    assert arithmetic is not None
    return Dense([arithmetic.scalars(row) for row in matrix.rows()], arithmetic)


def lifted(matrix: Elements, arithmetic: Arithmetic) -> Elements:
    return matrix if arithmetic == matrix.arithmetic else dense(matrix, arithmetic)


def product(left: Elements, right: Elements) -> Elements:
    if isinstance(left, Packed) and isinstance(right, Packed):
        return left @ right
    arithmetic = joined(left.arithmetic, right.arithmetic)
    return from_rows((dense(left, arithmetic) @ dense(right, arithmetic)).rows(), arithmetic)


def transposed(matrix: Elements) -> Elements:
    return from_columns(matrix.rows(), matrix.arithmetic)


def resized(matrix: Elements, height: int, width: int) -> Elements:
    """The leading block, filled out with zeros."""
    if matrix.shape == (height, width):
        return matrix
    zeros = matrix.arithmetic.scalars([0] * width)
    rows = [(row + zeros)[:width] for row in matrix.rows()[:height]]
    return from_rows(rows + [zeros] * (height - len(rows)), matrix.arithmetic)


def plainest(matrix: Elements) -> Elements:
    """The same matrix in the plainest arithmetic that holds it."""
    if matrix.arithmetic is not EXPRESSIONS:
        return matrix
    rows = exact_rows(matrix)
    return from_rows(rows, of(QQ, (value for row in rows for value in row)))


def exact_row(matrix: Elements, row: int) -> list[Exact]:
    values = [matrix.element(row, j) for j in range(matrix.shape[1])]
    return values if isinstance(matrix, Packed) else list(map(matrix.arithmetic.exact, values))


def exact_rows(matrix: Elements) -> list[list[Exact]]:
    if isinstance(matrix, Packed):
        return [list(row) for row in matrix.rows()]
    return [list(map(matrix.arithmetic.exact, row)) for row in matrix.rows()]


def as_fractions(matrix: Elements, cure: str) -> Elements:
    """The matrix in an arithmetic that `Fraction`s can show, if its elements allow that."""
    if matrix.arithmetic is RATIONALS or matrix.arithmetic.field.characteristic:
        return matrix
    rows = (list(map(scalars.settled, row)) for row in matrix.rows())
    return from_rows([scalars.fractions(row, "the matrix", cure) for row in rows], RATIONALS)


def in_sympy(matrix: Elements) -> sympy.Matrix:
    rows = exact_rows(matrix)
    return sympy.Matrix([[scalars.in_sympy(value, factored=True) for value in row] for row in rows])
