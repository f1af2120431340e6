"""The values of polynomials at points, each kind of basis by its own stable method.

A method takes `terms` of shape (vectors of the basis, polynomials, 1) and a row of points, and
gives one row of values for each polynomial.
"""

from __future__ import annotations

from collections.abc import Sequence
from itertools import pairwise
from typing import Any, Protocol

import numpy as np
from flint import fmpq, fmpq_poly

from groupoid import limits
from groupoid._definitions.definition import Definition
from groupoid._definitions.graded import Recurrence, Step
from groupoid._definitions.nodal import Quadrature, Values
from groupoid._definitions.transforms import Controls
from groupoid._exact import rounding
from groupoid._floating import balls, real
from groupoid._floating.arrays import Array, keeping, transform
from groupoid._floating.cache import Cache
from groupoid._numbers.reading import binary
from groupoid._numerics import quadrature
from groupoid._numerics.wide import Either, Lift, Wide, in_range, narrow
from groupoid.errors import FloatOverflowError

_BLOCK = 2**16
"""About how many numbers a method holds at once, if it works on every node together."""


class _Method(Protocol):
    nbytes: int

    def __call__(self, terms: Array, x: Array) -> Array: ...


_METHODS: Cache[_Method] = Cache(capacity=64 * 2**20)


def evaluate(basis: Definition, coefficients: Array, x: Array, dtype: np.dtype[Any]) -> Array:
    """The value of each vector along axis 0 at each point, with the axes of the points last."""
    count, shape = len(coefficients), coefficients.shape[1:] + x.shape
    if not (coefficients.size and x.size):
        return np.zeros(shape, dtype)
    method = _METHODS.get((basis, count), lambda: _method(basis, count))
    terms = coefficients.astype(np.result_type(coefficients, float)).reshape(count, -1, 1)
    with np.errstate(all="ignore"):
        values = method(terms, x.astype(np.result_type(x, float)).ravel())
        values = values.astype(keeping(dtype, values)).reshape(shape)
    require_finite(values, np.isfinite(coefficients).all(axis=0), np.isfinite(x))
    return values


def require_finite(values: Array, vectors: Array | np.bool, points: Array) -> None:
    """Refuse a value that has overflowed, given which vectors and points are finite."""
    if (np.logical_and.outer(vectors, points) & ~np.isfinite(values)).any():
        raise FloatOverflowError(
            f"a value of this polynomial is too large for {values.dtype}: "
            "evaluate exact Coordinates, from .to_exact()"
        )


def table(basis: Definition, x: Array) -> Array:
    """A row for each vector of a finite basis, and a column for each point."""
    method = _METHODS.get((basis, basis.size), lambda: _method(basis, basis.size))
    if isinstance(method, _Clenshaw):
        return method.table(x)
    return method(np.eye(basis.size)[:, :, None], x)


def _method(basis: Definition, count: int) -> _Method:
    core, factors = real.unscaled(basis, count)
    if isinstance(core, Recurrence):
        degrees = core.first_degrees(count)
        limits._require("float_length", degrees[-1] + 1, "the vector has {} degrees")
        if (steps := real.steps(core, degrees[-1] + 1)) is not None:
            return _Clenshaw(steps, degrees, factors)
    if isinstance(basis, Controls) and (ends := real.interval(basis)):
        return _Horner(ends, basis.size - 1)
    if isinstance(basis, Values) and (nodes := rounding.near(basis.nodes)) and _are_apart(nodes):
        return _Barycentric(nodes)
    if isinstance(basis, Quadrature):
        return _AtRule(basis)
    return balls.Evaluator(basis)


class _Marks:
    """Exact places on the line, each as two floats, so that a distance keeps all its digits."""

    def __init__(self, places: Sequence[fmpq]) -> None:
        self.high = Wide.rounded(places)
        self.low = Wide.rounded([p - h for p, h in zip(places, self.high.exact(), strict=True)])
        self.nbytes = 2 * self.high.nbytes


class _Clenshaw:
    """Clenshaw's recurrence, for p[n+1] = slope (x - root) p[n] - lag p[n-1]."""

    def __init__(self, steps: Sequence[Step], degrees: range, factors: Wide | None) -> None:
        self._degrees = degrees
        self._roots = _Marks([-step.b / step.a for step in steps])
        self._slopes = Wide.rounded([step.a for step in steps])
        self._lags = Wide.rounded([step.c for step in steps])
        self._first = Wide(1.0)
        if factors is not None:  # A degree that is not kept borrows the factor of the next.
            every = factors[np.searchsorted(degrees, np.arange(degrees[-1] + 1))]
            before = every[np.maximum(np.arange(len(steps)) - 1, 0)]
            self._slopes = self._slopes * every[1:] / every[:-1]
            self._lags, self._first = self._lags * every[1:] / before, every[0]
        self.nbytes = 2 * self._roots.nbytes

    def __call__(self, terms: Array, x: Array) -> Array:
        return in_range(lambda lift: self._sum(lift(terms), lift(x), lift))

    def _sum(self, terms: Either, x: Either, lift: Lift) -> Either:
        degrees, has_root = self._degrees, self._roots.high.mantissa != 0
        slopes, lags = lift(self._slopes), lift(self._lags)
        high, low = lift(self._roots.high), lift(self._roots.low)
        value, before = terms[-1] + x * 0, lift(0.0)
        for n in reversed(range(degrees[-1])):
            offset = x - high[n] - low[n] if has_root[n] else x
            value, before = offset * slopes[n] * value - before, value * lags[n]
            if n in degrees:
                value = value + terms[degrees.index(n)]
        return value * lift(self._first)

    def table(self, x: Array) -> Array:
        """The recurrence itself, forwards."""
        slopes, lags, high, low = map(
            narrow, (self._slopes, self._lags, self._roots.high, self._roots.low)
        )
        rows = [x * 0, x * 0 + narrow(self._first)]
        for n in range(self._degrees[-1]):
            rows.append((x - high[n] - low[n]) * slopes[n] * rows[-1] - lags[n] * rows[-2])
        return np.array(rows[1 + self._degrees.start :: self._degrees.step])


class _Horner:
    """Bernstein's sum, nested in 1 - t. Like de Casteljau's method it adds only its own terms."""

    def __init__(self, ends: real.Interval, degree: int) -> None:
        left, right = ends
        self._ends, self._width = _Marks([left, right]), Wide.rounded([right - left])
        self._binomials = Wide.rounded((fmpq_poly([1, 1]) ** degree).coeffs())
        self._degree, self.nbytes = degree, self._binomials.nbytes

    def __call__(self, terms: Array, x: Array) -> Array:
        return in_range(lambda lift: self._sum(lift(terms), lift(x), lift))

    def _sum(self, terms: Either, x: Either, lift: Lift) -> Either:
        high, low, width = lift(self._ends.high), lift(self._ends.low), lift(self._width)
        t, rest = (x - high[0] - low[0]) / width, (high[1] - x + low[1]) / width
        binomials, value, power = lift(self._binomials), terms[0] + x * 0, lift(1.0)
        for i in range(1, self._degree + 1):
            power = power * t
            value = value * rest + power * binomials[i] * terms[i]
        return value


class _Barycentric:
    """The barycentric formula: its second form where that is stable, and elsewhere its first."""

    _STABLE = 16
    """The second form is used where the Lebesgue function is below this."""

    def __init__(self, nodes: Sequence[fmpq]) -> None:
        self._nodes, size = _Marks(nodes), len(nodes)
        high, low = self._nodes.high, self._nodes.low
        products = []
        for rows in _blocks(size, size):
            itself = np.arange(size)[rows, None] == np.arange(size)
            gaps = (high[rows, None] - high) + (low[rows, None] - low) + itself.astype(float)
            products.append(gaps.prod(1))
        exponents = np.concatenate([product.exponent for product in products])
        mantissas = np.concatenate([product.mantissa for product in products])
        self._unit = Wide(1.0, -exponents.min())
        self._weights = Wide(1 / mantissas, exponents.min() - exponents)
        self.nbytes = 2 * self._nodes.nbytes

    def __call__(self, terms: Array, x: Array) -> Array:
        rows = terms.transpose(1, 2, 0)  # (polynomials, 1, nodes)
        blocks = [self._block(rows, x[part]) for part in _blocks(len(x), terms.size)]
        return np.concatenate(blocks, axis=1)

    def _block(self, rows: Array, x: Array) -> Array:
        values = in_range(lambda lift: self._sum(lift(rows), x, lift))
        point, node = np.nonzero(x[:, None] == narrow(self._nodes.high))
        values[:, point] = rows[:, 0, node]  # The float nearest to a node stands for that node.
        return values

    def _sum(self, rows: Either, x: Array, lift: Lift) -> Either:
        gaps = lift(x[:, None]) - lift(self._nodes.high) - lift(self._nodes.low)  # (points, nodes)
        shares = lift(self._weights) / gaps
        total, whole = (rows * shares).sum(-1), shares.sum(-1)
        values = narrow(total / whole)
        unstable = ~(narrow(abs(shares).sum(-1) / abs(whole)) < self._STABLE)
        if unstable.any():
            vanishing = Wide.of(gaps[unstable]).prod(-1) * self._unit
            values[:, unstable] = narrow(vanishing * total[:, unstable])
        return values


class _AtRule:
    """The barycentric formula on a short rule, and Clenshaw's recurrence after a long one."""

    _SHORT = 2048

    def __init__(self, basis: Quadrature) -> None:
        self._basis, self._family, self.nbytes = basis, None, 64 * basis.size
        if basis.size > self._SHORT:
            self._family = basis.orthonormal if basis.standard.jacobi is None else basis.standard
            self._method = _method(self._family, basis.size)
        else:
            high, low = map(binary, quadrature.rule(basis).nodes)
            self._method = _Barycentric([a + b for a, b in zip(high, low, strict=True)])

    def __call__(self, terms: Array, x: Array) -> Array:
        given = transform(self._family, self._basis, terms, 0) if self._family else terms
        return self._method(given, x)


def _are_apart(nodes: Sequence[fmpq]) -> bool:
    """Whether floats tell every two of the nodes apart, with digits to spare."""
    least = fmpq(2) ** -1000
    return all(b - a > max(abs(a) / 2**45, least) for a, b in pairwise(sorted(nodes)))


def _blocks(count: int, cost: int) -> list[slice]:
    """Slices of `count` things, of which each needs `cost` numbers."""
    size = max(1, _BLOCK // cost)
    return [slice(start, start + size) for start in range(0, count, size)]
