"""The sizes of polynomials with a three-term recurrence, as base-2 logarithms.

The ratio of each monic polynomial to the one before stays in the range of floats, however large
they are: W. Gautschi, "Computational aspects of three-term recurrence relations", SIAM Review 9
(1967).
"""

from collections.abc import Sequence

import numpy as np
from flint import fmpq

from groupoid._kernels.extended_float import ExtendedFloat, Floats, to_floats
from groupoid._kernels.points import LEAST_DISTANCE, SamplePoints, log_distances
from groupoid._kernels.three_term import Step, distinct


class RatioRecurrence:
    """In terms of the monic recurrence q[n+1] = (x - alpha[n]) q[n] - beta[n] q[n-1]."""

    def __init__(self, steps: Sequence[Step]) -> None:
        few, self._which = distinct(steps)
        a = ExtendedFloat.rounded([step.a for step in few])[self._which]
        self._alphas = [-step.b / step.a for step in few]
        c = ExtendedFloat.rounded([step.c for step in few])[self._which[1:]]
        self._betas = c / (a[1:] * a[:-1])
        self._log_leading = np.append(0, a.log2().cumsum())
        self.is_orthogonal = len(steps) > 1 and bool((self._betas.mantissa > 0).all())

    def around_zeros(self) -> tuple[fmpq, fmpq] | None:
        """Gershgorin's bounds on the zeros of the last polynomial."""
        if len(self._which) < 2:
            return None
        radius = 2 * abs(self._betas).sqrt()[[self._betas.log2().argmax()]].exact()[0]
        left, right = min(self._alphas) - radius, max(self._alphas) + radius
        return (left, right) if left < right else None

    def log_table(self, grid: SamplePoints) -> Floats:
        """A row for each degree from 0, and a column for each point."""
        radius = ExtendedFloat.rounded([grid.radius])
        ratios = grid.u - grid.scaled(self._alphas)[self._which] + LEAST_DISTANCE
        for n, beta in enumerate(to_floats(self._betas / (radius * radius)).tolist(), 1):
            if beta:
                ratios[n] -= beta / ratios[n - 1]
        monic = (log_distances(ratios) + radius.log2()).cumsum(axis=0)
        return np.asarray(np.vstack([np.zeros(len(grid.u)), monic]) + self._log_leading[:, None])

    def log_weight(self, table: Floats) -> Floats:
        """For orthogonal polynomials, the factor at each point that brings them to their norms."""
        norms = self._log_leading[:-1] + np.append(0, self._betas.log2().cumsum() / 2)
        return np.asarray(-(table[:-1] - norms[:, None]).max(axis=0))
