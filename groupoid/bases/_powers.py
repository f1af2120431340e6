"""Powers of x: plain, falling and rising."""

from __future__ import annotations

from typing import final

import attrs
from flint import fmpq
from typing_extensions import override

from groupoid._linear.elementary import Identity
from groupoid._linear.inner_product import InnerProduct
from groupoid._linear.operator import Operator
from groupoid._linear.sequence import Interval
from groupoid._scalars.formula_algebra import Algebra, Scalar
from groupoid._spaces.polynomials import unit_weight
from groupoid.bases._basis import Basis
from groupoid.bases._closed_forms import Equation, Expansion
from groupoid.bases._family import Coefficients, Family
from groupoid.bases._labels import Labels
from groupoid.bases._making import explained
from groupoid.bases._options import OnDomain


@final
@explained
@attrs.frozen(slots=False)
class Monomial(OnDomain, Family):
    """The powers 1, x, x^2, ...

    With a `domain`, the powers of the variable that maps it onto [-1, 1].
    """

    _symbol = "M"
    _is_symmetric = True

    @override
    def _own_equation(self) -> Equation:
        return Equation.of([], [0, 1])

    @override
    def _recurrence(self, n: Scalar) -> Coefficients:
        return 1, 0, 0

    @override
    def _to_powers(self, m: Algebra, n: Scalar, k: Scalar, centre: int | None) -> Scalar:
        return m.delta(k)

    @override
    def _from_powers(self, m: Algebra, n: Scalar, k: Scalar, centre: int | None) -> Scalar:
        return m.delta(k)

    @override
    def _expansion(self, centre: int | None) -> Expansion:
        found = super()._expansion(centre)
        return found._replace(to_powers=None, from_powers=None) if self._variable[0] == 1 else found

    @property
    @override
    def _labels(self) -> Labels:
        return Labels("x" if self._is_in_x else "t", is_power=True, short=self._symbol)

    @property
    @override
    def _home_interval(self) -> Interval | None:
        return None if self._is_in_x else self._exact_domain

    @property
    @override
    def _inner_product(self) -> InnerProduct:
        return unit_weight(self, self._exact_domain)

    @property
    @override
    def _derivative_family(self) -> Basis | None:
        return self

    @override
    def _to_parent(self, count: int) -> Operator:
        return Identity(count, self._scalar_ring) if self._is_in_x else super()._to_parent(count)

    @property
    def _is_in_x(self) -> bool:
        return self._variable == (fmpq(1), fmpq(0))


@final
class FallingFactorial(Family):
    """The falling factorials x (x - 1) ... (x - n + 1)."""

    _symbol = "ff"

    @override
    def _expansions(self) -> list[Expansion]:
        return [*super()._expansions(), Expansion(None, 1, None, None)]

    @override
    def _own_equation(self) -> Equation:
        return Equation.of([0, -1], [0, 1], step=1)

    @override
    def _recurrence(self, n: Scalar) -> Coefficients:
        return 1, -n, 0

    @override
    def _to_powers(self, m: Algebra, n: Scalar, k: Scalar, centre: int | None) -> Scalar:
        return (-1) ** k * m.cycles(n, n - k)

    @override
    def _from_powers(self, m: Algebra, n: Scalar, k: Scalar, centre: int | None) -> Scalar:
        return m.partitions(n, n - k)


@final
class RisingFactorial(Family):
    """The rising factorials x (x + 1) ... (x + n - 1)."""

    _symbol = "rf"
    _centres = 0, None

    @override
    def _own_equation(self) -> Equation:
        return Equation.of([], [0, 1], step=1)

    @override
    def _recurrence(self, n: Scalar) -> Coefficients:
        return 1, n, 0

    @override
    def _to_powers(self, m: Algebra, n: Scalar, k: Scalar, centre: int | None) -> Scalar:
        return _lah(m, n, k) if centre is None else m.cycles(n, n - k)

    @override
    def _from_powers(self, m: Algebra, n: Scalar, k: Scalar, centre: int | None) -> Scalar:
        return (-1) ** k * (_lah(m, n, k) if centre is None else m.partitions(n, n - k))


def _lah(m: Algebra, n: Scalar, k: Scalar) -> Scalar:
    """The coefficient of the falling factorial n - k in the rising factorial n."""
    return m.binomial(n, k) * m.rising(n - k, k)
