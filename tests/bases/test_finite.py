import pytest
import sympy

from groupoid import ChangeOfBasis, Coordinates, convert, errors
from groupoid.bases import Bernstein, Gegenbauer, Haar, Lagrange, Newton, Standard, VectorBasis
from tests.support import PUBLISHED, M, P, T, exact


def test_the_haar_matrix_and_its_inverse():
    arrow = ChangeOfBasis(Standard(8), Haar(8))
    inverse = sympy.Matrix(PUBLISHED["haar"]).inv().tolist()
    assert arrow.matrix.tolist() == PUBLISHED["haar"]
    assert arrow.inverse().matrix.tolist() == inverse
    assert ChangeOfBasis(Haar(8), Standard(8)).matrix.tolist() == inverse
    assert arrow.triangular_order() is None
    assert (arrow.matrix.stored, arrow.matrix.is_upper_triangular) == (64, False)


@pytest.mark.parametrize("parent", [Standard(3), M[:3], Gegenbauer(sympy.Symbol("lam"))[:3]])
def test_a_shuffled_triangular_basis_gets_its_permutation(parent):
    shuffled = VectorBasis(parent, [[-3, 4, 0], [5, -20, 16], [1, 0, 0]])
    assert ChangeOfBasis(parent, shuffled).triangular_order() == (2, 0, 1)


def test_triangular_orders_in_the_catalogue():
    assert ChangeOfBasis(T, P)[1:6:2].triangular_order() == (0, 1, 2)
    assert ChangeOfBasis(M[:3], Bernstein(2)).triangular_order() is None


def test_coordinates_are_values_differences_and_control_points():
    square = Coordinates(M, [0, 0, 1])
    assert convert(square, Lagrange([3, 1, 2])).values == (9, 1, 4)
    assert convert(square, Newton([3, 1, 2])).values == (9, 4, 1)
    assert list(convert(square, Bernstein(3)).values) == exact([0, 0, "1/3", 1])
    assert convert(Coordinates(Bernstein(2), [0, 0, 1]), M) == square


def test_a_big_arrow_that_is_not_triangular_prints_its_true_corner():
    arrow = ChangeOfBasis(Bernstein(20), P[:21])
    assert str(arrow).splitlines()[4].split()[1:7] == list(map(str, arrow.matrix.tolist()[2][:6]))


@pytest.mark.parametrize(
    ("action", "message"),
    [
        (lambda: Haar(6), "not a power of two: use 4 or 8"),
        (lambda: Standard(0), "from 1 up"),
        (lambda: Standard(2.5), "must be an int"),
        (lambda: Bernstein(-1), "from 0 up"),
        (lambda: Lagrange([0, "1/2", 0.5]), "1/2 is repeated"),
        (lambda: Newton([]), "no nodes"),
        (lambda: Bernstein(4)[:3], "cannot be sliced"),
        (lambda: ChangeOfBasis(Standard(4), P[:4]), "coordinate space.*polynomials"),
        (lambda: ChangeOfBasis(Standard(4), Haar(8)), "dimension 4.*dimension 8"),
        (lambda: convert(Coordinates(P, [1]), Standard(1)), "one space"),
        (lambda: Coordinates(Haar(2), [1, 2])(0), "no value at a point"),
    ],
)
def test_bad_input_is_refused(action, message):
    with pytest.raises(errors.GroupoidError, match=message):
        action()
