"""The space of tuples of some length, and its Hermitian inner product."""

from collections.abc import Sequence

from flint import fmpq
from typing_extensions import override

from groupoid._linear.inner_product import InnerProduct
from groupoid._linear.node import Node, Reference, is_same
from groupoid._linear.space import Key, Space
from groupoid._scalars.expression import Exact


class Tuples(Space):
    """Its reference basis is the standard one, and a key is a position."""

    @override
    def description(self) -> str:
        return f"the coordinate space of dimension {self.dimension}"

    @override
    def natural_inner_product(self, basis: Node) -> InnerProduct:
        return Hermitian(Reference(self))


class Hermitian(InnerProduct):
    """The sum of conj(u[i]) v[i]. `orthogonal` is a basis that is known to be so."""

    def __init__(self, orthogonal: Node) -> None:
        self._orthogonal = orthogonal

    @override
    def of_terms(self, left: Key, right: Key) -> Exact:
        return fmpq(int(left == right))

    @override
    def is_orthogonal(self, basis: Node) -> bool:
        own = basis._inner_product
        return isinstance(own, Hermitian) and is_same(own._orthogonal, basis._unscaled)

    @override
    def orthogonal_basis(self, space: Space) -> Node | None:
        return Reference(space) if isinstance(space, Tuples) else None

    @override
    def squared_norms(self, basis: Node) -> Sequence[Exact]:
        return [fmpq(1)] * basis._space.size
