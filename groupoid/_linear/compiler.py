"""Compiling a change of basis for floats, once, into the stages of a pipeline."""

from __future__ import annotations

import numpy as np

from groupoid._kernels.extended_float import Array
from groupoid._kernels.linear_system import FilteredSystem
from groupoid._linear import fallback, planner, rules, solving, thresholds
from groupoid._linear.job import Stage
from groupoid._linear.node import Node
from groupoid._linear.pipeline import Pipeline
from groupoid._linear.plan import DType, Plan, result_dtype
from groupoid._runtime.cache import cached


def convert(
    target: Node, source: Node, array: Array, axis: int, like: DType | None = None
) -> Array:
    """The converted array, with the precision of `like` or its own. The work is done in float64."""
    like = array.dtype if like is None else like
    if not array.shape[axis] or target._identity == source._identity:
        return array.astype(result_dtype(like, array))
    return compiled(target, source, array.shape[axis]).along(array, axis, like)


def compiled(target: Node, source: Node, count: int) -> Pipeline:
    """The cached stages that convert `count` coordinates."""
    key = target._identity, source._identity, count
    return cached(key, lambda: Pipeline(target, source, count, stages(target, source, count)))


@np.errstate(all="ignore")
def stages(target: Node, source: Node, count: int) -> list[Stage]:
    """In the order in which they are applied."""
    last, first = target._same_vectors, source._same_vectors
    if (
        last is not target or first is not source
    ):  # To reorder numbers is exact, and spreads no nan.
        return [
            *_moves(first, source, count),
            *stages(last, first, count),
            *_moves(target, last, count),
        ]
    found = _by_rules(target, source, count)
    is_from_nodes = source._is_nodal and source._has_even_weights and not target._is_nodal
    if found and (is_from_nodes or (target._is_rounded and count <= thresholds.TINY)):
        return _as_stable_solve(Pipeline(target, source, count, found), target, source) or found
    return found


def _moves(target: Node, source: Node, count: int) -> list[Stage]:
    """Between two bases of the same vectors."""
    links = reversed(planner.route(target, source, count).links)
    return [Stage(to, start, plan) for to, start, move in links if (plan := move.float_plan())]


def _by_rules(target: Node, source: Node, count: int) -> list[Stage]:
    found: list[Stage] = []
    pending: list[Stage | tuple[Node, Node]] = [(target, source)]
    while pending:
        if isinstance(following := pending.pop(), Stage):
            found.append(following)
        elif (job := planner.route(*following, count)).links:
            stage = next(filter(None, (rule(job) for rule in rules.FLOAT_RULES)))
            pending += [(job.target, stage.target), stage, (stage.source, job.source)]
    return found


def _as_stable_solve(forwards: Pipeline, target: Node, source: Node) -> list[Stage] | None:
    """To convert from nodes, or into vectors of floats, is to solve the conversion back.

    A product with its inverse is not backward stable, unless it is well conditioned. A matrix of
    floats that is not tiny is solved as a stage of its own.
    """
    count = source._space.size
    if count > thresholds.MAX_BATCH_LENGTH or forwards.loss <= count**2:
        return None
    if not any(plan.is_exact_arithmetic for plan in forwards.plans):
        found = _solving_plan(forwards, target, source)
        return [Stage(target, source, found)] if found else None

    def for_a_batch() -> Plan:
        return _solving_plan(forwards, target, source) or Plan(forwards.unmeasured)

    def method(columns: Array) -> Array:
        """An exact result that is rounded once is backward stable already."""
        if not fallback.is_batch(columns):
            return forwards.unmeasured(columns)
        return cached((forwards, _as_stable_solve), for_a_batch).method(columns)

    return [Stage(target, source, Plan(method, forwards.nbytes, dense_length=0))]


def _solving_plan(forwards: Pipeline, target: Node, source: Node) -> Plan | None:
    count = source._space.size
    if (inverse := forwards.matrix()) is None:
        return None
    matrix = Pipeline(source, target, count, _by_rules(source, target, count)).matrix()
    return None if matrix is None else solving.plan(FilteredSystem(matrix), inverse)
