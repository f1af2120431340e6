"""Exact coordinates that know their basis."""

from __future__ import annotations

from collections.abc import Iterable
from fractions import Fraction
from itertools import zip_longest
from typing import Generic, Never, SupportsIndex, TypeAlias, TypeVar, final

from flint import fmpq
from typing_extensions import override

from groupoid._linear import embedding, vectors
from groupoid._runtime.lazy import sympy
from groupoid._scalars import rings, scalars
from groupoid._scalars.expression import Exact
from groupoid._scalars.notation import fraction
from groupoid._scalars.reading import Number, Numbers, integer
from groupoid._values import checks, display, labels, mismatch
from groupoid._values.opaque import NotAnArray
from groupoid.bases import Basis
from groupoid.bases._requiring import require_basis
from groupoid.errors import OutOfRangeError

S = TypeVar("S", bound=Basis)
R = TypeVar("R", bound=Basis)
Nested: TypeAlias = "Iterable[Numbers] | Iterable[Nested]"
"""For a `Tensor`: a level of lists for each factor."""


@final
class Coordinates(NotAnArray, Generic[S]):
    """The exact coordinates of a vector in a basis, in ascending degree.

    An unbounded basis takes any number of values, and trailing zeros do not affect equality.

    >>> from groupoid.bases import Legendre
    >>> c = Coordinates(Legendre(), [1, "1/2", 3])
    >>> print(2 * c)
    2 P_0 + P_1 + 6 P_2
    >>> c("1/2")
    Fraction(7, 8)
    """

    __slots__ = ("_basis", "_exact", "_fractions")
    _as_array = ".values"

    def __init__(self, basis: S, values: Numbers | Nested | sympy.Matrix) -> None:
        require_basis(basis, "the first argument")
        self._basis: S = basis
        self._exact: tuple[Exact, ...] = labels.exact(basis, values)
        self._fractions: tuple[Fraction, ...] | None = None
        checks.require_length(basis, len(self._exact))

    @staticmethod
    def unit(basis: R, index: SupportsIndex) -> Coordinates[R]:
        """The coordinates of the basis vector at this position."""
        require_basis(basis, "the first argument")
        index = integer(index, "the index")
        length = basis.dimension or index + 1
        if not 0 <= index < length:
            last = f"to {length - 1}" if basis.dimension else "up"
            raise OutOfRangeError(f"{basis!r} has no vector {index}: count from 0 {last}")
        return Coordinates(basis, (int(i == index) for i in range(length)))

    @property
    def basis(self) -> S:
        """The basis that the values refer to."""
        return self._basis

    @property
    def values(self) -> tuple[Fraction, ...]:
        """The values, trailing zeros included, if they are rational."""
        if self._fractions is None:
            self._fractions = tuple(
                map(fraction, scalars.fractions(self._exact, "the values", ".to_sympy()"))
            )
        return self._fractions

    def to_sympy(self) -> sympy.Matrix:
        """The values as a column, which can also hold symbols and irrational numbers."""
        return sympy.Matrix(len(self._exact), 1, list(map(scalars.in_sympy, self._exact)))

    def expect(self, basis: type[R]) -> Coordinates[R]:
        """These coordinates, checked to be in a basis of this class and typed accordingly."""
        return _of(mismatch.narrowed(self._basis, basis, "the basis"), self._exact)

    def resized(self, n: SupportsIndex) -> Coordinates[S]:
        """The first `n` values, padded with zeros, in an unbounded basis."""
        count = checks.new_length(self._basis, n, "exact_length")
        return _of(self._basis, (self._exact + (fmpq(),) * count)[:count])

    def __call__(self, x: Number, *others: Number) -> Fraction:
        """The exact value of the polynomial at a point, which has a number for each variable."""
        checks.require_variables(self._basis, 1 + len(others))
        basis, point = self._basis, list(map(self._scalar, (x, *others)))
        own = rings.joined(vectors.ring_for([*point, *self._exact], basis), basis._space.value_ring)
        value = vectors.function(basis, own.scalars(self._exact), own)(own.scalars(point))
        cure = "groupoid.interop.to_sympy(c, x), or .to_sympy() for the coordinates"
        return fraction(scalars.fractions([own.exact(value)], "the value", cure)[0])

    def __add__(self, other: Coordinates[S] | Coordinates[Never]) -> Coordinates[S]:
        """The sum of two vectors in one basis."""
        return self._with(a + b for a, b in self._beside(other))

    def __sub__(self, other: Coordinates[S] | Coordinates[Never]) -> Coordinates[S]:
        """The difference of two vectors in one basis."""
        return self._with(a - b for a, b in self._beside(other))

    def __mul__(self, scalar: Number) -> Coordinates[S]:
        """The vector times a number."""
        mismatch.refuse_star(self, scalar)
        factor = self._scalar(scalar)
        return self._with(factor * value for value in self._exact)

    def __rmul__(self, scalar: Number) -> Coordinates[S]:
        """A number times the vector."""
        return self * scalar

    def __truediv__(self, scalar: Number) -> Coordinates[S]:
        """The vector divided by a number."""
        divisor = checks.divisor(self._scalar(scalar))
        return self._with(value / divisor for value in self._exact)

    def __neg__(self) -> Coordinates[S]:
        """The opposite vector."""
        return self * -1

    @override
    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Coordinates):
            return NotImplemented
        return self._basis == other._basis and all(a == b for a, b in self._beside(other))

    @override
    def __hash__(self) -> int:
        return hash((self._basis, *((i, value) for i, value in enumerate(self._exact) if value)))

    @override
    def __reduce__(self) -> tuple[object, ...]:
        return Coordinates, (self._basis, tuple(map(scalars.public, self._exact)))

    @override
    def __repr__(self) -> str:
        return f"Coordinates({self._basis!r}, [{', '.join(map(display.as_python, self._exact))}])"

    @override
    def __str__(self) -> str:
        return display.combination(self._basis, self._exact, as_latex=False)

    def _repr_latex_(self) -> str:
        return f"${display.combination(self._basis, self._exact, as_latex=True)}$"

    def _beside(self, other: Coordinates[S] | Coordinates[Never]) -> Iterable[tuple[Exact, Exact]]:
        if not isinstance(other, Coordinates) or other._basis != self._basis:
            raise mismatch.of_terms(self._basis, other, Coordinates)
        return zip_longest(self._exact, other._exact, fillvalue=fmpq())

    def _with(self, values: Iterable[Exact]) -> Coordinates[S]:
        return _of(self._basis, map(self._scalar, values))

    def _scalar(self, value: object) -> Exact:
        """A number in the field of these coordinates."""
        return rings.read_one(self._basis._space.field, value)

    def _in(self, target: R) -> Coordinates[R]:
        """The same vector in another basis of the same space."""
        found = vectors.converted(target, self._basis, self._exact)
        return _of(target, found)

    def _embedded(self, target: R) -> Coordinates[R]:
        """The same vector in a basis of another space."""
        own = vectors.ring_for(self._exact, target, self._basis)
        found = embedding.exactly(target, self._basis, own.scalars(self._exact), own)
        return _of(target, map(own.exact, found))


def _of(basis: R, exact: Iterable[Exact]) -> Coordinates[R]:
    """Coordinates from values that need no reading."""
    result: Coordinates[R] = Coordinates.__new__(Coordinates)
    result._basis, result._exact, result._fractions = basis, tuple(exact), None
    return result
