"""Reading the vectors that define a basis, and making sure that they are independent."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, Protocol, runtime_checkable

import numpy as np
from flint import fmpq

from groupoid._linear import rank, thresholds
from groupoid._linear.dense import Dense
from groupoid._matrices import elements
from groupoid._matrices.floats import FloatMatrix
from groupoid._runtime.warning import warn
from groupoid._scalars import rings, scalars
from groupoid._scalars.expression import Exact
from groupoid._scalars.reading import brief, items
from groupoid._scalars.scalars import Public
from groupoid.bases._basis import Basis
from groupoid.bases._differences import if_hidden
from groupoid.errors import (
    BasisError,
    CompositionError,
    InputError,
    UnavailableError,
    WrongTypeError,
)

Vectors = tuple[tuple[Public, ...], ...]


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


def of_matrix(matrix: Any) -> Any:
    """The columns of a matrix of NumPy's, SymPy's or ours, or of a list of rows."""
    if type(matrix) in (np.ndarray, np.matrix) and matrix.ndim == 2 and matrix.dtype.kind in "fc":
        return np.asarray(matrix).T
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
                f"vector {index} is in {vector.basis!r}, not in {parent!r}: convert it first"
                + if_hidden(vector.basis, parent),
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


def require_independent(vectors: Dense, precision: float = 0.0) -> None:
    """With the `precision` of their floats, it warns if they are independent only by rounding."""
    stored, (height, count) = vectors.stored, vectors.shape
    is_long = isinstance(stored, FloatMatrix) and height > thresholds.TINY
    system = vectors.system if is_long else None
    if system and rank.is_clearly_full(system.plain_condition, precision):
        return
    if height == count and stored.is_upper_triangular:
        pivots = [j for j in range(count) if stored.element(j, j) != 0]
    elif is_long and isinstance(stored, FloatMatrix):
        pivots = stored.pivots_modulo_a_prime()
    else:
        _, pivots = elements.dense(vectors.elements).echelon()
    if len(pivots) < count:
        index = min(set(range(count)) - set(pivots))
        is_zero = all(stored.element(i, index) == 0 for i in range(height))
        fault = "zero" if is_zero else "a combination of those before it"
        field = vectors.ring.field
        where = f" modulo {field.characteristic}" if field.characteristic else ""
        raise BasisError(
            f"the vectors are dependent{where}: vector {index} (counting from 0) is {fault}, "
            "so replace it"
        )
    if precision and not vectors.ring.field.characteristic:
        _warn_if_nearly_dependent(vectors, precision)


def precision_of(given: Sequence[object]) -> float:
    """That of the coarsest floats among some vectors, or 0 if all are exact or whole."""
    values = (value for vector in given if isinstance(vector, list) for value in vector)
    return max((float(np.finfo(type(x)).eps) for x in values if _is_rounded(x)), default=0.0)


def _warn_if_nearly_dependent(vectors: Dense, precision: float) -> None:
    try:
        floats = vectors.rounded().elements
    except UnavailableError:  # There are symbols too.
        return
    sizes = abs(floats).max(axis=0)
    if (
        np.isfinite(sizes).all()
        and sizes.all()
        and rank.numerical(floats / sizes, precision) < len(sizes)
    ):
        warn(
            "the vectors are dependent but for the rounding of their floats, so coordinates in "
            "them will mean little: leave one out, or give exact numbers"
        )


def _is_rounded(value: Any) -> bool:
    if not isinstance(value, float | complex | np.inexact):
        return False
    number = complex(value)
    return not (number.real.is_integer() and number.imag.is_integer())
