"""Annular polynomials, against Mahajan's table and quadrature."""

import numpy as np
import pytest
import sympy
from sympy import sqrt

from groupoid import ChangeOfBasis, CoordinateArray, Coordinates, convert, dumps, errors, loads
from groupoid.bases import FringeZernike, NollZernike, Selection, SubspaceBasis, Zernike
from groupoid.fields import GF
from groupoid.interop import to_sympy

e, r, y = sympy.symbols("e r y")

# V. N. Mahajan, "Zernike annular polynomials and optical aberrations of systems with annular
# pupils", Applied Optics 33 (1994), table 1.
RADIAL = {
    (1, 1): r / sqrt(1 + e**2),
    (2, 0): (2 * r**2 - 1 - e**2) / (1 - e**2),
    (3, 1): (3 * (1 + e**2) * r**3 - 2 * (1 + e**2 + e**4) * r)
    / ((1 - e**2) * sqrt((1 + e**2) * (1 + 4 * e**2 + e**4))),
    (3, 3): r**3 / sqrt(1 + e**2 + e**4 + e**6),
    (4, 0): (6 * r**4 - 6 * (1 + e**2) * r**2 + 1 + 4 * e**2 + e**4) / (1 - e**2) ** 2,
    (4, 2): (4 * r**4 - 3 * (1 - e**8) / (1 - e**6) * r**2)
    / sqrt((16 * (1 - e**10) - 15 * (1 - e**8) ** 2 / (1 - e**6)) / (1 - e**2)),
}


def rule(degree, ratio):
    """Points and weights for the mean, over an annulus, of a product of two polynomials."""
    nodes, weights = np.polynomial.legendre.leggauss(degree // 2 + 1)
    radii = np.sqrt(ratio**2 + (1 - ratio**2) * (nodes + 1) / 2)[:, None]
    angles = np.linspace(0, 2 * np.pi, 2 * degree + 1, endpoint=False)
    return (radii * np.cos(angles), radii * np.sin(angles)), weights[:, None] / (2 * len(angles))


@pytest.mark.parametrize("ratio", [e, sympy.Rational(2, 5)])
def test_mahajans_table(ratio):
    basis, point = Zernike(4, obscuration=ratio), {e: sympy.Rational(2, 5), r: sympy.Rational(3, 4)}
    for index, expected in RADIAL.items():
        found = to_sympy(Coordinates.unit(basis, basis.indices.index(index)), (r, y)).subs(y, 0)
        assert abs((found - expected).subs(point).evalf(40)) < 1e-30


def test_spherical_aberration_on_an_annulus():
    found = convert(Coordinates.unit(Zernike(4), 12), Zernike(4, obscuration=e)).to_sympy()
    assert found[12].expand() == ((1 - e**2) ** 2).expand()


@pytest.mark.parametrize(("cls", "size"), [(Zernike, 8), (NollZernike, 8), (FringeZernike, 37)])
def test_they_are_orthogonal_by_quadrature(cls, size):
    (x, y), weights = rule(12, 0.61)
    for scaling in "standard", "probability":
        basis = cls(size, obscuration=0.61, radius=2, centre=(1, 0), scaling=scaling)
        values = CoordinateArray(basis, np.eye(basis.dimension))(1 + 2 * x, 2 * y)
        squares = [1 / ((n + 1) * (2 if m else 1)) for n, m in basis.indices]
        expected = np.diag(squares) if scaling == "standard" else np.eye(basis.dimension)
        assert np.allclose(np.tensordot(values * weights, values, [(1, 2)] * 2), expected, 0, 1e-13)


@pytest.mark.parametrize("ratio", [np.pi / 10, 0.95])
def test_a_high_degree_in_floats(ratio):
    circular = CoordinateArray(Zernike(36), np.random.default_rng(0).normal(size=703))
    annular = convert(circular, Zernike(36, obscuration=ratio, scaling="probability"))
    points, weights = rule(36, ratio)
    values = circular(*points)
    assert np.allclose(annular(*points), values, 0, 1e-11)
    assert np.isclose(annular.values @ annular.values, (values**2 * weights).sum(), 1e-12, 0)


def test_to_fill_a_large_hole_warns():
    annular = CoordinateArray(Zernike(30, obscuration=0.9), np.ones(496))
    with pytest.warns(errors.ConditioningWarning):
        convert(annular, Zernike(30))


def test_no_obscuration_is_the_disc():
    assert repr(Zernike(3, obscuration=0)) == "Zernike(3)"
    annular = NollZernike(3, obscuration="1/3")
    assert loads(stored := dumps(annular)) == annular != NollZernike(3)
    assert '"version": 3' in stored
    with pytest.raises(errors.BasisError, match="not rational"):
        annular.over(GF(7))


@pytest.mark.parametrize("ratio", [1, -0.1, 30, sympy.sqrt(2), -1 / sympy.pi, sympy.I / 2])
def test_a_ratio_outside_0_to_1_is_refused(ratio):
    with pytest.raises(errors.BasisError, match="inner radius over its outer"):
        Zernike(2, obscuration=ratio)


@pytest.mark.parametrize("first", [0, 3])
def test_selections_of_one_span_convert_without_square_roots(first):
    """With those, a ratio of so many digits would take minutes."""
    ratio, keys = 0.3712345, FringeZernike(25).indices[first:]
    source = Selection(Zernike(8, obscuration=ratio, scaling="probability"), keys)
    target = Selection(NollZernike(9, obscuration=ratio if first else 0), keys[::-1])
    given = CoordinateArray(source, np.cos(np.arange(len(keys))))
    points = np.linspace(0.4, 0.7, 9), np.linspace(-0.6, 0.5, 9)
    found = ChangeOfBasis(target, source) @ given
    np.testing.assert_allclose(found(*points), given(*points), rtol=1e-12)


def test_a_hole_changes_the_span_of_a_selection_that_skips_a_lower_degree():
    defocus = Selection(Zernike(2, obscuration="1/2"), [(2, 0)])
    with pytest.raises(errors.SpaceError):
        convert(Coordinates(defocus, [1]), Selection(Zernike(2), [(2, 0)]))
    by_terms = SubspaceBasis(Zernike(2), [[-1, 0, 0, 0, 4, 0]])  # It is (8 r^2 - 5) / 3, times 3.
    assert ChangeOfBasis(defocus, by_terms).to_sympy()[0, 0] == 3
