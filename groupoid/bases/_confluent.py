"""The limits of the Jacobi class: Laguerre, Hermite and Bessel polynomials."""

from __future__ import annotations

from typing import final

import attrs
from typing_extensions import override

from groupoid._numbers.algebra import SYMBOLIC, Scalar
from groupoid._numbers.lazy import sympy
from groupoid.bases._family import Orthogonal
from groupoid.bases._options import Parameter, parameter
from groupoid.bases._recurrent import Step
from groupoid.errors import BasisError


@attrs.frozen(slots=False)
class Laguerre(Orthogonal):
    """Laguerre polynomials: weight x^alpha exp(-x) on x > 0, and L_n(0) = (alpha + 1)_n / n!."""

    _symbol = "L"
    _interval = _window = 0, 1

    alpha: Parameter = attrs.field(default=0, converter=parameter)

    def __attrs_post_init__(self) -> None:
        self._require_weight("take alpha > -1", self.alpha)

    @override
    def _recurrence(self, n: Scalar) -> Step:
        alpha = self._algebra.number(self.alpha)
        return -1 / (n + 1), (2 * n + alpha + 1) / (n + 1), (n + alpha) / (n + 1)

    @override
    def _mass(self) -> sympy.Expr:
        return sympy.gamma(SYMBOLIC.number(self.alpha) + 1)


@final
class Hermite(Orthogonal):
    """The physicists' Hermite polynomials: weight exp(-x^2), and leading coefficient 2^n."""

    _symbol = "H"
    _is_symmetric = True

    @override
    def _recurrence(self, n: Scalar) -> Step:
        return 2, 0, 2 * n

    @override
    def _mass(self) -> sympy.Expr:
        return sympy.sqrt(sympy.pi)


@final
class HermiteE(Orthogonal):
    """The probabilists' Hermite polynomials: weight exp(-x^2 / 2), and leading coefficient 1."""

    _symbol = "He"
    _is_symmetric = True

    @override
    def _recurrence(self, n: Scalar) -> Step:
        return 1, 0, n

    @override
    def _mass(self) -> sympy.Expr:
        return sympy.sqrt(2 * sympy.pi)


@final
@attrs.frozen(slots=False)
class Bessel(Orthogonal):
    """Bessel polynomials: y_n is the sum of (n + k)! / ((n - k)! k!) (x/2)^k over k from 0 to n."""

    _symbol = "y"

    def __attrs_post_init__(self) -> None:
        if self._is_orthonormal:
            raise BasisError(
                "Bessel polynomials have no positive weight, so they cannot be orthonormal: "
                "choose 'standard' or 'monic' scaling"
            )

    @override
    def _recurrence(self, n: Scalar) -> Step:
        return (2 * n + 1, 0, -1) if n else (1, 1, 0)
