"""Applying a plan along one axis of an array of any shape and floating type."""

import math
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from groupoid._definitions.definition import Definition
from groupoid._floating import plans
from groupoid._floating.methods import Plan
from groupoid.errors import FloatOverflowError

Array: TypeAlias = NDArray[Any]
"""Real or complex floats of any precision."""


def transform(target: Definition, source: Definition, array: Array, axis: int) -> Array:
    """The converted array, of the same shape and dtype. The work is done in float64."""
    if not array.size or target == source:
        return array.copy()
    length = array.shape[axis]
    plan = plans.choose(target, source, length, array.size // length)
    return apply(plan, target, source, array, axis)


def apply(plan: Plan, target: Definition, source: Definition, array: Array, axis: int) -> Array:
    """The result of a plan between these ends, checked for overflow and for lost digits."""
    moved = array.swapaxes(0, axis)
    given = moved.reshape(len(moved), -1)
    if array.dtype.kind == "c":
        result = _real(plan, target, source, given.real).astype(array.dtype)
        imaginary = _real(plan, target, source, given.imag)
        result.imag += imaginary.real
        result.real -= imaginary.imag
    else:
        result = _real(plan, target, source, given)
    if plan.gauge:
        plan.gauge.check(given, result)
    return result.reshape(len(result), *moved.shape[1:]).swapaxes(0, axis)


@np.errstate(all="ignore")
def _real(plan: Plan, target: Definition, source: Definition, given: Array) -> Array:
    """A finite result for each finite real column, or a refusal."""
    columns = given.astype(float, copy=False)
    wide = plan.method(columns)
    result = wide.astype(keeping(given.dtype, wide), copy=False)
    if math.isfinite(np.vdot(result, result).real):  # The quickest pass that would meet a nan.
        return result
    finite = np.isfinite(columns).all(axis=0)
    spoilt = finite & ~np.isfinite(wide).all(axis=0)
    if spoilt.any() and plan.retry:  # Terms can overflow where their sum does not.
        result[:, spoilt] = plan.retry(columns[:, spoilt])
    if not np.isfinite(result[:, finite]).all():
        raise FloatOverflowError(
            f"converting from {source!r} to {target!r} gives values too large for "
            f"{result.dtype}: use exact Coordinates, from .to_exact()"
        )
    return result


def keeping(dtype: np.dtype[Any], wide: Array) -> np.dtype[Any]:
    """The dtype of the input, made complex if the matrix is."""
    return np.result_type(dtype, 1j) if wide.dtype.kind == "c" else dtype
