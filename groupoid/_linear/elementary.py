"""The operators that are given by their elements: identity, gather, diagonal, sparse and dense."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence

import numpy as np
from flint import fmpq_poly
from numpy.typing import NDArray
from typing_extensions import override

from groupoid._kernels import ziv
from groupoid._kernels.extended_float import MODERATE_BITS, Array, ExtendedFloat, to_floats
from groupoid._linear import columns as arrays
from groupoid._linear.columns import Columns
from groupoid._linear.operator import Operator
from groupoid._linear.plan import Plan, stable
from groupoid._matrices import elements
from groupoid._matrices.elements import Elements
from groupoid._matrices.packed import Packed
from groupoid._runtime.properties import cached_property
from groupoid._scalars import rings
from groupoid._scalars.expression import Exact
from groupoid._scalars.field import Field
from groupoid._scalars.rings import FLOATS, RATIONALS, AnalyticRing, Balls, Ring, Scalar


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
        return stable(np.copy, transposed=np.copy, takes_complex=True, absolute=np.copy)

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
        self._height, self._places, self._origins = shape[0], places, origins

    @override
    def _apply(self, columns: Columns, ring: Ring) -> Columns:
        result = arrays.zeros(self._height, columns, ring)
        result[self._places] = columns[self._origins]
        return result

    @override
    def float_plan(self) -> Plan | None:
        def method(columns: Array) -> Array:
            return np.asarray(self._apply(columns, FLOATS))

        nbytes = 2 * self._places.nbytes
        return stable(method, nbytes, takes_complex=True, absolute=method)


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

        return stable(method, 2 * factors.nbytes, transposed=method, needs_unit_scale=True)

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


class Dense(Operator):
    """A matrix with all its elements stored."""

    prefers_matrix = True

    def __init__(self, matrix: Elements) -> None:
        super().__init__(*matrix.shape, matrix.ring)
        self.elements = matrix

    @override
    def _apply(self, columns: Columns, ring: Ring) -> Columns:
        columns = arrays.padded(columns, self.elements.shape[1], ring)
        return arrays.multiplied(self.elements, columns, ring)

    @override
    def _matrix(self, width: int, ring: Ring) -> Elements:
        return elements.lifted(self.elements, self.narrowed(ring))

    @override
    def _inverse_matrix(self, ring: Ring) -> Elements:
        if isinstance(ring, Balls) and self.ring is not RATIONALS:
            return elements.lifted(self.elements, ring).inverse()  # Far quicker than exactly.
        return self._exact_inverse

    @cached_property
    def _exact_inverse(self) -> Elements:
        return self.elements.inverse()

    @override
    def __reduce__(self) -> tuple[object, ...]:
        return Dense, (self.elements,)
