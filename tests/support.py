"""Bases, strategies and independent references that many tests use."""

import json
from fractions import Fraction
from math import comb
from pathlib import Path

import attrs
from hypothesis import strategies as st

from groupoid import bases
from groupoid._matrices import elements

ROOT = Path(__file__).parent.parent
PUBLISHED = json.loads((ROOT / "tests/data/published.json").read_text())

M, T, U, P = bases.Monomial(), bases.ChebyshevT(), bases.ChebyshevU(), bases.Legendre()
H, L = bases.Hermite(), bases.Laguerre()
WITH_PARITY = [M, T, U, P, H, bases.HermiteE(), bases.Gegenbauer("3/4")]
GRADED = [
    *WITH_PARITY,
    L,
    bases.ChebyshevV(),
    bases.ChebyshevW(),
    bases.Jacobi("1/4", "-1/3"),
    bases.ShiftedLegendre(),
    bases.ShiftedChebyshevT(),
    bases.ShiftedChebyshevU(),
    bases.ShiftedChebyshevV(),
    bases.ShiftedChebyshevW(),
    bases.Bessel(),
    bases.FallingFactorial(),
    bases.RisingFactorial(),
]

graded = st.sampled_from(GRADED)
with_parity = st.sampled_from(WITH_PARITY)
fractions = st.fractions(-9, 9, max_denominator=12)
vectors = st.lists(fractions, max_size=12)


def exact(values):
    return [exact(v) if isinstance(v, list | tuple) else Fraction(v) for v in values]


def schoolbook(left, right):
    """The product of two lists of rows."""
    columns = list(zip(*right, strict=True))
    return [[sum(a * b for a, b in zip(r, c, strict=True)) for c in columns] for r in left]


def eye(size):
    return [[int(i == j) for j in range(size)] for i in range(size)]


def catalogue(size):
    """One basis of every polynomial family, each with this many vectors."""
    nodes = [Fraction(2 * i + 1, size) - 1 for i in range(size)]
    finite = [bases.Bernstein(size - 1), bases.Lagrange(nodes), bases.Newton(nodes)]
    return [basis[:size] for basis in GRADED] + finite


class Pell(bases.RecurrenceBasis):
    def recurrence(self, n):
        return 2, 0, -1


@attrs.frozen
class Charlier(bases.RecurrenceBasis):
    a: Fraction

    def recurrence(self, n):
        return 1, -(n + self.a), n * self.a


class Abel(bases.FormulaBasis):
    """x (x - n)^(n-1)."""

    def alpha(self, n, k):
        return comb(n - 1, k) * (-n) ** k if n else 1


def scaled(matrix, factor):
    """Wrong elements, for a test that sabotages the arithmetic."""
    return elements.from_rows([[factor * x for x in row] for row in matrix.rows()], matrix.ring)
