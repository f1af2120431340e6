"""Formulas against matrices. `pytest --every-pair` substitutes into all pairs, not a sample."""

import random
from itertools import product

import pytest
import sympy
from flint import fmpq_mpoly_ctx

from groupoid import ChangeOfBasis
from groupoid._formulas import relations
from groupoid.bases import (
    Bessel,
    ChebyshevT,
    Gegenbauer,
    Hermite,
    Jacobi,
    Laguerre,
    Legendre,
    Monomial,
    ShiftedChebyshevV,
)
from tests.support import GRADED

AWKWARD = [
    Jacobi("-1/2", "-1/2"),
    Jacobi(-1, 0),
    Jacobi(-4, "1/2"),
    Jacobi(3, -3, scaling="monic"),
    Jacobi(20, 0),
    Gegenbauer("-1/2"),
    Gegenbauer(2, domain=(-3, 3)),
    Laguerre(-3),
    Laguerre("1/2", domain=(1, 3)),
    Monomial(domain=(0, 2)),
    Monomial(domain=(1, 5)),
    ChebyshevT(domain=(0, 40), scaling="monic"),
    Hermite(domain=(2, -2)),
    Bessel(scaling="monic"),
]
ORTHONORMAL = [
    cls(*parameters, scaling="orthonormal")
    for cls, *parameters in [
        (ChebyshevT,),
        (Legendre,),
        (ShiftedChebyshevV,),
        (Hermite,),
        (Laguerre, 2),
        (Jacobi, "-1/4", "-3/4"),
    ]
]
RATIONAL = GRADED + AWKWARD


def pytest_generate_tests(metafunc):
    if "pair" in metafunc.fixturenames:
        pairs = list(product(RATIONAL, repeat=2))
        if not metafunc.config.getoption("--every-pair"):
            pairs = random.Random(0).sample(pairs, 24)
        metafunc.parametrize("pair", pairs, ids=repr)


def triangle(size):
    return [(n, k) for n in range(size) for k in range(n + 1)]


@pytest.mark.parametrize("source", RATIONAL, ids=repr)
def test_calls_equal_the_matrix(source, every_pair):
    for target in RATIONAL if every_pair else RATIONAL[RATIONAL.index(source) % 5 :: 5]:
        arrow = ChangeOfBasis(target, source)
        alpha, matrix = arrow.alpha, arrow[:9].matrix
        assert [alpha(n, k) for n, k in triangle(9)] == [matrix[n - k, n] for n, k in triangle(9)]


@pytest.mark.slow
def test_formulas_equal_the_matrix(pair):
    arrow = ChangeOfBasis(*pair)
    alpha, matrix = arrow.alpha, arrow[:9].matrix
    for formula in {alpha.expr, alpha.simplified}:
        assert not formula.has(sympy.Float)
        for n, k in triangle(9):
            assert formula.subs({alpha.n: n, alpha.k: k}).doit() == matrix[n - k, n], (n, k)


@pytest.mark.slow
@pytest.mark.parametrize("basis", ORTHONORMAL, ids=repr)
def test_orthonormal_scaling_is_covered(basis):
    for arrow in (ChangeOfBasis(basis, Monomial()), ChangeOfBasis(ORTHONORMAL[1], basis)):
        alpha, matrix = arrow.alpha, arrow[:4].to_numpy()
        for n, k in triangle(4):
            formulas = (
                f.subs({alpha.n: n, alpha.k: k}).doit() for f in (alpha.expr, alpha.simplified)
            )
            for value in (alpha(n, k), *formulas):
                assert not value.has(sympy.Float)
                assert float(value) == pytest.approx(matrix[n - k, n], rel=1e-14)


def test_a_factor_that_is_odd_for_all_whole_numbers_cannot_vanish():
    ring = object.__new__(relations._PolynomialContext)
    ring._variables = ring._n, ring._m = fmpq_mpoly_ctx.get(("n", "m")).gens()
    assert not ring._may_vanish(2 * ring._n - 4 * ring._m + 1, 1)
    assert ring._may_vanish(2 * ring._n - 4 * ring._m, 1)
