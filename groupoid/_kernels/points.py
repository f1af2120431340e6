"""What the kernels that evaluate share: exact points on the line, and grids to measure sizes on."""

from collections.abc import Sequence

import numpy as np
from flint import fmpq

from groupoid._kernels.extended_float import ExtendedFloat, Floats, to_floats

_BLOCK = 2**16
"""So many floats stay in the processor's cache."""

LEAST_DISTANCE = 2.0**-80
"""Stands for a distance of 0 within a region of width 2, so that its logarithm is finite."""


class SplitPoints:
    """Exact points, each as the sum of two floats, so that a distance keeps all its digits."""

    def __init__(self, points: Sequence[fmpq]) -> None:
        self.high = ExtendedFloat.rounded(points)
        rests = [point - high for point, high in zip(points, self.high.exact(), strict=True)]
        self.low = ExtendedFloat.rounded(rests)


class SamplePoints:
    """Points x = centre + radius u, with u spread over (-1, 1) and crowded towards its ends."""

    def __init__(self, left: fmpq, right: fmpq, count: int) -> None:
        self.centre, self.radius = (left + right) / 2, (right - left) / 2
        # Not quite Chebyshev's points, at which some vectors would be zero.
        self.u = np.cos(np.pi * (np.arange(count) + 0.47) / count)

    def scaled(self, points: Sequence[fmpq]) -> Floats:
        """The u of each point, as a column."""
        exact = [(x - self.centre) / self.radius for x in points]
        return to_floats(ExtendedFloat.rounded(exact))[:, None]


def log_distances(differences: Floats) -> Floats:
    """The base-2 logarithms of the sizes of some differences, kept finite."""
    return np.log2(np.clip(abs(differences), LEAST_DISTANCE, np.finfo(float).max))


def blocks(count: int, cost: int) -> list[slice]:
    """Slices of `count` things, of which each needs `cost` floats, that fit in the cache."""
    size = max(1, _BLOCK // cost)
    return [slice(start, start + size) for start in range(0, count, size)]
