"""Applying a plan along one axis of an array of any shape and floating type."""

import math
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from groupoid._floating import plans
from groupoid._floating.gamma import Floats
from groupoid.bases import Basis
from groupoid.errors import FloatOverflowError

Array: TypeAlias = NDArray[np.inexact[Any]]
"""Real or complex floats of any precision."""


@np.errstate(all="ignore")
def transform(target: Basis, source: Basis, array: Array, axis: int) -> Array:
    """The converted array, of the same shape and dtype. The work is done in float64."""
    if not array.size or target == source:
        return array.copy()
    if array.dtype.kind == "c":
        both = np.empty_like(array)
        both.real = transform(target, source, array.real, axis)
        both.imag = transform(target, source, array.imag, axis)
        return both
    moved = array.swapaxes(0, axis)
    columns = moved.reshape(len(moved), -1).astype(float, copy=False)
    result = plans.choose(target, source, *columns.shape)(columns).astype(array.dtype, copy=False)
    if not math.isfinite(np.vdot(result, result)):  # The quickest pass that would meet a nan.
        _mend(target, source, columns, result)
    return result.reshape(moved.shape).swapaxes(0, axis)


def _mend(target: Basis, source: Basis, columns: Floats, result: Array) -> None:
    """Give a finite result for each finite vector, or refuse."""
    spoilt = np.isfinite(columns).all(axis=0) & ~np.isfinite(result).all(axis=0)
    if spoilt.any() and (exact := plans.retry(target, source, columns[:, spoilt])) is not None:
        result[:, spoilt] = exact
    if not np.isfinite(result[:, spoilt]).all():
        raise FloatOverflowError(
            f"converting from {source!r} to {target!r} gives values too large for "
            f"{result.dtype}: use exact Coordinates, from .to_exact()"
        )
