"""The numbers of a definition as the float methods need them. Each is `None` if it is not real."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from itertools import chain, compress
from operator import ne

import numpy as np
from flint import fmpq, fmpq_mpoly_ctx
from numpy.typing import NDArray

from groupoid._definitions.constructions import Scaled
from groupoid._definitions.definition import Definition
from groupoid._definitions.graded import Recurrence, Step
from groupoid._exact import rounding
from groupoid._kernels.extended_float import ExtendedFloat
from groupoid._kernels.gamma_ratio import Floats
from groupoid._scalars.expression import Expression
from groupoid._scalars.notation import nearest
from groupoid._scalars.rings import RATIONALS, Scalar

_ONE_BY_ONE = 1024

Interval = tuple[fmpq, fmpq]


def interval(basis: Definition) -> Interval | None:
    ends = rounding.near(basis.home) if basis.home else None
    return (ends[0], ends[1]) if ends else None


def steps(basis: Recurrence, stop: int) -> list[Step] | None:
    exact = basis.steps(stop)
    if basis.ring is RATIONALS:
        return exact
    numbers = rounding.near(list(chain(*exact)))
    if numbers is None:
        return None
    return [Step(*numbers[i : i + 3]) for i in range(0, len(numbers), 3)]


def distinct(steps: Sequence[Step]) -> tuple[list[Step], NDArray[np.int_]]:
    """Without those that repeat the one before, as Chebyshev's do; and which stands for each."""
    is_new = [True, *map(ne, steps[1:], steps)][: len(steps)]
    return list(compress(steps, is_new)), np.cumsum(is_new, dtype=int) - 1


def table(
    basis: Recurrence, parts: Callable[[Step], Sequence[Scalar]], count: int
) -> Floats | None:
    """Some rational functions of each step, with one in each row.

    The steps of the catalogue's families are rational in n, so most need not be made one by one.
    """
    tails = (
        _in_factors(basis, parts, np.arange(_ONE_BY_ONE, count)) if count > _ONE_BY_ONE else None
    )
    exact = steps(basis, (count if tails is None else _ONE_BY_ONE) + 1)
    if exact is None:
        return None
    heads = np.array([list(map(nearest, parts(step))) for step in exact]).T
    return heads if tails is None else np.hstack([heads, tails])


def _in_factors(
    basis: Recurrence, parts: Callable[[Step], Sequence[Scalar]], n: NDArray[np.int_]
) -> Floats | None:
    """The functions at these n, if each is a product of linear factors, which cannot cancel."""
    if basis.expansions is None or basis.ring is not RATIONALS:
        return None
    symbol: Scalar = Expression(fmpq_mpoly_ctx.get(("n",)).gen(0))
    rows = []
    for part in parts(basis.step(symbol)):
        sides = [(part.top, 1), (part.bottom, -1)] if isinstance(part, Expression) else []
        constant, row = fmpq(1) if sides else part, np.ones(len(n))
        for polynomial, sign in sides:
            constant *= polynomial.leading_coefficient() ** sign
            for factor, power in polynomial.factor()[1]:
                if factor.total_degree() > 1:
                    return None
                high = nearest(offset := factor(0) / factor.leading_coefficient())
                low = nearest(offset - fmpq(*high.as_integer_ratio()))
                row *= (n + high + low) ** (sign * int(power))
        rows.append(row * nearest(constant))
    return np.array(rows)


def unscaled(basis: Definition, count: int) -> tuple[Definition, ExtendedFloat | None]:
    """The basis that this is a multiple of, and the factor of each of its first vectors."""
    if not isinstance(basis, Scaled):
        return basis, None
    core, earlier = unscaled(basis.parent, count)
    factors = own_factors(basis, count)
    return core, factors if earlier is None else factors * earlier


def own_factors(basis: Scaled, count: int) -> ExtendedFloat:
    if basis.ring is RATIONALS:
        return ExtendedFloat.rounded(basis.factors(count, RATIONALS))
    return ExtendedFloat.of_balls(rounding.certain(lambda balls: basis.factors(count, balls)))
