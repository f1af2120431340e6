"""Between values at a rule's nodes and coefficients in its family, in O(n^2) time and O(n) memory.

The orthonormal polynomials at the nodes, times the square roots of the weights, form an orthogonal
matrix: W. Gautschi, Orthogonal Polynomials: Computation and Approximation (2004), section 3.1.1.
"""

from collections.abc import Iterable

import numpy as np

from groupoid._kernels.extended_float import Array, ExtendedFloat, Floats, to_floats
from groupoid._kernels.golub_welsch import JacobiMatrix
from groupoid._kernels.refinement import refined

_KEPT = 1024
"""Up to this many nodes, the matrix takes at most 8 MB and is kept between calls."""


class QuadratureTransform:
    """The coefficients are in the polynomials that are `norms` times the orthonormal ones."""

    def __init__(self, matrix: JacobiMatrix, norms: ExtendedFloat) -> None:
        self._matrix, self._norms, size = matrix, norms[:, None], len(norms.mantissa)
        self._root_weights = matrix.rule.weights.sqrt()
        self._blocks = list(matrix.polynomials()) if size <= _KEPT else None
        self.nbytes = 8 * size * (size if self._blocks else 1)

    def analysis(self, values: Floats) -> Floats:
        """The coefficients, from the values at the nodes."""
        given = ExtendedFloat(values) * self._root_weights[:, None]
        top = given.exponent.max(axis=0)
        found = refined(self._from_weighted, self._to_weighted, given.over(top))
        return to_floats(ExtendedFloat(found, top) / self._norms)

    def synthesis(self, coefficients: Floats) -> Floats:
        """The values at the nodes, from the coefficients."""
        terms, total = ExtendedFloat(coefficients) * self._norms, ExtendedFloat(0.0)
        for degrees, rows, exponents in self._rows():
            top = terms.exponent[degrees].max(axis=0)
            total += ExtendedFloat(rows.T @ terms[degrees].over(top), exponents[:, None] + top)
        return to_floats(total)

    def _rows(self) -> Iterable[tuple[slice, Floats, Array]]:
        return self._blocks or self._matrix.polynomials()

    def _from_weighted(self, y: Floats) -> Floats:
        return np.vstack([rows * self._root_weights.over(-e) @ y for _, rows, e in self._rows()])

    def _to_weighted(self, x: Floats) -> Floats:
        terms = ((rows * self._root_weights.over(-e)).T @ x[k] for k, rows, e in self._rows())
        return sum(terms, np.zeros(x.shape))
