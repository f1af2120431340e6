"""`convert`: an arrow applied in one call, and the passage from one space to another."""

from typing import Any, TypeVar, overload

from groupoid._arrows import checks
from groupoid._arrows.change_of_basis import ChangeOfBasis
from groupoid._arrows.coordinate_array import CoordinateArray
from groupoid._arrows.coordinates import Coordinates
from groupoid._floating import passage, plans
from groupoid._numbers.reading import brief
from groupoid.bases import Basis, Monomial
from groupoid.bases._basis import require_basis
from groupoid.bases._space import Degrees
from groupoid.errors import CompositionError

T = TypeVar("T", bound=Basis)
S = TypeVar("S", bound=Basis)


@overload
def convert(coordinates: Coordinates[S], to: T) -> Coordinates[T]: ...
@overload
def convert(coordinates: CoordinateArray[S], to: T) -> CoordinateArray[T]: ...
def convert(coordinates: Coordinates[S] | CoordinateArray[S], to: T) -> object:
    """The coordinates of the same vector in another basis.

    This is `ChangeOfBasis(to, coordinates.basis) @ coordinates`, except that it also passes
    between bases of different spaces when the vector lies in both.

    >>> from groupoid.bases import ChebyshevT, Legendre
    >>> convert(Coordinates(Legendre(), [0, 0, 1]), ChebyshevT()[:4])
    Coordinates(ChebyshevT()[:4], ['1/4', 0, '3/4', 0])
    """
    require_coordinates(coordinates)
    require_basis(to, "the basis to convert to")
    source = coordinates.basis
    if source._space == to._space or not source._space.meets(to._space):
        return ChangeOfBasis(to, source) @ coordinates
    if isinstance(coordinates, Coordinates):
        hub = _hub(to, source, len(coordinates._exact)) or Monomial()
        return _through(hub, to, coordinates._in(hub._with_degrees(source._degrees)))
    return _floats(coordinates, to)


def _hub(target: Basis, source: Basis, length: int) -> Basis | None:
    """An end whose family has both sets of degrees, so that one conversion is enough."""
    here, there = source._degrees, target._degrees
    used = Degrees.of(here.start, max(length, 1), here.step)
    choices = [(source, there), (target, here)]
    if there.covers(used):  # Then convert the shorter vector, and pad it afterwards.
        choices.reverse()
    for basis, degrees in choices:
        has_degrees = basis._is_graded and basis._all_degrees.covers(degrees)
        if has_degrees and (degrees.step == 1 or basis._has_parity((used.stop or 0) + 1)):
            return basis
    return None


def _through(hub: Basis, target: T, in_hub: Coordinates[Any] | CoordinateArray[Any]) -> object:
    return in_hub._moved(hub._with_degrees(target._degrees))._in(target)


def _floats(given: CoordinateArray[S], target: T) -> object:
    """Floats may have terms outside the target's space, if rounding explains them."""
    source, values, axis = given.basis, given.values, given.axis
    hub = _hub(target, source, given.shape[axis])
    if hub is source:
        if target._is_graded or (target.dimension or 0) <= max(given.shape[axis], plans.MEDIUM):
            return _through(hub, target, given)
        hub = None  # A few values, for a long target: padding them first would be slow.
    way = passage.Passage(target, source, hub, given.shape[axis])
    if (degree := way.degree_outside(values, axis)) is not None:
        raise checks.outside(target, degree)
    return given._with(target, way(values, axis))


def require_coordinates(value: object) -> None:
    if not isinstance(value, Coordinates | CoordinateArray):
        raise CompositionError(
            f"{brief(value)} has no basis to convert from: "
            "write Coordinates(basis, values), or CoordinateArray for floats",
            Coordinates,
            value,
        )
