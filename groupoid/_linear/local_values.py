"""The values of a basis of whose vectors only a few are not zero at any one point."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from functools import partial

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


class LocalEvaluator(Evaluator):
    """`local` gives a row for each point: the vectors that are not zero there, and their values."""

    def __init__(self, basis: Node, local: Callable[[Array], Rows]) -> None:
        super().__init__(basis, basis._space.size)
        self.local, self.least_batch = local, math.inf

    @staticmethod
    def of_product(basis: Node, factors: Sequence[Evaluator]) -> LocalEvaluator | None:
        """For a whole tensor product, if each factor is local."""
        local = [factor for factor in factors if isinstance(factor, LocalEvaluator)]
        return LocalEvaluator(basis, partial(_products, local)) if local == factors else None

    @override
    def banded_design(self, points: Array) -> Columns:
        return self.local(points).in_scipy(self.count)

    @override
    def values(self, columns: Array, points: Array) -> Array:
        parts = blocks(points.shape[1], 1)
        return np.vstack([self.banded_design(points[:, part]) @ columns for part in parts]).T

    @override
    def _table(self, points: Array) -> Wide:
        sizes.require_floats(self.count, points.shape[1])
        return np.asarray(self.banded_design(points).T.toarray())


def _products(factors: Sequence[LocalEvaluator], points: Array) -> Rows:
    """The Kronecker product of the factors' rows, point by point."""
    count, start = points.shape[1], 0
    columns, elements = np.zeros((count, 1), np.intp), np.ones((count, 1))
    for factor in factors:
        own = factor.local(points[start : (start := start + factor.basis._space.variables)])
        columns = (factor.count * columns[:, :, None] + own.columns[:, None]).reshape(count, -1)
        elements = (elements[:, :, None] * own.elements[:, None]).reshape(count, -1)
    return Rows(columns, elements)
