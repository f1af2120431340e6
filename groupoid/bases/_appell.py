"""Families with no recurrence, in which the derivative of vector n is n times vector n - 1."""

from __future__ import annotations

from functools import partial
from typing import final

from flint import fmpq
from typing_extensions import override

from groupoid._linear.sequence import Interval
from groupoid._scalars.formula_algebra import RATIONAL, Algebra, Scalar
from groupoid.bases._basis import OfPolynomials
from groupoid.bases._closed_forms import Expansion
from groupoid.bases._triangular import Triangular


class _Appell(OfPolynomials):
    _is_unbounded = True

    def _at_zero(self, m: Algebra, k: Scalar) -> Scalar:
        """The value of vector k at 0."""
        raise NotImplementedError

    def _constant(self, m: Algebra, k: Scalar) -> Scalar:
        """The coefficient of vector 0 in x^k."""
        raise NotImplementedError

    @property
    @override
    def _home_interval(self) -> Interval | None:
        return fmpq(0), fmpq(1)

    def _to_powers(self, m: Algebra, n: Scalar, k: Scalar) -> Scalar:
        return m.binomial(n, k) * self._at_zero(m, k)

    def _from_powers(self, m: Algebra, n: Scalar, k: Scalar) -> Scalar:
        return m.binomial(n, k) * self._constant(m, k)

    @override
    def _to_parent(self, count: int) -> Triangular:
        return Triangular(self, count, partial(self._to_powers, RATIONAL))

    @override
    def _require_reducible(self) -> None:
        self._to_parent(self._space.size).require_reducible()

    @override
    def _expansions(self) -> list[Expansion]:
        return [Expansion(fmpq(), 1, self._to_powers, self._from_powers)]


@final
class Bernoulli(_Appell):
    """Bernoulli polynomials: t exp(x t) / (exp(t) - 1) is the sum of B_n(x) t^n / n!."""

    _symbol = "B"

    @override
    def _at_zero(self, m: Algebra, k: Scalar) -> Scalar:
        return m.bernoulli(k)

    @override
    def _constant(self, m: Algebra, k: Scalar) -> Scalar:
        return 1 / (m.number(1) + k)


@final
class Euler(_Appell):
    """Euler polynomials: 2 exp(x t) / (exp(t) + 1) is the sum of E_n(x) t^n / n!."""

    _symbol = "E"

    @override
    def _at_zero(self, m: Algebra, k: Scalar) -> Scalar:
        return 2 * (1 - 2 ** (k + 1)) * m.bernoulli(k + 1) / (k + 1)

    @override
    def _constant(self, m: Algebra, k: Scalar) -> Scalar:
        return (1 + m.delta(k)) / 2
