"""One vector from a space to another that meets it, in any arithmetic."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import NamedTuple

from groupoid import limits
from groupoid._definitions.constructions import Derived, Span
from groupoid._definitions.definition import Definition
from groupoid._definitions.reference import reference
from groupoid._exact import terms, vectors
from groupoid._scalars.rings import Ring, Scalar
from groupoid._spaces.degrees import Degrees
from groupoid._spaces.product import Product
from groupoid._spaces.space import Key, Polynomials, Space
from groupoid.errors import SpaceError

Hub = Callable[[Definition, Definition], Definition]
"""From a target and a source to a graded family that has the degrees of both."""


class Carried(NamedTuple):
    """The coordinates in the target, which are the vector's if the remainder is zero."""

    values: list[Scalar]
    remainder: list[Scalar]
    degrees: list[Key]
    """The degree of each term of the remainder, or `None` if it has none."""


def nearest_hub(target: Definition, source: Definition, length: int) -> Definition | None:
    """An end whose family has both sets of degrees, so that one conversion is enough."""
    if not (isinstance(target.space, Polynomials) and isinstance(source.space, Polynomials)):
        return None
    here, there = source.degrees, target.degrees
    used = Degrees.of(here.start, max(length, 1), here.step)
    choices = [(source, there), (target, here)]
    if there.covers(used):  # Then convert the shorter vector, and pad it afterwards.
        choices.reverse()
    for basis, degrees in choices:
        has_degrees = basis.is_graded and basis.all_degrees.covers(degrees)
        if has_degrees and (degrees.step == 1 or basis.has_parity((used.stop or 0) + 1)):
            return basis
    return None


def carry(
    target: Definition,
    source: Definition,
    values: Sequence[Scalar],
    ring: Ring,
    hub: Hub | None = None,
) -> Carried:
    """The vector in the target. The terms that it lacks are taken in the hub, if one is given."""
    are_polynomials = isinstance(target.space, Polynomials), isinstance(source.space, Polynomials)
    match target, source:
        case _ if target.space == source.space:
            return Carried(vectors.transform(target, source, values, ring), [], [])
        case _, Span():
            return carry(target, source.ambient, source.to_ambient(values, ring), ring, hub)
        case _, Derived() if not are_polynomials[1]:
            return carry(target, source.parent, source.to_parent(values, ring), ring, hub)
        case Span(), _:
            outer = carry(target.ambient, source, values, ring, hub)
            found, missed = target.from_ambient(outer.values, ring)
            return Carried(found, outer.remainder + missed, outer.degrees + [None] * len(missed))
        case Derived(), _ if not are_polynomials[0]:
            outer = carry(target.parent, source, values, ring, hub)
            return outer._replace(values=target.from_parent(outer.values, ring))
        case _ if all(are_polynomials):
            return _by_degree(target, source, values, ring, hub)
    given = terms.of(source, values, ring)
    size = target.dimension or len(target.degrees.holding(range(max(given) + 1)))
    finite = target.head(max(size, 1))
    is_product = isinstance(target.space, Product)
    found, rest = terms.resolved(finite, given, ring)
    return Carried(found, list(rest.values()), [key if is_product else None for key in rest])


def _by_degree(
    target: Definition,
    source: Definition,
    values: Sequence[Scalar],
    ring: Ring,
    hub: Hub | None,
) -> Carried:
    family = hub(target, source) if hub else nearest_hub(target, source, len(values))
    family = family or reference(source.space)
    old = source.degrees.first(len(values))
    new = target.degrees.holding(old)
    limits._require("exact_length", len(new), "the vector would have {} terms")
    entered = vectors.transform(family.with_degrees(source.degrees), source, values, ring)
    rest = dict(zip(old, entered, strict=True))
    kept = [rest.pop(degree, ring.scalar(0)) for degree in new]
    found = vectors.transform(target, family.with_degrees(target.degrees), kept, ring)
    return Carried(found, list(rest.values()), list(rest))


def outside(space: Space, degree: Key) -> SpaceError:
    """The error for a vector that has this term of a remainder."""
    if degree is None:
        return SpaceError(
            f"the vector does not lie in {space}: convert to a basis of a larger space"
        )
    where = " in its variables" * isinstance(degree, tuple)
    return SpaceError(
        f"the vector has a term of degree {degree}{where}, which lies outside {space}: "
        "convert to a basis that keeps that degree"
    )
