"""The arrow: one for each ordered pair of bases of a space.

This module is the definition of the groupoid. An arrow has a target and a source; two compose
when the middle bases are equal; each basis has an identity; each arrow has an inverse.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import Any, Never, TypeVar, overload

from typing_extensions import override

from groupoid._linear import determinant
from groupoid._linear.change import Change
from groupoid._linear.map import Map
from groupoid._matrices.elements import in_sympy
from groupoid._matrices.matrix import Matrix
from groupoid._runtime.lazy import sympy
from groupoid._scalars.expression import Exact
from groupoid._scalars.reading import Numbers
from groupoid._scalars.scalars import Public, public
from groupoid._values import arrow_elements, checks, display, mismatch, path
from groupoid._values.coefficient_function import CoefficientFunction, between
from groupoid._values.coordinate_array import CoordinateArray
from groupoid._values.coordinates import Coordinates
from groupoid._values.explanation import Explanation, explain
from groupoid._values.linear import Linear
from groupoid._values.linear_map import LinearMap, composed
from groupoid._values.native_coordinates import NativeCoordinates
from groupoid.bases import Basis, Dual
from groupoid.bases._requiring import ends_of, require_basis, require_same_space
from groupoid.errors import BasisError

T = TypeVar("T", bound=Basis)
S = TypeVar("S", bound=Basis)
R = TypeVar("R", bound=Basis)
Q = TypeVar("Q", bound=Basis)
A = TypeVar("A")


class ChangeOfBasis(Linear[T, S]):
    """The arrow that takes coordinates in `source` to those of the same vector in `target`.

    The target comes first, so that arrows compose as matrices do. Nothing is computed until it is
    asked for. The two ends determine the elements, so `==` and `hash` look only at the ends.

    >>> from groupoid.bases import ChebyshevT, Legendre, Monomial
    >>> T, M, P = ChebyshevT(), Monomial(), Legendre()
    >>> print((ChangeOfBasis(T, M) @ ChangeOfBasis(M, P))[:3])
    ChebyshevT()[:3] <- Legendre()[:3]
         P_0  P_1  P_2
    T_0    1    0  1/4
    T_1    0    1    0
    T_2    0    0  3/4
    """

    __slots__ = ("_made_of", "_matrix")

    def __init__(self, target: T, source: S) -> None:
        require_basis(target, "the target")
        require_basis(source, "the source")
        require_same_space(target, source)
        self._target, self._source = target, source
        self._made_of: path.Path | None = None
        self._matrix: Matrix | None = None

    @staticmethod
    def from_matrix(
        target: R, source: Q, rows: Matrix | sympy.Matrix | Iterable[Numbers]
    ) -> ChangeOfBasis[R, Q]:
        """The arrow between two bases, after checking that `rows` is its matrix."""
        arrow = ChangeOfBasis(target, source)
        checks.require_finite(source)
        arrow_elements.require_equal(rows, path.product(arrow._path), repr(arrow))
        return arrow

    # The groupoid.

    @property
    def is_identity(self) -> bool:
        """Whether both ends are the same basis."""
        return self._target == self._source

    # No value has the type with `Never`. It stops mypy from bending an inline operand to fit.
    @overload  # type: ignore[override]
    def __matmul__(
        self, other: ChangeOfBasis[S, R] | ChangeOfBasis[Never, R]
    ) -> ChangeOfBasis[T, R]: ...
    @overload
    def __matmul__(self, other: LinearMap[S, R] | LinearMap[Never, R]) -> LinearMap[T, R]: ...
    @overload
    def __matmul__(self, other: Linear[S, R] | Linear[Never, R]) -> Linear[T, R]: ...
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
        """This arrow after an arrow or a map that ends at its source, or applied to coordinates."""
        if type(other) is CoordinateArray and other._basis is self._source:  # The commonest case.
            return other._in(self._target)
        if isinstance(other, ChangeOfBasis):
            if other.target != self.source:
                raise mismatch.of_arrows(self, other)
            return along(self.target, other.source, path.joined(self._path, other._path))
        if isinstance(other, Coordinates | CoordinateArray | NativeCoordinates):
            if other.basis != self.source:
                raise mismatch.of_coordinates(self, other.basis)
            return other._in(self.target)
        if isinstance(other, LinearMap):
            return composed(self, other)
        raise mismatch.of_operand(self, other)

    @overload
    def then(
        self, following: ChangeOfBasis[R, T] | ChangeOfBasis[R, Never]
    ) -> ChangeOfBasis[R, S]: ...
    @overload
    def then(self, following: LinearMap[R, T] | LinearMap[R, Never]) -> LinearMap[R, S]: ...
    @overload
    def then(self, following: Linear[R, T] | Linear[R, Never]) -> Linear[R, S]: ...
    @override
    def then(self, following: Linear[Any, Any]) -> object:
        """Composition from left to right: `g.then(f)` is `f @ g`."""
        if not isinstance(following, Linear):
            raise mismatch.of_operand(self, following)
        return following @ self

    @override
    def inverse(self) -> ChangeOfBasis[S, T]:
        """The arrow back, whose matrix is found by inverting."""
        return along(self.source, self.target, path.reverse(self._path))

    @override
    def dual(self) -> ChangeOfBasis[Dual[S], Dual[T]]:
        """The arrow for covectors, which runs the other way. Its matrix is the transpose."""
        return along(Dual(self.source), Dual(self.target), path.dual(self._path))

    @override
    def __getitem__(self, positions: slice) -> ChangeOfBasis[T, S]:
        """The arrow between the slices of both ends."""

        def cut(basis: Basis) -> Basis | None:
            try:
                return basis[positions]
            except BasisError:
                return None

        target, source = self.target[positions], self.source[positions]
        return along(target, source, path.mapped(self._path, cut))

    @override
    def expect(self, target: type[R], source: type[Q]) -> ChangeOfBasis[R, Q]:
        """This arrow, checked to join bases of these classes and typed accordingly."""
        return along(*mismatch.narrowed_ends(self, target, source), self._path)

    # The elements.

    @property
    @override
    def matrix(self) -> Matrix:
        """The exact matrix, computed the way the arrow was made: by products and inversions."""
        if self._matrix is None:
            checks.require_finite(self.source)
            self._matrix = arrow_elements.in_fractions(self._path)
        return self._matrix

    @override
    def to_sympy(self) -> sympy.Matrix:
        """The exact matrix in SymPy, which can also hold symbols and square roots."""
        checks.require_finite(self.source)
        return in_sympy(path.product(self._operator))

    def determinant(self) -> Public:
        """The determinant of the matrix: the signed volume of the source's cell in the target's.

        Returns
        -------
        Fraction or sympy.Expr
            It is never 0, and is negative if the two bases have opposite orientations.

        Examples
        --------
        >>> from groupoid.bases import Standard, VectorBasis
        >>> ChangeOfBasis(Standard(2), VectorBasis(Standard(2), [[0, 2], [3, 1]])).determinant()
        Fraction(-6, 1)
        """
        checks.require_finite(self.source)
        return public(determinant.of_change(self._operator))

    def triangular_order(self) -> tuple[int, ...] | None:
        """The order of source vectors that makes the matrix upper triangular, if there is one."""
        return arrow_elements.triangular_order(self._operator)

    @property
    def alpha(self) -> CoefficientFunction[T, S]:
        """The function of n and k that gives the coefficient of t[n-k] in s[n]."""
        return between(self.target, self.source, 1)

    @property
    def beta(self) -> CoefficientFunction[T, S]:
        """`alpha(n, 2k)`, for ends that both have definite parity."""
        return between(self.target, self.source, 2)

    def explain(self) -> Explanation:
        """The route, the exchange basis, the cases that apply, and how many elements are kept."""
        return explain(self._path)

    # A value like any other.

    @override
    def __eq__(self, other: object) -> bool:
        if not isinstance(other, ChangeOfBasis):
            return NotImplemented
        return bool(self.target == other.target and self.source == other.source)

    @override
    def __hash__(self) -> int:
        return hash((self.target, self.source))

    @override
    def __reduce__(self) -> tuple[object, ...]:
        return _unpickled, (list(self._path.every_part()),)

    @override
    def __repr__(self) -> str:
        return f"ChangeOfBasis({self.target!r}, {self.source!r})"

    @property
    def _path(self) -> path.Path:
        if self._made_of is None:
            self._made_of = Change(self._target, self._source)
        return self._made_of

    @property
    @override
    def _operator(self) -> Change:
        return Change(self._target, self._source)

    @override
    def _corner(self, height: int, width: int) -> Sequence[Sequence[Exact]]:
        return display.leading_rows(self._target, self._source, height)


def identity(basis: S) -> ChangeOfBasis[S, S]:
    """The arrow from a basis to itself. Identities on different bases are unequal."""
    return ChangeOfBasis(basis, basis)


def along(target: T, source: S, route: path.Path) -> ChangeOfBasis[T, S]:
    arrow: ChangeOfBasis[T, S] = ChangeOfBasis.__new__(ChangeOfBasis)
    arrow._target, arrow._source, arrow._made_of, arrow._matrix = target, source, route, None
    return arrow


def _unpickled(parts: list[Map]) -> ChangeOfBasis[Basis, Basis]:
    """Each part is pickled after its own parts, so that pickle need not recurse."""
    return along(*ends_of(parts[-1]), parts[-1])
