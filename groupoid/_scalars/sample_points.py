"""Values for symbols, at which an expression is evaluated to show that it is not zero."""

from __future__ import annotations

import random
from functools import cache, lru_cache

from groupoid._runtime.lazy import sympy

COUNT = 16
"""The sample points that are tried. At the first, a symbol is complex if it may be."""

_IN_STEP = 3
"""At so many points all the symbols are of one kind: complex, positive, then negative. At the
rest each symbol draws its own kind, and a larger size."""


@lru_cache(maxsize=256)
def value(unknown: sympy.Expr, name: str, sample: int) -> sympy.Expr | None:
    """A number with all that is assumed of the unknown, if one is found. `name` seeds it."""
    draw = random.Random(f"{sample} {name}")
    largest = 3 if sample < _IN_STEP else 10 ** draw.randint(0, 2)
    x, y = (sympy.Rational(draw.randrange(1, largest * 2**32, 2), 2**32) for _ in range(2))
    whole = sympy.Integer(sympy.nextprime(draw.randrange(100, 2000)))
    kinds = [x + y * sympy.I, x, -x, x * sympy.I, whole, -whole, 2 * whole, -2 * whole, 3 * whole]
    kinds += [kind * factor for factor in (sympy.sqrt(2), sympy.pi) for kind in kinds[:4]]
    kinds += [sympy.S.Zero, sympy.S.One, sympy.Integer(2)]
    if sample >= _IN_STEP:
        draw.shuffle(kinds)
    elif sample:
        kinds.sort(key=lambda kind: not (kind.is_positive if sample == 1 else kind.is_negative))
    assumed = {fact: held for fact in _facts() if (held := getattr(unknown, fact)) is not None}
    suitable = (k for k in kinds if all(getattr(k, f) == held for f, held in assumed.items()))
    return next(suitable, None)


@cache
def _facts() -> list[str]:
    """Every assumption that SymPy knows, such as `is_prime`."""
    return [f"is_{fact}" for fact in sympy.core.assumptions(sympy.Integer(1))]
