"""Chebyshev polynomials of the four kinds, and their shifted forms."""

from __future__ import annotations

from fractions import Fraction
from typing import ClassVar, final

from typing_extensions import override

from groupoid._scalars.formula_algebra import Algebra, Scalar
from groupoid.bases._basis import Basis
from groupoid.bases._family import Coefficients
from groupoid.bases._jacobi import JacobiClass
from groupoid.bases._options import Parameter

_HALF = Fraction(1, 2)


class _Chebyshev(JacobiClass):
    """The kinds share p[n+1] = 2 t p[n] - p[n-1], and differ in p[1]."""

    _linear: ClassVar[tuple[int, int]]
    """A and B in p[1] = A t + B."""

    @override
    def _recurrence(self, n: Scalar) -> Coefficients:
        return (2, 0, 1) if n else (*self._linear, 0)

    @override
    def _leading(self, m: Algebra, n: Scalar) -> Scalar:
        return m.number(2) ** n

    @override
    def _with_exponent(self, both: Parameter) -> Basis:
        return (ChebyshevU if both > 0 else ChebyshevT)(domain=self.domain)


class _FirstKind(_Chebyshev):
    _linear = 1, 0
    _exponents = -_HALF, -_HALF
    _multiple = 1, _HALF

    @override
    def _leading(self, m: Algebra, n: Scalar) -> Scalar:
        return 2**n / (2 - m.delta(n))


class _SecondKind(_Chebyshev):
    _linear = 2, 0
    _exponents = _HALF, _HALF
    _multiple = 2, 1 + _HALF


class _ThirdKind(_Chebyshev):
    _linear = 2, -1
    _exponents = -_HALF, _HALF
    _multiple = 1, _HALF


class _FourthKind(_Chebyshev):
    _linear = 2, 1
    _exponents = _HALF, -_HALF
    _multiple = 1, _HALF


@final
class ChebyshevT(_FirstKind):
    """Chebyshev polynomials of the first kind: T_n(cos u) = cos(n u)."""

    _symbol = "T"


@final
class ChebyshevU(_SecondKind):
    """Chebyshev polynomials of the second kind: U_n(cos u) = sin((n + 1) u) / sin(u)."""

    _symbol = "U"


@final
class ChebyshevV(_ThirdKind):
    """Chebyshev polynomials of the third kind: V_n(cos u) = cos((n + 1/2) u) / cos(u/2)."""

    _symbol = "V"


@final
class ChebyshevW(_FourthKind):
    """Chebyshev polynomials of the fourth kind: W_n(cos u) = sin((n + 1/2) u) / sin(u/2)."""

    _symbol = "W"


@final
class ShiftedChebyshevT(_FirstKind):
    """Chebyshev polynomials of the first kind on [0, 1]: T*_n(x) = T_n(2x - 1)."""

    _symbol = "T*"
    _interval = 0, 1


@final
class ShiftedChebyshevU(_SecondKind):
    """Chebyshev polynomials of the second kind on [0, 1]: U*_n(x) = U_n(2x - 1)."""

    _symbol = "U*"
    _interval = 0, 1


@final
class ShiftedChebyshevV(_ThirdKind):
    """Chebyshev polynomials of the third kind on [0, 1]: V*_n(x) = V_n(2x - 1)."""

    _symbol = "V*"
    _interval = 0, 1


@final
class ShiftedChebyshevW(_FourthKind):
    """Chebyshev polynomials of the fourth kind on [0, 1]: W*_n(x) = W_n(2x - 1)."""

    _symbol = "W*"
    _interval = 0, 1
