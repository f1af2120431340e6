"""Where a basis of functions is used, which is where the sizes of its vectors are measured."""

from __future__ import annotations

import math
from collections.abc import Sequence

import numpy as np
from flint import fmpq

from groupoid._kernels.extended_float import Floats
from groupoid._kernels.points import SamplePoints
from groupoid._kernels.ratio_recurrence import RatioRecurrence
from groupoid._runtime.properties import cached_property

_LEAST_SAMPLES = 24
"""So many points find the size of a short polynomial to within a few bits."""


class Region:
    """An interval for `count` vectors; or in a product, a region for each factor that has one.

    With `orthogonal`, a point counts only as much as the weight of those polynomials there.
    Between duals, `primal` is the region of the primal bases, if they have one.
    """

    def __init__(
        self,
        count: int,
        ends: tuple[fmpq, fmpq] | None = None,
        *,
        orthogonal: RatioRecurrence | None = None,
        factors: Sequence[Region | None] = (),
        is_dual: bool = False,
        primal: Region | None = None,
    ) -> None:
        self.ends, self.factors = ends or (fmpq(-1), fmpq(1)), factors
        self.is_dual, self.primal = is_dual, primal
        self._count, self._orthogonal = count, orthogonal

    @cached_property
    def grid(self) -> SamplePoints:
        return SamplePoints(*self.ends, max(_LEAST_SAMPLES, 2 * math.isqrt(self._count)))

    def log_table(self, ratios: RatioRecurrence) -> Floats:
        return self._own_table if ratios is self._orthogonal else ratios.log_table(self.grid)

    def largest(self, log_table: Floats) -> Floats:
        """The largest weighted size in each row of a table of logarithms on the grid."""
        return np.asarray((log_table + self._log_weight).max(axis=1))

    @cached_property
    def _own_table(self) -> Floats:
        assert self._orthogonal is not None
        return self._orthogonal.log_table(self.grid)

    @cached_property
    def _log_weight(self) -> Floats | float:
        return self._orthogonal.log_weight(self._own_table) if self._orthogonal else 0.0
