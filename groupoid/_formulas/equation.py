"""The source's differential or difference equation, as it acts on coefficients in the target.

In the monic target, multiplying by x and integrating (or summing) each have three diagonals. So the
equation, integrated twice, joins at most five coefficients c[m] in a row, for every m from 2 up.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import cache
from math import factorial, prod
from typing import TypeAlias

from flint import fmpq

from groupoid._kernels.three_term import Step
from groupoid._scalars.polynomial import Polynomial
from groupoid._scalars.rings import Scalar
from groupoid.bases._closed_forms import Equation

Row: TypeAlias = dict[int, Scalar]
"""The factor of c[m + j], for each j."""

Operator: TypeAlias = Callable[[int], Row]
"""Gives the row at m + i, for any i."""


class Operators:
    """On the coefficients in one family, at a degree m that is a symbol."""

    def __init__(self, step: Callable[[Scalar], Step], equation: Equation, m: Scalar) -> None:
        self._own, self._m = equation, m
        self._step = cache(lambda i: step(m + i))
        self._leading = cache(self._leading_terms)
        self._times_x, self._integral = cache(self._times_x_row), cache(self._integral_row)

    def relations(self, source: Equation, n: Scalar) -> list[Row]:
        """The source's equation; and less the target's own, if that lowers its order."""
        level = -_eigenvalue(source, n)
        found = [self._integrated(source, lambda i: {0: level})]
        if (share := _proportion(source.sigma, self._own.sigma)) is not None:
            rest = Equation(Polynomial(), source.tau - self._own.tau * share, source.step)

            def levels(i: int) -> Row:
                return {0: level + share * _eigenvalue(self._own, self._m + i)}

            found.append(self._integrated(rest, levels))
        return found

    def _integrated(self, equation: Equation, level: Operator) -> Row:
        """With D for the derivative or the forward difference, g D is D g(x - h) less g's slope."""
        sigma, tau, h = equation
        if not sigma:
            inner = _sum(level, self._of(_slope(tau, h) * -1))
            return _sum(self._of(_moved(tau, -h)), _product(self._integral, inner))(0)
        # Taken at x + h, it is second D^2 y + (first + h level) D y + level y.
        second, first = _moved(sigma + tau * h, h), _moved(tau, h)
        inmost = _sum(level, self._of(_slope(_slope(second, h) - first, h)))
        middle = self._of(_moved(first - _slope(second, h) * 2, -h))
        if h:
            middle = _sum(middle, level)
        inner = _sum(middle, _product(self._integral, inmost))
        return _sum(self._of(_moved(second, -2 * h)), _product(self._integral, inner))(0)

    def _of(self, polynomial: Polynomial) -> Operator:
        """The product with a polynomial."""
        found: Operator = _constant(fmpq())
        for coefficient in reversed(polynomial.coeffs()):
            found = _sum(_product(self._times_x, found), _constant(coefficient))
        return found

    def _times_x_row(self, i: int) -> Row:
        here, following = self._step(i), self._step(i + 1)
        return {-1: fmpq(1), 0: -here.b / here.a, 1: following.c / (following.a * here.a)}

    def _integral_row(self, i: int) -> Row:
        return {-1: 1 / (self._m + i), 0: self._structure(i)[0], 1: self._structure(i + 1)[1]}

    def _structure(self, i: int) -> tuple[Scalar, Scalar]:
        """e and f in p[m] = D p[m+1] / (m + 1) + e D p[m] + f D p[m-1], from the leading terms."""
        m, (u, w) = self._m + i, self._leading(i)
        above, own = self._of_derivative(i + 1), self._of_derivative(i)
        e = (u - above[0] / (m + 1)) / m
        return e, (w - above[1] / (m + 1) - e * own[0]) / (m - 1)

    def _leading_terms(self, i: int) -> tuple[Scalar, Scalar]:
        """The coefficients of x^(m-1) and x^(m-2) in the monic p[m], from its own equation."""
        (sigma, tau, h), m = self._own, self._m + i

        def one_down(j: Scalar) -> Scalar:
            return j * (j - 1) * sigma[1] + j * tau[0] + h * tau[1] * _choose(j, 2)

        by_step = 2 * sigma[2] * _choose(m, 4) + tau[1] * _choose(m, 3) + tau[0] * _choose(m, 2)
        two_down = m * (m - 1) * sigma[0] + h * by_step
        top, second, third = (_eigenvalue(self._own, m - j) for j in range(3))
        u = one_down(m) / (top - second)
        return u, (two_down + u * one_down(m - 1)) / (top - third)

    def _of_derivative(self, i: int) -> tuple[Scalar, Scalar]:
        """The two coefficients after the leading one in D p[m]."""
        m, h, (u, w) = self._m + i, self._own.step, self._leading(i)
        third = h * (_choose(m, 3) + _choose(m - 1, 2) * u) + (m - 2) * w
        return h * _choose(m, 2) + (m - 1) * u, third


def _eigenvalue(equation: Equation, n: Scalar) -> Scalar:
    return n * (n - 1) * equation.sigma[2] + n * equation.tau[1]


def _choose(m: Scalar, count: int) -> Scalar:
    return prod(m - i for i in range(count)) / factorial(count)


def _moved(polynomial: Polynomial, by: int) -> Polynomial:
    found = polynomial(Polynomial([by, 1]))
    assert isinstance(found, Polynomial)
    return found


def _slope(polynomial: Polynomial, h: int) -> Polynomial:
    """The derivative, or the backward difference."""
    return polynomial - _moved(polynomial, -1) if h else polynomial.derivative()


def _proportion(first: Polynomial, second: Polynomial) -> Scalar | None:
    if not first or len(first) != len(second):
        return None
    share = first[len(first) - 1] / second[len(first) - 1]
    return share if all(c == 0 for c in (first - second * share).coeffs()) else None


def _constant(value: Scalar) -> Operator:
    return lambda i: {0: value} if value else {}


def _sum(*terms: Operator) -> Operator:
    return cache(lambda i: _collected([pair for term in terms for pair in term(i).items()]))


def _product(left: Operator, right: Operator) -> Operator:
    def row(i: int) -> Row:
        used = ((j, x) for j, x in left(i).items() if x)
        return _collected([(j + k, x * y) for j, x in used for k, y in right(i + j).items()])

    return cache(row)


def _collected(terms: Sequence[tuple[int, Scalar]]) -> Row:
    row: Row = {}
    for j, value in terms:
        row[j] = row.get(j, fmpq()) + value
    return {j: value for j, value in row.items() if value}
