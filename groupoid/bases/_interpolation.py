"""Finite bases of the polynomials up to a degree, from interpolation and curve design."""

from __future__ import annotations

from collections.abc import Sequence

import attrs
from flint import fmpq
from typing_extensions import override

from groupoid._kernels import barycentric, horner, ziv
from groupoid._kernels.bernstein_powers import binomials
from groupoid._kernels.extended_float import Array, Floats
from groupoid._kernels.points import SamplePoints
from groupoid._kernels.tables import Wide
from groupoid._kernels.three_term import Step
from groupoid._linear.degrees import Degrees
from groupoid._linear.evaluation import Evaluator
from groupoid._linear.interpolation import (
    BernsteinToMonomials,
    DegreeElevation,
    LagrangeInterpolation,
)
from groupoid._linear.node import Node
from groupoid._linear.operator import Operator
from groupoid._linear.sequence import Interval, not_modulo_p
from groupoid._linear.space import Space
from groupoid._runtime.properties import cached_property
from groupoid._scalars import rings, scalars
from groupoid._scalars.expression import Exact, repeats
from groupoid._scalars.reading import Numbers
from groupoid._scalars.scalars import Public
from groupoid.bases._basis import OfPolynomials, restore
from groupoid.bases._making import explained
from groupoid.bases._options import OnDomain, whole_degree
from groupoid.bases._recurrent import Recurrent
from groupoid.errors import BasisError, UnavailableError


def read_nodes(values: Numbers) -> tuple[Public, ...]:
    nodes = tuple(map(scalars.stable, scalars.read_all(values, "the nodes")))
    if not nodes:
        raise BasisError("there are no nodes: give at least one")
    return nodes


def extent(nodes: Sequence[Exact]) -> Interval | None:
    try:
        places = ziv.real_approximations(nodes) or []
    except UnavailableError:  # A symbol has no place on the line.
        return None
    return (min(places), max(places)) if places and min(places) < max(places) else None


@explained
@attrs.frozen(slots=False)
class Bernstein(OnDomain):
    """Bernstein polynomials on [0, 1]: binomial(degree, i) x^i (1 - x)^(degree - i).

    The coordinates of a polynomial are its Bézier control values.
    """

    _symbol = "b"
    _interval = _window = 0, 1

    degree: int = attrs.field(converter=whole_degree)

    @property
    @override
    def _all_degrees(self) -> Degrees:
        return Degrees(0, self.degree + 1)

    @override
    def _to_parent(self, count: int) -> Operator:
        return BernsteinToMonomials(
            count, self._exact_domain, self._scalar_ring, self._longest_bits
        )

    @override
    def _from_smaller(self, space: Space) -> tuple[Node, Operator] | None:
        size = space.dimension or 0
        if not (space.has_degrees and space.degrees == Degrees(0, size) and size <= self.degree):
            return None
        smaller = restore(
            type(self), self._state() | {"degree": size - 1}, self._part, space.degrees
        )
        return smaller, DegreeElevation(self.degree + 1, size, rings.of(space.field))

    @override
    def _new_evaluator(self, count: int) -> Evaluator:
        ends = ziv.real_interval(self._exact_domain)
        return _ByHorner(self, *ends) if ends else super()._new_evaluator(count)

    @override
    def _require_reducible(self) -> None:
        (left, right), ring = self._exact_domain, self._scalar_ring
        if not ring.scalars([left, right - left])[1]:
            raise not_modulo_p(self, ring.field, "the ends of its domain are equal")
        for i, binomial in enumerate(binomials(self.degree)):
            if not ring.scalar(binomial):
                reason = f"vector {i} has the factor {binomial}, which is 0"
                raise not_modulo_p(self, ring.field, reason)


class _ByHorner(Evaluator):
    def __init__(self, basis: Bernstein, left: fmpq, right: fmpq) -> None:
        super().__init__(basis, basis.degree + 1)
        self._arguments = left, right, basis.degree

    @cached_property
    def _horner(self) -> horner.Horner:
        return horner.Horner(*self._arguments)

    @override
    def values(self, columns: Array, points: Array) -> Array:
        return self._horner(columns, points[0])

    @override
    def _table(self, points: Array) -> Wide:
        return self._horner.table(points[0])

    @override
    def log_table(self, grid: SamplePoints) -> Floats:
        return horner.log_table(*self._arguments, grid)


class ByBarycentricFormula(Evaluator):
    """For Lagrange's basis on real nodes."""

    def __init__(self, basis: Node, nodes: Sequence[fmpq]) -> None:
        super().__init__(basis, len(nodes))
        self._nodes = nodes

    @cached_property
    def _formula(self) -> barycentric.Barycentric | None:
        return barycentric.Barycentric(self._nodes) if barycentric.are_apart(self._nodes) else None

    @override
    def values(self, columns: Array, points: Array) -> Array:
        formula = self._formula
        return formula(columns, points[0]) if formula else super().values(columns, points)

    @override
    def _table(self, points: Array) -> Wide:
        return self._formula.table(points[0]) if self._formula else super()._table(points)

    @override
    def log_table(self, grid: SamplePoints) -> Floats:
        return barycentric.log_table(self._nodes, grid)


@explained
@attrs.frozen(slots=False)
class _OnNodes(OfPolynomials):
    nodes: tuple[Public, ...] = attrs.field(converter=read_nodes)

    @property
    @override
    def _all_degrees(self) -> Degrees:
        return Degrees(0, len(self.nodes))

    @cached_property
    def _points(self) -> list[Exact]:
        return list(map(scalars.read, self.nodes))

    @property
    @override
    def _home_interval(self) -> Interval | None:
        return extent(self._points)


@explained
@attrs.frozen(slots=False)
class Lagrange(_OnNodes):
    """Lagrange polynomials: vector i is 1 at node i and 0 at the other nodes.

    The coordinates of a polynomial are its values at the nodes, which must be distinct.
    """

    _symbol = "l"
    _is_nodal = True

    def __attrs_post_init__(self) -> None:
        if repeated := repeats(self._points):
            raise BasisError(
                f"the node {repeated[0]} is repeated, so the values at the nodes do not "
                "determine a polynomial: give distinct nodes"
            )

    @override
    def _to_parent(self, count: int) -> Operator:
        return self._interpolation

    @cached_property
    def _interpolation(self) -> Operator:
        return LagrangeInterpolation(self._points, self._scalar_ring, self._longest_bits)

    @override
    def _new_evaluator(self, count: int) -> Evaluator:
        nodes = ziv.real_approximations(self._points)
        return ByBarycentricFormula(self, nodes) if nodes else super()._new_evaluator(count)

    @override
    def _require_reducible(self) -> None:
        seen: dict[int, Exact] = {}
        for node, residue in zip(
            self._points, self._scalar_ring.scalars(self._points), strict=True
        ):
            if (first := seen.setdefault(int(residue), node)) != node:
                reason = f"the nodes {first} and {node} are equal"
                raise not_modulo_p(self, self._scalar_field, reason, "move one, or ")


class Newton(_OnNodes, Recurrent):
    """Newton polynomials: vector n is the product of (x - node) over the first n nodes.

    The coordinates of a polynomial are its divided differences. There is one vector for each
    node, so the last node enters none of them. Nodes may repeat, as in Hermite interpolation.
    """

    _symbol = "N"

    @override
    def _step(self, n: int) -> Step:
        return Step(fmpq(1), -self._points[n], fmpq(0))
