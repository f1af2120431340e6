"""Coordinates as a function of x, in any arithmetic."""

from collections.abc import Iterator, Sequence

from groupoid._definitions.definition import Definition
from groupoid._exact import reach, terms, vectors
from groupoid._fields.arithmetic import Arithmetic, Poly, Scalar
from groupoid._spaces.space import Polynomials


def polynomial(basis: Definition, values: Sequence[Scalar], arithmetic: Arithmetic) -> Poly:
    return _of_reference(basis, vectors.expand(basis, values, arithmetic), arithmetic)


def each_polynomial(basis: Definition, arithmetic: Arithmetic) -> Iterator[Poly]:
    """The vectors of a finite basis."""
    reach.degrees(basis, basis.size)
    return (_of_reference(basis, v, arithmetic) for v in vectors.each_vector(basis, arithmetic))


def _of_reference(basis: Definition, vector: Poly, arithmetic: Arithmetic) -> Poly:
    if isinstance(basis.space, Polynomials):
        return vector
    found = terms.of_reference(basis.space, vector, basis.size, arithmetic)
    return arithmetic.polynomial(found.get(n, arithmetic.scalar(0)) for n in range(max(found) + 1))
