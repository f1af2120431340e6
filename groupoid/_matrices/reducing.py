"""The elements of a column over a common denominator, each in its lowest terms.

Nearly all the time goes on greatest common divisors. A denominator such as n! has its primes to
high powers, so a far shorter number with the same primes finds those divisors sooner.
"""

from __future__ import annotations

from fractions import Fraction
from math import factorial, prod

from flint import fmpq_poly, fmpz

from groupoid._scalars.notation import fraction, in_lowest_terms

_LONG = 600
"""It pays if it shortens the denominator by this many bits."""

_LOW_POWERS = prod(p for p in range(1000) if fmpz(p).is_prime()) * fmpz(factorial(24)) << 1000
"""Each small prime, to about the highest power that cancels. Powers of 2 cost nothing."""


def fractions(column: fmpq_poly) -> list[Fraction]:
    bottom = column.denom()
    short = _with_same_primes(bottom) if bottom.bit_length() > _LONG else bottom
    if bottom.bit_length() - short.bit_length() < _LONG:
        return list(map(fraction, column.coeffs()))
    return [_reduced(top, bottom, short) if top else Fraction() for top in column.numer().coeffs()]


def _with_same_primes(number: fmpz) -> fmpz:
    """A divisor that has every prime of the number, but the small ones only to low powers."""
    small = shared = number.gcd(_LOW_POWERS)
    rest = number // small
    while (shared := rest.gcd(shared * shared)) != 1:
        rest //= shared
    return small * rest


def _reduced(top: fmpz, bottom: fmpz, short: fmpz) -> Fraction:
    shared = top.gcd(short)
    while shared != 1:  # Any prime that is still common divides what has just been cancelled.
        top, bottom = top // shared, bottom // shared
        shared = bottom.gcd(top.gcd(shared))
    return in_lowest_terms(top, bottom)
