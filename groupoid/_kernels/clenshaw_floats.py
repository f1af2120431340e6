"""The values of a series in polynomials with a three-term recurrence, in floats.

C. W. Clenshaw, "A note on the summation of Chebyshev series", Mathematical Tables and Other Aids
to Computation 9 (1955).
"""

from collections.abc import Iterator, Sequence
from itertools import islice

import numpy as np

from groupoid._kernels.extended_float import (
    Array,
    ExtendedFloat,
    FloatsOrExtended,
    Lift,
    in_range,
    to_floats,
)
from groupoid._kernels.points import SplitPoints
from groupoid._kernels.tables import Wide, in_any_range, stacked
from groupoid._kernels.three_term import Step


class Clenshaw:
    """For p[n+1] = a (x - alpha) p[n] - c p[n-1], at some degrees, each perhaps times a factor."""

    def __init__(
        self, steps: Sequence[Step], degrees: range, factors: ExtendedFloat | None
    ) -> None:
        self.degrees = degrees
        self._alphas = SplitPoints([-step.b / step.a for step in steps])
        self._is_shifted = self._alphas.high.mantissa != 0
        self._a = ExtendedFloat.rounded([step.a for step in steps])
        self._c = ExtendedFloat.rounded([step.c for step in steps])
        self._first = ExtendedFloat(1.0)
        if factors is not None:  # A degree that is not kept borrows the factor of the next.
            every = factors[np.searchsorted(degrees, np.arange(degrees[-1] + 1))]
            before = every[np.maximum(np.arange(len(steps)) - 1, 0)]
            self._a = self._a * every[1:] / every[:-1]
            self._c, self._first = self._c * every[1:] / before, every[0]

    def __call__(self, columns: Array, x: Array) -> Array:
        """A row of values at the points for each column of coefficients."""
        return in_range(lambda lift: self._sum(lift(columns[:, :, None]), lift(x), lift))

    def table(self, x: Array) -> Wide:
        """A row of values at the points for each polynomial, by the recurrence itself."""
        degrees = self.degrees

        def work(lift: Lift) -> Wide:
            rows = (value for value, _ in self._forwards(lift(x), lift))
            return stacked(islice(rows, degrees.start, None, degrees.step), len(degrees))

        return in_any_range(work)

    def in_floats(self) -> tuple[complex, Array, Array, Array, Array]:
        """p[0], and for each step a, alpha, what the rounding of alpha left out, and c."""
        a, alpha, rest, c = map(to_floats, (self._a, self._alphas.high, self._alphas.low, self._c))
        return to_floats(self._first).item(), a, alpha, rest, c

    def error_growth(self, columns: Array, x: Array) -> Array:
        """For each value, the factor by which rounding errors may outgrow the series' terms.

        An error in partial sum n reaches the result multiplied by p[n].
        """
        return in_range(lambda lift: self._growth(lift(columns[:, :, None]), lift(x), lift))

    def _sum(self, terms: FloatsOrExtended, x: FloatsOrExtended, lift: Lift) -> FloatsOrExtended:
        for value in self._backwards(terms, x, lift):
            total = value
        return total * lift(self._first)

    def _growth(self, terms: FloatsOrExtended, x: FloatsOrExtended, lift: Lift) -> FloatsOrExtended:
        sizes = [size for _, size in self._forwards(x, lift, sized=True)]
        partial_sums = zip(self._backwards(terms, x, lift), reversed(sizes), strict=True)
        errors = sum((abs(value) * size for value, size in partial_sums), lift(0.0))
        own = sum((abs(terms[i]) * sizes[n] for i, n in enumerate(self.degrees)), lift(0.0))
        return errors / own

    def _backwards(
        self, terms: FloatsOrExtended, x: FloatsOrExtended, lift: Lift
    ) -> Iterator[FloatsOrExtended]:
        """The partial sums, from the highest degree down."""
        degrees, is_shifted = self.degrees, self._is_shifted
        a, c, high, low = map(lift, (self._a, self._c, self._alphas.high, self._alphas.low))
        value, before = terms[-1] + x * 0, lift(0.0)
        yield value
        for n in reversed(range(degrees[-1])):
            offset = x - high[n] - low[n] if is_shifted[n] else x
            value, before = offset * a[n] * value - before, value * c[n]
            if n in degrees:
                value = value + terms[degrees.index(n)]
            yield value

    def _forwards(
        self, x: FloatsOrExtended, lift: Lift, *, sized: bool = False
    ) -> Iterator[tuple[FloatsOrExtended, FloatsOrExtended]]:
        """Each p[n] and, if asked for, the size that it would have if nothing cancelled in it."""
        a, c, high, low = map(lift, (self._a, self._c, self._alphas.high, self._alphas.low))
        value, before = x * 0 + lift(self._first), x * 0
        yield value, abs(value)
        for n in range(self.degrees[-1]):
            offset = x - high[n] - low[n] if self._is_shifted[n] else x
            ahead, behind = offset * a[n] * value, c[n] * before
            value, before = ahead - behind, value
            yield value, abs(ahead) + abs(behind) if sized else None
