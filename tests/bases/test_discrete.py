"""The discrete families, and those of Bernoulli and Euler, against their definitions."""

from fractions import Fraction

import numpy as np
import pytest
import sympy
from sympy import binomial, factorial, rf

from groupoid import ChangeOfBasis, Coordinates, convert, errors
from groupoid import bases as b

X, Q = sympy.Symbol("x"), sympy.Rational


def series(n, above, below, z):
    return sum(
        sympy.prod(rf(a, j) for a in (-n, -X, *above)) / sympy.prod(rf(c, j) for c in below)
        * z**j / factorial(j)
        for j in range(n + 1)
    )  # fmt: skip


def polynomials(basis, size):
    matrix = ChangeOfBasis(b.Monomial()[:size], basis[:size]).to_sympy()
    return list(sympy.Matrix([[X**j for j in range(size)]]) * matrix)


@pytest.mark.parametrize(
    ("basis", "definition"),
    [
        (b.Charlier("3/2"), lambda n: series(n, [], [], -Q(2, 3))),
        (b.Meixner("5/2", "1/3"), lambda n: series(n, [], [Q(5, 2)], -2)),
        (b.Krawtchouk("1/4", 7), lambda n: series(n, [], [-7], 4)),
        (b.Hahn("1/2", 3, 7), lambda n: series(n, [n + Q(9, 2)], [Q(3, 2), -7], 1)),
        (b.Bernoulli(), lambda n: sympy.bernoulli(n, X)),
        (b.Euler(), lambda n: sympy.euler(n, X)),
    ],
)
def test_the_definition(basis, definition):
    assert polynomials(basis, 8) == [
        sympy.expand(sympy.expand_func(definition(n))) for n in range(8)
    ]
    there, back = (
        ChangeOfBasis(*ends).to_sympy()
        for ends in [(basis[:8], b.Monomial()[:8]), (b.Monomial()[:8], basis[:8])]
    )
    assert there * back == sympy.eye(8)


@pytest.mark.parametrize(
    ("basis", "weight", "points"),
    [
        (b.Charlier(2, scaling="orthonormal"), lambda x: 2**x / factorial(x), 60),
        (b.Meixner(3, "1/9", scaling="orthonormal"), lambda x: rf(3, x) / 9**x / factorial(x), 60),
        (
            b.Krawtchouk("1/4", 6, scaling="orthonormal"),
            lambda x: binomial(6, x) * 3 ** (6 - x) / 4**6,
            7,
        ),
        (
            b.Hahn(1, 2, 6, scaling="orthonormal"),
            lambda x: binomial(1 + x, x) * binomial(8 - x, 6 - x),
            7,
        ),
        (b.DiscreteOrthogonal(range(6), range(1, 7), scaling="orthonormal"), lambda x: x + 1, 6),
    ],
)
def test_they_are_orthonormal_under_their_weights(basis, weight, points):
    powers = np.vander(np.arange(points, dtype=float), 5, increasing=True)
    values = powers @ ChangeOfBasis(b.Monomial()[:5], basis[:5]).to_numpy()
    weights = np.array([float(weight(x)) for x in range(points)])
    assert values.T * weights @ values == pytest.approx(np.eye(5), abs=1e-10)


def test_equal_weights_on_whole_numbers_give_hahn():
    arrow = ChangeOfBasis(b.Hahn(0, 0, 7, scaling="monic"), b.DiscreteOrthogonal(range(8)))
    assert arrow.to_sympy() == sympy.eye(8)


def test_a_square_in_charlier():
    assert convert(Coordinates(b.Monomial(), [0, 0, 1]), b.Charlier(2)).values == (6, -10, 4)


@pytest.mark.parametrize(
    "make",
    [
        lambda: b.Charlier(0),
        lambda: b.Meixner(-2, "1/2"),
        lambda: b.Meixner(2, 1),
        lambda: b.Krawtchouk(0, 5),
        lambda: b.Hahn(-1, 0, 5),
        lambda: b.DiscreteOrthogonal([1, 1, 2], degree=2),
        lambda: b.DiscreteOrthogonal([1, 2], [1, -1]),
    ],
)
def test_parameters_that_lose_a_degree_are_refused(make):
    with pytest.raises(errors.BasisError):
        make()


def test_a_measured_recurrence_is_accepted_as_advised():
    class Measured(b.RecurrenceBasis):
        def recurrence(self, n):
            return 1, 0.1 + 0.2, 1

    class Accepted(b.RecurrenceBasis):
        def recurrence(self, n):
            return 1, Fraction(0.1 + 0.2), 1

    with pytest.raises(errors.InputError, match=r"Fraction\(value\)"):
        convert(Coordinates(Measured(), [0, 1]), b.Monomial())
    assert float(convert(Coordinates(Accepted(), [0, 1]), b.Monomial()).values[0]) == 0.1 + 0.2


def test_data_has_parity_just_as_far_as_its_odd_moments_vanish():
    basis = b.DiscreteOrthogonal([-2, -1, 3])
    assert (basis._has_parity(2), basis._has_parity(3)) == (True, False)
