"""Refusing exact work that would pass a limit, before any of it is done.

The numbers at degree n hold n-th powers of a basis's own: its parameters, domain and nodes.
"""

import math
from collections.abc import Callable, Iterable, Sequence

from flint import fmpq, fmpq_poly

from groupoid import limits
from groupoid._scalars.rings import Ring

UNMETERED_BITS = 256
"""Numbers up to this size, floats among them, are covered by the limits on lengths."""

_FEW_DEGREES = 8
"""Up to this many degrees, the limit on the digits of one number is enough."""

_WORKSPACE = 4
"""A computation holds about this many copies of its result."""

INTEGER_BYTES = 24
"""The bytes of a big integer beside its digits."""

_OBJECT_BYTES = 200
"""The least that an element takes as a Python object of its own."""

_PROBES = 4, 8, 16, 32, 64
"""The sizes of the leading blocks from which the growth of a matrix is judged. All are quick."""


def longest_bits(values: Iterable[object]) -> int:
    """The bits of the longest of these numbers that is rational."""
    return max((value.height_bits() for value in values if isinstance(value, fmpq)), default=0)


def excess_bytes(bits: int, ring: Ring) -> int:
    """The bytes of a number of so many bits, or 0 if it is ordinary or is taken modulo a prime."""
    return bits // 8 if bits > UNMETERED_BITS and not ring.field.characteristic else 0


def require_degrees(stop: int, bits: int, ring: Ring) -> None:
    """Refuse a vector with the degrees below `stop`, in a basis whose numbers have so many bits."""
    limits._require("exact_length", stop, "exact arithmetic would need {} degrees")
    if stop > _FEW_DEGREES:
        require_powers(stop, stop, bits, ring)


def require_powers(count: int, degree: int, bits: int, ring: Ring) -> None:
    """Refuse `count` numbers that are each a power of this degree of one with so many bits."""
    if excess := excess_bytes(bits, ring):
        needed = _WORKSPACE * excess * degree * count
        limits._require(
            "matrix_bytes", needed, "with parameters this long, it needs about {} bytes"
        )


def require_vector(values: Sequence[object]) -> None:
    """Refuse coordinates of which one is so long that it cannot be spread over all of them."""
    if (bits := longest_bits(values)) > UNMETERED_BITS:
        needed = _WORKSPACE * (bits // 8) * len(values)
        limits._require("matrix_bytes", needed, "the vector needs about {} bytes")


def require_unpacked(height: int, width: int, ring: Ring) -> None:
    """Refuse a matrix that has an object for each element."""
    each = _OBJECT_BYTES + ring.field.characteristic.bit_length() // 8
    require_bytes(each * height * width)


def require_floats(height: int, width: int) -> None:
    """Refuse a matrix of floats that would pass the limit."""
    require_result(8 * height * width)


def require_result(count: int) -> None:
    """Refuse a matrix of so many bytes, with the copies that making it needs."""
    require_bytes(_WORKSPACE * count)


def require_bytes(count: int) -> None:
    limits._require("matrix_bytes", count, "the matrix needs about {} bytes")


def triangle_bytes(
    size: int, count: int, last_column: Callable[[int], list[fmpq]], *, has_long_numbers: bool
) -> int:
    """An estimate for a rational triangle of `count` elements, from how fast its numbers grow.

    `last_column` gives that of a leading block. The estimate is refined only until it is surely on
    one side of the limit.
    """
    limit, found, before = limits.current("matrix_bytes"), count * INTEGER_BYTES, 0.0
    if size > _PROBES[0] and has_long_numbers:
        # Probing further would be slow. Each element may carry the powers of the whole column.
        largest = max(_lengths(last_column(_PROBES[0])))
        return found + count * largest * size // (8 * (_PROBES[0] - 1))
    for probe in _PROBES:
        if 4 * probe > size or found > 4 * limit:
            break
        lengths = _lengths(last_column(probe))
        bits = sum(lengths) / len(lengths)
        growth = min(max(math.log2(bits / before), 0), 2) if before and probe == _PROBES[-1] else 1
        # Column j has j elements, of j^growth bits each.
        found = int(
            count * (INTEGER_BYTES + bits / 8 * (size / probe) ** growth * 2 / (growth + 2))
        )
        if found * size / probe < limit:
            break
        before = bits
    return found


def _lengths(values: list[fmpq]) -> list[int]:
    """The bits of the numbers that a packed column holds."""
    column = fmpq_poly(values)
    lengths = [top.bit_length() for top in column.numer().coeffs() if top]
    has_large_denominator = column.denom().bit_length() > UNMETERED_BITS * len(values)
    return [*lengths, column.denom().bit_length()] if has_large_denominator else lengths
