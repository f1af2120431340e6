"""Splitting an arrow into factors whose elements are single terms, through an exchange basis.

An exchange basis is the powers of x - c. Each family knows its coefficient functions to and from
one or more of them. If the two ends have none in common, the binomial theorem joins two.
"""

from __future__ import annotations

from collections.abc import Callable
from functools import cache

import attrs
from flint import fmpq

from groupoid._formulas import users_rule
from groupoid._numbers.algebra import Algebra, Scalar
from groupoid.bases import Basis, FormulaBasis, Monomial
from groupoid.bases._family import Family


@attrs.frozen
class Factor:
    """A coefficient function. With stride 2 it is in beta form: `term(n, k)` is alpha(n, 2k)."""

    term: Callable[[Algebra, Scalar, Scalar], Scalar]
    stride: int = 1
    name: str = ""


@attrs.frozen
class Route:
    """Factors in the order of the matrix product, and the exchange bases between the ends."""

    factors: tuple[Factor, ...]
    exchanges: tuple[str, ...] = ()


def obstacle(target: Basis, source: Basis) -> str | None:
    """Why there is no formula, if there is none."""
    if not isinstance(source, Family | FormulaBasis):
        return f"none is known for the coefficients of {source!r}"
    if not isinstance(target, Family):
        return f"none is known for the powers of x in terms of {target!r}"
    return None


def routes(target: Basis, source: Basis) -> list[Route]:
    """The shortest routes, those with parity first. There are none if there is an `obstacle`."""
    if obstacle(target, source):
        return []
    up, down = _centres(target), _centres(source)
    common = [(centre, centre) for centre in up if centre in down]
    found = []
    for here, there in common or [(next(iter(down)), next(iter(up)))]:
        shift = None if common else _shift(here, there)
        factors = (
            _from_powers(target, there, up[there]),
            shift,
            _to_powers(source, here, down[here]),
        )
        names = dict.fromkeys(map(_powers, (here, there)))
        found.append(Route(tuple(filter(None, factors)) or (_IDENTITY,), tuple(names)))
    return sorted(found, key=lambda route: -sum(factor.stride for factor in route.factors))


_IDENTITY = Factor(lambda m, n, k: m.delta(k), 2)


def _centres(basis: Basis) -> dict[fmpq, int]:
    """The points that a basis can be expanded about: in x, each with its place in t."""
    if not isinstance(basis, Family):
        return {fmpq(): 0}
    scale, shift = basis._variable
    return {(centre - shift) / scale: centre for centre in basis._centres}


def _powers(centre: fmpq) -> str:
    return f"powers of (x {'+' if centre < 0 else '-'} {abs(centre)})" if centre else "monomials"


def _shift(here: fmpq, there: fmpq) -> Factor:
    return Factor(
        lambda m, n, k: m.binomial(n, k) * m.number(there - here) ** k,
        name=f"{_powers(there)} <- {_powers(here)}",
    )


def _to_powers(source: Basis, point: fmpq, centre: int) -> Factor | None:
    name = f"{_powers(point)} <- {source!r}"
    if isinstance(source, FormulaBasis):
        return Factor(lambda m, n, k: _users_term(source, m, n, k), name=name)
    assert isinstance(source, Family)
    if _is_powers(source):
        return None
    stride, leading = source._stride(centre), cache(source._leading_in_x)

    def term(m: Algebra, n: Scalar, k: Scalar) -> Scalar:
        monic = source._to_powers(m, n, k, centre) * m.number(source._variable[0]) ** (-stride * k)
        return monic * leading(m, n)

    return Factor(term, stride, name)


def _from_powers(target: Basis, point: fmpq, centre: int) -> Factor | None:
    assert isinstance(target, Family)
    if _is_powers(target):
        return None
    stride, leading = target._stride(centre), cache(target._leading_in_x)

    def term(m: Algebra, n: Scalar, k: Scalar) -> Scalar:
        monic = target._from_powers(m, n, k, centre) * m.number(target._variable[0]) ** (
            -stride * k
        )
        return monic / leading(m, n - stride * k)

    return Factor(term, stride, f"{target!r} <- {_powers(point)}")


def _is_powers(basis: Family) -> bool:
    return isinstance(basis, Monomial) and basis._variable[0] == 1


def _users_term(basis: FormulaBasis, m: Algebra, n: Scalar, k: Scalar) -> Scalar:
    """A user's own `alpha`, which is a formula if it also works on symbols."""
    if isinstance(n, int) or n.is_Integer:
        return m.number(basis._coefficient(int(n), int(k)))
    return users_rule.formula(basis, n, k)
