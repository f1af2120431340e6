"""Between values at nodes and the coefficients of a family. Values ascend with their nodes."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from typing import Any

import numpy as np
from flint import acb, fmpq
from numpy.typing import NDArray

from groupoid import limits
from groupoid._definitions.constructions import unscaled
from groupoid._definitions.definition import Definition
from groupoid._definitions.nodal import Quadrature
from groupoid._floating import jacobi, real
from groupoid._kernels import double_double
from groupoid._kernels.extended_float import ExtendedFloat, to_floats
from groupoid._kernels.gamma_ratio import Floats
from groupoid._numerics import quadrature
from groupoid._numerics.quadrature import Grid
from groupoid._runtime.lazy import scipy_fft
from groupoid._scalars import ball_arithmetic

_KEPT = 1024
"""Up to this many nodes, the values of the vectors are kept between calls."""

_WELL_CONDITIONED = 1e6


def _refined(
    solve: Callable[[Floats], Floats], apply: Callable[[Floats], Floats], y: Floats
) -> Floats:
    """One step of iterative refinement, which leaves a residual as small as rounding allows."""
    x = solve(y)
    return x + solve(y - apply(x))


class ByCosines:
    """The two rules of Chebyshev's first kind, each of which is one cosine transform."""

    nbytes = 0

    def __init__(self, grid: Grid) -> None:
        self._has_ends = grid.places.start == 0
        self._by_angle = slice(None, None, 1 if grid.is_reversed else -1)
        self._doubled = slice(1, -1 if self._has_ends else None)

    def coefficients(self, values: Floats) -> Floats:
        kind = 1 if self._has_ends else 2
        found: Floats = scipy_fft.dct(values[self._by_angle], kind, axis=0, norm="forward")
        found[self._doubled] *= 2
        return found

    def values(self, coefficients: Floats) -> Floats:
        halved = coefficients / 2
        halved[0] = coefficients[0]
        if self._has_ends:
            halved[-1] = coefficients[-1]
        found: Floats = scipy_fft.dct(halved, 1 if self._has_ends else 3, axis=0, overwrite_x=True)
        return found[self._by_angle]


class OnGrid:
    """Gauss's rules of the other three kinds, whose nodes are among those of a longer transform."""

    def __init__(self, grid: Grid, family: Definition, first_kind: Definition) -> None:
        places, self._size = grid.places, grid.parts + 1
        self._places = np.arange(places.start, places.stop, places.step)
        order = slice(None, None, 1 if grid.is_reversed else -1)
        self._places, self._shares = self._places[order], grid.shares()[order, None]
        self._to_first_kind = jacobi.Transform(first_kind, family, len(places))
        self.nbytes = self._to_first_kind.nbytes + 2 * self._shares.nbytes

    def coefficients(self, values: Floats) -> Floats:
        return _refined(self._by_quadrature, self.values, values)

    def values(self, coefficients: Floats) -> Floats:
        terms = self._to_first_kind(coefficients.T).T
        return self._cosine_sums(terms, np.arange(len(terms)))[self._places]

    def _by_quadrature(self, values: Floats) -> Floats:
        moments = self._cosine_sums(values * self._shares, self._places)[: len(values)]
        return self._to_first_kind.transposed(moments.T).T

    def _cosine_sums(self, terms: Floats, places: NDArray[Any]) -> Floats:
        spread = np.zeros((self._size, terms.shape[1]))
        spread[places] = terms
        spread[1:-1] /= 2
        return np.asarray(scipy_fft.dct(spread, 1, axis=0, overwrite_x=True))


class ByRule:
    """Any rule, in O(n^2) operations and O(n) memory. `family` may be scaled in any way."""

    def __init__(self, basis: Quadrature, family: Definition) -> None:
        self._polynomials, size = quadrature.orthonormal(basis), basis.size
        self._roots = self._polynomials.rule.shares.sqrt()
        self._norms = self._polynomials.norms
        if unscaled(family) != basis.standard:  # It is monic.
            slopes = ExtendedFloat.rounded(
                [fmpq(1), *(s.a for s in real.steps(basis.standard, size) or ())]
            )
            self._norms = self._norms / slopes.cumprod()
        if (factors := real.unscaled(family, size)[1]) is not None:
            self._norms = self._norms * factors
        self._blocks = list(self._polynomials.rows()) if size <= _KEPT else None
        self.nbytes = 8 * size * (size if self._blocks else 1)

    def coefficients(self, values: Floats) -> Floats:
        """It works on values times the roots of their weights, where the matrix is orthogonal."""
        given = ExtendedFloat(values) * self._roots[:, None]
        top = given.exponent.max(axis=0)
        found = _refined(self._from_weighted, self._to_weighted, given.over(top))
        return to_floats(ExtendedFloat(found, top) / self._norms[:, None])

    def values(self, coefficients: Floats) -> Floats:
        terms, total = ExtendedFloat(coefficients) * self._norms[:, None], ExtendedFloat(0.0)
        for degrees, rows, exponents in self._rows():
            top = terms.exponent[degrees].max(axis=0)
            total += ExtendedFloat(rows.T @ terms[degrees].over(top), exponents[:, None] + top)
        return to_floats(total)

    def _rows(self) -> Iterable[tuple[slice, Floats, NDArray[Any]]]:
        return self._blocks or self._polynomials.rows()

    def _from_weighted(self, y: Floats) -> Floats:
        return np.vstack([rows * self._roots.over(-e) @ y for _, rows, e in self._rows()])

    def _to_weighted(self, x: Floats) -> Floats:
        terms = ((rows * self._roots.over(-e)).T @ x[k] for k, rows, e in self._rows())
        return sum(terms, np.zeros(x.shape))


class ByMatrix:
    """Any nodes, and Chebyshev's polynomials on an interval that holds them."""

    def __init__(self, nodes: Sequence[fmpq], ends: real.Interval) -> None:
        limits._require("matrix_bytes", 24 * len(nodes) ** 2, "the matrix needs about {} bytes")
        (left, right), degrees = ends, np.arange(len(nodes))
        with ball_arithmetic.precision(128):
            angles = (acb((2 * x - left - right) / (right - left)).acos() for x in nodes)
            turns = double_double.of_balls(angle / (2 * acb.pi()) for angle in angles)
        head, tail = double_double.veltkamp_split(turns.high)
        phases = np.outer(head, degrees)  # Exact, so that whole turns can be taken away.
        phases -= np.rint(phases)
        phases += np.outer(tail + turns.low, degrees)
        self._matrix = np.cos(2 * np.pi * phases)
        self._inverse = self._matrix
        self.nbytes = 2 * self._matrix.nbytes

    def invert(self) -> bool:
        """Prepare for `coefficients`, and say whether the nodes are well enough spread for that."""
        try:
            self._inverse = np.linalg.inv(self._matrix)
        except np.linalg.LinAlgError:
            return False
        return bool(abs(self._inverse).sum(axis=1).max() < _WELL_CONDITIONED)

    def coefficients(self, values: Floats) -> Floats:
        return _refined(self._inverse.__matmul__, self.values, values)

    def values(self, coefficients: Floats) -> Floats:
        return self._matrix @ coefficients
