"""The dot product alpha3(n, k) = sum over v of alpha1(n - v, k - v) alpha2(n, v).

Parity in the left factor skips the terms with k - v odd, and parity in the right factor those
with v odd. With parity in both, the sum is the same one in beta form.
"""

from __future__ import annotations

from collections.abc import Sequence
from itertools import accumulate, count

import attrs

from groupoid import limits
from groupoid._formulas.factors import Factor
from groupoid._runtime.lazy import sympy
from groupoid._scalars.extensions import special
from groupoid._scalars.formula_algebra import Algebra, Scalar, symbols


def element(factors: Sequence[Factor], m: Algebra, n: int, k: int) -> Scalar:
    """One element of a product, from the last column of each partial product."""
    limits._require("exact_length", k, "the dot product has {} terms")
    column: dict[int, Scalar] = {}
    steps = [k + 1, *accumulate((factor.stride for factor in factors), min)]
    for position in reversed(range(len(factors))):
        factor, step = factors[position], steps[position]  # The least stride of those to its left.
        wanted, stride = range(k % step, k + 1, step), factor.stride
        if position == len(factors) - 1:
            column = {w: factor.term(m, n, w // stride) for w in wanted if w % stride == 0}
            continue
        before, column = column, {}
        for w in wanted:
            used = [v for v in before if v <= w and (w - v) % stride == 0]
            if used:
                column[w] = sum(factor.term(m, n - v, (w - v) // stride) * before[v] for v in used)
    return column.get(k, m.number(0))


@attrs.frozen
class Formula:
    """An expression in n and k. With stride 2 it is in beta form."""

    expression: sympy.Expr
    stride: int

    def at(self, degree: sympy.Expr | int, offset: sympy.Expr | int) -> sympy.Expr:
        n, k = symbols()
        return self.expression.xreplace({n: sympy.sympify(degree), k: sympy.sympify(offset)})

    def with_stride(self, stride: int) -> sympy.Expr:
        """The expression as alpha (stride 1) or as beta (stride 2)."""
        n, k = symbols()
        if stride >= self.stride:
            return self.at(n, stride // self.stride * k)
        return sympy.Piecewise((self.at(n, k / 2), sympy.Eq(k % 2, 0)), (0, True))


def without_diagonals(parts: Sequence[Formula]) -> list[Formula]:
    """The factors of a product, with each diagonal one taken into its neighbour."""
    (n, k), found = symbols(), list[Formula]()
    for right in parts:
        left = found[-1] if found else None
        if left and _is_diagonal(left):
            found[-1] = Formula(left.at(n - right.stride * k, 0) * right.expression, right.stride)
        elif left and _is_diagonal(right):
            found[-1] = Formula(left.expression * right.at(n, 0), left.stride)
        else:
            found.append(right)
    return found


def _is_diagonal(formula: Formula) -> bool:
    return sympy.KroneckerDelta(symbols()[1], 0) in sympy.Mul.make_args(formula.expression)


@attrs.frozen
class Series:
    """A dot product: `summand` added up over `index` from 0 to k // `pace`."""

    summand: sympy.Expr
    index: sympy.Symbol
    pace: int
    stride: int

    @classmethod
    def of(cls, left: Formula, right: Formula) -> Series:
        n, k = symbols()
        taken = {s.name for f in (left, right) for s in f.expression.atoms(sympy.Symbol)}
        names = (name for i in count() for name in (f"v{i or ''}", f"w{i or ''}"))
        v = sympy.Symbol(next(name for name in names if name not in taken), integer=True)
        if left.stride == right.stride:
            return cls(left.at(n - left.stride * v, k - v) * right.at(n, v), v, 1, left.stride)
        if left.stride == 2:
            return cls(left.at(n - k + 2 * v, v) * right.at(n, k - 2 * v), v, 2, 1)
        return cls(left.at(n - 2 * v, k - 2 * v) * right.at(n, v), v, 2, 1)

    def as_formula(self) -> Formula:
        _, k = symbols()
        summand = sympy.powsimp(self.summand, combine="exp")
        return Formula(special.Sum(summand, (self.index, 0, k // self.pace)), self.stride)
