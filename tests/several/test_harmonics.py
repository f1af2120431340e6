"""Spherical harmonics, against SciPy, SymPy, FLINT's balls and the definition of a frame."""

import math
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
    interop,
)
from groupoid.bases import (
    ComplexHarmonics,
    Dual,
    Selection,
)
from groupoid.errors import (
    ConditioningWarning,
    FloatOverflowError,
    LimitError,
)
from tests.several.spheres import (
    KINDS,
    MIRRORED,
    TILTED,
    A,
    X,
    Y,
    Z,
    cartesian,
    frame,
    normal,
    of_kind,
    on_sphere,
    orthogonal,
    polynomials,
    real,
    table,
)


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
