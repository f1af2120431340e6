"""A vector as its terms: monomials or positions, which mean the same in all spaces that meet."""

from collections.abc import Iterable, Mapping, Sequence

from groupoid._definitions.definition import Definition
from groupoid._exact import vectors
from groupoid._matrices import elements
from groupoid._matrices.dense import Dense
from groupoid._matrices.elements import Elements
from groupoid._scalars.rings import Poly, Ring, Scalar
from groupoid._spaces.space import Key, Space
from groupoid._spaces.subspace import spanned


def of(basis: Definition, values: Sequence[Scalar], ring: Ring) -> dict[Key, Scalar]:
    """The terms of the vector with these coordinates."""
    return of_reference(basis.space, vectors.expand(basis, values, ring), len(values), ring)


def of_reference(space: Space, vector: Poly, count: int, ring: Ring) -> dict[Key, Scalar]:
    """The same for a vector in the first `count` reference vectors."""
    places = zip(space.keys(count), space.degrees.first(count), strict=True)
    return _combined(space, ((key, vector[place]) for key, place in places), ring)


def resolved(
    basis: Definition, terms: Mapping[Key, Scalar], ring: Ring
) -> tuple[list[Scalar], dict[Key, Scalar]]:
    """The coordinates in a finite basis of the part that it spans, and the terms that remain."""
    space, zero = basis.space, ring.scalar(0)
    weights = {key: terms.get(key, zero) for key in space.keys(basis.size)}
    by_place = [zero] * (basis.degrees.stop or 0)
    by_place[basis.degrees.start :: basis.degrees.step] = weights.values()
    values = vectors.resolve(basis, ring.polynomial(by_place), basis.size, ring)
    inside = _combined(space, weights.items(), ring)
    others = sorted((terms.keys() | inside.keys()) - weights.keys())
    return values, {key: terms.get(key, zero) - inside.get(key, zero) for key in others}


def span(parent: Definition, columns: Elements, ring: Ring) -> tuple[Space, Elements]:
    """The space that independent columns span, and the same columns in its reference basis."""
    given = elements.lifted(columns, ring)
    found = [of(parent, given.column(j), ring) for j in range(given.shape[1])]
    keys = sorted(found[0], reverse=True)
    rows, pivots = Dense([[terms[key] for key in keys] for terms in found], ring).echelon()
    exact = (zip(keys, map(ring.exact, row), strict=True) for row in reversed(rows))
    space = spanned([[(key, x) for key, x in row if x] for row in exact], parent.space)
    in_reference = [[terms[keys[pivot]] for terms in found] for pivot in reversed(pivots)]
    return space, elements.from_rows(in_reference, ring)


def _combined(space: Space, weights: Iterable[tuple[Key, Scalar]], ring: Ring) -> dict[Key, Scalar]:
    """Every term that these reference vectors have, even if it comes to zero."""
    total: dict[Key, Scalar] = {}
    for key, weight in weights:
        for term, share in space.reference_vector(key).items():
            total[term] = total.get(term, 0) + weight * ring.scalar(share)
    return total
