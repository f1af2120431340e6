"""Solving a map's equations for float vectors."""

from __future__ import annotations

import math
from contextlib import suppress

import numpy as np

from groupoid._floating.arrays import Array
from groupoid._floating.bands import Sparse
from groupoid._maps import exact, floats, solving
from groupoid._maps.rules import Rule, Stored
from groupoid._matrices import elements
from groupoid._matrices.elements import Elements
from groupoid._numbers.lazy import scipy_sparse, scipy_sparse_linalg
from groupoid._warning import warn
from groupoid.errors import FloatOverflowError, InputError, UnavailableError

_ARITHMETIC = 1e-14
"""The error of a product, as a share of the sum of the sizes of its terms."""


def solve(rule: Rule, array: Array, axis: int) -> Array:
    """By the exact inverse, rounded; or for a long square map, by sparse elimination."""
    target, source = rule.ends
    moved = array.swapaxes(0, axis)
    given = moved.reshape(target.size, math.prod(moved.shape[1:]))
    found = None
    if target.size != source.size:
        found = _by_inverse(rule, exact.whole(rule), given)
    elif source.size <= floats.SHORT:
        with suppress(UnavailableError):  # Gauss's nodes have no exact values.
            found = _by_inverse(rule, exact.whole(rule), given)
    if found is None:
        matrix = floats.sparse(rule)
        found = _by_elimination(exact.rounded(rule) if matrix is None else matrix, given)
    return found.reshape(source.size, *moved.shape[1:]).swapaxes(0, axis)


def _by_inverse(rule: Rule, matrix: Elements, given: Array) -> Array:
    (height, width), own = matrix.shape, matrix.arithmetic
    _, independent = elements.dense(matrix).transposed().echelon()
    if len(independent) < width:
        raise solving.many_solutions(width - len(independent))
    rows, zeros = matrix.rows(), own.scalars([0] * width)
    inverse = elements.from_rows([rows[i] for i in independent], own).inverse()
    by_row = {i: inverse.column(j) for j, i in enumerate(independent)}
    left_inverse = elements.from_columns((by_row.get(i, zeros) for i in range(height)), own)
    if height > width:
        projection = Stored(rule.target, rule.target, elements.product(matrix, left_inverse))
        _require_in_image(exact.rounded(projection), given)
    return floats.apply(Stored(rule.source, rule.target, left_inverse), given, 0)


@np.errstate(all="ignore")
def _require_in_image(projection: Array, given: Array) -> None:
    share = _ARITHMETIC + float(np.finfo(given.dtype).eps)
    explained = share * (abs(projection) @ abs(given) + abs(given)).max(axis=0)
    if (abs(projection @ given - given) > explained).any():
        raise solving.no_solution()


@np.errstate(all="ignore")
def _by_elimination(matrix: Sparse | Array, given: Array) -> Array:
    matrix = scipy_sparse.csr_array(matrix, dtype=np.result_type(matrix.dtype, given, float))
    if not np.isfinite(matrix.data).all():
        raise FloatOverflowError("the matrix is too large for floats: solve for exact Coordinates")
    by_row = 1 / abs(matrix).max(axis=1).toarray().reshape(-1, 1)
    by_column = 1 / abs(matrix * by_row).max(axis=0).toarray().reshape(1, -1)
    balanced = scipy_sparse.csc_array(matrix * by_row * by_column)
    try:
        factors = scipy_sparse_linalg.splu(balanced)
    except RuntimeError:
        raise _singular() from None
    # A step of inverse iteration, from a vector that favours no direction, finds the worst one.
    probe = factors.solve(np.cos(np.arange(1.0, len(given) + 1) ** 2).astype(balanced.dtype))
    condition = abs(factors.solve(probe / abs(probe).max(), "H")).max()
    if not condition * np.finfo(float).eps < 1:
        raise _singular()
    if condition > 1e12:
        warn(
            f"solving these equations loses about {math.log10(condition):.0f} of the 16 digits of "
            "float64: choose bases in which the map is better conditioned, or solve for exact "
            "Coordinates"
        )
    found = factors.solve((given * by_row).astype(balanced.dtype)) * by_column.T
    result: Array = found.astype(
        np.result_type(given, 1j) if found.dtype.kind == "c" else given.dtype
    )
    if (np.isfinite(given).all(axis=0) & ~np.isfinite(result).all(axis=0)).any():
        raise FloatOverflowError(
            f"the solution is too large for {result.dtype}: solve for exact Coordinates"
        )
    return result


def _singular() -> InputError:
    return InputError(
        "the map is singular as far as floats can tell, so there is no solution or there are "
        "many: add conditions, or solve for exact Coordinates"
    )
