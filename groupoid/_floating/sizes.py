"""Roughly how large the vectors of a basis are as functions, over the region where they are used.

Sizes are base-2 logarithms, since they run far beyond the range of floats.
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from functools import cached_property

import numpy as np
from flint import fmpq
from typing_extensions import override

from groupoid._exact import rounding
from groupoid._floating.gamma import Floats
from groupoid._floating.wide import Wide, narrow
from groupoid._numbers.reading import rational
from groupoid.bases import Basis, Bernstein, Lagrange, Monomial, Newton, VectorBasis
from groupoid.bases._explicit import Explicit
from groupoid.bases._family import Orthogonal
from groupoid.bases._jacobi_class import JacobiClass
from groupoid.bases._options import OnDomain
from groupoid.bases._recurrent import Recurrent

Interval = tuple[fmpq, fmpq]

_LEAST_SAMPLES = 24
_FLOOR = 2.0**-80
"""Stands for a distance of 0, within a region of width 2."""


def interval(basis: Basis) -> Interval | None:
    """The part of the line that a basis was made for, if it says."""
    if isinstance(basis, VectorBasis):
        return interval(basis.parent)
    if isinstance(basis, Lagrange | Newton) and len(set(basis.nodes)) > 1:
        return rational(min(basis.nodes)), rational(max(basis.nodes))
    if not isinstance(basis, OnDomain) or (isinstance(basis, Monomial) and basis._letter == "x"):
        return None
    return rational(basis.domain[0]), rational(basis.domain[1])


@np.errstate(all="ignore")
def of_ends(target: Basis, target_count: int, source: Basis, count: int) -> list[Floats]:
    """The sizes of the first vectors of a target and of a source, where the source is used."""
    ends = _vectors(target, target_count), _vectors(source, count)
    if not source._is_polynomial:
        return [end.largest_entries() for end in ends]
    home = next((end for end in reversed(ends) if end.region), None)
    left, right = (home and home.region) or (fmpq(-1), fmpq(1))
    samples = max(_LEAST_SAMPLES, 2 * math.isqrt(count))
    grid = _Grid((left + right) / 2, (right - left) / 2, samples)
    tables = [end.table(grid) for end in ends]
    weight = home.weight(tables[ends.index(home)]) if home else 0
    return [end.kept(table + weight).max(axis=1) for end, table in zip(ends, tables, strict=True)]


class _Grid:
    """Points x = centre + radius u, with u spread over (-1, 1) and crowded towards its ends."""

    def __init__(self, centre: fmpq, radius: fmpq, count: int) -> None:
        self.centre, self.radius = centre, radius
        self.u = np.cos(np.pi * (np.arange(count) + 0.47) / count)

    def places(self, points: Sequence[fmpq]) -> Floats:
        """The u of each point, as a column."""
        return narrow(Wide.rounded([(x - self.centre) / self.radius for x in points]))[:, None]


class _Vectors:
    """The first vectors of any basis. A table has a row for each, and a column for each point."""

    def __init__(self, basis: Basis, count: int) -> None:
        self.basis, self.count, self.region = basis, count, interval(basis)

    def table(self, grid: _Grid) -> Floats:
        points = [grid.centre + grid.radius * fmpq(round(u * 2**16), 2**16) for u in grid.u]
        vectors = rounding.polynomials(self.basis._head(self.count))
        return np.array([Wide.rounded(list(map(vector, points))).log2() for vector in vectors])

    def weight(self, table: Floats) -> Floats | float:
        """How much each point counts."""
        return 0

    def kept(self, table: Floats) -> Floats:
        return table

    def largest_entries(self) -> Floats:
        if isinstance(self.basis, Explicit):
            return np.zeros(self.count)
        vectors = rounding.polynomials(self.basis)
        return Wide.rounded([max(map(abs, vector.coeffs())) for vector in vectors]).log2()


class _OfBernstein(_Vectors):
    @override
    def table(self, grid: _Grid) -> Floats:
        assert self.region
        left, right = self.region
        scale = Wide.rounded([grid.radius / (right - left)]).log2()
        t, rest = _log(grid.u - grid.places(self.region)) + scale
        i = np.arange(self.count)[:, None]
        binomials = np.r_[0, np.log2(i[:0:-1, 0] / i[1:, 0]).cumsum()]
        return np.asarray(binomials[:, None] + i * t + i[::-1] * rest)


class _OfLagrange(_Vectors):
    @override
    def table(self, grid: _Grid) -> Floats:
        assert isinstance(self.basis, Lagrange)
        nodes = grid.places(self.basis._points)
        distances = _log(grid.u - nodes)
        gaps = np.array([_log(node - nodes).sum() for node in nodes]) - math.log2(_FLOOR)
        return np.asarray(distances.sum(axis=0) - distances - gaps[:, None])


class _OfRecurrence(_Vectors):
    """With the monic q[n+1] = (x - root) q[n] - lag q[n-1]. Tables have every degree from 0."""

    def __init__(self, basis: Recurrent, count: int) -> None:
        super().__init__(basis, count)
        self._degrees = basis._degrees.first(count)
        steps = basis._steps(self._degrees[-1] + 1 + basis._is_orthonormal)
        if basis._is_symbolic:
            steps = [(*(rounding.near(value, basis) for value in step),) for step in steps]
        slopes = Wide.rounded([a for a, _, _ in steps])
        self._roots = [-b / a for a, b, _ in steps]
        self._lags = Wide.rounded([c for _, _, c in steps])[1:] / (slopes[1:] * slopes[:-1])
        self._leading = np.r_[0, slopes.log2().cumsum()]
        self._is_orthogonal = len(steps) > 1 and bool((self._lags.mantissa > 0).all())
        if not self.region or (self._is_orthogonal and not isinstance(basis, JacobiClass)):
            self.region = self._around_zeros() or self.region

    def _around_zeros(self) -> Interval | None:
        """Gershgorin's bounds on the zeros of the last vector."""
        if len(self._roots) < 2:
            return None
        reach = 2 * abs(self._lags).sqrt()[[self._lags.log2().argmax()]].exact()[0]
        left, right = min(self._roots) - reach, max(self._roots) + reach
        return (left, right) if left < right else None

    @cached_property
    def _norms(self) -> Floats:
        """Those of the monic vectors, in units of the first."""
        return np.append(0, self._lags.log2().cumsum() / 2)

    @override
    def table(self, grid: _Grid) -> Floats:
        radius = Wide.rounded([grid.radius])
        ratios = grid.u - grid.places(self._roots) + _FLOOR  # q[n+1] / q[n], row by row.
        for n, lag in enumerate(narrow(self._lags / (radius * radius)).tolist(), 1):
            if lag:
                ratios[n] -= lag / ratios[n - 1]
        monic = np.r_[np.zeros((1, len(grid.u))), (_log(ratios) + radius.log2()).cumsum(axis=0)]
        return np.asarray(monic + self._leading[:, None])

    @override
    def weight(self, table: Floats) -> Floats | float:
        """Orthogonal vectors count where their weight lies: there they have about their norm."""
        if not self._is_orthogonal:
            return 0
        norms = self._leading[:-1] + self._norms
        return np.asarray(-(table[:-1] - norms[:, None]).max(axis=0))

    @override
    def kept(self, table: Floats) -> Floats:
        if isinstance(self.basis, Orthogonal) and self.basis._is_orthonormal:
            mass = Wide.rounded([rounding.mass(self.basis)]).log2()
            table = table[:-1] - (self._leading[:-1] + self._norms + mass / 2)[:, None]
        return table[self._degrees.start :: self._degrees.step]


def _vectors(basis: Basis, count: int) -> _Vectors:
    if isinstance(basis, Recurrent):
        return _OfRecurrence(basis, count)
    if isinstance(basis, Lagrange):
        return _OfLagrange(basis, count)
    return (_OfBernstein if isinstance(basis, Bernstein) else _Vectors)(basis, count)


def _log(distances: Floats) -> Floats:
    return np.log2(np.clip(abs(distances), _FLOOR, 2.0**1000))
