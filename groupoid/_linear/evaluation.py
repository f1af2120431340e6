"""The values of a basis's functions at points, in floats.

A basis with a stable method of its own subclasses `Evaluator`. Any other is evaluated in balls.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import cache, partial

import numpy as np
from flint import acb, fmpq
from typing_extensions import override

from groupoid import limits
from groupoid._kernels import ziv
from groupoid._kernels.clenshaw_floats import Clenshaw
from groupoid._kernels.extended_float import LEAST_NORMAL, Array, ExtendedFloat, Floats
from groupoid._kernels.points import SamplePoints, blocks
from groupoid._linear import compiler, planner, sizes, vectors
from groupoid._linear.conditioning import quiet
from groupoid._linear.node import Node, Reference
from groupoid._linear.operator import Operator
from groupoid._linear.plan import DType, Plan, result_dtype
from groupoid._linear.sequence import PolynomialSequence
from groupoid._runtime.properties import cached_property
from groupoid._scalars.notation import nearest
from groupoid._scalars.reading import rational
from groupoid._scalars.rings import Ring, Scalar
from groupoid.errors import FloatOverflowError, InputError

_SHARING_PRECISION = 256
"""So many points are evaluated in balls together. One hard point makes all of them slower."""

_HELD = 2**21
"""Tables of values are made for so few points at a time that they have about this many floats."""

ROUGH_BITS = 8
"""The bits of a size that are computed, which is enough to count lost digits."""


def evaluate(evaluator: Evaluator, vectors: Array, points: Sequence[Array], dtype: DType) -> Array:
    """The value of each vector along axis 0 at each point, with the axes of the points last."""
    shape = vectors.shape[1:] + points[0].shape
    columns = vectors.reshape(len(vectors), -1).astype(np.result_type(vectors, float))
    flat = np.array([x.ravel() for x in points], np.result_type(*points, float))
    with np.errstate(all="ignore"):
        values = evaluator.values(columns, flat)
        values = values.astype(result_dtype(dtype, values), copy=False)
    if (_are_finite(columns, flat) & ~np.isfinite(values)).any():
        raise FloatOverflowError(
            f"a value of this polynomial is too large for {values.dtype}: "
            "evaluate exact Coordinates, from .to_exact()"
        )
    return values.reshape(shape)


def broadcast(points: Sequence[Array]) -> Sequence[Array]:
    try:
        return np.broadcast_arrays(*points) if points[1:] else points
    except ValueError:
        shapes = " and ".join(str(x.shape) for x in points)
        raise InputError(
            f"points of the shapes {shapes} do not pair up: give one shape, or for a grid "
            "x[:, None] and y"
        ) from None


def _are_finite(columns: Array, points: Array) -> Array:
    """For each vector and each point, whether both are finite."""
    return np.logical_and.outer(*(np.isfinite(a).all(axis=0) for a in (columns, points)))


class Evaluator:
    """The first `count` vectors of a basis as functions. Points have a row for each variable."""

    def __init__(self, basis: Node, count: int) -> None:
        self.basis, self.count = basis, count
        self.nbytes = 128 * count  # A subclass keeps at most 16 floats for each vector.

    def values(self, columns: Array, points: Array) -> Array:
        """A row of values at the points for each column of coordinates."""
        return self.in_balls(columns, points)

    def table(self, points: Array) -> Array:
        """A row of values at the points for each vector of the basis."""
        return self.values(np.eye(self.count), points)

    def log_table(self, grid: SamplePoints) -> Floats:
        """In one variable, the base-2 logarithms of the rough sizes of such a table."""
        space = self.basis._space
        operator = planner.route(Reference(space), self.basis, self.count).operator
        # The points are rounded to short fractions, which keeps the exact work quick.
        points = [grid.centre + grid.radius * fmpq(round(u * 2**30), 2**30) for u in grid.u]

        def work(balls: Ring) -> list[Scalar]:
            if operator.prefers_matrix:
                columns = list(map(operator.matrix(balls).column, range(self.count)))
            else:
                columns = [
                    operator.image(balls.unit(j, self.count), balls) for j in range(self.count)
                ]
            functions = (space.function(space.terms(column, balls), balls) for column in columns)
            at = balls.scalars(points)
            return [function([x]) for function in functions for x in at]

        values = ExtendedFloat.of_balls(ziv.accurate_balls(work, ROUGH_BITS))
        return values.log2().reshape(self.count, -1)

    def in_balls(self, columns: Array, points: Array, *, as_decimals: bool = False) -> Array:
        """`values`, to the last digit. A point read `as_decimals` falls exactly on such a node."""
        found = np.full((columns.shape[1], points.shape[1]), np.nan, complex)
        finite, read = (
            np.flatnonzero(np.isfinite(points).all(axis=0)),
            _decimals if as_decimals else _balls,
        )
        for row, vector in zip(found, columns.T, strict=True):
            function = cache(partial(vectors.function, self.basis, _balls(vector)))
            count = len(finite) if np.isfinite(vector).all() else 0
            for start in range(0, count, _SHARING_PRECISION):
                chosen = finite[start : start + _SHARING_PRECISION]
                work = partial(_values_at, function, read, points[:, chosen])
                row[chosen] = ziv.midpoints(ziv.accurate_balls(work))
                if np.isinf(row[chosen]).any():  # It is to be refused, so the rest do not matter.
                    break
        is_real = np.result_type(columns, points).kind != "c" and not found.imag.any()
        return found.real if is_real else found


def _values_at(
    function: Callable[[Ring], Callable[[Sequence[Scalar]], Scalar]],
    read: Callable[[Array], list[acb]],
    points: Array,
    ring: Ring,
) -> list[Scalar]:
    return list(map(function(ring), zip(*map(read, points), strict=True)))


def _balls(floats: Array) -> list[acb]:
    return [acb(value.real, value.imag) for value in floats.tolist()]


def _decimals(floats: Array) -> list[acb]:
    """At the precision in force."""
    return [acb(rational(value.real), rational(value.imag)) for value in floats.tolist()]


class ByRecurrence(Evaluator):
    """Clenshaw's recurrence, for a sequence whose steps are real.

    That of a discrete family is unstable at its own points. So unless a recurrence is known to be
    stable, a value is redone in balls if errors grow more than Chebyshev's do at an end.
    """

    def __init__(self, basis: Node, sequence: PolynomialSequence) -> None:
        super().__init__(basis, len(sequence.degrees))
        steps = sequence.real_steps or []
        self._clenshaw = Clenshaw(steps, sequence.degrees, sequence.factors)
        self._is_stable = sequence.recurrence.is_stable or not any(step.c for step in steps)

    @staticmethod
    def of(basis: Node, count: int) -> ByRecurrence | None:
        if (sequence := basis._sequence(count)) is None:
            return None
        limits._require("float_length", sequence.degrees[-1] + 1, "the vector has {} degrees")
        return None if sequence.real_steps is None else ByRecurrence(basis, sequence)

    @override
    def values(self, columns: Array, points: Array) -> Array:
        values, (x,) = self._clenshaw(columns, points[0]), points
        if self._is_stable:
            return values
        parts = blocks(len(x), self.count // 64 + 1)
        growth = np.hstack([self._clenshaw.error_growth(columns, x[part]) for part in parts])
        # At an end of the interval, errors in Chebyshev's recurrence grow as the degree squared.
        for i, is_unstable in enumerate(growth > 4 * self.count**2):
            if is_unstable.any():
                again = columns[:, i : i + 1], points[:, is_unstable]
                values[i, is_unstable] = self.in_balls(*again, as_decimals=True)[0]
        return values

    @override
    def table(self, points: Array) -> Array:
        return self._clenshaw.table(points[0]) if self._is_stable else super().table(points)


class AfterConversion(Evaluator):
    """The coordinates are converted in floats, to a basis that has a stable method."""

    def __init__(self, basis: Node, following: Evaluator) -> None:
        super().__init__(basis, following.count)
        self._following = following

    @override
    def values(self, columns: Array, points: Array) -> Array:
        converted = compiler.convert(self._following.basis, self.basis, columns, 0)
        return self._following.values(converted, points)

    @override
    def log_table(self, grid: SamplePoints) -> Floats:
        sizes.require_floats(self.count, self.count)
        with quiet():
            table = self.table(nearest(grid.centre) + nearest(grid.radius) * grid.u[None])
        return np.asarray(np.log2(abs(table) + LEAST_NORMAL))


class ByTable(Evaluator):
    """In several variables, from the values of the vectors. A subclass defines `table`.

    A value that may have felt an overflow or an underflow on the way is redone in balls.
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
        parts = (points[:, start : start + size] for start in range(0, points.shape[1], size))
        return np.hstack([self._in_range(columns, part) for part in parts])

    def _in_range(self, columns: Array, points: Array) -> Array:
        try:
            with np.errstate(under="raise"):
                values, felt_below = self.sums(columns, points), np.zeros(1)
        except FloatingPointError:
            values, totals = self.sums(columns, points), abs(columns).sum(axis=0)[:, None]
            felt_below = 4 * LEAST_NORMAL * totals * self.amplification(points)
        again = _are_finite(columns, points) & (~np.isfinite(values) | (abs(values) < felt_below))
        for i in np.flatnonzero(again.any(axis=1)):
            values[i, again[i]] = self.in_balls(columns[:, i : i + 1], points[:, again[i]])[0]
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
    def table(self, points: Array) -> Array:
        return self._transposed(self._parent.table(points))
