"""How far exact arithmetic may go. Degree n holds the n-th powers of a basis's own numbers."""

from collections.abc import Iterable, Sequence
from itertools import chain

from flint import fmpq

from groupoid import limits
from groupoid._definitions.definition import Definition
from groupoid._definitions.graded import Recurrence

ORDINARY_BITS = 256
"""Numbers up to this size, floats among them, are covered by the limits on lengths."""

_SHORT = 8
"""Up to this many degrees, the limit on digits is enough."""

_WORKSPACE = 4
"""The arithmetic holds about this many copies of its result."""


def degrees(basis: Definition, count: int) -> range:
    """The degrees of the first `count` vectors, if exact arithmetic may go that far."""
    stop = basis.degrees.first(count)[-1] + 1
    limits._require("exact_length", stop, "exact arithmetic would need {} degrees")
    if stop > _SHORT:
        require_room(basis, stop, stop)
    return basis.first_degrees(count)


def excess_bytes(basis: Definition) -> int:
    """The bytes of the largest parameter, or 0 if it is of an ordinary size."""
    steps = basis.first_steps[:2] if isinstance(basis, Recurrence) else []
    bits = max(basis.longest_number, _longest(chain(*steps)))  # A rule may have its own numbers.
    return bits // 8 if bits > ORDINARY_BITS and not basis.space.field.characteristic else 0


def require_room(basis: Definition, degree: int, count: int) -> None:
    """Refuse this many numbers of this degree, if the parameters would make them too large."""
    needed = _WORKSPACE * excess_bytes(basis) * degree * count
    limits._require("matrix_bytes", needed, "with parameters this long, it needs about {} bytes")


def require_room_for(values: Sequence[object]) -> None:
    """Refuse coordinates of which one is so long that it cannot be spread over all of them."""
    if (bits := _longest(values)) > ORDINARY_BITS:
        needed = _WORKSPACE * (bits // 8) * len(values)
        limits._require("matrix_bytes", needed, "the vector needs about {} bytes")


def _longest(values: Iterable[object]) -> int:
    return max((value.height_bits() for value in values if isinstance(value, fmpq)), default=0)
