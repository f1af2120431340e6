"""Between Bernstein's basis on [0, 1] and the powers of t, in any ring, by a Taylor shift.

With y = (1 - t) / t, Bernstein's vector i is t^degree binomial(degree, i) y^(degree - i):
R. T. Farouki, "The Bernstein polynomial basis: a centennial retrospective", Computer Aided
Geometric Design 29 (2012).
"""

from collections.abc import Sequence

from flint import fmpq, fmpq_poly

from groupoid._runtime.progress import track
from groupoid._scalars.rings import Poly, Ring, Scalar


def binomials(degree: int) -> list[fmpq]:
    return list((fmpq_poly([1, 1]) ** degree).coeffs())


def to_powers(values: Sequence[Scalar], ring: Ring) -> Poly:
    """The polynomial in t that has these Bernstein coefficients."""
    weighted = zip(values, ring.scalars(binomials(len(values) - 1)), strict=True)
    in_y = ring.polynomial([value * binomial for value, binomial in weighted][::-1])
    return _reversed(ring.compose(in_y, ring.polynomial([-1, 1])), len(values), ring)


def from_powers(polynomial: Poly, degree: int, ring: Ring) -> list[Scalar]:
    """The Bernstein coefficients of a polynomial in t."""
    places = track(range(degree + 1), degree + 1, "converting")
    if len(polynomial) ** 2 < degree and not ring.field.characteristic:
        coefficient = _coefficient_by_place(polynomial, degree, ring)
        return [coefficient(ring.scalar(i)) for i in places]
    in_y = ring.compose(_reversed(polynomial, degree + 1, ring), ring.polynomial([1, 1]))
    divisors = binomials(degree)
    return [in_y[degree - i] / ring.scalar(divisors[i]) for i in places]


def _coefficient_by_place(polynomial: Poly, degree: int, ring: Ring) -> Poly:
    """Coefficient i as a polynomial in i. For t^k it is binomial(i, k) / binomial(degree, k)."""
    total = ring.polynomial()
    for k in reversed(range(len(polynomial))):
        factor = 1 / ring.scalar(degree - k)
        total = total * ring.polynomial([-k * factor, factor]) + polynomial[k]
    return total


def _reversed(polynomial: Poly, length: int, ring: Ring) -> Poly:
    return ring.polynomial(ring.padded(polynomial, length)[::-1])
