"""The errors for ends that do not meet. Each shows both sides and suggests the repair."""

import math
from typing import Protocol, TypeVar

from groupoid._runtime.lazy import is_expression
from groupoid._scalars import foreign, scalars
from groupoid._scalars.reading import brief
from groupoid._values.opaque import NotAnArray
from groupoid.bases import Dual
from groupoid.bases._basis import B, Basis
from groupoid.bases._differences import if_hidden
from groupoid.bases._options import OnDomain
from groupoid.bases._voigt import are_conjugate
from groupoid.errors import CompositionError, WrongTypeError

_Other = TypeVar("_Other", bound=Basis)


class Ends(Protocol):
    """An arrow, a map or a coefficient function."""

    @property
    def target(self) -> Basis: ...
    @property
    def source(self) -> Basis: ...


def of_arrows(left: Ends, right: Ends, *, is_invertible: bool = True) -> CompositionError:
    expected, found = left.source, right.target
    cure = _bridge(expected, found, "put {} between them")
    if right.source == left.target:
        cure = f"swap them to compose the other way round, or {cure}"
    elif right.source == expected and is_invertible:
        cure = f"use the .inverse() of the right one, or {cure}"
    return _error(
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
    if isinstance(found, Dual) and found.basis in (arrow.source, arrow.target):
        inverse = ".inverse()" * (found.basis == arrow.source)
        cure = f"they are a covector's, which goes by the arrow's {inverse}.dual()"
    if found == arrow.target:
        cure = "they are in its target already, and its .inverse() takes them back"
    return _error(
        f"{arrow!r} takes coordinates in {arrow.source!r}, but these are in {found!r}; {cure}",
        arrow.source,
        found,
    )


def of_vector(linear_map: Ends, verb: str, expected: Basis, found: Basis) -> CompositionError:
    cure = _conversion(expected, found)
    if isinstance(found, Dual) and found.basis == linear_map.target:
        cure = "they are a covector's, which goes back by the map's .dual()"
    return _error(
        f"the map {verb} coordinates in {expected!r}, but these are in {found!r}; {cure}",
        expected,
        found,
    )


def of_row(expected: Basis, found: Basis) -> CompositionError:
    return _error(
        f"a row of this map is a covector in {expected!r}, but one is in {found!r}; "
        f"{_conversion(expected, found)}",
        expected,
        found,
    )


def of_bare(expected: Basis, values: object) -> CompositionError:
    if cure := _own_basis(values):
        return _error(f"{brief(values)} is not coordinates: {cure}", expected, values)
    return _error(
        f"{brief(values)} has no basis: write Coordinates({expected!r}, values), "
        "or CoordinateArray for floats",
        expected,
        values,
    )


def of_pair(covectors: Basis, vectors: Basis) -> CompositionError:
    if isinstance(covectors, Dual):
        expected: object = covectors.basis
        cure = _conversion(covectors.basis, vectors)
    elif are_conjugate(covectors, vectors):
        expected = Dual
        cure = f"if the frame is orthonormal, put the first one's .values in Dual({vectors!r})"
    else:
        is_swapped = isinstance(vectors, Dual)
        expected = Dual
        cure = "put the covector first" if is_swapped else "operators.gram makes a covector of one"
    return _error(
        f"cannot pair coordinates in {covectors!r} with coordinates in {vectors!r}, because the "
        f"first basis must be the dual of the second; {cure}",
        expected,
        vectors,
    )


def of_maps(first: Ends, second: Ends | None, given: object) -> CompositionError:
    """For a sum or a difference."""
    ends = f"{first.target!r}, {first.source!r}"
    if second is None:
        other, cure = brief(given), f"for a multiple of the identity, scale inclusion({ends})"
    else:
        other, cure = f"one to {second.target!r} from {second.source!r}", "give both the same ends"
        if (first.target._space, first.source._space) == (
            second.target._space,
            second.source._space,
        ):
            cure += f", with .between({ends})"
    return _error(
        f"cannot combine a map to {first.target!r} from {first.source!r} with {other}: {cure}"
        + (_hidden_in_ends(first, second) if second else ""),
        first,
        given,
    )


def of_unequal_ends(linear_map: Ends, what: str) -> CompositionError:
    target, source = linear_map.target, linear_map.source
    cure = "only a map of a space to itself has one"
    if target._space == source._space:
        cure = f"use .between({source!r}, {source!r}) first"
    return _error(
        f"the {what} needs one basis at both ends, not {target!r} and {source!r}: {cure}",
        source,
        target,
    )


def of_terms(expected: Basis, other: object, kind: type) -> CompositionError:
    """For a sum or a difference."""
    found = getattr(other, "basis", None)
    if not isinstance(other, kind) or found is None:
        return _error(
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
    return _error(
        f"cannot combine coordinates in {expected!r} with coordinates in {found!r}; {cure}",
        expected,
        found,
    )


def of_unconvertible(value: object, expected: type, beside: object = None) -> CompositionError:
    if isinstance(value, Basis) and not isinstance(beside, Basis | None):
        message = f"the arguments are swapped: write convert(coordinates, {value!r})"
        return _error(message, expected, value)
    if cure := _own_basis(value):
        return _error(f"{brief(value)} is not coordinates: {cure}", expected, value)
    return _error(
        f"{brief(value)} has no basis to convert from: "
        "write Coordinates(basis, values), or CoordinateArray for floats",
        expected,
        value,
    )


def of_operand(arrow: Ends, operand: object) -> CompositionError:
    if _own_basis(operand):
        return of_bare(arrow.source, operand)
    return _error(
        f"{arrow!r} cannot be multiplied with {brief(operand)}, which has no basis: "
        f"write arrow @ Coordinates({arrow.source!r}, values), or CoordinateArray for floats",
        arrow.source,
        operand,
    )


def refuse_star(*operands: object) -> None:
    """Refuse `*` between two values that have bases. It is only for a number."""
    if not all(isinstance(operand, NotAnArray) for operand in operands):
        return
    maps = sum(hasattr(operand, "source") for operand in operands)
    cures = [
        "for the product of two polynomials, use operators.multiplication",
        "apply an arrow or a map with @, as in f @ c",
        "compose arrows and maps with @, as in f @ g",
    ]
    raise WrongTypeError(f"* multiplies only by a number: {cures[maps]}")


def of_arithmetic(arrow: Ends) -> WrongTypeError:
    return WrongTypeError(
        f"{arrow!r} can only be composed, with @: for sums and multiples, use the same matrix as a "
        f"linear map, operators.inclusion({arrow.target!r}, {arrow.source!r})"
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


def narrowed_ends(arrow: Ends, target: type[B], source: type[_Other]) -> tuple[B, _Other]:
    return (
        narrowed(arrow.target, target, "the target"),
        narrowed(arrow.source, source, "the source"),
    )


def _error(message: str, expected: object, found: object) -> CompositionError:
    return CompositionError(message + if_hidden(expected, found), expected, found)


def _hidden_in_ends(first: Ends, second: Ends) -> str:
    return if_hidden(first.target, second.target) or if_hidden(first.source, second.source)


def _own_basis(value: object) -> str | None:
    """How to make coordinates of another library's polynomial, whose basis must not be dropped."""
    if isinstance(value, NotAnArray) and hasattr(value, "to_array"):
        return "only those in NumPy's arrays serve here, so give its .to_array()"
    if is_expression(value) and getattr(value, "free_symbols", None):
        return "for a polynomial, use groupoid.interop.from_sympy"
    return foreign.polynomial_cure(value)


def _bridge(target: Basis, source: Basis, advice: str) -> str:
    if target._space == source._space:
        return advice.format(f"ChangeOfBasis({target!r}, {source!r})")
    cure = "slice both alike" if _may_pass(target, source) else "use bases of one space"
    return f"{cure}, since no arrow joins {target._space} to {source._space}"


def _conversion(target: Basis, source: Basis) -> str:
    if target._space == source._space or _may_pass(target, source):
        return f"bring them there first, with convert(coordinates, {target!r})"
    return f"give a vector of {target._space}"


def _may_pass(target: Basis, source: Basis) -> bool:
    return target._space.meets(source._space)


def _is_moved(basis: Basis) -> bool:
    """Whether a basis is made for a part of the line that is not its family's own."""
    return "domain" in basis._given() if isinstance(basis, OnDomain) else bool(basis._home_interval)


def _on_domain_of(found: Basis, arrow: Ends) -> Basis:
    """The arrow's target, moved to the domain of these coordinates if the arrow keeps its own."""
    target, home = arrow.target, found._home_interval
    is_plain = not (_is_moved(target) or _is_moved(arrow.source))
    if not (isinstance(target, OnDomain) and is_plain and home and _is_moved(found)):
        return target
    if target._space.degrees.step == 2 and home[0] != -home[1]:
        return target
    return target._changed(domain=tuple(map(scalars.public, home)))
