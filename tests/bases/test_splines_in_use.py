"""Splines of high degree, of many pieces and beside tiny ones, and the cures in their messages."""

import numpy as np
import pytest
import sympy
from numpy.polynomial import legendre
from scipy import interpolate, sparse

from groupoid import CoordinateArray, Coordinates, convert, errors, fit, interop, operators
from groupoid._cli import main
from groupoid.bases import Bernstein, BSpline, Piecewise, PiecewisePowers, Selection, Tensor
from tests.support import M, P


def smooth(breaks, degree):
    return BSpline(np.pad(breaks, degree, "edge"), degree)


def test_projection_between_splines_and_polynomials_of_high_degree():
    rng, breaks, (nodes, weights) = np.random.default_rng(0), [-1, 0.2, 1], legendre.leggauss(50)
    points, weights = (
        np.r_[0.6 * nodes - 0.4, 0.4 * nodes + 0.6],
        np.outer([0.6, 0.4], weights).ravel(),
    )
    c = CoordinateArray(smooth(breaks, 3), rng.normal(size=5))
    series = CoordinateArray(P[:61], rng.normal(size=61))
    moments = (weights * c(points)) @ legendre.legvander(points, 60)
    found = operators.projection(series.basis, c.basis) @ c
    assert found.values == pytest.approx(moments * (np.arange(61) + 0.5), abs=1e-12)
    expected = fit(c.basis, points, series(points), np.sqrt(weights))
    found = operators.projection(c.basis, series.basis) @ series
    assert found.values == pytest.approx(expected.values, abs=1e-12)


def test_projection_drops_the_last_mode_of_a_spectral_element():
    source, target = (Piecewise(P[:size], [0, 1, 3]) for size in (25, 24))
    c = CoordinateArray(source, np.random.default_rng(0).normal(size=(2, 25)))
    found = operators.projection(target, source) @ c
    assert found.values == pytest.approx(c.values[:, :-1], abs=1e-8)


def test_a_long_spline_hides_no_jump_in_its_rounding():
    breaks = np.arange(20_001)
    steps = np.float32(1 + 0.002 * (breaks[:-1, None] >= 777)) * np.float32([1, 0])
    with pytest.raises(errors.SpaceError, match="value jumps at the break 777,"):
        convert(CoordinateArray(PiecewisePowers(breaks, 1), steps), smooth(breaks, 1))
    spike = CoordinateArray(smooth(breaks, 3), np.float32(np.arange(20_003) == 777))
    back = convert(convert(spike, PiecewisePowers(breaks, 3)), spike.basis)
    assert np.allclose(back.values, spike.values, atol=1e-6)


def test_a_kink_is_named_beside_a_tiny_piece():
    breaks = np.array([0, 1, 2, 2.5, 2.5 + 1e-9, 3, 4, 5])
    beyond = breaks[:-1] >= 2.5
    offsets = (breaks[:-1] - 2.5) * beyond
    c = CoordinateArray(PiecewisePowers(breaks, 2), np.c_[1 + offsets**2, 2 * offsets, beyond])
    with pytest.raises(errors.SpaceError, match=r"the break 2\.5"):
        convert(c, smooth(breaks, 3))


def test_a_crease_in_a_surface_is_named():
    roof = CoordinateArray(Tensor(P[:2], smooth([0, 1.5, 2], 1)), [[0, 1, 0], [0, 0, 0]])
    for c, factor in (roof, smooth([0, 2], 1)), (roof.to_exact(), M[:2]):
        with pytest.raises(errors.SpaceError, match=r"derivative 1 jumps at the break 1\.5,"):
            convert(c, Tensor(P[:2], factor))


TENT = Coordinates(smooth([0, 1, 2], 1), [0, 1, 0])


@pytest.mark.parametrize(
    ("action", "message"),
    [
        (lambda: BSpline([-1e308, 1e308], 0), "further apart"),
        (lambda: convert(TENT, smooth([0, 1, 2 + 4e-16], 1)), r"\[0, 2\.0000000000000004\]"),
        (lambda: operators.derivative(TENT.basis, TENT.basis), "less continuity at them$"),
        (lambda: operators.derivative(TENT.basis, M), "slice the source$"),
        (lambda: operators.projection(M, TENT.basis, TENT.basis), "slice the target$"),
        (lambda: interop.to_numpy(TENT), "use to_scipy"),
        (lambda: TENT(sympy.Symbol("x")), "interop.to_sympy"),
    ],
)
def test_a_refusal_has_a_cure_that_suits_splines(action, message):
    with pytest.raises(errors.GroupoidError, match=message):
        action()


def test_a_long_int_among_floats_is_not_rounded():
    assert BSpline([0.5, 2**53 + 1], 0).knots[1] == 2**53 + 1


def test_the_command_line_says_how_to_give_a_row_for_each_piece(tmp_path, capsys):
    path = tmp_path / "hermite.txt"
    command = ["convert", str(path), "--from", "cubic-hermite(0,1)", "--to", "monomial"]
    path.write_text("5 2\n7 2\n")
    assert main(command) != 0
    assert "all 4 in one column" in capsys.readouterr().err
    path.write_text("5\n2\n7\n2\n")
    assert main([*command, "--format", "csv"]) == 0
    assert capsys.readouterr().out.split()[1:3] == ["0,5", "1,2"]


def test_fitpacks_classes_are_read():
    rng = np.random.default_rng(0)
    x, y, points = np.arange(9.0), np.arange(7.0) ** 2, rng.uniform(0, 8, 20)
    curve = interpolate.UnivariateSpline(x, np.sin(x), k=4, s=0.01)
    for theirs in curve, curve.derivative(), curve.antiderivative():
        assert interop.from_scipy(theirs)(points) == pytest.approx(theirs(points))
    surface = interpolate.RectBivariateSpline(x, y, rng.normal(size=(9, 7)), kx=2)
    found = interop.from_scipy(surface)(points, points[::-1])
    assert found == pytest.approx(surface.ev(points, points[::-1]))
    for tck in ([0, 0, 1, 1], 3, 1), (3, [1, 2], 1):
        with pytest.raises(errors.InputError, match="make no spline"):
            interop.from_scipy(tck)


def test_bezier_extraction_of_a_surface_is_sparse():
    side, pieces = smooth(np.arange(20), 2), Piecewise(Bernstein(2), range(20))
    one = operators.inclusion(pieces, side).to_scipy()
    both = operators.inclusion(Tensor(pieces, pieces), Tensor(side, side)).to_scipy()
    assert abs(both - sparse.kron(one, one)).max() < 1e-15


def test_the_stiffness_and_mass_of_many_hats_that_vanish_at_the_ends():
    breaks = np.arange(3001)
    hats, steps = Selection(smooth(breaks, 1), range(1, 3000)), PiecewisePowers(breaks, 0)
    slopes = operators.derivative(steps, hats).to_scipy()
    for found, bands in (
        (slopes.T @ slopes, [-1.0, 2.0, -1.0]),
        (6 * operators.gram(hats, hats).to_scipy(), [1.0, 4.0, 1.0]),
    ):
        expected = sparse.diags_array(bands, offsets=[-1, 0, 1], shape=found.shape)
        assert abs(found - expected).max() < 1e-14
