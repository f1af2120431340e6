"""Legendre, Gegenbauer and Jacobi polynomials."""

from __future__ import annotations

from fractions import Fraction
from typing import final

import attrs
from flint import fmpq
from typing_extensions import override

from groupoid._numbers.algebra import Algebra, Scalar
from groupoid._numbers.reading import rational
from groupoid.bases._family import Coefficients
from groupoid.bases._jacobi_class import JacobiClass
from groupoid.bases._options import Parameter, is_whole, parameter
from groupoid.errors import BasisError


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
            raise _lost(self, 1 - self.lam, f"{limit}take lam other than 0, -1, -2, ...")
        self._require_weight("take lam > -1/2", *self._exponents)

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


@attrs.frozen(slots=False)
class Jacobi(JacobiClass):
    """Jacobi polynomials: weight (1 - x)^alpha (1 + x)^beta, and P_n(1) = (alpha + 1)_n / n!.

    Any parameters give a basis unless alpha + beta is -2, -3, ...
    """

    _symbol = "J"

    alpha: Parameter = attrs.field(converter=parameter)
    beta: Parameter = attrs.field(converter=parameter)

    def __attrs_post_init__(self) -> None:
        total = self.alpha + self.beta
        if is_whole(-total - 2):
            raise _lost(self, (1 - total) // 2, "take alpha + beta other than -2, -3, ...")
        self._require_weight("take alpha > -1 and beta > -1", self.alpha, self.beta)

    @property
    @override
    def _exponents(self) -> tuple[Parameter, Parameter]:
        return self.alpha, self.beta

    @override
    def _recurrence(self, n: Scalar) -> Coefficients:
        a, b = self._exact_exponents
        s = 2 * n + a + b
        if not n:  # The general terms are 0/0 here when a + b is 0 or -1.
            return (s + 2) / 2, (a - b) / 2, 0
        below = (n + 1) * (n + a + b + 1)
        return (
            (s + 1) * (s + 2) / (2 * below),
            (a * a - b * b) * (s + 1) / (2 * below * s),
            (n + a) * (n + b) * (s + 2) / (below * s),
        )

    @override
    def _leading(self, m: Algebra, n: Scalar) -> Scalar:
        return m.rising(m.number(self.alpha) + m.number(self.beta) + n + 1, n) / (
            m.factorial(n) * 2**n
        )


def _lost(basis: JacobiClass, degree: Parameter, cure: str) -> BasisError:
    return BasisError(
        f"{basis!r} loses degree {rational(degree)}, whose leading coefficient is zero: {cure}"
    )
