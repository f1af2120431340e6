"""The values of polynomials at points, by Clenshaw's recurrence."""

from __future__ import annotations

import math
from fractions import Fraction
from typing import Any

import numpy as np

from groupoid import limits
from groupoid._floating.arrays import Array, transform
from groupoid._floating.gamma import Floats
from groupoid.bases import Basis, ChebyshevT, Lagrange, VectorBasis
from groupoid.bases._family import Orthogonal
from groupoid.bases._options import OnDomain
from groupoid.bases._recurrent import Recurrent
from groupoid.errors import FloatOverflowError, UnavailableError


def evaluate(basis: Basis, coefficients: Array, x: Array, dtype: np.dtype[Any]) -> Array:
    """The value of each vector along axis 0 at each point, with the axes of the points last."""
    wide = coefficients.astype(np.result_type(coefficients, float))
    with np.errstate(all="ignore"):
        values = _evaluate(basis, wide, x.astype(np.result_type(x, float))).astype(dtype)
    finite = np.logical_and.outer(np.isfinite(coefficients).all(axis=0), np.isfinite(x))
    if (finite & ~np.isfinite(values)).any():
        raise FloatOverflowError(
            f"a value of this polynomial is too large for {dtype}: "
            "evaluate exact Coordinates, from .to_exact()"
        )
    return values


def _evaluate(basis: Basis, coefficients: Array, x: Array) -> Array:
    if not len(coefficients):
        return np.zeros(coefficients.shape[1:] + x.shape)
    if not isinstance(basis, Recurrent):
        stable = ChebyshevT(domain=_interval(basis))._with_degrees(basis._degrees)
        return _evaluate(stable, transform(stable, basis, coefficients, 0), x)
    degrees = basis._first_degrees(len(coefficients))
    limits._require("float_length", degrees[-1] + 1, "the vector has {} degrees")
    terms = coefficients.reshape(coefficients.shape + (1,) * x.ndim)
    steps, first = _float_steps(basis, degrees[-1] + 1)
    value, below = terms[-1] + np.zeros_like(x), np.zeros(())
    for n in reversed(range(degrees[-1])):
        a, b, c = steps[n]
        value, below = (a * x + b) * value + below, -c * value
        if n in degrees:
            value = value + terms[degrees.index(n)]
    return np.asarray(first * value)


def _float_steps(basis: Recurrent, stop: int) -> tuple[Floats, float]:
    """The recurrence of the vectors as they are scaled, and the constant that is vector 0."""
    exact = basis._steps(stop + basis._is_orthonormal)
    try:
        steps = np.array([[float(value) for value in step] for step in exact]).reshape(-1, 3)
    except TypeError:
        raise UnavailableError(
            f"{basis!r} has a symbol, so it has no float values: give it a real value"
        ) from None
    if not (isinstance(basis, Orthogonal) and basis._is_orthonormal):
        return steps, 1.0
    shrink = np.sqrt(steps[1:, 0] / (steps[:-1, 0] * steps[1:, 2]))
    steps = steps[:-1] * shrink[:, None]
    steps[1:, 2] *= shrink[:-1]
    return steps, 1 / math.sqrt(basis._mass())


def _interval(basis: Basis) -> tuple[Fraction | int, Fraction | int]:
    """Where a basis with no recurrence lives, so that Chebyshev's on it is well conditioned."""
    if isinstance(basis, VectorBasis) and basis._degrees.step == 1:
        return _interval(basis.parent)
    if isinstance(basis, Lagrange) and len(basis.nodes) > 1:
        return min(basis.nodes), max(basis.nodes)
    return basis.domain if isinstance(basis, OnDomain) else (-1, 1)
