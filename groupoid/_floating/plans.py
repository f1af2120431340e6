"""The ways to convert float vectors, and the choice among them from the two ends.

A method takes finite or non-finite float64 vectors, one in each column, and returns a new array.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import partial
from typing import NamedTuple, Protocol

import attrs
import numpy as np

from groupoid import limits
from groupoid._definitions.definition import Definition
from groupoid._exact import reach, rounding, vectors
from groupoid._fields.arithmetic import Arithmetic, Scalar, joined
from groupoid._floating import jacobi
from groupoid._floating.cache import Cache
from groupoid._floating.conditioning import Gauge
from groupoid._floating.gamma import Floats
from groupoid._numbers.reading import binary

SHORT = 128
"""Up to this length, every pair uses its correctly rounded matrix."""

MEDIUM = 512
"""Up to this length, so does every pair outside the Jacobi class."""

BATCHED, BATCH = 1024, 32
"""Up to this length, a batch of at least this many vectors in the Jacobi class uses a matrix."""

_STRIP = 64
_LEAST_NORMAL, _HUGE = 2.0**-1022, 2.0**300


class Method(Protocol):
    @property
    def nbytes(self) -> int: ...

    @property
    def sums_terms(self) -> bool:
        """Whether it adds up unscaled terms of a matrix product."""

    def __call__(self, columns: Floats) -> Floats: ...


class Plan(NamedTuple):
    """How to convert. The Jacobi class loses only a power of the length, and needs no gauge."""

    method: Method
    gauge: Gauge | None = None

    @property
    def nbytes(self) -> int:
        return self.method.nbytes + (self.gauge.nbytes if self.gauge else 0)


CACHE: Cache[Plan] = Cache(capacity=256 * 2**20)


def choose(target: Definition, source: Definition, length: int, count: int) -> Plan:
    """The plan for `count` vectors of this length."""
    batched = SHORT < length <= BATCHED and count >= BATCH and jacobi.applies(target, source)
    key = target.owner, source.owner, length, batched
    return CACHE.get(key, lambda: _build(target, source, length, batched))


def retry(target: Definition, source: Definition, columns: Floats) -> Floats:
    """Vectors done again exactly, because their matrix does not fit the range of floats."""
    return _exactly(target, source, len(columns))(columns)


def _exactly(target: Definition, source: Definition, length: int) -> Exact:
    reach.degrees(source, length)
    own = joined(target.arithmetic, source.arithmetic)
    return Exact(partial(vectors.transform, target, source), own, length)


def _build(target: Definition, source: Definition, length: int, batched: bool) -> Plan:
    is_in_class, shape = jacobi.applies(target, source), (length, length)
    if length > SHORT and is_in_class:
        fast = _Fast(target, source, length)
        return Plan(_Matrix(fast(np.eye(length))) if batched else fast)
    if length > MEDIUM:
        return Plan(_exactly(target, source, length), Gauge(target, source, shape))
    matrix = rounding.matrix(target.head(length), source.head(length))
    fits = np.isfinite(matrix.elements).all() and not matrix.underflowed.any()
    method = _Matrix(matrix.elements) if fits else _Clipped(target, source, matrix)
    return Plan(method, None if is_in_class else Gauge(target, source, shape, matrix.elements))


class _Matrix:
    """A matrix product."""

    sums_terms = True

    def __init__(self, matrix: Floats) -> None:
        self._matrix = np.ascontiguousarray(matrix)
        self._is_long_triangle = len(matrix) > SHORT and not np.tril(matrix, -1).any()
        self.nbytes = matrix.nbytes

    def __call__(self, columns: Floats) -> Floats:
        if not (self._is_long_triangle and columns.shape[1] >= BATCH):
            return self._matrix @ columns
        result = np.empty(columns.shape, self._matrix.dtype)
        for top in range(0, len(columns), _STRIP):  # This skips most of the lower triangle.
            strip = slice(top, top + _STRIP)
            np.matmul(self._matrix[strip, top:], columns[top:], out=result[strip])
        return result


class _Clipped:
    """A matrix with elements beyond the range of floats. Results that feel them are redone."""

    sums_terms = True

    def __init__(self, target: Definition, source: Definition, matrix: rounding.Rounded) -> None:
        self._ends, overflowed = (target, source), np.isinf(matrix.elements)
        self._product = _Matrix(np.where(overflowed, 0, matrix.elements))
        self._too_large = overflowed.any(axis=0)
        self._too_small = matrix.underflowed.astype(float)
        self.nbytes = 2 * self._product.nbytes

    def __call__(self, columns: Floats) -> Floats:
        result = self._product(columns)
        # Each element that underflowed is off by up to half of the least float.
        slips = self._too_small @ abs(columns)
        is_felt = (slips > len(columns)) & (slips * _LEAST_NORMAL > abs(result))
        again = is_felt.any(axis=0) | columns[self._too_large].any(axis=0)
        if again.any():
            result[:, again] = retry(*self._ends, columns[:, again])
        return result


class _Fast:
    """The O(n) method, on any slice of degrees and at any scale."""

    sums_terms = False

    def __init__(self, target: Definition, source: Definition, length: int) -> None:
        degrees = source.degrees.first(length)
        self._size, self._kept = degrees[-1] + 1, slice(degrees.start, None, degrees.step)
        limits._require("float_length", self._size, "the vector has {} degrees")
        self._transform = jacobi.Transform(target, source, self._size)
        self.nbytes = self._transform.nbytes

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


@attrs.frozen
class Exact:
    """Each vector converted to `length` values in exact numbers or in balls, and rounded once."""

    convert: Callable[[Sequence[Scalar], Arithmetic], Sequence[Scalar]]
    own: Arithmetic
    length: int
    nbytes: int = 0
    sums_terms: bool = False

    def __call__(self, columns: Floats) -> Floats:
        return np.array(list(map(self._column, columns.T))).T

    def _column(self, column: Floats) -> Floats:
        if not np.isfinite(column).all():
            return np.full(self.length, np.nan)
        values = binary(column)
        return rounding.vector(lambda m: self.convert(m.scalars(values), m), self.own)
