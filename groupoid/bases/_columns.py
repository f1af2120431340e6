"""Reading the vectors that define a basis, and making sure that they are independent."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, Protocol, runtime_checkable

import numpy as np
from flint import fmpq

from groupoid._linear.elementary import Dense
from groupoid._matrices import elements
from groupoid._matrices.elements import Elements
from groupoid._runtime.warning import warn
from groupoid._scalars import rings, scalars
from groupoid._scalars.expression import Exact
from groupoid._scalars.field import Field
from groupoid._scalars.reading import brief, items
from groupoid._scalars.scalars import Public
from groupoid.bases._basis import Basis
from groupoid.errors import (
    BasisError,
    CompositionError,
    InputError,
    UnavailableError,
    WrongTypeError,
)

Vectors = tuple[tuple[Public, ...], ...]

_NEARLY_DEPENDENT = 1e-12
"""Unit vectors are dependent but for rounding, if a combination of size 1 is this small."""


@runtime_checkable
class HasBasis(Protocol):
    """`Coordinates`, which this layer cannot import."""

    @property
    def basis(self) -> Basis:
        """The basis that the values refer to."""

    @property
    def _exact(self) -> Sequence[Exact]: ...


def listed(vectors: object) -> list[object]:
    if getattr(vectors, "is_Matrix", False) or hasattr(vectors, "is_upper_triangular"):
        raise WrongTypeError(
            "the vectors were given as one matrix, whose rows or columns they could be: "
            "use from_columns(parent, matrix), or give a list of them"
        )
    return [
        v if isinstance(v, HasBasis) else items(v, "each vector")
        for v in items(vectors, "the vectors")
    ]


def of_matrix(matrix: Any) -> list[list[object]]:
    """The columns of a matrix of NumPy's, SymPy's or ours, or of a list of rows."""
    is_table = hasattr(matrix, "tolist") and not isinstance(matrix, np.ndarray)
    given = (
        matrix.tolist()
        if is_table
        else np.asarray(matrix)
        if isinstance(matrix, np.matrix)
        else matrix
    )
    rows = [items(row, "each row of the matrix") for row in items(given, "the matrix")]
    if len(set(map(len, rows))) > 1:
        raise InputError(f"the rows of {brief(matrix)} differ in length: fill them out with zeros")
    return list(map(list, zip(*rows, strict=True)))


def read(parent: Basis, vector: object, index: int) -> list[Exact]:
    if isinstance(vector, HasBasis):
        if vector.basis != parent:
            raise CompositionError(
                f"vector {index} is in {vector.basis!r}, not in {parent!r}: convert it first",
                parent,
                vector.basis,
            )
        vector = vector._exact
    return rings.read(parent._scalar_field, vector, f"vector {index}")


def fitted(parent: Basis, vectors: Sequence[Sequence[Exact]], cure: str) -> Vectors:
    """Each with as many values as the parent has vectors."""
    size = len(parent._kept_degrees)
    for index, values in enumerate(vectors):
        if any(values[size:]) or (len(values) != size and not parent._is_graded):
            raise BasisError(f"vector {index} has {len(values)} coordinates, not {size}: {cure}")
    return tuple(tuple(map(scalars.public, [*v, *[fmpq()] * size][:size])) for v in vectors)


def as_matrix(vectors: Vectors, field: Field) -> Elements:
    columns = [list(map(scalars.read, vector)) for vector in vectors]
    own = rings.of(field, (x for column in columns for x in column))
    return elements.from_columns(map(own.scalars, columns), own)


def require_independent(matrix: Elements) -> None:
    height, count = matrix.shape
    if height == count and matrix.is_upper_triangular:
        pivots = [j for j in range(count) if matrix.element(j, j) != 0]
    else:
        _, pivots = elements.dense(matrix).echelon()
    if len(pivots) < count:
        index = min(set(range(count)) - set(pivots))
        is_zero = all(value == 0 for value in matrix.column(index))
        fault = "zero" if is_zero else "a combination of those before it"
        field = matrix.ring.field
        where = f" modulo {field.characteristic}" if field.characteristic else ""
        raise BasisError(
            f"the vectors are dependent{where}: vector {index} (counting from 0) is {fault}, "
            "so replace it"
        )


def warn_if_nearly_dependent(given: Sequence[object], matrix: Elements) -> None:
    """Floats that are independent only by their rounding errors give a meaningless basis."""
    values = (value for vector in given if isinstance(vector, list) for value in vector)
    precisions = [float(np.finfo(type(value)).eps) for value in values if _is_rounded(value)]
    if not precisions or matrix.ring.field.characteristic:
        return
    try:
        floats = Dense(matrix).rounded().elements
    except UnavailableError:  # There are symbols too.
        return
    sizes = abs(floats).max(axis=0)
    if np.isfinite(sizes).all() and sizes.all():
        singular_values = np.linalg.svd(floats / sizes, compute_uv=False)
        if singular_values[-1] < max(_NEARLY_DEPENDENT, 10 * max(precisions)) * singular_values[0]:
            warn(
                "the vectors are dependent but for the rounding of their floats, so coordinates in "
                "them will mean little: leave one out, or give exact numbers"
            )


def _is_rounded(value: object) -> bool:
    if not isinstance(value, float | complex | np.inexact):
        return False
    number = complex(value)
    return not (number.real.is_integer() and number.imag.is_integer())
