"""The rings that an algorithm can compute in. It is written once, against `Ring`.

Rationals and residues are FLINT's. Expressions hold any other exact number. Balls give floats that
are right to the last digit, where the exact numbers would be irrational.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from functools import cache
from typing import Any, ClassVar, TypeAlias

import attrs
from flint import (
    acb,
    acb_mat,
    acb_poly,
    arb,
    fmpq,
    fmpq_mat,
    fmpq_poly,
    fmpz_mod_ctx,
    fmpz_mod_mat,
    fmpz_mod_poly_ctx,
)
from typing_extensions import override

from groupoid._runtime.lazy import sympy
from groupoid._scalars import scalars
from groupoid._scalars.expression import Exact, Expression
from groupoid._scalars.field import QQ, Field
from groupoid._scalars.polynomial import Polynomial
from groupoid._scalars.reading import brief
from groupoid.errors import BasisError

Scalar: TypeAlias = Any
"""A number of whichever ring is in use."""

Poly: TypeAlias = Any
"""A polynomial of whichever ring is in use. It also serves as a vector."""


class Ring:
    """The rationals, and what the other rings change."""

    field: Field = QQ

    rank: ClassVar[int] = 0
    """Of two rings, that of the higher rank holds the numbers of both."""

    def scalar(self, value: Exact | int) -> Scalar:
        return fmpq(value) if isinstance(value, int) else value

    def scalars(self, values: Iterable[Exact | int]) -> list[Scalar]:
        return list(map(self.scalar, values))

    def exact(self, value: Scalar) -> Exact:
        """A result, as it is kept."""
        return scalars.settled(value)

    def polynomial(self, coefficients: Iterable[Scalar] = ()) -> Poly:
        return fmpq_poly(list(coefficients))

    def padded(self, polynomial: Poly, length: int) -> list[Scalar]:
        """The first `length` coefficients, zeros included."""
        coefficients = list(polynomial.coeffs()[:length])
        return coefficients + [self.scalar(0)] * (length - len(coefficients))

    def unit(self, index: int, length: int) -> list[Scalar]:
        """The vector that is 1 in this place and 0 elsewhere."""
        zero = [self.scalar(0)]
        return [*zero * index, self.scalar(1), *zero * (length - index - 1)]

    def compose(self, outer: Poly, inner: Poly) -> Poly:
        return outer(inner)

    def values(self, polynomial: Poly, points: Sequence[Scalar]) -> list[Scalar]:
        return list(map(polynomial, points))

    def flint_matrix(self, rows: Sequence[Sequence[Scalar]]) -> Any:
        """FLINT's own matrix, or `None` if it has none for these numbers."""
        return fmpq_mat(list(map(list, rows)))


@attrs.frozen
class Residues(Ring):
    field: Field
    rank = 1

    @override
    def scalar(self, value: Exact | int) -> Scalar:
        ring = _ring(self.field)
        if isinstance(value, int):
            return ring(value)
        if isinstance(value, Expression):
            raise BasisError(
                f"{brief(value)} is not rational, so it has no residue in {self.field}: "
                "give a whole number or a fraction"
            )
        if not (bottom := ring(value.q)):
            raise BasisError(
                f"the denominator of {brief(value)} is 0 modulo {self.field.characteristic}: "
                "choose another prime"
            )
        return ring(value.p) if value.q == 1 else ring(value.p) / bottom

    @override
    def exact(self, value: Scalar) -> Exact:
        return fmpq(int(value))

    @override
    def polynomial(self, coefficients: Iterable[Scalar] = ()) -> Poly:
        return _polynomial_ring(self.field)(list(coefficients))

    @override
    def compose(self, outer: Poly, inner: Poly) -> Poly:
        return outer.compose(inner)

    @override
    def values(self, polynomial: Poly, points: Sequence[Scalar]) -> list[Scalar]:
        return list(polynomial.multipoint_evaluate(list(points)))

    @override
    def flint_matrix(self, rows: Sequence[Sequence[Scalar]]) -> Any:
        return fmpz_mod_mat(list(map(list, rows)), _ring(self.field))


class AnalyticRing(Ring):
    """A ring that also has the functions by which irrational bases are defined."""

    def pi(self) -> Scalar:
        raise NotImplementedError

    def function(self, name: str, argument: Scalar) -> Scalar:
        """`sqrt`, `gamma`, `exp`, `cos` or `sin`."""
        raise NotImplementedError

    def power(self, base: Scalar, exponent: Scalar) -> Scalar:
        raise NotImplementedError


class _Expressions(AnalyticRing):
    rank = 1

    @override
    def polynomial(self, coefficients: Iterable[Scalar] = ()) -> Poly:
        return Polynomial(coefficients)

    @override
    def flint_matrix(self, rows: Sequence[Sequence[Scalar]]) -> None:
        return None

    @override
    def pi(self) -> Scalar:
        return scalars.from_sympy(sympy.pi)

    @override
    def function(self, name: str, argument: Scalar) -> Scalar:
        return scalars.from_sympy(getattr(sympy, name)(scalars.in_sympy(argument, factored=True)))

    @override
    def power(self, base: Scalar, exponent: Scalar) -> Scalar:
        return scalars.from_sympy(scalars.in_sympy(base) ** scalars.in_sympy(exponent))


@attrs.frozen
class Balls(AnalyticRing):
    """Complex balls, to be used while FLINT's working precision is this many bits."""

    bits: int
    covers_floats: bool = False
    """Whether a result that was computed in floats is to be widened by its rounding errors."""
    rank = 2

    @override
    def scalar(self, value: Exact | int) -> Scalar:
        return value.ball() if isinstance(value, Expression) else acb(arb(value))

    @override
    def polynomial(self, coefficients: Iterable[Scalar] = ()) -> Poly:
        return acb_poly(list(coefficients))

    @override
    def flint_matrix(self, rows: Sequence[Sequence[Scalar]]) -> Any:
        return acb_mat(list(map(list, rows)))

    @override
    def pi(self) -> Scalar:
        return acb.pi()

    @override
    def function(self, name: str, argument: Scalar) -> Scalar:
        return getattr(argument, name)()

    @override
    def power(self, base: Scalar, exponent: Scalar) -> Scalar:
        return base**exponent


class _FloatRing(Ring):
    """NumPy's floats. They have arrays, but no polynomials or matrices of FLINT's."""

    rank = 3


FLOATS = _FloatRing()
RATIONALS = Ring()
EXPRESSIONS = _Expressions()


def of(field: Field, values: Iterable[object] = ()) -> Ring:
    """The smallest ring that holds these numbers of this field."""
    if field.characteristic:
        return Residues(field)
    return EXPRESSIONS if Expression in set(map(type, values)) else RATIONALS


def is_plain_zero(value: Scalar) -> bool:
    """Whether a term can be skipped. No ball is false, and no expression is tested."""
    return value.is_zero() if isinstance(value, acb) else not value


def joined(*rings: Ring) -> Ring:
    """The ring that holds the numbers of all these, which are of one field."""
    return max(rings, key=lambda ring: ring.rank)


def read(field: Field, values: object, what: str) -> list[Exact]:
    """A user's numbers as scalars of a field."""
    found = scalars.read_all(values, what)
    if not field.characteristic:
        return found
    residues = Residues(field)
    return list(map(residues.exact, residues.scalars(found)))


def read_one(field: Field, value: object) -> Exact:
    own = of(field)
    return own.exact(own.scalar(scalars.read(value)))


@cache
def _ring(field: Field) -> fmpz_mod_ctx:
    return fmpz_mod_ctx(field.characteristic)


@cache
def _polynomial_ring(field: Field) -> fmpz_mod_poly_ctx:
    return fmpz_mod_poly_ctx(_ring(field))
