"""The classical families that are orthogonal on 0, 1, 2, ... Each vector is 1 at x = 0."""

from __future__ import annotations

import math
from fractions import Fraction
from math import prod

import attrs
from flint import fmpq
from typing_extensions import override

from groupoid._linear.degrees import Degrees
from groupoid._linear.sequence import Interval, Weight
from groupoid._runtime.properties import cached_property
from groupoid._scalars import scalars
from groupoid._scalars.expression import Exact
from groupoid._scalars.formula_algebra import Algebra, Scalar
from groupoid._scalars.reading import Number
from groupoid._scalars.rings import AnalyticRing
from groupoid.bases._closed_forms import Equation
from groupoid.bases._family import Coefficients, Weighted, is_positive
from groupoid.bases._making import explained
from groupoid.bases._options import Parameter, is_whole, parameter
from groupoid.errors import BasisError


class _Discrete(Weighted):
    """With -x p[n] = up (p[n+1] - p[n]) + down (p[n-1] - p[n]). Formulas use falling factorials."""

    _centres = (None,)

    def _rates(self, n: Scalar) -> tuple[Scalar, Scalar]:
        """Up and down."""
        raise NotImplementedError

    @property
    def _positive(self) -> tuple[Parameter, ...]:
        """What must be above 0 for the weight to be positive."""
        raise NotImplementedError

    @override
    def _recurrence(self, n: Scalar) -> Coefficients:
        up, down = self._rates(n)
        divisor = up or fmpq(1)  # At a last degree, what follows is 0 at every point of the weight.
        return -1 / divisor, (up + down) / divisor, down / divisor

    @override
    def _from_powers(self, m: Algebra, n: Scalar, k: Scalar, centre: int | None) -> Scalar:
        return (-1) ** k * self._to_powers(m, n, k, centre)

    @override
    def _weight(self) -> Weight | None:
        return (
            Weight(self._mass, is_discrete=True) if all(map(is_positive, self._positive)) else None
        )

    @cached_property
    def _exact_parameters(self) -> list[Exact]:
        """The parameters, in order."""
        return [scalars.read(value) for name, value in self._state().items() if name != "scaling"]

    def _require_degrees(self, is_kept: bool, cure: str, for_weight: str) -> None:
        if not is_kept:
            raise BasisError(f"{self!r} loses a degree, or divides by zero: take {cure}")
        self._require_weight(f"take {for_weight}")


@explained
@attrs.frozen(slots=False)
class Charlier(_Discrete):
    """Charlier polynomials: weight a^x / x! on x = 0, 1, 2, ..., and C_n(0) = 1."""

    _symbol = "Ch"

    a: Parameter = attrs.field(converter=parameter)

    def __attrs_post_init__(self) -> None:
        self._require_degrees(self.a != 0, "a other than 0", "a > 0")

    @property
    @override
    def _positive(self) -> tuple[Parameter, ...]:
        return (self.a,)

    @override
    def _rates(self, n: Scalar) -> tuple[Scalar, Scalar]:
        return self._exact_parameters[0], n

    @override
    def _own_equation(self) -> Equation:
        return Equation.of([0, 1], [self._exact_parameters[0], -1], step=1)

    @override
    def _leading(self, m: Algebra, n: Scalar) -> Scalar:
        return (-1) ** n / m.number(self.a) ** n

    @override
    def _to_powers(self, m: Algebra, n: Scalar, k: Scalar, centre: int | None) -> Scalar:
        return (-1) ** k * m.binomial(n, k) * m.number(self.a) ** k

    @override
    def _monic_norm(self, m: Algebra, n: Scalar) -> Scalar:
        return m.factorial(n) * m.number(self.a) ** n

    @override
    def _mass(self, m: AnalyticRing) -> Scalar:
        return m.function("exp", m.scalar(self._exact_parameters[0]))


@explained
@attrs.frozen(slots=False)
class Meixner(_Discrete):
    """Meixner polynomials: weight (beta)_x c^x / x! on x = 0, 1, 2, ..., and M_n(0) = 1."""

    _symbol = "Mx"

    beta: Parameter = attrs.field(converter=parameter)
    c: Parameter = attrs.field(converter=parameter)

    def __attrs_post_init__(self) -> None:
        self._require_degrees(
            self.c not in (0, 1) and not is_whole(-self.beta),
            "c other than 0 and 1, and beta other than 0, -1, -2, ...",
            "beta > 0 and 0 < c < 1",
        )

    @property
    @override
    def _positive(self) -> tuple[Parameter, ...]:
        return self.beta, self.c, 1 - abs(self.c) ** 2

    @override
    def _rates(self, n: Scalar) -> tuple[Scalar, Scalar]:
        beta, c = self._exact_parameters
        return c * (n + beta) / (1 - c), n / (1 - c)

    @override
    def _own_equation(self) -> Equation:
        beta, c = self._exact_parameters
        return Equation.of([0, 1], [c * beta, c - 1], step=1)

    @override
    def _leading(self, m: Algebra, n: Scalar) -> Scalar:
        beta, c = map(m.number, (self.beta, self.c))
        return ((c - 1) / c) ** n / m.rising(beta, n)

    @override
    def _to_powers(self, m: Algebra, n: Scalar, k: Scalar, centre: int | None) -> Scalar:
        beta, c = map(m.number, (self.beta, self.c))
        return m.binomial(n, k) * m.rising(beta + n - k, k) * (c / (c - 1)) ** k

    @override
    def _monic_norm(self, m: Algebra, n: Scalar) -> Scalar:
        beta, c = map(m.number, (self.beta, self.c))
        return m.factorial(n) * m.rising(beta, n) * c**n / (1 - c) ** (2 * n)

    @override
    def _mass(self, m: AnalyticRing) -> Scalar:
        beta, c = m.scalars(self._exact_parameters)
        return m.power(1 - c, -beta)


def _last_point(value: Number) -> Parameter:
    found = parameter(value)
    if not (is_whole(found) or getattr(found, "free_symbols", None)):
        raise BasisError(
            f"N is {scalars.read(found)}, "
            "but it is the last of the points 0, 1, ...: give a whole number"
        )
    return found


class _Finite(_Discrete):
    """On 0, 1, ..., N, with the degrees up to N. If that is a symbol, there is no last one."""

    _is_unbounded = False
    N: Parameter

    @property
    @override
    def _all_degrees(self) -> Degrees:
        return Degrees(0, int(self.N) + 1) if isinstance(self.N, Fraction) else Degrees()

    @property
    @override
    def _home_interval(self) -> Interval | None:
        return (fmpq(), self._exact_parameters[-1]) if self.N != 0 else None


@explained
@attrs.frozen(slots=False)
class Krawtchouk(_Finite):
    """Krawtchouk polynomials: weight binomial(N, x) p^x (1 - p)^(N - x), and K_n(0) = 1."""

    _symbol = "K"

    p: Parameter = attrs.field(converter=parameter)
    N: Parameter = attrs.field(converter=_last_point)

    def __attrs_post_init__(self) -> None:
        self._require_degrees(self.p != 0, "p other than 0", "0 < p < 1")

    @property
    @override
    def _positive(self) -> tuple[Parameter, ...]:
        return self.p, 1 - self.p

    @override
    def _rates(self, n: Scalar) -> tuple[Scalar, Scalar]:
        p, last = self._exact_parameters
        return p * (last - n), n * (1 - p)

    @override
    def _own_equation(self) -> Equation:
        p, last = self._exact_parameters
        return Equation.of([0, 1 - p], [last * p, -1], step=1)

    @override
    def _leading(self, m: Algebra, n: Scalar) -> Scalar:
        p, last = map(m.number, (self.p, self.N))
        return (-1) ** n / (p**n * m.rising(last - n + 1, n))

    @override
    def _to_powers(self, m: Algebra, n: Scalar, k: Scalar, centre: int | None) -> Scalar:
        p, last = map(m.number, (self.p, self.N))
        return (-1) ** k * m.binomial(n, k) * m.rising(last - n + 1, k) * p**k

    @override
    def _monic_norm(self, m: Algebra, n: Scalar) -> Scalar:
        p, last = map(m.number, (self.p, self.N))
        return m.factorial(n) * m.rising(last - n + 1, n) * (p * (1 - p)) ** n

    @override
    def _mass(self, m: AnalyticRing) -> Scalar:
        return m.scalar(1)


@explained
@attrs.frozen(slots=False)
class Hahn(_Finite):
    """Hahn polynomials: weight (alpha + 1)_x (beta + 1)_(N-x) / (x! (N - x)!), and Q_n(0) = 1."""

    _symbol = "Q"

    alpha: Parameter = attrs.field(converter=parameter)
    beta: Parameter = attrs.field(converter=parameter)
    N: Parameter = attrs.field(converter=_last_point)

    def __attrs_post_init__(self) -> None:
        last = self.N if isinstance(self.N, Fraction) else math.inf
        first, second = -self.alpha - 1, -self._total_exponent - 2
        self._require_degrees(
            not (
                (is_whole(first) and first < last) or (is_whole(second) and second < 2 * last - 1)
            ),
            "alpha other than -1, ..., -N, and alpha + beta other than -2, ..., -2 N",
            "alpha > -1 and beta > -1",
        )

    @cached_property
    def _total_exponent(self) -> Parameter:
        return parameter(self.alpha + self.beta)

    @property
    @override
    def _positive(self) -> tuple[Parameter, ...]:
        return self.alpha + 1, self.beta + 1

    @override
    def _rates(self, n: Scalar) -> tuple[Scalar, Scalar]:
        a, b, last = self._exact_parameters
        s = 2 * n + a + b
        if not n:  # The general terms are 0/0 here when a + b is 0 or -1.
            return (a + 1) * last / (s + 2), n
        up = (n + a + b + 1) * (n + a + 1) * (last - n) / ((s + 1) * (s + 2))
        return up, n * (n + a + b + last + 1) * (n + b) / (s * (s + 1))

    @override
    def _own_equation(self) -> Equation:
        a, b, last = self._exact_parameters
        return Equation.of([0, last + b + 1, -1], [(a + 1) * last, -a - b - 2], step=1)

    @override
    def _leading(self, m: Algebra, n: Scalar) -> Scalar:
        total = m.number(self._total_exponent)
        return (-1) ** n * m.rising(total + n + 1, n) / self._shared(m, n, n)

    @override
    def _to_powers(self, m: Algebra, n: Scalar, k: Scalar, centre: int | None) -> Scalar:
        below = m.rising(m.number(self._total_exponent) + 2 * n - k + 1, k)
        return (-1) ** k * m.binomial(n, k) * self._shared(m, n, k) / below

    @override
    def _from_powers(self, m: Algebra, n: Scalar, k: Scalar, centre: int | None) -> Scalar:
        below = m.rising(m.number(self._total_exponent) + 2 * n - 2 * k + 2, k)
        return m.binomial(n, k) * self._shared(m, n, k) / below

    def _shared(self, m: Algebra, n: Scalar, k: Scalar) -> Scalar:
        return m.rising(m.number(self.alpha) + n - k + 1, k) * m.rising(m.number(self.N) - n + 1, k)

    @override
    def _monic_norm(self, m: Algebra, n: Scalar) -> Scalar:
        total, b, last = map(m.number, (self._total_exponent, self.beta, self.N))
        above = m.factorial(n) * self._shared(m, n, n) * m.rising(b + 1, n)
        below = m.rising(total + n + 1, n) * m.rising(total + 2, 2 * n)
        return above * m.rising(total + last + 2, n) / below

    @override
    def _mass(self, m: AnalyticRing) -> Scalar:
        a, b, last = m.scalars(self._exact_parameters)
        if isinstance(self.N, Fraction):
            return prod(((a + b + 1 + j) / j for j in range(1, int(self.N) + 1)), start=m.scalar(1))
        top, first, second = (
            m.function("gamma", x) for x in (a + b + last + 2, a + b + 2, last + 1)
        )
        return top / (first * second)
