"""What changes of basis and linear maps share: two ends, `@`, a matrix and a display."""

from __future__ import annotations

from collections.abc import Sequence
from typing import (
    TYPE_CHECKING,
    Any,
    ClassVar,
    Generic,
    Never,
    NoReturn,
    TypeVar,
    overload,
)

import numpy as np
from numpy.typing import DTypeLike, NDArray
from typing_extensions import override

from groupoid._linear import map_floats
from groupoid._linear.columns import padded
from groupoid._linear.conditioning import quiet
from groupoid._linear.map import Map
from groupoid._matrices.matrix import Matrix
from groupoid._runtime.lazy import scipy_sparse, sympy
from groupoid._scalars.expression import Exact
from groupoid._values import arrow_elements, checks, display, mismatch
from groupoid._values.coordinate_array import CoordinateArray
from groupoid._values.coordinates import Coordinates
from groupoid._values.native_coordinates import NativeCoordinates
from groupoid._values.opaque import NotAnArray
from groupoid.bases import Basis, Dual
from groupoid.errors import WrongTypeError

T = TypeVar("T", bound=Basis)
S = TypeVar("S", bound=Basis)
R = TypeVar("R", bound=Basis)
Q = TypeVar("Q", bound=Basis)
A = TypeVar("A")


class Linear(NotAnArray, Generic[T, S]):
    """The type of either a `ChangeOfBasis[T, S]` or a `LinearMap[T, S]`.

    Use it to annotate a function that takes both, or with `isinstance`. It has what they share.

    Examples
    --------
    >>> from groupoid import ChangeOfBasis
    >>> from groupoid.bases import Legendre, Monomial
    >>> from groupoid.operators import derivative
    >>> def of_third(step: Linear[Monomial, Legendre]) -> Coordinates[Monomial]:
    ...     return step @ Coordinates.unit(step.source, 2)
    >>> print(of_third(ChangeOfBasis(Monomial(), Legendre())))
    -1/2 x^0 + 3/2 x^2
    >>> print(of_third(derivative(Monomial(), Legendre())))
    3 x^1
    """

    __slots__ = ("_source", "_target")
    _as_array = ".to_numpy()"
    __iter__: ClassVar[None] = None

    _target: T
    _source: S

    def __init__(self, target: T, source: S) -> None:
        raise WrongTypeError(
            "Linear is only a type: make a ChangeOfBasis(target, source), "
            "or a LinearMap(target, source, rows)"
        )

    @property
    def target(self) -> T:
        """The basis of the results."""
        return self._target

    @property
    def source(self) -> S:
        """The basis of the inputs."""
        return self._source

    # No value has the type with `Never`. It stops mypy from bending an inline operand to fit.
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
    def __matmul__(self, other: object) -> object:
        """This after an arrow or a map that ends at its source, or applied to coordinates."""
        raise NotImplementedError

    def then(self, following: Linear[R, T] | Linear[R, Never]) -> Linear[R, S]:
        """Composition from left to right: `g.then(f)` is `f @ g`."""
        raise NotImplementedError

    def inverse(self) -> Linear[S, T]:
        """The arrow or the map back. A map may have none."""
        raise NotImplementedError

    def dual(self) -> Linear[Dual[S], Dual[T]]:
        """The arrow or the map that pulls covectors back. Its matrix is the transpose."""
        raise NotImplementedError

    def __getitem__(self, positions: slice) -> Linear[T, S]:
        """The arrow or the map between the slices of both ends."""
        raise NotImplementedError

    def expect(self, target: type[R], source: type[Q]) -> Linear[R, Q]:
        """The same, checked to join bases of these classes and typed accordingly."""
        raise NotImplementedError

    @property
    def matrix(self) -> Matrix:
        """The exact matrix, if its elements are rational or residues."""
        raise NotImplementedError

    def to_sympy(self) -> sympy.Matrix:
        """The exact matrix in SymPy, which can also hold symbols and square roots."""
        raise NotImplementedError

    if not TYPE_CHECKING:  # Hidden, so that checkers go on rejecting `[1, 2] @ arrow`.

        def __rmatmul__(self, other: object) -> NoReturn:
            raise mismatch.of_operand(self, other)

        def __mul__(self, other: object = None) -> NoReturn:
            """A `LinearMap` has its own. The multiples of an arrow are not changes of basis."""
            mismatch.refuse_star(self, other)
            raise mismatch.of_arithmetic(self)

        def __truediv__(self, other: object = None) -> NoReturn:
            """Likewise."""
            raise mismatch.of_arithmetic(self)

        def __pow__(self, exponent: object) -> NoReturn:
            """Likewise."""
            raise WrongTypeError(
                f"only a LinearMap has powers, and {self!r} is an arrow: "
                "for the arrow back, use .inverse()"
            )

        __rmul__, __neg__ = __mul__, __truediv__

        def __add__(self, other: object) -> object:
            """A `LinearMap` on the right answers for itself."""
            if isinstance(other, Linear) and not isinstance(other, type(self)):
                return NotImplemented
            raise mismatch.of_arithmetic(self)

        __sub__ = __add__

    @overload
    def to_numpy(self, dtype: type[float] = float) -> NDArray[np.float64]: ...
    @overload
    def to_numpy(self, dtype: DTypeLike) -> NDArray[Any]: ...
    def to_numpy(self, dtype: DTypeLike = float) -> NDArray[Any]:
        """The matrix in floats. If any element is complex, ask for that dtype.

        Each element is correctly rounded, except that beyond size 16 a matrix that rests on floats
        or on Gauss's nodes is computed in floats, as a conversion is.
        """
        self._require_finite()
        return arrow_elements.as_floats(
            map_floats.matrix(self._operator), dtype, lambda: repr(self)
        )

    def to_scipy(self, dtype: DTypeLike = float) -> scipy_sparse.csr_array:
        """The matrix as a SciPy sparse array. A long banded one is never made dense."""
        self._require_finite()
        found = map_floats.sparse(self._operator)
        if found is None:
            return scipy_sparse.csr_array(self.to_numpy(dtype))
        found.data = arrow_elements.as_floats(found.data, dtype, lambda: repr(self))
        return found

    @override
    def __str__(self) -> str:
        return display.text(self._target, self._source, self._shown)

    def _repr_latex_(self) -> str:
        return display.as_latex(self._target, self._source, self._shown)

    def _shown(self, height: int, width: int) -> Sequence[Sequence[Exact | complex]]:
        if self._operator.is_exact and not self._operator.is_computed_in_floats:
            return self._corner(height, width)
        units = np.eye(self._source.dimension or width, width)
        with quiet():
            columns = map_floats.apply(self._operator, units, 0)
        rows: list[list[complex]] = padded(columns, height)[:height].tolist()
        return rows

    @property
    def _operator(self) -> Map:
        raise NotImplementedError

    def _corner(self, height: int, width: int) -> Sequence[Sequence[Exact]]:
        raise NotImplementedError

    @property
    def _ends(self) -> tuple[Basis, Basis]:
        return self._target, self._source

    def _require_finite(self) -> None:
        checks.require_finite(self._source)
        checks.require_finite(self._target)
