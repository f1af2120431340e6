"""The connection coefficients between two sequences with three-term recurrences, in O(n^2).

Column n holds the source's polynomial n in the target, so the source's recurrence gives each column
from the two before it. The target's recurrence, solved for x t[k], says how to multiply a column by
x. H. E. Salzer, "A recurrence scheme for converting from one orthogonal expansion into another",
Communications of the ACM 16 (1973).
"""

from collections.abc import Iterable, Iterator, Sequence
from itertools import pairwise
from operator import mul

from flint import fmpq, fmpq_poly, fmpz, fmpz_poly

from groupoid._kernels.three_term import Step
from groupoid._scalars.rings import Ring, Scalar, is_plain_zero


def sparse_columns(
    target: Iterable[Step], source: Iterable[Step], ring: Ring
) -> Iterator[dict[int, Scalar]]:
    """The columns in any ring, each as its elements that are not zero, by row."""
    zero, before, column = ring.scalar(0), dict[int, Scalar](), {0: ring.scalar(1)}
    times_x: list[list[tuple[int, Scalar]]] = []
    yield column
    for n, (own, (a, b, c)) in enumerate(zip(target, source, strict=True)):
        neighbours = zip((n + 1, n, n - 1), own.times_x(), strict=True)
        times_x.append([(k, x) for k, x in neighbours if k >= 0 and not is_plain_zero(x)])
        moved: dict[int, Scalar] = {}
        for k, value in column.items():
            for row, factor in times_x[k]:
                moved[row] = moved.get(row, zero) + factor * value
        following = {k: a * value for k, value in moved.items()}
        for factor, terms in (b, column), (-c, before):
            for k, value in () if is_plain_zero(factor) else terms.items():
                following[k] = following.get(k, zero) + factor * value
        before, column = column, {k: x for k, x in following.items() if not is_plain_zero(x)}
        yield column


def packed_columns(
    target: Sequence[Step], source: Sequence[Step], stride: int
) -> Iterator[fmpq_poly]:
    """The columns in rationals, packed with this stride. FLINT's loops make it far quicker."""
    times_x = _TimesX(target, stride)
    before, column = fmpq_poly(), fmpq_poly([1])
    yield column
    for n, (a, b, c) in enumerate(source):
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
                (
                    (first + offset) // stride,
                    _IntegerDiagonal(weights[first::stride], self._denominator),
                )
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


class _IntegerDiagonal:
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
