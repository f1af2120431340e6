"""`convert`: an arrow applied in one call, and the passage between finite and unbounded bases."""

from typing import TypeVar, overload

from groupoid._arrows.change_of_basis import ChangeOfBasis
from groupoid._arrows.coordinate_array import CoordinateArray
from groupoid._arrows.coordinates import Coordinates
from groupoid._numbers.reading import brief
from groupoid.bases import Basis, ChebyshevT
from groupoid.bases._basis import require_basis
from groupoid.errors import CompositionError

T = TypeVar("T", bound=Basis)
S = TypeVar("S", bound=Basis)

_HUB = ChebyshevT()
"""Where a vector changes between one parity and both, if the ends do not allow it."""


@overload
def convert(coordinates: Coordinates[S], to: T) -> Coordinates[T]: ...
@overload
def convert(coordinates: CoordinateArray[S], to: T) -> CoordinateArray[T]: ...
def convert(coordinates: Coordinates[S] | CoordinateArray[S], to: T) -> object:
    """The coordinates of the same vector in another basis.

    This is `ChangeOfBasis(to, coordinates.basis) @ coordinates`, except that it also passes
    between an unbounded basis and a finite one when the vector lies in both spaces.

    >>> from groupoid.bases import ChebyshevT, Legendre
    >>> convert(Coordinates(Legendre(), [0, 0, 1]), ChebyshevT()[:4])
    Coordinates(ChebyshevT()[:4], ['1/4', 0, '3/4', 0])
    """
    require_coordinates(coordinates)
    require_basis(to, "the basis to convert to")
    source = coordinates.basis
    here, there = source._degrees, to._degrees
    if (here.size is None) != (there.size is None) and source._is_polynomial and to._is_polynomial:
        if (here.start, here.step) == (there.start, there.step):
            if here.size is None:
                return coordinates._moved(source._with_degrees(there))._in(to)
            return coordinates._in(to._with_degrees(here))._moved(to)
        if not (here.is_quotient or there.is_quotient):
            hub = coordinates._in(_HUB._with_degrees(here))
            return hub._moved(_HUB._with_degrees(there))._in(to)
    return ChangeOfBasis(to, source) @ coordinates


def require_coordinates(value: object) -> None:
    if not isinstance(value, Coordinates | CoordinateArray):
        raise CompositionError(
            f"{brief(value)} has no basis to convert from: "
            "write Coordinates(basis, values), or CoordinateArray for floats",
            Coordinates,
            value,
        )
