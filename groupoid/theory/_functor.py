"""Maps between groupoids that respect their structure."""

from __future__ import annotations

from collections.abc import Callable
from functools import cache
from typing import Generic, TypeVar

import attrs

from groupoid.theory._listing import Entry, Listing
from groupoid.theory._protocols import Ar, FiniteGroupoid, Ob, sameness
from groupoid.theory._report import MAX_CASES, Law, Report, trial

Ob2 = TypeVar("Ob2")
Ar2 = TypeVar("Ar2")


@attrs.frozen(eq=False)
class Functor(Generic[Ob, Ar, Ob2, Ar2]):
    """A map F of objects and arrows from `source` to `target`. Call it on an arrow.

    >>> from groupoid.theory import Pair, PairGroupoid
    >>> F = Functor(
    ...     target=PairGroupoid("AB"),
    ...     source=PairGroupoid("ab"),
    ...     on_objects=str.upper,
    ...     on_arrows=lambda f: Pair(f.target.upper(), f.source.upper()),
    ... )
    >>> F.check_laws().ok, F.is_isomorphism()
    (True, True)
    """

    target: FiniteGroupoid[Ob2, Ar2] = attrs.field(kw_only=True)
    source: FiniteGroupoid[Ob, Ar] = attrs.field(kw_only=True)
    on_objects: Callable[[Ob], Ob2] = attrs.field(kw_only=True, repr=False)
    on_arrows: Callable[[Ar], Ar2] = attrs.field(kw_only=True, repr=False)

    def __call__(self, f: Ar) -> Ar2:
        """The image of an arrow."""
        return self.on_arrows(f)

    def check_laws(self, *, max_cases: int = MAX_CASES, seed: int = 0) -> Report:
        """Check that F keeps ends, identities and composition. It then keeps inverses too."""
        listing = Listing(self.source)
        return trial(_LAWS, _Image(self, listing), listing, max_cases, seed)

    def is_isomorphism(self) -> bool:
        """Whether F is lawful, and pairs off both the objects and the arrows one to one."""
        here, there = Listing(self.source), Listing(self.target)
        sizes_agree = all(
            len(a) == len(b)
            for a, b in ((here.objects, there.objects), (here.entries, there.entries))
        )
        if not (sizes_agree and self.check_laws()):
            return False
        places = [there.objects.index(self.on_objects(x)) for x in here.objects]
        images = {
            there.find(self(e.arrow), places[e.target], places[e.source]) for e in here.entries
        }
        return images == set(there.entries)


class _Image(Generic[Ob, Ar, Ob2, Ar2]):
    """What a functor makes of a listed groupoid."""

    def __init__(self, functor: Functor[Ob, Ar, Ob2, Ar2], listing: Listing[Ob, Ar]) -> None:
        self._functor, self._listing = functor, listing
        self._target, self._same = functor.target, sameness(functor.target)
        self._of: Callable[[Entry[Ar]], Ar2] = cache(lambda entry: functor(entry.arrow))

    def keeps_ends(self, f: Entry[Ar]) -> bool:
        there, image = self._target, self._of(f)
        t, s = (self._functor.on_objects(self._listing.objects[i]) for i in (f.target, f.source))
        return (
            (there.target(image), there.source(image)) == (t, s)
            and t in there.objects
            and any(self._same(image, arrow) for arrow in there.hom(source=s, target=t))
        )

    def keeps_identity(self, f: Entry[Ar]) -> bool:
        functor, x = self._functor, self._listing.objects[f.source]
        image = functor(functor.source.identity(x))
        return self._same(image, self._target.identity(functor.on_objects(x)))

    def keeps_composition(self, f: Entry[Ar], g: Entry[Ar]) -> bool:
        whole = self._of(self._listing.product(f, g))
        return self._same(whole, self._target.compose(self._of(f), self._of(g)))


_LAWS = (
    Law("ends", "F(f) is an arrow between the images of the ends of f", 1, _Image.keeps_ends),
    Law("identity", "F takes the identity at the source of f to one", 1, _Image.keeps_identity),
    Law("composition", "F(f after g) is F(f) after F(g)", 2, _Image.keeps_composition),
)
