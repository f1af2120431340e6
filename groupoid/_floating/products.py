"""Floats in several variables, converted one variable at a time."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import reduce

import numpy as np
from typing_extensions import override

from groupoid._definitions.several import Factored
from groupoid._floating import conditioning
from groupoid._floating.conditioning import Gauge, Sizes
from groupoid._kernels.gamma_ratio import Floats
from groupoid._spaces.product import Product

AlongAxis = Callable[[Floats, int], Floats]
"""Converts the vectors along one axis of an array."""


class ByVariable:
    """`steps` has one method for each variable, or `None` if its basis stays the same."""

    def __init__(self, space: Product, steps: Sequence[AlongAxis | None]) -> None:
        self._sides, self._steps = space.sides, [(i, f) for i, f in enumerate(steps) if f]
        self._fibres = {} if space.total is None else {i: space.fibres(i) for i, _ in self._steps}
        self.nbytes = 16 * (space.dimension or 0) * len(self._fibres)

    def __call__(self, columns: Floats) -> Floats:
        with conditioning.quiet():  # The loss in all the variables together is what counts.
            return self._by_lines(columns) if self._fibres else self._by_axes(columns)

    def _by_axes(self, columns: Floats) -> Floats:
        found = columns.reshape(*self._sides, -1)
        for axis, step in reversed(self._steps):  # To end with axis 0 leaves it in C order.
            found = step(found, axis)
        return found.reshape(columns.shape) if self._steps else columns.copy()

    def _by_lines(self, columns: Floats) -> Floats:
        """A line that the total degree cuts short is padded. Triangular matrices keep its zeros."""
        for axis, step in self._steps:
            along, line = self._fibres[axis]
            lines = np.zeros((self._sides[axis], line.max() + 1, columns.shape[1]), columns.dtype)
            lines[along, line] = columns
            columns = step(lines, 0)[along, line]
        return columns


class ProductGauge(Gauge):
    """The size of a product is the product of the sizes."""

    def __init__(self, target: Factored, source: Factored, factors: Sequence[Gauge]) -> None:
        super().__init__(target, source, (target.size, source.size))
        self._positions, self._factors = source.product.positions.T, factors

    @override
    def sizes(self) -> Sizes:
        each = (
            np.array(g.sizes())[:, p] for g, p in zip(self._factors, self._positions, strict=True)
        )
        return Sizes(*reduce(np.add, each))
