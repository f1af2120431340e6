"""Converting a vector from one space to another that meets it, if the vector lies in both.

It is an embedding between two changes of basis. What the embedding leaves out must be zero.
"""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from groupoid import limits
from groupoid._kernels import ziv
from groupoid._linear import planner, vectors
from groupoid._linear.composite import Product, Sum
from groupoid._linear.dense import Dense
from groupoid._linear.elementary import Gather
from groupoid._linear.node import Node, Reference, is_same
from groupoid._linear.operator import Operator
from groupoid._linear.space import Embedding, Remainder
from groupoid._matrices import elements
from groupoid._scalars.rings import RATIONALS, Ring, Scalar


def exactly(target: Node, source: Node, values: Sequence[Scalar], ring: Ring) -> list[Scalar]:
    """The coordinates in `target` of the vector with these coordinates in `source`."""
    if not values:
        return ring.scalars([0] * _height(target, 0))
    if source._ambient and source._space.has_degrees:
        # The result has as many terms as the basis in which the vectors were given.
        source, columns = source._ambient
        values = columns.image(values, ring)
    ends = shared_family(target, source, len(values)) or (target, source)
    entered = vectors.image(ends[1], source, values, ring)
    kept, remainders = between(*ends, len(values))
    _height(target, kept.height or 0)
    found = vectors.image(target, ends[0], kept.image(entered, ring), ring)
    for operator, keys in remainders:
        for term, key in zip(operator.image(entered, ring), keys, strict=True):
            if term != 0:
                raise target._space.outside(key)
    return found


def _height(target: Node, needed: int) -> int:
    height = target._space.dimension or needed
    if target._space.has_degrees:
        limits._require("exact_length", height, "the vector would have {} terms")
    return height


def between(target: Node, source: Node, count: int, *, for_floats: bool = False) -> Embedding:
    """The operators from `count` coordinates in `source` to those in `target`, and to the rest."""
    here, there = source._space, target._space
    if here == there:
        return Embedding(_change(target, source, count), [])
    if (smaller := target._from_smaller(here)) and is_same(smaller[0], source):
        return Embedding(smaller[1], [])
    if chosen := moving_between(target, source):
        last, first, move = chosen
        found = _after(_moved(move), _change(first, source, count))
        return found._replace(kept=_product(_change(target, last, there.size), found.kept))
    if spanning := given_in_ambient(source):
        top, ambient, columns = spanning
        outer = between(target, ambient, ambient._space.size, for_floats=for_floats)
        return _after(outer, _product(columns, _change(top, source, count)))
    if spanning := given_in_ambient(target):
        top, ambient, columns = spanning
        outer = between(ambient, source, count, for_floats=for_floats)
        inner = _after(_into_span(columns), outer.kept)
        kept = _product(_change(target, top, there.size), inner.kept)
        return Embedding(kept, [*outer.remainders, *inner.remainders])
    found, ends = here.embedding(there, count), shared_family(target, source, count)
    if ends is None and for_floats and found.remainders:
        homes = (ziv.real_interval(end._home_interval) for end in (source, target))
        ends = here.stable_bases(there, next(filter(None, homes), None))
    last, first = ends or (Reference(there), Reference(here))
    found = _after(found, _change(first, source, count))
    return found._replace(kept=_product(_change(target, last, found.kept.height or 0), found.kept))


def shared_family(target: Node, source: Node, count: int) -> tuple[Node, Node] | None:
    """Bases of the two spaces in the family of one end, so that one change of basis is enough."""
    if given_in_ambient(target) or given_in_ambient(source):
        return None
    stop = source._space.degrees.first(count).stop
    # If nothing is left over, it is quicker to convert the shorter vector and pad it afterwards.
    is_larger = (target._space.dimension or count) >= count
    if is_larger and (first := target._in_space(source._space, stop)):
        return target, first
    if last := source._in_space(target._space, stop):
        return last, source
    first = target._in_space(source._space, stop)
    return (target, first) if first else None


def given_in_ambient(basis: Node) -> tuple[Node, Node, Operator] | None:
    """The basis of a subspace that this is made from, the basis that holds it, and its vectors."""
    top = planner.ancestors(basis)[-1]
    return (top, *top._ambient) if top._ambient and not basis._space.has_degrees else None


def moving_between(target: Node, source: Node) -> tuple[Node, Node, Gather] | None:
    """If both ends are made from vectors chosen from one basis: those choices, and the move."""
    match given_in_ambient(target), given_in_ambient(source):
        case (last, there, Gather() as outwards), (first, here, Gather() as inwards):
            if is_same(there, here):
                return last, first, outwards.inverse().after(inwards)
    return None


def _moved(move: Gather) -> Embedding:
    dropped = move.dropped()
    return Embedding(move, [Remainder(dropped, [None] * rows)] if (rows := dropped.height) else [])


def _into_span(columns: Operator) -> Embedding:
    """The coordinates that match some independent rows, and by how much they miss the others."""
    if isinstance(columns, Gather):
        return _moved(columns.inverse())
    matrix, ring = elements.dense(columns.matrix(columns.ring)), columns.ring
    (height, width), (_, used) = matrix.shape, matrix.transposed().echelon()
    rows, others = matrix.rows(), sorted(set(range(height)) - set(used))

    def taking(chosen: Sequence[int]) -> Gather:
        return Gather((len(chosen), height), np.arange(len(chosen)), np.array(chosen), ring)

    kept = Product(
        [Dense(elements.from_rows([rows[i] for i in used], ring)).inverse(), taking(used)]
    )
    again = Product([taking(others), columns, kept])
    missed = Sum(RATIONALS.scalars([1, -1]), [taking(others), again])
    return Embedding(kept, [Remainder(missed, [None] * (height - width))])


def _change(target: Node, source: Node, count: int) -> Operator:
    return planner.route(target, source, count).operator if count else _NOTHING


_NOTHING = Gather((0, 0), np.arange(0), np.arange(0), RATIONALS)


def _after(embedding: Embedding, first: Operator) -> Embedding:
    remainders = [r._replace(operator=_product(r.operator, first)) for r in embedding.remainders]
    return Embedding(_product(embedding.kept, first), remainders)


def _product(left: Operator, right: Operator) -> Operator:
    return right if left.is_identity else left if right.is_identity else Product([left, right])
