import pickle

import numpy as np
import pytest
import sympy
from hypothesis import assume, given
from hypothesis import strategies as st

from groupoid import (
    BasisGroupoid,
    ChangeOfBasis,
    Coordinates,
    convert,
    dumps,
    errors,
    loads,
    theory,
)
from groupoid import CoordinateArray as A
from groupoid.bases import (
    Bernstein,
    Haar,
    Lagrange,
    Standard,
    SubspaceBasis,
    VectorBasis,
    every_basis,
)
from groupoid.fields import GF
from tests.support import M, P, T

E3 = Standard(3)
PLANE = SubspaceBasis(E3, [[1, -1, 0], [0, 1, -1]])


class Dirichlet(SubspaceBasis): ...


def dirichlet(count):
    return Dirichlet(T, [[0] * n + [1, 0, -1] for n in range(count)])


def test_two_bases_of_one_plane():
    other = SubspaceBasis.from_columns(E3, sympy.Matrix([[1, 1], [0, 1], [-1, -2]]))
    assert ChangeOfBasis(PLANE, other).matrix == [[1, 1], [1, 2]]
    root = SubspaceBasis(E3, [sympy.Matrix([1, 0, -1]) / sympy.sqrt(2), [1, -2, 1]])
    turned = VectorBasis(PLANE, [[0, 1], [1, 0]])
    assert theory.check_laws(BasisGroupoid(PLANE, other, root, turned))
    assert convert(Coordinates(turned, [1, 0]), E3).values == (0, 1, -1)
    assert convert(Coordinates(E3, [0, 1, -1]), turned).values == (1, 0)
    line = SubspaceBasis(turned, [[1, 1]])
    assert ChangeOfBasis(line, SubspaceBasis(E3, [[2, 0, -2]])).matrix == [[2]]


rows = st.lists(st.lists(st.integers(-2, 2), min_size=4, max_size=4), min_size=2, max_size=2)


@given(rows, rows | st.just(None), st.lists(st.integers(-2, 2), min_size=4, max_size=4))
def test_an_arrow_exists_just_when_the_spans_are_equal(first, second, mixing):
    first = sympy.Matrix(first).T
    second = sympy.Matrix(second).T if second else first * sympy.Matrix(2, 2, mixing)
    assume(first.rank() == second.rank() == 2)
    in_haar = ChangeOfBasis(Haar(4), Standard(4)).to_sympy() * second
    ends = (
        SubspaceBasis.from_columns(Standard(4), first),
        SubspaceBasis.from_columns(Haar(4), in_haar),
    )
    if first.row_join(second).rank() == 2:
        assert first * ChangeOfBasis(*ends).to_sympy() == second
    else:
        with pytest.raises(errors.SpaceError, match="a different one"):
            ChangeOfBasis(*ends)


def test_polynomials_that_vanish_at_both_ends():
    basis = dirichlet(3)
    c = convert(Coordinates(M, [1, 1, -1, -1]), basis)
    assert str(c) == "1/2 Dirichlet_0 + 1/4 Dirichlet_1"
    assert (c(1), c(-1), c(2)) == (0, 0, -9)
    assert convert(c, M) == Coordinates(M, [1, 1, -1, -1])
    assert convert(convert(c, dirichlet(5)), Lagrange([-1, 0, 1, 2])).values == (0, 1, 0, -9)
    bubbles = SubspaceBasis(Bernstein(4, domain=(-1, 1)), np.eye(5)[1:4])
    assert theory.check_laws(BasisGroupoid(basis, bubbles))
    with pytest.raises(errors.SpaceError, match="does not lie in"):
        convert(Coordinates(M, [1, 1]), basis)


@pytest.mark.parametrize(
    "whole", [P, Bernstein(31, domain=(-1, 1)), dirichlet(32)], ids=lambda b: type(b).__name__
)
def test_floats_pass_in_and_out(whole):
    c = A(dirichlet(30), np.cos(np.arange(60.0)).reshape(2, 30), axis=1)
    outside = convert(c, whole)
    assert convert(outside, c.basis).isclose(
        c, atol=1e-7 if isinstance(whole, Bernstein) else 1e-13
    )
    assert c([0.3, 1]) == pytest.approx(outside([0.3, 1]), abs=1e-15 * abs(outside.values).sum())
    with pytest.raises(errors.SpaceError):
        convert(A(T, [1, 0, -1 + 1e-11]), c.basis)


@pytest.mark.parametrize(
    ("vectors", "same"),
    [([[1, 1], [0, 1]], M[:2]), ([[1, 0, 1], [1]], M[:3:2]), ([[0, 0, 0, 1], [0, 1]], M[1:4:2])],
)
def test_a_span_of_monomials_joins_their_slice(vectors, same):
    basis = SubspaceBasis(P, vectors)
    assert theory.check_laws(BasisGroupoid(basis, same))
    assert str(Coordinates(basis, [0, 1])) == "SubspaceBasis_1"
    assert convert(Coordinates(basis, [1, 0]), P) == Coordinates(P, vectors[0])


def test_a_subspace_modulo_a_prime():
    plane = PLANE.over(GF(3))
    assert convert(Coordinates(E3.over(GF(3)), [1, 1, 1]), plane).values == (1, 2)
    assert len(list(every_basis(plane))) == 48
    assert SubspaceBasis(M, [[1, 0, 3], [0, 1]]).over(GF(3))._space == M[:2].over(GF(3))._space


@pytest.mark.parametrize(
    ("action", "message"),
    [
        (lambda: VectorBasis(E3, [[1, 0, 0]]), "use SubspaceBasis"),
        (lambda: VectorBasis(M, [[1, 0, 1]]), "use SubspaceBasis"),
        (lambda: SubspaceBasis(E3, np.eye(3)), "use VectorBasis"),
        (lambda: SubspaceBasis(E3, []), "at least one"),
        (lambda: SubspaceBasis(E3, [[1, 2]]), "2 coordinates, not 3"),
        (lambda: SubspaceBasis(E3, [[1, 2, 3], [2, 4, 6]]), "dependent"),
        (lambda: SubspaceBasis.from_columns(E3, [[1], [1, 2], [3]]), "differ in length"),
        (lambda: ChangeOfBasis(PLANE, Standard(2)), "subspace of dimension 2"),
        (lambda: ChangeOfBasis(E3, PLANE), "convert passes"),
        (lambda: PLANE[:1], "cannot be sliced"),
        (lambda: Coordinates(PLANE, [1, 2])(0), "no value"),
    ],
)
def test_what_is_refused(action, message):
    with pytest.raises(errors.GroupoidError, match=message):
        action()


def test_vectors_that_ascend_by_degree_can_be_sliced():
    cut = SubspaceBasis(M, [[1], [0, 1], [0, 0, 1]])[:2]
    assert type(cut) is SubspaceBasis
    assert ChangeOfBasis(M[:2], cut).matrix == [[1, 0], [0, 1]]


@pytest.mark.parametrize("cut", [slice(2), slice(1, 3), slice(0, None, 2), slice(1, None, 2)])
@pytest.mark.parametrize("half", ["1/2", 0.5])
def test_a_slice_is_that_of_the_same_vectors_as_a_basis_of_their_degrees(cut, half):
    vectors = [[2], [0, 3], [half, 0, 1], [0, 5, 0, 4]]
    ours, peer = SubspaceBasis(T, vectors)[cut], VectorBasis(T, vectors)[cut]
    assert ChangeOfBasis(M[:4][cut], ours).matrix == ChangeOfBasis(M[:4][cut], peer).matrix
    assert convert(A(ours, [1, 2]), peer).values == pytest.approx([1, 2])
    assert loads(dumps(ours)) == pickle.loads(pickle.dumps(ours)) == ours
    assert ChangeOfBasis(peer.over(GF(7)), ours.over(GF(7))).matrix == [[1, 0], [0, 1]]
    if not cut.start:
        assert A(ours, [1, 2])(3) == pytest.approx(Coordinates(peer, [1, 2])(3))
        assert convert(convert(A(ours, [1, 2]), T), ours).values == pytest.approx([1, 2])


def test_other_vectors_cannot_be_sliced():
    with pytest.raises(errors.BasisError, match="do not ascend"):
        SubspaceBasis(M, [[0, 1], [1]])[:1]
    with pytest.raises(errors.BasisError, match="make a SubspaceBasis of the vectors"):
        SubspaceBasis(M, [[0, 1], [0, 0, 1]])[:1]
