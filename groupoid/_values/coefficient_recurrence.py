"""The recurrence that a coefficient function satisfies."""

from __future__ import annotations

from typing import final

import attrs
from typing_extensions import override

from groupoid._formulas.deferred import typesetting
from groupoid._runtime.lazy import sympy


@final
@attrs.frozen(repr=False)
class CoefficientRecurrence:
    """What `a.recurrence` is, for a coefficient function `a`. It prints as an equation.

    `coefficients` are polynomials c[j] in `a.n` and `a.k`. The sum of c[j] a(n, k + j) is 0
    wherever k is from 0 up and a(n, k + order) belongs to a degree above 0.

    >>> from groupoid import ChangeOfBasis, bases
    >>> ChangeOfBasis(bases.Monomial(), bases.HermiteE()).beta.recurrence
    (n - 2*k)*(n - 2*k - 1)*beta(n, k) + 2*(k + 1)*beta(n, k + 1) = 0
    """

    coefficients: tuple[sympy.Expr, ...]
    _stride: int

    @property
    def order(self) -> int:
        """One less than the number of terms."""
        return len(self.coefficients) - 1

    @override
    def __repr__(self) -> str:
        return typesetting.recurrence(self.coefficients, self._stride, as_latex=False)

    def _repr_latex_(self) -> str:
        return f"$${typesetting.recurrence(self.coefficients, self._stride, as_latex=True)}$$"
