"""Applying a plan along one axis of an array of any shape and floating type."""

import math
from contextlib import suppress
from functools import partial
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from groupoid import limits
from groupoid._definitions.constructions import DualOf, Scaled
from groupoid._definitions.definition import Definition
from groupoid._definitions.nodal import Quadrature
from groupoid._definitions.several import Factored
from groupoid._definitions.transforms import Identity, Waves
from groupoid._floating import plans
from groupoid._floating.conditioning import Gauge, quiet
from groupoid._floating.methods import Function, Plan, Product
from groupoid._floating.products import ByVariable, ProductGauge
from groupoid._floating.routes import Route
from groupoid._kernels.extended_float import ExtendedFloat, to_floats
from groupoid.errors import FloatOverflowError

Array: TypeAlias = NDArray[Any]
"""Real or complex floats of any precision."""

DType: TypeAlias = np.dtype[Any]

_WIDE = np.dtype(float)
_FAR = 500


def transform(
    target: Definition, source: Definition, array: Array, axis: int, like: DType | None = None
) -> Array:
    """The converted array, with the precision of `like` or its own. The work is done in float64."""
    like = array.dtype if like is None else like
    if not array.size or target == source:
        return array.astype(keeping(like, array))
    length = array.shape[axis]
    plan = _plan(target, source, length, array.size // length)
    if not isinstance(plan, Route):
        return apply(plan, target, source, array, axis, like)
    hub, step, leaving = plan
    if _is_same(hub, target if leaving else source):
        return apply(step, target, source, array, axis, like)
    if (
        isinstance(source if leaving else target, Scaled)
        and (shift := _far_from_one(array, axis)) is not None
    ):
        found = transform(
            target,
            source,
            to_floats(ExtendedFloat(array.astype(keeping(_WIDE, array)), -shift)),
            axis,
        )
        scaled = Plan(
            Function(
                lambda columns: to_floats(
                    ExtendedFloat(columns, shift.swapaxes(0, axis).reshape(1, -1))
                ),
                0,
            )
        )
        return apply(scaled, target, source, found, axis, like)
    if leaving:
        return transform(target, hub, apply(step, hub, source, array, axis, _WIDE), axis, like)
    return apply(step, target, hub, transform(hub, source, array, axis, _WIDE), axis, like)


def _far_from_one(array: Array, axis: int) -> NDArray[Any] | None:
    """The exponent of each vector, if factors could take any beyond the range of floats."""
    exponents = np.frexp(abs(array).max(axis, keepdims=True))[1]
    return exponents if abs(exponents).max() > _FAR else None


def _plan(target: Definition, source: Definition, length: int, count: int) -> Plan | Route:
    match target, source:
        case Factored(), Factored():
            return plans.CACHE.get((target, source), partial(_by_variable, target, source))
        case DualOf(), DualOf() if _by_matrix(target, source):
            return plans.CACHE.get((target, source), partial(_transposed, target, source))
    return plans.choose(target, source, length, count)


def _by_variable(target: Factored, source: Factored) -> Plan:
    ends = list(zip(target.factors, source.factors, strict=True))
    steps = [None if new == old else partial(transform, new, old) for new, old in ends]
    gauge = None
    if any(_may_lose_digits(new, old) for new, old in ends):
        gauge = ProductGauge(target, source, [_gauge(new, old) for new, old in ends])
    return Plan(ByVariable(source.product, steps), gauge)


def _may_lose_digits(target: Definition, source: Definition) -> bool:
    if _is_same(target, source):
        return False
    plan = _plan(target, source, source.size, 1)
    if not isinstance(plan, Route):
        return plan.gauge is not None
    rest = (target, plan.hub) if plan.leaving else (plan.hub, source)
    return plan.step.gauge is not None or _may_lose_digits(*rest)


def _gauge(target: Definition, source: Definition) -> Gauge:
    matrix = None
    if source.size <= plans.MEDIUM:
        with quiet(), suppress(FloatOverflowError):
            matrix = transform(target, source, np.eye(source.size), 0)
    return Gauge(target, source, (target.size, source.size), matrix)


def _is_same(hub: Definition, end: Definition) -> bool:
    return hub == end or (isinstance(hub, Identity) and isinstance(end, Identity))


def _by_matrix(*duals: DualOf) -> bool:
    """Whether one is the dual of a basis whose matrices are quick to find only in floats."""
    return any(isinstance(dual.primal, Quadrature | Waves) for dual in duals)


def _transposed(target: DualOf, source: DualOf) -> Plan:
    limits._require("matrix_bytes", 32 * source.size**2, "the matrix needs about {} bytes")
    with quiet():
        matrix = transform(source.primal, target.primal, np.eye(source.size), 0).T
    return Plan(Product(matrix), Gauge(target, source, matrix.shape, matrix))


@np.errstate(all="ignore")
def apply(
    plan: Plan,
    target: Definition,
    source: Definition,
    array: Array,
    axis: int,
    like: DType | None = None,
) -> Array:
    """The result of a plan between these ends, checked for overflow and for lost digits."""
    moved = array.swapaxes(0, axis)
    given = moved.reshape(len(moved), -1)
    if array.dtype.kind == "c":
        wide = _real(plan, given.real).astype(complex)
        imaginary = _real(plan, given.imag)
        wide.imag += imaginary.real
        wide.real -= imaginary.imag
    else:
        wide = _real(plan, given)
    result = wide.astype(keeping(array.dtype if like is None else like, wide), copy=False)
    if not _seems_finite(result):
        finite = np.isfinite(given).all(axis=0)
        if plan.retry and (again := finite & ~np.isfinite(wide).all(axis=0)).any():
            # Terms can overflow where their sum does not.
            redone = apply(Plan(plan.retry), target, source, given[:, again], 0, result.dtype)
            result[:, again] = redone
        if not np.isfinite(result[:, finite]).all():
            raise FloatOverflowError(
                f"converting from {source!r} to {target!r} gives values too large for "
                f"{result.dtype}: use exact Coordinates, from .to_exact()"
            )
    if plan.gauge:
        plan.gauge.check(given, result)
    return result.reshape(len(result), *moved.shape[1:]).swapaxes(0, axis)


def _real(plan: Plan, given: Array) -> Array:
    return plan.method(given.astype(float, copy=False))


def _seems_finite(result: Array) -> bool:
    """The quickest pass that would meet a nan. Very large values may fail it too."""
    flat = result[::-1] if result.strides[0] < 0 else result
    return math.isfinite(np.vdot(flat, flat).real)


def keeping(dtype: DType, wide: Array) -> DType:
    """The dtype of the input, made complex if the result is."""
    return np.result_type(dtype, 1j) if wide.dtype.kind == "c" else dtype
