"""Float vectors from one space to another, where the source cannot simply be cut or padded.

The vector passes through a hub, a graded family that has the degrees of both spaces. Its terms
there that the target lacks must be no larger than the rounding of the input explains.
"""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np
from flint import fmpq

from groupoid import limits
from groupoid._exact import rounding
from groupoid._floating import arrays, plans, sizes
from groupoid._floating.arrays import Array
from groupoid._floating.conditioning import Gauge
from groupoid.bases import Basis, ChebyshevT

_ARITHMETIC = 1e-14
"""The error of a conversion, as a share of the sum of the sizes of its terms."""


class Passage:
    """The way for vectors of this length. The hub is the target, or else `None`."""

    def __init__(self, target: Basis, source: Basis, hub: Basis | None, length: int) -> None:
        self._target, self._source, self._is_direct = target, source, hub is not None
        family = hub or _chebyshev(target, source)
        self._entry = family._with_degrees(source._degrees)
        self._exit = family._with_degrees(target._degrees)
        self._old = source._degrees.first(length)
        self._new = target._degrees.holding(self._old)
        limits._require("float_length", len(self._new), "the vector would have {} terms")

    @np.errstate(all="ignore")
    def degree_outside(self, array: Array, axis: int) -> int | None:
        """A degree that some vector has beyond doubt, and that the target lacks."""
        rows = [i for i, degree in enumerate(self._old) if degree not in self._new]
        if not (rows and array.size):
            return None
        count = len(self._old)
        columns = array.swapaxes(0, axis).reshape(count, -1)
        method = plans.choose(self._entry, self._source, count, 1).method
        terms = np.hypot(
            *(method(part.astype(float))[rows] for part in (columns.real, columns.imag))
        )
        if not terms.any():
            return None
        matrix = rounding.matrix(self._entry._head(count), self._source._head(count)).elements
        share = _ARITHMETIC + float(np.finfo(array.dtype).eps)
        explained = np.minimum(abs(matrix[rows]), np.finfo(float).max) * share @ abs(columns)
        is_beyond = ~(terms <= explained) & np.isfinite(columns).all(axis=0)
        return self._old[rows[is_beyond.any(axis=1).argmax()]] if is_beyond.any() else None

    def __call__(self, array: Array, axis: int) -> Array:
        if self._is_direct or not (array.size and self._new):
            moved = arrays.transform(self._entry, self._source, array, axis).swapaxes(0, axis)
            result = np.zeros((len(self._new), *moved.shape[1:]), array.dtype)
            both = [degree for degree in self._old if degree in self._new]
            result[list(map(self._new.index, both))] = moved[list(map(self._old.index, both))]
            return result.swapaxes(0, axis)
        key = self._target, self._source, len(self._old)
        plan = plans.CACHE.get(key, self._exactly)
        return arrays.apply(plan, self._target, self._source, array, axis)

    def _exactly(self) -> plans.Plan:
        """Floats in a hub that is neither end could lose every digit, so fractions pass there."""
        old, new = self._old, self._new
        enter = rounding.converter(self._entry, self._source, len(old))
        leave = rounding.converter(self._target, self._exit, len(new))

        def convert(values: Sequence[fmpq]) -> list[fmpq]:
            by_degree = dict(zip(old, enter(values), strict=True))
            return leave([by_degree.get(degree, fmpq()) for degree in new])

        gauge = Gauge(self._target, self._source, (len(new), len(old)))
        return plans.Plan(plans.Exact(convert, len(new)), gauge)


def _chebyshev(target: Basis, source: Basis) -> Basis:
    """Chebyshev's on the source's interval, where to drop a small term is a small change."""
    left, right = sizes.interval(source) or sizes.interval(target) or (fmpq(-1), fmpq(1))
    if 2 in (target._degrees.step, source._degrees.step):
        right = max(abs(left), abs(right))
        left = -right
    return ChebyshevT(domain=(str(left), str(right)))
