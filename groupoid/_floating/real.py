"""The numbers of a definition as the float methods need them. Each is `None` if it is not real."""

from __future__ import annotations

from itertools import chain

from flint import fmpq

from groupoid._definitions.constructions import Scaled
from groupoid._definitions.definition import Definition
from groupoid._definitions.graded import Recurrence, Step
from groupoid._exact import rounding
from groupoid._fields.arithmetic import RATIONALS
from groupoid._floating.wide import Wide

Interval = tuple[fmpq, fmpq]


def interval(basis: Definition) -> Interval | None:
    ends = rounding.near(basis.home) if basis.home else None
    return (ends[0], ends[1]) if ends else None


def steps(basis: Recurrence, stop: int) -> list[Step] | None:
    exact = basis.steps(stop)
    if basis.arithmetic is RATIONALS:
        return exact
    numbers = rounding.near(list(chain(*exact)))
    if numbers is None:
        return None
    return [Step(*numbers[i : i + 3]) for i in range(0, len(numbers), 3)]


def unscaled(basis: Definition, count: int) -> tuple[Definition, Wide | None]:
    """The basis that this is a multiple of, and the factor of each of its first vectors."""
    if not isinstance(basis, Scaled):
        return basis, None
    core, earlier = unscaled(basis.parent, count)
    factors = Wide.of_balls(rounding.certain(lambda balls: basis.factors(count, balls)))
    return core, factors if earlier is None else factors * earlier
