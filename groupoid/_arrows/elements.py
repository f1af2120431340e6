"""Questions about the elements of an arrow's matrix."""

from __future__ import annotations

from collections.abc import Iterable
from itertools import product

import numpy as np
from numpy.typing import NDArray

from groupoid._arrows import path
from groupoid._coordinates import checks
from groupoid._definitions.definition import Definition
from groupoid._exact import matrices, reach, rounding
from groupoid._fields.arithmetic import EXPRESSIONS
from groupoid._fields.expression import Expression
from groupoid._matrices.elements import as_fractions
from groupoid._matrices.matrix import Matrix
from groupoid._numbers.reading import Numbers
from groupoid.errors import FloatOverflowError, InputError, UnavailableError

_PROBE = 3


def in_fractions(legs: path.Path) -> Matrix:
    """The matrix along a path, if its elements are rational."""
    target, source = legs[0].target._definition, legs[-1].source._definition
    numbers = (number for end in (target, source) for number in end.numbers)
    has_symbols = any(isinstance(x, Expression) and x.in_sympy().free_symbols for x in numbers)
    cure = "the arrow's .to_sympy()" + ("" if has_symbols else ", or .to_numpy() for floats")
    if (
        EXPRESSIONS in (target.arithmetic, source.arithmetic)
        and target.is_graded
        and source.is_graded
    ):
        corner = min(source.size, _PROBE)  # This spares computing the whole of it in vain.
        as_fractions(matrices.matrix(target.head(corner), source.head(corner)), cure)
    return Matrix._of(as_fractions(path.product(path.plainest(legs)), cure))


def as_floats(target: Definition, source: Definition) -> NDArray[np.float64]:
    checks.require_finite(source)
    floats = rounding.matrix(target, source).elements
    if np.isinf(floats).any():
        column = int(np.isinf(floats).any(axis=0).argmax())
        raise FloatOverflowError(
            f"column {column} of the matrix from {source!r} to {target!r} is too large for "
            "floats: use the exact .matrix, or fewer degrees"
        )
    if floats.dtype.kind == "c":
        raise UnavailableError(
            f"the matrix from {source!r} to {target!r} does not hold real numbers: use .to_sympy()"
        )
    return floats


def triangular_order(target: Definition, source: Definition) -> tuple[int, ...] | None:
    """A matrix can be made triangular just when no two of its columns end in the same row."""
    positions = range(checks.require_finite(source))
    if target.is_graded and source.is_graded:
        reach.degrees(source, len(positions))
        return tuple(positions)
    columns = map(matrices.matrix(target, source).column, positions)
    ends = [next(i for i in reversed(positions) if column[i] != 0) for column in columns]
    return tuple(sorted(positions, key=ends.__getitem__)) if len(set(ends)) == len(ends) else None


def require_equal(rows: Matrix | Iterable[Numbers], matrix: Matrix, name: str) -> None:
    """Refuse rows that are not this matrix, naming the first wrong element."""
    given = rows if isinstance(rows, Matrix) else Matrix(rows)
    size = matrix.shape[0]
    if given.shape != matrix.shape:
        raise InputError(f"{name} is {size} x {size}, not {given.shape}: give {size} rows")
    for i, j in product(range(size), repeat=2):
        found, expected = given._element(i, j), matrix._element(i, j)
        if found != expected:
            raise InputError(
                f"element [{i}, {j}] of {name} is {expected}, not {found}: "
                "column j must hold the source's vector j in the target's coordinates"
            )
