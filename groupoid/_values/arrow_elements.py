"""Questions about the elements of an arrow's matrix."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from itertools import product
from typing import Any

import numpy as np
from numpy.typing import DTypeLike, NDArray

from groupoid._linear import planner, sizes
from groupoid._linear.map import Map
from groupoid._matrices.elements import Elements, as_fractions, exact_rows, from_rows, resized
from groupoid._matrices.floats import FloatMatrix
from groupoid._matrices.matrix import Matrix, require_over
from groupoid._scalars import rings, scalars
from groupoid._scalars.expression import Exact
from groupoid._scalars.field import Field
from groupoid._scalars.reading import brief, items
from groupoid._scalars.rings import EXPRESSIONS
from groupoid._values import checks, display, mismatch, path
from groupoid._values.coordinates import Coordinates
from groupoid.bases import Basis, Dual
from groupoid.bases._requiring import ends_of
from groupoid.errors import (
    FloatOverflowError,
    InputError,
    UnavailableError,
    WrongTypeError,
)

_PROBE = 3
"""A corner of this size is found at once, and nearly always shows if a matrix is irrational."""


def in_fractions(route: path.Path) -> Matrix:
    """The matrix along a path, if its elements are rational."""
    target, source = ends_of(route)
    has_symbols = target._free_symbols or source._free_symbols
    cure = "the arrow's .to_sympy()" + ("" if has_symbols else ", or .to_numpy() for floats")
    ring = rings.joined(target._scalar_ring, source._scalar_ring)
    if ring is EXPRESSIONS and target._is_graded and source._is_graded:
        as_fractions(planner.matrix(target, source, min(source._space.size, _PROBE), ring), cure)
    return Matrix._of(as_fractions(path.product(path.plainest(route)), cure))


def as_floats(floats: NDArray[Any], dtype: DTypeLike, name: Callable[[], str]) -> NDArray[Any]:
    """A correctly rounded matrix, if it fits this dtype."""
    if dtype not in (float, complex, np.float64, np.complex128, "float64", "complex128"):
        raise WrongTypeError(
            f"the dtype is {brief(dtype)}: give float or complex, and then .astype"
        )
    if np.isinf(floats).any():
        column = int(np.isinf(floats).any(axis=0).argmax())
        raise FloatOverflowError(
            f"column {column} of the matrix of {name()} is too large for floats: "
            "use the exact .matrix, or fewer degrees"
        )
    if floats.dtype.kind == "c" and np.dtype(dtype).kind != "c":
        raise UnavailableError(
            f"the matrix of {name()} does not hold real numbers: use .to_numpy(dtype=complex), "
            "or .to_sympy()"
        )
    return floats.astype(dtype, copy=False)


def triangular_order(change: Map) -> tuple[int, ...] | None:
    """A matrix can be made triangular just when no two of its columns end in the same row."""
    target, source = ends_of(change)
    positions = range(checks.require_finite(source))
    if target._is_graded and source._is_graded:
        sizes.require_degrees(source._degrees.stop or 0, source._longest_bits, change.ring)
        return tuple(positions)
    if change.is_exact:
        columns = list(map(change.matrix(change.ring).column, positions))
    else:
        columns = change.rounded().elements.T.tolist()
    ends = [next(i for i in reversed(positions) if column[i] != 0) for column in columns]
    return tuple(sorted(positions, key=ends.__getitem__)) if len(set(ends)) == len(ends) else None


def require_equal(rows: object, matrix: Elements, name: str) -> None:
    """Refuse rows that are not this matrix, naming the first wrong element."""
    given, size = read_rows(rows, matrix.ring.field), matrix.shape[0]
    shape = len(given), len(given[0]) if given else 0
    if shape != matrix.shape:
        raise InputError(f"{name} is {size} x {size}, not {shape}: give {size} rows of {size}")
    right = exact_rows(matrix)
    for i, j in product(range(size), repeat=2):
        if given[i][j] != right[i][j]:
            true, wrong = (display.cell(rows[i][j], as_latex=False) for rows in (right, given))
            raise InputError(
                f"element [{i}, {j}] of {name} is {true}, not {wrong}: "
                "column j must hold the source's vector j in the target's coordinates"
            )


def between(target: Basis, source: Basis, rows: object) -> Elements | FloatMatrix:
    """A user's matrix for a map between two bases."""
    height, width = checks.require_finite(target), checks.require_finite(source)
    rows = items(rows, "the rows") if isinstance(rows, Iterator) else rows
    floats = None if source._space.field.characteristic else FloatMatrix.of(rows)
    if floats and floats.shape == (height, width):
        return floats
    if isinstance(rows, list | tuple):
        rows = [_as_row(row, source) for row in rows]
    table = read_rows(rows, source._space.field)
    shape = len(table), len(table[0]) if table else 0
    if shape != (height, width):
        hint = " (these look transposed)" if shape == (width, height) else ""
        raise InputError(
            f"a map to {target!r} from {source!r} is {height} x {width}, not {shape[0]} x "
            f"{shape[1]}: give {height} rows of {width}{hint}"
        )
    own = rings.of(source._space.field, (value for row in table for value in row))
    return from_rows(list(map(own.scalars, table)), own)


def _as_row(row: object, source: Basis) -> object:
    """A row of a map is a covector on its source, and may be given as one."""
    if not isinstance(row, Coordinates):
        return row
    if row.basis != Dual(source):
        raise mismatch.of_row(Dual(source), row.basis)
    return list(map(scalars.public, row._exact))


def corner(operator: Map, height: int, width: int) -> Sequence[Sequence[Exact]]:
    return exact_rows(resized(operator.matrix(operator.ring, width), height, width))


def read_rows(rows: Any, field: Field) -> list[list[Exact]]:
    """A user's matrix: a list of rows, or one of NumPy's, SymPy's or ours."""
    require_over(field, rows)
    if isinstance(rows, Matrix) or getattr(rows, "is_Matrix", False):
        rows = rows.tolist()
    listed = items(np.asarray(rows) if isinstance(rows, np.matrix) else rows, "the rows")
    table = [rings.read(field, row, f"row {i}") for i, row in enumerate(listed)]
    for index, row in enumerate(table):
        if len(row) != len(table[0]):
            raise InputError(
                f"row {index} has {len(row)} elements, but row 0 has {len(table[0])}: "
                "fill the shorter out with zeros"
            )
    return table
