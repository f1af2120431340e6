"""Converting one exact vector, by way of the reference basis of its space.

The reference basis is the monomials, or the standard basis of coordinate space. A vector in it is
held as a FLINT polynomial. Orthonormal bases are taken here as they are before normalising.
"""

from collections.abc import Sequence
from itertools import islice

from flint import fmpq, fmpq_poly

from groupoid._exact import graded
from groupoid.bases import Basis, FormulaBasis, VectorBasis
from groupoid.bases._explicit import Explicit
from groupoid.bases._recurrent import Recurrent


def transform(target: Basis, source: Basis, values: Sequence[fmpq]) -> list[fmpq]:
    """The coordinates in `target` of the vector with these coordinates in `source`."""
    if target == source or not values:
        return list(values)
    return resolve(target, expand(source, values), len(values))


def expand(basis: Basis, values: Sequence[fmpq]) -> fmpq_poly:
    """The vector with these coordinates."""
    if not values:
        return fmpq_poly()
    degrees = basis._first_degrees(len(values))
    match basis:
        case Recurrent():
            by_degree = [fmpq()] * (degrees[-1] + 1)
            by_degree[degrees.start :: degrees.step] = values
            return graded.combination(basis._steps(len(by_degree)), by_degree)
        case Explicit():
            return basis._combination(values)
        case VectorBasis():
            unsliced = [fmpq()] * len(basis.vectors)
            unsliced[basis._positions] = values
            return expand(basis.parent, basis._matrix.times(unsliced))
    terms = zip(basis._head(len(values))._vectors(), values, strict=True)
    return sum((vector * value for vector, value in terms), fmpq_poly())


def resolve(basis: Basis, vector: fmpq_poly, count: int) -> list[fmpq]:
    """The coordinates of a vector that lies in the span of the first `count` basis vectors."""
    degrees = basis._first_degrees(count)
    match basis:
        case Recurrent():
            every = graded.descending(basis._steps(degrees[-1] + 1))
            return graded.peel(vector, islice(every, 0, degrees[-1] - degrees[0] + 1, degrees.step))
        case Explicit():
            return basis._coordinates(vector)
        case VectorBasis():
            in_parent = resolve(basis.parent, vector, len(basis.vectors))
            return basis._inverse.times(in_parent)[basis._positions]
    assert isinstance(basis, FormulaBasis)
    return graded.peel(vector, (fmpq_poly(basis._coefficients(n)) for n in reversed(degrees)))
