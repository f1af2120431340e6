"""Symbols, algebraic and complex numbers, against SymPy."""

import pickle
from fractions import Fraction

import mpmath
import numpy as np
import pytest
import sympy
from hypothesis import given
from hypothesis import strategies as st
from sympy import I, Matrix, Rational, cos, exp, pi, sin, sqrt

from groupoid import (
    BasisGroupoid,
    ChangeOfBasis,
    CoordinateArray,
    Coordinates,
    convert,
    errors,
    interop,
    theory,
)
from groupoid.bases import (
    Bernstein,
    ChebyshevT,
    Gegenbauer,
    Jacobi,
    Lagrange,
    Legendre,
    Newton,
    Standard,
    VectorBasis,
)
from tests.support import M, P, T, graded

a, b, c, d, t, x = sympy.symbols("a b c d t x")
E2 = Standard(2)


def rotated(angle):
    return VectorBasis(E2, [[cos(angle), sin(angle)], [-sin(angle), cos(angle)]])


def test_letters_as_coordinates():
    result = convert(Coordinates(M, [a, b, c, d]), T)
    assert result.to_sympy() == Matrix([a + c / 2, b + 3 * d / 4, c / 2, d / 4])
    assert str(result) == "(a + c/2) T_0 + (b + 3*d/4) T_1 + c/2 T_2 + d/4 T_3"
    assert interop.from_sympy(a + b * x + c * x**2 + d * x**3, x, T) == result
    assert convert(result, M) == Coordinates(M, Matrix([a, b, c, d]))
    assert pickle.loads(pickle.dumps(result)) == eval(repr(result), globals())


ATOMS = [
    a,
    b,
    sqrt(2),
    sqrt(6),
    sqrt(3),
    I,
    pi,
    cos(t),
    sin(t),
    exp(a),
    exp(-a),
    2 ** Rational(1, 3),
    sqrt(a),
    3,
]
expressions = st.recursive(
    st.sampled_from(ATOMS).map(sympy.sympify),
    lambda inner: st.tuples(inner, inner, st.sampled_from("+-*/")).map(
        lambda p: {"+": p[0] + p[1], "-": p[0] - p[1], "*": p[0] * p[1], "/": p[0] / (p[1] + 11)}[
            p[2]
        ]
    ),
    max_leaves=5,
)


def number(expression):
    return complex(
        sympy.sympify(expression)
        .subs({a: Rational(-2, 7), b: 3, t: 1, x: Rational(1, 3)})
        .evalf(30)
    )


@given(graded, graded, st.lists(expressions, max_size=4))
def test_a_converted_polynomial_is_the_same_polynomial(target, source, values):
    given_terms = (
        v * interop.to_sympy(Coordinates.unit(source, n), x) for n, v in enumerate(values)
    )
    result = convert(Coordinates(source, values), target)
    assert number(interop.to_sympy(result, x)) == pytest.approx(number(sum(given_terms)))
    assert convert(result, source) == Coordinates(source, values)


@pytest.mark.parametrize("angle", [pi / 4, t, pi / 5, pi / 7, pi / 8], ids=str)
def test_a_rotation_composes_and_inverts_exactly(angle):
    f = ChangeOfBasis(E2, rotated(angle))
    assert f.inverse().to_sympy().applyfunc(sympy.simplify) == f.to_sympy().T.applyfunc(
        sympy.simplify
    )
    assert (f @ f.inverse()).matrix == [[1, 0], [0, 1]]
    assert (f.inverse() @ (f @ Coordinates(f.source, [3, "1/2"]))).values == (3, Fraction(1, 2))
    assert theory.check_laws(BasisGroupoid(E2, rotated(angle), rotated(2 * angle)))


def test_results_are_in_their_plainest_form():
    turn = Matrix([[cos(t), sin(t)], [-sin(t), cos(t)]])
    assert ChangeOfBasis(rotated(t), E2).to_sympy() == turn
    assert ChangeOfBasis(rotated(pi / 4), E2).to_sympy() == turn.subs(t, pi / 4)
    assert ChangeOfBasis(rotated(pi / 4), rotated(3 * pi / 4)).matrix == [[0, -1], [1, 0]]
    assert ChangeOfBasis.from_matrix(rotated(t), E2, turn) == ChangeOfBasis(rotated(t), E2)
    assert Coordinates(E2, [1 / (1 + sqrt(2)), 1 / (1 + I)]).to_sympy() == Matrix(
        [sqrt(2) - 1, (1 - I) / 2]
    )
    assert Coordinates(E2, [sin(2 * t) - 2 * sin(t) * cos(t), (a**2 - 1) / (a - 1) - a]).values == (
        0,
        1,
    )


@pytest.mark.parametrize(
    "basis",
    [
        Legendre(domain=(0, pi))[:4],
        Bernstein(3, domain=(-sqrt(2), 1)),
        Lagrange([0, sqrt(2), -sqrt(2), pi]),
        Newton([0, I, 1, sqrt(3)]),
        Lagrange([1, I, -1, -I]),
        Jacobi(sqrt(2), pi, scaling="orthonormal")[:4],
        Gegenbauer(1 + I)[:4],
    ],
    ids=repr,
)
def test_floats_once_no_symbol_is_left(basis):
    for f in (ChangeOfBasis(basis, T[:4]), ChangeOfBasis(T[:4], basis)):
        expected, values = np.array(f.to_sympy().evalf(40), complex), np.array([1.5, -2, 3, 0.25])
        assert f.to_numpy(dtype=complex) == pytest.approx(expected, rel=3e-16, abs=1e-30)
        for vector in (values, values * (1 - 2j)):
            assert (f @ CoordinateArray(f.source, vector)).values == pytest.approx(
                expected @ vector
            )
    polynomial = interop.to_sympy(Coordinates(basis, values), x)
    assert CoordinateArray(basis, values)(1 / 3) == pytest.approx(number(polynomial), rel=1e-14)
    assert theory.check_laws(BasisGroupoid(basis, T[:4]))


def test_a_domain_of_pi():
    on_pi = ChebyshevT(domain=(0, pi))
    assert convert(Coordinates(on_pi, [0, 1]), M).to_sympy() == Matrix([-1, 2 / pi])
    assert Coordinates(on_pi, [1, 2, 3])(pi) == 6
    assert ChangeOfBasis(M, on_pi).alpha(2, 1) == -8 / pi
    assert interop.to_numpy(CoordinateArray(on_pi, [1])).domain.tolist() == [0, np.pi]
    long = np.cos(np.arange(3000))
    found = convert(CoordinateArray(Legendre(domain=(0, pi)), long), on_pi)
    assert found.values.tolist() == convert(CoordinateArray(P, long), T).values.tolist()


@pytest.mark.parametrize("length", [100, 200])
def test_irrational_parameters_at_the_usual_accuracy(length):
    values = np.cos(np.arange(length))
    near = Jacobi(*(Fraction(str(sympy.N(p, 30))) for p in (sqrt(2), pi)))
    expected = convert(CoordinateArray(near, values), P).values
    found = convert(CoordinateArray(Jacobi(sqrt(2), pi), values), P).values
    assert abs(found - expected).max() <= 1e-14 * abs(expected).max()


def test_symbolic_parameters_agree_with_numbers():
    found = ChangeOfBasis(Jacobi(c, d), Jacobi(a, b))[:5].to_sympy()
    assert ChangeOfBasis(Jacobi(4, "1/3"), Jacobi(1, 2))[:5].matrix == found.subs(
        {a: 1, b: 2, c: 4, d: Rational(1, 3)}
    )


def test_python_and_mpmath_numbers():
    with mpmath.workprec(4):
        third = mpmath.mpf(1) / 3
    found = Coordinates(P, [0.1 + 2j, third, mpmath.mpc(0.5, -third), np.complex64(0.1j)])
    assert list(found.to_sympy()) == [
        Rational(1, 10) + 2 * I,
        Rational(11, 32),
        Rational(1, 2) - 11 * I / 32,
        I / 10,
    ]
    assert CoordinateArray.from_exact(found).to_exact() == found
    assert (sqrt(2) * Coordinates(P, [sqrt(2)]) / 2j).to_sympy() == Matrix([-I])


def test_complex_eigenvectors():
    _, vectors = np.linalg.eig([[0, -1], [1, 0]])
    f = ChangeOfBasis(E2, VectorBasis.from_columns(E2, vectors))
    diagonal = f.inverse().to_numpy(complex) @ [[0, -1], [1, 0]] @ f.to_numpy(complex)
    assert diagonal == pytest.approx(np.diag([1j, -1j]))
    assert (f @ CoordinateArray(f.source, np.array([1, 0], "f4"))).values.dtype == "c8"


@pytest.mark.parametrize(
    ("action", "error", "message"),
    [
        (lambda: Coordinates(M, [a]).values, errors.UnavailableError, r"\.to_sympy\(\)"),
        (lambda: Coordinates(M, [1, 1])(pi), errors.UnavailableError, r"\.to_sympy\(\)"),
        (lambda: ChangeOfBasis(E2, rotated(1)).matrix, errors.UnavailableError, r"\.to_sympy\(\)"),
        (lambda: ChangeOfBasis(E2, rotated(t)).to_numpy(), errors.UnavailableError, "has a symbol"),
        (
            lambda: ChangeOfBasis(E2, rotated(I)).to_numpy(),
            errors.UnavailableError,
            "dtype=complex",
        ),
        (lambda: ChangeOfBasis(E2, E2).to_numpy(int), errors.WrongTypeError, "float or complex"),
        (lambda: VectorBasis(E2, [[1, sqrt(2)], [sqrt(2), 2]]), errors.BasisError, "dependent"),
        (
            lambda: VectorBasis(E2, [[1, sqrt(2) + sqrt(3)], [1, sqrt(5 + 2 * sqrt(6))]]),
            errors.BasisError,
            "dependent",
        ),
        (
            lambda: VectorBasis(E2, [[1, sin(t)], [2 * cos(t), sin(2 * t)]]),
            errors.BasisError,
            "dependent",
        ),
        (
            lambda: VectorBasis(E2, [[1, sympy.log(2)], [2, sympy.log(4)]]),
            errors.BasisError,
            "dependent",
        ),
        (lambda: Lagrange([1 / (1 + sqrt(2)), sqrt(2) - 1]), errors.BasisError, "repeated"),
        (lambda: Legendre(domain=(1, cos(t) ** 2 + sin(t) ** 2)), errors.BasisError, "empty"),
        (lambda: Coordinates(M, [1]) / (cos(t) ** 2 + sin(t) ** 2 - 1), errors.InputError, "zero"),
        (
            lambda: Coordinates(M, [1 / ((1 + sqrt(2)) ** 2 - 3 - 2 * sqrt(2))]),
            errors.InputError,
            "zero",
        ),
        (lambda: Coordinates(M, [sympy.oo]), errors.InputError, "not finite"),
        (lambda: Coordinates(M, [mpmath.inf]), errors.InputError, "not finite"),
        (lambda: Coordinates(M, [complex("nan")]), errors.InputError, "finite"),
        (
            lambda: Coordinates(M, [sympy.Symbol("A", commutative=False)]),
            errors.WrongTypeError,
            "scalar",
        ),
        (lambda: Coordinates(M, sympy.eye(2)), errors.WrongTypeError, "one column"),
        (lambda: VectorBasis(E2, sympy.eye(2)), errors.WrongTypeError, "from_columns"),
    ],
)
def test_what_is_refused(action, error, message):
    with pytest.raises(error, match=message):
        action()


def test_what_is_nearly_zero_is_not_taken_for_zero():
    for small in (1 - sympy.tanh(300), sqrt(a**2) - a, sqrt(10**40 + 1) - 10**20):
        assert VectorBasis(E2, [[1, 1], [1, 1 + small]]).dimension == 2


@pytest.mark.parametrize(
    "matrix",
    [
        np.linalg.eig([[1, 1], [0, 1]])[1],
        [[0.1, 0.1 * 3], [1, 3]],
        np.array([[1 / 3, 1], [1, 3]], "f4"),
    ],
)
def test_floats_that_are_dependent_but_for_rounding(matrix):
    with pytest.warns(errors.ConditioningWarning, match="dependent but for") as caught:
        VectorBasis.from_columns(E2, matrix)
    assert caught[0].filename == __file__


def test_two_bases_of_one_class_have_different_labels():
    assert str(ChangeOfBasis(Jacobi(1, 0), Jacobi(0, 0))[:1]).split()[-3:] == ["J'_0", "J_0", "1"]
    assert "{{J}'}_{0}" in ChangeOfBasis(Jacobi(1, 0), Jacobi(0, 0))._repr_latex_()
    assert "'" not in str(ChangeOfBasis(P, P))


def test_a_long_polynomial_under_a_root_is_seen_not_to_vanish():
    a = sympy.Symbol("a")
    found = ChangeOfBasis(M, Gegenbauer(a, scaling="orthonormal"))[:6].to_sympy()
    expected = ChangeOfBasis(M, Gegenbauer(2, scaling="orthonormal"))[:6].to_numpy()
    assert np.array(found.subs(a, 2), float) == pytest.approx(expected)


def test_derivatives_elements_and_integrals_are_scalars():
    t, f = sympy.Symbol("t"), sympy.Function("f")
    for x in f(t).diff(t), sympy.MatrixSymbol("q", 2, 2)[1, 1], sympy.Integral(f(t), t):
        assert ChangeOfBasis(M, Gegenbauer(x))[:2].to_sympy() == sympy.diag(1, 2 * x)
    assert Coordinates(M, [sympy.gamma(t + 1)]) == Coordinates(M, [t * sympy.gamma(t)])
    assert Coordinates(M, [f(t)]) != Coordinates(M, [f(t).diff(t)])
