"""How near to zero an algebraic number can be without being zero.

A number of degree d and height h that is not zero has a size of at least 2^(-d h). That is
Liouville's inequality, where h is Weil's absolute logarithmic height, here in bits. It and the
rules for h are in M. Waldschmidt, "Diophantine Approximation on Linear Algebraic Groups" (2000),
chapter 3.
"""

from __future__ import annotations

from collections.abc import Hashable, Iterable
from math import ceil, lcm, log2, prod

from flint import fmpz

from groupoid._runtime.lazy import sympy
from groupoid._scalars.cyclotomic import angle_in_turns

_Extensions = dict[Hashable, int]
"""What must be adjoined to the rationals, each with a bound on its degree."""

_CONDUCTOR = "conductor"
"""The key under which `_Extensions` has the order of a root of unity, and not its degree."""

_TRIGONOMETRIC_HEIGHT = 4
"""Twice a cosine or a sine of a fraction of a turn is an algebraic integer whose conjugates are
at most 2. So each has a height of at most 2 bits, and a quotient of two at most 4."""


def height(number: sympy.Expr) -> float:
    """A bound on the height of an algebraic number. Of any other, the bits written in it."""
    name = type(number).__name__
    if number.is_Rational:
        return log2(max(abs(number.p), number.q))
    if angle_in_turns(number) is not None:
        return _TRIGONOMETRIC_HEIGHT
    if isinstance(number, sympy.CRootOf):
        return log2(sum(abs(int(c)) for c in number.poly.all_coeffs()))
    if number.is_Pow and number.exp.is_Rational:
        return height(number.base) * float(min(abs(number.exp), 2**64))
    if number is sympy.GoldenRatio:
        return 1
    parts = sum(map(height, number.args))
    if number.is_Add:
        return parts + log2(len(number.args))
    return 2 * parts + 2 if name in ("re", "im") else parts


def degree(numbers: Iterable[sympy.Expr]) -> int | None:
    """A bound on the degree of a field that holds these, or `None` if they may not be algebraic."""
    extensions = _joined(map(_extensions, numbers))
    if extensions is None:
        return None
    order = extensions.pop(_CONDUCTOR, 1)
    return (int(fmpz(order).euler_phi()) if order < 2**64 else order) * prod(extensions.values())


def separation(number: sympy.Expr) -> int | None:
    """If an algebraic number's imaginary part is below 2 to minus this, then it is real."""
    found = degree([number])
    return None if found is None else found**2 * ceil(2 * height(number) + 1) + 1


def _extensions(number: sympy.Expr) -> _Extensions | None:
    name = type(number).__name__
    if number.is_Rational:
        return {}
    if number is sympy.I:
        return {_CONDUCTOR: 4}
    if (turns := angle_in_turns(number)) is not None:
        return {_CONDUCTOR: lcm(4, turns.denominator)}
    if isinstance(number, sympy.CRootOf):
        return {("root", number): number.poly.degree()}
    if number is sympy.GoldenRatio:
        return {sympy.Integer(5): 2}
    if number.is_Add or number.is_Mul:
        return _joined(map(_extensions, number.args))
    if number.is_Pow and number.exp.is_Rational:
        return _joined([_extensions(number.base), {number.base: number.exp.q}])
    if (
        name in ("conjugate", "re", "im", "Abs")
        and (inner := _extensions(*number.args)) is not None
    ):
        mirrored: _Extensions = {("conjugate", k): n for k, n in inner.items() if k != _CONDUCTOR}
        return _joined([inner, mirrored, {_CONDUCTOR: 4, ("root", number): 1 + (name == "Abs")}])
    return None


def _joined(parts: Iterable[_Extensions | None]) -> _Extensions | None:
    """Two roots of one number are both powers of a single root."""
    every: _Extensions = {}
    for part in parts:
        if part is None:
            return None
        for key, order in part.items():
            every[key] = lcm(every.get(key, 1), order)
    return every
