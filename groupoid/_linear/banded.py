"""An operator with a few elements in each row, which are found as arrays in whichever ring."""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from typing_extensions import override

from groupoid._kernels.extended_float import Array
from groupoid._linear import columns as arrays
from groupoid._linear import plan as plans
from groupoid._linear.columns import Columns
from groupoid._linear.composite import Positions
from groupoid._linear.operator import Operator
from groupoid._linear.plan import Plan
from groupoid._runtime.lazy import scipy_sparse
from groupoid._runtime.properties import cached_property
from groupoid._scalars.rings import FLOATS, Ring


class Rows(NamedTuple):
    """A matrix in the ELLPACK format: equally many elements in each row, and their columns.

    Elements that share a place are added.
    """

    columns: Positions
    elements: Array

    def in_scipy(self, width: int) -> Columns:
        height, count = self.columns.shape
        starts = np.arange(height + 1) * count
        parts = self.elements.ravel(), self.columns.ravel(), starts
        return scipy_sparse.csr_array(parts, (height, width))


class Banded(Operator):
    """`rows` gives the matrix in any ring, floats included, and `back` that of the inverse."""

    stands_alone = is_banded = has_costly_matrix = True

    def __init__(
        self,
        shape: tuple[int, int],
        ring: Ring,
        rows: Callable[[Ring], Rows],
        back: Callable[[Ring], Rows] | None = None,
    ) -> None:
        super().__init__(*shape, ring)
        self._shape, self._rows, self._back = shape, rows, back
        self._last: tuple[Ring, Rows] | None = None

    def rows(self, ring: Ring) -> Rows:
        """Those for the last ring are kept, since a matrix is found one column at a time."""
        if (last := self._last) is None or last[0] != ring:
            self._last = last = ring, self._rows(ring)
        return last[1]

    @cached_property
    def in_scipy(self) -> Columns:
        return self._rows(FLOATS).in_scipy(self._shape[1])

    @override
    def _visit(self, columns: Columns, ring: Ring) -> Columns:
        return self.in_scipy @ columns if ring is FLOATS else self._apply(columns, ring)

    @override
    def _apply(self, columns: Columns, ring: Ring) -> Columns:
        places, elements = self.rows(ring)
        return (elements[:, :, None] * columns[places]).sum(axis=1)

    @override
    def _apply_transposed(self, columns: Columns, ring: Ring) -> Columns:
        (places, elements), result = self.rows(ring), arrays.zeros(self._shape[1], columns, ring)
        np.add.at(result, places, elements[:, :, None] * columns[:, None])
        return result

    @override
    def float_plan(self) -> Plan:
        return plans.of_sparse(self.in_scipy)

    @override
    def inverse(self) -> Operator:
        if self._back is None:
            return super().inverse()
        return Banded(self._shape, self.ring, self._back, self._rows)

    @override
    def __reduce__(self) -> tuple[object, ...]:
        return Banded, (self._shape, self.ring, self._rows, self._back)
