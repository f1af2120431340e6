"""Solving a map's equations for float vectors. What that needs is prepared once, and cached."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from functools import cache, partial

import numpy as np
from typing_extensions import override

from groupoid._kernels.extended_float import Array
from groupoid._kernels.linear_system import (
    SquareSystem,
    TallSystem,
    best_rows,
    equations,
    equilibration,
)
from groupoid._linear import columns as arrays
from groupoid._linear import fallback, map_floats, rank, solving, thresholds
from groupoid._linear.columns import Columns, NoFastMethodError, noise
from groupoid._linear.conditioning import allowed_loss, amount_lost
from groupoid._linear.dense import Dense
from groupoid._linear.expressions import body_of
from groupoid._linear.leftover import Leftover
from groupoid._linear.map import Map
from groupoid._linear.operator import Inverse
from groupoid._linear.pipeline import along
from groupoid._linear.plan import DType, FloatRemainder, Plan, is_moderate, of_matrix
from groupoid._matrices import elements
from groupoid._matrices.elements import Elements
from groupoid._matrices.solving import many_solutions, no_solution
from groupoid._runtime.cache import cached
from groupoid._runtime.lazy import scipy_sparse, scipy_sparse_linalg
from groupoid._runtime.warning import warn
from groupoid._scalars.rings import FLOATS, Ring
from groupoid.errors import FloatOverflowError, InputError

_EXACTLY = "solve for exact Coordinates, in bases that have them"

_EPSILON = float(np.finfo(float).eps)

_TRUSTED = 1e8
"""Up to this condition, a matrix that floats found is as good to solve with as the exact one."""


def solve(linear_map: Map, array: Array, axis: int) -> Array:
    return along(axis, array, _solver(linear_map), array.dtype)


class InverseMap(Inverse):
    """The inverse of a map. In floats it solves, and its exact matrix is found on demand."""

    operand: Map

    @override
    def _visit(self, columns: Columns, ring: Ring) -> Columns:
        if ring is not FLOATS:
            return arrays.multiplied(
                self.matrix(ring), arrays.padded(columns, self.width or 0, ring), ring
            )
        if not (plan := self.float_plan()):
            raise NoFastMethodError
        dense = columns.toarray() if arrays.is_sparse(columns) else columns
        return plan.on_any(arrays.padded(dense, self.width or 0))

    @override
    def float_plan(self) -> Plan | None:
        try:
            return _solver(self.operand).pipeline.plans[0]
        except InputError:  # It is singular as far as floats can tell, but not exactly.
            return None

    @override
    def __reduce__(self) -> tuple[object, ...]:
        return InverseMap, (self.operand,)


class _Solver:
    """`condition` is that of the equilibrated matrix.

    `uncertain` takes the data and the solutions to the errors of those, in units of roundoff. They
    are at most `bound` times the largest coordinate of each solution.
    """

    def __init__(
        self,
        linear_map: Map,
        plan: Plan,
        condition: float,
        uncertain: Callable[[Array, Array], Array],
        bound: float = math.inf,
        remainder: Plan | None = None,
    ) -> None:
        target, height = linear_map.target, linear_map.target._space.size
        self.pipeline = map_floats.unmeasured(linear_map.source, target, height, plan)
        self._condition, self._uncertain, self._bound = condition, uncertain, bound
        rows = len(remainder.method(np.zeros((height, 1)))) if remainder else 0
        self._leftover = remainder and Leftover(
            target, height, FloatRemainder([remainder], [None] * rows)
        )
        self.nbytes = 2 * self.pipeline.nbytes + map_floats.held_bytes(linear_map)
        self.nbytes += self._leftover.nbytes if self._leftover else 0

    @np.errstate(all="ignore")
    def __call__(self, given: Array, like: DType) -> Array:
        is_beyond = self._leftover.unexplained(given) if self._leftover else None
        if is_beyond is not None and is_beyond[:, np.isfinite(given).all(axis=0)].any():
            raise no_solution()
        try:
            found = self.pipeline.run(given, like)
        except FloatOverflowError:
            raise FloatOverflowError(f"the solution is too large for {like}: {_EXACTLY}") from None
        if is_beyond is not None:
            found[:, is_beyond.any(axis=0)] = np.nan  # Even from a row that was not needed.
        loss, allowed = self._condition, allowed_loss(like)
        if self._bound > allowed:
            losses = self._uncertain(given, found).max(axis=0) / abs(found).max(axis=0)
            loss = np.fmax.reduce(losses, initial=loss, dtype=float)
        if loss > allowed:
            warn(
                f"solving these equations loses {amount_lost(math.log10(loss), found.dtype)}: add "
                f"conditions, choose bases in which the map is better conditioned, or {_EXACTLY}"
            )
        return found


def _solver(linear_map: Map) -> _Solver:
    ends = linear_map.target._identity, linear_map.source._identity
    return cached((_Solver, linear_map.key, *ends), partial(_new_solver, linear_map))


@np.errstate(all="ignore")
def _new_solver(linear_map: Map) -> _Solver:
    """The exact inverse serves a short map of exact numbers, and LAPACK serves any other."""
    height, width = linear_map.target._space.size, linear_map.source._space.size
    has_exact_inverse = linear_map.is_exact and not linear_map.is_computed_in_floats
    if has_exact_inverse and (height < width or height <= thresholds.SHORT_MAP):
        return _by_exact_inverse(linear_map)
    if height < width:
        raise _singular()
    return _for_a_long_exact_map(linear_map) if has_exact_inverse else _for_floats(linear_map)


def _for_floats(linear_map: Map) -> _Solver:
    """If floats find it singular, a short map's exact elements have the last word."""
    matrix = _finite(map_floats.matrix(linear_map))
    system = equations(matrix)
    condition = system.condition * rank.cancellation(linear_map, matrix)
    if condition * _EPSILON >= 1 and linear_map.is_exact and len(matrix) <= thresholds.SHORT_MAP:
        return _by_exact_inverse(linear_map)
    return _by_lapack(linear_map, system, condition)


def _for_a_long_exact_map(linear_map: Map) -> _Solver:
    """Floats find the matrix quickly. If it is ill-conditioned, each element needs its digits."""
    height, width = linear_map.target._space.size, linear_map.source._space.size
    is_stored = isinstance(body_of(linear_map), Dense)
    sparse = cache(lambda: None if is_stored else map_floats.sparse(linear_map))
    if height == width > thresholds.MEDIUM and sparse() is not None:
        return _by_sparse_elimination(linear_map, sparse())
    system = equations(_finite(map_floats.matrix(linear_map, in_floats=True)))
    condition = system.condition if is_stored else system.plain_condition
    if condition * rank.cancellation(linear_map, system.matrix) <= _TRUSTED:
        return _by_lapack(linear_map, system, system.condition)
    if height > width:
        return _by_exact_inverse(linear_map)
    band = sparse()
    accurate = linear_map.rounded().elements if band is None else band.toarray()
    system = equations(_finite(accurate))
    return _by_lapack(linear_map, system, system.condition)


def _finite(matrix: Columns) -> Columns:
    if not np.isfinite(matrix.data if arrays.is_sparse(matrix) else matrix).all():
        raise FloatOverflowError(f"the matrix is too large for floats: {_EXACTLY}")
    return matrix


def _by_lapack(linear_map: Map, system: SquareSystem | TallSystem, condition: float) -> _Solver:
    if not condition * _EPSILON < 1:
        raise _singular()
    remainder = solving.remainder(system) if isinstance(system, TallSystem) else None
    plan = (
        solving.plan(system) if is_moderate(system.inverse) else Plan(system.solve, dense_length=0)
    )
    return _with_inverse(linear_map, plan, condition, (system.matrix, system.inverse), remainder)


def _by_exact_inverse(linear_map: Map) -> _Solver:
    exact = linear_map.matrix(linear_map.ring)
    forwards = Dense(exact)
    matrix = forwards.rounded().elements
    order = best_rows(matrix) if len(matrix) > len(matrix.T) else range(len(matrix))
    left_inverse, used = _left_inverse(exact, order)
    back = Dense(left_inverse)
    plan, inverse = fallback.rounded_matrix(back), back.rounded().elements
    if forwards.system and back.floats is not None:
        plan = solving.plan(forwards.system, inverse)._replace(retry=plan.retry)
    remainder = None
    if others := sorted(set(range(len(matrix))) - set(used)):
        missed = Dense(elements.product(exact, left_inverse)).rounded().elements
        remainder = of_matrix((np.eye(len(matrix)) - missed)[others])
    by_row, by_column = equilibration(matrix[used])
    condition = abs(inverse[:, used] / by_column[:, None] / by_row.T).sum(axis=1).max()
    return _with_inverse(linear_map, plan, condition, (matrix, inverse), remainder, is_exact=True)


def _with_inverse(
    linear_map: Map,
    plan: Plan,
    condition: float,
    both: tuple[Array, Array],
    remainder: Plan | None,
    *,
    is_exact: bool = False,
) -> _Solver:
    """`both` are the matrix and its inverse. If that `is_exact`, only the data are uncertain."""
    sizes, inverse_sizes = map(abs, both)

    def uncertain(given: Array, found: Array) -> Array:
        return np.asarray(inverse_sizes @ (abs(given) if is_exact else sizes @ abs(found)))

    skeel = np.nan_to_num((inverse_sizes @ sizes.sum(axis=1)).max(), nan=np.inf)
    return _Solver(linear_map, plan, condition, uncertain, float(skeel), remainder)


def _left_inverse(matrix: Elements, order: Sequence[int]) -> tuple[Elements, list[int]]:
    """The one that reads only the first independent rows in this order, and which those are."""
    (height, width), own, rows = matrix.shape, matrix.ring, matrix.rows()
    in_order = elements.from_rows([rows[i] for i in order], own)
    used = sorted(order[i] for i in elements.dense(in_order).transposed().echelon()[1])
    if len(used) < width:
        raise many_solutions(width - len(used))
    inverse = elements.from_rows([rows[i] for i in used], own).inverse()
    by_row, zeros = {i: inverse.column(j) for j, i in enumerate(used)}, own.scalars([0] * width)
    return elements.from_columns((by_row.get(i, zeros) for i in range(height)), own), used


def _by_sparse_elimination(linear_map: Map, band: Columns) -> _Solver:
    sizes = abs(_finite(band))
    by_row = 1 / sizes.max(axis=1).toarray().reshape(-1, 1)
    by_column = 1 / (sizes * by_row).max(axis=0).toarray().reshape(1, -1)
    try:
        factors = scipy_sparse_linalg.splu(scipy_sparse.csc_array(band * by_row * by_column))
    except RuntimeError:
        raise _singular() from None
    # A step of inverse iteration, from a vector that favours no direction, finds the worst one.
    start = noise(len(by_row))
    probe = factors.solve(start.astype(band.dtype))
    condition = abs(factors.solve(probe / abs(probe).max(), "H")).max()
    if not condition * _EPSILON < 1:
        raise _singular()

    def solved(columns: Array) -> Array:
        return np.asarray(factors.solve((columns * by_row).astype(band.dtype)) * by_column.T)

    def uncertain(given: Array, found: Array) -> Array:
        return abs(solved(start[:, None] * (sizes @ abs(found))))

    nbytes = 32 * (factors.L.nnz + factors.U.nnz)
    plan = Plan(solved, nbytes, takes_complex=band.dtype.kind == "c", dense_length=0)
    return _Solver(linear_map, plan, condition, uncertain)


def _singular() -> InputError:
    return InputError(
        "the map is singular as far as floats can tell, so there is no solution or there are "
        f"many: add conditions, or {_EXACTLY}"
    )
