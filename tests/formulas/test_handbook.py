"""Connection formulas against section 18.18 of the DLMF, the rules behind them, and recurrences."""

import pytest
import sympy
from sympy import binomial, factorial, rf

from groupoid import ChangeOfBasis, errors
from groupoid import bases as b
from tests.formulas.checks import PAIRS, check_formula, check_recurrence, function_of, kind

A, B, C = sympy.symbols("a b c")
VALUES = {A: sympy.Rational(2, 7), B: sympy.Rational(3, 5), C: sympy.Rational(5, 11)}


def jacobi(n, k):
    m = n - k
    return (
        rf(B + 1, n) / rf(A + B + 2, n) * (A + B + 2 * m + 1) / (A + B + 1) * rf(A + B + 1, m)
        * rf(n + B + C + 1, m) / (rf(B + 1, m) * rf(n + A + B + 2, m)) * rf(C - A, k) / factorial(k)
    )  # fmt: skip


HANDBOOK = [
    (b.Jacobi(A, B), b.Jacobi(C, B), jacobi),
    (
        b.Gegenbauer(A),
        b.Gegenbauer(B),
        lambda n, k: (
            (A + n - 2 * k) / A * rf(B, n - k) / rf(A + 1, n - k) * rf(B - A, k) / factorial(k)
        ),
    ),
    (
        b.Gegenbauer(A),
        b.Monomial(),
        lambda n, k: (A + n - 2 * k) / A * factorial(n) / (2**n * rf(A + 1, n - k) * factorial(k)),
    ),
    (b.Laguerre(A), b.Laguerre(B), lambda n, k: rf(B - A, k) / factorial(k)),
    (b.Laguerre(A), b.Monomial(), lambda n, k: rf(A + 1, n) * rf(-n, n - k) / rf(A + 1, n - k)),
    (b.Hermite(), b.Monomial(), lambda n, k: rf(-n, 2 * k) / (2**n * factorial(k))),
    (
        b.Laguerre(A),
        b.Laguerre(A, domain=(0, 1 / C)),
        lambda n, k: rf(A + 1, n) / rf(A + 1, n - k) / factorial(k) * C ** (n - k) * (1 - C) ** k,
    ),
    (
        b.Hermite(),
        b.Hermite(domain=(-1 / C, 1 / C)),
        lambda n, k: C**n * rf(-n, 2 * k) / factorial(k) * (1 - C**-2) ** k,
    ),
]


def factors(formula):
    """How many rising factorials it has, where a binomial is two."""
    return sum(map(formula.count, (rf, factorial, binomial, binomial)))


@pytest.mark.parametrize(("target", "source", "published"), HANDBOOK, ids=range(len(HANDBOOK)))
def test_a_published_formula_is_derived_with_no_more_factors(target, source, published):
    function = function_of(target, source)
    n, k, found = function.n, function.k, function.simplified
    assert kind(found) == "Closed"
    for at in {n: 9, k: 0}, {n: 9, k: 4}, {n: 10, k: 5}, {n: 0, k: 0}:
        assert found.subs(at).subs(VALUES) == published(n, k).subs(at).subs(VALUES)
    # Without negative arguments, (-n)_m is written as two factorials.
    allowed = factors(published(n, k)) + any(f.args[0] == -n for f in published(n, k).atoms(rf))
    assert factors(found) <= allowed


@pytest.mark.parametrize(
    ("target", "source", "expected"),
    [
        (b.ChebyshevV(), b.Monomial(), "Closed"),
        (b.Legendre(), b.ChebyshevW(), "Closed"),
        (b.ChebyshevW(), b.Gegenbauer(A), "Closed"),
        (b.ChebyshevW(), b.ChebyshevV(), "Closed"),
        (b.ShiftedChebyshevV(), b.ShiftedLegendre(), "Closed"),
        (b.FallingFactorial(), b.RisingFactorial(), "Closed"),
        (b.Bessel(), b.Bessel(), "Closed"),
        (b.Legendre(), b.Monomial(domain=(-3, 3)), "Closed"),
        (b.Hermite(), b.Hermite(domain=(0, 2)), "Closed"),
        (b.Charlier(A), b.Charlier(B), "Closed"),
        (b.Meixner(A, B), b.Meixner(A, C), "Closed"),
        (b.Meixner(A, C), b.Meixner(B, C), "Closed"),
        (b.Krawtchouk(A, C), b.Krawtchouk(B, C), "Closed"),
        (b.Krawtchouk(A, B), b.Krawtchouk(A, C), "Closed"),
        (b.ShiftedLegendre(), b.Legendre(), "2F1"),
    ],
    ids=repr,
)
def test_the_kind_of_formula(target, source, expected):
    function = function_of(target, source)
    assert kind(function.simplified) == expected
    check_formula(function, 10, VALUES)


@pytest.mark.slow
@pytest.mark.parametrize(
    "pair",
    [
        *(pair for pair in PAIRS[::9] if "Factorial" not in repr(pair)),
        (b.Jacobi(A, B), b.Jacobi(C, B)),
        (b.Charlier(2), b.Meixner(3, "1/2")),
        (b.Hahn(1, 2, 20), b.Krawtchouk("1/3", 20)),
    ],
    ids=repr,
)
def test_a_recurrence_holds(pair):
    check_recurrence(function_of(*pair), 15 if not pair[0]._given() else 9, VALUES)


@pytest.mark.parametrize(
    ("target", "source", "reason"),
    [
        (b.Legendre(), b.Charlier(2), "difference equation"),
        (b.Monomial(), b.Bernoulli(), "no known equation"),
        (b.Legendre(scaling="orthonormal"), b.Hermite(), "not rational in the degree"),
    ],
)
def test_why_there_is_no_recurrence(target, source, reason):
    with pytest.raises(errors.UnavailableError, match=reason):
        _ = ChangeOfBasis(target, source).alpha.recurrence


def test_formulas_are_written_as_by_hand():
    band = ChangeOfBasis(b.ChebyshevU(), b.ChebyshevT()).beta._repr_latex_()
    assert r"U_{n} - U_{n-2}" in band
    greek = ChangeOfBasis(b.Monomial(), b.Gegenbauer(sympy.Symbol("lam"))).beta._repr_latex_()
    assert r"C_{n}^{(\lambda)}" in greek
    assert "n - 2 k" in greek
