"""One vector as its terms, and as a function, in any ring."""

from collections.abc import Callable, Sequence
from itertools import product
from math import prod

import numpy as np

from groupoid._linear import planner
from groupoid._linear.composite import Positions
from groupoid._linear.node import Node, Reference
from groupoid._linear.space import Key, Terms
from groupoid._scalars import rings
from groupoid._scalars.expression import Exact
from groupoid._scalars.rings import RATIONALS, Ring, Scalar


def ring_for(values: Sequence[Exact], *ends: Node) -> Ring:
    """The smallest ring that holds these numbers and the vectors of these bases."""
    own = rings.of(ends[0]._space.field, values)
    return rings.joined(own, *(end._scalar_ring for end in ends))


def image(target: Node, source: Node, values: Sequence[Scalar], ring: Ring) -> list[Scalar]:
    """The coordinates in `target` of the vector with these in `source`, computed in `ring`."""
    job = planner.route(target, source, len(values)) if values else None
    return job.operator.image(values, ring) if job and job.links else list(values)


def converted(target: Node, source: Node, values: Sequence[Exact]) -> list[Exact]:
    """The exact coordinates in `target` of the vector with these coordinates in `source`."""
    ring = ring_for(values, target, source)
    if ring is RATIONALS:
        return image(target, source, values, ring)
    return list(map(ring.exact, image(target, source, ring.scalars(values), ring)))


def terms(basis: Node, values: Sequence[Scalar], ring: Ring) -> dict[Key, Scalar]:
    """The terms of the vector with these coordinates."""
    return basis._space.terms(image(Reference(basis._space), basis, values, ring), ring)


def terms_of_vectors(basis: Node, positions: Positions, ring: Ring) -> list[dict[Key, Scalar]]:
    """The terms that are not plainly zero, of each of some vectors of a finite basis."""
    if factored := basis._factored(positions):
        tables = []
        for factor, column in zip(factored.factors, factored.positions.T, strict=True):
            used, which = np.unique(column, return_inverse=True)
            each = terms_of_vectors(factor, used, ring)
            tables.append([each[i].items() for i in which])
        return [
            {tuple(key for key, _ in parts): prod(x for _, x in parts) for parts in product(*row)}
            for row in zip(*tables, strict=True)
        ]
    found = (terms(basis, ring.unit(j, basis._space.size), ring) for j in positions.tolist())
    return [{key: x for key, x in vector.items() if not rings.is_plain_zero(x)} for vector in found]


def function(
    basis: Node, values: Sequence[Scalar], ring: Ring
) -> Callable[[Sequence[Scalar]], Scalar]:
    """The vector with these coordinates, as a function of a point."""
    return basis._space.function(terms(basis, values, ring), ring)


def from_terms(basis: Node, given: Terms, ring: Ring) -> list[Scalar]:
    """The coordinates in a finite basis of a vector that must lie in its space."""
    space = basis._space
    found, rest = space.split(given, ring)
    for key, value in rest.items():
        if value != 0:
            raise space.outside(key)
    values = [found.get(i, ring.scalar(0)) for i in range(space.size)]
    return image(basis, Reference(space), values, ring)
