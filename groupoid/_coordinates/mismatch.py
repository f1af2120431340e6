"""The errors for ends that do not meet. Each shows both sides and suggests the repair."""

import math

from groupoid._fields import scalars
from groupoid._numbers.reading import brief
from groupoid.bases._basis import B, Basis
from groupoid.bases._options import OnDomain
from groupoid.errors import CompositionError, WrongTypeError
from groupoid.theory import Arrow

Ends = Arrow[Basis, Basis]


def of_arrows(left: Ends, right: Ends) -> CompositionError:
    expected, found = left.source, right.target
    cure = _bridge(expected, found, "put {} between them")
    if right.source == left.target:
        cure = f"swap them to compose the other way round, or {cure}"
    elif right.source == expected:
        cure = f"use the .inverse() of the right one, or {cure}"
    return CompositionError(
        f"cannot compose {left!r} @ {right!r}: the left one starts from {expected!r}, "
        f"but the right one ends at {found!r}; {cure}",
        expected,
        found,
    )


def of_coordinates(arrow: Ends, found: Basis) -> CompositionError:
    if arrow.source._space != found._space and _may_pass(arrow.source, found):
        cure = f"bring them there first, with convert(coordinates, {arrow.source!r})"
    else:
        cure = _bridge(_on_domain_of(found, arrow), found, "apply {} instead")
    if found == arrow.target:
        cure = "they are in its target already, and its .inverse() takes them back"
    return CompositionError(
        f"{arrow!r} takes coordinates in {arrow.source!r}, but these are in {found!r}; {cure}",
        arrow.source,
        found,
    )


def of_terms(expected: Basis, other: object, kind: type) -> CompositionError:
    """For a sum or a difference."""
    found = getattr(other, "basis", None)
    if not isinstance(other, kind) or found is None:
        return CompositionError(
            f"cannot combine {kind.__name__} in {expected!r} with {brief(other)}: "
            f"make it {kind.__name__} in the same basis first",
            expected,
            other,
        )
    if expected._space != found._space and _may_pass(expected, found):
        smaller = (found.dimension or math.inf) <= (expected.dimension or math.inf)
        which, whole = ("second", expected) if smaller else ("first", found)
        cure = f"give the {which} to convert(coordinates, {whole!r}), if it lies in that space"
    elif _is_moved(found) and not _is_moved(expected):
        cure = _bridge(found, expected, "apply {} to the first")
    else:
        cure = _bridge(expected, found, "apply {} to the second")
    return CompositionError(
        f"cannot combine coordinates in {expected!r} with coordinates in {found!r}; {cure}",
        expected,
        found,
    )


def of_operand(arrow: Ends, operand: object) -> CompositionError:
    return CompositionError(
        f"{arrow!r} cannot be multiplied with {brief(operand)}, which has no basis: "
        f"write arrow @ Coordinates({arrow.source!r}, values), or CoordinateArray for floats",
        arrow.source,
        operand,
    )


def narrowed(basis: Basis, expected: type[B], role: str) -> B:
    """The basis, checked to be of this class."""
    if not (isinstance(expected, type) and issubclass(expected, Basis)):
        raise WrongTypeError(
            f"expect takes the class of a basis, not {brief(expected)}: "
            "write Legendre, without parentheses"
        )
    if not isinstance(basis, expected):
        raise CompositionError(
            f"{role} is {basis!r}, not a {expected.__name__}: "
            f"expect {type(basis).__name__}, or change basis first",
            expected,
            basis,
        )
    return basis


def _bridge(target: Basis, source: Basis, advice: str) -> str:
    if target._space == source._space:
        return advice.format(f"ChangeOfBasis({target!r}, {source!r})")
    cure = "slice both alike" if _may_pass(target, source) else "use bases of one space"
    return f"{cure}, since no arrow joins {target._space} to {source._space}"


def _may_pass(target: Basis, source: Basis) -> bool:
    return target._space.meets(source._space)


def _is_moved(basis: Basis) -> bool:
    """Whether a basis is made for a part of the line that is not its family's own."""
    return (
        "domain" in basis._given() if isinstance(basis, OnDomain) else bool(basis._definition.home)
    )


def _on_domain_of(found: Basis, arrow: Ends) -> Basis:
    """The arrow's target, moved to the domain of these coordinates if the arrow keeps its own."""
    target, home = arrow.target, found._definition.home
    is_plain = not (_is_moved(target) or _is_moved(arrow.source))
    if not (isinstance(target, OnDomain) and is_plain and home and _is_moved(found)):
        return target
    if target._space.degrees.step == 2 and home[0] != -home[1]:
        return target
    return target._changed(domain=tuple(map(scalars.public, home)))
