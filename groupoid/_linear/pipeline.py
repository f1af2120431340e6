"""Running the stages of a job on floats, with every check in one place."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from contextlib import suppress
from functools import partial, reduce
from typing import NamedTuple

import numpy as np

from groupoid._kernels.extended_float import MODERATE_BITS, Array, ExtendedFloat, Floats
from groupoid._linear import plan as plans
from groupoid._linear import solving, thresholds
from groupoid._linear.columns import NoFastMethodError
from groupoid._linear.conditioning import ConditionEstimate, allowed_loss, on_loss, quiet
from groupoid._linear.elementary import UNCHANGED
from groupoid._linear.job import Stage
from groupoid._linear.node import Node
from groupoid._linear.plan import DType, Plan, at_unit_scale, on_real_and_imag, result_dtype
from groupoid._runtime.cache import cached
from groupoid._runtime.properties import cached_property
from groupoid.errors import FloatOverflowError

_DOUBLE = np.dtype(float)


class Pipeline:
    """Stages from `count` coordinates to `height`, checked for overflow and for lost digits.

    A tiny vector, or a batch that is not too long, takes all the stages as one cached matrix.
    """

    def __init__(
        self, target: Node, source: Node, count: int, stages: Sequence[Stage], height: int = 0
    ) -> None:
        self._target, self._source, self._count = target, source, count
        self.stages = stages = stages or [Stage(target, source, UNCHANGED)]
        self.plans = [stage.plan for stage in stages]
        self._estimates = [ConditionEstimate(*stage, (target, source)) for stage in stages]
        pairs = zip(self.plans, self._estimates, strict=True)
        rounding = [estimate for plan, estimate in pairs if not plan.only_moves]
        self._last_to_round = (rounding or self._estimates)[-1]
        self._overall: ConditionEstimate | None = None
        """Compares the two ends, if several stages may each lose a share of the digits."""
        if sum(plan.loss > 1 for plan in self.plans) > 1:
            whole = Plan(self.unmeasured, loss=self.loss, log_growth=partial(np.zeros, count))
            self._overall = ConditionEstimate(target, source, whole)
        self._needs_unit_scale = len(stages) > 1 and any(p.needs_unit_scale for p in self.plans)
        self._height = height or count
        self._area = count * self._height
        self._fewest_for_matrix = self._fewest_worth_a_matrix()
        self._unchecked: Array | None = None
        """A real matrix that is the whole job, once it is known to lose few digits."""
        # An estimate keeps six floats for each coordinate.
        estimated = 48 * count if self.loss > 1 else 0
        self.nbytes = estimated + sum(plan.nbytes for plan in self.plans)

    @property
    def loss(self) -> float:
        """A bound, known beforehand, on the factor by which errors grow."""
        return math.prod(plan.loss for plan in self.plans)

    @np.errstate(all="ignore")
    def along(self, array: Array, axis: int, like: DType) -> Array:
        """The result on the vectors along one axis of an array, in the precision of `like`."""
        matrix = self._unchecked
        if matrix is not None and array.ndim == 1 and like is _DOUBLE is array.dtype:
            vector: Array = matrix.dot(array)
            if math.isfinite(vector.dot(vector)):
                return vector
        return along(axis, array, self.run, like)

    def run(self, columns: Array, like: DType = _DOUBLE) -> Array:
        """The result on each column. Call it with NumPy's warnings off."""
        chosen = self.fused() if columns.shape[1] >= self._fewest_for_matrix else self
        result = chosen._by_stages(columns, like)
        if self._unchecked is None and columns.shape[1] == 1 and self._area <= thresholds.TINY**2:
            self._unchecked = chosen._safe_matrix()
        return result

    def fused(self) -> Pipeline:
        """The same job as one matrix, if floats can hold that."""
        if self._fewest_for_matrix == math.inf:
            return self
        return cached((self, "as one matrix"), self._as_one_matrix).pipeline

    def unmeasured(self, columns: Array) -> Array:
        """The result in double precision, with no warning."""
        with quiet(), np.errstate(all="ignore"):
            return self.run(columns)

    @np.errstate(all="ignore")
    def matrix(self, if_lossy: Callable[[str], None] | None = None) -> Array | None:
        """The images of the unit vectors, if floats can hold them.

        Lost digits are measured only if there is an `if_lossy`, which is given the message.
        """
        if (found := self._lone_matrix()) is None:
            with suppress(FloatOverflowError, NoFastMethodError), on_loss(if_lossy):
                found = self._by_stages(np.eye(self._count), _DOUBLE)
        return found if found is not None and plans.is_moderate(found) else None

    def as_plan(self) -> Plan:
        """All the stages as one plan that measures nothing, to be a part of a larger one."""
        return self._as_plan

    def _fewest_worth_a_matrix(self) -> float:
        """How many vectors it takes for one matrix to be quicker than the stages."""
        first, *others = self.plans
        longest = max(plan.dense_length for plan in self.plans)
        is_short = self._count <= longest and self._area <= longest**2
        solves_early = any(plan.equation_sizes is not None for plan in self.plans[:-1])
        if not is_short or solves_early or (first.matrix and not others):
            return math.inf
        is_tiny = self._area <= thresholds.TINY**2 and not any(p.is_verbatim for p in self.plans)
        return 1 if is_tiny else thresholds.MIN_BATCH

    def _as_one_matrix(self) -> _Fused:
        # The matrix would not show digits that were lost between stages, or in the parts of a map.
        hides_losses = self._overall is not None or self.loss == 1
        if (matrix := self.matrix(_refuse if hides_losses else None)) is None:
            return _Fused(self, self.nbytes)
        plan = plans.of_matrix(matrix)
        if (sizes := self.plans[-1].equation_sizes) is not None:
            plan = solving.screened(matrix, sizes, self._quietly_by_stages)
        plan = plan._replace(loss=self.loss, retry=self._quietly_by_stages)
        ends = self._target, self._source
        found = Pipeline(*ends, self._count, [Stage(*ends, plan)], len(matrix))
        return _Fused(found, found.nbytes + self.nbytes)

    def _lone_matrix(self) -> Array | None:
        return self.plans[0].plain_matrix if len(self.plans) == 1 else None

    def _safe_matrix(self) -> Array | None:
        matrix, bound = self._lone_matrix(), self._estimates[0].bound
        is_safe = matrix is not None and matrix.dtype == _DOUBLE and bound <= allowed_loss(_DOUBLE)
        return matrix if is_safe else None

    def _quietly_by_stages(self, columns: Array) -> Array:
        with quiet():
            return self._by_stages(columns, _DOUBLE)

    def _by_stages(self, columns: Array, like: DType) -> Array:
        if not self._needs_unit_scale:
            return self._each_stage(columns, like)
        found = at_unit_scale(partial(self._each_stage, like=_DOUBLE, measured_as=like), columns)
        result = found.astype(result_dtype(like, found), copy=False)
        if not _seems_finite(result):
            self._require_finite(result, columns)
        return result

    def _each_stage(self, columns: Array, like: DType, measured_as: DType | None = None) -> Array:
        last, given, has_warned = self._last_to_round, columns, False
        for plan, estimate in zip(self.plans, self._estimates, strict=True):
            result = found = plan.on_any(columns)
            has_underflowed = False
            if estimate is last and found.dtype is not like:
                result, has_underflowed = _cast(found, result_dtype(like, found))
            if not (plan.only_moves and result is found) and not _seems_finite(result):
                again = np.isfinite(columns).all(axis=0) & ~np.isfinite(found).all(axis=0)
                if again.any():  # Terms can overflow where their sum does not.
                    retry = plan.retry or partial(at_unit_scale, plan.method)
                    result[:, again] = on_real_and_imag(retry, columns[:, again])
                self._require_finite(result, columns)
            dtype = (measured_as or like) if estimate is last else _DOUBLE
            has_warned = has_warned or estimate.check(columns, result, dtype)
            if has_underflowed and not has_warned:
                has_warned = estimate.check_cast(len(columns), found, result)
            columns = result
        if self._overall and not has_warned:
            self._overall.check(given, columns, measured_as or like)
        return columns

    def _require_finite(self, result: Array, columns: Array) -> None:
        if not np.isfinite(result[:, np.isfinite(columns).all(axis=0)]).all():
            raise FloatOverflowError(
                f"converting from {self._source!r} to {self._target!r} gives values too large for "
                f"{result.dtype}: use exact Coordinates, from .to_exact()"
            )

    @cached_property
    @np.errstate(all="ignore")
    def _as_plan(self) -> Plan:
        dense = self.fused() if self._count <= thresholds.SHORT else self
        matrix, loss = dense._lone_matrix(), self.loss
        if matrix is not None and ExtendedFloat(abs(matrix).max(axis=0)).is_within(MODERATE_BITS):
            loss, plan = dense._estimates[0].settled_bound(), plans.of_matrix(matrix)
        else:
            has_quick_sizes = matrix is not None or all(plan.absolute for plan in dense.plans)
            plan = Plan(
                self.unmeasured,
                transposed=self._transposed if all(p.transposed for p in self.plans) else None,
                takes_complex=True,
                absolute=partial(plans.abs_matmul, dense.plans) if has_quick_sizes else None,
                equation_sizes=self.plans[-1].equation_sizes,
            )
        return plan._replace(
            nbytes=0,
            loss=loss,
            only_moves=all(each.only_moves for each in self.plans),
            log_growth=self._log_growth,
            dense_length=max(each.dense_length for each in self.plans),
            has_accurate_elements=len(self.plans) == 1 and self.plans[0].has_accurate_elements,
        )

    def _transposed(self, columns: Array) -> Array:
        backwards = (plan.transposed for plan in reversed(self.plans) if plan.transposed)
        return reduce(lambda found, step: on_real_and_imag(step, found), backwards, columns)

    def _log_growth(self) -> Floats:
        plan = self.plans[0] if len(self.plans) == 1 else Plan(self.unmeasured)
        is_unknown = not (plan.matrix or plan.log_growth)
        if is_unknown and self._count <= thresholds.MEDIUM and (found := self.matrix()) is not None:
            plan = plans.of_matrix(found)
        estimate = ConditionEstimate(self._target, self._source, plan)
        return estimate.log_growth(self._height, self._count)


class _Fused(NamedTuple):
    """An entry of the cache, which keeps the staged pipeline alive too."""

    pipeline: Pipeline
    nbytes: int


def along(axis: int, array: Array, method: Callable[[Array, DType], Array], like: DType) -> Array:
    """The result of a method for columns, on the vectors along one axis of an array."""
    if not array.size:  # One vector shows the length and the dtype of the results.
        one = method(np.zeros((array.shape[axis], 1), array.dtype), like)
        return np.zeros((*array.shape[:axis], len(one), *array.shape[axis + 1 :]), one.dtype)
    if array.ndim == 2 and axis == 0:
        return method(array, like)
    moved = array.swapaxes(0, axis)
    if not array.flags.f_contiguous and array.ndim > 2 and axis == array.ndim - 1:
        result = method(array.reshape(-1, len(moved)).T, like).T  # This copies nothing.
        return result.reshape(*array.shape[:-1], result.shape[1])
    result = method(moved.reshape(len(moved), -1), like)
    return result.reshape(len(result), *moved.shape[1:]).swapaxes(0, axis)


def _cast(values: Array, dtype: DType) -> tuple[Array, bool]:
    """The values in another precision, and whether any underflowed."""
    try:
        with np.errstate(under="raise"):
            return values.astype(dtype, copy=False), False
    except FloatingPointError:
        return values.astype(dtype), True


def _refuse(message: str) -> None:
    raise NoFastMethodError(message)


def _seems_finite(result: Array) -> bool:
    """The quickest pass that would meet a nan. Very large values may fail it too."""
    flat = (result[::-1] if result.strides[0] < 0 else result).ravel("K")
    return math.isfinite(np.vdot(flat, flat).real)
