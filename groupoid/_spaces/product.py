"""Products of spaces: all of a tensor product, or its part up to a total degree."""

from __future__ import annotations

import math
from collections.abc import Hashable, Iterator, Sequence
from functools import cached_property
from itertools import product

import attrs
import numpy as np
from flint import fmpq
from numpy.typing import NDArray
from typing_extensions import override

from groupoid._scalars.field import Field
from groupoid._spaces.degrees import Degrees
from groupoid._spaces.space import Covectors, Key, Polynomials, Space, Terms

Positions = NDArray[np.intp]


@attrs.frozen(slots=False)
class Product(Space):
    """Its reference vectors are products of the factors'. `total` bounds the sum of the degrees."""

    factors: tuple[Space, ...] = attrs.field(kw_only=True)
    total: int | None = attrs.field(kw_only=True, default=None)

    @staticmethod
    def of(factors: Sequence[Space]) -> Product:
        size = math.prod(factor.dimension or 0 for factor in factors)
        return Product(Degrees(0, size), factors[0].field, factors=tuple(factors))

    @staticmethod
    def up_to(total: int, variables: int, field: Field) -> Product:
        factors = (Polynomials(Degrees(0, total + 1), field),) * variables
        size = math.comb(total + variables, variables)
        return Product(Degrees(0, size), field, factors=factors, total=total)

    @property
    @override
    def variables(self) -> int:
        counts = [factor.variables for factor in self.factors]
        return sum(counts) if all(counts) else 0

    @property
    @override
    def universe(self) -> Hashable:
        return tuple(factor.universe for factor in self.factors)

    @property
    def sides(self) -> tuple[int, ...]:
        return tuple(factor.dimension or 0 for factor in self.factors)

    @cached_property
    def positions(self) -> Positions:
        """A row for each reference vector, with its position in each factor."""
        if self.total is None:
            return np.indices(self.sides).reshape(len(self.factors), -1).T
        rows = np.zeros((1, 0), np.intp)
        for _ in self.factors:  # Each row goes on with every degree that there is room for.
            room = self.total + 1 - rows.sum(axis=1)
            degrees = np.arange(room.sum()) - np.repeat(room.cumsum() - room, room)
            rows = np.column_stack([np.repeat(rows, room, axis=0), degrees])
        return rows[np.lexsort([*-rows.T[::-1], rows.sum(axis=1)])]

    def fibres(self, axis: int) -> tuple[Positions, Positions]:
        """For each reference vector, its position in one factor, and its line along that."""
        along = self.positions[:, axis]
        order = np.lexsort([along, *np.delete(self.positions, axis, 1).T])
        lines = np.empty(len(along), np.intp)
        lines[order] = (along[order] == 0).cumsum() - 1
        return along, lines

    @override
    def keys(self, count: int) -> Sequence[Key]:
        each = [factor.keys(factor.dimension or 0) for factor in self.factors]
        rows = self.positions[:count].tolist()
        return [tuple(keys[i] for keys, i in zip(each, row, strict=True)) for row in rows]

    @override
    def reference_vector(self, key: Key) -> Terms:
        each = (f.reference_vector(k).items() for f, k in zip(self.factors, key, strict=True))
        return {
            tuple(name for name, _ in terms): math.prod((x for _, x in terms), start=fmpq(1))
            for terms in product(*each)
        }

    @override
    def _words(self) -> str:
        if self.total is not None:
            count = len(self.factors)
            return f"the polynomials in {count} variables of total degree up to {self.total}"
        return "the product of " + " and ".join(factor._words() for factor in self.factors)


def powers(key: Key) -> Iterator[int]:
    """The degree in each variable of a term, however the products are nested."""
    if isinstance(key, tuple):
        for part in key:
            yield from powers(part)
    else:
        yield key


def dual(space: Space) -> Space:
    """A finite space is the dual of its dual, and the dual of a product is the product of duals."""
    if isinstance(space, Covectors):
        return space.primal
    if isinstance(space, Product) and space.total is None:
        return Product.of(list(map(dual, space.factors)))
    return Covectors(Degrees(0, space.dimension), space.field, primal=space)
