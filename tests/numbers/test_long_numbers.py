"""Numbers with more digits than Python will write are printed all the same."""

import pickle
import sys

import pytest
import sympy

from groupoid import ChangeOfBasis, Coordinates, LinearMap, errors, interop, limits
from groupoid._scalars.special import CodePrinter, written
from groupoid.bases import ChebyshevT, Gegenbauer, Lagrange, Standard, VectorBasis
from tests.support import M, P

a, x = sympy.symbols("a x")
LONG, DIGITS = 10**5000, "1" + "0" * 5000


def test_coordinates():
    limit, c = sys.get_int_max_str_digits(), Coordinates(P, [LONG * a])
    assert str(c) == f"{DIGITS}*a P_0"
    assert repr(c) == f"Coordinates(Legendre(), [{DIGITS}*a])"
    assert c._repr_latex_() == f"${DIGITS} a P_{{0}}$"
    assert sys.get_int_max_str_digits() == limit


@pytest.mark.parametrize(
    "value", [a / LONG + 1, sympy.sin(LONG * a), a + (10 * LONG) ** a], ids="abc"
)
def test_every_value_that_holds_one(value):
    E = Standard(2)
    bases = Lagrange([0, value]), VectorBasis(M, [[1], [value, 1]])
    holders = Coordinates(P, [value]), LinearMap(E, E, [[value, 0], [0, 1]])
    for holder in *bases, *holders, ChangeOfBasis(M[:2], bases[1]):
        assert all(DIGITS in text for text in (str(holder), repr(holder), holder._repr_latex_()))
        assert pickle.loads(pickle.dumps(holder)) == holder


def test_formulas():
    assert DIGITS in ChangeOfBasis(M, Gegenbauer(LONG)).alpha._repr_latex_()
    assert DIGITS in repr(ChebyshevT(domain=(0, LONG * a)))
    assert eval(CodePrinter().doprint(a / LONG + LONG), {"a": a, "S": sympy.S}) == a / LONG + LONG


def test_messages():
    E = Standard(1)
    with pytest.raises(errors.InputError, match=f"is 1, not {DIGITS}"):
        ChangeOfBasis.from_matrix(E, E, [[LONG * a]])
    with pytest.raises(errors.InputError, match=r"^10+\.\.\.0+\*sin"):
        interop.from_sympy(LONG * sympy.sin(x), x, M)
    with pytest.raises(errors.InputError, match="not a limit"), limits.override(digits=-LONG):
        pass


@pytest.mark.parametrize("value", [-a / 3 - sympy.Rational(2, 7), a ** sympy.Rational(-2, 3), -a])
def test_short_numbers_are_written_as_sympy_writes_them(value):
    assert (written(value), written(value, as_latex=True)) == (str(value), sympy.latex(value))
