"""`Linear`, powers, eigenvalues, the determinant of an arrow, and the transpose."""

import pickle

import numpy as np
import pytest
import sympy
from hypothesis import given, settings
from hypothesis import strategies as st

from groupoid import (
    ChangeOfBasis,
    CoordinateArray,
    Coordinates,
    Linear,
    LinearMap,
    Matrix,
    dumps,
    errors,
    loads,
)
from groupoid.bases import Bernstein, Dual, Fourier, Gauss, Standard, VectorBasis
from groupoid.fields import GF, QQ
from groupoid.operators import derivative
from tests.support import P, T

X = sympy.Symbol("x")


def square(rows, field=QQ):
    basis = Standard(len(rows)).over(field)
    return LinearMap(basis, basis, rows)


def rotation(size):
    return np.linalg.qr(np.random.default_rng(size).normal(size=(size, size)))[0]


def test_linear_is_only_the_type_of_both():
    values = ChangeOfBasis(T, P), derivative(T, P), Matrix([[1]])
    assert [isinstance(value, Linear) for value in values] == [True, True, False]
    with pytest.raises(errors.WrongTypeError, match="only a type"):
        Linear(T, P)


@settings(max_examples=25, derandomize=True, deadline=None)
@given(st.lists(st.integers(-3, 3), min_size=9, max_size=9), st.integers(-20, 70))
def test_exact_powers(elements, n):
    reference = sympy.Matrix(3, 3, elements)
    if n < 0 and not reference.det():
        with pytest.raises(errors.InputError, match="singular"):
            square(reference.tolist()) ** n
    else:
        assert (square(reference.tolist()) ** n).to_sympy() == reference**n


def test_powers_of_other_kinds():
    assert (square([[3]], GF(101)) ** -(10**18)).matrix[0, 0] == pow(3, -(10**18), 101)
    assert (square([[1, X], [0, 1]]) ** -5).to_sympy()[0, 1] == -5 * X
    for n in range(4):
        assert (derivative(P, P) ** n)[:6] == derivative(P, P, order=n)[:6]
    assert derivative(P, P) ** 10**9 @ Coordinates(P, [1, 2]) == Coordinates(P, [])


@pytest.mark.parametrize("size", [3, 20, 80])
@pytest.mark.parametrize("n", [0, 5, -5, 300, 10**5, -(10**5)])
def test_powers_of_floats(size, n):
    power, expected = square(rotation(size)) ** n, np.linalg.matrix_power(rotation(size), n)
    found = power @ CoordinateArray(power.source, np.ones(size))
    assert abs(found.values - expected.sum(axis=1)).max() < 1e-13 * (1 + abs(n))
    assert abs(power.dual().to_numpy() - expected.T).max() < 1e-13 * (1 + abs(n))


def test_powers_at_the_limits_of_floats():
    L = square(rotation(20))
    assert not ((L / 2) ** 5000).to_numpy().any()
    with pytest.raises(errors.FloatOverflowError, match="divide the map"):
        ((2 * L) ** 5000).to_numpy()
    with pytest.warns(errors.ConditioningWarning, match="14 of the 16 digits"):
        L**10**14


def test_a_high_power_is_stored_and_printed_without_its_exact_elements():
    power = square(rotation(3)) ** -(10**6)
    for copy in loads(dumps(power)), pickle.loads(pickle.dumps(power)):
        assert np.allclose(copy.to_numpy(), power.to_numpy())
    assert repr(power) == "<LinearMap Standard(3) <- Standard(3)>"


@pytest.mark.parametrize(
    ("action", "message"),
    [
        (lambda: derivative(T, P) ** 2, "one basis at both ends"),
        (lambda: derivative(P, P) ** 0.5, "must be an int"),
        (lambda: derivative(P, P) ** -1, "unbounded"),
        (lambda: ChangeOfBasis(T, P) ** -1, r"use \.inverse"),
        (lambda: derivative(T, P)[:2].eigenvalues(), "one basis at both ends"),
        (lambda: square([[0, -1], [1, 0]], GF(7)).eigenvalues(), "only 0 of the 2"),
        (lambda: ChangeOfBasis(T, P).determinant(), "unbounded"),
        (lambda: ChangeOfBasis(P[:3], Gauss(P[:3])).determinant(), "only as floats"),
    ],
)
def test_refusals(action, message):
    with pytest.raises(errors.GroupoidError, match=message):
        action()


@pytest.mark.parametrize(
    "L",
    [
        square([[2, 1, 1], [1, 2, 1], [1, 1, 2]]),
        square([[3, 1, -1], [0, 1, 2], [0, 0, 3]]),
        square([[1, 1], [1, 0]]),
        square([[0.9, 0.5], [0.1, 0.5]]),
        square([[0, X], [X, 0]]),
        square([[0, -1], [1, 0]], GF(5)),
    ],
)
def test_eigenvalues_are_in_the_order_of_the_eigenbasis(L):
    V = L.eigenbasis()
    difference = L.between(V, V).to_sympy() - sympy.diag(*L.eigenvalues())
    assert difference.expand().is_zero_matrix


def test_a_defective_map_has_eigenvalues():
    assert square([[2, 0, 0], [1, 2, 0], [0, 0, -1]]).eigenvalues() == (-1, 2, 2)
    assert derivative(P, P)[:3].eigenvalues() == (0, 0, 0)


@pytest.mark.parametrize(
    "f",
    [
        ChangeOfBasis(T, P)[1:8:2],
        ChangeOfBasis(Bernstein(3), P[:4]),
        ChangeOfBasis(Standard(4), Fourier(4)),
    ],
    ids=repr,
)
def test_the_determinant_of_an_arrow(f):
    assert f.determinant() == f.to_sympy().det().expand() == 1 / f.inverse().determinant()


def test_the_determinant_modulo_a_prime_and_between_bases_of_floats():
    assert ChangeOfBasis(T.over(GF(7)), P.over(GF(7)))[:3].determinant() == 3 * pow(4, -1, 7) % 7
    a, b = np.random.default_rng(0).normal(size=(2, 20, 20))
    A, B = VectorBasis(Standard(20), a), VectorBasis(Standard(20), b)
    ratio = np.linalg.det(b) / np.linalg.det(a)
    assert float(ChangeOfBasis(A, B).determinant()) == pytest.approx(ratio)
    assert float(ChangeOfBasis(Dual(B), Dual(A)).determinant()) == pytest.approx(ratio)


def test_the_transpose():
    f = ChangeOfBasis(T, P)[:5]
    assert f.to_sympy().T == f.matrix.T == f.dual().matrix
    assert f.matrix == f.matrix.T.T
    assert Matrix([[1], [2]], field=GF(7)) == Matrix([[1, 9]], field=GF(7)).T
