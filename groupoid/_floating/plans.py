"""The ways to convert float vectors, and the choice among them from the two ends.

A plan takes finite or non-finite float64 vectors, one in each column, and returns a new array.
"""

from __future__ import annotations

from typing import Protocol

import numpy as np
from flint import fmpq

from groupoid import limits
from groupoid._exact import rounding, vectors
from groupoid._floating import jacobi
from groupoid._floating.cache import Cache
from groupoid._floating.gamma import Floats
from groupoid._numbers.writing import nearest
from groupoid.bases import Basis
from groupoid.bases._jacobi_class import JacobiClass

SHORT = 128
"""Up to this length, every pair uses its correctly rounded matrix."""

MEDIUM = 512
"""Up to this length, so does every pair outside the Jacobi class."""

BATCHED, BATCH = 1024, 32
"""Up to this length, a batch of at least this many vectors in the Jacobi class uses a matrix."""

_STRIP = 64
_TINY, _HUGE = 2.0**-960, 2.0**300


class Plan(Protocol):
    @property
    def nbytes(self) -> int: ...

    def __call__(self, columns: Floats) -> Floats: ...


CACHE: Cache[Plan] = Cache(capacity=256 * 2**20)


def choose(target: Basis, source: Basis, length: int, count: int) -> Plan:
    """The plan for `count` vectors of this length."""
    batched = SHORT < length <= BATCHED and count >= BATCH and jacobi.applies(target, source)
    return CACHE.get(
        (target, source, length, batched), lambda: _build(target, source, length, batched)
    )


def retry(target: Basis, source: Basis, columns: Floats) -> Floats | None:
    """Vectors that overflowed in a matrix product, which their results need not, done exactly."""
    if target._is_symbolic or source._is_symbolic or len(columns) > BATCHED:
        return None
    return _Exact(target, source)(columns)


def _build(target: Basis, source: Basis, length: int, batched: bool) -> Plan:
    if length > SHORT and jacobi.applies(target, source):
        fast = _Fast(target, source, length)
        return _Matrix(target, source, fast(np.eye(length))) if batched else fast
    if length <= MEDIUM or target._is_symbolic or source._is_symbolic:
        return _Matrix(target, source, rounding.matrix(target._head(length), source._head(length)))
    return _Exact(target, source)


class _Matrix:
    """A matrix product. If elements have underflowed, a result that might feel it is done again."""

    def __init__(self, target: Basis, source: Basis, matrix: Floats) -> None:
        self._ends, self._matrix = (target, source), np.ascontiguousarray(matrix)
        sizes = abs(matrix)
        self._has_underflowed = sizes[sizes > 0].min(initial=1) < _TINY or not sizes.any(1).all()
        self._is_long_triangle = len(matrix) > SHORT and not np.tril(matrix, -1).any()
        self.nbytes = matrix.nbytes

    def __call__(self, columns: Floats) -> Floats:
        if self._is_long_triangle and columns.shape[1] >= BATCH:
            result = np.empty(columns.shape)
            for top in range(0, len(columns), _STRIP):  # This skips most of the lower triangle.
                strip = slice(top, top + _STRIP)
                np.matmul(self._matrix[strip, top:], columns[top:], out=result[strip])
        else:
            result = self._matrix @ columns
        if self._has_underflowed:
            again = abs(result).max(axis=0) < _TINY * abs(columns).sum(axis=0)
            if again.any() and (exact := retry(*self._ends, columns[:, again])) is not None:
                result[:, again] = exact
        return result


class _Fast:
    """The O(n) method, on any slice of degrees and at any scale."""

    def __init__(self, target: Basis, source: Basis, length: int) -> None:
        assert isinstance(target, JacobiClass)
        assert isinstance(source, JacobiClass)
        degrees = source._degrees.first(length)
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


class _Exact:
    """Each vector converted in rational arithmetic, and rounded once."""

    nbytes = 0

    def __init__(self, target: Basis, source: Basis) -> None:
        self._target, self._source = target, source

    def __call__(self, columns: Floats) -> Floats:
        target, source, length = self._target, self._source, len(columns)
        vectors.require_length(source, length)
        result = np.full(columns.shape, np.nan)
        after, before = rounding.lengths(target, length), rounding.lengths(source, length, -1)
        for j in np.flatnonzero(np.isfinite(columns).all(axis=0)):
            pairs = zip(columns[:, j].tolist(), before, strict=True)
            values = [fmpq(*value.as_integer_ratio()) * norm for value, norm in pairs]
            exact = zip(vectors.transform(target, source, values), after, strict=True)
            result[:, j] = [nearest(value * norm) for value, norm in exact]
        return result
