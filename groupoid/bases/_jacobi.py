"""Legendre polynomials."""

from __future__ import annotations

from fractions import Fraction
from typing import final

from typing_extensions import override

from groupoid._numbers.algebra import Scalar
from groupoid.bases._jacobi_class import JacobiClass
from groupoid.bases._recurrent import Step


class _Legendre(JacobiClass):
    _exponents = Fraction(0), Fraction(0)

    @override
    def _recurrence(self, n: Scalar) -> Step:
        return (2 * n + 1) / (n + 1), 0, n / (n + 1)


@final
class Legendre(_Legendre):
    """Legendre polynomials: orthogonal on [-1, 1] with weight 1, and P_n(1) = 1."""

    _symbol = "P"


@final
class ShiftedLegendre(_Legendre):
    """Legendre polynomials on [0, 1]: P*_n(x) = P_n(2x - 1)."""

    _symbol = "P*"
    _interval = 0, 1
