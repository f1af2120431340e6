"""The values and the sizes of vectors that are chosen from a basis, or are products of others'."""

from __future__ import annotations

from functools import reduce
from itertools import accumulate, pairwise
from operator import mul

import numpy as np
from typing_extensions import override

from groupoid._kernels.extended_float import Array, Floats
from groupoid._kernels.points import SamplePoints
from groupoid._kernels.tables import Wide, in_any_range
from groupoid._linear.composite import Positions
from groupoid._linear.evaluation import ByTable, Evaluator
from groupoid._linear.node import Factored, Node
from groupoid._linear.region import Region
from groupoid.bases._basis import Basis


class SomeRows(ByTable):
    """Some of the vectors of another basis."""

    def __init__(self, basis: Node, whole: Evaluator, positions: Positions) -> None:
        super().__init__(basis, len(positions))
        self._whole, self._positions = whole, positions
        self.least_batch = whole.least_batch

    @override
    def values(self, columns: Array, points: Array) -> Array:
        padded = np.zeros((self._whole.count, columns.shape[1]), columns.dtype)
        padded[self._positions] = columns
        return self._whole.values(padded, points)

    @override
    def _table(self, points: Array) -> Wide:
        return self._whole.wide_table(points)[self._positions]

    @override
    def log_table(self, grid: SamplePoints) -> Floats:
        return self._whole.log_table(grid)[self._positions]


class SomeProducts(ByTable):
    """Products of one vector from each factor, from a table of values for each factor."""

    def __init__(self, basis: Node, factored: Factored) -> None:
        super().__init__(basis, len(factored.positions))
        factors = [factor for factor in factored.factors if isinstance(factor, Basis)]
        self._factors = [factor._evaluator(factor._space.size) for factor in factors]
        cuts = accumulate((factor._space.variables for factor in factors), initial=0)
        self._own_variables = [slice(*ends) for ends in pairwise(cuts)]
        self._positions = factored.positions

    @override
    def _table(self, points: Array) -> Wide:
        owns = zip(self._factors, self._own_variables, strict=True)
        tables = [factor.wide_table(points[own]) for factor, own in owns]
        pairs = list(zip(tables, self._positions.T, strict=True))
        return in_any_range(lambda lift: reduce(mul, (lift(table)[rows] for table, rows in pairs)))

    @override
    def amplification(self, points: Array) -> Array:
        largest = (np.maximum(abs(table).max(axis=0), 1) for table in self._tables(points))
        return np.asarray(reduce(mul, largest))

    def _tables(self, points: Array) -> list[Array]:
        pairs = zip(self._factors, self._own_variables, strict=True)
        return [factor.table(points[own]) for factor, own in pairs]


class AllProducts(SomeProducts):
    """A whole tensor product is summed one factor at a time, which holds far less than a table."""

    def __init__(self, basis: Node, factored: Factored) -> None:
        super().__init__(basis, factored)
        self._sides = [factor.count for factor in self._factors]
        self.least_batch = max(self.least_batch, self._sides[0] // 2)

    @override
    def floats_per_point(self, vectors: int) -> int:
        return vectors * self.count // self._sides[0] + sum(self._sides)

    @override
    def sums(self, columns: Array, points: Array) -> Array:
        first, *others = self._tables(points)
        values = columns.reshape(len(first), -1).T @ first  # (other factors and the batch, points)
        for table in others:
            values = np.einsum("ijp,ip->jp", values.reshape(len(table), -1, table.shape[1]), table)
        return np.asarray(values)


def log_norms_of_products(factored: Factored, region: Region) -> Floats:
    """The size of a product of vectors is the product of their sizes."""
    total, regions = np.zeros(len(factored.positions)), region.factors
    regions = regions or [factor._region(factor._space.size, None) for factor in factored.factors]
    for factor, own, rows in zip(factored.factors, regions, factored.positions.T, strict=True):
        size = factor._space.size
        total += factor._log_norms(size, own or Region(size))[rows]
    return total
