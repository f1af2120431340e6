"""The well-conditioned bases that floats pass through on the way from one basis to another."""

from __future__ import annotations

from flint import fmpq
from typing_extensions import override

from groupoid._kernels.jacobi_connection import JacobiForm
from groupoid._kernels.three_term import Step, jacobi_step
from groupoid._linear import sizes
from groupoid._linear.connection import Connection
from groupoid._linear.node import Node
from groupoid._linear.operator import Operator
from groupoid._linear.sequence import Interval, PolynomialSequence, Powers, Recurrence
from groupoid._linear.space import Space
from groupoid._scalars import rings

_HALF = fmpq(1, 2)


class Intermediate(Node):
    """Legendre's or Chebyshev's polynomials on an interval. Users never see it."""

    def __init__(
        self,
        space: Space,
        ends: Interval,
        exponents: tuple[fmpq, fmpq],
        multiple: tuple[fmpq, fmpq],
    ) -> None:
        scale = 2 / (ends[1] - ends[0])
        self.form = JacobiForm(*exponents, *multiple, (scale, -1 - scale * ends[0]))
        self._parameters = *exponents, *multiple
        self._space, self._identity, self._ends = space, (self.form, space), ends
        self._scalar_ring, self._longest_bits = (
            rings.of(space.field, ends),
            sizes.longest_bits(ends),
        )
        self._recurrence = Recurrence(
            self, self._step, self._scalar_ring, self._longest_bits, jacobi=self.form
        )

    def _step(self, n: int) -> Step:
        alpha, beta, top, bottom, (scale, shift), _ = self.form
        a, b, c = jacobi_step(alpha, beta, fmpq(n))
        ratio = (top + n) / (bottom + n)
        both = ratio * (top + n - 1) / (bottom + n - 1) if n else 0
        return Step(ratio * a * scale, ratio * (a * shift + b), both * c)

    @override
    def _to_parent(self, count: int) -> Operator:
        degrees = self._space.degrees.first(count)
        return Connection(Powers(self._space.field), self._recurrence, degrees)

    @override
    def _sequence(self, count: int) -> PolynomialSequence:
        return self._recurrence.sequence(self._space.degrees.first(count))

    @override
    def _in_space(self, space: Space, stop: int) -> Node | None:
        if not space.has_degrees or (space.degrees.step == 2 and not self._has_parity(stop)):
            return None
        alpha, beta, top, bottom = self._parameters
        return Intermediate(space, self._ends, (alpha, beta), (top, bottom))

    @property
    @override
    def _is_graded(self) -> bool:
        return True

    @property
    @override
    def _home_interval(self) -> Interval:
        return self._ends

    @override
    def _has_parity(self, stop: int) -> bool:
        return self.form.alpha == self.form.beta and self.form.variable[1] == 0

    @override
    def __repr__(self) -> str:
        return "orthogonal polynomials on ({}, {})".format(*self._ends)


def legendre(space: Space, ends: Interval) -> Intermediate:
    return Intermediate(space, ends, (fmpq(), fmpq()), (fmpq(1), fmpq(1)))


def chebyshev(
    space: Space, ends: Interval, exponents: tuple[fmpq, fmpq] = (-_HALF, -_HALF)
) -> Intermediate:
    """Of the kind whose weight has these exponents, and by default of the first."""
    is_second_kind = exponents == (_HALF, _HALF)
    multiple = (fmpq(2), 1 + _HALF) if is_second_kind else (fmpq(1), _HALF)
    return Intermediate(space, ends, exponents, multiple)
