"""How an arrow was made: a flat sequence of direct arrows and their inverses."""

from __future__ import annotations

from collections.abc import Callable
from functools import cached_property, reduce
from operator import matmul

import attrs
from typing_extensions import override

from groupoid._exact import matrices, symbolic
from groupoid._matrices.packed import Packed
from groupoid._numbers.lazy import sympy
from groupoid.bases import Basis


@attrs.frozen(slots=False, eq=False)
class Leg:
    """A direct arrow, or the inverse of one. Arrows that share a leg share its matrix."""

    target: Basis
    source: Basis
    inverse_of: Leg | None = None

    @staticmethod
    def between(target: Basis, source: Basis, *, inverted: bool) -> Leg:
        return Leg(source, target).inverse if inverted else Leg(target, source)

    @cached_property
    def inverse(self) -> Leg:
        return self.inverse_of or Leg(self.source, self.target, self)

    @cached_property
    def matrix(self) -> Packed:
        if self.inverse_of:
            return self.inverse_of.matrix.inverse()
        return matrices.matrix(self.target, self.source)

    @cached_property
    def symbolic(self) -> sympy.Matrix:
        if self.inverse_of:
            return self.inverse_of.symbolic.inv()
        return symbolic.matrix(self.target, self.source)

    @override
    def __reduce__(self) -> tuple[object, ...]:
        return Leg, (self.target, self.source, self.inverse_of)


Path = tuple[Leg, ...]
"""Legs in the order of the matrix product, so the last one is applied first."""


def reverse(path: Path) -> Path:
    return tuple(leg.inverse for leg in reversed(path))


def mapped(path: Path, image: Callable[[Basis], Basis | None]) -> Path:
    """The path through the images of its bases. It goes straight past a basis that has none."""
    legs: list[Leg] = []
    made: dict[tuple[Basis, Basis, bool], Leg] = {}
    target, skipped = image(path[0].target), False
    assert target is not None
    for leg in path:
        source = image(leg.source)
        if source is None:
            skipped = True
            continue
        inverted = leg.inverse_of is not None and not skipped
        key = target, source, inverted
        if key not in made:
            made[key] = Leg.between(target, source, inverted=inverted)
        legs.append(made[key])
        target, skipped = source, False
    return tuple(legs)


def product(path: Path) -> Packed:
    """The matrix of a path between rational bases, packed as tightly as its ends allow."""
    if not all(leg.source._is_rational for leg in path):
        path = mapped(path, lambda basis: basis if basis._is_rational else None)
    matrix = reduce(matmul, (leg.matrix for leg in path))
    return matrix.with_stride(matrices.stride(path[0].target, path[-1].source))


def symbolic_product(path: Path) -> sympy.Matrix:
    """The matrix of a path between any bases."""
    return reduce(matmul, (leg.symbolic for leg in path))
