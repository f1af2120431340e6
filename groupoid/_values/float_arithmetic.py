"""Sums, multiples and comparisons of float arrays, which keep their dtype and never overflow."""

from __future__ import annotations

import math
from collections.abc import Callable
from decimal import Decimal
from numbers import Number, Rational, Real
from typing import Any

import numpy as np

from groupoid._kernels.extended_float import (
    Array,
    ExtendedFloat,
    FloatsOrExtended,
    Lift,
    in_range,
    to_floats,
)
from groupoid._linear.plan import result_dtype
from groupoid._scalars.reading import brief, rational
from groupoid.errors import FloatOverflowError, InputError, WrongTypeError


@np.errstate(all="ignore")
def combined(operation: Callable[[Array, Array], Array], first: Array, second: Array) -> Array:
    return _fitting(operation(first, second), first, second)


@np.errstate(all="ignore")
def scaled(array: Array, scalar: object, *, divide: bool) -> Array:
    """The product or the quotient. The number is not narrowed to the dtype first."""
    number = _factor(scalar, is_divisor=divide)

    def work(lift: Lift) -> FloatsOrExtended:
        values = lift(array.astype(np.result_type(array, float), copy=False))
        return values / lift(number) if divide else values * lift(number)

    dtype = np.result_type(array, 1j if number.mantissa.dtype.kind == "c" else 1.0)
    return _fitting(in_range(work).astype(dtype, copy=False), array, number.mantissa)


@np.errstate(all="ignore")
def paired(first: Array, second: Array, dtype: np.dtype[Any]) -> Array:
    """The sum of products along axis 0, for each vector of one array with each of the other."""
    wide = np.result_type(first, second, float)
    total = np.tensordot(first.astype(wide), second.astype(wide), (0, 0))
    are_finite = np.logical_and.outer(*(np.isfinite(a).all(axis=0) for a in (first, second)))
    return _fitting(total.astype(result_dtype(dtype, total)), np.where(are_finite, 0, np.nan))[()]


@np.errstate(all="ignore")
def are_close(first: Array, second: Array, axis: int, rtol: object, atol: object) -> bool:
    precision = max(float(np.finfo(array.dtype).eps) for array in (first, second))
    dtype = np.result_type(first, second, float)
    first, second = first.astype(dtype), second.astype(dtype)
    larger = np.maximum(abs(first), abs(second))
    largest = larger.max(axis, keepdims=True, initial=0, where=np.isfinite(larger))
    relative = precision**0.5 if rtol is None else _tolerance(rtol, "rtol")
    absolute = precision**0.75 * largest if atol is None else _tolerance(atol, "atol")
    is_near = np.isfinite(larger) & (abs(first - second) <= absolute + relative * larger)
    return bool((is_near | (first == second)).all())


def _tolerance(value: object, name: str) -> float:
    if not isinstance(value, Real) or not 0 <= float(value) <= math.inf:
        raise InputError(f"{name} is {brief(value)}: give a number from 0 up, such as 1e-9")
    return float(value)


@np.errstate(all="ignore")
def plain_number(scalar: object, *, is_divisor: bool) -> complex:
    """A factor as Python's float or complex number, which widens no library's dtype."""
    value: complex = to_floats(_factor(scalar, is_divisor=is_divisor)).item()
    return value


def _factor(scalar: object, *, is_divisor: bool) -> ExtendedFloat:
    number = _number(scalar)
    if is_divisor and not number.mantissa.all():
        raise InputError("cannot divide coordinates by zero: give another number")
    return number


def _number(scalar: Any) -> ExtendedFloat:
    if type(scalar) is np.ndarray and scalar.ndim == 0:
        scalar = scalar[()]
    if not isinstance(scalar, Number) or isinstance(scalar, bool):
        raise WrongTypeError(
            f"coordinates can be scaled by one number, not by {brief(scalar)}: "
            "use .values for anything else"
        )
    value: Any = scalar
    if isinstance(value, complex | np.complexfloating):
        return ExtendedFloat(complex(value))
    if isinstance(value, Rational) or (isinstance(value, Decimal) and value.is_finite()):
        return ExtendedFloat.rounded([rational(value)])[0]
    return ExtendedFloat(float(value))


def _fitting(result: Array, *operands: Array) -> Array:
    """The result, unless finite operands have given it a value that is not finite."""
    spoilt = ~np.isfinite(result)
    if spoilt.any():
        for operand in operands:
            spoilt &= np.isfinite(operand)
        if spoilt.any():
            raise FloatOverflowError(
                f"the result has values too large for {result.dtype}: "
                "use a wider dtype, or exact Coordinates, from .to_exact()"
            )
    return result
