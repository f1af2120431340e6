"""Coordinates as a function, in any arithmetic."""

from collections.abc import Iterator, Mapping, Sequence
from math import prod

from groupoid._definitions.definition import Definition
from groupoid._exact import reach, terms, vectors
from groupoid._fields.arithmetic import Arithmetic, Poly, Scalar
from groupoid._spaces.product import powers
from groupoid._spaces.space import Key, Polynomials


def polynomial(basis: Definition, values: Sequence[Scalar], arithmetic: Arithmetic) -> Poly:
    return _of_reference(basis, vectors.expand(basis, values, arithmetic), arithmetic)


def each_polynomial(basis: Definition, arithmetic: Arithmetic) -> Iterator[Poly]:
    """The vectors of a finite basis."""
    reach.degrees(basis, basis.size)
    return (_of_reference(basis, v, arithmetic) for v in vectors.each_vector(basis, arithmetic))


def value(
    basis: Definition, values: Sequence[Scalar], point: Sequence[Scalar], arithmetic: Arithmetic
) -> Scalar:
    """At a point, which has one number for each variable."""
    if basis.space.is_of_polynomials:
        return polynomial(basis, values, arithmetic)(point[0])
    return of_terms(terms.of(basis, values, arithmetic), point, arithmetic)


def of_terms(
    found: Mapping[Key, Scalar], point: Sequence[Scalar], arithmetic: Arithmetic
) -> Scalar:
    """The value of a sum of monomials in several variables."""
    products = (prod(map(pow, point, powers(key)), start=c) for key, c in found.items() if c)
    return sum(products, arithmetic.scalar(0))


def _of_reference(basis: Definition, vector: Poly, arithmetic: Arithmetic) -> Poly:
    if isinstance(basis.space, Polynomials):
        return vector
    found = terms.of_reference(basis.space, vector, basis.size, arithmetic)
    return arithmetic.polynomial(found.get(n, arithmetic.scalar(0)) for n in range(max(found) + 1))
