"""Finite bases of the polynomials up to a degree, from interpolation and curve design."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from functools import cached_property

import attrs
from flint import fmpq
from typing_extensions import override

from groupoid._definitions.definition import Definition, Interval
from groupoid._definitions.graded import Step
from groupoid._definitions.nodal import Values
from groupoid._definitions.transforms import Controls
from groupoid._exact import rounding
from groupoid._scalars import scalars
from groupoid._scalars.expression import Exact
from groupoid._scalars.reading import Numbers
from groupoid._scalars.scalars import Public
from groupoid._spaces.degrees import Degrees
from groupoid.bases._basis import Basis
from groupoid.bases._options import OnDomain, whole_degree
from groupoid.bases._recurrent import Recurrent
from groupoid.errors import BasisError, UnavailableError


def read_nodes(values: Numbers) -> tuple[Public, ...]:
    nodes = tuple(map(scalars.public, scalars.read_all(values, "the nodes")))
    if not nodes:
        raise BasisError("there are no nodes: give at least one")
    return nodes


def extent(nodes: Sequence[Exact]) -> Interval | None:
    try:
        places = rounding.near(nodes) or []
    except UnavailableError:  # A symbol has no place on the line.
        return None
    return (min(places), max(places)) if places and min(places) < max(places) else None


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
    def _define(self) -> Definition:
        return Controls(self, *self._exact_domain)


@attrs.frozen(slots=False)
class _OnNodes(Basis):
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


@attrs.frozen(slots=False)
class Lagrange(_OnNodes):
    """Lagrange polynomials: vector i is 1 at node i and 0 at the other nodes.

    The coordinates of a polynomial are its values at the nodes, which must be distinct.
    """

    _symbol = "l"

    def __attrs_post_init__(self) -> None:
        node, count = Counter(self._points).most_common(1)[0]
        if count > 1:
            raise BasisError(
                f"the node {node} is repeated, so the values at the nodes do not "
                "determine a polynomial: give distinct nodes"
            )

    @override
    def _define(self) -> Definition:
        return Values(self, self._points)


class Newton(_OnNodes, Recurrent):
    """Newton polynomials: vector n is the product of (x - node) over the first n nodes.

    The coordinates of a polynomial are its divided differences. There is one vector for each
    node, so the last node enters none of them. Nodes may repeat, as in Hermite interpolation.
    """

    _symbol = "N"

    @override
    def _step(self, n: int) -> Step:
        return Step(fmpq(1), -self._points[n], fmpq(0))
