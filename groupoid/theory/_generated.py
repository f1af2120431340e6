"""The smallest subgroupoid that holds some arrows."""

from __future__ import annotations

from collections import deque
from collections.abc import Iterable, Iterator
from typing import final

from typing_extensions import override

from groupoid._numbers.reading import brief
from groupoid.errors import InputError, WrongTypeError
from groupoid.theory._collections import lacks, listed
from groupoid.theory._protocols import (
    Ar,
    FiniteGroupoid,
    Ob,
    difference_finder,
    flaw_finder,
    namer,
    not_an_object,
    objects_of,
    sameness,
)


@final
class Subgroupoid(FiniteGroupoid[Ob, Ar]):
    """What `generated_by` returns: a groupoid that knows how each of its arrows was made."""

    def __init__(self, parent: FiniteGroupoid[Ob, Ar], generators: Iterable[Ar]) -> None:
        self._parent: FiniteGroupoid[Ob, Ar] = parent
        self._objects: list[Ob] = []
        self._found: dict[tuple[int, int], list[tuple[Ar, str]]] = {}
        known, generators = objects_of(parent), listed(generators, "the generators")
        for x in (end for f in generators for end in _ends(parent, f)):
            if x not in known:
                raise not_an_object(x, known)
            if x not in self._objects:
                self._objects.append(x)
        letters = [(f, f"({self._short_name(f)})") for f in generators]
        letters += [(parent.inverse(f), f"{name}^-1") for f, name in letters]
        waiting = deque(letters)
        while waiting:  # Breadth first, so each arrow is first met by a shortest word.
            g, word = waiting.popleft()
            if self._add(g, word):
                following = (x for x in letters if parent.source(x[0]) == parent.target(g))
                waiting.extend((parent.compose(f, g), f"{name} {word}") for f, name in following)

    def word(self, f: Ar, /) -> str:
        """A shortest product of generators and their inverses that gives this arrow."""
        for g, word in self._between(self.target(f), self.source(f)):
            if self.same(f, g):
                return word
        raise InputError(f"the generators do not give {self._short_name(f)}: add it to them")

    def __iter__(self) -> Iterator[Ar]:
        """Every arrow."""
        return (f for found in self._found.values() for f, _ in found)

    @property
    @override
    def objects(self) -> tuple[Ob, ...]:
        """The ends of the generators."""
        return tuple(self._objects)

    @override
    def hom(self, *, source: Ob, target: Ob) -> tuple[Ar, ...]:
        return tuple(f for f, _ in self._between(target, source))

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
        return self._parent.inverse(f)

    def same(self, f: Ar, g: Ar, /) -> bool:
        """Whether two arrows are the same in the parent."""
        return sameness(self._parent)(f, g)

    def _short_name(self, value: object) -> str:
        return namer(self._parent)(value)

    def _difference_between(self, f: Ar, g: Ar) -> str | None:
        return difference_finder(self._parent)(f, g)

    def _flaw_in_arrow(self, f: Ar) -> str | None:
        return flaw_finder(self._parent)(f)

    def _between(self, target: Ob, source: Ob) -> list[tuple[Ar, str]]:
        for x in (target, source):
            if x not in self._objects:
                raise not_an_object(x, self._objects)
        return self._found.setdefault(
            (self._objects.index(target), self._objects.index(source)), []
        )

    def _add(self, f: Ar, word: str) -> bool:
        """Record an arrow, and say whether it is new."""
        target, source = self.target(f), self.source(f)
        found = self._between(target, source)
        if any(self.same(f, g) for g, _ in found):
            return False
        if lacks(self._parent.hom(source=source, target=target), f, self.same):
            raise InputError(
                f"{word} is not an arrow of the groupoid: give generators that are, "
                "and run check_laws on it"
            )
        found.append((f, word))
        return True


def _ends(groupoid: FiniteGroupoid[Ob, Ar], f: Ar) -> tuple[Ob, Ob]:
    try:
        return groupoid.target(f), groupoid.source(f)
    except (AttributeError, TypeError) as error:
        raise WrongTypeError(f"{brief(f)} is not an arrow: take generators from hom") from error


def generated_by(groupoid: FiniteGroupoid[Ob, Ar], arrows: Iterable[Ar]) -> Subgroupoid[Ob, Ar]:
    """Everything that products and inverses make of these arrows.

    >>> from groupoid.theory import Pair, PairGroupoid
    >>> made = generated_by(PairGroupoid("abc"), [Pair("b", "a"), Pair("b", "c")])
    >>> made.word(Pair("c", "a"))
    '(b<-c)^-1 (b<-a)'
    """
    return Subgroupoid(groupoid, arrows)
