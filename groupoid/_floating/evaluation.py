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
from groupoid._definitions.graded import Recurrence
from groupoid._definitions.nodal import Quadrature, Values
from groupoid._definitions.transforms import Controls
from groupoid._exact import rounding
from groupoid._floating import balls, real
from groupoid._floating.arrays import Array, keeping, transform
from groupoid._floating.cache import Cache
from groupoid._floating.clenshaw import Checked, Clenshaw
from groupoid._floating.points import Marks, blocks
from groupoid._kernels.extended_float import Either, ExtendedFloat, Lift, in_range, to_floats
from groupoid._numerics import quadrature
from groupoid._scalars.reading import binary
from groupoid.errors import FloatOverflowError, WrongTypeError


class _Method(Protocol):
    nbytes: int

    def __call__(self, terms: Array, x: Array) -> Array: ...


_METHODS: Cache[_Method] = Cache(capacity=64 * 2**20)


def evaluate(basis: Definition, coefficients: Array, x: Array, dtype: np.dtype[Any]) -> Array:
    """The value of each vector along axis 0 at each point, with the axes of the points last."""
    count, shape = len(coefficients), coefficients.shape[1:] + x.shape
    if not (coefficients.size and x.size):
        return np.zeros(shape, dtype)
    method = _remembered(basis, count)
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
    method = _remembered(basis, basis.size)
    if isinstance(method, Clenshaw):
        return method.table(x)
    return method(np.eye(basis.size)[:, :, None], x)


def _remembered(basis: Definition, count: int) -> _Method:
    try:
        hash(basis)
    except WrongTypeError:  # A user's basis that holds a list.
        return _method(basis, count)
    return _METHODS.get((basis, count), lambda: _method(basis, count))


def _method(basis: Definition, count: int) -> _Method:
    core, factors = real.unscaled(basis, count)
    if isinstance(core, Recurrence):
        degrees = core.first_degrees(count)
        limits._require("float_length", degrees[-1] + 1, "the vector has {} degrees")
        if (steps := real.steps(core, degrees[-1] + 1)) is not None:
            method = Clenshaw(steps, degrees, factors)
            is_safe = core.is_stable or not any(step.c for step in steps)
            return method if is_safe else Checked(method, basis)
    if isinstance(basis, Controls) and (ends := real.interval(basis)):
        return _Horner(ends, basis.size - 1)
    if isinstance(basis, Values) and (nodes := rounding.near(basis.nodes)) and _are_apart(nodes):
        return _Barycentric(nodes)
    if isinstance(basis, Quadrature):
        return _AtRule(basis)
    return balls.Evaluator(basis)


class _Horner:
    """Bernstein's sum, nested in 1 - t. Like de Casteljau's method it adds only its own terms."""

    def __init__(self, ends: real.Interval, degree: int) -> None:
        left, right = ends
        self._ends, self._width = Marks([left, right]), ExtendedFloat.rounded([right - left])
        self._binomials = ExtendedFloat.rounded((fmpq_poly([1, 1]) ** degree).coeffs())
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
        self._nodes, size = Marks(nodes), len(nodes)
        high, low = self._nodes.high, self._nodes.low
        products = []
        for rows in blocks(size, size):
            itself = np.arange(size)[rows, None] == np.arange(size)
            gaps = (high[rows, None] - high) + (low[rows, None] - low) + itself.astype(float)
            products.append(gaps.prod(1))
        exponents = np.concatenate([product.exponent for product in products])
        mantissas = np.concatenate([product.mantissa for product in products])
        self._unit = ExtendedFloat(1.0, -exponents.min())
        self._weights = ExtendedFloat(1 / mantissas, exponents.min() - exponents)
        self.nbytes = 2 * self._nodes.nbytes

    def __call__(self, terms: Array, x: Array) -> Array:
        rows = terms.transpose(1, 2, 0)  # (polynomials, 1, nodes)
        return np.hstack([self._block(rows, x[part]) for part in blocks(len(x), terms.size)])

    def _block(self, rows: Array, x: Array) -> Array:
        values = in_range(lambda lift: self._sum(lift(rows), x, lift))
        point, node = np.nonzero(x[:, None] == to_floats(self._nodes.high))
        values[:, point] = rows[:, 0, node]  # The float nearest to a node stands for that node.
        return values

    def _sum(self, rows: Either, x: Array, lift: Lift) -> Either:
        gaps = lift(x[:, None]) - lift(self._nodes.high) - lift(self._nodes.low)  # (points, nodes)
        shares = lift(self._weights) / gaps
        total, whole = (rows * shares).sum(-1), shares.sum(-1)
        values = to_floats(total / whole)
        unstable = ~(to_floats(abs(shares).sum(-1) / abs(whole)) < self._STABLE)
        if unstable.any():
            vanishing = ExtendedFloat.of(gaps[unstable]).prod(-1) * self._unit
            values[:, unstable] = to_floats(vanishing * total[:, unstable])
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
