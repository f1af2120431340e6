"""What the rules work on: the links of a path through the tree, and a conversion of floats."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from groupoid._kernels import jacobi_connection
from groupoid._kernels.jacobi_connection import JacobiForm
from groupoid._linear import thresholds
from groupoid._linear.composite import Product
from groupoid._linear.elementary import Identity
from groupoid._linear.map import Map
from groupoid._linear.node import Node
from groupoid._linear.operator import Inverse, Operator, Transpose
from groupoid._linear.plan import Plan
from groupoid._linear.sequence import PolynomialSequence
from groupoid._runtime.properties import cached_property
from groupoid._scalars import rings


class Link(NamedTuple):
    """One factor of a change of basis, and the bases on either side of it."""

    target: Node
    source: Node
    operator: Operator

    @property
    def uninverted(self) -> Operator:
        """The operator as a basis stated it, if this is its inverse."""
        return self.operator.operand if isinstance(self.operator, Inverse) else self.operator


class Stage(NamedTuple):
    """One step of a conversion of floats."""

    target: Node
    source: Node
    plan: Plan


class End(NamedTuple):
    """The first or the last link of a path, seen from the basis at that end."""

    link: Link
    other: Node
    """The basis at the other end."""
    is_source: bool

    @property
    def basis(self) -> Node:
        return self.link.source if self.is_source else self.link.target

    @property
    def to_parent(self) -> Operator | None:
        """The operator from `basis` to its parent, if the path takes that step or its inverse."""
        is_inverse = isinstance(self.link.operator, Inverse)
        return self.link.uninverted if is_inverse != self.is_source else None

    def stage(self, neighbour: Node, plan: Plan) -> Stage:
        """The stage between this end and another basis."""
        ends = (neighbour, self.basis) if self.is_source else (self.basis, neighbour)
        return Stage(*ends, plan)


class Job:
    """The conversion of `count` coordinates along a path, whose links are in product order."""

    def __init__(self, target: Node, source: Node, count: int, links: Sequence[Link]) -> None:
        self.target, self.source, self.count, self.links = target, source, count, links

    @cached_property
    def operator(self) -> Operator:
        each = (link.operator for link in self.links)
        factors = [f for op in each for f in (op.parts if isinstance(op, Product) else [op])]
        if not factors:
            return Identity(self.count, rings.of(self.source._space.field))
        return Product(factors) if len(factors) > 1 else factors[0]

    @property
    def ends(self) -> Iterator[End]:
        yield End(self.links[-1], self.target, True)
        yield End(self.links[0], self.source, False)

    @property
    def has_plain_numbers(self) -> bool:
        """Whether exact arithmetic is quick on the numbers of both ends."""
        longest = max(self.target._longest_bits, self.source._longest_bits)
        return self.count <= thresholds.TINY or longest <= thresholds.FAST_EXACT_BITS

    @property
    def is_short(self) -> bool:
        """Whether an exact matrix is quickly found, if the links have one."""
        return self.count <= thresholds.SHORT and self.has_plain_numbers

    @cached_property
    def sequences(self) -> tuple[PolynomialSequence, PolynomialSequence] | None:
        """The polynomial sequences of the target and the source, if both have one."""
        target, source = self.target._sequence(self.count), self.source._sequence(self.count)
        return (target, source) if target and source else None

    @property
    def primal(self) -> Map | None:
        """The change of basis that this is the transpose of, if it is between duals."""
        match self.links:
            case [Link(operator=Transpose(operand=Map() as primal))]:
                return primal
        return None

    @cached_property
    def jacobi_forms(self) -> tuple[JacobiForm, JacobiForm] | None:
        """The Jacobi parameters of both ends or, between duals, of the primal change's ends."""
        primal = self.primal
        ends = (primal.target, primal.source) if primal else (self.target, self.source)
        return jacobi_forms(*ends, self.count)

    def stage(self, plan: Plan) -> Stage:
        """The whole job as one stage."""
        return Stage(self.target, self.source, plan)


def jacobi_forms(target: Node, source: Node, count: int) -> tuple[JacobiForm, JacobiForm] | None:
    """The Jacobi parameters of two bases, if both are in the Jacobi class on one domain."""
    sequences = target._sequence(count), source._sequence(count)
    new, old = (sequence and sequence.jacobi for sequence in sequences)
    return (new, old) if new and old and jacobi_connection.applies(new, old) else None
