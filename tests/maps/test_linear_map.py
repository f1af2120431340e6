"""Maps and duals as linear algebra, against SymPy."""

import pickle
import warnings

import numpy as np
import pytest
import sympy
from hypothesis import given, settings
from hypothesis import strategies as st

from groupoid import (
    BasisGroupoid,
    ChangeOfBasis,
    CoordinateArray,
    Coordinates,
    LinearMap,
    Matrix,
    convert,
    dumps,
    errors,
    identity,
    loads,
    pair,
    theory,
)
from groupoid.bases import Dual, Haar, Standard, SubspaceBasis, VectorBasis
from groupoid.fields import GF
from groupoid.operators import derivative, integral, multiplication
from tests.support import H, M, P, T, catalogue

a, b = sympy.symbols("a b")
E2, E3 = Standard(2), Standard(3)
bases = st.sampled_from(catalogue(3))
few = settings(max_examples=25)


def rows(height, width):
    row = st.lists(st.integers(-2, 2), min_size=width, max_size=width)
    return st.lists(row, min_size=height, max_size=height)


def square(elements, basis=None):
    basis = basis or Standard(len(elements))
    return LinearMap(basis, basis, elements)


@few
@given(bases, bases, rows(3, 3), rows(2, 3))
def test_invariants_do_not_depend_on_the_basis(old, new, elements, vectors):
    here, reference = square(elements, old), sympy.Matrix(elements)
    there = here.between(new, new)
    assert (there.trace(), there.determinant()) == (reference.trace(), reference.det())
    assert there.rank == reference.rank()
    w, c = Coordinates(Dual(old), vectors[0]), Coordinates(old, vectors[1])
    assert pair(convert(w, Dual(new)), convert(c, new)) == pair(w, c) == np.dot(*vectors)
    assert pair(here.dual() @ w, c) == pair(w, here @ c)


@few
@given(bases, bases, rows(2, 3), rows(3, 3))
def test_the_dual_reverses_composition(middle, source, left, right):
    K, L = LinearMap(E2, middle, left), LinearMap(middle, source, right)
    assert (K @ L).to_sympy() == sympy.Matrix(left) * sympy.Matrix(right)
    assert (K @ L).dual() == L.dual() @ K.dual()
    assert K.dual().to_sympy() == sympy.Matrix(left).T
    f, g = ChangeOfBasis(T[:3], middle), ChangeOfBasis(source, middle).inverse()
    assert (f @ g).dual().matrix == (g.dual() @ f.dual()).matrix == (f @ g).to_sympy().T
    assert K.dual().dual().between(E2, middle) == K


@given(st.sampled_from([(2, 3), (3, 3), (4, 2)]).flatmap(lambda s: rows(s[0], s[1] + 1)))
def test_solve_and_kernel_agree_with_sympy(table):
    A, y = sympy.Matrix(table)[:, :-1], sympy.Matrix(table)[:, -1]
    L = LinearMap(T[: A.rows], P[: A.cols], A)
    assert [c.to_sympy() for c in L.kernel()] == A.nullspace()
    solutions, c = sympy.linsolve((A, y)), Coordinates(L.target, y)
    if solutions and not solutions.free_symbols:
        assert list(L.solve(c).to_sympy()) == list(*solutions)
        in_floats = L.solve(CoordinateArray.from_exact(c))
        assert np.allclose(in_floats.values, list(map(float, *solutions)), 1e-14, 1e-14)
    else:
        with pytest.raises(errors.InputError, match="many" if solutions else "no solution"):
            L.solve(c)
        with pytest.raises(errors.InputError, match="solution"):
            L.solve(CoordinateArray.from_exact(c))


@pytest.mark.parametrize(
    "elements",
    [
        [[2, 1], [1, 2]],
        [[1, 1], [1, 0]],
        [[0, -1], [1, 0]],
        [[a, b], [b, a]],
        [[sympy.cos(a), -sympy.sin(a)], [sympy.sin(a), sympy.cos(a)]],
        [[2, 1, 1], [1, 2, 1], [1, 1, 2]],
        [[1, 0, 1], [0, 2, 0], [0, 0, 3]],
        [[1, 1, 0], [1, 2, 1], [0, 1, 4]],
    ],
    ids=str,
)
def test_a_map_is_diagonal_in_its_eigenbasis(elements):
    L = square(elements)
    basis = L.eigenbasis()
    vectors = ChangeOfBasis(L.source, basis).to_sympy().subs({a: 2, b: 5})
    columns = np.array(vectors.evalf(), complex)
    matrix = np.array(sympy.Matrix(elements).subs({a: 2, b: 5}).evalf(), complex)
    found = np.linalg.solve(columns, matrix @ columns)
    assert np.allclose(found, np.diag(np.diag(found)), atol=1e-12)
    assert L.between(basis, basis).to_sympy().is_diagonal()


def test_complex_roots_of_a_cubic_stand_on_the_diagonal():
    L = square([[0, 0, 1], [1, 0, 1], [0, 1, 0]])
    diagonal = L.between(*[L.eigenbasis()] * 2)
    assert set(diagonal.to_sympy().diagonal()) == set(sympy.Poly(a**3 - a - 1).all_roots())
    assert np.allclose(np.diag(diagonal.to_numpy(complex)), np.sort(np.roots([1, 0, -1, -1])))


def test_linear_algebra_modulo_a_prime():
    basis = E2.over(GF(5))
    turn = square([[0, -1], [1, 0]], basis)
    eigen = turn.eigenbasis()
    assert turn.between(eigen, eigen).matrix == [[2, 0], [0, 3]]
    assert (turn.inverse(), turn.determinant(), (turn / 2).trace()) == (-turn, 1, 0)
    assert square([[1, 2], [3, 1]], basis).kernel() == [Coordinates(basis, [3, 1])]
    assert turn.solve(Coordinates(basis, [1, 2])).values == (2, 4)
    assert Dual(E2).over(GF(5)) == Dual(basis)
    assert pair(Coordinates(Dual(basis), [2, 3]), Coordinates(basis, [4, 4])) == 0


def test_sums_multiples_and_equality():
    L = square([[1, 2], [3, 4]])
    assert L @ L - 5 * L == 2 * (L.inverse() @ L) == L.inverse() @ L + identity(E2)
    assert L.inverse() @ L == identity(E2) != L
    assert (identity(E2) - a * L).determinant() == 1 - 5 * a - 2 * a**2
    assert square([[1, 2], [3, 4]], Haar(2)) != L
    assert len({L, L + L - L}) == 1
    power = square([[1, 1], [0, 1]])
    for _ in range(40):
        power = power @ power
    assert power.matrix == [[1, 2**40], [0, 1]]


def test_duals_form_a_groupoid():
    duals = [Dual(basis[:4]) for basis in (M, T, P, H)]
    own = VectorBasis(duals[1], [[1, 1, 0, 0], [0, 1, 0, 0], [0, 0, 0, 1], [0, 0, 2, 0]])
    assert theory.check_laws(BasisGroupoid(*duals, own)).ok
    line = SubspaceBasis(duals[0], [[1, 2, 3, 4]])
    assert convert(convert(Coordinates(line, [2]), duals[2]), line).values == (2,)
    odd = Coordinates(T[1:6:2], [1, 2, 3])
    assert convert(convert(odd, Dual(Dual(P[1:6:2]))), P[1:6:2]) == convert(odd, P[1:6:2])


def test_pairing_floats():
    w = Coordinates(Dual(P[:2]), [2, "1/2"])
    batch = CoordinateArray(P[:2], np.array([[1, 2], [3, 4], [5, 6]], "f4"), axis=1)
    assert pair(w, batch).tolist() == [3, 8, 13]
    assert pair(w, batch).dtype == "f4"
    assert pair(CoordinateArray(w.basis, np.eye(2)), batch).tolist() == batch.values.T.tolist()
    with pytest.raises(errors.FloatOverflowError):
        pair(w, CoordinateArray(P[:2], [1e308, 0]))


def test_matrices_may_be_rectangular():
    wide = Matrix([[1, 2, 3], [4, 5, 6]])
    assert (wide @ Matrix([[1], [0], [1]])).tolist() == [[4], [10]]
    assert pickle.loads(pickle.dumps(wide)) == wide
    assert str(Matrix([range(13)])) == "0  1  2  3  4  5  ..."
    with pytest.raises(errors.InputError, match="no inverse"):
        wide.inverse()


MAPS = [
    LinearMap(E2, P[:3], [[1, "1/2", sympy.sqrt(2)], [a, 0, 1]]),
    square([[1, 2], [3, 4]], E2.over(GF(7))).dual() * 3,
    (derivative(T, P, 2) @ integral(P, H, a) - multiplication(T, H, Coordinates(T, [1, 2])))[1:5],
    derivative(T[:3], P[:4])[-2:],
]


@pytest.mark.parametrize("L", MAPS)
def test_a_map_is_a_value(L):
    names = {**vars(sympy), "a": a, "GF": GF, "LinearMap": LinearMap}
    names |= {type(basis).__name__: type(basis) for basis in (E2, P, T, H, Dual(E2))}
    assert L == pickle.loads(pickle.dumps(L)) == loads(dumps(L)) == eval(repr(L), names)
    assert L._repr_latex_().startswith("$$")


def test_maps_print_with_labels():
    assert str(derivative(T[:2], P[:3]).dual()).splitlines()[1:] == [
        "      T_0*  T_1*",
        "P_0*     0     0",
        "P_1*     1     0",
        "P_2*     0     3",
    ]
    assert "T_0 0 1 0 3 0 5 ..." in " ".join(str(derivative(T, T)).split())
    assert str(derivative(T[: 10**5], T[: 10**5])).count("\n") == 8
    assert repr(loads(dumps(derivative(T, T)))) == "<LinearMap ChebyshevT() <- ChebyshevT()>"


def test_the_command_line_names_a_dual(run):
    out = run("convert", "--from=dual(monomial)", "--to=dual(lagrange(-1,0,1))", "--values=2 0 2/3")
    assert out.split() == ["1/3", "4/3", "1/3"]


def test_moments_in_floats_are_ill_conditioned():
    moments = CoordinateArray(Dual(M[:40]), [2 / (n + 1) * (1 - n % 2) for n in range(40)])
    with pytest.warns(errors.ConditioningWarning):
        convert(moments, Dual(P[:40]))
    with warnings.catch_warnings(action="error"):
        convert(CoordinateArray(Dual(P[:40]), np.eye(40)[0]), Dual(M[:40]))


@pytest.mark.parametrize(
    ("action", "message"),
    [
        (lambda: LinearMap(E2, E3, [[1, 2]] * 3), "give 2 rows of 3 .these look transposed"),
        (lambda: LinearMap(E2, E2, [[1, 2], [3]]), "row 1 has 1"),
        (lambda: LinearMap(P, E2, [[1, 2]]), "unbounded"),
        (lambda: LinearMap(E2, E2.over(GF(3)), [[1, 2]] * 2), "one field"),
        (lambda: square([[1, 2], [2, 4]]).inverse(), "rank 1, so it is singular"),
        (lambda: LinearMap(E2, E3, [[1, 2, 3], [0, 1, 1]]).inverse(), "not square"),
        (lambda: square([[1, 1], [0, 1]]).eigenbasis(), "eigenvalue 1 occurs 2 times"),
        (lambda: square([[0, -1], [1, 0]], E2.over(GF(7))).eigenbasis(), r"over GF\(7\)"),
        (lambda: derivative(T[:3], P[:3]).trace(), r"use \.between"),
        (lambda: derivative(T[:2], T[:3]).determinant(), "to itself"),
        (lambda: derivative(T, T) == derivative(T, T), "compare slices"),
        (lambda: derivative(T, T).matrix, "slice"),
        (lambda: derivative(T, T).between(P[:3], P[:3]), "same degrees"),
        (lambda: derivative(T, T) + derivative(P, T), r"\.between\(Cheb"),
        (lambda: square([[a]]).matrix, "to_sympy"),
        (lambda: square([[1]]) / 0, "by zero"),
        (lambda: square([[1]]).solve([1]), "no basis"),
        (lambda: ChangeOfBasis(T, P)[:2] @ Coordinates(Dual(P[:2]), [1, 2]), r"inverse\(\)\.dual"),
    ],
)
def test_refusals(action, message):
    with pytest.raises(errors.GroupoidError, match=message):
        action()


def test_an_eigenvalue_that_is_written_in_two_ways_counts_as_one():
    E2, E3, root = Standard(2), Standard(3), sympy.sqrt(2)
    with pytest.raises(errors.UnavailableError, match="occurs 2 times"):
        LinearMap(E2, E2, [[sympy.GoldenRatio, 0], [1, (1 + sympy.sqrt(5)) / 2]]).eigenbasis()
    L = LinearMap(E3, E3, [[1 + root, 0, 0], [0, sympy.sqrt(3 + 2 * root), 0], [1, 0, 5]])
    V = L.eigenbasis()
    assert L.between(V, V) == LinearMap(V, V, sympy.diag(1 + root, 1 + root, 5))


def test_eigenvalues_with_symbols_beside_roots():
    a, E = sympy.Symbol("a"), Standard(2)
    L = LinearMap(E, E, [[a, 0], [1, sympy.sqrt(2)]])
    V = L.eigenbasis()
    assert set(L.between(V, V).to_sympy()) == {0, a, sympy.sqrt(2)}
