"""The Kronecker product, which acts on one axis at a time and never forms a large matrix."""

from __future__ import annotations

import math
from collections.abc import Callable, Hashable, Sequence
from contextlib import suppress
from functools import partial, reduce
from operator import mul

import attrs
import numpy as np
from typing_extensions import override

from groupoid._kernels.extended_float import Array, Floats
from groupoid._linear import columns as arrays
from groupoid._linear import sizes, thresholds
from groupoid._linear.columns import Columns, NoFastMethodError
from groupoid._linear.composite import Composite, Positions
from groupoid._linear.operator import Operator
from groupoid._linear.plan import Plan
from groupoid._matrices.elements import Elements
from groupoid._runtime.lazy import scipy_sparse
from groupoid._runtime.properties import cached_property
from groupoid._scalars.rings import FLOATS, Ring


@attrs.frozen(slots=False)
class MultiIndices:
    """All the multi-indices below some sides, in C order; or those whose sum is at most `total`."""

    sides: tuple[int, ...]
    total: int | None = None

    @property
    def count(self) -> int:
        if self.total is None:
            return math.prod(self.sides)
        return math.comb(self.total + len(self.sides), self.total)

    @cached_property
    def positions(self) -> Positions:
        """A row for each multi-index. With a total, they ascend by their sum."""
        if self.total is None:
            return np.indices(self.sides).reshape(len(self.sides), -1).T
        rows = np.zeros((1, 0), np.intp)
        for _ in self.sides:  # Each row goes on with every degree that there is room for.
            room = self.total + 1 - rows.sum(axis=1)
            degrees = np.arange(room.sum()) - np.repeat(room.cumsum() - room, room)
            rows = np.column_stack([np.repeat(rows, room, axis=0), degrees])
        return rows[np.lexsort([*-rows.T[::-1], rows.sum(axis=1)])]

    @cached_property
    def fibres(self) -> list[Positions]:
        """For each axis, the number of the line along it that each multi-index lies on."""
        found = []
        for axis, along in enumerate(self.positions.T):
            order = np.lexsort([along, *np.delete(self.positions, axis, 1).T])
            found.append(np.empty(len(along), np.intp))
            found[-1][order] = (along[order] == 0).cumsum() - 1
        return found


class Kronecker(Composite):
    """The Kronecker product of finite operators, or for triangular ones its part to a `total`."""

    def __init__(self, factors: Sequence[Operator], indices: MultiIndices | None = None) -> None:
        widths, heights = (
            tuple(f.width or 0 for f in factors),
            tuple(f.height or 0 for f in factors),
        )
        self.indices = indices or MultiIndices(widths)
        self._rows = self.indices if heights == widths else MultiIndices(heights)
        super().__init__(self._rows.count, self.indices.count, factors)

    def with_factors(self, factors: Sequence[Operator]) -> Kronecker:
        """Of other square factors, of the same sizes."""
        return Kronecker(factors, self.indices)

    def along_axes(
        self, methods: Sequence[Callable[[Columns], Columns] | None], columns: Columns, ring: Ring
    ) -> Columns:
        """The columns after a method for each factor. `None` leaves that axis as it is."""
        steps = [(axis, method) for axis, method in enumerate(methods) if method]
        if self.indices.total is not None:
            for axis, method in steps:
                columns = self._along_fibres(axis, method, columns, ring)
            return columns
        found = columns.reshape(*self.indices.sides, -1)
        for axis, method in reversed(steps):  # To end with axis 0 leaves it in C order.
            moved = found.swapaxes(0, axis)
            image = method(moved.reshape(len(moved), -1))
            image = arrays.padded(image, self._rows.sides[axis], ring)
            found = image.reshape(len(image), *moved.shape[1:]).swapaxes(0, axis)
        return found.reshape(-1, columns.shape[1])

    def _along_fibres(
        self, axis: int, method: Callable[[Columns], Columns], columns: Columns, ring: Ring
    ) -> Columns:
        """A line that the total cuts short is padded. A triangular matrix keeps its zeros."""
        side, along = self.indices.sides[axis], self.indices.positions[:, axis]
        line = self.indices.fibres[axis]
        shape = side, line.max() + 1, columns.shape[1]
        lines = np.full(shape, 0 if ring is FLOATS else ring.scalar(0), columns.dtype)
        lines[along, line] = columns
        return method(lines.reshape(side, -1)).reshape(shape)[along, line]

    @override
    def _details(self) -> Hashable:
        return self.indices

    @override
    def _visit(self, columns: Columns, ring: Ring) -> Columns:
        if ring is not FLOATS:
            return self.along_axes([partial(_exactly, f, ring) for f in self.parts], columns, ring)
        if not arrays.is_sparse(columns):
            return self.along_axes([partial(_in_floats, f) for f in self.parts], columns, ring)
        if self.indices.total is not None:
            raise NoFastMethodError
        each = (_in_floats(f, arrays.sparse_identity(f.width or 0)) for f in self.parts)
        return reduce(partial(scipy_sparse.kron, format="csr"), each) @ columns

    @override
    def _matrix(self, width: int, ring: Ring) -> Elements:
        ring = self.narrowed(ring)
        sizes.require_unpacked(self._rows.count, width, ring)
        tables = (arrays.from_matrix(factor.matrix(ring), ring) for factor in self.parts)
        places = zip(tables, self._rows.positions.T, self.indices.positions[:width].T, strict=True)
        return arrays.to_matrix(reduce(mul, (t[np.ix_(i, j)] for t, i, j in places)), ring)

    @override
    def float_plan(self) -> Plan | None:
        """One factor at a time. The size of a product of vectors is the product of their sizes."""
        found = [factor.float_plan() for factor in self.parts]
        plans = [plan for plan in found if plan]
        if len(plans) < len(found):
            return None
        changing = [None if f.is_identity else p for f, p in zip(self.parts, plans, strict=True)]
        methods = [plan and plan.on_any for plan in changing]

        def method(columns: Array) -> Array:
            return np.asarray(
                self.along_axes(methods, columns, FLOATS) if any(methods) else +columns
            )

        def absolute(columns: Array) -> Array:
            sizes = [plan and plan.abs_matmul for plan in changing]
            return np.asarray(self.along_axes(sizes, columns, FLOATS))

        def log_growth() -> Floats:
            pairs = zip(plans, self.indices.positions.T, strict=True)
            each = (plan.log_growth()[rows] for plan, rows in pairs if plan.log_growth)
            return sum(each, np.zeros(self.indices.count))

        # With a total, two tables of indices are kept for each factor.
        nbytes = 0 if self.indices.total is None else 16 * self.indices.count * len(plans)
        return Plan(
            method,
            nbytes + sum(plan.nbytes for plan in plans),
            all(plan.is_well_conditioned for plan in plans),
            takes_complex=True,
            log_growth=log_growth,
            absolute=absolute,
        )

    @override
    def inverse(self) -> Operator:
        return self.with_factors([factor.inverse() for factor in self.parts])

    @override
    def __reduce__(self) -> tuple[object, ...]:
        return Kronecker, (self.parts, MultiIndices(self.indices.sides, self.indices.total))


def _exactly(factor: Operator, ring: Ring, columns: Columns) -> Columns:
    if factor.is_identity:
        return columns
    if columns.shape[1] ** 2 < len(columns):  # So few lines are not worth a matrix.
        return factor.apply(columns, ring)
    return arrays.multiplied(factor.matrix(factor.narrowed(ring)), columns, ring)


def _in_floats(factor: Operator, columns: Columns) -> Columns:
    """A factor is small beside the product, so it may as well be a matrix if it has no method."""
    found = None
    if columns.shape[0] > thresholds.SHORT_MAP:
        with suppress(NoFastMethodError):
            found = arrays.clear_of_underflow(factor.apply(columns, FLOATS))
    found = factor.by_rounded_matrix(columns) if found is None else found
    return arrays.padded(found, factor.height or 0)
