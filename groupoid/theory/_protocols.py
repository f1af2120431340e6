"""What it takes to be an arrow, a category and a groupoid."""

from __future__ import annotations

import inspect
from collections.abc import Callable, Iterable, Sequence
from typing import Protocol, TypeVar, runtime_checkable

from groupoid._scalars.reading import brief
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
class FiniteCategory(Category[Ob, Ar], Protocol[Ob, Ar]):
    """A category whose objects and arrows can be listed.

    It may name them for tables, pictures and reports, by `object_name(x)` and `arrow_name(f)`.
    """

    @property
    def objects(self) -> Iterable[Ob]:
        """The objects, each once."""

    def hom(self, *, source: Ob, target: Ob) -> Iterable[Ar]:
        """The arrows from one object to another, each once."""


@runtime_checkable
class FiniteGroupoid(Groupoid[Ob, Ar], FiniteCategory[Ob, Ar], Protocol[Ob, Ar]):
    """A groupoid whose objects and arrows can be listed."""


def require_members(groupoid: object, *, inverse: bool = True) -> None:
    """Refuse anything that lacks the members of a finite groupoid, or else of a finite category."""
    members = ["objects", "hom", "source", "target", "identity", "compose", *["inverse"] * inverse]
    if missing := [name for name in members if not hasattr(groupoid, name)]:
        missing += ["inverse"] * (not inverse and not hasattr(groupoid, "inverse"))
        cure = f"give it {', '.join(missing)}"
        if hasattr(groupoid, "on_arrows"):
            cure = "it is a functor, so pass its .target or its .source"
        elif missing == ["inverse"]:
            cure += ", or take its invertible arrows with core"
        elif isinstance(groupoid, tuple | list):
            cure += (
                ". For the vertex group at x write full_subgroupoid(G, [x]), "
                "and for any other arrows generated_by(G, arrows)"
            )
        raise WrongTypeError(f"{brief(groupoid)} is not a finite groupoid: {cure}")
    if isinstance(groupoid, type):
        raise WrongTypeError(f"{groupoid.__name__} is a class: call it, and pass the instance")
    require_keywords(groupoid)


def require_keywords(category: object) -> None:
    """Refuse a `hom` that does not take its ends by name, since their order cannot be guessed."""
    try:
        signature = inspect.signature(getattr(category, "hom", None))  # type: ignore[arg-type]
    except (TypeError, ValueError):  # There is no hom, or it has no signature to read.
        return
    try:
        signature.bind(source=None, target=None)
    except TypeError:
        raise WrongTypeError(
            f"the hom of {type(category).__name__} takes ({', '.join(signature.parameters)}), but "
            "is called with keywords: define it as hom(self, *, source, target)"
        ) from None


def objects_of(groupoid: FiniteCategory[Ob, Ar]) -> list[Ob]:
    """The objects, once it is known that this has the members of a finite category."""
    require_members(groupoid, inverse=False)
    return listed(groupoid.objects, "a groupoid's objects (an attribute, not a method)")


def arrows_of(groupoid: FiniteCategory[Ob, Ar], target: Ob, source: Ob) -> list[Ar]:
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


def compares_by_equality(groupoid: object) -> bool:
    return getattr(groupoid, "_compares_by_equality", not hasattr(groupoid, "same"))


def is_alike(first: object, second: object) -> bool:
    """Whether two categories are one, or were made in the same way."""
    if same_object(first, second):
        return True
    parts = getattr(first, "__dict__", None), getattr(second, "__dict__", None)
    return type(first) is type(second) and None not in parts and same_object(*parts)


def lookalike_note(first: object, second: object) -> str:
    """The end of a message that names two unequal categories, in case they print alike."""
    if brief(first) != brief(second):
        return ""
    return (
        ". The two print alike, but were made separately, and their functions cannot be compared: "
        "make one and use it in both places, or join them by isomorphism(target=..., source=...)"
    )


def ends_of(category: Category[Ob, Ar], f: Ar) -> tuple[Ob, Ob]:
    """The target and the source of what a user says is an arrow."""
    try:
        return category.target(f), category.source(f)
    except (AttributeError, TypeError) as error:
        raise WrongTypeError(f"{brief(f)} is not an arrow: take one from hom") from error


def position_of(x: object, objects: Sequence[object]) -> int:
    for position, other in enumerate(objects):
        if same_object(x, other):
            return position
    raise not_an_object(x, objects)


def plain_name(value: object) -> str:
    """On one line. A table, such as a matrix, keeps its rows apart only in its `repr`."""
    text = str(value)
    is_table = "\n" in text and not isinstance(value, str) and " at 0x" not in repr(value)
    return " ".join((repr(value) if is_table else text).split())


def namer(groupoid: object) -> Callable[[object], str]:
    """How this groupoid names its arrows in tables, pictures and reports."""
    return _own_namer(groupoid, "arrow_name")


def object_namer(groupoid: object) -> Callable[[object], str]:
    return _own_namer(groupoid, "object_name")


def _own_namer(groupoid: object, method: str) -> Callable[[object], str]:
    own = getattr(groupoid, method, None)
    return (lambda value: plain_name(own(value))) if callable(own) else plain_name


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


def require_meeting(f: Arrow[object, object], g: Arrow[object, object]) -> None:
    expected, found = f.source, g.target
    if expected != found:
        raise CompositionError(
            f"cannot compose {f} after {g}: the first starts from {expected!r}, but the second "
            f"ends at {found!r}; put an arrow from {found!r} to {expected!r} between them",
            expected,
            found,
        )
