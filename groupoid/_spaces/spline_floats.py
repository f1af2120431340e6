"""Floats between the clamped B-splines of two spaces, in time and memory that grow as the knots."""

from __future__ import annotations

from collections.abc import Sequence
from functools import reduce
from operator import matmul
from typing import NamedTuple, Protocol, runtime_checkable

import attrs
import numpy as np
from typing_extensions import override

from groupoid._kernels import ziv
from groupoid._kernels.banded_least_squares import BandedLeastSquares
from groupoid._kernels.extended_float import Array
from groupoid._linear import columns as arrays
from groupoid._linear import plan as plans
from groupoid._linear import planner
from groupoid._linear.banded import Rows
from groupoid._linear.calculus import Calculus, Derivative, Integral
from groupoid._linear.change import Change
from groupoid._linear.columns import Columns, NoFastMethodError
from groupoid._linear.composite import Positions
from groupoid._linear.node import Node
from groupoid._linear.plan import FloatRemainder, Plan
from groupoid._linear.space import Key, SelfExplaining, Space
from groupoid._runtime.cache import cached
from groupoid._runtime.lazy import scipy_sparse
from groupoid._runtime.sequence import LazySequence
from groupoid._scalars.rings import FLOATS
from groupoid._spaces.knot_vector import KnotVector
from groupoid._spaces.knots import Knots
from groupoid._spaces.truncated_powers import MORE_KNOTS, Truncated, written
from groupoid.errors import SpaceError


def inclusion(finer: KnotVector, coarser: KnotVector) -> Columns:
    """The sparse matrix that raises the degree, one at a time, and inserts knots."""
    between = (coarser.of_degree(degree) for degree in range(coarser.degree + 1, finer.degree))
    steps = [coarser, *between, finer]
    pairs = zip(steps[1:], steps, strict=False)
    return reduce(
        matmul, [old.refinement(new, FLOATS).in_scipy(old.size) for new, old in pairs][::-1]
    )


@runtime_checkable
class FromBSplines(Protocol):
    """A basis that has a better way from B-splines than through those of its own space."""

    def _from_b_splines(self, coarser: KnotVector) -> Columns: ...


def upwards(target: Node, finer: KnotVector, coarser: KnotVector) -> tuple[Node, Columns]:
    """The target or an ancestor, whose splines are `finer`'s, and the sparse matrix to it."""
    if isinstance(nearer := target._same_vectors, FromBSplines):
        return nearer, nearer._from_b_splines(coarser)
    return planner.ancestors(target)[-1], inclusion(finer, coarser)


def restriction(target: KnotVector, source: KnotVector) -> tuple[Plan, list[FloatRemainder]]:
    """To splines that may not hold the source: least squares, and what must then be left over."""
    both = target.joined(source)
    given, wanted = inclusion(both, source), inclusion(both, target)
    system, sizes = BandedLeastSquares(wanted), abs(given)

    def solve(columns: Array) -> Array:
        return system.solve(given @ columns)

    # Beside a tiny piece rounding explains any jump, so the curves are compared too.
    missed = Plan(
        lambda columns: given @ columns - wanted @ solve(columns),
        absolute=lambda errors: (both.degree + 2) * (sizes @ errors),
    )
    remainders = [*_too_high(target, source), *_too_rough(target, source)]
    plan = plans.stable(solve, system.nbytes + 4 * given.data.nbytes, dense_length=0)
    return plan, [*remainders, FloatRemainder([missed], _middle_knots(both), spreads=True)]


def _too_high(target: KnotVector, source: KnotVector) -> list[FloatRemainder]:
    """The Taylor coefficients of each piece above the target's degree."""
    orders, starts = range(source.degree, target.degree, -1), source.breaks[:-1]
    if not orders:
        return []
    matrix = source.taylor(starts, orders, FLOATS).in_scipy(source.size)
    return [FloatRemainder([plans.of_sparse(matrix)], [*orders] * len(starts))]


def _too_rough(target: KnotVector, source: KnotVector) -> list[FloatRemainder]:
    """The jumps of the derivatives that are continuous in the target."""
    inner = source.breaks[1:-1]
    highest = target.smoothness_at(inner.floats, source.degree)
    breaks, orders = source.orders_above(source.smoothness, highest)
    if not len(orders):
        return []
    matrix = source.jumps(breaks, orders, FLOATS).in_scipy(source.size)
    return [FloatRemainder([plans.of_sparse(matrix)], _jump_keys(inner[breaks], orders))]


def _jump_keys(starts: Knots, orders: Positions) -> Sequence[Key]:
    """The truncated power that each jump stands for. Only one is ever asked for, in a message."""

    def power(i: int) -> Key:
        return Truncated(float(starts.floats[i]), int(orders[i]), starts.one(i))

    return LazySequence(len(orders), power)


def _middle_knots(vector: KnotVector) -> Sequence[Key]:
    """For each B-spline, the knot in the middle of its support."""

    def knot(i: int) -> Key:
        middle = i + (vector.degree + 1) // 2
        return _TooRough(written(float(vector.knots.floats[middle]), vector.knots.one(middle)))

    return LazySequence(vector.size, knot)


@attrs.frozen
class _TooRough(SelfExplaining):
    near: str

    @override
    def refusal(self, space: Space) -> SpaceError:
        return SpaceError(
            f"at or near the break {self.near} the curve is too rough for {space}: {MORE_KNOTS}"
        )


def calculus(
    operator: Calculus, target: KnotVector, source: KnotVector, columns: Columns
) -> Columns:
    """A derivative or an integral, between any bases that are made from those B-splines."""
    last, first = (planner.ancestors(end)[-1] for end in (operator.target, operator.source))
    if last._ambient or first._ambient:
        raise NoFastMethodError
    found = Change(first, operator.source).apply(columns, FLOATS)
    match operator.action:
        case Derivative(order) if order > source.degree:
            return scipy_sparse.csr_array((target.size, source.size)) @ found
        case Derivative(order):
            for _ in range(order):
                source, matrix = _derivative(source)
                found = matrix @ found
        case Integral(start) if not arrays.is_sparse(found):
            source, found = _integral(
                source, found, ziv.rounded(lambda m: m.scalars([start]), operator.ring)
            )
        case _:
            raise NoFastMethodError
    key = upwards, operator.target._identity, source
    last, matrix = cached(key, lambda: _Held(*upwards(operator.target, target, source)))
    return Change(operator.target, last).apply(matrix @ found, FLOATS)


class _Held(NamedTuple):
    """The result of `upwards`, as an entry of the cache."""

    last: Node
    matrix: Columns

    @property
    def nbytes(self) -> int:
        return int(2 * self.matrix.data.nbytes)


def _supports(vector: KnotVector, degree: int) -> Array:
    """The width of each B-spline of this degree on the knots."""
    knots = vector.knots.floats
    return np.asarray(knots[degree + 1 :] - knots[: -degree - 1])


def _derivative(vector: KnotVector) -> tuple[KnotVector, Columns]:
    """Differences of neighbouring coefficients. There is none across a break with no continuity."""
    widths = _supports(vector, vector.degree - 1)[1:-1]
    (kept,) = np.nonzero(widths)
    rows = Rows(kept[:, None] + np.arange(2), vector.degree / widths[kept, None] * [-1, 1])
    return vector.of_degree(vector.degree - 1, -1), rows.in_scipy(vector.size)


def _integral(vector: KnotVector, columns: Array, start: Array) -> tuple[KnotVector, Array]:
    """Running sums of the areas, which set out from `start` both ways so that none need cancel."""
    if start.dtype.kind == "c":
        raise NoFastMethodError
    raised = vector.of_degree(vector.degree + 1, 1)
    areas = columns * (_supports(vector, vector.degree) / raised.degree)[:, None]
    blossoms = raised.blossoms(start, FLOATS)
    (near,), (weights,) = blossoms.columns, blossoms.taylor(start, 0)
    before, after = -areas[: near[0]][::-1].cumsum(axis=0)[::-1], areas[near[0] :].cumsum(axis=0)
    sums = np.vstack([before, np.zeros_like(areas[:1]), after])
    return raised, sums - weights @ sums[near]
