"""Subclasses of SymPy: functions that become exact numbers once n and k are given, and printers.

This module imports SymPy, so it is reached through `lazy.special`.
"""

from __future__ import annotations

from typing import Any, ClassVar

import sympy
from flint import fmpz
from sympy.core.evalf import prec_to_dps
from sympy.printing.latex import LatexPrinter as BaseLatexPrinter


def _exactly_then_rounded(expression: Any, prec: int) -> Any:
    """The value to `prec` bits, or `None` while it still waits for n or k.

    Terms can cancel, so they are added exactly. `evalf(subs=...)` has made floats of n and k.
    """
    floats = expression.atoms(sympy.Float)
    value = expression.xreplace({part: sympy.Rational(part) for part in floats}).doit()
    return None if value.has(type(expression)) else value.evalf(prec_to_dps(prec) + 1)


class Sum(sympy.Sum):
    """A finite sum whose `doit` adds up its terms.

    SymPy's own first tries an inner sum in closed form, which is slow and can divide by zero.
    """

    def doit(self, **hints: Any) -> Any:
        *inner, (index, low, high) = self.limits
        if not (low.is_Integer and high.is_Integer):
            return self
        term = self.func(self.function, *inner) if inner else self.function
        return sympy.Add(*(term.subs(index, i).doit(**hints) for i in range(low, high + 1)))

    def _eval_evalf(self, prec: int) -> Any:
        return _exactly_then_rounded(self, prec)


class hyper(sympy.hyper):
    """A hypergeometric function that sums itself once n and k are given."""

    def __new__(cls, upper: Any, lower: Any, z: Any, **_: Any) -> Any:
        upper, lower = sympy.Tuple(*upper), sympy.Tuple(*lower)
        ends = [-a for a in upper if a.is_Integer and a <= 0]
        if not ends or any(s.name in ("n", "k") for s in (upper + lower).free_symbols):
            # SymPy would cancel equal parameters, and so could lose the one that ends the series.
            return super().__new__(cls, upper, lower, z, evaluate=False)
        terms = [sympy.Integer(1)]
        for j in range(min(ends)):
            ratio = sympy.prod(a + j for a in upper) * z / sympy.prod(b + j for b in lower)
            terms.append(terms[-1] * ratio / (j + 1))
        return sympy.Add(*terms)


class _Stirling(sympy.Function):
    is_integer = True
    _brackets: ClassVar[tuple[str, str]]

    def _eval_evalf(self, prec: int) -> Any:
        return _exactly_then_rounded(self, prec)

    @classmethod
    def _imp_(cls, n: int, k: int) -> int:
        """What `sympy.lambdify` calls."""
        return int(cls(n, k))

    def _latex(self, printer: Any, exp: str | None = None) -> str:
        n, k = map(printer._print, self.args)
        text = rf"\left{self._brackets[0]}{{{n} \atop {k}}}\right{self._brackets[1]}"
        return text if exp is None else f"{text}^{{{exp}}}"


class stirling1(_Stirling):
    """The number of permutations of n things that have k cycles."""

    _brackets = "[", "]"

    @classmethod
    def eval(cls, n: Any, k: Any) -> Any:
        known = n.is_Integer and k.is_Integer and min(n, k) >= 0
        return sympy.Integer(abs(int(fmpz.stirling_s1(int(n), int(k))))) if known else None


class stirling2(_Stirling):
    """The number of partitions of n things into k parts."""

    _brackets = r"\{", r"\}"

    @classmethod
    def eval(cls, n: Any, k: Any) -> Any:
        known = n.is_Integer and k.is_Integer and min(n, k) >= 0
        return sympy.Integer(int(fmpz.stirling_s2(int(n), int(k)))) if known else None


class LatexPrinter(BaseLatexPrinter):
    """Writes a rising factorial as (a)_k, where SymPy would write a^(k)."""

    def _print_RisingFactorial(self, rising: Any, exp: str | None = None) -> str:
        start, length = map(self._print, rising.args)
        return rf"\left({start}\right)_{{{length}}}" + (f"^{{{exp}}}" if exp else "")


class TextPrinter(sympy.StrPrinter):
    """Writes `rf`, SymPy's short name for a rising factorial."""

    def _print_RisingFactorial(self, rising: Any) -> str:
        return f"rf({self.stringify(rising.args, ', ')})"


class CodePrinter(TextPrinter):
    """Writes Python that gives an exact number when its variables are SymPy numbers."""

    def _print_Rational(self, number: Any) -> str:
        return str(number.p) if number.q == 1 else f"S({number.p})/{number.q}"

    def _print_Sum(self, total: Any) -> str:
        loops = (
            f"for {index} in map(S, range({self._print(high + 1)}))"
            for index, _, high in reversed(total.limits)
        )
        return f"sum({self._print(total.function)} {' '.join(loops)})"

    def _print_stirling1(self, number: Any) -> str:
        return f"stirling({self.stringify(number.args, ', ')}, kind=1)"

    def _print_stirling2(self, number: Any) -> str:
        return f"stirling({self.stringify(number.args, ', ')}, kind=2)"
