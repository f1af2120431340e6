"""What it takes to be an arrow, a category and a groupoid."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from typing import Protocol, TypeVar, runtime_checkable

from groupoid._numbers.reading import brief
from groupoid.errors import CompositionError, InputError, WrongTypeError
from groupoid.theory._collections import listed

Ob = TypeVar("Ob")
Ar = TypeVar("Ar")
T_co = TypeVar("T_co", covariant=True)
S_co = TypeVar("S_co", covariant=True)


@runtime_checkable
class Arrow(Protocol[T_co, S_co]):
    """Something that leads from a source to a target. The target is named first."""

    @property
    def target(self) -> T_co:
        """Where it ends."""

    @property
    def source(self) -> S_co:
        """Where it starts."""


@runtime_checkable
class Category(Protocol[Ob, Ar]):
    """Objects of type `Ob`, and arrows of type `Ar` that compose when they meet end to end."""

    def source(self, f: Ar, /) -> Ob:
        """Where an arrow starts."""

    def target(self, f: Ar, /) -> Ob:
        """Where an arrow ends."""

    def identity(self, x: Ob, /) -> Ar:
        """The arrow from an object to itself that changes nothing."""

    def compose(self, f: Ar, g: Ar, /) -> Ar:
        """f after g. Unless g ends where f starts, it must raise an exception or give `None`."""


@runtime_checkable
class Groupoid(Category[Ob, Ar], Protocol[Ob, Ar]):
    """A category in which every arrow can be undone.

    Arrows are compared with the groupoid's `same(f, g)` if it has one, and otherwise with `==`.
    """

    def inverse(self, f: Ar, /) -> Ar:
        """The arrow that undoes this one."""


@runtime_checkable
class FiniteGroupoid(Groupoid[Ob, Ar], Protocol[Ob, Ar]):
    """A groupoid whose objects and arrows can be listed."""

    @property
    def objects(self) -> Iterable[Ob]:
        """The objects, each once."""

    def hom(self, *, source: Ob, target: Ob) -> Iterable[Ar]:
        """The arrows from one object to another, each once."""


def require_members(groupoid: object) -> None:
    """Refuse anything that lacks the members of a finite groupoid."""
    members = "objects", "hom", "source", "target", "identity", "compose", "inverse"
    if missing := [name for name in members if not hasattr(groupoid, name)]:
        raise WrongTypeError(
            f"{brief(groupoid)} is not a finite groupoid: give it {', '.join(missing)}"
        )
    if isinstance(groupoid, type):
        raise WrongTypeError(f"{groupoid.__name__} is a class: call it, and pass the instance")


def objects_of(groupoid: FiniteGroupoid[Ob, Ar]) -> list[Ob]:
    """The objects, once it is known that this has the members of a finite groupoid."""
    require_members(groupoid)
    return listed(groupoid.objects, "a groupoid's objects (an attribute, not a method)")


def arrows_of(groupoid: FiniteGroupoid[Ob, Ar], target: Ob, source: Ob) -> list[Ar]:
    """The arrows between two objects."""
    return listed(groupoid.hom(source=source, target=target), "the arrows that hom gives")


def same_object(x: object, y: object) -> bool:
    """Whether two objects are equal. One that `==` cannot compare equals only itself."""
    try:
        return x is y or bool(x == y)
    except ValueError:  # NumPy's answer, for arrays.
        return False


def sameness(groupoid: Category[Ob, Ar]) -> Callable[[Ar, Ar], bool]:
    """How this groupoid compares its arrows."""
    return getattr(groupoid, "same", _equal)


def _equal(f: object, g: object) -> bool:
    try:
        return bool(f == g)
    except ValueError:  # NumPy's answer, for arrays.
        raise WrongTypeError("== does not compare these arrows: define same(f, g)") from None


def namer(groupoid: object) -> Callable[[object], str]:
    """How this groupoid names its objects and arrows in tables and pictures."""
    return getattr(groupoid, "_short_name", lambda value: " ".join(str(value).split()))


def difference_finder(groupoid: object) -> Callable[[object, object], str | None]:
    """How this groupoid says where two arrows differ, if their names would not show it."""
    return getattr(groupoid, "_difference_between", lambda f, g: None)


def flaw_finder(groupoid: object) -> Callable[[object], str | None]:
    """How this groupoid says what is wrong inside an arrow, if it has its own way to tell."""
    return getattr(groupoid, "_flaw_in_arrow", lambda f: None)


def not_an_object(x: object, objects: Iterable[object]) -> InputError:
    return InputError(
        f"{brief(x)} is not an object of this groupoid: choose from {brief(list(objects))}"
    )


def require_meeting(groupoid: Category[Ob, Ar], f: Ar, g: Ar) -> None:
    expected, found = groupoid.source(f), groupoid.target(g)
    if expected != found:
        raise CompositionError(
            f"cannot compose {f} after {g}: the first starts from {expected!r}, but the second "
            f"ends at {found!r}; put an arrow from {found!r} to {expected!r} between them",
            expected,
            found,
        )
