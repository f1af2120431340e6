"""The choice of a float method from the two ends."""

from __future__ import annotations

from contextlib import suppress
from functools import partial

import attrs
import numpy as np

from groupoid import limits
from groupoid._definitions.constructions import DualOf, primal
from groupoid._definitions.definition import Definition
from groupoid._exact import reach, rounding, vectors
from groupoid._floating import jacobi, methods, recurrences, routes
from groupoid._floating.cache import Cache
from groupoid._floating.conditioning import Gauge
from groupoid._floating.methods import BATCH, Plan
from groupoid._floating.routes import Route
from groupoid._kernels.gamma_ratio import Floats
from groupoid._scalars.rings import EXPRESSIONS, joined
from groupoid._spaces.product import Product

TINY = 16
"""Up to this length, a pair that has an exact matrix uses it, correctly rounded."""

SHORT = 128
"""Up to this length, each element of a matrix has all its digits."""

MEDIUM = 512
"""Up to this length, a pair with no other method uses its correctly rounded matrix."""

KEPT = 3500
"""Up to this length, the matrix from two recurrences is kept."""

_PLAIN_BITS = 24
"""Exact arithmetic is slow on parameters or nodes with more bits than this."""

BATCHED = 1024
"""Up to this length, a batch of vectors in the Jacobi class uses a matrix."""

_HUGE = 2.0**300

CACHE: Cache[Plan | Route] = Cache(capacity=256 * 2**20)


def choose(target: Definition, source: Definition, length: int, count: int) -> Plan | Route:
    """The plan for `count` vectors of this length."""
    batched = SHORT < length <= BATCHED and count >= BATCH and _is_in_class(target, source)
    key = target.owner, source.owner, length, batched
    return CACHE.get(key, lambda: _build(target, source, length, batched))


def _is_in_class(target: Definition, source: Definition) -> bool:
    return jacobi.applies(*map(primal, (target, source)))


@np.errstate(all="ignore")
def _build(target: Definition, source: Definition, length: int, batched: bool) -> Plan | Route:
    """The Jacobi class loses only a power of the length, and needs no gauge."""
    is_in_class, shape = _is_in_class(target, source), (length, length)
    is_plain = length <= TINY or max(target.longest_number, source.longest_number) <= _PLAIN_BITS
    own = joined(target.ring, source.ring)
    exactly = methods.Exact(partial(vectors.transform, target, source), own)
    if length > SHORT and is_in_class:
        fast = _Fast(target, source, length)
        return Plan(methods.Product(fast(np.eye(length))), None, exactly) if batched else Plan(fast)
    if route := routes.find(target, source, length, is_cheap=is_plain and length <= SHORT):
        return route
    if length > TINY:
        reach.degrees(source, length)
    if length > TINY and (both := recurrences.between(target, source, length)):
        if length > KEPT:
            return Plan(recurrences.Streamed(both, exactly), Gauge(target, source, shape))
        with suppress(recurrences.UnstableError):
            columns, exponents = both.matrix(each_element=length <= SHORT)
            gauge = None if is_in_class else Gauge(target, source, shape, columns, exponents)
            retry = methods.ScaledProduct(columns, exponents)
            product = methods.of_columns(columns, exponents, exactly if length <= MEDIUM else None)
            return Plan(product, gauge, retry)
    if length > (MEDIUM if is_plain and not isinstance(source.space, Product) else SHORT):
        method = exactly if is_plain else attrs.evolve(exactly, own=EXPRESSIONS)
        return Plan(_EachOrAll(method), Gauge(target, source, shape), method)
    matrix = rounding.matrix(target, source, length)
    gauge = None if is_in_class else Gauge(target, source, shape, matrix.elements)
    return Plan(methods.of_matrix(matrix, exactly), gauge, exactly)


class _EachOrAll:
    """A slow method on each vector, unless there are so many that its matrix is quicker."""

    nbytes = 0

    def __init__(self, method: methods.Method) -> None:
        self._method = method
        self._matrix: Floats | None = None

    def __call__(self, columns: Floats) -> Floats:
        length, count = columns.shape
        if count < 2 * length or length > BATCHED:
            return self._method(columns)
        if self._matrix is None:
            self._matrix = self._method(np.eye(length))
        sizes = abs(self._matrix[self._matrix != 0])
        is_in_range = 1 / _HUGE < sizes.min() <= sizes.max() < _HUGE
        return self._matrix @ columns if is_in_range else self._method(columns)


class _Fast:
    """The O(n) method, on any slice of degrees and at any scale. For duals it is transposed."""

    def __init__(self, target: Definition, source: Definition, length: int) -> None:
        is_dual = isinstance(source, DualOf)
        target, source = (primal(source), primal(target)) if is_dual else (target, source)
        degrees = source.degrees.first(length)
        self._size, self._kept = degrees[-1] + 1, slice(degrees.start, None, degrees.step)
        limits._require("float_length", self._size, "the vector has {} degrees")
        transform = jacobi.Transform(target, source, self._size)
        self._transform = transform.transposed if is_dual else transform
        self.nbytes = transform.nbytes

    def __call__(self, columns: Floats) -> Floats:
        rows = columns.T
        if len(columns) < self._size:
            rows = np.zeros((len(rows), self._size))
            rows[:, self._kept] = columns.T
        largest = np.maximum(rows.max(axis=1), -rows.min(axis=1))[:, None]
        if ((largest < _HUGE) & (largest > 1 / _HUGE)).all():
            return self._transform(rows)[:, self._kept].T
        _, exponents = np.frexp(largest)
        return np.ldexp(self._transform(np.ldexp(rows, -exponents)), exponents)[:, self._kept].T
