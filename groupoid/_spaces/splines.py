"""The splines of some degree, breaks and smoothness.

The reference basis is that of the truncated powers, whose terms make all exact work general. They
are ill-conditioned, so floats keep to the B-splines, in `spline_floats.py`.
"""

from __future__ import annotations

import math
from collections.abc import Hashable, Mapping, Sequence

import attrs
import numpy as np
from typing_extensions import override

from groupoid._kernels import ziv
from groupoid._kernels.extended_float import Array
from groupoid._linear import columns as arrays
from groupoid._linear import compiler, embedding_floats, intermediate, planner, sizes
from groupoid._linear.banded import Banded
from groupoid._linear.calculus import Action, Calculus, Derivative, Integral
from groupoid._linear.change import Change
from groupoid._linear.columns import Columns, NoFastMethodError
from groupoid._linear.degrees import Degrees
from groupoid._linear.elementary import Gather
from groupoid._linear.embedding import given_in_ambient
from groupoid._linear.inner_product import InnerProduct
from groupoid._linear.interpolation import BernsteinToMonomials
from groupoid._linear.node import Node
from groupoid._linear.operator import Operator
from groupoid._linear.plan import Plan
from groupoid._linear.sequence import Interval
from groupoid._linear.space import Embedding, Key, Space, Terms
from groupoid._runtime.lazy import sympy
from groupoid._runtime.properties import cached_property
from groupoid._scalars import rings, scalars
from groupoid._scalars.expression import Exact
from groupoid._scalars.field import QQ
from groupoid._scalars.rings import FLOATS, Ring, Scalar
from groupoid._spaces import spline_floats, spline_projection, truncated_powers
from groupoid._spaces.knot_vector import KnotVector
from groupoid._spaces.polynomials import Polynomials
from groupoid._spaces.truncated_powers import Truncated, degree_of, of_degree
from groupoid.errors import SpaceError, UnavailableError

_MOMENTS = 6
"""A classical weight has at most four parameters, its ends included, so these moments fix it."""


@attrs.frozen(slots=False, cache_hash=True)
class Splines(Space):
    """Those of a clamped knot vector. The end pieces extend outwards, so they hold polynomials."""

    vector: KnotVector = attrs.field(kw_only=True)

    @staticmethod
    def of(vector: KnotVector) -> Splines:
        return Splines(Degrees(0, vector.size), vector=vector.clamped)

    @property
    def interval(self) -> Interval:
        return self.vector.knots.one(0), self.vector.knots.one(-1)

    @override
    def description(self) -> str:
        pieces, ends = len(self.vector.starts), self.vector.knots.floats[[0, -1]].tolist()
        left, right = map(truncated_powers.written, ends, self.interval)
        return (
            f"the splines of degree {self.vector.degree} on [{left}, {right}] with "
            f"{pieces:,} piece{'s' * (pieces > 1)} and dimension {self.size:,}"
        )

    @property
    @override
    def universe(self) -> Hashable:
        return Polynomials(Degrees()).universe

    @override
    def keys(self, count: int) -> Sequence[Key]:
        return self._keys[:count]

    @cached_property
    def _keys(self) -> list[Key]:
        sizes.require_degrees(self.size, 0, self.value_ring)
        vector, inner = self.vector, self.vector.breaks[1:-1]
        breaks, orders = vector.orders_above(vector.smoothness, vector.degree)
        places, starts = inner.floats[breaks].tolist(), inner.exact[breaks]
        return [*range(vector.degree + 1), *map(Truncated, places, orders.tolist(), starts)]

    # Values, and calculus piece by piece.

    @property
    @override
    def variables(self) -> int:
        return 1

    @property
    @override
    def is_univariate(self) -> bool:
        return False

    @property
    @override
    def has_calculus(self) -> bool:
        return True

    @property
    @override
    def is_local(self) -> bool:
        return True

    @property
    @override
    def value_ring(self) -> Ring:
        return self.vector.knots.ring

    @override
    def term_value(self, key: Key, point: Sequence[Scalar], ring: Ring) -> Scalar:
        return truncated_powers.value(key, point[0], ring)

    @override
    def in_sympy(
        self, terms: Mapping[Key, sympy.Expr], symbols: Sequence[sympy.Symbol]
    ) -> sympy.Expr:
        (x,), piece, pieces = symbols, sympy.S.Zero, list[tuple[sympy.Expr, object]]()
        for key in sorted(terms):
            start = scalars.in_sympy(key.start) if isinstance(key, Truncated) else 0
            if isinstance(key, Truncated) and not (pieces and pieces[-1][1] == (x < start)):
                pieces.append((sympy.expand(piece), x < start))
            piece += terms[key] * (x - start) ** degree_of(key)
        return sympy.Piecewise(*pieces, (sympy.expand(piece), True))

    @override
    def derivative(self, terms: Terms, order: int, ring: Ring) -> Terms:
        kept = ((key, degree_of(key), c) for key, c in terms.items() if degree_of(key) >= order)
        return {of_degree(key, n - order): c * math.perm(n, order) for key, n, c in kept}

    @override
    def integral(self, terms: Terms, start: Scalar, ring: Ring) -> Terms:
        raised = {of_degree(k, degree_of(k) + 1): c / (degree_of(k) + 1) for k, c in terms.items()}
        return {0: -self.function(raised, ring)([start]), **raised}

    @override
    def surely_holds(self, source: Space, action: Action) -> bool:
        if not isinstance(source, Splines):
            return False
        self.require_same_interval(source)
        if not isinstance(action, Derivative | Integral):
            return False
        if (degree := source.vector.degree + action.growth) < 0:
            return True
        results, breaks = source.vector.of_degree(degree, action.growth), self.vector.breaks
        places = breaks.floats.searchsorted(results.breaks.floats)
        return self.vector.holds(results) and breaks[places] == results.breaks

    @override
    def calculus_in_floats(self, calculus: Calculus, columns: Columns) -> Columns:
        there = calculus.target._space
        if not isinstance(there, Splines):
            raise NoFastMethodError
        return spline_floats.calculus(calculus, there.vector, self.vector, columns)

    @override
    def on_its_terms(self, inner: InnerProduct) -> InnerProduct:
        """The integrals of other weights over a piece are seldom rational."""
        if isinstance(inner, UnitWeight):
            self.require_same_interval(inner.space)
            return inner
        own = UnitWeight(self)
        moments = [(inner.of_terms(0, n), own.of_terms(0, n)) for n in range(_MOMENTS)]
        is_on_few_points = inner.orthogonal_basis(Polynomials(Degrees())) is None
        if is_on_few_points or any(a * moments[0][1] != b * moments[0][0] for a, b in moments):
            raise UnavailableError(
                f"{self} have only the weight 1 on that interval: "
                "give a basis of them as the weight"
            )
        return own

    @override
    def natural_inner_product(self, basis: Node) -> InnerProduct:
        return UnitWeight(self)

    @override
    def inner_product(self, weight: Node, basis: Node) -> tuple[Node, Operator]:
        """B-splines are not orthogonal, but their Gram matrix is banded."""
        self.on_its_terms(weight._inner_product)
        while above := basis._parent_basis or (basis._ambient and basis._ambient[0]):
            basis = above
        return basis, Banded((self.size, self.size), self.value_ring, self.vector.gram)

    # Other spaces.

    @override
    def embedding(self, target: Space, count: int) -> Embedding:
        if isinstance(target, Splines):
            self.require_same_interval(target)
        return super().embedding(target, count)

    def require_same_interval(self, other: Splines) -> None:
        """As floats see them, since 1/3 and the float nearest to it are meant to be one end."""
        mine, theirs = (space.vector.knots.floats[[0, -1]] for space in (self, other))
        if not np.array_equal(mine, theirs):
            raise SpaceError(
                f"{self} and {other} lie on different intervals: give both the same first and "
                "last break, or sample one with c(x) and use fit"
            )

    @override
    def term_in_words(self, key: Key) -> str:
        return f"degree {key}"


class UnitWeight(InnerProduct):
    """The integral of a product over the interval of some splines."""

    def __init__(self, space: Splines) -> None:
        self.space, self.ring = space, space.value_ring

    @override
    def of_terms(self, left: Key, right: Key) -> Exact:
        return truncated_powers.integral_of_product(left, right, *self.space.interval)

    @override
    def projection_plan(self, target: Node, source: Node, count: int) -> Plan | None:
        """The target may be some vectors of a basis of splines, and the source any subspace."""
        top, whole, choice = given_in_ambient(target) or (target, target, None)
        _, holder, _ = given_in_ambient(source) or (source, source, None)
        ends = b_spline_ends(whole, holder, holder._space.dimension or count)
        if not ends or ends[0][0]._space != whole._space:
            return None
        (last, new), (first, old) = ends
        rule, vectors = spline_projection.Quadrature(new, old), None
        if isinstance(choice, Gather) and isinstance(whole._space, Splines):
            try:
                every = Change(last, whole).apply(arrays.sparse_identity(new.size), FLOATS)
            except NoFastMethodError:
                return None
            last, values = top, rule.of_b_splines(new) @ every[:, choice.moves[0]]
        elif choice is not None:
            return None
        elif isinstance(last, _OnePiece):
            last, values = last.chebyshev, rule.of_polynomials(new.degree)
        else:
            vectors = rule.well_conditioned(new)
            values = rule.of_b_splines(new) @ vectors
        if isinstance(first, _OnePiece):
            first, sampled = first.chebyshev, rule.of_series
        else:
            sampled = rule.of_b_splines(old).dot
        if (nearest := spline_projection.nearest(values, sampled)) is None:
            return None

        def method(columns: Array) -> Array:
            found = nearest.method(embedding_floats.convert(first, source, columns, 0))
            return compiler.convert(target, last, found if vectors is None else vectors @ found, 0)

        return nearest._replace(method=method)


def b_spline_ends(
    target: Node, source: Node, count: int
) -> Sequence[tuple[Node, KnotVector]] | None:
    """For each end, clamped B-splines and their knots, unless it is a basis of some subspace.

    A polynomial is a spline of one piece, whose B-splines are Bernstein's polynomials.
    """
    there, here = target._space, source._space
    splines = [space for space in (there, here) if isinstance(space, Splines)]
    if not splines or len(splines) + there.has_degrees + here.has_degrees < 2:
        return None
    splines[0].require_same_interval(splines[-1])

    def of(end: Node) -> tuple[Node, KnotVector]:
        if isinstance(end._space, Splines):
            return planner.ancestors(end)[-1], end._space.vector
        own = splines[0].vector
        stop = here.degrees.first(count)[-1] + 1 if end is source else there.degrees.stop
        degree = stop - 1 if stop else own.degree
        piece = KnotVector.clamped_on(own.breaks[np.array([0, -1])], degree, -1)
        return _OnePiece(degree, splines[0].interval), piece

    return of(target), of(source)


class _OnePiece(Node):
    """Bernstein's basis on an interval. Users never see it."""

    def __init__(self, degree: int, interval: Interval) -> None:
        self._space, self._interval = Polynomials(Degrees(0, degree + 1)), interval
        self._identity = _OnePiece, degree, interval
        self._scalar_ring, self._longest_bits = rings.of(QQ, interval), sizes.longest_bits(interval)

    @override
    def _to_parent(self, count: int) -> Operator:
        return BernsteinToMonomials(count, self._interval, self._scalar_ring, self._longest_bits)

    @property
    def chebyshev(self) -> Node:
        """A basis of the same polynomials that is well conditioned at any degree."""
        interval = ziv.real_interval(self._interval)
        assert interval is not None
        return intermediate.chebyshev(self._space, interval)

    @property
    @override
    def _home_interval(self) -> Interval:
        return self._interval

    @override
    def __repr__(self) -> str:
        return "Bernstein's basis on the interval of the splines"
