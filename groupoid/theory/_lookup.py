"""Functions that are given by tables. Unlike closures, they pickle."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Generic, TypeVar

import attrs

from groupoid._scalars.reading import brief
from groupoid.errors import InputError, WrongTypeError
from groupoid.theory._members import Members
from groupoid.theory._protocols import (
    Ar,
    FiniteCategory,
    Ob,
    arrows_of,
    compares_by_equality,
    ends_of,
    objects_of,
    position_of,
)

X = TypeVar("X")
Y = TypeVar("Y")


def as_function(given: Callable[[X], Y] | Mapping[X, Y], argument: str) -> Callable[[X], Y]:
    """What a user gave for the argument of this name, which may be a mapping."""
    if callable(given):
        return given
    if isinstance(given, Mapping):
        return _LookUp(given, argument)
    raise WrongTypeError(f"{argument} is {brief(given)}: give a function or a dict")


def require_entries(function: Callable[[X], Y], keys: Iterable[X]) -> None:
    """Refuse a function that was given as a mapping, and lacks one of these keys."""
    if isinstance(function, _LookUp):
        for key in keys:
            function(key)


@attrs.frozen(eq=False)
class _LookUp(Generic[X, Y]):
    _mapping: Mapping[X, Y]
    _argument: str

    def __call__(self, key: X) -> Y:
        try:
            return self._mapping[key]
        except KeyError:
            raise InputError(f"{self._argument} has no entry for {brief(key)}: add one") from None
        except TypeError:
            raise WrongTypeError(
                f"{brief(key)} cannot be a key of a dict: give {self._argument} as a function"
            ) from None


class ObjectTable(Generic[Ob, Y]):
    """A value for each object. The objects need not be hashable."""

    def __init__(self, objects: Sequence[Ob], values: Iterable[Y]) -> None:
        self._objects, self._values = objects, list(values)

    def __call__(self, x: Ob) -> Y:
        return self._values[position_of(x, self._objects)]


class ArrowTable(Generic[Ob, Ar, Y]):
    """A value for each of some arrows, which are compared as their category compares them."""

    def __init__(
        self, category: FiniteCategory[Ob, Ar], pairs: Iterable[tuple[Ar, Y]] = ()
    ) -> None:
        self._category, self._objects = category, objects_of(category)
        self._homs: dict[tuple[int, int], tuple[Members[Ar], list[Y]]] = {}
        for f, value in pairs:
            self.add(f, value)

    def add(self, f: Ar, value: Y) -> None:
        arrows, values = self._hom(*ends_of(self._category, f))
        arrows.add(f)
        values.append(value)

    def between(self, target: Ob, source: Ob) -> tuple[Ar, ...]:
        """The arrows with these ends that have a value."""
        return tuple(self._hom(target, source)[0])

    def __contains__(self, f: Ar) -> bool:
        return self._hom(*ends_of(self._category, f))[0].index(f) is not None

    def __call__(self, f: Ar) -> Y:
        arrows, values = self._hom(*ends_of(self._category, f))
        if (position := arrows.index(f)) is None:
            raise not_an_arrow(f, self._category)
        return values[position]

    def _hom(self, target: Ob, source: Ob) -> tuple[Members[Ar], list[Y]]:
        key = position_of(target, self._objects), position_of(source, self._objects)
        if key not in self._homs:
            self._homs[key] = Members(self._category), []
        return self._homs[key]


class ArrowCheck(Generic[Ob, Ar]):
    """Gives an arrow's target and source, and refuses a value that `hom` does not list.

    A category with its own `same` is asked only for the ends, since comparing may cost a matrix.
    """

    def __init__(self, category: FiniteCategory[Ob, Ar]) -> None:
        self._category, self._objects = category, objects_of(category)
        self._homs: dict[tuple[int, int], Members[Ar]] = {}

    def __call__(self, f: Ar) -> tuple[Ob, Ob]:
        target, source = ends_of(self._category, f)
        if compares_by_equality(self._category):
            key = position_of(target, self._objects), position_of(source, self._objects)
            if key not in self._homs:
                self._homs[key] = Members(self._category, arrows_of(self._category, target, source))
            if self._homs[key].index(f) is None:
                raise not_an_arrow(f, self._category)
        return target, source


def not_an_arrow(f: object, category: object) -> InputError:
    return InputError(f"{brief(f)} is not an arrow of {brief(category)}: take one from its hom")
