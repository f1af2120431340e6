"""Exact matrices that act on one axis at a time. Vectors are the columns of an object array."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from functools import reduce
from operator import mul
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from groupoid._matrices import elements
from groupoid._matrices.dense import Dense
from groupoid._matrices.elements import Elements
from groupoid._scalars.rings import Ring, Scalar

Table: TypeAlias = NDArray[np.object_]


def table(rows: Sequence[Sequence[Scalar]]) -> Table:
    flat = np.fromiter((value for row in rows for value in row), object)
    return flat.reshape(len(rows), -1)


def column(values: Iterable[Scalar]) -> Table:
    return np.fromiter(values, object)[:, None]


def times(matrix: Elements, columns: Table, ring: Ring) -> Table:
    return table((elements.dense(matrix, ring) @ Dense(columns.tolist(), ring)).rows())


def each_axis(matrices: Sequence[Elements], values: Sequence[Scalar], m: Ring) -> list[Scalar]:
    """The Kronecker product of the matrices times a vector."""
    found = column(values)
    for matrix in matrices:  # Each axis is taken first, and then goes to the back.
        found = times(matrix, found.reshape(matrix.shape[1], -1), m).T
    return list(found.ravel())


def product(
    matrices: Sequence[Elements], rows: NDArray[Any], columns: NDArray[Any], m: Ring
) -> Elements:
    """The elements of the Kronecker product at these positions in each factor."""
    tables = (table(elements.dense(matrix, m).rows()) for matrix in matrices)
    picked = (t[np.ix_(i, j)] for t, i, j in zip(tables, rows.T, columns.T, strict=True))
    return elements.from_rows(reduce(mul, picked).tolist(), m)
