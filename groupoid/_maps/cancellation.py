"""Seeing whether a linear method lost digits, by running it again with other rounding errors."""

from __future__ import annotations

from collections.abc import Callable
from typing import TypeAlias

import numpy as np

from groupoid._floating.bands import Columns, largest, moved
from groupoid._floating.conditioning import quiet
from groupoid._kernels.gamma_ratio import Floats

Between: TypeAlias = Callable[[Columns], Columns]
"""What a method does to its columns between any two of its steps."""

_UNROUND = np.pi / 4
_FEW_ROUNDINGS = 2.0**-50
_SUBNORMAL = 2.0**-1060


def checked(
    method: Callable[[Columns, Between], Columns], x: Columns, share: float
) -> Columns | None:
    """The result, or `None` if its error seems beyond this share of the largest of |M| |x|."""
    found = method(x, unchanged)
    with quiet():
        slips = largest(method(x * _UNROUND, _nudged) / _UNROUND - found) - _SUBNORMAL
        sizes = largest(found)
        if (slips > share * sizes).any() and isinstance(x, np.ndarray):
            # The result may be small in truth. With other signs it is nearer to |M| |x|.
            signs = np.sign(noise(len(x)))[:, None]
            sizes = np.maximum(sizes, largest(method(x * signs, unchanged)))
    return None if (slips > share * sizes).any() else found


def unchanged(x: Columns) -> Columns:
    return x


def noise(count: int) -> Floats:
    """Numbers between -1 and 1 that follow no pattern, and are the same each time."""
    return np.cos(np.arange(1.0, count + 1) ** 2)


def _nudged(x: Columns) -> Columns:
    """Or large terms might cancel exactly in both runs, and take the same small one with them."""
    rows = range(x.shape[0])
    return moved(x, rows, rows, 1 + _FEW_ROUNDINGS * noise(len(rows)))
