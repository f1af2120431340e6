"""A series in polynomials with a three-term recurrence, summed into one polynomial in any ring.

C. W. Clenshaw, "A note on the summation of Chebyshev series", Mathematical Tables and Other Aids
to Computation 9 (1955). Long series are halved, so that FLINT's fast products do most of the work.
"""

from collections.abc import Sequence

from flint import fmpq_poly

from groupoid._kernels.three_term import Pair, Step, first_pair, last_pair
from groupoid._scalars.rings import RATIONALS, Poly, Ring, Scalar

LONGEST_RUN = 64
"""Up to this many degrees, taking the steps one by one is quicker than halving them."""


def summed(steps: Sequence[Step], values: Sequence[Scalar], ring: Ring) -> Poly:
    """The sum of values[n] p[n]. There is one step fewer than there are values."""
    every = [*steps, Step(*ring.scalars([0, 0, 0]))]
    if ring is not RATIONALS:
        return _clenshaw(every, values, ring)[0]
    common = fmpq_poly(list(values)).denom()  # Whole values spare each step a gcd.
    return _clenshaw(every, [value * common for value in values], ring)[0] / common


def _clenshaw(steps: Sequence[Step], values: Sequence[Scalar], ring: Ring) -> Pair:
    """u and v such that these terms add up to u p[low] + v p[low - 1], where they start at low."""
    if len(values) <= LONGEST_RUN:
        u = v = ring.polynomial()
        for (a, b, c), value in zip(reversed(steps), reversed(values), strict=True):
            stepped = u * ring.polynomial([b, a]) if b else (u * a).left_shift(1)
            u, v = stepped + (v + value), u * -c
        return u, v
    half = len(values) // 2
    lower_u, lower_v = _clenshaw(steps[:half], values[:half], ring)
    u, v = _clenshaw(steps[half:], values[half:], ring)
    (p, q), (r, s) = _transfer_matrix(steps[:half], first_pair(ring))
    return lower_u + u * p + v * q, lower_v + u * r + v * s


def _transfer_matrix(steps: Sequence[Step], first: Pair) -> tuple[Pair, Pair]:
    """Where these steps take the pairs (p[n], p[n-1]) = (1, 0) and (0, 1). `first` is (1, 0)."""
    if len(steps) <= LONGEST_RUN:
        return last_pair(steps, first), last_pair(steps, (first[1], first[0]))
    half = len(steps) // 2
    (a, b), (c, d) = _transfer_matrix(steps[:half], first)
    (p, q), (r, s) = _transfer_matrix(steps[half:], first)
    return (a * p + b * r, a * q + b * s), (c * p + d * r, c * q + d * s)
