"""Formulas and recurrences against the exact matrix, which is computed without them."""

from itertools import product

import sympy

from groupoid import ChangeOfBasis, bases
from tests.support import GRADED

_OTHERS = {bases.Gegenbauer: ("2/7",), bases.Jacobi: ("3/5", "1/7"), bases.Laguerre: ("2/7",)}
_SOURCES = [bases.Laguerre("1/3") if isinstance(b, bases.Laguerre) else b for b in GRADED]
_TARGETS = [type(b)(*_OTHERS.get(type(b), ())) for b in GRADED]
PAIRS = list(product(_TARGETS, _SOURCES))
"""The classical families, with unrelated parameters at the two ends."""


def function_of(target, source):
    arrow = ChangeOfBasis(target, source)
    return arrow.beta if all(end._is_alternating for end in arrow._ends) else arrow.alpha


def kind(formula):
    if formula.has(sympy.Sum):
        return "A sum"
    sizes = [f"{len(h.ap)}F{len(h.bq)}" for h in formula.atoms(sympy.hyper)]
    return sizes[0] if sizes else "Closed"


def elements(function, stop, values=None):
    matrix = ChangeOfBasis(function.target, function.source)[:stop].to_sympy().subs(values or {})
    step = function._stride
    return {
        (n, k): matrix[n - step * k, n] for n in range(matrix.rows) for k in range(n // step + 1)
    }


def check_formula(function, stop, values=None):
    formula = function.simplified.subs(values or {})
    for (n, k), expected in elements(function, stop, values).items():
        if n < 3 or n >= stop - 2 or k == n // 2:
            found = formula.xreplace({function.n: sympy.S(n), function.k: sympy.S(k)}).doit()
            assert sympy.expand(found - expected) == 0, (function, n, k)


def check_recurrence(function, stop, values=None):
    known, order = elements(function, stop, values), function.recurrence.order
    factors = [
        sympy.Poly(c.subs(values or {}), function.n, function.k)
        for c in function.recurrence.coefficients
    ]
    assert order <= 4
    assert not all(factor.is_zero for factor in factors)
    for n, k in known:
        if n - function._stride * (k + order) > 0:
            total = sum(c(n, k) * known[n, k + j] for j, c in enumerate(factors))
            assert sympy.expand(total) == 0, (function, n, k)
