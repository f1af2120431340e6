"""Long conversions in 120-bit arithmetic, from the recurrences alone.

Exact arithmetic takes minutes at these lengths. This shares nothing with the float methods: the
source's Clenshaw recurrence runs on vectors of target coordinates, in fixed point.
"""

import numpy as np
from flint import arb, arb_mat, ctx

BITS = 120


def fixed(value):
    return int((value * 2**BITS).floor())


def convert(target, source, x):
    size = len(x)
    steps = target._three_term_recurrence.steps(size + 1)
    up, level, down = (
        np.array([fixed(weight(*step)) for step in steps], object)
        for weight in (lambda a, b, c: 1 / a, lambda a, b, c: -b / a, lambda a, b, c: c / a)
    )
    has_level = level.any()
    value, below = np.zeros(size + 1, object), np.zeros(size + 1, object)
    for n, step in reversed(list(enumerate(source._three_term_recurrence.steps(size + 1)))):
        (a, b, c), used = map(fixed, step), size - n
        old, times_x = value[:used], np.zeros(used + 1, object)
        times_x[1:] = old * up[:used]
        times_x[: used - 1] += old[1:] * down[1:used]
        if has_level:
            times_x[:used] += old * level[:used]
        new = (times_x >> BITS) * a + below[: used + 1]
        if b:
            new[:used] += old * b
        below[:used] = old * -c
        value[: used + 1] = new >> BITS
        value[0] += int(x[n] * 2.0**BITS)
    return np.array([v / 2**BITS for v in value[:size]], float)


def values(basis, points, count):
    """The first vectors, with a row for each point."""
    with ctx.workprec(120):
        rows = [[arb(0), arb(1)] for _ in points]
        for a, b, c in basis._three_term_recurrence.steps(count):
            for point, row in zip(points, rows, strict=True):
                row.append(((a * point + b) * row[-1] - c * row[-2]).mid())
        return [row[1:] for row in rows]


def matrix(target, source, size):
    """The matrix in balls, each column from the two before it. Set the precision first."""
    steps = target._three_term_recurrence.steps(size + 1)
    up, level, down = (
        np.array([arb(weight(*step)) for step in steps], object)
        for weight in (lambda a, b, c: 1 / a, lambda a, b, c: -b / a, lambda a, b, c: c / a)
    )
    columns = np.full((size + 1, size), arb(0), object)
    columns[0, 0] = arb(1)
    for n, (a, b, c) in enumerate(source._three_term_recurrence.steps(size)):
        old, new, used = columns[n, : n + 1], columns[n + 1], n + 1
        times_a = old * arb(a)
        new[1 : used + 1] = times_a * up[:used]
        new[:used] += times_a * level[:used] + old * arb(b)
        new[:n] += times_a[1:] * down[1:used] - columns[n - 1, :n] * arb(c)
        new[: used + 1] = [value.mid() for value in new[: used + 1]]
    return columns[:size].T


def product(left, right):
    """Of two arrays of balls or numbers."""
    result = arb_mat(left.tolist()) * arb_mat(right.tolist())
    return np.array(result.mid().tolist(), object)
