"""The fast Haar transform, on columns of floats or of exact numbers, in O(n) operations.

S. Mallat, "A theory for multiresolution signal decomposition: the wavelet representation", IEEE
Transactions on Pattern Analysis and Machine Intelligence 11 (1989).
"""

from typing import Any

import numpy as np
from numpy.typing import NDArray


def analysis(entries: NDArray[Any]) -> NDArray[Any]:
    """The mean, and then half of each difference of means, from coarse to fine."""
    found, sums, count = np.empty(entries.shape, entries.dtype), entries, 1
    while (half := len(sums) // 2) > 0:
        count *= 2
        differences = np.subtract(sums[::2], sums[1::2], out=found[half : 2 * half])
        differences /= count
        sums = sums[::2] + sums[1::2]
    found[0] = sums[0] / count
    return found


def synthesis(coordinates: NDArray[Any]) -> NDArray[Any]:
    """The entries that have these coordinates."""
    means = coordinates[:1].copy()
    while (count := len(means)) < len(coordinates):
        differences = coordinates[count : 2 * count]
        finer = np.empty((2 * count, means.shape[1]), means.dtype)
        np.add(means, differences, out=finer[::2])
        np.subtract(means, differences, out=finer[1::2])
        means = finer
    return means


def transposed_synthesis(entries: NDArray[Any]) -> NDArray[Any]:
    """The dot products of floats with the wavelets, which are orthogonal."""
    return np.asarray(analysis(entries) * _squared_norms(len(entries)))


def transposed_analysis(coordinates: NDArray[Any]) -> NDArray[Any]:
    """The inverse of `transposed_synthesis`."""
    return synthesis(coordinates / _squared_norms(len(coordinates)))


def _squared_norms(size: int) -> NDArray[Any]:
    """As a column. Each is the number of points at which that wavelet is not zero."""
    levels = np.frexp(np.maximum(np.arange(size), 1))[1] - 1
    return np.asarray(np.ldexp(float(size), -levels[:, None]))
