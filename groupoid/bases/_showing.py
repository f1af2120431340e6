"""A basis as a notebook shows it: its first vectors."""

from __future__ import annotations

from collections.abc import Mapping

from groupoid._definitions.definition import Definition
from groupoid._exact import terms
from groupoid._runtime.lazy import sympy
from groupoid._scalars import scalars
from groupoid._scalars.notation import latex_text
from groupoid._spaces.product import powers
from groupoid._spaces.space import Key, Space
from groupoid.bases._labels import Labels
from groupoid.errors import GroupoidError

_SHOWN, _LONGEST = 6, 32


def as_latex(basis: Definition, labels: Labels) -> str | None:
    """`None` leaves it to the `repr`, if the vectors are long or are not exact."""
    count, own = min(basis.dimension or _SHOWN, _SHOWN), basis.ring
    if not basis.is_exact or (not basis.is_graded and basis.size > _LONGEST):
        return None
    head, lines = basis.head(count) if basis.is_graded else basis, []
    if head.degrees.start > _LONGEST:
        return None
    try:
        for i, degree in enumerate(head.degrees.first(count)):
            found = terms.of(head, own.unit(i, head.size), own).items()
            vector = {key: scalars.in_sympy(own.exact(value)) for key, value in found}
            lines.append(f"{labels.latex(degree)} &= {sympy.latex(_written(basis.space, vector))}")
    except GroupoidError:
        return None
    lines += [r"&\;\;\vdots"] * (count != basis.dimension)
    rows = r" \\ ".join([rf"&{latex_text(repr(basis))}", *lines])
    return rf"$$\begin{{aligned}} {rows} \end{{aligned}}$$"


def _written(space: Space, vector: Mapping[Key, sympy.Expr]) -> object:
    """A polynomial, or else a tuple in the reference basis."""
    if not (space.variables or space.is_of_polynomials):
        length = max(vector) + 1 if isinstance(max(vector), int) else 0
        return tuple(vector.get(key, 0) for key in range(length) or sorted(vector))
    count = space.variables or 1
    names = sympy.symbols("x y z" if count < 4 else f"x1:{count + 1}")
    monomials = (sympy.Mul(*map(pow, names, powers(key))) for key in vector)
    return sympy.Add(*map(sympy.Mul, vector.values(), monomials))
