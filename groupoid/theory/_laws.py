"""The laws of a groupoid."""

from typing import Final

from groupoid.theory._listing import Entry, Listing
from groupoid.theory._protocols import Ar, FiniteGroupoid, Ob
from groupoid.theory._report import MAX_CASES, Law, Report, trial


def _ends(listing: Listing[Ob, Ar], f: Entry[Ar], g: Entry[Ar]) -> bool:
    groupoid, objects = listing.groupoid, listing.objects
    return all(
        (groupoid.target(e.arrow), groupoid.source(e.arrow))
        == (objects[e.target], objects[e.source])
        for e in (f, g, Entry(listing.composite(f, g), f.target, g.source))
    )


def _closure(listing: Listing[Ob, Ar], f: Entry[Ar], g: Entry[Ar]) -> bool:
    return listing.product(f, g) in listing.homs[f.target, g.source]


def _identity(listing: Listing[Ob, Ar], f: Entry[Ar]) -> bool:
    groupoid, same = listing.groupoid, listing.same
    after, before = (groupoid.identity(listing.objects[end]) for end in (f.target, f.source))
    return (
        same(groupoid.compose(after, f.arrow), f.arrow)
        and same(groupoid.compose(f.arrow, before), f.arrow)
        and listing.find(before, f.source, f.source) is not None
    )


def _inverse(listing: Listing[Ob, Ar], f: Entry[Ar]) -> bool:
    groupoid, same = listing.groupoid, listing.same
    after, before = (groupoid.identity(listing.objects[end]) for end in (f.target, f.source))
    back = groupoid.inverse(f.arrow)
    return (
        same(groupoid.compose(f.arrow, back), after)
        and same(groupoid.compose(back, f.arrow), before)
        and listing.find(back, f.source, f.target) is not None
    )


def _associativity(listing: Listing[Ob, Ar], f: Entry[Ar], g: Entry[Ar], h: Entry[Ar]) -> bool:
    left = listing.composite(listing.product(f, g), h)
    return listing.same(left, listing.composite(f, listing.product(g, h)))


def _refusal(listing: Listing[Ob, Ar], f: Entry[Ar], g: Entry[Ar]) -> bool:
    try:
        return listing.groupoid.compose(f.arrow, g.arrow) is None
    except Exception:
        return True


ENDS: Final[Law] = Law("ends", "f after g runs from the source of g to the target of f", 2, _ends)
"""A composite has the right ends."""

CLOSURE: Final[Law] = Law("closure", "f after g is one of the arrows", 2, _closure)
"""A composite stays in the groupoid."""

IDENTITY: Final[Law] = Law("identity", "identities are arrows that leave f as it is", 1, _identity)
"""Each object has an identity."""

INVERSE: Final[Law] = Law("inverse", "an arrow undoes f, on either side", 1, _inverse)
"""Each arrow has an inverse."""

ASSOCIATIVITY: Final[Law] = Law(
    "associativity", "(f after g) after h is f after (g after h)", 3, _associativity
)
"""Brackets do not matter."""

REFUSAL: Final[Law] = Law(
    "refusal", "f after g is refused unless g ends where f starts", 2, _refusal, ends_meet=False
)
"""Composition is partial."""

LAWS: Final[tuple[Law, ...]] = ENDS, CLOSURE, IDENTITY, INVERSE, ASSOCIATIVITY, REFUSAL
"""Every law, in the order that `check_laws` tries them."""


def check_laws(
    groupoid: FiniteGroupoid[Ob, Ar], *, max_cases: int = MAX_CASES, seed: int = 0
) -> Report:
    """Try every law in `LAWS` on every case, or on `max_cases` random ones if there are more.

    >>> from groupoid.theory import PairGroupoid
    >>> check_laws(PairGroupoid("ab")).ok
    True
    """
    listing = Listing(groupoid)
    return trial(LAWS, listing, listing, max_cases, seed)
