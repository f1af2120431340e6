"""The operator from a graded basis to the monomials, when a rule gives each coefficient."""

from collections.abc import Callable
from functools import partial

from typing_extensions import override

from groupoid._kernels import back_substitution
from groupoid._linear import columns as arrays
from groupoid._linear import sizes
from groupoid._linear.columns import Columns
from groupoid._linear.node import Node
from groupoid._linear.operator import Operator
from groupoid._linear.sequence import lost_modulo_p, without_parity
from groupoid._matrices import elements
from groupoid._matrices.elements import Elements
from groupoid._scalars.expression import Exact
from groupoid._scalars.rings import Poly, Ring, Scalar, is_plain_zero
from groupoid.errors import BasisError


class Triangular(Operator):
    """`coefficient(n, k)` is that of x^(n-k) in the basis's vector of degree n."""

    prefers_matrix = True

    def __init__(self, basis: Node, count: int, coefficient: Callable[[int, int], Exact]) -> None:
        super().__init__(count, count, basis._scalar_ring)
        self._basis, self._coefficient = basis, coefficient
        self._degrees = basis._space.degrees.first(count)

    def require_reducible(self) -> None:
        """Refuse a vector that is lost modulo the basis's prime."""
        for n in self._degrees:
            self._vector(n, self.ring)

    def _vector(self, n: int, ring: Ring) -> Poly:
        """Without any terms that a slice takes it modulo."""
        lowest = min(self._degrees.start, n)
        exact = [self._coefficient(n, k) for k in range(n - lowest + 1)]
        if self._degrees.step == 2 and any(value != 0 for value in exact[1::2]):
            raise without_parity(self._basis)
        try:
            descending = ring.scalars(exact)
        except BasisError:
            raise lost_modulo_p(self._basis, ring.field, n, "a denominator") from None
        if not descending[0]:
            raise lost_modulo_p(self._basis, ring.field, n, "a leading coefficient")
        return ring.polynomial(descending[::-1]).left_shift(lowest)

    @override
    def _apply(self, columns: Columns, ring: Ring) -> Columns:
        return arrays.each(partial(self._summed, ring), columns)

    @override
    def _solve(self, columns: Columns, ring: Ring) -> Columns:
        return arrays.each(partial(self._solved, ring), columns)

    @override
    def _matrix(self, width: int, ring: Ring) -> Elements:
        ring = self.narrowed(ring)
        columns = (self._kept(self._vector(n, ring), ring) for n in self._within_limits())
        matrix = elements.from_columns(columns, ring)
        return matrix.with_stride(2) if self._degrees.step == 1 else matrix  # If it has parity.

    def _summed(self, ring: Ring, values: list[Scalar]) -> list[Scalar]:
        sizes.require_vector(values)
        used = zip(self._within_limits(), values, strict=True)
        terms = (self._vector(n, ring) * value for n, value in used if not is_plain_zero(value))
        return self._kept(sum(terms, ring.polynomial()), ring)

    def _solved(self, ring: Ring, values: list[Scalar]) -> list[Scalar]:
        degrees = self._within_limits()
        by_degree = [ring.scalar(0)] * (degrees[-1] + 1)
        by_degree[degrees.start :: degrees.step] = values
        vectors = (self._vector(n, ring) for n in reversed(degrees))
        return back_substitution.coordinates(ring.polynomial(by_degree), vectors, ring)

    def _kept(self, polynomial: Poly, ring: Ring) -> list[Scalar]:
        degrees = self._degrees
        return ring.padded(polynomial, degrees[-1] + 1)[degrees.start :: degrees.step]

    def _within_limits(self) -> range:
        sizes.require_degrees(self._degrees[-1] + 1, self._basis._longest_bits, self.ring)
        return self._degrees
