"""A groupoid's arrows, listed once, with each product computed at most once.

Objects are known by their positions, so neither they nor the arrows need to be hashable.
"""

from __future__ import annotations

import random
from collections.abc import Iterator
from itertools import islice, product
from typing import Generic

import attrs

from groupoid.theory._collections import Endless, listed
from groupoid.theory._comparing import Comparer, Fault
from groupoid.theory._members import Members
from groupoid.theory._protocols import Ar, FiniteCategory, Ob, objects_of, sameness

_SAMPLE = 5
"""So many arrows stand for an endless hom-set. The cases of associativity grow as its cube."""


@attrs.frozen(eq=False)
class Entry(Generic[Ar]):
    """An arrow, and the positions of the objects that it was listed between."""

    arrow: Ar
    target: int
    source: int
    place: int | None = None
    """Its position in its hom-set, if it is listed."""


class Listing(Generic[Ob, Ar]):
    def __init__(self, groupoid: FiniteCategory[Ob, Ar], among: list[Ob] | None = None) -> None:
        """List the arrows between all the objects, or only `among` some."""
        self.groupoid, self.same = groupoid, sameness(groupoid)
        self.compare = Comparer(groupoid)
        self.objects = objects_of(groupoid) if among is None else among
        self.homs: dict[tuple[int, int], list[Entry[Ar]]] = {}
        self.endless: dict[tuple[int, int], Endless[Ar]] = {}
        """The hom-sets of which only the first arrows are listed."""
        for (t, target), (s, source) in product(enumerate(self.objects), repeat=2):
            arrows = groupoid.hom(source=source, target=target)
            if isinstance(arrows, Endless):
                self.endless[t, s], arrows = arrows, islice(arrows, _SAMPLE)
            every = listed(arrows, "the arrows that hom gives")
            self.homs[t, s] = [Entry(f, t, s, i) for i, f in enumerate(every)]
        self._members = {
            ends: Members(groupoid, (entry.arrow for entry in hom))
            for ends, hom in self.homs.items()
        }
        self.entries = [entry for hom in self.homs.values() for entry in hom]
        if self.entries:
            self._require_comparable(self.entries[0].arrow)
        self._into: list[list[Entry[Ar]]] = [[] for _ in self.objects]
        for entry in self.entries:
            self._into[entry.target].append(entry)
        self._composites: dict[tuple[Entry[Ar], Entry[Ar]], Ar] = {}
        self._products: dict[tuple[Entry[Ar], Entry[Ar]], Entry[Ar]] = {}

    def _require_comparable(self, f: Ar) -> None:
        """Arrows that `==` cannot compare should raise once, and not seem to break every law."""
        if not hasattr(self.groupoid, "same"):
            self.same(f, f)

    def require_finite(self) -> None:
        for hom in self.endless.values():
            listed(hom, "the arrows")

    def find(self, arrow: Ar, target: int, source: int) -> Entry[Ar] | None:
        """The listed arrow between these objects that is the same as this one."""
        place = self._members[target, source].index(arrow)
        return None if place is None else self.homs[target, source][place]

    def is_repeat(self, f: Entry[Ar]) -> bool:
        return self._members[f.target, f.source].is_repeat(f.place or 0)

    def misplaced(self, label: str, f: Entry[Ar]) -> Fault:
        """What is wrong if an arrow does not run between the objects that it should."""
        target, source = self.objects[f.target], self.objects[f.source]
        return self.compare.wrong_ends(label, f.arrow, target, source)

    def unlisted(self, label: str, f: Entry[Ar]) -> Fault:
        """What is wrong if an arrow is none of those listed between these objects."""
        hom = self.homs[f.target, f.source]
        if f.place is not None or self.find(f.arrow, f.target, f.source):
            return None
        if f.arrow in self.endless.get((f.target, f.source), ()):
            return None
        return self.compare.outside(label, f.arrow, [entry.arrow for entry in hom])

    def composite(self, f: Entry[Ar], g: Entry[Ar]) -> Ar:
        """f after g, as the groupoid computes it."""
        if (f, g) not in self._composites:
            self._composites[f, g] = self.groupoid.compose(f.arrow, g.arrow)
        return self._composites[f, g]

    def product(self, f: Entry[Ar], g: Entry[Ar]) -> Entry[Ar]:
        """f after g, as it is listed. If it is not, an entry that stands outside the list."""
        if (f, g) not in self._products:
            ends, arrow = (f.target, g.source), self.composite(f, g)
            self._products[f, g] = self.find(arrow, *ends) or Entry(arrow, *ends)
        return self._products[f, g]

    def count_chains(self, length: int) -> int:
        """How many sequences of this many arrows meet end to end."""
        ending_at = [1] * len(self.objects)
        for _ in range(length):
            ending_at = [sum(ending_at[e.source] for e in into) for into in self._into]
        return sum(ending_at)

    def chains(self, length: int) -> Iterator[tuple[Entry[Ar], ...]]:
        if length == 1:
            return ((entry,) for entry in self.entries)
        return ((*c, entry) for c in self.chains(length - 1) for entry in self._into[c[-1].source])

    def generating_pairs(self) -> Iterator[tuple[Entry[Ar], Entry[Ar]]]:
        """Each f of a set whose products give every arrow, with each g that it can follow."""
        generators: list[list[Entry[Ar]]] = [[] for _ in self.objects]  # By their sources.
        reached: set[Entry[Ar]] = set()
        for entry in (entry for entry in self.entries if entry not in reached):
            generators[entry.source].append(entry)
            waiting = [entry]
            for g in self._into[entry.source]:
                yield entry, g
                if g in reached:
                    waiting.append(self.product(entry, g))
            while waiting:
                if (g := waiting.pop()) not in reached and g.place is not None:
                    reached.add(g)
                    waiting += (self.product(f, g) for f in generators[g.target])

    def generating_triples(self) -> Iterator[tuple[Entry[Ar], ...]]:
        """Each three arrows that meet end to end, of which the middle one is a generator."""
        leaving: list[list[Entry[Ar]]] = [[] for _ in self.objects]
        for entry in self.entries:
            leaving[entry.source].append(entry)
        return ((f, g, h) for g, h in self.generating_pairs() for f in leaving[g.target])

    def random_chains(self, length: int, rng: random.Random) -> Iterator[tuple[Entry[Ar], ...]]:
        while True:
            chain = [rng.choice(self.entries)]
            while len(chain) < length and self._into[chain[-1].source]:
                chain.append(rng.choice(self._into[chain[-1].source]))
            if len(chain) == length:
                yield tuple(chain)
