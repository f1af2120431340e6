import pickle
from fractions import Fraction

import pytest
import sympy

from groupoid import ChangeOfBasis, errors
from groupoid._formulas import deferred, dot
from groupoid._matrices.packed import Packed
from groupoid.bases import (
    Bernstein,
    FallingFactorial,
    FormulaBasis,
    Gegenbauer,
    Jacobi,
    Laguerre,
    Legendre,
    Newton,
    VectorBasis,
)
from tests.support import Abel, Charlier, H, L, M, P, Pell, T, exact

TP, TH, TL = (ChangeOfBasis(T, source) for source in (P, H, L))


def substituted(function, formula, n, k):
    return formula.subs({function.n: n, function.k: k}).doit()


def test_published_values():
    assert [TP.beta(3, 1), TP.beta(4, 2)] == exact(["3/8", "9/64"])
    assert [TH.alpha(7, 2), TH.alpha(7, 3), TH.beta(6, 3)] == [-70, 0, 80]
    assert [TL.alpha(4, k) for k in range(5)] == exact(["1/192", "-1/6", "73/48", "-9/2", "161/64"])
    assert ChangeOfBasis(L, T).alpha(4, 1) == -768


def test_elements_off_the_triangle_are_zero_and_n_is_a_degree():
    assert [TL.alpha(3, -1), TL.alpha(3, 4), TP.beta(3, 2)] == [0, 0, 0]
    assert TH[1:4:2].alpha(8, 2) == TH.alpha(8, 2)
    assert {type(TL.alpha(3, k)) for k in range(5)} == {Fraction}


@pytest.mark.parametrize("source", [H, Pell(), Abel()])
def test_a_call_builds_no_matrix(source, monkeypatch):
    expected = ChangeOfBasis(T, source)[:31].matrix[26, 30]
    monkeypatch.delattr(Packed, "__init__")
    assert ChangeOfBasis(T, source).alpha(30, 4) == expected


def test_expr_is_one_term_or_the_dot_product_with_parity_skipped():
    k = TP.alpha.k
    assert not ChangeOfBasis(M, L).alpha.expr.has(sympy.Sum)
    assert TH.beta.expr.limits[0][1:] == (0, k)
    for arrow in (TL, TL.inverse()):
        assert arrow.alpha.expr.limits[0][1:] == (0, k // 2)
    assert TH.beta.expr.doit() == TH.beta.expr


@pytest.mark.parametrize(
    "function",
    [
        ChangeOfBasis(T, M).beta @ ChangeOfBasis(M, H).beta,
        TP.beta @ ChangeOfBasis(P, H).alpha,
        TL.alpha
        @ ChangeOfBasis(L, FallingFactorial()).alpha
        @ ChangeOfBasis(FallingFactorial(), H).alpha,
    ],
)
def test_composition_is_the_dot_product(function):
    direct = getattr(TH, repr(function).rpartition(".")[2])
    assert pickle.loads(pickle.dumps(function)) == function == direct
    assert function.expr.has(sympy.Sum)
    assert function.simplified == direct.simplified
    for n, k in [(0, 0), (4, 1), (4, 2), (5, 2)]:
        assert function(n, k) == substituted(function, function.expr, n, k) == direct(n, k)


def test_a_composite_call_multiplies_its_factors(monkeypatch):
    lengths, element = [], dot.element
    for module in deferred.dot, dot:
        monkeypatch.setattr(
            module, "element", lambda f, *a: lengths.append(len(f)) or element(f, *a)
        )
    (ChangeOfBasis(T, M).alpha @ ChangeOfBasis(M, L).alpha)(2, 0)
    assert lengths == [2, 1, 1]


@pytest.mark.parametrize(
    "own", [Pell(), Abel(), Newton(range(6)), VectorBasis(L, [[1] * n for n in range(1, 7)])]
)
def test_bases_without_a_formula_still_give_numbers(own):
    for arrow in (ChangeOfBasis(own[:6], T[:6]), ChangeOfBasis(T[:6], own[:6])):
        assert [arrow.alpha(5, 5 - i) for i in range(6)] == [arrow.matrix[i, 5] for i in range(6)]
        assert arrow.alpha._repr_latex_() is None
        with pytest.raises(errors.UnavailableError, match=f"no formula.*{type(own).__name__}"):
            _ = arrow.alpha.expr


def test_vectors_of_one_parity_give_numbers():
    odd = VectorBasis(T[1::2], [[1], [0, 1]])
    alpha = ChangeOfBasis(M[1:4:2], odd).alpha
    assert [alpha(3, k) for k in range(4)] == [4, 0, -3, 0]


class AboutTwo(FormulaBasis):
    def alpha(self, n, k):
        return sympy.binomial(n, k) * (-2) ** k


def test_a_users_formula_that_works_on_symbols_is_summed():
    alpha = ChangeOfBasis(L, AboutTwo()).alpha
    assert alpha.simplified.has(sympy.hyper)
    assert substituted(alpha, alpha.simplified, 9, 4) == alpha(9, 4)


def test_symbolic_elements():
    lam = sympy.Symbol("lam")
    assert ChangeOfBasis(T, Gegenbauer(lam)).beta(2, 1) == lam**2
    assert ChangeOfBasis(M, Charlier(lam)).alpha(2, 2) == lam**2


def test_latex_shows_the_identity():
    text = ChangeOfBasis(T, Gegenbauer(sympy.Symbol("lambda"))).beta._repr_latex_()
    assert text.startswith(r"$$C_{n}^{(\lambda)} = \sum_{k=0}^{\lfloor n/2 \rfloor}")
    assert r"\left(\lambda\right)_{k}" in text
    assert text.endswith("T_{n-2k}$$")
    assert TH.beta._repr_latex_().endswith("T_{n-2k}$$")
    assert r"\left\{{n \atop" in ChangeOfBasis(FallingFactorial(), M).alpha._repr_latex_()


@pytest.mark.parametrize(
    ("action", "message"),
    [
        (lambda: TP.alpha(-1, 0), "from 0 up"),
        (lambda: TP.alpha(TP.alpha.n, 0), r"use \.expr"),
        (lambda: TL.beta, "Laguerre.* has none: use alpha"),
        (lambda: ChangeOfBasis(T[:3], Bernstein(2)).alpha, "not graded"),
        (lambda: ChangeOfBasis(T[:2], Newton([0, 1])).alpha(2, 0), "degree up to 1"),
        (lambda: ChangeOfBasis(T, Gegenbauer(sympy.Symbol("n"))).alpha.expr, "rename"),
        (lambda: TP.alpha @ TH.alpha, r"from Legendre\(\).*at ChebyshevT\(\)"),
        (lambda: TL.alpha @ ChangeOfBasis(type(L)(1), M).alpha, r"at Laguerre\(1\)"),
        (lambda: TP.alpha @ TP.inverse(), "another coefficient function"),
    ],
)
def test_bad_input_is_refused(action, message):
    with pytest.raises(errors.GroupoidError, match=message):
        action()


@pytest.mark.parametrize("form", ["expr", "simplified"])
@pytest.mark.parametrize(
    ("function", "n", "k"),
    [
        (TH.beta, 6, 3),
        (TH.alpha, 6, 6),
        (TH.beta, 60, 25),
        (TL.alpha, 7, 4),
        (ChangeOfBasis(H, Jacobi(1, 2)).alpha, 6, 3),
        (ChangeOfBasis(T, FallingFactorial()).alpha, 6, 3),
        (ChangeOfBasis(M, FallingFactorial()).alpha, 6, 3),
        (ChangeOfBasis(Legendre(scaling="orthonormal"), H).beta, 6, 2),
    ],
    ids=repr,
)
def test_a_formula_evaluates_to_a_float(function, n, k, form):
    formula, at = getattr(function, form), {function.n: n, function.k: k}
    value, expected = formula.subs(at), sympy.sympify(function(n, k))
    for result in (value.evalf(), sympy.N(2 * value) / 2, formula.evalf(subs=at)):
        assert result.is_Float
        assert [float(result), float(value)] == pytest.approx([float(expected)] * 2, rel=1e-14)
    assert abs(value.evalf(50) / expected - 1).evalf(50) < 1e-48
    assert formula.evalf().free_symbols == formula.free_symbols


def test_a_pole_of_the_hypergeometric_form_is_avoided_in_the_documented_ways():
    a = sympy.Symbol("a")
    alpha = ChangeOfBasis(H, Laguerre(a)).alpha
    at = {alpha.n: 2, alpha.k: 2}
    assert alpha.expr.subs(at).doit().subs(a, -1) == Fraction(1, 4)
    assert sympy.cancel(alpha.simplified.subs(at)).subs(a, -1) == Fraction(1, 4)
    assert ChangeOfBasis(H, Laguerre(-1)).alpha.simplified.subs(at).doit() == Fraction(1, 4)
