"""A batch is evaluated from one table. `--seeds 1000` runs the drawn cases long."""

import math
import random
from fractions import Fraction

import mpmath
import numpy as np
import pytest
import sympy
from flint import arb, ctx
from numpy.polynomial import chebyshev, legendre

from groupoid import CoordinateArray as A
from groupoid import Coordinates, bases, convert
from groupoid._linear import evaluation
from groupoid._runtime import cache
from groupoid.errors import FloatOverflowError, UnavailableError
from tests.engine import test_new_space
from tests.floating import drawing, reference
from tests.floating.test_contract import LARGEST, LEAST, balls, recurrence_terms, unscaled
from tests.support import Abel, H, M, P, Pell, T

RNG = np.random.default_rng(0)
NODES = ["-0.9", "-0.6", "-0.1", "0.2", "0.7", 1]
MIXING = np.triu(np.arange(36).reshape(6, 6) % 7 - 3, 1) + 5 * np.eye(6, dtype=int)


class Scaled(bases.ScaledBasis):
    def factor(self, n):
        return Fraction(n + 1, 3)


class Spread(bases.ScaledBasis):
    def factor(self, n):
        return Fraction(10) ** (400 * (n - 1))


class Summed(bases.TransformBasis):
    def to_parent(self, x):
        return np.cumsum(x, axis=0)

    def from_parent(self, x):
        return np.diff(x, axis=0, prepend=0)


PLANE = bases.Tensor(P[:2], bases.Hahn(0, 0, 2))
KINDS = [
    P[1:12:2],
    bases.Bessel()[:6],
    bases.FallingFactorial()[:6],
    bases.Newton(NODES),
    bases.Bernoulli()[:6],
    bases.Krawtchouk("1/3", 5),
    bases.DiscreteOrthogonal(NODES),
    bases.Bernstein(5),
    bases.Lagrange(NODES),
    bases.Lagrange([1, 1 + Fraction(1, 10**20), 2]),
    Scaled(bases.Lagrange(NODES)),
    Scaled(bases.Euler()[:6]),
    Pell()[:12:2],
    Abel()[:6],
    bases.VectorBasis(bases.Bernstein(5), MIXING),
    bases.VectorBasis(Scaled(T), MIXING.T)[:4],
    bases.SubspaceBasis(P[:6], MIXING[:4]),
    bases.VectorBasis(bases.SubspaceBasis(P[:6], MIXING[:2]), [[1, 2], [3, 4]]),
    PLANE,
    bases.Tensor(bases.Bernoulli()[:3], bases.Lagrange(NODES)),
    bases.TotalDegree(P, H, degree=3),
    bases.VectorBasis(PLANE, MIXING),
    bases.Zernike(3),
]


def name(basis):
    return repr(basis)[:40]


def batch(basis, columns):
    return A(basis, columns.reshape(*basis.shape, -1))


def close(expected, tolerance=1e-13):
    return pytest.approx(np.array(expected), rel=tolerance, abs=0)


def exact_table(basis, points):
    units = [Coordinates.unit(basis, i) for i in range(basis.dimension)]
    return np.array(
        [[float(p(*map(Fraction, x))) for x in zip(*points, strict=True)] for p in units]
    )


def some_points(basis):
    return [RNG.integers(-40, 40, 5) / 32 for _ in range(basis._space.variables)]


@pytest.mark.seeds(60)
def test_a_batch_is_as_accurate_as_the_standard_method(seed):
    """With the bounds that the contract has for one vector."""
    rng = random.Random(seed)
    length = rng.choice([1, 2, 5, 13, 31])
    basis = drawing.finite(rng, length)
    places = getattr(basis, "nodes", None) or getattr(basis, "domain", (-1, 1))
    left, right = float(min(places)), float(max(places))
    x = left + np.array([0, 1, 0.5, 1e-4, 0.2, rng.random(), -0.3, 1.5]) * (right - left)
    x = x[~np.isin(x, [float(place) for place in places if float(place) != place])]
    columns = drawing.lopsided(rng, length)
    with ctx.workprec(400):
        plain, lengths = unscaled(basis, length)
        powers = [convert(Coordinates.unit(plain, n), M) for n in range(length)]
        table = balls(np.array([[p(Fraction(point)) for p in powers] for point in x]))
        sizes = abs(table)
        if isinstance(plain, bases._recurrent.Recurrent):
            sizes = np.array([recurrence_terms(plain, length, arb(point)) for point in x])
        given = balls(columns) / lengths[:, None]
        expected = reference.product(table, given).T
        bounds = reference.product(sizes, abs(given)).T * (length + 4) * 4e-16 + LEAST
        fits = (abs(expected) + bounds < LARGEST).all(axis=1)
        found = A(basis, np.tile(columns[:, fits], 4))(x)[: fits.sum()]
        assert float((abs(balls(found) - expected[fits]) / bounds[fits]).max()) <= 1, basis
        if (abs(expected) - bounds > LARGEST).any():
            with pytest.raises(FloatOverflowError):
                A(basis, columns)(x)


@pytest.mark.parametrize("basis", KINDS, ids=name)
@pytest.mark.parametrize("dtype", [float, complex, np.float32])
def test_every_kind_agrees_with_exact_values(basis, dtype, monkeypatch):
    monkeypatch.delattr(evaluation.Evaluator, "in_balls")  # That is for one vector at a time.
    points, noise = some_points(basis), RNG.normal(size=(2, basis.dimension, 9))
    columns = (noise[0] + 1j * noise[1] if dtype is complex else noise[0]).astype(dtype)
    found = batch(basis, columns)(*(x.astype(np.finfo(dtype).dtype) for x in points))
    table = exact_table(basis, points)
    assert found.dtype == dtype
    bounds = 50 * np.finfo(dtype).eps * abs(columns.T) @ abs(table)
    assert (abs(found - columns.T @ table) <= bounds).all()


@pytest.mark.parametrize(
    "basis",
    [
        *KINDS,
        bases.Gauss(P[:6]),
        bases.Lobatto(T[:6]),
        Summed(P[:6]),
        test_new_space.P,
        bases.Hahn(1, 2, 5, scaling="orthonormal"),
        bases.Zernike(2, scaling="probability"),
        bases.VectorBasis(bases.Legendre(scaling="orthonormal"), MIXING),
        bases.VectorBasis(bases.Gauss(P[:6]), MIXING),
        bases.VectorBasis(P, [[1, sympy.I], [2, 1]]),
        bases.Newton([0, sympy.I, 1, -sympy.I]),
        bases.Lagrange([0, sympy.I, 1, -sympy.I]),
    ],
    ids=name,
)
@pytest.mark.parametrize("unit", [1, 0.6 + 0.8j])
def test_a_batch_agrees_with_its_vectors_and_a_nan_spoils_only_its_own(basis, unit):
    points, columns = [x * unit for x in some_points(basis)], RNG.normal(size=(basis.dimension, 6))
    columns[0, 1], columns[-1, 2], points[-1][0], points[0][3] = np.nan, np.inf, np.nan, np.inf
    found = batch(basis, columns)(*points)
    kept = np.ix_([0, 3, 4, 5], [1, 2, 4])
    assert np.isfinite(found).sum() == 12
    singly = np.array([A(basis, column.reshape(basis.shape))(*points) for column in columns.T])
    assert found[kept] == close(singly[kept], 1e-11)


def test_many_points_in_parts_and_any_axis(monkeypatch):
    monkeypatch.setattr(evaluation, "_HELD", 200)
    array, x = RNG.normal(size=(20, 2, 3)), np.linspace(-1, 1, 66).reshape(2, 33)
    found = A(P, np.moveaxis(array, 0, 1), axis=1)(x)
    assert found == pytest.approx(legendre.legval(x, array), abs=1e-13)


@pytest.mark.parametrize("size", [200, 3000])
def test_a_batch_through_a_conversion(size):
    x, columns = np.linspace(-1, 1, 7), RNG.normal(size=(size, 60))
    expected = chebyshev.chebval(x, np.cumsum(columns, axis=0))
    assert abs(A(Summed(T[:size]), columns)(x) - expected).max() < 1e-11 * abs(expected).max()


def test_a_table_is_kept_for_just_its_basis_and_points(empty_cache, monkeypatch):
    x = np.linspace(-1, 1, 8)
    A(P, np.eye(9))(x)[:] = 0
    assert A(T, np.eye(9))(x) == pytest.approx(chebyshev.chebvander(x, 8).T)
    assert A(P, np.eye(9))(x.view(complex)) == pytest.approx(
        legendre.legvander(x.view(complex), 8).T
    )
    x[0] = 0.3
    assert A(P, np.eye(9))(x) == pytest.approx(legendre.legvander(x, 8).T)
    monkeypatch.delattr(evaluation.Evaluator, "wide_table")
    assert A(P, 2 * np.eye(9))(x.copy()) == pytest.approx(2 * legendre.legvander(x, 8).T)


def test_one_vector_keeps_no_table(empty_cache):
    A(P, np.ones(50))(np.linspace(-1, 1, 10_000))
    assert cache._ENTRIES.currsize < 50_000


def unit(count, size, index=-1):
    return np.eye(count)[index] * size


@pytest.mark.parametrize(
    ("basis", "vector", "x", "expected"),
    [
        (M, [0, 0, 1e-300, 1e-300], [1e150], 1e150),
        (M, unit(4, 1e300), [1e-150], 1e-150),
        (M, [1, 0, 0, 0, 0, 0, 0], [1e300], 1),
        (M, [1e308, 1e308, -1e308], [1.0], 1e308),
        (M, [0] + [2.0**-1074] * 3, [0.5], 2.0**-1074),
        (H, unit(301, 1e-320), [0.0], float(mpmath.hermite(300, 0) * 1e-320)),
        (bases.FallingFactorial(), unit(200, 1e-300), [199], float(mpmath.fac(199) * 1e-300)),
        (bases.Bernstein(2000), np.ones(2001), [0.25], 1),
        (bases.Bernstein(199), unit(200, 2.0**1000), [2.0**-10], 2.0**-990),
        (bases.Lagrange([0, 1]), [1, 3], [1e20j], 1 + 2e20j),
        (bases.Lagrange([0, 1, 2]), unit(3, 2e-300), [1e200], 1e100),
        (bases.Monomial(domain=("-1e-400", "1e-400")), [0, 1], [1e-300], 1e100),
        (bases.Hahn(0, 0, 3), unit(4, 1e-300), [1e150], -1e151 / 3),
        (Pell(), [0, 1e300], [1e-305], 2e-5),
        (bases.DiscreteOrthogonal(["-1e-200", 0, "1e-200"]), unit(3, 3e300), [0.0], -2e-100),
        (drawing.AboutOne(), unit(61, 2.0**1000), [1 + 2**-30], 2.0**-800),
        (drawing.AboutOne(), unit(61, 1j), [1 + 0.125j], 2.0**-180 * 1j),
        (drawing.AboutOne(), np.ones(61), [1.0], 1),
        (Spread(bases.Lagrange([0, 1, 2])), unit(3, 1e300, 0), [3.0], 1e-100),
        (bases.Tensor(M[:3], M[:3]), unit(9, 1).reshape(3, 3), [1e200, 1e-200], 1),
        (Spread(bases.Tensor(M[:3], M[:1])), [[1e300], [0], [0]], [1.0, 1.0], 1e-100),
        (Spread(bases.Tensor(M[:3], M[:1])), [[0], [0], [1]], [1e-200, 1.0], 1),
        (bases.Zernike(2), unit(6, 1e300), [1e-200, 0], 1e-100),
        (bases.Zernike(2), unit(6, 1e-300, 4), [1e200, 0], 2e100),
        (Summed(M[:3]), unit(3, 1e-300), [1e200], 1e100),
    ],
    ids=name,
)
def test_numbers_may_leave_the_range_of_floats_on_the_way(basis, vector, x, expected):
    assert A(basis, np.stack([vector] * 9, axis=-1))(*x) == close([expected] * 9)


@pytest.mark.parametrize("count", [1, 50])
@pytest.mark.parametrize(("dtype", "size"), [(float, 1e308), (np.float32, 3e38), (np.float16, 6e4)])
def test_a_value_that_is_too_large_is_refused(count, dtype, size):
    with pytest.raises(FloatOverflowError, match=np.dtype(dtype).name):
        A(M, np.full((2, 9), size, dtype))(np.ones(count, dtype))


@pytest.mark.parametrize(
    "basis",
    [bases.Charlier("1/2")[:61], bases.Hahn(0, 0, 60), bases.Meixner(2, "1/3")[:61]],
    ids=name,
)
def test_a_discrete_family_at_and_near_its_own_points(basis):
    x = [0, 1, 2, 2.5, 3 + 2**-12, 17.25, 59, 60]
    assert A(basis, np.eye(61))(x) == close(exact_table(basis, [x]), 1e-11)


def test_polynomials_are_orthonormal_on_their_own_decimal_nodes():
    nodes = np.arange(60) / 10
    table = A(bases.DiscreteOrthogonal(nodes, scaling="orthonormal"), np.eye(60))(nodes)
    assert abs(table @ table.T - np.eye(60)).max() < 1e-12


def test_each_element_keeps_its_digits_where_its_terms_cancel():
    """The vectors vanish at both ends, and the points need scalings of their own."""
    basis = bases.SubspaceBasis(P[:42], (np.eye(40, 42) - np.eye(40, 42, 2)).astype(int))
    x = [-1, 1, 1 - 2**-50, 1 - 2**-20, 0, *np.arange(-60, 60, 5) / 8]
    assert A(basis, np.eye(40))(x) == close(exact_table(basis, [x]), 1e-14)


def test_lagranges_table_at_its_nodes_is_the_identity():
    for basis in bases.Lagrange(np.arange(30) / 10), bases.Gauss(H[:30]):
        assert np.array_equal(A(basis, np.eye(30))(np.array(basis.nodes, float)), np.eye(30))


NARROW = [np.float32([2000.1, 2000.2, 2000.3]), np.float16([20.1, 20.2, 20.3])]


@pytest.mark.parametrize("x", NARROW, ids=["float32", "float16"])
@pytest.mark.parametrize("copies", [1, 9])
def test_a_narrow_point_falls_on_the_node_that_it_prints_as(x, copies):
    def values(basis, vector, *points):
        return A(basis, np.stack([vector] * copies, axis=-1))(*points)[0]

    nodal, about = bases.Lagrange(x), lambda expected: pytest.approx(expected, abs=1e-10)
    assert values(nodal, [0, 1, 0], x).tolist() == [0, 1, 0]
    assert values(nodal, [0, 1, 0], x[1]) == 1
    assert values(Scaled(nodal), [0, 1.5, 0], x) == about([0, 1, 0])
    assert values(bases.Newton(x), [0, 0, 50], x) == about([0, 0, 1])
    assert values(bases.DiscreteOrthogonal(x), [0, 10, 0], x) == about([-1, 0, 1])
    assert values(bases.Legendre(domain=x[::2]), [0, 1], x[::2]) == about([-1, 1])
    assert values(bases.Bernstein(1, domain=x[:2]), [3, 5], x[:2]) == about([3, 5])
    assert values(bases.Zernike(1, centre=x[:2]), [0, 1, 1], x[0], x[1]) == about(0)
    grid = bases.Tensor(nodal, bases.Lagrange(-x))
    assert values(grid, np.eye(3), x[:, None], -x).tolist() == np.eye(3).tolist()
    assert A(nodal, np.eye(3, dtype=x.dtype))(x).dtype == x.dtype


def test_narrow_complex_points():
    x = NARROW[0].astype(np.complex64)
    assert A(bases.Lagrange(x.real), [0, 1, 0])(x).tolist() == [0, 1, 0]
    nodes = [sympy.Rational(20000 + k, 10) + sympy.I / 10 for k in (1, 2, 3)]
    assert A(bases.Lagrange(nodes), [0, 1, 0])(x + 0.1j) == pytest.approx([0, 1, 0], abs=1e-10)


def test_any_other_narrow_point_is_the_binary_fraction_that_it_is():
    x = NARROW[0]
    assert A(bases.Lagrange(x.astype(float)), [0, 1, 0])(x).tolist() == [0, 1, 0]
    c, others = A(bases.Lagrange(x), [0, 1, 0]), np.float32([2000.15, 0.1, 3000.1, math.nan])
    assert np.array_equal(c(others), c(others.astype(float)), equal_nan=True)
    second = A(bases.Tensor(bases.Lagrange(x), M[:2]), [[0, 1]] * 3)
    assert second(x, x).tolist() == x.tolist()


@pytest.mark.parametrize(
    "basis",
    [bases.Gegenbauer(sympy.Symbol("a")), bases.VectorBasis(M, [[1], [sympy.Symbol("a"), 1]])],
    ids=name,
)
def test_a_symbol_is_refused(basis):
    with pytest.raises(UnavailableError, match="symbol"):
        A(basis, np.ones((2, 9)))(np.float32([0.1, 1]))
