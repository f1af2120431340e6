"""All the bases of a space over a prime field."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import chain

from groupoid._matrices.dense import DenseMatrix
from groupoid._scalars.rings import Ring
from groupoid.bases._basis import Basis
from groupoid.bases._requiring import require_basis
from groupoid.bases._vector_basis import VectorBasis
from groupoid.errors import UnavailableError


def every_basis(basis: Basis) -> Iterator[VectorBasis]:
    """Each ordered basis of the space of a finite basis over a prime field, in terms of that one.

    >>> from groupoid.bases import Standard
    >>> from groupoid.fields import GF
    >>> len(list(every_basis(Standard(2).over(GF(2)))))
    6
    """
    require_basis(basis, "the argument")
    if not basis._scalar_field.characteristic or basis.dimension is None:
        raise UnavailableError(
            f"{basis._space} has infinitely many bases: "
            "give a finite basis over a prime field, such as Standard(2).over(GF(2))"
        )
    return (VectorBasis(basis, v) for v in _extensions([], basis.dimension, basis._scalar_ring))


def _extensions(chosen: list[list[int]], size: int, residues: Ring) -> Iterator[list[list[int]]]:
    """Each way to complete some independent vectors."""
    if len(chosen) == size:
        yield chosen
        return
    p = residues.field.characteristic
    # Beginning past the span of the first unit vectors gives a first basis at once, whatever p is.
    first = p ** len(chosen)
    for number in chain(range(first, p**size), range(1, first)):
        longer = [*chosen, [number // p**place % p for place in range(size)]]
        _, pivots = DenseMatrix(list(map(residues.scalars, longer)), residues).echelon()
        if len(pivots) == len(longer):
            yield from _extensions(longer, size, residues)
