"""The inner product of polynomials in two variables by area, on a disc or an annulus."""

from __future__ import annotations

from collections.abc import Sequence
from math import comb
from typing import Any

from flint import fmpq
from typing_extensions import override

from groupoid._linear.inner_product import InnerProduct, no_inner_product
from groupoid._linear.node import Node
from groupoid._linear.space import Key, Space
from groupoid._scalars import scalars
from groupoid._scalars.expression import Exact
from groupoid.bases._basis import Basis
from groupoid.bases._indices import indices_of


class DiscArea(InnerProduct):
    """The integral over the pupil of a Zernike basis, which is given in its standard scaling."""

    def __init__(self, zernike: Basis) -> None:
        self._zernike, self.ring = zernike, zernike._scalar_ring
        pupil: dict[str, Any] = zernike._state()
        given = *pupil["centre"], pupil["radius"], pupil.get("obscuration", 0)
        numbers = list(map(scalars.read, given))
        if not all(map(scalars.is_real, numbers)):
            raise no_inner_product(zernike, "its centre or its radius is not real")
        *self._centre, self._radius, self._obscuration = numbers
        self._moments: dict[tuple[int, int], Exact] = {}

    @override
    def of_terms(self, left: Key, right: Key) -> Exact:
        a, b = degrees = left[0] + right[0], left[1] + right[1]
        if degrees not in self._moments:
            x, y = map(_even_binomial_terms, self._centre, (a, b))
            terms = (p * q * self._central_moment(i, j) for i, p in x for j, q in y)
            self._moments[degrees] = sum(terms, fmpq())
        return self._moments[degrees]

    def _central_moment(self, i: int, j: int) -> Exact:
        """That of x^(2i) y^(2j) about the centre, with the area of the whole disc as the unit.

        G. B. Folland, "How to integrate a polynomial over a sphere", American Mathematical
        Monthly 108 (2001).
        """
        n = i + j
        on_circle = fmpq(comb(2 * i, i) * comb(2 * j, j), 4**n * comb(n, i))
        radial = self._radius ** (2 * n) * (1 - self._obscuration ** (2 * n + 2)) / (n + 1)
        return on_circle * radial

    @override
    def is_orthogonal(self, basis: Node) -> bool:
        """It may be scaled, or be in another order."""
        plain, own = basis._unscaled, self.orthogonal_basis(basis._space)
        if not (isinstance(plain, Basis) and isinstance(own, Basis)):
            return False
        return own._state() == plain._state() | {"scaling": "standard"}

    @override
    def orthogonal_basis(self, space: Space) -> Node | None:
        return self._zernike._in_space(space, 0)

    @override
    def squared_norms(self, basis: Node) -> Sequence[Exact]:
        assert isinstance(basis, Basis)
        indices: Sequence[Any] = indices_of(basis) or ()
        return [fmpq(1, (n + 1) * (2 if m else 1)) for n, m in indices]


def _even_binomial_terms(centre: Exact, degree: int) -> list[tuple[int, Exact]]:
    """Each k with the coefficient of t^(2k) in (centre + t)^degree, if that is not 0."""
    each = ((k, comb(degree, 2 * k) * centre ** (degree - 2 * k)) for k in range(degree // 2 + 1))
    return [(k, coefficient) for k, coefficient in each if coefficient]
