"""A user's `alpha` as a formula, if what it gives for symbols holds for every n and k."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial

import attrs

from groupoid._definitions.graded import Triangle
from groupoid._formulas.terms import symbols
from groupoid._formulas.watching import watch
from groupoid._runtime.lazy import sympy
from groupoid._scalars.formula_algebra import SYMBOLIC
from groupoid.errors import UnavailableError

_CHECKED_DEGREES = 12
"""Python's arithmetic is not quite SymPy's, so the two must agree for this many degrees."""

_HIGHEST_CASE = 1000
"""A case set apart above this degree is not examined, so there is no formula."""


def formula(basis: Triangle, n: sympy.Symbol, k: sympy.Symbol) -> sympy.Expr:
    """`alpha` on these symbols."""
    try:
        expression = sympy.sympify(basis.rule(n, k), strict=True)
        claim = _Claim(basis, expression.xreplace(dict(zip((n, k), symbols(), strict=True))))
        is_right = claim.holds()
    except Exception:  # Code written for ints can fail on symbols in any way.
        is_right = False
    if not is_right:
        raise UnavailableError(
            f"there is no formula, because {basis!r}.alpha does not work on SymPy symbols as it "
            "does on ints: write it with SymPy's functions and no branches (sympy.Piecewise with "
            "sympy.Eq sets a case apart), or call this function for numbers"
        )
    return expression


@attrs.frozen
class _Claim:
    """That `expression` gives every coefficient of `basis`."""

    basis: Triangle
    expression: sympy.Expr

    def holds(self) -> bool:
        if self.expression.has(sympy.Float):
            return False
        if not all(self._holds_in_degree(n) for n in range(_CHECKED_DEGREES)):
            return False
        # New symbols, so that no cache can answer in place of the rule.
        n, k = (sympy.Dummy(symbol.name, **symbol.assumptions0) for symbol in symbols())
        return self._holds_for(n, k)

    def _holds_in_degree(self, n: int) -> bool:
        coefficients = (SYMBOLIC.number(self.basis.coefficient(n, k)) for k in range(n + 1))
        return all(self._gives(value, n, k) for k, value in enumerate(coefficients))

    def _holds_for(self, n: sympy.Expr, k: sympy.Expr) -> bool:
        """Whether it holds for all values of the symbols in n and k, and each case set apart."""
        if k.is_negative or (n - k).is_negative:
            return True
        if n.is_Integer:
            return bool(n <= _HIGHEST_CASE) and self._holds_in_degree(int(n))
        run = watch(self._rule, n, int(k) if k.is_Integer else k)
        if not (run.is_understood and self._gives(run.value, n, k)):
            return False
        tests = {test for test in run.taken_for_nonzero if test.free_symbols}
        point = _ordinary_point(n, k, tests)
        if point is None or watch(self._rule, *point).instructions != run.instructions:
            return False
        cases = [_solved(test) for test in tests]
        return all(case and self._holds_for(n.subs(case), k.subs(case)) for case in cases)

    def _gives(self, value: object, n: int | sympy.Expr, k: int | sympy.Expr) -> bool:
        claimed = self.expression.subs(dict(zip(symbols(), (n, k), strict=True)))
        return bool(sympy.simplify(claimed - SYMBOLIC.number(value)) == 0)

    @property
    def _rule(self) -> Callable[..., object]:
        """`alpha`, without a `functools.cache` that would hide its instructions."""
        rule = self.basis.rule
        uncached = getattr(rule, "__wrapped__", None) if hasattr(rule, "cache_info") else None
        return partial(uncached, self.basis.owner) if uncached else rule


def _solved(test: sympy.Expr) -> dict[sympy.Symbol, sympy.Expr] | None:
    """The substitution that makes a test zero, if it is as simple as n - 12 or n - 2k."""
    for symbol in sorted(test.free_symbols, key=str):
        slope = test.coeff(symbol)
        rest = test - slope * symbol
        if slope in (1, -1) and not rest.has(symbol) and rest.is_integer:
            return {symbol: -rest / slope}
    return None


def _ordinary_point(n: sympy.Expr, k: sympy.Expr, tests: set[sympy.Expr]) -> tuple[int, int] | None:
    """Values of n and k on the triangle at which no test is zero."""
    unknowns = sorted(n.free_symbols | k.free_symbols, key=str)  # k comes before n.
    for size in range(1, _HIGHEST_CASE):
        values = {symbol: size * 3**place for place, symbol in enumerate(unknowns)}
        degree, offset = int(n.subs(values)), int(k.subs(values))
        if 0 <= offset <= degree and all(test.subs(values) != 0 for test in tests):
            return degree, offset
    return None
