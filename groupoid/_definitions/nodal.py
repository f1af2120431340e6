"""Bases whose coordinates are values at nodes."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import cached_property

import attrs
from typing_extensions import override

from groupoid._definitions.definition import Definition, not_modulo_p
from groupoid._definitions.graded import Recurrence, Step
from groupoid._definitions.transforms import Transforms
from groupoid._scalars.expression import Exact
from groupoid._scalars.rings import Balls, Poly, Ring, Scalar
from groupoid.errors import UnavailableError


@attrs.frozen(slots=False, eq=False, repr=False)
class Nodal(Transforms):
    """The coordinates of a polynomial are its values at the nodes."""

    def points(self, ring: Ring) -> list[Scalar]:
        raise NotImplementedError

    @override
    def expand(self, values: Sequence[Scalar], ring: Ring) -> Poly:
        """The sum of value / (slope (x - node)) is added up pair by pair, over its denominators."""
        levels, slopes = self._tree(ring)
        zero, weighted = ring.polynomial(), zip(values, slopes, strict=True)
        tops = [ring.polynomial([v / slope]) if v else zero for v, slope in weighted]
        for bottoms in levels[:-1]:
            lefts, rights = range(0, len(tops) - 1, 2), range(1, len(tops), 2)
            pairs = zip(lefts, rights, strict=True)
            odd_one = tops[2 * len(rights) :]
            tops = [
                tops[i] * bottoms[j] + tops[j] * bottoms[i] if tops[i] or tops[j] else zero
                for i, j in pairs
            ] + odd_one
        return tops[0]

    @override
    def resolve(self, vector: Poly, ring: Ring) -> list[Scalar]:
        return ring.values(vector, self.points(ring))

    def _tree(self, ring: Ring) -> tuple[list[list[Poly]], list[Scalar]]:
        """The products of x - node over 1, 2, 4, ... nodes, and the slope of the last at each."""
        if (found := self._last_tree.get(ring)) is None:
            points = self.points(ring)
            levels = [[ring.polynomial([-point, 1]) for point in points]]
            while len(level := levels[-1]) > 1:
                pairs = zip(level[::2], level[1::2], strict=False)
                levels.append([a * b for a, b in pairs] + level[len(level) // 2 * 2 :])
            found = levels, ring.values(level[0].derivative(), points)
            self._last_tree.clear()
            self._last_tree[ring] = found
        return found

    @cached_property
    def _last_tree(self) -> dict[Ring, tuple[list[list[Poly]], list[Scalar]]]:
        return {}


@attrs.frozen(slots=False, eq=False, repr=False)
class Values(Nodal):
    """Lagrange's, on nodes that are given."""

    nodes: Sequence[Exact]

    @override
    def points(self, ring: Ring) -> list[Scalar]:
        return ring.scalars(self.nodes)

    @override
    def require_reducible(self) -> None:
        seen: dict[int, Exact] = {}
        for node, residue in zip(self.nodes, self.points(self.ring), strict=True):
            if (first := seen.setdefault(int(residue), node)) != node:
                raise not_modulo_p(self, f"the nodes {first} and {node} are equal", "move one, or ")


@attrs.frozen(slots=False, eq=False, repr=False)
class Quadrature(Nodal):
    """On Gauss's nodes for a family or, if they are to include the ends, on Lobatto's."""

    family: Definition
    standard: Recurrence
    """The family in standard scaling."""
    orthonormal: Definition
    has_ends: bool
    _locate: Callable[[Quadrature, int], list[Scalar]]
    """Gives the nodes as balls of some number of bits."""

    @property
    def ends(self) -> Sequence[Exact]:
        assert self.standard.weight is not None
        return (self.standard.weight.ends or ()) if self.has_ends else ()

    def steps(self, ring: Ring) -> list[Step]:
        """The standard steps, with the last one such that the nodes are the zeros of its vector."""
        *steps, last = self.standard.steps(self.size + 1, ring)
        if not self.has_ends:
            return [*steps, last]
        left, right = ring.scalars(self.ends)
        at_left = at_right = ring.scalar(0)  # The ratio of each vector to the next.
        for a, b, c in steps:
            at_left, at_right = 1 / (a * left + b - c * at_left), 1 / (a * right + b - c * at_right)
        lag = last.a * (right - left) / (at_right - at_left)
        return [*steps, Step(last.a, lag * at_left - last.a * left, lag)]

    @override
    def points(self, ring: Ring) -> list[Scalar]:
        if not isinstance(ring, Balls):
            raise UnavailableError(
                f"the nodes of {self!r} are known only as floats: use a CoordinateArray and "
                ".to_numpy(), or Lagrange on its .nodes for exact numbers"
            )
        if ring not in self._points:
            self._points[ring] = self._locate(self, ring.bits)
        return self._points[ring]

    @cached_property
    def _points(self) -> dict[Ring, list[Scalar]]:
        return {}
