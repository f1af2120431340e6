"""The two kinds of arithmetic that a family's definition can be evaluated in.

A family states its recurrence and its formulas once, against `Algebra`. They give FLINT rationals
under `RATIONAL`, where degrees are ints, and SymPy expressions under `SYMBOLIC`, where degrees may
be symbols.
"""

from __future__ import annotations

from collections.abc import Hashable
from functools import cache
from math import prod
from typing import Any, Protocol, TypeAlias

from flint import fmpq, fmpz

from groupoid._runtime.lazy import is_expression, sympy
from groupoid._scalars.extensions import special
from groupoid._scalars.reading import rational

Scalar: TypeAlias = Any
"""An int, a FLINT rational or a SymPy expression, whichever the algebra in use makes."""

_MOST_CACHED = 5000
"""FLINT keeps Bernoulli's numbers up to this one, which take a few megabytes."""


class Algebra(Hashable, Protocol):
    def number(self, value: object) -> Scalar: ...

    def rising(self, start: Scalar, length: Scalar) -> Scalar:
        """start (start + 1) ... (start + length - 1)."""

    def factorial(self, n: Scalar) -> Scalar: ...

    def binomial(self, n: Scalar, k: Scalar) -> Scalar: ...

    def delta(self, n: Scalar) -> Scalar:
        """1 if n is 0, and otherwise 0."""

    def cycles(self, n: Scalar, k: Scalar) -> Scalar:
        """The unsigned Stirling number of the first kind."""

    def partitions(self, n: Scalar, k: Scalar) -> Scalar:
        """The Stirling number of the second kind."""

    def bernoulli(self, n: Scalar) -> Scalar:
        """Bernoulli's polynomial at 0, so that it is -1/2 for n = 1."""


class _Rational:
    def number(self, value: object) -> fmpq:
        return fmpq(value) if isinstance(value, (int, fmpq)) else rational(value)

    def rising(self, start: Scalar, length: int) -> fmpq:
        top, bottom = fmpq(start).p, fmpq(start).q
        if bottom == 1:
            return fmpq(top.rising(length))
        return fmpq(prod(top + i * bottom for i in range(length)), bottom**length)

    def factorial(self, n: int) -> fmpq:
        return fmpq(fmpz.fac_ui(fmpz(n)))

    def binomial(self, n: int, k: int) -> fmpq:
        return fmpq(fmpz.bin_uiui(n, k))

    def delta(self, n: int) -> fmpq:
        return fmpq(int(n == 0))

    def cycles(self, n: int, k: int) -> fmpq:
        return fmpq(abs(fmpz.stirling_s1(n, k)))

    def partitions(self, n: int, k: int) -> fmpq:
        return fmpq(fmpz.stirling_s2(n, k))

    def bernoulli(self, n: int) -> fmpq:
        return fmpq.bernoulli(n, cache=n < _MOST_CACHED)


class _Symbolic:
    def number(self, value: object) -> Scalar:
        if is_expression(value):
            return value
        if hasattr(value, "in_sympy"):
            return value.in_sympy()
        exact = rational(value)
        return sympy.Rational(int(exact.p), int(exact.q))

    def rising(self, start: Scalar, length: Scalar) -> Scalar:
        return sympy.rf(start, length)

    def factorial(self, n: Scalar) -> Scalar:
        return sympy.factorial(n)

    def binomial(self, n: Scalar, k: Scalar) -> Scalar:
        return sympy.binomial(n, k)

    def delta(self, n: Scalar) -> Scalar:
        return sympy.KroneckerDelta(n, 0)

    def cycles(self, n: Scalar, k: Scalar) -> Scalar:
        return special.stirling1(n, k)

    def partitions(self, n: Scalar, k: Scalar) -> Scalar:
        return special.stirling2(n, k)

    def bernoulli(self, n: Scalar) -> Scalar:
        return sympy.bernoulli(n, 0)


RATIONAL: Algebra = _Rational()
SYMBOLIC: Algebra = _Symbolic()


@cache
def symbols() -> tuple[sympy.Symbol, sympy.Symbol]:
    """The n and the k of every formula."""
    n, k = sympy.symbols("n k", integer=True, nonnegative=True)
    return n, k


def without_floats(expression: Scalar) -> Scalar:
    """A SymPy expression with each float replaced by the decimal that it prints as."""
    floats = expression.atoms(sympy.Float)
    return expression.xreplace({part: SYMBOLIC.number(rational(part)) for part in floats})
