"""A user's `alpha` as a formula, if what it gives for symbols agrees with what it gives for ints.

To SymPy `n == 12` is simply false, so a rule can branch on a symbol and give no sign of it. The
two are therefore compared element by element, which finds any such case among the first degrees.
"""

from __future__ import annotations

from collections.abc import Callable
from functools import lru_cache

from groupoid._runtime.lazy import sympy
from groupoid._scalars.expression import Exact
from groupoid._scalars.formula_algebra import SYMBOLIC, Algebra, Scalar, symbols
from groupoid.errors import BasisError, UnavailableError

_LAST_COMPARED = 40
"""The highest degree that is compared. Its 861 elements take SymPy a fraction of a second."""


def term(
    basis: object,
    rule: Callable[..., object],
    coefficient: Callable[[int, int], Exact],
    m: Algebra,
    n: Scalar,
    k: Scalar,
) -> Scalar:
    """The rule's checked `coefficient` for a degree that is a number, and otherwise its formula."""
    if isinstance(n, int) or n.is_Integer:
        return m.number(coefficient(int(n), int(k)))
    expression = _checked_formula(rule, coefficient)
    if expression is None:
        raise UnavailableError(
            f"there is no formula, because {basis!r}.alpha does not work on SymPy symbols as it "
            "does on ints: write it with SymPy's functions and no branches (sympy.Piecewise with "
            "sympy.Eq sets a case apart), or call this function for numbers"
        )
    return expression.xreplace(dict(zip(symbols(), (n, k), strict=True)))


@lru_cache(maxsize=16)  # One derivation asks for the same formula several times.
def _checked_formula(
    rule: Callable[..., object], coefficient: Callable[[int, int], Exact]
) -> sympy.Expr | None:
    try:
        expression = sympy.sympify(rule(*symbols()), strict=True)
        is_right = not expression.has(sympy.Float) and _agrees(expression, coefficient)
    except Exception:  # Code written for ints can fail on symbols in any way.
        return None
    return expression if is_right else None


def _agrees(expression: sympy.Expr, coefficient: Callable[[int, int], Exact]) -> bool:
    n, k = symbols()
    for degree in range(_LAST_COMPARED + 1):
        try:
            values = [SYMBOLIC.number(coefficient(degree, j)) for j in range(degree + 1)]
        except BasisError:  # The basis ends below this degree.
            return degree > 0
        for offset, value in enumerate(values):
            claimed = expression.xreplace({n: sympy.Integer(degree), k: sympy.Integer(offset)})
            if claimed != value and sympy.simplify(claimed - value) != 0:
                return False
    return True
