"""The inner product on a product of spaces, which is the product of those of its factors."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np
from flint import fmpq
from typing_extensions import override

from groupoid._kernels.extended_float import Floats
from groupoid._linear.change import Change
from groupoid._linear.composite import Positions
from groupoid._linear.inner_product import InnerProduct
from groupoid._linear.kronecker import Kronecker
from groupoid._linear.node import Factored, Node, Reference
from groupoid._linear.operator import Operator
from groupoid._linear.region import Region
from groupoid._linear.space import Key, Space
from groupoid._scalars import rings
from groupoid._scalars.expression import Exact
from groupoid._spaces.product import ProductSpace
from groupoid.bases._product_values import log_norms_of_products

_NO_VECTORS = np.arange(0)


class ProductWeight(InnerProduct):
    """The product of the natural inner products of some bases."""

    def __init__(self, factors: Sequence[Node]) -> None:
        self._factors, self._each = factors, [factor._inner_product for factor in factors]
        self.ring = rings.joined(*(own.ring for own in self._each))

    @override
    def of_terms(self, left: Key, right: Key) -> Exact:
        found: Exact = fmpq(1)
        for own, i, j in zip(self._each, left, right, strict=True):
            if not (found := found * own.of_terms(i, j)):
                break
        return found

    @property
    @override
    def factors(self) -> Sequence[Node]:
        return self._factors

    @override
    def is_orthogonal(self, basis: Node) -> bool:
        if not (isinstance(basis._space, ProductSpace) and (found := basis._factored(_NO_VECTORS))):
            return False
        pairs = zip(self._each, found.factors, strict=True)
        return all(own.is_orthogonal(factor) for own, factor in pairs)

    @override
    def orthogonal_basis(self, space: Space) -> Node | None:
        if not isinstance(space, ProductSpace):
            return None
        found = [own.orthogonal_basis(f) for own, f in zip(self._each, space.factors, strict=True)]
        return None if None in found else _Products(space, list(filter(None, found)))

    @override
    def squared_norms(self, basis: Node) -> Sequence[Exact]:
        found = np.full(basis._space.size, fmpq(1), object)
        for own, factor, rows in self._by_factor(basis, np.arange(len(found))):
            found *= np.fromiter(own.squared_norms(factor), object)[rows]
        return list(found)

    @override
    def indices(self, basis: Node, positions: Positions) -> Positions:
        parts = self._by_factor(basis, positions)
        return np.hstack([own.indices(factor, rows) for own, factor, rows in parts])

    def _by_factor(
        self, basis: Node, positions: Positions
    ) -> list[tuple[InnerProduct, Node, Positions]]:
        factored = basis._factored(positions)
        assert factored is not None
        return list(zip(self._each, factored.factors, factored.positions.T, strict=True))


class _Products(Node):
    """Like `Tensor` or `TotalDegree`, but its factors may be bases that users never see."""

    def __init__(self, space: ProductSpace, factors: Sequence[Node]) -> None:
        self._space, self._indices, self._factors = space, space.indices, factors
        self._identity = _Products, space, *(factor._identity for factor in factors)
        self._scalar_ring = rings.joined(*(factor._scalar_ring for factor in factors))
        self._longest_bits = max(factor._longest_bits for factor in factors)

    @override
    def _to_parent(self, count: int) -> Operator:
        return Kronecker([Change(Reference(f._space), f) for f in self._factors], self._indices)

    @override
    def _factored(self, positions: Positions) -> Factored:
        return Factored(self._factors, self._indices.at(positions))

    @override
    def _region(self, count: int, otherwise: Region | None) -> Region:
        return Region(count, factors=[f._region(f._space.size, None) for f in self._factors])

    @override
    def _log_norms(self, count: int, region: Region) -> Floats:
        return log_norms_of_products(self._factored(np.arange(count)), region)

    @override
    def __repr__(self) -> str:
        return f"an orthogonal basis of {self._space}"
