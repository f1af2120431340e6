"""An account of how an arrow is computed, and of what need not be."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import chain
from typing import final

import attrs
from typing_extensions import override

from groupoid._formulas.deferred import factors
from groupoid._linear.change import Change
from groupoid._matrices.packed import triangle_size
from groupoid._values import path
from groupoid.bases import Basis, Monomial
from groupoid.bases._requiring import ends_of

_CASES = {
    1: "the first rows and columns are left out",
    2: "the last rows and columns are left out",
    3: "parity makes every other element zero, in the matrix or in a factor of it",
    4: "only the degrees of one parity are kept",
}
_LEGS_SHOWN = 12
"""So many factors of a route can still be read."""


@final
@attrs.frozen(repr=False)
class Explanation:
    """What `ChangeOfBasis.explain` reports. Print it.

    `route` lists the bases from source to target, and `word` is the product along it. `exchange`
    names the bases passed through on the way: the middle bases of a product, or those of a direct
    arrow's formula. `cases` says which of the four ways to leave out elements apply. The matrix
    holds `kept` of the `total` elements of the square from degree 0 to its highest degree; both
    are `None` if it is unbounded.
    """

    route: tuple[Basis, ...]
    word: str
    exchange: tuple[str, ...]
    cases: tuple[int, ...]
    kept: int | None
    total: int | None
    _factors: tuple[tuple[str, int], ...]

    @override
    def __repr__(self) -> str:
        more = ["..."] if len(self.exchange) > _LEGS_SHOWN else []
        exchange = ", then ".join([*self.exchange[:_LEGS_SHOWN], *more])
        lines = [f"route:    {self.word}", f"exchange: {exchange or 'none'}"]
        lines += [f"case {case}:   {_CASES[case]}" for case in self.cases] or ["cases:    none"]
        if self.kept is None:
            return "\n".join([*lines, "elements: unbounded; slice the arrow to count them"])
        lines.append(f"elements: {self.kept} kept of {self.total}")
        return "\n".join(lines + [f"          {n} in the factor {f}" for f, n in self._factors])


def explain(route: path.Path) -> Explanation:
    (target, source), legs = ends_of(route), path.legs(route)
    degrees, size, stride = source._degrees, source.dimension, parity_stride(target, source)
    routes = factors.routes(target, source)
    parts = routes[0].factors if routes else ()
    applies = {
        1: degrees.start > 0,
        2: any(degrees.stop != end._all_degrees.stop for end in (target, source)),
        3: degrees.step == 1 and (stride == 2 or any(part.stride == 2 for part in parts)),
        4: degrees.step == 2,
    }
    steps = [leg for leg in legs if leg.target != leg.source]
    if len(steps) > 1:
        exchange = tuple(_name(ends_of(leg)[0]) for leg in reversed(steps[1:]))
        counts = _counts_of_legs(steps, size) if size else []
    else:
        exchange = routes[0].exchanges if routes else ()
        counts = _counts_of_factors(parts, size, degrees.step) if size and len(parts) > 1 else []
    return Explanation(
        route=(source, *(ends_of(leg)[0] for leg in reversed(legs))),
        word=_word(legs),
        exchange=exchange,
        cases=tuple(case for case in _CASES if applies[case]),
        kept=size and kept(target, source, size),
        total=degrees.stop and degrees.stop**2,
        factors=tuple(counts),
    )


def parity_stride(target: Basis, source: Basis) -> int:
    """2 if parity makes every other element of the matrix zero, and otherwise 1."""
    has_parity = source._degrees.step == 1 and target._is_alternating and source._is_alternating
    return 2 if has_parity else 1


def kept(target: Basis, source: Basis, size: int) -> int:
    if target._is_graded and source._is_graded:
        return triangle_size(size, parity_stride(target, source))
    change = Change(target, source)
    return path.product(change).stored if change.is_exact else size**2


def _counts_of_factors(
    parts: Sequence[factors.Factor], size: int, step: int
) -> list[tuple[str, int]]:
    return [(part.name, triangle_size(size, max(part.stride // step, 1))) for part in parts]


def _counts_of_legs(legs: Sequence[path.Path], size: int) -> list[tuple[str, int]]:
    """The elements kept by each triangular factor. To count any other would be to compute it."""
    return [
        (f"{_name(target)} <- {_name(source)}", kept(target, source, size))
        for target, source in map(ends_of, legs[:_LEGS_SHOWN])
        if target._is_graded and source._is_graded
    ]


def _name(basis: Basis) -> str:
    """A basis as the exchange of a direct arrow would be named."""
    return "monomials" if isinstance(basis, Monomial) and not basis._given() else repr(basis)


def _word(legs: Sequence[path.Path]) -> str:
    def name(leg: path.Path) -> str:
        if path.is_inverted(leg):
            return f"M[{leg.source!r} <- {leg.target!r}]^-1"
        return f"M[{leg.target!r} <- {leg.source!r}]"

    more = [f"... ({len(legs)} factors)"] if len(legs) > _LEGS_SHOWN else []
    return " @ ".join(chain(map(name, legs[:_LEGS_SHOWN]), more))
