"""Finite bases that are not triangular, and so state both directions themselves."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property

import attrs
from flint import fmpq_poly
from typing_extensions import override

from groupoid._definitions.definition import Definition, not_modulo_p
from groupoid._fields.arithmetic import Arithmetic, Poly, Scalar
from groupoid._fields.expression import Exact
from groupoid._progress import track


@attrs.frozen(slots=False, eq=False, repr=False)
class Transforms(Definition):
    """A pair of transforms, to the reference basis of the space and from it."""

    def expand(self, values: Sequence[Scalar], arithmetic: Arithmetic) -> Poly:
        """The vector with these coordinates."""
        raise NotImplementedError

    def resolve(self, vector: Poly, arithmetic: Arithmetic) -> list[Scalar]:
        """The coordinates of this vector."""
        raise NotImplementedError


class Identity(Transforms):
    """The reference basis itself."""

    @override
    def expand(self, values: Sequence[Scalar], arithmetic: Arithmetic) -> Poly:
        return arithmetic.polynomial(values)

    @override
    def resolve(self, vector: Poly, arithmetic: Arithmetic) -> list[Scalar]:
        return arithmetic.padded(vector, self.size)


class Wavelets(Transforms):
    """Haar's: the mean, and then half of each difference, from coarse to fine."""

    @override
    def expand(self, values: Sequence[Scalar], arithmetic: Arithmetic) -> Poly:
        means = [values[0]]
        while len(means) < self.size:
            pairs = zip(means, values[len(means) : 2 * len(means)], strict=True)
            means = [half for mean, step in pairs for half in (mean + step, mean - step)]
        return arithmetic.polynomial(means)

    @override
    def resolve(self, vector: Poly, arithmetic: Arithmetic) -> list[Scalar]:
        means, steps = arithmetic.padded(vector, self.size), list[Scalar]()
        while len(means) > 1:
            pairs = list(zip(means[::2], means[1::2], strict=True))
            means = [(left + right) / 2 for left, right in pairs]
            steps = [(left - right) / 2 for left, right in pairs] + steps
        return means + steps

    @override
    def require_reducible(self) -> None:
        if self.size > 1 and not self.arithmetic.scalar(2):
            raise not_modulo_p(self, "+1 and -1 are equal")


@attrs.frozen(slots=False, eq=False, repr=False)
class Controls(Transforms):
    """Bernstein's, in t = (x - left) / (right - left).

    With y = (1 - t) / t, vector i is t^degree binomial(degree, i) y^(degree - i).
    """

    left: Exact
    right: Exact

    @cached_property
    def binomials(self) -> list[Exact]:
        return list((fmpq_poly([1, 1]) ** (self.size - 1)).coeffs())

    @override
    def expand(self, values: Sequence[Scalar], arithmetic: Arithmetic) -> Poly:
        poly, compose = arithmetic.polynomial, arithmetic.compose
        left, width = arithmetic.scalars([self.left, self.right - self.left])
        weighted = zip(values, arithmetic.scalars(self.binomials), strict=True)
        in_y = poly([value * binomial for value, binomial in weighted][::-1])
        in_t = self._reversed(compose(in_y, poly([-1, 1])), arithmetic)
        return compose(in_t, poly([-left / width, 1 / width]))

    @override
    def resolve(self, vector: Poly, arithmetic: Arithmetic) -> list[Scalar]:
        poly, compose, degree = arithmetic.polynomial, arithmetic.compose, self.size - 1
        in_t = compose(vector, poly(arithmetic.scalars([self.left, self.right - self.left])))
        places = track(range(self.size), self.size, "converting")
        if len(in_t) ** 2 < degree and not arithmetic.field.characteristic:
            by_place = self._by_place(in_t, arithmetic)
            return [by_place(arithmetic.scalar(i)) for i in places]
        in_y = compose(self._reversed(in_t, arithmetic), poly([1, 1]))
        return [in_y[degree - i] / arithmetic.scalar(self.binomials[i]) for i in places]

    @override
    def require_reducible(self) -> None:
        _, width = self.arithmetic.scalars([self.left, self.right - self.left])
        if not width:
            raise not_modulo_p(self, "the ends of its domain are equal")
        for i, binomial in enumerate(self.arithmetic.scalars(self.binomials)):
            if not binomial:
                raise not_modulo_p(
                    self, f"vector {i} has the factor {self.binomials[i]}, which is 0"
                )

    def _by_place(self, in_t: Poly, arithmetic: Arithmetic) -> Poly:
        """Coordinate i as a polynomial in i. For t^k it is binomial(i, k) / binomial(degree, k)."""
        total = arithmetic.polynomial()
        for k in reversed(range(len(in_t))):
            share = 1 / arithmetic.scalar(self.size - 1 - k)
            total = total * arithmetic.polynomial([-k * share, share]) + in_t[k]
        return total

    def _reversed(self, polynomial: Poly, arithmetic: Arithmetic) -> Poly:
        return arithmetic.polynomial(arithmetic.padded(polynomial, self.size)[::-1])


@attrs.frozen(slots=False, eq=False, repr=False)
class Values(Transforms):
    """Lagrange's: the coordinates of a polynomial are its values at the nodes."""

    nodes: Sequence[Exact]

    def points(self, arithmetic: Arithmetic) -> list[Scalar]:
        return arithmetic.scalars(self.nodes)

    @override
    def expand(self, values: Sequence[Scalar], arithmetic: Arithmetic) -> Poly:
        """The sum of value / (slope (x - node)) is added up pair by pair, over its denominators."""
        levels, slopes = self._tree(arithmetic)
        zero, weighted = arithmetic.polynomial(), zip(values, slopes, strict=True)
        tops = [arithmetic.polynomial([v / slope]) if v else zero for v, slope in weighted]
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
    def resolve(self, vector: Poly, arithmetic: Arithmetic) -> list[Scalar]:
        return arithmetic.values(vector, self.points(arithmetic))

    @override
    def require_reducible(self) -> None:
        seen: dict[int, Exact] = {}
        for node, residue in zip(self.nodes, self.points(self.arithmetic), strict=True):
            if (first := seen.setdefault(int(residue), node)) != node:
                raise not_modulo_p(self, f"the nodes {first} and {node} are equal", "move one, or ")

    def _tree(self, arithmetic: Arithmetic) -> tuple[list[list[Poly]], list[Scalar]]:
        """The products of x - node over 1, 2, 4, ... nodes, and the slope of the last at each."""
        if (found := self._last_tree.get(arithmetic)) is None:
            points = self.points(arithmetic)
            levels = [[arithmetic.polynomial([-point, 1]) for point in points]]
            while len(level := levels[-1]) > 1:
                pairs = zip(level[::2], level[1::2], strict=False)
                levels.append([a * b for a, b in pairs] + level[len(level) // 2 * 2 :])
            found = levels, arithmetic.values(level[0].derivative(), points)
            self._last_tree.clear()
            self._last_tree[arithmetic] = found
        return found

    @cached_property
    def _last_tree(self) -> dict[Arithmetic, tuple[list[list[Poly]], list[Scalar]]]:
        return {}
