"""Exact values rounded, once and correctly, to floats."""

from itertools import repeat

import numpy as np
from flint import fmpq
from numpy.typing import NDArray

from groupoid._exact import matrices, symbolic
from groupoid._numbers.reading import rational
from groupoid._numbers.writing import nearest, quotient
from groupoid.bases import Basis
from groupoid.bases._family import Orthogonal
from groupoid.errors import UnavailableError

_DIGITS = 60
"""Irrational factors are carried to this many digits, so that rounding them once is enough."""


def matrix(target: Basis, source: Basis) -> NDArray[np.float64]:
    """The matrix between two finite bases. An element that is too large becomes infinite."""
    if target._is_symbolic or source._is_symbolic:
        return _evaluated(target, source)
    exact = matrices.matrix(target, source)
    result, stride = np.zeros((exact.size, exact.size)), exact.stride
    scaled = target._is_orthonormal or source._is_orthonormal
    rows, columns = lengths(target, exact.size), lengths(source, exact.size, -1)
    for j, column in enumerate(exact.columns):
        kept = slice(j % stride, j % stride + len(column) * stride, stride)
        if scaled:
            pairs = zip((column * columns[j]).coeffs(), rows[kept], strict=True)
            result[kept, j] = [nearest(value * length) for value, length in pairs]
        else:
            tops = map(int, column.numer().coeffs())
            result[kept, j] = list(map(quotient, tops, repeat(int(column.denom()))))
    return result


def lengths(basis: Basis, count: int, power: int = 1) -> list[fmpq]:
    """What each of the first vectors is divided by to normalise it, to this power.

    Each is a binary fraction of `_DIGITS` digits, so that many of them share a denominator.
    """
    if not (isinstance(basis, Orthogonal) and basis._is_orthonormal):
        return [fmpq(1)] * count
    degrees = basis._degrees.first(count)
    norms, mass = basis._norms(degrees.stop), rational(basis._mass().evalf(_DIGITS))
    return [_square_root((mass * norms[n]) ** power) for n in degrees]


def _square_root(value: fmpq) -> fmpq:
    shift = 4 * _DIGITS - (value.p.bit_length() - value.q.bit_length()) // 2
    return (value * fmpq(4) ** shift).floor().isqrt() / fmpq(2) ** shift


def _evaluated(target: Basis, source: Basis) -> NDArray[np.float64]:
    elements = symbolic.matrix(target, source).evalf(_DIGITS, maxn=100 * _DIGITS)
    if not all(element.is_Number for element in elements):
        raise UnavailableError(
            f"the matrix from {source!r} to {target!r} does not hold real numbers: "
            "use the arrow's .to_sympy(), or give the parameters real values"
        )
    return np.array([[nearest(rational(value)) for value in row] for row in elements.tolist()])
