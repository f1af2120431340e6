"""Float vectors from one space to another.

Any terms that the target lacks must be no larger than the rounding of the input explains.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import cached_property

import numpy as np
from flint import fmpq

from groupoid import limits
from groupoid._definitions.definition import Definition
from groupoid._definitions.nodal import Nodal, Quadrature
from groupoid._definitions.several import Factored
from groupoid._exact import passage, rounding
from groupoid._floating import arrays, methods, plans, product_passage, real
from groupoid._floating.arrays import Array
from groupoid._floating.conditioning import Gauge, quiet, rounding_share
from groupoid._scalars.rings import Ring, Scalar, joined
from groupoid._spaces.space import Key, Space
from groupoid.bases import ChebyshevT


def carry(target: Definition, source: Definition, array: Array, axis: int) -> Array:
    length = array.shape[axis]
    if isinstance(target, Factored) and isinstance(source, Factored) and array.size:
        moved = array.swapaxes(0, axis)
        if (result := product_passage.carry(target, source, moved.reshape(length, -1))) is not None:
            return result.reshape(-1, *moved.shape[1:]).swapaxes(0, axis)
    if (
        isinstance(source, Quadrature)
        and target.degrees.covers(source.degrees)
        and not target.is_graded
    ):
        middle = arrays.transform(source.family, source, array, axis, np.dtype(float))
        found = carry(target, source.family, middle, axis)
        return found.astype(arrays.keeping(array.dtype, found))
    hub = passage.nearest_hub(target, source, length)
    # A few values for a long target with no recurrence would be slow to convert once padded.
    is_far = not (target.is_graded or isinstance(target, Nodal)) and target.size > max(
        length, plans.MEDIUM
    )
    if hub is source and not is_far:
        moved = _moved(target.space, source.degrees.first(length), array, axis, checked=True)
        return arrays.transform(target, source.with_degrees(target.degrees), moved, axis)
    return (_in_own_family if hub is target else _exactly)(target, source, array, axis)


def _moved(space: Space, old: range, array: Array, axis: int, *, checked: bool) -> Array:
    """The same terms of one family, at the degrees of another space."""
    new, given = space.degrees.holding(old), array.swapaxes(0, axis)
    limits._require("float_length", len(new), "the vector would have {} terms")
    degrees = np.arange(old.start, old.stop, old.step)
    places, rest = np.divmod(degrees - new.start, new.step)
    is_kept = (rest == 0) & (places >= 0) & (places < len(new))
    is_lost = ~is_kept & given.any(axis=tuple(range(1, given.ndim)))
    if checked and is_lost.any():
        raise passage.outside(space, old[is_lost.argmax()])
    result = np.zeros((len(new), *given.shape[1:]), given.dtype)
    result[places[is_kept]] = given[is_kept]
    return result.swapaxes(0, axis)


def _in_own_family(target: Definition, source: Definition, array: Array, axis: int) -> Array:
    """Converted to the target's family over the source's degrees, and then cut or padded."""
    entry, old = target.with_degrees(source.degrees), source.degrees.first(array.shape[axis])
    new = target.degrees.holding(old)
    rows = [i for i, degree in enumerate(old) if degree not in new]
    if rows and array.size:
        count = len(old)

        def method(columns: Array) -> Array:
            with quiet():
                return arrays.transform(entry, source, columns, 0)

        def matrix() -> Array:
            if isinstance(source, Nodal) and count > plans.TINY:
                return method(np.eye(count))
            return rounding.matrix(entry, source, count).elements

        _require_explained(
            target.space,
            [old[i] for i in rows],
            lambda columns: method(columns)[rows],
            lambda: matrix()[rows],
            array.swapaxes(0, axis).reshape(count, -1),
        )
    return _moved(
        target.space, old, arrays.transform(entry, source, array, axis), axis, checked=False
    )


def _exactly(target: Definition, source: Definition, array: Array, axis: int) -> Array:
    """Floats in a basis that is neither end could lose every digit, so exact numbers pass there."""
    length = array.shape[axis]
    if not length:
        widths = [(0, int(i == axis)) for i in range(array.ndim)]
        return _exactly(target, source, np.pad(array, widths), axis)
    way = _Way(target, source, length)
    if way.degrees and array.size:
        columns = array.swapaxes(0, axis).reshape(length, -1)
        remainder = way.method("remainder")
        _require_explained(
            target.space, way.degrees, remainder, lambda: remainder(np.eye(length)), columns
        )
    if not (way.length and array.size):
        return np.zeros((*array.shape[:axis], way.length, *array.shape[axis + 1 :]), array.dtype)
    plan = plans.CACHE.get((target, source, length), way.plan)
    assert isinstance(plan, methods.Plan)
    return arrays.apply(plan, target, source, array, axis)


class _Way:
    def __init__(self, target: Definition, source: Definition, length: int) -> None:
        self._target, self._source, self._given = target, source, length
        self._own = joined(target.ring, source.ring)
        self.length, self.degrees = self._shape

    @cached_property
    def _shape(self) -> tuple[int, list[Key]]:
        found: list[passage.Carried] = []

        def work(ring: Ring) -> list[Scalar]:
            found.append(self._carry(ring.scalars([0] * self._given), ring))
            return []

        rounding.vector(work, self._own)
        return len(found[0].values), found[0].degrees

    def method(self, part: str) -> methods.Exact:
        return methods.Exact(lambda *given: getattr(self._carry(*given), part), self._own)

    def plan(self) -> methods.Plan:
        gauge = Gauge(self._target, self._source, (self.length, self._given))
        return methods.Plan(self.method("values"), gauge)

    def _carry(self, values: Sequence[Scalar], ring: Ring) -> passage.Carried:
        return passage.carry(self._target, self._source, values, ring, _chebyshev)


@np.errstate(all="ignore")
def _require_explained(
    space: Space,
    degrees: Sequence[Key],
    remainder: Callable[[Array], Array],
    matrix: Callable[[], Array],
    columns: Array,
) -> None:
    """Refuse columns whose remainder is beyond doubt. Its matrix is made only if it is not zero."""
    terms = remainder(columns.real.astype(float))
    if columns.dtype.kind == "c":
        terms = terms + 1j * remainder(columns.imag.astype(float))
    if terms.any():
        share = rounding_share(columns.dtype)
        explained = np.minimum(abs(matrix()), np.finfo(float).max) * share @ abs(columns)
        is_beyond = ~(abs(terms) <= explained) & np.isfinite(columns).all(axis=0)
        if is_beyond.any():
            raise passage.outside(space, degrees[is_beyond.any(axis=1).argmax()])


def _chebyshev(target: Definition, source: Definition) -> Definition:
    """Chebyshev's on the source's interval, where to drop a small term is a small change."""
    left, right = real.interval(source) or real.interval(target) or (fmpq(-1), fmpq(1))
    if 2 in (target.degrees.step, source.degrees.step):
        right = max(abs(left), abs(right))
        left = -right
    return ChebyshevT(domain=(str(left), str(right)))._definition
