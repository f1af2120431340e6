"""Conversions and values on which a plain float method has no correct digit."""

import math
from fractions import Fraction

import mpmath
import numpy as np
import pytest
import sympy
from scipy.interpolate import BarycentricInterpolator

from groupoid import CoordinateArray as A
from groupoid import Coordinates, convert
from groupoid._linear.plan import MatrixProduct
from groupoid._spaces.family_calculus import step_table
from groupoid.bases import (
    Bernstein,
    Charlier,
    DiscreteOrthogonal,
    Gauss,
    Gegenbauer,
    Hahn,
    Jacobi,
    Krawtchouk,
    Lagrange,
    Laguerre,
    Legendre,
    Meixner,
    Monomial,
    Newton,
    Tensor,
    VectorBasis,
)
from tests import support
from tests.floating.drawing import AboutOne
from tests.support import H, L, M, P, T, U

pytestmark = pytest.mark.filterwarnings("ignore::groupoid.errors.ConditioningWarning")


def close(expected, tolerance=1e-14):
    return pytest.approx(expected, rel=tolerance, abs=0)


@pytest.mark.parametrize(("lam", "degree"), [(12, 1000), (16, 4000), (16, 100_000)])
def test_a_unit_vector_far_up_in_gegenbauer(lam, degree):
    """Against the closed form of the connection coefficients."""
    found = convert(unit(degree), Gegenbauer(lam))
    rf, half = mpmath.rf, mpmath.mpf(0.5)
    for k in (0, 1, 7, 40, degree // 4, degree // 2):
        with mpmath.workdps(40):
            top = rf(half, degree - k) * rf(half - lam, k) * (lam + degree - 2 * k)
            expected = float(top / (lam * rf(lam + 1, degree - k) * mpmath.factorial(k)))
        assert abs(found.values[degree - 2 * k] - expected) <= 1e-14 * abs(found.values).max()


def unit(degree):
    return A(P, np.r_[np.zeros(degree), 1])


def test_a_long_running_sum_keeps_its_digits():
    length = 10**6
    found = convert(A(U, np.full(length, 0.1)), T).values
    assert found[2] == close(0.1 * (length - 2), 1e-15)


def test_an_element_that_underflows():
    last = convert(A(L, np.full(200, 1e100)), M).values[-1]
    assert last == close(float(-Fraction(1e100) / math.factorial(199)))


def test_an_element_beyond_floats_with_an_irrational_parameter():
    target, source = Monomial(domain=("-1e-200", "1e-200")), Laguerre(sympy.sqrt(2))
    assert convert(A(source, [0, 0, 1e300]), target).values[2] == close(0.5e-100)
    assert convert(A(target, [0, 0, 1e-300]), source).values[2] == close(2e100)


def test_values_at_spreading_nodes():
    x = [m * 10**e for e in range(4) for m in (1, 2, 5)] + [10000]
    c = A(Lagrange(x), np.log10(x))
    assert c(3.0) == close(0.4953734515231984)
    assert c(x).tolist() == np.log10(x).tolist()


def test_values_at_many_nodes_are_as_good_as_scipys():
    nodes, x = np.cos(np.pi * np.arange(1500) / 1499), np.linspace(-1, 1, 77)
    theirs = abs(BarycentricInterpolator(nodes, np.exp(nodes))(x) - np.exp(x)).max()
    assert abs(A(Lagrange(nodes), np.exp(nodes))(x) - np.exp(x)).max() <= 2 * theirs < 1e-13


@pytest.mark.parametrize(
    ("basis", "values", "x", "expected"),
    [
        (Bernstein(30), np.eye(31)[30], 0.2, 1.073741824e-21),
        (Bernstein(2000), np.ones(2001), 0.25, 1),
        (Bernstein(1), [1, 3], 2j, 1 + 4j),
        (AboutOne(), np.ones(61), 1.0, 1),
        (AboutOne(), np.eye(61)[60] * 1j, 1 + 0.125j, 2.0**-180 * 1j),
        (AboutOne(), [0, 1], 1.0, 0),
        (
            VectorBasis(M, [Coordinates.unit(M, 0), [-1, 1], [1, -2, 1]]),
            [0, 0, 1],
            1 + 2**-30,
            2**-60,
        ),
        (VectorBasis(Legendre(scaling="orthonormal")[1::2], [[2]]), [1], 1.0, 6**0.5),
        (Lagrange([0.1, 0.2, 1e-30]), [1, 0, 1e30], 0.1, 1),
        (Lagrange([1, 1 + Fraction(1, 10**40)]), [0, 1], 2.0, 1e40),
        (Lagrange([0, 1]), [1, 3], 1e20j, 1 + 2e20j),
        (Newton([10**9 + Fraction(1, 3), 0]), [0, 1], 1e9, -1 / 3),
        (Legendre(domain=(10**15, 10**15 + 3)), [0, 1], 1e15 + 1, -1 / 3),
        (Laguerre(171, scaling="orthonormal"), [1], 0.0, float(mpmath.factorial(171) ** -0.5)),
        (Jacobi(2000, 0, scaling="orthonormal"), [1], 0.0, 2001**0.5 * 2**-1000.5),
        (Legendre(domain=(0, "1e200"), scaling="monic"), [1, 0, 0], 1.0, 1),
        (Monomial(domain=("-1e-400", "1e-400")), [0, 1], 1e-300, 1e100),
        (M, [0, 0, 1e-300, 1e-300], 1e150, 1e150),
        (H, np.eye(301)[300] * 1e-320, 0.0, float(mpmath.hermite(300, 0) * 1e-320)),
    ],
    ids=lambda value: repr(value)[:30],
)
def test_a_value(basis, values, x, expected):
    assert A(basis, values)(x) == close(expected)


@pytest.mark.parametrize("basis", [P[:3], Bernstein(2), Lagrange([0, 1, 2]), AboutOne()], ids=repr)
def test_a_nan_spoils_only_its_own_values(basis):
    found = A(basis, [[1, np.nan], [2, 1], [3, 1]])([0.5, np.nan])
    assert np.isfinite(found).tolist() == [[True, False], [False, False]]


def test_a_batch_skips_only_the_zeros_of_a_matrix():
    rng = np.random.default_rng(0)
    matrix, batch = rng.normal(size=(600, 600)), rng.normal(size=(600, 64))
    assert MatrixProduct(matrix)(batch) == pytest.approx(matrix @ batch)


def test_a_parameter_next_to_a_whole_number_keeps_its_digits():
    gap = Fraction(1, 3 * 10**12)
    family = Laguerre(gap - 1100)
    (found,) = step_table(family, lambda step: [step.c], 1101)
    assert found[1100] == pytest.approx(float(gap / 1101), rel=1e-14, abs=0)


@pytest.mark.parametrize(
    "basis",
    [
        Charlier("1/2"),
        Hahn(0, 0, 40),
        Krawtchouk("1/10", 40),
        Meixner(2, "1/3"),
        support.Charlier(Fraction(1, 2)),
    ],
    ids=repr,
)
def test_a_discrete_family_at_its_own_points(basis):
    vectors, points = np.c_[np.eye(41)[40], 0.9 ** np.arange(41)], [0, 1, 2, 2.5, 39]
    expected = [[float(Coordinates(basis, c)(x)) for x in points] for c in vectors.T]
    assert A(basis, vectors)(points) == close(np.array(expected), 1e-11)


def test_a_discrete_family_as_a_factor():
    assert A(Tensor(Hahn(0, 0, 40), P[:1]), np.eye(41)[:, 40:])(0, 0) == close(1)


def test_data_comes_back_from_its_own_polynomials():
    nodes, data = np.arange(60) / 10, np.cos(np.arange(60) ** 2)
    c = convert(A(Lagrange(nodes), data), DiscreteOrthogonal(nodes, scaling="orthonormal"))
    assert abs(c(nodes) - data).max() < 1e-11


def test_many_values_come_back_from_a_discrete_family():
    points, data = Lagrange(range(130)), np.cos(np.arange(130) ** 2)
    c = convert(A(points, data), Hahn(0, 0, 129, scaling="orthonormal"))
    assert abs(convert(c, points).values - data).max() < 1e-14


@pytest.mark.parametrize("size", [32, 50])
def test_the_whole_rule_of_a_discrete_weight_is_that_weight(size):
    family, data = Hahn(0, 0, size - 1, scaling="orthonormal"), np.cos(np.arange(size) ** 2)
    rule = Gauss(family)
    assert (rule.nodes.tolist(), rule.weights.tolist()) == (list(range(size)), [1] * size)
    expected = convert(A(Lagrange(range(size)), data), family).values
    assert abs(convert(A(rule, data), family).values - expected).max() < 1e-14
