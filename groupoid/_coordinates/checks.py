"""What coordinates and arrows require of their bases, beyond ends that meet."""

from typing import TypeVar

from groupoid import limits
from groupoid._definitions.definition import Definition
from groupoid._numbers.reading import integer
from groupoid._spaces.space import Polynomials
from groupoid.bases import Basis
from groupoid.errors import InputError, OutOfRangeError, UnavailableError

N = TypeVar("N")


def require_length(basis: Basis, length: int) -> None:
    if basis.dimension not in (None, length):
        raise InputError(
            f"{basis!r} has {basis.dimension} vectors, but {length} coordinates were given: "
            f"give exactly {basis.dimension}, or choose a basis of another size"
        )


def require_finite(basis: Basis | Definition) -> int:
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
        is_quotient = isinstance(basis._space, Polynomials)
        cure = "keep the lowest degrees" if is_quotient else "read .values instead"
        raise UnavailableError(
            f"{basis!r} spans {basis._space}, so its coordinates have no value at a point: {cure}"
        )


def require_one_vector(shape: tuple[int, ...]) -> None:
    if len(shape) != 1:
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
            "values: convert them to an unbounded basis first, or to a basis of that size"
        )
    limits._require(limit, count, "the vector would have {} terms")
    return count
