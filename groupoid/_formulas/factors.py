"""Splitting an arrow into factors whose elements are single terms, through an exchange basis.

An exchange basis is the powers of x - c, or the falling factorials. Each family knows its
coefficient functions to and from one or more of them. If the two ends have none in common, the
binomial theorem and Stirling's numbers join two.
"""

from __future__ import annotations

from collections.abc import Sequence

import attrs
from flint import fmpq

from groupoid._scalars.expression import Exact, Expression
from groupoid._scalars.extensions import special
from groupoid.bases import Basis
from groupoid.bases._closed_forms import Expansion, Term


@attrs.frozen
class Factor:
    """A coefficient function. With stride 2 it is in beta form: `term(n, k)` is alpha(n, 2k)."""

    term: Term
    stride: int = 1
    name: str = ""


@attrs.frozen
class Route:
    """Factors in the order of the matrix product, and the exchange bases between the ends."""

    factors: tuple[Factor, ...]
    exchanges: tuple[str, ...] = ()


def obstacle(target: Basis, source: Basis) -> str | None:
    """Why there is no formula, if there is none."""
    if source._space.field.characteristic:
        return f"its factorials may be 0 in {source._space.field}"
    if not source._expansions():
        return f"none is known for the coefficients of {source!r}"
    if not any(expansion.has_way_back for expansion in target._expansions()):
        return f"none is known for the powers of x in terms of {target!r}"
    return None


def routes(target: Basis, source: Basis) -> list[Route]:
    """The shortest routes, those with parity first. There are none if there is an `obstacle`.

    A normalised basis is taken as it is before it is normalised.
    """
    if obstacle(target, source):
        return []
    ups, downs = target._expansions(), source._expansions()
    common = [(up, down) for up in ups for down in downs if up.centre == down.centre]
    found = []
    for up, down in common or [_nearest(ups, downs)]:
        here, there = _powers(down.centre), _powers(up.centre)
        factors = (
            up.from_powers and Factor(up.from_powers, up.stride, f"{target!r} <- {there}"),
            *(() if common else _joining(down.centre, up.centre)),
            down.to_powers and Factor(down.to_powers, down.stride, f"{here} <- {source!r}"),
        )
        kept = tuple(factor for factor in factors if factor) or (_IDENTITY,)
        found.append(Route(kept, tuple(dict.fromkeys((here, there)))))
    return sorted(found, key=lambda route: -sum(factor.stride for factor in route.factors))


_IDENTITY = Factor(lambda m, n, k: m.delta(k), 2)


def _nearest(ups: Sequence[Expansion], downs: Sequence[Expansion]) -> tuple[Expansion, Expansion]:
    """The falling factorials are nearest to the monomials."""
    if ups[0].centre is not None and downs[0].centre is not None:
        return ups[0], downs[0]
    up, down = (min(each, key=lambda e: e.centre != 0) for each in (ups, downs))
    return up, down


def _joining(here: Exact | None, there: Exact | None) -> list[Factor]:
    zero, falling, plain = fmpq(), _powers(None), _powers(fmpq())
    if here is None:
        first = Factor(lambda m, n, k: (-1) ** k * m.cycles(n, n - k), name=f"{plain} <- {falling}")
        return [*_joining(zero, there), first]
    if there is None:
        last = Factor(lambda m, n, k: m.partitions(n, n - k), name=f"{falling} <- {plain}")
        return [last, *_joining(here, zero)]
    return [] if here == there else [_shift(here, there)]


def _powers(centre: Exact | None) -> str:
    if centre is None:
        return "falling factorials"
    if isinstance(centre, Expression):
        return f"powers of (x - ({special.written(centre.in_sympy())}))"
    return f"powers of (x {'+' if centre < 0 else '-'} {abs(centre)})" if centre else "monomials"


def _shift(here: Exact, there: Exact) -> Factor:
    return Factor(
        lambda m, n, k: m.binomial(n, k) * m.number(there - here) ** k,
        name=f"{_powers(there)} <- {_powers(here)}",
    )
