"""Polynomials in roots of unity and in their cosines and sines, reduced exactly.

Let z be a primitive root of unity of order n, a multiple of 4. Every cosine and sine of a multiple
of its angle is (z^k + z^-k) / 2 for some k. They lie in the real subfield, which has the basis 1
and those cosines with 0 < k < phi(n) / 2. Division by the cyclotomic polynomial gives the
coordinates in it. See L. C. Washington, "Introduction to Cyclotomic Fields" (1997), chapter 2.
"""

from __future__ import annotations

from fractions import Fraction
from math import lcm

from flint import fmpq, fmpq_mpoly, fmpz_poly

from groupoid._runtime.lazy import sympy
from groupoid._scalars.generators import Generator, Variables

_HIGHEST_ORDER = 2**14
"""The division takes time that grows as the square of the order."""

_TRIGONOMETRIC = "cos", "sin", "tan", "cot", "sec", "csc"

Cosines = dict[tuple[Fraction, bool], fmpq_mpoly]
"""The coefficient of each cosine, by its angle in turns and whether it is multiplied by i."""


def angle_in_turns(number: sympy.Expr) -> Fraction | None:
    """The angle of a root of unity, or of a trigonometric function of a fraction of a turn."""
    if type(number).__name__ in _TRIGONOMETRIC:
        half_turns = number.args[0].as_coefficient(sympy.pi)
    elif isinstance(number, sympy.exp):
        half_turns = number.args[0].as_coefficient(sympy.pi * sympy.I)
    else:
        half_turns = number.exp if number.is_Pow and number.base == -1 else None
    is_fraction = half_turns is not None and half_turns.is_Rational
    return Fraction(half_turns.p, 2 * half_turns.q) if is_fraction else None


def minimal_polynomial(root: sympy.Expr) -> fmpz_poly | None:
    """That of a root of unity, if this is one."""
    turns = None if type(root).__name__ in _TRIGONOMETRIC else angle_in_turns(root)
    is_known = turns is not None and turns.denominator <= _HIGHEST_ORDER
    return fmpz_poly.cyclotomic(turns.denominator) if turns and is_known else None


def in_cosines(polynomial: fmpq_mpoly, variables: Variables) -> Cosines | None:
    """The polynomial in the basis of cosines, or `None` if it holds no root of unity to reduce.

    The coefficients are polynomials in the other generators.
    """
    used = variables.degrees(polynomial)
    angles = {g: turns for g in used if (turns := _angle_of(g)) is not None}
    order = lcm(4, *(turns.denominator for turns in angles.values()))
    if not angles or order > _HIGHEST_ORDER:
        return None
    context = variables.context.get(("x", len(variables.generators) + 2), "lex")
    z, i, *others = context.gens()

    def cosine(turns: Fraction) -> fmpq_mpoly:
        k = int(turns * order)
        return (z ** (k % order) + z ** (-k % order)) / 2

    def image(generator: Generator, unchanged: fmpq_mpoly) -> fmpq_mpoly:
        if generator not in angles:
            return i if generator.atom is sympy.I else unchanged
        real, imaginary = cosine(angles[generator]), cosine(Fraction(1, 4) - angles[generator])
        name = type(generator.atom).__name__
        return real if name == "cos" else imaginary if name == "sin" else real + i * imaginary

    minimal = fmpz_poly.cyclotomic(order)
    centre = minimal.degree() // 2 - 1  # Times z to this power, the basis has no negative power.
    found = polynomial.compose(*map(image, variables.generators, others), ctx=context) * z**centre
    cyclotomic = sum((fmpq(c) * z**k for k, c in enumerate(minimal.coeffs()) if c), 0 * z)
    found = found % (z ** (order // 2) + 1) % cyclotomic % (i**2 + 1)
    terms: dict[tuple[Fraction, bool], dict[tuple[int, ...], fmpq]] = {}
    for (power, times_i, *rest), c in found.terms():
        if (k := int(power) - centre) >= 0:
            terms.setdefault((Fraction(k, order), bool(times_i)), {})[tuple(rest)] = c * (
                1 + (k > 0)
            )
    return {key: variables.context.from_dict(part) for key, part in terms.items()}


def _angle_of(generator: Generator) -> Fraction | None:
    """The tangent and the other quotients are no polynomials in a root of unity."""
    is_quotient = type(generator.atom).__name__ in _TRIGONOMETRIC[2:]
    return None if is_quotient else angle_in_turns(generator.atom)
