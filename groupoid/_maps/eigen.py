"""Eigenvectors of an exact square matrix."""

from __future__ import annotations

from groupoid._exact import rounding
from groupoid._fields import arithmetic, scalars
from groupoid._fields.arithmetic import EXPRESSIONS, RATIONALS
from groupoid._fields.expression import Exact
from groupoid._maps import solving
from groupoid._matrices import elements
from groupoid._matrices.dense import Dense
from groupoid._matrices.elements import Elements
from groupoid._numbers.lazy import sympy
from groupoid._numbers.reading import brief
from groupoid.errors import UnavailableError


def vectors(matrix: Elements) -> list[list[Exact]]:
    """A basis of eigenvectors. The last coordinate of each that is not zero is 1."""
    size, found = matrix.shape[0], list[list[Exact]]()
    for value, count in _values(matrix):
        own = arithmetic.joined(matrix.arithmetic, arithmetic.of(matrix.arithmetic.field, [value]))
        rows = elements.dense(matrix, own).rows()
        for i, row in enumerate(rows):
            row[i] -= own.scalar(value)
        space = solving.kernel(Dense(rows, own))
        if len(space) < count:
            raise UnavailableError(
                f"there is no eigenbasis: the eigenvalue {brief(value)} occurs {count} times, but "
                f"its eigenspace has dimension {len(space)}. For the Jordan form, "
                "use .to_sympy().jordan_form()"
            )
        found += (list(map(own.exact, vector)) for vector in space)
    if len(found) < size:
        raise UnavailableError(
            f"there is no eigenbasis over {matrix.arithmetic.field}, which has only {len(found)} "
            f"of the {size} eigenvalues: work over QQ, or choose another prime"
        )
    return sorted(found, key=_last_place) if matrix.is_upper_triangular else found


def _last_place(vector: list[Exact]) -> int:
    return max(i for i, value in enumerate(vector) if value)


def _values(matrix: Elements) -> list[tuple[Exact, int]]:
    """Each eigenvalue in the field, and how often it occurs. Numbers ascend by real part."""
    own = matrix.arithmetic
    if matrix.is_upper_triangular:
        diagonal = [own.exact(matrix.element(i, i)) for i in range(matrix.shape[0])]
        return [(value, diagonal.count(value)) for value in dict.fromkeys(diagonal)]
    if own.field.characteristic:
        roots = own.flint_matrix(matrix.rows()).charpoly().roots()
        return sorted((own.exact(root), int(count)) for root, count in roots)
    found = _algebraic(matrix) if own is RATIONALS else _symbolic(matrix)
    exact = [(scalars.read(value), count) for value, count in found]
    if any(value.free_symbols for value, _ in found):
        return exact
    places = rounding.vector(lambda m: m.scalars(value for value, _ in exact), EXPRESSIONS)
    return [exact[i] for i in places.argsort()]


def _algebraic(matrix: Elements) -> list[tuple[sympy.Expr, int]]:
    _, factors = RATIONALS.flint_matrix(matrix.rows()).charpoly().factor()
    x, found = sympy.Symbol("x"), []
    for factor, count in factors:
        polynomial = sympy.Poly([int(c) for c in reversed(factor.numer().coeffs())], x)
        found += [(root, int(count)) for root in polynomial.all_roots()]
    return found


def _symbolic(matrix: Elements) -> list[tuple[sympy.Expr, int]]:
    x = sympy.Dummy("x")
    polynomial = elements.in_sympy(matrix).charpoly(x)
    roots = sympy.roots(polynomial, cubics=False, quartics=False)
    if sum(roots.values()) < matrix.shape[0]:
        raise UnavailableError(
            "the eigenvalues have no formula short enough to compute with: give rational "
            "elements, or pass numpy.linalg.eig of .to_numpy() to VectorBasis.from_columns"
        )
    return list(roots.items())
