"""The kinds of space."""

from __future__ import annotations

from collections.abc import Hashable, Mapping, Sequence
from typing import Any, TypeAlias

import attrs
from flint import fmpq
from typing_extensions import override

from groupoid._scalars.expression import Exact
from groupoid._scalars.field import QQ, Field
from groupoid._spaces.degrees import Degrees

Key: TypeAlias = Any
"""The name of a term: a degree or a position, or in a product a tuple of those. Keys sort."""

Terms: TypeAlias = Mapping[Key, Exact]


@attrs.frozen
class _Modulo:
    """All the polynomials with such a step between their degrees, modulo those below `start`."""

    start: int
    step: int


@attrs.frozen(cache_hash=True)
class Space:
    """A vector space. `degrees` are those of its polynomials, or else just count its vectors."""

    degrees: Degrees
    field: Field = QQ

    @property
    def dimension(self) -> int | None:
        return self.degrees.size

    @property
    def variables(self) -> int:
        """Of how many variables the vectors are functions; 0 if they have no value at a point."""
        return 0

    @property
    def universe(self) -> Hashable:
        """Equal for two spaces if a vector can lie in both. Keys mean the same throughout it."""
        return self

    @property
    def is_of_polynomials(self) -> bool:
        """Whether the keys are the degrees of polynomials in one variable."""
        return isinstance(self.universe, _Modulo)

    def meets(self, other: Space) -> bool:
        return self.field == other.field and self.universe == other.universe

    def keys(self, count: int) -> Sequence[Key]:
        """For each of the first reference vectors, the term that it alone has."""
        return self.degrees.first(count)

    def reference_vector(self, key: Key) -> Terms:
        return {key: fmpq(1)}

    def _words(self) -> str:
        raise NotImplementedError

    @override
    def __str__(self) -> str:
        return self._words() + (f" over {self.field}" if self.field.characteristic else "")


@attrs.frozen(cache_hash=True)
class Polynomials(Space):
    """The polynomials in one variable of some degrees, perhaps modulo the lower ones."""

    @property
    @override
    def variables(self) -> int:
        return 0 if self.degrees.is_quotient else 1

    @property
    @override
    def universe(self) -> Hashable:
        degrees = self.degrees
        return _Modulo(degrees.start, degrees.step) if degrees.is_quotient else _Modulo(0, 1)

    @override
    def _words(self) -> str:
        degrees = self.degrees
        parity = "" if degrees.step == 1 else ("even ", "odd ")[degrees.start % 2]
        top = "any degree" if degrees.stop is None else f"degree up to {degrees.stop - 1}"
        modulo = f" modulo degrees below {degrees.start}" if degrees.is_quotient else ""
        return f"the {parity}polynomials of {top}{modulo}"


@attrs.frozen(cache_hash=True)
class Tuples(Space):
    """The tuples of some length."""

    @override
    def _words(self) -> str:
        return f"the coordinate space of dimension {self.dimension}"


@attrs.frozen(cache_hash=True)
class Covectors(Space):
    """The dual of a finite space. Its reference basis is the dual of that space's."""

    primal: Space = attrs.field(kw_only=True)

    @override
    def _words(self) -> str:
        return f"the dual of {self.primal._words()}"
