"""The one planner: it walks two bases up to their common ancestor, and simplifies the product."""

from __future__ import annotations

from collections.abc import Iterable

from groupoid._linear import rules, sizes, thresholds
from groupoid._linear.job import Job, Link
from groupoid._linear.node import Node, Reference, is_same
from groupoid._matrices import elements
from groupoid._matrices.elements import Elements
from groupoid._matrices.packed import triangle_size, unit
from groupoid._scalars import rings
from groupoid._scalars.rings import RATIONALS, Ring


def route(target: Node, source: Node, count: int) -> Job:
    """The simplified path that converts `count` coordinates between two bases of one space."""
    if is_same(target, source):
        return Job(target, source, count, [])
    down, up = ancestors(target), ancestors(source)
    while down and up and is_same(down[-1], up[-1]):
        down.pop()
        up.pop()
    links = [Link(basis, _parent(basis), basis._to_parent(count).inverse()) for basis in down]
    links += [Link(_parent(basis), basis, basis._to_parent(count)) for basis in reversed(up)]
    return Job(target, source, count, _simplified(links))


def ancestors(basis: Node) -> list[Node]:
    """A basis, its parent, and so on, short of the reference basis."""
    found = [basis]
    while (parent := found[-1]._parent_basis) is not None:
        found.append(parent)
    return found


def _parent(basis: Node) -> Node:
    return basis._parent_basis or Reference(basis._space)


def _simplified(links: Iterable[Link]) -> list[Link]:
    done: list[Link] = []
    for link in links:
        while done and not link.operator.is_identity:
            fusions = (rule(done[-1].operator, link.operator) for rule in rules.FUSIONS)
            if (fused := next(filter(None, fusions), None)) is None:
                break
            link = Link(done.pop().target, link.source, fused)
        if not link.operator.is_identity:
            done.append(link)
    return done


def matrix(target: Node, source: Node, count: int, ring: Ring) -> Elements:
    """The first rows and columns between two bases, in `ring` or, if they are rational, as such."""
    own = rings.joined(target._scalar_ring, source._scalar_ring)
    require_room(target, source, count, RATIONALS if own is RATIONALS else ring)
    operator = route(target, source, count).operator
    found = operator.matrix(operator.narrowed(ring))
    found = found.with_stride(stride(target, source, count))
    return found if own is RATIONALS else elements.lifted(found, ring)


def stride(target: Node, source: Node, count: int) -> int:
    """2 if parity makes every other element zero in the first `count` columns, and otherwise 1."""
    degrees = source._space.degrees.first(count)
    has_parity = degrees.step == 1 and all(e._has_parity(degrees.stop) for e in (target, source))
    return 2 if has_parity else 1


def require_room(target: Node, source: Node, count: int, ring: Ring) -> None:
    """Refuse a matrix that would pass the limit."""
    if ring is not RATIONALS or source._space.factor_spaces:
        sizes.require_unpacked(count, count, ring)
    elif count > thresholds.TINY or _excess_bytes(target, source):
        sizes.require_bytes(estimated_bytes(target, source, count))
    for end in target, source:
        sizes.require_degrees(end._space.degrees.first(count)[-1] + 1, end._longest_bits, ring)


def estimated_bytes(target: Node, source: Node, count: int) -> int:
    """The bytes of a rational matrix, to within a factor of about two if both ends are graded."""
    excess = _excess_bytes(target, source)
    if not (target._is_graded and source._is_graded):
        digits = (1 + excess) * count if source._space.has_degrees else 0
        return count**2 * (sizes.INTEGER_BYTES + digits)

    def last_column(size: int) -> list[rings.Scalar]:
        return route(target, source, size).operator.image(unit(size - 1, size), RATIONALS)

    kept = triangle_size(count, stride(target, source, min(count, thresholds.TINY)))
    return sizes.triangle_bytes(count, kept, last_column, has_long_numbers=bool(excess))


def _excess_bytes(*ends: Node) -> int:
    return max(sizes.excess_bytes(end._longest_bits, end._scalar_ring) for end in ends)
