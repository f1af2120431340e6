"""Splines, against SciPy and SymPy."""

import itertools
import pickle
from fractions import Fraction

import numpy as np
import pytest
import sympy
from scipy import interpolate

from groupoid import (
    BasisGroupoid,
    ChangeOfBasis,
    CoordinateArray,
    Coordinates,
    convert,
    dumps,
    errors,
    fit,
    interop,
    loads,
    operators,
    pair,
    plot,
    theory,
)
from groupoid._io.names import parse_basis
from groupoid.bases import (
    Bernstein,
    BSpline,
    ChebyshevT,
    CubicHermite,
    Dual,
    Lagrange,
    Legendre,
    Lobatto,
    NamedBasis,
    Piecewise,
    PiecewisePowers,
    Selection,
    Tensor,
    VectorBasis,
)
from groupoid.fields import GF
from groupoid.interop import from_scipy, to_scipy
from tests.support import M, P

x = sympy.Symbol("x")


def drawn(rng, pieces=4, degree=None):
    """Knots in eighths, with repeats, each end clamped or not."""
    degree = int(rng.integers(0, 5)) if degree is None else degree
    breaks = np.cumsum(rng.integers(1, 9, pieces + 1)) / 8
    inner = np.repeat(breaks[1:-1], rng.integers(1, degree + 2, pieces - 1))
    before, after = (np.cumsum(rng.integers(0, 4, degree)) / 8 * rng.integers(2) for _ in "12")
    return np.r_[breaks[0] - before[::-1], breaks[0], inner, breaks[-1], breaks[-1] + after], degree


def spline(rng, **options):
    knots, degree = drawn(rng, **options)
    values = rng.integers(-9, 10, len(knots) - degree - 1).astype(float)
    theirs = interpolate.BSpline(knots, values, degree)
    breaks = np.unique(knots[degree : len(knots) - degree])
    return CoordinateArray(BSpline(knots, degree), values), theirs, breaks


def points_for(breaks):
    return np.r_[breaks, (breaks[1:] + 2 * breaks[:-1]) / 3, breaks[0] - 0.1, breaks[-1] + 0.1]


def larger_bases(c, breaks):
    knots, degree = np.array(c.basis.knots, float), c.basis.degree
    halves = np.union1d(breaks, (breaks[1:] + breaks[:-1]) / 2)
    clamped = knots.clip(breaks[0], breaks[-1])
    return [
        BSpline(clamped, degree),
        BSpline(np.sort(np.r_[knots, halves[1::2]]), degree),
        BSpline(np.sort(np.r_[clamped, breaks, breaks]), degree + 2),
        Piecewise(Bernstein(degree), breaks),
        Piecewise(Legendre(domain=(2, 5))[: degree + 2], halves),
        Piecewise(M[: degree + 1], breaks),
        PiecewisePowers(halves, degree + 1),
    ]


def test_the_uniform_cubic():
    uniform = Coordinates(BSpline(range(8), 3), [0, 2, 1, 3])
    expected = tuple(map(Fraction, ["3/2", "5/3", "4/3", "3/2"]))
    assert (
        ChangeOfBasis(Piecewise(Bernstein(3), [3, 4]), uniform.basis) @ uniform
    ).values == expected
    assert convert(uniform, Bernstein(3, domain=(3, 4))).values == expected


@pytest.mark.seeds(6)
def test_every_conversion_agrees_with_scipy(seed):
    c, theirs, breaks = spline(np.random.default_rng(seed), pieces=[4, 1, 70][seed % 3])
    points, exact = points_for(breaks), c.to_exact()
    close = pytest.approx(theirs(points), rel=1e-9, abs=1e-9)
    assert c(points) == close
    for basis in larger_bases(c, breaks):
        there, exactly = convert(c, basis), convert(exact, basis)
        assert there(points) == close
        assert to_scipy(there)(points) == close
        assert there.values.ravel() == pytest.approx(np.array(exactly.values, float), abs=1e-9)
        assert float(exactly(breaks[-2])) == pytest.approx(theirs(breaks[-2]))
        assert convert(exactly, c.basis) == exact
        assert convert(there, c.basis).values == pytest.approx(c.values, abs=1e-8)
        matrix = operators.inclusion(basis, c.basis).to_scipy()
        assert matrix @ c.values == pytest.approx(there.values.ravel(), abs=1e-9)
        assert np.diff(matrix.indptr).max() <= c.basis.degree + 3


@pytest.mark.seeds(2)
def test_the_laws_hold_on_elements(seed):
    c, _, breaks = spline(np.random.default_rng(seed), pieces=2, degree=2)
    broken = [
        Piecewise(Bernstein(2), breaks),
        Piecewise(ChebyshevT()[:3], breaks),
        Piecewise(Lagrange([1, 2, 4]), breaks),
        PiecewisePowers(breaks, 2),
    ]
    smooth = np.r_[breaks[0] - 2, breaks[0] - 1, np.repeat(breaks, 2), breaks[-1] + 1, 99]
    for bases in (
        broken,
        [c.basis, larger_bases(c, breaks)[0]],
        [CubicHermite(breaks), BSpline(smooth, 3)],
    ):
        assert theory.check_laws(BasisGroupoid(*bases)).ok


def test_the_vectors_are_sympys():
    knots = (0, 0, 0, 1, sympy.sqrt(2), 3, 3, 3)
    for i, expected in enumerate(sympy.bspline_basis_set(2, knots, x)):
        found = interop.to_sympy(Coordinates.unit(BSpline(knots, 2), i), x)
        for point in sympy.Rational(1, 2), sympy.Rational(6, 5), 2:
            assert sympy.simplify((found - expected).subs(x, point)) == 0


@pytest.mark.parametrize("pieces", [3, 3000])
def test_spectral_elements(pieces):
    breaks = np.cumsum(np.random.default_rng(0).uniform(0.1, 1, pieces + 1)) / pieces
    rule = Lobatto(P[:8])
    nodes = breaks[:-1, None] + np.diff(breaks)[:, None] * (rule.nodes + 1) / 2
    values = CoordinateArray(Piecewise(rule, breaks), nodes**5)
    modes = convert(values, Piecewise(P[:8], breaks)).values
    assert modes == pytest.approx(
        np.polynomial.legendre.legfit(rule.nodes, nodes.T**5, 7).T, abs=1e-14
    )
    assert values(breaks[1:-1] + 1e-5) == pytest.approx((breaks[1:-1] + 1e-5) ** 5)
    assert convert(values, M[:6]).values == pytest.approx([0, 0, 0, 0, 0, 1], abs=1e-9)


def test_lopsided_knots_keep_the_digits_of_each_piece():
    knots = np.r_[[0] * 4, np.logspace(-12, -1, 200), [1] * 4]
    theirs = interpolate.BSpline(knots, np.random.default_rng(0).normal(size=204), 3)
    found = convert(from_scipy(theirs), PiecewisePowers(np.unique(knots), 3))
    expected = from_scipy(interpolate.PPoly.from_spline(theirs))
    assert found.basis == expected.basis
    assert found.values == pytest.approx(expected.values, rel=1e-9)
    assert convert(found, BSpline(knots, 3)).values == pytest.approx(theirs.c, abs=1e-11)


SITES = np.cumsum(np.random.default_rng(1).uniform(0.1, 1, 30)) + 1e4
DATA = np.cos(SITES[:, None] * [1, 2])


@pytest.mark.parametrize(
    "make",
    [
        lambda: interpolate.CubicSpline(SITES, DATA),
        lambda: interpolate.CubicSpline(SITES, DATA.T * 1j, axis=1),
        lambda: interpolate.PchipInterpolator(SITES, DATA),
        lambda: interpolate.Akima1DInterpolator(SITES, DATA[:, 0]),
        lambda: interpolate.make_interp_spline(SITES, DATA, k=5),
        lambda: interpolate.make_interp_spline(SITES, DATA.T, axis=1),
        lambda: interpolate.BSpline(*interpolate.splrep(SITES, DATA[:, 0], s=0.1)),
        lambda: interpolate.BSpline(1e4 + np.array([0, 1, 2, 3, 3, 5, 7, 7, 8, 9.0]), DATA[:6], 3),
        lambda: interpolate.BPoly.from_power_basis(interpolate.CubicSpline(SITES, DATA.T, axis=1)),
    ],
)
def test_scipys_splines_go_in_and_come_back(make):
    theirs, points = make(), np.linspace(SITES[7], SITES[8], 7)
    ours = from_scipy(theirs)
    back = to_scipy(ours)
    assert isinstance(theirs, type(back))
    assert back(points) == pytest.approx(theirs(points))
    assert ours(points) == pytest.approx(np.moveaxis(theirs(points), theirs.axis, -1))


def test_many_pieces_go_there_and_back():
    rng = np.random.default_rng(0)
    breaks = np.sort(rng.uniform(size=5000))
    c = CoordinateArray(BSpline(np.pad(breaks, 3, "edge"), 3), rng.normal(size=5002))
    assert np.allclose(convert(convert(c, PiecewisePowers(breaks, 3)), c.basis).values, c.values)


def test_a_few_pieces_far_from_the_origin():
    seconds = 1.7e9 + np.array([0, 0.001, 0.003, 0.004])
    theirs = interpolate.CubicSpline(seconds, [1, 3, 2, 5], bc_type="natural")
    found = convert(
        from_scipy(theirs), BSpline(np.r_[[seconds[0]] * 3, seconds, [seconds[-1]] * 3], 3)
    )
    assert found(seconds) == pytest.approx([1, 3, 2, 5], abs=1e-13)


def test_the_tuples_of_splrep_and_splprep():
    tck, (curve, u) = interpolate.splrep(SITES, DATA[:, 0]), interpolate.splprep(DATA.T, s=0)
    assert from_scipy(tck)(SITES) == pytest.approx(DATA[:, 0])
    assert from_scipy(curve)(u) == pytest.approx(DATA.T)


def test_a_smooth_curve_has_b_splines_and_a_kink_is_named():
    expected = from_scipy(interpolate.make_interp_spline(SITES, DATA))
    found = convert(from_scipy(interpolate.CubicSpline(SITES, DATA)), expected.basis)
    assert found.values == pytest.approx(expected.values, abs=1e-12)
    monotone = interpolate.PchipInterpolator(SITES, DATA[:, 0])
    hermite = convert(from_scipy(monotone), CubicHermite(SITES))
    assert hermite.values == pytest.approx(np.c_[DATA[:, 0], monotone(SITES, 1)], abs=1e-12)
    assert to_scipy(hermite).c == pytest.approx(monotone.c)
    kinked = CoordinateArray(PiecewisePowers([0, 1, 2.5, 4], 1), [[0, 1], [1, 1], [2.5, 1 + 1e-9]])
    for c in kinked, kinked.to_exact():
        with pytest.raises(errors.SpaceError, match=r"derivative 1 jumps at the break (2\.5|5/2)"):
            convert(c, CubicHermite([0, 1, 2.5, 4]))
        with pytest.raises(errors.SpaceError, match=r"break (2\.5|5/2)"):
            convert(c, M)


def test_a_polynomial_lies_in_every_spline_space_of_its_degree():
    cubic, points = Coordinates(P, [1, 2, 3, 4]), np.linspace(-1, 4, 9)
    for basis in CubicHermite([0, 1, 3]), BSpline(range(-4, 90), 4), PiecewisePowers([0, 2, 3], 3):
        floats = convert(CoordinateArray.from_exact(cubic), basis)
        assert floats(points) == pytest.approx(np.polynomial.legendre.legval(points, [1, 2, 3, 4]))
        assert convert(convert(cubic, basis), P) == cubic
        assert operators.inclusion(basis, P[:4]) @ convert(cubic, P[:4]) == convert(cubic, basis)
    for c in cubic, CoordinateArray.from_exact(cubic):
        with pytest.raises(errors.SpaceError, match="degree 3"):
            convert(c, BSpline([0, 0, 0, 1, 1, 1], 2))


@pytest.mark.parametrize("pieces", [3, 200])
@pytest.mark.seeds(2)
def test_calculus(seed, pieces):
    c, theirs, breaks = spline(np.random.default_rng(seed), pieces=pieces, degree=3)
    points, start, source = points_for(breaks), breaks[1] + 0.0625, c.basis
    for order in 1, 2, 4:
        D = operators.derivative(PiecewisePowers(breaks, 2), source, order)
        assert (D @ c)(points) == pytest.approx(theirs(points, order), abs=1e-7)
        assert D.to_scipy() @ c.values == pytest.approx((D @ c).values.ravel(), abs=1e-7)
    area = operators.integral(Piecewise(Bernstein(4), breaks), source, start)
    expected = [float(theirs.integrate(start, point)) for point in points]
    assert (area @ c)(points) == pytest.approx(expected, abs=1e-10)
    assert float((area @ c.to_exact())(breaks[-1])) == pytest.approx(expected[pieces])
    assert pair(operators.evaluation(source, start, 1), c) == pytest.approx(theirs(start, 1))
    assert pair(operators.integration(source, start, breaks[-1]), c) == pytest.approx(
        expected[pieces]
    )


def quadrature(breaks):
    nodes, weights = np.polynomial.legendre.leggauss(6)
    widths = np.diff(breaks)[:, None] / 2
    return (breaks[:-1, None] + widths * (nodes + 1)).ravel(), (widths * weights).ravel()


@pytest.mark.parametrize("pieces", [3, 150])
def test_gram_projection_and_fit(pieces):
    c, theirs, breaks = spline(np.random.default_rng(pieces), pieces=pieces, degree=3)
    flat = Legendre(domain=breaks[[0, -1]])
    coarse = np.linspace(breaks[0], breaks[-1], pieces // 2 + 2).round(6)
    knots = np.r_[[coarse[0]] * 2, coarse, [coarse[-1]] * 2]
    (points, weights), target = quadrature(np.union1d(breaks, coarse)), BSpline(knots, 2)
    for weight in flat, c.basis:
        assert pair(operators.gram(c.basis, weight) @ c, c) == pytest.approx(
            weights @ theirs(points) ** 2
        )
    expected = interpolate.make_lsq_spline(points, theirs(points), knots, 2, np.sqrt(weights)).c
    nearest = operators.projection(target, c.basis)
    assert (nearest @ c).values == pytest.approx(expected)
    assert fit(target, points, theirs(points), np.sqrt(weights)).values == pytest.approx(expected)
    line = np.polynomial.Legendre.fit(points, theirs(points), 1, flat.domain, w=np.sqrt(weights))
    assert (operators.projection(flat[:2], c.basis) @ c).values == pytest.approx(
        line.coef.astype(float)
    )
    pinned = operators.projection(Selection(target, range(target.dimension - 2, 0, -1)), c.basis)
    design = interpolate.BSpline.design_matrix(points, knots, 2).toarray()[:, -2:0:-1]
    least = np.linalg.lstsq(design * np.sqrt(weights)[:, None], theirs(points) * np.sqrt(weights))
    assert (pinned @ c).values == pytest.approx(least[0])
    if pieces < 10:
        assert np.array((nearest @ c.to_exact()).values, float) == pytest.approx(expected)
    with pytest.warns(errors.ConditioningWarning, match="rank-deficient"):
        fit(target, np.linspace(coarse[0], coarse[1], 200), np.ones(200))


@pytest.mark.parametrize(("weight", "size"), [(1e-160, 1), (1e-100, 1e-200)])
def test_a_fit_with_lopsided_weights(weight, size):
    values, weights = size * np.array([1, 2, 3, 1.5]), [1, weight, 1, weight]
    found = fit(BSpline([0, 0, 1, 2, 2], 1), [0, 1, 2, 0.5], values, weights)
    assert found.values / size == pytest.approx([1, 2, 3])


def test_a_surface():
    rng = np.random.default_rng(0)
    (s, j), (t, k) = drawn(rng, degree=2), drawn(rng, degree=3)
    theirs = interpolate.NdBSpline(
        (s, t), rng.normal(size=(len(s) - j - 1, len(t) - k - 1)), (j, k)
    )
    surface, sides = from_scipy(theirs), [np.unique(s[j:-j]), np.unique(t[k:-k])]
    points = np.array(list(itertools.product(*map(points_for, sides))))
    patches = convert(surface, Tensor(*(Piecewise(Bernstein(3), breaks) for breaks in sides)))
    for c in surface, patches, convert(patches, surface.basis):
        assert c(*points.T) == pytest.approx(theirs(points))
        assert to_scipy(c)(points) == pytest.approx(theirs(points))
    grid = np.meshgrid(*(quadrature(breaks)[0] for breaks in sides))
    assert fit(surface.basis, tuple(grid), surface(*grid)).values == pytest.approx(surface.values)
    slope = operators.evaluation(surface.basis, (sides[0][1], sides[1][2]), order=(1, 0))
    assert pair(slope, surface) == pytest.approx(theirs([sides[0][1], sides[1][2]], nu=(1, 0)))


def test_bases_that_are_made_from_splines():
    c, theirs, breaks = spline(np.random.default_rng(0), degree=2)
    size, points = c.basis.dimension, points_for(breaks)
    mixed = VectorBasis(c.basis, np.tri(size))
    for basis in mixed, NamedBasis(c.basis, "b"), Selection(c.basis, range(size)[::-1]):
        assert convert(c, basis)(points) == pytest.approx(theirs(points))
    inner = Selection(c.basis, range(1, size - 1))
    pinned = CoordinateArray(inner, c.values[1:-1])
    expected = interpolate.BSpline(theirs.t, np.r_[0, c.values[1:-1], 0], 2)
    assert convert(pinned, PiecewisePowers(breaks, 2))(points) == pytest.approx(expected(points))
    slope = operators.derivative(PiecewisePowers(breaks, 1), inner) @ pinned
    assert slope(points) == pytest.approx(expected(points, 1))
    at, weights = quadrature(breaks)
    assert pair(operators.gram(inner, inner) @ pinned, pinned) == pytest.approx(
        weights @ expected(at) ** 2
    )
    covector = operators.evaluation(c.basis, breaks[1])
    assert pair(convert(covector, Dual(mixed)), convert(c, mixed)) == pytest.approx(
        theirs(breaks[1])
    )


def test_a_break_of_single_precision_is_hit():
    breaks = np.float32([0.1, 0.7, 0.9])
    assert CoordinateArray(PiecewisePowers(breaks, 0), [[1], [2]])(breaks).tolist() == [1, 2, 2]


@pytest.mark.parametrize(
    ("name", "basis"),
    [
        ("b-spline([0,0,1/3,1,1],1)", BSpline([0, 0, "1/3", 1, 1], 1)),
        ("piecewise(bernstein(1),[0,0.1,2])", Piecewise(Bernstein(1), np.array([0, 0.1, 2]))),
        ("piecewise-powers([0,1,2],1)", PiecewisePowers(range(3), 1)),
        ("cubic-hermite(0,1)", CubicHermite([0, 1])),
    ],
)
def test_each_is_a_full_citizen(name, basis):
    assert basis == parse_basis(name) == parse_basis(repr(basis)) == eval(repr(basis))
    assert basis == loads(dumps(basis)) == pickle.loads(pickle.dumps(basis))
    assert hash(basis) == hash(parse_basis(name))
    assert "cases" in basis._repr_latex_() or len(basis.breaks) == 2
    assert plot.vectors(basis).figure.axes[0].lines[1].get_xdata()[[0, -1]].tolist() in (
        [0, 1],
        [0, 2],
    )
    for L in operators.gram(basis, basis), operators.projection(basis, M[:5]):
        assert loads(dumps(L)) == L == pickle.loads(pickle.dumps(L))


LINEAR = CoordinateArray(BSpline([0, 0, 1, 2, 2], 1), [0, 1, 0])


@pytest.mark.parametrize(
    ("action", "message"),
    [
        (lambda: BSpline([0, 2, 1, 3], 1), "descend, from 2 at index 1 to 1"),
        (lambda: BSpline([0, 1, 2, 3], 3), "too few"),
        (lambda: BSpline([0, 0, 1, 1, 1, 2, 2], 1), "knot 1 is repeated 3 times"),
        (lambda: BSpline([0, 1, 1, 2, 3], 1), "drop the first knot"),
        (lambda: BSpline([0, np.nan], 0), "finite"),
        (lambda: BSpline([0, x], 0), "no symbol"),
        (lambda: BSpline([1, 1 + Fraction(1, 10**30)], 0), "too close"),
        (lambda: CubicHermite([0, 1, 1]), "repeated"),
        (lambda: CubicHermite([0]), "too few"),
        (lambda: Piecewise(P, [0, 1]), "slice it"),
        (lambda: Piecewise(P[1:3], [0, 1]), "all the polynomials"),
        (lambda: Piecewise(VectorBasis(M, [[1]]), [0, 1]), "no domain"),
        (lambda: LINEAR.basis.over(GF(7)), "no order"),
        (lambda: LINEAR(1j), "real line"),
        (lambda: convert(LINEAR, PiecewisePowers([0, 1, 3], 1)), "different intervals"),
        (lambda: convert(LINEAR.to_exact(), PiecewisePowers([0, 1, 3], 1)), "different intervals"),
        (lambda: operators.inclusion(PiecewisePowers([0, 1, 3], 1), LINEAR.basis), "different int"),
        (lambda: operators.inclusion(PiecewisePowers([0, 2], 1), LINEAR.basis), "break 1"),
        (lambda: operators.derivative(M, LINEAR.basis), "made of pieces"),
        (lambda: operators.multiplication(M, M, LINEAR), "give a polynomial"),
        (lambda: operators.gram(LINEAR.basis, ChebyshevT(domain=(0, 2))), "only the weight 1"),
        (lambda: operators.projection(P[:2], LINEAR.basis), "only the weight 1"),
        (lambda: from_scipy(np.poly1d([1])), "not a spline"),
        (lambda: from_scipy(interpolate.PPoly([[1.0]], [1, 0])), "descend"),
        (lambda: to_scipy(CoordinateArray(P, [1])), "to_numpy"),
    ],
)
def test_what_is_refused(action, message):
    with pytest.raises(errors.GroupoidError, match=message):
        action()
