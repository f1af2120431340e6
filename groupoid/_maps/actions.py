"""What the operators do to a polynomial, whatever its basis."""

from __future__ import annotations

from typing import TypeAlias

import attrs

from groupoid._scalars.expression import Exact
from groupoid._scalars.rings import Poly, Ring
from groupoid.errors import UnavailableError


@attrs.frozen
class Derivative:
    """Of order 0, it is the inclusion."""

    order: int

    @property
    def growth(self) -> int:
        """By how much the degree rises."""
        return -self.order

    @property
    def numbers(self) -> tuple[Exact, ...]:
        return ()

    def __call__(self, polynomial: Poly, ring: Ring) -> Poly:
        for _ in range(min(self.order, len(polynomial))):
            polynomial = polynomial.derivative()
        return polynomial


@attrs.frozen
class Integral:
    """The antiderivative that is zero at `start`."""

    start: Exact
    growth = 1

    @property
    def numbers(self) -> tuple[Exact, ...]:
        return (self.start,)

    def __call__(self, polynomial: Poly, ring: Ring) -> Poly:
        p, terms = ring.field.characteristic, list(enumerate(polynomial.coeffs(), 1))
        if p and any(value for degree, value in terms if degree % p == 0):
            raise UnavailableError(
                f"to integrate degree {p - 1} is to divide by {p}, which is 0 in "
                f"{ring.field}: keep to lower degrees, or choose a larger prime"
            )
        raised = (value / degree if value else value for degree, value in terms)
        found = ring.polynomial(raised).left_shift(1)
        return found + -found(ring.scalar(self.start))


@attrs.frozen
class Multiplication:
    """By the polynomial with these coefficients of 1, x, x^2, ..."""

    numbers: tuple[Exact, ...]

    @property
    def growth(self) -> int:
        return len(self.numbers) - 1

    def __call__(self, polynomial: Poly, ring: Ring) -> Poly:
        return polynomial * ring.polynomial(ring.scalars(self.numbers))


Action: TypeAlias = Derivative | Integral | Multiplication
