"""The three-term recurrence of a sequence of polynomials.

NIST Digital Library of Mathematical Functions, sections 18.2(iv) and 18.9(i).
"""

from collections.abc import Iterable, Iterator, Sequence
from itertools import compress
from operator import ne
from typing import NamedTuple, TypeAlias

import numpy as np
from flint import fmpq
from numpy.typing import NDArray

from groupoid._scalars.rings import Poly, Ring, Scalar

Pair: TypeAlias = tuple[Poly, Poly]
"""p[n] and p[n-1]."""


class Step(NamedTuple):
    """The recurrence coefficients in p[n+1] = (a x + b) p[n] - c p[n-1]."""

    a: Scalar
    b: Scalar
    c: Scalar

    def times_x(self) -> tuple[Scalar, Scalar, Scalar]:
        """The coefficients of p[n+1], p[n] and p[n-1] in x p[n]."""
        return 1 / self.a, -self.b / self.a, self.c / self.a


def jacobi_step(alpha: Scalar, beta: Scalar, n: Scalar) -> Step:
    """Step n of the Jacobi polynomials."""
    s = 2 * n + alpha + beta
    if not n:  # The general terms are 0/0 here when alpha + beta is 0 or -1.
        return Step((s + 2) / 2, (alpha - beta) / 2, fmpq())
    below = (n + 1) * (n + alpha + beta + 1)
    return Step(
        (s + 1) * (s + 2) / (2 * below),
        (alpha * alpha - beta * beta) * (s + 1) / (2 * below * s),
        (n + alpha) * (n + beta) * (s + 2) / (below * s),
    )


def first_pair(ring: Ring) -> Pair:
    """p[0] = 1 and p[-1] = 0."""
    return ring.polynomial([1]), ring.polynomial()


def pairs(steps: Iterable[Step], pair: Pair) -> Iterator[Pair]:
    """This pair of polynomials, and then the pair after each step."""
    vector, before = pair
    yield pair
    for a, b, c in steps:
        following = (vector * a).left_shift(1)
        if b:
            following += vector * b
        if c:
            following -= before * c
        vector, before = following, vector
        yield vector, before


def last_pair(steps: Iterable[Step], pair: Pair) -> Pair:
    """The pair that these steps lead to from a given one."""
    for following in pairs(steps, pair):
        pair = following
    return pair


def values(steps: Iterable[Step], x: Scalar) -> Iterator[Scalar]:
    """p[0](x), p[1](x), and so on. `x` may be an array."""
    value, before = x * 0 + 1, x * 0
    yield value
    for a, b, c in steps:
        value, before = (x * a + b) * value - before * c, value
        yield value


def distinct(steps: Sequence[Step]) -> tuple[list[Step], NDArray[np.int_]]:
    """The steps that differ from the one before, and for each step its place among those.

    Chebyshev's steps are nearly all equal, so this saves converting each one to floats.
    """
    is_new = [True, *map(ne, steps[1:], steps)][: len(steps)]
    return list(compress(steps, is_new)), np.cumsum(is_new, dtype=int) - 1
