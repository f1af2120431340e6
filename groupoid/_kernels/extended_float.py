"""Extended-exponent floats, for work that would overflow or underflow on the way.

J. M. Smith, F. W. J. Olver and D. W. Lozier, "Extended-range arithmetic and normalized Legendre
polynomials", ACM Transactions on Mathematical Software 7 (1981).
"""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from typing import Any, TypeAlias

import numpy as np
from flint import acb, arb, fmpq
from numpy.typing import ArrayLike, NDArray

from groupoid._kernels.ziv import midpoints
from groupoid._scalars.notation import nearest

Floats: TypeAlias = NDArray[np.float64]

Array: TypeAlias = NDArray[Any]
"""Real or complex floats of any precision."""

FloatsOrExtended: TypeAlias = Any
"""An array of floats or an `ExtendedFloat`, in code that is written once for both."""

Lift: TypeAlias = Callable[["ExtendedFloat | ArrayLike"], FloatsOrExtended]
"""What turns the inputs of such code into the kind in use."""

_OF_ZERO = -(2**40)
"""The exponent of 0, so low that it loses to every other in a sum."""

MODERATE_BITS = 300
"""A number is moderate if its exponent is at most this in size. Three such multiply safely."""

SAFE_BITS = 3 * MODERATE_BITS
"""The exponent of such a product, which leaves over 100 bits of range to spare at either end."""

LEAST_NORMAL = 2.0**-1022
"""A float below this has underflowed, and lacks some of its digits."""

LEAST_SAFE = 2.0**22 * LEAST_NORMAL
"""It bounds the total of the errors of underflow in a sum of millions of terms."""


class ExtendedFloat:
    """An array of `mantissa * 2**exponent`, real or complex, with NumPy's arithmetic."""

    __array_ufunc__ = None

    def __init__(self, mantissa: ArrayLike, exponent: ArrayLike = 0) -> None:
        values = np.asarray(mantissa)
        if _is_complex(values):
            shift = np.frexp(np.maximum(abs(values.real), abs(values.imag)))[1]
            self.mantissa: NDArray[Any] = _scaled(values, -shift)
        else:
            self.mantissa, shift = np.frexp(values)
        total = np.add(shift, exponent, dtype=np.int64)
        self.exponent: NDArray[np.int64] = np.where(values == 0, _OF_ZERO, total)

    @staticmethod
    def of(value: ExtendedFloat | ArrayLike) -> ExtendedFloat:
        return value if isinstance(value, ExtendedFloat) else ExtendedFloat(value)

    @staticmethod
    def rounded(values: Sequence[fmpq]) -> ExtendedFloat:
        """Rationals of any size, each correctly rounded."""
        mantissas, shifts = np.array(list(map(nearest, values))), np.zeros(len(values), np.int64)
        for i in np.flatnonzero((abs(mantissas) < 2.0**-SAFE_BITS) | np.isinf(mantissas)).tolist():
            if values[i]:
                shifts[i] = shift = values[i].p.bit_length() - values[i].q.bit_length()
                mantissas[i] = nearest(values[i] / fmpq(2) ** shift)
        return ExtendedFloat(mantissas, shifts)

    @staticmethod
    def of_balls(balls: Sequence[acb]) -> ExtendedFloat:
        """The middles of balls of any size."""
        sizes = [abs(ball).mid().man_exp() for ball in balls]
        shifts = [int(exponent) + digits.bit_length() for digits, exponent in sizes]
        scaled = [
            acb(_middle_over(ball.real, shift), _middle_over(ball.imag, shift))
            for ball, shift in zip(balls, shifts, strict=True)
        ]
        return ExtendedFloat(midpoints(scaled), np.array(shifts, np.int64))

    def exact(self) -> list[fmpq]:
        """The values of a real vector."""
        pairs = zip(self.mantissa.tolist(), self.exponent.tolist(), strict=True)
        return [fmpq(*m.as_integer_ratio()) * fmpq(2) ** e if m else fmpq() for m, e in pairs]

    @property
    def nbytes(self) -> int:
        return int(self.mantissa.nbytes + self.exponent.nbytes)

    def is_within(self, bits: int) -> bool:
        """Whether each number is 0, or has an exponent of at most this size."""
        return bool((abs(self.exponent[self.mantissa != 0]) <= bits).all())

    def __getitem__(self, index: Any) -> ExtendedFloat:
        part = ExtendedFloat.__new__(ExtendedFloat)
        part.mantissa, part.exponent = self.mantissa[index], self.exponent[index]
        return part

    def __neg__(self) -> ExtendedFloat:
        return ExtendedFloat(-self.mantissa, self.exponent)

    def __abs__(self) -> ExtendedFloat:
        return ExtendedFloat(abs(self.mantissa), self.exponent)

    def __add__(self, other: ExtendedFloat | ArrayLike) -> ExtendedFloat:
        other = ExtendedFloat.of(other)
        top = np.maximum(self.exponent, other.exponent)
        return ExtendedFloat(self.over(top) + other.over(top), top)

    def __sub__(self, other: ExtendedFloat | ArrayLike) -> ExtendedFloat:
        return self + -ExtendedFloat.of(other)

    def __mul__(self, other: ExtendedFloat | ArrayLike) -> ExtendedFloat:
        other = ExtendedFloat.of(other)
        return ExtendedFloat(self.mantissa * other.mantissa, self.exponent + other.exponent)

    def __truediv__(self, other: ExtendedFloat | ArrayLike) -> ExtendedFloat:
        other = ExtendedFloat.of(other)
        return ExtendedFloat(self.mantissa / other.mantissa, self.exponent - other.exponent)

    def sum(self, axis: int) -> ExtendedFloat:
        top = self.exponent.max(axis, keepdims=True)
        return ExtendedFloat(self.over(top).sum(axis), top.squeeze(axis))

    def prod(self, axis: int) -> ExtendedFloat:
        mantissas, total = np.moveaxis(self.mantissa, axis, 0), ExtendedFloat(1.0)
        for start in range(0, len(mantissas), SAFE_BITS):
            total = total * mantissas[start : start + SAFE_BITS].prod(0)
        return ExtendedFloat(total.mantissa, total.exponent + self.exponent.sum(axis))

    def cumprod(self) -> ExtendedFloat:
        """Of a vector."""
        mantissas, exponents, total, shift = [], [], 1.0, 0
        for mantissa in self.mantissa.tolist():
            total, step = math.frexp(total * mantissa)
            shift += step
            mantissas.append(total)
            exponents.append(shift)
        return ExtendedFloat(mantissas, self.exponent.cumsum() + exponents)

    def sqrt(self) -> ExtendedFloat:
        return ExtendedFloat(np.sqrt(_scaled(self.mantissa, self.exponent % 2)), self.exponent // 2)

    def log2(self) -> NDArray[np.float64]:
        """The logarithms of the sizes."""
        return np.asarray(np.log2(abs(self.mantissa)) + self.exponent)

    def over(self, exponent: ArrayLike) -> NDArray[Any]:
        """Plain floats, in units of a power of two."""
        return _scaled(self.mantissa, self.exponent - np.asarray(exponent))


def to_floats(value: ExtendedFloat | ArrayLike) -> NDArray[Any]:
    """Plain floats, which may overflow or underflow."""
    return value.over(0) if isinstance(value, ExtendedFloat) else np.asarray(value)


def in_range(work: Callable[[Lift], FloatsOrExtended]) -> NDArray[Any]:
    """The result of some work in plain floats or, if they run out of range, in extended ones."""
    try:
        with np.errstate(all="ignore", over="raise", under="raise"):
            return to_floats(work(to_floats))
    except FloatingPointError:
        with np.errstate(all="ignore"):
            return to_floats(work(ExtendedFloat.of))


def _middle_over(ball: arb, shift: int) -> arb:
    """The middle of a ball over a power of two. It is exact, whatever FLINT's precision is."""
    digits, exponent = ball.mid().man_exp()
    return arb() if ball.contains(0) else arb((digits, exponent - shift))


def _is_complex(values: NDArray[Any]) -> bool:
    return values.dtype.kind == "c"


def _scaled(values: NDArray[Any], exponent: ArrayLike) -> NDArray[Any]:
    shift = np.minimum(np.maximum(exponent, -4 * SAFE_BITS), 4 * SAFE_BITS).astype(np.int32)
    if not _is_complex(values):
        return np.asarray(np.ldexp(values, shift))
    result = np.array(np.ldexp(values.real, shift), complex)
    result.imag = np.ldexp(values.imag, shift)
    return result
