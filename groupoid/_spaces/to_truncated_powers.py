"""The operator from clamped B-splines to the reference basis of their space."""

from __future__ import annotations

from functools import partial

import numpy as np
from typing_extensions import override

from groupoid._linear import columns as arrays
from groupoid._linear import sizes
from groupoid._linear.banded import Banded, Rows
from groupoid._linear.columns import Columns
from groupoid._matrices.dense import DenseMatrix
from groupoid._scalars.rings import Ring
from groupoid._spaces.knot_vector import KnotVector


class ToTruncatedPowers(Banded):
    """From clamped B-splines: the first piece in powers of x, and then the jumps at each break."""

    stands_alone = is_banded = False

    def __init__(self, vector: KnotVector) -> None:
        shape = vector.size, vector.size
        super().__init__(shape, vector.knots.ring, partial(_to_truncated_powers, vector))
        self._first = vector.degree + 1

    @override
    def _solve(self, columns: Columns, ring: Ring) -> Columns:
        """By forward substitution, since each jump brings in one more B-spline."""
        (places, elements), first = self.rows(ring), self._first
        found = arrays.zeros(len(columns), columns, ring)
        corner = DenseMatrix(elements[:first, :first].tolist(), ring).inverse()
        found[:first] = arrays.multiplied(corner, columns[:first], ring)
        for i in range(first, len(columns)):
            known, pivot = places[i] < i, elements[i, places[i] == i].sum()
            found[i] = (columns[i] - elements[i, known] @ found[places[i, known]]) / pivot
        return found


def _to_truncated_powers(vector: KnotVector, ring: Ring) -> Rows:
    sizes.require_degrees(vector.size, 0, ring)
    first = vector.first_piece(ring)
    jumps = vector.jumps(*vector.orders_above(vector.smoothness, vector.degree), ring)
    columns = np.vstack([np.tile(first.columns, 2), jumps.columns])
    elements = np.vstack([np.hstack([first.elements, first.elements * 0]), jumps.elements])
    return Rows(columns, elements)
