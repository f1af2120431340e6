"""The values of spherical harmonics at points, in floats."""

from __future__ import annotations

import numpy as np
from typing_extensions import override

from groupoid._kernels import solid_harmonics
from groupoid._kernels.extended_float import Array, ExtendedFloat, Floats, Lift, to_floats
from groupoid._kernels.tables import Wide, in_any_range
from groupoid._linear.evaluation import ByTable
from groupoid._linear.node import Node
from groupoid.bases._harmonic_scalings import Factors

_ROWS_AN_ORDER = 64
"""The recurrence has about 16 rows for each order. Four times that keeps them in the cache."""


class SolidHarmonics(ByTable):
    """By a recurrence in the degree. For a frame it is the points that are rotated."""

    def __init__(
        self, basis: Node, factors: Factors, frame: Floats | None, *, is_complex: bool
    ) -> None:
        super().__init__(basis, basis._space.size)
        self._degrees, self._frame, self._is_complex = factors.degrees, frame, is_complex
        self._factors = factors.in_floats()[:, None]
        self.nbytes = self._factors.nbytes

    def _in_frame(self, points: Array) -> Array:
        return points if self._frame is None else self._frame.T @ points

    @override
    def floats_per_point(self, vectors: int) -> int:
        return _ROWS_AN_ORDER * self._degrees.stop + 2 * vectors

    @override
    def sums(self, columns: Array, points: Array) -> Array:
        scaled, start = to_floats(self._factors * columns), 0
        dtype = np.result_type(scaled, points, complex if self._is_complex else float)
        total = np.zeros((columns.shape[1], points.shape[1]), dtype)
        for rows, factor in solid_harmonics.by_degree(
            self._degrees, self._in_frame(points), to_floats, is_complex=self._is_complex
        ):
            total += scaled[start : (start := start + len(rows))].T @ rows * factor
        return total

    @override
    def amplification(self, points: Array) -> Array:
        largest = max(abs(to_floats(self._factors)).max(), 1)
        return np.asarray(largest * solid_harmonics.amplification(self._in_frame(points)))

    @override
    def _table(self, points: Array) -> Wide:
        def work(lift: Lift) -> Wide:
            each = solid_harmonics.by_degree(
                self._degrees, self._in_frame(points), lift, is_complex=self._is_complex
            )
            table: Wide = _joined([rows * factor for rows, factor in each]) * lift(self._factors)
            return table

        return in_any_range(work)


def _joined(blocks: list[Wide]) -> Wide:
    """One table from its rows, which are all in plain floats or all in extended ones."""
    if extended := [block for block in blocks if isinstance(block, ExtendedFloat)]:
        parts = zip(*((block.mantissa, block.exponent) for block in extended), strict=True)
        return ExtendedFloat(*map(np.concatenate, parts))
    return np.concatenate(list(map(to_floats, blocks)))
