"""The operators against SymPy, and the covectors and inner products of calculus."""

from fractions import Fraction

import pytest
import sympy

from groupoid import ChangeOfBasis, Coordinates, LinearMap, convert, errors, identity, pair
from groupoid.bases import (
    Bernstein,
    Bessel,
    ChebyshevT,
    Dual,
    Gegenbauer,
    Hermite,
    Jacobi,
    Lagrange,
    Laguerre,
    Legendre,
    Monomial,
    ShiftedLegendre,
    Standard,
    SubspaceBasis,
    Tensor,
)
from groupoid.fields import GF
from groupoid.interop import to_sympy
from groupoid.operators import (
    derivative,
    evaluation,
    gram,
    inclusion,
    integral,
    integration,
    multiplication,
)
from tests.support import GRADED, Abel, H, L, M, P, Pell, T, U, catalogue, exact

x, a = sympy.symbols("x a")
X = Coordinates(M, [0, 1])
WITH_OPTIONS = [
    Legendre(domain=(2, 7)),
    ChebyshevT(domain=(3, -1), scaling="monic"),
    Laguerre("1/2", domain=(1, 4)),
    Hermite(scaling="orthonormal"),
    Legendre(domain=(0, sympy.pi), scaling="orthonormal"),
    Monomial(domain=(0, 3)),
    Gegenbauer(a),
    Pell(),
    Abel(),
]
SOURCES = [*catalogue(4), *(basis[:4] for basis in WITH_OPTIONS), Bernstein(3, domain=(1, 3))]
TARGETS = [*GRADED, *WITH_OPTIONS, Bernstein(6), Lagrange(range(6))]


def diagonal(*values):
    return sympy.diag(*map(sympy.Rational, values))


@pytest.mark.parametrize("i", range(len(SOURCES)), ids=lambda i: repr(SOURCES[i]))
def test_derivative_integral_and_product_agree_with_sympy(i):
    source, by = SOURCES[i], Coordinates(H, [1, -2, "1/3"])
    c = Coordinates(source, [2, "-1/3", 5, 7])
    given = sympy.expand(to_sympy(c, x))
    for target in (TARGETS[i % len(TARGETS)], TARGETS[i - 7]):
        for operator, expected in [
            (derivative(target, source), given.diff(x)),
            (derivative(target, source, 2), given.diff(x, 2)),
            (integral(target, source, "1/2"), sympy.integrate(given, (x, sympy.S.Half, x))),
            (multiplication(target, source, by), given * to_sympy(by, x)),
            (inclusion(target, source), given),
        ]:
            result = operator @ c
            assert sympy.cancel(sympy.expand(to_sympy(result, x) - expected)) == 0
            if target.dimension:
                by_matrix = operator.to_sympy() * c.to_sympy()
                assert Coordinates(target, by_matrix) == result


def test_the_derivative_in_chebyshev():
    rows = [[0, 1, 0, 3], [0, 0, 4, 0], [0, 0, 0, 6], [0, 0, 0, 0]]
    assert derivative(T[:4], T[:4]).matrix == derivative(T, T)[:4].matrix == rows


def test_legendres_operator_is_diagonal_in_legendre():
    D = derivative(M, M)
    operator = -(D @ multiplication(M, M, Coordinates(M, [1, 0, -1])) @ D)
    f = ChangeOfBasis(P, M)
    assert (f @ operator @ f.inverse())[:4].matrix == diagonal(0, 2, 6, 12)
    assert operator[:4].between(P[:4], P[:4]).matrix == diagonal(0, 2, 6, 12)
    found = ChangeOfBasis(P[:4], operator[:4].eigenbasis()).to_sympy()
    assert found.is_diagonal()


def test_a_block_is_not_a_product_of_blocks():
    up, down = multiplication(M, M, X), derivative(M, M)
    assert (down @ up)[:3].matrix == diagonal(1, 2, 3)
    assert (down[:3] @ up[:3]).matrix == diagonal(1, 2, 0)
    whole = multiplication(T, P, Coordinates(M, [1, 2, 3]))
    for cut in (slice(2, 6), slice(1, 8, 2)):
        block = whole[:9].to_sympy()[cut, cut]
        assert (
            whole[cut].to_sympy() == whole[cut.start :: cut.step][: block.rows].to_sympy() == block
        )
        c = Coordinates(P[cut], [1, 2, 3, 4])
        assert (whole[cut] @ c).to_sympy() == block * c.to_sympy()


def test_parity_and_subspaces():
    assert derivative(U[::2], T[1::2])[:3].matrix == diagonal(1, 3, 5)
    vanishing = SubspaceBasis(T, [[1, 0, -1, 0], [0, 1, 0, -1]])
    assert derivative(M[:2], vanishing, 2).matrix == [[-4, 0], [0, -24]]
    bump = multiplication(vanishing, M[:2], Coordinates(M, [1, 0, -1]))
    assert bump.matrix == diagonal("1/2", "1/4")
    plane = SubspaceBasis(Standard(3), [[1, -1, 0], [0, 1, -1]])
    assert inclusion(Standard(3), plane).matrix == [[1, 0], [-1, 1], [0, -1]]


def test_modulo_a_prime():
    powers = M.over(GF(5))
    assert derivative(powers[:4], powers[:6]).rank == 4  # x^5 goes to 0, so it fits.
    assert (integral(powers, powers) @ Coordinates(powers, [0, 1])).values == (0, 0, 3)
    assert gram(powers[:2], P).matrix == [[2, 0], [0, 4]]
    with pytest.raises(errors.UnavailableError, match="divide by 5"):
        integral(powers, powers) @ Coordinates.unit(powers, 4)


def test_quadrature_and_difference_rules():
    nodes = Lagrange([-1, 0, 1])
    assert list(integration(M[:3], -1, 1).values) == exact([2, 0, "2/3"])
    assert integration(P[:3], -1, 1).values == (2, 0, 0)
    simpson = convert(integration(M[:3], -1, 1), Dual(nodes))
    assert simpson == integration(nodes, -1, 1)
    assert list(simpson.values) == exact(["1/3", "4/3", "1/3"])
    assert evaluation(nodes, 0, order=2).values == (1, -2, 1)
    assert pair(evaluation(T[:3], a), Coordinates.unit(T[:3], 2)) == 2 * a**2 - 1


def test_gram_matrices():
    hilbert = gram(M[:3], ShiftedLegendre())
    assert hilbert.matrix == [[Fraction(1, i + j + 1) for j in range(3)] for i in range(3)]
    f = ChangeOfBasis(M, ShiftedLegendre())[:3]
    assert (f.dual() @ hilbert @ f).matrix == diagonal(1, "1/3", "1/5")
    assert gram(M[:3], Legendre(domain=(1, 0), scaling="orthonormal")) == hilbert


@pytest.mark.parametrize(
    ("family", "weight", "ends"),
    [
        (T, 1 / sympy.sqrt(1 - x**2), (-1, 1)),
        (Jacobi(1, 2, domain=(0, 4)), (2 - x / 2) * (x / 2) ** 2, (0, 4)),
        (Laguerre(1, domain=(0, 2)), x / 2 * sympy.exp(-x / 2), (0, sympy.oo)),
        (H, sympy.exp(-(x**2)), (-sympy.oo, sympy.oo)),
    ],
)
def test_gram_is_the_integral_under_the_weight(family, weight, ends):
    moments = [sympy.integrate(x**n * weight, (x, *ends)) for n in range(3)]
    assert gram(M[:2], family).to_sympy() == sympy.Matrix(2, 2, lambda i, j: moments[i + j])


@pytest.mark.parametrize(
    ("action", "message"),
    [
        (lambda: integral(P[:4], P[:4]), "term of degree 4"),
        (lambda: multiplication(Bernstein(2), P[:3], X), "term of degree 3"),
        (lambda: derivative(P[:4], P), "the source is unbounded"),
        (lambda: derivative(P[::2], P[::2]), "term of degree"),
        (lambda: integral(P[1::2], P[::2], 1), "term of degree 0"),
        (lambda: inclusion(SubspaceBasis(M, [[1, 1]]), M[:1]), "outside its span"),
        (lambda: inclusion(Standard(3), P[:3]), "two bases of one space"),
        (lambda: derivative(P, P[2:]), "lowest degrees"),
        (lambda: derivative(Standard(2), Standard(2)), "not polynomials"),
        (lambda: derivative(P, P.over(GF(7))), "one field"),
        (lambda: derivative(P, P, -1), "use integral"),
        (lambda: multiplication(P, P, [0, 1]), "exact Coordinates"),
        (lambda: evaluation(P, 0), "slice it first"),
        (lambda: Dual(P), "unbounded"),
        (lambda: ChangeOfBasis(T, P).dual(), "unbounded"),
        (lambda: gram(P[:2], M), "no positive weight"),
        (lambda: gram(P[:2], Bessel()), "no positive weight"),
        (lambda: gram(L[:2], Laguerre(-1)), "no positive weight"),
    ],
)
def test_refusals(action, message):
    with pytest.raises(errors.GroupoidError, match=message):
        action()


def test_an_odd_result_does_not_fit_the_even_polynomials():
    with pytest.raises(errors.GroupoidError, match="degree 1"):
        derivative(M[:5:2], M[:3:2])
    assert derivative(M[:5:2], M[1:4:2]) == LinearMap(M[:5:2], M[1:4:2], [[1, 0], [0, 3], [0, 0]])


def test_covectors_are_rows():
    rows = [evaluation(T[:3], -1), [0, 1, 2]]
    assert LinearMap(Standard(2), T[:3], rows).matrix == [[1, -1, 1], [0, 1, 2]]
    with pytest.raises(errors.CompositionError, match=r"convert\(coordinates, Dual\(Legendre"):
        LinearMap(Standard(2), P[:3], rows)


@pytest.mark.parametrize("work", [lambda f: 2 * f, lambda f: -f, lambda f: f + f, lambda f: f / 2])
def test_arithmetic_on_an_arrow_names_the_map_that_has_it(work):
    with pytest.raises(errors.WrongTypeError, match=r"inclusion\(Legendre\(\), Legendre\(\)\)"):
        work(identity(P))


def test_a_sum_is_told_where_to_start():
    with pytest.raises(errors.WrongTypeError, match=r"sum\(rest, first\)"):
        sum([X, X])
    assert sum([X], X) == 2 * X


def test_an_operator_in_two_variables_points_to_tensor():
    with pytest.raises(errors.UnavailableError, match=r"tensor\(f, g\)"):
        derivative(Tensor(P[:2], P[:2]), Tensor(P[:2], P[:2]))
