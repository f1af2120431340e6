"""Roughly how large the vectors of a basis are as functions, over the region where they are used.

Sizes are base-2 logarithms, since they run far beyond the range of floats.
"""

from __future__ import annotations

import math
from collections.abc import Sequence

import numpy as np
from flint import fmpq
from typing_extensions import override

from groupoid._definitions.constructions import Combination, DualOf, unscaled
from groupoid._definitions.definition import Definition
from groupoid._definitions.graded import Recurrence, Step
from groupoid._definitions.nodal import Quadrature, Values
from groupoid._definitions.several import Factored, Radial
from groupoid._definitions.transforms import Controls
from groupoid._exact import functions, rounding, terms
from groupoid._floating import real
from groupoid._floating.real import Interval
from groupoid._kernels.extended_float import ExtendedFloat, to_floats
from groupoid._kernels.gamma_ratio import Floats
from groupoid._numerics import quadrature
from groupoid._scalars.reading import binary
from groupoid._scalars.rings import Ring, Scalar

_LEAST_SAMPLES = 24
_ROUGHLY = 8
"""The bits of a size that are computed."""

_FLOOR = 2.0**-80
"""Stands for a distance of 0, within a region of width 2."""


@np.errstate(all="ignore")
def of_ends(target: Definition, target_count: int, source: Definition, count: int) -> list[Floats]:
    """The sizes of the first vectors of a target and of a source, where the source is used."""
    if isinstance(target, DualOf) and isinstance(source, DualOf):
        # A covector is as sensitive to a change in one of its values as that vector is small.
        found = of_ends(target.primal, target_count, source.primal, count)
        return [-sizes for sizes in found]
    ends = real.unscaled(target, target_count), real.unscaled(source, count)
    cores, factors = [core for core, _ in ends], [factors for _, factors in ends]
    if source.space.is_of_polynomials:
        sizes = _as_functions([_vectors(cores[0], target_count), _vectors(cores[1], count)])
    else:
        sizes = [_of_products(core, cores[1]) for core in cores]
    return [s if f is None else s + f.log2() for s, f in zip(sizes, factors, strict=True)]


@np.errstate(all="ignore")
def region(basis: Definition, count: int) -> Interval:
    """Where the first vectors of a basis of polynomials are used."""
    return _vectors(unscaled(basis), count).region or (fmpq(-1), fmpq(1))


def _as_functions(ends: Sequence[_Vectors]) -> list[Floats]:
    home = next((end for end in reversed(ends) if end.region), None)
    left, right = (home and home.region) or (fmpq(-1), fmpq(1))
    samples = max(_LEAST_SAMPLES, 2 * math.isqrt(ends[1].count))
    grid = _Grid((left + right) / 2, (right - left) / 2, samples)
    tables = [end.table(grid) for end in ends]
    weight = home.weight(tables[ends.index(home)]) if home else 0
    return [end.kept(table + weight).max(axis=1) for end, table in zip(ends, tables, strict=True)]


def _of_products(basis: Definition, source: Definition) -> Floats:
    """Each factor's vectors are measured where the source's factor is used."""
    region = source.parent if isinstance(source, Radial) else source
    if not isinstance(basis, Factored):
        return _largest_entries(basis)
    others = region.factors if isinstance(region, Factored) else basis.factors
    each = [of_ends(f, f.size, g, g.size)[0] for f, g in zip(basis.factors, others, strict=True)]
    return np.asarray(
        np.sum([s[rows] for s, rows in zip(each, basis.product.positions.T, strict=True)], axis=0)
    )


def _largest_entries(basis: Definition) -> Floats:
    """For vectors that are not functions. Those of the catalogue's bases are all about 1."""
    if not isinstance(basis, Combination):
        return np.zeros(basis.size)

    def entries(balls: Ring) -> list[Scalar]:
        units = (balls.unit(i, basis.size) for i in range(basis.size))
        return [balls.scalar(0) + sum(map(abs, terms.of(basis, u, balls).values())) for u in units]

    return ExtendedFloat.of_balls(rounding.certain(entries, _ROUGHLY)).log2()


class _Grid:
    """Points x = centre + radius u, with u spread over (-1, 1) and crowded towards its ends."""

    def __init__(self, centre: fmpq, radius: fmpq, count: int) -> None:
        self.centre, self.radius = centre, radius
        self.u = np.cos(np.pi * (np.arange(count) + 0.47) / count)

    def places(self, points: Sequence[fmpq]) -> Floats:
        """The u of each point, as a column."""
        return to_floats(ExtendedFloat.rounded([(x - self.centre) / self.radius for x in points]))[
            :, None
        ]


class _Vectors:
    """The first vectors of any basis. A table has a row for each, and a column for each point."""

    def __init__(self, basis: Definition, count: int) -> None:
        self.basis, self.count, self.region = basis, count, real.interval(basis)

    def table(self, grid: _Grid) -> Floats:
        points = [grid.centre + grid.radius * fmpq(round(u * 2**30), 2**30) for u in grid.u]

        def work(balls: Ring) -> list[Scalar]:
            at, each = (
                balls.scalars(points),
                functions.each_polynomial(self.basis.head(self.count), balls),
            )
            return [function(x) for function in each for x in at]

        return (
            ExtendedFloat.of_balls(rounding.certain(work, _ROUGHLY)).log2().reshape(self.count, -1)
        )

    def weight(self, table: Floats) -> Floats | float:
        """How much each point counts."""
        return 0

    def kept(self, table: Floats) -> Floats:
        return table


class _OfControls(_Vectors):
    @override
    def table(self, grid: _Grid) -> Floats:
        assert self.region
        left, right = self.region
        scale = ExtendedFloat.rounded([grid.radius / (right - left)]).log2()
        t, rest = _log(grid.u - grid.places(self.region)) + scale
        i = np.arange(self.count)
        binomials = np.append(0, np.log2(i[:0:-1] / i[1:]).cumsum())
        return np.asarray(binomials[:, None] + np.outer(i, t) + np.outer(i[::-1], rest))


class _OfValues(_Vectors):
    def __init__(self, basis: Definition, nodes: Sequence[fmpq]) -> None:
        super().__init__(basis, len(nodes))
        self._nodes = nodes

    @override
    def table(self, grid: _Grid) -> Floats:
        nodes = grid.places(self._nodes)
        distances = _log(grid.u - nodes)
        gaps = np.array([_log(node - nodes).sum() for node in nodes]) - math.log2(_FLOOR)
        return np.asarray(distances.sum(axis=0) - distances - gaps[:, None])


class _OfRecurrence(_Vectors):
    """With the monic q[n+1] = (x - root) q[n] - lag q[n-1]. Tables have every degree from 0."""

    def __init__(self, basis: Recurrence, count: int, steps: Sequence[Step]) -> None:
        super().__init__(basis, count)
        few, self._which = real.distinct(steps)
        slopes = ExtendedFloat.rounded([step.a for step in few])[self._which]
        self._roots = [-step.b / step.a for step in few]
        lags = ExtendedFloat.rounded([step.c for step in few])[self._which[1:]]
        self._lags = lags / (slopes[1:] * slopes[:-1])
        self._leading = np.append(0, slopes.log2().cumsum())
        self._is_orthogonal = len(steps) > 1 and bool((self._lags.mantissa > 0).all())
        if not self.region or (self._is_orthogonal and basis.jacobi is None):
            self.region = self._around_zeros() or self.region

    def _around_zeros(self) -> Interval | None:
        """Gershgorin's bounds on the zeros of the last vector."""
        if len(self._which) < 2:
            return None
        reach = 2 * abs(self._lags).sqrt()[[self._lags.log2().argmax()]].exact()[0]
        left, right = min(self._roots) - reach, max(self._roots) + reach
        return (left, right) if left < right else None

    @override
    def table(self, grid: _Grid) -> Floats:
        radius = ExtendedFloat.rounded([grid.radius])
        ratios = grid.u - grid.places(self._roots)[self._which] + _FLOOR  # q[n+1] / q[n], by row.
        for n, lag in enumerate(to_floats(self._lags / (radius * radius)).tolist(), 1):
            if lag:
                ratios[n] -= lag / ratios[n - 1]
        monic = np.vstack([np.zeros(len(grid.u)), (_log(ratios) + radius.log2()).cumsum(axis=0)])
        return np.asarray(monic + self._leading[:, None])

    @override
    def weight(self, table: Floats) -> Floats | float:
        """Orthogonal vectors count where their weight lies: there they have about their norm."""
        if not self._is_orthogonal:
            return 0
        norms = self._leading[:-1] + np.append(0, self._lags.log2().cumsum() / 2)
        return np.asarray(-(table[:-1] - norms[:, None]).max(axis=0))

    @override
    def kept(self, table: Floats) -> Floats:
        return table[self.basis.degrees.start :: self.basis.degrees.step]


def _vectors(basis: Definition, count: int) -> _Vectors:
    if isinstance(basis, Recurrence):
        steps = real.steps(basis, basis.degrees.first(count)[-1] + 1)
        if steps is not None:
            return _OfRecurrence(basis, count, steps)
    if isinstance(basis, Values) and (nodes := rounding.near(basis.nodes)):
        return _OfValues(basis, nodes)
    if isinstance(basis, Quadrature):
        return _OfValues(basis, binary(quadrature.rule(basis).nodes.high))
    if isinstance(basis, Controls) and real.interval(basis):
        return _OfControls(basis, count)
    return _Vectors(basis, count)


def _log(distances: Floats) -> Floats:
    return np.log2(np.clip(abs(distances), _FLOOR, 2.0**1000))
