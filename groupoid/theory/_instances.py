"""Two groupoids to learn from: the plainest there is, and one with symmetry and several parts."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterable
from itertools import product
from typing import Generic, TypeVar, final

import attrs
from typing_extensions import override

from groupoid.errors import InputError
from groupoid.theory._collections import distinct, hashable, require_function
from groupoid.theory._group import Group
from groupoid.theory._protocols import Arrow, FiniteGroupoid, not_an_object, require_meeting

X = TypeVar("X", bound=Hashable)
G = TypeVar("G", bound=Hashable)


@final
@attrs.frozen
class Pair(Generic[X]):
    """The arrow of a `PairGroupoid` from `source` to `target`."""

    target: X
    source: X

    @override
    def __str__(self) -> str:
        return f"{self.target}<-{self.source}"


@final
@attrs.frozen
class Move(Generic[G, X]):
    """The arrow of an `ActionGroupoid` in which `element` takes `source` to `target`."""

    element: G
    target: X
    source: X

    @override
    def __str__(self) -> str:
        return f"({self.element}, {self.source})"


class _OnPoints(Generic[X]):
    """A groupoid on a set of points, whose arrows know their own ends."""

    def __init__(self, points: Iterable[X]) -> None:
        self._points: dict[X, None] = distinct(points, "the points")

    @property
    def objects(self) -> tuple[X, ...]:
        """The points, each once."""
        return tuple(self._points)

    def source(self, f: Arrow[X, X], /) -> X:
        """Where an arrow starts."""
        return f.source

    def target(self, f: Arrow[X, X], /) -> X:
        """Where an arrow ends."""
        return f.target

    def _point(self, x: X) -> X:
        if x not in self._points:
            raise not_an_object(x, self._points)
        return x


class PairGroupoid(_OnPoints[X], FiniteGroupoid[X, Pair[X]]):
    """Exactly one arrow for each ordered pair of points, so m points have m * m arrows."""

    @override
    def hom(self, *, source: X, target: X) -> tuple[Pair[X], ...]:
        return (Pair(self._point(target), self._point(source)),)

    @override
    def identity(self, x: X, /) -> Pair[X]:
        return Pair(self._point(x), x)

    @override
    def compose(self, f: Pair[X], g: Pair[X], /) -> Pair[X]:
        require_meeting(f, g)
        return Pair(f.target, g.source)

    @override
    def inverse(self, f: Pair[X], /) -> Pair[X]:
        return Pair(f.source, f.target)

    @override
    def __repr__(self) -> str:
        return f"PairGroupoid({list(self._points)!r})"


class ActionGroupoid(_OnPoints[X], FiniteGroupoid[X, Move[G, X]], Generic[G, X]):
    """A finite group acting on points: one arrow from x to `act(g, x)` for each g and x.

    `multiply(g, h)` is g after h. The components are the orbits, and the vertex groups are the
    stabilisers.

    >>> from groupoid.theory import components
    >>> flip = ActionGroupoid([1, -1], [-1, 0, 1], multiply=int.__mul__, act=int.__mul__)
    >>> components(flip)
    ((-1, 1), (0,))
    """

    def __init__(
        self,
        group: Iterable[G],
        points: Iterable[X],
        *,
        multiply: Callable[[G, G], G],
        act: Callable[[G, X], X],
    ) -> None:
        super().__init__(points)
        self._group: Group[G] = Group(group, multiply=multiply)
        require_function(act, "act")
        self._act: Callable[[G, X], X] = act
        self._taking: dict[tuple[X, X], list[G]] = {}
        for g, x in product(self._group, self._points):
            if (y := hashable(act(g, x), "act gave")) not in self._points:
                raise InputError(f"{g!r} takes {x!r} to {y!r}: list it among the points")
            self._taking.setdefault((y, x), []).append(g)

    @override
    def hom(self, *, source: X, target: X) -> tuple[Move[G, X], ...]:
        ends = self._point(target), self._point(source)
        return tuple(Move(g, *ends) for g in self._taking.get(ends, ()))

    @override
    def identity(self, x: X, /) -> Move[G, X]:
        return self._move(self._group.identity(), self._point(x))

    @override
    def compose(self, f: Move[G, X], g: Move[G, X], /) -> Move[G, X]:
        require_meeting(f, g)
        return self._move(self._group.compose(f.element, g.element), g.source)

    @override
    def inverse(self, f: Move[G, X], /) -> Move[G, X]:
        return self._move(self._group.inverse(f.element), f.target)

    @override
    def __repr__(self) -> str:
        size = len(list(self._group))
        return f"<ActionGroupoid of {size} elements on {len(self._points)} points>"

    def _move(self, element: G, source: X) -> Move[G, X]:
        return Move(element, self._act(element, source), source)
