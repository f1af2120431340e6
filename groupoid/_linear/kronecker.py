"""The Kronecker product, which acts on one axis at a time and never forms a large matrix."""

from __future__ import annotations

import math
from collections.abc import Callable, Hashable, Sequence
from contextlib import suppress
from functools import partial, reduce
from operator import mul

import numpy as np
from typing_extensions import override

from groupoid._kernels.extended_float import Array, Floats
from groupoid._linear import columns as arrays
from groupoid._linear import sizes, thresholds
from groupoid._linear.columns import Columns, NoFastMethodError
from groupoid._linear.composite import Composite
from groupoid._linear.multi_indices import MultiIndices
from groupoid._linear.operator import Operator
from groupoid._linear.plan import MatrixProduct, Method, Plan, on_real_and_imag
from groupoid._matrices.elements import Elements
from groupoid._runtime.lazy import scipy_sparse
from groupoid._scalars.rings import FLOATS, Ring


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
        if self.indices.total is None:
            return along_axes(self.indices.sides, self._rows.sides, methods, columns, ring)
        for axis, method in enumerate(methods):
            columns = self._along_fibres(axis, method, columns, ring) if method else columns
        return columns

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
        found = [factor.float_plan() for factor in self.parts]
        plans = [plan for plan in found if plan]
        if len(plans) < len(found):
            return None
        changing = [None if f.is_identity else p for f, p in zip(self.parts, plans, strict=True)]
        on_each_axis = partial(self.along_axes, ring=FLOATS)
        whole = product_plan(changing, self._rows, self.indices, on_each_axis)
        transposed = [partial(on_real_and_imag, p.transposed) for p in plans if p.transposed]
        if self._rows is self.indices and len(transposed) == len(plans):
            return whole._replace(transposed=partial(on_each_axis, transposed))
        return whole

    @override
    def inverse(self) -> Operator:
        return self.with_factors([factor.inverse() for factor in self.parts])

    @override
    def __reduce__(self) -> tuple[object, ...]:
        return Kronecker, (self.parts, MultiIndices(self.indices.sides, self.indices.total))


def along_axes(
    widths: Sequence[int],
    heights: Sequence[int],
    methods: Sequence[Callable[[Columns], Columns] | None],
    columns: Columns,
    ring: Ring = FLOATS,
) -> Columns:
    """Columns that each hold an array of the shape `widths`, after a method along each axis."""
    is_by_vector = columns.shape[1] > 1 and columns.flags.f_contiguous  # Then no copy is needed.
    found = columns.T.reshape(-1, *widths) if is_by_vector else columns.reshape(*widths, -1)
    for axis, method in reversed(list(enumerate(methods))):
        if method:
            found = _along_axis(method, axis + is_by_vector, heights[axis], found, ring)
    count = columns.shape[1]
    return found.reshape(count, -1).T if is_by_vector else found.reshape(-1, count)


def _along_axis(
    method: Callable[[Columns], Columns], axis: int, height: int, array: Columns, ring: Ring
) -> Columns:
    before, length, after = array.shape[:axis], array.shape[axis], array.shape[axis + 1 :]
    if not isinstance(method, MatrixProduct):
        moved = array.swapaxes(0, axis)
        image = arrays.padded(method(moved.reshape(length, -1)), height, ring)
        return image.reshape(len(image), *moved.shape[1:]).swapaxes(0, axis)
    if math.prod(after) == 1:
        image = array.reshape(-1, length) @ method.matrix.T
    else:
        image = method.matrix @ array.reshape(math.prod(before), length, -1)
    return image.reshape(*before, height, *after)


def product_plan(
    factors: Sequence[Plan | None],
    rows: MultiIndices,
    indices: MultiIndices,
    on_each_axis: Callable[[Sequence[Method | None], Array], Array],
) -> Plan:
    """One factor at a time, from an array with these `indices` to one with those of `rows`.

    A factor that is `None` changes nothing. The size of a product is the product of the sizes.
    """
    plans = [plan for plan in factors if plan]
    methods = [p and (p.on_any if p.plain_matrix is None else p.method) for p in factors]

    def method(columns: Array) -> Array:
        return on_each_axis(methods, columns) if plans else +columns

    def absolute(columns: Array) -> Array:
        return on_each_axis([plan and plan.abs_matmul for plan in factors], columns)

    def log_growth() -> Floats:
        pairs = zip(factors, indices.positions.T, strict=True)
        each = (plan.log_growth()[along] for plan, along in pairs if plan and plan.log_growth)
        return sum(each, np.zeros(indices.count))

    solves = any(plan.equation_sizes is not None for plan in plans)
    only_moves = all(plan.only_moves for plan in plans)
    if indices.total is None:
        nbytes, dense_length = 0, thresholds.MAX_KRONECKER_MATRIX
    else:  # Two tables of indices are kept for each factor, and they are slow to go by.
        nbytes, dense_length = 16 * indices.count * len(factors), thresholds.MEDIUM
    return Plan(
        method,
        nbytes + sum(plan.nbytes for plan in plans),
        math.prod(plan.loss for plan in plans),
        takes_complex=True,
        log_growth=log_growth,
        absolute=absolute,
        dense_length=0 if only_moves else dense_length,
        only_moves=only_moves,
        equation_sizes=_equation_sizes(factors, rows) if solves else None,
    )


def _equation_sizes(factors: Sequence[Plan | None], indices: MultiIndices) -> Floats:
    """A factor that solves no ill-conditioned equations counts each of its coordinates alike."""
    found = np.ones(indices.count)
    for plan, rows in zip(factors, indices.positions.T, strict=True):
        if plan and plan.equation_sizes is not None:
            found *= plan.equation_sizes[rows] / plan.equation_sizes.max()
    return found


def _exactly(factor: Operator, ring: Ring, columns: Columns) -> Columns:
    if factor.is_identity:
        return columns
    if columns.shape[1] ** 2 < len(columns):  # So few lines are not worth a matrix.
        return factor.apply(columns, ring)
    return arrays.multiplied(factor.matrix(factor.narrowed(ring)), columns, ring)


def _in_floats(factor: Operator, columns: Columns) -> Columns:
    """A factor is small beside the product, so it may as well be a matrix if it has no method."""
    found = None
    if columns.shape[0] > (thresholds.TINY if factor.is_rounded else thresholds.SHORT_MAP):
        with suppress(NoFastMethodError):
            found = arrays.clear_of_underflow(factor.apply(columns, FLOATS))
    found = factor.by_rounded_matrix(columns) if found is None else found
    return arrays.padded(found, factor.height or 0)
