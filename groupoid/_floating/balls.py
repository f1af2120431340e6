"""Values to the last digit for a basis with no stable method, in ball arithmetic."""

from __future__ import annotations

from collections.abc import Iterator
from functools import cache, partial

import numpy as np
from flint import acb

from groupoid._definitions.definition import Definition
from groupoid._exact import functions, rounding
from groupoid._exact import terms as keyed
from groupoid._floating.arrays import Array
from groupoid._scalars.reading import rational
from groupoid._scalars.rings import Ring, Scalar

_BLOCK = 256
"""How many points share a precision."""


class Evaluator:
    """`as_decimals` reads a point as nodes are read, so that it falls exactly on its node."""

    nbytes = 0

    def __init__(self, basis: Definition, *, as_decimals: bool = False) -> None:
        self._basis, self._as_decimals = basis, as_decimals

    def __call__(self, terms: Array, x: Array) -> Array:
        found = np.full((terms.shape[1], len(x)), np.nan, complex)
        finite = np.flatnonzero(np.isfinite(x))
        for row, vector in zip(found, terms[:, :, 0].T, strict=True):
            if np.isfinite(vector).all():
                row[finite] = self._values(vector, x[finite])
        is_real = np.result_type(terms, x).kind != "c" and not found.imag.any()
        return found.real if is_real else found

    def _values(self, vector: Array, x: Array) -> Array:
        function = cache(partial(functions.polynomial, self._basis, _balls(vector)))

        def work(points: Array, ring: Ring) -> list[Scalar]:
            read = _decimals if self._as_decimals else _balls
            return list(map(function(ring), read(points)))

        blocks = (x[start : start + _BLOCK] for start in range(0, len(x), _BLOCK))
        parts = [rounding.floats_of(rounding.certain(partial(work, block))) for block in blocks]
        return np.concatenate([np.zeros(0), *parts])


def in_several(basis: Definition, vector: Array, points: Array) -> Iterator[complex]:
    """The value at each point in turn. `points` has a row for each variable."""
    expanded = cache(partial(keyed.of, basis, _balls(vector)))

    def work(point: Array, ring: Ring) -> list[Scalar]:
        return [functions.of_terms(expanded(ring), _balls(point), ring)]

    for point in points.T:
        yield rounding.floats_of(rounding.certain(partial(work, point)))[0]


def _balls(floats: Array) -> list[acb]:
    return [acb(value.real, value.imag) for value in floats.tolist()]


def _decimals(floats: Array) -> list[acb]:
    """At the precision in force."""
    return [acb(rational(value.real), rational(value.imag)) for value in floats.tolist()]
