"""The identity s_n = sum of coefficient times t, as text, LaTeX or a Python function."""

from __future__ import annotations

import keyword
import re
from collections.abc import Iterable, Sequence
from typing import NamedTuple

import attrs

from groupoid._formulas import bands
from groupoid._formulas.bands import Band
from groupoid._formulas.dot import Formula
from groupoid._formulas.tidy import merged
from groupoid._runtime.lazy import sympy
from groupoid._scalars.extensions import printers, special
from groupoid._scalars.formula_algebra import SYMBOLIC, symbols
from groupoid._scalars.notation import latex_text
from groupoid.bases import Basis, Jacobi
from groupoid.bases._labels import letter

_CORE = ["Eq", "Mod", "S", "pi"]
_BUILT_IN = {"map", "range", "stirling", "sum"}


class _Style(NamedTuple):
    """How to write in text, or in LaTeX."""

    is_latex: bool

    def of(self, expression: sympy.Expr) -> str:
        return str((printers.Latex if self.is_latex else printers.Text)().doprint(expression))

    def bracketed(self, text: str) -> str:
        return rf"\left({text}\right)" if self.is_latex else f"({text})"

    def sum_of(self, terms: Iterable[tuple[sympy.Expr, str]]) -> str:
        """Each factor times its name."""
        text = ""
        for factor, name in (term for term in terms if term[0] != 0):
            is_negative = factor.could_extract_minus_sign() and not factor.is_Add
            size = _negated(factor) if is_negative else factor
            text += f" {'-' if is_negative else '+'} {self.times(size, name)}"
        return text[3:] if text[1] == "+" else f"-{text[3:]}"

    def times(self, factor: sympy.Expr, name: str) -> str:
        written = self.bracketed(self.of(factor)) if factor.is_Add else self.of(factor)
        return name if factor == 1 else written + (r" \, " if self.is_latex else "*") + name

    def vector(self, basis: Basis, letter: str, degree: str) -> str:
        """P_n^(a,b); or with `letter`, if the family's own would leave out an option."""
        index = f"{{{degree}}}" if self.is_latex else degree if degree == "n" else f"({degree})"
        if letter:
            return f"{letter}_{index}"
        labels = (
            attrs.evolve(basis._labels, letter="P") if isinstance(basis, Jacobi) else basis._labels
        )
        name = labels.latex(degree) if self.is_latex else labels.text(index)
        given = ",".join(self.of(SYMBOLIC.number(value)) for value in basis._given().values())
        return name + (f"^{{({given})}}" if self.is_latex else f"^({given})") * bool(given)


def _negated(product: sympy.Expr) -> sympy.Expr:
    """With no number multiplied into a bracket."""
    number, rest = product.as_coeff_Mul()
    return sympy.Mul(-number, rest, evaluate=number == -1 or not rest.is_Add)


def as_text(target: Basis, source: Basis, formula: Formula) -> str:
    style, (t, s) = _Style(is_latex=False), _letters(target, source)
    left, right = style.vector(source, s, "n"), style.vector(target, t, _degree(formula))
    last, key = "n" if formula.stride == 1 else "n // 2", f", s = {source!r}, t = {target!r}"
    lines = [
        f"{left} = sum of {_name(formula)}(n, k) {right} over k from 0 to {last}{key * bool(t)}",
        f"{_name(formula)}(n, k) = {style.of(merged(formula.expression, everywhere=True))}",
    ]
    if band := bands.of(formula):
        since = f", for n >= {band.first}" * bool(band.first)
        lines.append(f"{left} = {_terms(style, band, formula.stride, target, t)}{since}")
    return "\n".join(lines)


def as_latex(target: Basis, source: Basis, formula: Formula) -> str:
    style, (t, s) = _Style(is_latex=True), _letters(target, source)
    key = rf", \quad s = {latex_text(repr(source))}, \; t = {latex_text(repr(target))}" * bool(t)
    left = style.vector(source, s, "n")
    if band := bands.of(formula):
        since = rf", \quad n \geq {band.first}" * bool(band.first)
        return f"{left} = {_terms(style, band, formula.stride, target, t)}{since}{key}"
    last = "n" if formula.stride == 1 else r"\lfloor n/2 \rfloor"
    coefficient = rf"\left[{style.of(merged(formula.expression, everywhere=True))}\right]"
    right = style.vector(target, t, _degree(formula))
    return rf"{left} = \sum_{{k=0}}^{{{last}}} {coefficient} {right}{key}"


def _terms(style: _Style, band: Band, stride: int, target: Basis, letter: str) -> str:
    degrees = (f"n-{stride * j}" if j else "n" for j in range(len(band.terms)))
    names = [style.vector(target, letter, degree) for degree in degrees]
    total, (top, bottom) = (
        style.sum_of(zip(band.terms, names, strict=True)),
        sympy.fraction(band.factor),
    )
    whole = style.bracketed(total) if len(names) > 1 and band.factor != 1 else total
    if style.is_latex or bottom == 1:
        return style.sum_of([(band.factor, whole)])
    divisor = style.of(bottom) if bottom.is_Atom else style.bracketed(style.of(bottom))
    return f"{style.sum_of([(top, whole)])}/{divisor}"


def recurrence(coefficients: Sequence[sympy.Expr], stride: int, *, as_latex: bool) -> str:
    name = "\\" * as_latex + ("alpha" if stride == 1 else "beta")
    names = (f"{name}(n, k{f' + {j}' * bool(j)})" for j in range(len(coefficients)))
    return f"{_Style(as_latex).sum_of(zip(coefficients, names, strict=True))} = 0"


def _letters(target: Basis, source: Basis) -> tuple[str, str]:
    """t and s, unless the families' own letters and parameters say everything."""

    def is_plain(basis: Basis) -> bool:
        given = basis._given()
        return not given or (bool(letter(type(basis))) and not given.keys() & {"domain", "scaling"})

    return ("", "") if is_plain(target) and is_plain(source) else ("t", "s")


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
    """For the docstring of a Python function."""
    last = "n" if formula.stride == 1 else "n // 2"
    left, right, key = source._labels.text("n"), target._labels.text(f"({_degree(formula)})"), ""
    if target._given() or source._given():
        left, right, key = "s_n", f"t_({_degree(formula)})", f", s = {source!r}, t = {target!r}"
    return f"{left} = sum of {_name(formula)}(n, k) {right} over k from 0 to {last}{key}"


def _name(formula: Formula) -> str:
    return "alpha" if formula.stride == 1 else "beta"


def _degree(formula: Formula) -> str:
    return "n-k" if formula.stride == 1 else "n-2k"
