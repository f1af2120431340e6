"""Expressions share their parts and are walked without recursion."""

import pickle
import sys

import numpy as np
import pytest
from numpy.polynomial import chebyshev

from groupoid import (
    ChangeOfBasis,
    CoordinateArray,
    Coordinates,
    LinearMap,
    convert,
    dumps,
    errors,
    loads,
    operators,
)
from groupoid.bases import Standard, VectorBasis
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


def test_a_long_line_of_bases_each_given_in_the_last():
    basis = Standard(2)
    for _ in range(DEEP):
        basis = VectorBasis(basis, [[1, 0], [1, 1]])
    assert convert(Coordinates(basis, [0, 1]), Standard(2)).values == (DEEP, 1)
    assert ChangeOfBasis(basis, Standard(2)).matrix == [[1, -DEEP], [0, 1]]
    assert convert(CoordinateArray(basis, [0, 1]), Standard(2)).values.tolist() == [DEEP, 1]
