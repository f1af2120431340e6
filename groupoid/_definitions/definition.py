"""What every definition says, whatever its kind."""

from __future__ import annotations

from collections.abc import Hashable, Sequence
from functools import cached_property
from typing import Protocol, Self, TypeAlias

import attrs
from flint import fmpq
from typing_extensions import override

from groupoid import limits
from groupoid._scalars.expression import Exact
from groupoid._scalars.rings import Ring
from groupoid._spaces.degrees import Degrees
from groupoid._spaces.space import Space
from groupoid.errors import BasisError

Interval: TypeAlias = tuple[Exact, Exact]

PARITY_PROBE = 32
"""How many vectors must show parity for a slice by parity. Others are checked when used."""


class Owner(Hashable, Protocol):
    """The basis that is defined. Its `repr` names it in messages, and its `==` identifies it."""

    @property
    def _definition(self) -> Definition: ...
    @property
    def _space(self) -> Space: ...
    @property
    def _scalar_ring(self) -> Ring: ...
    @property
    def _all_degrees(self) -> Degrees: ...
    @property
    def _is_graded(self) -> bool: ...
    @property
    def _axis_lengths(self) -> tuple[int, ...]: ...
    @property
    def _is_exact(self) -> bool: ...
    @property
    def _exact_numbers(self) -> Sequence[Exact]: ...
    @property
    def _home_interval(self) -> Interval | None: ...
    @property
    def _derived(self) -> Owner | None: ...
    def _has_parity(self, stop: int) -> bool: ...
    def _with_degrees(self, degrees: Degrees) -> Self: ...


@attrs.frozen(slots=False, eq=False, repr=False)
class Definition:
    """A basis as the methods see it. Its numbers are of characteristic zero, whatever its field."""

    owner: Owner

    @cached_property
    def space(self) -> Space:
        return self.owner._space

    @cached_property
    def degrees(self) -> Degrees:
        return self.space.degrees

    @cached_property
    def dimension(self) -> int | None:
        return self.space.dimension

    @cached_property
    def ring(self) -> Ring:
        """The plainest that holds the vectors."""
        return self.owner._scalar_ring

    @property
    def all_degrees(self) -> Degrees:
        """The degrees before any slicing."""
        return self.owner._all_degrees

    @property
    def is_graded(self) -> bool:
        """Whether the vectors ascend by degree, one to each."""
        return self.owner._is_graded

    @cached_property
    def shape(self) -> tuple[int, ...]:
        """The axes of one vector's coordinates. That of an unbounded basis has the length 0."""
        return self.owner._axis_lengths

    @property
    def is_exact(self) -> bool:
        """Whether the vectors can be had in any arithmetic but balls."""
        return self.owner._is_exact

    @property
    def numbers(self) -> Sequence[Exact]:
        """The parameters, the ends of the domain and the nodes."""
        return self.owner._exact_numbers

    @cached_property
    def longest_number(self) -> int:
        """The bits of the longest of those that is rational."""
        return max((x.height_bits() for x in self.numbers if isinstance(x, fmpq)), default=0)

    @property
    def home(self) -> Interval | None:
        """The part of the line that the basis was made for, if it says."""
        return self.owner._home_interval

    @cached_property
    def derived(self) -> Definition | None:
        """The family whose vector n - 1 is a multiple of the derivative of vector n, if known."""
        found = self.owner._derived
        return None if found is None else found._definition

    def has_parity(self, stop: int) -> bool:
        """Whether each vector of degree below `stop` is even or odd, as its degree is."""
        return self.owner._has_parity(stop)

    @cached_property
    def is_alternating(self) -> bool:
        """Whether the vectors kept have definite parity, as far as can be seen."""
        stop = self.degrees.stop
        is_in_reach = stop and stop <= limits.current("exact_length")
        return self.has_parity(stop if stop and is_in_reach else PARITY_PROBE)

    @property
    def size(self) -> int:
        """The dimension of a finite basis."""
        assert self.dimension is not None
        return self.dimension

    def first_degrees(self, count: int) -> range:
        """The degrees of the first `count` vectors, about to be computed."""
        degrees = self.degrees.first(count)
        if degrees.step == 2 and not self.has_parity(degrees.stop - 1):
            raise without_parity(self)
        return degrees

    def with_degrees(self, degrees: Degrees) -> Definition:
        return self if degrees == self.degrees else self.owner._with_degrees(degrees)._definition

    def head(self, count: int) -> Definition:
        """The first `count` vectors."""
        if count == self.dimension:
            return self
        return self.with_degrees(Degrees.of(self.degrees.start, count, self.degrees.step))

    def require_reducible(self) -> None:
        """Refuse a finite basis whose vectors are not a basis modulo its prime."""

    @override
    def __eq__(self, other: object) -> bool:
        return isinstance(other, Definition) and self.owner == other.owner

    @override
    def __hash__(self) -> int:
        return hash(self.owner)

    @override
    def __repr__(self) -> str:
        return repr(self.owner)


def without_parity(basis: object) -> BasisError:
    return BasisError(
        f"{basis!r} has no definite parity (its vectors are not alternately even and odd), "
        "so it cannot be split into even and odd degrees: keep every degree"
    )


def not_modulo_p(definition: Definition, reason: str, cure: str = "") -> BasisError:
    """`reason` is a clause that "modulo p" completes."""
    p = definition.space.field.characteristic
    return BasisError(
        f"{definition!r} is not a basis, because {reason} modulo {p}: {cure}choose another prime"
    )
