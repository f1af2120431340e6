"""An arrow of any groupoid, with the classes of its ends in its type."""

from __future__ import annotations

from typing import Any, Generic, Never, final

from typing_extensions import TypeVar, override

from groupoid._scalars.reading import brief
from groupoid.errors import CompositionError, UnavailableError, WrongTypeError
from groupoid.theory._protocols import (
    Category,
    ends_of,
    is_alike,
    lookalike_note,
    namer,
    same_object,
    sameness,
)

X = TypeVar("X")
Y = TypeVar("Y")
Z = TypeVar("Z")
Ar = TypeVar("Ar", default=Any)


@final
class Morphism(Generic[X, Y, Ar]):
    """An arrow of a groupoid or a category, to a target of class `X` from a source of class `Y`.

    Give each object a class of its own, and a type checker will reject a wrong composition.

    >>> from groupoid.theory import Pair, PairGroupoid
    >>> G = PairGroupoid([1, "a"])
    >>> f = Morphism(G, Pair(1, "a"), target=1, source="a")
    >>> print((f.inverse() @ f).arrow)
    a<-a
    """

    __slots__ = ("_arrow", "_groupoid", "_source", "_target")

    def __init__(self, groupoid: Category[Any, Ar], arrow: Ar, *, target: X, source: Y) -> None:
        if not isinstance(groupoid, Category) or isinstance(groupoid, type):
            raise WrongTypeError(
                f"{brief(groupoid)} is not a groupoid or a category: give one, then the arrow"
            )
        ends = ends_of(groupoid, arrow)
        for role, stated, end in zip(("target", "source"), (target, source), ends, strict=True):
            if not same_object(stated, end):
                raise CompositionError(
                    f"the {role} of {namer(groupoid)(arrow)} is {brief(end)}, not {brief(stated)}: "
                    "give its own ends",
                    end,
                    stated,
                )
        self._groupoid: Category[Any, Ar] = groupoid
        self._arrow: Ar = arrow
        self._target: X = target
        self._source: Y = source

    @property
    def arrow(self) -> Ar:
        """The groupoid's own arrow."""
        return self._arrow

    @property
    def target(self) -> X:
        """Where it ends."""
        return self._target

    @property
    def source(self) -> Y:
        """Where it starts."""
        return self._source

    # No value has the type with `Never`. It stops mypy from bending an inline operand to fit.
    def __matmul__(self, other: Morphism[Y, Z, Ar] | Morphism[Never, Z, Ar]) -> Morphism[X, Z, Ar]:
        """This arrow after another, which must end at its source."""
        if not isinstance(other, Morphism) or not is_alike(self._groupoid, other._groupoid):
            note = lookalike_note(self._groupoid, getattr(other, "_groupoid", other))
            raise CompositionError(
                f"{self} composes with a Morphism of the same groupoid, not {brief(other)}: "
                f"make one from that groupoid{note}",
                Morphism,
                other,
            )
        if not same_object(self._source, other._target):
            raise CompositionError(
                f"cannot compose {self} @ {other}: the left one starts from {brief(self._source)}, "
                f"but the right one ends at {brief(other._target)}; put an arrow between them",
                self._source,
                other._target,
            )
        arrow = self._groupoid.compose(self._arrow, other._arrow)
        return Morphism(self._groupoid, arrow, target=self._target, source=other._source)

    def then(self, following: Morphism[Z, X, Ar] | Morphism[Z, Never, Ar]) -> Morphism[Z, Y, Ar]:
        """Composition from left to right: `g.then(f)` is `f @ g`."""
        if not isinstance(following, Morphism):
            raise CompositionError(
                f"{self} is followed by a Morphism, not {brief(following)}: make one",
                Morphism,
                following,
            )
        after: Morphism[Z, Any, Ar] = following
        return after @ self

    def inverse(self) -> Morphism[Y, X, Ar]:
        """The arrow back."""
        if (invert := getattr(self._groupoid, "inverse", None)) is None:
            raise UnavailableError(f"{self} is in a category with no inverses: use its core")
        return Morphism(
            self._groupoid, invert(self._arrow), target=self._source, source=self._target
        )

    @override
    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Morphism):
            return NotImplemented
        are_parallel = all(
            map(same_object, (self.target, self.source), (other.target, other.source))
        )
        is_beside = are_parallel and is_alike(self._groupoid, other._groupoid)
        return is_beside and sameness(self._groupoid)(self._arrow, other._arrow)

    @override
    def __hash__(self) -> int:
        return hash((self._target, self._source))

    @override
    def __repr__(self) -> str:
        ends = f"target={self._target!r}, source={self._source!r}"
        return f"Morphism({self._groupoid!r}, {self._arrow!r}, {ends})"

    @override
    def __str__(self) -> str:
        return namer(self._groupoid)(self._arrow)
