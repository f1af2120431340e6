"""Polynomials in generators as balls, and from that whether one is zero."""

from __future__ import annotations

import threading
from collections.abc import Iterator
from contextlib import contextmanager
from functools import lru_cache, reduce
from math import prod
from operator import add, mul
from typing import Any

from flint import acb, arb, ctx, fmpq, fmpq_mpoly, fmpq_poly

from groupoid._runtime.lazy import sympy
from groupoid._scalars import generators
from groupoid._scalars.formula_algebra import without_floats
from groupoid._scalars.reading import brief
from groupoid.errors import UnavailableError

_QUICK = 128
"""At this many bits nearly every number that is not zero is seen to be so."""

_THOROUGH = 4096
"""The bits of the last try to tell a number from zero. Long coefficients get more."""

_SAMPLES = 3
"""Symbols are given this many sets of values, in case one is a root by chance."""


_PRECISION = threading.RLock()
"""FLINT has one working precision for all threads."""


@contextmanager
def precision(bits: int) -> Iterator[None]:
    with _PRECISION, ctx.workprec(bits):
        yield


def ball(polynomial: fmpq_mpoly, sample: int | None = None) -> acb:
    """The value at the working precision. With a `sample`, symbols are given arbitrary values."""
    degrees = zip(generators.of(polynomial), polynomial.degrees(), strict=True)
    values = [_atom(g.atom, ctx.prec, sample) if d > 0 else acb(1) for g, d in degrees]
    terms = (
        prod((v ** int(e) for v, e in zip(values, powers, strict=True) if e), start=acb(arb(c)))
        for powers, c in polynomial.terms()
    )
    return sum(terms, acb())


def of_sympy(number: sympy.Expr) -> acb:
    """The value at the working precision."""
    if number.is_Rational:
        return acb(fmpq(int(number.p), int(number.q)))
    if number.is_Mul:
        return prod(map(of_sympy, number.args), start=acb(1))
    if number.is_Pow and number.base.is_Rational and number.exp.is_Rational:
        return of_sympy(number.base) ** of_sympy(number.exp)
    return _atom(without_floats(number), ctx.prec, None)


def vanishes(polynomial: fmpq_mpoly) -> bool | None:
    """Whether it is zero for all values of its symbols, or `None` if that cannot be told."""
    remainder = generators.reduced(polynomial)
    atoms = generators.used(remainder)
    if all(generator.is_independent for generator in atoms):
        return remainder.is_zero()
    height = max(fmpq(c).height_bits() for c in remainder.coeffs())
    has_symbols = any(generator.atom.free_symbols for generator in atoms)
    trials = [(_QUICK, sample) for sample in range(_SAMPLES if has_symbols else 1)]
    for bits, sample in [*trials, (_THOROUGH + 8 * height, 0)]:
        with precision(bits):
            if not ball(remainder, sample).contains(acb()):
                return False
    if not has_symbols and all(generator.atom.is_algebraic for generator in atoms):
        return True  # An algebraic number of this height that is not zero is far larger.
    written = expanded(remainder)
    return True if sympy.simplify(written) == 0 or written.equals(0) else None


def expanded(polynomial: fmpq_mpoly) -> sympy.Expr:
    """The polynomial in SymPy."""
    atoms = [generator.atom for generator in generators.of(polynomial)]
    terms = (
        sympy.Mul(
            sympy.Rational(int(c.p), int(c.q)),
            *(atom ** int(e) for atom, e in zip(atoms, powers, strict=True) if e),
        )
        for powers, c in polynomial.terms()
    )
    return sympy.Add(*terms)


@lru_cache(maxsize=4096)
def _atom(atom: sympy.Expr, bits: int, sample: int | None) -> acb:
    if isinstance(atom, sympy.CRootOf):
        return _root(atom)
    if isinstance(atom, sympy.gamma):  # At a high precision, SymPy takes many seconds.
        return _atom(atom.args[0], bits, sample).gamma()
    if sample is not None and atom.free_symbols and (atom.is_Add or atom.is_Mul or atom.is_Pow):
        # SymPy would try to factor the huge fraction that a sample leaves under a root.
        operation = add if atom.is_Add else mul if atom.is_Mul else pow
        return reduce(operation, (_atom(part, bits, sample) for part in atom.args))
    if atom.is_Rational:
        return of_sympy(atom)
    number = atom if sample is None else _sampled(atom, sample)
    parts = number.evalf(bits // 3 + 10, maxn=10 * bits).as_real_imag()
    if all(part.is_Float or part.is_zero for part in parts):
        return acb(*(_real(part, bits) for part in parts))
    if sample is not None:
        return acb(arb(0, "inf"))
    raise UnavailableError(
        f"{brief(atom)} has a symbol, so it has no value as a float: "
        "substitute a number for it, or use .to_sympy()"
    )


def _root(root: sympy.CRootOf) -> acb:
    """FLINT finds the digits, far sooner than SymPy, whose isolating box says which root it is."""
    polynomial = fmpq_poly([fmpq(int(c.p), int(c.q)) for c in reversed(root.poly.all_coeffs())])
    roots: Any = polynomial.complex_roots()
    every: list[acb] = [ball for ball, _ in roots]
    box = root._get_interval()
    while True:
        sides = [(box.a, box.b), (0, 0)] if root.is_real else [(box.ax, box.bx), (box.ay, box.by)]
        region = acb(*(arb(fmpq(str(low))).union(arb(fmpq(str(high)))) for low, high in sides))
        if len(inside := [ball for ball in every if ball.overlaps(region)]) == 1:
            return inside[0]
        box = box.refine()


def _real(number: sympy.Expr, bits: int) -> arb:
    if number.is_zero:
        return arb()
    sign, digits, exponent, _ = number._mpf_
    middle = arb((-int(digits) if sign else int(digits), int(exponent)))
    size = abs(middle) * arb(2) ** (-bits if number._prec > bits else 0)
    return middle + arb(0, size)


def _sampled(atom: sympy.Expr, sample: int) -> sympy.Expr:
    """With an unremarkable value for each unknown, of a kind that its assumptions allow."""
    call = sympy.core.function.AppliedUndef
    slopes = {x for x in atom.atoms(sympy.Derivative) if isinstance(x.expr, call)}
    unknowns = atom.atoms(call, sympy.Indexed, sympy.matrices.expressions.matexpr.MatrixElement)
    try:
        return atom.xreplace({x: _value(x, sample) for x in slopes | unknowns | atom.free_symbols})
    except (TypeError, ValueError):  # A symbol stands where no number can, as in an integral.
        return atom


def _value(unknown: sympy.Expr, sample: int) -> sympy.Expr:
    """A value that suits a symbol's assumptions. The primes are arbitrary, and keep it generic."""
    seed = int.from_bytes(sympy.srepr(unknown).encode()) * (sample + 3) % 1009
    size = sympy.Integer(2 * seed + (not unknown.is_even)) if unknown.is_integer else None
    value = sympy.Rational(seed + 211, 397) if size is None else size
    is_negative = unknown.is_nonpositive or (not unknown.is_nonnegative and (seed * sample) % 2)
    return -value if is_negative or (sample == 1 and not unknown.is_nonnegative) else value
