"""Reading the objects and hom-sets that a groupoid gives, which may be lazy or endless."""

from __future__ import annotations

from collections.abc import Callable, Container, Iterable, Iterator, Sized
from itertools import islice
from typing import Generic, TypeVar

from groupoid._scalars.reading import brief
from groupoid.errors import UnavailableError, WrongTypeError

X = TypeVar("X")

_MOST_LISTED = 4_000_000
"""How many members of an iterable with no length are listed before it is taken to be endless."""

_MOST_SEARCHED = 100_000
"""How many members of an iterable with no length are searched for a value."""


class Endless(Generic[X]):
    """A hom-set that knows itself to be too large to list, and can say what it holds."""

    __slots__ = ()

    def __iter__(self) -> Iterator[X]:
        raise NotImplementedError

    def __contains__(self, value: object) -> bool:
        raise NotImplementedError


def distinct(values: Iterable[X], what: str) -> dict[X, None]:
    return dict.fromkeys(hashable(x, f"{what} include") for x in listed(values, what))


def hashable(value: X, origin: str) -> X:
    """The value, if it can be a key. `origin` leads up to it in the message, as "act gave" does."""
    try:
        hash(value)
    except TypeError:
        raise WrongTypeError(
            f"{origin} {brief(value)}, which is not hashable: use tuples in place of lists or "
            "arrays, both in what you list and in what your functions return"
        ) from None
    return value


def require_function(given: object, argument: str) -> None:
    """Refuse a table in place of a function of two values."""
    if not callable(given):
        raise WrongTypeError(
            f"{argument} is {brief(given)}: give a function, such as lambda a, b: table[a][b]"
        )


def listed(values: Iterable[X], what: str) -> list[X]:
    """The members of a collection that has to be finite."""
    if not isinstance(values, Iterable):
        raise WrongTypeError(f"{what} must be a collection, not {brief(values)}: give a list")
    if isinstance(values, Endless):
        raise UnavailableError(
            f"{what} are {values!r}, which are too many to list: map them into a finite groupoid, "
            "or take the first few with itertools.islice"
        )
    if isinstance(values, Sized):
        return list(values)
    rest = iter(values)
    members = list(islice(rest, _MOST_LISTED))
    if not is_empty(rest):
        raise UnavailableError(
            f"{what} seem to be infinite, with no end after {_MOST_LISTED:,}, so they cannot be "
            "listed: if they are finite, give them as a list"
        )
    return members


def is_empty(values: Iterable[object]) -> bool:
    """Whether there is no first member. No other is read."""
    return not (isinstance(values, Endless) or any(True for _ in values))


def lacks(values: Iterable[X] | Container[X], value: X, same: Callable[[X, X], bool]) -> bool:
    """Whether a value is surely not a member. A search that does not end proves nothing."""
    if isinstance(values, Endless) or not isinstance(values, Iterable):
        return value not in values
    rest, is_stored = iter(values), isinstance(values, Sized) and not isinstance(values, range)
    searched = rest if is_stored else islice(rest, _MOST_SEARCHED)
    if any(same(value, member) for member in searched):
        return False
    return is_empty(rest) or (isinstance(values, Container) and value not in values)
