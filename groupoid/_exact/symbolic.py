"""Exact matrices beyond the rationals, in SymPy: symbolic parameters and orthonormal scaling."""

from __future__ import annotations

from itertools import chain

from groupoid import limits
from groupoid._exact import matrices, vectors
from groupoid._matrices.packed import Packed
from groupoid._numbers.algebra import SYMBOLIC, Scalar
from groupoid._numbers.lazy import sympy
from groupoid.bases import Basis, FormulaBasis, VectorBasis
from groupoid.bases._family import Orthogonal
from groupoid.bases._recurrent import Recurrent

_BYTES_EACH = 200
"""The least that an element takes as a SymPy expression."""


def matrix(target: Basis, source: Basis) -> sympy.Matrix:
    """The matrix between any two finite bases of one space."""
    bytes_needed = _BYTES_EACH * (source.dimension or 0) ** 2
    limits._require("matrix_bytes", bytes_needed, "the matrix needs about {} bytes")
    vectors.require_length(source, source.dimension or 1)
    if isinstance(source, VectorBasis) and source._is_symbolic:
        parent, definition = _definition(source)
        return (matrix(target, parent) * definition).applyfunc(sympy.factor)
    if isinstance(target, VectorBasis) and target._is_symbolic:
        parent, definition = _definition(target)
        return (definition.inv() * matrix(parent, source)).applyfunc(sympy.factor)
    if target._is_symbolic or source._is_symbolic:
        left, right = _to_reference(target).unify(_to_reference(source))
        elements = left.to_field().lu_solve(right.to_field()).to_Matrix().applyfunc(sympy.factor)
    else:
        elements = _from_packed(matrices.matrix(target, source))
    if not (target._is_orthonormal or source._is_orthonormal):
        return elements
    rows, columns = _lengths(target), _lengths(source)
    return sympy.Matrix(*elements.shape, lambda i, j: elements[i, j] * rows[i] / columns[j])


def _from_packed(packed: Packed) -> sympy.Matrix:
    return sympy.Matrix([list(map(SYMBOLIC.number, row)) for row in packed.rows()])


def _definition(basis: VectorBasis) -> tuple[Basis, sympy.Matrix]:
    """The parent and the matrix to it, both sliced as the basis is."""
    kept = basis._positions
    return basis.parent._with_degrees(basis._degrees), _from_packed(basis._matrix)[kept, kept]


def _lengths(basis: Basis) -> list[sympy.Expr]:
    """What each vector is divided by to normalise it."""
    degrees = basis._kept_degrees
    if not (isinstance(basis, Orthogonal) and basis._is_orthonormal):
        return [sympy.Integer(1)] * len(degrees)
    norms, mass = basis._norms(degrees[-1] + 1), basis._mass()
    return [sympy.sqrt(mass * sympy.factor(SYMBOLIC.number(norms[n]))) for n in degrees]


def _to_reference(basis: Basis) -> Scalar:
    """The matrix to the monomials, over a field of SymPy's that keeps fractions reduced."""
    domain_matrix = sympy.polys.matrices.DomainMatrix
    if not basis._is_symbolic:
        return domain_matrix.from_Matrix(_from_packed(matrices.to_reference(basis))).to_dense()
    degrees = basis._kept_degrees
    if isinstance(basis, FormulaBasis):
        rows = [[basis._coefficient(n, n - m) if m <= n else 0 for n in degrees] for m in degrees]
        return domain_matrix.from_Matrix(sympy.Matrix(rows)).to_dense()
    assert isinstance(basis, Recurrent)
    scalars = map(SYMBOLIC.number, chain(*basis._steps(degrees[-1] + 1), [1]))
    field, (*steps, one) = sympy.construct_domain(list(scalars), field=True, extension=True)
    ring, x = sympy.ring([sympy.Dummy()], field)
    polys = [ring.zero, ring(one)]
    for a, b, c in zip(steps[::3], steps[1::3], steps[2::3], strict=True):
        polys.append((x * a + b) * polys[-1] - polys[-2] * c)
    rows = [[polys[n + 1].get((m,), field.zero) for n in degrees] for m in degrees]
    return domain_matrix(rows, (len(degrees),) * 2, field)
