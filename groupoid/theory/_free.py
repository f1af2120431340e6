"""The groupoid of all the ways to walk about a graph."""

from __future__ import annotations

from collections import Counter, deque
from collections.abc import Hashable, Iterable, Iterator, Mapping
from functools import reduce
from typing import Any, Generic, TypeVar, final

import attrs
from typing_extensions import override

from groupoid._runtime.properties import cached_property
from groupoid._scalars.reading import brief
from groupoid.errors import CompositionError, InputError, WrongTypeError
from groupoid.theory._collections import Endless, distinct
from groupoid.theory._functor import Functor
from groupoid.theory._lookup import not_an_arrow
from groupoid.theory._protocols import (
    Ar,
    FiniteGroupoid,
    Groupoid,
    Ob,
    ends_of,
    not_an_object,
    require_meeting,
    same_object,
)

X = TypeVar("X", bound=Hashable)
Letter = tuple[Hashable, int]


@final
@attrs.frozen
class Word(Generic[X]):
    """An arrow of a `FreeGroupoid`.

    `letters` has the name of each edge with 1, or -1 for its inverse. The last is taken first.
    """

    target: X
    source: X
    letters: tuple[Letter, ...]

    def __matmul__(self, other: Word[X]) -> Word[X]:
        """This word after another, which must end at its source. Steps back cancel."""
        if not isinstance(other, Word):
            raise CompositionError(
                f"{self} composes with a Word, not {brief(other)}: take one from generator(name)",
                Word,
                other,
            )
        require_meeting(self, other)
        count = 0  # Of the letters that cancel where the two words meet.
        for (name, power), letter in zip(reversed(self.letters), other.letters, strict=False):
            if letter != (name, -power):
                break
            count += 1
        kept = self.letters[: len(self.letters) - count] + other.letters[count:]
        return Word(self.target, other.source, kept)

    def inverse(self) -> Word[X]:
        """The same walk, backwards."""
        letters = tuple((name, -power) for name, power in reversed(self.letters))
        return Word(self.source, self.target, letters)

    @override
    def __str__(self) -> str:
        names = (f"{name}^-1" if power < 0 else str(name) for name, power in self.letters)
        return " ".join(names) or f"1_{self.source}"


@final
class FreeGroupoid(FiniteGroupoid[X, Word[X]]):
    """The words in some edges and their inverses, in which nothing cancels but a step back.

    `edges` maps a name to (target, source). A loop in the graph makes hom-sets infinite.

    >>> triangle = FreeGroupoid({"f": ("b", "a"), "g": ("c", "b"), "h": ("c", "a")})
    >>> f, g, h = map(triangle.generator, "fgh")
    >>> print(h.inverse() @ g @ f, triangle.rank)
    h^-1 g f 1
    """

    def __init__(self, edges: Mapping[Any, tuple[X, X]]) -> None:
        if not isinstance(edges, Mapping) or not all(map(_is_pair, edges.values())):
            raise WrongTypeError(
                f"{brief(edges)} does not map each name to two ends: "
                "write {'f': (target, source)}"
            )
        self._edges: dict[Hashable, Word[X]] = {
            name: Word(target, source, ((name, 1),)) for name, (target, source) in edges.items()
        }
        ends = distinct([end for pair in edges.values() for end in pair], "the ends")
        self._leaving: dict[X, list[Word[X]]] = {x: [] for x in ends}
        for step in (*self._edges.values(), *map(self.inverse, self._edges.values())):
            self._leaving[step.source].append(step)

    def generator(self, name: Hashable) -> Word[X]:
        """The word of one letter."""
        if not isinstance(name, Hashable) or name not in self._edges:
            raise InputError(
                f"{brief(name)} is not an edge: choose from {brief(list(self._edges))}"
            )
        return self._edges[name]

    @property
    def rank(self) -> int:
        """The number of independent loops: the edges that a spanning forest leaves out."""
        return len(self._edges) - len(self._leaving) + len(set(self._roots.values()))

    def functor(
        self, target: Groupoid[Ob, Ar], images: Mapping[Any, Ar]
    ) -> Functor[X, Word[X], Ob, Ar]:
        """The one functor that takes each edge to its image. Objects go to the images' ends."""
        if not isinstance(images, Mapping) or images.keys() != self._edges.keys():
            raise InputError(
                f"give a mapping with one image for each of {brief(list(self._edges))}"
            )
        arrows, objects = dict(images), dict[X, Ob]()
        for name, edge in self._edges.items():
            ends = ends_of(target, arrows[name])
            for x, image in zip((edge.target, edge.source), ends, strict=True):
                if not same_object(first := objects.setdefault(x, image), image):
                    raise CompositionError(
                        f"the image of {name!r} takes {x!r} to {brief(image)}, but an earlier one "
                        f"took it to {brief(first)}: give images that meet as the edges do",
                        first,
                        image,
                    )

        def on_arrows(word: Word[X]) -> Ar:
            end, start = ends_of(self, word)
            if start not in objects or word not in _Words(self, end, start):
                raise not_an_arrow(word, self)
            steps = [
                arrows[n] if power > 0 else target.inverse(arrows[n]) for n, power in word.letters
            ]
            return reduce(target.compose, steps) if steps else target.identity(objects[word.source])

        return Functor(
            target=target, source=self, on_objects=objects.__getitem__, on_arrows=on_arrows
        )

    @property
    @override
    def objects(self) -> tuple[X, ...]:
        """The ends of the edges."""
        return tuple(self._leaving)

    @override
    def hom(self, *, source: X, target: X) -> Iterable[Word[X]]:
        """The words from one object to another, the shortest first."""
        root = self._roots[self.identity(source).source]
        if root != self._roots[self.identity(target).source]:
            return ()
        words = _Words(self, target, source)
        return words if root in self._with_loops else tuple(words)

    @override
    def source(self, f: Word[X], /) -> X:
        return f.source

    @override
    def target(self, f: Word[X], /) -> X:
        return f.target

    @override
    def identity(self, x: X, /) -> Word[X]:
        if not isinstance(x, Hashable) or x not in self._leaving:
            raise not_an_object(x, self._leaving)
        return Word(x, x, ())

    @override
    def compose(self, f: Word[X], g: Word[X], /) -> Word[X]:
        return f @ g

    @override
    def inverse(self, f: Word[X], /) -> Word[X]:
        return f.inverse()

    @override
    def __repr__(self) -> str:
        return f"FreeGroupoid({ {name: (f.target, f.source) for name, f in self._edges.items()} })"

    @property
    def _generators(self) -> tuple[Word[X], ...]:
        return tuple(self._edges.values())

    @cached_property
    def _roots(self) -> dict[X, X]:
        """The first object of each object's component."""
        roots: dict[X, X] = {}
        for root in self._leaving:
            waiting = [root]
            while waiting:
                if (x := waiting.pop()) not in roots:
                    roots[x] = root
                    waiting += (step.target for step in self._leaving[x])
        return roots

    @cached_property
    def _with_loops(self) -> set[X]:
        spare = Counter(self._roots[edge.source] for edge in self._edges.values())
        spare.subtract(self._roots.values())
        return {root for root, count in spare.items() if count >= 0}


def _is_pair(value: object) -> bool:
    return isinstance(value, tuple | list) and len(value) == 2


@attrs.frozen(repr=False)
class _Words(Endless[Word[X]]):
    _free: FreeGroupoid[X]
    _target: X
    _source: X

    @override
    def __iter__(self) -> Iterator[Word[X]]:
        free = self._free
        waiting = deque([free.identity(self._source)])
        while waiting:
            word = waiting.popleft()
            if word.target == self._target:
                yield word
            longer = (free.compose(step, word) for step in free._leaving[word.target])
            waiting.extend(w for w in longer if len(w.letters) > len(word.letters))

    @override
    def __contains__(self, word: object) -> bool:
        if not isinstance(word, Word) or (word.target, word.source) != (self._target, self._source):
            return False
        place, undoing = word.source, None
        for name, power in reversed(word.letters):
            steps = [s for s in self._free._leaving[place] if s.letters == ((name, power),)]
            if not steps or (name, power) == undoing:
                return False
            place, undoing = steps[0].target, (name, -power)
        return bool(place == word.target)

    @override
    def __repr__(self) -> str:
        return f"<the words from {self._source!r} to {self._target!r}>"
