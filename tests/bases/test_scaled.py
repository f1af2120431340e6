"""A user's own normalisation."""

import dataclasses
import math
import pickle
import random
from fractions import Fraction

import attrs
import numpy as np
import pytest
import sympy

from groupoid import ChangeOfBasis, CoordinateArray, Coordinates, convert, dumps, errors, loads
from groupoid._kernels import salzer_floats
from groupoid._linear.rounding import ExactMethod
from groupoid.bases import Gauss, Haar, Legendre, ScaledBasis, Standard, Tensor
from groupoid.fields import GF
from groupoid.operators import derivative
from tests.floating import drawing
from tests.floating.test_contract import assert_contract, precision  # noqa: F401
from tests.support import M, P, T


class Rooted(ScaledBasis):
    def factor(self, n):
        return sympy.sqrt(2 * n + 1)


class Taylor(ScaledBasis):
    def factor(self, n):
        return Fraction(1, math.factorial(n))


@attrs.frozen
class Shifted(ScaledBasis):
    offset: object

    def factor(self, n):
        return n + self.offset


class Plain(ScaledBasis):
    def __init__(self, parent, ratio):
        super().__init__(parent)
        self.ratio = ratio

    def factor(self, n):
        return self.ratio**n


def test_each_vector_is_a_multiple():
    assert convert(Coordinates(M, [1, 1, 1, 1]), Taylor(M)).values == (1, 1, 2, 6)
    assert ChangeOfBasis(Legendre(scaling="probability"), Rooted(P))[:5].matrix == sympy.eye(5)
    assert ChangeOfBasis(P, Plain(P, 2))[1:6:2].matrix == sympy.diag(2, 8, 32)
    assert ChangeOfBasis(T, Taylor(P)).alpha(4, 4) == Fraction(9, 64 * 24)
    a = sympy.Symbol("a")
    assert convert(Coordinates(Shifted(P, a), [0, 1]), P).to_sympy()[1] == a + 1
    assert convert(Coordinates(Taylor(M)[:3].over(GF(5)), [0, 0, 1]), M.over(GF(5))).values == (
        0,
        0,
        3,
    )
    assert derivative(Taylor(M), Taylor(M))[:3].matrix == [[0, 1, 0], [0, 0, 1], [0, 0, 0]]
    assert CoordinateArray(Taylor(M), np.ones(300))(1) == pytest.approx(math.e, 1e-15)


def test_it_keeps_the_parents_fast_routes(monkeypatch):
    monkeypatch.setattr(ExactMethod, "__call__", None)
    monkeypatch.setattr(salzer_floats.CompensatedSalzer, "__init__", None)
    n = np.arange(30_000)
    found = convert(CoordinateArray(Shifted(P, 1), np.cos(n)), T)
    assert found.isclose(convert(CoordinateArray(P, np.cos(n) * (n + 1)), T), 1e-14)
    found = convert(CoordinateArray(T, np.cos(n[:600])), Rooted(P))
    expected = convert(CoordinateArray(T, np.cos(n[:600])), Legendre(scaling="probability"))
    assert np.allclose(found.values, expected.values, 0, 1e-14)
    assert (
        convert(CoordinateArray(Standard(2**12), np.ones(2**12)), Shifted(Haar(2**12), 2)).values[0]
        == 0.5
    )
    assert convert(CoordinateArray(Shifted(Gauss(P[:2]), 1), [2, 1]), P).values[0] == pytest.approx(
        2
    )
    square = Tensor(P[:20], P[:20])
    assert (
        convert(CoordinateArray(square, np.ones((20, 20))), Shifted(square, 1)).values[1, 4]
        == 1 / 25
    )


@pytest.mark.filterwarnings("ignore::groupoid.errors.ConditioningWarning")
@pytest.mark.parametrize(
    "basis", [Shifted(P, 1), Plain(P, 2), Plain(P, Fraction(1, 2)), Taylor(P)], ids=repr
)
def test_the_float_contract(basis):
    for ends in (T, basis), (basis, T):
        assert_contract(*ends, drawing.lopsided(random.Random(1), 135))


@pytest.mark.parametrize("basis", [Rooted(P)[:3], Shifted(T, 2), Plain(Taylor(M), 3)], ids=repr)
def test_it_is_a_value(basis):
    assert pickle.loads(pickle.dumps(basis)) == basis != Shifted(T, 3)
    assert loads(dumps(basis), bases=[Rooted, Shifted, Plain, Taylor]) == basis
    with pytest.raises(errors.GroupoidError, match="cannot be changed"):
        Plain(P, 2).ratio = 3


@pytest.mark.parametrize(
    ("action", "message"),
    [
        (lambda: convert(Coordinates(Shifted(P, -1), [1, 2]), P), "loses vector 1"),
        (lambda: convert(CoordinateArray(P, np.ones(200)), Shifted(P, -150)), "loses vector 150"),
        (lambda: Shifted(P, 1)[:5].over(GF(11))[:3].over(GF(3)), "residues"),
        (lambda: Shifted(M, 1)[:5].over(GF(3)), r"0 in GF\(3\)"),
        (lambda: convert(Coordinates(Shifted(P, math.sqrt(2)), [1]), P), "sympy.sqrt"),
        (lambda: convert(Coordinates(ScaledBasis(P), [1]), P), "write a subclass"),
        (lambda: Taylor(Legendre), "call it"),
    ],
)
def test_refusals(action, message):
    with pytest.raises(errors.GroupoidError, match=message):
        action()


def test_a_dataclass_is_told_to_declare_its_parent():
    @dataclasses.dataclass(frozen=True)
    class Powers(ScaledBasis):
        ratio: int

    with pytest.raises(errors.BasisError, match="parent: Basis"):
        repr(Powers(2))


def test_the_parent_must_be_a_basis_modulo_p():
    class Odd(ScaledBasis):
        def factor(self, n):
            return 2 * n + 1

    with pytest.raises(errors.BasisError, match="degree 2"):
        Odd(Legendre())[:4].over(GF(2))


class ByDegree(ScaledBasis):
    def factor(self, n):
        return n


class OddOnly(ScaledBasis):
    def factor(self, n):
        return n * (n % 2)


@pytest.mark.parametrize(
    ("kind", "cut"),
    [(ByDegree, slice(1, None)), *((k, slice(1, None, 2)) for k in (ByDegree, OddOnly))],
)
def test_an_element_needs_no_vector_that_the_slice_leaves_out(kind, cut):
    arrow = ChangeOfBasis(M[cut], kind(T)[cut])
    assert [arrow.alpha(3, k) for k in range(3)] == [12, 0, -9]
    assert [4 * arrow.inverse().alpha(3, k) * 3 for k in range(3)] == [1, 0, 9]
