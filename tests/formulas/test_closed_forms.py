import re
from itertools import product

import pytest
import sympy
from sympy import Rational, binomial

from groupoid import ChangeOfBasis, bases
from groupoid._formulas import derive, summation
from groupoid._scalars.special import TextPrinter
from groupoid.bases import FallingFactorial, Gegenbauer, HermiteE, Jacobi, Laguerre, Monomial
from tests.support import ROOT, H, L, M, P, T, U

SYMBOLS = lam, mu, a, b, c = sympy.symbols("lam mu a b c")
CLOSED = [
    *product([M, T, U, P, Gegenbauer(lam)], repeat=2),
    (Gegenbauer(mu), Gegenbauer(lam)),
    (Laguerre(b), Laguerre(a)),
    (H, HermiteE()),
    (HermiteE(), H),
    (Jacobi(c, b), Jacobi(a, b)),
    (Jacobi(a, c), Jacobi(a, b)),
]
VALUES = dict(zip(SYMBOLS, map(Rational, ["1", "3/2", "2", "-1/2", "-1/2"]), strict=True))


def with_values(basis):
    state = basis._state().items()
    return type(basis)(**{name: v.subs(VALUES) if v in SYMBOLS else v for name, v in state})


@pytest.mark.parametrize("pair", CLOSED, ids=repr)
def test_a_closed_form_holds_far_past_the_degrees_that_it_was_checked_at(pair):
    alpha = ChangeOfBasis(*pair).alpha
    assert not alpha.simplified.has(sympy.Sum, sympy.hyper, sympy.gamma)
    matrix = ChangeOfBasis(*map(with_values, pair))[:21].matrix
    for n, k in [(0, 0), (1, 1), (2, 2), (19, 18), (20, 0), (20, 7), (20, 10), (20, 20)]:
        assert alpha.simplified.subs({alpha.n: n, alpha.k: k}).subs(VALUES) == matrix[n - k, n]


def test_szegos_formula_comes_out():
    beta = ChangeOfBasis(T, P).beta
    n, k = beta.n, beta.k
    halving = 2 - sympy.KroneckerDelta(n - 2 * k, 0)
    assert beta.simplified == binomial(2 * k, k) * binomial(2 * n - 2 * k, n - k) * halving / 2 ** (
        2 * n
    )


@pytest.mark.parametrize("function", [ChangeOfBasis(T, H).beta, ChangeOfBasis(T, L).alpha])
def test_one_hypergeometric_function_times_a_term(function):
    formula = function.simplified
    assert [isinstance(factor, sympy.hyper) for factor in formula.args].count(True) == 1
    assert not formula.has(sympy.Sum)
    assert formula.subs(function.n, 31).subs(function.k, 13) == function(31, 13)
    assert formula.subs(function.k, 13).subs(function.n, 31) == function(31, 13)


@pytest.mark.parametrize("pair", [(Jacobi(-30, "1/2"), Jacobi(-25, "1/3")), (L, Jacobi(-20, 19))])
def test_no_pole_waits_at_a_high_degree(pair):
    alpha = ChangeOfBasis(*pair).alpha
    for n, k in product([19, 20, 25, 31], [1, 6, 19]):
        assert alpha.simplified.subs({alpha.n: n, alpha.k: k}).doit() == alpha(n, k)


def test_a_wrong_theorem_is_caught_and_the_sum_returned(monkeypatch):
    monkeypatch.setattr(summation, "_theorem", lambda form: sympy.Integer(7))
    monkeypatch.setattr(summation, "hypergeometric_forms", lambda series: [])
    ends = ChangeOfBasis(T, P)._ends
    assert derive.simplified.__wrapped__(*ends).expression == ChangeOfBasis(T, P).beta.expr


def test_a_wrong_tidying_is_caught(monkeypatch):
    monkeypatch.setattr(derive, "tidy", lambda expression, stride: expression + 1)
    ends = ChangeOfBasis(M, H)._ends
    assert derive.unsummed(*ends).at(sympy.Integer(4), sympy.Integer(1)) == -48


def test_the_table_in_the_docs_is_the_librarys_output():
    page = (ROOT / "docs/guides/formulas.md").read_text("utf-8")
    rows = re.findall(r"^\| `(.+?)` \| `(.+?)` \| (alpha|beta) \| `(.+)` \|$", page, re.MULTILINE)
    assert len(rows) >= 12
    for source, target, form, written in rows:
        ends = (eval(end, vars(bases) | {s.name: s for s in SYMBOLS}) for end in (target, source))
        assert TextPrinter().doprint(getattr(ChangeOfBasis(*ends), form).simplified) == written


def test_stirling_numbers_can_be_lambdified():
    for ends, expected in (
        ((Monomial(), FallingFactorial()), 35),
        ((FallingFactorial(), Monomial()), 25),
    ):
        alpha = ChangeOfBasis(*ends).alpha
        assert sympy.lambdify((alpha.n, alpha.k), alpha.simplified)(5, 2) == expected
