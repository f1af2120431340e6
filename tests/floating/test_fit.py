"""Least-squares fits, against NumPy's."""

import numpy as np
import pytest
from numpy.polynomial import legendre, polynomial

from groupoid import CoordinateArray, convert, fit
from groupoid import bases as b
from groupoid.errors import (
    ConditioningWarning,
    FloatOverflowError,
    InputError,
    UnavailableError,
    WrongTypeError,
)
from groupoid.fields import GF
from tests.support import H, M, P, T

RNG = np.random.default_rng(0)
X, Y = RNG.uniform(-0.7, 0.7, (2, 300))
NOISE = RNG.normal(size=(300, 400))


def close(found, expected, tolerance=1e-11):
    return found.shape == expected.shape and (
        abs(found - expected).max() <= tolerance * abs(expected).max()
    )


@pytest.mark.parametrize(
    ("x", "values", "weights"),
    [
        (X, NOISE[:, 0], None),
        (X, NOISE[:, :3], abs(Y)),
        (X, NOISE[:, :2] + 1j * NOISE[:, 2:4], Y.clip(0)),
        (X + 1j * Y, NOISE[:, 0], None),
        (X + 1j * Y, NOISE[:, 0] + 1j, abs(Y)),
        (X[:6], NOISE[:6], None),
        (np.cos(np.arange(4099)), NOISE.ravel()[:4099], None),
        (X**9 * 20, NOISE[:, 0], None),
        (np.append(X[1:], 9), NOISE[:, 0], None),
        (X, NOISE[:, 0], 10 ** (8 * Y)),
        (X, np.asfortranarray(NOISE[:, :2] * 1e-300), None),
    ],
)
def test_it_agrees_with_legfit(x, values, weights):
    before = values.copy()
    found = fit(P[:6], x, values, weights)
    assert (found.basis, found.axis) == (P[:6], 0)
    assert close(found.values, legendre.legfit(x, values, 5, w=weights), 1e-9)
    assert np.array_equal(values, before)


def test_it_agrees_with_lstsq_on_a_disc():
    r2 = X**2 + Y**2
    design = np.column_stack([X**0, Y, X, 2 * X * Y, 2 * r2 - 1, X**2 - Y**2])
    expected = np.linalg.lstsq(design, NOISE[:, :2], rcond=None)[0]
    assert close(fit(b.Zernike(2), (X, Y), NOISE[:, :2]).values, expected)


def test_a_tensor_has_an_axis_for_each_factor_and_takes_a_grid():
    x, y, values = X[:10, None], Y[:30], NOISE[:, :2].reshape(10, 30, 2)
    design = legendre.legvander2d(*np.broadcast_arrays(x, y), [2, 3]).reshape(300, 12)
    expected = np.linalg.lstsq(design, NOISE[:, :2], rcond=None)[0].reshape(3, 4, 2)
    assert close(fit(b.Tensor(P[:3], P[:4]), (x, y), values).values, expected)


@pytest.mark.parametrize(
    "basis",
    [
        b.Bernstein(4),
        b.Lagrange([-1, 0, 2]),
        b.Gauss(H[:4]),
        b.Hermite(scaling="orthonormal")[1:8:2],
        b.Charlier(2)[:3],
        b.Euler()[:4],
        b.SubspaceBasis(T[:4], [[1, 1j, 0, 0], [0, 0, 1, 2]]),
        b.Selection(M, [5, 0, 2]),
        b.TotalDegree(H, T, degree=3),
        b.Selection(b.Zernike(6, scaling="probability"), [(6, 0), (1, 1)]),
    ],
    ids=lambda basis: type(basis).__name__,
)
def test_it_recovers_a_function_from_its_values(basis):
    c, points = CoordinateArray(basis, NOISE[: basis.dimension, 0]), (X, Y)
    points = points[: basis._space.variables]
    assert close(fit(basis, points, c(*points)).values.real, c.values)


def test_a_huge_weight_pins_a_point():
    x, values, weights = np.append(X, 0), np.append(NOISE[:, 0], 5), np.append(X**0, 1e30)
    others = polynomial.polyfit(X, NOISE[:, 0] - 5, [1, 2, 3])
    found = convert(fit(P[:4], x, values, weights), M)
    assert close(found.values, np.append(5, others[1:]))


def test_huge_weights_that_drown_the_others_warn():
    x, weights = np.append(X, [0.3, 0.3]), np.append(X**0, [1e20, 3e20])
    with pytest.warns(ConditioningWarning):
        fit(P[:4], x, np.append(Y, [1, 2]), weights)


def test_values_and_vectors_may_be_of_any_size():
    found = fit(M[:3], X * 1e200, (1 + X + X**2) * 1e300).values
    assert np.allclose(found / [1e300, 1e100, 1e-100], 1)
    with pytest.raises(FloatOverflowError, match="too large"):
        fit(M[:3], X * 1e-200, X**2)


def test_plain_and_narrow_input():
    assert close(fit(M[:2], (0, 1, 2), [1, 3, 5]).values, np.array([1, 2]))
    assert fit(M[:2], X.astype("f4"), Y.astype("f4")).values.dtype == float
    assert fit(M[:2], X, NOISE[:, :0]).shape == (2, 0)


def test_a_rank_deficient_design_warns_and_gives_what_numpy_does():
    x, values = np.tile([-0.5, 0.1, 0.9], 4), NOISE[:12, 0]
    with pytest.warns(ConditioningWarning, match="only 3 of the 5") as caught:
        found = fit(P[:5], x, values)
    assert caught[0].filename == __file__
    assert close(found.values, legendre.legfit(x, values, 4, full=True)[0])
    with pytest.warns(ConditioningWarning, match="only 5 of the 6"):
        fit(b.Zernike(2), (np.cos(9 * X), np.sin(9 * X)), Y)
    with pytest.warns(ConditioningWarning, match="only 2 of the 3"):
        fit(b.Zernike(1), (X, 0), Y, 10 ** (20 * Y))


def test_an_ill_conditioned_design_warns():
    with pytest.warns(ConditioningWarning, match="condition number"):
        fit(M[:19], np.linspace(0, 1, 30), NOISE[:30, 0])


@pytest.mark.parametrize(
    ("arguments", "error", "words"),
    [
        ((P[:4], [0, 1, 2], [0, 1, 2]), InputError, "3 points cannot"),
        ((P[:1], [], []), InputError, "0 points cannot"),
        ((P[:2], [0, 1], [0, 1], [0, 1]), InputError, "1 points with a weight"),
        ((P[:1], [0, 1], [0, np.nan]), InputError, r"values hold nan at \[1\]"),
        ((P[:1], [np.inf, 1], [0, 1]), InputError, r"points hold inf at \[0\]"),
        ((P[:1], [0, 1], [0, 1], [1, np.nan]), InputError, "weights hold nan"),
        ((P[:1], [0, 1], [0, 1], [1, -1]), InputError, "negative"),
        ((P[:1], [0, 1], [0, 1], [1]), InputError, "one weight for each"),
        ((P[:1], X, NOISE.T), InputError, "along axis 0"),
        ((b.Zernike(1), (X, Y[:5]), X), InputError, "do not pair up"),
        ((b.Zernike(1), np.column_stack([X, Y]), X), WrongTypeError, "tuple"),
        ((P[:1], (X, Y), X), WrongTypeError, "1 variable, not 2"),
        ((P, X, Y), UnavailableError, "slice it first"),
        ((P[2:4], X, Y), UnavailableError, "no value at a point"),
        ((b.Standard(3), X, Y), UnavailableError, "projection"),
        ((P[:2].over(GF(7)), X, Y), UnavailableError, "GF"),
        ((b.Legendre, X, Y), WrongTypeError, "class"),
    ],
)
def test_refusals(arguments, error, words):
    with pytest.raises(error, match=words):
        fit(*arguments)
