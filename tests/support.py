"""Bases, strategies and independent references that many tests use."""

import json
from fractions import Fraction
from pathlib import Path

from hypothesis import strategies as st

from groupoid.bases import ChebyshevT, Hermite, Laguerre, Legendre, Monomial, ShiftedLegendre

ROOT = Path(__file__).parent.parent
PUBLISHED = json.loads((ROOT / "tests/data/published.json").read_text())

M, T, P, H, L = Monomial(), ChebyshevT(), Legendre(), Hermite(), Laguerre()
WITH_PARITY = [M, T, P, H]
GRADED = [*WITH_PARITY, L, ShiftedLegendre()]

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
