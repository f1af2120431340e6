"""Compiling a change of basis for floats, once, and running it with every check in one place."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from contextlib import suppress
from functools import partial, reduce

import numpy as np

from groupoid._kernels.extended_float import Array, Floats
from groupoid._linear import planner, rules, thresholds
from groupoid._linear.conditioning import ConditionEstimate, quiet
from groupoid._linear.job import Stage
from groupoid._linear.node import Node, is_same
from groupoid._linear.plan import DType, Plan, at_unit_scale, on_real_and_imag, result_dtype, stable
from groupoid._runtime.cache import cached
from groupoid.errors import FloatOverflowError

_DOUBLE = np.dtype(float)


def convert(
    target: Node, source: Node, array: Array, axis: int, like: DType | None = None
) -> Array:
    """The converted array, with the precision of `like` or its own. The work is done in float64."""
    like = array.dtype if like is None else like
    if not array.size or is_same(target, source):
        return array.astype(result_dtype(like, array))
    return along(axis, array, compiled(target, source, array.shape[axis]), like)


def compiled(target: Node, source: Node, count: int) -> Pipeline:
    """The cached stages that convert `count` coordinates."""
    key = target._identity, source._identity, count
    return cached(key, lambda: Pipeline(target, source, count, _stages(target, source, count)))


@np.errstate(all="ignore")
def _stages(target: Node, source: Node, count: int) -> list[Stage]:
    """In the order in which they are applied."""
    found: list[Stage] = []
    pending: list[Stage | tuple[Node, Node]] = [(target, source)]
    while pending:
        if isinstance(following := pending.pop(), Stage):
            found.append(following)
        elif (job := planner.route(*following, count)).links:
            stage = next(filter(None, (rule(job) for rule in rules.FLOAT_RULES)))
            pending += [(job.target, stage.target), stage, (stage.source, job.source)]
    return found


def along(axis: int, array: Array, pipeline: Callable[[Array, DType], Array], like: DType) -> Array:
    """A pipeline's result on the vectors along one axis of an array."""
    moved = array.swapaxes(0, axis)
    result = pipeline(moved.reshape(len(moved), -1), like)
    return result.reshape(len(result), *moved.shape[1:]).swapaxes(0, axis)


class Pipeline:
    """Stages for `count` coordinates, checked for overflow and, if need be, for lost digits."""

    def __init__(self, target: Node, source: Node, count: int, stages: Sequence[Stage]) -> None:
        self._target, self._source, self._count = target, source, count
        self.plans = [stage.plan for stage in stages] or [stable(np.copy, transposed=np.copy)]
        self._estimates = [
            None if stage.plan.is_well_conditioned else ConditionEstimate(*stage, (target, source))
            for stage in stages
        ] or [None]
        self._needs_unit_scale = len(stages) > 1 and any(p.needs_unit_scale for p in self.plans)
        # An estimate keeps six floats for each coordinate.
        estimated = 48 * count if any(self._estimates) else 0
        self.nbytes = estimated + sum(plan.nbytes for plan in self.plans)

    @np.errstate(all="ignore")
    def __call__(self, columns: Array, like: DType = _DOUBLE) -> Array:
        if not self._needs_unit_scale:
            return self._run(columns, like)
        found = at_unit_scale(partial(self._run, like=_DOUBLE, measured_as=like), columns)
        result = found.astype(result_dtype(like, found), copy=False)
        if not _seems_finite(result):
            self._require_finite(result, columns)
        return result

    def _run(self, columns: Array, like: DType, measured_as: DType | None = None) -> Array:
        for i, plan in enumerate(self.plans):
            found, is_last = plan.on_any(columns), i == len(self.plans) - 1
            result = found.astype(result_dtype(like, found), copy=False) if is_last else found
            if not _seems_finite(result):
                again = np.isfinite(columns).all(axis=0) & ~np.isfinite(found).all(axis=0)
                if again.any():  # Terms can overflow where their sum does not.
                    retry = plan.retry or partial(at_unit_scale, plan.method)
                    result[:, again] = on_real_and_imag(retry, columns[:, again])
                self._require_finite(result, columns)
            if estimate := self._estimates[i]:
                estimate.check(columns, result, (measured_as or like) if is_last else _DOUBLE)
            columns = result
        return columns

    def _require_finite(self, result: Array, columns: Array) -> None:
        if not np.isfinite(result[:, np.isfinite(columns).all(axis=0)]).all():
            raise FloatOverflowError(
                f"converting from {self._source!r} to {self._target!r} gives values too large for "
                f"{result.dtype}: use exact Coordinates, from .to_exact()"
            )

    def as_plan(self) -> Plan:
        """All the stages as one plan that measures nothing, to be a part of a larger one."""

        def method(columns: Array) -> Array:
            with quiet():
                return self(columns, np.result_type(columns, float))

        def transposed(columns: Array) -> Array:
            backwards = (plan.transposed for plan in reversed(self.plans) if plan.transposed)
            return reduce(lambda found, step: on_real_and_imag(step, found), backwards, columns)

        def log_growth() -> Floats:
            plan = self.plans[0] if len(self.plans) == 1 else Plan(method)
            if not (plan.matrix or plan.log_growth) and self._count <= thresholds.MEDIUM:
                with suppress(FloatOverflowError):
                    plan = Plan(method, matrix=(method(np.eye(self._count)), None))
            estimate = ConditionEstimate(self._target, self._source, plan)
            return estimate.log_growth(self._count)

        return Plan(
            method,
            is_well_conditioned=not any(self._estimates),
            transposed=transposed if all(plan.transposed for plan in self.plans) else None,
            takes_complex=True,
            log_growth=log_growth,
            absolute=self.plans[0].abs_matmul if len(self.plans) == 1 else None,
        )


def _seems_finite(result: Array) -> bool:
    """The quickest pass that would meet a nan. Very large values may fail it too."""
    flat = result[::-1] if result.strides[0] < 0 else result
    return math.isfinite(np.vdot(flat, flat).real)
