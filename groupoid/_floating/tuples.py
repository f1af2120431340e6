"""Between tuples of floats and their coordinates in wavelets or waves, in O(n log n) or less."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial

import numpy as np

from groupoid._definitions.definition import Definition
from groupoid._definitions.transforms import Cosines, Wavelets
from groupoid._kernels.gamma_ratio import Floats
from groupoid._runtime.lazy import scipy_fft


def transform(basis: Definition, *, leaving: bool) -> Callable[[Floats], Floats]:
    """From the basis to the tuples, or the other way."""
    if isinstance(basis, Wavelets):
        return _from_wavelets if leaving else _to_wavelets
    if isinstance(basis, Cosines):
        return partial(scipy_fft.idct if leaving else scipy_fft.dct, axis=0, norm="ortho")
    return partial(scipy_fft.ifft if leaving else scipy_fft.fft, axis=0, norm="forward")


def _to_wavelets(entries: Floats) -> Floats:
    found, sums, share = np.empty(entries.shape), entries, 1.0
    while (half := len(sums) // 2) > 0:
        share /= 2
        steps = np.subtract(sums[::2], sums[1::2], out=found[half : 2 * half])
        steps *= share
        sums = sums[::2] + sums[1::2]
    found[0] = sums[0] * share
    return found


def _from_wavelets(coordinates: Floats) -> Floats:
    means = coordinates[:1].copy()
    while (count := len(means)) < len(coordinates):
        steps, finer = coordinates[count : 2 * count], np.empty((2 * count, means.shape[1]))
        np.add(means, steps, out=finer[::2])
        np.subtract(means, steps, out=finer[1::2])
        means = finer
    return means
