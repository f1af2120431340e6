"""Irrational and symbolic scalars, as quotients of FLINT's polynomials in their atoms.

The arithmetic takes the atoms for unknowns, which is right so long as no divisor is zero. What
relates them, such as sqrt(2)^2 = 2, is applied to test for zero and to write a result.
"""

from __future__ import annotations

from fractions import Fraction
from functools import lru_cache
from typing import TypeAlias

from flint import acb, fmpq, fmpq_mpoly, fmpq_mpoly_ctx, fmpz
from typing_extensions import override

from groupoid._runtime.lazy import sympy
from groupoid._scalars import ball_arithmetic, generators
from groupoid._scalars.reading import brief
from groupoid.errors import UnavailableError

Exact: TypeAlias = "fmpq | Expression"
"""A scalar of characteristic zero. A residue is held as a whole `fmpq`."""

_Operand: TypeAlias = "int | fmpz | fmpq | Expression"

_MOST_CONJUGATES = 6
"""A denominator with more square roots than this is left irrational."""


class Expression:
    """A quotient in lowest terms that is not a constant. It mixes with ints and `fmpq`."""

    __slots__ = ("bottom", "top")

    def __init__(self, top: fmpq_mpoly, bottom: fmpq_mpoly | None = None) -> None:
        self.top, self.bottom = top, top.context().constant(1) if bottom is None else bottom

    def __neg__(self) -> Expression:
        return Expression(-self.top, self.bottom)

    def __add__(self, other: _Operand) -> Exact:
        if not isinstance(other, Expression):
            if not isinstance(other, int | fmpz | fmpq):
                return NotImplemented
            return Expression(self.top + self.bottom * other, self.bottom) if other else self
        a, b, c, d = self._beside(other)
        common = b.gcd(d)
        top = a * (d / common) + c * (b / common)
        shared = top.gcd(common)
        return _demoted(top / shared, b / common * (d / shared))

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
            return Expression(self.top * other, self.bottom) if other else fmpq()
        a, b, c, d = self._beside(other)
        first, second = a.gcd(d), c.gcd(b)
        return _demoted(a / first * (c / second), b / second * (d / first))

    def __rmul__(self, other: _Operand) -> Exact:
        return self * other

    def __truediv__(self, other: _Operand) -> Exact:
        return self * (other**-1 if isinstance(other, Expression) else 1 / fmpq(other))

    def __rtruediv__(self, other: _Operand) -> Exact:
        return self**-1 * other

    def __pow__(self, exponent: int) -> Exact:
        top, bottom = (self.top, self.bottom) if exponent >= 0 else (self.bottom, self.top)
        return _demoted(top ** abs(exponent), bottom ** abs(exponent))

    @override
    def __eq__(self, other: object) -> bool:
        """Whether the two are equal for all values of their symbols."""
        if not isinstance(other, int | fmpz | fmpq | Expression):
            return NotImplemented
        difference = self - other
        if not isinstance(difference, Expression):
            return not difference
        if (answer := ball_arithmetic.vanishes(difference.top)) is None:
            raise UnavailableError(
                f"it cannot be told whether {brief(difference.in_sympy())} is zero: "
                "simplify the numbers that went into it"
            )
        return answer

    @override
    def __hash__(self) -> int:
        return 0  # Equal expressions can be written in any number of ways.

    @override
    def __str__(self) -> str:
        return str(self.in_sympy())

    @override
    def __repr__(self) -> str:
        return str(self)

    def ball(self) -> acb:
        """The value at the working precision."""
        return ball_arithmetic.ball(self.top) / ball_arithmetic.ball(self.bottom)

    def in_sympy(self, *, factored: bool = False) -> sympy.Expr:
        """The denominator is always factored, and the numerator if it is asked for."""
        if self._is_constant and self.bottom.is_constant():
            return ball_arithmetic.expanded(self.top / self.bottom)
        below, above = _factors(self.bottom), _factors(self.top) if factored else None
        content = 1 / below[0] if above is None else above[0] / below[0]
        parts = [ball_arithmetic.expanded(self.top * content)] if above is None else above[1]
        rest = sympy.Mul(*parts, *(1 / part for part in below[1]))
        return rest if above is None else sympy.Rational(int(content.p), int(content.q)) * rest

    def settled(self) -> Exact:
        """The same number in its plainest form, which is an `fmpq` if it is rational."""
        atoms = generators.used(self.top, self.bottom)
        if all(atom.is_independent and atom.relation is None for atom in atoms):
            return self
        top, bottom = generators.together(*map(generators.reduced, (self.top, self.bottom)))
        plain = _lowest(*_rationalised(top, bottom))
        if not isinstance(plain, Expression):
            return plain
        if all(atom.is_independent for atom in atoms):
            return plain if self._is_constant or plain._size <= self._size else self
        if (rational := plain._as_rational()) is not None:
            return rational
        roots = (Expression(g.variable) for g in atoms if isinstance(g.atom, sympy.CRootOf))
        shorter = plain if plain._size < self._size else self
        return next((root for root in roots if root == plain), shorter)

    def _as_rational(self) -> fmpq | None:
        """The fraction that this is in disguise, if it is one.

        It is guessed from 256 bits, which settle any fraction with a denominator of up to 80 bits,
        and the guess is then checked.
        """
        with ball_arithmetic.precision(256):
            value = (ball_arithmetic.ball(self.top, 0) / ball_arithmetic.ball(self.bottom, 0)).real
        if not value.is_finite() or abs(value) > 2**128:
            return None
        near = Fraction(str(value.mid().fmpq())) if abs(value) > 2.0**-128 else Fraction()
        guess = near.limit_denominator(2**80)
        if abs(guess - near) > 2.0**-200:
            return None
        found = fmpq(guess.numerator, guess.denominator)
        return found if ball_arithmetic.vanishes(self.top - self.bottom * found) else None

    @property
    def _is_constant(self) -> bool:
        """Whether it is made of algebraic numbers alone."""
        atoms = generators.used(self.top, self.bottom)
        return all(
            g.relation is not None and g.atom.is_number and g.atom.is_algebraic for g in atoms
        )

    @property
    def _size(self) -> tuple[int, int]:
        degrees = self.top.total_degree() + self.bottom.total_degree()
        return len(self.top) + len(self.bottom), int(degrees)

    def _beside(self, other: Expression) -> list[fmpq_mpoly]:
        parts = [self.top, self.bottom, other.top, other.bottom]
        return parts if self.top.context() is other.top.context() else generators.together(*parts)


def _demoted(top: fmpq_mpoly, bottom: fmpq_mpoly) -> Exact:
    if top.is_zero():
        return fmpq()
    lead = bottom.leading_coefficient()  # A gcd is monic, so it leaves any common number standing.
    if top.is_constant() and bottom.is_constant():
        return fmpq(top.leading_coefficient() / lead)
    return Expression(top / lead, bottom / lead)


def _lowest(top: fmpq_mpoly, bottom: fmpq_mpoly) -> Exact:
    common = top.gcd(bottom)
    return _demoted(top / common, bottom / common)


def _rationalised(top: fmpq_mpoly, bottom: fmpq_mpoly) -> list[fmpq_mpoly]:
    """Multiplied by conjugates, if the denominator holds only a few square roots of numbers."""
    roots = generators.used(bottom)
    are_plain = all(g.is_independent and g.atom.is_algebraic and g.atom.is_number for g in roots)
    for root in roots if are_plain and (len(roots) <= _MOST_CONJUGATES or len(bottom) == 1) else ():
        pairs = zip(generators.of(bottom), bottom.context().gens(), strict=True)
        conjugate = bottom.compose(*(-x if g is root else x for g, x in pairs))
        if conjugate != bottom:
            products = top * conjugate, bottom * conjugate
            top, bottom = generators.together(*map(generators.reduced, products))
    return [top, bottom]


def _factors(polynomial: fmpq_mpoly) -> tuple[fmpq, list[sympy.Expr]]:
    """The content, and the other factors, each with the sign that SymPy would give it."""
    content, factors = polynomial.factor()
    parts = []
    for factor, power in factors:
        sign, part = _signed(factor.context(), tuple(factor.terms()))
        content *= sign ** int(power)
        parts.append(part ** int(power))
    return fmpq(content), parts


@lru_cache(maxsize=1024)  # The elements of a matrix share most of their factors.
def _signed(
    ring: fmpq_mpoly_ctx, terms: tuple[tuple[tuple[int, ...], fmpq], ...]
) -> tuple[int, sympy.Expr]:
    part = ball_arithmetic.expanded(ring.from_dict(dict(terms)))
    return (-1, -part) if part.is_Add and part.could_extract_minus_sign() else (1, part)
