"""Whether a polynomial in generators is zero. Each answer is proved, or else there is none.

It is not zero if a ball excludes 0. It is zero if the relations of its generators make it so, if
it is algebraic and nearer to 0 than such a number can otherwise be, or if SymPy shows it.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from itertools import groupby, pairwise
from math import ceil

from flint import arb, fmpq_mpoly

from groupoid._runtime.lazy import sympy
from groupoid._scalars import ball_arithmetic, cyclotomic, expansion_limit, heights, sample_points
from groupoid._scalars.ball_arithmetic import DEEP_BITS, MOST_BITS, QUICK_BITS, rising_precisions
from groupoid._scalars.generators import Generator, Variables

_BEFORE_SYMPY = 2**13
"""A ball of this precision still costs less than asking SymPy."""

_LARGEST_EXPANDED = 256
"""SymPy is not asked about a higher power of a sum, which it would multiply out."""


def vanishes(polynomial: fmpq_mpoly, variables: Variables) -> bool | None:
    """Whether it is zero for all values of its symbols, or `None` if that cannot be told."""
    remainder = variables.reduced(polynomial)
    used = variables.degrees(remainder)
    if all(generator.is_independent for generator in used):
        return remainder.is_zero()
    samples = range(sample_points.COUNT if any(g.atom.free_symbols for g in used) else 1)
    if any(_excludes_zero(remainder, variables, [QUICK_BITS], sample) for sample in samples):
        return False
    algebraic = {generator for generator in used if is_algebraic(generator)}
    parts = variables.coefficients(remainder, algebraic)
    verdicts = {_algebraic_vanishes(coefficient, variables) for _, coefficient in parts}
    if verdicts == {True}:
        return True
    if all(generator.is_independent for generator in used.keys() - algebraic):
        return False if False in verdicts else None  # No algebraic number relates symbols and pi.
    if _excludes_zero(remainder, variables, rising_precisions(_BEFORE_SYMPY)):
        return False
    if _sympy_shows_zero(variables.in_sympy(remainder)):
        return True
    return False if _excludes_zero(remainder, variables, [DEEP_BITS]) else None


def is_algebraic(generator: Generator) -> bool:
    return heights.degree([generator.atom]) is not None


def height(polynomial: fmpq_mpoly, variables: Variables) -> int:
    """A bound on the height of its value, in bits, if the generators are algebraic."""
    of_atoms = sum(n * heights.height(g.atom) for g, n in variables.degrees(polynomial).items())
    return expansion_limit.height(polynomial) + ceil(of_atoms)


def _excludes_zero(
    polynomial: fmpq_mpoly, variables: Variables, precisions: Iterable[int], sample: int = 0
) -> bool:
    for bits in precisions:
        with ball_arithmetic.precision(bits):
            if abs(ball_arithmetic.of_polynomial(polynomial, variables, sample)) > 0:
                return True
    return False


def _algebraic_vanishes(polynomial: fmpq_mpoly, variables: Variables) -> bool | None:
    """For a polynomial in algebraic numbers: by exact reduction, or by Liouville's inequality."""
    if polynomial.is_constant():
        return polynomial.is_zero()
    cosines = cyclotomic.in_cosines(polynomial, variables)
    if cosines == {} or _by_conjugate_roots(polynomial, variables).is_zero():
        return True
    degree = heights.degree(generator.atom for generator in variables.degrees(polynomial))
    assert degree is not None
    separation = degree * height(polynomial, variables)
    is_within_reach = separation < MOST_BITS // 2
    for bits in rising_precisions(MOST_BITS // 2 if is_within_reach else DEEP_BITS):
        with ball_arithmetic.precision(bits):
            size = abs(ball_arithmetic.of_polynomial(polynomial, variables))
            if size > 0:
                return False
            if is_within_reach and size < arb(2) ** -separation:
                return True
    denested = (
        sympy.sqrtdenest(g.atom) if _is_safe_to_expand(g.atom) else g.atom
        for g in variables.degrees(polynomial)
    )
    atoms = dict(zip((g.atom for g in variables.degrees(polynomial)), denested, strict=True))
    written = variables.in_sympy(polynomial).subs(atoms, simultaneous=True)
    return True if _is_safe_to_expand(written) and sympy.expand(written) == 0 else None


def _by_conjugate_roots(polynomial: fmpq_mpoly, variables: Variables) -> fmpq_mpoly:
    """The remainder by the relations among different roots of one polynomial.

    These are the Cauchy modules: that polynomial's divided differences at the roots.
    """
    roots = [g for g in variables.degrees(polynomial) if isinstance(g.atom, sympy.CRootOf)]
    roots.sort(key=lambda root: (str(root.atom.poly.all_coeffs()), root.age))
    for _, group in groupby(roots, key=lambda root: root.atom.poly.all_coeffs()):
        first, *others = group
        modules = [variables.relation(first)]
        for old, new in pairwise(map(variables.variable, [first, *others])):
            moved = modules[-1].compose(*(new if x == old else x for x in old.context().gens()))
            modules.append((moved - modules[-1]) / (new - old))
        for module in reversed(modules):
            polynomial %= module
    return polynomial


def _sympy_shows_zero(number: sympy.Expr) -> bool:
    return _is_safe_to_expand(number) and any(form == 0 for form in _simpler_forms(number))


def _simpler_forms(number: sympy.Expr) -> Iterator[sympy.Expr]:
    """The quickest first. In exponentials, a trigonometric identity is one of polynomials."""
    yield sympy.expand(number)
    trigonometric = sympy.sin, sympy.cos, sympy.tan, sympy.sinh, sympy.cosh, sympy.tanh
    yield sympy.expand(sympy.numer(sympy.together(number.rewrite(trigonometric, sympy.exp))))
    yield sympy.simplify(number)
    yield sympy.S.Zero if number.equals(0) else number


def _is_safe_to_expand(number: sympy.Expr) -> bool:
    powers = (p.exp for p in number.atoms(sympy.Pow) if p.base.is_Add and p.exp.is_Rational)
    return all(abs(exponent) <= _LARGEST_EXPANDED for exponent in powers)
