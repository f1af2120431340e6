"""Correctly rounded floats: compute in balls, and double the precision until the digits are sure.

It stops at 80 sure bits with no test for a near tie, so one float in 10^8 may be off by a last bit.
A. Ziv, "Fast evaluation of elementary mathematical functions with correctly rounded last bit",
ACM Transactions on Mathematical Software 17 (1991).
"""

from collections.abc import Callable, Sequence
from functools import partial
from typing import Any

import numpy as np
from flint import acb, arb, ctx, fmpq
from numpy.typing import NDArray

from groupoid import limits
from groupoid._matrices.packed import SingularError
from groupoid._scalars import ball_arithmetic
from groupoid._scalars.expression import Exact, Expression
from groupoid._scalars.field import Field
from groupoid._scalars.notation import nearest
from groupoid._scalars.rings import RATIONALS, Balls, Ring, Scalar
from groupoid.errors import LimitError, UnavailableError

Work = Callable[[Ring], Sequence[Scalar]]
"""Some numbers, computed in whichever ring it is given."""

_FIRST_PRECISION = 192
"""Three machine words, which most work needs no more than."""

_LAST_PRECISION = 2**21
"""Work that is still unsure at so many bits is probably dividing by zero."""

_FLOAT_BITS = 80
"""The 53 bits of a float, and enough more that a wrong rounding is a one in 10^8 chance."""

_APPROXIMATION_BITS = 240
"""Over twice the bits of a double-double, so that numbers computed from these keep all theirs."""

_BELOW_FLOATS = arb((1, -1100))
"""A radius that is less than half of the least float. It lets a true zero count as sure."""

_MOST_DISTURBANCES = 16
"""If another thread changes the precision during so many tries, it will do so during the rest."""


def accurate_balls(
    work: Callable[[Balls], Sequence[Scalar]],
    bits: int = _FLOAT_BITS,
    negligible: arb = _BELOW_FLOATS,
) -> Sequence[acb]:
    """The results of some work as balls, each with so many correct bits or a negligible radius.

    FLINT has one precision for all threads, so only its radius tells how good a ball is.
    """
    precision, disturbances = max(_FIRST_PRECISION, 2 * bits), 0
    while precision <= _LAST_PRECISION:
        with ball_arithmetic.precision(precision):
            try:
                balls = work(Balls(precision))
            except SingularError:  # At this precision the balls hold a singular matrix.
                balls = [acb(arb(0, 1))]
            if all(b.rel_accuracy_bits() >= bits or b.rad() < negligible for b in balls):
                return balls
            if ctx.prec == precision:
                precision *= 2
            elif (disturbances := disturbances + 1) == _MOST_DISTURBANCES:
                raise LimitError(
                    "another thread keeps changing FLINT's precision, which all threads share: "
                    "do not use flint.ctx there during this call, or use another process"
                )
    raise UnavailableError(
        f"{_LAST_PRECISION:,} bits do not settle the floats, so a divisor may be zero: "
        "use .to_sympy()"
    )


def rounded(work: Work, ring: Ring) -> NDArray[Any]:
    """The nearest floats to some results whose exact values lie in `ring`."""
    require_characteristic_zero(ring.field)
    if ring is RATIONALS:
        return np.array(list(map(nearest, work(ring))), float)
    return midpoints(accurate_balls(work))


def real_approximations(values: Sequence[Exact]) -> list[fmpq] | None:
    """Fractions far nearer to these numbers than floats are, or `None` if any is not real."""
    rationals = [value for value in values if not isinstance(value, Expression)]
    if len(rationals) == len(values):
        return rationals
    balls = [  # One at a time, so that little is done again if one needs more bits.
        accurate_balls(partial(_as_ball, value), _APPROXIMATION_BITS)[0] for value in values
    ]
    if not all(ball.imag.contains(0) for ball in balls):
        return None
    for ball in balls:
        size = abs(int(ball.real.mid().man_exp()[1]))
        limits._require("matrix_bytes", 8 * size, "its numbers need about {} bytes")
    return [fmpq() if ball.real.contains(0) else ball.real.mid().fmpq() for ball in balls]


def _as_ball(value: Exact, balls: Balls) -> list[acb]:
    return [balls.scalar(value)]


def real_interval(ends: Sequence[Exact] | None) -> tuple[fmpq, fmpq] | None:
    """Approximations to the two ends of an interval, if there is one and it is real."""
    found = real_approximations(ends) if ends else None
    return (found[0], found[1]) if found else None


def midpoints(balls: Sequence[acb]) -> NDArray[Any]:
    """The balls as floats, which are complex only if need be."""

    def part(number: arb) -> float:
        return 0.0 if number.contains(0) else float(number.mid())

    real, imaginary = [part(b.real) for b in balls], [part(b.imag) for b in balls]
    result = np.array(real, complex if any(imaginary) else float)
    if any(imaginary):
        result.imag = imaginary
    return result


def require_characteristic_zero(field: Field) -> None:
    if field.characteristic:
        raise UnavailableError(
            f"floats cannot hold the residues of {field}: use exact Coordinates, and .matrix"
        )
