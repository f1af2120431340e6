"""Derivatives and integrals of float coordinates within a family, in O(n) operations.

A family here has a recurrence and every degree. The derivatives of a classical one are multiples of
the vectors of another, which makes the derivative a diagonal: S. Olver and A. Townsend, "A fast and
well-conditioned spectral method", SIAM Review 55 (2013).
"""

from collections.abc import Callable, Hashable, Sequence
from itertools import accumulate

import attrs
import numpy as np
from flint import acb, fmpq
from numpy.typing import NDArray

from groupoid._kernels import double_double, jacobi_connection, ziv
from groupoid._kernels.double_double import shortened
from groupoid._kernels.extended_float import ExtendedFloat, Floats, to_floats
from groupoid._kernels.three_term import Step
from groupoid._linear.change import Change
from groupoid._linear.columns import (
    Columns,
    NoFastMethodError,
    is_sparse,
    moved,
    padded,
    safe_factors,
)
from groupoid._linear.degrees import PARITY_PROBE, Degrees
from groupoid._linear.job import jacobi_forms
from groupoid._linear.node import Node
from groupoid._linear.sequence import PolynomialSequence
from groupoid._runtime.cache import cached
from groupoid._runtime.lazy import scipy_sparse
from groupoid._scalars import generators
from groupoid._scalars.expression import Exact, Expression
from groupoid._scalars.notation import nearest
from groupoid._scalars.rings import FLOATS, RATIONALS, Balls, Scalar

_ONE_BY_ONE = 1024
"""Beyond so many steps, it is quicker to factor them as functions of n than to make each one."""


def derivative_family(family: Node) -> Node:
    if (found := family._derivative_family) is None:
        raise NoFastMethodError
    return found


def derivative(family: Node, x: Columns) -> tuple[Node, Columns]:
    """The family of the derivatives, and the derivative's coordinates in it."""
    count = x.shape[0]
    factors = _remembered(_slopes, family, count) if count > 1 else np.zeros(0)
    return derivative_family(family), moved(x, range(1, count), range(count - 1), factors)


def integral(family: Node, start: Exact, x: Columns) -> Columns:
    """The antiderivative in a family, from coordinates in the family of its derivatives."""
    count = x.shape[0] + 1
    raised = moved(x, range(count - 1), range(1, count), 1 / _remembered(_slopes, family, count))
    constant = -_remembered(_values, family, count, start)[None] @ raised
    return raised + padded(scipy_sparse.csr_array(constant) if is_sparse(x) else constant, count)


def times_y(family: Node, count: int) -> Floats:
    """The coefficients of the vectors n + 1, n and n - 1 in y times vector n, as three rows.

    Here y is the polynomial of degree 1 of the family's recurrence. The last column is zero, since
    that product needs one more vector.
    """
    return _remembered(_times_y, family, count)


def y_in_terms_of(family: Node, other: Node) -> Floats:
    """The scale and the shift that give one family's y from another's."""
    (first,), (given,) = _real_steps(family, 2), _real_steps(other, 2)
    return safe_factors(ExtendedFloat.rounded(_in_y(first, given)[:2]))


def slope(family: Node) -> Floats:
    """The derivative of y, as an array of one number."""
    return safe_factors(ExtendedFloat.rounded([_real_steps(family, 2)[0].a]))


def constant(family: Node) -> complex:
    """The vector of degree 0."""
    value: complex = _remembered(_first_factor, family).item()
    return value


def nearest_family(basis: Node) -> Node | None:
    """The family with every degree, and with a recurrence, that a basis is closest to."""
    graded = basis._graded_relative or basis
    return _with_degrees(graded, Degrees()) if graded._sequence(1) else None


def _with_degrees(family: Node, degrees: Degrees) -> Node | None:
    return family._in_space(attrs.evolve(family._space, degrees=degrees), PARITY_PROBE)


def into(family: Node, source: Node, x: Columns) -> Columns:
    """Coordinates in a family, from those in any basis of polynomials."""
    x = Change(sliced(family, source), source).apply(x, FLOATS)
    return moved(x, range(x.shape[0]), source._space.degrees.first(x.shape[0]))


def out_of(family: Node, target: Node, x: Columns) -> Columns:
    """Coordinates in a basis, from those in a family. The degrees that it lacks must be zero."""
    degrees = target._space.degrees
    kept = degrees.first(degrees.count_below(x.shape[0]) or 1)
    x = moved(padded(x, kept[-1] + 1), kept, range(len(kept)))
    return Change(target, sliced(family, target)).apply(x, FLOATS)


def sliced(family: Node, like: Node) -> Node:
    """The family at the degrees of another basis."""
    if (found := _with_degrees(family, like._space.degrees)) is None:
        raise NoFastMethodError
    return found


def _remembered(table: Callable[..., Floats], family: Node, *arguments: Hashable) -> Floats:
    return cached((table, family._identity, *arguments), lambda: table(family, *arguments))


def _sequence(family: Node, count: int) -> PolynomialSequence:
    sequence = family._sequence(count)
    assert sequence is not None
    return sequence


def _real_steps(family: Node, stop: int) -> list[Step]:
    if (steps := _sequence(family, stop).real_steps) is None:
        raise NoFastMethodError
    return steps


def _factors(family: Node, count: int) -> ExtendedFloat:
    return _sequence(family, count).factors or ExtendedFloat(np.ones(count))


def _first_factor(family: Node) -> Floats:
    return safe_factors(_factors(family, 1))


def _slopes(family: Node, count: int) -> Floats:
    """The derivative of each vector but the first, over the vector of the derivatives' family."""
    following = derivative_family(family)
    if forms := jacobi_forms(following, family, count):
        return jacobi_connection.derivative_factors(*forms, count)
    steps, others = _real_steps(family, count), _real_steps(following, count - 1)
    growth = (step.a / other.a for step, other in zip(steps[1:], others, strict=True))
    if _sequence(family, count).recurrence.ring is not RATIONALS:
        growth = (
            fmpq(round(ratio * 2**double_double.WORKING_BITS), 2**double_double.WORKING_BITS)
            for ratio in growth
        )
    leading = accumulate(growth, lambda a, b: shortened(a * b), initial=steps[0].a)
    slopes = ExtendedFloat.rounded([n * ratio for n, ratio in enumerate(leading, 1)])
    return safe_factors(slopes * _factors(family, count)[1:] / _factors(following, count - 1))


def _values(family: Node, count: int, point: Exact) -> Floats:
    """Each vector at a point, over the first, which is constant."""

    def work(balls: Balls) -> list[acb]:
        """The radius of each is that of its own step alone, since the total would explode."""
        x, found = balls.scalar(point), [acb(0), acb(1)]
        for a, b, c in _sequence(family, count).recurrence.steps(count, balls):
            found.append((a * x + b) * found[-1].mid() - c * found[-2].mid())
        return found[1:]

    values = ExtendedFloat.of_balls(ziv.accurate_balls(work, double_double.BITS))
    factors = _factors(family, count)
    return to_floats(values * factors / factors[0])


def _in_y(step: Step, first: Step) -> Step:
    return Step(step.a / first.a, step.b - step.a * first.b / first.a, step.c)


def _times_y(family: Node, count: int) -> Floats:
    (first,) = _real_steps(family, 2)
    table = step_table(family, lambda step: _in_y(step, first).times_x(), count - 1)
    table = np.hstack([table.reshape(3, count - 1), np.zeros((3, 1))])
    if (factors := _sequence(family, count).factors) is not None:
        ratios = safe_factors(factors[1:] / factors[:-1])
        table = table.astype(ratios.dtype)
        table[0, :-1] /= ratios
        table[2, 1:] *= ratios
    return table


def step_table(family: Node, parts: Callable[[Step], Sequence[Scalar]], count: int) -> Floats:
    """Some rational functions of each of the first steps, with one function in each row."""
    recurrence, tails = _sequence(family, 1).recurrence, None
    if count > _ONE_BY_ONE and recurrence.takes_symbols and recurrence.ring is RATIONALS:
        symbol: Scalar = Expression.of(generators.anonymous())
        tails = _in_factors(parts(recurrence.step(symbol)), np.arange(_ONE_BY_ONE, count))
    exact = _real_steps(family, (count if tails is None else _ONE_BY_ONE) + 1)
    heads = np.array([list(map(nearest, parts(step))) for step in exact]).T
    return heads if tails is None else np.hstack([heads, tails])


def _in_factors(functions: Sequence[Scalar], n: NDArray[np.int_]) -> Floats | None:
    """The functions at these n, if each is a product of linear factors, which cannot cancel."""
    rows = []
    for part in functions:
        sides = [(part.top, 1), (part.bottom, -1)] if isinstance(part, Expression) else []
        constant, row = fmpq(1) if sides else part, np.ones(len(n))
        for polynomial, sign in sides:
            constant *= polynomial.leading_coefficient() ** sign
            for factor, power in polynomial.factor()[1]:
                if factor.total_degree() > 1:
                    return None
                (high,), (low,) = double_double.of_rationals(
                    [factor(0) / factor.leading_coefficient()]
                )
                row *= (n + high + low) ** (sign * int(power))
        rows.append(row * nearest(constant))
    return np.array(rows)
