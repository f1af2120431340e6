"""The shape of a groupoid: its components, its vertex groups, and so its order."""

from fractions import Fraction

from groupoid.theory._collections import is_empty
from groupoid.theory._protocols import (
    Ar,
    FiniteGroupoid,
    Ob,
    arrows_of,
    not_an_object,
    objects_of,
    require_members,
)


def components(groupoid: FiniteGroupoid[Ob, Ar]) -> tuple[tuple[Ob, ...], ...]:
    """The objects, grouped so that two are together just when an arrow joins them."""
    require_members(groupoid)
    found: list[list[Ob]] = []
    for x in objects_of(groupoid):
        # Arrows compose and invert, so whatever reaches one member of a component reaches all.
        home = next((c for c in found if not is_empty(groupoid.hom(source=c[0], target=x))), None)
        if home is None:
            found.append([x])
        else:
            home.append(x)
    return tuple(map(tuple, found))


def is_connected(groupoid: FiniteGroupoid[Ob, Ar]) -> bool:
    """Whether there is exactly one component. The empty groupoid has none."""
    return len(components(groupoid)) == 1


def vertex_group(groupoid: FiniteGroupoid[Ob, Ar], x: Ob) -> tuple[Ar, ...]:
    """The arrows from an object to itself. Any two of them compose, so they form a group."""
    require_members(groupoid)
    objects = objects_of(groupoid)
    if x not in objects:
        raise not_an_object(x, objects)
    return tuple(arrows_of(groupoid, x, x))


def order(groupoid: FiniteGroupoid[Ob, Ar]) -> int:
    """The number of arrows, found without listing them.

    Between any two objects of a component there are as many arrows as in its vertex group.

    >>> from groupoid.theory import PairGroupoid
    >>> order(PairGroupoid("abc"))
    9
    """
    return sum(len(c) ** 2 * len(vertex_group(groupoid, c[0])) for c in components(groupoid))


def cardinality(groupoid: FiniteGroupoid[Ob, Ar]) -> Fraction:
    """The number of components, each counted as 1 over the size of its vertex group."""
    sizes = (len(vertex_group(groupoid, part[0])) for part in components(groupoid))
    return sum((Fraction(1, size) for size in sizes), Fraction())
