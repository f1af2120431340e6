"""The span of some vectors, in a form that is the same whichever vectors are chosen."""

from __future__ import annotations

from collections.abc import Hashable, Sequence
from functools import cached_property

import attrs
from typing_extensions import override

from groupoid._scalars.expression import Exact
from groupoid._spaces.degrees import Degrees
from groupoid._spaces.space import Key, Polynomials, Space, Terms


@attrs.frozen(slots=False)
class Subspace(Space):
    """Its reference vectors are in reduced echelon form, each with its highest term first."""

    vectors: tuple[tuple[tuple[Key, Exact], ...], ...] = attrs.field(kw_only=True)
    ambient: Space = attrs.field(kw_only=True, eq=lambda space: space.universe)

    @property
    @override
    def variables(self) -> int:
        return self.ambient.variables

    @property
    @override
    def universe(self) -> Hashable:
        return self.ambient.universe

    @override
    def keys(self, count: int) -> Sequence[Key]:
        return list(self._by_key)[:count]

    @override
    def reference_vector(self, key: Key) -> Terms:
        return self._by_key[key]

    @cached_property
    def _by_key(self) -> dict[Key, Terms]:
        return {vector[0][0]: dict(vector) for vector in self.vectors}

    @override
    def _words(self) -> str:
        return f"a subspace of dimension {self.dimension} of {self.ambient._words()}"


def spanned(echelon: Sequence[Sequence[tuple[Key, Exact]]], ambient: Space) -> Space:
    """The span of such vectors, from the lowest. If it is that of some monomials, it says so."""
    if ambient.is_of_polynomials and all(len(vector) == 1 for vector in echelon):
        keys = [vector[0][0] for vector in echelon]
        for step in (1, 2):
            whole = Polynomials(Degrees.of(keys[0], len(keys), step), ambient.field)
            if whole.meets(ambient) and list(whole.keys(len(keys))) == keys:
                return whole
    vectors = tuple(map(tuple, echelon))
    return Subspace(Degrees(0, len(vectors)), ambient.field, vectors=vectors, ambient=ambient)
