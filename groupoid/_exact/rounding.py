"""Exact values rounded, once and correctly, to floats."""

import math

import numpy as np
from flint import fmpq_poly
from numpy.typing import NDArray

from groupoid._matrices.packed import Packed


def quotient(top: int, bottom: int) -> float:
    """The nearest float, or an infinity if there is none. `bottom` is positive."""
    try:
        return top / bottom
    except OverflowError:
        return math.inf if top > 0 else -math.inf


def _rounded_column(column: fmpq_poly) -> list[float]:
    bottom = int(column.denom())
    return [quotient(top, bottom) for top in map(int, column.numer().coeffs())]


def rounded(matrix: Packed) -> NDArray[np.float64]:
    result = np.zeros((matrix.size, matrix.size))
    for j, column in enumerate(matrix.columns):
        result[j % matrix.stride :: matrix.stride, j][: len(column)] = _rounded_column(column)
    return result
