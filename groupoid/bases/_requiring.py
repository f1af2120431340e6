"""Refusing what is not a basis, and two bases that no arrow joins."""

from groupoid._linear.map import Map
from groupoid._scalars.reading import brief
from groupoid.bases._basis import Basis
from groupoid.bases._differences import if_hidden
from groupoid.errors import SpaceError, WrongTypeError


def ends_of(linear_map: Map) -> tuple[Basis, Basis]:
    """The target and the source of an operator that was made from a user's bases."""
    target, source = linear_map.target, linear_map.source
    assert isinstance(target, Basis)
    assert isinstance(source, Basis)
    return target, source


def require_basis(value: object, role: str) -> None:
    """Refuse anything but a basis."""
    if isinstance(value, Basis) and type(value)._to_parent is not Basis._to_parent:
        return
    if isinstance(value, type) and issubclass(value, Basis):
        raise WrongTypeError(
            f"{role} is the class {value.__name__}, not a basis: call it, as {value.__name__}(...)"
        )
    if not isinstance(value, Basis):
        raise WrongTypeError(f"{role} must be a basis such as Legendre(), not {brief(value)}")
    raise WrongTypeError(
        f"{value!r} has no vectors: subclass VectorBasis, RecurrenceBasis, FormulaBasis, "
        "ScaledBasis or TransformBasis (within the package, define _to_parent)"
    )


def require_same_space(first: Basis, second: Basis) -> None:
    """Refuse two bases that no arrow joins."""
    here, there = first._space, second._space
    if here == there:
        return
    require_one_field(first, second)
    cure = "choose two bases of one space"
    if here.has_degrees and there.has_degrees:
        cure = "give both the same degrees, by slicing or sizing them alike"
    passing = " (convert passes a single vector that lies in both)" if here.meets(there) else ""
    other = "a different one" if str(here) == str(there) else there
    remarks = passing + if_hidden(first, second)
    raise SpaceError(f"{first!r} spans {here}, but {second!r} spans {other}: {cure}{remarks}")


def require_one_field(first: Basis, second: Basis) -> None:
    if first._scalar_field != second._scalar_field:
        raise SpaceError(
            f"{first!r} is over {first._scalar_field}, but {second!r} is over "
            f"{second._scalar_field}: give both one field, as in basis.over(GF(7))"
        )
