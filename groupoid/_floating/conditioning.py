"""Warning when the floats that come out of a conversion no longer pin down the vector.

Each coordinate of a result is uncertain by the rounding of its terms. Weighted by the sizes of the
target's vectors, those add up to the uncertainty of the whole vector. The digits lost are that
total over the size of the vector, which is at most its weighted sum in either basis.
"""

from __future__ import annotations

import math
from functools import cache
from typing import Any

import numpy as np
from numpy.typing import NDArray

from groupoid._definitions.definition import Definition
from groupoid._floating import sizes
from groupoid._floating.gamma import Floats
from groupoid._warning import warn

_SHARE = 3 / 4
"""The share of its digits that a result may lose without a warning: twelve, in float64."""

_LEAST, _MOST = 2.0**-1000, 2.0**1023


class Gauge:
    """Measures the digits lost on the way from `source` to `target`.

    `shape` is that of the matrix, which is given if results are computed with it. Its columns may
    be in units of powers of two.
    """

    @np.errstate(all="ignore")
    def __init__(
        self,
        target: Definition,
        source: Definition,
        shape: tuple[int, int],
        matrix: Floats | None = None,
        exponents: NDArray[Any] | int = 0,
    ) -> None:
        self._target, self._source = target, source
        self._after, self._before = sizes.of_ends(target, shape[0], source, shape[1])
        self._terms = np.full(shape[1], -np.inf)
        if matrix is not None:
            self._terms = _column_sums(self._after, np.minimum(abs(matrix), _MOST)) + exponents
        # The same weights in plain floats, erring on the side of a warning.
        top = max(weights.max() for weights in (self._after, self._before, self._terms))
        self._plain_after = np.exp2(self._after - top)
        self._plain_before = np.exp2(np.array([self._before, self._terms]) - top)
        self._plain_before[1] += _LEAST
        self._is_summed = matrix is not None and bool(np.isfinite(matrix).all())
        self.nbytes = 3 * (self._before.nbytes + self._after.nbytes)

    def check(self, columns: NDArray[Any], result: NDArray[Any]) -> None:
        """Warn if any column has lost too many digits. Call it with NumPy's warnings off."""
        allowed = _allowed(result.dtype)
        worst = self._worst_loss(columns, result, allowed)
        if worst > math.log2(allowed):
            warn(self._message(worst * math.log10(2), result.dtype))

    def _worst_loss(self, given: NDArray[Any], result: NDArray[Any], allowed: float) -> float:
        """In bits. Columns that plainly lose less than the factor `allowed` are not measured."""
        columns, result = abs(given), abs(result)
        if self._is_summed:
            before, terms = self._plain_before @ columns
            is_sound = terms < allowed * np.minimum(before, self._plain_after @ result)
            if is_sound.all():
                return 0
            columns, result = columns[:, ~is_sound], result[:, ~is_sound]
        before, terms = (_weighted_sums(w, columns) for w in (self._before, self._terms))
        after = _weighted_sums(self._after, result)
        losses = np.maximum(terms, after) - np.minimum(before, after)
        return float(losses[np.isfinite(losses)].max(initial=0))

    def _message(self, lost: float, dtype: np.dtype[Any]) -> str:
        held = round(-math.log10(np.finfo(dtype).eps))
        amount = f"about {lost:.0f} of the {held}" if lost < held - 0.5 else f"all {held}"
        return (
            f"converting from {self._source!r} to {self._target!r} loses {amount} digits of "
            f"{dtype}, so the result no longer pins down the vector: stay in the basis that you "
            "have (evaluate with c(x), and compose arrows before you apply them), or convert "
            "exact Coordinates, from .to_exact()"
        )


@cache
def _allowed(dtype: np.dtype[Any]) -> float:
    return float(float(np.finfo(dtype).eps / 2) ** -_SHARE)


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
