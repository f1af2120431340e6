"""Solving a map's equations for float vectors."""

from __future__ import annotations

import math
from collections.abc import Sequence

import numpy as np

from groupoid._kernels.extended_float import Array
from groupoid._linear import compiler, fallback, map_floats, thresholds
from groupoid._linear.columns import Columns, noise
from groupoid._linear.conditioning import allowed_loss, amount_lost, relative_tolerance
from groupoid._linear.elementary import Dense
from groupoid._linear.map import Labelled, Map
from groupoid._linear.plan import Plan, result_dtype
from groupoid._matrices import elements, solving
from groupoid._matrices.elements import Elements
from groupoid._runtime.lazy import scipy_linalg, scipy_sparse, scipy_sparse_linalg
from groupoid._runtime.warning import warn
from groupoid.errors import FloatOverflowError, InputError

_EXACTLY = "solve for exact Coordinates, in bases that have them"


@np.errstate(all="ignore")
def solve(linear_map: Map, array: Array, axis: int) -> Array:
    """By the exact inverse; or, for a long square map or one with no exact matrix, in floats."""
    height, width = linear_map.target._space.size, linear_map.source._space.size
    moved = array.swapaxes(0, axis)
    given = moved.reshape(height, math.prod(moved.shape[1:]))
    if linear_map.is_exact and not height == width > thresholds.SHORT_MAP:
        found = _by_inverse(linear_map, given)
    elif height == width:
        matrix = map_floats.sparse(linear_map)
        found = _by_elimination(linear_map.rounded().elements if matrix is None else matrix, given)
    else:
        found = _by_best_rows(linear_map.rounded().elements, given)
    found[:, ~np.isfinite(given).all(axis=0)] = np.nan  # Even in a row that was not needed.
    return found.reshape(width, *moved.shape[1:]).swapaxes(0, axis)


def _by_inverse(linear_map: Map, given: Array) -> Array:
    matrix = linear_map.matrix(linear_map.ring)
    rounded = Dense(matrix).rounded().elements
    left_inverse, used = _left_inverse(matrix, _pivot_rows(rounded))
    back = Labelled(linear_map.source, linear_map.target, Dense(left_inverse))
    if len(used) < len(given):
        on_image = Dense(elements.product(matrix, left_inverse)).rounded().elements
        if _misses(on_image, given, given).any():
            raise solving.no_solution()
    by_row, by_column = _equilibration(rounded[used])
    inverse, found = back.rounded().elements[:, used], map_floats.apply(back, given, 0)
    # If large terms of the inverse cancelled, their rounding errors do not solve the equations.
    if (again := _misses(rounded[used], found, given[used])).any():
        exactly = map_floats.unmeasured(back, len(given), Plan(fallback.exactly(back)))
        found[:, again] = compiler.along(0, given[:, again], exactly, given.dtype)
    condition = abs(inverse / by_column.T / by_row.T).sum(axis=1).max()
    _warn_if_ill(condition, abs(inverse) @ abs(given[used]), found)
    return found


def _left_inverse(matrix: Elements, order: Sequence[int]) -> tuple[Elements, list[int]]:
    """The one that reads only the first independent rows in this order, and which those are."""
    (height, width), own, rows = matrix.shape, matrix.ring, matrix.rows()
    in_order = elements.from_rows([rows[i] for i in order], own)
    used = sorted(order[i] for i in elements.dense(in_order).transposed().echelon()[1])
    if len(used) < width:
        raise solving.many_solutions(width - len(used))
    inverse = elements.from_rows([rows[i] for i in used], own).inverse()
    by_row, zeros = {i: inverse.column(j) for j, i in enumerate(used)}, own.scalars([0] * width)
    return elements.from_columns((by_row.get(i, zeros) for i in range(height)), own), used


def _pivot_rows(matrix: Array) -> list[int]:
    """The order of the rows from QR with pivoting: each is the furthest from those before it."""
    level = np.nan_to_num(matrix / abs(matrix).max(axis=0), nan=0, posinf=1, neginf=-1)
    return list(map(int, scipy_linalg.qr(level.T, mode="r", pivoting=True)[1]))


def _by_best_rows(matrix: Array, given: Array) -> Array:
    height, width = matrix.shape
    if height < width:
        raise _singular()
    used = _pivot_rows(matrix)[:width]
    found = _by_elimination(matrix[used], given[used])
    if _misses(matrix, found, given).any():
        raise solving.no_solution()
    return found


def _misses(matrix: Array, columns: Array, given: Array) -> Array:
    """Which columns the matrix takes further from the given ones than rounding explains."""
    share = relative_tolerance(given.dtype)
    explained = share * (abs(matrix) @ abs(columns) + abs(given)).max(axis=0)
    return np.asarray((abs(matrix @ columns - given) > explained).any(axis=0))


def _equilibration(matrix: Columns) -> tuple[Array, Array]:
    """A column and a row of factors that bring the largest element of each row and column to 1."""
    sizes = abs(scipy_sparse.csr_array(matrix))
    by_row = 1 / sizes.max(axis=1).toarray().reshape(-1, 1)
    return by_row, 1 / (sizes * by_row).max(axis=0).toarray().reshape(1, -1)


def _by_elimination(matrix: Columns, given: Array) -> Array:
    matrix = scipy_sparse.csr_array(matrix, dtype=np.result_type(matrix.dtype, given, float))
    if not np.isfinite(matrix.data).all():
        raise FloatOverflowError(f"the matrix is too large for floats: {_EXACTLY}")
    by_row, by_column = _equilibration(matrix)
    equilibrated = scipy_sparse.csc_array(matrix * by_row * by_column)
    try:
        factors = scipy_sparse_linalg.splu(equilibrated)
    except RuntimeError:
        raise _singular() from None
    # A step of inverse iteration, from a vector that favours no direction, finds the worst one.
    start = noise(len(given))
    probe = factors.solve(start.astype(equilibrated.dtype))
    condition = abs(factors.solve(probe / abs(probe).max(), "H")).max()
    if not condition * np.finfo(float).eps < 1:
        raise _singular()

    def solved(columns: Array) -> Array:
        return np.asarray(
            factors.solve((columns * by_row).astype(equilibrated.dtype)) * by_column.T
        )

    found = solved(given)
    result: Array = found.astype(result_dtype(given.dtype, found))
    if (np.isfinite(given).all(axis=0) & ~np.isfinite(result).all(axis=0)).any():
        raise FloatOverflowError(f"the solution is too large for {result.dtype}: {_EXACTLY}")
    _warn_if_ill(condition, abs(solved(start[:, None] * (abs(matrix) @ abs(found)))), result)
    return result


def _warn_if_ill(condition: float, uncertain: Array, found: Array) -> None:
    """`condition` is that of the equilibrated matrix, and `uncertain` is in units of roundoff."""
    losses = uncertain.max(axis=0) / abs(found).max(axis=0)
    loss, dtype = np.fmax.reduce(losses, initial=condition, dtype=float), found.dtype
    if loss > allowed_loss(dtype):
        warn(
            f"solving these equations loses {amount_lost(math.log10(loss), dtype)}: add "
            f"conditions, choose bases in which the map is better conditioned, or {_EXACTLY}"
        )


def _singular() -> InputError:
    return InputError(
        "the map is singular as far as floats can tell, so there is no solution or there are "
        f"many: add conditions, or {_EXACTLY}"
    )
