"""Rewriting a term in the factorials, binomials and rising factorials that a person would write.

Every step is an identity for all 0 <= stride k <= n: none brings in a new 0/0 at an edge.
"""

from __future__ import annotations

from collections import Counter
from itertools import combinations_with_replacement, permutations

import attrs

from groupoid._formulas.terms import Rising, Term
from groupoid._runtime.lazy import sympy
from groupoid._scalars.formula_algebra import symbols

_LARGEST_OFFSET = 12
"""A rising factorial that starts further than this from a multiple of n and k is left as it is."""


def tidy(expression: sympy.Expr, stride: int) -> sympy.Expr:
    """The same term, with n = 0 set apart if that makes the rest simpler."""
    n, k = symbols()
    whole = _Tidier(stride, 0).rewrite(expression)
    later = _Tidier(stride, 1).rewrite(expression)
    first = expression.subs(k, 0).subs(n, 0)
    if later == whole or later.subs(k, 0).subs(n, 0) == first:
        return later
    return sympy.Piecewise((first, sympy.Eq(n, 0)), (later, True))


def merged(expression: sympy.Expr, *, everywhere: bool) -> sympy.Expr:
    """With (a)_p (a + p + 1)_q written as (a)_(p+q+1) / (a + p).

    That can read 0/0 at a special value of a parameter. Unless `everywhere`, it is done only where
    a is free of n and k, since the formula then has such a zero already.
    """
    if isinstance(expression, sympy.Piecewise):
        return sympy.Piecewise(*((merged(e, everywhere=everywhere), c) for e, c in expression.args))
    powers = expression.as_powers_dict()
    risings = [base for base in powers if isinstance(base, sympy.rf)]
    for first, second in permutations(risings, 2):
        (start, length), sign = first.args, powers[first]
        is_allowed = sign == powers[second] and (everywhere or not start.has(*symbols()))
        if is_allowed and second.args[0] == start + length + 1:
            whole = sympy.rf(start, length + second.args[1] + 1) / (start + length)
            return merged(expression * (whole / (first * second)) ** sign, everywhere=everywhere)
    return expression


@attrs.define
class _Tidier:
    stride: int
    least_n: int
    _factorials: Counter[sympy.Expr] = attrs.field(init=False, factory=Counter)
    _linear: Counter[sympy.Expr] = attrs.field(init=False, factory=Counter)
    _term: Term = attrs.field(init=False, factory=Term)

    def rewrite(self, expression: sympy.Expr) -> sympy.Expr:
        n, k = symbols()
        diagonal = sympy.KroneckerDelta(k, 0)
        expression = expression.xreplace({sympy.rf(0, k): diagonal})
        if self.least_n:
            expression = expression.subs(sympy.KroneckerDelta(n, 0), 0)
        if diagonal in sympy.Mul.make_args(expression):
            return diagonal * self.rewrite(expression.subs(k, 0))
        self._term = term = Term.of(expression)
        for rising, exponent in list(term.risings.items()):
            if self._into_factorials(rising, exponent):
                del term.risings[rising]
        while self._telescope():
            pass
        binomials = self._binomials()
        self._absorb_linear()
        powers = self._powers()
        return sympy.Mul(
            term.rest,
            *powers,
            *binomials,
            *(factor**e for factor, e in self._linear.items()),
            *(sympy.factorial(top) ** e for top, e in self._factorials.items()),
            *(sympy.rf(*rising) ** e for rising, e in term.risings.items()),
        )

    def _least(self, form: sympy.Expr) -> sympy.Expr | None:
        """The least value of a form that is linear in n and k alone, if it has one."""
        n, k = symbols()
        constant, along_n, along_k = form.as_coeff_Add()[0], form.coeff(n), form.coeff(k)
        if not (along_n.is_Integer and along_k.is_Integer):
            return None
        slope = min(along_n, along_k + self.stride * along_n)
        is_linear = form == constant + along_n * n + along_k * k
        return constant + self.least_n * slope if is_linear and slope >= 0 else None

    def _into_factorials(self, rising: Rising, exponent: int) -> bool:
        """Move a rising factorial into factorials, if it starts at an integer or a half."""
        start, length = rising
        least, offset = self._least(start), start.as_coeff_Add()[0]
        if least is None or self._least(start + length) is None or abs(offset) > _LARGEST_OFFSET:
            return False
        if start.is_Integer and start <= 0 < exponent:
            self._term.rest *= sympy.binomial(-start, length) ** exponent
            self._term.multiply_power(-1, length * exponent)
            self._factorials[length] += exponent
            return True
        if offset.q > 2 or (offset.q == 1 and least <= 0):
            return False
        self._multiply_gamma(start + length, exponent)
        self._multiply_gamma(start, -exponent)
        return True

    def _multiply_gamma(self, argument: sympy.Expr, exponent: int) -> None:
        """Multiply by Gamma(z + c), as z! or Gamma(z + 1/2) / sqrt(pi), times linear factors."""
        offset, z = argument.as_coeff_Add()
        origin = sympy.Rational(1, offset.q)
        for i in range(min(offset - origin, 0), max(offset - origin, 0)):
            self._multiply_linear(z + origin + i, exponent if i >= 0 else -exponent)
        if origin == 1:
            self._factorials[z] += exponent
        else:  # The duplication formula.
            self._factorials[2 * z] += exponent
            self._factorials[z] -= exponent
            self._term.multiply_power(4, -z * exponent)

    def _multiply_linear(self, factor: sympy.Expr, exponent: int) -> None:
        content, primitive = factor.as_content_primitive()
        self._term.rest *= content**exponent
        self._linear[primitive] += exponent

    def _telescope(self) -> bool:
        """Join one pair of rising factorials that share an end, as (a)_n / (a + n - k)_k."""
        risings = self._term.risings
        spans = [
            (rising, (rising[0], rising[0] + rising[1])[:: 1 if exponent > 0 else -1])
            for rising, exponent in risings.items()
            if exponent
        ]
        for (first, (low, middle)), (second, (joint, high)) in permutations(spans, 2):
            for start, end, sign in ((low, high, 1), (high, low, -1)):
                least = self._least(end - start) if middle == joint else None
                if least is not None and least >= 0:
                    for used in (first, second):
                        risings[used] -= 1 if risings[used] > 0 else -1
                    risings[start, end - start] += sign
                    return True
        return False

    def _binomials(self) -> list[sympy.Expr]:
        """Take (a + b)! / (a! b!) and its reciprocal out of the factorials, central ones first."""
        found, factorials = [], self._factorials
        pairs = combinations_with_replacement(sorted(filter(None, factorials), key=str), 2)
        for a, b in sorted(pairs, key=lambda pair: pair[0] != pair[1]):
            for sign in (1, -1):
                if sign * factorials[a + b] > 0 and all(
                    -sign * factorials[x] > (a == b) for x in (a, b)
                ):
                    factorials[a + b] -= sign
                    factorials[a] += sign
                    factorials[b] += sign
                    found.append(sympy.binomial(a + b, min(a, b, key=sympy.count_ops)) ** sign)
        return found

    def _absorb_linear(self) -> None:
        """Write (z + 1) z! as (z + 1)!, and z! / z as (z - 1)!."""
        for z in [z for z in self._factorials if z]:
            for step in (1, -1):
                top = z
                while exponent := self._factorials[top]:
                    sign, factor = (1 if exponent > 0 else -1), top + max(step, 0)
                    least = self._least(factor)
                    if self._linear[factor.primitive()[1]] * sign * step <= 0 or not least:
                        break
                    self._multiply_linear(factor, -sign * step)
                    self._factorials[top] -= sign
                    top += step
                    self._factorials[top] += sign

    def _powers(self) -> list[sympy.Expr]:
        """The powers, each taking in its share of the constant, with signs reduced modulo 2."""
        powers = []
        for base, exponent in self._term.powers.items():
            if base == -1:
                parts = exponent.as_coefficients_dict().items()
                exponent = sum(part * (times % 2) for part, times in parts)
            elif not exponent.is_number and sympy.sympify(base).is_Integer:
                share = sympy.multiplicity(base, abs(self._term.rest.as_coeff_Mul()[0]))
                self._term.rest /= sympy.Integer(base) ** share
                exponent += share
            powers.append(sympy.sympify(base) ** exponent)
        return powers
