"""The least-squares fit of a basis's functions to samples: its design matrix, and the solution."""

from __future__ import annotations

from contextlib import suppress
from typing import NamedTuple

import numpy as np

from groupoid._kernels import least_squares
from groupoid._kernels.banded_least_squares import BandedLeastSquares
from groupoid._kernels.extended_float import Array, ExtendedFloat, to_floats
from groupoid._linear import sizes
from groupoid._linear.evaluation import Evaluator
from groupoid._runtime.lazy import scipy_sparse
from groupoid._runtime.warning import warn
from groupoid.errors import FloatOverflowError

_ILL_CONDITIONED = 1e12
"""Beyond this condition, fewer than four digits of the coordinates can be relied on."""

_BANDED_CONDITION = 1e5
"""Up to this condition, refined normal equations are as accurate as QR."""

_CURE = "take fewer vectors, more widely spread points, or an orthogonal basis on their domain"


class Design(NamedTuple):
    """A row for each sample and a column for each vector, which is in units of 2^exponent."""

    matrix: Array
    exponents: Array


def _by_bands(
    evaluator: Evaluator, points: Array, samples: Array, weights: Array | None
) -> least_squares.Solution | None:
    """The coordinates in O(n), if the design matrix is banded and is well conditioned."""
    if (design := evaluator.banded_design(points)) is None:
        return None
    if weights is not None:
        design, samples = scipy_sparse.diags_array(weights) @ design, samples * weights[:, None]
    with suppress(np.linalg.LinAlgError):
        system = BandedLeastSquares(design)
        if (condition := system.condition()) < _BANDED_CONDITION:
            return least_squares.Solution(system.solve(samples), evaluator.count, condition)
    return None


def design_matrix(evaluator: Evaluator, points: Array) -> Design:
    """The values of the vectors at finite points, which have a row for each variable."""
    sizes.require_floats(points.shape[1], evaluator.count)
    table, exponents = evaluator.wide_table(points), np.zeros(evaluator.count, int)
    if isinstance(table, ExtendedFloat):
        exponents = np.where(table.mantissa.any(axis=1), table.exponent.max(axis=1), 0)
        table = table.over(exponents[:, None])
    return Design(table.T, exponents)


def solve(
    evaluator: Evaluator, points: Array, samples: Array, weights: Array | None, basis: object
) -> Array:
    """A column for each column of samples. No weight is above 1. Messages name the `basis`."""
    exponents = np.frexp(np.maximum(abs(samples.real), abs(samples.imag)).max(axis=0))[1]
    level = to_floats(ExtendedFloat(samples, -exponents))  # So that no square overflows.
    if (solution := _by_bands(evaluator, points, level, weights)) is None:
        design = design_matrix(evaluator, points)
        solution = least_squares.solve(design.matrix, level, weights)
        exponents = exponents - design.exponents[:, None]
    unknowns, rank, condition = solution
    found = to_floats(ExtendedFloat(unknowns, exponents))
    if not np.isfinite(found).all():
        raise FloatOverflowError(
            f"a coordinate of the fit in {basis!r} is too large for a float: scale the values "
            "down, or give the basis the domain of the points"
        )
    if rank < len(found):
        warn(
            f"the fit is rank-deficient: the points tell apart only {rank} of the {len(found)} "
            f"vectors of {basis!r}, so many coordinates fit as well as these: {_CURE}"
        )
    elif condition > _ILL_CONDITIONED:
        warn(
            f"the design matrix of {basis!r} has the condition number {condition:.0e} at these "
            f"points, so few digits of the coordinates are right: {_CURE}"
        )
    return found
