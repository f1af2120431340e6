"""Spherical harmonics, against SciPy, SymPy, FLINT's balls and the definition of a frame."""

import math
import pickle
import tracemalloc

import flint
import numpy as np
import pytest
import scipy.linalg
import scipy.special
import sympy
from hypothesis import given, settings
from hypothesis import strategies as st
from sympy import Matrix, sqrt

from groupoid import (
    ChangeOfBasis,
    CoordinateArray,
    Coordinates,
    convert,
    dumps,
    fit,
    interop,
    loads,
)
from groupoid.bases import (
    ComplexHarmonics,
    Dual,
    Fourier,
    RealHarmonics,
    ScaledBasis,
    Selection,
    Standard,
    SubspaceBasis,
    Tensor,
    TotalDegree,
    VectorBasis,
)
from groupoid.errors import (
    BasisError,
    ConditioningWarning,
    FloatOverflowError,
    InputError,
    LimitError,
    SpaceError,
    UnavailableError,
    WrongTypeError,
)
from groupoid.fields import GF
from groupoid.operators import evaluation, gram, projection
from tests.support import M, P, T

X, Y, Z, A = sympy.symbols("x y z a")
KINDS = [
    (cls, scaling, phase)
    for cls in (RealHarmonics, ComplexHarmonics)
    for scaling in ("orthonormal", "probability", "schmidt", "standard")
    for phase in (False, True)
    if (cls, scaling) != (ComplexHarmonics, "standard")
]
MIRRORED = Matrix([[2, -1, 2], [2, 2, -1], [1, -2, -2]]) / 3
TILTED = Matrix([[sympy.cos(A), 0, sympy.sin(A)], [0, 1, 0], [-sympy.sin(A), 0, sympy.cos(A)]])


def real(degree, scaling="schmidt", *, phase=False, **options):
    return RealHarmonics(degree, scaling=scaling, condon_shortley=phase, **options)


def of_kind(kind, degree, **options):
    return kind[0](degree, scaling=kind[1], condon_shortley=kind[2], **options)


def frame(matrix):
    return VectorBasis.from_columns(Standard(3), matrix)


def orthogonal(seed):
    """A rotation for an even seed, and a reflection for an odd one."""
    found = np.linalg.qr(normal(3, 3, seed=seed))[0]
    return found * np.sign(np.linalg.det(found)) * (-1) ** seed


def normal(*shape, seed=0):
    return np.random.default_rng(seed).normal(size=shape)


def cartesian(degree):
    return TotalDegree(M, M, M, degree=degree)


def on_sphere(theta, phi):
    return np.sin(theta) * np.cos(phi), np.sin(theta) * np.sin(phi), np.cos(theta)


def table(basis, *points):
    return CoordinateArray(basis, np.eye(basis.dimension))(*points)


def polynomials(basis):
    units = (Coordinates.unit(basis, j) for j in range(basis.dimension))
    return [sympy.expand(interop.to_sympy(unit, (X, Y, Z))) for unit in units]


def test_complex_orthonormal_ones_with_the_phase_are_scipys():
    basis = ComplexHarmonics(40, scaling="orthonormal", condon_shortley=True)
    (n, m), theta, phi = np.array(basis.indices).T[..., None], np.linspace(0, np.pi, 7), normal(7)
    if hasattr(scipy.special, "sph_harm_y"):
        expected = scipy.special.sph_harm_y(n, m, theta, phi)
    else:  # Its name before SciPy 1.15.
        expected = scipy.special.sph_harm(m, n, phi % (2 * np.pi), theta)
    assert abs(table(basis, *on_sphere(theta, phi)) - expected).max() < 1e-12
    c = normal(basis.dimension)
    assert np.allclose(CoordinateArray(basis, c)(*on_sphere(theta, phi)), c @ expected, 0, 1e-11)


@pytest.mark.parametrize("phase", [False, True])
def test_standard_ones_are_the_bare_legendre_functions(phase):
    basis, theta, phi = real(9, "standard", phase=phase, lowest=3), np.linspace(0, 3, 5), normal(5)
    n, m = np.array(basis.indices).T[..., None]
    legendre = scipy.special.lpmv(abs(m), n, np.cos(theta)) * (1 if phase else (-1.0) ** m)
    expected = 2.0**n * legendre * np.where(m < 0, np.sin(-m * phi), np.cos(m * phi))
    assert np.allclose(table(basis, *(2 * np.array(on_sphere(theta, phi)))), expected, 1e-11, 1e-9)


@pytest.mark.parametrize("kind", KINDS, ids=str)
def test_each_scaling_is_orthogonal_by_quadrature_with_its_own_norms(kind):
    basis, (heights, weights) = of_kind(kind, 6), np.polynomial.legendre.leggauss(7)
    values = table(basis, *on_sphere(np.arccos(heights), np.arange(13)[:, None] * 2 * np.pi / 13))
    means = np.einsum("iab,jab,b->ij", values.conj(), values, weights / 26)
    squares = {
        "orthonormal": lambda n, m: 1 / (4 * np.pi),
        "probability": lambda n, m: 1,
        "schmidt": lambda n, m: 1 / (2 * n + 1),
        "standard": lambda n, m: math.perm(n + m, 2 * m) / (2 * n + 1) / (2 if m else 1),
    }
    norms = np.sqrt([squares[kind[1]](n, abs(m)) for n, m in basis.indices])
    assert abs(means / np.outer(norms, norms) - np.eye(49)).max() < 1e-14


def test_degree_2_in_cartesian_form_is_exact():
    shell = [X * Y, Y * Z, Z**2 - (X**2 + Y**2) / 2, X * Z, (X**2 - Y**2) / 2]
    factors = [sqrt(3), sqrt(3), 1, sqrt(3), sqrt(3)]
    for j, (polynomial, factor) in enumerate(zip(shell, factors, strict=True)):
        unit = Coordinates.unit(real(2, lowest=2), j)
        expected = interop.from_sympy(factor * polynomial, (X, Y, Z), cartesian(2))
        assert convert(unit, cartesian(2)) == expected
        assert convert(expected, unit.basis) == unit


def test_exact_complex_ones_are_sympys():
    basis = ComplexHarmonics(3, scaling="orthonormal", condon_shortley=True, lowest=3)
    theta, phi = sympy.Rational(2, 3), sympy.Rational(5, 7)
    point = dict(zip((X, Y, Z), on_sphere(float(theta), float(phi)), strict=True))
    for index, polynomial in zip(basis.indices, polynomials(basis), strict=True):
        assert sum(polynomial.diff(v, 2) for v in (X, Y, Z)).expand() == 0
        expected = complex(sympy.Ynm(*index, theta, phi).expand(func=True))
        assert complex(polynomial.subs(point)) == pytest.approx(expected, abs=1e-14)


@settings(max_examples=25, deadline=None, derandomize=True)
@given(
    st.sampled_from(KINDS),
    st.sampled_from(KINDS),
    st.sampled_from([(0, 0), (0, 3), (1, 4), (5, 12)]),
    st.integers(0, 9),
    st.sampled_from([1, 40]),
)
def test_a_conversion_keeps_the_function_and_a_dual_the_pairing(new, old, degrees, seed, batch):
    lowest, degree = degrees
    target = of_kind(new, degree, lowest=lowest, frame=frame(orthogonal(seed)) if seed else None)
    source = of_kind(old, degree, lowest=lowest, frame=frame(MIRRORED) if seed % 3 else None)
    c, points = CoordinateArray(source, normal(source.dimension, batch)), normal(3, 4) / 2
    assert abs(convert(c, target)(*points) - c(*points)).max() < 1e-11 * abs(c(*points)).max()
    values = convert(CoordinateArray(Dual(source), table(source, *points)), Dual(target)).values
    assert abs(values - table(target, *points)).max() < 1e-11 * abs(values).max()


@pytest.mark.parametrize("kind", KINDS[::3], ids=str)
def test_exact_and_float_arrows_agree(kind):
    f = ChangeOfBasis(of_kind(kind, 2, frame=frame(MIRRORED)), of_kind(KINDS[9], 2))
    for arrow in f, f.inverse(), f.dual():
        found = (arrow @ CoordinateArray(arrow.source, np.eye(9))).values
        assert np.allclose(found, np.array(arrow.to_sympy().evalf(), complex), 0, 1e-13)


@pytest.mark.parametrize("matrix", [MIRRORED, TILTED], ids=["mirrored", "symbolic"])
def test_a_frame_takes_the_harmonics_in_its_coordinates_exactly(matrix):
    plain = real(3, "standard", lowest=2)
    moved = dict(zip((X, Y, Z), matrix.T * Matrix([X, Y, Z]), strict=True))
    found = polynomials(real(3, "standard", lowest=2, frame=frame(matrix)))
    for ours, unmoved in zip(found, polynomials(plain), strict=True):
        gap = sympy.expand(ours - unmoved.xreplace(moved))
        assert sympy.rem(gap, sympy.sin(A) ** 2 + sympy.cos(A) ** 2 - 1, sympy.sin(A)) == 0


@pytest.mark.parametrize(
    "matrix",
    [
        *map(orthogonal, range(2)),
        np.eye(3),
        -np.eye(3),
        np.diag([1.0, -1, -1]),
        np.eye(3)[[1, 2, 0]],
        scipy.linalg.expm(np.cross(np.eye(3), [0, 0, 2.0])),
        scipy.linalg.expm(np.cross(np.eye(3), [1e-9, 0, 2.0])),
        scipy.linalg.expm(np.cross(np.eye(3), [np.pi - 1e-9, 0, 0])),
    ],
)
def test_a_frame_takes_the_harmonics_in_its_coordinates_in_floats(matrix):
    c, points = CoordinateArray(real(14, frame=frame(matrix)), normal(225)), normal(3, 5) / 3
    expected = CoordinateArray(real(14), c.values)(*matrix.T @ points)
    assert np.allclose([c(*points), convert(c, real(14))(*points)], expected, 0, 1e-13)


def test_rotations_compose_and_keep_the_power_of_each_degree_in_little_memory():
    first, second, plain = orthogonal(1), orthogonal(2), real(128, "orthonormal")

    def rotated(values, matrix):
        turned = real(128, "orthonormal", frame=frame(matrix))
        return convert(CoordinateArray(turned, values), plain).values

    def powers(values):
        return np.add.reduceat(values**2, np.arange(129) ** 2)

    twice = rotated(rotated(given := normal(129**2), second), first)
    assert abs(powers(twice) / powers(given) - 1).max() < 1e-13
    tracemalloc.start()
    once, peak = rotated(given, first @ second), tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert abs(twice - once).max() < 1e-12
    assert peak < 20 * given.nbytes


def in_balls(n, m, point):
    """Schmidt's solid harmonic, from Gegenbauer's polynomial."""
    with flint.ctx.workprec(4000):
        x, y, z = map(flint.arb, point)
        r, size = (x * x + y * y + z * z).sqrt(), abs(m)
        wave = flint.acb(x, y) ** size
        scale = (flint.arb(2 if m else 1) / math.perm(n + size, 2 * size)).sqrt()
        legendre = (z / r).gegenbauer_c(n - size, size + 0.5) * math.prod(range(1, 2 * size, 2))
        return float(scale * legendre * r ** (n - size) * (wave.imag if m < 0 else wave.real))


def test_values_are_accurate_at_degree_1000_near_the_poles_too():
    basis, orders = real(1000, lowest=1000), [0, 1, -2, 30, -365, 1000]
    theta = np.array([0, 1e-9, 1e-4, 3e-3, 0.03, 0.38, np.pi / 2, np.pi - 1e-3])
    points, units = np.array(on_sphere(theta, 0.7)), np.eye(2001)[:, np.add(orders, 1000)]
    expected = np.array([[in_balls(1000, m, point) for point in points.T] for m in orders])
    found = CoordinateArray(basis, units)(*points)
    assert abs(found - expected).max() < 1e-13
    assert np.allclose(found[:, :3], expected[:, :3], 1e-12, 1e-300)  # Tiny ones keep their digits.
    one = CoordinateArray(basis, units.sum(axis=1))(*points)
    assert abs(one - expected.sum(axis=0)).max() < 1e-13


@pytest.mark.parametrize("batch", [(), (5,)])
def test_values_at_the_origin_and_beyond_the_range_of_floats(batch):
    def value(basis, index, coefficient, *point):
        values = np.zeros((basis.dimension, *batch))
        values[basis.indices.index(index)] = coefficient
        return CoordinateArray(basis, values)(*point).flat[0]

    assert CoordinateArray(real(70), np.full((71**2, *batch), 3.0))(0, 0, 0).flat[0] == 3
    assert value(real(40), (40, 0), 1e-300, 0, 0, 1e10) == pytest.approx(1e100, 1e-13)
    assert value(real(40), (40, 0), 1e300, 0, 0, 1e-10) == pytest.approx(1e-100, 1e-13, 0)
    sectoral = float(flint.fmpq(math.prod(range(1, 400, 2)), 128**200))
    found = value(real(200, "standard", lowest=200), (200, 200), 1, 1 / 128, 0, 1)
    assert found == pytest.approx(sectoral, 1e-13)
    assert value(real(2), (2, -2), 1, 2j, 1 + 1j, 5) == pytest.approx(3**0.5 * (2j - 2))
    assert np.isnan(value(real(2), (2, 0), 1, np.nan, 0, 1))
    with pytest.raises(FloatOverflowError):
        value(real(40), (40, 0), 1, 0, 0, 1e10)


def test_the_standard_scaling_at_a_high_degree_is_right_or_refused():
    standard, schmidt = (real(200, scaling, lowest=200) for scaling in ("standard", "schmidt"))
    unit, ones = np.eye(401)[-1], np.ones(401)
    expected = float(sqrt(sympy.factorial(400) / 2) / 10**300)
    there = convert(CoordinateArray(standard, 1e-300 * unit), schmidt)
    assert there.values[-1] == pytest.approx(expected, 1e-15)
    assert convert(there, standard).values[-1] == pytest.approx(1e-300, 1e-15, 0)
    signed = convert(CoordinateArray(standard, ones), real(200, "standard", phase=True, lowest=200))
    assert signed.values.tolist() == [(-1) ** abs(m) for m in range(-200, 201)]
    with pytest.raises(FloatOverflowError, match="too large"):
        convert(CoordinateArray(standard, ones), schmidt)
    with pytest.raises(FloatOverflowError, match=r"too small .* 'schmidt'"):
        convert(CoordinateArray(schmidt, ones), standard)


def test_float32_warns_only_if_what_underflows_counts():
    values = np.ones(41**2, np.float32)
    with pytest.warns(ConditioningWarning, match="digits of float32"):
        convert(CoordinateArray(real(40), values), real(40, "standard"))
    values[100:] = 1e-20
    assert convert(CoordinateArray(real(40), values), real(40, "standard")).values[-1] == 0


def test_a_high_degree_lists_nothing():
    tracemalloc.start()
    new, old = of_kind(KINDS[9], 2190), real(2190, frame=frame(orthogonal(0)))
    arrow, same = ChangeOfBasis(new, old), {new, of_kind(KINDS[9], 2190)}
    chosen, peak = Selection(new, [(2190, -7), (2, 0)]), tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert (arrow.source.dimension, len(same), chosen.dimension) == (2191**2, 1, 2)
    assert peak < 1e6
    with pytest.raises(LimitError):
        convert(CoordinateArray(real(2190, lowest=2190), np.ones(4381)), cartesian(2190))


def test_padding_and_cutting_only_move_numbers():
    turned = frame(orthogonal(0))
    c = CoordinateArray(real(30, "probability", lowest=2, frame=turned), normal(957))
    padded = convert(c, real(33, "probability", frame=turned))
    assert padded.values.tolist() == [0] * 4 + c.values.tolist() + [0] * 195
    assert convert(padded, c.basis) == c
    exact = Coordinates(real(1, "standard"), [0, 1, 2, 3])
    assert convert(exact, real(2, "standard", lowest=1)).values == (1, 2, 3, 0, 0, 0, 0, 0)
    with pytest.raises(SpaceError, match=r"degree 30, which lies outside .* degrees 2 to 29"):
        convert(c, real(29, "probability", lowest=2, frame=turned))
    with pytest.raises(SpaceError, match="degree 1, which lies outside"):
        convert(exact, real(0))


@pytest.mark.parametrize(
    "other",
    [cartesian(4), TotalDegree(P, T, M, degree=3), Tensor(T[:4], P[:4], M[:4])],
    ids=["monomials", "families", "tensor"],
)
def test_other_polynomials_in_three_variables_go_both_ways(other):
    exact = Coordinates(real(3, "standard", phase=True), range(16))
    assert convert(exact, other)(1, 2, 3) == exact(1, 2, 3)
    assert convert(convert(exact, other), exact.basis) == exact
    c = CoordinateArray(of_kind(KINDS[9], 3, frame=frame(orthogonal(1))), normal(16, 2))
    assert np.allclose(convert(c, other)(1, 2, 3), c(1, 2, 3), 1e-13)
    assert convert(convert(c, other), c.basis).isclose(c)


def test_evaluation_gives_derivatives():
    basis = of_kind(KINDS[11], 2, frame=frame(MIRRORED))
    for order in (0, 0, 0), (1, 0, 0), (0, 1, 1):
        expected = [
            p.diff(*zip((X, Y, Z), order, strict=True)).subs({X: 0, Y: 2, Z: 3})
            for p in polynomials(basis)
        ]
        assert evaluation(basis, (0, 2, 3), order=order) == Coordinates(Dual(basis), expected)


def test_subspaces_and_residues():
    basis = real(2, "standard")
    zonal, c = Selection(basis, [(0, 0), (2, 0)]), Coordinates(basis, [5, 0, 0, 0, 0, 0, 2, 0, 0])
    assert convert(c, zonal).values == (5, 2)
    assert convert(c, SubspaceBasis(basis, [c])).values == (1,)
    residues = convert(Coordinates(basis.over(GF(7)), c.values), cartesian(2).over(GF(7)))
    assert residues.values == (5, 0, 0, 0, 6, 0, 0, 6, 0, 2)
    for refused in real(4, "standard"), real(2), real(1, "standard", frame=frame(MIRRORED)):
        with pytest.raises(BasisError):
            refused.over(GF(7))


def test_it_prints_shows_and_is_stored():
    basis = real(1, phase=True, lowest=1, frame=frame(orthogonal(0).astype(np.float32)))
    assert pickle.loads(pickle.dumps(basis)) == loads(dumps(basis)) == basis
    assert '"version": 3' in dumps(real(1))
    assert repr(real(2)) == "RealHarmonics(2, scaling='schmidt', condon_shortley=False)"
    assert str(Coordinates(real(1), [1, 2, 0, 0])) == "Y_(0,0) + 2 Y_(1,-1)"
    assert "Y_{(1,-1)} &= y" in real(1)._repr_latex_()


def test_a_frame_that_is_orthonormal_only_to_rounding_has_floats_only():
    matrix = orthogonal(0).astype(np.float32)
    f = ChangeOfBasis(real(1, lowest=1), real(1, lowest=1, frame=frame(matrix)))
    found = f.to_numpy()
    assert np.allclose(found, matrix[[1, 2, 0]][:, [1, 2, 0]], 0, 1e-6)
    assert np.allclose(found @ found.T, np.eye(3), 0, 1e-14)
    with pytest.raises(UnavailableError, match="only to rounding"):
        f @ Coordinates(f.source, [1, 2, 3])


@pytest.mark.parametrize(
    ("make", "error", "words"),
    [
        (lambda: RealHarmonics(2), WrongTypeError, "'scaling'.*SciPy.*geodesy.*AmbiX"),
        (
            lambda: ComplexHarmonics(2, scaling="schmidt"),
            WrongTypeError,
            "'condon_shortley'.*SciPy",
        ),
        (lambda: real(2, "4pi"), InputError, "'probability' .4 pi"),
        (lambda: real(2, phase=-1), WrongTypeError, "csphase=-1"),
        (lambda: of_kind((ComplexHarmonics, "standard", True), 2), InputError, "no 'standard'"),
        (lambda: real(2, lowest=3), BasisError, "from 0 to the degree"),
        (lambda: real(2, lowest=-1), BasisError, "from 0 to the degree"),
        (lambda: real(10**6), LimitError, "harmonics"),
        (lambda: real(2)[:4], BasisError, "cannot be sliced"),
        (lambda: real(2, frame=np.eye(3)), WrongTypeError, "from_columns"),
        (lambda: real(2, frame=Standard(2)), SpaceError, r"Standard\(3\)"),
        (lambda: real(2, frame=frame(2 * MIRRORED)), BasisError, "not orthonormal"),
        (lambda: real(2, frame=frame(orthogonal(0) + 1e-9)), BasisError, "not orthonormal.*polar"),
        (lambda: real(2, frame=frame(orthogonal(0).round(4))), BasisError, "not orthonormal"),
        (lambda: real(2, frame=frame(A * TILTED)), BasisError, "every value of its symbols"),
        (lambda: real(2, frame=Fourier(3)), BasisError, "and real"),
        (lambda: ChangeOfBasis(real(2), cartesian(2)), SpaceError, "harmonic polynomials"),
    ],
)
def test_refusals(make, error, words):
    with pytest.raises(error, match=words):
        make()


@pytest.mark.parametrize("kind", [Coordinates, CoordinateArray])
def test_a_shell_that_is_not_harmonic_is_refused(kind):
    x_squared = kind(cartesian(2), [0, 0, 0, 0, 1, 0, 0, 0, 0, 0])
    with pytest.raises(SpaceError, match=r"not harmonic.*projection"):
        convert(x_squared, real(2, lowest=2))
    nearest = projection(real(2, "standard", lowest=2), cartesian(2)) @ x_squared
    assert list(nearest.values) == pytest.approx([0, 0, -1 / 3, 0, 1 / 6])


def sphere_rule(degree):
    """Points and weights that integrate the product of two polynomials of this degree."""
    heights, weights = np.polynomial.legendre.leggauss(degree + 1)
    theta, phi = np.meshgrid(np.arccos(heights), np.linspace(0, 2 * np.pi, 2 * degree + 2)[1:])
    return on_sphere(theta.ravel(), phi.ravel()), np.resize(weights, theta.size) * 2 * np.pi / len(
        phi
    )


@pytest.mark.parametrize(
    "source",
    [TotalDegree(P, M, T, degree=4), real(4, "standard", lowest=2, frame=frame(MIRRORED))],
    ids=["cartesian", "harmonics"],
)
@pytest.mark.parametrize(
    "target",
    [
        of_kind(KINDS[9], 3, lowest=1, frame=frame(orthogonal(1))),
        Selection(real(3, "probability"), [(3, -1), (2, 0)]),
        SubspaceBasis(real(2, lowest=2), [[1, 2, 0, 0, 3]]),
    ],
    ids=["complex", "selection", "subspace"],
)
def test_a_projection_is_the_fit_on_a_quadrature_rule(target, source):
    c, (points, weights) = CoordinateArray(source, normal(source.dimension)), sphere_rule(4)
    design = (table(target, *points) * weights**0.5).T
    expected = np.linalg.lstsq(design, c(*points) * weights**0.5)[0]
    assert np.allclose((projection(target, source) @ c).values, expected, 0, 1e-12)
    assert np.allclose(fit(target, points, c(*points), weights**0.5).values, expected, 0, 1e-12)


def test_a_projection_between_harmonics_only_drops_degrees():
    turned = frame(orthogonal(0))
    target, source = real(200, lowest=2, frame=turned), real(300, lowest=1, frame=turned)
    c = CoordinateArray(source, normal(source.dimension))
    assert np.array_equal((projection(target, source) @ c).values, c.values[3 : 201**2 - 1])


def test_gram_integrates_over_the_sphere():
    points, weights = sphere_rule(2)
    for basis in of_kind(KINDS[11], 2), Selection(real(2, "standard"), [(2, 2), (1, 0)]):
        values = table(basis, *points)
        assert np.allclose(gram(basis, real(0)).to_numpy(), values * weights @ values.T)
    assert gram(real(1, "probability"), real(1)).to_sympy() == 4 * sympy.pi * sympy.eye(4)
    with pytest.raises(BasisError, match="no weight on the sphere"):
        gram(real(1), P)


def test_the_rows_of_the_guide_for_machine_learning():
    x, y, z = point = on_sphere(1.0, 2.0)
    e3nn = real(2, "probability", frame=Selection(Standard(3), [2, 0, 1]))
    shell = [x * z, x * y, (y * y - (x * x + z * z) / 2) / 3**0.5, y * z, (z * z - x * x) / 2]
    assert np.allclose(
        table(e3nn, *point), [1, *3**0.5 * np.array(point), *15**0.5 * np.array(shell)]
    )
    splats = table(real(2, "orthonormal", phase=True), *point)
    expected = [-0.48860251 * y, 0.48860251 * z, -0.48860251 * x, 1.09254843 * x * y]
    assert np.allclose(splats[1:6], [*expected, -1.09254843 * y * z])


def test_furse_and_malhams_weights_give_each_channel_a_largest_value_of_1():
    class MaxN(ScaledBasis):
        def factor(self, n):
            squares = {(0, 0): "1/2", (2, 1): "4/3", (2, 2): "4/3"}
            squares |= {(3, 1): "45/32", (3, 2): "9/5", (3, 3): "8/5"}
            degree, order = self.parent.indices[n]
            return sqrt(sympy.Rational(squares.get((degree, abs(order)), 1)))

    points = on_sphere(np.linspace(0, np.pi, 361), np.arange(24)[:, None] * np.pi / 12)
    assert np.allclose(table(MaxN(real(3)), *points).max(axis=(1, 2)), [0.5**0.5] + [1] * 15, 1e-4)
