"""What a graded basis tells the formulas: its coefficient functions, and its equation."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import NamedTuple, TypeAlias

from groupoid._scalars.expression import Exact
from groupoid._scalars.formula_algebra import Algebra, Scalar
from groupoid._scalars.polynomial import Polynomial

Term: TypeAlias = Callable[[Algebra, Scalar, Scalar], Scalar]
"""A coefficient function of n and k, in some algebra."""


class Expansion(NamedTuple):
    """A family to and from the powers of x - `centre`, each in a single term.

    With no centre, it is to and from the falling factorials. With stride 2 the terms are in beta
    form. They are `None` if the family is those powers, and `from_powers` is if it is not known.
    """

    centre: Exact | None
    stride: int
    to_powers: Term | None
    from_powers: Term | None

    @property
    def has_way_back(self) -> bool:
        """Whether the powers are known in terms of the family."""
        return self.from_powers is not None or self.to_powers is None


class Equation(NamedTuple):
    """Vector n makes sigma y'' + tau y' a multiple of y. With step 1 those are differences."""

    sigma: Polynomial
    tau: Polynomial
    step: int

    @staticmethod
    def of(sigma: Sequence[Exact | int], tau: Sequence[Exact | int], step: int = 0) -> Equation:
        return Equation(Polynomial(sigma), Polynomial(tau), step)
