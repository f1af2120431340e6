"""The vectors that are dual to some covectors: the columns of the inverse of their matrix."""

from __future__ import annotations

from collections.abc import Iterable
from itertools import chain
from typing import Any, Protocol

import numpy as np
from numpy.typing import NDArray

from groupoid._linear import rank, sizes
from groupoid._matrices import elements
from groupoid._matrices.dense import DenseMatrix
from groupoid._runtime.warning import warn
from groupoid._scalars import rings
from groupoid._scalars.notation import nearest
from groupoid._scalars.reading import brief, items
from groupoid._scalars.rings import RATIONALS
from groupoid.bases._basis import Basis
from groupoid.bases._columns import HasBasis
from groupoid.bases._dual import Dual
from groupoid.errors import BasisError, CompositionError, InputError, WrongTypeError

_FLOAT_LIKE_BITS = 48
"""Exact numbers as long as this are likely to be the decimals of rounded floats."""

_EPSILON = float(np.finfo(float).eps)


class HasValues(Protocol):
    """A `CoordinateArray`, which this layer cannot import."""

    @property
    def basis(self) -> Basis:
        """The basis that the values refer to."""

    @property
    def values(self) -> NDArray[Any]:
        """The floats."""


def of(covectors: Iterable[HasBasis | HasValues]) -> tuple[Basis, object]:
    """The parent, and the coordinates in it of each dual vector."""
    if hasattr(covectors, "basis"):
        raise WrongTypeError("dual_to takes a list of covectors, not one: give one for each vector")
    given: list[Any] = items(covectors, "the covectors")
    parent = _parent(given)
    if all(isinstance(covector, HasBasis) for covector in given):
        return parent, _exactly(parent, given)
    return parent, _in_floats(parent, given)


def _parent(given: list[Any]) -> Basis:
    if not given:
        raise BasisError("there are no covectors: give one for each vector")
    for i, covector in enumerate(given):
        if not isinstance(basis := getattr(covector, "basis", None), Dual):
            raise WrongTypeError(
                f"covector {i} is {brief(covector)}, which is not coordinates in a Dual: "
                "make it with operators.evaluation, or as Coordinates(Dual(parent), values)"
            )
        if basis != given[0].basis:
            raise CompositionError(
                f"covector {i} is in {basis!r}, not in {given[0].basis!r}: convert it first",
                given[0].basis,
                basis,
            )
    parent: Basis = given[0].basis.basis
    if len(given) != parent.dimension:
        raise BasisError(
            f"{len(given)} covectors cannot be the coordinates of a basis for the span of "
            f"{parent!r}: give {parent.dimension}"
        )
    return parent


def _exactly(parent: Basis, given: list[Any]) -> object:
    ring = rings.of(parent._scalar_field, (x for covector in given for x in covector._exact))
    matrix = DenseMatrix([ring.scalars(covector._exact) for covector in given], ring)
    _, pivots = matrix.transposed().echelon()
    if missing := set(range(len(given))) - set(pivots):
        raise _dependent(f"covector {min(missing)} is zero or a combination of those before it")
    if ring is RATIONALS and sizes.longest_bits(chain(*matrix.rows())) > _FLOAT_LIKE_BITS:
        floats = np.array([list(map(nearest, row)) for row in matrix.rows()])
        if np.isfinite(floats).all() and _is_singular(floats, _EPSILON):
            warn(
                "the covectors are dependent but for the last digits of their numbers, as at "
                "points that are not unisolvent, so the basis will mean little: move a point"
            )
    return elements.exact_rows(matrix.inverse().transposed())


def _is_singular(matrix: NDArray[Any], precision: float) -> bool:
    """To within rounding, whatever the units of each vector and of each covector are."""
    for axis in 0, 1:
        if not (largest := abs(matrix).max(axis=axis, keepdims=True)).all():
            return True
        matrix = matrix / largest
    return rank.numerical(matrix, precision) < len(matrix)


def _in_floats(parent: Basis, given: list[Any]) -> object:
    rows = [c.to_sympy() if hasattr(c, "_exact") else c.values for c in given]
    if any(np.size(row) != parent.dimension for row in rows):
        raise InputError("a covector is a batch: give a CoordinateArray of one vector for each")
    matrix = np.array([np.ravel(row) for row in rows], complex)
    matrix = matrix if matrix.imag.any() else matrix.real
    if not np.isfinite(matrix).all():
        raise InputError("a covector has a value that is not finite: give finite numbers only")
    precision = max(float(np.finfo(row.dtype).eps) for row in rows if isinstance(row, np.ndarray))
    if _is_singular(matrix, precision):
        raise _dependent("they are so, to within the rounding of their floats")
    return np.linalg.inv(matrix).T


def _dependent(reason: str) -> BasisError:
    return BasisError(
        f"the covectors are dependent ({reason}), so their values do not determine a vector, as at "
        "points that are not unisolvent: replace one, or move a point"
    )
