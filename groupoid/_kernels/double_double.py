"""Double-double numbers: each is the sum of two floats, and has about 32 digits.

T. J. Dekker, "A floating-point technique for extending the available precision", Numerische
Mathematik 18 (1971), which also gives Veltkamp's split. The two-sum is Knuth's.
"""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any, NamedTuple

import numpy as np
from flint import acb, fmpq

BITS = 128
"""Balls of this precision give all 106 bits of a double-double."""

WORKING_BITS = 2 * BITS
"""Balls of this precision can go through a long computation and still give a double-double."""

_SPLITTER = 2.0**27 + 1
"""Veltkamp's constant for floats of 53 bits."""


class DoubleDouble(NamedTuple):
    """Arrays or floats. `low` is far smaller than `high`."""

    high: Any
    low: Any

    def at(self, index: Any) -> DoubleDouble:
        return DoubleDouble(self.high[index], self.low[index])

    def shifted(self, exponent: Any) -> DoubleDouble:
        """Times a power of two."""
        return DoubleDouble(np.ldexp(self.high, exponent), np.ldexp(self.low, exponent))

    def plus(self, other: DoubleDouble) -> DoubleDouble:
        high, error = two_sum(self.high, other.high)
        return two_sum(high, error + (self.low + other.low))

    def times(self, other: DoubleDouble) -> DoubleDouble:
        high, (a, b), (c, d) = (
            self.high * other.high,
            veltkamp_split(self.high),
            veltkamp_split(other.high),
        )
        error = ((a * c - high) + a * d + b * c) + b * d
        return DoubleDouble(high, error + (self.high * other.low + self.low * other.high))

    def over(self, divisor: Any) -> DoubleDouble:
        first = self.high / divisor
        taken = DoubleDouble(first, 0.0).times(DoubleDouble(divisor, 0.0))
        return DoubleDouble(first, (self.high - taken.high - taken.low + self.low) / divisor)


def two_sum(a: Any, b: Any) -> DoubleDouble:
    """The rounded sum, and its rounding error."""
    total = a + b
    taken = total - a
    return DoubleDouble(total, (a - (total - taken)) + (b - taken))


def veltkamp_split(x: Any) -> DoubleDouble:
    """Two parts of 26 bits, so that a product of such parts is exact."""
    spread = x * _SPLITTER
    high = spread - (spread - x)
    return DoubleDouble(high, x - high)


def of_rationals(values: Iterable[fmpq]) -> DoubleDouble:
    """It raises `OverflowError` if one is too large."""
    highs, lows = [], []
    for value in values:
        high = low = 0.0
        if value:
            top, bottom = int(value.p), int(value.q)
            high = top / bottom
            near_top, near_bottom = high.as_integer_ratio()
            low = (top * near_bottom - near_top * bottom) / (bottom * near_bottom)
        highs.append(high)
        lows.append(low)
    return DoubleDouble(np.array(highs), np.array(lows))


def of_balls(balls: Iterable[acb]) -> DoubleDouble:
    """The real parts of balls that are known to have `BITS` correct bits."""
    return of_rationals(fmpq() if b.real.contains(0) else b.real.mid().fmpq() for b in balls)


def shortened(value: fmpq) -> fmpq:
    """Nearly the same number, if its digits have grown far beyond those of a double-double."""
    excess = min(value.p.bit_length(), value.q.bit_length()) - WORKING_BITS
    return fmpq(value.p >> excess, value.q >> excess) if excess > WORKING_BITS else value
