"""The structure theorem, and the isomorphisms and equivalences that follow from it.

A connected groupoid is the pair groupoid on its objects times any one of its vertex groups.
"""

from __future__ import annotations

import random
from collections.abc import Hashable, Sequence
from functools import partial
from typing import Any, TypeVar

from groupoid.errors import InputError
from groupoid.theory._combining import Tagged, disjoint_union, product
from groupoid.theory._functor import Functor
from groupoid.theory._group import Group
from groupoid.theory._group_types import group_isomorphism
from groupoid.theory._instances import Pair, PairGroupoid
from groupoid.theory._laws import require_lawful
from groupoid.theory._listing import Listing
from groupoid.theory._lookup import ArrowCheck, ObjectTable
from groupoid.theory._members import Members
from groupoid.theory._protocols import (
    Ar,
    FiniteGroupoid,
    Ob,
    arrows_of,
    ends_of,
    namer,
    position_of,
)
from groupoid.theory._structure import components

Ob2 = TypeVar("Ob2")
Ar2 = TypeVar("Ar2")

_MOST_CHECKED = 20
"""Where all loops are identities, the laws are checked among so many objects: 8,000 products."""


class _Component:
    """A component as pairs times a group, by way of one chosen arrow from its first object to each.

    Objects and loops stand for themselves if they can be told apart by hashing, and else by number.
    """

    def __init__(self, groupoid: FiniteGroupoid[Any, Any], objects: Sequence[Any]) -> None:
        self._groupoid, self.objects, base = groupoid, objects, objects[0]
        self._ways = [
            groupoid.identity(base),
            *(arrows_of(groupoid, x, base)[0] for x in objects[1:]),
        ]
        self._loops = Members(groupoid, arrows_of(groupoid, base, base))
        self.points, self._elements = _labels(objects), _labels(list(self._loops))
        self._loop_of = dict(zip(self._elements, self._loops, strict=True))
        self.group = Group(self._elements, multiply=self._multiply)

    def split(self, f: object) -> tuple[int, int, Hashable]:
        """The positions of an arrow's target and source, and its element of the group."""
        groupoid = self._groupoid
        t, s = (position_of(end, self.objects) for end in ends_of(groupoid, f))
        loop = groupoid.compose(groupoid.inverse(self._ways[t]), groupoid.compose(f, self._ways[s]))
        return t, s, self._element(loop)

    def join(self, t: int, s: int, element: Hashable) -> Any:
        """The arrow that `split` takes to these parts."""
        groupoid, loop = self._groupoid, self._loop_of[element]
        back = groupoid.inverse(self._ways[s])
        return groupoid.compose(self._ways[t], groupoid.compose(loop, back))

    def _multiply(self, g: Hashable, h: Hashable) -> Hashable:
        return self._element(self._groupoid.compose(self._loop_of[g], self._loop_of[h]))

    def _element(self, loop: object) -> Hashable:
        if (position := self._loops.index(loop)) is None:
            raise InputError(
                f"{namer(self._groupoid)(loop)} is not among the arrows that hom lists, so this is "
                "not a groupoid: run check_laws on it"
            )
        return self._elements[position]


def _labels(values: Sequence[Any]) -> Sequence[Hashable]:
    try:
        return values if len(set(values)) == len(values) else range(len(values))
    except TypeError:
        return range(len(values))


def _decomposed(groupoid: FiniteGroupoid[Any, Any]) -> list[_Component]:
    parts = components(groupoid)
    objects = [x for part in parts for x in part]
    is_sampled = len(objects) > _MOST_CHECKED and all(
        len(arrows_of(groupoid, x, x)) == 1 for x in objects
    )
    sample = random.Random(0).sample(objects, _MOST_CHECKED) if is_sampled else None
    require_lawful(Listing(groupoid, among=sample))
    return [_Component(groupoid, objects) for objects in parts]


class _ByComponents:
    """A functor's two maps, from its images of the objects and a map of arrows for each part."""

    def __init__(
        self,
        source: FiniteGroupoid[Any, Any],
        parts: Sequence[_Component],
        images: Sequence[Any],
        maps: Sequence[Any],
    ) -> None:
        objects = [x for part in parts for x in part.objects]
        self._checked_ends, self.on_objects = ArrowCheck(source), ObjectTable(objects, images)
        each = (f for part, f in zip(parts, maps, strict=True) for _ in part.objects)
        self._map_at = ObjectTable(objects, each)

    def on_arrows(self, f: Any) -> Any:
        return self._map_at(self._checked_ends(f)[1])(f)


def structure(groupoid: FiniteGroupoid[Ob, Ar]) -> Functor[Ob, Ar, Tagged, Tagged]:
    """An isomorphism onto a disjoint union: for each component, its pairs times its vertex group.

    The target prints an abelian group by its invariant factors, such as C4 x C2. The other groups
    up to order 15 are S3, D4, Q8, D5, A4, D6, Dic3 and D7, and a larger one is G and its order.

    Raises
    ------
    InputError
        If the arrows break a law, such as associativity.

    Examples
    --------
    >>> from groupoid.theory import ActionGroupoid
    >>> flip = ActionGroupoid([1, -1], [-1, 0, 1], multiply=int.__mul__, act=int.__mul__)
    >>> print(structure(flip).target)
    Pair(2) x C1 + Pair(1) x C2
    """
    parts = _decomposed(groupoid)
    target = disjoint_union(*(product(PairGroupoid(part.points), part.group) for part in parts))
    images = [(i, (point, ())) for i, part in enumerate(parts) for point in part.points]
    maps = [partial(_in_model, i, part) for i, part in enumerate(parts)]
    by = _ByComponents(groupoid, parts, images, maps)
    return Functor(target=target, source=groupoid, on_objects=by.on_objects, on_arrows=by.on_arrows)


def _in_model(number: int, part: _Component, f: object) -> Tagged:
    t, s, element = part.split(f)
    return number, (Pair(part.points[t], part.points[s]), element)


def isomorphism(
    *, target: FiniteGroupoid[Ob2, Ar2], source: FiniteGroupoid[Ob, Ar]
) -> Functor[Ob, Ar, Ob2, Ar2] | None:
    """Find a functor that pairs off both the objects and the arrows of two finite groupoids.

    Parameters
    ----------
    target, source : FiniteGroupoid

    Returns
    -------
    Functor or None
        `None` if the groupoids are not isomorphic.

    Raises
    ------
    InputError
        If the arrows of either break a law, such as associativity.

    Examples
    --------
    >>> clock = Group(range(4), multiply=lambda g, h: (g + h) % 4)
    >>> units = Group([1, 2, 3, 4], multiply=lambda g, h: g * h % 5)
    >>> F = isomorphism(target=units, source=clock)
    >>> [F(g) for g in clock]
    [1, 2, 4, 3]
    >>> print(isomorphism(target=Group(range(4), multiply=int.__xor__), source=clock))
    None
    """
    return _matching(target, source, keeps_sizes=True)


def equivalence(
    *, target: FiniteGroupoid[Ob2, Ar2], source: FiniteGroupoid[Ob, Ar]
) -> Functor[Ob, Ar, Ob2, Ar2] | None:
    """Find a fully faithful and essentially surjective functor between two finite groupoids.

    There is one just when the components can be paired off with isomorphic vertex groups.

    Parameters
    ----------
    target, source : FiniteGroupoid

    Returns
    -------
    Functor or None
        `None` if the groupoids are not equivalent.

    Raises
    ------
    InputError
        If the arrows of either break a law, such as associativity.

    Examples
    --------
    >>> F = equivalence(target=PairGroupoid("x"), source=PairGroupoid("abc"))
    >>> F.is_equivalence(), F.is_isomorphism()
    (True, False)
    """
    return _matching(target, source, keeps_sizes=False)


def _matching(
    target: FiniteGroupoid[Ob2, Ar2], source: FiniteGroupoid[Ob, Ar], *, keeps_sizes: bool
) -> Functor[Ob, Ar, Ob2, Ar2] | None:
    """Pair off the components. Being isomorphic is transitive, so any partner that fits will do."""
    parts, unpaired = _decomposed(source), _decomposed(target)
    if len(parts) != len(unpaired):
        return None
    images, maps = list[Ob2](), []
    for part in parts:
        size = len(part.objects)
        for other in (c for c in unpaired if not keeps_sizes or len(c.objects) == size):
            if elements := group_isomorphism(other.group, part.group):
                break
        else:
            return None
        unpaired.remove(other)
        places = [i % len(other.objects) for i in range(size)]
        images += (other.objects[place] for place in places)
        maps.append(partial(_in_partner, other, part, places, elements))
    by = _ByComponents(source, parts, images, maps)
    return Functor(target=target, source=source, on_objects=by.on_objects, on_arrows=by.on_arrows)


def _in_partner(
    partner: _Component,
    part: _Component,
    places: Sequence[int],
    elements: dict[Hashable, Hashable],
    f: object,
) -> Any:
    t, s, element = part.split(f)
    return partner.join(places[t], places[s], elements[element])
