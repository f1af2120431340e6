"""The identity s_n = sum of coefficient times t, as text, LaTeX or a Python function."""

from __future__ import annotations

import re

from groupoid._formulas.dot import Formula
from groupoid._formulas.terms import symbols
from groupoid._numbers.lazy import special, sympy
from groupoid.bases import Basis

_CORE = ["Eq", "Mod", "S", "pi"]


def as_text(target: Basis, source: Basis, formula: Formula) -> str:
    coefficient = special.TextPrinter().doprint(formula.expression)
    return f"{_identity(target, source, formula)}\n{_name(formula)}(n, k) = {coefficient}"


def as_latex(target: Basis, source: Basis, formula: Formula) -> str:
    last = "n" if formula.stride == 1 else r"\lfloor n/2 \rfloor"
    coefficient = rf"\left[{special.LatexPrinter().doprint(formula.expression)}\right]"
    vector = target._latex_label(_degree(formula))
    return rf"{source._latex_label('n')} = \sum_{{k=0}}^{{{last}}} {coefficient} {vector}"


def as_python(target: Basis, source: Basis, formula: Formula) -> str:
    """A module that needs only SymPy. The formula must be free of hypergeometric functions."""
    code = special.CodePrinter().doprint(formula.expression)
    parameters = sorted(s.name for s in formula.expression.free_symbols - set(symbols()))
    names = {"S", *re.findall(r"\w+(?=\()|\bpi\b", code)} & set(dir(sympy.functions) + _CORE)
    lines = [f"from sympy import {', '.join(sorted(names))}"]
    if "stirling(" in code:
        lines.append("from sympy.functions.combinatorial.numbers import stirling")
    arguments = ", ".join(["n", "k", *parameters])
    lines += [
        f"\n\ndef {_name(formula)}({arguments}):",
        f'    """{_identity(target, source, formula)}."""',
        f"    {arguments} = map(S, ({arguments}))",
        f"    return {code}",
    ]
    return "\n".join(lines)


def _identity(target: Basis, source: Basis, formula: Formula) -> str:
    last = "n" if formula.stride == 1 else "n // 2"
    term = f"{_name(formula)}(n, k) {target._label(f'({_degree(formula)})')}"
    return f"{source._label('n')} = sum of {term} over k from 0 to {last}"


def _name(formula: Formula) -> str:
    return "alpha" if formula.stride == 1 else "beta"


def _degree(formula: Formula) -> str:
    return "n-k" if formula.stride == 1 else "n-2k"
