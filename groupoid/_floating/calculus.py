"""Derivatives, integrals and products of float coordinates in a family, in O(n) operations.

A family here has a recurrence and every degree. The derivatives of a classical one are multiples of
the vectors of another, its derived family.
"""

from __future__ import annotations

from collections.abc import Callable, Hashable, Sequence
from itertools import accumulate
from operator import mul

import numpy as np
from flint import acb, fmpq

from groupoid._definitions.constructions import unscaled
from groupoid._definitions.definition import Definition
from groupoid._definitions.graded import Recurrence, Step
from groupoid._definitions.nodal import Quadrature
from groupoid._exact import rounding, vectors
from groupoid._floating import jacobi, real
from groupoid._floating.bands import MODEST, Columns, NoRouteError, modest, moved, padded
from groupoid._floating.cache import Cache
from groupoid._kernels.extended_float import ExtendedFloat, to_floats
from groupoid._kernels.gamma_ratio import Floats
from groupoid._runtime.lazy import scipy_sparse
from groupoid._scalars import ball_arithmetic, rings
from groupoid._scalars.expression import Exact
from groupoid._scalars.rings import Balls, Ring, Scalar
from groupoid._spaces.degrees import Degrees

_TABLES: Cache[Floats] = Cache(capacity=64 * 2**20)
_BITS = 256


def families_among(*ends: Definition, derivable: bool) -> list[Definition]:
    """The family of each of these that has one."""
    found = []
    for end in (e.family if isinstance(e, Quadrature) else e for e in ends):
        if isinstance(unscaled(end), Recurrence) and end.all_degrees == Degrees():
            family = end.with_degrees(Degrees())
            if (family.derived or not derivable) and family not in found:
                found.append(family)
    return found


def derived(family: Definition) -> Definition:
    if family.derived is None:
        raise NoRouteError
    return family.derived


def derivative(family: Definition, x: Columns) -> tuple[Definition, Columns]:
    """The derived family, and the derivative's coordinates in it."""
    count = x.shape[0]
    factors = _remembered(_slopes, family, count) if count > 1 else np.zeros(0)
    return derived(family), moved(x, range(1, count), range(count - 1), factors)


def integral(family: Definition, start: Exact, x: Columns) -> Columns:
    """The antiderivative in a family, from coordinates in its derived family."""
    count = x.shape[0] + 1
    raised = moved(x, range(count - 1), range(1, count), 1 / _remembered(_slopes, family, count))
    constant = -_remembered(_values, family, count, start)[None] @ raised
    is_dense = isinstance(x, np.ndarray)
    return raised + padded(constant if is_dense else scipy_sparse.csr_array(constant), count)


def product(family: Definition, by: Sequence[Exact], x: Columns) -> Columns:
    """Clenshaw's recurrence for the factor, with the matrix of y in place of y.

    Here y is the family's vector of degree 1, which is of modest size on any domain.
    """
    core, count = _core(family), x.shape[0] + len(by) - 1
    own = rings.joined(core.ring, rings.of(core.space.field, by))
    terms = rounding.vector(
        lambda m: vectors.resolve(core, m.polynomial(m.scalars(by)), len(by), m), own
    )
    if any(by) and not abs(terms).max() > 2.0**-MODEST:
        raise NoRouteError
    x = padded(x, count)
    value, before = x * terms[-1], x * 0
    if len(by) == 1:
        return value
    up, level, down = _remembered(_times_y, family, count)
    lower, upper = range(count - 1), range(1, count)
    for term, step in zip(terms[-2::-1], _steps_in_y(core, len(by))[::-1], strict=True):
        times_y = moved(value, lower, upper, up[:-1]) + moved(value, upper, lower, down[1:], count)
        if level.any():
            times_y = times_y + moved(value, range(count), range(count), level)
        value, before = times_y * step.a + value * step.b - before + x * term, value * step.c
    return value


def _remembered(table: Callable[..., Floats], *arguments: Hashable) -> Floats:
    return _TABLES.get((table, *arguments), lambda: table(*arguments))


def _core(family: Definition) -> Recurrence:
    core = unscaled(family)
    assert isinstance(core, Recurrence)
    return core


def _real_steps(family: Definition, stop: int) -> list[Step]:
    if (steps := real.steps(_core(family), stop)) is None:
        raise NoRouteError
    return steps


def _factors(family: Definition, count: int) -> ExtendedFloat:
    return real.unscaled(family, count)[1] or ExtendedFloat(np.ones(count))


def _slopes(family: Definition, count: int) -> Floats:
    """The derivative of each vector but the first, over that of the derived family."""
    following = derived(family)
    if jacobi.applies(following, family):
        return jacobi.slopes(following, family, count)
    steps, others = _real_steps(family, count), _real_steps(following, count - 1)
    growth = (step.a / other.a for step, other in zip(steps[1:], others, strict=True))
    if _core(family).ring is not rings.RATIONALS:
        growth = (fmpq(round(ratio * 2**_BITS), 2**_BITS) for ratio in growth)
    leading = accumulate(growth, lambda a, b: _shortened(mul(a, b)), initial=steps[0].a)
    slopes = ExtendedFloat.rounded([n * ratio for n, ratio in enumerate(leading, 1)])
    return modest(slopes * _factors(family, count)[1:] / _factors(following, count - 1))


def _shortened(value: fmpq) -> fmpq:
    """Nearly the same number, if its digits have grown far beyond those of a float."""
    excess = min(value.p.bit_length(), value.q.bit_length()) - _BITS
    return fmpq(value.p >> excess, value.q >> excess) if excess > _BITS else value


def _values(family: Definition, count: int, point: Exact) -> Floats:
    """Each vector at a point, over the first, which is constant."""
    with ball_arithmetic.precision(_BITS):
        balls: Ring = Balls(_BITS)
        x, found = balls.scalar(point), [acb(0), acb(1)]
        for a, b, c in _core(family).steps(count, balls):
            found.append(((a * x + b) * found[-1] - c * found[-2]).mid())
        factors = _factors(family, count)
        return to_floats(ExtendedFloat.of_balls(found[1:]) * factors / factors[0])


def _in_y(step: Step, first: Step) -> Step:
    return Step(step.a / first.a, step.b - step.a * first.b / first.a, step.c)


def _steps_in_y(core: Recurrence, stop: int) -> list[Step]:
    steps = _real_steps(core, stop)
    return [Step(*to_floats(ExtendedFloat.rounded(_in_y(step, steps[0])))) for step in steps]


def _times_y(family: Definition, count: int) -> Floats:
    """The shares of the vectors n + 1, n and n - 1 in y times vector n, as three rows."""
    (first,) = _real_steps(family, 2)

    def shares(step: Step) -> Sequence[Scalar]:
        a, b, c = _in_y(step, first)
        return 1 / a, -b / a, c / a

    if (table := real.table(_core(family), shares, count)) is None:
        raise NoRouteError
    if family != _core(family):
        factors = _factors(family, count)
        ratios = modest(factors[1:] / factors[:-1])
        table = table.astype(ratios.dtype)
        table[0, :-1] /= ratios
        table[2, 1:] *= ratios
    return table
