"""Warning when the floats that come out of a conversion no longer pin down the vector.

Each coordinate of a result is uncertain by the rounding of its terms. Weighted by the sizes of the
target's vectors, those add up to the uncertainty of the whole vector. The digits lost are that
total over the size of the vector, which is at most its weighted sum in either basis.
"""

from __future__ import annotations

import math
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from functools import cache, cached_property
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from groupoid._definitions.definition import Definition
from groupoid._floating import sizes
from groupoid._kernels.gamma_ratio import Floats
from groupoid._runtime.warning import warn

_SHARE = 3 / 4
"""The share of its digits that a result may lose without a warning: twelve, in float64."""

_ARITHMETIC = 1e-14
"""The error of a conversion, as a share of the sum of the sizes of its terms."""

_LEAST, _MOST = 2.0**-1000, 2.0**1023
_SCREEN_RANGE = 2.0**100


_SCREENED = 32
"""Up to this length, a test that needs no sizes is tried first."""


_IS_QUIET: ContextVar[bool] = ContextVar("is_quiet", default=False)


@contextmanager
def quiet() -> Iterator[None]:
    """Measure nothing, for work that is not the user's own conversion."""
    token = _IS_QUIET.set(True)
    try:
        yield
    finally:
        _IS_QUIET.reset(token)


class Sizes(NamedTuple):
    """The logarithms of the sizes at each end, and of each column's weighted sum."""

    after: Floats
    before: Floats
    terms: Floats


class _Weights(NamedTuple):
    """Those, and the same in plain floats, erring on the side of a warning."""

    after: Floats
    before: Floats
    terms: Floats
    plain_after: Floats
    plain_before: Floats
    is_summed: bool


class Gauge:
    """Measures the digits lost on the way from `source` to `target`.

    `shape` is that of the matrix, which is given if results are computed with it. Its columns may
    be in units of powers of two.
    """

    def __init__(
        self,
        target: Definition,
        source: Definition,
        shape: tuple[int, int],
        matrix: Floats | None = None,
        exponents: NDArray[Any] | None = None,
    ) -> None:
        self._target, self._source, self._shape = target, source, shape
        self._matrix, self._exponents = matrix, 0 if exponents is None else exponents
        self._screen = None
        if matrix is not None and shape[0] == shape[1] <= _SCREENED:
            self._screen = _screen(matrix if exponents is None else matrix * np.exp2(exponents))
        self.nbytes = 24 * sum(shape)

    def check(self, columns: NDArray[Any], result: NDArray[Any]) -> None:
        """Warn if any column has lost too many digits. Call it with NumPy's warnings off."""
        if _IS_QUIET.get():
            return
        allowed = allowed_loss(result.dtype)
        if (screen := self._screen) is not None:
            both = abs(np.concatenate((result, columns)))
            if not np.count_nonzero(screen.dot(both[len(result) :]) / allowed > both):
                return
        worst = self._worst_loss(abs(columns), abs(result), allowed)
        if worst > math.log2(allowed):
            warn(self._message(worst * math.log10(2), result.dtype))

    def sizes(self) -> Sizes:
        (height, width), matrix = self._shape, self._matrix
        after, before = sizes.of_ends(self._target, height, self._source, width)
        terms = np.full(width, -np.inf)
        if matrix is not None:
            terms = _column_sums(after, np.minimum(abs(matrix), _MOST)) + self._exponents
        return Sizes(after, before, terms)

    @cached_property
    def _weights(self) -> _Weights:
        after, before, terms = self.sizes()
        top = max(weights.max() for weights in (after, before, terms))
        plain_before = np.exp2(np.array([before, terms]) - top)
        plain_before[1] += _LEAST
        is_summed = bool(
            np.isfinite(terms).all() and (self._matrix is None or np.isfinite(self._matrix).all())
        )
        self._screen = None  # It has failed once, and now costs more than it saves.
        return _Weights(after, before, terms, np.exp2(after - top), plain_before, is_summed)

    def _worst_loss(self, columns: Floats, result: Floats, allowed: float) -> float:
        """In bits. Columns that plainly lose less than the factor `allowed` are not measured."""
        weights = self._weights
        if weights.is_summed:
            sums, after = weights.plain_before.dot(columns), weights.plain_after.dot(result)
            is_sound = sums[1] < allowed * np.minimum(sums[0], after)
            if np.count_nonzero(is_sound) == len(is_sound):
                return 0
            columns, result = columns[:, ~is_sound], result[:, ~is_sound]
        before, terms = (_weighted_sums(w, columns) for w in (weights.before, weights.terms))
        after = _weighted_sums(weights.after, result)
        losses = np.maximum(terms, after) - np.minimum(before, after)
        return float(losses[np.isfinite(losses)].max(initial=0))

    def _message(self, lost: float, dtype: np.dtype[Any]) -> str:
        return (
            f"converting from {self._source!r} to {self._target!r} loses "
            f"{amount_lost(lost, dtype)}, so the result no longer pins down the vector: "
            "stay in the basis that you have (evaluate with c(x), and compose arrows before you "
            "apply them), or convert exact Coordinates, from .to_exact()"
        )


def _screen(matrix: Floats) -> Floats | None:
    """Times |c|, this bounds the uncertainty of each coordinate in the target and in the source.

    If each is small beside that coordinate, then so is any weighted sum of them.
    """
    try:
        forward = abs(matrix)
        found = np.concatenate((forward, abs(np.linalg.inv(matrix)) @ forward))
    except np.linalg.LinAlgError:
        return None
    return found if found.max() < _SCREEN_RANGE else None


@cache
def allowed_loss(dtype: np.dtype[Any]) -> float:
    """The factor by which errors may grow without a warning."""
    return float(float(np.finfo(dtype).eps / 2) ** -_SHARE)


def rounding_share(dtype: np.dtype[Any]) -> float:
    """How much of the sum of the sizes of its terms a result may be off by, for such input."""
    return _ARITHMETIC + float(np.finfo(dtype).eps)


def amount_lost(digits: float, dtype: np.dtype[Any]) -> str:
    held = round(-math.log10(np.finfo(dtype).eps))
    amount = f"about {digits:.0f} of the {held}" if digits < held - 0.5 else f"all {held}"
    return f"{amount} digits of {dtype}"


def _column_sums(log_weights: Floats, matrix: Floats) -> Floats:
    """The same as `_weighted_sums`, but by BLAS for the columns whose sums plain floats hold."""
    top = log_weights.max()
    sums = np.log2(np.exp2(log_weights - top) @ matrix)
    is_doubtful = ~(abs(sums - np.log2(matrix.max(axis=0))) < 900) | ~(abs(sums) < 900)
    sums += top
    if is_doubtful.any():
        sums[is_doubtful] = _weighted_sums(log_weights, matrix[:, is_doubtful])
    return np.asarray(sums)


def _weighted_sums(log_weights: Floats, columns: NDArray[Any]) -> Floats:
    """The logarithm of the weighted sum of each column."""
    terms = np.log2(columns, dtype=float) + log_weights[:, None]
    top = np.maximum(terms.max(axis=0), -_MOST)
    return np.asarray(top + np.log2(np.exp2(terms - top).sum(axis=0)))
