"""The values of a series in a family, from its recurrence."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import partial

import numpy as np

from groupoid._definitions.definition import Definition
from groupoid._definitions.graded import Step
from groupoid._floating import balls
from groupoid._floating.arrays import Array
from groupoid._floating.points import Marks, blocks
from groupoid._kernels.extended_float import Either, ExtendedFloat, Lift, in_range, to_floats


class Clenshaw:
    """Clenshaw's recurrence, for p[n+1] = slope (x - root) p[n] - lag p[n-1]."""

    def __init__(
        self, steps: Sequence[Step], degrees: range, factors: ExtendedFloat | None
    ) -> None:
        self._degrees = degrees
        self._roots = Marks([-step.b / step.a for step in steps])
        self._slopes = ExtendedFloat.rounded([step.a for step in steps])
        self._lags = ExtendedFloat.rounded([step.c for step in steps])
        self._first = ExtendedFloat(1.0)
        if factors is not None:  # A degree that is not kept borrows the factor of the next.
            every = factors[np.searchsorted(degrees, np.arange(degrees[-1] + 1))]
            before = every[np.maximum(np.arange(len(steps)) - 1, 0)]
            self._slopes = self._slopes * every[1:] / every[:-1]
            self._lags, self._first = self._lags * every[1:] / before, every[0]
        self.nbytes = 2 * self._roots.nbytes

    def __call__(self, terms: Array, x: Array) -> Array:
        return in_range(lambda lift: self._sum(lift(terms), lift(x), lift))

    def table(self, x: Array) -> Array:
        """The recurrence itself, forwards."""
        rows = [value for value, _ in self._forwards(x, to_floats)]
        return np.array(rows[self._degrees.start :: self._degrees.step])

    def growth(self, terms: Array, x: Array) -> Array:
        """By what factor rounding errors may outgrow the terms of the series.

        An error in partial sum n reaches the result multiplied by p[n].
        """
        return in_range(lambda lift: self._growth(lift(terms), lift(x), lift))

    def _sum(self, terms: Either, x: Either, lift: Lift) -> Either:
        for value in self._backwards(terms, x, lift):
            total = value
        return total * lift(self._first)

    def _growth(self, terms: Either, x: Either, lift: Lift) -> Either:
        sizes = [size for _, size in self._forwards(x, lift, sized=True)]
        partial_sums = zip(self._backwards(terms, x, lift), reversed(sizes), strict=True)
        errors = sum((abs(value) * size for value, size in partial_sums), lift(0.0))
        own = sum((abs(terms[i]) * sizes[n] for i, n in enumerate(self._degrees)), lift(0.0))
        return errors / own

    def _backwards(self, terms: Either, x: Either, lift: Lift) -> Iterator[Either]:
        """The partial sums, from the highest degree down."""
        degrees, has_root = self._degrees, self._roots.high.mantissa != 0
        slopes, lags = lift(self._slopes), lift(self._lags)
        high, low = lift(self._roots.high), lift(self._roots.low)
        value, before = terms[-1] + x * 0, lift(0.0)
        yield value
        for n in reversed(range(degrees[-1])):
            offset = x - high[n] - low[n] if has_root[n] else x
            value, before = offset * slopes[n] * value - before, value * lags[n]
            if n in degrees:
                value = value + terms[degrees.index(n)]
            yield value

    def _forwards(
        self, x: Either, lift: Lift, *, sized: bool = False
    ) -> Iterator[tuple[Either, Either]]:
        """Each p[n] and, if asked for, the size that it would have if nothing cancelled in it."""
        slopes, lags = lift(self._slopes), lift(self._lags)
        high, low = lift(self._roots.high), lift(self._roots.low)
        value, before = x * 0 + lift(self._first), x * 0
        yield value, abs(value)
        for n in range(self._degrees[-1]):
            ahead, behind = (x - high[n] - low[n]) * slopes[n] * value, lags[n] * before
            value, before = ahead - behind, value
            yield value, abs(ahead) + abs(behind) if sized else None


class Checked:
    """For a recurrence that may be unstable, as that of a discrete family is at its own points.

    A value is redone in balls if errors grow more than Chebyshev's do at the end of its interval.
    """

    def __init__(self, method: Clenshaw, basis: Definition) -> None:
        self._method, self.nbytes = method, method.nbytes
        self._slowly = balls.Evaluator(basis, as_decimals=True)

    def __call__(self, terms: Array, x: Array) -> Array:
        values, growth = self._method(terms, x), partial(self._method.growth, terms)
        found = np.hstack([growth(x[part]) for part in blocks(len(x), len(terms) // 64 + 1)])
        for i, is_unstable in enumerate(found > 4 * len(terms) ** 2):
            if is_unstable.any():
                values[i, is_unstable] = self._slowly(terms[:, i : i + 1], x[is_unstable])[0]
        return values
