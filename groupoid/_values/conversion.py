"""`convert`: an arrow applied in one call, and the passage from one space to another."""

from typing import TypeVar, overload

from groupoid._values import mismatch
from groupoid._values.coordinate_array import CoordinateArray
from groupoid._values.coordinates import Coordinates
from groupoid._values.native_coordinates import NativeCoordinates
from groupoid.bases import Basis
from groupoid.bases._requiring import require_basis, require_same_space

T = TypeVar("T", bound=Basis)
S = TypeVar("S", bound=Basis)
A = TypeVar("A")


@overload
def convert(coordinates: Coordinates[S], to: T) -> Coordinates[T]: ...
@overload
def convert(coordinates: CoordinateArray[S], to: T) -> CoordinateArray[T]: ...
@overload
def convert(coordinates: NativeCoordinates[S, A], to: T) -> NativeCoordinates[T, A]: ...
def convert(
    coordinates: Coordinates[S] | CoordinateArray[S] | NativeCoordinates[S, A], to: T
) -> object:
    """The coordinates of the same vector in another basis.

    This is `ChangeOfBasis(to, coordinates.basis) @ coordinates`, except that it also passes
    between bases of different spaces when the vector lies in both. `NativeCoordinates` pass
    only to a space that holds every vector of their length.

    >>> from groupoid.bases import ChebyshevT, Legendre
    >>> convert(Coordinates(Legendre(), [0, 0, 1]), ChebyshevT()[:4])
    Coordinates(ChebyshevT()[:4], ['1/4', 0, '3/4', 0])
    """
    if not isinstance(coordinates, (Coordinates, CoordinateArray, NativeCoordinates)):
        raise mismatch.of_unconvertible(coordinates, Coordinates, beside=to)
    require_basis(to, "the basis to convert to")
    here, there = coordinates.basis._space, to._space
    if here != there and here.meets(there):
        return coordinates._embedded(to)
    require_same_space(to, coordinates.basis)
    return coordinates._in(to)


def require_coordinates(value: object) -> None:
    if not isinstance(value, (Coordinates, CoordinateArray)):
        raise mismatch.of_unconvertible(value, Coordinates)
