"""How an arrow was made: a flat sequence of direct arrows and their inverses."""

from __future__ import annotations

from collections.abc import Callable
from functools import cached_property, reduce

import attrs
from typing_extensions import override

from groupoid._definitions.definition import Definition
from groupoid._exact import matrices
from groupoid._matrices import elements
from groupoid._matrices.elements import Elements
from groupoid._scalars.rings import Balls
from groupoid.bases import Basis, Dual


@attrs.frozen(slots=False, eq=False)
class Leg:
    """A direct arrow, or the inverse of one. Arrows that share a leg share its matrix."""

    target: Basis
    source: Basis
    inverse_of: Leg | None = None

    @staticmethod
    def between(target: Basis, source: Basis, *, inverted: bool) -> Leg:
        return Leg(source, target).inverse if inverted else Leg(target, source)

    @property
    def ends(self) -> tuple[Definition, Definition]:
        return self.target._definition, self.source._definition

    @cached_property
    def inverse(self) -> Leg:
        return self.inverse_of or Leg(self.source, self.target, self)

    @cached_property
    def matrix(self) -> Elements:
        if self.inverse_of:
            return self.inverse_of.matrix.inverse()
        return matrices.matrix(*self.ends)

    @override
    def __reduce__(self) -> tuple[object, ...]:
        return Leg, (self.target, self.source, self.inverse_of)


Path = tuple[Leg, ...]
"""Legs in the order of the matrix product, so the last one is applied first."""


def reverse(path: Path) -> Path:
    return tuple(leg.inverse for leg in reversed(path))


def dual(path: Path) -> Path:
    return tuple(
        Leg.between(Dual(leg.source), Dual(leg.target), inverted=leg.inverse_of is not None)
        for leg in reversed(path)
    )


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


def product(path: Path) -> Elements:
    """The matrix of a path, packed as tightly as its ends allow."""
    ends = path[0].target._definition, path[-1].source._definition
    return reduce(elements.product, (leg.matrix for leg in path)).with_stride(
        matrices.stride(*ends)
    )


def is_exact(path: Path) -> bool:
    return all(end.is_exact for leg in path for end in leg.ends)


def exact_part(path: Path) -> Path:
    return path if is_exact(path) else plainest(path)


def in_balls(path: Path, balls: Balls) -> Elements:
    """The matrix of a path, where it has no exact one."""

    def of(leg: Leg) -> Elements:
        return of(leg.inverse_of).inverse() if leg.inverse_of else matrices.matrix(*leg.ends, balls)

    return reduce(elements.product, map(of, path))


def plainest(path: Path) -> Path:
    """The path past any bases whose numbers are of a wider kind than those of its ends."""
    widest = max(end._definition.ring.rank for end in (path[0].target, path[-1].source))

    def if_plain(basis: Basis) -> Basis | None:
        is_plain = basis._definition.ring.rank <= widest and basis._definition.is_exact
        return basis if is_plain or basis in (path[0].target, path[-1].source) else None

    return path if all(if_plain(leg.source) for leg in path) else mapped(path, if_plain)
