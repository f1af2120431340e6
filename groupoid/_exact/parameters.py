"""How large the numbers in a basis's definition are. Degree n holds their n-th powers."""

from collections.abc import Iterator
from fractions import Fraction

from flint import fmpq

from groupoid import limits
from groupoid.bases import Basis
from groupoid.bases._recurrent import Recurrent

ORDINARY_BITS = 256
"""Numbers up to this size, floats among them, are covered by the limits on lengths."""

_WORKSPACE = 4
"""The arithmetic holds about this many copies of its result."""


def excess_bytes(basis: Basis) -> int:
    """The bytes of the largest parameter, or 0 if it is of an ordinary size."""
    bits = max(_sizes(basis), default=0)
    return bits // 8 if bits > ORDINARY_BITS else 0


def require_room(basis: Basis, degree: int, count: int) -> None:
    """Refuse to compute this many numbers of this degree, if the parameters make them too large."""
    needed = _WORKSPACE * excess_bytes(basis) * degree * count
    limits._require("matrix_bytes", needed, "with parameters this long, it needs about {} bytes")


def _sizes(value: object) -> Iterator[int]:
    if isinstance(value, Fraction | fmpq | int):
        yield value.numerator.bit_length() + value.denominator.bit_length()
    elif isinstance(value, tuple):
        for member in value:
            yield from _sizes(member)
    elif isinstance(value, Basis):
        yield from _sizes(tuple(value._state().values()))
        if isinstance(value, Recurrent):  # A user's rule may hold a number that is in no field.
            yield from _sizes(tuple(value._first_steps[:2]))
