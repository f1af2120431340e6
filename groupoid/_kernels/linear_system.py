"""Linear equations in floats by LAPACK: LU for a square system, and QR for a tall one.

E. Anderson and others, LAPACK Users' Guide, third edition (1999), sections 2.4 and 4.4.
"""

from __future__ import annotations

from typing import Any

import numpy as np
from typing_extensions import override

from groupoid._kernels.extended_float import Array, Floats
from groupoid._kernels.refinement import refined
from groupoid._runtime.lazy import scipy_linalg
from groupoid._runtime.properties import cached_property

_EPSILON = float(np.finfo(float).eps)

_LEVEL = 16
"""Rows whose sizes are within this factor are as good as equal."""

_GROWTH = 32
"""Elements seldom grow by more than this in elimination, or than a small power of the size."""

_ILL_CONDITIONED = 1e8
"""Beyond this condition, magnified rounding is a noticeable part of a solution."""

_NOISE = 4 * _EPSILON
"""A part of the data that is this small beside the largest may be only rounding."""

_LARGEST_SHIFT = 1000
"""A power of two with this exponent is still a normal float."""


def equilibration(matrix: Array) -> tuple[Floats, Floats]:
    """Powers of two, for the rows and then the columns, that bring the largest of each near 1."""
    sizes = abs(matrix)
    by_row = reciprocal_powers(sizes.max(axis=1))[:, None]
    sizes *= by_row
    return by_row, reciprocal_powers(sizes.max(axis=0))


def reciprocal_powers(sizes: Floats) -> Floats:
    return np.asarray(np.ldexp(1.0, -np.frexp(sizes)[1].clip(-_LARGEST_SHIFT, _LARGEST_SHIFT)))


def best_rows(matrix: Array) -> list[int]:
    """The order of the rows from QR with pivoting: each is the furthest from those before it."""
    level = np.nan_to_num(matrix / abs(matrix).max(axis=0), nan=0, posinf=1, neginf=-1)
    return list(map(int, scipy_linalg.qr(level.T, mode="r", pivoting=True)[1]))


class SquareSystem:
    """The equations of a finite matrix, equilibrated. Nothing is factored until it is needed."""

    def __init__(self, matrix: Array) -> None:
        self.matrix = matrix

    @cached_property
    def condition(self) -> float:
        """An estimate of the condition number, once the rows and columns are equilibrated."""
        if self._by_qr:
            return self._by_qr[0].plain_condition
        factors, _, norm = self._factors
        return _condition(factors, norm)

    @cached_property
    def plain_condition(self) -> float:
        """A bound on it if only the columns are equilibrated."""
        sizes = abs(self.matrix)
        sizes *= reciprocal_powers(sizes.max(axis=0))
        return self.condition * _spread(reciprocal_powers(sizes.max(axis=1)))

    @cached_property
    def inverse(self) -> Array:
        """Column by column, since LAPACK's own inverse has a small residual on the wrong side."""
        return self.solve(np.eye(len(self.matrix), order="F"))

    def solve(self, columns: Array) -> Array:
        """Scaled rows make the residual small only in their own units, unless it is refined."""
        by_row, by_column = self._scales

        def roughly(given: Array) -> Array:
            return self._substituted(given * by_row, transposed=False) * by_column[:, None]

        if _spread(by_row) <= _LEVEL:
            return roughly(columns)
        return refined(roughly, self.matrix.__matmul__, columns)

    def solve_transposed(self, columns: Array) -> Array:
        by_row, by_column = self._scales

        def roughly(given: Array) -> Array:
            return self._substituted(given * by_column[:, None], transposed=True) * by_row

        return refined(roughly, self.matrix.T.__matmul__, columns)

    @cached_property
    def _scales(self) -> tuple[Floats, Floats]:
        return equilibration(self.matrix)

    @cached_property
    def _factors(self) -> tuple[Array, Array, float]:
        """L and U in one array, the pivots, and the norm of what they factor."""
        by_row, by_column = self._scales
        scaled = np.multiply(self.matrix, by_row, order="F")
        scaled *= by_column
        norm = float(abs(scaled).sum(axis=1).max())
        factors, pivots, _ = _routine("getrf", self.matrix)(scaled, overwrite_a=True)
        return _without_zero_pivots(factors), pivots, norm

    @cached_property
    def _by_qr(self) -> tuple[TallSystem, TallSystem] | None:
        """The equilibrated system and its transpose, in the rare case that pivoting is unstable."""
        factors, (by_row, by_column) = self._factors[0], self._scales
        if abs(factors).max() <= max(_GROWTH, len(factors) / 4):
            return None
        scaled = self.matrix * by_row * by_column
        return TallSystem(scaled), TallSystem(scaled.T)

    def _substituted(self, columns: Array, *, transposed: bool) -> Array:
        if self._by_qr:
            return self._by_qr[transposed].solve(columns)
        factors, pivots, _ = self._factors
        # The routine shifts the pivots in place while it runs, so threads cannot share them.
        found = _routine("getrs", self.matrix)(
            factors, pivots.copy(), columns, trans=int(transposed), overwrite_b=True
        )
        return np.asarray(found[0])


class FilteredSystem(SquareSystem):
    """If it is ill-conditioned, what the data hold only as rounding is left out of the solution.

    Elimination would magnify that noise, and smooth data would get a rough solution. This is the
    truncated SVD, with the terms chosen by the discrete Picard condition: P. C. Hansen,
    Rank-Deficient and Discrete Ill-Posed Problems (1998), sections 3.2 and 4.5.
    """

    @override
    def solve(self, columns: Array) -> Array:
        if self.condition <= _ILL_CONDITIONED:
            return super().solve(columns)
        left, right = self._decomposition
        parts = left @ columns
        parts[abs(parts) <= _NOISE * abs(parts).max(axis=0)] = 0
        return np.asarray(right @ parts)

    @cached_property
    def _decomposition(self) -> tuple[Array, Array]:
        """Two factors of the inverse, of which the one that is applied first is orthogonal."""
        by_column = reciprocal_powers(abs(self.matrix).max(axis=0))
        left, values, right = np.linalg.svd(self.matrix * by_column)
        return left.conj().T, by_column[:, None] * right.conj().T / np.maximum(values, _EPSILON**2)


class TallSystem:
    """At least as many equations as unknowns, solved by least squares.

    With the rows sorted by size and the columns pivoted, small rows keep their digits: A. J. Cox
    and N. J. Higham, "Stability of Householder QR factorization for weighted least squares
    problems", Numerical Analysis 1997.
    """

    def __init__(self, matrix: Array) -> None:
        self.matrix = matrix
        self._by_column = reciprocal_powers(abs(matrix).max(axis=0))

    @cached_property
    def condition(self) -> float:
        """An estimate of the condition number, with the rows equilibrated too if that lowers it."""
        by_row, _ = equilibration(self.matrix)
        if self.plain_condition <= _ILL_CONDITIONED or _spread(by_row) <= _LEVEL:
            return self.plain_condition
        return min(self.plain_condition, TallSystem(self.matrix * by_row).plain_condition)

    @cached_property
    def plain_condition(self) -> float:
        """The same if only the columns are equilibrated."""
        r = self._factors[1]
        return _condition(r, float(abs(r).sum(axis=1).max()))  # A triangle is its own L and U.

    @cached_property
    def inverse(self) -> Array:
        """The pseudoinverse."""
        return self._substituted(self.span.conj().T)

    def solve(self, columns: Array) -> Array:
        return self._substituted(self.span.conj().T @ columns)

    @property
    def span(self) -> Array:
        """Orthonormal columns that span those of the matrix."""
        return self._factors[0][:, : self.matrix.shape[1]]

    @property
    def complement(self) -> Array:
        """Orthonormal columns for the rest of the space, unless those are more than the span's."""
        return self._factors[0][:, self.matrix.shape[1] :]

    @cached_property
    def _factors(self) -> tuple[Array, Array, Array]:
        """Q, R, and the order of the columns."""
        scaled, (height, width) = self.matrix * self._by_column, self.matrix.shape
        rows = np.argsort(-abs(scaled).max(axis=1), kind="stable")
        mode: Any = "full" if height <= 2 * width else "economic"
        q, r, order = scipy_linalg.qr(scaled[rows], mode=mode, pivoting=True, check_finite=False)
        return q[rows.argsort()], _without_zero_pivots(r[:width]), order

    def _substituted(self, columns: Array) -> Array:
        _, r, order = self._factors
        found = scipy_linalg.solve_triangular(r, columns, check_finite=False)
        return np.asarray(found[order.argsort()] * self._by_column[:, None])


def equations(matrix: Array) -> SquareSystem | TallSystem:
    """Of a matrix with at least as many rows as columns."""
    return SquareSystem(matrix) if matrix.shape[0] == matrix.shape[1] else TallSystem(matrix)


def _routine(name: str, matrix: Array) -> Any:
    return scipy_linalg.get_lapack_funcs((name,), (matrix,))[0]


def _condition(factors: Array, norm: float) -> float:
    """LAPACK's estimate, from L and U and the largest sum of a row of their product."""
    reciprocal = _routine("gecon", factors)(factors, norm, norm="I")[0]
    return float(1 / reciprocal) if reciprocal > 0 else np.inf


def _spread(values: Array) -> float:
    return float(abs(values).max() / abs(values).min())


def _without_zero_pivots(factors: Array) -> Array:
    (zeros,) = np.nonzero(factors.diagonal() == 0)
    factors[zeros, zeros] = _EPSILON**2  # Far within the rounding of the elements.
    return factors
