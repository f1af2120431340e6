"""Least squares with a sparse matrix whose normal equations are banded, in O(n).

They are solved by Cholesky's method, and one step of refinement on the equations themselves gives
back the digits that forming them lost. A. Bjorck, "Stability analysis of the method of seminormal
equations for linear least squares problems", Linear Algebra and its Applications 88 (1987).
"""

from typing import Any

import numpy as np

from groupoid._kernels.extended_float import LEAST_SAFE, Array
from groupoid._runtime.lazy import scipy_linalg, scipy_sparse

_ITERATIONS = 4
"""So many steps of inverse iteration find the least eigenvalue to within a small factor."""


class BandedLeastSquares:
    """It raises `LinAlgError` if the columns are dependent, as far as floats can tell."""

    def __init__(self, matrix: Any) -> None:
        self._matrix = matrix
        normal = scipy_sparse.coo_array(matrix.T @ matrix)
        if not (diagonal := normal.diagonal()).min() > LEAST_SAFE:  # Squares may have underflowed.
            raise np.linalg.LinAlgError
        self._scales = 1 / np.sqrt(diagonal)[:, None]
        lower = scipy_sparse.tril(normal, format="coo")
        band = np.zeros((int((lower.row - lower.col).max()) + 1, len(diagonal)))
        scales = self._scales[lower.row, 0] * self._scales[lower.col, 0]
        band[lower.row - lower.col, lower.col] = lower.data * scales
        self._factor = scipy_linalg.cholesky_banded(band, lower=True, check_finite=False)
        self.nbytes = band.nbytes + 2 * matrix.data.nbytes

    def solve(self, columns: Array) -> Array:
        found = self._once(columns)
        return np.asarray(found + self._once(columns - self._matrix @ found))

    def condition(self) -> float:
        """An estimate for the matrix, with each column scaled to length 1."""
        probe = np.cos(np.arange(len(self._scales))[:, None] ** 2.0)
        for _ in range(_ITERATIONS):
            probe = self._inverse(probe / np.linalg.norm(probe))
        return float(np.sqrt(len(self._factor) * np.linalg.norm(probe)))

    def _once(self, columns: Array) -> Array:
        return np.asarray(self._scales * self._inverse(self._scales * (self._matrix.T @ columns)))

    def _inverse(self, columns: Array) -> Array:
        solved = scipy_linalg.cho_solve_banded((self._factor, True), columns, check_finite=False)
        return np.asarray(solved)
