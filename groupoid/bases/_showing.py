"""A basis as a notebook shows it: its first vectors."""

from __future__ import annotations

from collections.abc import Mapping

from groupoid._linear import vectors
from groupoid._linear.node import Node
from groupoid._linear.space import Key, Space
from groupoid._runtime.lazy import sympy
from groupoid._scalars import scalars
from groupoid._scalars.extensions import special
from groupoid._scalars.notation import latex_text
from groupoid.bases._labels import Labels
from groupoid.errors import GroupoidError

_SHOWN = 6
"""So many vectors show the pattern."""

_LONGEST = 32
"""A vector with more terms than this would not fit on a line."""


def as_latex(basis: Node, labels: Labels) -> str | None:
    """`None` leaves it to the `repr`, if the vectors are long or are not exact."""
    space, own = basis._space, basis._scalar_ring
    count = min(space.dimension or _SHOWN, _SHOWN)
    length, lines = count if basis._is_graded else space.size, []
    if not basis._is_exact or max(length, space.degrees.start) > _LONGEST:
        return None
    try:
        for i, degree in enumerate(space.degrees.first(count)):
            found = vectors.terms(basis, own.unit(i, length), own).items()
            vector = {key: scalars.in_sympy(own.exact(value)) for key, value in found}
            written = special.written(_written(space, vector), as_latex=True)
            lines.append(f"{labels.latex(degree)} &= {written}")
    except GroupoidError:
        return None
    lines += [r"&\;\;\vdots"] * (count != space.dimension)
    rows = r" \\ ".join([rf"&{latex_text(repr(basis))}", *lines])
    return rf"$$\begin{{aligned}} {rows} \end{{aligned}}$$"


def _written(space: Space, vector: Mapping[Key, sympy.Expr]) -> object:
    """A polynomial, or else a tuple in the reference basis."""
    if not (space.variables or space.is_univariate):
        length = max(vector) + 1 if isinstance(max(vector), int) else 0
        return tuple(vector.get(key, 0) for key in range(length) or sorted(vector))
    count = space.variables or 1
    names = sympy.symbols("x y z" if count < 4 else f"x1:{count + 1}")
    return space.in_sympy(vector, names[:count])
