"""The atoms of expressions, such as `a`, `sqrt(2)` and `cos(t)`, as FLINT's variables."""

from __future__ import annotations

import threading
from collections.abc import Callable, Iterable

import attrs
from flint import fmpq_mpoly, fmpq_mpoly_ctx

from groupoid._runtime.lazy import sympy


@attrs.frozen(eq=False)
class Generator:
    """An atom. Its relation is 0, is monic in it, and holds only earlier generators besides."""

    atom: sympy.Expr
    index: int
    relation: fmpq_mpoly | None
    is_independent: bool
    """Whether a polynomial in such generators is zero only if their relations make it so."""

    @property
    def variable(self) -> fmpq_mpoly:
        return _variable(self.index)


_BY_ATOM: dict[sympy.Expr, Generator] = {}
_IN_ORDER: list[Generator] = []
_ADDING = threading.Lock()


def known(atom: sympy.Expr) -> Generator | None:
    return _BY_ATOM.get(atom)


def add(
    atom: sympy.Expr, relation: Callable[[fmpq_mpoly], fmpq_mpoly] | None, *, independent: bool
) -> Generator:
    """The generator for an atom. `relation` is given its variable."""
    with _ADDING:
        if atom not in _BY_ATOM:
            index = len(_IN_ORDER)
            vanishing = relation(_variable(index)) if relation else None
            _IN_ORDER.append(Generator(atom, index, vanishing, independent))
            _BY_ATOM[atom] = _IN_ORDER[-1]
        return _BY_ATOM[atom]


def of(polynomial: fmpq_mpoly) -> list[Generator]:
    """The generator for each variable of a polynomial's ring, the latest first."""
    return [_IN_ORDER[int(name[1:])] for name in polynomial.context().names()]


def used(*polynomials: fmpq_mpoly) -> list[Generator]:
    """The generators that really occur, the latest first."""
    found = {g for p in polynomials for g, d in zip(of(p), p.degrees(), strict=True) if d > 0}
    return sorted(found, key=lambda generator: -generator.index)


def together(*polynomials: fmpq_mpoly) -> list[fmpq_mpoly]:
    """The same polynomials in one ring."""
    ring = _ring(int(name[1:]) for p in polynomials for name in p.context().names())
    return [p if p.context() is ring else p.project_to_context(ring) for p in polynomials]


def reduced(polynomial: fmpq_mpoly) -> fmpq_mpoly:
    """The remainder by every relation, so that sqrt(2)^2 is 2."""
    done: set[Generator] = set()
    while pending := [g for g in used(polynomial) if g.relation is not None and g not in done]:
        done.add(pending[0])
        assert pending[0].relation is not None
        polynomial, relation = together(polynomial, pending[0].relation)
        polynomial %= relation
    return polynomial


def _variable(index: int) -> fmpq_mpoly:
    return _ring([index]).gen(0)


def _ring(indices: Iterable[int]) -> fmpq_mpoly_ctx:
    names = tuple(f"g{index}" for index in sorted(set(indices), reverse=True))
    return fmpq_mpoly_ctx.get(names, "lex")
