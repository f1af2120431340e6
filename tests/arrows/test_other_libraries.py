"""Coordinates among NumPy, pandas and xarray."""

from collections import deque
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pandas as pd
import pytest
import xarray as xr

from groupoid import ChangeOfBasis, Coordinates, convert, errors, interop
from groupoid import CoordinateArray as A
from groupoid.bases import Bernstein, VectorBasis
from tests.support import M, P, T


def series(values, degrees, name="degree"):
    return pd.Series(values, pd.Index(degrees, name=name))


def polyfit(*others):
    x = np.linspace(-1, 1, 9)
    data = xr.DataArray(1 + 2 * x + 3 * x**2, {"x": x}).expand_dims(*others)
    return data.polyfit("x", 2).polyfit_coefficients


@pytest.mark.parametrize("kind", [A, Coordinates])
@pytest.mark.parametrize(
    "given",
    [polyfit(), series([3, 2, 1], [2, 1, 0]), series([2, 3, 1], ["1", "2", "0"], "Degree")],
    ids=["xarray", "pandas", "shuffled"],
)
def test_labels_that_are_degrees_are_followed(kind, given):
    assert list(map(float, convert(kind(M, given), P).values)) == pytest.approx([2, 2, 2])


def test_labels_follow_a_slice_and_leave_gaps():
    assert Coordinates(M, series([5, 7], [3, 1])).values == (0, 7, 0, 5)
    assert A(M[1:8:2], series([5, 7], [3, 1])).values.tolist() == [7, 5, 0, 0]
    assert A(M, series([5, 7], [3, 1], None)).values.tolist() == [5, 7]


def test_labels_on_a_batch():
    fits = polyfit({"y": 2})
    assert np.allclose(A(M, fits.T, axis=-1).values, [[1, 2, 3]] * 2)
    assert np.allclose(A(M, fits.to_pandas()).values.T, [[1, 2, 3]] * 2)


MASKED = np.ma.array([1.0, 2.0], mask=[0, 1])


@pytest.mark.parametrize(
    ("action", "message"),
    [
        (lambda: A(M, polyfit({"y": 2}).T), "give axis=1"),
        (lambda: A(M, polyfit().to_dataset()), "not an array"),
        (lambda: A(M, [polyfit(), polyfit()], axis=1), "do not run 0, 1, 2"),
        (lambda: VectorBasis(M, [[1], series([1, 2], [1, 0])]), "do not run 0, 1, 2"),
        (lambda: A(M, pd.DataFrame({"degree": [1, 0], "c": [1, 2]})), "set_index"),
        (lambda: A(M, series([1, 2], [1, 1])), "repeated"),
        (lambda: A(M, series([1, 2], [0.5, 1])), "not a degree"),
        (lambda: A(M[::2], series([1, 2], [0, 1])), "degree 1"),
        (lambda: A(Bernstein(1), series([1, 2], [1, 0])), "no degrees"),
        (lambda: A(M, series([1], [10**15])), "past the limit"),
        (lambda: A(M, [MASKED, MASKED]), "masked"),
        (lambda: A(M, ([[1, 2]], deque([MASKED]))), "masked"),
        (lambda: A(M, list(MASKED)), "masked"),
        (lambda: A(M, [1.0])([MASKED]), "masked"),
        (lambda: A(M, [np.poly1d([1, 2])] * 2), "descend"),
    ],
)
def test_what_would_be_misread_is_refused(action, message):
    with pytest.raises(errors.GroupoidError, match=message):
        action()


@pytest.mark.parametrize("dtype", ["f2", "f4", "f8"])
def test_print_options_change_no_number(dtype, run):
    c, s = A(P, np.array([1 / 3], dtype)), np.polynomial.Legendre([1], domain=[0, 1 / 3])

    def results():
        printed = run("convert", "--from=monomial", "--to=legendre", "--values=1/3", "--float")
        return c.to_exact(), interop.from_numpy(s).basis, printed

    plain = results()
    with np.printoptions(legacy="1.13", precision=3):
        assert results() == plain


@pytest.mark.parametrize(
    ("dtype", "value", "action", "expected"),
    [
        ("f2", 1000, lambda c: c / 100000, 0.01),
        ("f4", 1e-30, lambda c: c * 1e40, 1e10),
        ("f4", 1e30, lambda c: 1e-50j * c, 1e-20j),
        ("f8", 1e-300, lambda c: c * 10**400, 1e100),
        ("f8", 1e-300, lambda c: c / Fraction(1, 10**400), 1e100),
        ("f8", 1e300, lambda c: c * Decimal("1e-400"), 1e-100),
        ("c16", 1e308, lambda c: c / (1e308 + 1e308j), 0.5 - 0.5j),
        ("f8", 1, lambda c: c * Decimal("inf"), np.inf),
        ("f8", 1, lambda c: np.array(3.0) * c, 3),
        ("f4", 8, lambda c: c / c(1.0), 1),
    ],
)
def test_a_scalar_is_not_narrowed_first(dtype, value, action, expected):
    result = action(A(P, np.array([value], dtype))).values
    assert result.real.dtype == np.finfo(dtype).dtype
    assert result[0] == pytest.approx(expected, rel=2 * float(np.finfo(dtype).eps), abs=0)


@pytest.mark.parametrize(
    "action", [lambda c: c + c, lambda c: -c - c, lambda c: c * 2, lambda c: c / 0.1]
)
def test_arithmetic_that_overflows_is_refused(action):
    with pytest.raises(errors.FloatOverflowError, match="float32"):
        action(A(P, np.array([3e38], "f4")))
    assert np.isinf(action(A(P, [np.inf])).values).all()


@pytest.mark.parametrize(
    ("value", "cure"),
    [
        (A(P, [1]), ".values"),
        (Coordinates(P, [1]), ".values"),
        (ChangeOfBasis(T, P), ".to_numpy()"),
    ],
    ids=repr,
)
def test_numpy_is_told_how_to_get_the_numbers(value, cure):
    for function in (np.array_equal, np.array_equiv, np.allclose, np.dot):
        with pytest.raises(errors.WrongTypeError, match=cure):
            function(value, value)
    with pytest.raises(errors.WrongTypeError, match=cure):
        np.asarray(value)
    assert np.array([value, value], object)[1] is value


def test_resized_and_shape():
    assert Coordinates(P[1::2], [1, 2]).resized(3).values == (1, 2, 0)
    assert Coordinates(P, [1, 2]).resized(np.int64(1)) == Coordinates(P, [1])
    batch = A(P, np.ones((2, 3), "f4"), axis=1)
    assert batch.resized(4).values.tolist() == [[1, 1, 1, 0]] * 2
    assert (batch.shape, batch.resized(0).shape, batch.resized(1).values.dtype) == (
        (2, 3),
        (2, 0),
        "f4",
    )
    for c, length in [(A(P[:2], [1, 2]), 1), (batch, -1), (batch, 10**12), (batch, 1.0)]:
        with pytest.raises(errors.GroupoidError):
            c.resized(length)


@pytest.mark.parametrize(
    ("first", "second", "options", "expected"),
    [
        ([1, 2], [1, 2 + 1e-12, 1e-15], {}, True),
        ([1, 2], [1, 2.001], {}, False),
        ([1, 2], [1, 2.001], {"rtol": 1e-3}, True),
        ([1, 0], [1, 1e-3], {"atol": 1e-2}, True),
        ([1, 0], [1, 1e-15], {"atol": 0}, False),
        ([1e-30], [2e-30], {}, False),
        ([[1, 1e-30]], [[1, 2e-30]], {}, False),
        (np.array([0.1], "f4"), [0.1], {}, True),
        ([np.inf], [np.inf], {}, True),
        ([np.inf, 1], [np.inf, 2], {}, False),
        ([np.inf], [1], {}, False),
        ([np.nan], [np.nan], {}, False),
        ([], [], {}, True),
    ],
)
def test_isclose(first, second, options, expected):
    assert A(P, first).isclose(A(P, second), **options) is expected
    assert A(P, second).isclose(A(P, first), **options) is expected


def test_isclose_refuses_another_basis_and_a_bad_tolerance():
    with pytest.raises(errors.CompositionError):
        A(P, [1]).isclose(A(T, [1]))
    with pytest.raises(errors.InputError, match="rtol"):
        A(P, [1]).isclose(A(P, [1]), rtol=-1)
