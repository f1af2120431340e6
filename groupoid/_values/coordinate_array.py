"""Floating-point coordinates that know their basis, one vector or a batch."""

from __future__ import annotations

from collections.abc import Callable
from typing import (
    Any,
    Generic,
    Never,
    SupportsComplex,
    SupportsFloat,
    SupportsIndex,
    TypeVar,
    final,
)

import numpy as np
from numpy.typing import ArrayLike, NDArray
from typing_extensions import override

from groupoid._kernels import ziv
from groupoid._kernels.extended_float import Array
from groupoid._linear import compiler, embedding_floats, evaluation, map_floats
from groupoid._linear.map import Map
from groupoid._scalars import foreign, rings
from groupoid._scalars.reading import brief, floats, integer
from groupoid._values import checks, float_arithmetic, labels, mismatch
from groupoid._values.coordinates import Coordinates
from groupoid._values.opaque import NotAnArray
from groupoid.bases import Basis
from groupoid.bases._landmarks import on_landmarks
from groupoid.bases._requiring import require_basis
from groupoid.errors import FloatOverflowError, WrongTypeError

S = TypeVar("S", bound=Basis)
R = TypeVar("R", bound=Basis)


@final
class CoordinateArray(NotAnArray, Generic[S]):
    """Float or complex coordinates in a basis, in ascending degree along one axis of an array.

    Floats keep their dtype, and integers become float64. The array is wrapped without a copy, and
    never modified.

    >>> from groupoid import convert
    >>> from groupoid.bases import ChebyshevT, Legendre
    >>> c = CoordinateArray(Legendre(), [[0, 0, 1], [1, 2, 0]], axis=1)
    >>> convert(c, ChebyshevT()).values
    array([[0.25, 0.  , 0.75],
           [1.  , 2.  , 0.  ]])
    >>> c(0.5)
    array([-0.125,  2.   ])
    """

    __slots__ = ("_axis", "_basis", "_values")
    _as_array = ".values"

    def __init__(self, basis: S, array: ArrayLike, axis: SupportsIndex = 0) -> None:
        require_basis(basis, "the first argument")
        ziv.require_characteristic_zero(basis._space.field)
        values, axis = floats(array, "the coordinates"), integer(axis, "the axis")
        checks.require_axis(values.shape, axis)
        if type(array) is not np.ndarray:
            values = labels.arranged(basis, array, values, axis % values.ndim)
        checks.require_fit(basis, values.shape, axis % values.ndim)
        self._basis: S = basis
        self._values: Array = values
        self._axis: int = axis % values.ndim

    @staticmethod
    def from_exact(coordinates: Coordinates[R]) -> CoordinateArray[R]:
        """Exact coordinates, each correctly rounded."""
        if not isinstance(coordinates, Coordinates):
            cure = foreign.polynomial_cure(coordinates) or "write CoordinateArray(basis, array)"
            raise WrongTypeError(f"{brief(coordinates)} is not Coordinates: {cure}")
        exact = coordinates._exact
        own = rings.of(coordinates.basis._space.field, exact)
        values = ziv.rounded(lambda m: m.scalars(exact), own)
        if np.isinf(values).any():
            raise FloatOverflowError(
                f"coordinate {np.isinf(values).argmax()} is too large for a float: "
                "stay with exact Coordinates"
            )
        shape = coordinates.basis._axis_lengths
        return CoordinateArray(coordinates.basis, values.reshape(shape) if shape[1:] else values)

    def to_exact(self) -> Coordinates[S]:
        """One vector as exact coordinates. Each float is the decimal that it prints as."""
        checks.require_one_vector(self._values.shape, len(self._basis._axis_lengths))
        return Coordinates(self._basis, self._flat)

    @property
    def basis(self) -> S:
        """The basis that the values refer to."""
        return self._basis

    @property
    def values(self) -> NDArray[Any]:
        """The array."""
        return self._values

    @property
    def axis(self) -> int:
        """The axis along which the degree ascends, counted from 0."""
        return self._axis

    @property
    def shape(self) -> tuple[int, ...]:
        """The shape of the array."""
        return self._values.shape

    def resized(self, n: SupportsIndex) -> CoordinateArray[S]:
        """The first `n` values of each vector, padded with zeros, in an unbounded basis."""
        count = checks.new_length(self._basis, n, "float_length")
        if count == self._basis.dimension:
            return self._with(self._basis, self._flat.copy())
        return self._with(self._basis, self._padded(count).take(np.arange(count), self._axis))

    def isclose(
        self,
        other: CoordinateArray[S] | CoordinateArray[Never],
        rtol: float | None = None,
        atol: float | None = None,
    ) -> bool:
        """Whether all values differ by at most `atol`, plus `rtol` times the larger of the two.

        By default `rtol` asks for half of the digits of the dtype. The default `atol` lets rounding
        errors stand where there should be zeros: in float64, 2e-12 of a vector's largest value.
        """
        return float_arithmetic.are_close(*self._beside(other), self._axis, rtol, atol)

    def expect(self, basis: type[R]) -> CoordinateArray[R]:
        """These coordinates, checked to be in a basis of this class and typed accordingly."""
        return self._with(mismatch.narrowed(self._basis, basis, "the basis"), self._flat)

    def __call__(self, x: ArrayLike, *others: ArrayLike) -> NDArray[Any]:
        """Each polynomial at each point. The axes of the batch come first, then those of `x`.

        In several variables there is an argument for each, and those are broadcast together.
        """
        checks.require_variables(self._basis, 1 + len(others))
        given, basis, vectors = (x, *others), self._basis, np.rollaxis(self._flat, self._axis)
        points = [floats(values, "the points") for values in given]
        # As in NumPy, a plain Python number does not widen float32.
        pairs = zip(given, points, strict=True)
        dtype = np.result_type(
            vectors, *[a if isinstance(a, (int, float, complex)) else b for a, b in pairs]
        )
        points = list(evaluation.broadcast(on_landmarks(basis, points)))
        if not (vectors.size and points[0].size):
            return np.zeros(vectors.shape[1:] + points[0].shape, dtype)
        return evaluation.evaluate(basis._evaluator(len(vectors)), vectors, points, dtype)

    def __add__(self, other: CoordinateArray[S] | CoordinateArray[Never]) -> CoordinateArray[S]:
        """The sum of two vectors in one basis."""
        return self._with(self._basis, float_arithmetic.combined(np.add, *self._beside(other)))

    def __sub__(self, other: CoordinateArray[S] | CoordinateArray[Never]) -> CoordinateArray[S]:
        """The difference of two vectors in one basis."""
        return self._with(self._basis, float_arithmetic.combined(np.subtract, *self._beside(other)))

    def __mul__(self, scalar: SupportsFloat | SupportsComplex) -> CoordinateArray[S]:
        """The vector times a number."""
        mismatch.refuse_star(self, scalar)
        return self._with(self._basis, float_arithmetic.scaled(self._flat, scalar, divide=False))

    def __rmul__(self, scalar: SupportsFloat | SupportsComplex) -> CoordinateArray[S]:
        """A number times the vector."""
        return self * scalar

    def __truediv__(self, scalar: SupportsFloat | SupportsComplex) -> CoordinateArray[S]:
        """The vector divided by a number."""
        return self._with(self._basis, float_arithmetic.scaled(self._flat, scalar, divide=True))

    def __neg__(self) -> CoordinateArray[S]:
        """The opposite vector."""
        return self * -1

    @override
    def __eq__(self, other: object) -> bool:
        """Whether basis, axis, shape and values are all equal."""
        if not isinstance(other, CoordinateArray):
            return NotImplemented
        same_frame = (self._basis, self._axis) == (other._basis, other._axis)
        return same_frame and np.array_equal(self._values, other._values)

    @override
    def __reduce__(self) -> tuple[object, ...]:
        return CoordinateArray, (self._basis, self._values, self._axis)

    @override
    def __repr__(self) -> str:
        axis = f", axis={self._axis}" if self._axis else ""
        return f"CoordinateArray({self._basis!r}, {self._values!r}{axis})"

    @property
    def _flat(self) -> Array:
        """The array with one axis for the coordinates, however many the basis has."""
        count, shape = len(self._basis._axis_lengths), self._values.shape
        if count == 1:
            return self._values
        size = self._basis._space.size
        return self._values.reshape(*shape[: self._axis], size, *shape[self._axis + count :])

    def _with(self, basis: R, values: Array) -> CoordinateArray[R]:
        """Coordinates in a basis, from an array that has one axis for them."""
        if len(own := basis._axis_lengths) > 1:
            values = values.reshape(
                *values.shape[: self._axis], *own, *values.shape[self._axis + 1 :]
            )
        result: CoordinateArray[R] = CoordinateArray.__new__(CoordinateArray)
        result._basis, result._values, result._axis = basis, values, self._axis
        return result

    def _beside(self, other: object) -> tuple[Array, Array]:
        """The two arrays at one length, once it is known that their vectors can be paired."""
        if not isinstance(other, CoordinateArray) or other._basis != self._basis:
            raise mismatch.of_terms(self._basis, other, CoordinateArray)
        first, second, axis = self._flat, other._flat, self._axis
        checks.require_one_batch(first.shape, axis, second.shape, other._axis)
        length = max(first.shape[axis], second.shape[axis])
        return self._padded(length), other._padded(length)

    def _padded(self, length: int) -> Array:
        values = self._flat
        missing = max(length - values.shape[self._axis], 0)
        widths = [(0, missing * (i == self._axis)) for i in range(values.ndim)]
        return np.pad(values, widths) if missing else values

    def _vectors(self) -> Array:
        """The array with its coordinates along axis 0."""
        return np.moveaxis(self._flat, self._axis, 0)

    def _mapped(self, target: R, method: Callable[[Array, int], Array]) -> CoordinateArray[R]:
        """The result of a method that acts along one axis."""
        return self._with(target, method(self._flat, self._axis))

    def _image(self, target: R, linear_map: Map) -> CoordinateArray[R]:
        """The image under a map."""
        return self._with(target, map_floats.apply(linear_map, self._flat, self._axis))

    def _in(self, target: R) -> CoordinateArray[R]:
        """The same vectors in another basis of the same space."""
        return self._with(target, compiler.convert(target, self._basis, self._flat, self._axis))

    def _embedded(self, target: R) -> CoordinateArray[R]:
        """The same vectors in a basis of another space."""
        return self._with(
            target, embedding_floats.convert(target, self._basis, self._flat, self._axis)
        )
