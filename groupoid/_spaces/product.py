"""Products of spaces: all of a tensor product, or its part up to a total degree."""

from __future__ import annotations

import math
from collections.abc import Hashable, Sequence
from itertools import accumulate, pairwise, product

import attrs
import numpy as np
from flint import fmpq
from typing_extensions import override

from groupoid._linear.composite import Positions
from groupoid._linear.degrees import Degrees
from groupoid._linear.multi_indices import MultiIndices
from groupoid._linear.space import Embedding, Key, Space, Terms
from groupoid._runtime.properties import cached_property
from groupoid._scalars import rings
from groupoid._scalars.field import Field
from groupoid._scalars.rings import Ring, Scalar
from groupoid._spaces.polynomials import Polynomials, gathering


@attrs.frozen(slots=False)
class ProductSpace(Space):
    """Its reference vectors are products of the factors'. `total` bounds the sum of the degrees."""

    factors: tuple[Space, ...] = attrs.field(kw_only=True)
    total: int | None = attrs.field(kw_only=True, default=None)

    @staticmethod
    def of(factors: Sequence[Space]) -> ProductSpace:
        size = math.prod(factor.size for factor in factors)
        return ProductSpace(Degrees(0, size), factors[0].field, factors=tuple(factors))

    @staticmethod
    def up_to(total: int, variables: int, field: Field) -> ProductSpace:
        factors = (Polynomials(Degrees(0, total + 1), field),) * variables
        size = math.comb(total + variables, variables)
        return ProductSpace(Degrees(0, size), field, factors=factors, total=total)

    @cached_property
    def indices(self) -> MultiIndices:
        """For each reference vector, its position in each factor."""
        return MultiIndices(tuple(factor.size for factor in self.factors), self.total)

    @override
    def description(self) -> str:
        if self.total is not None:
            count = len(self.factors)
            return f"the polynomials in {count} variables of total degree up to {self.total}"
        return "the product of " + " and ".join(factor.description() for factor in self.factors)

    @property
    @override
    def factor_spaces(self) -> Sequence[Space]:
        return self.factors

    @property
    @override
    def universe(self) -> Hashable:
        return tuple(factor.universe for factor in self.factors)

    @override
    def keys(self, count: int) -> Sequence[Key]:
        each = [factor.keys(factor.size) for factor in self.factors]
        rows = self.indices.positions[:count].tolist()
        return [tuple(keys[i] for keys, i in zip(each, row, strict=True)) for row in rows]

    @override
    def reference_vector(self, key: Key) -> Terms:
        each = (f.reference_vector(k).items() for f, k in zip(self.factors, key, strict=True))
        return {
            tuple(name for name, _ in terms): math.prod((x for _, x in terms), start=fmpq(1))
            for terms in product(*each)
        }

    @override
    def dual(self) -> Space:
        """The dual of a whole product is the product of the duals."""
        if self.total is not None:
            return super().dual()
        return ProductSpace.of([factor.dual() for factor in self.factors])

    @override
    def term_in_words(self, key: Key) -> str:
        return f"degree {key} in its variables"

    @property
    @override
    def variables(self) -> int:
        counts = [factor.variables for factor in self.factors]
        return sum(counts) if all(counts) else 0

    @property
    @override
    def is_univariate(self) -> bool:
        return False

    @cached_property
    def own_variables(self) -> list[slice]:
        """For each factor, which of the variables are its own."""
        cuts = accumulate((factor.variables for factor in self.factors), initial=0)
        return [slice(*ends) for ends in pairwise(cuts)]

    @property
    @override
    def value_ring(self) -> Ring:
        return rings.joined(*(factor.value_ring for factor in self.factors))

    @override
    def term_value(self, key: Key, point: Sequence[Scalar], ring: Ring) -> Scalar:
        parts = zip(self.factors, key, self.own_variables, strict=True)
        return math.prod(factor.term_value(k, point[own], ring) for factor, k, own in parts)

    @override
    def exponents(self, key: Key) -> tuple[int, ...]:
        return tuple(n for f, k in zip(self.factors, key, strict=True) for n in f.exponents(k))

    @override
    def embedding(self, target: Space, count: int) -> Embedding:
        factors = *self.factors, *target.factor_spaces
        if not (isinstance(target, ProductSpace) and all(f.has_degrees for f in factors)):
            return super().embedding(target, count)
        new, old = target._degree_table(), self._degree_table()
        both = np.concatenate([new, old])
        _, first, which = np.unique(both, axis=0, return_index=True, return_inverse=True)
        places = first[which.ravel()[len(new) :]]
        places[places >= len(new)] = -1
        return gathering(len(new), places, list(map(tuple, old[places < 0].tolist())), self)

    def _degree_table(self) -> Positions:
        """A row for each reference vector, with its degree in each variable."""
        starts, _, steps = zip(*(factor.degrees for factor in self.factors), strict=True)
        return np.asarray(self.indices.positions * steps + starts)
