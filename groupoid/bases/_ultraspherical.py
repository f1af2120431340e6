"""Legendre and Gegenbauer polynomials."""

from __future__ import annotations

from fractions import Fraction
from typing import final

import attrs
from flint import fmpq
from typing_extensions import override

from groupoid._scalars.formula_algebra import Algebra, Scalar
from groupoid.bases._family import Coefficients
from groupoid.bases._jacobi import JacobiClass, lost
from groupoid.bases._making import explained
from groupoid.bases._options import Parameter, is_whole, parameter


class _Legendre(JacobiClass):
    _exponents = Fraction(0), Fraction(0)

    @override
    def _recurrence(self, n: Scalar) -> Coefficients:
        return (2 * n + 1) / (n + 1), 0, n / (n + 1)

    @override
    def _leading(self, m: Algebra, n: Scalar) -> Scalar:
        return m.binomial(2 * n, n) / 2**n


@final
class Legendre(_Legendre):
    """Legendre polynomials: orthogonal on [-1, 1] with weight 1, and P_n(1) = 1."""

    _symbol = "P"


@final
class ShiftedLegendre(_Legendre):
    """Legendre polynomials on [0, 1]: P*_n(x) = P_n(2x - 1)."""

    _symbol = "P*"
    _interval = 0, 1


@explained
@attrs.frozen(slots=False)
class Gegenbauer(JacobiClass):
    """Gegenbauer polynomials: weight (1 - x^2)^(lam - 1/2), and C_n(1) = (2 lam)_n / n!.

    Any `lam` but 0, -1, -2, ... gives a basis.
    """

    _symbol = "C"

    lam: Parameter = attrs.field(converter=parameter)

    def __attrs_post_init__(self) -> None:
        if is_whole(-self.lam):
            limit = "use ChebyshevT, the limit as lam tends to 0, or " if self.lam == 0 else ""
            raise lost(self, 1 - self.lam, f"{limit}take lam other than 0, -1, -2, ...")
        self._require_weight("take lam > -1/2")

    @property
    @override
    def _exponents(self) -> tuple[Parameter, Parameter]:
        exponent = self.lam - Fraction(1, 2)
        return exponent, exponent

    @property
    @override
    def _multiple(self) -> tuple[Parameter, Parameter]:
        return 2 * self.lam, self.lam + Fraction(1, 2)

    @override
    def _recurrence(self, n: Scalar) -> Coefficients:
        lam = self._exact_exponents[0] + fmpq(1, 2)
        return 2 * (n + lam) / (n + 1), 0, (n + 2 * lam - 1) / (n + 1)

    @override
    def _leading(self, m: Algebra, n: Scalar) -> Scalar:
        return m.rising(m.number(self.lam), n) * 2**n / m.factorial(n)
