"""One vector to and from the monomials by a three-term recurrence, with no matrix."""

from collections import deque
from collections.abc import Iterable, Iterator, Sequence

from flint import fmpq, fmpq_poly

from groupoid._definitions.graded import Pair, Step, start, walk
from groupoid._scalars.rings import RATIONALS, Poly, Ring, Scalar

_RUN = 64
"""Up to this many degrees are stepped through one by one; longer runs are halved."""


def combination(steps: Sequence[Step], values: Sequence[Scalar], ring: Ring) -> Poly:
    """The sum of values[n] p[n], by Clenshaw's recurrence, divided and conquered."""
    every = [*steps, Step(*ring.scalars([0, 0, 0]))]
    if ring is not RATIONALS:
        return _clenshaw(every, values, ring)[0]
    common = fmpq_poly(list(values)).denom()  # Whole values spare each step a gcd.
    return _clenshaw(every, [value * common for value in values], ring)[0] / common


def _clenshaw(steps: Sequence[Step], values: Sequence[Scalar], ring: Ring) -> Pair:
    """u and v such that these terms add up to u p[low] + v p[low - 1], where they start at low."""
    if len(values) <= _RUN:
        u = v = ring.polynomial()
        for (a, b, c), value in zip(reversed(steps), reversed(values), strict=True):
            stepped = u * ring.polynomial([b, a]) if b else (u * a).left_shift(1)
            u, v = stepped + (v + value), u * -c
        return u, v
    half = len(values) // 2
    lower_u, lower_v = _clenshaw(steps[:half], values[:half], ring)
    u, v = _clenshaw(steps[half:], values[half:], ring)
    (p, q), (r, s) = _transfer(steps[:half], start(ring))
    return lower_u + u * p + v * q, lower_v + u * r + v * s


def _transfer(steps: Sequence[Step], first: Pair) -> tuple[Pair, Pair]:
    """Where these steps take the pairs (p[n], p[n-1]) = (1, 0) and (0, 1). `first` is (1, 0)."""
    if len(steps) <= _RUN:
        return _advance(steps, first), _advance(steps, (first[1], first[0]))
    half = len(steps) // 2
    (a, b), (c, d) = _transfer(steps[:half], first)
    (p, q), (r, s) = _transfer(steps[half:], first)
    return (a * p + b * r, a * q + b * s), (c * p + d * r, c * q + d * s)


def _advance(steps: Iterable[Step], pair: Pair) -> Pair:
    return deque(walk(steps, pair), maxlen=1)[0]


def descending(steps: Sequence[Step], pair: Pair) -> Iterator[Poly]:
    """The vectors from the highest degree down, with only a few in memory at a time."""
    if len(steps) <= _RUN:
        yield from reversed([vector for vector, _ in walk(steps, pair)])
        return
    half = len(steps) // 2
    yield from descending(steps[half:], _advance(steps[:half], pair))
    yield from descending(steps[: half - 1], pair)


def peel(polynomial: Poly, vectors: Iterable[Poly], ring: Ring) -> list[Scalar]:
    """Coordinates in vectors that descend by degree, found by removing leading terms."""
    if ring is RATIONALS:
        return _peel_in_integers(polynomial, vectors)
    values = []
    for vector in vectors:
        degree = len(vector) - 1
        values.append(polynomial[degree] / vector[degree])
        polynomial = polynomial - vector * values[-1]
    return values[::-1]


def _peel_in_integers(polynomial: fmpq_poly, vectors: Iterable[fmpq_poly]) -> list[fmpq]:
    """This saves a gcd over the whole remainder at each step."""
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
