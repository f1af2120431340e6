"""y[i] = the sum over j >= i of f(j - i) g(i + j + shift) x[j], in O(n) operations.

The indices are cut into boxes, and the boxes are paired level by level. Neighbouring leaves
interact directly. Further from the diagonal the kernel is smooth, so boxes interact through a few
Chebyshev nodes each: B. K. Alpert and V. Rokhlin, "A fast algorithm for the evaluation of Legendre
expansions", SIAM Journal on Scientific and Statistical Computing 12 (1991).

Only the blocks near index 0 are stored. Elsewhere, with u and v for i and j each moved by a
constant, g is a function of (u + v)^2 = 4 u v + (v - u)^2, and a few terms of its series in
1 / (u v) suffice. Each term is a diagonal, a matrix that depends on j - i alone, and the same
diagonal again, so one BLAS call serves a hundred blocks. That step is not in their paper.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator
from functools import cache
from itertools import pairwise

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from groupoid._kernels.extended_float import Floats
from groupoid._kernels.gamma_ratio import GammaRatio

_LEAF = 32
"""The indices in a smallest box. About twice `_NODES` balances the near and the far work."""

_NODES = 18
"""So many Chebyshev nodes interpolate the kernel to rounding, between boxes that do not touch."""

_STORED = 20
"""How many blocks of each level are held whole. Beyond them, a few terms of the series suffice."""

_RUN = 128
"""How many blocks go to BLAS at once, so that their workspace stays in the processor's cache."""

_TOLERANCE = 4e-15
"""The largest term of the series that is left out, before the small value of f there."""


class ToeplitzHankel:
    """The kernel as a matrix, for short vectors."""

    def __init__(self, f: GammaRatio, g: GammaRatio, shift: int, size: int) -> None:
        toeplitz = sliding_window_view(np.r_[np.zeros(size - 1), f.table(size)], size)[::-1]
        self._matrix = toeplitz * sliding_window_view(g.table(2 * size + shift)[shift:-1], size)
        self.nbytes = self._matrix.nbytes

    def __call__(self, x: Floats) -> Floats:
        return np.asarray(x @ self._matrix.T)

    def transposed(self, x: Floats) -> Floats:
        return np.asarray(x @ self._matrix)


class Multipole:
    """The kernel in O(n) time and memory."""

    def __init__(self, f: GammaRatio, g: GammaRatio, shift: int, size: int) -> None:
        self._size, self._leaves = size, -(-size // _LEAF)
        series = _Series(g, shift)

        # A leaf takes from itself and from the next one.
        points = np.arange(_LEAF)
        gaps = np.array([points[:, None] - points + step for step in (0, _LEAF)])
        near = np.where(gaps >= 0, f.table(2 * _LEAF)[gaps], 0)
        sums = gaps + 2 * points + 2 * _LEAF * np.arange(_STORED)[:, None, None, None]
        stored = near * g.table(sums.max() + shift + 1)[sums + shift]
        self._near = _Level(
            series, stored[: self._leaves], near, points.astype(float), _LEAF, self._leaves
        )

        # A pair of boxes takes from the next pair, but for the two boxes that touch.
        self._far: list[_Level] = []
        self._shapes = [(self._leaves + 1, _LEAF)]
        span, pairs = 2 * _LEAF, -(-self._leaves // 2)
        while pairs > 1:
            nodes = (np.r_[_nodes() + 1, _nodes() + 3] * span / 2 - 1) / 2
            distances = span + nodes[:, None] - nodes
            far = f(np.maximum(distances, span / 2))[None]
            far[:, :_NODES, _NODES:] = 0
            starts = span * np.arange(min(_STORED, pairs - 1))[:, None, None, None]
            whole = far * g(distances + 2 * (nodes + starts) + shift)
            self._far.append(_Level(series, whole, far, nodes, span, pairs - 1))
            self._shapes.append((pairs + 1, 2 * _NODES))
            span, pairs = 2 * span, -(-pairs // 2)
        self.nbytes = sum(level.nbytes for level in (self._near, *self._far))

    def __call__(self, x: Floats) -> Floats:
        return self._each(x, _Level.add)

    def transposed(self, x: Floats) -> Floats:
        return self._each(x, _Level.add_transposed)

    def _each(self, x: Floats, add: _Adding) -> Floats:
        if len(x) == 1:
            return self._apply(x[0], add)[None]
        return np.stack([self._apply(row, add) for row in x])

    def _apply(self, x: Floats, add: _Adding) -> Floats:
        # Views of one allocation: many smaller ones cost more in page faults than the arithmetic.
        xs, ys = zip(*self._workspace(), strict=True)
        xs[0].reshape(-1)[: self._size] = x
        xs[0].reshape(-1)[self._size :] = 0
        for depth, (fine, coarse) in enumerate(pairwise(xs)):
            boxes = coarse.reshape(-1, _NODES)
            np.matmul(fine[:-1], _transfers(depth == 0)[0], out=boxes[: len(fine) - 1])
            boxes[len(fine) - 1 :] = 0
        ys[-1][:] = 0
        for depth in reversed(range(len(self._far))):
            add(self._far[depth], xs[depth + 1], ys[depth + 1])
            boxes = ys[depth + 1].reshape(-1, _NODES)[: len(ys[depth]) - 1]
            np.matmul(boxes, _transfers(depth == 0)[1], out=ys[depth][:-1])
        add(self._near, xs[0], ys[0])
        return np.ravel(ys[0])[: self._size]

    def _workspace(self) -> Iterator[Floats]:
        """For each level, its inputs and outputs, with a spare last row."""
        work, start = np.empty((2, sum(map(math.prod, self._shapes)))), 0
        for shape in self._shapes:
            yield work[:, start : (start := start + math.prod(shape))].reshape(2, *shape)


class _Series:
    """g(i + j + shift) as the sum over r of `weights`[r](i) `factors`[r](j - i) `weights`[r](j)."""

    def __init__(self, g: GammaRatio, shift: int) -> None:
        centre, self._growth, self._coefficients = g.even_series()
        self._offset = (centre + shift) / 2

    def weights(self, points: Floats, count: int) -> Floats:
        doubled = 2 * (points + self._offset)
        weights = np.empty((count, *points.shape))
        weights[0] = doubled ** (self._growth / 2)
        for r in range(1, count):
            np.divide(weights[r - 1], doubled, out=weights[r])
        return weights

    def factors(self, gaps: Floats, count: int) -> Floats:
        """From the binomial series of each power (4 u v + gap^2)^(growth / 2 - m)."""
        table = np.zeros((count, count))
        for m, coefficient in enumerate(self._coefficients[:count]):
            for power in range(count - m):
                table[m + power, power] = coefficient
                coefficient *= (self._growth / 2 - m - power) / (power + 1)
        return np.tensordot(table, np.cumprod([gaps**0] + [gaps**2] * (count - 1), axis=0), 1)


class _Level:
    """How `count` boxes, `span` apart, each take from the next box, and perhaps from themselves.

    `toeplitz` is f between the `points` of the two boxes, and `stored` is the first blocks whole.
    """

    def __init__(
        self,
        series: _Series,
        stored: Floats,
        toeplitz: Floats,
        points: Floats,
        span: int,
        count: int,
    ) -> None:
        self._stored, self._steps = stored, range(2 - len(toeplitz), 2)
        self._runs: list[tuple[int, Floats]] = []
        start = len(stored)
        while start < count:
            stop = min(count, start + _RUN, 4 * start)  # Later boxes need fewer terms.
            terms = math.ceil(math.log(_TOLERANCE) / -math.log(start * (start + 2)))
            places = span * np.arange(start, stop + 1)[:, None] + points
            self._runs.append((start, series.weights(places, terms)))
            start = stop
        gaps = np.array([span * step + points[:, None] - points for step in self._steps])
        self._matrices = toeplitz * series.factors(gaps, len(self._runs[0][1]) if self._runs else 1)
        self.nbytes = stored.nbytes + self._matrices.nbytes + sum(w.nbytes for _, w in self._runs)

    def add(self, x: Floats, y: Floats) -> None:
        """Add to each row of y what it takes from the rows of x."""
        count = len(self._stored)
        for i, step in enumerate(self._steps):
            y[:count] += (x[step : step + count, None] @ self._stored[:, i])[:, 0]
        for start, weights in self._runs:
            terms, count = len(weights), weights.shape[1] - 1
            scaled = weights * x[start : start + count + 1]
            total = scaled[:, 1:] @ self._matrices[:terms, -1]
            if len(self._steps) == 2:
                total += scaled[:, :-1] @ self._matrices[:terms, 0]
            y[start : start + count] += np.einsum("rjk,rjk->jk", total, weights[:, :-1])

    def add_transposed(self, x: Floats, y: Floats) -> None:
        """Add to each row of y what it would give to the rows of x."""
        count = len(self._stored)
        for i, step in enumerate(self._steps):
            y[step : step + count] += (self._stored[:, i] @ x[:count, :, None])[:, :, 0]
        for start, weights in self._runs:
            terms, count = len(weights), weights.shape[1] - 1
            scaled = weights[:, :-1] * x[start : start + count]
            for i, step in enumerate(self._steps):
                total = scaled @ self._matrices[:terms, i].transpose(0, 2, 1)
                rows = slice(start + step, start + step + count)
                y[rows] += np.einsum("rjk,rjk->jk", total, weights[:, step : step + count])


_Adding = Callable[[_Level, Floats, Floats], None]


def _nodes() -> Floats:
    return np.sin(np.pi * (np.arange(_NODES) - (_NODES - 1) / 2) / _NODES)


@cache
def _transfers(of_leaves: bool) -> tuple[Floats, Floats]:
    """To a box's nodes and back: from a leaf's indices, or from the nodes of its two halves."""
    nodes = _nodes()
    points = (
        (2 * np.arange(_LEAF) + 1) / _LEAF - 1 if of_leaves else np.r_[nodes - 1, nodes + 1] / 2
    )
    terms = 1 / np.prod(nodes[:, None] - nodes + np.eye(_NODES), axis=1) / (points[:, None] - nodes)
    lagrange = terms / terms.sum(axis=1, keepdims=True)
    return lagrange, lagrange.T.copy()
