"""Lagrange interpolation in any ring, by a tree of products of the factors x - node.

J. von zur Gathen and J. Gerhard, Modern Computer Algebra, third edition, sections 10.1 and 10.2.
"""

from collections.abc import Sequence

from groupoid._scalars.rings import Poly, Ring, Scalar


class SubproductTree:
    """The products of x - node over 1, 2, 4, ... nodes."""

    def __init__(self, nodes: Sequence[Scalar], ring: Ring) -> None:
        self.ring, self._levels = ring, [[ring.polynomial([-node, 1]) for node in nodes]]
        while len(level := self._levels[-1]) > 1:
            pairs = zip(level[::2], level[1::2], strict=False)
            self._levels.append([a * b for a, b in pairs] + level[len(level) // 2 * 2 :])
        self._slopes = ring.values(level[0].derivative(), nodes)

    def interpolant(self, values: Sequence[Scalar]) -> Poly:
        """The sum of value / (slope (x - node)) is added up pair by pair, over its denominators."""
        zero, weighted = self.ring.polynomial(), zip(values, self._slopes, strict=True)
        tops = [self.ring.polynomial([v / slope]) if v else zero for v, slope in weighted]
        for bottoms in self._levels[:-1]:
            lefts, rights = range(0, len(tops) - 1, 2), range(1, len(tops), 2)
            odd_one = tops[2 * len(rights) :]
            tops = [
                tops[i] * bottoms[j] + tops[j] * bottoms[i] if tops[i] or tops[j] else zero
                for i, j in zip(lefts, rights, strict=True)
            ] + odd_one
        return tops[0]
