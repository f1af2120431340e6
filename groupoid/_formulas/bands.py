"""The terms of a coefficient function that has only a few diagonals."""

from __future__ import annotations

from typing import NamedTuple

from groupoid._formulas.dot import Formula
from groupoid._runtime.lazy import sympy
from groupoid._scalars.formula_algebra import symbols

_WIDEST = 4
"""A band with more diagonals beside the main one is too long to write out term by term."""

_CHECKED = 12
"""The terms are compared with the formula below this degree, where any exceptions lie."""


class Band(NamedTuple):
    """From degree `first` on, s[n] is `factor` times the sum of terms[k] t[n - stride k]."""

    factor: sympy.Expr
    terms: list[sympy.Expr]
    first: int


def of(formula: Formula) -> Band | None:
    (n, k), expression = symbols(), formula.expression
    usual = expression.args[-1].expr if isinstance(expression, sympy.Piecewise) else expression
    widths = [
        width for factor in sympy.Mul.make_args(usual) if (width := _width(factor)) is not None
    ]
    if not widths or min(widths) > _WIDEST or usual.has(sympy.Sum, sympy.hyper):
        return None
    edges = {delta: 0 for delta in usual.atoms(sympy.KroneckerDelta) if delta.has(n)}
    terms = [_rational(usual.xreplace(edges).subs(k, j)) for j in range(min(widths) + 1)]
    common = terms[0] / _numerators(terms)[0]

    def fails(degree: int) -> bool:
        places = range(min(len(terms), degree // formula.stride + 1))
        at = sympy.Integer(degree)
        return any(
            sympy.cancel(terms[j].subs(n, at) - formula.at(at, sympy.Integer(j))) != 0
            for j in places
        )

    first = max((degree + 1 for degree in range(_CHECKED) if fails(degree)), default=0)
    return Band(sympy.factor(common), _numerators(terms), first) if first <= _WIDEST * 2 else None


def _width(factor: sympy.Expr) -> int | None:
    """The last k at which a factor is not 0, if it shows that there is one."""
    _, k = symbols()
    if isinstance(factor, sympy.binomial) and factor.args[0].is_Integer and factor.args[1] == k:
        return int(factor.args[0]) if factor.args[0] >= 0 else None
    return 0 if factor == sympy.KroneckerDelta(k, 0) else None


def _rational(term: sympy.Expr) -> sympy.Expr:
    """As a rational function of n, if it is one."""
    plain = sympy.factor(sympy.gammasimp(term))
    return term if plain.has(sympy.gamma) else plain


def _numerators(terms: list[sympy.Expr]) -> list[sympy.Expr]:
    """In proportion to the terms, with no denominator and no common factor."""
    ratios = [sympy.cancel(_rational(term / terms[0])) for term in terms]
    common = sympy.lcm_list([sympy.fraction(sympy.together(ratio))[1] for ratio in ratios])
    return [sympy.factor(ratio * common) for ratio in ratios]
