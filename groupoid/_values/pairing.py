"""The value of a covector on a vector."""

from __future__ import annotations

from operator import mul
from typing import Any, Never, TypeAlias, TypeVar, overload

import numpy as np
from numpy.typing import NDArray

from groupoid._linear import rounding
from groupoid._linear.job import Stage
from groupoid._linear.pipeline import Pipeline
from groupoid._linear.plan import stable
from groupoid._matrices.elements import from_rows
from groupoid._native.deferred import arithmetic
from groupoid._scalars import rings, scalars
from groupoid._scalars.scalars import Public
from groupoid._values import mismatch
from groupoid._values.conversion import require_coordinates
from groupoid._values.coordinate_array import CoordinateArray
from groupoid._values.coordinates import Coordinates
from groupoid._values.float_arithmetic import paired
from groupoid._values.float_or_array import FloatOrArray
from groupoid._values.native_coordinates import NativeCoordinates
from groupoid.bases import Basis, Dual

S = TypeVar("S", bound=Basis)
A = TypeVar("A")
_Vector: TypeAlias = Coordinates[Any] | CoordinateArray[Any] | NativeCoordinates[Any, Any]


@overload
def pair(covector: Coordinates[Dual[S]], vector: Coordinates[S] | Coordinates[Never]) -> Public: ...
@overload
def pair(
    covector: Coordinates[Dual[S]], vector: CoordinateArray[S] | CoordinateArray[Never]
) -> FloatOrArray: ...
@overload
def pair(
    covector: CoordinateArray[Dual[S]],
    vector: Coordinates[S] | CoordinateArray[S] | CoordinateArray[Never],
) -> FloatOrArray: ...
@overload
def pair(
    covector: Coordinates[Dual[S]] | CoordinateArray[Dual[S]] | NativeCoordinates[Dual[S], A],
    vector: NativeCoordinates[S, A] | NativeCoordinates[Never, A],
) -> A: ...
@overload
def pair(
    covector: NativeCoordinates[Dual[S], A],
    vector: Coordinates[S] | CoordinateArray[S] | CoordinateArray[Never],
) -> A: ...
def pair(covector: _Vector, vector: _Vector) -> object:
    """The value of a covector on a vector, which is the same in every basis.

    It is exact if both are. In floats, one covector and one vector give a NumPy scalar, and batches
    give an array in which the batch axes of the covector come first. If either is
    `NativeCoordinates`, the result is an array of its library.

    >>> from groupoid.bases import Legendre
    >>> P = Legendre()[:2]
    >>> pair(Coordinates(Dual(P), [2, 0]), Coordinates(P, ["1/3", 5]))
    Fraction(2, 3)
    """
    for c in covector, vector:
        if not isinstance(c, NativeCoordinates):
            require_coordinates(c)
    if not isinstance(covector.basis, Dual) or covector.basis.basis != vector.basis:
        raise mismatch.of_pair(covector.basis, vector.basis)
    if isinstance(covector, NativeCoordinates) or isinstance(vector, NativeCoordinates):
        return _natively(covector, vector)
    if isinstance(covector, Coordinates) and isinstance(vector, Coordinates):
        own = rings.of(vector.basis._space.field, covector._exact + vector._exact)
        terms = zip(own.scalars(covector._exact), own.scalars(vector._exact), strict=True)
        return scalars.public(own.exact(sum(a * b for a, b in terms)))
    given = covector, vector
    dtype = np.result_type(*(c.values for c in given if isinstance(c, CoordinateArray)))
    first, second = (_in_floats(c) for c in given)
    if first is not None and second is not None:
        return paired(first, second, dtype)
    exact, array = given if first is None else reversed(given)
    assert isinstance(exact, Coordinates)
    assert isinstance(array, CoordinateArray)
    return _exactly(exact, array)


def _natively(*given: _Vector) -> object:
    """One that is not native is a constant, in the precision of the other."""
    arrays = [c.values for c in given if isinstance(c, NativeCoordinates)]

    def vectors(c: _Vector) -> object:
        if isinstance(c, NativeCoordinates):
            return c._vectors()
        floats = CoordinateArray.from_exact(c) if isinstance(c, Coordinates) else c
        return arithmetic.constant(np.moveaxis(floats._vectors(), 0, -1), arrays[0])

    return arithmetic.narrowed(arithmetic.paired(*map(vectors, given)), *arrays)


def _in_floats(c: Coordinates[Any] | CoordinateArray[Any]) -> NDArray[Any] | None:
    """The vectors along axis 0, or `None` if exact values lie beyond the range of floats."""
    if isinstance(c, CoordinateArray):
        return c._vectors()
    own = rings.of(c.basis._space.field, c._exact)
    row = rounding.matrix(lambda m: from_rows([m.scalars(c._exact)], m), own)
    return None if row.underflowed.any() or np.isinf(row.elements).any() else row.elements[0]


def _exactly(exact: Coordinates[Any], array: CoordinateArray[Any]) -> NDArray[Any]:
    own = rings.of(exact.basis._space.field, exact._exact)
    method = rounding.ExactMethod(
        lambda values, m: [sum(map(mul, m.scalars(exact._exact), values))], own
    )
    ends, vectors = (exact.basis, array.basis), array._vectors()
    pipeline = Pipeline(*ends, len(vectors), [Stage(*ends, stable(method, dense_length=0))])
    return np.asarray(pipeline.along(vectors, 0, vectors.dtype)[0])[()]
