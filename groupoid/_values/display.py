"""How arrows and coordinates are printed. A big or unbounded one shows only its corner."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import TypeAlias

from groupoid._linear import planner, sizes, vectors
from groupoid._matrices import elements
from groupoid._matrices.display import LabelledMatrix, shown
from groupoid._matrices.packed import unit
from groupoid._scalars.expression import Exact, Expression
from groupoid._scalars.extensions import special
from groupoid._scalars.notation import latex, latex_text, literal
from groupoid.bases import Basis
from groupoid.errors import LimitError

Corner: TypeAlias = "Callable[[int, int], Sequence[Sequence[Exact | complex]]]"
"""Gives this many of the first rows and columns of a matrix."""


def labels(basis: Basis, count: int, *, as_latex: bool, beside: Basis | None = None) -> list[str]:
    """The names of the first `count` vectors, primed if the basis beside it has the same."""
    names = basis._labels
    if beside is not None and beside != basis and beside._labels == names:
        names = names.primed()
    return [names.write(degree, as_latex=as_latex) for degree in basis._space.degrees.first(count)]


def text(target: Basis, source: Basis, corner: Corner) -> str:
    return f"{target!r} <- {source!r}\n{_grid(target, source, corner, as_latex=False).text()}"


def as_latex(target: Basis, source: Basis, corner: Corner) -> str:
    title = rf"{latex_text(repr(target))} \leftarrow {latex_text(repr(source))}"
    table = _grid(target, source, corner, as_latex=True).latex()
    return rf"$$\begin{{array}}{{c}} {title} \\ {table} \end{{array}}$$"


def as_python(value: Exact) -> str:
    """Python for a number, given SymPy's names."""
    return special.written(value.in_sympy()) if isinstance(value, Expression) else literal(value)


def cell(value: Exact | complex, *, as_latex: bool) -> str:
    """An element of a matrix."""
    if isinstance(value, float | complex):
        return latex(f"{value:.6g}") if as_latex else f"{value:.6g}"
    if isinstance(value, Expression):
        return special.written(value.in_sympy(factored=True), as_latex=as_latex)
    return latex(str(value)) if as_latex else str(value)


def _grid(target: Basis, source: Basis, corner: Corner, *, as_latex: bool) -> LabelledMatrix:
    height, width = shown(target.dimension), shown(source.dimension)
    try:
        rows = corner(height, width)
    except LimitError:
        return LabelledMatrix(
            [[latex_text("too large to show") if as_latex else "too large to show"]]
        )
    cells = [[cell(value, as_latex=as_latex) for value in row] for row in rows]
    down = labels(target, height, as_latex=as_latex)
    across = labels(source, width, as_latex=as_latex, beside=target)
    return LabelledMatrix(
        cells, down, across, height != target.dimension, width != source.dimension
    )


def leading_rows(target: Basis, source: Basis, count: int) -> Sequence[Sequence[Exact]]:
    """The corner of a change of basis, with no more of it computed than need be."""
    ring = vectors.ring_for([], target, source)
    if source.dimension == count or (target._is_graded and source._is_graded):
        return elements.exact_rows(planner.matrix(target, source, count, ring))
    size = source._space.size
    sizes.require_degrees(source._degrees.stop or 0, source._longest_bits, ring)
    columns = (vectors.converted(target, source, unit(j, size))[:count] for j in range(count))
    return list(zip(*columns, strict=True))


def combination(basis: Basis, values: Sequence[Exact], *, as_latex: bool) -> str:
    """Coordinates as a sum of multiples of the basis vectors."""
    count, text = shown(len(values)), ""
    if basis._space.factor_spaces:  # There the first few say little, so zeros do not count.
        used = [i for i, value in enumerate(values) if value]
        count = [*used, len(values)][shown(len(used))]
    for value, label in zip(values, labels(basis, count, as_latex=as_latex), strict=False):
        if value:
            is_negative, size = _signed(value, as_latex=as_latex)
            text += f" {'-' if is_negative else '+'} {'' if size == '1' else size + ' '}{label}"
    if count < len(values):
        text += r" + \cdots" if as_latex else " + ..."
    return "-" + text[3:] if text.startswith(" -") else text[3:] or "0"


def _signed(value: Exact, *, as_latex: bool) -> tuple[bool, str]:
    """Whether a factor is written with a minus, and the rest of it."""
    if not isinstance(value, Expression):
        return value < 0, cell(abs(value), as_latex=as_latex)
    factor = value.in_sympy()
    if factor.is_Add:
        terms = special.written(factor, as_latex=as_latex)
        return False, rf"\left({terms}\right)" if as_latex else f"({terms})"
    is_negative = bool(factor.could_extract_minus_sign())
    size = -factor if is_negative else factor
    return is_negative, special.written(size, as_latex=as_latex)
