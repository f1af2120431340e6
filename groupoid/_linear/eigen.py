"""Eigenvalues and eigenvectors of an exact square matrix."""

from __future__ import annotations

from groupoid._kernels import ziv
from groupoid._matrices import elements, solving
from groupoid._matrices.dense import DenseMatrix
from groupoid._matrices.elements import Elements
from groupoid._runtime.lazy import sympy
from groupoid._scalars import rings, roots, scalars
from groupoid._scalars.expression import Exact
from groupoid._scalars.reading import brief
from groupoid._scalars.rings import EXPRESSIONS, RATIONALS
from groupoid.errors import UnavailableError


def values(matrix: Elements) -> list[Exact]:
    """Each eigenvalue as often as it occurs, in the order of `vectors`."""
    size = matrix.shape[0]
    if matrix.is_upper_triangular:
        return _diagonal(matrix)
    found = [value for value, count in _values(matrix) for _ in range(count)]
    if len(found) < size:
        raise UnavailableError(
            f"{matrix.ring.field} has only {len(found)} of the {size} eigenvalues: "
            "work over QQ, or choose another prime"
        )
    return found


def vectors(matrix: Elements) -> list[list[Exact]]:
    """A basis of eigenvectors. The last coordinate of each that is not zero is 1."""
    size, found = matrix.shape[0], list[list[Exact]]()
    for value, count in _values(matrix):
        shifted = _minus(matrix, value)
        space = solving.kernel(shifted)
        if len(space) < count:
            raise UnavailableError(
                f"there is no eigenbasis: the eigenvalue {brief(value)} occurs {count} times, but "
                f"its eigenspace has dimension {len(space)}. {_cure(matrix, value)}"
            )
        found += (list(map(shifted.ring.exact, vector)) for vector in space)
    if len(found) < size:
        raise UnavailableError(
            f"there is no eigenbasis over {matrix.ring.field}, which has only {len(found)} "
            f"of the {size} eigenvalues: work over QQ, or choose another prime"
        )
    return sorted(found, key=_last_place) if matrix.is_upper_triangular else found


def _cure(matrix: Elements, value: Exact) -> str:
    """SymPy would take residues for integers, whose Jordan form is another."""
    if matrix.ring.field.characteristic:
        return f"For that eigenspace, use (L - {value} * inclusion(L.source, L.source)).kernel()"
    return "For the Jordan form, use .to_sympy().jordan_form()"


def _minus(matrix: Elements, value: Exact) -> DenseMatrix:
    """With this number taken from its diagonal."""
    own = rings.joined(matrix.ring, rings.of(matrix.ring.field, [value]))
    rows = elements.dense(matrix, own).rows()
    for i, row in enumerate(rows):
        row[i] -= own.scalar(value)
    return DenseMatrix(rows, own)


def _diagonal(matrix: Elements) -> list[Exact]:
    return [matrix.ring.exact(matrix.element(i, i)) for i in range(matrix.shape[0])]


def _last_place(vector: list[Exact]) -> int:
    return max(i for i, value in enumerate(vector) if value)


def _values(matrix: Elements) -> list[tuple[Exact, int]]:
    """Each eigenvalue in the field, and how often it occurs. Numbers ascend by real part."""
    own = matrix.ring
    if matrix.is_upper_triangular:
        return _counted(_diagonal(matrix))
    if own.field.characteristic:
        residues = own.flint_matrix(matrix.rows()).charpoly().roots()
        return sorted((own.exact(root), int(count)) for root, count in residues)
    if own is RATIONALS:
        exact = [(scalars.read(value), count) for value, count in _algebraic(matrix)]
    else:
        exact = _counted(_symbolic(matrix))
        if any(scalars.in_sympy(value).free_symbols for value, _ in exact):
            return exact
    places = ziv.rounded(lambda m: m.scalars(value for value, _ in exact), EXPRESSIONS)
    return [exact[i] for i in places.argsort()]


def _counted(found: list[Exact]) -> list[tuple[Exact, int]]:
    """Equal numbers may be written differently, so they are compared, and not hashed."""
    return [(x, found.count(x)) for i, x in enumerate(found) if found.index(x) == i]


def _algebraic(matrix: Elements) -> list[tuple[sympy.Expr, int]]:
    _, factors = RATIONALS.flint_matrix(matrix.rows()).charpoly().factor()
    x, found = sympy.Symbol("x"), []
    for factor, count in factors:
        polynomial = sympy.Poly([int(c) for c in reversed(factor.numer().coeffs())], x)
        found += [(root, int(count)) for root in polynomial.all_roots()]
    return found


def _symbolic(matrix: Elements) -> list[Exact]:
    """The roots of the characteristic polynomial, with repeats."""
    x = sympy.Dummy("x")
    found = roots.in_closed_form(_minus(matrix, scalars.read(x)).determinant(), x)
    if len(found) < matrix.shape[0]:
        raise UnavailableError(
            "the eigenvalues have no formula short enough to compute with: give rational "
            "elements, or pass numpy.linalg.eig of .to_numpy() to VectorBasis.from_columns"
        )
    return found
