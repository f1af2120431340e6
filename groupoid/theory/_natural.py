"""Maps between functors."""

from __future__ import annotations

from collections.abc import Callable
from functools import cache
from typing import Generic

import attrs

from groupoid._scalars.reading import brief
from groupoid.errors import CompositionError, WrongTypeError
from groupoid.theory._comparing import Comparer, Fault
from groupoid.theory._functor import Ar2, Functor, Ob2, outside_hom
from groupoid.theory._listing import Entry, Listing
from groupoid.theory._protocols import Ar, Ob, is_alike, namer, object_namer
from groupoid.theory._report import MAX_CASES, Law, Report, trial


@attrs.frozen(eq=False, kw_only=True)
class NaturalTransformation(Generic[Ob, Ar, Ob2, Ar2]):
    """For each object x, an arrow `component(x)` from F(x) to G(x), where F is `source`.

    It is natural if going by F(f) and then across is always going across and then by G(f).
    """

    target: Functor[Ob, Ar, Ob2, Ar2]
    source: Functor[Ob, Ar, Ob2, Ar2]
    component: Callable[[Ob], Ar2] = attrs.field(repr=False)

    def __attrs_post_init__(self) -> None:
        for functor in self.target, self.source:
            if not isinstance(functor, Functor):
                raise WrongTypeError(f"{brief(functor)} is not a Functor: give one at each end")
        if not callable(self.component):
            raise WrongTypeError("the component must be a function: for a dict, give its .get")
        for role in "source", "target":
            first, second = getattr(self.source, role), getattr(self.target, role)
            if not is_alike(first, second):
                raise CompositionError(
                    f"one functor has the {role} {brief(first)}, and the other {brief(second)}: "
                    "give both the same",
                    first,
                    second,
                )

    def __call__(self, x: Ob) -> Ar2:
        """The component at an object."""
        return self.component(x)

    def check_laws(self, *, max_cases: int = MAX_CASES, seed: int = 0) -> Report:
        """Check the ends of each component, and that each square commutes."""
        listing = Listing(self.source.source)
        return trial(_LAWS, _Squares(self, listing), listing, max_cases, seed)


class _Squares(Generic[Ob, Ar, Ob2, Ar2]):
    def __init__(
        self, natural: NaturalTransformation[Ob, Ar, Ob2, Ar2], listing: Listing[Ob, Ar]
    ) -> None:
        self._before, self._after, self._listing = natural.source, natural.target, listing
        self._category, self._compare = natural.source.target, Comparer(natural.source.target)
        self._at: Callable[[int], Ar2] = cache(lambda x: natural(listing.objects[x]))
        self.has_ends_at: Callable[[int], Fault] = cache(self._wrong_ends)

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

    def _wrong_ends(self, position: int) -> Fault:
        x, arrow = self._listing.objects[position], self._at(position)
        target, source, label = (
            self._after.on_objects(x),
            self._before.on_objects(x),
            "the component",
        )
        wrong = self._compare.wrong_ends(label, arrow, target, source)
        return wrong or outside_hom(self._category, target, source)(label, arrow)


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
