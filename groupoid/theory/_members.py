"""Finding an arrow by its value: by its hash if it has one, and otherwise by comparing."""

from __future__ import annotations

from collections.abc import Callable, Container, Iterable, Iterator, Sized
from itertools import islice
from typing import Generic

from typing_extensions import override

from groupoid.theory import _collections
from groupoid.theory._collections import Endless, lacks
from groupoid.theory._protocols import Ar, Category, Ob, compares_by_equality, sameness


class Members(Generic[Ar]):
    """Some arrows, in order. A groupoid's own `same` need not agree with their hashes."""

    def __init__(self, groupoid: Category[Ob, Ar], arrows: Iterable[Ar] = ()) -> None:
        self._same, self._hashes_agree = sameness(groupoid), compares_by_equality(groupoid)
        self._groupoid = groupoid
        self._arrows: list[Ar] = []
        self._by_hash: dict[int | None, list[int]] = {}
        for f in arrows:
            self.add(f)

    @override
    def __reduce__(self) -> tuple[object, ...]:
        """Hashes differ from one process to the next."""
        return Members, (self._groupoid, self._arrows)

    def add(self, f: Ar) -> None:
        self._by_hash.setdefault(_hash(f), []).append(len(self._arrows))
        self._arrows.append(f)

    def index(self, f: Ar) -> int | None:
        """The position of an arrow that is the same as this one."""
        key = _hash(f)
        for i in self._by_hash.get(key, ()):
            if self._same(self._arrows[i], f):
                return i
        if self._hashes_agree and key is not None and None not in self._by_hash:
            return None
        return next((i for i, g in enumerate(self._arrows) if self._same(g, f)), None)

    def is_repeat(self, position: int) -> bool:
        """Whether an earlier arrow is the same as the one here."""
        f = self._arrows[position]
        if self._hashes_agree:
            return (first := self.index(f)) is not None and first < position
        return any(self._same(g, f) for g in islice(self._arrows, position))

    def __getitem__(self, position: int) -> Ar:
        return self._arrows[position]

    def __iter__(self) -> Iterator[Ar]:
        return iter(self._arrows)

    def __len__(self) -> int:
        return len(self._arrows)


def _hash(value: object) -> int | None:
    try:
        return hash(value)
    except TypeError:
        return None


def absence(
    groupoid: Category[Ob, Ar], hom: Callable[[], Iterable[Ar] | Container[Ar]]
) -> Callable[[Ar], bool]:
    """A test of whether an arrow is surely not in a hom-set. A finite one is read only once."""
    arrows = hom()
    if isinstance(arrows, Iterable) and not isinstance(arrows, Endless | range):
        most = None if isinstance(arrows, Sized) else _collections._MOST_SEARCHED
        first = list(islice(arrows, most))
        if len(first) != most:
            members = Members(groupoid, first)
            return lambda f: members.index(f) is None
    return lambda f: lacks(hom(), f, sameness(groupoid))
