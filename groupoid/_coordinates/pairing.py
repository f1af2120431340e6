"""The value of a covector on a vector."""

from __future__ import annotations

from typing import Any, Never, TypeVar, overload

import numpy as np
from numpy.typing import NDArray

from groupoid._coordinates import mismatch
from groupoid._coordinates.conversion import require_coordinates
from groupoid._coordinates.coordinate_array import CoordinateArray
from groupoid._coordinates.coordinates import Coordinates
from groupoid._fields import arithmetic, scalars
from groupoid._fields.scalars import Public
from groupoid._floating.arithmetic import paired
from groupoid.bases import Basis, Dual

S = TypeVar("S", bound=Basis)


@overload
def pair(covector: Coordinates[Dual[S]], vector: Coordinates[S] | Coordinates[Never]) -> Public: ...
@overload
def pair(
    covector: Coordinates[Dual[S]], vector: CoordinateArray[S] | CoordinateArray[Never]
) -> NDArray[Any]: ...
@overload
def pair(
    covector: CoordinateArray[Dual[S]],
    vector: Coordinates[S] | CoordinateArray[S] | CoordinateArray[Never],
) -> NDArray[Any]: ...
def pair(
    covector: Coordinates[Any] | CoordinateArray[Any],
    vector: Coordinates[Any] | CoordinateArray[Any],
) -> object:
    """The value of a covector on a vector, which is the same in every basis.

    It is exact if both are. In floats, the batch axes of the covector come first.

    >>> from groupoid.bases import Legendre
    >>> P = Legendre()[:2]
    >>> pair(Coordinates(Dual(P), [2, 0]), Coordinates(P, ["1/3", 5]))
    Fraction(2, 3)
    """
    require_coordinates(covector)
    require_coordinates(vector)
    if not isinstance(covector.basis, Dual) or covector.basis.basis != vector.basis:
        raise mismatch.of_pair(covector.basis, vector.basis)
    if isinstance(covector, Coordinates) and isinstance(vector, Coordinates):
        own = arithmetic.of(vector.basis._space.field, covector._exact + vector._exact)
        terms = zip(own.scalars(covector._exact), own.scalars(vector._exact), strict=True)
        return scalars.public(own.exact(sum(a * b for a, b in terms)))
    given = covector, vector
    dtype = np.result_type(*(c.values for c in given if isinstance(c, CoordinateArray)))
    first, second = (
        CoordinateArray.from_exact(c) if isinstance(c, Coordinates) else c for c in given
    )
    return paired(first._vectors(), second._vectors(), dtype)
