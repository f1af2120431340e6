"""Exact scalars on their way in from users, and out to them."""

from __future__ import annotations

import copyreg
from collections.abc import Sequence
from fractions import Fraction
from typing import Any, TypeAlias

import numpy as np
from flint import fmpq
from typing_extensions import override

from groupoid._runtime.lazy import is_expression, is_irrational, sympy
from groupoid._scalars import ball_arithmetic, expansion_limit
from groupoid._scalars.expression import Exact, Expression, vanishes
from groupoid._scalars.normal_form import from_sympy as from_sympy
from groupoid._scalars.normal_form import require_finite
from groupoid._scalars.normal_form import settled as settled
from groupoid._scalars.notation import fraction
from groupoid._scalars.reading import brief, each, rational
from groupoid.errors import GroupoidError, UnavailableError, WrongTypeError

Public: TypeAlias = "Fraction | sympy.Expr"
"""An exact scalar as users see it."""

_MOST_REWRITINGS = 4
"""SymPy's rewriting of a normal form, and ours of SymPy's, come to rest within so many rounds."""

_PLAIN = {int, float, np.float64, str, Fraction, fmpq}


def read(value: object) -> Exact:
    """The exact value of any number. A complex float is read as its two decimals."""
    if type(value) in _PLAIN:
        return rational(value)
    if isinstance(value, Expression):
        return settled(value)
    is_from_mpmath = not is_expression(value) and hasattr(value, "_mpc_")
    if isinstance(value, complex | np.complexfloating) or is_from_mpmath:
        number: Any = value
        real, imaginary = rational(number.real), rational(number.imag)
        return real + imaginary * from_sympy(sympy.I) if imaginary else real
    if not is_irrational(value):
        return rational(value)
    expression: sympy.Expr = value
    require_finite(expression, written=expression)
    if not expression.is_commutative or expression.is_Matrix:
        raise WrongTypeError(f"{brief(value)} is not a scalar: give a number or a plain symbol")
    return settled(from_sympy(expression))


def read_all(values: object, what: str) -> list[Exact]:
    """The exact values of a sequence, or of a SymPy row or column."""
    total = expansion_limit.Total(what)

    def counted(value: object) -> Exact:
        exact = read(value)
        if isinstance(exact, Expression):
            total.add(exact.top, exact.bottom)
        return exact

    return each(counted, values, what)


def told_from_integers(value: Exact) -> Exact:
    """The same number. It is refused if it cannot be told from a whole number that it is near."""
    if isinstance(value, Expression):
        with ball_arithmetic.precision(ball_arithmetic.QUICK_BITS):
            ball = value.ball(sample=0)
            near = ball.real.unique_fmpz() if ball.imag.contains(0) else None
        if near is not None and value == near:
            return fmpq(near)
    return value


def stable(value: Exact) -> Public:
    """The form in which a basis keeps a parameter or a node: reading it again changes nothing."""
    written = public(value)
    for _ in range(_MOST_REWRITINGS if isinstance(value, Expression) else 0):
        before, written = written, public(read(written))
        if written == before:
            break
    return written


def compared_by_value(value: object) -> object:
    """What stands for a basis's field in `==` and `hash`: the same, but for SymPy's scalars."""
    if type(value) is tuple and any(is_irrational(x) or type(x) is tuple for x in value):
        return tuple(map(compared_by_value, value))
    if not is_irrational(value):
        return value
    try:
        exact = read(value)
    except GroupoidError:  # It is not a scalar, so it is compared as it is written.
        return value
    return _Proved(exact) if isinstance(exact, Expression) else fraction(exact)


class _Proved:
    """An expression that equals another only if that is proved, and so never refuses to say."""

    def __init__(self, value: Expression) -> None:
        self._value = value

    @override
    def __eq__(self, other: object) -> bool:
        return isinstance(other, _Proved) and bool(vanishes(self._value - other._value))

    @override
    def __hash__(self) -> int:
        return hash(self._value)


def absolute(value: Exact) -> Exact:
    return from_sympy(abs(value.in_sympy())) if isinstance(value, Expression) else abs(value)


def conjugate(value: Exact) -> Exact:
    """The complex conjugate. A symbol is taken to be real, unless it is declared not to be."""
    if not isinstance(value, Expression):
        return value
    written = value.in_sympy()
    reals = {x: sympy.Dummy(real=True) for x in written.free_symbols if x.is_real is None}
    found = sympy.conjugate(written.xreplace(reals))
    return read(found.xreplace({real: x for x, real in reals.items()}))


def is_real(value: Exact) -> bool:
    """Whether it is its own `conjugate`."""
    return bool(conjugate(value) == value)


def public(value: Exact) -> Public:
    return value.in_sympy() if isinstance(value, Expression) else fraction(value)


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


def _pickled(value: Expression) -> tuple[Any, ...]:
    """Each process has generators of its own, so it is SymPy's form that is kept."""
    return read, (value.in_sympy(),)


copyreg.pickle(Expression, _pickled)
