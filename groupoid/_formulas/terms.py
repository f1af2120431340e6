"""Hypergeometric terms: products of rising factorials, powers and whatever else."""

from __future__ import annotations

from collections import Counter

import attrs

from groupoid._runtime.lazy import sympy
from groupoid._scalars.formula_algebra import symbols

Rising = tuple["sympy.Expr", "sympy.Expr"]
"""The start and the length of a rising factorial."""


@attrs.define
class Term:
    """A product. `risings` and `powers` map each factor to its exponent."""

    risings: Counter[Rising] = attrs.Factory(Counter)
    powers: dict[sympy.Expr, sympy.Expr] = attrs.Factory(dict)
    rest: sympy.Expr = 1

    @classmethod
    def of(cls, expression: sympy.Expr) -> Term:
        term, one = cls(rest=sympy.Integer(1)), sympy.Integer(1)
        for factor in sympy.Mul.make_args(expression):
            base, exponent = factor.args if factor.is_Pow else (factor, one)
            is_fixed = not base.has(*symbols(), *exponent.free_symbols) and exponent.is_integer
            if (base.is_Rational or is_fixed) and not exponent.is_number:
                term.multiply_power(base, exponent)
            elif not exponent.is_Integer:
                term.rest *= factor
            elif isinstance(base, sympy.rf):
                term.risings[base.args] += int(exponent)
            elif isinstance(base, sympy.factorial):
                term.risings[one, base.args[0]] += int(exponent)
            elif isinstance(base, sympy.binomial):
                top, bottom = base.args
                term.risings[top - bottom + 1, bottom] += int(exponent)
                term.risings[one, bottom] -= int(exponent)
            else:
                term.rest *= factor
        return term

    def multiply_power(self, base: sympy.Expr, exponent: sympy.Expr) -> None:
        """Multiply by a power, held as powers of -1, of small primes and of irreducible factors."""
        number, rest = sympy.factor(sympy.sympify(base)).as_coeff_Mul()
        parts = sympy.factorrat(number, limit=100)
        for factor in sympy.Mul.make_args(rest) if rest != 1 else ():
            root, times = factor.as_base_exp()
            parts.update({root: times} if times.is_Integer else {factor: 1})
        for part, times in parts.items():
            self.powers[part] = sympy.expand(self.powers.get(part, 0) + times * exponent)
