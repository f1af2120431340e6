"""The limits of the Jacobi class: Laguerre, Hermite and Bessel polynomials."""

from __future__ import annotations

from typing import ClassVar, final

import attrs
from typing_extensions import override

from groupoid._linear.sequence import Weight
from groupoid._runtime.properties import cached_property
from groupoid._scalars import scalars
from groupoid._scalars.expression import Exact
from groupoid._scalars.formula_algebra import Algebra, Scalar
from groupoid._scalars.rings import AnalyticRing
from groupoid.bases._basis import Basis
from groupoid.bases._closed_forms import Equation
from groupoid.bases._family import Coefficients, Orthogonal, pairings
from groupoid.bases._making import explained
from groupoid.bases._options import Parameter, parameter
from groupoid.errors import BasisError


@explained
@attrs.frozen(slots=False)
class Laguerre(Orthogonal):
    """Laguerre polynomials: weight x^alpha exp(-x) on x > 0, and L_n(0) = (alpha + 1)_n / n!."""

    _symbol = "L"
    _interval = _window = 0, 1

    alpha: Parameter = attrs.field(default=0, converter=parameter)

    def __attrs_post_init__(self) -> None:
        self._require_weight("take alpha > -1")

    @property
    @override
    def _weight_exponents(self) -> tuple[Parameter, ...]:
        return (self.alpha,)

    @property
    @override
    def _derivative_family(self) -> Basis | None:
        return self._changed(alpha=self.alpha + 1)

    @cached_property
    def _alpha(self) -> Exact:
        return scalars.read(self.alpha)

    @override
    def _recurrence(self, n: Scalar) -> Coefficients:
        alpha = self._alpha
        return -1 / (n + 1), (2 * n + alpha + 1) / (n + 1), (n + alpha) / (n + 1)

    @override
    def _own_equation(self) -> Equation:
        return Equation.of([0, 1], [self._alpha + 1, -1])

    @override
    def _leading(self, m: Algebra, n: Scalar) -> Scalar:
        return (-1) ** n / m.factorial(n)

    @override
    def _to_powers(self, m: Algebra, n: Scalar, k: Scalar, centre: int | None) -> Scalar:
        return (-1) ** k * self._from_powers(m, n, k, centre)

    @override
    def _from_powers(self, m: Algebra, n: Scalar, k: Scalar, centre: int | None) -> Scalar:
        return m.binomial(n, k) * m.rising(m.number(self.alpha) + n - k + 1, k)

    @override
    def _monic_norm(self, m: Algebra, n: Scalar) -> Scalar:
        return m.factorial(n) * m.rising(m.number(self.alpha) + 1, n)

    @override
    def _mass(self, m: AnalyticRing) -> Scalar:
        return m.function("gamma", m.scalar(self._alpha + 1))


class _Hermite(Orthogonal):
    """Orthogonal under the weight exp(-steepness t^2 / 2)."""

    _is_symmetric = True
    _steepness: ClassVar[int]

    @property
    @override
    def _derivative_family(self) -> Basis | None:
        return self

    @override
    def _recurrence(self, n: Scalar) -> Coefficients:
        return self._steepness, 0, self._steepness * n

    @override
    def _own_equation(self) -> Equation:
        return Equation.of([1], [0, -self._steepness])

    @override
    def _leading(self, m: Algebra, n: Scalar) -> Scalar:
        return m.number(self._steepness) ** n

    @override
    def _to_powers(self, m: Algebra, n: Scalar, k: Scalar, centre: int | None) -> Scalar:
        return (-1) ** k * self._from_powers(m, n, k, centre)

    @override
    def _from_powers(self, m: Algebra, n: Scalar, k: Scalar, centre: int | None) -> Scalar:
        return pairings(m, n, k) / (2 * self._steepness) ** k

    @override
    def _monic_norm(self, m: Algebra, n: Scalar) -> Scalar:
        return m.factorial(n) / self._steepness**n

    @override
    def _mass(self, m: AnalyticRing) -> Scalar:
        return m.function("sqrt", 2 * m.pi() / self._steepness)


@final
class Hermite(_Hermite):
    """The physicists' Hermite polynomials: weight exp(-x^2), and leading coefficient 2^n."""

    _symbol = "H"
    _steepness = 2


@final
class HermiteE(_Hermite):
    """The probabilists' Hermite polynomials: weight exp(-x^2 / 2), and leading coefficient 1."""

    _symbol = "He"
    _steepness = 1


@final
@explained
@attrs.frozen(slots=False)
class Bessel(Orthogonal):
    """Bessel polynomials: y_n is the sum of (n + k)! / ((n - k)! k!) (x/2)^k over k from 0 to n."""

    _symbol = "y"

    def __attrs_post_init__(self) -> None:
        if self._is_normalised:
            raise BasisError(
                "Bessel polynomials have no positive weight, so they cannot be orthonormal: "
                "choose 'standard' or 'monic' scaling"
            )

    @override
    def _weight(self) -> Weight | None:
        return None

    @override
    def _recurrence(self, n: Scalar) -> Coefficients:
        return (2 * n + 1, 0, -1) if n else (1, 1, 0)

    @override
    def _own_equation(self) -> Equation:
        return Equation.of([0, 0, 1], [2, 2])

    @override
    def _leading(self, m: Algebra, n: Scalar) -> Scalar:
        return m.rising(n + 1, n) / 2**n

    @override
    def _to_powers(self, m: Algebra, n: Scalar, k: Scalar, centre: int | None) -> Scalar:
        return m.binomial(n, k) * 2**k / m.rising(2 * n - k + 1, k)

    @override
    def _from_powers(self, m: Algebra, n: Scalar, k: Scalar, centre: int | None) -> Scalar:
        return m.binomial(n, k) * (-2) ** k / m.rising(2 * n - 2 * k + 2, k)
