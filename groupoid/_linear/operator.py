"""A linear operator, which can be applied in any ring, inverted and transposed."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Generator, Hashable, Iterable, Iterator, Sequence
from functools import partial
from typing import cast

from typing_extensions import override

from groupoid._kernels.extended_float import Array
from groupoid._linear import columns as arrays
from groupoid._linear import growth, rounding, thresholds
from groupoid._linear.columns import Columns, NoFastMethodError
from groupoid._linear.plan import Plan, Rounded
from groupoid._linear.unwind import Call, Walk, postorder, unwind
from groupoid._matrices import elements
from groupoid._matrices.elements import Elements
from groupoid._matrices.floats import FloatMatrix
from groupoid._runtime.cache import cached
from groupoid._runtime.lazy import scipy_sparse
from groupoid._runtime.progress import track
from groupoid._runtime.properties import cached_property
from groupoid._scalars.rings import FLOATS, RATIONALS, Ring, Scalar

COMPUTING = "computing columns"
"""What a progress bar says while a matrix is found."""


class Operator:
    """A matrix that need not be stored. A subclass defines `_apply`, and whatever else is quicker.

    An operator between graded bases may be given fewer rows than its width, and may return fewer
    than its height: the rest are zeros. So one with no last row or column is no special case.
    """

    height: int | None
    width: int | None
    ring: Ring
    """The smallest ring that holds its elements."""
    is_exact: bool = True
    """Whether its elements can be had in that ring, and not only as balls."""
    is_rounded: bool = False
    """Whether it is made from a matrix of rounded floats, whose exact values are slow to use."""
    given_floats: FloatMatrix | None = None
    """Its matrix, if it is nothing but one that was given as floats."""
    is_identity: bool = False
    """Whether it is known to change nothing."""
    parts: Sequence[Operator] = ()
    """The operators that it is made of."""
    part_count: int = 1
    """How many operators it would have if it were written out with nothing shared."""
    depth: int = 1
    """The most operators that are applied to a vector in a row."""
    degree_rise: int = 0
    """If it has no last row, the most by which it may raise a degree."""
    is_in_series: bool = False
    """Whether each part is applied to the result of the next."""

    stands_alone: bool = False
    """Whether its float plan is so stable that it may be applied apart from its neighbours."""
    is_banded: bool = False
    """Whether it takes sparse columns of floats, and keeps them sparse."""
    has_costly_matrix: bool = False
    """Whether even a short matrix is far quicker to find in floats than in exact numbers."""
    has_floats_only: bool = False
    """Whether it is known only by what it does to floats."""
    prefers_matrix: bool = False
    """Whether its matrix is quicker to find and to multiply by than to apply it to each column."""

    def __init__(self, height: int | None, width: int | None, ring: Ring = RATIONALS) -> None:
        self.height, self.width, self.ring = height, width, ring

    # What a subclass may define.

    def _apply(self, columns: Columns, ring: Ring) -> Columns:
        """The image of each column of exact numbers or balls."""
        raise NotImplementedError

    def _solve(self, columns: Columns, ring: Ring) -> Columns:
        """The columns whose images these are."""
        return arrays.multiplied(self._inverse_matrix(ring), columns, ring)

    def _apply_transposed(self, columns: Columns, ring: Ring) -> Columns:
        return arrays.multiplied(elements.transposed(self.matrix(ring)), columns, ring)

    def _matrix(self, width: int, ring: Ring) -> Walk[Elements]:
        """At least so many of the first columns, in this ring or in the rationals."""
        ring = self.narrowed(ring)
        units = (ring.unit(j, width) for j in track(range(width), width, COMPUTING))
        return elements.from_columns((self.image(unit, ring) for unit in units), ring)

    def _inverse_matrix(self, ring: Ring) -> Elements:
        return self.matrix(self.narrowed(ring)).inverse()

    def float_plan(self) -> Plan | None:
        """A fast way to apply it to floats. `None` leaves that to exact arithmetic."""
        return None

    def inverse_float_plan(self) -> Plan | None:
        """A fast way to apply its inverse to floats. `None` leaves that to exact arithmetic."""
        return None

    def inverse(self) -> Operator:
        return Inverse(self)

    def _details(self) -> Hashable:
        """Whatever tells it from another of its class that has the same parts."""
        return ()

    @cached_property
    def key(self) -> Hashable:
        """Equal for two operators only if they are equal, so that they can share what is cached."""
        if not self.parts or self.part_count > thresholds.FEW_PARTS:
            return self
        return type(self).__name__, self._details(), *(part.key for part in self.parts)

    # What follows from that.

    def apply(self, columns: Columns, ring: Ring) -> Columns:
        """The image of each column. In floats it may raise `NoFastMethodError`."""
        if not self.parts:
            return self._visit(columns, ring)
        if self._goes_by_matrix:
            if ring is FLOATS:
                raise NoFastMethodError
            return arrays.multiplied(self.matrix(ring, len(columns)), columns, ring)
        visit = _visit_floats if ring is FLOATS else partial(_visit_exactly, ring)
        return unwind(visit, (self, columns), self.shared_parts)

    def image(self, values: Sequence[Scalar], ring: Ring) -> list[Scalar]:
        """The image of one vector of exact numbers or balls, as long as a finite height is."""
        found = self.apply(arrays.from_vectors([values]), ring)[:, 0].tolist() if values else []
        return found + [ring.scalar(0)] * ((self.height or 0) - len(found))

    def matrix(self, ring: Ring, width: int | None = None) -> Elements:
        """All of the matrix; or its first columns, perhaps without their last rows of zeros."""
        count = width or self.width
        assert count is not None
        is_long_power = self.depth > thresholds.DEEPEST and self.shared_parts
        visit: Callable[..., Walk[Elements]] = (
            growth.Forecast(self, ring).matrix if is_long_power else lambda p, n: p._matrix(n, ring)
        )
        found = cast(Elements, unwind(visit, (self, count), self.shared_parts))
        height = found.shape[0] if width else self.height or found.shape[0]
        return elements.lifted(elements.resized(found, height, count), ring)

    def rounded(self, width: int | None = None) -> Rounded:
        """The matrix or its first columns, with each element correctly rounded."""
        return rounding.matrix(partial(self.matrix, width=width), self.ring)

    def times(self, right: Elements, ring: Ring) -> Generator[Call, Elements, Elements]:
        """This operator times a matrix."""
        if self.prefers_matrix:
            left = yield self, right.shape[0]
            return elements.product(elements.resized(left, left.shape[0], right.shape[0]), right)
        ring = self.narrowed(ring) if right.ring is RATIONALS else ring
        return arrays.to_matrix(self.apply(arrays.from_matrix(right, ring), ring), ring)

    def narrowed(self, ring: Ring) -> Ring:
        """The rationals if they hold this operator, since they are quickest, and else `ring`."""
        return RATIONALS if self.ring is RATIONALS else ring

    def by_rounded_matrix(self, columns: Columns) -> Columns:
        """The image of float columns under the correctly rounded matrix, which is cached."""

        def build() -> Array:
            found = self.rounded(columns.shape[0])
            if found.underflowed.any():
                raise NoFastMethodError
            return found.elements

        matrix = cached((self.key, columns.shape[0], "matrix"), build)
        return (scipy_sparse.csr_array(matrix) if arrays.is_sparse(columns) else matrix) @ columns

    def every_part(self) -> Iterator[Operator]:
        """This operator and all that it is made of, each once, and each after its own parts."""
        return postorder(self, lambda whole: whole.parts)

    def _visit(self, columns: Columns, ring: Ring) -> Walk[Columns]:
        """One step of `apply`. An operator with parts yields each with the columns for it."""
        if ring is FLOATS:
            raise NoFastMethodError
        return self._apply(columns, ring)

    def _made_of(self, parts: Sequence[Operator]) -> None:
        self.parts, self.is_exact = parts, all(part.is_exact for part in parts)
        self.is_rounded = any(part.is_rounded for part in parts)
        self.part_count = 1 + sum(part.part_count for part in parts)
        total: Callable[[Iterable[int]], int] = sum if self.is_in_series else max
        self.depth = total(part.depth for part in parts)
        self.degree_rise = 0 if self.height else total(part.degree_rise for part in parts)

    @cached_property
    def _goes_by_matrix(self) -> bool:
        """Whether it is quicker to find its matrix, which takes each shared part once."""
        if self.depth > thresholds.DEEPEST:
            return True
        shared = self.shared_parts
        return bool(shared) and growth.branches(self, shared, sum(1 for _ in self.every_part()))

    @cached_property
    def shared_parts(self) -> frozenset[int]:
        """The `id` of each part that is used more than once."""
        if self.part_count <= thresholds.FEW_PARTS:
            return frozenset()
        uses = Counter(id(part) for whole in self.every_part() for part in whole.parts)
        return frozenset(part for part, count in uses.items() if count > 1)


def _visit_exactly(ring: Ring, part: Operator, columns: Columns) -> Walk[Columns]:
    return part._visit(columns, ring)


def _visit_floats(part: Operator, columns: Columns) -> Walk[Columns]:
    return part._visit(arrays.clear_of_underflow(columns), FLOATS)


class Inverse(Operator):
    """The inverse of a square operator."""

    def __init__(self, operand: Operator) -> None:
        super().__init__(operand.width, operand.height, operand.ring)
        self.operand, self.stands_alone = operand, operand.stands_alone
        self._made_of([operand])

    @override
    def _apply(self, columns: Columns, ring: Ring) -> Columns:
        return self.operand._solve(columns, ring)

    @override
    def _matrix(self, width: int, ring: Ring) -> Walk[Elements]:
        if self.operand.prefers_matrix:
            return self.operand._inverse_matrix(ring)
        return super()._matrix(width, ring)

    @override
    def times(self, right: Elements, ring: Ring) -> Generator[Call, Elements, Elements]:
        if self.operand.prefers_matrix:
            return elements.product(self.operand._inverse_matrix(ring), right)
        return (yield from super().times(right, ring))

    @override
    def float_plan(self) -> Plan | None:
        return self.operand.inverse_float_plan()

    @override
    def inverse(self) -> Operator:
        return self.operand

    @override
    def __reduce__(self) -> tuple[object, ...]:
        return Inverse, (self.operand,)


class Transpose(Operator):
    """The transpose of a finite operator."""

    prefers_matrix = True

    def __init__(self, operand: Operator) -> None:
        super().__init__(operand.width, operand.height, operand.ring)
        self.operand = operand
        self._made_of([operand])

    @override
    def _visit(self, columns: Columns, ring: Ring) -> Walk[Columns]:
        assert self.height is not None
        assert self.width is not None
        columns = arrays.padded(columns, self.width, ring)
        if ring is not FLOATS:
            return self.operand._apply_transposed(columns, ring)
        whole = yield self.operand, arrays.sparse_identity(self.height)
        return arrays.padded(whole, self.width).T @ columns

    @override
    def _matrix(self, width: int, ring: Ring) -> Walk[Elements]:
        assert self.height is not None
        assert self.width is not None
        found = yield self.operand, self.height
        return elements.transposed(elements.resized(found, self.width, self.height))

    @override
    def inverse(self) -> Operator:
        return Transpose(self.operand.inverse())

    @override
    def __reduce__(self) -> tuple[object, ...]:
        return Transpose, (self.operand,)
