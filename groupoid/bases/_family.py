"""What the catalogue's graded families share: options, applied once to any recurrence."""

from __future__ import annotations

from fractions import Fraction
from functools import cache, partial
from itertools import accumulate, pairwise
from operator import mul

import attrs
from flint import fmpq
from typing_extensions import override

from groupoid._kernels.jacobi_connection import JacobiForm
from groupoid._kernels.three_term import Step
from groupoid._linear.elementary import Diagonal
from groupoid._linear.inner_product import InnerProduct, no_inner_product
from groupoid._linear.operator import Operator
from groupoid._linear.sequence import PolynomialSequence, Recurrence, Weight
from groupoid._runtime.lazy import sympy
from groupoid._runtime.properties import cached_property
from groupoid._scalars import scalars
from groupoid._scalars.expression import Exact, Expression
from groupoid._scalars.formula_algebra import SYMBOLIC, Algebra, Scalar
from groupoid._scalars.polynomial import Polynomial
from groupoid._scalars.rings import EXPRESSIONS, AnalyticRing, Ring
from groupoid._spaces.weights import FamilyWeight
from groupoid.bases import _options
from groupoid.bases._basis import Basis
from groupoid.bases._closed_forms import Equation, Expansion
from groupoid.bases._making import explained
from groupoid.bases._options import OnDomain, Parameter, Scaling
from groupoid.bases._recurrent import Recurrent
from groupoid.errors import BasisError

Coefficients = tuple[Scalar, Scalar, Scalar]


class Family(Recurrent):
    """A graded family of the catalogue, stated in its own variable t.

    It has a recurrence, and coefficient functions to and from the powers of t - c. Those are for
    its monic vectors, which have no exceptional cases, and are in beta form about 0 with parity.
    """

    _is_unbounded = True

    @property
    def _is_symmetric(self) -> bool:
        """Whether the family has definite parity in t."""
        return False

    def _recurrence(self, n: Scalar) -> Coefficients:
        """A, B and C in p[n+1](t) = (A t + B) p[n](t) - C p[n-1](t), in standard scaling."""
        raise NotImplementedError

    def _leading(self, m: Algebra, n: Scalar) -> Scalar:
        """The coefficient of t^n in p[n], in standard scaling."""
        return m.number(1)

    @property
    def _centres(self) -> tuple[int | None, ...]:
        """Each c that gives single terms. `None` stands for the falling factorials."""
        return (0,)

    def _to_powers(self, m: Algebra, n: Scalar, k: Scalar, centre: int | None) -> Scalar:
        """The coefficient of (t - c)^(n-k) in the monic p[n]."""
        raise NotImplementedError

    def _from_powers(self, m: Algebra, n: Scalar, k: Scalar, centre: int | None) -> Scalar:
        """The coefficient of the monic p[n-k] in (t - c)^n."""
        raise NotImplementedError

    @property
    def _jacobi_form(self) -> JacobiForm | None:
        return None

    def _weight(self) -> Weight | None:
        return None

    def _own_equation(self) -> Equation:
        """In t."""
        raise NotImplementedError

    @property
    def _variable(self) -> tuple[Exact, Exact]:
        """The scale and shift in t = scale * x + shift."""
        return fmpq(1), fmpq(0)

    # What follows from that.

    @cached_property
    @override
    def _three_term_recurrence(self) -> Recurrence:
        own = self, self._step, self._scalar_ring, self._longest_bits
        return Recurrence(*own, jacobi=self._jacobi_form, weight=self._weight, takes_symbols=True)

    @override
    def _equation(self) -> Equation | None:
        (scale, shift), (sigma, tau, step) = self._variable, self._own_equation()
        t = Polynomial([shift, scale])
        return Equation(Polynomial() + sigma(t), Polynomial() + (tau * scale)(t), step)

    @override
    def _has_parity(self, stop: int) -> bool:
        return self._is_symmetric and self._variable[1] == 0

    @override
    def _step(self, n: int) -> Step:
        a, b, c = self._recurrence(fmpq(n) if isinstance(n, int) else n)
        scale, shift = self._variable
        return Step(a * scale, a * shift + b, fmpq(c) if isinstance(c, int) else c)

    def _leading_in_x(self, m: Algebra, n: Scalar) -> Scalar:
        return self._leading(m, n) * m.number(self._variable[0]) ** n

    @override
    def _expansions(self) -> list[Expansion]:
        return [self._expansion(centre) for centre in self._centres]

    def _expansion(self, centre: int | None) -> Expansion:
        """The coefficient functions in x, for the vectors as they are scaled."""
        scale, shift = self._variable
        stride, leading = 2 if self._is_symmetric and centre == 0 else 1, cache(self._leading_in_x)

        def to_powers(m: Algebra, n: Scalar, k: Scalar) -> Scalar:
            monic = self._to_powers(m, n, k, centre) * m.number(scale) ** (-stride * k)
            return monic * leading(m, n)

        def from_powers(m: Algebra, n: Scalar, k: Scalar) -> Scalar:
            monic = self._from_powers(m, n, k, centre) * m.number(scale) ** (-stride * k)
            return monic / leading(m, n - stride * k)

        return Expansion(
            None if centre is None else (centre - shift) / scale, stride, to_powers, from_powers
        )


@explained
@attrs.frozen(slots=False)
class Weighted(Family):
    """A family that takes `scaling`."""

    scaling: Scaling = attrs.field(default="standard", converter=_options.scaling, kw_only=True)

    def _mass(self, m: AnalyticRing) -> Scalar:
        """The integral of the weight function, in the family's own variable."""
        raise NotImplementedError

    def _monic_norm(self, m: Algebra, n: Scalar) -> Scalar:
        """The squared norm of the p[n] that is monic in t, in units of the mass."""
        raise NotImplementedError

    @property
    def _is_normalised(self) -> bool:
        return self.scaling in ("orthonormal", "probability")

    @cached_property
    @override
    def _is_irrational(self) -> bool:
        return self._is_normalised or super()._is_irrational

    @cached_property
    @override
    def _parent_basis(self) -> Basis | None:
        return self._changed(scaling="standard") if self._is_normalised else None

    @override
    def _to_parent(self, count: int) -> Operator:
        return self._normalising(count) if self._is_normalised else super()._to_parent(count)

    def _normalising(self, count: int) -> Diagonal:
        factors = partial(self._over_norms, self._degrees.first(count))
        return Diagonal(count, factors, self._scalar_ring, mass=self._total)

    @property
    @override
    def _unscaled(self) -> Basis:
        return self._parent_basis or self

    @override
    def _sequence(self, count: int) -> PolynomialSequence | None:
        if self._parent_basis is None:
            return super()._sequence(count)
        standard = self._parent_basis._sequence(count)
        return standard and standard.scaled(self._normalising(count))

    @override
    def _leading_in_x(self, m: Algebra, n: Scalar) -> Scalar:
        return m.number(1) if self.scaling == "monic" else super()._leading_in_x(m, n)

    @override
    def _step(self, n: int) -> Step:
        step = super()._step(n)
        if self.scaling != "monic":
            return step
        a, b, c = step
        return Step(fmpq(1), b / a, c / (a * super()._step(n - 1).a) if n else c)

    def _total(self, m: AnalyticRing) -> Scalar:
        """The integral of the weight that the vectors are normalised under."""
        return m.scalar(1) if self.scaling == "probability" else self._mass(m)

    def _over_norms(self, degrees: range, m: Ring) -> list[Scalar]:
        """One over the norm of each of these vectors."""
        assert isinstance(m, AnalyticRing)
        steps = pairwise(map(self._step, range(degrees[-1] + 1)))
        ratios = (m.scalar(step.c * before.a / step.a) for before, step in steps)
        squares = list(accumulate(ratios, mul, initial=self._total(m)))
        return [1 / m.function("sqrt", squares[n]) for n in degrees]

    def _squared_norm(self, m: Algebra, n: Scalar) -> Scalar:
        return self._leading(m, n) ** 2 * self._monic_norm(m, n)

    @override
    def _norm_formula(self, n: sympy.Symbol) -> tuple[sympy.Expr, sympy.Expr] | None:
        if not self._is_normalised:
            return None
        mass = scalars.in_sympy(self._total(EXPRESSIONS), factored=True)
        return mass, sympy.sympify(self._squared_norm(SYMBOLIC, n))

    @property
    @override
    def _inner_product(self) -> InnerProduct:
        is_real = all(scalars.is_real(scalars.read(x)) for x in self._given_numbers)
        if self._weight() is None or not is_real:
            raise no_inner_product(self, "it is orthogonal under no positive weight on the line")
        return FamilyWeight(self._unscaled, self._support_size)

    @property
    def _support_size(self) -> int | None:
        """The number of points that have a weight, if it is finite."""
        return self._all_degrees.stop

    def _require_weight(self, cure: str) -> None:
        """Refuse to normalise against a weight with no finite integral."""
        if self._is_normalised and self._weight() is None:
            raise BasisError(
                f"{self!r} has no integrable weight, so it cannot be {self.scaling}: "
                f"{cure}, or choose another scaling"
            )


@explained
@attrs.frozen(slots=False)
class Orthogonal(OnDomain, Weighted):
    """A family on an interval, which also takes `domain`."""

    # Declared again, so that it comes after the domain.
    scaling: Scaling = attrs.field(default="standard", converter=_options.scaling, kw_only=True)

    @property
    def _weight_exponents(self) -> tuple[Parameter, ...]:
        """The exponents of the weight at each finite end of its interval."""
        return ()

    @override
    def _weight(self) -> Weight | None:
        exponents = self._weight_exponents
        if not all(is_positive(_real_part(exponent) + 1) for exponent in exponents):
            return None
        return Weight(self._mass_in_x, self._exact_domain if len(exponents) == 2 else None)

    def _mass_in_x(self, m: AnalyticRing) -> Scalar:
        (left, right), (low, high) = self._exact_domain, self._interval
        stretch = scalars.absolute((right - left) / (high - low))
        return self._mass(m) * m.scalar(stretch)


def is_positive(value: Parameter) -> bool:
    """As far as can be told, however it is written: a plain symbol is taken to be."""
    exact = scalars.read(value)
    if not isinstance(exact, Expression):
        return exact > 0
    forms = value, exact.in_sympy(), exact.in_sympy(factored=True)
    return not any(sympy.sympify(form).is_nonpositive for form in forms)


def _real_part(exponent: Parameter) -> Parameter:
    """The power t^e is integrable at 0 just when the real part of e is above -1."""
    return exponent if isinstance(exponent, Fraction) else sympy.re(exponent)


def pairings(m: Algebra, n: Scalar, k: Scalar) -> Scalar:
    """n! / (k! (n - 2k)!), a factor of every coefficient function with parity."""
    return m.rising(n - 2 * k + 1, 2 * k) / m.factorial(k)
