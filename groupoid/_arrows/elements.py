"""Questions about the elements of an arrow's matrix."""

from __future__ import annotations

from collections.abc import Iterable
from itertools import product

import numpy as np
from numpy.typing import NDArray

from groupoid._arrows import checks
from groupoid._exact import matrices, rounding, symbolic, vectors
from groupoid._matrices.matrix import Matrix
from groupoid._numbers.reading import Numbers
from groupoid.bases import Basis
from groupoid.errors import FloatOverflowError, InputError


def as_floats(target: Basis, source: Basis) -> NDArray[np.float64]:
    checks.require_finite(source)
    floats = rounding.matrix(target, source).elements
    if np.isinf(floats).any():
        column = int(np.isinf(floats).any(axis=0).argmax())
        raise FloatOverflowError(
            f"column {column} of the matrix from {source!r} to {target!r} is too large for "
            "floats: use the exact .matrix, or fewer degrees"
        )
    return floats


def triangular_order(target: Basis, source: Basis) -> tuple[int, ...] | None:
    """A matrix can be made triangular just when no two of its columns end in the same row."""
    positions = range(checks.require_finite(source))
    if target._is_graded and source._is_graded:
        vectors.require_length(source, len(positions))
        return tuple(positions)
    if target._is_symbolic or source._is_symbolic:
        columns = symbolic.matrix(target, source).T.tolist()
        ends = [max(i for i in positions if column[i] != 0) for column in columns]
    else:
        ends = [c.degree() for c in matrices.matrix(target, source).with_stride(1).columns]
    return tuple(sorted(positions, key=ends.__getitem__)) if len(set(ends)) == len(ends) else None


def require_equal(rows: Matrix | Iterable[Numbers], matrix: Matrix, name: str) -> None:
    """Refuse rows that are not this matrix, naming the first wrong element."""
    given = rows if isinstance(rows, Matrix) else Matrix(rows)
    size = matrix.shape[0]
    if given.shape != matrix.shape:
        raise InputError(f"{name} is {size} x {size}, not {given.shape}: give {size} rows")
    for i, j in product(range(size), repeat=2):
        found, expected = given._packed.element(i, j), matrix._packed.element(i, j)
        if found != expected:
            raise InputError(
                f"element [{i}, {j}] of {name} is {expected}, not {found}: "
                "column j must hold the source's vector j in the target's coordinates"
            )
