"""Warning when a conversion of floats is ill-conditioned.

Each coordinate of a result is uncertain by the rounding of its terms. Weighted by the sizes of the
target's vectors, those add up to the uncertainty of the whole vector. The digits lost are that
total over the size of the vector, which is at most its weighted sum in either basis.
"""

from __future__ import annotations

import math
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from functools import cache
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from groupoid._kernels.extended_float import LEAST_SAFE, MODERATE_BITS, SAFE_BITS, Floats
from groupoid._linear.node import Node
from groupoid._linear.plan import Plan, result_dtype
from groupoid._linear.region import Region
from groupoid._runtime.warning import warn

_SHARE = 3 / 4
"""The share of its digits that a result may lose without a warning. In float64 four then remain."""

_ARITHMETIC = 1e-14
"""The error that the accuracy contract allows a conversion, relative to |M| |c|."""

_LARGEST = float(np.finfo(float).max)

_SCREENED = 32
"""Up to this length, a test that needs no sizes is quicker than finding them, so it goes first."""


_IS_QUIET: ContextVar[bool] = ContextVar("is_quiet", default=False)


@contextmanager
def quiet() -> Iterator[None]:
    """Measure nothing, for work that is not the user's own conversion."""
    token = _IS_QUIET.set(True)
    try:
        yield
    finally:
        _IS_QUIET.reset(token)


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


class ConditionEstimate:
    """Measures the digits that a plan from `source` to `target` loses on each vector.

    `named` are the ends of the whole conversion, if the plan is one stage of it.
    """

    def __init__(
        self, target: Node, source: Node, plan: Plan, named: tuple[Node, Node] | None = None
    ) -> None:
        self._target, self._source, self._plan = target, source, plan
        self._named = named or (target, source)
        self._screen: Floats | None = None
        self._weights: _NormWeights | None = None
        matrix, exponents = plan.matrix or (None, None)
        if matrix is not None and matrix.shape[0] == matrix.shape[1] <= _SCREENED:
            with np.errstate(all="ignore"):
                self._screen = _screen(matrix if exponents is None else matrix * np.exp2(exponents))

    def check(self, columns: NDArray[Any], result: NDArray[Any], dtype: np.dtype[Any]) -> None:
        """Warn if any column has lost too many digits. Call it with NumPy's warnings off."""
        if _IS_QUIET.get():
            return
        allowed = allowed_loss(dtype)
        if (screen := self._screen) is not None:
            both = abs(np.concatenate((result, columns)))
            if not np.count_nonzero(screen.dot(both[len(result) :]) / allowed > both):
                return
            self._screen = None  # It has failed once, and now costs more than it saves.
        worst = self._worst_loss(abs(columns), abs(result), allowed)
        if worst > math.log2(allowed):
            warn(self._message(worst * math.log10(2), result_dtype(dtype, result)))

    def log_growth(self, count: int) -> Floats:
        """By how many bits the terms of each vector's image outgrow that vector, if known."""
        _, before, terms = self._sizes(count, count)
        return np.where(np.isfinite(terms), terms - before, 0)

    def _sizes(self, height: int, width: int) -> _Sizes:
        """Both ends are measured where the source is used or, if it does not say, the target."""
        region = self._source._region(width, self._target._region(height, None)) or Region(width)
        after = self._target._log_norms(height, region)
        before = self._source._log_norms(width, region)
        terms = np.full(width, -np.inf)
        if self._plan.matrix:
            matrix, exponents = self._plan.matrix
            terms = _column_sums(after, np.minimum(abs(matrix), _LARGEST))
            terms += 0 if exponents is None else exponents
        elif self._plan.log_growth:
            terms = before + self._plan.log_growth()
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
                logs, np.exp2(logs.after - top), before_and_terms, bool(are_finite)
            )
        return self._weights

    def _worst_loss(self, columns: Floats, result: Floats, allowed: float) -> float:
        """In bits. Columns that plainly lose less than the factor `allowed` are not measured."""
        weights = self._weights_for(len(result), len(columns))
        if weights.are_finite:
            sums, after = weights.before_and_terms.dot(columns), weights.after.dot(result)
            is_sound = sums[1] < allowed * np.minimum(sums[0], after)
            if np.count_nonzero(is_sound) == len(is_sound):
                return 0
            columns, result = columns[:, ~is_sound], result[:, ~is_sound]
        logs = weights.logs
        before, terms = (_weighted_sums(sizes, columns) for sizes in (logs.before, logs.terms))
        after = _weighted_sums(logs.after, result)
        losses = np.maximum(terms, after) - np.minimum(before, after)
        return float(losses[np.isfinite(losses)].max(initial=0))

    def _message(self, lost: float, dtype: np.dtype[Any]) -> str:
        target, source = self._named
        return (
            f"converting from {source!r} to {target!r} loses "
            f"{amount_lost(lost, dtype)}, so the result no longer pins down the vector: "
            "stay in the basis that you have (evaluate with c(x), and compose arrows before you "
            "apply them), or convert exact Coordinates, from .to_exact()"
        )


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


def relative_tolerance(dtype: np.dtype[Any]) -> float:
    """The error, relative to |M| |c|, that rounding explains for input of this dtype."""
    return _ARITHMETIC + float(np.finfo(dtype).eps)


def amount_lost(digits: float, dtype: np.dtype[Any]) -> str:
    held = round(-math.log10(np.finfo(dtype).eps))
    amount = f"about {digits:.0f} of the {held}" if digits < held - 0.5 else f"all {held}"
    return f"{amount} digits of {dtype}"


def _column_sums(log_weights: Floats, matrix: Floats) -> Floats:
    """The same as `_weighted_sums`, but by BLAS for the columns whose sums plain floats hold."""
    top = log_weights.max()
    sums = np.log2(np.exp2(log_weights - top) @ matrix)
    is_doubtful = ~(abs(sums - np.log2(matrix.max(axis=0))) < SAFE_BITS) | ~(abs(sums) < SAFE_BITS)
    sums += top
    if is_doubtful.any():
        sums[is_doubtful] = _weighted_sums(log_weights, matrix[:, is_doubtful])
    return np.asarray(sums)


def _weighted_sums(log_weights: Floats, columns: NDArray[Any]) -> Floats:
    """The logarithm of the weighted sum of each column."""
    terms = np.log2(columns, dtype=float) + log_weights[:, None]
    top = np.maximum(terms.max(axis=0), -_LARGEST)
    return np.asarray(top + np.log2(np.exp2(terms - top).sum(axis=0)))
