"""Kernels and solutions of exact matrices, from their echelon forms."""

from __future__ import annotations

from collections.abc import Sequence

from groupoid._matrices import elements
from groupoid._matrices.dense import DenseMatrix
from groupoid._matrices.elements import Elements
from groupoid._scalars.rings import Scalar
from groupoid.errors import InputError


def rank(matrix: Elements) -> int:
    return len(elements.dense(matrix).echelon()[1])


def kernel(matrix: Elements) -> list[list[Scalar]]:
    """One vector for each column that has no pivot. It is 1 there, and 0 in the other such."""
    (rows, pivots), width = elements.dense(matrix).echelon(), matrix.shape[1]
    found = []
    for free in sorted(set(range(width)) - set(pivots)):
        found.append(matrix.ring.unit(free, width))
        for row, pivot in zip(rows, pivots, strict=True):
            found[-1][pivot] = -row[free] if pivot < free else matrix.ring.scalar(0)
    return found


def solution(matrix: Elements, values: Sequence[Scalar]) -> list[Scalar]:
    """The one vector that the matrix takes to these values."""
    beside = [[*row, value] for row, value in zip(matrix.rows(), values, strict=True)]
    (rows, pivots), width = DenseMatrix(beside, matrix.ring).echelon(), matrix.shape[1]
    if width in pivots:
        raise no_solution()
    if len(pivots) < width:
        raise many_solutions(width - len(pivots))
    return [row[width] for row in rows]


def no_solution() -> InputError:
    return InputError(
        "there is no solution, because the vector lies outside the image of the map: "
        "give one that pairs to 0 with each covector of .dual().kernel()"
    )


def many_solutions(freedom: int) -> InputError:
    return InputError(
        f"there are many solutions, because the kernel has dimension {freedom}: "
        "add conditions, as more rows of a map into a larger target"
    )
