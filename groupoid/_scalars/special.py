"""Subclasses of SymPy: functions that become exact numbers once n and k are given, and printers.

This module imports SymPy, so it is reached through `lazy.special`.
"""

from __future__ import annotations

import sys
from typing import Any, ClassVar

import sympy
from flint import fmpq, fmpz
from sympy.core.evalf import prec_to_dps
from sympy.printing.latex import LatexPrinter as BaseLatexPrinter
from typing_extensions import override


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


class _LongText(sympy.StrPrinter):
    """SymPy's text. FLINT writes the digits, since Python refuses more than 4,300."""

    def _print_Rational(self, number: Any) -> str:
        return str(fmpq(number.p, number.q))

    _print_Integer = _print_Rational


class _LongLatex(BaseLatexPrinter):
    """SymPy's LaTeX, likewise."""

    def _print_Rational(self, number: Any) -> str:
        top, bottom = fmpz(number.p), fmpz(number.q)
        return str(top) if bottom == 1 else "- " * (top < 0) + rf"\frac{{{abs(top)}}}{{{bottom}}}"


def written(value: object, *, as_latex: bool = False) -> str:
    """What `str` or `sympy.latex` gives for SymPy's objects, however long their numbers are."""
    printer = _LongLatex if as_latex else _LongText
    try:
        return str(printer().doprint(value))
    except ValueError:  # To sort the terms, SymPy takes Python's digits for the base of a power.
        return str(printer({"order": "none"}).doprint(value))


class LatexPrinter(_LongLatex):
    """Writes a rising factorial as (a)_k, where SymPy would write a^(k)."""

    def _print_RisingFactorial(self, rising: Any, exp: str | None = None) -> str:
        start, length = map(self._print, rising.args)
        return rf"\left({start}\right)_{{{length}}}" + (f"^{{{exp}}}" if exp else "")


class TextPrinter(_LongText):
    """Writes `rf`, SymPy's short name for a rising factorial."""

    def _print_RisingFactorial(self, rising: Any) -> str:
        return f"rf({self.stringify(rising.args, ', ')})"


class CodePrinter(TextPrinter):
    """Writes Python that gives an exact number when its variables are SymPy numbers."""

    @override
    def _print_Rational(self, number: Any) -> str:
        top, bottom = map(_int_literal, (number.p, number.q))
        return top if number.q == 1 else f"S({top})/{bottom}"

    _print_Integer = _print_Rational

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


def _int_literal(number: int) -> str:
    """Python compiles a hexadecimal number of any length, but not a decimal one."""
    digits = str(fmpz(number))
    return digits if len(digits) <= sys.int_info.default_max_str_digits else hex(number)
