"""The values of a basis of splines, of whose vectors only a few are not zero at any one point."""

from __future__ import annotations

import math
from collections.abc import Callable

import numpy as np
from typing_extensions import override

from groupoid._kernels.extended_float import Array
from groupoid._kernels.points import blocks
from groupoid._kernels.tables import Wide
from groupoid._linear import sizes
from groupoid._linear.banded import Rows
from groupoid._linear.columns import Columns
from groupoid._linear.evaluation import Evaluator
from groupoid._linear.node import Node
from groupoid._spaces.truncated_powers import not_real


class LocalEvaluator(Evaluator):
    """`local` gives a row for each point: the vectors that are not zero there, and their values."""

    def __init__(self, basis: Node, local: Callable[[Array], Rows]) -> None:
        super().__init__(basis, basis._space.size)
        self._local, self.least_batch = local, math.inf

    @override
    def banded_design(self, points: Array) -> Columns:
        x = real_points(points)
        places, values = self._local(x)
        return Rows(places, np.where(np.isnan(x)[:, None], np.nan, values)).in_scipy(self.count)

    @override
    def values(self, columns: Array, points: Array) -> Array:
        parts = blocks(points.shape[1], 1)
        return np.vstack([self.banded_design(points[:, part]) @ columns for part in parts]).T

    @override
    def _table(self, points: Array) -> Wide:
        sizes.require_floats(self.count, points.shape[1])
        return np.asarray(self.banded_design(points).T.toarray())


def real_points(points: Array) -> Array:
    (x,) = points
    if x.dtype.kind == "c" and x.imag.any():
        raise not_real()
    return np.asarray(x.real)
