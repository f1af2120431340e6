"""Economise the power series of exp(x): drop its small Chebyshev terms, and go back to powers."""

from fractions import Fraction
from math import factorial

import numpy as np

from groupoid import CoordinateArray, Coordinates, convert
from groupoid.bases import ChebyshevT, Monomial


def truncate(series: Coordinates[ChebyshevT], tolerance: Fraction) -> Coordinates[ChebyshevT]:
    """Drop terms from the top. This is safe only because every |T_n| is at most 1 on [-1, 1]."""
    values, dropped = list(series.values), Fraction(0)
    while values and dropped + abs(values[-1]) <= tolerance:
        dropped += abs(values.pop())
    return Coordinates(series.basis, values)


def error(series: Coordinates[Monomial]) -> float:
    x = np.linspace(-1, 1, 2001)
    return float(abs(CoordinateArray.from_exact(series)(x) - np.exp(x)).max())


if __name__ == "__main__":
    taylor = Coordinates(Monomial(), [Fraction(1, factorial(n)) for n in range(13)])
    short = convert(truncate(convert(taylor, ChebyshevT()), Fraction(1, 10**6)), Monomial())
    plain = Coordinates(Monomial(), taylor.values[: len(short.values)])
    assert error(short) < 1e-6 < error(plain)
    print(f"degree 12 economised to degree {len(short.values) - 1}")
    print(f"error {error(short):.1e}, against {error(plain):.1e} for the Taylor polynomial")
