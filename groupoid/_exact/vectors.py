"""Converting one exact vector, by way of the reference basis of its space.

The reference basis is the monomials, or the standard basis of coordinate space. A vector in it is
held as a FLINT polynomial. Orthonormal bases are taken here as they are before normalising.
"""

from collections.abc import Sequence
from itertools import islice

from flint import fmpq, fmpq_poly

from groupoid import limits
from groupoid._exact import graded, parameters
from groupoid._progress import track
from groupoid.bases import Basis, FormulaBasis, VectorBasis
from groupoid.bases._explicit import Explicit
from groupoid.bases._recurrent import Recurrent

_SHORT = 8
"""Up to this many degrees, the limit on digits is enough."""


def transform(target: Basis, source: Basis, values: Sequence[fmpq]) -> list[fmpq]:
    """The coordinates in `target` of the vector with these coordinates in `source`."""
    if target == source or not values:
        return list(values)
    return resolve(target, expand(source, values), len(values))


def require_length(basis: Basis, count: int) -> range:
    """The degrees of the first `count` vectors, if exact arithmetic may go that far."""
    reach = basis._degrees.first(count)[-1] + 1
    limits._require("exact_length", reach, "exact arithmetic would need {} degrees")
    if reach > _SHORT:
        parameters.require_room(basis, reach, reach)
    return basis._first_degrees(count)


def expand(basis: Basis, values: Sequence[fmpq]) -> fmpq_poly:
    """The vector with these coordinates."""
    if basis._is_graded and not isinstance(basis, VectorBasis):
        values = values[: max((i for i, value in enumerate(values, 1) if value), default=0)]
    if not values:
        return fmpq_poly()
    degrees = require_length(basis, len(values))
    longest = max(value.height_bits() for value in values) // 8
    limits._require("matrix_bytes", 4 * longest * len(values), "the vector needs about {} bytes")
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
    degrees = require_length(basis, count)
    match basis:
        case Recurrent():
            every = graded.descending(basis._steps(degrees[-1] + 1))
            kept = islice(every, 0, degrees[-1] - degrees[0] + 1, degrees.step)
            return graded.peel(vector, track(kept, count, "converting"))
        case Explicit():
            return basis._coordinates(vector)
        case VectorBasis():
            in_parent = resolve(basis.parent, vector, len(basis.vectors))
            return basis._inverse.times(in_parent)[basis._positions]
    assert isinstance(basis, FormulaBasis)
    return graded.peel(vector, (fmpq_poly(basis._coefficients(n)) for n in reversed(degrees)))
