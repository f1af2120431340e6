"""Families with no recurrence, in which the derivative of vector n is n times vector n - 1."""

from __future__ import annotations

from functools import partial
from typing import final

from flint import fmpq
from typing_extensions import override

from groupoid._definitions.definition import Definition, Interval
from groupoid._definitions.graded import Expansion, Triangle
from groupoid._scalars.formula_algebra import RATIONAL, Algebra, Scalar
from groupoid.bases._basis import Basis


class _Appell(Basis):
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

    @override
    def _define(self) -> Definition:
        def to_powers(m: Algebra, n: Scalar, k: Scalar) -> Scalar:
            return m.binomial(n, k) * self._at_zero(m, k)

        def from_powers(m: Algebra, n: Scalar, k: Scalar) -> Scalar:
            return m.binomial(n, k) * self._constant(m, k)

        coefficient = partial(to_powers, RATIONAL)
        return Triangle(
            self, coefficient, coefficient, Expansion(fmpq(), 1, to_powers, from_powers)
        )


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
