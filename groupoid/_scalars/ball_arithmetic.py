"""SymPy's expressions as balls that are sure to hold their values.

F. Johansson, "Arb: efficient arbitrary-precision midpoint-radius interval arithmetic",
IEEE Transactions on Computers 66 (2017).
"""

from __future__ import annotations

import threading
from collections.abc import Callable, Hashable, Iterator
from contextlib import contextmanager
from functools import lru_cache, partial
from math import prod
from typing import Any

from flint import acb, arb, ctx, fmpq, fmpq_mpoly, fmpq_poly

from groupoid._runtime.lazy import sympy
from groupoid._scalars import heights, sample_points
from groupoid._scalars.generators import Generator, Variables
from groupoid._scalars.reading import brief, rational
from groupoid.errors import UnavailableError

QUICK_BITS = 128
"""At this precision nearly every number that is not zero is seen to be so."""

DEEP_BITS = 2**17
"""The highest precision at which to look, when nothing says how small a number can be."""

MOST_BITS = 2**20
"""The highest precision of any proof. One product then takes a few milliseconds."""

_EVALF_BITS, _QUADRATURE_BITS = 2**12, 2**8
"""SymPy is too slow above these precisions: for a function that Arb lacks, and for an integral."""

_CELL_BITS = 64
"""A fingerprint tells numbers apart that differ in so many leading bits."""

_KEPT_BALLS = 2 * sample_points.COUNT
"""A generator keeps so many of its values: one at each sample point, and some precisions."""

_SAME_NAME = (
    *("exp", "sin", "cos", "tan", "cot", "sec", "csc", "sinh", "cosh", "tanh", "coth", "sech"),
    *("csch", "gamma", "erf", "erfc", "erfi", "zeta", "conjugate"),
)
_WITH_BRANCH_CUT = "log", "asin", "acos", "atan", "asinh", "acosh", "atanh", "arg"
_FUNCTIONS: dict[str, Callable[[acb], acb | arb]] = {
    name: getattr(acb, name) for name in (*_SAME_NAME, *_WITH_BRANCH_CUT)
} | {"Abs": abs, "re": lambda z: z.real, "im": lambda z: z.imag, "sign": acb.sgn}
"""SymPy's functions of one argument that Arb has too, with the same branch cuts."""

_CONSTANTS: dict[str, Callable[[], acb | arb]] = {
    "ImaginaryUnit": lambda: acb(0, 1),
    "Pi": arb.pi,
    "Exp1": arb.const_e,
    "EulerGamma": arb.const_euler,
    "Catalan": arb.const_catalan,
    "GoldenRatio": lambda: (1 + arb(5).sqrt()) / 2,
}

_PRECISION = threading.RLock()
"""FLINT has one working precision for all threads."""


@contextmanager
def precision(bits: int) -> Iterator[None]:
    with _PRECISION, ctx.workprec(bits):
        yield


def rising_precisions(last: int) -> Iterator[int]:
    """From `QUICK_BITS` up by factors of 4, until one is at least `last`."""
    bits = QUICK_BITS
    yield bits
    while bits < last:
        bits *= 4
        yield bits


def of_polynomial(polynomial: fmpq_mpoly, variables: Variables, sample: int | None = None) -> acb:
    """The value at the working precision. Symbols take their values at the `sample` point."""
    used = variables.degrees(polynomial)
    values = [_of_generator(g, sample) if g in used else acb(1) for g in variables.generators]
    terms = (
        prod((v ** int(e) for v, e in zip(values, powers, strict=True) if e), start=acb(arb(c)))
        for powers, c in polynomial.terms()
    )
    return sum(terms, acb())


def of_sympy(number: sympy.Expr, sample: int | None = None) -> acb:
    """The value at the working precision. Symbols take their values at the `sample` point."""
    name = type(number).__name__
    if number.is_Rational or number.is_Float:
        return acb(rational(number))
    if number.is_Add:
        return sum((of_sympy(term, sample) for term in number.args), acb())
    if number.is_Mul:
        return prod((of_sympy(factor, sample) for factor in number.args), start=acb(1))
    if number.is_Pow:
        return _power(number.base, number.exp, sample)
    if isinstance(number, sympy.CRootOf):
        return _root(number)
    if _is_unknown(number):
        return _unknown(number, sample)
    if number.is_Atom and name in _CONSTANTS:
        return acb(_CONSTANTS[name]())
    if name in _FUNCTIONS and type(number) is getattr(sympy, name) and len(number.args) == 1:
        evaluate = _on_its_branch if name in _WITH_BRANCH_CUT else of_sympy
        return acb(_FUNCTIONS[name](evaluate(number.args[0], sample)))
    return _by_evalf(number, sample)


def fingerprint(value: Callable[[], acb]) -> int | None:
    """A whole number that depends on the value alone, or `None` if that cannot be computed.

    It numbers the cell of a grid that the value lies in. The grid is stretched by irrational
    factors, so that no number of interest lies on a border.
    """
    for bits in rising_precisions(DEEP_BITS):
        with precision(bits):
            ball = value()
            place = (ball.real + ball.imag * arb.const_catalan()).asinh() * arb.const_euler()
            cell = (place * 2**_CELL_BITS + 0.5).floor()
            if abs(cell) < 2**QUICK_BITS and cell.is_exact():
                return int(cell.mid().fmpq())
    return None


def _of_generator(generator: Generator, sample: int | None) -> acb:
    key = ctx.prec, sample
    if (found := generator.balls.get(key)) is None:
        if len(generator.balls) >= _KEPT_BALLS:
            generator.balls.clear()
        found = generator.balls[key] = of_sympy(generator.atom, sample)
    return found


def _power(base: sympy.Expr, exponent: sympy.Expr, sample: int | None) -> acb:
    if exponent.is_Integer:
        return of_sympy(base, sample) ** int(exponent)
    ball = of_sympy(base, sample)
    if not ball.real > 0:
        ball = _on_its_branch(base, sample, ball)
    if exponent.is_Rational and exponent.q < 2**31:
        return (ball.sqrt() if exponent.q == 2 else ball.root(int(exponent.q))) ** int(exponent.p)
    return ball ** of_sympy(exponent, sample)


def _on_its_branch(argument: sympy.Expr, sample: int | None, ball: acb | None = None) -> acb:
    """A real number made of complex parts has a ball on both sides of a cut, until it is proved."""
    ball = of_sympy(argument, sample) if ball is None else ball
    if ball.imag.is_zero() or not ball.imag.contains(0) or not ball.is_finite():
        return ball
    bits = heights.separation(argument)
    if bits is None or bits > DEEP_BITS:
        is_real = sympy.im(argument) == 0
    else:
        with precision(max(ctx.prec, 2 * bits)):
            is_real = abs(of_sympy(argument).imag) < arb(2) ** -bits
    return acb(ball.real) if is_real else ball


def _root(root: sympy.CRootOf) -> acb:
    """FLINT finds the digits, far sooner than SymPy, whose isolating box says which root it is."""
    polynomial = fmpq_poly([rational(c) for c in reversed(root.poly.all_coeffs())])
    roots: Any = polynomial.complex_roots()
    every: list[acb] = [ball for ball, _ in roots]
    box = root._get_interval()
    while True:
        sides = [(box.a, box.b), (0, 0)] if root.is_real else [(box.ax, box.bx), (box.ay, box.by)]
        region = acb(*(arb(fmpq(str(low))).union(arb(fmpq(str(high)))) for low, high in sides))
        if len(inside := [ball for ball in every if ball.overlaps(region)]) == 1:
            return inside[0]
        box = box.refine()


def _is_unknown(number: sympy.Basic) -> bool:
    """Whether it is a symbol, an indexed one, or an undefined function or its derivative."""
    inner = number.expr if isinstance(number, sympy.Derivative) else number
    return bool(inner.is_symbol) or isinstance(inner, sympy.core.function.AppliedUndef)


def _unknown(unknown: sympy.Expr, sample: int | None) -> acb:
    value = _sample_value(unknown, sample)
    return _ANYTHING if value is None else of_sympy(value)


def _sample_value(unknown: sympy.Expr, sample: int | None) -> sympy.Expr | None:
    """A function, or an indexed symbol, has one value at equal arguments, however written."""
    if sample is None:
        raise UnavailableError(
            f"{brief(unknown)} has a symbol, so it has no value as a float: "
            "substitute a number for it, or use .to_sympy()"
        )
    if unknown.is_Symbol:  # Equal symbols may have been given their assumptions in other words.
        return sample_points.value(unknown, str(unknown._hashable_content()), sample)
    call, *orders = unknown.args if isinstance(unknown, sympy.Derivative) else (unknown,)
    head, *arguments = call.args if call.is_symbol else (call.func, *call.args)
    cells = [fingerprint(partial(of_sympy, x, sample)) for x in arguments]
    if None in cells or (orders and unknown.doit() != unknown):
        return None
    return sample_points.value(unknown, str((head, cells, orders)), sample)


def _by_evalf(number: sympy.Expr, sample: int | None) -> acb:
    """SymPy's value at two precisions, in a ball that is wider than their difference."""
    unknowns = {x for x in sympy.preorder_traversal(number) if _is_unknown(x) and x.is_commutative}
    values = {
        x: _sample_value(x, sample) for x in unknowns if x.free_symbols <= number.free_symbols
    }
    if None in values.values():
        return _ANYTHING
    is_plain = all(x.is_symbol for x in unknowns) and all(v and v.is_real for v in values.values())
    if not (number.is_Function or is_plain):  # An integral, a sum or a limit needs a real range.
        return _ANYTHING
    bits = min(ctx.prec, _EVALF_BITS if number.is_Function else _QUADRATURE_BITS)
    if (both := _evaluated(number, tuple(values.items()), bits)) is None:
        return _ANYTHING
    coarse, fine = (acb(*map(_exactly, parts)) for parts in both)
    radius = arb(0, (2 * abs(fine - coarse) + abs(fine) * arb(2) ** -bits).abs_upper())
    return fine + acb(radius, 0 if fine.imag.is_zero() else radius)


@lru_cache(maxsize=16)  # Every precision above the highest asks for the same.
def _evaluated(number: sympy.Expr, values: Hashable, bits: int) -> list[Any] | None:
    """The real and the imaginary part at two precisions, if SymPy finds them."""
    try:
        known = number.subs(values, simultaneous=True)
        both = [known.evalf(bits // 3 + more).as_real_imag() for more in (10, 40)]
    except (TypeError, ValueError, ArithmeticError):  # As for a number where a variable must be.
        return None
    return both if all(part.is_Float or part.is_zero for parts in both for part in parts) else None


def _exactly(number: sympy.Expr) -> arb:
    """The binary fraction of a SymPy float. One with no correct digit may be 0 as well."""
    if number.is_zero:
        return arb()
    sign, digits, exponent, _ = number._mpf_
    middle = arb((-int(digits) if sign else int(digits), int(exponent)))
    return middle + arb(0, abs(middle).abs_upper() * arb(2) ** (1 - number._prec))


_ANYTHING = acb(arb(0, "inf"), arb(0, "inf"))
