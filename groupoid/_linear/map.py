"""An operator that knows the basis at each of its ends."""

from __future__ import annotations

from collections.abc import Hashable
from typing import Self

from typing_extensions import override

from groupoid._linear import sizes, thresholds
from groupoid._linear.columns import Columns
from groupoid._linear.node import Node
from groupoid._linear.operator import Operator
from groupoid._linear.plan import Plan, Rounded
from groupoid._linear.unwind import Walk
from groupoid._matrices.elements import Elements
from groupoid._runtime.properties import cached_property
from groupoid._scalars import rings
from groupoid._scalars.rings import Ring


class Map(Operator):
    """An operator from coordinates in `source` to those in `target`."""

    prefers_matrix = True

    def __init__(self, target: Node, source: Node) -> None:
        ring = rings.joined(target._scalar_ring, source._scalar_ring)
        super().__init__(target._space.dimension, source._space.dimension, ring)
        self.target, self.source = target, source
        self.is_exact = target._is_exact and source._is_exact
        self.is_rounded = target._is_rounded or source._is_rounded

    @property
    def is_computed_in_floats(self) -> bool:
        """Whether its matrix of floats comes from float arithmetic, and not from exact elements."""
        is_tiny = max(self.height or 0, self.width or 0) <= thresholds.TINY
        is_quick_exactly = is_tiny and self.depth <= thresholds.DEEPEST
        return (self.is_rounded or not self.is_exact) and not is_quick_exactly

    def plan_for(self, length: int) -> Plan | None:
        """A way to apply it to so many floats in one step, if it has one."""
        return None


class Intrinsic(Map):
    """A map that is defined with no basis, such as the derivative, and so takes any ends."""

    def with_ends(self, target: Node, source: Node) -> Self:
        raise NotImplementedError


class Labelled(Map):
    """Any operator, with bases for its ends."""

    def __init__(self, target: Node, source: Node, body: Operator) -> None:
        super().__init__(target, source)
        self.body, self.parts, self.ring = body, [body], rings.joined(self.ring, body.ring)
        self.part_count, self.depth, self.degree_rise = (
            body.part_count,
            body.depth,
            body.degree_rise,
        )
        self.is_exact &= body.is_exact
        self.is_rounded, self.given_floats = body.is_rounded, body.given_floats

    @override
    def _visit(self, columns: Columns, ring: Ring) -> Walk[Columns]:
        return (yield self.body, columns)

    @override
    def _matrix(self, width: int, ring: Ring) -> Walk[Elements]:
        return (yield self.body, width)

    @override
    def rounded(self, width: int | None = None) -> Rounded:
        sizes.require_unpacked(self.height or 0, width or self.width or 0, self.ring)
        return super().rounded(width)

    @cached_property
    @override
    def key(self) -> Hashable:
        return self.height, self.target._is_graded, self.ring, self.body.key

    @override
    def __reduce__(self) -> tuple[object, ...]:
        return Labelled, (self.target, self.source, self.body)
