"""Zernike's polynomials, against their defining formula."""

from math import factorial

import numpy as np
import pytest
import sympy

from groupoid import ChangeOfBasis, CoordinateArray, Coordinates, convert, dumps, errors, loads
from groupoid.bases import NollZernike, Tensor, TotalDegree, Zernike
from groupoid.fields import GF
from groupoid.interop import to_sympy
from tests.support import M, P

x, y, s = sympy.symbols("x y s", positive=True)


def by_formula(n, m, r, angle):
    plus, minus = (n + abs(m)) // 2, (n - abs(m)) // 2
    radial = sum(
        (-1) ** k
        * factorial(n - k)
        // (factorial(k) * factorial(plus - k) * factorial(minus - k))
        * r ** (n - 2 * k)
        for k in range(minus + 1)
    )
    return radial * (np.cos(m * angle) if m >= 0 else np.sin(-m * angle))


@pytest.mark.parametrize("cls", [Zernike, NollZernike])
def test_the_factorial_formula(cls):
    basis, r, angle = cls(7, radius=2, centre=(1, -3)), np.linspace(0, 1, 9), np.arange(9.0)
    points = 1 + 2 * r * np.cos(angle), -3 + 2 * r * np.sin(angle)
    expected = [by_formula(n, m, r, angle) for n, m in basis.indices]
    units = CoordinateArray(basis, np.eye(36))
    assert np.allclose(units(*points), expected, 0, 1e-13)
    assert np.allclose(convert(units, TotalDegree(M, M, degree=7))(*points), expected, 0, 1e-9)
    assert np.allclose(convert(units, Tensor(P[:8], P[:8]))(*points), expected, 0, 1e-9)


def test_unit_rms_on_the_disc():
    nodes, weights = np.polynomial.legendre.leggauss(8)
    r, angle = np.sqrt((nodes + 1) / 2)[:, None], 2 * np.pi * np.arange(16) / 16
    units = CoordinateArray(NollZernike(6, scaling="probability"), np.eye(28))
    values = units(r * np.cos(angle), r * np.sin(angle))
    assert np.allclose(np.einsum("irt,jrt,r", values, values, weights / 32), np.eye(28), 0, 1e-14)
    defocus = Coordinates.unit(Zernike(2, scaling="probability"), 4)
    assert to_sympy(defocus, (x, y)) == sympy.expand(sympy.sqrt(3) * (2 * x**2 + 2 * y**2 - 1))


def test_nolls_numbers():
    noll, ansi = NollZernike(9), Zernike(9)
    for number, index in (4, 4), (11, 12):
        assert convert(Coordinates.unit(noll, number - 1), ansi) == Coordinates.unit(ansi, index)
    assert noll.indices[:8] == ((0, 0), (1, 1), (1, -1), (2, 0), (2, -2), (2, 2), (3, -1), (3, 1))
    assert all((m > 0) == (j % 2 == 0) for j, (_, m) in enumerate(noll.indices, 1) if m)
    assert all(2 * j == n * (n + 2) + m for j, (n, m) in enumerate(ansi.indices))


def test_a_smaller_pupil():
    spherical = Coordinates.unit(Zernike(4), 12)
    half = ChangeOfBasis(Zernike(4, radius="1/2"), Zernike(4)) @ spherical
    assert str(half) == "3/8 Z_(0,0) - 9/16 Z_(2,0) + 1/16 Z_(4,0)"
    assert convert(spherical, Zernike(4, radius=s)).to_sympy()[12] == s**4
    assert convert(spherical, Zernike(6, centre=(1, 2)))("1/3", 1) == spherical("1/3", 1)
    assert loads(dumps(half)) == half
    field = GF(7)
    assert convert(
        Coordinates.unit(Zernike(2).over(field), 4), TotalDegree(M, M, degree=2).over(field)
    ).values == (6, 0, 0, 2, 0, 2)


@pytest.mark.parametrize("scaling", ["standard", "probability"])
def test_a_long_expansion_in_floats(scaling):
    c = CoordinateArray(Zernike(20, scaling=scaling), np.cos(np.arange(231.0) ** 2))
    smaller, points = (
        convert(c, NollZernike(20, radius=0.9)),
        np.random.default_rng(0).uniform(-0.6, 0.6, (2, 9)),
    )
    assert np.allclose(smaller(*points), c(*points), 0, 1e-12)


def test_a_large_batch():
    c = CoordinateArray(Zernike(15), np.random.default_rng(0).normal(size=(136, 300)))
    found = convert(c, NollZernike(15)).values
    assert (found == c.values[[c.basis.indices.index(i) for i in NollZernike(15).indices]]).all()


@pytest.mark.parametrize(
    ("action", "message"),
    [
        (lambda: Coordinates(Zernike(3), range(8)), "lengths 1, 3, 6, 10, 15"),
        (lambda: CoordinateArray(Zernike(7), np.ones(37)), "36, 45"),
        (lambda: Zernike(2, radius=0), "above 0"),
        (lambda: Zernike(2, centre=(1,)), "two coordinates"),
        (lambda: Zernike(2, scaling="orthonormal"), "unit RMS"),
        (lambda: Zernike(10**6), "past the limit"),
        (lambda: Zernike(3).over(GF(3)), "larger prime"),
    ],
)
def test_refusals(action, message):
    with pytest.raises(errors.GroupoidError, match=message):
        action()


def test_the_command_line(run, refusal):
    ends = "convert", "--from=noll-zernike", "--to=zernike"
    assert run(*ends, "--values=1 2 3 4 5 6").split() == ["1", "3", "2", "5", "4", "6"]
    assert "lengths 1, 3, 6, 10" in refusal(*ends, "--values=1 2 3 4 5 6 7")
    out = run(*ends[:2], "--to=zernike(radius=1/2)", "--values=n m c\n2 -2 1", "--format=csv")
    assert "2,-2,1/4" in out.split()


def test_the_numbers_of_noll_are_not_taken_for_positions(refusal):
    ends = "convert", "--from=noll-zernike", "--to=zernike", "--first-column=degree"
    assert "Noll's number less 1" in refusal(*ends, "--values=Z4 1\nZ7 0\nZ14 0.5")
