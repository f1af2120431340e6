"""The restriction of an invertible operator to a subspace that it maps onto itself."""

from __future__ import annotations

from typing_extensions import override

from groupoid._linear.composite import Product
from groupoid._linear.operator import Operator


class Restriction(Product):
    """`outwards` embeds the subspace in the space of `whole`, and `inwards` undoes that."""

    def __init__(self, inwards: Operator, whole: Operator, outwards: Operator) -> None:
        super().__init__([inwards, whole, outwards])

    @override
    def inverse(self) -> Operator:
        inwards, whole, outwards = self.parts
        return Restriction(inwards, whole.inverse(), outwards)

    @override
    def __reduce__(self) -> tuple[object, ...]:
        return Restriction, tuple(self.parts)
