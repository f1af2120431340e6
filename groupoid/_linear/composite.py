"""Operators that are made of others: products, sums, blocks and block diagonals."""

from __future__ import annotations

from collections.abc import Hashable, Sequence
from functools import reduce
from operator import add

import numpy as np
from numpy.typing import NDArray
from typing_extensions import override

from groupoid._kernels import ziv
from groupoid._kernels.extended_float import ExtendedFloat
from groupoid._linear import columns as arrays
from groupoid._linear import thresholds
from groupoid._linear.columns import Columns
from groupoid._linear.elementary import Diagonal
from groupoid._linear.operator import Operator
from groupoid._linear.plan import Plan, is_moderate, of_sparse
from groupoid._linear.unwind import Walk
from groupoid._matrices import elements
from groupoid._matrices.elements import Elements
from groupoid._runtime.lazy import scipy_sparse
from groupoid._scalars import rings
from groupoid._scalars.expression import Exact
from groupoid._scalars.rings import FLOATS, Ring

Positions = NDArray[np.intp]

_is_plain_zero = np.vectorize(rings.is_plain_zero, otypes=[bool])


class Composite(Operator):
    prefers_matrix = True

    def __init__(self, height: int | None, width: int | None, parts: Sequence[Operator]) -> None:
        super().__init__(height, width, rings.joined(*(part.ring for part in parts)))
        self._made_of(parts)


class Product(Composite):
    """Factors in the order of the matrix product, so that the last is applied first."""

    is_in_series = True

    def __init__(self, factors: Sequence[Operator]) -> None:
        super().__init__(factors[0].height, factors[-1].width, factors)

    @override
    def _visit(self, columns: Columns, ring: Ring) -> Walk[Columns]:
        for factor in reversed(self.parts):
            columns = yield factor, columns
        return columns

    @override
    def _apply_transposed(self, columns: Columns, ring: Ring) -> Columns:
        if self.part_count > thresholds.FEW_PARTS or None in (f.width for f in self.parts):
            return super()._apply_transposed(columns, ring)
        for factor in self.parts:
            columns = factor._apply_transposed(columns, ring)
        return columns

    @override
    def _matrix(self, width: int, ring: Ring) -> Walk[Elements]:
        """Diagonals on the right are left until last, since the rest may be rational."""
        factors, diagonals = list(self.parts), []
        while len(factors) > 1 and isinstance(last := factors[-1], Diagonal):
            diagonals.append(last)
            factors.pop()
        found = yield factors.pop(), width
        found = elements.resized(found, found.shape[0], width)
        for factor in reversed(factors):
            found = yield from factor.times(found, ring)
        for diagonal in diagonals:
            found = diagonal.after(found, ring)
        return found

    @override
    def inverse(self) -> Operator:
        return Product([factor.inverse() for factor in reversed(self.parts)])

    @override
    def __reduce__(self) -> tuple[object, ...]:
        return Product, (self.parts,)


class Sum(Composite):
    """Terms of one shape, each times a number."""

    def __init__(self, weights: Sequence[Exact], terms: Sequence[Operator]) -> None:
        super().__init__(terms[0].height, terms[0].width, terms)
        self.weights = tuple(weights)
        self.ring = rings.joined(self.ring, rings.of(self.ring.field, weights))

    @override
    def _details(self) -> Hashable:
        return self.weights

    @override
    def _visit(self, columns: Columns, ring: Ring) -> Walk[Columns]:
        images = []
        for term in self.parts:
            images.append((yield term, columns))
        return self._combined(images, ring)

    @override
    def _matrix(self, width: int, ring: Ring) -> Walk[Elements]:
        ring, images = self.narrowed(ring), []
        for term in self.parts:
            images.append(arrays.from_matrix((yield term, width), ring)[:, :width])
        return arrays.to_matrix(self._combined(images, ring), ring)

    def _combined(self, images: Sequence[Columns], ring: Ring) -> Columns:
        if ring is FLOATS:
            balls = ziv.accurate_balls(lambda balls: balls.scalars(self.weights))
            weights = list(arrays.safe_factors(ExtendedFloat.of_balls(balls)))
            images = list(map(arrays.clear_of_underflow, images))
        else:
            weights = ring.scalars(self.weights)
        height, terms = max(image.shape[0] for image in images), zip(images, weights, strict=True)
        return reduce(add, (arrays.padded(image, height, ring) * w for image, w in terms))

    @override
    def __reduce__(self) -> tuple[object, ...]:
        return Sum, (self.weights, self.parts)


class Submatrix(Composite):
    """Evenly spaced rows and columns of an operator. A slice with no stop has no last one."""

    def __init__(self, whole: Operator, rows: slice, columns: slice) -> None:
        height, width = (s.stop and len(range(s.start, s.stop, s.step)) for s in (rows, columns))
        super().__init__(height, width, [whole])
        self._rows, self._columns = rows, columns

    @override
    def _details(self) -> Hashable:
        return tuple((s.start, s.stop, s.step) for s in (self._rows, self._columns))

    @override
    def _visit(self, columns: Columns, ring: Ring) -> Walk[Columns]:
        given = range(columns.shape[0])
        spread = arrays.moved(columns, given, self._first_columns(len(given)), ring=ring)
        return self._kept_rows((yield self.parts[0], spread), ring)

    @override
    def _matrix(self, width: int, ring: Ring) -> Walk[Elements]:
        kept = self._first_columns(width)
        whole = yield self.parts[0], kept[-1] + 1
        columns = arrays.from_vectors(map(whole.column, kept))
        return arrays.to_matrix(self._kept_rows(columns, whole.ring), whole.ring)

    def _first_columns(self, count: int) -> range:
        start, step = self._columns.start, self._columns.step
        return range(start, start + count * step, step)

    def _kept_rows(self, columns: Columns, ring: Ring) -> Columns:
        """The chosen rows, as far as the columns have them, or else one row of zeros."""
        kept = range(columns.shape[0])[self._rows]
        return arrays.moved(columns, kept, range(len(kept)), ring=ring)

    @override
    def __reduce__(self) -> tuple[object, ...]:
        return Submatrix, (self.parts[0], self._rows, self._columns)


class BlockDiagonal(Operator):
    """Square blocks, each of which takes the values at some positions to some others."""

    def __init__(
        self, blocks: Sequence[Operator], places: Sequence[Positions], origins: Sequence[Positions]
    ) -> None:
        size = sum(map(len, places))
        super().__init__(size, size, rings.joined(*(block.ring for block in blocks)))
        self._blocks, self._places, self._origins = blocks, places, origins
        self.is_exact = all(block.is_exact for block in blocks)

    @override
    def _apply(self, columns: Columns, ring: Ring) -> Columns:
        result, is_zero = arrays.zeros(len(columns), columns, ring), _is_plain_zero(columns)
        for block, places, origins in zip(self._blocks, self._places, self._origins, strict=True):
            (used,) = np.nonzero(~is_zero[origins].all(axis=0))
            if used.size:
                result[places[:, None], used] = block.apply(columns[origins[:, None], used], ring)
        return result

    @override
    def _matrix(self, width: int, ring: Ring) -> Elements:
        ring = self.narrowed(ring)
        units = arrays.from_vectors(ring.unit(j, width) for j in range(width))
        return arrays.to_matrix(self._apply(units, ring), ring)

    @override
    def float_plan(self) -> Plan | None:
        """A sparse matrix of the correctly rounded blocks, if floats hold them."""
        rounded = {block: block.rounded() for block in set(self._blocks)}
        if any(r.underflowed.any() or not is_moderate(r.elements) for r in rounded.values()):
            return None
        blocks = scipy_sparse.block_diag([rounded[b].elements for b in self._blocks], "csr")
        rows, columns = (np.concatenate(side).argsort() for side in (self._places, self._origins))
        matrix = scipy_sparse.csr_array(blocks)[rows][:, columns]
        matrix.eliminate_zeros()
        return of_sparse(matrix)

    @override
    def inverse(self) -> Operator:
        inverses = {block: block.inverse() for block in self._blocks}  # A repeat stays shared.
        return BlockDiagonal([inverses[b] for b in self._blocks], self._origins, self._places)
