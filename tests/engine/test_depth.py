"""Expressions share their parts and are walked without recursion."""

import math
import pickle
import sys

import numpy as np
import pytest
import sympy
from numpy.polynomial import chebyshev

from groupoid import (
    ChangeOfBasis,
    CoordinateArray,
    Coordinates,
    LinearMap,
    convert,
    dumps,
    errors,
    identity,
    loads,
    operators,
)
from groupoid._io.names import parse_basis
from groupoid.bases import Dual, ScaledBasis, Standard, Tensor, VectorBasis
from groupoid.fields import GF
from tests.support import M, P, T

DEEP = sys.getrecursionlimit() + 500


def test_an_arrow_composed_with_itself_forty_times():
    loop = (ChangeOfBasis(T, P) @ ChangeOfBasis(T, P).inverse())[:6]
    for _ in range(40):
        loop = loop @ loop
    for arrow in loop, loop.inverse(), loop.dual(), pickle.loads(pickle.dumps(loop)):
        assert arrow.matrix == np.eye(6, dtype=int).tolist()
    assert loop[:3].matrix == np.eye(3, dtype=int).tolist()
    with pytest.raises(errors.LimitError, match="the route"):
        loop.explain()


def test_a_long_chain_of_arrows():
    there, chain = ChangeOfBasis(T, P)[:4], ChangeOfBasis(T, M)[:4]
    for _ in range(DEEP // 2):
        chain = there @ (there.inverse() @ chain)
    for arrow in chain, pickle.loads(pickle.dumps(chain)), chain.inverse().inverse():
        assert arrow.matrix == ChangeOfBasis(T, M)[:4].matrix
    assert len(chain.explain().route) == DEEP + 2


def test_a_map_squared_forty_times():
    E = Standard(2)
    shear = LinearMap(E, E, [[1, 1], [0, 1]])
    for _ in range(40):
        shear = shear @ shear
    for found in shear, pickle.loads(pickle.dumps(shear)), loads(dumps(shear)):
        assert found.matrix == [[1, 2**40], [0, 1]]
    assert (shear @ Coordinates(E, [0, 1])).values == (2**40, 1)
    assert (shear @ CoordinateArray(E, [0, 1])).values.tolist() == [2**40, 1]


def test_chebyshevs_recurrence_on_unbounded_maps():
    """Written out, the last map would have about 10^12 parts."""
    x = operators.multiplication(T, T, Coordinates(M, [0, 1]))
    before, current = operators.inclusion(T, T), x
    for _ in range(59):
        before, current = current, 2 * x @ current - before
    expected = chebyshev.chebmul(np.eye(61)[60], [1, 2])
    assert list((current @ Coordinates(T, [1, 2])).values) == expected.tolist()
    assert (current @ CoordinateArray(T, [1, 2])).values == pytest.approx(expected)
    with pytest.raises(errors.UnavailableError, match="store a slice"):
        dumps(current)


def test_a_long_chain_of_maps():
    derivative = operators.derivative(M[:3], M[:3])
    step = total = operators.inclusion(M[:3], M[:3]) + derivative
    for _ in range(DEEP - 1):
        total = (step @ total) * 1
    expected = [1 * DEEP * (DEEP - 1), 2 * DEEP, 1]
    assert list((total @ Coordinates.unit(M[:3], 2)).values) == expected
    assert (total @ CoordinateArray(M[:3], [0, 0, 1])).values.tolist() == expected
    assert pickle.loads(pickle.dumps(total)) == total


@pytest.mark.slow
def test_a_long_line_of_bases_each_given_in_the_last():
    basis = Standard(2)
    for _ in range(DEEP):
        basis = VectorBasis(basis, [[1, 0], [1, 1]])
    assert convert(Coordinates(basis, [0, 1]), Standard(2)).values == (DEEP, 1)
    assert ChangeOfBasis(basis, Standard(2)).matrix == [[1, -DEEP], [0, 1]]
    assert convert(CoordinateArray(basis, [0, 1]), Standard(2)).values.tolist() == [DEEP, 1]
    assert f"in a line of {DEEP + 1:,} bases" in repr(basis)
    assert pickle.loads(pickle.dumps(basis)) == basis
    reduced = Coordinates(basis.over(GF(7)), [0, 1])
    assert convert(reduced, Standard(2).over(GF(7))).values == (DEEP % 7, 1)
    with pytest.raises(errors.LimitError, match="json_depth"):
        dumps(basis)


def repeated(step, value, count):
    for _ in range(count):
        value = step(value)
    return value


def squared(value, count=40):
    return repeated(lambda h: h @ h, value, count)


def test_an_identity_composed_with_itself_is_not_listed():
    assert squared(identity(P[:4])).matrix == np.eye(4, dtype=int).tolist()
    with pytest.raises(errors.LimitError, match="the route repeats"):
        dumps(squared(identity(P[:4]), 24))


def test_a_coefficient_function_composed_with_itself():
    loop = ChangeOfBasis(T, P).alpha @ ChangeOfBasis(P, T).alpha
    assert [squared(loop, 8)(4, k) for k in range(3)] == [1, 0, 0]
    with pytest.raises(errors.LimitError, match="32,768 factors"):
        squared(loop)
    with pytest.raises(errors.LimitError, match="simplified"):
        _ = squared(loop, 8).expr
    assert squared(loop, 8).simplified == identity(T).alpha.simplified


@pytest.mark.parametrize("corner", [2, "1/3", 0.6, sympy.sqrt(2), sympy.Symbol("a")], ids=str)
def test_a_power_whose_elements_grow_is_refused_at_once(corner):
    E = Standard(2)
    power = squared(LinearMap(E, E, [[corner, 1], [1, 1]]))
    for work in power.to_sympy, lambda: power @ Coordinates(E, [1, 1]):
        with pytest.raises(errors.LimitError, match="the matrix needs"):
            work()


def test_a_power_whose_elements_do_not_grow_is_found():
    E, root, D = Standard(2), sympy.sqrt(2) / 2, operators.derivative(P, P)
    assert squared(LinearMap(E, E, [[root, root], [-root, root]])).matrix == [[1, 0], [0, 1]]
    assert squared(LinearMap(E, E, [[1, 10**999], [0, 1]])).matrix[0, 1] == 2**40 * 10**999
    assert squared(D) @ Coordinates(P, [1, 2, 3]) == Coordinates(P, [])
    F = E.over(GF(101))
    assert squared(LinearMap(F, F, [[2, 0], [0, 1]])).matrix[0, 0] == pow(2, 2**40, 101)


def test_a_power_whose_degree_grows_is_refused_at_once():
    power = squared(operators.multiplication(P, P, Coordinates(M, [0, 1])))
    for vector in Coordinates(P, [1]), CoordinateArray(P, [1]):
        with pytest.raises(errors.LimitError, match="the matrix needs"):
            power @ vector


def test_a_three_term_recurrence_of_derivatives():
    D, start = operators.derivative(P, P), Coordinates(P, [1] * 8)
    _, found = repeated(lambda p: (p[1], 2 * D @ p[1] - p[0]), (operators.inclusion(P, P), D), 25)
    _, expected = repeated(lambda p: (p[1], 2 * (D @ p[1]) - p[0]), (start, D @ start), 25)
    assert found @ start == expected


def test_a_recurrence_that_would_give_one_part_exponentially_many_vectors():
    D, x = operators.derivative(P, P), operators.multiplication(P, P, Coordinates(M, [0, 1]))
    found = repeated(lambda h: h @ D + h @ x, operators.inclusion(P, P), 22)
    start = Coordinates(P, [1, 2])
    assert found @ start == repeated(lambda c: D @ c + x @ c, start, 22)


def test_a_long_chain_of_unbounded_maps():
    D, same, start = operators.derivative(P, P), operators.inclusion(P, P), Coordinates(P, [1] * 4)
    found = repeated(lambda h: D @ h + same, same, 200)
    assert found @ start == repeated(lambda c: D @ c + start, start, 4)
    with pytest.raises(errors.LimitError, match="json_depth"):
        dumps(found)


class Doubled(ScaledBasis):
    def factor(self, n):
        return 2


@pytest.mark.parametrize("around", [Doubled, Dual, Tensor])
def test_other_bases_nest_to_a_limit(around):
    basis = repeated(around, T[:2], 62)
    assert repr(basis).count("(") == 63
    assert pickle.loads(pickle.dumps(basis)) == basis
    assert CoordinateArray(basis, [1, 2])(1) == Coordinates(basis, [1, 2])(1)
    with pytest.raises(errors.LimitError, match="64 levels"):
        repeated(around, basis, 2)


def test_a_name_that_is_reduced_two_thousand_times():
    name = "monomial" + ".over(GF(7))" * 2000
    assert parse_basis(name) == M.over(GF(7))
    with pytest.raises(errors.BasisError, match="only residues"):
        parse_basis(name + ".over(GF(5))")


def test_a_power_whose_elements_grow_only_as_a_polynomial_is_found():
    step = operators.inclusion(M, M) + operators.derivative(M, M)
    found = squared(step) @ Coordinates.unit(M, 19)
    assert found.values[0] == math.perm(2**40, 19)
