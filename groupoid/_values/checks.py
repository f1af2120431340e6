"""What coordinates and arrows require of their bases, beyond ends that meet."""

import itertools
import math
from itertools import takewhile
from typing import TypeVar

from groupoid import limits
from groupoid._linear.space import Space
from groupoid._scalars.reading import integer
from groupoid._spaces.product import ProductSpace
from groupoid.bases import Basis
from groupoid.errors import InputError, OutOfRangeError, UnavailableError, WrongTypeError

N = TypeVar("N")


def require_length(basis: Basis, length: int) -> None:
    if basis.dimension not in (None, length):
        raise InputError(
            f"{basis!r} has {basis.dimension} vectors, but {length} coordinates were given: "
            f"give exactly {basis.dimension}, or choose a basis of another size"
            + whole_lengths(basis._space, length)
        )


def whole_lengths(space: Space, length: int) -> str:
    """For a total degree, the lengths near this one that fill a degree."""
    if not isinstance(space, ProductSpace) or space.total is None:
        return ""
    lengths = (math.comb(degree + len(space.factors), degree) for degree in itertools.count())
    shown = [*takewhile(lambda size: size < length, lengths)]
    degrees = range(max(len(shown) - 5, 0), len(shown) + 2)
    listed = ", ".join(str(math.comb(d + len(space.factors), d)) for d in degrees)
    return f" (the degrees {degrees[0]} to {degrees[-1]} have the lengths {listed})"


def require_shape(basis: Basis, shape: tuple[int, ...], axis: int) -> None:
    """For a basis whose coordinates have several axes."""
    own = basis._axis_lengths
    if shape[axis : axis + len(own)] != own:
        raise InputError(
            f"{basis!r} takes an axis for each factor, of the shape {own}, but from axis {axis} on "
            f"the shape is {shape[axis:]}: reshape the values, or name the first such axis"
        )


def require_axis(shape: tuple[int, ...], axis: int) -> None:
    if not -len(shape) <= axis < len(shape):
        raise OutOfRangeError(
            f"an array of shape {shape} has no axis {axis}: "
            "name the axis along which the degree ascends"
        )


def require_fit(basis: Basis, shape: tuple[int, ...], axis: int) -> None:
    """Refuse an array that does not hold coordinates in the basis from this axis on."""
    if len(basis._axis_lengths) > 1:
        require_shape(basis, shape, axis)
    else:
        require_length(basis, shape[axis])


def require_one_batch(
    first: tuple[int, ...], axis: int, second: tuple[int, ...], other_axis: int
) -> None:
    """Refuse the shapes of two arrays whose vectors cannot be paired off."""
    pairs = enumerate(zip(first, second, strict=False))
    if (len(first), axis) != (len(second), other_axis) or any(
        a != b and 1 not in (a, b) for i, (a, b) in pairs if i != axis
    ):
        raise InputError(
            f"cannot combine shape {first} along axis {axis} with shape {second} "
            f"along axis {other_axis}: give both the same axis and batch shape"
        )


def require_variables(basis: Basis, given: int) -> None:
    require_polynomial(basis)
    if (needed := basis._space.variables) != given:
        raise WrongTypeError(
            f"{basis!r} is in {needed} variable{'s' * (needed > 1)}, not {given}: "
            "give one for each, as in c(x, y) or from_sympy(expr, (x, y), basis) for two"
        )


def require_finite(basis: Basis) -> int:
    """The dimension of an arrow's end, when the whole matrix is asked for."""
    if basis.dimension is None:
        raise UnavailableError(
            f"{basis!r} is unbounded, so the matrix has no end: "
            "slice the arrow first, as in arrow[:5] for the degrees 0 to 4"
        )
    return basis.dimension


def require_polynomial(basis: Basis) -> None:
    """Refuse to take coordinates as a function of x when they do not determine one."""
    if not basis._space.variables:
        is_quotient = basis._space.has_degrees
        cure = "keep the lowest degrees" if is_quotient else "read .values instead"
        raise UnavailableError(
            f"{basis!r} spans {basis._space}, so its coordinates have no value at a point: {cure}"
        )


def require_one_vector(shape: tuple[int, ...], axes: int = 1) -> None:
    if len(shape) != axes:
        raise InputError(
            f"this takes one vector, not a batch of shape {shape}: "
            "wrap a single row or column of .values in a CoordinateArray"
        )


def divisor(value: N) -> N:
    if not value:
        raise InputError("cannot divide by zero: give another number")
    return value


def new_length(basis: Basis, length: object, limit: str) -> int:
    """The argument of `resized`."""
    count = integer(length, "the length")
    if count < 0:
        raise OutOfRangeError(f"a vector cannot have {count} values: give a length from 0 up")
    if basis.dimension not in (None, count):
        raise InputError(
            f"{basis!r} has {basis.dimension} vectors, so its coordinates cannot have {count} "
            "values: convert them to a basis of that size or, to drop terms, make new "
            "coordinates from a part of .values"
        )
    limits._require(limit, count, "the vector would have {} terms")
    return count
