"""The orthogonal projection from one space to another that meets it.

The first of `_ROUTES` that applies is taken, and the docstring of each is its reason.
"""

from __future__ import annotations

from collections.abc import Callable, Generator, Hashable, Iterator, Sequence
from typing import NamedTuple, Self

import numpy as np
from typing_extensions import override

from groupoid import limits
from groupoid._linear import columns as arrays
from groupoid._linear import compiler, planner, thresholds
from groupoid._linear.change import Change
from groupoid._linear.columns import Columns, NoFastMethodError
from groupoid._linear.composite import Positions, Product
from groupoid._linear.degrees import PARITY_PROBE
from groupoid._linear.elementary import Gather
from groupoid._linear.embedding import given_in_ambient
from groupoid._linear.inner_product import InnerProduct
from groupoid._linear.kronecker import Kronecker
from groupoid._linear.map import Intrinsic
from groupoid._linear.node import Node, Reference, is_same
from groupoid._linear.normal_equations import ByGramMatrix, LeastSquares
from groupoid._linear.operator import Operator
from groupoid._linear.plan import Plan
from groupoid._linear.unwind import Call
from groupoid._matrices.elements import Elements
from groupoid._runtime.properties import cached_property
from groupoid._scalars import rings
from groupoid._scalars.rings import FLOATS, RATIONALS, Ring
from groupoid._spaces.cancellation import CheckedProduct
from groupoid.errors import FloatOverflowError, UnavailableError

_SPARSE = 16
"""Vectors that are fewer than 1 in so many of a basis's are quicker to take one by one."""


class Projection(Intrinsic):
    """On the target's space, under the natural inner product of `weight`, whatever the ends."""

    def __init__(self, target: Node, source: Node, weight: Node) -> None:
        super().__init__(target, source)
        self.weight = weight
        self._inner = source._space.on_its_terms(target._space.on_its_terms(weight._inner_product))
        self.ring = rings.joined(self.ring, self._inner.ring)
        self._last: tuple[int, Sequence[Operator]] | None = None

    @override
    def with_ends(self, target: Node, source: Node) -> Self:
        return type(self)(target, source, self.weight)

    def require_nearest(self) -> None:
        """Refuse a target that has no one nearest vector, before the map is used."""
        pending = list(self._steps(1))
        while pending:
            if isinstance(step := pending.pop(), ByGramMatrix):
                _ = step.gram
            pending += step._steps(1) if isinstance(step, Projection) else step.parts

    @override
    def plan_for(self, length: int) -> Plan | None:
        if plan := self._inner.projection_plan(self.target, self.source, self._count(length)):
            return plan
        first, *others = self._steps(length)
        is_whole = not others and first.width == length
        return first.float_plan() if is_whole and isinstance(first, Gather | LeastSquares) else None

    @override
    def _visit(self, columns: Columns, ring: Ring) -> Columns:
        steps = self._steps(columns.shape[0])
        count = self._count(columns.shape[0])
        if ring is FLOATS and any(isinstance(step, ByGramMatrix) for step in steps):
            plan = self._inner.projection_plan(self.target, self.source, count)
            if plan and not arrays.is_sparse(columns):
                return plan.on_any(arrays.padded(columns, count))
            raise NoFastMethodError  # Floats would lose their digits in the reference bases.
        # Floats that cancel between two steps are redone exactly, if that can be afforded.
        can_be_redone = max(count, self.height or 0) <= thresholds.MEDIUM
        whole = Product(steps)
        if steps[1:] and can_be_redone and not self.is_computed_in_floats:
            whole = CheckedProduct(list(map(_unmeasured, steps)))
        return whole.apply(arrays.padded(columns, count, ring), ring)

    @override
    def _matrix(self, width: int, ring: Ring) -> Elements:
        return Product(self._steps(width)).matrix(self.narrowed(ring), width)

    def float_steps(self, length: int) -> Sequence[Operator]:
        """Factors through which floats may pass, in the order of the matrix product."""
        steps = self._steps(length)
        if any(isinstance(step, ByGramMatrix) for step in steps):
            raise NoFastMethodError
        return steps

    def _count(self, length: int) -> int:
        """How many vectors of the source a column of this length involves."""
        is_cut = self.source._is_graded and self.source._space.has_degrees
        return length if is_cut else self.source._space.size

    def _steps(self, length: int) -> Sequence[Operator]:
        """In the order of the matrix product. Those for the last length are kept."""
        count, last = self._count(length), self._last
        if last is None or last[0] != count:
            task = _Task(self.target, self.source, count, self._inner, self.ring)
            self._last = last = count, task.steps() or [Change(self.target, self.source)]
        return last[1]

    @cached_property
    @override
    def key(self) -> Hashable:
        return Projection, self.target._identity, self.source._identity, self.weight._identity

    @override
    def __reduce__(self) -> tuple[object, ...]:
        return Projection, (self.target, self.source, self.weight)


class _Step(Change):
    """A change of basis on the way. Beside a few vectors, its matrix may be far too large."""

    @override
    def times(self, right: Elements, ring: Ring) -> Generator[Call, Elements, Elements]:
        height, count = right.shape
        if count * _SPARSE > height or not self.is_exact:
            return (yield from super().times(right, ring))
        ring = self.narrowed(ring) if right.ring is RATIONALS else ring
        return arrays.to_matrix(self.apply(arrays.from_matrix(right, ring), ring), ring)


class _Unmeasured(Change):
    """A change of basis that does not warn of lost digits, since the whole product is checked."""

    @override
    def _visit(self, columns: Columns, ring: Ring) -> Columns:
        if ring is not FLOATS or arrays.is_sparse(columns):
            return super()._visit(columns, ring)
        count = self._count(len(columns))
        pipeline = compiler.compiled(self.target, self.source, count)
        try:
            return Plan(pipeline.unmeasured).on_any(arrays.padded(columns, count))
        except FloatOverflowError:  # That may be only in the terms that are to be dropped.
            raise NoFastMethodError from None


def _unmeasured(step: Operator) -> Operator:
    return _Unmeasured(step.target, step.source) if isinstance(step, Change) else step


class _Task(NamedTuple):
    """To project `length` coordinates in `source`. `ring` holds both ends and the inner product."""

    target: Node
    source: Node
    length: int
    inner: InnerProduct
    ring: Ring

    def steps(self) -> list[Operator]:
        if self.target._space == self.source._space:
            return _change(self.target, self.source)
        return next(filter(None, (route(self) for route in _ROUTES)))


def _change(target: Node, source: Node) -> list[Operator]:
    """The change of basis, or no step at all if it would change no number."""
    is_root = isinstance(target, Reference) and not (
        source._space.variables or source._parent_basis
    )
    if is_same(target, source) or (is_root and source._to_parent(source._space.size).is_identity):
        return []
    return [_Step(target, source)]


def _factor_by_factor(task: _Task) -> list[Operator] | None:
    """Between whole tensor products it is the Kronecker product of the factors' projections."""
    last, first = (
        next((basis for basis in planner.ancestors(end) if basis._factor_bases), None)
        for end in (task.target, task.source)
    )
    if not (last and first and task.inner.factors):
        return None
    each = list(map(Projection, last._factor_bases, first._factor_bases, task.inner.factors))
    return [*_change(task.target, last), Kronecker(each), *_change(first, task.source)]


class _End(NamedTuple):
    """An end whose space is spanned by the vectors of `whole`, or by those that are `chosen`."""

    whole: Node
    top: Node | None = None
    """The basis of just the chosen vectors."""
    chosen: Positions | None = None

    @staticmethod
    def of(basis: Node) -> _End:
        match given_in_ambient(basis):
            case top, whole, Gather() as move:
                places, origins = move.moves
                return _End(whole, top, places[origins.argsort()])
        return _End(basis._same_vectors)

    def keeps_its_span_in(self, basis: Node) -> bool:
        """Whether the same positions of another basis of `whole`'s space are known to span it."""
        return self.chosen is None or is_same(basis, self.whole)


def _by_truncation(task: _Task) -> list[Operator] | None:
    """If vectors of one orthogonal system span each space, the others are simply dropped."""
    new, old, inner = _End.of(task.target), _End.of(task.source), task.inner
    for last, first in _in_one_system(new.whole, old.whole, inner):
        if not (new.keeps_its_span_in(last) and old.keeps_its_span_in(first)):
            continue
        given = inner.indices(first, _first(task.length) if old.chosen is None else old.chosen)
        degrees = last._space.degrees
        height = degrees.size or degrees.count_below(int(given.max()) + 1) or 1
        kept = inner.indices(last, _first(height) if new.chosen is None else new.chosen)
        into, out_of = _change(old.top or first, task.source), _change(task.target, new.top or last)
        return [*out_of, _matching(kept, given), *into]
    return None


def _in_one_system(target: Node, source: Node, inner: InnerProduct) -> Iterator[tuple[Node, Node]]:
    """Orthogonal bases of two spaces. An end's own come first, since they need no conversion."""
    spaces = target._space, source._space
    for end in filter(inner.is_orthogonal, (source, target)):
        last, first = (
            end if space == end._space else end._in_space(space, space.degrees.stop or PARITY_PROBE)
            for space in spaces
        )
        if last and first:
            yield last, first
    last, first = map(inner.orthogonal_basis, spaces)
    if last and first:
        yield last, first


def _first(count: int) -> Positions:
    limits._require("float_length", count, "the vector would have {} terms")
    return np.arange(count)


def _matching(new: Positions, old: Positions) -> Gather:
    """It moves each coordinate to the place that has the same row of indices, if there is one."""
    names = np.concatenate([new, old])
    if names.shape[1] > 1:
        names = np.unique(names, axis=0, return_inverse=True)[1]
    mine, theirs = np.split(names.ravel(), [len(new)])
    by_name = np.full(names.max() + 1, -1)
    by_name[theirs] = np.arange(len(old))
    (places,) = np.nonzero(by_name[mine] >= 0)
    return Gather((len(new), len(old)), places, by_name[mine[places]], RATIONALS)


def _listed_ambient(basis: Node) -> tuple[Node, Node, Operator] | None:
    """The basis of a subspace and the one that holds it, unless that is far too large to list."""
    found = given_in_ambient(basis)
    if found and basis._is_exact and found[0]._factored(np.arange(0)):
        is_sparse = found[1]._space.size > max(thresholds.MEDIUM, _SPARSE * basis._space.size)
        return None if is_sparse else found
    return found


def _out_of_a_subspace(task: _Task) -> list[Operator] | None:
    """A vector of a subspace is projected as a vector of the basis that it was given in."""
    if not (spanning := _listed_ambient(task.source)):
        return None
    top, ambient, columns = spanning
    following = task._replace(source=ambient, length=ambient._space.size).steps()
    return [*following, columns, *_change(top, task.source)]


def _into_a_subspace(task: _Task) -> list[Operator] | None:
    """To project on a subspace is to project on a space that holds it, and then from there."""
    if not (spanning := _listed_ambient(task.target)):
        return None
    top, ambient, columns = spanning
    last = _change(task.target, top)
    if isinstance(columns, Gather) and task.inner.is_orthogonal(ambient):
        return [*last, columns.inverse(), *task._replace(target=ambient).steps()]
    vectors = [columns]
    while outer := _listed_ambient(ambient):
        vectors, ambient = [outer[2], *_change(outer[0], ambient), *vectors], outer[1]
    if not (orthogonal := task.inner.orthogonal_basis(ambient._space)):
        return None
    in_orthogonal = Product([*_change(orthogonal, ambient), *vectors])
    nearest = LeastSquares(in_orthogonal, task.inner.squared_norms(orthogonal), task.ring)
    return [*last, nearest, *task._replace(target=orthogonal).steps()]


def _by_gram_matrix(task: _Task) -> list[Operator]:
    """Any finite target has its normal equations, which are solved exactly. It is the slowest."""
    there, here = task.target._space, task.source._space
    if there.dimension is None:
        raise UnavailableError(
            f"under this weight no one of {there} is the nearest, since each further degree comes "
            "nearer: slice the target"
            + ", or give a weight that is symmetric about 0"
            * (there.degrees.step == 2)
        )
    nearest = ByGramMatrix(there, here, task.length, task.inner, task.ring)
    return [Change(task.target, Reference(there)), nearest, Change(Reference(here), task.source)]


_ROUTES: Sequence[Callable[[_Task], list[Operator] | None]] = (
    _factor_by_factor,
    _by_truncation,
    _out_of_a_subspace,
    _into_a_subspace,
    _by_gram_matrix,
)
