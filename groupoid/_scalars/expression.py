"""Irrational and symbolic scalars, as quotients of FLINT's polynomials in their atoms.

The arithmetic takes the atoms for unknowns, which is right so long as no divisor is zero. What
relates them, such as sqrt(2)^2 = 2, is applied by `zero_test` and by `normal_form`.
"""

from __future__ import annotations

from collections.abc import Sequence
from functools import lru_cache
from itertools import chain
from typing import TypeAlias

from flint import acb, fmpq, fmpq_mpoly, fmpz
from typing_extensions import override

from groupoid._runtime.lazy import sympy
from groupoid._scalars import ball_arithmetic, zero_test
from groupoid._scalars.extensions import special
from groupoid._scalars.generators import Generator, Variables
from groupoid._scalars.reading import brief
from groupoid.errors import UnavailableError

Exact: TypeAlias = "fmpq | Expression"
"""A scalar of characteristic zero. A residue is held as a whole `fmpq`."""

_Operand: TypeAlias = "int | fmpz | fmpq | Expression"


class Expression:
    """A quotient in lowest terms that is not a constant. It mixes with ints and `fmpq`."""

    __slots__ = ("bottom", "top", "variables")

    def __init__(
        self, variables: Variables, top: fmpq_mpoly, bottom: fmpq_mpoly | None = None
    ) -> None:
        self.variables, self.top, self.bottom = variables, top, top**0 if bottom is None else bottom

    @staticmethod
    def of(generator: Generator) -> Expression:
        return Expression(generator.variables, generator.variables.variable(generator))

    def __neg__(self) -> Expression:
        return Expression(self.variables, -self.top, self.bottom)

    def __add__(self, other: _Operand) -> Exact:
        if not isinstance(other, Expression):
            if not isinstance(other, int | fmpz | fmpq):
                return NotImplemented
            top = self.top + self.bottom * other
            return Expression(self.variables, top, self.bottom) if other else self
        variables, ((a, b), (c, d)) = together([self, other])
        common = b.gcd(d)
        top = a * (d / common) + c * (b / common)
        shared = top.gcd(common)
        return _demoted(variables, top / shared, b / common * (d / shared))

    def __radd__(self, other: _Operand) -> Exact:
        return self + other

    def __sub__(self, other: _Operand) -> Exact:
        return self + -other

    def __rsub__(self, other: _Operand) -> Exact:
        return -self + other

    def __mul__(self, other: _Operand) -> Exact:
        if not isinstance(other, Expression):
            if not isinstance(other, int | fmpz | fmpq):
                return NotImplemented
            return Expression(self.variables, self.top * other, self.bottom) if other else fmpq()
        variables, ((a, b), (c, d)) = together([self, other])
        first, second = a.gcd(d), c.gcd(b)
        return _demoted(variables, a / first * (c / second), b / second * (d / first))

    def __rmul__(self, other: _Operand) -> Exact:
        return self * other

    def __truediv__(self, other: _Operand) -> Exact:
        return self * (other**-1 if isinstance(other, Expression) else 1 / fmpq(other))

    def __rtruediv__(self, other: _Operand) -> Exact:
        return self**-1 * other

    def __pow__(self, exponent: int) -> Exact:
        top, bottom = (self.top, self.bottom) if exponent >= 0 else (self.bottom, self.top)
        return _demoted(self.variables, top ** abs(exponent), bottom ** abs(exponent))

    @override
    def __eq__(self, other: object) -> bool:
        """Whether the two are equal for all values of their symbols."""
        if not isinstance(other, int | fmpz | fmpq | Expression):
            return NotImplemented
        if (answer := vanishes(self - other)) is None:
            raise UnavailableError(
                f"it cannot be told whether {brief(self - other)} is zero: "
                "simplify the numbers that went into it"
            )
        return answer

    @override
    def __hash__(self) -> int:
        return self.fingerprint() or 0

    @override
    def __str__(self) -> str:
        return special.written(self.in_sympy())

    @override
    def __repr__(self) -> str:
        return str(self)

    @property
    def generators(self) -> list[Generator]:
        """Those that really occur, the latest first."""
        return list(self.variables.degrees(self.top, self.bottom))

    @property
    def is_plainly_algebraic(self) -> bool:
        """Whether it is made of algebraic numbers alone, each with its relation."""
        return all(g.relation is not None and zero_test.is_algebraic(g) for g in self.generators)

    def ball(self, sample: int | None = None) -> acb:
        """The value at the working precision. Symbols take their values at the `sample` point."""
        top = ball_arithmetic.of_polynomial(self.top, self.variables, sample)
        return top / ball_arithmetic.of_polynomial(self.bottom, self.variables, sample)

    def fingerprint(self) -> int | None:
        """The same for equal values, however they are written, or `None` if there is no ball."""
        return ball_arithmetic.fingerprint(lambda: self.ball(sample=0))

    def in_sympy(self, *, factored: bool = False) -> sympy.Expr:
        """The denominator is always factored, and the numerator if it is asked for."""
        if self.bottom.is_constant() and (not factored or self.is_plainly_algebraic):
            return self.variables.in_sympy(self.top / self.bottom)
        below, above = self._factors(self.bottom), self._factors(self.top) if factored else None
        content = 1 / below[0] if above is None else above[0] / below[0]
        parts = [self.variables.in_sympy(self.top * content)] if above is None else above[1]
        rest = sympy.Mul(*parts, *(1 / part for part in below[1]))
        return rest if above is None else sympy.Rational(int(content.p), int(content.q)) * rest

    def _factors(self, polynomial: fmpq_mpoly) -> tuple[fmpq, list[sympy.Expr]]:
        """The content, and the other factors, each with the sign that SymPy would give it."""
        content, factors = polynomial.factor()
        parts = []
        for factor, power in factors:
            sign, part = _signed(self.variables, tuple(factor.terms()))
            content *= sign ** int(power)
            parts.append(part ** int(power))
        return fmpq(content), parts


def vanishes(value: Exact) -> bool | None:
    """Whether it is zero for all values of its symbols, or `None` if that cannot be told."""
    if not isinstance(value, Expression):
        return not value
    return zero_test.vanishes(value.top, value.variables)


def repeats(values: Sequence[Exact]) -> list[Exact]:
    """The settled values that equal an earlier one. One with no fingerprint may equal any other."""
    groups: dict[object, list[Exact]] = {None: []}
    found, is_mixed = [], Expression in set(map(type, values))
    for value in values:
        key = (
            _fingerprint(value) if is_mixed or isinstance(value, Expression) else (value.p, value.q)
        )
        rivals = chain(*groups.values()) if key is None else groups.get(key, []) + groups[None]
        if value in rivals:
            found.append(value)
        else:
            groups.setdefault(key, []).append(value)
    return found


def _fingerprint(value: Exact) -> int | None:
    if isinstance(value, Expression):
        return value.fingerprint()
    return ball_arithmetic.fingerprint(lambda: acb(value))


def together(values: Sequence[Exact]) -> tuple[Variables, list[list[fmpq_mpoly]]]:
    """Variables for all the values, and the numerator and the denominator of each in those."""
    own = [value.variables for value in values if isinstance(value, Expression)]
    variables = own[0] if own and own.count(own[0]) == len(own) else Variables.joined(own)
    return variables, [parts(value, variables) for value in values]


def parts(value: Exact, variables: Variables) -> list[fmpq_mpoly]:
    """The numerator and the denominator, in variables that include the value's own."""
    if isinstance(value, Expression):
        return variables.moved([value.top, value.bottom], value.variables)
    return [variables.context.constant(value), variables.context.constant(1)]


def quotient(variables: Variables, top: fmpq_mpoly, bottom: fmpq_mpoly | None = None) -> Exact:
    """The quotient of two polynomials, in lowest terms."""
    bottom = top**0 if bottom is None else bottom
    common = top.gcd(bottom)
    return _demoted(variables, top / common, bottom / common)


def _demoted(variables: Variables, top: fmpq_mpoly, bottom: fmpq_mpoly) -> Exact:
    if top.is_zero():
        return fmpq()
    lead = bottom.leading_coefficient()  # A gcd is monic, so it leaves any common number standing.
    if top.is_constant() and bottom.is_constant():
        return fmpq(top.leading_coefficient() / lead)
    return Expression(variables, top / lead, bottom / lead)


@lru_cache(maxsize=256)  # The elements of a matrix share most of their factors.
def _signed(
    variables: Variables, terms: tuple[tuple[tuple[int, ...], fmpq], ...]
) -> tuple[int, sympy.Expr]:
    part = variables.in_sympy(variables.context.from_dict(dict(terms)))
    return (-1, -part) if part.is_Add and part.could_extract_minus_sign() else (1, part)
