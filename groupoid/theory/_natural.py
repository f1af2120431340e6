"""Maps between functors."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping
from functools import cache
from typing import Generic

import attrs

from groupoid._scalars.reading import brief
from groupoid.errors import CompositionError, InputError, UnavailableError, WrongTypeError
from groupoid.theory._comparing import Comparer, Fault
from groupoid.theory._functor import Ar2, Functor, Ob2, outside_hom
from groupoid.theory._listing import Entry, Listing
from groupoid.theory._lookup import ObjectTable, as_function
from groupoid.theory._protocols import (
    Ar,
    Ob,
    ends_of,
    is_alike,
    lookalike_note,
    namer,
    object_namer,
    objects_of,
    require_keywords,
    same_object,
    sameness,
)
from groupoid.theory._report import MAX_CASES, Law, Report, trial
from groupoid.theory._within import core


@attrs.frozen(eq=False, kw_only=True, init=False)
class NaturalTransformation(Generic[Ob, Ar, Ob2, Ar2]):
    """For each object x, an arrow `component(x)` from F(x) to G(x), where F is `source`.

    It is natural if going by F(f) and then across is always going across and then by G(f).
    `component` is a function or a mapping.

    Examples
    --------
    >>> from groupoid.theory import Group
    >>> clock = Group(range(5), multiply=lambda g, h: (g + h) % 5)
    >>> F = Functor(target=clock, source=clock, on_objects={(): ()}, on_arrows=lambda g: g)
    >>> a = NaturalTransformation(target=F, source=F, component={(): 2})
    >>> (a @ a)(()), a.inverse()(())
    (4, 3)
    """

    target: Functor[Ob, Ar, Ob2, Ar2]
    source: Functor[Ob, Ar, Ob2, Ar2]
    component: Callable[[Ob], Ar2] = attrs.field(repr=False)

    def __init__(
        self,
        *,
        target: Functor[Ob, Ar, Ob2, Ar2],
        source: Functor[Ob, Ar, Ob2, Ar2],
        component: Callable[[Ob], Ar2] | Mapping[Ob, Ar2],
    ) -> None:
        function = as_function(component, "the component")
        self.__attrs_init__(target=target, source=source, component=function)
        for functor in self.target, self.source:
            if not isinstance(functor, Functor):
                raise WrongTypeError(f"{brief(functor)} is not a Functor: give one at each end")
        for role in "source", "target":
            first, second = getattr(self.source, role), getattr(self.target, role)
            if not is_alike(first, second):
                raise CompositionError(
                    f"one functor has the {role} {brief(first)}, and the other {brief(second)}: "
                    f"give both the same{lookalike_note(first, second)}",
                    first,
                    second,
                )

    def __call__(self, x: Ob) -> Ar2:
        """The component at an object."""
        return self.component(x)

    def __matmul__(
        self, other: NaturalTransformation[Ob, Ar, Ob2, Ar2]
    ) -> NaturalTransformation[Ob, Ar, Ob2, Ar2]:
        """This transformation after another, object by object: their vertical composite."""
        if not isinstance(other, NaturalTransformation):
            raise CompositionError(
                f"a NaturalTransformation composes with another, not with {brief(other)}: give one",
                NaturalTransformation,
                other,
            )
        if difference := _difference(self.source, other.target):
            raise CompositionError(
                "the left transformation must start from the functor at which the right one ends, "
                f"so swap them or put one between them: those functors differ {difference}",
                self.source,
                other.target,
            )
        objects, compose = objects_of(self.source.source), self.source.target.compose
        arrows = ObjectTable(objects, map(compose, self._components(), other._components()))
        return NaturalTransformation(target=self.target, source=other.source, component=arrows)

    def inverse(self) -> NaturalTransformation[Ob, Ar, Ob2, Ar2]:
        """The transformation back, whose components are the inverses of these.

        Raises
        ------
        InputError
            If a component has the wrong ends, or has no inverse in a finite category.
        UnavailableError
            If the functors' target has neither `inverse` nor a `hom` in which to look for one.
        """
        objects, category = objects_of(self.source.source), self.source.target
        if not hasattr(category, "inverse"):
            if getattr(category, "hom", None) is None:
                raise UnavailableError(
                    f"the components cannot be inverted in {brief(category)}: give it inverse"
                )
            category = core(category)
        arrows = ObjectTable(objects, map(category.inverse, self._components()))
        return NaturalTransformation(target=self.source, source=self.target, component=arrows)

    def check_laws(self, *, max_cases: int = MAX_CASES, seed: int = 0) -> Report:
        """Check the ends of each component, and that each square commutes."""
        listing = Listing(self.source.source)
        return trial(_LAWS, _Squares(self, listing), listing, max_cases, seed)

    def _components(self) -> Iterator[Ar2]:
        """One for each object. What is not an arrow between the right ends is refused."""
        require_keywords(self.source.target)
        for x in objects_of(self.source.source):
            ends_of(self.source.target, arrow := self(x))
            if fault := self._misplaced(x, arrow):
                raise InputError(
                    f"at x = {brief(x)}, {fault}: give an arrow between its two images"
                )
            yield arrow

    def _misplaced(self, x: Ob, arrow: Ar2) -> Fault:
        category, label = self.source.target, "the component"
        target, source = self.target.on_objects(x), self.source.on_objects(x)
        wrong = Comparer(category).wrong_ends(label, arrow, target, source)
        return wrong or outside_hom(category, target, source)(label, arrow)


def _difference(first: Functor[Ob, Ar, Ob2, Ar2], second: Functor[Ob, Ar, Ob2, Ar2]) -> str | None:
    """Where two functors differ, if anywhere. They are equal if they give the same images."""
    if first is second:
        return None
    for ours, theirs in (first.source, second.source), (first.target, second.target):
        if not is_alike(ours, theirs):
            return f"in an end, {brief(ours)} or {brief(theirs)}{lookalike_note(ours, theirs)}"
    listing, same = Listing(first.source), sameness(first.target)
    for x in listing.objects:
        if not same_object(first.on_objects(x), second.on_objects(x)):
            return f"on the object {brief(x)}"
    # Only a sample of a free groupoid is listed, but its generators determine a functor.
    for f in *(e.arrow for e in listing.entries), *getattr(first.source, "_generators", ()):
        if not same(first(f), second(f)):
            return f"on the arrow {namer(first.source)(f)}"
    return None


class _Squares(Generic[Ob, Ar, Ob2, Ar2]):
    def __init__(
        self, natural: NaturalTransformation[Ob, Ar, Ob2, Ar2], listing: Listing[Ob, Ar]
    ) -> None:
        require_keywords(natural.source.target)
        self._before, self._after, self._listing = natural.source, natural.target, listing
        self._category, self._compare = natural.source.target, Comparer(natural.source.target)
        self._at: Callable[[int], Ar2] = cache(lambda x: natural(listing.objects[x]))
        self.has_ends_at: Callable[[int], Fault] = cache(
            lambda x: natural._misplaced(listing.objects[x], self._at(x))
        )

    def has_ends(self, f: Entry[Ar]) -> Fault:
        return self.has_ends_at(f.source)

    def commutes(self, f: Entry[Ar]) -> Fault:
        top, bottom = self._before(f.arrow), self._after(f.arrow)
        left, right, compose = self._at(f.source), self._at(f.target), self._category.compose
        sides = "at(y) after F(f)", compose(right, top), "G(f) after at(x)", compose(bottom, left)
        if (fault := self._compare.unequal(*sides)) is None:
            return None
        name, call = namer(self._category), object_namer(self._listing.groupoid)
        x, y = (call(self._listing.objects[end]) for end in (f.source, f.target))
        return "\n".join(
            [
                f"with x = {x} and y = {y}, {fault}",
                f"    F(x) --F(f)--> F(y)      F(f)  = {name(top)}",
                f"     |              |        G(f)  = {name(bottom)}",
                f"   at(x)          at(y)      at(x) = {name(left)}",
                f"     v              v        at(y) = {name(right)}",
                "    G(x) --G(f)--> G(y)",
            ]
        )


_LAWS = (
    Law(
        "ends",
        "the component at the source x of f is an arrow from F(x) to G(x)",
        1,
        _Squares.has_ends,
        on_object=lambda squares, x: squares.has_ends_at(x),
    ),
    Law("naturality", "the square for f, from x to y, commutes", 1, _Squares.commutes),
)
