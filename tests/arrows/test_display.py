import pytest

import groupoid
from groupoid import ChangeOfBasis, Coordinates
from groupoid._kernels import salzer
from tests.support import H, M, P, T


def test_rows_and_columns_are_labelled_by_degree():
    assert str(ChangeOfBasis(M, T)[1:6:2]).splitlines() == [
        "Monomial()[1:6:2] <- ChebyshevT()[1:6:2]",
        "     T_1  T_3  T_5",
        "x^1    1   -3    5",
        "x^3    0    4  -20",
        "x^5    0    0   16",
    ]


@pytest.mark.parametrize("cut", [slice(None), slice(10**9)])
def test_a_big_arrow_computes_only_the_corner_that_it_shows(cut, monkeypatch):
    stops, columns = [], salzer.packed_columns
    monkeypatch.setattr(
        salzer, "packed_columns", lambda *a: stops.append(len(a[0]) + 1) or columns(*a)
    )
    lines = str(ChangeOfBasis(T, P)[cut]).splitlines()
    assert lines[2].split() == ["T_0", "1", "0", "1/4", "0", "9/64", "0", "..."]
    assert set(lines[-1].split()) == {"..."}
    assert stops == [6]


def test_latex():
    arrow = ChangeOfBasis(P, T)
    assert r"P_{0} & 1 & 0 & -\frac{1}{3} \\" in arrow[:3]._repr_latex_()
    assert r"\ddots" in arrow._repr_latex_()
    assert r"0 & 0 & \frac{4}{3} \\" in arrow[:3].matrix._repr_latex_()
    assert Coordinates(M, ["-1/2", 0, 1])._repr_latex_() == r"$-\frac{1}{2} x^{0} + x^{2}$"


def test_coordinates_print_as_a_sum():
    assert str(Coordinates(H[1::2], [-1, 0, "-2/3"])) == "-H_1 - 2/3 H_5"
    assert str(Coordinates(H, [])) == "0"
    assert str(Coordinates(H, range(99))).endswith("5 H_5 + ...")


@pytest.mark.parametrize(
    "value",
    [
        ChangeOfBasis(T, P)[2:],
        ChangeOfBasis(T, P)[:3].matrix,
        Coordinates(P, ["1/3", -(10**5000)]),
        groupoid.BasisGroupoid(T, P)[::2],
    ],
    ids=lambda value: type(value).__name__,
)
def test_repr_evaluates_back(value):
    assert eval(repr(value), vars(groupoid) | vars(groupoid.bases)) == value
