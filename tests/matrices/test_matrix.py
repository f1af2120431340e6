import math
from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from groupoid import ChangeOfBasis, Matrix, errors
from groupoid._matrices import tiles
from tests.support import H, L, M, P, T, eye, fractions, schoolbook

square = st.lists(st.lists(fractions, min_size=3, max_size=3), min_size=3, max_size=3)


@given(square, square)
def test_a_full_product_is_the_schoolbook_one(left, right):
    assert (Matrix(left) @ Matrix(right)).tolist() == schoolbook(left, right)


def test_a_full_matrix_keeps_everything_and_inverts():
    rows = [[0, 2, 1], [1, 0, 3], [4, 5, 0]]
    matrix = Matrix(rows)
    assert (matrix.stored, matrix.is_upper_triangular, matrix.shape) == (9, False, (3, 3))
    assert schoolbook(matrix.inverse().tolist(), rows) == eye(3)


@pytest.mark.parametrize(
    ("left", "right", "terms"), [(L, L, 56), (T, L, 34), (L, H, 34), (T, H, 20)]
)
def test_a_product_multiplies_only_stored_elements(left, right, terms, monkeypatch):
    a, b = ChangeOfBasis(left, M)[:6].matrix, ChangeOfBasis(M, right)[:6].matrix
    done = []
    monkeypatch.setattr(tiles, "_SIDE", 1)
    monkeypatch.setattr(tiles, "mul", lambda x, y: done.append(1) or x * y)
    assert (a @ b).tolist() == schoolbook(a.tolist(), b.tolist())
    assert sum(done) == terms


@pytest.mark.parametrize(("left", "right"), [(L, L), (T, L), (L, H), (P, H)])
def test_a_product_of_many_tiles(left, right):
    a, b = ChangeOfBasis(left, M)[:37].matrix, ChangeOfBasis(M, right)[:37].matrix
    assert (a @ b).tolist() == schoolbook(a.tolist(), b.tolist())


def test_packing_never_drops_an_element():
    lopsided = Matrix([[1, 5], [0, 1]])._packed
    assert lopsided.with_stride(2).rows() == [[1, 5], [0, 1]]
    assert Matrix([[1, 0, 0], [0, 1, 0], [7, 0, 1]])._packed.with_stride(2).stride == 1


def test_equality_ignores_packing():
    matrix = ChangeOfBasis(T, P)[:5].matrix
    assert Matrix(matrix.tolist()) == matrix != ChangeOfBasis(T, H)[:5].matrix
    assert hash(Matrix(matrix.tolist())) == hash(matrix)


def test_other_libraries_matrices():
    arrow = ChangeOfBasis(T, P)[:3]
    assert arrow.matrix == arrow.to_sympy()
    assert arrow.matrix == arrow.matrix.tolist()
    assert arrow.matrix not in (eye(3), [1], arrow.inverse().to_sympy())
    assert ChangeOfBasis.from_matrix(T[:3], P[:3], arrow.to_sympy()) == arrow
    assert np.array(arrow.matrix).tolist() == np.array(arrow.matrix, float).tolist() == arrow.matrix


def test_elements_are_fractions():
    matrix = ChangeOfBasis(T, P)[:5].matrix
    assert [matrix[0, 4], matrix[1, 4], matrix[4, 0], matrix[-1, -1] * 64] == [9 / 64, 0, 0, 35]
    assert type(matrix[0, 4]) is Fraction
    assert type(matrix[0, 4].numerator) is int


def test_a_big_matrix_prints_its_corner():
    matrix = ChangeOfBasis(T, P)[:50].matrix
    assert repr(matrix) == "<Matrix 50 x 50, 650 stored>"
    assert len(str(matrix).splitlines()) == 7


@pytest.mark.parametrize(
    ("action", "message"),
    [
        (lambda: Matrix([[1, 2]]).inverse(), "square"),
        (lambda: Matrix([[1]])[0, 1], "outside a 1 x 1"),
        (lambda: Matrix([[1]])[-2, 0], "outside a 1 x 1"),
        (lambda: Matrix([[1]])[0], r"matrix\[i, j\]"),
        (lambda: Matrix([[1]]) @ [1], "Coordinates"),
        (lambda: Matrix([[1]]) @ Matrix(eye(2)), "one size"),
        (lambda: Matrix([[1, 2], [0, 0]]).inverse(), "singular"),
    ],
)
def test_bad_input_is_refused(action, message):
    with pytest.raises(errors.GroupoidError, match=message):
        action()


@pytest.mark.parametrize("degrees", [slice(7), slice(1, 8), slice(1, 8, 2)])
def test_the_listed_elements_are_true_fractions(degrees):
    for arrow in ChangeOfBasis(T, P)[degrees], ChangeOfBasis(P, P)[degrees]:
        listed = arrow.matrix.tolist()
        expected = [[Fraction(str(x)) for x in row] for row in arrow.to_sympy().tolist()]
        assert repr(listed) == repr(expected)
        assert hash(tuple(listed[0])) == hash(tuple(expected[0]))
        assert listed[0] is not listed[1]


@pytest.mark.parametrize("large", [1, 1009**2, 2**127 - 1])
def test_elements_over_a_factorial_come_out_in_lowest_terms(large):
    bottom = math.factorial(400) * large
    tops = [1, 0, -(3**150), 7**300 * 1009, math.factorial(399), large * 397**2, -bottom, 2**999]
    column = [Fraction(top, bottom) for top in tops]
    found = Matrix([[value] * len(column) for value in column]).tolist()
    assert [row[0].as_integer_ratio() for row in found] == [x.as_integer_ratio() for x in column]
