"""Telling whether what floats leave over, on the way to a smaller space, is only rounding."""

from __future__ import annotations

import math
from functools import partial

import numpy as np

from groupoid._kernels.extended_float import MODERATE_BITS, Array, Floats
from groupoid._linear import kronecker, thresholds
from groupoid._linear.conditioning import log_weighted_sums, relative_tolerance
from groupoid._linear.job import Stage
from groupoid._linear.node import Node
from groupoid._linear.pipeline import Pipeline
from groupoid._linear.plan import FloatRemainder, Method
from groupoid._linear.region import Region
from groupoid._linear.space import Key
from groupoid._runtime.properties import cached_property

_NEIGHBOURS = 100
"""More coordinates than any one is found from, in a space that is local."""


def pipeline(remainder: FloatRemainder, source: Node, count: int) -> Pipeline:
    stages = [Stage(source, source, plan._replace(loss=1.0)) for plan in remainder.plans]
    return Pipeline(source, source, count, stages, len(remainder.keys))


class Leftover:
    """Judges one remainder of `count` coordinates in `source`."""

    def __init__(self, source: Node, count: int, remainder: FloatRemainder) -> None:
        self._source, self._count, self._remainder = source, count, remainder
        self.keys, self._terms = remainder.keys, pipeline(remainder, source, count)
        self._only_moves = all(plan.only_moves for plan in remainder.plans)
        each = (
            p.dense_length if p.absolute else thresholds.MAX_BATCH_LENGTH for p in remainder.plans
        )
        longest = max(thresholds.SHORT_MAP, *each)
        self._is_short = count * max(count, len(self.keys)) <= longest**2
        self.nbytes = self._terms.nbytes + 8 * count * (len(self.keys) if self._is_short else 2)

    def unexplained(self, columns: Array) -> Array | None:
        """Which terms of each vector rounding does not explain, or `None` if there are none.

        A nan is never explained.
        """
        terms = self._terms.run(columns)
        if self._only_moves and not terms.any():
            return None
        sizes = abs(columns).astype(float, copy=False)
        sizes *= relative_tolerance(columns.dtype)
        margins = self._matrix.dot(sizes) if self._is_short else self._explained(sizes)
        margins -= abs(terms)
        return None if margins.min() >= 0 else ~(margins >= 0)

    def to_blame(self, columns: Array, is_beyond: Array) -> Key:
        """The key that a refusal names, given which of those vectors' terms are unexplained."""
        blame = is_beyond * abs(self._terms.run(columns)) if self._remainder.spreads else is_beyond
        return self.keys[int(blame.max(axis=1).argmax())]

    @cached_property
    def _matrix(self) -> Floats:
        return np.asarray(np.fmin(self._explained(np.eye(self._count)), np.finfo(float).max))

    def _explained(self, sizes: Array) -> Array:
        return self._remainder.abs_matmul(self._uncertainty(sizes))

    @cached_property
    def _uncertainty(self) -> Method:
        return _uncertainty(self._source, self._count)


def _uncertainty(basis: Node, count: int) -> Method:
    """From the sizes of coordinates to their errors, if both are in the same units.

    Each has its own rounding. An earlier step may also have left it wrong by that of the whole
    vector, unless it is a value among others of quite different sizes.
    """
    if factors := basis._factor_bases:
        sides = [factor._space.size for factor in factors]
        return partial(kronecker.along_axes, sides, sides, list(map(_uncertainty, factors, sides)))
    if basis._is_nodal:
        share = basis._has_even_weights / count
        return lambda sizes: sizes + share * sizes.sum(axis=0)
    logs = basis._log_norms(count, basis._region(count, None) or Region(count))
    if np.ptp(logs) < MODERATE_BITS:
        norms = np.exp2(logs - logs.max())
        if basis._space.is_local and count > _NEIGHBOURS:
            return partial(_of_neighbours, norms[:, None])
        return lambda sizes: (norms @ sizes) / norms[:, None]
    largest = math.log2(np.finfo(float).max / count) - 1  # So that their sums are finite.
    return lambda sizes: np.exp2(np.fmin(log_weighted_sums(logs, sizes) - logs[:, None], largest))


def _of_neighbours(norms: Floats, sizes: Array) -> Array:
    """The rounding of the whole vector, but of no more than a few of its largest terms."""
    terms = norms * sizes
    return np.asarray(np.minimum(terms.sum(axis=0), _NEIGHBOURS * terms.max(axis=0)) / norms)
