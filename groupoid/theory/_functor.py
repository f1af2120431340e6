"""Maps between groupoids that respect their structure."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from functools import cache, partial
from itertools import islice, product
from typing import Any, Generic, TypeVar, cast

import attrs

from groupoid._numbers.reading import brief
from groupoid.theory._collections import lacks
from groupoid.theory._comparing import Comparer, Fault
from groupoid.theory._listing import Entry, Listing
from groupoid.theory._protocols import (
    Ar,
    Category,
    FiniteGroupoid,
    Ob,
    flaw_finder,
    require_members,
    same_object,
    sameness,
)
from groupoid.theory._report import MAX_CASES, Law, Report, trial

Ob2 = TypeVar("Ob2")
Ar2 = TypeVar("Ar2")


@attrs.frozen(eq=False, init=False)
class Functor(Generic[Ob, Ar, Ob2, Ar2]):
    """A map F of objects and arrows from `source` to `target`. Call it on an arrow.

    The source is finite. The target may be infinite, and need not have `objects` or `hom`.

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

    def __init__(
        self,
        *,
        target: Category[Ob2, Ar2],
        source: FiniteGroupoid[Ob, Ar],
        on_objects: Callable[[Ob], Ob2],
        on_arrows: Callable[[Ar], Ar2],
    ) -> None:
        # Any target is taken, but it is typed as finite so that `order(F.target)` needs no cast.
        self.__attrs_init__(
            target=cast("FiniteGroupoid[Ob2, Ar2]", target),
            source=source,
            on_objects=on_objects,
            on_arrows=on_arrows,
        )

    def __call__(self, f: Ar) -> Ar2:
        """The image of an arrow."""
        return self.on_arrows(f)

    def check_laws(self, *, max_cases: int = MAX_CASES, seed: int = 0) -> Report:
        """Check that F keeps ends, identities and composition. It then keeps inverses too."""
        listing = Listing(self.source)
        return trial(_LAWS, _Image(self, listing), listing, max_cases, seed)

    def is_isomorphism(self) -> bool:
        """Whether F is lawful, and pairs off both the objects and the arrows one to one."""
        here = Listing(self.source)
        if not (_has_size(self.target, len(here.objects), len(here.entries)) and self.check_laws()):
            return False
        there = Listing(self.target)
        places = [there.objects.index(self.on_objects(x)) for x in here.objects]
        images = {
            there.find(self(e.arrow), places[e.target], places[e.source]) for e in here.entries
        }
        return images == set(there.entries)


def _has_size(groupoid: FiniteGroupoid[Ob, Ar], object_count: int, arrow_count: int) -> bool:
    """Whether there are just this many objects and arrows. It reads at most one too many."""
    require_members(groupoid)
    objects = list(islice(groupoid.objects, object_count + 1))
    arrows = (f for t, s in product(objects, repeat=2) for f in groupoid.hom(source=s, target=t))
    return (
        len(objects) == object_count and len(list(islice(arrows, arrow_count + 1))) == arrow_count
    )


def _if_listed(read: Callable[[], Iterable[Any] | None]) -> Iterable[Any] | None:
    """The objects or a hom-set of a target, or `None` if it declines to list them."""
    try:
        return read()
    except NotImplementedError:
        return None


class _Image(Generic[Ob, Ar, Ob2, Ar2]):
    """What a functor makes of a listed groupoid."""

    def __init__(self, functor: Functor[Ob, Ar, Ob2, Ar2], listing: Listing[Ob, Ar]) -> None:
        self._functor, self._listing = functor, listing
        self._target, self._compare = functor.target, Comparer(functor.target)
        self._of: Callable[[Entry[Ar]], Ar2] = cache(lambda entry: functor(entry.arrow))
        self._flaw: Callable[[str, Entry[Ar]], Fault] = cache(self._find_flaw)

    def keeps_ends(self, f: Entry[Ar]) -> Fault:
        target, source = self._of_object(f.target), self._of_object(f.source)
        return (
            self._compare.wrong_ends("F(f)", self._of(f), target, source)
            or self._flaw("f", f)
            or self._outside_hom(self._of(f), target, source)
        )

    def gives_an_object(self, x: int) -> Fault:
        image = self._of_object(x)
        objects = _if_listed(lambda: getattr(self._target, "objects", None))
        if objects is not None and lacks(objects, image, same_object):
            return f"F(x) = {brief(image)}, which is not an object of the target"
        return None

    def keeps_identity(self, f: Entry[Ar]) -> Fault:
        return self.keeps_identity_at(f.source)

    def keeps_identity_at(self, x: int) -> Fault:
        image = self._functor(self._functor.source.identity(self._listing.objects[x]))
        identity = self._target.identity(self._of_object(x))
        return self._compare.unequal("F(the identity)", image, "the target's identity", identity)

    def keeps_composition(self, f: Entry[Ar], g: Entry[Ar]) -> Fault:
        whole = self._listing.product(f, g)
        in_parts = self._target.compose(self._of(f), self._of(g))
        fault = self._compare.unequal("F(f after g)", self._of(whole), "F(f) after F(g)", in_parts)
        # A wrong way to compose can make both sides wrong alike.
        return fault or self._flaw("f after g", whole)

    def _of_object(self, x: int) -> Ob2:
        return self._functor.on_objects(self._listing.objects[x])

    def _outside_hom(self, image: Ar2, target: Ob2, source: Ob2) -> Fault:
        if getattr(self._target, "hom", None) is None:
            return None
        hom = partial(self._target.hom, source=source, target=target)
        arrows = _if_listed(hom)
        if arrows is not None and lacks(arrows, image, sameness(self._target)):
            return self._compare.outside("F(f)", image, hom())
        return None

    def _find_flaw(self, label: str, f: Entry[Ar]) -> Fault:
        """What the map and the two groupoids can themselves see wrong in an arrow or its image."""
        flaw_in_image = getattr(self._functor.on_arrows, "_flaw_in_image", lambda f, image: None)
        image = self._of(f)
        if flaw := flaw_in_image(f.arrow, image) or flaw_finder(self._target)(image):
            return f"in F({label}), {flaw}"
        if flaw := flaw_finder(self._functor.source)(f.arrow):
            return f"in {label}, {flaw}"
        return None


_LAWS = (
    Law(
        "ends",
        "F(f) is an arrow between the images of the ends of f",
        1,
        _Image.keeps_ends,
        on_object=_Image.gives_an_object,
    ),
    Law(
        "identity",
        "F takes the identity at the source of f to one",
        1,
        _Image.keeps_identity,
        on_object=_Image.keeps_identity_at,
    ),
    Law("composition", "F(f after g) is F(f) after F(g)", 2, _Image.keeps_composition),
)
