"""Maps between groupoids that respect their structure."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping
from contextlib import suppress
from functools import cache, partial
from itertools import chain, islice, product
from typing import Any, Generic, TypeVar, cast

import attrs

from groupoid._scalars.reading import brief
from groupoid.errors import CompositionError, InputError, UnavailableError
from groupoid.theory._collections import Endless, is_empty, lacks
from groupoid.theory._comparing import Comparer, Fault
from groupoid.theory._laws import require_lawful
from groupoid.theory._listing import Entry, Listing
from groupoid.theory._lookup import ArrowTable, ObjectTable, as_function, require_entries
from groupoid.theory._members import Members, absence
from groupoid.theory._protocols import (
    Ar,
    Category,
    FiniteGroupoid,
    Ob,
    flaw_finder,
    is_alike,
    lookalike_note,
    objects_of,
    require_keywords,
    require_members,
    same_object,
    sameness,
)
from groupoid.theory._report import MAX_CASES, Law, Report, attempt, trial
from groupoid.theory._within import Kernel, isomorphisms

Ob2 = TypeVar("Ob2")
Ar2 = TypeVar("Ar2")
Ob0 = TypeVar("Ob0")
Ar0 = TypeVar("Ar0")


@attrs.frozen(eq=False, init=False)
class Functor(Generic[Ob, Ar, Ob2, Ar2]):
    """A map F of objects and arrows from `source` to `target`. Call it on an arrow.

    Either may be only a category. To check the laws the source must be finite; the target may be
    infinite, and need not have `objects` or `hom`. `on_objects` and `on_arrows` are functions or
    mappings.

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
        source: Category[Ob, Ar],
        on_objects: Callable[[Ob], Ob2] | Mapping[Ob, Ob2],
        on_arrows: Callable[[Ar], Ar2] | Mapping[Ar, Ar2],
    ) -> None:
        # Any ends are taken, but they are typed as finite so that `order(F.target)` needs no cast.
        self.__attrs_init__(
            target=cast("FiniteGroupoid[Ob2, Ar2]", target),
            source=cast("FiniteGroupoid[Ob, Ar]", source),
            on_objects=as_function(on_objects, "on_objects"),
            on_arrows=as_function(on_arrows, "on_arrows"),
        )

    def __call__(self, f: Ar) -> Ar2:
        """The image of an arrow."""
        return self.on_arrows(f)

    def __matmul__(self, other: Functor[Ob0, Ar0, Ob, Ar]) -> Functor[Ob0, Ar0, Ob2, Ar2]:
        """This functor after another, whose target is its source."""
        if not (isinstance(other, Functor) and is_alike(self.source, other.target)):
            found = other.target if isinstance(other, Functor) else other
            raise CompositionError(
                f"this functor starts from {brief(self.source)}, not from {brief(found)}: "
                f"put it after a Functor with that target{lookalike_note(self.source, found)}",
                self.source,
                found,
            )
        return Functor(
            target=self.target,
            source=other.source,
            on_objects=partial(_in_turn, self.on_objects, other.on_objects),
            on_arrows=partial(_in_turn, self, other),
        )

    def inverse(self) -> Functor[Ob2, Ar2, Ob, Ar]:
        """The functor that undoes this isomorphism.

        Raises
        ------
        UnavailableError
            If this is not an isomorphism.

        Examples
        --------
        >>> from groupoid.theory import Group
        >>> clock = Group(range(5), multiply=lambda g, h: (g + h) % 5)
        >>> double = Functor(
        ...     target=clock, source=clock, on_objects={(): ()}, on_arrows=lambda g: 2 * g % 5
        ... )
        >>> double.inverse()(1)
        3
        """
        if not self.is_isomorphism():
            raise UnavailableError(
                "this functor is not an isomorphism, so it has no inverse: run its check_laws, "
                "or if it is an equivalence, find one back with equivalence(target=..., source=...)"
            )
        here = Listing(self.source)
        return Functor(
            target=self.source,
            source=self.target,
            on_objects=ObjectTable(list(map(self.on_objects, here.objects)), here.objects),
            on_arrows=ArrowTable(self.target, ((self(e.arrow), e.arrow) for e in here.entries)),
        )

    def kernel(self) -> FiniteGroupoid[Ob, Ar]:
        """The normal subgroupoid of the arrows that go to identities. It has every object.

        Raises
        ------
        InputError
            If this map breaks a law of functors.

        Examples
        --------
        >>> from groupoid.theory import Group, vertex_group
        >>> clock = Group(range(6), multiply=lambda g, h: (g + h) % 6)
        >>> double = Functor(
        ...     target=clock, source=clock, on_objects={(): ()}, on_arrows=lambda g: 2 * g % 6
        ... )
        >>> vertex_group(double.kernel(), ())
        (0, 3)
        """
        require_members(self.source)
        here, same = self._whole_source(), sameness(self.target)
        if not self._is_lawful(here):
            raise InputError(
                "this map is not a functor, so it has no kernel: run its check_laws to see why"
            )
        images = list(map(self.on_objects, here.objects))
        arrows = (
            f.arrow
            for f in here.entries
            if same_object(images[f.target], images[f.source])
            and same(self(f.arrow), self.target.identity(images[f.source]))
        )
        return Kernel(self.source, arrows)

    def check_laws(self, *, max_cases: int = MAX_CASES, seed: int = 0) -> Report:
        """Check that F keeps ends, identities and composition. It then keeps inverses too."""
        listing = Listing(self.source)
        return trial(_LAWS, _Image(self, listing), listing, max_cases, seed)

    def is_isomorphism(self) -> bool:
        """Whether F is lawful, and pairs off both the objects and the arrows one to one.

        Raises
        ------
        InputError
            If it does, but between tables that break a law, such as associativity.
        """
        here = self._whole_source()
        if not _has_size(self.target, len(here.objects), len(here.entries)):
            return False
        if not self._is_lawful(here):
            return False
        there = Listing(self.target)
        places = [there.objects.index(self.on_objects(x)) for x in here.objects]
        images = {
            there.find(self(e.arrow), places[e.target], places[e.source]) for e in here.entries
        }
        if images != set(there.entries):
            return False
        require_lawful(here)
        return True

    def is_equivalence(self) -> bool:
        """Whether F is lawful, fully faithful and essentially surjective.

        That is, it pairs off each hom-set with its image's, and reaches every object of the target
        up to isomorphism.

        Raises
        ------
        InputError
            If it does, but between tables that break a law, such as associativity.
        """
        here, target = self._whole_source(), self.target
        others = objects_of(target)
        if not self._is_lawful(here):
            return False
        images = list(map(self.on_objects, here.objects))
        for (t, s), hom in here.homs.items():
            found = Members(target, (self(entry.arrow) for entry in hom))
            is_faithful = not any(map(found.is_repeat, range(len(found))))
            theirs = target.hom(source=images[s], target=images[t])
            if not (is_faithful and _count([theirs], len(hom)) == len(hom)):
                return False
        if not all(any(_are_isomorphic(target, y, x) for x in images) for y in others):
            return False
        require_lawful(here)
        require_lawful(Listing(target))
        return True

    def _is_lawful(self, listing: Listing[Ob, Ar]) -> bool:
        """For certain. A sample could miss one wrong arrow, but a generating set cannot."""
        image = _Image(self, listing)
        report = trial(_LAWS, image, listing, MAX_CASES, 0)
        if not (report.ok and report.sampled):
            return report.ok
        faults = chain(
            (attempt(image.keeps_ends, f) for f in listing.entries),
            (attempt(image.keeps_composition, f, g) for f, g in listing.generating_pairs()),
        )
        return not any(faults)

    def _whole_source(self) -> Listing[Ob, Ar]:
        listing = Listing(self.source)
        if listing.endless:
            raise UnavailableError(
                f"{brief(self.source)} has infinitely many arrows, which are too many to list: "
                "use check_laws, which tries a sample, or call the functor on one arrow"
            )
        require_entries(self.on_objects, listing.objects)
        require_entries(self.on_arrows, (entry.arrow for entry in listing.entries))
        return listing


def _in_turn(second: Callable[[Any], Any], first: Callable[[Any], Any], value: object) -> Any:
    return second(first(value))


def _are_isomorphic(category: FiniteGroupoid[Ob, Ar], x: Ob, y: Ob) -> bool:
    if hasattr(category, "inverse"):
        return not is_empty(category.hom(source=x, target=y))
    return same_object(x, y) or not is_empty(isomorphisms(category, x, y))


def _count(homs: Iterable[Iterable[Ar]], most: int) -> int:
    """The number of arrows, or one more than `most`, which is as far as they are read."""
    arrows = (range(most + 1) if isinstance(hom, Endless) else hom for hom in homs)
    return len(list(islice(chain.from_iterable(arrows), most + 1)))


def _has_size(groupoid: FiniteGroupoid[Ob, Ar], object_count: int, arrow_count: int) -> bool:
    """Whether there are just this many objects and arrows. It reads at most one too many."""
    require_members(groupoid, inverse=False)
    objects = list(islice(groupoid.objects, object_count + 1))
    homs = (groupoid.hom(source=s, target=t) for t, s in product(objects, repeat=2))
    return len(objects) == object_count and _count(homs, arrow_count) == arrow_count


def outside_hom(
    category: FiniteGroupoid[Ob, Ar], target: Ob, source: Ob
) -> Callable[[str, Ar], Fault]:
    """A check that an arrow is in a hom-set, so far as the category lists that."""
    is_absent: Callable[[Ar], bool] | None = None
    if getattr(category, "hom", None) is not None:
        hom = partial(category.hom, source=source, target=target)
        with suppress(NotImplementedError):
            is_absent = None if hom() is None else absence(category, hom)

    def check(label: str, f: Ar) -> Fault:
        return Comparer(category).outside(label, f, hom()) if is_absent and is_absent(f) else None

    return check


def _if_listed(read: Callable[[], Iterable[Any] | None]) -> Iterable[Any] | None:
    """The objects of a target, or `None` if it declines to list them."""
    try:
        return read()
    except NotImplementedError:
        return None


class _Image(Generic[Ob, Ar, Ob2, Ar2]):
    """What a functor makes of a listed groupoid."""

    def __init__(self, functor: Functor[Ob, Ar, Ob2, Ar2], listing: Listing[Ob, Ar]) -> None:
        require_keywords(functor.target)
        self._functor, self._listing = functor, listing
        self._target, self._compare = functor.target, Comparer(functor.target)
        self._of: Callable[[Entry[Ar]], Ar2] = cache(lambda entry: functor(entry.arrow))
        self._flaw: Callable[[str, Entry[Ar]], Fault] = cache(self._find_flaw)
        self._outside = cache(self._check_of_hom)

    def keeps_ends(self, f: Entry[Ar]) -> Fault:
        target, source = self._of_object(f.target), self._of_object(f.source)
        return (
            self._compare.wrong_ends("F(f)", self._of(f), target, source)
            or self._flaw("f", f)
            or self._outside(f.target, f.source)("F(f)", self._of(f))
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

    def _check_of_hom(self, target: int, source: int) -> Callable[[str, Ar2], Fault]:
        return outside_hom(self._target, self._of_object(target), self._of_object(source))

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
