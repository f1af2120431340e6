"""Formulas as a mathematician writes them. This module imports SymPy, so it is loaded lazily."""

from __future__ import annotations

from typing import Any

import sympy

from groupoid._scalars.special import LatexPrinter, TextPrinter, written

_GREEK = {"lam": "lambda", "lamb": "lambda", "lamda": "lambda"}


def _in_order(total: Any) -> list[Any]:
    """n, parameters, k and then numbers, except that a sum never begins with a minus."""

    def rank(term: Any) -> tuple[int, int, bool, str]:
        names = {symbol.name for symbol in term.free_symbols}
        kind = 0 if "n" in names else 1 if names - {"k"} else 2 if names else 3
        degree = sum(term.as_powers_dict().get(s, 0) for s in term.free_symbols)
        is_function = term.has(sympy.Function)
        return (
            4 if is_function else kind,
            -int(degree),
            term.could_extract_minus_sign(),
            written(term),
        )

    terms = sorted(total.args, key=rank)
    first = next((term for term in terms if not term.could_extract_minus_sign()), terms[0])
    return [first, *(term for term in terms if term is not first)]


def _sides(delta: Any) -> list[Any]:
    """n and 2 k, where SymPy has 0 and n - 2 k."""
    terms = sympy.Add.make_args(delta.args[1] - delta.args[0])
    left = sympy.Add(*(term for term in terms if not term.could_extract_minus_sign()))
    return sorted(
        (left, left - sympy.Add(*terms)),
        key=lambda side: (side.is_number, "n" not in written(side)),
    )


class Text(TextPrinter):
    def _as_ordered_terms(self, total: Any, order: object = None) -> list[Any]:
        return _in_order(total)

    def _print_KroneckerDelta(self, delta: Any) -> str:
        return f"KroneckerDelta({self.stringify(_sides(delta), ', ')})"


class Latex(LatexPrinter):
    def _as_ordered_terms(self, total: Any, order: object = None) -> list[Any]:
        return _in_order(total)

    def _print_KroneckerDelta(self, delta: Any, exp: str | None = None) -> str:
        return rf"\delta_{{{','.join(map(self._print, _sides(delta)))}}}" + (
            f"^{{{exp}}}" if exp else ""
        )

    def _print_Symbol(self, symbol: Any, style: str = "plain") -> str:
        return str(super()._print_Symbol(sympy.Symbol(_GREEK.get(symbol.name, symbol.name)), style))
