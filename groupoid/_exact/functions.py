"""Coordinates as a function of x, in any arithmetic."""

from collections.abc import Callable, Iterator, Sequence

from groupoid._definitions.definition import Definition
from groupoid._exact import terms, vectors
from groupoid._fields.arithmetic import Arithmetic, Poly, Scalar
from groupoid._spaces.space import Polynomials

Function = Callable[..., Scalar]


def function(basis: Definition, values: Sequence[Scalar], arithmetic: Arithmetic) -> Function:
    return _of_reference(basis, vectors.expand(basis, values, arithmetic), arithmetic)


def each_function(basis: Definition, arithmetic: Arithmetic) -> Iterator[Function]:
    """The vectors of a finite basis."""
    return (_of_reference(basis, v, arithmetic) for v in vectors.each_vector(basis, arithmetic))


def _of_reference(basis: Definition, vector: Poly, arithmetic: Arithmetic) -> Function:
    if not isinstance(basis.space, Polynomials):
        found, zero = (
            terms.of_reference(basis.space, vector, basis.size, arithmetic),
            arithmetic.scalar(0),
        )
        vector = arithmetic.polynomial(found.get(n, zero) for n in range(max(found) + 1))
    polynomial: Function = vector
    return polynomial
