"""How an arrow was made: a product of legs, each of which is a direct arrow or the inverse of one.

A path is an operator, so its matrix is found by those same products and inversions. The law checks
rest on that. Paths share their parts, and nothing here recurses.
"""

from __future__ import annotations

from collections.abc import Callable
from functools import cache
from typing import NamedTuple, TypeAlias, TypeVar

from groupoid import limits
from groupoid._linear import planner
from groupoid._linear.change import Change
from groupoid._linear.composite import Product
from groupoid._linear.expressions import body_of, maps_in
from groupoid._linear.map import Labelled, Map
from groupoid._linear.unwind import Walk, unwind
from groupoid._matrices.elements import Elements
from groupoid.bases import Basis, Dual
from groupoid.bases._requiring import ends_of

V = TypeVar("V")

Path: TypeAlias = Map


def joined(left: Path, right: Path) -> Path:
    """The path that goes along `right` and then along `left`."""
    return Labelled(left.target, right.source, Product([left, right]))


def is_inverted(leg: Path) -> bool:
    return not isinstance(leg, Change)


def legs(path: Path) -> list[Path]:
    """In the order of the matrix product, so the last one is applied first."""
    repeats = path.part_count // 2 - sum(1 for _ in path.every_part())
    limits._require("exact_length", repeats, "the route repeats about {} legs")
    found, pending = [], [path]
    while pending:
        if halves := _halves(part := pending.pop()):
            pending += reversed(halves)
        else:
            found.append(part)
    return found


def reverse(path: Path) -> Path:
    def inverse(leg: Path) -> Path:
        return leg.inverted if isinstance(leg, Change) else maps_in(body_of(leg))[0]

    return _folded(path, inverse, lambda left, right, _: joined(right, left))


def dual(path: Path) -> Path:
    def of_leg(leg: Path) -> Path:
        target, source = ends_of(leg)
        return leg_between(Dual(source), Dual(target), inverted=is_inverted(leg))

    return _folded(path, of_leg, lambda left, right, _: joined(right, left))


class _Stretch(NamedTuple):
    """The image of a part of a path. If only one of its bases has an image, it has no legs."""

    target: Basis
    source: Basis
    path: Path | None


def mapped(path: Path, image: Callable[[Basis], Basis | None]) -> Path:
    """The path through the images of its bases. It goes straight past a basis that has none."""
    image, new_leg = cache(image), cache(leg_between)

    def of_leg(leg: Path) -> _Stretch | None:
        target, source = map(image, ends_of(leg))
        if target and source:
            return _Stretch(target, source, new_leg(target, source, inverted=is_inverted(leg)))
        return _Stretch(only, only, None) if (only := target or source) else None

    def join(left: _Stretch | None, right: _Stretch | None, middle: Basis) -> _Stretch | None:
        if not (left and right):
            return left or right
        found = left.path
        bridge = None if image(middle) else new_leg(left.source, right.target, inverted=False)
        for following in filter(None, (bridge, right.path)):
            found = joined(found, following) if found else following
        return _Stretch(left.target, right.source, found)

    whole = _folded(path, of_leg, join)
    assert whole is not None
    assert whole.path is not None
    return whole.path


def plainest(path: Path) -> Path:
    """The path past any bases whose numbers are of a wider kind than those of its ends."""
    ends = ends_of(path)
    widest = max(end._scalar_ring.rank for end in ends)

    def if_plain(basis: Basis) -> Basis | None:
        is_plain = basis._scalar_ring.rank <= widest and basis._is_exact
        return basis if is_plain or basis in ends else None

    is_plain = (path.ring.rank <= widest and path.is_exact) or not _halves(path)
    return path if is_plain else mapped(path, if_plain)


def product(path: Path) -> Elements:
    """The exact matrix of a path, packed as tightly as its ends allow."""
    stride = planner.stride(path.target, path.source, path.source._space.size)
    return path.matrix(path.ring).with_stride(stride)


def leg_between(target: Basis, source: Basis, *, inverted: bool) -> Path:
    return Change(source, target).inverted if inverted else Change(target, source)


def _halves(path: Path) -> list[Path]:
    """The two paths that were joined to make this one, or none if it is a leg."""
    body = body_of(path)
    return maps_in(body) if isinstance(body, Product) else []


def _folded(path: Path, of_leg: Callable[[Path], V], join: Callable[[V, V, Basis], V]) -> V:
    """A result for each leg, and then for each join from those of its halves and its middle."""

    def visit(part: Path) -> Walk[V]:
        if not (halves := _halves(part)):
            return of_leg(part)
        return join((yield (halves[0],)), (yield (halves[1],)), ends_of(halves[0])[1])

    return unwind(visit, (path,), path.shared_parts)
