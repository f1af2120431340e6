"""Orthogonal projections, against least squares at the nodes of a quadrature rule."""

import pickle
from fractions import Fraction

import numpy as np
import pytest
import sympy
from hypothesis import given
from hypothesis import strategies as st
from scipy import special, stats

from groupoid import ChangeOfBasis, CoordinateArray, Coordinates, convert, dumps, loads
from groupoid import bases as b
from groupoid.errors import SpaceError, UnavailableError, WrongTypeError
from groupoid.fields import GF
from groupoid.operators import inclusion, projection
from tests.support import H, L, M, P, T
from tests.test_together import Increments, Stretched


class Time(b.NamedBasis): ...


def line(nodes, weights):
    return (np.asarray(nodes, float),), np.asarray(weights, float)


def flat(left, right):
    x, w = special.roots_legendre(12)
    return line(left + (right - left) * (x + 1) / 2, w)


def both(first, second):
    x, y = np.meshgrid(first[0][0], second[0][0], indexing="ij")
    return (x.ravel(), y.ravel()), np.outer(first[1], second[1]).ravel()


def disc(radius=1, centre=(0, 0)):
    (r, angle), w = both(flat(0, radius), line(np.arange(20) * np.pi / 10, np.ones(20)))
    return (centre[0] + r * np.cos(angle), centre[1] + r * np.sin(angle)), w * r


CHEBYSHEV, HERMITE = line(*special.roots_chebyt(12)), line(*special.roots_hermite(12))
UNIT, POINTS = flat(-1, 1), np.arange(5)
BENT = b.SubspaceBasis(T[:5], [[1, 0, 0, 2, 0], [0, 1, 1, 0, 3]])
CHAOS = b.TotalDegree(H, T, degree=3)
MOVED = {"radius": 2, "centre": (1, "1/2")}
CASES = {
    "a family": (T[:3], P[:6], CHEBYSHEV),
    "a larger target": (P[:6], T[:3], UNIT),
    "spaces that only meet": (T[1:6:2], b.Bernstein(3), CHEBYSHEV),
    "an even source": (L[:3], M[:7:2], line(*special.roots_laguerre(12))),
    "a scaling": (b.Hermite(scaling="orthonormal")[:3], b.Hermite(scaling="monic")[:6], HERMITE),
    "Jacobi": (b.Jacobi(1, "1/2")[:3], H[:6], line(*special.roots_jacobi(12, 1, 0.5))),
    "Charlier": (b.Charlier(2)[:3], M[:5], line(range(60), stats.poisson(2).pmf(range(60)))),
    "Krawtchouk": (b.Krawtchouk("1/4", 4), M[:8], line(POINTS, stats.binom(4, 0.25).pmf(POINTS))),
    "Hahn": (b.Hahn(1, 2, 4)[:3], P[:8], line(POINTS, stats.betabinom(4, 2, 3).pmf(POINTS))),
    "data": (
        b.DiscreteOrthogonal([0, 1, 1, 3], [1, 2, 3, 4], degree=1),
        T[:7],
        line([0, 1, 3], [1, 5, 4]),
    ),
    "monomials": (M[:3], T[:6], UNIT),
    "even powers on a domain": (b.Selection(M, [0, 2]), b.Monomial(domain=(0, 3))[:4], UNIT),
    "a reversed domain": (b.Bernstein(2, domain=(3, 1)), P[:5], flat(1, 3)),
    "an irrational domain": (b.Bernstein(1, domain=(0, sympy.sqrt(2))), P[:4], flat(0, 2**0.5)),
    "Lagrange": (b.Lagrange([2, -1, 0]), T[:5], flat(-1, 2)),
    "Newton": (b.Newton([2, 5, 3]), T[:5], flat(2, 5)),
    "Euler": (b.Euler()[:3], T[:5], flat(0, 1)),
    "Gauss": (b.Gauss(T[:3]), b.Lobatto(P[:6]), CHEBYSHEV),
    "Lobatto": (b.Lobatto(T[:3]), M[:6], CHEBYSHEV),
    "vectors": (b.VectorBasis(H, [[1, 2], [3, 4]]), M[:5], HERMITE),
    "a scaled basis": (Stretched(T)[:3], Stretched(T)[:6], CHEBYSHEV),
    "a transform": (Increments(T[:3]), Increments(P[:5]), CHEBYSHEV),
    "a name": (Time(T)[:3], Time(P)[:5], CHEBYSHEV),
    "on a subspace": (BENT, P[:7], CHEBYSHEV),
    "from a subspace": (H[:3], BENT, HERMITE),
    "a nested subspace": (b.SubspaceBasis(BENT, [[1, 2]]), M[:4], CHEBYSHEV),
    "complex polynomials": (b.SubspaceBasis(M[:3], [[1, 1j, 0], [0, 2, 1 - 1j]]), T[:4], UNIT),
    "chosen degrees": (b.Selection(T, [4, 1, 2]), b.Selection(P, [5, 0, 2]), CHEBYSHEV),
    "chosen nodes": (b.Selection(b.Gauss(T[:4]), [3, 1]), M[:6], CHEBYSHEV),
    "descending powers": (b.Selection(M, [2, 1, 0]), b.Selection(T, [3, 2, 1, 0]), UNIT),
    "a tensor": (
        b.Tensor(T[:2], b.Bernstein(3)),
        b.Tensor(M[:4], H[:3]),
        both(CHEBYSHEV, flat(0, 1)),
    ),
    "a tensor of a subspace": (b.Tensor(BENT, H[:2]), CHAOS, both(CHEBYSHEV, HERMITE)),
    "a total degree": (b.TotalDegree(M, H, degree=2), b.Tensor(T[:3], P[:4]), both(UNIT, HERMITE)),
    "sparse chaos": (b.Selection(CHAOS, [(1, 2), (0, 0)]), b.Zernike(4), both(HERMITE, CHEBYSHEV)),
    "a disc": (b.NollZernike(2, scaling="probability"), b.Zernike(4), disc()),
    "a square on a disc": (b.Zernike(2, **MOVED), b.Tensor(M[:3], T[:4]), disc(2, (1, 0.5))),
    "another disc": (b.Zernike(2, **MOVED), b.Zernike(4), disc(2, (1, 0.5))),
    "a subspace on a disc": (b.SubspaceBasis(b.Zernike(2), [[1, 0, 2, 3, 4, 5]]), CHAOS, disc()),
    "chosen aberrations": (b.Selection(b.Zernike(4), [(4, 0), (1, 1)]), CHAOS, disc()),
}  # fmt: skip


def nearest(target, source, rule):
    """The matrix of the projection, from the values of the vectors at the rule's nodes."""
    points, weights = rule

    def table(basis):
        units = np.eye(basis.dimension).reshape(*basis.shape, -1)
        return (CoordinateArray(basis, units)(*points) * np.sqrt(weights)).T

    return np.linalg.lstsq(table(target), table(source), rcond=None)[0]


def close(found, expected, tolerance=1e-11):
    return abs(found - expected).max() <= tolerance * abs(expected).max()


@pytest.mark.parametrize("case", CASES)
def test_it_is_least_squares_under_the_natural_inner_product(case):
    target, source, rule = CASES[case]
    down, expected = projection(target, source), nearest(target, source, rule)
    x = np.cos(np.arange(source.dimension))
    assert close(down.to_numpy(complex), expected)
    image = down @ CoordinateArray(source, x.reshape(source.shape))
    assert close(image.values.ravel(), expected @ x)
    for copy in (
        pickle.loads(pickle.dumps(down)),
        loads(dumps(down), bases=[Stretched, Increments, Time]),
    ):
        assert close(copy.to_numpy(complex), expected)
    if source._is_exact and target._is_exact:
        exact = down @ Coordinates(source, range(source.dimension))
        assert close(CoordinateArray.from_exact(exact).values.ravel(), expected @ range(len(x)))


@pytest.mark.parametrize(
    ("target", "weight", "rule"),
    [
        (M[:3], T, CHEBYSHEV),
        (b.Bessel()[:3], b.Bernstein(0), flat(0, 1)),
        (M[:5:2], b.Legendre(domain=(0, 2)), flat(0, 2)),
        (BENT, b.Gauss(H[:2]), HERMITE),
        (T[:2], b.DiscreteOrthogonal([0, 1, 3]), line([0, 1, 3], [1, 1, 1])),
    ],
)
def test_a_weight_is_the_inner_product_of_any_basis(target, weight, rule):
    down = projection(target, P[:6], weight)
    assert close(down.to_numpy(), nearest(target, P[:6], rule))
    assert loads(dumps(down)) == down


def test_a_product_may_take_the_weight_of_a_disc():
    target = b.Tensor(P[:2], P[:3])
    found = projection(target, CHAOS, b.Zernike(0)).to_numpy()
    assert close(found, nearest(target, CHAOS, disc()))


def test_it_keeps_its_inner_product_in_other_bases():
    down = projection(T[:3], M[:6])
    moved = ChangeOfBasis(P[:3], T[:3]) @ down
    assert moved == down.between(P[:3], M[:6]) == loads(dumps(moved))
    assert moved == projection(P[:3], M[:6], weight=T) != projection(P[:3], M[:6])


def test_principal_components():
    rng = np.random.default_rng(0)
    data = rng.normal(size=(500, 40)) * np.logspace(0, -3, 40)
    axes = np.linalg.svd(data, full_matrices=False)[0][:, :10]
    space = b.Standard(500)
    components = b.SubspaceBasis.from_columns(space, axes)
    down = projection(components, space)
    scores = down @ CoordinateArray(space, data)
    assert close(scores.values, axes.T @ data, 1e-14)
    assert close(convert(scores, space).values, axes @ axes.T @ data, 1e-14)
    assert close(loads(dumps(down)).to_numpy(), axes.T, 1e-14)
    assert close(down.dual().to_numpy(), axes, 1e-14)


@pytest.mark.parametrize("size", [4, 80])
def test_complex_vectors_are_conjugated(size):
    rng = np.random.default_rng(size)
    new, old = (rng.normal(size=(size, n, 2)) @ [1, 1j] for n in (2, 3))
    target = b.SubspaceBasis.from_columns(b.Fourier(size), new)
    source = b.SubspaceBasis.from_columns(b.Standard(size), old)
    expected = np.linalg.pinv(np.fft.ifft(new, axis=0, norm="forward")) @ old
    assert close(projection(target, source).to_numpy(complex), expected)


def test_exact_complex_and_symbolic_lines():
    a, plane = sympy.Symbol("a"), b.Standard(2)
    circular, sloping = (b.SubspaceBasis(plane, [[1, y]]) for y in (sympy.I, a))
    assert projection(circular, plane).to_sympy() == sympy.Matrix([[1, -sympy.I]]) / 2
    assert projection(sloping, plane).to_sympy().equals(sympy.Matrix([[1, a]]) / (1 + a**2))
    line_on = projection(b.Bernstein(1, domain=(0, a)), M) @ Coordinates(M, [0, 0, 1])
    assert list(line_on.to_sympy()) == [-(a**2) / 6, 5 * a**2 / 6]


def test_chosen_waves_are_a_filter():
    space, x = b.Standard(4096), np.cos(np.arange(4096.0) ** 2)
    low = projection(b.Selection(b.Fourier(4096), [0, 1, 4095]), space)
    expected = np.fft.fft(x, norm="forward")[[0, 1, -1]]
    assert close((low @ CoordinateArray(space, x)).values, expected)


@given(st.lists(st.integers(-9, 9), min_size=8, max_size=8))
def test_the_residual_is_exactly_orthogonal(numbers):
    vectors = [[1, 0, *numbers[:2]], [0, 1, *numbers[2:4]]]
    x = Coordinates(b.Standard(4), numbers[4:])
    found = projection(b.SubspaceBasis(x.basis, vectors), x.basis) @ x
    residual = (x - convert(found, x.basis)).values
    assert [np.dot(vector, residual) for vector in vectors] == [0, 0]


@pytest.mark.parametrize("family", [P, b.Hermite(scaling="orthonormal"), Time(T)])
def test_a_long_orthogonal_series_is_truncated_to_the_bit(family):
    c = np.cos(np.arange(100_000.0))
    for source in family, family[:100_000]:
        found = projection(family[:50_000], source) @ CoordinateArray(source, c)
        assert np.array_equal(found.values, c[:50_000])


def test_a_long_series_of_another_family():
    c = np.cos(np.arange(2000.0))
    found = projection(P[:100], T) @ CoordinateArray(T, c)
    assert close(found.values, convert(CoordinateArray(T, c), P).values[:100])
    sparse = projection(P[:100], P[:2000]).to_scipy()
    assert (sparse.nnz, sparse.trace()) == (100, 100)


def test_unbounded_ends():
    c = Coordinates(P, [1, 2, 3, 4, 5])
    assert projection(P[:2], P) @ c == Coordinates(P[:2], [1, 2])
    assert projection(P[:7], P) @ c == Coordinates(P[:7], [1, 2, 3, 4, 5, 0, 0])
    assert projection(T, P) @ c == convert(c, T)
    odd = loads(dumps(projection(P[1::2], P)))
    assert odd @ c == Coordinates(P[1::2], [2, 4])
    assert odd @ Coordinates(P, [1]) == Coordinates(P[1::2], [0])
    assert list((odd @ CoordinateArray(P, np.arange(200))).values) == list(range(1, 200, 2))
    assert (projection(T[::2], BENT) @ Coordinates(BENT, [1, 1])).values == (1, 1, 3)
    assert "P_1" in str(odd)


def test_a_sparse_chaos_lists_no_other_term():
    whole = b.TotalDegree(*[b.HermiteE(scaling="probability")] * 20, degree=10)
    source = b.Selection(whole, range(0, 30_000_000, 300_000))
    c = CoordinateArray(source, np.arange(1.0, 101))
    assert list((projection(b.Selection(whole, [600_000, 7, 0]), source) @ c).values) == [3, 0, 1]
    linear = b.TotalDegree(*whole.factors, degree=1)
    assert list((projection(linear, source) @ c).values) == [1] + [0] * 20


def test_a_few_monomials_of_a_large_product():
    whole = b.TotalDegree(*[M] * 20, degree=10)
    source = b.Selection(whole, [(2, 4, *[0] * 18), (3, 2, *[0] * 18)])
    found = projection(b.Selection(whole, [1, 0]), source) @ Coordinates(source, [15, 5])
    assert found.values == (1, 1)


def test_a_nan_that_is_dropped_does_not_spread():
    assert list((projection(P[:2], P) @ CoordinateArray(P, [1, 2, np.nan])).values) == [1, 2]


def test_a_bezier_curve_is_reduced_in_degree():
    """The best reduction is least squares on the control points: Lutterkort, Peters and Reif."""
    cubic, quadratic = b.Bernstein(3), b.Bernstein(2)
    up = inclusion(cubic, quadratic).to_sympy()
    assert projection(quadratic, cubic).to_sympy() == (up.T * up).inv() * up.T
    found = projection(quadratic, cubic) @ Coordinates(cubic, [0, 1, 0, 0])
    assert found.values == (Fraction(3, 20), Fraction(3, 4), Fraction(-3, 20))


def test_floats_keep_their_digits_in_a_long_bezier_curve():
    down, c = projection(b.Bernstein(70), b.Bernstein(90)), np.arange(91) ** 2 % 11
    exact = CoordinateArray.from_exact(down @ Coordinates(down.source, c))
    assert close((down @ CoordinateArray(down.source, c)).values, exact.values, 1e-13)


def test_a_term_that_is_dropped_may_overflow():
    wide = b.Legendre(domain=(-1000, 1000))
    target, c = b.Selection(wide, [1, 3]), np.append([0, 1], np.zeros(139))
    c[-1] = 1  # An even term, which is far beyond floats on the wide domain.
    found = projection(target, M) @ CoordinateArray(M, c)
    assert close(found.values, np.array([1000, 0]))


def test_nearly_parallel_vectors_keep_their_digits():
    space, x = b.Standard(70), np.arange(70)
    target = b.SubspaceBasis(space, [[10**12] * 70, list(10**12 + x)])
    found = projection(target, space) @ CoordinateArray(space, x)
    assert close(found.values, np.array([-1, 1]), 1e-13)


@pytest.mark.parametrize(
    ("arguments", "error", "words"),
    [
        ((P[:2].over(GF(7)), P.over(GF(7))), UnavailableError, "0 modulo a prime"),
        ((b.Bessel()[:2], P), UnavailableError, "no positive weight"),
        ((b.Jacobi(-3, "1/2")[:2], P), UnavailableError, "no positive weight"),
        ((b.Legendre(domain=(0, 1j))[:2], P), UnavailableError, "no positive weight"),
        ((T[2:4], T[2:6], T), UnavailableError, "classes of polynomials"),
        ((b.Tensor(T[2:4], T[:1]), b.Tensor(T[2:6], T[:1])), UnavailableError, "classes"),
        ((b.FallingFactorial()[:2], P), UnavailableError, "no domain or nodes"),
        ((b.Lagrange([1, 1j]), P), UnavailableError, "no domain or nodes"),
        ((b.Zernike(1, centre=(1j, 0)), CHAOS), UnavailableError, "not real"),
        ((b.Dual(P[:2]), b.Dual(T[:2])), UnavailableError, "no inner product"),
        ((P[:4], P, b.DiscreteOrthogonal([0, 1, 2])), UnavailableError, "norm 0"),
        ((P[::2], P, L), UnavailableError, "slice the target"),
        ((b.Standard(2), b.Standard(3)), SpaceError, "the source"),
        ((CHAOS, CHAOS, P), SpaceError, "the weight"),
        ((P[:2], P, b.Legendre), WrongTypeError, "the weight is the class"),
    ],
)
def test_refusals(arguments, error, words):
    with pytest.raises(error, match=words):
        projection(*arguments)


@pytest.mark.parametrize(
    ("target", "source"),
    [
        (P[:2], T[:4]),
        (b.Bernstein(2), b.Bernstein(3)),
        (b.SubspaceBasis(b.Standard(3), [[1, 0, 0]]), b.Standard(3)),
        (b.Selection(T, [3, 0]), T[:4]),
        (b.Zernike(1), b.Zernike(2)),
    ],
)
def test_a_refusal_to_go_into_a_smaller_space_points_here(target, source):
    values = np.arange(1, source.dimension + 1) ** 3
    for kind in Coordinates, CoordinateArray:
        with pytest.raises(SpaceError, match=r"operators\.projection"):
            convert(kind(source, values), target)
        assert (projection(target, source) @ kind(source, values)).basis == target
    with pytest.raises(SpaceError, match=r"operators\.projection"):
        inclusion(target, source)


def test_no_refusal_points_to_a_projection_that_does_not_exist():
    with pytest.raises(SpaceError, match=r"keeps that degree$"):
        convert(Coordinates(M.over(GF(7)), [1, 1]), M[:1].over(GF(7)))
