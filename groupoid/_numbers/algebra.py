"""The two kinds of arithmetic that a family's definition can be evaluated in.

A family states its recurrence and its formulas once, against `Algebra`. They give FLINT rationals
under `RATIONAL` and SymPy expressions under `SYMBOLIC`.
"""

from typing import Any, Protocol, TypeAlias

from flint import fmpq

from groupoid._numbers.lazy import is_expression, sympy
from groupoid._numbers.reading import rational

Scalar: TypeAlias = Any
"""A FLINT rational or a SymPy expression, whichever the algebra in use makes."""


class Algebra(Protocol):
    def number(self, value: object) -> Scalar: ...


class _Rational:
    def number(self, value: object) -> fmpq:
        return fmpq(value) if isinstance(value, (int, fmpq)) else rational(value)


class _Symbolic:
    def number(self, value: object) -> Scalar:
        if is_expression(value):
            return value
        exact = rational(value)
        return sympy.Rational(int(exact.p), int(exact.q))


RATIONAL: Algebra = _Rational()
SYMBOLIC: Algebra = _Symbolic()
