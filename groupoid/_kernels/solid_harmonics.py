"""The values of solid harmonics r^l Y_lm in floats, in Schmidt's scaling and with no phase.

Each is the real or imaginary part of (x + i y)^m, times a polynomial p in z and s = x^2 + y^2. The
three-term recurrence of p in the degree loses l^2 roundings near the poles. Here it is a pair of
first-order recurrences, for p and for a multiple q of its derivative in the colatitude (NIST DLMF
14.10.4 and 14.10.5), which loses at most l. No angle, root or quotient of the point is taken.

The two factors leave the range of floats at degrees where their product does not, so each order has
an exponent of its own. T. Fukushima, "Numerical computation of spherical harmonics of arbitrary
degree and order by extending exponent of floating point numbers", Journal of Geodesy 86 (2012).
"""

from collections.abc import Iterator

import numpy as np

from groupoid._kernels.extended_float import Array, ExtendedFloat, FloatsOrExtended, Lift

_PERIOD = 32
"""Mantissas are brought back to about 1 after so many steps."""

_GROWTH_BITS = 220
"""In a period they grow by less than this, up to degree 10,000."""


def by_degree(
    degrees: range, points: Array, lift: Lift, *, is_complex: bool
) -> Iterator[tuple[FloatsOrExtended, FloatsOrExtended]]:
    """For each degree, a row of values for each order from -l to l, and a factor for each point."""
    top, scale = degrees[-1], _exponents(points)
    x, y, z = ExtendedFloat(points).over(scale)
    s, orders = x * x + y * y, np.arange(top + 1)[:, None]
    waves, wave_exponents = _waves(points[:2], top, is_complex=is_complex)
    sizes = abs(np.arange(-top, top + 1))
    p, q = np.zeros((2, top + 1, len(z)), z.dtype)
    p[:] = _sectoral_factors(top)[:, None]
    exponents = wave_exponents - orders * scale
    for first in range(0, top + 1, _PERIOD):
        if first:
            shifts = np.frexp(np.maximum(abs(p[:first]), abs(q[:first])))[1]
            for part in p, q:
                part[:first] *= np.ldexp(1.0, -shifts)
            exponents[:first] += shifts
        last = min(first + _PERIOD - 1, top)
        used = slice(top - last, top + last + 1)
        weights = lift(ExtendedFloat(waves[used], exponents[sizes[used]] + first * scale))
        for n in range(first, last + 1):
            m, old_p, old_q = orders[:n], p[:n], q[:n]
            growth, turned = np.sqrt((n + m) / (n - m)), s * old_p
            old_p *= z
            old_p += old_q
            old_p *= growth
            old_q *= z
            old_q -= turned
            old_q *= growth * (n - m) / (n + m + 1)
            if n in degrees:
                rows = weights[last - n : last + n + 1] * p[sizes[top - n : top + n + 1]]
                yield rows, lift(ExtendedFloat(1.0, (n - first) * scale))


def amplification(points: Array) -> Array:
    """At each point, by how much a number that underflows in `by_degree` may then be multiplied."""
    return np.asarray(np.exp2(_GROWTH_BITS + _PERIOD * np.maximum(_exponents(points), 0)))


def _exponents(points: Array) -> Array:
    """That of the largest coordinate of each point."""
    return np.asarray(np.frexp(abs(points).max(axis=0))[1], np.int64)


def _sectoral_factors(top: int) -> Array:
    """For each order m, the value of p at the degree m, where it is a constant."""
    m = np.arange(1, top + 1)
    return np.append(1.0, np.sqrt(2 * np.cumprod((2 * m - 1) / (2 * m))))


def _waves(plane: Array, top: int, *, is_complex: bool) -> tuple[Array, Array]:
    """The factor in x and y for each order from -top to top, and an exponent for each from 0."""
    scale = _exponents(plane)
    x, y = ExtendedFloat(plane).over(scale)
    waves = np.ones((2 * top + 1, len(x)), complex if is_complex else x.dtype)
    exponents = np.zeros((top + 1, len(x)), np.int64)
    cosine, sine = np.ones_like(x), np.zeros_like(x)
    for m in range(1, top + 1):
        cosine, sine = cosine * x - sine * y, sine * x + cosine * y
        exponents[m] = exponents[m - 1] + scale
        if m % _PERIOD == 0:
            shifts = _exponents(np.array([cosine, sine]))
            cosine, sine = ExtendedFloat([cosine, sine]).over(shifts)
            exponents[m] += shifts
        if is_complex:
            waves[top + m] = (cosine + 1j * sine) * 0.5**0.5
            waves[top - m] = (cosine - 1j * sine) * ((-1) ** m * 0.5**0.5)
        else:
            waves[top + m], waves[top - m] = cosine, sine
    return waves, exponents
