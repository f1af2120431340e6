"""Products and disjoint unions of groupoids."""

from __future__ import annotations

from typing import Any, TypeVar

import attrs
from typing_extensions import override

from groupoid.errors import CompositionError
from groupoid.theory._instances import PairGroupoid
from groupoid.theory._protocols import (
    Ar,
    FiniteGroupoid,
    Ob,
    arrows_of,
    compares_by_equality,
    namer,
    not_an_object,
    object_namer,
    objects_of,
    require_members,
    sameness,
)

Ob2 = TypeVar("Ob2")
Ar2 = TypeVar("Ar2")
Tagged = tuple[int, Any]


@attrs.frozen(repr=False)
class _Product(FiniteGroupoid[tuple[Ob, Ob2], tuple[Ar, Ar2]]):
    _first: FiniteGroupoid[Ob, Ar]
    _second: FiniteGroupoid[Ob2, Ar2]

    @property
    @override
    def objects(self) -> tuple[tuple[Ob, Ob2], ...]:
        others = objects_of(self._second)
        return tuple((x, y) for x in objects_of(self._first) for y in others)

    @override
    def hom(self, *, source: tuple[Ob, Ob2], target: tuple[Ob, Ob2]) -> list[tuple[Ar, Ar2]]:
        others = arrows_of(self._second, target[1], source[1])
        return [(f, g) for f in arrows_of(self._first, target[0], source[0]) for g in others]

    @override
    def source(self, f: tuple[Ar, Ar2], /) -> tuple[Ob, Ob2]:
        return self._first.source(f[0]), self._second.source(f[1])

    @override
    def target(self, f: tuple[Ar, Ar2], /) -> tuple[Ob, Ob2]:
        return self._first.target(f[0]), self._second.target(f[1])

    @override
    def identity(self, x: tuple[Ob, Ob2], /) -> tuple[Ar, Ar2]:
        return self._first.identity(x[0]), self._second.identity(x[1])

    @override
    def compose(self, f: tuple[Ar, Ar2], g: tuple[Ar, Ar2], /) -> tuple[Ar, Ar2]:
        return _composed(self._first, f[0], g[0]), _composed(self._second, f[1], g[1])

    @override
    def inverse(self, f: tuple[Ar, Ar2], /) -> tuple[Ar, Ar2]:
        return self._first.inverse(f[0]), self._second.inverse(f[1])

    def same(self, f: tuple[Ar, Ar2], g: tuple[Ar, Ar2], /) -> bool:
        return sameness(self._first)(f[0], g[0]) and sameness(self._second)(f[1], g[1])

    def object_name(self, x: tuple[Ob, Ob2], /) -> str:
        return f"({object_namer(self._first)(x[0])}, {object_namer(self._second)(x[1])})"

    def arrow_name(self, f: tuple[Ar, Ar2], /) -> str:
        return f"({namer(self._first)(f[0])}, {namer(self._second)(f[1])})"

    @property
    def _compares_by_equality(self) -> bool:
        return compares_by_equality(self._first) and compares_by_equality(self._second)

    @override
    def __repr__(self) -> str:
        return f"product({self._first!r}, {self._second!r})"

    @override
    def __str__(self) -> str:
        return f"{_shape(self._first)} x {_shape(self._second)}"


def product(
    first: FiniteGroupoid[Ob, Ar], second: FiniteGroupoid[Ob2, Ar2]
) -> FiniteGroupoid[tuple[Ob, Ob2], tuple[Ar, Ar2]]:
    """The groupoid whose objects are pairs of objects, and whose arrows are pairs of arrows."""
    require_members(first)
    require_members(second)
    return _Product(first, second)


@attrs.frozen(repr=False)
class _Union(FiniteGroupoid[Tagged, Tagged]):
    _parts: tuple[FiniteGroupoid[Any, Any], ...]

    @property
    @override
    def objects(self) -> tuple[Tagged, ...]:
        return tuple((i, x) for i, part in enumerate(self._parts) for x in objects_of(part))

    @override
    def hom(self, *, source: Tagged, target: Tagged) -> list[Tagged]:
        if self._part(target) is not self._part(source) or target[0] != source[0]:
            return []
        return [(source[0], f) for f in arrows_of(self._part(source), target[1], source[1])]

    @override
    def source(self, f: Tagged, /) -> Tagged:
        return f[0], self._part(f).source(f[1])

    @override
    def target(self, f: Tagged, /) -> Tagged:
        return f[0], self._part(f).target(f[1])

    @override
    def identity(self, x: Tagged, /) -> Tagged:
        return x[0], self._part(x).identity(x[1])

    @override
    def compose(self, f: Tagged, g: Tagged, /) -> Tagged:
        if f[0] != g[0]:
            raise CompositionError(
                f"cannot compose an arrow of part {f[0]} after one of part {g[0]}, which no arrow "
                "joins: take both from one part",
                self.source(f),
                self.target(g),
            )
        return f[0], _composed(self._part(f), f[1], g[1])

    @override
    def inverse(self, f: Tagged, /) -> Tagged:
        return f[0], self._part(f).inverse(f[1])

    def same(self, f: Tagged, g: Tagged, /) -> bool:
        return f[0] == g[0] and sameness(self._part(f))(f[1], g[1])

    def object_name(self, x: Tagged, /) -> str:
        return f"{x[0]}:{object_namer(self._part(x))(x[1])}"

    def arrow_name(self, f: Tagged, /) -> str:
        return f"{f[0]}:{namer(self._part(f))(f[1])}"

    @property
    def _compares_by_equality(self) -> bool:
        return all(map(compares_by_equality, self._parts))

    def _part(self, value: Tagged) -> FiniteGroupoid[Any, Any]:
        if not (isinstance(value, tuple) and value[:1] and value[0] in range(len(self._parts))):
            raise not_an_object(value, self.objects)
        return self._parts[value[0]]

    @override
    def __repr__(self) -> str:
        return f"disjoint_union({', '.join(map(repr, self._parts))})"

    @override
    def __str__(self) -> str:
        return " + ".join(map(_shape, self._parts)) or "0"


def disjoint_union(*parts: FiniteGroupoid[Any, Any]) -> FiniteGroupoid[Tagged, Tagged]:
    """The groupoids side by side. An object or an arrow x of part i becomes (i, x)."""
    for part in parts:
        require_members(part)
    return _Union(parts)


def _composed(groupoid: FiniteGroupoid[Ob, Ar], f: Ar, g: Ar) -> Ar:
    """A part may refuse by giving `None`, which a tuple would hide."""
    if (found := groupoid.compose(f, g)) is None:
        raise CompositionError(
            f"{namer(groupoid)(f)} does not compose after {namer(groupoid)(g)}: "
            "give arrows that meet end to end",
            groupoid.source(f),
            groupoid.target(g),
        )
    return found


def _shape(groupoid: object) -> str:
    if isinstance(groupoid, PairGroupoid):
        return f"Pair({len(groupoid.objects)})"
    return f"({groupoid})" if isinstance(groupoid, _Union) else str(groupoid)
