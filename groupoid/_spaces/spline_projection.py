"""The nearest spline or polynomial in the mean square, in floats.

Gauss's rule on each piece integrates every product exactly, so this is least squares at its nodes.
"""

from __future__ import annotations

from math import comb

import numpy as np
from numpy.polynomial import chebyshev, legendre

from groupoid._kernels.banded_least_squares import BandedLeastSquares
from groupoid._kernels.extended_float import Array
from groupoid._linear import plan as plans
from groupoid._linear import sizes
from groupoid._linear.columns import Columns
from groupoid._linear.plan import Method, Plan
from groupoid._runtime.lazy import scipy_sparse
from groupoid._spaces.knot_vector import KnotVector
from groupoid._spaces.spline_floats import inclusion

_WORST_CONDITION = 1e5
"""Beyond this, one step of refinement does not give back the digits of the normal equations."""


class Quadrature:
    """Values at the nodes, times the roots of the weights. A polynomial is a Chebyshev series."""

    def __init__(self, target: KnotVector, source: KnotVector) -> None:
        both = target.joined(source)
        nodes, weights = legendre.leggauss((target.degree + both.degree) // 2 + 1)
        self._nodes, self._roots = (nodes + 1) / 2, np.sqrt(weights)[:, None]
        self._breaks, floats = both.breaks, both.breaks.floats
        fractions = (floats - floats[0]) / (floats[-1] - floats[0])
        self._widths = np.diff(floats) / (floats[-1] - floats[0])
        self._points = np.ravel(
            2 * (fractions[:-1, None] + np.outer(self._widths, self._nodes)) - 1
        )
        self._all_roots = np.outer(np.sqrt(self._widths), self._roots).reshape(-1, 1)

    def _on_a_piece(self, degree: int) -> Array:
        """Bernstein's polynomials."""
        x, n = self._nodes[:, None], np.arange(degree + 1)
        binomials = np.array([comb(degree, k) for k in range(degree + 1)], float)
        return np.asarray(self._roots * binomials * x**n * (1 - x) ** (degree - n))

    def of_b_splines(self, vector: KnotVector) -> Columns:
        pieces = KnotVector.clamped_on(self._breaks, vector.degree, -1)
        widths = scipy_sparse.diags_array(np.sqrt(self._widths))
        values = scipy_sparse.kron(widths, self._on_a_piece(vector.degree), format="csr")
        return values @ inclusion(pieces, vector)

    def of_polynomials(self, degree: int) -> Array:
        sizes.require_floats(len(self._points), degree + 1)
        return np.asarray(self._all_roots * chebyshev.chebvander(self._points, degree))

    def of_series(self, columns: Array) -> Array:
        return np.asarray(self._all_roots * chebyshev.chebval(self._points, columns).T)

    def well_conditioned(self, vector: KnotVector) -> Columns:
        """The B-splines, or if there is no continuity, orthogonal polynomials on each piece."""
        if (vector.smoothness >= 0).any():
            return scipy_sparse.eye_array(vector.size, format="csr")
        orthogonal = np.linalg.inv(np.linalg.qr(self._on_a_piece(vector.degree), "r"))
        return scipy_sparse.kron(scipy_sparse.eye_array(len(vector.starts)), orthogonal, "csr")


def nearest(vectors: Columns, sampled: Method) -> Plan | None:
    """Least squares, unless the values of those vectors are too nearly dependent for floats."""
    try:
        system = BandedLeastSquares(vectors)
    except np.linalg.LinAlgError:
        return None
    if not system.condition() < _WORST_CONDITION:
        return None
    return plans.stable(
        lambda columns: system.solve(sampled(columns)), 2 * system.nbytes, dense_length=0
    )
