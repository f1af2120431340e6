"""Exact scalars on their way in from users, and out to them."""

from __future__ import annotations

import copyreg
from collections.abc import Sequence
from fractions import Fraction
from functools import lru_cache
from math import prod
from typing import Any, TypeAlias

import numpy as np
from flint import fmpq, fmpq_mpoly

from groupoid._runtime.lazy import is_expression, is_irrational, sympy
from groupoid._scalars import generators
from groupoid._scalars.expression import Exact, Expression
from groupoid._scalars.notation import fraction, literal
from groupoid._scalars.reading import brief, each, rational
from groupoid.errors import InputError, UnavailableError, WrongTypeError

Public: TypeAlias = "Fraction | sympy.Expr"
"""An exact scalar as users see it."""

_LARGEST_POWER = 256
"""A higher power of an expression is an atom of its own, and is not multiplied out."""

_TRIAL_DIVISION = 2**16
"""Prime factors are sought up to here, which is quick. A larger rest is left whole."""

_PLAIN = {int, float, np.float64, str, Fraction, fmpq}


def read(value: object) -> Exact:
    """The exact value of any number. A complex float is read as its two decimals."""
    if type(value) in _PLAIN:
        return rational(value)
    if isinstance(value, Expression):
        return value.settled()
    is_from_mpmath = not is_expression(value) and hasattr(value, "_mpc_")
    if isinstance(value, complex | np.complexfloating) or is_from_mpmath:
        number: Any = value
        real, imaginary = rational(number.real), rational(number.imag)
        return real + imaginary * from_sympy(sympy.I) if imaginary else real
    if not is_irrational(value):
        return rational(value)
    expression: sympy.Expr = value
    if expression.has(sympy.nan, sympy.zoo, sympy.oo, -sympy.oo):
        raise InputError(f"{brief(value)} is not finite: give a number or a symbol")
    if not expression.is_commutative or expression.is_Matrix:
        raise WrongTypeError(f"{brief(value)} is not a scalar: give a number or a plain symbol")
    return settled(from_sympy(expression))


def read_all(values: object, what: str) -> list[Exact]:
    """The exact values of a sequence, or of a SymPy row or column."""
    return each(read, values, what)


def settled(value: Exact) -> Exact:
    return value.settled() if isinstance(value, Expression) else value


def absolute(value: Exact) -> Exact:
    return from_sympy(abs(value.in_sympy())) if isinstance(value, Expression) else abs(value)


def public(value: Exact) -> Public:
    return value.in_sympy() if isinstance(value, Expression) else fraction(value)


def source(value: Exact) -> str:
    """Python for the number, given SymPy's names."""
    return str(value) if isinstance(value, Expression) else literal(value)


def in_sympy(value: Exact, *, factored: bool = False) -> sympy.Expr:
    if isinstance(value, Expression):
        return value.in_sympy(factored=factored)
    return sympy.Rational(int(value.p), int(value.q))


def fractions(values: Sequence[Exact], what: str, cure: str) -> list[fmpq]:
    """Settled values, if all of them are rational."""
    rationals = [value for value in values if not isinstance(value, Expression)]
    if len(rationals) < len(values):
        stray = next(value for value in values if isinstance(value, Expression))
        raise UnavailableError(
            f"{brief(stray)} is not rational, so fractions cannot hold {what}: use {cure}"
        )
    return rationals


@lru_cache(maxsize=4096)
def from_sympy(expression: sympy.Expr) -> Exact:
    if expression.is_Rational or expression.is_Float:
        return rational(expression)
    if expression.is_Add:
        return sum(map(from_sympy, expression.args), fmpq())
    if expression.is_Mul:
        return prod(map(from_sympy, expression.args), start=fmpq(1))
    if floats := expression.atoms(sympy.Float):
        return from_sympy(expression.xreplace({x: in_sympy(rational(x)) for x in floats}))
    base, exponent = expression.as_base_exp()
    share, rest = exponent.as_coeff_Mul(rational=True)
    if share.p == 1 or abs(share.p) > _LARGEST_POWER:
        return _atom(expression)
    root = from_sympy(base ** (rest / share.q))
    if share.p < 0 and root == 0:
        raise InputError(f"{brief(expression)} divides by zero: give a finite number")
    return root ** int(share.p)


def _atom(atom: sympy.Expr) -> Exact:
    if found := generators.known(atom):
        return Expression(found.variable)
    base, exponent = atom.as_base_exp()
    if base.is_Integer and base > 1 and exponent.is_Rational and not sympy.isprime(base):
        primes = sympy.factorint(base, limit=_TRIAL_DIVISION)
        if len(primes) > 1:
            roots = (from_sympy(sympy.Integer(p) ** (e * exponent)) for p, e in primes.items())
            return prod(roots, start=fmpq(1))
    is_free = base.is_Symbol or base is sympy.pi
    is_plain_root = exponent == sympy.S.Half and (is_free or base == -1 or _is_prime(base))
    independent = bool((is_free and exponent == 1) or is_plain_root)
    coefficients = _relation(atom)

    def relation(variable: fmpq_mpoly) -> fmpq_mpoly:
        terms = (c * Expression(variable) ** power for power, c in coefficients.items())
        total = sum(terms, fmpq())
        assert isinstance(total, Expression)
        return total.top

    found = generators.add(atom, relation if coefficients else None, independent=independent)
    return Expression(found.variable)


def _is_prime(number: sympy.Expr) -> bool:
    return bool(number.is_Integer and sympy.isprime(number))


def _relation(atom: sympy.Expr) -> dict[int, Exact]:
    """The coefficients, by power, of a polynomial that is zero at this atom, if one is known."""
    base, exponent = atom.as_base_exp()
    if exponent.is_Rational and exponent.p == 1 and exponent.q > 1:
        under = from_sympy(base)
        is_polynomial = not isinstance(under, Expression) or under.bottom.is_constant()
        return {int(exponent.q): fmpq(1), 0: -under} if is_polynomial else {}
    if isinstance(atom, sympy.CRootOf) or (base is sympy.E and atom.is_algebraic):
        minimal = sympy.minimal_polynomial(atom, polys=True)
        return {power: rational(c) for (power,), c in minimal.terms()}
    if isinstance(atom, sympy.sin):
        return {2: fmpq(1), 0: from_sympy(sympy.cos(*atom.args)) ** 2 - 1}
    if isinstance(atom, sympy.sinh):
        return {2: fmpq(1), 0: 1 - from_sympy(sympy.cosh(*atom.args)) ** 2}
    return {}


def _pickled(value: Expression) -> tuple[Any, ...]:
    """Each process numbers the atoms for itself, so it is SymPy's form that is kept."""
    return read, (value.in_sympy(),)


copyreg.pickle(Expression, _pickled)
