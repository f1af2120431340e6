"""The ways in which a coefficient function may be simplified, from the best result to the worst.

Nothing here is checked: the caller takes the first candidate that gives the exact elements.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from functools import partial
from typing import Any

from groupoid._formulas import dot, summation
from groupoid._formulas.dot import Formula, Series
from groupoid._formulas.factors import Factor, Route
from groupoid._formulas.tidy import tidy
from groupoid._runtime.lazy import sympy
from groupoid._scalars import scalars
from groupoid._scalars.formula_algebra import SYMBOLIC, symbols
from groupoid.bases import Basis
from groupoid.bases._closed_forms import Expansion
from groupoid.bases._recurrent import Recurrent

Simplified = Callable[[Basis, Basis], Formula]
"""Gives the best formula for other ends."""


def every(
    target: Basis, source: Basis, routes: Sequence[Route], simplified: Simplified
) -> Iterator[Formula]:
    _, k = symbols()
    if target._unsliced == source._unsliced:
        yield Formula(sympy.KroneckerDelta(k, 0), 2)
    products = [dot.without_diagonals(list(map(of_factor, route.factors))) for route in routes]
    products += _translated(source, routes[0])
    yield from (_tidied(only) for only, *others in products if not others)
    sums = [Series.of(*parts) for parts in products if len(parts) == 2]
    yield from _closed(sums)
    by_parity = list(_by_parity(target, source, simplified))
    series = [Formula(form, s.stride) for s in sums for form in summation.hypergeometric_forms(s)]
    yield from sorted([*series, *by_parity], key=_size)


def of_factor(factor: Factor) -> Formula:
    return Formula(sympy.sympify(factor.term(SYMBOLIC, *symbols())), factor.stride)


def _tidied(formula: Formula) -> Formula:
    return Formula(tidy(formula.expression, formula.stride), formula.stride)


def _closed(sums: Sequence[Series]) -> Iterator[Formula]:
    return (Formula(form, s.stride) for s in sums for form in summation.closed_forms(s))


def _size(formula: Formula) -> int:
    """The number of parameters of its series, or -1 if it has none."""
    return max((len(h.ap) + len(h.bq) for h in formula.expression.atoms(sympy.hyper)), default=-1)


def _translated(source: Basis, route: Route) -> Iterator[list[Formula]]:
    """A family that is its own derivative, as Hermite's is, shifts by the binomial theorem."""
    whole = source._unsliced
    if len(route.factors) != 3 or len(route.exchanges) != 2 or whole._derivative_family != whole:
        return
    (n, k), (up, shift, down) = symbols(), map(of_factor, route.factors)
    moved = shift.expression * down.at(n, 0) / down.at(n - k, 0)
    parts = dot.without_diagonals([up, down])
    for inner in _closed([Series.of(*parts)]) if len(parts) == 2 else parts:
        yield dot.without_diagonals([inner, Formula(moved, 1)])


def _by_parity(target: Basis, source: Basis, simplified: Simplified) -> Iterator[Formula]:
    """Where one end is two terms in a symmetric family, as V_n = U_n - U_(n-1) is.

    If the other end is symmetric too, then parity leaves just one of those terms in each element.
    """
    (n, k), above, below = symbols(), source._symmetric(True), target._symmetric(False)
    half = sympy.floor(k / 2)
    if above and _share_centre(target, above):
        first, ratio = _two_terms(above, source)
        beta = Formula(simplified(target, above).with_stride(2), 2)
        found = first * _if_odd(ratio) * beta.at(n - k + 2 * half, half)
    elif below and _share_centre(source, below):
        first, ratio = _two_terms(target, below)
        beta = Formula(simplified(below, source).with_stride(2) * first.subs(n, n - 2 * k), 2)
        found = _if_odd(ratio.subs(n, n - 2 * half)) * beta.at(n, half)
    elif above and below and _share_centre(above, below):
        # Both terms stay. They add up to one if they are in a fixed ratio.
        first, ratio = _two_terms(above, source)
        alpha = Formula(simplified(target, above).with_stride(1), 1)
        share = sympy.powsimp(ratio * alpha.at(n - 1, k - 1) / alpha.expression)
        if not share.is_number:
            return
        found = first * alpha.expression * (1 + share - share * sympy.KroneckerDelta(k, 0))
    else:
        return
    if not found.has(sympy.Sum):
        yield Formula(found, 1)


def _share_centre(first: Basis, second: Basis) -> bool:
    """Whether both are symmetric about one point."""
    here, there = ([e.centre for e in b._expansions() if e.stride == 2] for b in (first, second))
    return bool(here) and here == there


def _two_terms(target: Basis, source: Basis) -> tuple[sympy.Expr, sympy.Expr]:
    """alpha(n, 0), and alpha(n, 1) over that, between two families with one slope apiece."""
    n, _ = symbols()
    up, down = next(
        (up, down)
        for up in target._expansions()
        for down in source._expansions()
        if up.centre == down.centre and up.stride == down.stride == 1
    )
    assert isinstance(target, Recurrent)
    rising, falling = _terms(up, down)
    second = falling(n, 1) / falling(n, 0) + rising(n, 1) / rising(n - 1, 0)
    degree: Any = scalars.read(n - 1)
    slope = SYMBOLIC.number(target._step(degree).a)
    return sympy.powsimp(rising(n, 0) * falling(n, 0)), sympy.factor(second * slope)


def _terms(up: Expansion, down: Expansion) -> list[Callable[[object, int], sympy.Expr]]:
    return [partial(term, SYMBOLIC) for term in (up.from_powers, down.to_powers) if term]


def _if_odd(ratio: sympy.Expr) -> sympy.Expr:
    """The ratio if k is odd, and otherwise 1."""
    _, k = symbols()
    return ratio**k if ratio in (1, -1) else ratio ** sympy.Mod(k, 2)
