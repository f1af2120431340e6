"""The laws of a groupoid."""

from difflib import get_close_matches
from typing import Final, cast

import attrs

from groupoid._scalars.reading import brief
from groupoid.errors import InputError
from groupoid.theory._comparing import Fault
from groupoid.theory._listing import Entry, Listing
from groupoid.theory._protocols import (
    Ar,
    FiniteCategory,
    Groupoid,
    Ob,
    flaw_finder,
    namer,
    same_object,
)
from groupoid.theory._report import MAX_CASES, Failure, Law, Report, trial, try_arrows

_MISTAKES = (
    AttributeError,
    ImportError,
    IndentationError,
    IndexError,
    MemoryError,
    ModuleNotFoundError,
    NameError,
    OverflowError,
    RecursionError,
    ReferenceError,
    SyntaxError,
    SystemError,
    UnboundLocalError,
    ZeroDivisionError,
)
"""What Python raises for a mistake in a program. A subclass is its author's own way to refuse."""

_MOST_PROVED = 100_000
"""With up to so many products, as in a group of order 316, a proof of the laws takes seconds."""


def _ends(listing: Listing[Ob, Ar], f: Entry[Ar], g: Entry[Ar]) -> Fault:
    return (
        listing.misplaced("f", f)
        or listing.misplaced("g", g)
        or listing.misplaced("f after g", Entry(listing.composite(f, g), f.target, g.source))
    )


def _closure(listing: Listing[Ob, Ar], f: Entry[Ar], g: Entry[Ar]) -> Fault:
    return listing.unlisted("f after g", listing.product(f, g))


def _identity(listing: Listing[Ob, Ar], f: Entry[Ar]) -> Fault:
    groupoid, unequal = listing.groupoid, listing.compare.unequal
    after, before = (groupoid.identity(listing.objects[end]) for end in (f.target, f.source))
    return (
        unequal("the identity after f", groupoid.compose(after, f.arrow), "f", f.arrow)
        or unequal("f after the identity", groupoid.compose(f.arrow, before), "f", f.arrow)
        or listing.unlisted("the identity", Entry(before, f.source, f.source))
    )


def _has_identity(listing: Listing[Ob, Ar], x: int) -> Fault:
    if not listing.homs[x, x]:
        return "x has no identity, because hom lists no arrow from x to x"
    identity = Entry(listing.groupoid.identity(listing.objects[x]), x, x)
    return listing.misplaced("its identity", identity) or listing.unlisted("its identity", identity)


def _inverse(listing: Listing[Ob, Ar], f: Entry[Ar]) -> Fault:
    groupoid, unequal = cast("Groupoid[Ob, Ar]", listing.groupoid), listing.compare.unequal
    after, before = (groupoid.identity(listing.objects[end]) for end in (f.target, f.source))
    back = Entry(groupoid.inverse(f.arrow), f.source, f.target)
    return (
        listing.misplaced("its inverse", back)
        or unequal("f after its inverse", listing.composite(f, back), "the identity", after)
        or unequal("its inverse after f", listing.composite(back, f), "the identity", before)
        or listing.unlisted("its inverse", back)
    )


def _associativity(listing: Listing[Ob, Ar], f: Entry[Ar], g: Entry[Ar], h: Entry[Ar]) -> Fault:
    left = listing.composite(listing.product(f, g), h)
    right = listing.composite(f, listing.product(g, h))
    return listing.compare.unequal("(f after g) after h", left, "f after (g after h)", right)


def _refusal(listing: Listing[Ob, Ar], f: Entry[Ar], g: Entry[Ar]) -> Fault:
    start, end = listing.objects[f.source], listing.objects[g.target]
    try:
        composite = listing.groupoid.compose(f.arrow, g.arrow)
    except Exception as error:
        if type(error) in _MISTAKES:
            return f"it raised {error!r}, which is a mistake in compose: refuse with a ValueError"
        return None
    if composite is None or same_object(start, end):  # The ends meet at an object listed twice.
        return None
    return (
        f"f starts at {brief(start)} and g ends at {brief(end)}, "
        f"but f after g = {namer(listing.groupoid)(composite)}"
    )


def _has_a_composite(listing: Listing[Ob, Ar], f: Entry[Ar], g: Entry[Ar]) -> Fault:
    return _ends(listing, f, g) if listing.homs[f.target, g.source] else _closure(listing, f, g)


def _has_a_way_back(listing: Listing[Ob, Ar], f: Entry[Ar]) -> Fault:
    return None if listing.homs[f.source, f.target] else "hom lists no arrow back"


def _arrow_is_new(listing: Listing[Ob, Ar], f: Entry[Ar]) -> Fault:
    return "hom lists it twice" if listing.is_repeat(f) else None


def _object_is_new(listing: Listing[Ob, Ar], x: int) -> Fault:
    if any(same_object(earlier, listing.objects[x]) for earlier in listing.objects[:x]):
        return "objects lists it twice"
    return None


def _is_sound(listing: Listing[Ob, Ar], f: Entry[Ar]) -> Fault:
    return flaw_finder(listing.groupoid)(f.arrow)


ENDS: Final[Law] = Law("ends", "f after g runs from the source of g to the target of f", 2, _ends)
"""A composite has the right ends."""

CLOSURE: Final[Law] = Law("closure", "f after g is one of the arrows", 2, _closure)
"""A composite stays in the groupoid."""

IDENTITY: Final[Law] = Law(
    "identity", "identities are arrows that leave f as it is", 1, _identity, on_object=_has_identity
)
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

_THIN_LAWS = (
    attrs.evolve(ENDS, on_arrows=_has_a_composite),
    attrs.evolve(INVERSE, on_arrows=_has_a_way_back),
)

_DISTINCT = Law(
    "distinct",
    "each object and each arrow is listed once",
    1,
    _arrow_is_new,
    on_object=_object_is_new,
    is_premise=True,
)

_PREMISES = (
    _DISTINCT,
    Law("elements", "f has the elements that its ends determine", 1, _is_sound, is_premise=True),
)


def check_laws(
    groupoid: FiniteCategory[Ob, Ar], *, max_cases: int = MAX_CASES, seed: int = 0
) -> Report:
    """Try every law in `LAWS` on every case, or on `max_cases` random ones if there are more.

    A groupoid's report has the line "inverse". A category has no `inverse` and is spared that law,
    and its report ends by saying so. A report also fails, on a line of its own, if an object or an
    arrow is listed twice, or if a change of basis has a wrong element.

    >>> from groupoid.theory import PairGroupoid
    >>> check_laws(PairGroupoid("ab")).ok
    True
    """
    listing = Listing(groupoid)
    report = trial((*_applicable(LAWS, groupoid), *_PREMISES), listing, listing, max_cases, seed)
    if hasattr(groupoid, "inverse"):
        return report
    remark = "checked only as a category, not as a groupoid: it has no method inverse"
    for name in get_close_matches("inverse", dir(groupoid), n=1, cutoff=0.7):
        remark += f" (is {name} meant to be that?)"
    return attrs.evolve(report, remarks=(remark,))


def _applicable(laws: tuple[Law, ...], groupoid: object) -> list[Law]:
    return [law for law in laws if law.name != INVERSE.name or hasattr(groupoid, "inverse")]


def broken_law(listing: Listing[Ob, Ar]) -> Failure | None:
    """A counterexample to a law of the multiplication table. Only a large table is sampled.

    Associativity is proved by Light's test: it holds if it does with a generator in the middle
    (Clifford and Preston, The Algebraic Theory of Semigroups, volume 1, 1961).
    """
    is_large = listing.count_chains(2) > _MOST_PROVED
    is_thin = all(len(hom) <= 1 for hom in listing.homs.values())
    # With no parallel arrows the ends settle every equation, and no matrices need be compared.
    laws = _applicable(_THIN_LAWS if is_thin else (CLOSURE, IDENTITY, INVERSE), listing.groupoid)
    laws += [ASSOCIATIVITY] * (is_large and not is_thin)
    report = trial([_DISTINCT, *laws], listing, listing, MAX_CASES if is_large else _MOST_PROVED, 0)
    if is_large or is_thin or not report.ok:
        return next(iter(report.failures), None)
    return try_arrows(ASSOCIATIVITY, listing, listing, listing.generating_triples())[1]


def require_lawful(listing: Listing[Ob, Ar]) -> None:
    """Refuse a table that is infinite, or breaks a law."""
    listing.require_finite()
    if failure := broken_law(listing):
        raise InputError(
            f"{brief(listing.groupoid)} breaks a law, so there is no answer: mend it, and run "
            f"check_laws on it. The law of {failure}"
        )
