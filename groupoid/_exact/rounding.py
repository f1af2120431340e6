"""Exact values rounded, once and correctly, to floats.

On the way an irrational number is stood in for by a fraction that is far nearer than any float.
"""

from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np
from flint import fmpq, fmpq_poly, fmpz
from numpy.typing import NDArray

from groupoid import limits
from groupoid._exact import matrices, parameters, symbolic, vectors
from groupoid._matrices.packed import Packed
from groupoid._numbers.algebra import SYMBOLIC, Scalar
from groupoid._numbers.lazy import is_expression
from groupoid._numbers.writing import quotient
from groupoid.bases import Basis, Monomial
from groupoid.bases._family import Orthogonal
from groupoid.errors import UnavailableError

_DIGITS = 60
"""Irrational factors are carried to this many digits, so that rounding them once is enough."""

_LEAST_NORMAL = 2.0**-1022


class Rounded(NamedTuple):
    """A matrix in floats. An element that is too large is infinite."""

    elements: NDArray[np.float64]
    underflowed: NDArray[np.bool]
    """Which elements are not zero, and yet too small to keep all their digits."""


def matrix(target: Basis, source: Basis) -> Rounded:
    """The matrix between two finite bases."""
    exact = _near_matrix(target, source)
    elements, stride = np.zeros((exact.size, exact.size)), exact.stride
    underflowed = np.zeros(elements.shape, bool)
    for j, column in enumerate(exact.columns):
        tops, bottom = column.numer().coeffs(), int(column.denom())
        kept = slice(j % stride, j % stride + len(tops) * stride, stride)
        elements[kept, j] = _quotients(tops, bottom)
        if bottom > _LEAST_NORMAL**-1:
            underflowed[kept, j] = (abs(elements[kept, j]) < _LEAST_NORMAL) & list(map(bool, tops))
    return Rounded(elements, underflowed)


def _quotients(tops: Sequence[fmpz], bottom: int) -> list[float]:
    try:
        return [int(top) / bottom for top in tops]
    except OverflowError:
        return [quotient(int(top), bottom) for top in tops]


def converter(target: Basis, source: Basis, count: int) -> Callable[[Sequence[fmpq]], list[fmpq]]:
    """What converts `count` coordinates, exactly but for the irrational numbers in the bases."""
    vectors.require_length(source, count)
    if target._is_symbolic or source._is_symbolic:
        return _near_matrix(target._head(count), source._head(count)).times
    after, before = _lengths(target, count), _lengths(source, count, -1)
    return lambda values: _times(after, vectors.transform(target, source, _times(before, values)))


def polynomials(basis: Basis) -> list[fmpq_poly]:
    """The vectors of a finite basis in the monomials, or in the standard basis."""
    if basis._is_rational:
        return list(basis._vectors())
    degrees = basis._degrees
    columns = _near_matrix(Monomial()._with_degrees(degrees), basis).with_stride(1).columns
    power = fmpq_poly([1]).left_shift(degrees.step)
    return [column(power).left_shift(degrees.start) for column in columns]


def near(value: Scalar, owner: Basis) -> fmpq:
    """A number of this basis's definition, as a fraction."""
    if not is_expression(value):
        return fmpq(value)
    if value.is_Rational:
        return fmpq(value.p, value.q)
    number = value.evalf(_DIGITS, maxn=100 * _DIGITS)
    if not (number.is_Float or number.is_zero):
        raise UnavailableError(
            f"{owner!r} has a symbol or a complex parameter, so real floats cannot hold its "
            "values: use the arrow's .to_sympy(), or give the parameters real values"
        )
    sign, digits, exponent, _ = number._to_mpmath(4 * _DIGITS)._mpf_
    limits._require("matrix_bytes", 8 * abs(int(exponent)), "its numbers need about {} bytes")
    return (-1 if sign else 1) * int(digits) * fmpq(2) ** int(exponent)


def mass(basis: Orthogonal) -> fmpq:
    """The integral of the weight function."""
    digits = 2 * _DIGITS + 3 * parameters.excess_bytes(basis) + parameters.ORDINARY_BITS // 3
    return near(basis._mass(lambda value: SYMBOLIC.number(value).evalf(digits)), basis)


def _near_matrix(target: Basis, source: Basis) -> Packed:
    if target._is_symbolic or source._is_symbolic:
        owner, rows = target if target._is_symbolic else source, symbolic.matrix(target, source)
        return Packed.from_rows([near(value, owner) for value in row] for row in rows.tolist())
    exact = matrices.matrix(target, source)
    if not (target._is_orthonormal or source._is_orthonormal):
        return exact
    rows, columns = _lengths(target, exact.size), _lengths(source, exact.size, -1)
    scaled = (
        fmpq_poly(_times(rows[j % exact.stride :: exact.stride], column.coeffs())) * columns[j]
        for j, column in enumerate(exact.columns)
    )
    return Packed(scaled, exact.stride)


def _times(factors: Sequence[fmpq], values: Sequence[fmpq]) -> list[fmpq]:
    return [factor * value for factor, value in zip(factors, values, strict=False)]


def _lengths(basis: Basis, count: int, power: int = 1) -> list[fmpq]:
    """What each of the first vectors is divided by to normalise it, to this power.

    Each is a binary fraction of `_DIGITS` digits, so that many of them share a denominator.
    """
    if not (isinstance(basis, Orthogonal) and basis._is_orthonormal):
        return [fmpq(1)] * count
    degrees = basis._degrees.first(count)
    norms, total = basis._norms(degrees.stop), mass(basis)
    return [_square_root((total * norms[n]) ** power) for n in degrees]


def _square_root(value: fmpq) -> fmpq:
    shift = 4 * _DIGITS - (value.p.bit_length() - value.q.bit_length()) // 2
    return (value * fmpq(4) ** shift).floor().isqrt() / fmpq(2) ** shift
