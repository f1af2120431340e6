"""Comparisons that say what is wrong: each gives `None`, or the two unequal sides in words."""

from __future__ import annotations

from collections.abc import Iterable
from itertools import islice
from typing import Generic, TypeAlias

from groupoid._scalars.reading import brief
from groupoid.theory._collections import Endless
from groupoid.theory._protocols import (
    Ar,
    Category,
    Ob,
    difference_finder,
    namer,
    same_object,
    sameness,
)

Fault: TypeAlias = str | None
"""What is wrong, if anything. Checks are joined by `or`, which gives the first fault."""

_ARROWS_SHOWN = 4
"""So many names of arrows fit in one message."""


class Comparer(Generic[Ob, Ar]):
    """Compares the arrows of one groupoid. Each comes after a label, such as "f after g"."""

    def __init__(self, groupoid: Category[Ob, Ar]) -> None:
        self._groupoid, self._same, self._name = groupoid, sameness(groupoid), namer(groupoid)

    def unequal(self, left_label: str, left: Ar, right_label: str, right: Ar) -> Fault:
        if self._same(left, right):
            return None
        return self._contrast(left_label, left, right_label, right)

    def wrong_ends(self, label: str, f: Ar, target: Ob, source: Ob) -> Fault:
        own_target, own_source = self._groupoid.target(f), self._groupoid.source(f)
        if same_object(own_target, target) and same_object(own_source, source):
            return None
        return (
            f"{label} = {self._name(f)} runs from {brief(own_source)} to {brief(own_target)}, "
            f"not from {brief(source)} to {brief(target)}"
        )

    def outside(self, label: str, f: Ar, hom: Iterable[Ar]) -> str:
        """The words for an arrow that is none of those listed between its ends."""
        if isinstance(hom, Endless) or not isinstance(hom, Iterable):
            return f"{label} = {self._name(f)}, which is not in {brief(hom)}"
        first = list(islice(hom, _ARROWS_SHOWN + 1))
        if len(first) == 1:
            return self._contrast(label, f, "the only arrow between those ends", first[0])
        names = [self._name(g) if i < _ARROWS_SHOWN else "..." for i, g in enumerate(first)]
        listed = f"only {', '.join(names)}" if names else "no arrow"
        return f"{label} = {self._name(f)}, but hom lists {listed} between those ends"

    def _contrast(self, left_label: str, left: Ar, right_label: str, right: Ar) -> str:
        if difference := difference_finder(self._groupoid)(left, right):
            return f"{left_label} and {right_label} are both {self._name(left)}, but {difference}"
        show = repr if self._name(left) == self._name(right) else self._name
        return f"{left_label} = {show(left)}, but {right_label} = {show(right)}"
