"""The smallest subgroupoid that holds some arrows."""

from __future__ import annotations

from collections import deque
from collections.abc import Callable, Iterable, Iterator
from functools import partial
from typing import Generic, NamedTuple, final

from typing_extensions import override

from groupoid.errors import InputError, UnavailableError
from groupoid.theory._collections import Endless, listed
from groupoid.theory._members import Members, absence
from groupoid.theory._protocols import (
    Ar,
    FiniteGroupoid,
    Ob,
    ends_of,
    objects_of,
    position_of,
    require_members,
    same_object,
)
from groupoid.theory._within import Within

_AT_ONCE = 5000
"""Past this many arrows, those from each further object are found only when they are asked for."""

_MOST = 2_000_000
"""So many arrows still fit in memory."""

_MOST_OF_ENDLESS = 300
"""Within an endless groupoid, so many arrows suggest that generation will never stop."""


class _Letter(NamedTuple, Generic[Ar]):
    """A generator or its inverse, with the positions of its ends."""

    number: int
    arrow: Ar
    name: str
    target: int
    source: int


class _Spelling(NamedTuple):
    """The number of a word's last letter, and the word before that."""

    last: int
    earlier: _Spelling | None

    def numbers(self) -> list[int]:
        """From the last letter to the first, as they are written."""
        found, part = [self.last], self.earlier
        while part:
            found.append(part.last)
            part = part.earlier
        return found


class _Hom(NamedTuple, Generic[Ar]):
    arrows: Members[Ar]
    spellings: list[_Spelling]
    is_absent: Callable[[Ar], bool]
    most: int


@final
class Subgroupoid(Within[Ob, Ar]):
    """What `generated_by` returns: a groupoid that knows how each of its arrows was made."""

    def __init__(self, parent: FiniteGroupoid[Ob, Ar], generators: Iterable[Ar]) -> None:
        require_members(parent)
        known, objects = objects_of(parent), list[Ob]()
        self._generators: list[Ar] = listed(generators, "the generators")
        for x in (end for f in self._generators for end in ends_of(parent, f)):
            position_of(x, known)
            if not any(same_object(x, other) for other in objects):
                objects.append(x)
        super().__init__(parent, objects)
        named = [(f, f"({self.arrow_name(f)})") for f in self._generators]
        named += [(parent.inverse(f), f"{name}^-1") for f, name in named]
        self._letters: list[_Letter[Ar]] = [
            _Letter(i, f, name, *(position_of(end, objects) for end in ends_of(parent, f)))
            for i, (f, name) in enumerate(named)
        ]
        self._found: dict[int, dict[int, _Hom[Ar]]] = {}
        count = 0
        for source in range(len(objects)):
            if count < _AT_ONCE:
                count += sum(len(hom.arrows) for hom in self._from(source).values())

    @override
    def __reduce__(self) -> tuple[object, ...]:
        return Subgroupoid, (self._parent, self._generators)

    @override
    def __repr__(self) -> str:
        return f"generated_by({self._parent!r}, {self._generators!r})"

    def word(self, f: Ar, /) -> str:
        """A shortest product of generators and their inverses that gives this arrow."""
        hom = self._between(self.target(f), self.source(f))
        if hom is None or (position := hom.arrows.index(f)) is None:
            raise InputError(f"the generators do not give {self.arrow_name(f)}: add it to them")
        return self._written(hom.spellings[position])

    def __iter__(self) -> Iterator[Ar]:
        """Every arrow."""
        homs = [hom for s in range(len(self._objects)) for hom in self._from(s).values()]
        homs.sort(key=lambda hom: (len(first := hom.spellings[0].numbers()), first[::-1]))
        return (f for hom in homs for f in hom.arrows)

    @override
    def hom(self, *, source: Ob, target: Ob) -> tuple[Ar, ...]:
        found = self._between(target, source)
        return tuple(found.arrows) if found else ()

    def _between(self, target: Ob, source: Ob) -> _Hom[Ar] | None:
        t, s = position_of(target, self._objects), position_of(source, self._objects)
        return self._from(s).get(t)

    def _from(self, source: int) -> dict[int, _Hom[Ar]]:
        if source not in self._found:
            self._found[source] = self._search(source)
        return self._found[source]

    def _search(self, source: int) -> dict[int, _Hom[Ar]]:
        """Breadth first, so that each arrow is first met by a shortest word."""
        leaving: dict[int, list[_Letter[Ar]]] = {}
        for letter in self._letters:
            leaving.setdefault(letter.source, []).append(letter)
        waiting = deque((x.arrow, x.target, _Spelling(x.number, None)) for x in leaving[source])
        homs: dict[int, _Hom[Ar]] = {}
        while waiting:
            g, target, spelling = waiting.popleft()
            if target not in homs:
                ends = {"source": self._objects[source], "target": self._objects[target]}
                theirs = partial(self._parent.hom, **ends)
                most = _MOST_OF_ENDLESS if isinstance(theirs(), Endless) else _MOST
                homs[target] = _Hom(Members(self._parent), [], absence(self._parent, theirs), most)
            if self._add(homs[target], g, spelling):
                waiting.extend(
                    (self._parent.compose(x.arrow, g), x.target, _Spelling(x.number, spelling))
                    for x in leaving[target]
                )
        return homs

    def _add(self, hom: _Hom[Ar], f: Ar, spelling: _Spelling) -> bool:
        """Record an arrow, and say whether it is new."""
        if hom.arrows.index(f) is not None:
            return False
        if hom.is_absent(f):
            raise InputError(
                f"{self._written(spelling)} is not an arrow of the groupoid: give generators that "
                "are, and run check_laws on it"
            )
        if len(hom.arrows) >= hom.most:
            raise UnavailableError(
                f"the generators give over {len(hom.arrows):,} arrows between two objects, and may "
                "give infinitely many: leave one out"
            )
        hom.arrows.add(f)
        hom.spellings.append(spelling)
        return True

    def _written(self, spelling: _Spelling) -> str:
        return " ".join(self._letters[number].name for number in spelling.numbers())


def generated_by(groupoid: FiniteGroupoid[Ob, Ar], arrows: Iterable[Ar]) -> Subgroupoid[Ob, Ar]:
    """Everything that products and inverses make of these arrows.

    >>> from groupoid.theory import Pair, PairGroupoid
    >>> made = generated_by(PairGroupoid("abc"), [Pair("b", "a"), Pair("b", "c")])
    >>> made.word(Pair("c", "a"))
    '(b<-c)^-1 (b<-a)'
    """
    return Subgroupoid(groupoid, arrows)
