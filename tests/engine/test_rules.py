"""Paths on which one construction meets another."""

import warnings

import numpy as np
import pytest
from scipy.interpolate import BPoly

from groupoid import ChangeOfBasis, CoordinateArray, Coordinates, convert, operators
from groupoid._linear.operator import Operator
from groupoid._linear.rounding import ExactMethod
from groupoid.bases import Bernstein, Dual, Gauss, ScaledBasis, SubspaceBasis, Tensor, Zernike
from tests.support import M, P, T


class Counted(ScaledBasis):
    def factor(self, n):
        return n + 2


@pytest.mark.parametrize(
    ("target", "source"),
    [
        (Dual(Counted(Tensor(P[:6], P[:6]))), Dual(Tensor(M[:6], M[:6]))),
        (Dual(Counted(Dual(Tensor(P[:6], P[:6])))), Tensor(M[:6], M[:6])),
        (Dual(Counted(Dual(Tensor(P[:3], P[:3])))), Zernike(2)),
    ],
    ids=repr,
)
def test_digits_are_measured_between_a_dual_and_a_tensor(target, source):
    values = np.arange(source.dimension) % 7 - 3
    found = convert(CoordinateArray(source, values.reshape(source.shape)), target)
    assert found.isclose(CoordinateArray.from_exact(convert(Coordinates(source, values), target)))


def test_a_subspace_under_two_duals_passes_to_an_unbounded_basis():
    plane = Dual(Counted(Dual(SubspaceBasis(P[:4], [[1, 2, 0, 1], [0, 1, 3, 1]]))))
    expected = Coordinates(P, ["1/2", "5/3", 2, "7/6"])
    assert convert(Coordinates(plane, [1, 2]), P) == expected
    assert convert(CoordinateArray(plane, [1, 2]), P).isclose(CoordinateArray.from_exact(expected))


def test_bernstein_reaches_nodes_within_its_interval_in_floats(monkeypatch, empty_cache):
    monkeypatch.setattr(ExactMethod, "__call__", None)
    monkeypatch.setattr(Operator, "rounded", None)
    rule, controls = Gauss(type(T)(domain=(1, "1/2"))[:200]), np.cos(np.arange(200))
    with warnings.catch_warnings(action="ignore"):
        found = convert(CoordinateArray(Bernstein(199), controls), rule).values
    assert found == pytest.approx(BPoly(controls[:, None], [0, 1])(rule.nodes), abs=1e-12)


def test_a_dual_map_that_is_made_again_finds_its_plan(monkeypatch):
    def pulled_back():
        return operators.derivative(P, T)[:9].dual() @ CoordinateArray(Dual(P[:9]), np.ones(9))

    first = pulled_back()
    monkeypatch.setattr(Operator, "rounded", None)
    assert pulled_back() == first
    assert first.values.tolist() == pytest.approx(np.arange(9) ** 2)


def test_an_arrow_and_its_dual_do_not_share_a_plan():
    f = operators.inclusion(M[:3], P[:3])
    assert (f @ CoordinateArray(f.source, [0, 0, 2])).values.tolist() == [-1, 0, 3]
    assert (f.dual() @ CoordinateArray(Dual(f.target), [0, 0, 2])).values.tolist() == [0, 0, 3]
    assert f == ChangeOfBasis(M, P)[:3]


def test_an_exact_vector_of_a_subspace_has_the_length_of_its_parent():
    lines = SubspaceBasis(P[:4], [[1, 1, 0, 0], [0, 1, 0, 0]])
    assert convert(Coordinates(lines, [1, 2]), T).values == (1, 3, 0, 0)
