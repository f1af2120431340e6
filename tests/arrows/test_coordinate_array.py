import pickle
from fractions import Fraction

import numpy as np
import pytest
import sympy
from numpy.polynomial import legendre

from groupoid import ChangeOfBasis, CoordinateArray, Coordinates, convert, errors
from groupoid.bases import (
    Bernstein,
    ChebyshevT,
    Gegenbauer,
    Haar,
    Hermite,
    Lagrange,
    Legendre,
    Standard,
    VectorBasis,
)
from tests.support import Abel, H, L, M, P, T, catalogue

TP = ChangeOfBasis(T, P)
RNG = np.random.default_rng(0)


def values(source, array, target, axis=0):
    return convert(CoordinateArray(source, array, axis), target).values


def test_inputs_that_are_easily_got_wrong():
    assert values(P, [0, 0, 0, 0, 1], M).tolist() == [3 / 8, 0, -15 / 4, 0, 35 / 8]
    assert values(T, [1j, 0, 1 + 1j], P) == pytest.approx([(-1 + 2j) / 3, 0, (4 + 4j) / 3])
    assert values(M, [[0, 0], [1, 0], [0, 1]], T).T.tolist() == [[0, 1, 0], [0.5, 0, 0.5]]
    assert values(Standard(2), [3, 1], Haar(2)).tolist() == [2, 1]
    assert values(Gegenbauer(sympy.pi), [0, 1], M).tolist() == [0, 2 * np.pi]


@pytest.mark.parametrize("length", [5, 200, 1100])
@pytest.mark.parametrize("axis", [0, 1, 2, -1])
def test_any_axis_of_a_strided_read_only_array(axis, length):
    shape = [4, 6, 2]
    shape[axis] = 2 * length
    array = RNG.standard_normal(shape)[::2, ::-2, ::2]
    array.flags.writeable = False
    expected = np.apply_along_axis(lambda vector: values(P, vector.copy(), T), axis, array)
    assert values(P, array, T, axis) == pytest.approx(expected, abs=1e-13)


@pytest.mark.parametrize("length", [0, 3, 1100])
@pytest.mark.parametrize("dtype", ["f2", "f4", "f8", ">f8", "c8", "c16", "i1", "u8"])
def test_floats_keep_their_dtype_and_the_input_is_untouched(dtype, length):
    array = np.ones((length, 2), dtype)
    c = CoordinateArray(P, array)
    expected = np.dtype(float if dtype[0] in "iu" else dtype)
    assert (TP @ c).values.dtype == expected
    assert {(2.5 * c - c).values.dtype.char, c(0.5).dtype.char} == {expected.char}
    assert (array == 1).all()
    assert not np.shares_memory(convert(c, P).values, array)


def test_an_empty_batch():
    assert values(P, np.ones((3, 0)), T).shape == (3, 0)


@pytest.mark.parametrize(("target", "length"), [(T, 9), (T, 200), (T, 2000), (M, 513)])
@pytest.mark.parametrize("bad", [np.nan, np.inf])
@pytest.mark.filterwarnings("ignore::groupoid.errors.ConditioningWarning")
def test_a_nan_spoils_only_its_own_vector(target, length, bad):
    array = RNG.standard_normal((length, 40 if target == T else 2))
    clean = values(P, array, target)
    array[3, 1] = bad
    result = values(P, array, target)
    assert not np.isfinite(result[:, 1]).all()
    assert np.array_equal(np.delete(result, 1, axis=1), np.delete(clean, 1, axis=1))


@pytest.mark.parametrize(
    ("source", "array", "target"),
    [
        (H, np.eye(301)[300], M),
        (H, np.eye(61, dtype="f4")[60], M),
        (H, np.eye(301)[300] * 1j, M),
        (T, np.full(2000, 1e308), P),
    ],
)
def test_overflow_points_to_exact_coordinates(source, array, target):
    with pytest.raises(errors.FloatOverflowError, match="exact Coordinates"):
        values(source, array, target)


OTHERS = [
    Abel()[:9],
    P[1:18:2],
    Bernstein(8, domain=(0, 2)),
    VectorBasis(Lagrange(range(9)), np.eye(9)[::-1]),
    ChebyshevT(domain=(0, 40))[:9],
]


@pytest.mark.parametrize("basis", catalogue(9) + OTHERS, ids=lambda basis: type(basis).__name__)
def test_values_at_points_agree_with_exact_ones(basis):
    c, points = CoordinateArray(basis, np.arange(9.0) - 3), [-0.75, 0.25, 1]
    assert c(points) == pytest.approx([float(c.to_exact()(x)) for x in points], rel=1e-10)


def test_evaluation_is_stable_and_shaped_as_in_numpy():
    array, x = RNG.standard_normal((2000, 2, 3)), np.linspace(-1, 1, 8).reshape(2, 4)
    c = CoordinateArray(P, np.moveaxis(array, 0, 2), axis=2)
    assert c(x) == pytest.approx(legendre.legval(x, array), abs=1e-9)
    assert CoordinateArray(P, [0, 1])(2j) == 2j
    assert CoordinateArray(P, [])([1, 2]).tolist() == [0, 0]


@pytest.mark.parametrize("length", [1, 9])
def test_orthonormal_values(length):
    c = CoordinateArray(Hermite(scaling="orthonormal"), RNG.standard_normal(length))
    assert c([0.3, 2]) == pytest.approx(convert(c, M)([0.3, 2]))


def test_sums_pad_and_broadcast():
    a, b = CoordinateArray(P, [[1, 2, 3], [4, 5, 6]], 1), CoordinateArray(P, [[10, 20]], 1)
    assert (a + b).values.tolist() == [[11, 22, 3], [14, 25, 6]]
    assert (b - a) == -(a - b)
    assert (np.float64(2) * b).values.tolist() == (b * Fraction(2)).values.tolist() == [[20, 40]]
    assert (b / 4).values.tolist() == [[2.5, 5]]
    assert (b * 1j).values.tolist() == [[10j, 20j]]


def test_passage_to_and_from_exact_coordinates():
    exact = Coordinates(P, ["1/10", 3])
    floats = CoordinateArray.from_exact(exact)
    assert (floats.values.tolist(), floats.to_exact(), floats.axis) == ([0.1, 3], exact, 0)
    assert pickle.loads(pickle.dumps(floats)) == floats.expect(Legendre) != exact
    assert floats != CoordinateArray(T, [0.1, 3])
    assert (
        repr(CoordinateArray(P, [[1]], -1)) == "CoordinateArray(Legendre(), array([[1.]]), axis=1)"
    )


def test_convert_passes_between_unbounded_and_finite():
    assert values(P, [[0, 1], [1, 0]], Bernstein(2), 1).tolist() == [[0, 0.5, 1], [1, 1, 1]]
    assert values(P[1:2:2], [1], L).tolist() == [1, -1]


ONES = CoordinateArray(P, np.ones((2, 3)))


@pytest.mark.parametrize(
    ("action", "message"),
    [
        (lambda: CoordinateArray(P, [[1, 2], [3]]), "different lengths"),
        (lambda: CoordinateArray(P, [Fraction(1, 3)]), "use Coordinates"),
        (lambda: CoordinateArray(P, ["1"]), "use Coordinates"),
        (lambda: CoordinateArray(P, ONES), "its own basis"),
        (lambda: CoordinateArray(M, np.poly1d([1, 2])), "descend"),
        (lambda: np.asarray(ONES), r"\.values"),
        (lambda: ONES / 0, "by zero"),
        (lambda: ONES + CoordinateArray(P[:2], np.ones((2, 3))), "convert"),
        (lambda: CoordinateArray(P, np.ma.masked_equal([1, 2], 2)), "masked"),
        (lambda: CoordinateArray(P, 1.0), "no axis 0"),
        (lambda: CoordinateArray(P, [1.0], -2), "no axis -2"),
        (lambda: CoordinateArray(P[:3], np.ones((3, 2)), 1), "3 vectors, but 2"),
        (lambda: CoordinateArray.from_exact([1]), "not Coordinates"),
        (lambda: CoordinateArray.from_exact(Coordinates(P, ["1e400"])), "too large"),
        (ONES.to_exact, "one vector"),
        (lambda: ONES * np.ones(3), "one number"),
        (lambda: ONES + CoordinateArray(P, np.ones((2, 2))), "batch shape"),
        (lambda: ONES + CoordinateArray(P, np.ones((2, 3)), 1), "same axis"),
        (lambda: convert(ONES, T[:1]), "degree 1"),
        (lambda: ONES.expect(ChebyshevT), "is Legendre"),
        (lambda: CoordinateArray(P[2:], [1])(0), "no value at a point"),
        (lambda: CoordinateArray(H, np.ones(400))(1), "too large"),
        (lambda: CoordinateArray(Gegenbauer(sympy.Symbol("a")), [1, 1])(1), "has a symbol"),
    ],
)
def test_bad_input_is_refused(action, message):
    with pytest.raises(errors.GroupoidError, match=message):
        action()
