"""How arrows and coordinates are printed. A big or unbounded one shows only its corner."""

from collections.abc import Sequence

from groupoid._exact import matrices, symbolic, vectors
from groupoid._matrices.grid import Grid, shown
from groupoid._matrices.packed import unit
from groupoid._numbers.lazy import is_expression, sympy
from groupoid._numbers.writing import latex, latex_text
from groupoid.bases import Basis
from groupoid.errors import LimitError


def labels(basis: Basis, count: int, *, as_latex: bool) -> list[str]:
    """The names of the first `count` vectors."""
    label = basis._latex_label if as_latex else basis._label
    return [label(degree) for degree in basis._degrees.first(count)]


def arrow_text(target: Basis, source: Basis) -> str:
    return f"{target!r} <- {source!r}\n{_corner(target, source, as_latex=False).text()}"


def arrow_latex(target: Basis, source: Basis) -> str:
    title = rf"{latex_text(repr(target))} \leftarrow {latex_text(repr(source))}"
    table = _corner(target, source, as_latex=True).latex()
    return rf"$$\begin{{array}}{{c}} {title} \\ {table} \end{{array}}$$"


def cell(value: object, *, as_latex: bool) -> str:
    """A rational or a SymPy expression."""
    if not as_latex:
        return str(value)
    return str(sympy.latex(value)) if is_expression(value) else latex(str(value))


def _corner(target: Basis, source: Basis, *, as_latex: bool) -> Grid:
    count = shown(source.dimension)
    try:
        rows = leading_rows(target, source, count)
    except LimitError:
        return Grid([[latex_text("too large to show") if as_latex else "too large to show"]])
    cells = [[cell(value, as_latex=as_latex) for value in row] for row in rows]
    down, across = (labels(end, count, as_latex=as_latex) for end in (target, source))
    return Grid(cells, down, across, elided=count != source.dimension)


def leading_rows(target: Basis, source: Basis, count: int) -> Sequence[Sequence[object]]:
    if target._is_graded and source._is_graded:
        target, source = target._head(count), source._head(count)
    if not (target._is_rational and source._is_rational):
        return list(symbolic.matrix(target, source)[:count, :count].tolist())
    if source.dimension == count:
        return matrices.matrix(target, source).rows()
    size = len(vectors.require_length(source, source.dimension or count))
    columns = (vectors.transform(target, source, unit(j, size))[:count] for j in range(count))
    return list(zip(*columns, strict=True))


def combination(basis: Basis, values: Sequence[object], *, as_latex: bool) -> str:
    """Coordinates as a sum of multiples of the basis vectors."""
    count, text = shown(len(values)), ""
    for value, label in zip(values, labels(basis, count, as_latex=as_latex), strict=False):
        if value:
            size = str(value).removeprefix("-")
            factor = "" if size == "1" else f"{latex(size) if as_latex else size} "
            text += f" {'+' if size == str(value) else '-'} {factor}{label}"
    if count < len(values):
        text += r" + \cdots" if as_latex else " + ..."
    return "-" + text[3:] if text.startswith(" -") else text[3:] or "0"
