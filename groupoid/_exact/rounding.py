"""Exact values rounded, once and correctly, to floats.

Rational ones are computed exactly. Any others are computed in balls, at a precision that is doubled
until every digit is certain.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import partial
from itertools import chain
from typing import Any, NamedTuple

import numpy as np
from flint import acb, arb, fmpq, fmpz
from numpy.typing import NDArray

from groupoid import limits
from groupoid._definitions.definition import Definition
from groupoid._exact import matrices
from groupoid._matrices.elements import Elements
from groupoid._matrices.packed import Packed, SingularError
from groupoid._scalars import ball_arithmetic
from groupoid._scalars.expression import Exact, Expression
from groupoid._scalars.field import Field
from groupoid._scalars.notation import nearest, quotient
from groupoid._scalars.rings import RATIONALS, Balls, Ring, Scalar, joined
from groupoid.errors import UnavailableError

Work = Callable[[Ring], Sequence[Scalar]]
"""Some numbers, computed in whichever arithmetic it is given."""

_FIRST_BITS, _LAST_BITS = 192, 2**21
_CERTAIN = 80
"""The bits of a ball that must be certain, unless it is too small for any float."""

_NEAR_BITS = 240
_NOTHING = arb(2) ** -1100
LEAST_NORMAL = 2.0**-1022


class Rounded(NamedTuple):
    """A matrix in floats, which are complex only if need be. One that is too large is infinite."""

    elements: NDArray[Any]
    underflowed: NDArray[np.bool]
    """Which elements are not zero, and yet too small to keep all their digits."""


def matrix(target: Definition, source: Definition, count: int | None = None) -> Rounded:
    """The matrix between two finite bases, or the first rows and columns between graded ones."""
    own = joined(target.ring, source.ring)
    return elements(partial(matrices.leading, target, source, count or source.size), own)


def elements(work: Callable[[Ring], Elements], own: Ring) -> Rounded:
    """Any matrix whose exact elements are in the arithmetic `own`."""
    require_characteristic_zero(own.field)
    shape = [0, 0]

    def flattened(ring: Ring) -> list[Scalar]:
        found = work(ring)
        shape[:] = found.shape
        return list(chain.from_iterable(found.rows()))

    if own is not RATIONALS:
        balls = certain(flattened)
        floats, is_zero = floats_of(balls), [ball.is_zero() for ball in balls]
    elif isinstance(exact := work(own), Packed):
        return _from_packed(exact)
    else:
        values, shape = list(chain.from_iterable(exact.rows())), list(exact.shape)
        floats, is_zero = np.array(list(map(nearest, values))), [not value for value in values]
    underflowed = (abs(floats) < LEAST_NORMAL) & ~np.array(is_zero)
    return Rounded(floats.reshape(shape), underflowed.reshape(shape))


def vector(work: Work, own: Ring) -> NDArray[Any]:
    """Any numbers whose exact values are in the arithmetic `own`."""
    require_characteristic_zero(own.field)
    if own is RATIONALS:
        return np.array(list(map(nearest, work(own))), float)
    return floats_of(certain(work))


def near(values: Sequence[Exact]) -> list[fmpq] | None:
    """Fractions far nearer to these numbers than floats are, or `None` if any is not real."""
    rationals = [value for value in values if not isinstance(value, Expression)]
    if len(rationals) == len(values):
        return rationals
    return near_work(lambda ring: ring.scalars(values))


def near_work(work: Work) -> list[fmpq] | None:
    balls = certain(work, _NEAR_BITS)
    if not all(ball.imag.contains(0) for ball in balls):
        return None
    for ball in balls:
        size = abs(int(ball.real.mid().man_exp()[1]))
        limits._require("matrix_bytes", 8 * size, "its numbers need about {} bytes")
    return [fmpq() if ball.real.contains(0) else ball.real.mid().fmpq() for ball in balls]


def certain(work: Callable[[Balls], Sequence[Scalar]], bits: int = _CERTAIN) -> Sequence[acb]:
    """The results as balls, each with this many bits certain."""
    precision = max(_FIRST_BITS, 2 * bits)
    while precision <= _LAST_BITS:
        with ball_arithmetic.precision(precision):
            try:
                balls = work(Balls(precision))
            except SingularError:  # At this precision the balls hold a singular matrix.
                balls = [acb(arb(0, 1))]
            if all(is_certain(ball, bits) for ball in balls):
                return balls
        precision *= 2
    raise UnavailableError(
        f"{_LAST_BITS:,} bits do not settle the floats, so a divisor may be zero: use .to_sympy()"
    )


def is_certain(ball: acb, bits: int = _CERTAIN) -> bool:
    return bool(ball.rel_accuracy_bits() >= bits or ball.rad() < _NOTHING)


def require_characteristic_zero(field: Field) -> None:
    if field.characteristic:
        raise UnavailableError(
            f"floats cannot hold the residues of {field}: use exact Coordinates, and .matrix"
        )


def floats_of(balls: Sequence[acb]) -> NDArray[Any]:
    def part(number: arb) -> float:
        return 0.0 if number.contains(0) else float(number.mid())

    real, imaginary = [part(b.real) for b in balls], [part(b.imag) for b in balls]
    result = np.array(real, complex if any(imaginary) else float)
    if any(imaginary):
        result.imag = imaginary
    return result


def _from_packed(exact: Packed) -> Rounded:
    floats, stride = np.zeros(exact.shape), exact.stride
    underflowed = np.zeros(exact.shape, bool)
    for j, column in enumerate(exact.columns):
        tops, bottom = column.numer().coeffs(), int(column.denom())
        kept = slice(j % stride, j % stride + len(tops) * stride, stride)
        floats[kept, j] = _quotients(tops, bottom)
        if bottom.bit_length() > 1022:
            underflowed[kept, j] = (abs(floats[kept, j]) < LEAST_NORMAL) & list(map(bool, tops))
    return Rounded(floats, underflowed)


def _quotients(tops: Sequence[fmpz], bottom: int) -> list[float]:
    try:
        return [int(top) / bottom for top in tops]
    except OverflowError:
        return [quotient(int(top), bottom) for top in tops]
