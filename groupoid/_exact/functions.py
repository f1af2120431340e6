"""Coordinates as a function, in any arithmetic."""

from collections.abc import Iterator, Mapping, Sequence
from math import prod

from groupoid._definitions.definition import Definition
from groupoid._exact import reach, terms, vectors
from groupoid._scalars.rings import Poly, Ring, Scalar
from groupoid._spaces.product import powers
from groupoid._spaces.space import Key, Polynomials


def polynomial(basis: Definition, values: Sequence[Scalar], ring: Ring) -> Poly:
    return _of_reference(basis, vectors.expand(basis, values, ring), ring)


def each_polynomial(basis: Definition, ring: Ring) -> Iterator[Poly]:
    """The vectors of a finite basis."""
    reach.degrees(basis, basis.size)
    return (_of_reference(basis, v, ring) for v in vectors.each_vector(basis, ring))


def value(
    basis: Definition, values: Sequence[Scalar], point: Sequence[Scalar], ring: Ring
) -> Scalar:
    """At a point, which has one number for each variable."""
    if basis.space.is_of_polynomials:
        return polynomial(basis, values, ring)(point[0])
    return of_terms(terms.of(basis, values, ring), point, ring)


def of_terms(found: Mapping[Key, Scalar], point: Sequence[Scalar], ring: Ring) -> Scalar:
    """The value of a sum of monomials in several variables."""
    products = (prod(map(pow, point, powers(key)), start=c) for key, c in found.items() if c)
    return sum(products, ring.scalar(0))


def _of_reference(basis: Definition, vector: Poly, ring: Ring) -> Poly:
    if isinstance(basis.space, Polynomials):
        return vector
    found = terms.of_reference(basis.space, vector, basis.size, ring)
    return ring.polynomial(found.get(n, ring.scalar(0)) for n in range(max(found) + 1))
