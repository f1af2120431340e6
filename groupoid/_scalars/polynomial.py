"""Polynomials of expressions, with as much of FLINT's interface as the methods use."""

from __future__ import annotations

from collections.abc import Iterable
from itertools import zip_longest

from flint import fmpq

from groupoid._scalars.expression import Exact


class Polynomial:
    def __init__(self, coefficients: Iterable[Exact | int] = ()) -> None:
        self._coefficients = [fmpq(c) if isinstance(c, int) else c for c in coefficients]
        while self._coefficients and not self._coefficients[-1]:
            self._coefficients.pop()

    def coeffs(self) -> list[Exact]:
        return list(self._coefficients)

    def __len__(self) -> int:
        return len(self._coefficients)

    def __getitem__(self, degree: int) -> Exact:
        return self._coefficients[degree] if degree < len(self) else fmpq()

    def __add__(self, other: Polynomial | Exact) -> Polynomial:
        others = other._coefficients if isinstance(other, Polynomial) else [other]
        pairs = zip_longest(self._coefficients, others, fillvalue=fmpq())
        return Polynomial(a + b for a, b in pairs)

    def __sub__(self, other: Polynomial) -> Polynomial:
        return self + other * fmpq(-1)

    def __mul__(self, other: Polynomial | Exact | int) -> Polynomial:
        if not isinstance(other, Polynomial):
            return Polynomial(c * other for c in self._coefficients)
        terms = ((self * c).left_shift(n) for n, c in enumerate(other._coefficients) if c)
        return sum(terms, Polynomial())

    def left_shift(self, places: int) -> Polynomial:
        return Polynomial([fmpq()] * places + self._coefficients)

    def derivative(self) -> Polynomial:
        return Polynomial(c * n for n, c in enumerate(self._coefficients) if n)

    def __call__(self, x: Polynomial | Exact) -> Polynomial | Exact:
        total: Polynomial = Polynomial()
        for coefficient in reversed(self._coefficients):
            total = total * x + coefficient
        return total if isinstance(x, Polynomial) else total[0]
