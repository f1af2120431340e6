"""The values of a basis's functions at points, in floats.

A few vectors are each summed by the method of their basis. A batch is one product with a table of
the basis's values. A basis with a stable method of its own subclasses `Evaluator`. Any other is
evaluated in balls, and tabulated by `tabulation`.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from functools import cache, partial
from typing import TypeAlias

import numpy as np
from flint import acb, fmpq
from typing_extensions import override

from groupoid import limits
from groupoid._kernels import ziv
from groupoid._kernels.clenshaw_floats import Clenshaw
from groupoid._kernels.extended_float import LEAST_NORMAL, Array, ExtendedFloat, Floats, to_floats
from groupoid._kernels.points import SamplePoints, blocks
from groupoid._kernels.tables import Table, Wide, by_bands, in_any_range, mantissas, overwritten
from groupoid._linear import compiler, planner, sizes, tabulation, thresholds, vectors
from groupoid._linear.columns import Columns
from groupoid._linear.conditioning import quiet
from groupoid._linear.elementary import Diagonal
from groupoid._linear.node import Node, Reference
from groupoid._linear.operator import Operator
from groupoid._linear.plan import DType, Plan, result_dtype
from groupoid._linear.sequence import PolynomialSequence
from groupoid._linear.tabulation import SHARING_PRECISION, balls, decimals
from groupoid._runtime.cache import cached
from groupoid._runtime.properties import cached_property
from groupoid._scalars.notation import nearest
from groupoid._scalars.rings import Ring, Scalar
from groupoid.errors import FloatOverflowError, InputError

_HELD = 2**21
"""A table of up to so many floats is kept between calls. A larger one is made in such parts."""

_LEAST_BATCH = 4
"""Making a table costs about as much as summing so many vectors one by one."""

_LENGTH_PER_VECTOR = 1024
"""A long basis has few points in each part of its table, and Python loops over its vectors for each
part. That pays only if the batch has a vector for every so many of the basis's."""

Function: TypeAlias = Callable[[Sequence[Scalar]], Scalar]
"""A function of a point, which has a number for each variable."""

ROUGH_BITS = 8
"""The bits of a size that are computed, which is enough to count lost digits."""


@np.errstate(all="ignore")
def evaluate(evaluator: Evaluator, vectors: Array, points: Sequence[Array], dtype: DType) -> Array:
    """The value of each vector along axis 0 at each point, with the axes of the points last."""
    shape = vectors.shape[1:] + points[0].shape
    columns = _in_double(vectors.reshape(len(vectors), -1))
    flat = _in_double(np.array(points).reshape(len(points), -1))
    found, bound = evaluator.bounded_values(columns, flat)
    values = found.astype(result_dtype(dtype, found), copy=False)
    fits = bound <= float(np.finfo(dtype).max) or np.isfinite(values).all()
    if not fits and (_are_finite(columns, flat) & ~np.isfinite(values)).any():
        raise FloatOverflowError(
            f"a value of this polynomial is too large for {values.dtype}: "
            "evaluate exact Coordinates, from .to_exact()"
        )
    return values.reshape(shape)


def _in_double(array: Array) -> Array:
    return array.astype(complex if array.dtype.kind == "c" else float, copy=False)


def broadcast(points: Sequence[Array]) -> Sequence[Array]:
    try:
        return np.broadcast_arrays(*points) if len({x.shape for x in points}) > 1 else points
    except ValueError:
        shapes = " and ".join(str(x.shape) for x in points)
        raise InputError(
            f"points of the shapes {shapes} do not pair up: give one shape, or for a grid "
            "x[:, None] and y"
        ) from None


def _are_finite(columns: Array, points: Array) -> Array:
    """For each vector and each point, whether both are finite."""
    return np.logical_and.outer(*(np.isfinite(a).all(axis=0) for a in (columns, points)))


def _parts(points: Array, size: int) -> Iterator[Array]:
    return (points[:, start : start + size] for start in range(0, points.shape[1], size))


class Evaluator:
    """The first `count` vectors of a basis as functions. Points have a row for each variable.

    A subclass defines `values` and `_table`.
    """

    def __init__(self, basis: Node, count: int) -> None:
        self.basis, self.count, self._key = basis, count, (basis._identity, count)
        self.nbytes = 128 * count  # A subclass keeps at most 16 floats for each vector.
        self.least_batch: float = max(_LEAST_BATCH, count // _LENGTH_PER_VECTOR)
        """The fewest vectors that are summed from a table."""

    def values(self, columns: Array, points: Array) -> Array:
        """A row of values at the points for each column of coordinates, each summed by itself."""
        return self.in_balls(columns, points)

    def _table(self, points: Array) -> Wide:
        """`wide_table`, with nan for any element that is to be found in balls."""
        table = tabulation.in_recurrence(self.basis, self.count)
        return table.in_floats(points) if table else tabulation.unknown(self.count, points)

    def banded_design(self, points: Array) -> Columns | None:
        """If few vectors are not zero at any one point: the transposed table, as a sparse array."""
        return None

    def bounded_values(self, columns: Array, points: Array) -> tuple[Array, float]:
        """`values` by the quicker way, and a bound on their sizes. It is infinite if not known."""
        if columns.shape[1] < self.least_batch:
            return self.values(columns, points), math.inf
        if self.count * points.shape[1] > _HELD:
            return self._from_tables(columns, points), math.inf

        def build() -> Table:
            table = Table(self.wide_table(points))
            table.nbytes += points.nbytes  # For its key.
            return table

        return cached((Table, self._key, points.dtype, points.tobytes()), build).sums(columns)

    def _from_tables(self, columns: Array, points: Array) -> Array:
        parts = _parts(points, max(_HELD // self.count, columns.shape[1]))
        return np.hstack([Table(self.wide_table(part)).sums(columns)[0] for part in parts])

    def transposed_values(self, weights: Array, points: Array) -> Array:
        """The sums of each vector's values, under each column of weights for the points."""
        if (design := self.banded_design(points)) is not None:
            return np.asarray(design.T @ weights)
        size = max(_HELD // self.count, 1)
        parts = zip(_parts(points, size), _parts(weights.T, size), strict=True)
        return sum((self.table(x) @ w.T for x, w in parts), np.zeros((self.count, 1)))

    def table(self, points: Array) -> Array:
        """A row of values at the points for each vector of the basis."""
        return to_floats(self.wide_table(points))

    @np.errstate(all="ignore")
    def wide_table(self, points: Array) -> Wide:
        """`table`, with no overflow or underflow."""
        table = self._table(points)
        if (is_known := np.isfinite(mantissas(table))).all():
            return table
        is_wanted = ~is_known & np.isfinite(points).all(axis=0)
        rows, columns = (np.flatnonzero(is_wanted.any(axis=axis)) for axis in (1, 0))
        if not rows.size:
            return table
        found = self._table_in_balls(rows, points[:, columns])
        return overwritten(table, np.ix_(rows, columns), found)

    def _table_in_balls(self, rows: Array, points: Array) -> ExtendedFloat:
        if table := tabulation.in_recurrence(self.basis, self.count):
            return table.in_balls(rows, points)
        functions = cache(partial(self._functions, rows.tolist()))

        def work(part: Array, ring: Ring) -> list[Scalar]:
            at = list(zip(*map(balls, part), strict=True))
            return [function(point) for function in functions(ring) for point in at]

        return tabulation.from_balls(work, points)

    def _functions(self, rows: Sequence[int], ring: Ring) -> list[Function]:
        """Some vectors of the basis as functions."""
        space = self.basis._space
        operator = planner.route(Reference(space), self.basis, self.count).operator
        if operator.prefers_matrix:
            columns = list(map(operator.matrix(ring).column, rows))
        else:
            columns = [operator.image(ring.unit(j, self.count), ring) for j in rows]
        return [space.function(space.terms(column, ring), ring) for column in columns]

    def log_table(self, grid: SamplePoints) -> Floats:
        """In one variable, the base-2 logarithms of the rough sizes of such a table."""
        # The points are rounded to short fractions, which keeps the exact work quick.
        points = [grid.centre + grid.radius * fmpq(round(u * 2**30), 2**30) for u in grid.u]

        def work(ring: Ring) -> list[Scalar]:
            at, functions = ring.scalars(points), self._functions(range(self.count), ring)
            return [function([x]) for function in functions for x in at]

        values = ExtendedFloat.of_balls(ziv.accurate_balls(work, ROUGH_BITS))
        return values.log2().reshape(self.count, -1)

    def in_balls(self, columns: Array, points: Array, *, as_decimals: bool = False) -> Array:
        """`values`, to the last digit. A point read `as_decimals` falls exactly on such a node."""
        found = np.full((columns.shape[1], points.shape[1]), np.nan, complex)
        finite = np.flatnonzero(np.isfinite(points).all(axis=0))
        read = decimals if as_decimals else balls
        for row, vector in zip(found, columns.T, strict=True):
            function = cache(partial(vectors.function, self.basis, balls(vector)))
            count = len(finite) if np.isfinite(vector).all() else 0
            for start in range(0, count, SHARING_PRECISION):
                chosen = finite[start : start + SHARING_PRECISION]
                work = partial(_values_at, function, read, points[:, chosen])
                row[chosen] = ziv.midpoints(ziv.accurate_balls(work))
                if np.isinf(row[chosen]).any():  # It is to be refused, so the rest do not matter.
                    break
        is_real = np.result_type(columns, points).kind != "c" and not found.imag.any()
        return found.real if is_real else found


def _values_at(
    function: Callable[[Ring], Function],
    read: Callable[[Array], list[acb]],
    points: Array,
    ring: Ring,
) -> list[Scalar]:
    return list(map(function(ring), zip(*map(read, points), strict=True)))


class InBalls(Evaluator):
    """For a basis with no method of its own. Its table holds the whole of an exact matrix."""

    def __init__(self, basis: Node, count: int) -> None:
        super().__init__(basis, count)
        self.least_batch = _LEAST_BATCH * max(1, count / thresholds.MEDIUM) ** 2


class ByRecurrence(Evaluator):
    """Clenshaw's recurrence, for a sequence whose steps are real.

    That of a discrete family is unstable at its own points. So unless a recurrence is known to be
    stable, a value is redone in balls if errors grow more than Chebyshev's do at an end.
    """

    def __init__(self, basis: Node, sequence: PolynomialSequence) -> None:
        super().__init__(basis, len(sequence.degrees))
        steps = sequence.real_steps or []
        self.clenshaw = Clenshaw(steps, sequence.degrees, sequence.factors)
        self.is_stable = sequence.recurrence.is_stable or not any(step.c for step in steps)

    @staticmethod
    def of(basis: Node, count: int) -> ByRecurrence | None:
        if (sequence := basis._sequence(count)) is None:
            return None
        limits._require("float_length", sequence.degrees[-1] + 1, "the vector has {} degrees")
        return None if sequence.real_steps is None else ByRecurrence(basis, sequence)

    @override
    def values(self, columns: Array, points: Array) -> Array:
        values, (x,) = self.clenshaw(columns, points[0]), points
        if self.is_stable:
            return values
        parts = blocks(len(x), self.count // 64 + 1)
        growth = np.hstack([self.clenshaw.error_growth(columns, x[part]) for part in parts])
        # At an end of the interval, errors in Chebyshev's recurrence grow as the degree squared.
        for i, is_unstable in enumerate(growth > 4 * self.count**2):
            if is_unstable.any():
                again = columns[:, i : i + 1], points[:, is_unstable]
                values[i, is_unstable] = self.in_balls(*again, as_decimals=True)[0]
        return values

    @override
    def _table(self, points: Array) -> Wide:
        return self.clenshaw.table(points[0]) if self.is_stable else super()._table(points)


class Rescaled(Evaluator):
    """Each vector is a multiple of that of another basis, and so is each row of its table."""

    def __init__(self, basis: Node, parent: Evaluator, factors: Diagonal) -> None:
        super().__init__(basis, parent.count)
        self._parent, self._factors = parent, factors
        self.least_batch = parent.least_batch

    @override
    def _table(self, points: Array) -> Wide:
        table, factors = self._parent.wide_table(points), self._factors.in_floats[:, None]
        return in_any_range(lambda lift: lift(table) * lift(factors))


class AfterConversion(Evaluator):
    """The coordinates are converted in floats, to a basis that has a stable method."""

    def __init__(self, basis: Node, following: Evaluator) -> None:
        super().__init__(basis, following.count)
        self._following = following
        # Its own table takes the matrix of the conversion, which pays for a batch of like size.
        is_short = self.count <= thresholds.MAX_BATCH_LENGTH
        self.least_batch = max(_LEAST_BATCH, self.count // _LEAST_BATCH) if is_short else math.inf

    @override
    def values(self, columns: Array, points: Array) -> Array:
        return self._following.bounded_values(self._converted(columns), points)[0]

    @override
    def _table(self, points: Array) -> Wide:
        matrix = self._converted(np.eye(self.count))
        return _combined(matrix.T.__matmul__, self._following, points, self.count)

    def _converted(self, columns: Array) -> Array:
        return compiler.convert(self._following.basis, self.basis, columns, 0)

    @override
    def log_table(self, grid: SamplePoints) -> Floats:
        return _log_table_in_floats(self, grid)


def _log_table_in_floats(evaluator: Evaluator, grid: SamplePoints) -> Floats:
    sizes.require_floats(evaluator.count, evaluator.count)
    with quiet():
        table = evaluator.wide_table(nearest(grid.centre) + nearest(grid.radius) * grid.u[None])
    return (abs(ExtendedFloat.of(table)) + LEAST_NORMAL).log2()


class ByTable(Evaluator):
    """In several variables, from the values of the vectors. A subclass defines `_table`.

    A value that may have felt an overflow or an underflow on the way is redone as a batch's is.
    """

    def floats_per_point(self, vectors: int) -> int:
        """How many floats `sums` holds for each point, given so many vectors."""
        return self.count + vectors

    def sums(self, columns: Array, points: Array) -> Array:
        """`values`, with no care for the range of floats."""
        return np.asarray(columns.T @ self.table(points))

    def amplification(self, points: Array) -> Array | float:
        """At each point, by how much a number that underflows in `sums` may then be multiplied."""
        return 1.0

    @override
    def values(self, columns: Array, points: Array) -> Array:
        size = max(_HELD // self.floats_per_point(columns.shape[1]), 1)
        return np.hstack([self._in_range(columns, part) for part in _parts(points, size)])

    def _in_range(self, columns: Array, points: Array) -> Array:
        try:
            with np.errstate(under="raise"):
                values, felt_below = self.sums(columns, points), np.zeros(1)
        except FloatingPointError:
            values, totals = self.sums(columns, points), abs(columns).sum(axis=0)[:, None]
            felt_below = 4 * LEAST_NORMAL * totals * self.amplification(points)
        again = _are_finite(columns, points) & (~np.isfinite(values) | (abs(values) < felt_below))
        if (chosen := again.any(axis=0)).any():
            values[:, chosen] = self._from_tables(columns, points[:, chosen])
        return values


class FromParentTable(ByTable):
    """Each vector is a combination of the vectors of another basis, by a column of `operator`."""

    def __init__(self, basis: Node, parent: Evaluator, operator: Operator) -> None:
        super().__init__(basis, basis._space.size)
        self._parent, self._operator = parent, operator

    @cached_property
    def _transposed(self) -> Callable[[Array], Array]:
        plan = self._operator.float_plan()
        if plan and plan.transposed:
            return Plan(plan.transposed).on_any
        return self._operator.rounded().elements.T.__matmul__

    @override
    def _table(self, points: Array) -> Wide:
        return _combined(self._transposed, self._parent, points, self.count)

    @override
    def log_table(self, grid: SamplePoints) -> Floats:
        return _log_table_in_floats(self, grid)


def _combined(
    linear_map: Callable[[Array], Array], parent: Evaluator, points: Array, count: int
) -> Wide:
    """The `count` rows that a map makes of another table, unless the map itself is out of range."""
    strictly, table = np.errstate(over="raise", under="raise"), parent.wide_table(points)
    with suppress(FloatingPointError):
        return by_bands(strictly(linear_map), table)
    with suppress(FloatingPointError):
        return by_bands(strictly(linear_map), ExtendedFloat.of(table))
    return tabulation.unknown(count, points)
