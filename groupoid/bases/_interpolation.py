"""Finite bases of the polynomials up to a degree, from interpolation and curve design."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from fractions import Fraction
from functools import cached_property
from math import prod
from typing import SupportsIndex

import attrs
from flint import fmpq, fmpq_poly, fmpz
from typing_extensions import override

from groupoid._matrices.packed import padded
from groupoid._numbers.reading import Numbers, integer, rational, rationals
from groupoid._numbers.writing import fraction
from groupoid._progress import track
from groupoid.bases._basis import Basis
from groupoid.bases._explicit import Explicit
from groupoid.bases._options import OnDomain
from groupoid.bases._recurrent import Recurrent, Step
from groupoid.bases._space import Degrees
from groupoid.errors import BasisError


def _degree(value: SupportsIndex) -> int:
    degree = integer(value, "the degree")
    if degree < 0:
        raise BasisError(f"no polynomial has degree {degree}: give a degree from 0 up")
    return degree


def _nodes(values: Numbers) -> tuple[Fraction, ...]:
    nodes = tuple(map(fraction, rationals(values, "the nodes")))
    if not nodes:
        raise BasisError("there are no nodes: give at least one")
    return nodes


@attrs.frozen(slots=False)
class Bernstein(OnDomain, Explicit):
    """Bernstein polynomials on [0, 1]: binomial(degree, i) x^i (1 - x)^(degree - i).

    The coordinates of a polynomial are its Bézier control values.
    """

    _symbol = "b"
    _interval = _window = 0, 1

    degree: int = attrs.field(converter=_degree)

    @property
    @override
    def _all_degrees(self) -> Degrees:
        return Degrees(0, self.degree + 1)

    # With y = (1 - t) / t, vector i is t^degree binomial(degree, i) y^(degree - i).

    @override
    def _combination(self, values: Sequence[fmpq]) -> fmpq_poly:
        in_y = fmpq_poly([v * b for v, b in zip(values, self._binomials, strict=True)][::-1])
        scale, shift = self._variable
        return self._reversed(in_y(fmpq_poly([-1, 1])))(fmpq_poly([shift, scale]))

    @override
    def _coordinates(self, vector: fmpq_poly) -> list[fmpq]:
        scale, shift = self._variable
        in_t, places = vector(fmpq_poly([-shift, 1]) / scale), range(self.degree + 1)
        if len(in_t) ** 2 < self.degree:
            return list(map(self._by_place(in_t), track(places, len(places), "converting")))
        in_y = self._reversed(in_t)(fmpq_poly([1, 1]))
        counted = track(places, len(places), "converting")
        return [in_y[self.degree - i] / self._binomials[i] for i in counted]

    def _by_place(self, in_t: fmpq_poly) -> fmpq_poly:
        """Coordinate i as a polynomial in i. For t^k it is binomial(i, k) / binomial(degree, k)."""
        total = fmpq_poly()
        for k in reversed(range(len(in_t))):
            total = total * fmpq_poly([-k, 1]) / (self.degree - k) + in_t[k]
        return total

    @cached_property
    def _binomials(self) -> list[fmpz]:
        return (fmpq_poly([1, 1]) ** self.degree).numer().coeffs()

    def _reversed(self, polynomial: fmpq_poly) -> fmpq_poly:
        return fmpq_poly(padded(polynomial, self.degree + 1)[::-1])


@attrs.frozen(slots=False)
class _OnNodes(Basis):
    nodes: tuple[Fraction, ...] = attrs.field(converter=_nodes)

    @property
    @override
    def _all_degrees(self) -> Degrees:
        return Degrees(0, len(self.nodes))


@attrs.frozen(slots=False)
class Lagrange(_OnNodes, Explicit):
    """Lagrange polynomials: vector i is 1 at node i and 0 at the other nodes.

    The coordinates of a polynomial are its values at the nodes, which must be distinct.
    """

    _symbol = "l"

    def __attrs_post_init__(self) -> None:
        node, count = Counter(self.nodes).most_common(1)[0]
        if count > 1:
            raise BasisError(
                f"the node {rational(node)} is repeated, so the values at the nodes do not "
                "determine a polynomial: give distinct nodes"
            )

    @override
    def _combination(self, values: Sequence[fmpq]) -> fmpq_poly:
        total = fmpq_poly()
        for value, node in zip(values, self._points, strict=True):
            if value:
                others = self._vanishing // fmpq_poly([-node, 1])
                total += others * (value / others(node))
        return total

    @override
    def _coordinates(self, vector: fmpq_poly) -> list[fmpq]:
        return [vector(node) for node in self._points]

    @cached_property
    def _points(self) -> list[fmpq]:
        return [rational(node) for node in self.nodes]

    @cached_property
    def _vanishing(self) -> fmpq_poly:
        return prod((fmpq_poly([-node, 1]) for node in self._points), start=fmpq_poly([1]))


class Newton(_OnNodes, Recurrent):
    """Newton polynomials: vector n is the product of (x - node) over the first n nodes.

    The coordinates of a polynomial are its divided differences. There is one vector for each
    node, so the last node enters none of them. Nodes may repeat, as in Hermite interpolation.
    """

    _symbol = "N"

    @override
    def _step(self, n: int) -> Step:
        return fmpq(1), -rational(self.nodes[n]), fmpq(0)
