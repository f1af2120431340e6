"""Coordinates that know their basis, and stay in the arrays of another library."""

from __future__ import annotations

from collections.abc import Iterable
from typing import (
    TYPE_CHECKING,
    Any,
    Generic,
    NamedTuple,
    Never,
    SupportsComplex,
    SupportsFloat,
    SupportsIndex,
    TypeVar,
    final,
)

from numpy.typing import ArrayLike
from typing_extensions import override

from groupoid._kernels import ziv
from groupoid._native.deferred import arithmetic, host, libraries, points
from groupoid._scalars.reading import integer
from groupoid._values import checks, float_arithmetic, mismatch
from groupoid._values.coordinate_array import CoordinateArray
from groupoid._values.opaque import NotAnArray
from groupoid.bases import Basis
from groupoid.bases._requiring import require_basis
from groupoid.errors import InputError, OutOfRangeError

if TYPE_CHECKING:
    from groupoid._linear.map import Map

S = TypeVar("S", bound=Basis)
R = TypeVar("R", bound=Basis)
A = TypeVar("A")


class _Axis(NamedTuple):
    """Where the coordinates lie, in terms that outlast a first axis that `vmap` adds or takes."""

    from_end: int
    length: int
    """It shows up an axis that was added or taken in a later place, unless that is as long."""

    @classmethod
    def of(cls, array: Any, axis: int) -> _Axis:
        return cls(axis % array.ndim - array.ndim, array.shape[axis])


@final
class NativeCoordinates(NotAnArray, Generic[S, A]):
    """Coordinates in an array of JAX, PyTorch, Dask or any library of the array API standard.

    The array stays in its library, on its device and with its gradient, and so does every result.
    In JAX and PyTorch it is a pytree whose one leaf is the array, and whose basis is static data.

    Parameters
    ----------
    basis : Basis
        The basis that the values refer to.
    array : array
        Floats or complex numbers. Integers become the library's default floats.
    axis : int
        The axis along which the degree ascends. To map over a batch with `vmap` or `scan`, put
        the axes of the batch before it.

    Examples
    --------
    >>> import dask.array as da
    >>> from groupoid import convert
    >>> from groupoid.bases import ChebyshevT, Legendre
    >>> c = NativeCoordinates(Legendre(), da.eye(3), axis=1)
    >>> convert(c, ChebyshevT()).values[2].compute()
    array([0.25, 0.  , 0.75])
    """

    __slots__ = ("__weakref__", "_axis", "_basis", "_values")  # `jit(c)` needs the first.
    _as_array = ".values"

    def __init__(self, basis: S, array: A, axis: SupportsIndex = 0) -> None:
        require_basis(basis, "the first argument")
        ziv.require_characteristic_zero(basis._space.field)
        values, axis = arithmetic.in_floats(array, "the coordinates"), integer(axis, "the axis")
        checks.require_axis(tuple(values.shape), axis)
        _require_shape(basis, tuple(values.shape), axis % values.ndim)
        self._basis: S = basis
        self._values: Any = values
        self._axis: _Axis = _Axis.of(values, axis)
        libraries.register(NativeCoordinates, _flattened, _rebuilt)

    @property
    def basis(self) -> S:
        """The basis that the values refer to."""
        return self._basis

    @property
    def values(self) -> A:
        """The array, in its own library."""
        values: A = self._values
        return values

    @property
    def axis(self) -> int:
        """The axis along which the degree ascends, counted from 0."""
        axis = len(self.shape) + self._axis.from_end
        if axis < 0 or self.shape[axis] != self._axis.length:
            raise OutOfRangeError(
                f"these {self._axis.length} coordinates in {self._basis!r} have lost an axis or "
                f"gained a later one, and now have the shape {self.shape}: to map over a batch, "
                "put its axis first and give axis=1, or else transform .values and wrap the result"
            )
        return axis

    @property
    def shape(self) -> tuple[int, ...]:
        """The shape of the array."""
        return tuple(self._values.shape)

    def to_array(self) -> CoordinateArray[S]:
        """The same coordinates in NumPy, with no gradient. A lazy array is computed.

        Returns
        -------
        CoordinateArray
            It has the same dtype, except that bfloat16 becomes float32.
        """
        return CoordinateArray(self._basis, arithmetic.to_numpy(self._values), self.axis)

    def expect(self, basis: type[R]) -> NativeCoordinates[R, A]:
        """These coordinates, checked to be in a basis of this class and typed accordingly."""
        found = mismatch.narrowed(self._basis, basis, "the basis")
        return _rebuilt([self._values], (found, self._axis))

    def __call__(self, x: A | ArrayLike, *others: A | ArrayLike) -> A:
        """Each polynomial at each point. The axes of the batch come first, then those of `x`.

        It is differentiable in the coordinates and, for a family with a recurrence, in `x`. In
        several variables there is an argument for each, and those are broadcast together.
        """
        checks.require_variables(self._basis, 1 + len(others))
        values: A = points.values(self._basis, self._vectors(), (x, *others))
        return values

    # No value has the type with `Never`. It stops mypy from bending an inline operand to fit.
    def __add__(
        self, other: NativeCoordinates[S, A] | NativeCoordinates[Never, A]
    ) -> NativeCoordinates[S, A]:
        """The sum of two vectors in one basis."""
        first, second = self._beside(other)
        return self._with(self._basis, first + second)

    def __sub__(
        self, other: NativeCoordinates[S, A] | NativeCoordinates[Never, A]
    ) -> NativeCoordinates[S, A]:
        """The difference of two vectors in one basis."""
        first, second = self._beside(other)
        return self._with(self._basis, first - second)

    def __mul__(self, scalar: A | SupportsFloat | SupportsComplex) -> NativeCoordinates[S, A]:
        """The vector times a number, which may be an array of the same library with no axes."""
        mismatch.refuse_star(self, scalar)
        return self._scaled(scalar, divide=False)

    def __rmul__(self, scalar: A | SupportsFloat | SupportsComplex) -> NativeCoordinates[S, A]:
        """A number times the vector."""
        return self * scalar

    def __truediv__(self, scalar: A | SupportsFloat | SupportsComplex) -> NativeCoordinates[S, A]:
        """The vector divided by a number."""
        return self._scaled(scalar, divide=True)

    def __neg__(self) -> NativeCoordinates[S, A]:
        """The opposite vector."""
        return self * -1

    @override
    def __reduce__(self) -> tuple[object, ...]:
        return NativeCoordinates, (self._basis, self._values, self.axis)

    @override
    def __repr__(self) -> str:
        """A pytree may hold anything in place of the array, and must still print."""
        axis = getattr(self._values, "ndim", 0) + self._axis.from_end
        return (
            f"NativeCoordinates({self._basis!r}, {self._values!r}{f', axis={axis}' * (axis > 0)})"
        )

    @property
    def _flat(self) -> Any:
        """The array with one axis for the coordinates, however many the basis has."""
        _require_shape(self._basis, self.shape, self.axis)  # A pytree is rebuilt with no check.
        if (count := len(self._basis._axis_lengths)) == 1:
            return self._values
        return arithmetic.regrouped(self._values, self.axis, count, (self._basis._space.size,))

    def _vectors(self) -> Any:
        """The array with its coordinates along the last axis."""
        return arithmetic.moved(self._flat, self.axis, -1)

    def _with(self, basis: R, values: Any) -> NativeCoordinates[R, A]:
        """Coordinates in a basis, from an array that has one axis for them."""
        if len(lengths := basis._axis_lengths) > 1:
            values = arithmetic.regrouped(values, self.axis, 1, lengths)
        return _rebuilt([values], (basis, _Axis.of(values, self.axis)))

    def _scaled(self, scalar: Any, *, divide: bool) -> NativeCoordinates[S, A]:
        if not (libraries.is_non_numpy_array(scalar) and scalar.ndim == 0):
            scalar = float_arithmetic.plain_number(scalar, is_divisor=divide)
        return self._with(self._basis, arithmetic.scaled(self._flat, scalar, divide=divide))

    def _beside(self, other: object) -> tuple[Any, Any]:
        """The two arrays at one length, once it is known that their vectors can be paired."""
        if not isinstance(other, NativeCoordinates) or other._basis != self._basis:
            raise mismatch.of_terms(self._basis, other, NativeCoordinates)
        first, second, axis = self._flat, other._flat, self.axis
        arithmetic.library(first, second)
        checks.require_one_batch(tuple(first.shape), axis, tuple(second.shape), other.axis)
        length = max(first.shape[axis], second.shape[axis])
        return arithmetic.padded(first, axis, length), arithmetic.padded(second, axis, length)

    def _image(self, target: R, linear_map: Map) -> NativeCoordinates[R, A]:
        """The image under a map. Like a `CoordinateArray`'s, its lost digits are not measured."""
        flat, axis = self._flat, self.axis
        operator = host.of_map(linear_map, flat.shape[axis])
        return self._with(target, arithmetic.applied(operator, flat, axis))

    def _in(self, target: R) -> NativeCoordinates[R, A]:
        """The same vectors in another basis, whose space holds every vector of this length."""
        flat, axis, source = self._flat, self.axis, self._basis
        if target._identity == source._identity:
            return self._with(target, flat)
        operator = host.of_conversion(target, source, flat.shape[axis])
        host.check_conditioning(target, source, operator.width, arithmetic.bits(flat))
        return self._with(target, arithmetic.applied(operator, flat, axis))

    _embedded = _in


def _require_shape(basis: Basis, shape: tuple[int, ...], axis: int) -> None:
    if not shape[axis] or any(isinstance(length, float | None) for length in shape):
        raise InputError(
            f"the array has the shape {shape}: give each vector a length from 1 up, and each "
            "axis a known one (in Dask, .compute_chunk_sizes() finds them)"
        )
    checks.require_fit(basis, shape, axis)


def _flattened(c: NativeCoordinates[S, A]) -> tuple[list[A], tuple[S, _Axis]]:
    return [c._values], (c._basis, c._axis)


def _rebuilt(leaves: Iterable[A], static: tuple[S, _Axis]) -> NativeCoordinates[S, A]:
    """With no check, since a library may put anything in place of a pytree's leaf."""
    found: NativeCoordinates[S, A] = NativeCoordinates.__new__(NativeCoordinates)
    (found._values,), (found._basis, found._axis) = leaves, static
    return found
