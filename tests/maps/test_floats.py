"""Maps on float vectors and as sparse matrices, against exact results and NumPy."""

import math
import random
from fractions import Fraction

import numpy as np
import pytest
import sympy
from numpy.polynomial import chebyshev, legendre, polynomial

from groupoid import (
    ChangeOfBasis,
    CoordinateArray,
    Coordinates,
    LinearMap,
    convert,
    errors,
    limits,
    pair,
    tensor,
)
from groupoid._linear import thresholds
from groupoid._spaces import family_calculus
from groupoid.bases import (
    Bernstein,
    Bessel,
    Charlier,
    ChebyshevT,
    ChebyshevV,
    Dual,
    Gauss,
    Gegenbauer,
    Hermite,
    HermiteE,
    Jacobi,
    Lagrange,
    Laguerre,
    Legendre,
    Lobatto,
    Meixner,
    RisingFactorial,
    ScaledBasis,
    ShiftedLegendre,
    Standard,
)
from groupoid.operators import derivative, evaluation, inclusion, integral, multiplication
from tests.floating import drawing
from tests.support import L, M, P, Pell, T, U

pytestmark = pytest.mark.filterwarnings("ignore::groupoid.errors.ConditioningWarning")

X, C2 = Coordinates(M, [0, 1]), Gegenbauer(2)
FAR = ChebyshevT(domain=(10**9, 10**9 + 1))
PAIRS = [
    (P, P),
    (T, T),
    (C2, T),
    (T, Jacobi("1/3", "-1/4")),
    (Jacobi("1/2", "3/2"), ChebyshevV()),
    (FAR, FAR),
    (Legendre(scaling="orthonormal"), ChebyshevT(scaling="orthonormal")),
    (Hermite(scaling="orthonormal"), Hermite(scaling="orthonormal")),
    (Laguerre(2), L),
    (Legendre(scaling="monic"), Legendre(scaling="monic")),
    (M, M),
    (Pell(), Pell()),
    (Bernstein(27), T[:24]),
    (T, Bernstein(23)),
]


def operators(target, source):
    by = Coordinates(FAR if source == FAR else M, [1, "-1/2", 3])
    yield derivative(target, source)
    yield derivative(target, source, 2)
    yield integral(target, source, source.domain[0] if source == FAR else "1/3")
    yield multiplication(target, source, by)
    yield 2 * inclusion(target, source)


@pytest.fixture
def long(monkeypatch, empty_cache):
    """Short vectors take the methods for long ones."""
    monkeypatch.setattr(thresholds, "SHORT_MAP", 4)
    monkeypatch.setattr(family_calculus, "_ONE_BY_ONE", 3)


@pytest.mark.slow
@pytest.mark.parametrize(("target", "source"), PAIRS, ids=repr)
def test_the_long_methods_agree_with_the_exact_matrix(target, source, long):
    vectors = np.c_[np.eye(24)[:, [0, 11, 23]], 0.5 ** np.arange(24), (-1.5) ** np.arange(24)]
    for operator in operators(target, source):
        height = target.dimension or 27
        whole = operator if source.dimension else operator @ inclusion(source, source[:24])
        exact = np.array([(whole @ Coordinates.unit(whole.source, j)) for j in range(24)], object)
        columns = (c if target.dimension else c.resized(height) for c in exact)
        matrix = np.array([CoordinateArray.from_exact(c).values for c in columns]).T
        found = operator @ CoordinateArray(source, vectors)
        found = found if target.dimension else found.resized(height)
        bound = 1e-14 * (abs(matrix) @ abs(vectors)).max(axis=0)
        assert (abs(found.values - matrix @ vectors) <= bound).all()
        if not (target.dimension or source.dimension):
            error = abs(operator[:24].to_scipy().toarray() - matrix[:24])
            assert (error <= 1e-14 * abs(matrix).max(axis=0)).all()


def test_long_derivatives_and_integrals_agree_with_numpy():
    c = np.random.default_rng(0).normal(size=3000) / np.arange(1, 3001)
    for basis, differentiate, integrate in [
        (P, legendre.legder, legendre.legint),
        (T, chebyshev.chebder, chebyshev.chebint),
    ]:
        given = CoordinateArray(basis, c)
        for found, expected in [
            (derivative(basis, basis) @ given, differentiate(c)),
            (integral(basis, basis, -1) @ given, integrate(c, lbnd=-1)),
        ]:
            assert abs(found.values - expected).max() <= 1e-13 * abs(expected).max()


def test_a_map_built_in_the_monomials_leaves_them_behind():
    D = derivative(M, M)
    operator = -(D @ multiplication(M, M, Coordinates(M, [1, 0, -1])) @ D)
    f, n = ChangeOfBasis(P, M), np.arange(300)
    found = f @ operator @ f.inverse() @ CoordinateArray(P, 0.9**n)
    assert np.allclose(found.values, n * (n + 1) * 0.9**n, 0, 1e-11)


def test_banded_maps_are_never_dense():
    size = 50_000
    n = np.arange(size)
    second = derivative(C2, T, 2)[:size].to_scipy()
    assert second.nnz == size - 2
    assert np.allclose(second.diagonal(2), 2 * n[2:], 1e-14, 0)
    change = ChangeOfBasis(C2, T)[:size].to_scipy()
    assert change.nnz == 3 * size - 6
    assert np.allclose(change.diagonal()[1:], 1 / (2 * (n[1:] + 1)), 1e-14, 0)
    times_x = multiplication(P, P, X)[:size].to_scipy()
    assert times_x.nnz == 2 * size - 2
    assert np.allclose(times_x.diagonal(-1), (n[1:]) / (2 * n[1:] - 1), 1e-15, 0)
    assert (ChangeOfBasis(C2, T)[:size].dual().to_scipy() != change.T).nnz == 0
    assert ChangeOfBasis(Laguerre(1), L)[:5000].to_scipy().nnz == 9999


def test_shapes_dtypes_and_complex_numbers(long):
    array = np.arange(42, dtype="f4").reshape(2, 7, 3)
    found = derivative(T, T) @ CoordinateArray(T, array, axis=1)
    assert (found.values.dtype, found.axis) == ("f4", 1)
    assert np.allclose(found.values, chebyshev.chebder(array, axis=1))
    turned = 1j * derivative(T, T) @ CoordinateArray(T, array * (1 + 2j), axis=1)
    assert np.allclose(turned.values, (1j - 2) * found.values)
    assert (integral(T, T) @ CoordinateArray(T, np.ones((3, 0)))).shape == (4, 0)
    assert (derivative(T, T, 9) @ CoordinateArray(T, np.ones(7))).values.tolist() == [0]
    odd = derivative(U[::2], T[1::2]) @ CoordinateArray(T[1::2], np.ones(6))
    assert np.allclose(odd.values, [1, 3, 5, 7, 9, 11])
    w = derivative(U[:7], T[:8]).dual() @ CoordinateArray(Dual(U[:7]), np.ones(7))
    assert np.allclose(w.values, range(8))
    with pytest.raises(errors.FloatOverflowError):
        derivative(T, T) @ CoordinateArray(T, np.full(7, 1e308))


@pytest.mark.seeds(6)
def test_covectors_in_the_jacobi_class(seed):
    rng = random.Random(seed)
    target, source = (drawing.in_jacobi_class(rng, symmetric=seed % 2) for _ in "ts")
    f = ChangeOfBasis(target, source)[:140]
    matrix, n = f.to_numpy().T, np.arange(140)
    vectors = np.c_[np.eye(140)[:, [0, 70, 139]], 0.8**n, (-1.1) ** n, np.ones(140)]
    found = f.dual() @ CoordinateArray(Dual(f.target), vectors)
    bound = 1e-14 * (abs(matrix) @ abs(vectors)).max(axis=0)
    assert (abs(found.values - matrix @ vectors) <= bound).all()


@pytest.mark.parametrize("source", [P, Jacobi("1/4", "-1/3")])
def test_a_long_covector_pairs_alike_in_both_bases(source):
    f, n = ChangeOfBasis(T, source)[:20_001], np.arange(20_001)
    w, c = CoordinateArray(Dual(f.target), np.cos(n)), CoordinateArray(f.source, np.sin(n * n))
    assert pair(f.dual() @ w, c) == pytest.approx(pair(w, f @ c), rel=1e-12)
    at_one = convert(CoordinateArray(Dual(f.target), np.ones(20_001)), Dual(P[:20_001]))
    assert abs(at_one.values - 1).max() < 1e-14


def test_long_equations_are_solved_by_elimination():
    operator = (inclusion(C2, T) + multiplication(C2, T, X) / 3)[:500]
    u = CoordinateArray(T[:500], 0.9 ** np.arange(500))
    assert abs(operator.solve(operator @ u).values - u.values).max() < 1e-13
    with pytest.raises(errors.InputError, match="singular"):
        derivative(U, T)[:500].solve(CoordinateArray(U[:500], np.ones(500)))


def test_nearly_singular_equations_warn(long):
    rows = np.eye(5)
    rows[:2, :2] = [[1, 1], [1, 1 + 1e-13]]
    with pytest.warns(errors.ConditioningWarning, match="about 1[34] of"):
        LinearMap(Standard(5), Standard(5), rows).solve(CoordinateArray(Standard(5), np.ones(5)))


def test_a_long_map_on_nodes_shows_the_corner_of_its_matrix():
    slope = derivative(P[:20], Gauss(P[:20]))
    assert np.array(slope._shown(3, 3)) == pytest.approx(slope.to_numpy()[:3, :3])


def test_no_values_have_no_derivative():
    assert (derivative(M, P) @ CoordinateArray(P, np.zeros(0))).shape == (0,)


@pytest.mark.parametrize(
    ("basis", "degree"),
    [(Hermite(), 40), (HermiteE(), 40), (L, 20), (Bessel(), 6), (Meixner(2, "1/2"), 20), (T, 30)],
    ids=repr,
)
def test_a_product_whose_terms_cancel(basis, degree):
    by = Coordinates.unit(M if basis == Bessel() else basis, degree)
    product = multiplication(basis, basis, by)[:70]
    matrix, vectors = product.to_numpy(), np.c_[np.eye(70)[:, [0, 69]], 0.5 ** np.arange(70)]
    for vector in vectors.T:
        found = (product @ CoordinateArray(basis[:70], vector)).values
        assert abs(found - matrix @ vector).max() <= 1e-13 * (abs(matrix) @ vector).max()
    assert (abs(product.to_scipy().toarray() - matrix) <= 1e-13 * abs(matrix).max(axis=0)).all()


class Taylor(ScaledBasis):
    def factor(self, n):
        return Fraction(1, math.factorial(n))


class Turning(ScaledBasis):
    def factor(self, n):
        return sympy.I**n


def test_factors_beyond_floats_cancel_in_a_derivative():
    found = derivative(Taylor(M), Taylor(M)) @ CoordinateArray(Taylor(M), np.ones(200))
    assert found.values.tolist() == [1] * 199


def test_a_long_product_in_a_basis_with_complex_factors():
    basis, phases = Turning(P), 1j ** (np.arange(66) % 4)
    found = multiplication(basis, basis, X) @ CoordinateArray(basis, np.ones(65))
    assert found.values * phases == pytest.approx(legendre.legmulx(phases[:65]), abs=1e-14)


def test_nothing_underflows_between_the_parts_of_a_map():
    D, ones = derivative(P, P), np.ones(70)
    once, twice = (pytest.approx(legendre.legder(ones, order)) for order in (1, 2))
    assert (D * "1e-400" @ CoordinateArray(P, ones * 1e300)).values * 1e100 == once
    assert (D * "1e150" @ (D * "1e-150") @ CoordinateArray(P, ones / 1e200)).values * 1e200 == twice


def test_exact_values_beyond_floats_are_paired_exactly():
    small, floats = ["1e-400", 0], [1e300, 2]
    found = (
        pair(Coordinates(Dual(P[:2]), small), CoordinateArray(P[:2], floats)),
        pair(CoordinateArray(Dual(P[:2]), floats), Coordinates(P[:2], small)),
    )
    assert found == pytest.approx((1e-100, 1e-100), rel=1e-15, abs=0)


@pytest.mark.parametrize("points", [Lagrange(np.arange(-25, 26) / 25), Gauss(P[:30])], ids=type)
def test_a_tall_map_is_solved_from_its_best_rows(points):
    sampling = inclusion(points, P[:12])
    values = legendre.legval(np.array(points.nodes, float), np.ones(12))
    assert abs(sampling.solve(CoordinateArray(points, values)).values - 1).max() < 1e-13
    values[-1] += 1e-9
    with pytest.raises(errors.InputError, match="no solution"):
        sampling.solve(CoordinateArray(points, values))


@pytest.mark.parametrize("size", [8, 12, 14])
def test_a_short_solution_solves_its_equations_and_says_what_it_lost(size, recwarn):
    E, rows = Standard(size), [[Fraction(1, i + j + 1) for j in range(size)] for i in range(size)]
    hilbert = LinearMap(E, E, rows)
    given = hilbert @ CoordinateArray(E, np.ones(size))
    assert abs((hilbert @ hilbert.solve(given) - given).values).max() < 1e-14
    assert [w.category for w in recwarn] == [errors.ConditioningWarning] * (size > 8)


def test_a_wide_map_on_nodes_has_many_solutions():
    with pytest.raises(errors.InputError, match="singular"):
        derivative(P[:3], Gauss(P[:4])).solve(CoordinateArray(P[:3], np.ones(3)))


def test_maps_on_nodes_are_compared():
    grid = Lobatto(T[:5])
    D = derivative(grid, grid)
    assert derivative(T[:5], T[:5]).between(grid, grid) == D
    assert D * (1 + Fraction(1, 10**30)) != D


def test_the_cure_for_a_covector_on_nodes_works():
    grid = Lobatto(T[:5])
    with pytest.raises(errors.UnavailableError, match=r"make it on Legendre\(\)\[:5\]"):
        evaluation(grid, "1/2")
    covector = convert(CoordinateArray.from_exact(evaluation(P[:5], "1/2")), Dual(grid))
    assert pair(covector, CoordinateArray(grid, grid.nodes**3)) == pytest.approx(1 / 8)


WIDE, VAST = ChebyshevT(domain=(0, 1000)), Legendre(domain=(0, 10**170))
SHRINK, GROW = (multiplication(P, P, X * factor) for factor in ("1e-150", "1e150"))


@pytest.mark.parametrize(
    ("operator", "vector"),
    [
        (multiplication(T, WIDE, Coordinates.unit(T, 6)), np.eye(65)[0]),
        (
            multiplication(ShiftedLegendre(), P, Coordinates.unit(ShiftedLegendre(), 30)),
            np.eye(65)[0],
        ),
        (integral(Jacobi(15, 0), T, 1), np.ones(200)),
        (integral(Hermite(), M), np.ones(100)),
        (integral(Legendre(domain=(100, 101)), M), np.ones(65)),
        (
            multiplication(P, Hermite(domain=("-1e9", "1e9")), Coordinates.unit(T, 2)),
            np.eye(5)[0],
        ),
        (derivative(Laguerre(domain=(5, -2), scaling="monic"), RisingFactorial()), np.eye(24)[23]),
        (GROW @ GROW @ GROW @ SHRINK @ SHRINK @ SHRINK, np.ones(65)),
        (multiplication(P, P, Coordinates(M, ["1e-400"])), np.full(65, 1e300)),
    ],
)
def test_a_long_map_that_loses_its_digits_in_one_family_or_on_the_way(operator, vector, long):
    given = CoordinateArray(operator.source, vector)
    expected = CoordinateArray.from_exact(operator @ given.to_exact()).values
    assert abs((operator @ given).values - expected).max() <= 1e-13 * abs(expected).max()


@pytest.mark.parametrize(
    ("by", "vector", "peer"),
    [
        (
            Coordinates(M, [1, -4, 6, -4, 1]),
            np.exp(-(np.linspace(-8, 8, 900) ** 2)),
            polynomial.polymul,
        ),
        (Coordinates(P, [0, 1]), np.full(900, 1e-200), legendre.legmul),
        (Coordinates.unit(L, 20), np.eye(900)[0], lambda by, vector: by),
    ],
)
def test_small_results_and_hard_low_degrees_need_no_long_exact_vector(by, vector, peer):
    with limits.override(exact_length=400):
        found = multiplication(by.basis, by.basis, by) @ CoordinateArray(by.basis, vector)
    expected = CoordinateArray(by.basis, peer(np.array(by.values, float), vector))
    assert found.isclose(expected, 0, 1e-13 * vector.max())


def test_nothing_underflows_between_two_derivatives_or_two_variables(long):
    second = derivative(VAST[:3], VAST[:3], 2)
    found = 10**170 * second @ CoordinateArray(VAST[:3], [0, 0, 1])
    assert found.values[0] == pytest.approx(12e-170, 1e-14, 0)
    both = tensor(second, 10**300 * inclusion(M[:2], M[:2]))
    found = both @ CoordinateArray(both.source, [[0, 0], [0, 0], [1, 0]])
    assert found.values[0, 0] == pytest.approx(12e-40, 1e-14, 0)


@pytest.mark.seeds(25)
def test_any_operator_between_any_families(seed, long):
    rng, size = random.Random(seed), 24
    target, source, other = (drawing.graded(rng) for _ in range(3))
    operator = rng.choice(
        [
            derivative(target, source, rng.randint(1, 2)),
            integral(target, source, rng.choice([-1, 0, "1/3", 10])),
            multiplication(target, source, Coordinates.unit(other, rng.choice([1, 2, 6]))),
        ]
    )
    matrix = operator[: size + 6].to_numpy()[:, :size]
    for vector in drawing.lopsided(rng, size).T[:6]:
        found = (operator @ CoordinateArray(source, vector)).resized(size + 6).values
        assert abs(found - matrix @ vector).max() <= 3e-13 * (abs(matrix) @ abs(vector)).max()


@pytest.mark.parametrize(
    "operator",
    [
        inclusion(P[:65], Legendre(domain=(0, "1/10"))[:65]),
        (derivative(Charlier(2), Charlier(2)) + 50 * inclusion(Charlier(2), Charlier(2)))[:30],
    ],
)
def test_a_loss_that_balancing_would_hide_is_warned_of(operator):
    ones = np.ones(operator.source.dimension)
    is_long = len(ones) > thresholds.SHORT_MAP
    given = CoordinateArray(operator.target, ones if is_long else operator.to_numpy() @ ones)
    with pytest.warns(errors.ConditioningWarning, match="solving"):
        operator.solve(given)


def test_a_nan_in_a_spare_equation_spoils_its_solution():
    given = CoordinateArray(P[:3], [[1, 1], [0, 0], [np.nan, 0]])
    found = inclusion(P[:3], Gauss(P[:2])).solve(given).values
    assert np.isnan(found).tolist() == [[True, False]] * 2
