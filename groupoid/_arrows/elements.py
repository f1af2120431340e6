"""An arrow's matrix in other forms, and the check of one that a user supplies."""

from __future__ import annotations

from collections.abc import Iterable
from itertools import product
from typing import Protocol

import numpy as np
from numpy.typing import NDArray

from groupoid._arrows.mismatch import Ends
from groupoid._exact import rounding
from groupoid._matrices.matrix import Matrix
from groupoid._numbers.algebra import SYMBOLIC
from groupoid._numbers.lazy import sympy
from groupoid._numbers.reading import Numbers
from groupoid.errors import FloatOverflowError, InputError


class HasMatrix(Ends, Protocol):
    @property
    def matrix(self) -> Matrix: ...


def as_floats(arrow: HasMatrix) -> NDArray[np.float64]:
    floats = rounding.rounded(arrow.matrix._packed)
    if np.isinf(floats).any():
        column = int(np.isinf(floats).any(axis=0).argmax())
        raise FloatOverflowError(
            f"column {column} of {arrow!r} is too large for floats: "
            f"use the exact .matrix, or slice to [:{column}]"
        )
    return floats


def as_sympy(arrow: HasMatrix) -> sympy.Matrix:
    return sympy.Matrix([list(map(SYMBOLIC.number, row)) for row in arrow.matrix._packed.rows()])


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
