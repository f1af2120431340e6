"""The Jacobi polynomials, and what their multiples share."""

from __future__ import annotations

from fractions import Fraction

import attrs
from typing_extensions import override

from groupoid._kernels.jacobi_connection import JacobiForm
from groupoid._kernels.three_term import jacobi_step
from groupoid._runtime.properties import cached_property
from groupoid._scalars import scalars
from groupoid._scalars.expression import Exact
from groupoid._scalars.formula_algebra import Algebra, Scalar
from groupoid._scalars.reading import rational
from groupoid._scalars.rings import AnalyticRing
from groupoid.bases._basis import Basis
from groupoid.bases._closed_forms import Equation
from groupoid.bases._family import Coefficients, Orthogonal, pairings
from groupoid.bases._making import explained
from groupoid.bases._options import Parameter, in_terms_of, is_whole, parameter
from groupoid.errors import BasisError


class JacobiClass(Orthogonal):
    """A family orthogonal under the weight (1 - t)^a (1 + t)^b on [-1, 1]."""

    @property
    def _exponents(self) -> tuple[Parameter, Parameter]:
        """a and b."""
        raise NotImplementedError

    @property
    def _multiple(self) -> tuple[Parameter, Parameter]:
        """c and d such that vector n is (c)_n / (d)_n times the Jacobi polynomial."""
        return Fraction(1), Fraction(1)

    @property
    @override
    def _weight_exponents(self) -> tuple[Parameter, ...]:
        return self._exponents

    @property
    @override
    def _derivative_family(self) -> Basis | None:
        if self._weight() is None:
            return None
        a, b = self._exponents
        return Jacobi(a + 1, b + 1, domain=self.domain, scaling=self.scaling)

    @property
    @override
    def _is_symmetric(self) -> bool:
        a, b = self._exponents
        return bool(a == b)

    @property
    @override
    def _centres(self) -> tuple[int | None, ...]:
        a, b = self._exponents
        ends = () if is_whole(-a - b - 2) else (1, -1)  # Gegenbauer(-1/2) is no Jacobi multiple.
        return (0, *ends) if self._is_symmetric else ends

    @override
    def _own_equation(self) -> Equation:
        a, b = self._exact_exponents
        return Equation.of([1, 0, -1], [b - a, -a - b - 2])

    @override
    def _symmetric(self, above: bool) -> Basis | None:
        a, b = self._exponents
        if a - b not in (1, -1) or self._weight() is None:
            return None
        return self._with_exponent(a if (a - b == 1) == above else b)

    def _with_exponent(self, both: Parameter) -> Basis:
        return Jacobi(both, both, domain=self.domain)

    @override
    def _to_powers(self, m: Algebra, n: Scalar, k: Scalar, centre: int | None) -> Scalar:
        a, b = self._exponents_at(m, centre)
        if centre == 0:
            return (
                pairings(m, n, k) * m.number("-1/4") ** k / m.rising(a + m.number("1/2") + n - k, k)
            )
        ratio = m.rising(a + n - k + 1, k) / m.rising(a + b + 2 * n - k + 1, k)
        return m.binomial(n, k) * (2 * (centre or 0)) ** k * ratio

    @override
    def _from_powers(self, m: Algebra, n: Scalar, k: Scalar, centre: int | None) -> Scalar:
        a, b = self._exponents_at(m, centre)
        if centre == 0:
            return pairings(m, n, k) / 4**k / m.rising(a + m.number("3/2") + n - 2 * k, k)
        ratio = m.rising(a + n - k + 1, k) / m.rising(a + b + 2 * n - 2 * k + 2, k)
        return m.binomial(n, k) * (-2 * (centre or 0)) ** k * ratio

    def _exponents_at(self, m: Algebra, centre: int | None) -> tuple[Scalar, Scalar]:
        """The exponent of the weight at this end of the interval, and at the other."""
        a, b = map(m.number, self._exponents)
        return (b, a) if centre == -1 else (a, b)

    @override
    def _monic_norm(self, m: Algebra, n: Scalar) -> Scalar:
        a, b = map(m.number, self._exponents)
        above = 4**n * m.factorial(n) * m.rising(a + 1, n) * m.rising(b + 1, n)
        return above / (m.rising(a + b + n + 1, n) * m.rising(a + b + 2, 2 * n))

    @override
    def _mass(self, m: AnalyticRing) -> Scalar:
        a, b = m.scalars(self._exact_exponents)
        first, second, both = (m.function("gamma", x) for x in (a + 1, b + 1, a + b + 2))
        width = m.scalar(self._interval[1] - self._interval[0])
        return m.power(width, a + b + 1) * first * second / both

    @cached_property
    def _exact_exponents(self) -> list[Exact]:
        return list(map(scalars.read, self._exponents))

    @property
    @override
    def _jacobi_form(self) -> JacobiForm | None:
        if self.scaling == "monic":
            return None
        (a, b), (top, bottom) = self._exact_exponents, map(scalars.read, self._multiple)
        return JacobiForm(a, b, top, bottom, self._variable)


@explained
@attrs.frozen(slots=False)
class Jacobi(JacobiClass):
    """Jacobi polynomials: weight (1 - x)^alpha (1 + x)^beta, and P_n(1) = (alpha + 1)_n / n!.

    Any parameters give a basis unless alpha + beta is -2, -3, ...
    """

    _symbol = "J"

    alpha: Parameter = attrs.field(converter=parameter)
    beta: Parameter = attrs.field(converter=parameter)

    def __attrs_post_init__(self) -> None:
        total = parameter(self.alpha + self.beta)
        if is_whole(-total - 2):
            raise lost(self, (1 - total) // 2, "take alpha + beta other than -2, -3, ...")
        self._require_weight("take alpha > -1 and beta > -1")

    @cached_property
    @override
    def _exponents(self) -> tuple[Parameter, Parameter]:
        return self.alpha, in_terms_of(self.alpha, self.beta)

    @override
    def _recurrence(self, n: Scalar) -> Coefficients:
        a, b = self._exact_exponents
        return jacobi_step(a, b, n)

    @override
    def _leading(self, m: Algebra, n: Scalar) -> Scalar:
        a, b = map(m.number, self._exponents)
        return m.rising(a + b + n + 1, n) / (m.factorial(n) * 2**n)


def lost(basis: JacobiClass, degree: Parameter, cure: str) -> BasisError:
    return BasisError(
        f"{basis!r} loses degree {rational(degree)}, whose leading coefficient is zero: {cure}"
    )
