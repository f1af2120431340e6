"""The change of basis between two bases of one space, as an operator."""

from __future__ import annotations

from collections.abc import Hashable
from typing import Self

import numpy as np
from typing_extensions import override

from groupoid._linear import columns as arrays
from groupoid._linear import compiler, connection, planner, sizes
from groupoid._linear.columns import Columns, NoFastMethodError
from groupoid._linear.connection import Connection
from groupoid._linear.job import Job
from groupoid._linear.kronecker import Kronecker
from groupoid._linear.map import Intrinsic, Labelled, Map
from groupoid._linear.node import Node, is_same
from groupoid._linear.operator import Inverse, Operator
from groupoid._linear.plan import Plan, Rounded
from groupoid._matrices.elements import Elements
from groupoid._runtime.lazy import scipy_sparse
from groupoid._runtime.properties import cached_property
from groupoid._scalars.rings import FLOATS, Ring


class Change(Intrinsic):
    """The change of basis from `source` to `target`. It is planned only when it is used."""

    def __init__(self, target: Node, source: Node) -> None:
        super().__init__(target, source)
        self.is_identity = is_same(target, source)
        self._own_matrix: Elements | None = None
        self._own_inverse: Elements | None = None

    @override
    def with_ends(self, target: Node, source: Node) -> Self:
        return type(self)(target, source)

    @override
    def inverse(self) -> Operator:
        return Change(self.source, self.target)

    @property
    def inverted(self) -> Map:
        """The change back, with its matrix found by inverting this one's."""
        return Labelled(self.source, self.target, Inverse(self))

    @cached_property
    @override
    def has_costly_matrix(self) -> bool:  # type: ignore[override]
        return any(part.has_costly_matrix for part in self._job(1).operator.every_part())

    @cached_property
    @override
    def has_floats_only(self) -> bool:  # type: ignore[override]
        return any(part.has_floats_only for part in self._job(1).operator.every_part())

    @override
    def rounded(self, width: int | None = None) -> Rounded:
        """A user's transform gives its matrix far sooner in floats, and no less accurately."""
        if self.is_exact or not self.has_floats_only:
            return super().rounded(width)
        size = self.source._space.size
        sizes.require_floats(size, size)
        matrix = self.float_plan().method(np.eye(size, width))
        return Rounded(matrix, np.zeros(matrix.shape, bool))

    @override
    def _visit(self, columns: Columns, ring: Ring) -> Columns:
        count = self._count(columns.shape[0])
        columns = arrays.padded(columns, count, ring)
        if self.is_identity:
            return columns
        if ring is not FLOATS:
            return self._job(count).operator.apply(columns, ring)
        if arrays.is_sparse(columns):
            return self._banded(count) @ columns
        return compiler.convert(self.target, self.source, columns, 0)

    @override
    def _apply_transposed(self, columns: Columns, ring: Ring) -> Columns:
        operator = self._job(len(columns)).operator
        parts = operator.every_part()
        if all(part.has_quick_transpose for part in parts if isinstance(part, Connection)):
            return operator._apply_transposed(columns, ring)
        return super()._apply_transposed(columns, ring)  # This checks the size of the matrix.

    @override
    def _matrix(self, width: int, ring: Ring) -> Elements:
        """The whole matrix in its own ring is kept, since many products may share this factor."""
        count, ring = self._count(width), self.narrowed(ring)
        if count != self.width or ring != self.ring:
            return planner.matrix(self.target, self.source, count, ring)
        if self._own_matrix is None:
            self._own_matrix = planner.matrix(self.target, self.source, count, ring)
        return self._own_matrix

    @override
    def _inverse_matrix(self, ring: Ring) -> Elements:
        if self.narrowed(ring) != self.ring:
            return super()._inverse_matrix(ring)
        if self._own_inverse is None:
            self._own_inverse = super()._inverse_matrix(ring)
        return self._own_inverse

    @override
    def float_plan(self) -> Plan:
        return compiler.compiled(self.target, self.source, self.source._space.size).as_plan()

    @cached_property
    @override
    def key(self) -> Hashable:
        return Change, self.target._identity, self.source._identity

    def _count(self, length: int) -> int:
        """How many vectors of each end a column of this length involves."""
        are_graded = self.target._is_graded and self.source._is_graded
        return length if are_graded else self.source._space.size

    def _job(self, length: int) -> Job:
        return planner.route(self.target, self.source, self._count(length))

    def _banded(self, count: int) -> Columns:
        if self.has_floats_only:  # It is not banded, but no other way to its matrix is quicker.
            return scipy_sparse.csr_array(self.rounded().elements)
        job = self._job(count)
        if job.sequences:
            return connection.banded_matrix(*job.sequences)
        each = (link.operator for link in job.links)
        if job.primal or all(op.is_banded or isinstance(op, Kronecker) for op in each):
            return job.operator.apply(arrays.sparse_identity(count), FLOATS)
        raise NoFastMethodError

    @override
    def __reduce__(self) -> tuple[object, ...]:
        return Change, (self.target, self.source)
