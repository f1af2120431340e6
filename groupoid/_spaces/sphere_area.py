"""The inner product of polynomials in three variables by area, on the unit sphere."""

from __future__ import annotations

import math
from collections.abc import Sequence
from functools import cache

import numpy as np
from flint import fmpq
from typing_extensions import override

from groupoid._kernels.harmonic_polynomials import over_schmidt_squared
from groupoid._linear.composite import Positions
from groupoid._linear.inner_product import InnerProduct
from groupoid._linear.node import Node
from groupoid._linear.space import Key, Space
from groupoid._scalars.expression import Exact


class SphereArea(InnerProduct):
    """The mean over the sphere. It is given real harmonics of any degrees, in two scalings."""

    def __init__(self, standard: Node, orthonormal: Node) -> None:
        self._standard, self.orthonormal = standard, orthonormal
        self._mean = cache(_mean_of_monomial)

    @override
    def of_terms(self, left: Key, right: Key) -> Exact:
        return self._mean(left[0] + right[0], left[1] + right[1], left[2] + right[2])

    @override
    def is_orthogonal(self, basis: Node) -> bool:
        """Among the bases of harmonic polynomials, only spherical harmonics come in any degrees."""
        return bool(self.orthogonal_basis(basis._space) and basis._in_space(basis._space, 0))

    @override
    def orthogonal_basis(self, space: Space) -> Node | None:
        return self._standard._in_space(space, 0)

    @override
    def squared_norms(self, basis: Node) -> Sequence[Exact]:
        numbers = self.indices(basis, np.arange(basis._space.size)).ravel().tolist()
        pairs = ((math.isqrt(number), number) for number in numbers)
        return [over_schmidt_squared(n, i - n * (n + 1)) / (2 * n + 1) for n, i in pairs]

    @override
    def indices(self, basis: Node, positions: Positions) -> Positions:
        """l (l + 1) + m, which counts from the harmonic of degree 0."""
        lowest = sum(basis._space.keys(1)[0])
        return np.asarray(lowest**2 + positions[:, None])


def _mean_of_monomial(*degrees: int) -> fmpq:
    """That of x^a y^b z^c.

    G. B. Folland, "How to integrate a polynomial over a sphere", American Mathematical Monthly 108
    (2001).
    """
    if any(n % 2 for n in degrees):
        return fmpq()
    top = math.prod(math.prod(range(1, n, 2)) for n in degrees)
    return fmpq(top, math.prod(range(1, sum(degrees) + 2, 2)))
