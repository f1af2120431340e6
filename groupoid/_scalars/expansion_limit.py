"""Refusing to multiply out a product of polynomials that would be too long, before the work."""

from math import comb, prod

from flint import fmpq_mpoly, fmpq_poly

from groupoid import limits

_BYTES_PER_BIT = 8
"""A bit of a coefficient is also held by FLINT's work space, by SymPy, and as text."""

_BYTES_PER_TERM = 1000
"""About what SymPy takes for a term, once it is shown or returned."""


def require(*powers: tuple[fmpq_mpoly, int]) -> None:
    """Check the product of these polynomials, each raised to its exponent."""
    sums = [(p, n) for p, n in powers if len(p) > 1]
    if sum(n for _, n in sums) < 2:
        return  # It is no longer than its factors.
    terms = _most_terms(sums)
    limits._require("exact_length", terms, "multiplied out, an expression has up to {} terms")
    bits = terms * sum(n * height(p) for p, n in powers)
    limits._require("matrix_bytes", _BYTES_PER_BIT * bits, "an expression needs about {} bytes")


class Total:
    """The memory of many polynomials, each of which may be within the limits by itself."""

    def __init__(self, what: str) -> None:
        self._message, self._bytes = f"multiplied out, {what} need at least {{}} bytes", 0

    def add(self, *polynomials: fmpq_mpoly) -> None:
        self._bytes += sum(len(p) * (_BYTES_PER_TERM + height(p)) for p in polynomials)
        limits._require("matrix_bytes", self._bytes, self._message)


def height(polynomial: fmpq_mpoly) -> int:
    """The bits of the common denominator, or if more, of the sum of the numerators' sizes."""
    coefficients = fmpq_poly(polynomial.coeffs())
    numerators = coefficients.numer().height_bits() + len(polynomial).bit_length()
    return int(max(numerators, coefficients.denom().bit_length()))


def _most_terms(powers: list[tuple[fmpq_mpoly, int]]) -> int:
    """The least of three bounds: by the factors' terms, by each degree, and by the total one."""
    choices = prod(comb(len(p) + n - 1, n) for p, n in powers)
    each = zip(*([n * int(degree) for degree in p.degrees()] for p, n in powers), strict=True)
    degrees = [degree for degree in map(sum, each) if degree]
    total = sum(n * int(p.total_degree()) for p, n in powers)
    return min(choices, prod(degree + 1 for degree in degrees), comb(total + len(degrees), total))
