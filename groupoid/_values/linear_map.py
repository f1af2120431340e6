"""A linear map between two spaces, which knows the basis at each end."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from functools import partial
from typing import (
    TYPE_CHECKING,
    Any,
    ClassVar,
    Never,
    Protocol,
    SupportsIndex,
    TypeVar,
    final,
    overload,
)

from flint import fmpq
from typing_extensions import override

from groupoid._linear import eigen, expressions, map_solving, rank, thresholds, vectors
from groupoid._linear.change import Change
from groupoid._linear.dense import Dense
from groupoid._linear.map import Labelled, Map
from groupoid._linear.operator import Transpose
from groupoid._linear.power import signed_power
from groupoid._matrices import elements as matrices
from groupoid._matrices import solving
from groupoid._matrices.elements import Elements
from groupoid._matrices.floats import FloatMatrix
from groupoid._matrices.matrix import Matrix
from groupoid._runtime.lazy import sympy
from groupoid._scalars import rings, scalars
from groupoid._scalars.expression import Exact
from groupoid._scalars.reading import Number, Numbers, integer
from groupoid._scalars.scalars import Public
from groupoid._values import arrow_elements, checks, map_elements, mismatch
from groupoid._values.coordinate_array import CoordinateArray
from groupoid._values.coordinates import Coordinates, _of
from groupoid._values.linear import Linear
from groupoid._values.native_coordinates import NativeCoordinates
from groupoid.bases import Basis, Dual, VectorBasis
from groupoid.bases._requiring import ends_of, require_basis, require_one_field, require_same_space
from groupoid.bases._vector_basis import independent
from groupoid.errors import InputError

T = TypeVar("T", bound=Basis)
S = TypeVar("S", bound=Basis)
R = TypeVar("R", bound=Basis)
Q = TypeVar("Q", bound=Basis)
A = TypeVar("A")


class _PowerOfEndomorphism(Protocol):
    """The type of `**`. mypy ignores `self: LinearMap[R, R]`, but checks that of a descriptor."""

    @overload
    def __get__(
        self, instance: LinearMap[R, R], owner: object = None, /
    ) -> Callable[[SupportsIndex], LinearMap[R, R]]: ...
    @overload
    def __get__(self, instance: object, owner: object = None, /) -> Callable[[Never], object]: ...


@final
class LinearMap(Linear[T, S]):
    """A linear map. Column j of its matrix holds the image of the source's vector j.

    >>> from groupoid.bases import Monomial, Standard
    >>> at_ends = LinearMap(Standard(2), Monomial()[:3], [[1, -1, 1], [1, 1, 1]])
    >>> print(at_ends)
    Standard(2) <- Monomial()[:3]
         x^0  x^1  x^2
    e_0    1   -1    1
    e_1    1    1    1
    >>> print(*at_ends.kernel())
    -x^0 + x^2
    """

    __slots__ = ("_elements", "_made_of")

    def __init__(
        self,
        target: T,
        source: S,
        rows: Matrix | sympy.Matrix | Iterable[Numbers] | Sequence[Numbers | Coordinates[Dual[S]]],
    ) -> None:
        require_basis(target, "the target")
        require_basis(source, "the source")
        require_one_field(target, source)
        self._target, self._source = target, source
        matrix = arrow_elements.between(target, source, rows)
        self._elements: Elements | None = None if isinstance(matrix, FloatMatrix) else matrix
        self._made_of: Map = Labelled(target, source, Dense(matrix))

    # The algebra of maps.

    # No value has the type with `Never`. It stops mypy from bending an inline operand to fit.
    @overload
    def __matmul__(self, other: Linear[S, R] | Linear[Never, R]) -> LinearMap[T, R]: ...
    @overload
    def __matmul__(self, other: Coordinates[S] | Coordinates[Never]) -> Coordinates[T]: ...
    @overload
    def __matmul__(
        self, other: CoordinateArray[S] | CoordinateArray[Never]
    ) -> CoordinateArray[T]: ...
    @overload
    def __matmul__(
        self, other: NativeCoordinates[S, A] | NativeCoordinates[Never, A]
    ) -> NativeCoordinates[T, A]: ...
    @override
    def __matmul__(self, other: object) -> object:
        """This map after a map or a change of basis, or applied to coordinates in its source."""
        if isinstance(other, Linear):
            return composed(self, other)
        if not isinstance(other, Coordinates | CoordinateArray | NativeCoordinates):
            raise mismatch.of_operand(self, other)
        if other.basis != self._source:
            raise mismatch.of_vector(self, "takes", self._source, other.basis)
        if not isinstance(other, Coordinates):
            return other._image(self._target, self._operator)
        own = self._ring_with(other._exact)
        found = self._operator.image(own.scalars(other._exact), own)
        return _of(self._target, map(own.exact, found))

    @override
    def then(self, following: Linear[R, T] | Linear[R, Never]) -> LinearMap[R, S]:
        """Composition from left to right: `g.then(f)` is `f @ g`."""
        if not isinstance(following, Linear):
            raise mismatch.of_operand(self, following)
        after: Linear[R, Any] = following
        return composed(after, self)

    def _power(self, exponent: SupportsIndex) -> LinearMap[T, S]:
        """The map composed with itself, by squaring. A negative power is one of the inverse.

        Examples
        --------
        >>> from groupoid.bases import Standard
        >>> (LinearMap(Standard(2), Standard(2), [[1, 1], [1, 0]]) ** 10).matrix
        Matrix([[89, 55], [55, 34]])
        """
        count = integer(exponent, "the exponent")
        self._require_one_basis("power of a map")
        found = signed_power(self._operator, count, lambda: self.inverse()._operator)
        return of_operator(self._target, self._source, found)

    if TYPE_CHECKING:
        __pow__: ClassVar[_PowerOfEndomorphism]
    else:
        __pow__ = _power

    def __add__(self, other: Linear[T, S] | Linear[Never, Never]) -> LinearMap[T, S]:
        """The sum of two maps with the same ends. A change of basis counts as a map."""
        return self._combined([fmpq(1), fmpq(1)], self._alike(other))

    def __radd__(self, other: Linear[T, S] | Linear[Never, Never]) -> LinearMap[T, S]:
        return self + other

    def __sub__(self, other: Linear[T, S] | Linear[Never, Never]) -> LinearMap[T, S]:
        """The difference of two maps with the same ends."""
        return self._combined([fmpq(1), fmpq(-1)], self._alike(other))

    def __rsub__(self, other: Linear[T, S] | Linear[Never, Never]) -> LinearMap[T, S]:
        return -self + other

    def __mul__(self, scalar: Number) -> LinearMap[T, S]:
        """The map times a number."""
        mismatch.refuse_star(self, scalar)
        return self._combined([self._scalar(scalar)])

    def __rmul__(self, scalar: Number) -> LinearMap[T, S]:
        """A number times the map."""
        return self * scalar

    def __truediv__(self, scalar: Number) -> LinearMap[T, S]:
        """The map divided by a number."""
        return self._combined([1 / checks.divisor(self._scalar(scalar))])

    def __neg__(self) -> LinearMap[T, S]:
        """The opposite map."""
        return self * -1

    def between(self, target: R, source: Q) -> LinearMap[R, Q]:
        """The same map, in other bases of the same two spaces."""
        for new, old, role in ((target, self._target, "target"), (source, self._source, "source")):
            require_basis(new, f"the {role}")
            require_same_space(new, old)
        return of_operator(target, source, expressions.between(self._operator, target, source))

    @override
    def dual(self) -> LinearMap[Dual[S], Dual[T]]:
        """The map that pulls covectors back. Its matrix is the transpose."""
        target, source = Dual(self._source), Dual(self._target)
        return of_operator(target, source, Labelled(target, source, Transpose(self._operator)))

    @override
    def __getitem__(self, positions: slice) -> LinearMap[T, S]:
        """These rows and columns of the whole map, which need not be the product of such blocks."""
        target, source = self._target[positions], self._source[positions]
        if (target, source) == self._ends:
            return self
        return of_operator(target, source, expressions.block(self._operator, target, source))

    @override
    def expect(self, target: type[R], source: type[Q]) -> LinearMap[R, Q]:
        """This map, checked to join bases of these classes and typed accordingly."""
        return of_operator(*mismatch.narrowed_ends(self, target, source), self._operator)

    # The elements, and what follows from them.

    @property
    @override
    def matrix(self) -> Matrix:
        """The exact matrix, if its elements are rational or residues."""
        return Matrix._of(matrices.as_fractions(self._whole, "the map's .to_sympy()"))

    @override
    def to_sympy(self) -> sympy.Matrix:
        """The exact matrix in SymPy, which can also hold symbols and square roots."""
        return matrices.in_sympy(self._whole)

    @property
    def rank(self) -> int:
        """The dimension of the image. It warns if only the rounding of floats made it so high."""
        self._require_finite()
        return rank.of_map(self._operator, lambda: self._whole)

    def kernel(self) -> list[Coordinates[S]]:
        """A basis of the vectors that go to zero."""
        has_floats = self._operator.is_rounded or rank.precision_of(self._operator)
        if has_floats and self.rank == self._source.dimension:
            return []
        own = self._whole.ring
        return [_of(self._source, map(own.exact, v)) for v in solving.kernel(self._whole)]

    @overload
    def solve(self, result: Coordinates[T] | Coordinates[Never]) -> Coordinates[S]: ...
    @overload
    def solve(self, result: CoordinateArray[T] | CoordinateArray[Never]) -> CoordinateArray[S]: ...
    def solve(self, result: object) -> object:
        """The one vector whose image this is."""
        if not isinstance(result, Coordinates | CoordinateArray):
            raise mismatch.of_bare(self._target, result)
        if result.basis != self._target:
            raise mismatch.of_vector(self, "gives", self._target, result.basis)
        self._require_finite()
        if isinstance(result, CoordinateArray):
            return result._mapped(self._source, partial(map_solving.solve, self._operator))
        own = self._ring_with(result._exact)
        matrix = matrices.lifted(self._whole, rings.joined(self._whole.ring, own))
        found = solving.solution(matrix, own.scalars(result._exact))
        return _of(self._source, map(own.exact, found))

    @override
    def inverse(self) -> LinearMap[S, T]:
        """The map back."""
        found, height, width = self.rank, self._target.dimension, self._source.dimension
        if not height == width == found:
            raise InputError(
                f"this {height} x {width} map has rank {found}, so it is "
                f"{'singular' if height == width else 'not square'} and has no inverse: "
                "use .solve(c) for one vector, and .kernel() for what it loses"
            )
        ends = self._source, self._target
        is_long_array = self._operator.given_floats and found > thresholds.SHORT_MAP
        if self._operator.is_computed_in_floats or is_long_array:
            return of_operator(*ends, Labelled(*ends, map_solving.InverseMap(self._operator)))
        return of_operator(*ends, Labelled(*ends, Dense(self._whole.inverse())))

    def trace(self: LinearMap[R, R]) -> Public:
        """The sum of the diagonal: a `Fraction`, or a SymPy expression if it is not rational."""
        matrix = self._square("trace")
        total = sum(matrix.element(i, i) for i in range(matrix.shape[0]))
        return scalars.public(matrix.ring.exact(total))

    def determinant(self: LinearMap[R, R]) -> Public:
        """The determinant: a `Fraction`, or a SymPy expression if it is not rational."""
        return scalars.public(matrices.determinant(self._square("determinant")))

    def eigenvalues(self: LinearMap[R, R]) -> tuple[Public, ...]:
        """The exact eigenvalues, with repeats, in the order of `eigenbasis()`.

        A map that has no eigenbasis has them too. Each float of a map is read as its decimal.

        Returns
        -------
        tuple of Fraction or sympy.Expr
            They ascend by real part, except that an upper triangular map gives its diagonal.

        Raises
        ------
        UnavailableError
            If some lie outside a prime field, or have no formula in the map's symbols.

        Examples
        --------
        >>> from groupoid.bases import Standard
        >>> LinearMap(Standard(2), Standard(2), [[0, -1], [1, 0]]).eigenvalues()
        (-I, I)
        """
        return tuple(map(scalars.public, eigen.values(self._square("list of eigenvalues"))))

    def eigenbasis(self: LinearMap[R, R], name: str | None = None) -> VectorBasis:
        """A basis in which this map is diagonal. With the name "v" its vectors print as v_i."""
        return independent(self._source, eigen.vectors(self._square("eigenbasis")), name)

    # A value like any other.

    @override
    def __eq__(self, other: object) -> bool:
        """Whether the ends and the elements are equal. The other may be a change of basis."""
        if not isinstance(other, Linear):
            return NotImplemented
        if self._ends != other._ends:
            return False
        return map_elements.are_equal(self._operator, other._operator, lambda: self._whole)

    @override
    def __hash__(self) -> int:
        return hash((self._target, self._source))

    @override
    def __reduce__(self) -> tuple[object, ...]:
        return _unpickled, (list(self._operator.every_part()),)

    @override
    def __repr__(self) -> str:
        return map_elements.as_python(self._operator, lambda: self._whole)

    @property
    @override
    def _operator(self) -> Map:
        return self._made_of

    @property
    def _whole(self) -> Elements:
        if self._elements is None:
            self._require_finite()
            self._elements = matrices.plainest(map_elements.matrix_of(self._operator))
        return self._elements

    @override
    def _corner(self, height: int, width: int) -> Sequence[Sequence[Exact]]:
        return arrow_elements.corner(self._operator, height, width)

    def _require_one_basis(self, what: str) -> None:
        if self._ends[0] != self._ends[1]:
            raise mismatch.of_unequal_ends(self, what)

    def _square(self, what: str) -> Elements:
        self._require_one_basis(what)
        return self._whole

    def _alike(self, other: object) -> Map:
        if not isinstance(other, Linear) or other._ends != self._ends:
            raise mismatch.of_maps(self, other if isinstance(other, Linear) else None, other)
        return other._operator

    def _scalar(self, value: object) -> Exact:
        return rings.read_one(self._source._space.field, value)

    def _ring_with(self, values: Sequence[Exact]) -> rings.Ring:
        """The smallest ring that holds the map's elements and these numbers."""
        return rings.joined(self._operator.ring, vectors.ring_for(values, self._source))

    def _combined(self, weights: Sequence[Exact], *others: Map) -> LinearMap[T, S]:
        """The weighted sum of this map and the others."""
        total = expressions.combination(weights, [self._operator, *others])
        return of_operator(self._target, self._source, total)


def of_operator(target: T, source: S, operator: Map) -> LinearMap[T, S]:
    found: LinearMap[T, S] = LinearMap.__new__(LinearMap)
    found._target, found._source, found._made_of, found._elements = target, source, operator, None
    return found


def composed(left: Linear[T, S], right: Linear[S, R]) -> LinearMap[T, R]:
    if right.target != left.source:
        raise mismatch.of_arrows(left, right, is_invertible=isinstance(right._operator, Change))
    product = expressions.product(left._operator, right._operator)
    return of_operator(left.target, right.source, product)


def _unpickled(parts: list[Map]) -> LinearMap[Basis, Basis]:
    """Each part is pickled after its own parts, so that pickle need not recurse."""
    return of_operator(*ends_of(parts[-1]), parts[-1])
