"""Converting floats from one space to another that meets it.

A route has stages, as a change of basis has, and remainders that must be no more than rounding. The
first of `_ROUTES` that applies is taken, and the docstring of each is its reason.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from functools import partial
from typing import NamedTuple

import attrs
import numpy as np

from groupoid import limits
from groupoid._kernels import ziv
from groupoid._kernels.extended_float import Array
from groupoid._kernels.linear_system import TallSystem
from groupoid._linear import (
    compiler,
    embedding,
    fallback,
    kronecker,
    node_rules,
    planner,
    solving,
    thresholds,
)
from groupoid._linear.degrees import Degrees
from groupoid._linear.dense import Dense
from groupoid._linear.elementary import Gather
from groupoid._linear.job import Job, Stage
from groupoid._linear.leftover import Leftover, pipeline
from groupoid._linear.multi_indices import MultiIndices
from groupoid._linear.node import Node, is_same
from groupoid._linear.operator import Operator
from groupoid._linear.pipeline import Pipeline, along
from groupoid._linear.plan import DType, FloatRemainder, Plan
from groupoid._linear.space import Key, SelfExplaining
from groupoid._runtime.cache import cached
from groupoid._runtime.sequence import LazySequence


def convert(target: Node, source: Node, array: Array, axis: int) -> Array:
    """The vectors along one axis of an array, in `target`."""
    count = array.shape[axis]
    if not count:
        height = target._space.dimension
        return np.zeros((*array.shape[:axis], height or 0, *array.shape[axis + 1 :]), array.dtype)
    return along(axis, array, _compiled(target, source, count), array.dtype)


def stages(target: Node, source: Node, count: int) -> Sequence[Stage]:
    """What `convert` applies, in order, to a vector that lies in both spaces."""
    return _compiled(target, source, count).stages


def _compiled(target: Node, source: Node, count: int) -> _Compiled:
    key = _Compiled, target._identity, source._identity, count
    return cached(key, lambda: _Compiled(target, source, count))


class _Route(NamedTuple):
    """From `width` coordinates in `source` to `height` in `target`."""

    target: Node
    source: Node
    width: int
    height: int
    stages: Sequence[Stage]
    remainders: Sequence[FloatRemainder] = ()

    @staticmethod
    def by(target: Node, source: Node, plan: Plan, *remainders: Plan) -> _Route:
        """One stage between finite bases. The rows of its remainders have no term to name."""
        count, height = source._space.size, target._space.size
        rows = (len(each.method(np.zeros((count, 1)))) for each in remainders)
        left = [FloatRemainder([p], [None] * n) for p, n in zip(remainders, rows, strict=True)]
        return _Route(target, source, count, height, [Stage(target, source, plan)], left)

    @property
    def pipeline(self) -> Pipeline:
        return Pipeline(self.target, self.source, self.width, self.stages, self.height)

    def then(self, following: _Route) -> _Route:
        entry = [self.pipeline.as_plan()] if self.stages and following.remainders else []
        later = [r._replace(plans=[*entry, *r.plans]) for r in following.remainders]
        stages, remainders = [*self.stages, *following.stages], [*self.remainders, *later]
        return _Route(
            following.target, self.source, self.width, following.height, stages, remainders
        )

    def on_to(self, target: Node) -> _Route:
        return self.then(_route(target, self.target, self.height)) if self.height else self


class _Compiled:
    @np.errstate(all="ignore")
    def __init__(self, target: Node, source: Node, count: int) -> None:
        route = _route(target, source, count)
        limits._require("float_length", route.height, "the vector would have {} terms")
        self._space, self._kept = target._space, route.pipeline if route.height else None
        self.stages = route.stages
        self._leftovers = [Leftover(source, count, remainder) for remainder in route.remainders]
        self.nbytes = sum(part.nbytes for part in (self._kept, *self._leftovers) if part)

    @np.errstate(all="ignore")
    def __call__(self, columns: Array, like: DType) -> Array:
        spoilt = []
        for leftover in self._leftovers:
            if (is_beyond := leftover.unexplained(columns)) is not None:
                is_finite = np.isfinite(columns).all(axis=0)
                if (refused := is_beyond[:, is_finite]).any():
                    raise self._space.outside(leftover.to_blame(columns[:, is_finite], refused))
                spoilt.append(~is_finite)
        if self._kept is None:
            return np.zeros((0, columns.shape[1]), like)
        kept = self._kept.run(columns, like)
        for is_spoilt in spoilt:
            kept[:, is_spoilt] = np.nan
        return kept


def _route(target: Node, source: Node, count: int) -> _Route:
    if target._space == source._space:
        return _Route(target, source, count, count, compiler.stages(target, source, count))
    return next(filter(None, (rule(target, source, count) for rule in _ROUTES)))


def _in_the_parents_order(target: Node, source: Node, count: int) -> _Route | None:
    """A basis that only renames or reorders another's vectors has that one's routes."""
    last, first = target._same_vectors, source._same_vectors
    if last is target and first is source:
        return None
    return _route(first, source, count).on_to(last).on_to(target)


def _chosen_vectors_are_moved(target: Node, source: Node, count: int) -> _Route | None:
    """To go between a basis and some of its vectors is only to move numbers."""
    if chosen := embedding.moving_between(target, source):
        last, first, _ = chosen
        return _route(first, source, count).then(_embedded(last, first, count)).on_to(target)
    match embedding.given_in_ambient(source), embedding.given_in_ambient(target):
        case (top, ambient, Gather()), _:
            return _route(top, source, count).then(_embedded(ambient, top, count)).on_to(target)
        case _, (top, ambient, Gather()):
            inwards = _embedded(top, ambient, ambient._space.size)
            return _route(ambient, source, count).then(inwards).on_to(target)
    return None


def _via_exact_ancestors(target: Node, source: Node, count: int) -> _Route | None:
    """A transform, a matrix of floats or a long scaling goes to its parent in floats anyway.

    That is a detour if each end has its like in the other's space, where numbers are only moved.
    """
    last, first = map(_exact_ancestor, (target, source))
    if last is target and first is source:
        return None
    stop = source._space.degrees.first(count).stop
    if target._in_space(source._space, stop) and source._in_space(target._space, stop):
        return None
    return _route(first, source, count).on_to(last).on_to(target)


def _exact_ancestor(basis: Node) -> Node:
    """The nearest that is not known by floats, or else the last. A tiny matrix passes as exact."""
    if not (basis._is_graded or _is_within(thresholds.TINY, basis) or basis._unscaled is basis):
        basis = basis._unscaled
    every, is_tiny = planner.ancestors(basis), _is_within(thresholds.TINY, basis)
    return next((b for b in every if b._is_exact and (is_tiny or not b._is_rounded)), every[-1])


def _subspace_by_its_matrix(target: Node, source: Node, count: int) -> _Route | None:
    """Out of a subspace is a product with its vectors, and into it is least squares."""
    for end in source, target:
        if not (spanning := embedding.given_in_ambient(end)):
            continue
        top, ambient, columns = spanning
        assert isinstance(columns, Dense)
        system, is_short = columns.system, columns.shape[0] <= thresholds.SHORT_MAP
        if not isinstance(system, TallSystem) or (is_short and not columns.is_rounded):
            continue
        if end is source and (plan := columns.float_plan()):
            return _route(top, source, count).then(_Route.by(ambient, top, plan)).on_to(target)
        inwards = _Route.by(top, ambient, solving.plan(system), solving.remainder(system))
        return _route(ambient, source, count).then(inwards).on_to(target)
    return None


def _over_a_bridge(target: Node, source: Node, count: int) -> _Route | None:
    """The oldest ancestor of an end may know a way of its own between the two spaces."""
    for end in target, source:
        if bridge := planner.ancestors(end)[-1]._bridge(target, source, count):
            crossing = _Route.by(*bridge[:3])._replace(remainders=bridge.remainders)
            return _route(bridge.first, source, count).then(crossing).on_to(target)
    return None


def _rule_through_its_family(target: Node, source: Node, count: int) -> _Route | None:
    """Zeros can be appended or dropped only in a graded basis."""
    if first := source._graded_relative:
        own = target._in_space(source._space, source._space.degrees.first(count).stop)
        first = own if own and is_same(own._unscaled, first._unscaled) else first
        route = _route(first, source, count).on_to(target)
        if route.remainders and route.height and not source._has_even_weights:
            return route._replace(remainders=[*route.remainders, _missed_values(first, route)])
        return route
    if last := target._graded_relative:
        return _route(last, source, count).on_to(target)
    return None


def _missed_values(family: Node, route: _Route) -> FloatRemainder:
    """Tiny weights would hide what is left over at their nodes, so the values are compared too."""
    source, count = route.source, route.width
    smaller = family._in_space(route.target._space, count) or route.target
    there = _route(family, source, count).on_to(smaller)
    down, up = (r.pipeline.as_plan() for r in (there, _route(source, smaller, there.height)))
    plan = Plan(
        lambda values: values - up.on_any(down.on_any(values)),
        absolute=lambda sizes: sizes + up.abs_matmul(down.abs_matmul(sizes)),
    )
    return FloatRemainder([plan], [None] * count)


def _factor_by_factor(target: Node, source: Node, count: int) -> _Route | None:
    """Between tensor products with no family in common, each factor takes its own route."""
    new, old = target._factor_bases, source._factor_bases
    if not (new and old) or embedding.shared_family(target, source, count):
        return None
    routes = [_route(t, s, s._space.size) for t, s in zip(new, old, strict=True)]
    widths = [route.width for route in routes]

    def on_axes(plans: Sequence[Plan | None], heights: Sequence[int]) -> Plan:
        sides = partial(kronecker.along_axes, widths, heights)
        return kronecker.product_plan(
            plans, MultiIndices(tuple(heights)), MultiIndices(tuple(widths)), sides
        )

    remainders = []
    for axis, route in enumerate(routes):
        for remainder in route.remainders:
            whole = pipeline(remainder, route.source, route.width).as_plan()
            only: list[Plan | None] = [None] * len(routes)
            only[axis] = whole._replace(absolute=remainder.abs_matmul)
            heights = [*widths[:axis], len(remainder.keys), *widths[axis + 1 :]]
            keys = _keys_on_axis(remainder.keys, heights, axis)
            remainders.append(remainder._replace(plans=[on_axes(only, heights)], keys=keys))
    kept = [route.pipeline.as_plan() if route.stages else None for route in routes]
    plan = on_axes(kept, [r.height for r in routes])
    return _Route.by(target, source, plan)._replace(remainders=remainders)


def _keys_on_axis(keys: Sequence[Key], shape: Sequence[int], axis: int) -> Sequence[Key]:
    """For each row of a product's remainder, the key in one factor, if that explains itself."""

    def key_of(row: int) -> Key:
        key = keys[int(np.unravel_index(row, shape)[axis])]
        return key if isinstance(key, SelfExplaining) else None

    return LazySequence(math.prod(shape), key_of)


def _down_from_nodes(target: Node, source: Node, count: int) -> _Route | None:
    """To go down from nodes is to solve, by least squares, the equations of the way back."""
    here, there = source._space, target._space
    interval = ziv.real_interval(source._home_interval) if source._is_nodal else None
    stop = there.degrees.stop if there.has_degrees else None
    if not (interval and stop and stop < count <= thresholds.MAX_CACHED_LENGTH):
        return None
    stable = here.stable_bases(attrs.evolve(here, degrees=Degrees(0, stop)), interval)
    remainder = node_rules.beyond_degree(source, stop)
    if not (stable and remainder and (system := _equations(source, stable[0]))):
        return None
    route = _Route.by(stable[0], source, solving.plan(system), remainder).on_to(target)
    if target._is_nodal and (own := _equations(source, target)):
        return route._replace(stages=[Stage(target, source, solving.plan(own))])
    if not target._is_graded:
        return route
    # An exact matrix keeps more digits, and only the target's own equations are backward stable.
    kept = _whole(target, source, count) if _is_short(target, source) else route
    inverse, own = kept.pipeline.matrix(), _equations(source, target)
    if own is None or inverse is None:
        return route._replace(stages=kept.stages)
    return route._replace(stages=[Stage(target, source, solving.plan(own, inverse))])


def _down_in_degree(target: Node, source: Node, count: int) -> _Route | None:
    """To lower a degree is to solve, by least squares, the equations that raise it."""
    smaller = None if target._is_graded else source._from_smaller(target._space)
    if not smaller or count > thresholds.MAX_CACHED_LENGTH:
        return None
    if (system := _equations(source, smaller[0])) is None:
        return None
    plans = solving.plan(system), solving.remainder(system)
    return _Route.by(smaller[0], source, *plans).on_to(target)


def _equations(larger: Node, smaller: Node) -> TallSystem | None:
    matrix = _route(larger, smaller, smaller._space.size).pipeline.matrix()
    return None if matrix is None else TallSystem(matrix)


def _up_at_nodes(target: Node, source: Node, count: int) -> _Route | None:
    """Between long bases that are not graded, an end at nodes has a way that needs no fractions."""
    here, there = source._space, target._space
    if source._is_graded or target._is_graded or not (here.has_degrees and there.has_degrees):
        return None
    if _is_short(target, source) or not there.degrees.covers(here.degrees):
        return None
    if plan := node_rules.table_at_nodes(target, source):
        if _is_within(thresholds.SHORT_MAP, target):
            plan = fallback.with_rescue(plan, embedding.between(target, source, count).kept)
        return _Route.by(target, source, plan)
    interval = ziv.real_interval(source._home_interval)
    if not (source._is_nodal and (stable := here.stable_bases(there, interval))):
        return None
    last, first = stable
    return _route(first, source, count).then(_embedded(last, first, count)).on_to(target)


def _whole(target: Node, source: Node, count: int) -> _Route:
    """Floats are embedded in the family of one end. In any other they could lose every digit, so
    if neither has one, the embedding takes in both changes of basis and is rounded once."""
    has_fast_method = target._is_graded or target._is_nodal or target._space.factor_spaces
    is_slow_if_padded = (
        not has_fast_method
        and target._space.size > max(count, thresholds.MEDIUM)
        and not target._in_space(source._space, source._space.degrees.first(count).stop)
    )
    shared = None if is_slow_if_padded else embedding.shared_family(target, source, count)
    last, first = shared or (target, source)
    return _route(first, source, count).then(_embedded(last, first, count)).on_to(target)


def _embedded(target: Node, source: Node, count: int) -> _Route:
    kept, remainders = embedding.between(target, source, count, for_floats=True)
    stages = [Stage(target, source, _plan(kept))] if kept.height else []
    left = [FloatRemainder([_plan(operator)], keys) for operator, keys in remainders]
    return _Route(target, source, count, kept.height or 0, stages, left)


def _plan(operator: Operator) -> Plan:
    if plan := operator.float_plan():
        return plan
    is_small = (operator.height or 0) * (operator.width or 0) <= thresholds.SHORT_MAP**2
    if not is_small:
        return fallback.once_for_a_batch(operator)
    plan, is_upwards = (
        fallback.rounded_matrix(operator),
        (operator.height or 0) > (operator.width or 0),
    )
    return fallback.with_rescue(plan, operator) if is_upwards else plan


def _is_within(length: int, basis: Node) -> bool:
    return (basis._space.dimension or length + 1) <= length


def _is_short(target: Node, source: Node) -> bool:
    """Whether an exact matrix between two finite bases is quickly found."""
    count = max(target._space.size, source._space.size)
    return Job(target, source, count, []).is_short and count <= thresholds.SHORT_MAP


_ROUTES: Sequence[Callable[[Node, Node, int], _Route | None]] = (
    _in_the_parents_order,
    _chosen_vectors_are_moved,
    _over_a_bridge,
    _via_exact_ancestors,
    _subspace_by_its_matrix,
    _rule_through_its_family,
    _factor_by_factor,
    _down_from_nodes,
    _down_in_degree,
    _up_at_nodes,
    _whole,
)
