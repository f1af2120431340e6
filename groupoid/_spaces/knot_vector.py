"""A knot vector with its degree, and the banded matrices between the B-splines of two such.

C. de Boor, "A Practical Guide to Splines" (2001), chapters IX to XI.
"""

from __future__ import annotations

from math import comb

import attrs
import numpy as np
from flint import fmpq

from groupoid._kernels.blossom import Blossoms
from groupoid._kernels.extended_float import Array
from groupoid._linear.banded import Rows
from groupoid._linear.composite import Positions
from groupoid._runtime.properties import cached_property
from groupoid._scalars.rings import FLOATS, Ring
from groupoid._spaces.knots import Knots


@attrs.frozen(slots=False)
class KnotVector:
    """No B-spline is zero on the base interval, which runs from knot `degree` to knot `size`."""

    knots: Knots
    degree: int

    @staticmethod
    def clamped_on(breaks: Knots, degree: int, smoothness: Positions | int) -> KnotVector:
        """With so many continuous derivatives at each inner break: -1 lets the value jump."""
        repeats = np.full(len(breaks), degree + 1)
        repeats[1:-1] = degree - smoothness
        return KnotVector(breaks[np.repeat(np.arange(len(breaks)), repeats)], degree)

    @property
    def size(self) -> int:
        """The number of B-splines."""
        return len(self.knots) - self.degree - 1

    @cached_property
    def starts(self) -> Positions:
        """For each piece, the position of the last knot at its left end."""
        base = self.knots.floats[self.degree : self.size + 1]
        return np.asarray(np.flatnonzero(base[1:] > base[:-1]) + self.degree)

    @cached_property
    def breaks(self) -> Knots:
        return self.knots[np.append(self.starts, self.size)]

    @property
    def smoothness(self) -> Positions:
        """The number of continuous derivatives at each inner break."""
        return np.asarray(self.degree - np.diff(self.starts))

    @cached_property
    def clamped(self) -> KnotVector:
        """That of the same splines, with every outer knot moved to its end of the base interval."""
        floats = self.knots.floats
        if floats[0] == floats[self.degree] and floats[-1] == floats[self.size]:
            return self
        positions = np.arange(len(floats)).clip(self.degree, self.size)
        return KnotVector(self.knots[positions], self.degree)

    def blossoms(self, points: Array, ring: Ring) -> Blossoms:
        """Of the piece that each float lies in. A break belongs to the piece on its right."""
        positions = self.knots.floats.searchsorted(points, "right") - 1
        return self._at(positions.clip(self.degree, self.size - 1), ring)

    def _at(self, positions: Positions, ring: Ring) -> Blossoms:
        return Blossoms(self.knots.in_ring(ring), self.degree, positions)

    # Matrices on the coefficients.

    def refinement(self, finer: KnotVector, ring: Ring) -> Rows:
        """To a knot vector that holds these splines, and has this degree or the next.

        One degree higher, a blossom is the mean of those with each argument left out in turn.
        """
        blossoms, knots = (
            self.blossoms(finer.knots.floats[: finer.size], ring),
            finer.knots.in_ring(ring),
        )
        inner = [knots[i : i + finer.size] for i in range(1, finer.degree + 1)]
        if finer.degree == self.degree:
            return Rows(blossoms.columns, blossoms.at(inner))
        total = sum(blossoms.at(inner[:i] + inner[i + 1 :]) for i in range(finer.degree))
        return Rows(blossoms.columns, np.asarray(total) / finer.degree)

    def taylor(self, points: Knots, orders: range, ring: Ring) -> Rows:
        """To the Taylor coefficients at each point, from the right: a row for each order."""
        blossoms, x = self.blossoms(points.floats, ring), points.in_ring(ring)
        elements = np.zeros((len(points), len(orders), self.degree + 1), x.dtype)
        for i, order in enumerate(orders):
            elements[:, i] = blossoms.taylor(x, order) if order <= self.degree else x[:, None] * 0
        columns = np.repeat(blossoms.columns, len(orders), axis=0)
        return Rows(columns, elements.reshape(columns.shape))

    def first_piece(self, ring: Ring) -> Rows:
        """To the coefficients of the powers of x on the first piece."""
        blossoms, zero = self._at(self.starts[:1], ring), self.knots[:1].in_ring(ring) * 0
        elements = np.vstack([blossoms.taylor(zero, order) for order in range(self.degree + 1)])
        return Rows(np.broadcast_to(blossoms.columns, elements.shape), elements)

    def jumps(self, inner_breaks: Positions, orders: Positions, ring: Ring) -> Rows:
        """To the jump of a Taylor coefficient at a break, for each pair of the two."""
        knots, width = self.knots.in_ring(ring), self.degree + 1
        columns = np.zeros((len(orders), 2 * width), np.intp)
        elements = np.zeros(columns.shape, knots.dtype)
        for order in np.unique(orders).tolist():
            which = inner_breaks[rows := orders == order]
            left, right = (Blossoms(knots, self.degree, self.starts[which + i]) for i in (0, 1))
            x = knots[self.starts[which + 1]]
            columns[rows] = np.hstack([left.columns, right.columns])
            elements[rows] = np.hstack([-left.taylor(x, order), right.taylor(x, order)])
        return Rows(columns, elements)

    def orders_above(
        self, smoothness: Positions, highest: Positions | int
    ) -> tuple[Positions, Positions]:
        """Each pair of an inner break and an order above its `smoothness`, up to its `highest`."""
        orders = np.arange(self.degree + 1)
        breaks, found = np.nonzero((orders > smoothness[:, None]) & (orders <= np.c_[highest]))
        return breaks, found

    def gram(self, ring: Ring) -> Rows:
        """The integrals of the products of the B-splines, from each piece in Bernstein's basis."""
        blossoms, ends, degree = self._at(self.starts, ring), self.breaks.in_ring(ring), self.degree
        bezier = np.stack(
            [blossoms.at([ends[:-1]] * (degree - i) + [ends[1:]] * i) for i in range(degree + 1)], 1
        )
        each = bezier.swapaxes(1, 2) @ bernstein_gram(degree, ring) @ bezier
        each = each * np.diff(ends)[:, None, None]
        elements = np.full((self.size, 2 * degree + 1), ends[0] * 0, ends.dtype)
        for i in range(degree + 1):
            elements[blossoms.columns[:, i], degree - i : 2 * degree + 1 - i] += each[:, i]
        columns = np.arange(self.size)[:, None] + np.arange(-degree, degree + 1)
        return Rows(columns.clip(0, self.size - 1), elements)

    # Other clamped knot vectors.

    def of_degree(self, degree: int, smoother_by: int = 0) -> KnotVector:
        smoothness = np.maximum(self.smoothness + smoother_by, -1)
        return KnotVector.clamped_on(self.breaks, degree, smoothness)

    def smoothness_at(self, points: Array, otherwise: int) -> Positions:
        """That at each float which is an inner break."""
        inner = self.breaks.floats[1:-1]
        places = inner.searchsorted(points)
        is_break = np.append(inner, np.nan)[places] == points
        return np.where(is_break, np.append(self.smoothness, 0)[places], otherwise)

    def holds(self, other: KnotVector) -> bool:
        """Whether each of those splines is one of these, if knots are compared as floats."""
        own = self.smoothness_at(other.breaks.floats[1:-1], self.degree)
        return self.degree >= other.degree and bool((own <= other.smoothness).all())

    def joined(self, other: KnotVector) -> KnotVector:
        """The least that holds both, with floats for its knots."""
        degree = max(self.degree, other.degree)
        breaks = np.union1d(self.breaks.floats, other.breaks.floats)
        each = (vector.smoothness_at(breaks[1:-1], degree) for vector in (self, other))
        return KnotVector.clamped_on(Knots(breaks), degree, np.minimum(*each))


def bernstein_gram(degree: int, ring: Ring) -> Array:
    """The integrals over [0, 1] of the products of Bernstein's polynomials."""
    rows = [
        [
            fmpq(comb(degree, i) * comb(degree, j), comb(2 * degree, i + j) * (2 * degree + 1))
            for j in range(degree + 1)
        ]
        for i in range(degree + 1)
    ]
    if ring is FLOATS:
        return np.array([[int(x.p) / int(x.q) for x in row] for row in rows])
    return np.array([ring.scalars(row) for row in rows], object)
