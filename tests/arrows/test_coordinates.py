from decimal import Decimal
from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from groupoid import ChangeOfBasis, CompositionError, Coordinates, convert, errors
from groupoid._matrices.packed import Packed
from groupoid.bases import ChebyshevT, Legendre
from tests.support import H, L, M, P, T, exact, fractions, graded, schoolbook, vectors


@given(graded, graded, vectors, fractions)
def test_a_converted_polynomial_has_the_same_values(t, s, values, x):
    c = Coordinates(s, values)
    powers = convert(c, M).values
    assert convert(c, t)(x) == c(x) == sum(a * x**n for n, a in enumerate(powers))
    assert convert(convert(c, t), s).values == tuple(values)


@pytest.mark.parametrize("cut", [slice(150), slice(3, 70), slice(1, 150, 2), slice(4, 90, 2)])
@pytest.mark.parametrize(("t", "s"), [(T, P), (P, H)])
def test_a_long_vector_agrees_with_the_matrix(t, s, cut):
    arrow = ChangeOfBasis(t, s)[cut]
    values = [Fraction(n % 7 - 3, n % 4 + 1) for n in range(arrow.source.dimension)]
    expected = schoolbook(arrow.matrix.tolist(), [[value] for value in values])
    assert [[v] for v in (arrow @ Coordinates(arrow.source, values)).values] == expected


def test_a_very_long_vector_has_the_right_values():
    c = Coordinates(P, [n % 5 for n in range(450)])
    assert sum(convert(c, T).values) == sum(c.values)  # Every P_n(1) and T_n(1) is 1.
    assert convert(c, T)("1/3") == c("1/3")


def test_converting_builds_no_matrix(monkeypatch):
    monkeypatch.delattr(Packed, "__init__")
    arrow = ChangeOfBasis(T, M) @ ChangeOfBasis(M, P)
    assert list((arrow @ Coordinates(P, [0, 0, 1])).values) == exact(["1/4", 0, "3/4"])


@given(graded, vectors, vectors, fractions, fractions)
def test_arithmetic_is_that_of_the_polynomials(basis, first, second, scalar, x):
    a, b = Coordinates(basis, first), Coordinates(basis, second)
    assert (a + b * scalar)(x) == a(x) + scalar * b(x)
    assert (scalar * a - b)(x) == scalar * a(x) - b(x)
    assert (-a / 3)(x) == -a(x) / 3


@given(vectors, st.integers(0, 3))
def test_trailing_zeros_are_kept_but_do_not_affect_equality(values, zeros):
    short, long = Coordinates(P, values), Coordinates(P, values + [0] * zeros)
    assert short == long
    assert hash(short) == hash(long)
    assert len(convert(long, T).values) == len(values) + zeros
    assert short not in (Coordinates(T, values), Coordinates(P, [*values, 1]))


def test_decimals_stay_exact():
    result = convert(Coordinates(M, map(Decimal, range(5))), T)
    assert list(result.values) == exact(["5/2", "13/4", 3, "3/4", "1/2"])
    assert {type(value) for value in result.values} == {Fraction}


def test_units():
    assert Coordinates.unit(P, 2).values == (0, 0, 1)
    assert Coordinates.unit(P[1:8:2], 1).values == (0, 1, 0, 0)
    assert Coordinates.unit(T[1::2], 1)(2) == 26


@pytest.mark.parametrize(
    ("source", "values", "target", "expected"),
    [
        (P, [0, 0, 1], T[:4], ["1/4", 0, "3/4", 0]),
        (P, [0, 0, 1, 0, 0], T[:3], ["1/4", 0, "3/4"]),
        (P, [], T[:2], [0, 0]),
        (P[:3], [0, 0, 1], T, ["1/4", 0, "3/4"]),
        (P[:3:2], [0, 1], T, ["1/4", 0, "3/4"]),
        (P[1:2:2], [1], L, [1, -1]),
        (L, [1, -1], P[1:4:2], [1, 0]),
        (L[:2], [1, -1], P[1::2], [1]),
        (T[2:], [1], M[2:4], [2, 0]),
    ],
)
def test_convert_passes_between_unbounded_and_finite(source, values, target, expected):
    result = convert(Coordinates(source, values), target)
    assert (result.basis, list(result.values)) == (target, exact(expected))


@pytest.mark.parametrize(
    ("action", "error", "message"),
    [
        (lambda: Coordinates(P[:3], [1, 2]), errors.InputError, "3 vectors, but 2"),
        (lambda: Coordinates(P, [1, float("nan")]), errors.InputError, "index 1: 'nan'"),
        (lambda: Coordinates(P, "12"), errors.WrongTypeError, "must be a sequence"),
        (lambda: Coordinates(P, {1, 2}), errors.WrongTypeError, "must be a sequence"),
        (lambda: Coordinates(P, Coordinates(T, [1])), errors.WrongTypeError, "use convert"),
        (lambda: Coordinates(M, np.poly1d([1, 2])), errors.WrongTypeError, "descend"),
        (lambda: Coordinates(T, np.polynomial.Legendre([1])), errors.WrongTypeError, "from_numpy"),
        (lambda: Coordinates(P, [1]) + Coordinates(P[:1], [1]), CompositionError, "convert"),
        (lambda: Coordinates(P, [1]) / 0, errors.InputError, "by zero"),
        (lambda: convert(Coordinates(P[2:3], [1]), T), errors.SpaceError, "modulo"),
        (lambda: Coordinates([1], P), errors.WrongTypeError, "must be a basis"),
        (lambda: Coordinates(T[2:5], [1, 2, 3])(0), errors.UnavailableError, "no value at"),
        (lambda: Coordinates.unit(P[:3], 3), errors.OutOfRangeError, "from 0 to 2"),
        (lambda: Coordinates.unit(P, -1), errors.OutOfRangeError, "from 0 up"),
        (lambda: convert(Coordinates(P, [0, 0, 1]), T[:2]), errors.SpaceError, "degree 2"),
        (lambda: convert(Coordinates(L, [0, 1]), T[:3:2]), errors.SpaceError, "degree 1"),
        (lambda: convert(Coordinates(P, [0, 0, 1]), T[2:3]), errors.SpaceError, "modulo"),
        (lambda: ChangeOfBasis(T[:2], P[:1]), errors.SpaceError, "spans"),
        (lambda: Coordinates(P, [1]).expect(ChebyshevT), CompositionError, "is Legendre"),
    ],
)
def test_bad_input_is_refused(action, error, message):
    with pytest.raises(error, match=message):
        action()


def test_expect_returns_the_same_coordinates():
    assert Coordinates(P, [1, 2]).expect(Legendre) == Coordinates(P, [1, 2])
