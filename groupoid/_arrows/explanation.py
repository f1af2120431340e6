"""An account of how an arrow is computed, and of what need not be."""

from __future__ import annotations

from itertools import chain
from typing import final

import attrs
from typing_extensions import override

from groupoid._arrows import path
from groupoid._exact import matrices
from groupoid._formulas import factors
from groupoid._matrices.packed import triangle_size
from groupoid.bases import Basis

_CASES = {
    1: "the first rows and columns are left out",
    2: "the last rows and columns are left out",
    3: "parity makes every other element zero, in the matrix or in a factor of it",
    4: "only the degrees of one parity are kept",
}
_LEGS_SHOWN = 12


@final
@attrs.frozen(repr=False)
class Explanation:
    """What `ChangeOfBasis.explain` reports. Print it.

    `route` lists the bases from source to target, and `word` is the product along it. `exchange`
    names the bases that the formula passes through, and `cases` says which of the four ways to
    leave out elements apply. The matrix holds `kept` of the `total` elements of the square from
    degree 0 to its highest degree; both are `None` if it is unbounded.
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
        lines = [f"route:    {self.word}", f"exchange: {', then '.join(self.exchange) or 'none'}"]
        lines += [f"case {case}:   {_CASES[case]}" for case in self.cases] or ["cases:    none"]
        if self.kept is None:
            return "\n".join([*lines, "elements: unbounded; slice the arrow to count them"])
        lines.append(f"elements: {self.kept} kept of {self.total}")
        return "\n".join(lines + [f"          {n} in the factor {f}" for f, n in self._factors])


def explain(legs: path.Path) -> Explanation:
    target, source = legs[0].target, legs[-1].source
    degrees, size, stride = source._degrees, source.dimension, matrices.stride(target, source)
    routes = factors.routes(target, source)
    parts = routes[0].factors if routes else ()
    applies = {
        1: degrees.start > 0,
        2: any(degrees.stop != end._all_degrees.stop for end in (target, source)),
        3: degrees.step == 1 and (stride == 2 or any(part.stride == 2 for part in parts)),
        4: degrees.step == 2,
    }
    counts = []
    if size and len(parts) > 1:
        counts = [(p.name, triangle_size(size, max(p.stride // degrees.step, 1))) for p in parts]
    return Explanation(
        route=(source, *(leg.target for leg in reversed(legs))),
        word=_word(legs),
        exchange=routes[0].exchanges if routes else (),
        cases=tuple(case for case in _CASES if applies[case]),
        kept=size and kept(target, source, size),
        total=degrees.stop and degrees.stop**2,
        factors=tuple(counts),
    )


def kept(target: Basis, source: Basis, size: int) -> int:
    if target._is_graded and source._is_graded:
        return triangle_size(size, matrices.stride(target, source))
    if target._is_symbolic or source._is_symbolic:
        return size**2
    return matrices.matrix(target, source).stored


def _word(legs: path.Path) -> str:
    def name(leg: path.Leg) -> str:
        direct = leg.inverse_of or leg
        return f"M[{direct.target!r} <- {direct.source!r}]" + "^-1" * (direct is not leg)

    more = [f"... ({len(legs)} factors)"] if len(legs) > _LEGS_SHOWN else []
    return " @ ".join(chain(map(name, legs[:_LEGS_SHOWN]), more))
