"""The roots of a polynomial whose coefficients are irrational or symbolic."""

from __future__ import annotations

from collections.abc import Iterator

from groupoid._runtime.lazy import sympy
from groupoid._scalars import scalars
from groupoid._scalars.expression import Exact, Expression, quotient
from groupoid._scalars.polynomial import Polynomial

_HIGHEST_NORM = 32
"""SymPy takes many seconds to tell apart the roots of a polynomial of a higher degree."""


def in_closed_form(polynomial: Exact, x: sympy.Symbol) -> list[Exact]:
    """The roots in `x`, with repeats. Those that have no short form are left out."""
    found = []
    for factor in _factors(polynomial, x):
        # Relations such as sin^2 + cos^2 = 1 may hide a factor, or be needed to show one.
        pieces = list(_factors(_with_settled_coefficients(factor, x), x))
        for piece in pieces:
            forms = [factor, piece] if len(pieces) == 1 else [piece]
            found += _in_radicals(forms, x) or _by_norm(piece, x)
    return found


def _factors(polynomial: Exact, x: sympy.Symbol) -> Iterator[sympy.Expr]:
    """With repeats, and with each atom taken for an unknown."""
    for factor in sympy.Mul.make_args(scalars.in_sympy(polynomial, factored=True)):
        if factor.has(x):
            base, power = factor.as_base_exp()
            yield from [base] * int(power)


def _coefficients(polynomial: sympy.Expr, x: sympy.Symbol) -> list[Exact]:
    """Those of the monic multiple, from the lowest degree up."""
    found = list(map(scalars.read, sympy.Poly(polynomial, x, domain="EX").all_coeffs()))
    return [scalars.settled(c / found[0]) for c in reversed(found)]


def _with_settled_coefficients(polynomial: sympy.Expr, x: sympy.Symbol) -> Exact:
    monic = Polynomial(_coefficients(polynomial, x))(scalars.read(x))
    assert not isinstance(monic, Polynomial)
    return monic


def _in_radicals(forms: list[sympy.Expr], x: sympy.Symbol) -> list[Exact]:
    """All the roots from whichever form of one polynomial gives the shortest, or else none."""
    tries = (sympy.roots(form, x, cubics=False, quartics=False, multiple=True) for form in forms)
    whole = [roots for roots in tries if len(roots) == sympy.degree(forms[0], x)]
    return list(map(scalars.read, min(whole, key=sympy.count_ops, default=[])))


def _by_norm(polynomial: sympy.Expr, x: sympy.Symbol) -> list[Exact]:
    """From among the roots of its norm: the product of its conjugates, which has no radicals.

    B. M. Trager, "Algebraic factoring and rational function integration", SYMSAC (1976).
    """
    monic = _with_settled_coefficients(polynomial, x)
    assert isinstance(monic, Expression)
    variables, norm, degree = monic.variables, monic.top, sympy.degree(polynomial, x)
    for i, generator in enumerate(variables.generators):
        if generator.relation is not None and norm.degrees()[i] > 0:
            degree *= generator.relation.degrees()[0]
            if degree > _HIGHEST_NORM:
                return []
            norm = norm.resultant(variables.relation(generator), i)
    found = []
    for factor in dict.fromkeys(_factors(quotient(variables, norm), x)):
        is_rational = all(c.is_Rational for c in sympy.Poly(factor, x).all_coeffs())
        roots = map(scalars.read, sympy.Poly(factor, x).all_roots()) if is_rational else None
        for root in roots or _in_radicals([factor], x):
            derivative = Polynomial(_coefficients(polynomial, x))
            while derivative(root) == 0:
                found.append(root)
                derivative = derivative.derivative()
    return found
