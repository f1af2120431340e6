"""The operators that are given by their elements: identity, gather, diagonal and sparse."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence

import numpy as np
from flint import fmpq_poly
from numpy.typing import NDArray
from typing_extensions import override

from groupoid._kernels import ziv
from groupoid._kernels.extended_float import MODERATE_BITS, Array, ExtendedFloat, to_floats
from groupoid._linear import columns as arrays
from groupoid._linear import thresholds
from groupoid._linear.columns import Columns
from groupoid._linear.operator import Operator
from groupoid._linear.plan import Method, Plan, stable
from groupoid._matrices import elements
from groupoid._matrices.elements import Elements
from groupoid._matrices.packed import Packed
from groupoid._runtime.lazy import scipy_sparse
from groupoid._runtime.properties import cached_property
from groupoid._scalars import rings
from groupoid._scalars.expression import Exact
from groupoid._scalars.field import Field
from groupoid._scalars.rings import FLOATS, RATIONALS, AnalyticRing, Ring, Scalar

UNCHANGED = stable(np.copy, transposed=np.copy, absolute=np.copy, dense_length=0, only_moves=True)
"""The plan that returns a copy."""


class Identity(Operator):
    is_identity = True

    def __init__(self, size: int, ring: Ring) -> None:
        super().__init__(size, size, ring)

    @override
    def _apply(self, columns: Columns, ring: Ring) -> Columns:
        return columns

    @override
    def _apply_transposed(self, columns: Columns, ring: Ring) -> Columns:
        return columns

    @override
    def _matrix(self, width: int, ring: Ring) -> Elements:
        if self.ring is RATIONALS:
            return Packed(fmpq_poly([1]).left_shift(j) for j in range(width))
        return elements.from_rows([ring.unit(j, width) for j in range(width)], ring)

    @override
    def float_plan(self) -> Plan:
        return UNCHANGED

    @override
    def inverse(self) -> Operator:
        return self


class Gather(Operator):
    """Moves the rows at `origins` to `places`, and leaves zeros elsewhere.

    It is a permutation, an embedding or a restriction. It works on any numbers, and rounds none.
    """

    stands_alone = True

    def __init__(
        self,
        shape: tuple[int, int],
        places: NDArray[np.intp],
        origins: NDArray[np.intp],
        ring: Ring,
    ) -> None:
        super().__init__(*shape, ring)
        (self._height, self._width), self._places, self._origins = shape, places, origins

    @override
    def _visit(self, columns: Columns, ring: Ring) -> Columns:
        columns = arrays.padded(columns, self._width, ring)
        if not arrays.is_sparse(columns):
            return self._apply(columns, ring)
        ones = np.ones(len(self._places))
        return scipy_sparse.csr_array((ones, self.moves), (self._height, self._width)) @ columns

    @override
    def _apply(self, columns: Columns, ring: Ring) -> Columns:
        result = arrays.zeros(self._height, columns, ring)
        result[self._places] = columns[self._origins]
        return result

    @override
    def _apply_transposed(self, columns: Columns, ring: Ring) -> Columns:
        return self.inverse()._apply(columns, ring)

    @property
    def moves(self) -> tuple[NDArray[np.intp], NDArray[np.intp]]:
        """The places, and the origin of each."""
        return self._places, self._origins

    def after(self, first: Gather) -> Gather:
        """Both in turn, with no array as long as the one between them."""
        _, mine, its = np.intersect1d(self._origins, first._places, True, return_indices=True)
        shape = self._height, first._width
        return Gather(shape, self._places[mine], first._origins[its], self.ring)

    def dropped(self) -> Gather:
        """It takes the rows that this one leaves behind."""
        is_left = np.ones(self._width, bool)
        is_left[self._origins] = False
        (left,) = np.nonzero(is_left)
        return Gather((len(left), self._width), np.arange(len(left)), left, self.ring)

    @override
    def inverse(self) -> Gather:
        """It moves the rows back, which is also the transpose."""
        return Gather((self._width, self._height), self._origins, self._places, self.ring)

    @override
    def float_plan(self) -> Plan:
        method, back = self._mover(), self.inverse()._mover()
        nbytes = 4 * self._places.nbytes
        return stable(
            method, nbytes, transposed=back, absolute=method, dense_length=0, only_moves=True
        )

    def _mover(self) -> Method:
        """It reads and writes each row once, and keeps the layout of the array."""
        order = self._places.argsort()
        places, origins = (_as_slice(rows[order]) for rows in (self._places, self._origins))

        def move(columns: Array) -> Array:
            if len(order) == self._height and not isinstance(origins, slice):
                is_by_vector = columns.strides[0] < columns.strides[1]
                return columns.T.take(origins, 1).T if is_by_vector else columns.take(origins, 0)
            result = np.empty_like(columns, shape=(self._height, columns.shape[1]))
            is_leading = isinstance(places, slice) and places.stop == len(order)
            result[len(order) if is_leading else 0 :] = 0
            result[places] = columns[origins]
            return result

        return move


def _as_slice(rows: NDArray[np.intp]) -> slice | NDArray[np.intp]:
    """A slice if they ascend evenly, since that is quicker to index by."""
    steps = np.diff(rows)
    if not len(rows) or (steps != steps[:1]).any() or (steps <= 0).any():
        return rows
    return slice(int(rows[0]), int(rows[-1]) + 1, int(steps[0]) if len(steps) else 1)


class Diagonal(Operator):
    """Multiplies each row by its own factor, or divides by it. `factors` gives them in any ring."""

    stands_alone = True

    def __init__(
        self,
        size: int,
        factors: Callable[[Ring], Sequence[Scalar]],
        ring: Ring,
        *,
        divides: bool = False,
        mass: Callable[[AnalyticRing], Scalar] | None = None,
    ) -> None:
        super().__init__(size, size, ring)
        self._size, self._factors, self._divides = size, factors, divides
        self.mass = mass
        """If the factors normalise an orthogonal family, the integral of its weight."""

    @cached_property
    def in_floats(self) -> ExtendedFloat:
        """The factors, whether it multiplies or divides by them."""
        if self.ring is RATIONALS:
            return ExtendedFloat.rounded(self._factors(RATIONALS))
        return ExtendedFloat.of_balls(ziv.accurate_balls(self._factors))

    def after(self, left: Elements, ring: Ring) -> Elements:
        """A matrix times this one."""
        ring = self.narrowed(ring) if left.ring is RATIONALS else ring
        return arrays.to_matrix(self._apply(arrays.from_matrix(left, ring).T, ring).T, ring)

    @override
    def _visit(self, columns: Columns, ring: Ring) -> Columns:
        if ring is not FLOATS:
            return self._apply(columns, ring)
        rows = range(columns.shape[0])
        factors = arrays.safe_factors(self.in_floats)[: len(rows)]
        return arrays.moved(columns, rows, rows, 1 / factors if self._divides else factors)

    @override
    def _apply(self, columns: Columns, ring: Ring) -> Columns:
        factors = arrays.from_vectors([self._factors(ring)])[: len(columns)]
        return columns / factors if self._divides else columns * factors

    @override
    def _apply_transposed(self, columns: Columns, ring: Ring) -> Columns:
        return self._apply(columns, ring)

    @override
    def _matrix(self, width: int, ring: Ring) -> Elements:
        ring = self.narrowed(ring)
        matrix = np.full((self._size, self._size), ring.scalar(0), object)
        ones = arrays.from_vectors([ring.scalars([1] * self._size)])
        np.fill_diagonal(matrix, self._apply(ones, ring))
        return arrays.to_matrix(matrix, ring)

    @override
    def float_plan(self) -> Plan:
        factors, divides = self.in_floats[:, None], self._divides
        is_moderate = factors.is_within(MODERATE_BITS)
        plain = to_floats(factors)

        def method(columns: Array) -> Array:
            if is_moderate:
                return np.asarray(columns / plain if divides else columns * plain)
            given = ExtendedFloat(columns)
            return to_floats(given / factors if divides else given * factors)

        return stable(
            method,
            2 * factors.nbytes,
            transposed=method,
            absolute=lambda columns: abs(method(columns)),
            needs_unit_scale=True,
            dense_length=thresholds.TINY,
        )

    @override
    def inverse(self) -> Diagonal:
        return Diagonal(
            self._size, self._factors, self.ring, divides=not self._divides, mass=self.mass
        )


class Sparse(Operator):
    """A matrix that is given by its elements that are not zero, each by its row and column."""

    def __init__(
        self, shape: tuple[int, int], entries: Mapping[tuple[int, int], Exact], field: Field
    ) -> None:
        super().__init__(*shape, rings.of(field, entries.values()))
        self._shape, self._entries = shape, entries

    @override
    def _apply(self, columns: Columns, ring: Ring) -> Columns:
        result = arrays.zeros(self._shape[0], columns, ring)
        for (row, column), value in self._entries.items():
            if column < len(columns):
                result[row] += columns[column] * ring.scalar(value)
        return result

    @override
    def __reduce__(self) -> tuple[object, ...]:
        return Sparse, (self._shape, self._entries, self.ring.field)
