"""A whole matrix between two bases with three-term recurrences, in O(n^2) operations.

Column n holds the source's vector n in target coordinates, so the source's recurrence gives each
column from the two before it (Salzer's method). The target's recurrence, solved for x t[k], says
how to multiply a column by x.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import pairwise
from operator import mul

from flint import fmpq, fmpq_poly, fmpz, fmpz_poly

from groupoid._definitions.graded import Recurrence, Step
from groupoid._scalars.rings import Ring, Scalar


def lists(target: Recurrence, source: Recurrence, stop: int, ring: Ring) -> Iterator[list[Scalar]]:
    """The columns of degree below `stop`, each with `stop` rows, in any arithmetic."""
    times_x = [(1 / a, -b / a, c / a) for a, b, c in target.steps(stop, ring)]
    zero = ring.scalar(0)
    before, column = [zero] * stop, ring.unit(0, stop)
    yield column
    for n, (a, b, c) in enumerate(source.steps(stop, ring)):
        moved = [zero] * stop
        for k, (up, level, down) in enumerate(times_x[: n + 1]):
            if column[k]:
                moved[k + 1] += up * column[k]
                moved[k] += level * column[k]
                moved[k - 1] += down * column[k] if k else zero
        terms = zip(moved[: n + 2], column, before, strict=False)
        following = [a * x + b * y - c * z for x, y, z in terms] + moved[n + 2 :]
        before, column = column, following
        yield column


def sparse_columns(target: Recurrence, source: Recurrence, stop: int) -> Iterator[dict[int, fmpq]]:
    """The same in rationals, each as its elements that are not zero, by row."""
    times_x, before, column = [], dict[int, fmpq](), {0: fmpq(1)}
    yield column
    for n in range(stop - 1):
        (a, b, c), own = source.step(n), target.step(n)
        times_x.append({n + 1: 1 / own.a, n: -own.b / own.a, n - 1: own.c / own.a if n else 0})
        following = defaultdict(fmpq, {k: -c * value for k, value in before.items()})
        for k, value in column.items():
            following[k] += b * value
            for row, share in times_x[k].items():
                if share:
                    following[row] += a * value * share
        before, column = column, {k: value for k, value in following.items() if value}
        yield column


def columns(target: Recurrence, source: Recurrence, stop: int, stride: int) -> Iterator[fmpq_poly]:
    """The columns of degree below `stop` in rationals, packed with this stride."""
    times_x = _TimesX(target.steps(stop), stride)
    before, column = fmpq_poly(), fmpq_poly([1])
    yield column
    for n, (a, b, c) in enumerate(source.steps(stop)):
        following = times_x(column, n % stride, a)
        if b:
            following += column * b
        if c:
            following -= before * c
        before, column = column, following
        yield column


class _TimesX:
    """Multiplication by x, from x t[k] = (t[k+1] - B t[k] + C t[k-1]) / A."""

    def __init__(self, steps: Sequence[Step], stride: int) -> None:
        diagonals = {
            +1: [1 / a for a, _, _ in steps],
            0: [-b / a for a, b, _ in steps],
            -1: [c / a for a, _, c in steps],
        }
        self._denominator = fmpq_poly([w for d in diagonals.values() for w in d]).denom()
        self._terms = [
            [
                ((first + offset) // stride, _Diagonal(weights[first::stride], self._denominator))
                for offset, weights in diagonals.items()
                if any(weights)
            ]
            for first in range(stride)
        ]

    def __call__(self, column: fmpq_poly, first: int, factor: fmpq) -> fmpq_poly:
        """`factor` x times a column whose first stored row is `first`."""
        numerators, total = column.numer(), fmpz_poly()
        for shift, diagonal in self._terms[first]:
            term = diagonal(numerators)
            total += term.left_shift(shift) if shift >= 0 else term.right_shift(-shift)
        return fmpq_poly(total * factor.p, column.denom() * self._denominator * factor.q)


class _Diagonal:
    """Integer weights, one to a row. If they are linear after the first, FLINT does the loop."""

    def __init__(self, weights: Sequence[fmpq], denominator: fmpz) -> None:
        self._weights = [weight.p * (denominator // weight.q) for weight in weights]
        slopes = {b - a for a, b in pairwise(self._weights[1:])}
        self._slope = slopes.pop() if len(slopes) == 1 else None
        self._is_constant = self._slope == 0 and self._weights[0] == self._weights[1]

    def __call__(self, column: fmpz_poly) -> fmpz_poly:
        if self._is_constant:
            return column * self._weights[0]
        if self._slope is None:
            return fmpz_poly(list(map(mul, column.coeffs(), self._weights)))
        result = column * (self._weights[1] - self._slope)
        if self._slope:
            result += (column.derivative() * self._slope).left_shift(1)
        result[0] = column[0] * self._weights[0]
        return result
