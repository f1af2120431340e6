"""The coordinates of a polynomial in a graded basis, by removing leading terms in turn.

This is back substitution by columns: G. H. Golub and C. F. Van Loan, Matrix Computations,
fourth edition, section 3.1. The triangular matrix is never held, since its columns are made as
they are needed.
"""

from collections.abc import Iterable, Iterator, Sequence

from flint import fmpq, fmpq_poly

from groupoid._kernels.clenshaw import LONGEST_RUN
from groupoid._kernels.three_term import Pair, Step, last_pair, pairs
from groupoid._scalars.rings import RATIONALS, Poly, Ring, Scalar


def coordinates(polynomial: Poly, vectors: Iterable[Poly], ring: Ring) -> list[Scalar]:
    """The coordinates, by ascending degree, in vectors that are given by descending degree."""
    if ring is RATIONALS:
        return _in_integers(polynomial, vectors)
    values = []
    for vector in vectors:
        degree = len(vector) - 1
        values.append(polynomial[degree] / vector[degree])
        polynomial = polynomial - vector * values[-1]
    return values[::-1]


def _in_integers(polynomial: fmpq_poly, vectors: Iterable[fmpq_poly]) -> list[fmpq]:
    """A second form, which saves a gcd over the whole remainder at each step."""
    top, bottom, values = polynomial.numer(), polynomial.denom(), []
    for vector in vectors:
        numerators = vector.numer()
        ratio = fmpq(top[vector.degree()], numerators.leading_coefficient())
        values.append(ratio * vector.denom() / bottom)
        if ratio.q != 1:
            top, bottom = top * ratio.q, bottom * ratio.q
        if ratio:
            top -= numerators * ratio.p
    return values[::-1]


def descending(steps: Sequence[Step], pair: Pair) -> Iterator[Poly]:
    """The polynomials of a recurrence from the highest degree down, a few in memory at a time."""
    if len(steps) <= LONGEST_RUN:
        yield from reversed([vector for vector, _ in pairs(steps, pair)])
        return
    half = len(steps) // 2
    yield from descending(steps[half:], last_pair(steps[:half], pair))
    yield from descending(steps[: half - 1], pair)
