"""The span of some vectors, in a form that is the same whichever vectors are chosen."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Mapping, Sequence
from operator import itemgetter
from typing import TypeAlias

import attrs
import numpy as np
from typing_extensions import override

from groupoid._kernels.linear_system import TallSystem
from groupoid._linear import rank, vectors
from groupoid._linear.degrees import Degrees
from groupoid._linear.dense import Dense
from groupoid._linear.elementary import Gather
from groupoid._linear.inner_product import InnerProduct
from groupoid._linear.node import Node, is_same
from groupoid._linear.operator import Operator
from groupoid._linear.space import Key, Space, Terms
from groupoid._matrices import elements
from groupoid._matrices.dense import DenseMatrix
from groupoid._runtime.lazy import sympy
from groupoid._runtime.properties import cached_property
from groupoid._scalars.expression import Exact
from groupoid._scalars.rings import Ring, Scalar
from groupoid._spaces.polynomials import Polynomials
from groupoid.errors import SpaceError

Echelon: TypeAlias = tuple[tuple[tuple[Key, Exact], ...], ...]


@attrs.frozen(slots=False)
class Subspace(Space):
    """Its reference vectors are in reduced echelon form, each with its highest term first.

    What its terms are, and what calculus does to them, is the ambient space's to say.
    """

    span: Span = attrs.field(kw_only=True)
    ambient: Space = attrs.field(kw_only=True, eq=lambda space: space.universe)
    called: str = attrs.field(kw_only=True, default="", eq=False)
    """Its description, if it has a name of its own."""
    cure: str = attrs.field(kw_only=True, default="", eq=False)
    """What to do about a vector outside it, if there is better advice than the usual."""

    @override
    def description(self) -> str:
        plain = f"a subspace of dimension {self.dimension} of {self.ambient.description()}"
        return self.called or plain

    @override
    def outside(self, key: Key | None) -> SpaceError:
        if not self.cure:
            return super().outside(key)
        return SpaceError(f"the vector does not lie in {self}: {self.cure}")

    @override
    def keys(self, count: int) -> Sequence[Key]:
        return list(self._by_key)[:count]

    @override
    def reference_vector(self, key: Key) -> Terms:
        return self._by_key[key]

    @cached_property
    def _by_key(self) -> dict[Key, Terms]:
        return {vector[0][0]: dict(vector) for vector in self.span.echelon}

    @property
    @override
    def universe(self) -> Hashable:
        return self.ambient.universe

    @property
    @override
    def variables(self) -> int:
        return self.ambient.variables

    @property
    @override
    def is_univariate(self) -> bool:
        return self.ambient.is_univariate

    @property
    @override
    def has_calculus(self) -> bool:
        return self.ambient.has_calculus

    @override
    def in_sympy(
        self, terms: Mapping[Key, sympy.Expr], symbols: Sequence[sympy.Symbol]
    ) -> sympy.Expr:
        return self.ambient.in_sympy(terms, symbols)

    @property
    @override
    def value_ring(self) -> Ring:
        return self.ambient.value_ring

    @override
    def term_value(self, key: Key, point: Sequence[Scalar], ring: Ring) -> Scalar:
        return self.ambient.term_value(key, point, ring)

    @override
    def function(self, terms: Terms, ring: Ring) -> Callable[[Sequence[Scalar]], Scalar]:
        return self.ambient.function(terms, ring)

    @override
    def exponents(self, key: Key) -> tuple[int, ...]:
        return self.ambient.exponents(key)

    @override
    def derivative(self, terms: Terms, order: int, ring: Ring) -> Terms:
        return self.ambient.derivative(terms, order, ring)

    @override
    def integral(self, terms: Terms, start: Scalar, ring: Ring) -> Terms:
        return self.ambient.integral(terms, start, ring)

    @override
    def product(self, terms: Terms, factor: Terms, ring: Ring) -> Terms:
        return self.ambient.product(terms, factor, ring)

    @override
    def on_its_terms(self, inner: InnerProduct) -> InnerProduct:
        return self.ambient.on_its_terms(inner)

    @override
    def inner_product(self, weight: Node, basis: Node) -> tuple[Node, Operator]:
        if not self.ambient.has_degrees:
            return self.ambient.inner_product(weight, basis)
        least = Degrees(0, self.keys(self.size)[-1] + 1)  # The weight may lack any higher degree.
        return Polynomials(least, self.field).inner_product(weight, basis)


class Span:
    """That of independent columns, which may only choose some of the parent's vectors.

    Spans are equal if their echelon forms are. Those are slow to find from floats, so they are put
    off until nothing else will do.
    """

    def __init__(self, parent: Node, columns: Operator, ring: Ring) -> None:
        self._parent, self._columns, self._ring = parent, columns, ring
        self._count = columns.width or 0

    def space(self, *, may_be_monomials: bool) -> Space:
        """If it is the span of some monomials, it says so."""
        ambient, count = self._parent._space, self._count
        if may_be_monomials and ambient.is_univariate and isinstance(ambient.keys(1)[0], int):
            keys = [vector[0][0] for vector in self.echelon]
            for step in (1, 2) if all(len(vector) == 1 for vector in self.echelon) else ():
                whole = Polynomials(Degrees.of(keys[0], count, step), ambient.field)
                if whole.meets(ambient) and list(whole.keys(count)) == keys:
                    return whole
        return Subspace(Degrees(0, count), ambient.field, span=self, ambient=ambient)

    @property
    def echelon(self) -> Echelon:
        """The reduced echelon form, from its lowest vector, each with its highest term first."""
        return self._reduced[0]

    @property
    def in_reference(self) -> Dense:
        """The columns in the reference basis of the space."""
        return self._reduced[1]

    @override
    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Span) or self._count != other._count:
            return False
        match self._columns, other._columns, is_same(self._parent, other._parent):
            case Gather() as mine, Gather() as theirs, True:
                return np.array_equal(mine.moves[0], theirs.moves[0])  # Each is in ascending order.
            case Dense() as own, Dense() as its, True if own.given_floats and its.given_floats:
                if np.array_equal(own.rounded().elements, its.rounded().elements):
                    return True
                if _clearly_leaves(own, its):
                    return False
        return self._parent._is_exact and other._parent._is_exact and self.echelon == other.echelon

    @override
    def __hash__(self) -> int:
        return self._count

    @cached_property
    def _reduced(self) -> tuple[Echelon, Dense]:
        ring, found = self._ring, self._terms()
        rows = _sparse_echelon(found) or _dense_echelon(found, ring)
        exact = (((key, ring.exact(row[key])) for key in sorted(row, reverse=True)) for row in rows)
        echelon = tuple(tuple((key, x) for key, x in row if x) for row in exact)
        zero = ring.scalar(0)
        in_reference = [[terms.get(row[0][0], zero) for terms in found] for row in echelon]
        return echelon, Dense(elements.from_rows(in_reference, ring))

    def _terms(self) -> Sequence[Terms]:
        """Those of each column."""
        if isinstance(self._columns, Gather):
            return vectors.terms_of_vectors(self._parent, self._columns.moves[0], self._ring)
        given = self._columns.matrix(self._ring)
        return [
            vectors.terms(self._parent, given.column(j), self._ring) for j in range(self._count)
        ]


def _sparse_echelon(given: Sequence[Terms]) -> list[Terms] | None:
    """By back substitution, if the highest terms all differ, as in a product of graded bases."""
    pivots = [max(terms) for terms in given]
    if len(set(pivots)) < len(given) or any(t[k] == 0 for t, k in zip(given, pivots, strict=True)):
        return None
    done: dict[Key, Terms] = {}
    for pivot, terms in sorted(zip(pivots, given, strict=True), key=itemgetter(0)):
        row = dict(terms)
        for lower in terms.keys() & done.keys():
            for key, x in done[lower].items():
                row[key] = row.get(key, 0) - terms[lower] * x
        done[pivot] = {key: x / terms[pivot] for key, x in row.items() if key not in done}
    return list(done.values())


def _dense_echelon(given: Sequence[Terms], ring: Ring) -> list[Terms]:
    """The reduced echelon form, from its lowest vector."""
    keys, zero = sorted(set[Key]().union(*given), reverse=True), ring.scalar(0)
    rows, _ = DenseMatrix(
        [[terms.get(key, zero) for key in keys] for terms in given], ring
    ).echelon()
    return [dict(zip(keys, row, strict=True)) for row in reversed(rows)]


def _clearly_leaves(columns: Dense, others: Dense) -> bool:
    """Whether the other columns stray from the span of these by far more than rounding explains."""
    system, given = columns.system, others.floats
    if not isinstance(system, TallSystem) or given is None:
        return False
    level = given / abs(given).max(axis=0)
    distance = abs(level - system.span @ (system.span.conj().T @ level)).max()
    return bool(distance > rank.negligible(0) * system.plain_condition)
