"""Converting a vector from one space to another that meets it, if the vector lies in both.

It is an embedding between two changes of basis. What the embedding leaves out must be zero or, in
floats, no larger than the rounding of the input explains.
"""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from groupoid import limits
from groupoid._kernels import ziv
from groupoid._kernels.extended_float import Array
from groupoid._linear import compiler, fallback, planner, thresholds, vectors
from groupoid._linear.compiler import Pipeline
from groupoid._linear.composite import Product, Sum
from groupoid._linear.conditioning import relative_tolerance
from groupoid._linear.elementary import Dense, Gather
from groupoid._linear.job import Stage
from groupoid._linear.node import Node, Reference
from groupoid._linear.operator import Operator
from groupoid._linear.plan import DType, Plan
from groupoid._linear.space import Embedding, Remainder
from groupoid._matrices import elements
from groupoid._runtime.cache import cached
from groupoid._scalars.rings import RATIONALS, Ring, Scalar


def exactly(target: Node, source: Node, values: Sequence[Scalar], ring: Ring) -> list[Scalar]:
    """The coordinates in `target` of the vector with these coordinates in `source`."""
    if not values:
        return ring.scalars([0] * _height(target, 0))
    if source._ambient and source._space.has_degrees:
        # The result has as many terms as the basis in which the vectors were given.
        source, columns = source._ambient
        values = columns.image(values, ring)
    ends = _shared_family(target, source, len(values)) or (target, source)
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
    if spanning := _given_in_ambient(source):
        top, ambient, columns = spanning
        outer = between(target, ambient, columns.elements.shape[0], for_floats=for_floats)
        return _after(outer, Product([columns, _change(top, source, count)]))
    if spanning := _given_in_ambient(target):
        top, ambient, columns = spanning
        outer = between(ambient, source, count, for_floats=for_floats)
        inner = _after(_into_span(columns), outer.kept)
        kept = Product([_change(target, top, there.size), inner.kept])
        return Embedding(kept, [*outer.remainders, *inner.remainders])
    found, ends = here.embedding(there, count), _shared_family(target, source, count)
    if ends is None and for_floats and found.remainders:
        homes = (ziv.real_interval(end._home_interval) for end in (source, target))
        ends = here.stable_bases(there, next(filter(None, homes), None))
    last, first = ends or (Reference(there), Reference(here))
    found = _after(found, _change(first, source, count))
    return found._replace(kept=_product(_change(target, last, found.kept.height or 0), found.kept))


def _shared_family(target: Node, source: Node, count: int) -> tuple[Node, Node] | None:
    """Bases of the two spaces in the family of one end, so that one change of basis is enough."""
    if _given_in_ambient(target) or _given_in_ambient(source):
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


def _given_in_ambient(basis: Node) -> tuple[Node, Node, Dense] | None:
    """The basis of a subspace that this is made from, the basis that holds it, and its vectors."""
    top = planner.ancestors(basis)[-1]
    return (top, *top._ambient) if top._ambient and not basis._space.has_degrees else None


def _into_span(columns: Dense) -> Embedding:
    """The coordinates that match some independent rows, and by how much they miss the others."""
    matrix, ring = elements.dense(columns.elements), columns.ring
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


def in_floats(target: Node, source: Node, array: Array, axis: int) -> Array:
    """The vectors along one axis of an array, in `target`."""
    count = array.shape[axis]
    if not array.size:
        height = between(target, source, count).kept.height if count else target._space.dimension
        return np.zeros((*array.shape[:axis], height or 0, *array.shape[axis + 1 :]), array.dtype)
    key = _FloatEmbedding, target._identity, source._identity, count
    return compiler.along(
        axis, array, cached(key, lambda: _FloatEmbedding(target, source, count)), array.dtype
    )


class _FloatEmbedding:
    """Floats go from the source to a basis `first`, are embedded in `last`, and go on from there.

    In a basis that is of neither end's family they could lose every digit, so then the embedding
    takes in the changes of basis on either side, and is rounded once.
    """

    def __init__(self, target: Node, source: Node, count: int) -> None:
        self._target, self._source, self._count = target, source, count
        self._last, self._first = _float_ends(target, source, count)
        kept, remainders = between(self._last, self._first, count, for_floats=True)
        self._height = kept.height or 0
        limits._require("float_length", self._height, "the vector would have {} terms")
        stages = [Stage(self._last, self._first, _plan(kept))] if self._height else []
        self._kept = Pipeline(target, source, count, stages)
        self._remainders = [(_plan(operator), keys) for operator, keys in remainders]
        self.nbytes = self._kept.nbytes + sum(plan.nbytes for plan, _ in self._remainders)

    @np.errstate(all="ignore")
    def __call__(self, columns: Array, like: DType) -> Array:
        is_final = self._last is self._target
        # An embedding that only moves values may as well be given them in their final precision.
        rounds_early = is_final and self._kept.plans[0].is_well_conditioned
        entered = compiler.convert(
            self._first,
            self._source,
            columns,
            0,
            like if rounds_early else np.result_type(like, float),
        )
        is_spoilt = np.zeros(columns.shape[1], bool)
        for plan, keys in self._remainders:
            terms = plan.on_any(entered)
            is_spoilt |= np.isnan(terms).any(axis=0)
            if terms.any() and (is_beyond := self._beyond_rounding(plan, terms, columns)).any():
                raise self._target._space.outside(keys[int(is_beyond.any(axis=1).argmax())])
        if not self._height:
            return np.zeros((0, columns.shape[1]), like)
        kept = self._kept(entered, like if is_final else entered.dtype)
        kept[:, is_spoilt] = np.nan
        return kept if is_final else compiler.convert(self._target, self._last, kept, 0, like)

    def _beyond_rounding(self, remainder: Plan, terms: Array, columns: Array) -> Array:
        """Which terms of a remainder the rounding of the input does not explain."""
        errors = relative_tolerance(columns.dtype) * abs(columns).astype(float)
        if self._first is not self._source:
            entry = compiler.compiled(self._first, self._source, self._count).as_plan()
            errors = entry.abs_matmul(errors)
        is_explained = abs(terms) <= remainder.abs_matmul(errors)
        return np.asarray(~is_explained & np.isfinite(columns).all(axis=0))


def _float_ends(target: Node, source: Node, count: int) -> tuple[Node, Node]:
    """The bases of the two spaces between which floats are embedded."""
    target, source = _past_transforms(target), _past_transforms(source)
    if not target._is_graded and target._space.degrees.covers(source._space.degrees):
        source = source._graded_relative or source  # Zeros can be appended only in a graded basis.
    if _is_slow_when_padded(target, count):
        return target, source
    return _shared_family(target, source, count) or (target, source)


def _is_slow_when_padded(target: Node, count: int) -> bool:
    """Whether a few values would become a long vector, for a target that has no fast method."""
    has_fast_method = target._is_graded or target._is_nodal or target._space.factor_spaces
    return not has_fast_method and target._space.size > max(count, thresholds.MEDIUM)


def _past_transforms(basis: Node) -> Node:
    """Its nearest ancestor that is exact or has no parent. The way there is in floats anyway."""
    every = planner.ancestors(basis)
    return next((ancestor for ancestor in every if ancestor._is_exact), every[-1])


def _plan(operator: Operator) -> Plan:
    return operator.float_plan() or fallback.each_vector(operator)
