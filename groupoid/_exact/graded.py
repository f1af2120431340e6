"""One vector to and from the monomials by a three-term recurrence, with no matrix."""

from collections import deque
from collections.abc import Iterable, Iterator, Sequence

from flint import fmpq, fmpq_poly

from groupoid.bases._recurrent import START, Pair, Step, walk

_RUN = 64
"""Up to this many degrees are stepped through one by one; longer runs are halved."""


def combination(steps: Sequence[Step], values: Sequence[fmpq]) -> fmpq_poly:
    """The sum of values[n] p[n], by Clenshaw's recurrence, divided and conquered."""
    common = fmpq_poly(list(values)).denom()  # Whole values spare each step a gcd.
    return _clenshaw([*steps, (0, 0, 0)], [v * common for v in values], 0, len(values))[0] / common


def _clenshaw(steps: Sequence[Step], values: Sequence[fmpq], low: int, high: int) -> Pair:
    """u and v such that the terms from `low` to `high` add up to u p[low] + v p[low - 1]."""
    if high - low <= _RUN:
        u = v = fmpq_poly()
        for n in reversed(range(low, high)):
            a, b, c = steps[n]
            u, v = (fmpq_poly([b, a]) * u if b else (u * a).left_shift(1)) + (v + values[n]), u * -c
        return u, v
    middle = (low + high) // 2
    lower_u, lower_v = _clenshaw(steps, values, low, middle)
    u, v = _clenshaw(steps, values, middle, high)
    (p, q), (r, s) = _transfer(steps[low:middle])
    return lower_u + u * p + v * q, lower_v + u * r + v * s


def _transfer(steps: Sequence[Step]) -> tuple[Pair, Pair]:
    """Where these steps take the pairs (p[n], p[n-1]) = (1, 0) and (0, 1)."""
    if len(steps) <= _RUN:
        return _advance(steps, START), _advance(steps, (START[1], START[0]))
    half = len(steps) // 2
    ((a, b), (c, d)), ((p, q), (r, s)) = _transfer(steps[:half]), _transfer(steps[half:])
    return (a * p + b * r, a * q + b * s), (c * p + d * r, c * q + d * s)


def _advance(steps: Iterable[Step], pair: Pair) -> Pair:
    return deque(walk(steps, pair), maxlen=1)[0]


def descending(steps: Sequence[Step], pair: Pair = START) -> Iterator[fmpq_poly]:
    """The vectors from the highest degree down, with only a few in memory at a time."""
    if len(steps) <= _RUN:
        yield from reversed([vector for vector, _ in walk(steps, pair)])
        return
    half = len(steps) // 2
    yield from descending(steps[half:], _advance(steps[:half], pair))
    yield from descending(steps[: half - 1], pair)


def peel(polynomial: fmpq_poly, vectors: Iterable[fmpq_poly]) -> list[fmpq]:
    """Coordinates in vectors that descend by degree, found by removing leading terms."""
    top, bottom, values = polynomial.numer(), polynomial.denom(), []
    for vector in vectors:  # In integers, which saves a gcd over the whole remainder at each step.
        numerators = vector.numer()
        ratio = fmpq(top[vector.degree()], numerators.leading_coefficient())
        values.append(ratio * vector.denom() / bottom)
        if ratio.q != 1:
            top, bottom = top * ratio.q, bottom * ratio.q
        if ratio:
            top -= numerators * ratio.p
    return values[::-1]
