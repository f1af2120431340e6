"""The errors for ends that do not meet. Each shows both sides and suggests the repair."""

from groupoid._numbers.reading import brief
from groupoid.bases._basis import B, Basis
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
    cure = _bridge(arrow.target, found, "apply {} instead")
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
    return CompositionError(
        f"cannot combine coordinates in {expected!r} with coordinates in {found!r}; "
        + _bridge(expected, found, "apply {} to the second"),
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
    return f"slice both alike, since no arrow joins {target._space} to {source._space}"
