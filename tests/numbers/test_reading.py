from decimal import Decimal
from fractions import Fraction

import flint
import numpy as np
import pytest
import sympy
from flint import fmpz
from hypothesis import given
from hypothesis import strategies as st

from groupoid import Coordinates, GroupoidError
from groupoid._scalars import notation
from tests.support import M


def read(value):
    return Coordinates(M, [value]).values[0]


@pytest.mark.parametrize(
    "value",
    [
        *("-1/10", " -1 / 10 ", "-.1", "-1e-1", "-0.01E+1", "-1.0D-01", "\N{MINUS SIGN}0.1"),
        *(-0.1, np.float32(-0.1), np.float64(-0.1), Decimal("-0.1"), Fraction(-1, 10)),
        *(sympy.Rational(-1, 10), sympy.Float("-0.1"), flint.fmpq(-1, 10)),
    ],
    ids=repr,
)
def test_every_spelling_is_exact(value):
    assert read(value) == Fraction(-1, 10)


@pytest.mark.parametrize("value", [7, "+7", "007.", np.int8(7), sympy.Integer(7), flint.fmpz(7)])
def test_integers(value):
    assert read(value) == 7


@given(st.floats(allow_nan=False, allow_infinity=False))
def test_a_float_is_the_decimal_that_it_prints_as(value):
    assert read(value) == Fraction(repr(value))


@pytest.mark.parametrize(
    "value",
    [
        *("", ".", "e5", "1/0", "1/2/3", "1,5", "0x10", "1 2", "\N{FULLWIDTH DIGIT ONE}"),
        *(float("inf"), Decimal("nan"), None, True, [1], [10**5000], sympy.nan),
    ],
    ids=lambda value: type(value).__name__,
)
def test_anything_else_is_refused(value):
    with pytest.raises(GroupoidError, match="at index 0"):
        read(value)


def test_the_quick_route_to_fractions_is_checked_and_has_a_fallback():
    def renamed(top, bottom):
        return object.__new__(Fraction)

    assert not notation._makes_fractions(renamed)
    assert notation._makes_fractions(notation._by_constructor)
    assert notation.in_lowest_terms(fmpz(-7), fmpz(9)) == Fraction(-7, 9)
