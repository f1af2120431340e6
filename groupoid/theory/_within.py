"""Groupoids whose arrows are some of another's: full subgroupoids, skeletons, kernels and cores."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from typing import Any

from typing_extensions import override

from groupoid._scalars.reading import brief
from groupoid.errors import InputError, WrongTypeError
from groupoid.theory._collections import listed
from groupoid.theory._lookup import ArrowTable
from groupoid.theory._members import Members
from groupoid.theory._protocols import (
    Ar,
    FiniteCategory,
    FiniteGroupoid,
    Ob,
    arrows_of,
    compares_by_equality,
    difference_finder,
    flaw_finder,
    namer,
    object_namer,
    objects_of,
    position_of,
    require_members,
    same_object,
    sameness,
)
from groupoid.theory._structure import components


class Within(FiniteGroupoid[Ob, Ar]):
    """Its arrows compose, compare and are named as they are in a parent."""

    def __init__(self, parent: FiniteCategory[Ob, Ar], objects: Sequence[Ob]) -> None:
        self._parent: FiniteCategory[Ob, Ar] = parent
        self._objects: Sequence[Ob] = objects
        self._compares_by_equality: bool = compares_by_equality(parent)

    @property
    @override
    def objects(self) -> tuple[Ob, ...]:
        """The objects, each once."""
        return tuple(self._objects)

    @override
    def source(self, f: Ar, /) -> Ob:
        return self._parent.source(f)

    @override
    def target(self, f: Ar, /) -> Ob:
        return self._parent.target(f)

    @override
    def identity(self, x: Ob, /) -> Ar:
        return self._parent.identity(x)

    @override
    def compose(self, f: Ar, g: Ar, /) -> Ar:
        return self._parent.compose(f, g)

    @override
    def inverse(self, f: Ar, /) -> Ar:
        parent: Any = self._parent
        back: Ar = parent.inverse(f)
        return back

    def same(self, f: Ar, g: Ar, /) -> bool:
        """Whether two arrows are the same in the parent."""
        return sameness(self._parent)(f, g)

    def object_name(self, x: Ob, /) -> str:
        """What the parent calls an object."""
        return object_namer(self._parent)(x)

    def arrow_name(self, f: Ar, /) -> str:
        """What the parent calls an arrow."""
        return namer(self._parent)(f)

    def _difference_between(self, f: Ar, g: Ar) -> str | None:
        return difference_finder(self._parent)(f, g)

    def _flaw_in_arrow(self, f: Ar) -> str | None:
        return flaw_finder(self._parent)(f)


class _Full(Within[Ob, Ar]):
    @override
    def hom(self, *, source: Ob, target: Ob) -> Iterable[Ar]:
        position_of(source, self._objects)
        position_of(target, self._objects)
        return self._parent.hom(source=source, target=target)

    @override
    def __repr__(self) -> str:
        return f"full_subgroupoid({self._parent!r}, {self._objects!r})"


def full_subgroupoid(
    groupoid: FiniteGroupoid[Ob, Ar], objects: Iterable[Ob]
) -> FiniteGroupoid[Ob, Ar]:
    """Some objects of a groupoid, with all the arrows between them.

    Parameters
    ----------
    groupoid : FiniteGroupoid
    objects : iterable
        With one object, the result is its vertex group as a groupoid.

    Returns
    -------
    FiniteGroupoid

    Examples
    --------
    >>> from groupoid.theory import ActionGroupoid, structure
    >>> flip = ActionGroupoid([1, -1], [-1, 0, 1], multiply=int.__mul__, act=int.__mul__)
    >>> print(structure(full_subgroupoid(flip, [0])).target)
    Pair(1) x C2
    """
    require_members(groupoid)
    known = objects_of(groupoid)
    # An object such as () is itself a collection, and would be misread as one.
    if not isinstance(objects, list) and any(same_object(objects, x) for x in known):
        raise WrongTypeError(f"{brief(objects)} is one object: give a list, [{brief(objects)}]")
    positions = dict.fromkeys(position_of(x, known) for x in listed(objects, "the objects"))
    return _Full(groupoid, [known[position] for position in positions])


class Kernel(Within[Ob, Ar]):
    """Every object of a functor's source, with the arrows that go to identities."""

    def __init__(self, source: FiniteGroupoid[Ob, Ar], arrows: Iterable[Ar]) -> None:
        super().__init__(source, objects_of(source))
        self._arrows = ArrowTable(source, ((f, None) for f in arrows))

    @override
    def hom(self, *, source: Ob, target: Ob) -> tuple[Ar, ...]:
        return self._arrows.between(target, source)

    @override
    def __repr__(self) -> str:
        return f"<kernel of a functor from {self._parent!r}>"


class _Skeleton(_Full[Ob, Ar]):
    @override
    def __repr__(self) -> str:
        return f"skeleton({self._parent!r})"


def skeleton(groupoid: FiniteGroupoid[Ob, Ar]) -> FiniteGroupoid[Ob, Ar]:
    """The first object of each component, with its vertex group. It is equivalent to the whole."""
    return _Skeleton(groupoid, [part[0] for part in components(groupoid)])


class _Core(Within[Ob, Ar]):
    def __init__(self, category: FiniteCategory[Ob, Ar]) -> None:
        super().__init__(category, objects_of(category))
        self._found: dict[tuple[int, int], tuple[Members[Ar], list[Ar]]] = {}

    @override
    def hom(self, *, source: Ob, target: Ob) -> tuple[Ar, ...]:
        return tuple(self._invertible(target, source)[0])

    @override
    def inverse(self, f: Ar, /) -> Ar:
        arrows, inverses = self._invertible(self.target(f), self.source(f))
        if (position := arrows.index(f)) is None:
            raise InputError(f"{self.arrow_name(f)} has no inverse: take an arrow of the core")
        return inverses[position]

    @override
    def __repr__(self) -> str:
        return f"core({self._parent!r})"

    def _invertible(self, target: Ob, source: Ob) -> tuple[Members[Ar], list[Ar]]:
        key = position_of(target, self._objects), position_of(source, self._objects)
        if key not in self._found:
            pairs = list(isomorphisms(self._parent, target, source))
            self._found[key] = Members(self, (f for f, _ in pairs)), [g for _, g in pairs]
        return self._found[key]


def isomorphisms(
    category: FiniteCategory[Ob, Ar], target: Ob, source: Ob
) -> Iterator[tuple[Ar, Ar]]:
    """Each invertible arrow between two objects, with its inverse."""
    same, back = sameness(category), arrows_of(category, source, target)
    here, there = category.identity(source), category.identity(target)
    for f in arrows_of(category, target, source):
        for g in back:
            if same(category.compose(g, f), here) and same(category.compose(f, g), there):
                yield f, g
                break


def core(category: FiniteCategory[Ob, Ar]) -> FiniteGroupoid[Ob, Ar]:
    """The groupoid of the invertible arrows of a finite category."""
    return _Core(category)
