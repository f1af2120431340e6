"""Warning when a conversion of floats is ill-conditioned.

Each coordinate of a result is uncertain by the rounding of its terms. Weighted by the sizes of the
target's vectors, those add up to the uncertainty of the whole vector. The digits lost are that
total over the size of the vector, which is at most its weighted sum in either basis.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager
from contextvars import ContextVar
from functools import cache
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from groupoid._kernels.extended_float import LEAST_SAFE, MODERATE_BITS, SAFE_BITS, Array, Floats
from groupoid._linear import thresholds
from groupoid._linear.node import Node
from groupoid._linear.plan import Plan, abs_dot, probing_signs, result_dtype
from groupoid._linear.region import Region
from groupoid._runtime.warning import warn

_SHARE = 3 / 4
"""The share of its digits that a result may lose without a warning. In float64 four then remain."""

_ARITHMETIC = 1e-14
"""The error that the accuracy contract allows a conversion, relative to |M| |c|."""

_LARGEST = float(np.finfo(float).max)

_SCREENED = 32
"""Up to this length, a test that needs no sizes is quicker than finding them, so it goes first."""


_LEVEL_BITS, _MOST_LEVELS = 32, 64
"""Weights within so many bits underflow only with subnormals. More such groups would not pay."""

_BOUNDED = 64
"""Up to this length a bound for all vectors is quick to find. Beyond it, a check costs little."""

_ON_LOSS: ContextVar[Callable[[str], None] | None] = ContextVar("on_loss", default=warn)


@contextmanager
def on_loss(action: Callable[[str], None] | None) -> Iterator[None]:
    """Give the message to this in place of a warning or, for `None`, measure nothing."""
    token = _ON_LOSS.set(action)
    try:
        yield
    finally:
        _ON_LOSS.reset(token)


def quiet() -> AbstractContextManager[None]:
    """Measure nothing, for work that is not the user's own conversion."""
    return on_loss(None)


class _Sizes(NamedTuple):
    """The logarithms of the sizes of the vectors at each end, and of each column's weighted sum."""

    after: Floats
    before: Floats
    terms: Floats


class _NormWeights(NamedTuple):
    """The logarithms of the sizes, and plain floats for them that err towards a warning."""

    logs: _Sizes
    after: Floats
    before_and_terms: Floats
    are_finite: bool
    are_in_range: bool
    """Whether no size underflowed, so that the plain floats do not err at all."""


class ConditionEstimate:
    """Measures the digits that a plan from `source` to `target` loses on each vector.

    `named` are the ends of the whole conversion, if the plan is one stage of it.
    """

    def __init__(
        self, target: Node, source: Node, plan: Plan, named: tuple[Node, Node] | None = None
    ) -> None:
        self._target, self._source, self._plan = target, source, plan
        self._named = named or (target, source)
        self._weights: _NormWeights | None = None
        self._is_new = True
        self.bound = plan.loss
        """The most that any vector can lose, as far as is known so far."""

    def check(self, columns: NDArray[Any], result: NDArray[Any], dtype: np.dtype[Any]) -> bool:
        """Warn if any column has lost too many digits, and say whether one has.

        Call it with NumPy's warnings off.
        """
        allowed = allowed_loss(dtype)
        if self.bound <= allowed or not (report := _ON_LOSS.get()):
            return False
        is_first, self._is_new = self._is_new, False
        if is_first and self._passes_screen(columns, result, allowed):
            return False
        weights = self._weights_for(len(result), len(columns))
        worst = _worst_loss(weights, columns, result, allowed) if self.bound > allowed else 0
        if is_lossy := worst > math.log2(allowed):
            report(self._message(worst * math.log10(2), result_dtype(dtype, result)))
        return is_lossy

    def check_cast(self, width: int, found: NDArray[Any], result: NDArray[Any]) -> bool:
        """Warn if too much of a vector underflowed in a narrower dtype, and say whether it did.

        Even a stable plan may give the largest vectors of the target tiny coordinates.
        """
        if not (report := _ON_LOSS.get()):
            return False
        sizes = self._weights_for(len(result), width).logs.after
        shares = log_weighted_sums(sizes, found - result) - log_weighted_sums(sizes, found)
        worst = shares[np.isfinite(shares)].max(initial=-np.inf) - np.finfo(result.dtype).negep
        if is_lossy := bool(worst > math.log2(allowed_loss(result.dtype))):
            report(self._message(worst * math.log10(2), result.dtype))
        return is_lossy

    def settled_bound(self) -> float:
        """`bound`, once the sizes have been looked at if that may lower it."""
        if self.bound == math.inf and (matrix := self._plan.plain_matrix) is not None:
            self._weights_for(*matrix.shape)
        return self.bound

    def log_growth(self, height: int, width: int) -> Floats:
        """By how many bits the terms of each vector's image outgrow that vector, if known."""
        _, before, terms = self._sizes(height, width)
        return np.where(np.isfinite(terms), terms - before, 0)

    def _passes_screen(self, columns: NDArray[Any], result: NDArray[Any], allowed: float) -> bool:
        """A test that needs no sizes, for a few short vectors that may be converted only once."""
        matrix = self._plan.plain_matrix
        is_few = (
            columns.shape[1] < thresholds.MIN_BATCH and len(result) == len(columns) <= _SCREENED
        )
        if matrix is None or not is_few or (screen := _screen(matrix)) is None:
            return False
        both = abs(np.concatenate((result, columns)))
        return not np.count_nonzero(screen.dot(both[len(result) :]) / allowed > both)

    def _sizes(self, height: int, width: int) -> _Sizes:
        """Both ends are measured on the source's region, or the user's target's inside that."""
        last = self._named[0]
        theirs = self._target._region(height, None)
        final = (
            theirs if last is self._target else last._region(last._space.dimension or height, None)
        )
        region = (self._source._region(width, theirs) or Region(width)).narrowed(final)
        after = self._target._log_norms(height, region)
        before = self._source._log_norms(width, region)
        terms = np.full(width, -np.inf)
        if self._plan.matrix:
            matrix, exponents = self._plan.matrix
            terms = _column_sums(after, np.minimum(abs(matrix), _LARGEST))
            terms += 0 if exponents is None else exponents
        elif self._plan.log_growth:
            terms = before + self._plan.log_growth()
        elif self._plan.transposed:
            # A sum with signs that follow no pattern is about the length of a weighted column.
            probes = np.exp2(after - after.max())[:, None] * probing_signs(height)
            terms = np.log2(abs(self._plan.transposed(probes)).max(axis=1)) + after.max()
        return _Sizes(after, before, terms)

    def _weights_for(self, height: int, width: int) -> _NormWeights:
        if self._weights is None:
            logs, matrix = self._sizes(height, width), self._plan.matrix
            top = max(sizes.max() for sizes in logs)
            before_and_terms = np.exp2(np.array([logs.before, logs.terms]) - top)
            before_and_terms[1] += LEAST_SAFE
            are_finite = np.isfinite(logs.terms).all() and (
                not matrix or np.isfinite(matrix[0]).all()
            )
            self._weights = _NormWeights(
                logs,
                np.exp2(logs.after - top),
                before_and_terms,
                bool(are_finite),
                bool(min(sizes.min() for sizes in logs) > top - SAFE_BITS),
            )
            if matrix and max(height, width) <= _BOUNDED:
                self.bound = min(self.bound, _condition_bound(*matrix, logs))
        return self._weights

    def _message(self, lost: float, dtype: np.dtype[Any]) -> str:
        target, source = self._named
        return (
            f"converting from {source!r} to {target!r} loses "
            f"{amount_lost(lost, dtype)}, so the result no longer pins down the vector: "
            "stay in the basis that you have (evaluate with c(x), and compose arrows before you "
            "apply them), or convert exact Coordinates, from .to_exact()"
        )


def _worst_loss(weights: _NormWeights, columns: Array, result: Array, allowed: float) -> float:
    """In bits. Columns that plainly lose less than the factor `allowed` are not measured."""
    worst = 1.0
    if weights.are_finite:
        (before, terms), after = (
            abs_dot(weights.before_and_terms, columns),
            abs_dot(weights.after, result),
        )
        largest, least = np.maximum(terms, after), np.minimum(before, after)
        is_sound = largest < allowed * least
        if np.count_nonzero(is_sound) == len(is_sound):
            return 0
        # Sums that are well clear of underflow give the loss itself, and the rest need logarithms.
        is_plain = (least > LEAST_SAFE) & (largest < np.inf) & weights.are_in_range
        worst = (largest / least).max(where=is_plain, initial=1)
        if not (is_doubtful := ~(is_sound | is_plain)).any():
            return math.log2(worst)
        columns, result = columns[:, is_doubtful], result[:, is_doubtful]
    logs = weights.logs
    before, terms = (log_weighted_sums(sizes, columns) for sizes in (logs.before, logs.terms))
    after = log_weighted_sums(logs.after, result)
    losses = np.maximum(terms, after) - np.minimum(before, after)
    return float(losses[np.isfinite(losses)].max(initial=math.log2(worst)))


def _condition_bound(matrix: Array, exponents: Array | None, logs: _Sizes) -> float:
    """A bound on the loss of every vector, from the singular values of the weighted matrix."""
    before = logs.before if exponents is None else logs.before - exponents
    weighted = matrix * np.exp2(logs.after[:, None] - before)
    if not np.isfinite(weighted).all():
        return math.inf
    largest, least = np.linalg.svd(weighted, compute_uv=False)[[0, -1]]
    return float(max(matrix.shape) * largest / min(least, 1))


def _screen(matrix: Floats) -> Floats | None:
    """|M| above |M^-1| |M|. Times |c|, it bounds the error of each coordinate at either end.

    If each is small beside that coordinate, then so is any weighted sum of them.
    """
    try:
        forward = abs(matrix)
        found = np.concatenate((forward, abs(np.linalg.inv(matrix)) @ forward))
    except np.linalg.LinAlgError:
        return None
    # Larger elements might overflow in the test itself.
    return found if found.max() < 2.0 ** (MODERATE_BITS // 3) else None


@cache
def allowed_loss(dtype: np.dtype[Any]) -> float:
    """The factor by which errors may grow without a warning."""
    return float(float(np.finfo(dtype).eps / 2) ** -_SHARE)


@cache
def relative_tolerance(dtype: np.dtype[Any]) -> float:
    """The error, relative to |M| |c|, that rounding explains for input of this dtype."""
    return _ARITHMETIC + float(np.finfo(dtype).eps)


def amount_lost(digits: float, dtype: np.dtype[Any]) -> str:
    held = round(-math.log10(np.finfo(dtype).eps))
    amount = f"about {digits:.0f} of the {held}" if digits < held - 0.5 else f"all {held}"
    return f"{amount} digits of {dtype}"


def _column_sums(log_weights: Floats, matrix: Floats) -> Floats:
    """The same as `log_weighted_sums`, but by BLAS for the columns whose sums plain floats hold."""
    top = log_weights.max()
    sums = np.log2(np.exp2(log_weights - top) @ matrix)
    is_doubtful = ~(abs(sums - np.log2(matrix.max(axis=0))) < SAFE_BITS) | ~(abs(sums) < SAFE_BITS)
    sums += top
    if is_doubtful.any():
        sums[is_doubtful] = log_weighted_sums(log_weights, matrix[:, is_doubtful])
    return np.asarray(sums)


def log_weighted_sums(log_weights: Floats, columns: NDArray[Any]) -> Floats:
    """The logarithm of the weighted sum of each column."""
    if not (used := np.flatnonzero(log_weights != -np.inf)).size:
        return np.full(columns.shape[1], -np.inf)
    levels, level_of = np.unique(np.ceil(log_weights[used] / _LEVEL_BITS), return_inverse=True)
    if np.isfinite(levels).all() and len(levels) <= _MOST_LEVELS:
        # Weights of about one size are summed by BLAS, scaled so that no sum can overflow.
        units = levels * _LEVEL_BITS + math.log2(len(columns)) + 1
        weights = np.zeros((len(levels), len(columns)))
        weights[level_of, used] = np.exp2(log_weights[used] - units[level_of])
        terms = np.log2(abs_dot(weights, columns)) + units[:, None]
    else:
        terms = np.log2(abs(columns), dtype=float) + log_weights[:, None]
    top = np.maximum(terms.max(axis=0), -_LARGEST)
    return np.asarray(top + np.log2(np.exp2(terms - top).sum(axis=0)))
