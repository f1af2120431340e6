"""The quotient by a normal subgroupoid (P. J. Higgins, Categories and Groupoids, 1971)."""

from __future__ import annotations

from itertools import product

from typing_extensions import override

from groupoid._scalars.reading import brief
from groupoid.errors import InputError
from groupoid.theory._classifying import structure
from groupoid.theory._functor import Functor
from groupoid.theory._laws import CLOSURE, IDENTITY, INVERSE, require_lawful
from groupoid.theory._listing import Listing
from groupoid.theory._lookup import ArrowCheck, ArrowTable, ObjectTable
from groupoid.theory._members import Members
from groupoid.theory._protocols import (
    Ar,
    FiniteGroupoid,
    Ob,
    arrows_of,
    namer,
    objects_of,
    require_members,
    same_object,
)
from groupoid.theory._report import MAX_CASES, trial
from groupoid.theory._structure import components
from groupoid.theory._within import Within


class _Quotient(Within[Ob, Ar]):
    """Each class of objects, and each coset of arrows, is represented by its first member."""

    def __init__(self, parent: FiniteGroupoid[Ob, Ar], normal: FiniteGroupoid[Ob, Ar]) -> None:
        classes = components(normal)
        super().__init__(parent, [members[0] for members in classes])
        self._normal, self._checked_ends = normal, ArrowCheck(parent)
        objects = [x for members in classes for x in members]
        self.class_of = ObjectTable(objects, (members[0] for members in classes for _ in members))
        ways = (
            parent.identity(x) if x is first else arrows_of(normal, x, first)[0]
            for x, first in zip(objects, map(self.class_of, objects), strict=True)
        )
        self._way_to = ObjectTable(objects, ways)
        self._first_of_coset = ArrowTable[Ob, Ar, Ar](parent)
        self._cosets = ArrowTable[Ob, Ar, None](self)
        for target, source in product(self._objects, repeat=2):
            loops = arrows_of(normal, source, source)
            identity = [parent.identity(source)] * (target is source)
            for f in *identity, *arrows_of(parent, target, source):
                if f not in self._first_of_coset:
                    self._cosets.add(f, None)
                    for n in loops:
                        self._first_of_coset.add(parent.compose(f, n), f)

    def coset_of(self, f: Ar) -> Ar:
        """The image of any arrow of the parent."""
        after, before = map(self._way_to, self._checked_ends(f))
        compose = self._parent.compose
        return self._first_of_coset(compose(super().inverse(after), compose(f, before)))

    @override
    def hom(self, *, source: Ob, target: Ob) -> tuple[Ar, ...]:
        return self._cosets.between(target, source)

    @override
    def compose(self, f: Ar, g: Ar, /) -> Ar:
        found = super().compose(f, g)
        return found if found is None else self._first_of_coset(found)  # `None` is a refusal.

    @override
    def inverse(self, f: Ar, /) -> Ar:
        return self._first_of_coset(super().inverse(f))

    @override
    def arrow_name(self, f: Ar, /) -> str:
        return f"[{super().arrow_name(f)}]"

    @override
    def __reduce__(self) -> tuple[object, ...]:
        return _Quotient, (self._parent, self._normal)

    @override
    def __repr__(self) -> str:
        return f"quotient({self._parent!r}, {self._normal!r}).target"

    @override
    def __str__(self) -> str:
        return str(structure(self).target)


def quotient(
    groupoid: FiniteGroupoid[Ob, Ar], normal: FiniteGroupoid[Ob, Ar]
) -> Functor[Ob, Ar, Ob, Ar]:
    """The functor that takes the arrows of a normal subgroupoid, and no others, to identities.

    Parameters
    ----------
    groupoid : FiniteGroupoid
    normal : FiniteGroupoid
        A subgroupoid that has every object, and has g n g^-1 for each of its loops n and each
        arrow g of the groupoid that can follow n. Every kernel is one.

    Returns
    -------
    Functor
        Its `target` is the quotient, which prints as that of `structure` does. Objects that
        `normal` joins are merged, and each class or coset is represented by one of its members.

    Raises
    ------
    InputError
        If `normal` is not a normal subgroupoid. The message gives a witness.

    Examples
    --------
    >>> from groupoid.theory import Group, generated_by
    >>> clock = Group(range(12), multiply=lambda g, h: (g + h) % 12)
    >>> F = quotient(clock, generated_by(clock, [4]))
    >>> print(F.target, F(7))
    Pair(1) x C4 3
    """
    require_members(groupoid)
    require_members(normal)
    listing = Listing(groupoid)
    require_lawful(listing)
    _require_wide_subgroupoid(groupoid, normal)
    _require_closed_under_conjugation(groupoid, listing, normal)
    target = _Quotient(groupoid, normal)
    return Functor(
        target=target, source=groupoid, on_objects=target.class_of, on_arrows=target.coset_of
    )


def _require_wide_subgroupoid(whole: FiniteGroupoid[Ob, Ar], part: FiniteGroupoid[Ob, Ar]) -> None:
    listing = Listing(part)
    inclusion = Functor(target=whole, source=part, on_objects=lambda x: x, on_arrows=lambda f: f)
    own_laws = trial((CLOSURE, IDENTITY, INVERSE), listing, listing, MAX_CASES, 0)
    for failure in *own_laws.failures, *inclusion.check_laws().failures:
        raise InputError(
            f"{brief(part)} is not a subgroupoid of {brief(whole)}: make one with generated_by. "
            f"With F for its inclusion, {failure}"
        )
    for x in objects_of(whole):
        if not any(same_object(x, y) for y in listing.objects):
            raise InputError(
                f"the subgroupoid is not normal, since it lacks the object {brief(x)}: "
                "add the identity of every object to its generators"
            )


def _require_closed_under_conjugation(
    whole: FiniteGroupoid[Ob, Ar], listing: Listing[Ob, Ar], part: FiniteGroupoid[Ob, Ar]
) -> None:
    """It is enough to conjugate by generators."""
    loops, name = [Members(whole, arrows_of(part, x, x)) for x in listing.objects], namer(whole)
    for g in dict.fromkeys(generator for generator, _ in listing.generating_pairs()):
        for n in loops[g.source]:
            conjugate = whole.compose(whole.compose(g.arrow, n), whole.inverse(g.arrow))
            if loops[g.target].index(conjugate) is None:
                raise InputError(
                    f"the subgroupoid is not normal, since it has n = {name(n)} but, for "
                    f"g = {name(g.arrow)}, not g n g^-1 = {name(conjugate)}: "
                    "add that to its generators"
                )
