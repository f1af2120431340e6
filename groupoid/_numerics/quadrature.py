"""The nodes and weights of Gauss's and Lobatto's rules.

The nodes are the eigenvalues of a tridiagonal matrix. One step of Newton's method in twofold floats
then gives their last digits, and those of the weights. Chebyshev's are known in closed form.
"""

from __future__ import annotations

import math
from collections.abc import Iterator
from functools import cached_property, lru_cache
from itertools import accumulate, pairwise
from operator import mul
from typing import Any, NamedTuple

import numpy as np
from flint import acb, acb_poly, arb, fmpq
from numpy.typing import NDArray

from groupoid import limits
from groupoid._definitions.graded import start, walk
from groupoid._definitions.nodal import Quadrature
from groupoid._exact import rounding
from groupoid._kernels import double_double
from groupoid._kernels.double_double import DoubleDouble
from groupoid._kernels.extended_float import ExtendedFloat
from groupoid._runtime.lazy import scipy_linalg
from groupoid._scalars import ball_arithmetic
from groupoid._scalars.rings import Balls
from groupoid.errors import UnavailableError

Floats = NDArray[np.float64]

_BITS = 256
_BLOCK = 16
"""How many steps of a recurrence are taken between two rescalings."""

_CLOSED_FORM = 256
"""Chebyshev's rules with more nodes than this use their closed form, which may be off by a bit."""


class Grid(NamedTuple):
    """Chebyshev's nodes: cos(pi m / parts) for each m among the places."""

    parts: int
    places: range
    exponents: tuple[fmpq, fmpq]
    is_reversed: bool
    """Whether x falls as t rises."""

    def shares(self) -> Floats:
        """The weights over their sum, by place."""
        m, (a, b) = np.arange(self.places.start, self.places.stop, self.places.step), self.exponents
        sine, cosine = (np.sin(np.pi / (2 * self.parts) * k) for k in (m, self.parts - m))
        shares = sine ** float(2 * a + 1) * cosine ** float(2 * b + 1)
        shares[(m == 0) | (m == self.parts)] /= 2
        return np.asarray(shares / shares.sum())


def grid(basis: Quadrature) -> Grid | None:
    form, count, half = basis.standard.jacobi, basis.size, fmpq(1, 2)
    if form is None or not {form.alpha, form.beta} <= {-half, half}:
        return None
    (scale,) = rounding.near(form.variable[:1]) or [fmpq()]
    a, b = (half if exponent == half else -half for exponent in (form.alpha, form.beta))
    if not scale or (basis.has_ends and (a, b) != (-half, -half)):
        return None
    if basis.has_ends:
        return Grid(count - 1, range(count), (a, b), scale < 0)
    first, parts = 1 + (a == half), 2 * count + int(a + b + 1)
    return Grid(parts, range(first, first + 2 * count, 2), (a, b), scale < 0)


class Found(NamedTuple):
    """Ascending nodes in x, and their weights over the weight's integral."""

    nodes: DoubleDouble
    shares: ExtendedFloat


def rule(basis: Quadrature) -> Found:
    closed = grid(basis) if basis.size > _CLOSED_FORM else None
    ends = rounding.near(basis.home) if basis.home else None
    if closed is None or ends is None:
        return orthonormal(basis).rule
    limits._require("float_length", basis.size, "the rule has {} nodes")
    m = np.arange(closed.places.start, closed.places.stop, closed.places.step)
    centre, radius = double_double.of_rationals(
        [sum(ends, fmpq()) / 2, (ends[1] - ends[0]) / 2]
    ).high
    nodes = centre + radius * np.sin(np.pi / (2 * closed.parts) * (closed.parts - 2 * m))
    if basis.has_ends:
        nodes[[-1, 0]] = double_double.of_rationals(ends).high
    order = slice(None, None, 1 if closed.is_reversed else -1)
    return Found(
        DoubleDouble(nodes[order], np.zeros(len(m))), ExtendedFloat(closed.shares()[order])
    )


@lru_cache(maxsize=16)
def orthonormal(basis: Quadrature) -> Orthonormal:
    return Orthonormal(basis)


class Orthonormal:
    """The polynomials q that are orthonormal under a rule whose weights add up to 1.

    With u = (x - centre) / radius: links[k+1] q[k+1] = (u - roots[k]) q[k] - links[k] q[k-1].
    The family's vector k, before any normalising, is norms[k] q[k].
    """

    def __init__(self, basis: Quadrature) -> None:
        limits._require("exact_length", basis.size, "to find the nodes would take {} degrees")
        with ball_arithmetic.precision(_BITS):
            steps = basis.steps(Balls(_BITS))
            lags = [step.c / (step.a * before.a) for before, step in pairwise(steps)]
            if not all(x.imag.contains(0) for step in steps for x in step):
                raise UnavailableError(f"{basis!r} has no real nodes: give real parameters")
            centre, radius = -steps[0].b / steps[0].a, lags[0].sqrt() if lags else acb(1)
            self._frame = double_double.of_balls([centre, radius])
            self._roots = double_double.of_balls(
                (-step.b / step.a - centre) / radius for step in steps
            )
            self._lags = double_double.of_balls([acb(), *(lag / radius**2 for lag in lags)])
            growth = (step.a * lag.sqrt() for step, lag in zip(steps, lags, strict=False))
            self.norms = ExtendedFloat.of_balls(list(accumulate(growth, mul, initial=acb(1))))
            square = math.prod((lag / radius**2 for lag in lags), start=acb(1))
            self._last_square = ExtendedFloat.of_balls([square])
            self._ends = double_double.of_balls(Balls(_BITS).scalars(basis.ends))
        self._links = np.sqrt(self._lags.high)

    @cached_property
    def rule(self) -> Found:
        u, shares = self._in_u
        scaled = u.times(self._frame.at(1)).plus(self._frame.at(0))
        scaled.high[abs(scaled.high) < 2.0**-90 * self._frame.high[1]] = 0
        if len(self._ends.high):
            scaled.high[[0, -1]], scaled.low[[0, -1]] = self._ends.at(self._ends.high.argsort())
        return Found(scaled, shares)

    @cached_property
    def _in_u(self) -> tuple[DoubleDouble, ExtendedFloat]:
        u = scipy_linalg.eigvalsh_tridiagonal(self._roots.high, self._links[1:])
        if self._roots.high.any():
            return self._polished(u)
        mirror = abs(2 * np.arange(len(u)) - len(u) + 1) // 2
        half, shares = self._polished((u - u[::-1])[len(u) // 2 :] / 2)
        signs = np.sign(2 * np.arange(len(u)) - len(u) + 1)
        return DoubleDouble(half.high[mirror] * signs, half.low[mirror] * signs), shares[mirror]

    def _polished(self, u: Floats) -> tuple[DoubleDouble, ExtendedFloat]:
        """A weight is 1 over the sum of the q[k]^2. Here the vectors are monic, and rescaled."""
        zeros, exponents = np.zeros(len(u)), np.zeros(len(u), np.int32)
        value, before = DoubleDouble(zeros + 1, zeros), DoubleDouble(zeros, zeros)
        slope, slope_before, total, total_slope = zeros, zeros, zeros, zeros
        for k, (lag, lag_low) in enumerate(zip(*self._lags, strict=True)):
            total = total * lag + (total * lag_low + value.high**2)
            total_slope = total_slope * lag + 2 * value.high * slope
            root = self._roots.at(k)
            offset = DoubleDouble(u, 0.0)
            if root.high:
                offset = offset.plus(DoubleDouble(-root.high, -root.low))
            slope, slope_before = value.high + offset.high * slope - lag * slope_before, slope
            value, before = (
                offset.times(value).plus(before.times(DoubleDouble(-lag, -lag_low))),
                value,
            )
            if k % 4 == 3:
                shift = -np.frexp(abs(value.high) + abs(before.high))[1]
                value, before = value.shifted(shift), before.shifted(shift)
                slope, slope_before = np.ldexp([slope, slope_before], shift)
                total, total_slope = np.ldexp([total, total_slope], 2 * shift)
                exponents = exponents - shift
        step = -value.high / slope
        shares = self._last_square / ExtendedFloat(total + step * total_slope, 2 * exponents)
        return double_double.two_sum(u, step), shares

    def rows(self) -> Iterator[tuple[slice, Floats, NDArray[Any]]]:
        """Blocks of degrees, the q at each node, and the power of two that each node's are over."""
        u, count = self._in_u[0], len(self._links)
        value, before, exponents = np.ones(count), np.zeros(count), np.zeros(count, np.int32)
        links = np.append(self._links, 1)
        for first in range(0, count, _BLOCK):
            block = np.empty((min(_BLOCK, count - first), count))
            for k, row in enumerate(block, first):
                row[:] = value
                offset = (u.high - self._roots.high[k]) + (u.low - self._roots.low[k])
                value, before = (offset * value - links[k] * before) / links[k + 1], value
            yield slice(first, first + _BLOCK), block, exponents
            shift = np.frexp(abs(value) + abs(before))[1]
            (value, before), exponents = np.ldexp([value, before], -shift), exponents + shift


def weights(basis: Quadrature) -> ExtendedFloat:
    """In floats if the recurrence is stable at the nodes, and otherwise in balls."""
    family = basis.standard
    assert family.weight is not None
    mass = family.weight.mass
    if family.is_stable:
        return rule(basis).shares * ExtendedFloat.of_balls(
            rounding.certain(lambda balls: [mass(balls)])
        )

    def work(balls: Balls) -> list[acb]:
        x = np.array(basis.points(balls), object)
        value, before, total = x * 0 + 1, x * 0, x * 0
        norms = balls.scalars(family.squared_norms(basis.size))
        for (a, b, c), norm in zip(basis.steps(balls), norms, strict=True):
            total = total + value * value / norm
            value, before = (x * a + b) * value - before * c, value
        return list(mass(balls) / total)

    return ExtendedFloat.of_balls(rounding.certain(work))


def in_balls(basis: Quadrature, bits: int) -> list[acb]:
    """The nodes to about this many bits, by Newton's method on the polynomial that they solve."""
    nodes, working = rule(basis).nodes, 2 * bits + 4 * basis.size
    with ball_arithmetic.precision(working):
        balls = Balls(working)
        *_, (polynomial, _) = walk(basis.steps(balls), start(balls))
        slope: acb_poly = polynomial.derivative()
        found = []
        for high, low in zip(*nodes, strict=True):
            x = acb(high) + low
            for _ in range((bits // 40).bit_length() + 1):
                x = (x - polynomial(x) / slope(x)).mid()
            error = 2 * abs(polynomial(x) / slope(x)).upper()
            found.append(acb(x.real + arb(0, error)))
    return found
