"""Values to the last digit for a basis with no stable method, in FLINT's ball arithmetic."""

from __future__ import annotations

import threading
from collections.abc import Sequence

import numpy as np
from flint import acb, acb_poly, arb, ctx, fmpq_poly

from groupoid._floating.arrays import Array
from groupoid._numbers.reading import binary

_FIRST_PRECISION = 128
_ENOUGH = 60
"""The bits of a value that must be certain."""

_NOTHING = arb(2) ** -1080
"""No float is this small."""

_PRECISION = threading.Lock()
"""FLINT has one working precision for all threads."""


class Evaluator:
    """Each polynomial is summed exactly in the monomials, then evaluated as finely as need be."""

    def __init__(self, vectors: Sequence[fmpq_poly]) -> None:
        self._vectors = vectors
        self.nbytes = sum(len(v) * (8 + v.numer().height_bits() // 8) for v in vectors)

    def __call__(self, terms: Array, x: Array) -> Array:
        values = np.full((terms.shape[1], len(x)), np.nan, complex)
        finite = np.isfinite(x)
        points = [acb(point.real, point.imag) for point in x[finite].tolist()]
        for row, vector in zip(values, terms[:, :, 0].T, strict=True):
            if np.isfinite(vector).all():
                row[finite] = _values(self._sum(vector.real), self._sum(vector.imag), points)
        return values if np.result_type(terms, x).kind == "c" else values.real

    def _sum(self, weights: Array) -> fmpq_poly:
        pairs = zip(self._vectors, binary(weights), strict=True)
        return sum((vector * weight for vector, weight in pairs if weight), fmpq_poly())


def _values(real: fmpq_poly, imaginary: fmpq_poly, points: Sequence[acb]) -> list[complex]:
    values, pending, precision = [0j] * len(points), list(range(len(points))), _FIRST_PRECISION
    length = max(len(real), len(imaginary))
    while pending:
        with _PRECISION, ctx.workprec(precision):
            polynomial = acb_poly([acb(arb(real[n]), arb(imaginary[n])) for n in range(length)])
            found = {i: polynomial(points[i]) for i in pending}
        pending, precision = [], 2 * precision
        for i, ball in found.items():
            if ball.rel_accuracy_bits() >= _ENOUGH or ball.rad() < _NOTHING:
                values[i] = complex(ball.mid())
            else:
                pending.append(i)
    return values
