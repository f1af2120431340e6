"""The identity s_n = sum of coefficient times t, as text, LaTeX or a Python function."""

from __future__ import annotations

import keyword
import re

from groupoid._formulas.dot import Formula
from groupoid._formulas.terms import symbols
from groupoid._numbers.lazy import special, sympy
from groupoid._numbers.writing import latex_text
from groupoid.bases import Basis

_CORE = ["Eq", "Mod", "S", "pi"]
_BUILT_IN = {"map", "range", "stirling", "sum"}


def as_text(target: Basis, source: Basis, formula: Formula) -> str:
    coefficient = special.TextPrinter().doprint(formula.expression)
    return f"{_identity(target, source, formula)}\n{_name(formula)}(n, k) = {coefficient}"


def as_latex(target: Basis, source: Basis, formula: Formula) -> str:
    last = "n" if formula.stride == 1 else r"\lfloor n/2 \rfloor"
    coefficient = rf"\left[{special.LatexPrinter().doprint(formula.expression)}\right]"
    left, right, key = source._labels.latex("n"), target._labels.latex(_degree(formula)), ""
    if _need_key(target, source):
        left, right = "s_{n}", f"t_{{{_degree(formula)}}}"
        key = rf", \quad s = {latex_text(repr(source))}, \; t = {latex_text(repr(target))}"
    return rf"{left} = \sum_{{k=0}}^{{{last}}} {coefficient} {right}{key}"


def as_python(target: Basis, source: Basis, formula: Formula) -> str:
    """A module that needs only SymPy. The formula must be free of hypergeometric functions."""
    library = {*dir(sympy.functions), *_CORE}
    parameters = {
        s: sympy.Symbol(s.name + "_" * (keyword.iskeyword(s.name) or s.name in library | _BUILT_IN))
        for s in sorted(formula.expression.free_symbols - set(symbols()), key=str)
    }
    code = special.CodePrinter().doprint(formula.expression.xreplace(parameters))
    names = {"S", *re.findall(r"\w+", code)} & library
    lines = [f"from sympy import {', '.join(sorted(names))}"]
    if "stirling(" in code:
        lines.append("from sympy.functions.combinatorial.numbers import stirling")
    arguments = ", ".join(["n", "k", *map(str, parameters.values())])
    lines += [
        f"\n\ndef {_name(formula)}({arguments}):",
        f'    """{_identity(target, source, formula)}."""',
        f"    {arguments} = map(S, ({arguments}))",
        f"    return {code}",
    ]
    return "\n".join(lines)


def _identity(target: Basis, source: Basis, formula: Formula) -> str:
    last = "n" if formula.stride == 1 else "n // 2"
    left, right, key = source._labels.text("n"), target._labels.text(f"({_degree(formula)})"), ""
    if _need_key(target, source):
        left, right, key = "s_n", f"t_({_degree(formula)})", f", s = {source!r}, t = {target!r}"
    return f"{left} = sum of {_name(formula)}(n, k) {right} over k from 0 to {last}{key}"


def _need_key(target: Basis, source: Basis) -> bool:
    """Whether a family's letter would leave out a parameter or an option."""
    return bool(target._given() or source._given())


def _name(formula: Formula) -> str:
    return "alpha" if formula.stride == 1 else "beta"


def _degree(formula: Formula) -> str:
    return "n-k" if formula.stride == 1 else "n-2k"
