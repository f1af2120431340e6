"""What the methods for values share: exact places on the line, and blocks of points."""

from __future__ import annotations

from collections.abc import Sequence

from flint import fmpq

from groupoid._kernels.extended_float import ExtendedFloat

_BLOCK = 2**16
"""About how many numbers a method holds at once, if it works on every node together."""


class Marks:
    """Exact places on the line, each as two floats, so that a distance keeps all its digits."""

    def __init__(self, places: Sequence[fmpq]) -> None:
        self.high = ExtendedFloat.rounded(places)
        self.low = ExtendedFloat.rounded(
            [p - h for p, h in zip(places, self.high.exact(), strict=True)]
        )
        self.nbytes = 2 * self.high.nbytes


def blocks(count: int, cost: int) -> list[slice]:
    """Slices of `count` things, of which each needs `cost` numbers."""
    size = max(1, _BLOCK // cost)
    return [slice(start, start + size) for start in range(0, count, size)]
