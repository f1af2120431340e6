"""Groups, which are the groupoids with one object."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterable, Iterator
from itertools import product
from typing import TypeVar, final

from typing_extensions import override

from groupoid.errors import InputError
from groupoid.theory._collections import distinct, hashable, require_function
from groupoid.theory._group_types import group_name
from groupoid.theory._laws import broken_law
from groupoid.theory._listing import Listing
from groupoid.theory._protocols import FiniteGroupoid, not_an_object

G = TypeVar("G", bound=Hashable)

_FULLY_CHECKED = 200
"""Up to this order every product is tried at once. In a larger group each is when it is used."""


@final
class Group(FiniteGroupoid[tuple[()], G]):
    """A finite group, as a groupoid whose one object is `()`. `multiply(g, h)` is g after h.

    >>> from groupoid.theory import order
    >>> clock = Group(range(4), multiply=lambda g, h: (g + h) % 4)
    >>> order(clock), clock.inverse(1)
    (4, 3)
    """

    def __init__(self, elements: Iterable[G], *, multiply: Callable[[G, G], G]) -> None:
        require_function(multiply, "multiply")
        self._multiply: Callable[[G, G], G] = multiply
        self._elements: dict[G, None] = distinct(elements, "the group's elements")
        listed = self._elements
        units = (e for e in listed if all(self._product(e, g) == g for g in listed))
        try:
            self._unit: G = next(units)
        except StopIteration:
            raise InputError(
                "the group has no identity: list it, and have multiply return listed elements"
            ) from None
        self._inverses: dict[G, G] = {}
        if len(listed) <= _FULLY_CHECKED:
            pairs = product(listed, repeat=2)
            self._inverses = {g: h for g, h in pairs if self.compose(g, h) == self._unit}
        for g in listed:
            if g not in self._inverses:
                self._invert_powers_of(g)

    @property
    @override
    def objects(self) -> tuple[tuple[()]]:
        """The one object."""
        return ((),)

    @override
    def hom(self, *, source: tuple[()], target: tuple[()]) -> tuple[G, ...]:
        self.identity(source)
        self.identity(target)
        return tuple(self._elements)

    @override
    def source(self, f: G, /) -> tuple[()]:
        return ()

    @override
    def target(self, f: G, /) -> tuple[()]:
        return ()

    @override
    def identity(self, x: tuple[()] = (), /) -> G:
        if x != ():
            raise not_an_object(x, self.objects)
        return self._unit

    @override
    def compose(self, f: G, g: G, /) -> G:
        if (found := self._product(f, g)) not in self._elements:
            raise InputError(f"{f!r} times {g!r} is {found!r}: list it among the elements")
        return found

    @override
    def inverse(self, f: G, /) -> G:
        if f not in self._inverses:
            raise InputError(f"{f!r} is not in the group: choose one of its elements")
        return self._inverses[f]

    def __iter__(self) -> Iterator[G]:
        """The elements."""
        return iter(self._elements)

    @override
    def __repr__(self) -> str:
        return f"<Group of order {len(self._elements)}>"

    @override
    def __str__(self) -> str:
        """Its name, such as C4 x C2 or D4. With none, it is G and the order."""
        return f"G{len(self._elements)}" if broken_law(Listing(self)) else group_name(self)

    def _product(self, f: G, g: G) -> G:
        return hashable(self._multiply(f, g), "multiply gave")

    def _powers(self, g: G) -> list[G]:
        """From g up to the identity."""
        powers = [g]
        while powers[-1] != self._unit:
            if len(powers) >= len(self._elements):
                raise InputError(f"{g!r} has no inverse, so this is not a group: leave it out")
            powers.append(self.compose(g, powers[-1]))
        return powers

    def _invert_powers_of(self, g: G) -> None:
        *others, unit = self._powers(g)
        self._inverses.update(zip([*others, unit], [*others[::-1], unit], strict=True))
