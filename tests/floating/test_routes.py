"""The float routes outside the Jacobi class: recurrences, nodes, controls, wavelets and waves."""

import math
import pickle
import random
import tracemalloc
import warnings
from fractions import Fraction

import mpmath
import numpy as np
import pytest
import scipy.fft
import sympy
from numpy.polynomial import chebyshev, legendre
from scipy import special

from groupoid import (
    BasisGroupoid,
    ChangeOfBasis,
    CoordinateArray,
    Coordinates,
    bases,
    convert,
    dumps,
    errors,
    loads,
    pair,
    theory,
)
from groupoid._linear import thresholds
from groupoid._linear.rounding import ExactMethod
from groupoid.bases import (
    Bernstein,
    ChebyshevT,
    Cosine,
    Dual,
    Fourier,
    Gauss,
    Haar,
    Hermite,
    HermiteE,
    Jacobi,
    Lagrange,
    Laguerre,
    Legendre,
    Lobatto,
    Standard,
)
from groupoid.fields import GF
from groupoid.operators import derivative, gram, integration
from tests.floating import drawing
from tests.floating.test_contract import assert_contract, cut, precision  # noqa: F401
from tests.support import H, L, M, P, T, U

V, W = bases.ChebyshevV(), bases.ChebyshevW()
WIDE, NARROW = (-1.234567890123456, 2.718281828459045), (-0.9876543210987654, 2.345678901234567)
unwarned = pytest.mark.filterwarnings("ignore::groupoid.errors.ConditioningWarning")


def smooth(x):
    return np.exp(np.sin(x))


def to(target, source, values):
    return convert(CoordinateArray(source, values), target).values


@pytest.fixture
def never_exact(monkeypatch, empty_cache):
    monkeypatch.setattr(ExactMethod, "__call__", None)


@unwarned
@pytest.mark.seeds(40)
def test_two_recurrences_keep_the_contract(seed, monkeypatch, empty_cache):
    """In turn: with each element checked, with each column checked, and with no matrix kept."""
    short, kept = [(128, 3500), (8, 3500), (8, 8)][seed % 3]
    for name, value in {"SHORT": short, "MAX_CACHED_LENGTH": kept}.items():
        monkeypatch.setattr(thresholds, name, value)
    rng = random.Random(seed)
    length = rng.choice([17, 33, 34, 50])
    positions, symmetric = cut(rng, length)
    ends = [drawing.graded(rng, symmetric=symmetric)[positions] for _ in "ts"]
    assert_contract(*ends, drawing.lopsided(rng, length))


@unwarned
@pytest.mark.parametrize(
    ("target", "source"),
    [(Hermite(domain=NARROW), HermiteE(domain=WIDE)), (H, HermiteE()), (H, L), (L, Laguerre(1))],
    ids=repr,
)
def test_unstable_recurrences_and_true_zeros(target, source, never_exact):
    exact = ChangeOfBasis(target, source)[:60].to_numpy()
    assert np.allclose(to(target, source, np.eye(60)), exact, 3e-16, 0)


def test_a_long_change_of_laguerres_parameter(never_exact):
    """The elements are (1/2)_k / k!, at a distance k from the diagonal."""
    c = np.cos(np.arange(1500.0) ** 2)
    kernel = np.array([math.comb(2 * k, k) / 4**k for k in range(1500)])
    expected = [math.fsum(kernel[: 1500 - i] * c[i:]) for i in range(1500)]
    assert abs(to(L, Laguerre("1/2"), c) - expected).max() < 1e-14


@unwarned
def test_a_long_change_of_domain_underflows_harmlessly(never_exact):
    series = CoordinateArray(ChebyshevT(domain=WIDE), 1 / (1 + np.arange(1200.0)) ** 2)
    x = np.linspace(*NARROW, 7)
    for target in ChebyshevT(domain=NARROW), Legendre(domain=NARROW, scaling="orthonormal"):
        assert abs(convert(series, target)(x) - series(x)).max() < 1e-13


RULES = {
    P: special.roots_legendre,
    T: special.roots_chebyt,
    U: special.roots_chebyu,
    V: lambda n: special.roots_jacobi(n, -0.5, 0.5),
    W: lambda n: special.roots_jacobi(n, 0.5, -0.5),
    Jacobi("1/4", "-1/3", scaling="monic"): lambda n: special.roots_jacobi(n, 0.25, -1 / 3),
    bases.Gegenbauer(3): lambda n: special.roots_gegenbauer(n, 3),
    bases.ShiftedLegendre(): special.roots_sh_legendre,
    bases.ShiftedChebyshevU(): special.roots_sh_chebyu,
    Laguerre("1/2"): lambda n: special.roots_genlaguerre(n, 0.5),
    H: special.roots_hermite,
    HermiteE(scaling="orthonormal"): special.roots_hermitenorm,
}


@pytest.mark.parametrize("family", RULES, ids=repr)
def test_gauss_agrees_with_scipy(family):
    for count in 1, 2, 7, 64, 301:
        rule, (nodes, weights) = Gauss(family[:count]), RULES[family](count)
        assert np.allclose(rule.nodes, nodes, 1e-12, 1e-15)
        assert np.allclose(rule.weights, weights, 1e-7 if count > 7 else 1e-13, 1e-300)


def test_published_rules():
    five = Lobatto(P[:5])
    assert np.allclose(five.nodes, [-1, -math.sqrt(3 / 7), 0, math.sqrt(3 / 7), 1], 3e-16, 0)
    assert np.allclose(five.weights, [1 / 10, 49 / 90, 32 / 45, 49 / 90, 1 / 10], 1e-15, 0)
    three = Gauss(Legendre(domain=(4, 0))[:3])
    assert np.allclose(three.nodes, 2 + 2 * math.sqrt(0.6) * np.array([-1, 0, 1]), 1e-15, 0)
    assert np.allclose(three.weights, [10 / 9, 16 / 9, 10 / 9], 1e-15, 0)
    for count in 2, 9, 300:
        rule = Lobatto(ChebyshevT(domain=(0.1, 0.7))[:count])
        assert np.allclose(rule.nodes, 0.4 + 0.3 * chebyshev.chebpts2(count), 1e-15, 1e-16)
        assert (rule.nodes[0], rule.nodes[-1]) == (0.1, 0.7)
        assert np.allclose(rule.weights[-1] * 2 * (count - 1), 0.3 * np.pi, 1e-15, 0)


def test_the_last_digits_of_a_long_rule():
    rule, n = Gauss(P[:1000]), 1000
    with mpmath.workdps(40):
        x = mpmath.findroot(
            lambda x: mpmath.legendre(n, x), (rule.nodes[-1], rule.nodes[-1] - 1e-12)
        )
        weight = 2 * (1 - x**2) / (n * mpmath.legendre(n - 1, x)) ** 2
    assert rule.nodes[-1] == float(x)
    assert rule.weights[-1] == pytest.approx(float(weight), rel=1e-14, abs=0)


@pytest.mark.parametrize("family", [*RULES, Jacobi(2, "1/2", domain=(5, 1))], ids=repr)
def test_a_rule_integrates_its_degree(family):
    moments = gram(M[:7], family).to_numpy()
    moments = np.r_[moments[0], moments[1:, -1]]  # Of the degrees 0 to 12.
    is_finite = not isinstance(family, Laguerre | Hermite | HermiteE)
    for rule in [Gauss(family[:6]), *[Lobatto(family[:7]) for _ in range(is_finite)]]:
        terms = rule.weights * rule.nodes ** np.arange(13)[:, None]
        is_right = abs(terms.sum(axis=1) - moments) <= 1e-14 * abs(terms).sum(axis=1)
        assert is_right.tolist() == [True] * 12 + [False]


@pytest.mark.slow
@pytest.mark.parametrize("count", [2, 9, 200, 1100])
@pytest.mark.parametrize(
    "family",
    [T, U, V, W, P, Jacobi(2, "-1/3", scaling="orthonormal"), ChebyshevT(domain=(3, 0))],
    ids=repr,
)
def test_values_at_a_rule_leave_a_small_residual(family, count, never_exact):
    for rule in Gauss(family[:count]), Lobatto(family[:count]):
        values, x = CoordinateArray(rule, smooth(rule.nodes)), rule.nodes[:: count // 9 + 1]
        series = convert(values, family)
        assert abs(series(x) - smooth(x)).max() < 1e-13 * math.e
        assert abs(convert(series, rule).values - values.values).max() < 1e-13 * math.e


@pytest.mark.parametrize(
    "family", [H, L, Hermite(scaling="monic"), Legendre(domain=WIDE)], ids=repr
)
def test_the_routes_agree_with_the_correctly_rounded_matrix(family):
    for f in ChangeOfBasis(family[:8], Gauss(family[:8])), ChangeOfBasis(M[:8], Gauss(family[:8])):
        for arrow in f, f.inverse(), f.dual():
            matrix = arrow.to_numpy()
            error = abs(to(arrow.target, arrow.source, np.eye(8)) - matrix)
            assert error.max() < 2e-14 * abs(matrix).max()
    rule = Gauss(family[:8])
    assert np.allclose(ChangeOfBasis(rule, M[:8]).to_numpy(), np.vander(rule.nodes, 8, True), 1e-14)


def test_far_nodes_and_tiny_weights():
    family = HermiteE(scaling="orthonormal")
    rule = Gauss(family[:900])
    expected = np.zeros(900)
    expected[[0, 2]] = (2 * np.pi) ** 0.25 * np.array([1, math.sqrt(2)])
    assert abs(to(family, rule, rule.nodes**2) - expected).max() < 1e-14


def test_the_exponential_on_many_nodes_in_little_memory():
    n = np.arange(2048)
    rule = Gauss(P[:2048])
    values = np.exp(rule.nodes)
    tracemalloc.start()
    found = to(P, rule, values)
    _, peak = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    assert abs(found - (2 * n + 1) * special.spherical_in(n, 1)).max() < 1e-13
    assert peak < 2048**2


def test_rules_meet_the_rest_of_the_library():
    rule, fine = Lobatto(T[:100]), Gauss(P[:3000])
    values = CoordinateArray(rule, np.sin(rule.nodes).astype("f4"))
    assert convert(values, Gauss(T[:700])).values.dtype == "f4"
    values = CoordinateArray(rule, np.sin(rule.nodes))
    assert abs(convert(values, fine).values - np.sin(fine.nodes)).max() < 1e-13
    assert abs(convert(values, P[:20])(0.3) - math.sin(0.3)) < 1e-14
    assert abs(values([0.3, 1.0001]) - np.sin([0.3, 1.0001])).max() < 1e-14
    assert abs((derivative(rule, rule) @ values).values - np.cos(rule.nodes)).max() < 1e-11
    weights = convert(CoordinateArray.from_exact(integration(T[:100], 0, 1)), Dual(rule))
    assert pair(weights, values) == pytest.approx(1 - math.cos(1), abs=1e-15)
    small = Lobatto(T[:3])
    assert derivative(small, small).to_numpy().tolist() == [
        [-1.5, 2, -0.5],
        [-0.5, 0, 0.5],
        [0.5, -2, 1.5],
    ]
    assert np.allclose(gram(Gauss(P[:4]), P).to_numpy(), np.diag(Gauss(P[:4]).weights), 1e-15, 0)
    assert theory.check_laws(BasisGroupoid(small, Gauss(P[:3]), T[:3])).ok
    assert str(ChangeOfBasis(T[:3], small)).splitlines()[2].split() == [
        "T_0",
        "0.25",
        "0.5",
        "0.25",
    ]


@pytest.mark.parametrize("count", [17, 257, 600])
def test_lagrange_on_well_spread_nodes(count, never_exact):
    for x in (
        chebyshev.chebpts1(count),
        np.random.default_rng(0).permutation(chebyshev.chebpts2(count)),
    ):
        series = to(P, Lagrange(x), smooth(x))
        assert abs(legendre.legval(x, series) - smooth(x)).max() < 1e-13
        assert abs(to(Lagrange(x), P, series) - smooth(x)).max() < 1e-13


def test_lagrange_on_evenly_spaced_nodes_is_exact_and_warns():
    x = np.linspace(0, 1, 140)
    exact = convert(Coordinates(Lagrange(x), np.eye(140)[70]), T)
    with pytest.warns(errors.ConditioningWarning):
        found = to(T, Lagrange(x), np.eye(140)[70])
    assert np.allclose(found, CoordinateArray.from_exact(exact).values, 1e-15, 0)


@pytest.mark.slow
@unwarned
@pytest.mark.parametrize("family", [P, T, U, V], ids=repr)
def test_bernstein_keeps_the_contract(family, never_exact):
    controls, vectors = Bernstein(130, domain=(-1, 1)), drawing.lopsided(random.Random(0), 131)
    assert_contract(family[:131], controls, vectors)
    assert_contract(controls, family[:131], vectors)


def test_a_very_long_bezier_curve(never_exact):
    curve = CoordinateArray(Bernstein(1500), np.sin(np.arange(1501) / 300))
    series = convert(curve, bases.ShiftedChebyshevT())
    assert abs(series([0, 0.3, 1]) - curve([0, 0.3, 1])).max() < 1e-13


@unwarned
def test_haar(never_exact):
    for ends in (Haar(256), Standard(256)), (Standard(256), Haar(256)):
        assert_contract(*ends, drawing.lopsided(random.Random(0), 256))
    assert to(Haar(2**16), Standard(2**16), np.full(2**16, 1e308))[:2].tolist() == [1e308, 0]


@pytest.mark.parametrize("size", [1, 2, 5, 8])
def test_cosines_and_waves_are_as_in_scipy_and_numpy(size):
    eye, E = np.eye(size), Standard(size)
    for basis, expected in [
        (Cosine(size), scipy.fft.dct(eye, axis=0, norm="ortho")),
        (Fourier(size), np.fft.fft(eye, axis=0, norm="forward")),
    ]:
        f = ChangeOfBasis(basis, E)
        exact = np.array(f.to_sympy().evalf(), complex)
        for found in exact, f.to_numpy(complex), to(basis, E, eye), to(Dual(E), Dual(basis), eye).T:
            assert np.allclose(found, expected, 0, 1e-15)
        assert np.allclose(to(E, basis, expected), eye, 0, 1e-15)
        assert (f.inverse() @ (f @ Coordinates(E, range(size)))).values == tuple(range(size))


def test_waves_between_themselves():
    assert ChangeOfBasis(Standard(4), Fourier(4)).to_sympy()[1, 1] == sympy.I
    assert theory.check_laws(BasisGroupoid(Cosine(4), Fourier(4), Haar(4))).ok
    x = np.random.default_rng(0).normal(size=(3, 1024)).astype("f4")
    found = convert(convert(CoordinateArray(Standard(1024), x, 1), Haar(1024)), Fourier(1024))
    assert found.values.dtype == "c8"
    assert np.allclose(found.values, np.fft.fft(x, norm="forward"), 0, 1e-6)


@pytest.mark.parametrize("basis", [Gauss(H[:3]), Lobatto(T[:4]), Cosine(3), Fourier(3)], ids=repr)
def test_they_are_values(basis, run):
    assert basis == pickle.loads(pickle.dumps(basis)) == loads(dumps(basis))
    ends = f"--from={basis!r}", f"--to={basis!r}"
    assert run("convert", *ends, "--float", "--values", "2 " * basis.dimension).startswith("2.0")


def test_the_command_line_sizes_a_rule_to_the_data(run):
    ends = "--from=lobatto(chebyshev-t)", "--to=chebyshev-t"
    assert run("convert", *ends, "--float", "--values=1 0 1").split() == ["0.5", "0.0", "0.5"]
    assert run("matrix", *ends, "--degree=1", "--format=csv").split() == ["0.5,0.5", "-0.5,0.5"]


@pytest.mark.parametrize(
    ("action", "message"),
    [
        (lambda: Gauss(P), "slice it first"),
        (lambda: Gauss(M[:3]), "no positive weight"),
        (lambda: Gauss(Jacobi(-1, 3)[:3]), "no positive weight"),
        (lambda: Gauss(P[1:4]), "every degree from 0"),
        (lambda: Gauss(P[:3].over(GF(7))), "over QQ"),
        (lambda: Lobatto(H[:3]), "finite interval"),
        (lambda: Lobatto(P[:1]), "at least two"),
        (lambda: Gauss(Laguerre(sympy.Symbol("a"))[:2]).nodes, "has a symbol"),
        (lambda: Gauss(Legendre(domain=(0, 1j))[:2]).nodes, "no real nodes"),
        (lambda: ChangeOfBasis(P[:3], Gauss(P[:3])).matrix, "only as floats"),
        (lambda: convert(Coordinates(P, [1]), Gauss(P[:3])), "only as floats"),
        (lambda: Fourier(4).over(GF(5)), "not rational"),
        (lambda: ChangeOfBasis(Cosine(3), Standard(3)).matrix, "to_sympy"),
    ],
)
def test_refusals(action, message):
    with pytest.raises(errors.GroupoidError, match=message):
        action()


@pytest.mark.parametrize("length", [8, 140])
def test_a_rule_for_one_end_is_not_applied_to_the_other(length):
    """The monomials are the root, so a path from them has only the other end's step."""
    nodes = [Fraction(round(1000 * x), 1000) for x in np.cos(np.linspace(0, np.pi, length)[::-1])]
    x = 0.5 ** np.arange(length)
    for target in Gauss(P[:length]), Lagrange(sorted({*nodes, *range(-length, -1)})[-length:]):
        points = np.array(target.nodes, float)
        expected = np.polynomial.polynomial.polyval(points, x)
        with warnings.catch_warnings(action="ignore"):
            found = to(target, M[:length], x)
        assert abs(found - expected).max() < 1e-12 * abs(expected).max()
