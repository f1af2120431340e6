"""The inner product of polynomials under a weight, from the family that is orthogonal under it."""

from __future__ import annotations

from collections.abc import Sequence

from flint import fmpq
from typing_extensions import override

from groupoid._linear.degrees import PARITY_PROBE
from groupoid._linear.inner_product import InnerProduct
from groupoid._linear.node import Node, is_same
from groupoid._linear.space import Key, Space
from groupoid._scalars.expression import Exact


class FamilyWeight(InnerProduct):
    """That of a family with a three-term recurrence. `points` counts those of a finite support.

    A moment comes from two powers of x, expanded in the family by its Jacobi matrix: W. Gautschi,
    Orthogonal Polynomials: Computation and Approximation (2004), section 1.3.
    """

    def __init__(self, family: Node, points: int | None = None) -> None:
        sequence = family._sequence(1)
        assert sequence is not None
        self._family, self._recurrence, self._points = family, sequence.recurrence, points
        self.ring = family._scalar_ring
        self._powers: dict[int, list[Exact]] = {0: [fmpq(1)]}
        self._moments: dict[int, Exact] = {}

    @override
    def of_terms(self, left: Key, right: Key) -> Exact:
        if (degree := left + right) not in self._moments:
            low, high = self._power(degree // 2), self._power(degree - degree // 2)
            terms = zip(low, high, self._recurrence.squared_norms(len(low)), strict=False)
            self._moments[degree] = sum((a * b * norm for a, b, norm in terms), fmpq())
        return self._moments[degree]

    def _power(self, degree: int) -> list[Exact]:
        """The coordinates of a power of x, without the vectors that are 0 on the support."""
        self._recurrence.require_room(degree + 1)
        for known in range(len(self._powers) - 1, degree):
            given = self._powers[known]
            found: list[Exact] = [fmpq()] * (len(given) + 1)
            for n, (a, b, c) in enumerate(self._recurrence.steps(len(given) + 1)):
                share = given[n] / a  # x p[n] = (p[n+1] - b p[n] + c p[n-1]) / a
                found[n + 1] += share
                found[n] -= share * b
                if n:
                    found[n - 1] += share * c
            self._powers[known + 1] = found[: self._points]
        return self._powers[degree]

    @override
    def is_orthogonal(self, basis: Node) -> bool:
        own = self.orthogonal_basis(basis._space)
        return own is not None and is_same(own, basis._unscaled)

    @override
    def orthogonal_basis(self, space: Space) -> Node | None:
        return self._family._in_space(space, space.degrees.stop or PARITY_PROBE)

    @override
    def squared_norms(self, basis: Node) -> Sequence[Exact]:
        start, stop, step = basis._space.degrees
        return self._recurrence.squared_norms(stop or 0)[start::step]
