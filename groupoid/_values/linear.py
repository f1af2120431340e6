"""What changes of basis and linear maps share: two ends, a matrix in floats, and a display."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any, ClassVar, Generic, NoReturn, TypeVar, overload

import numpy as np
from numpy.typing import DTypeLike, NDArray
from typing_extensions import override

from groupoid._linear import map_floats
from groupoid._linear.columns import padded
from groupoid._linear.conditioning import quiet
from groupoid._linear.map import Map
from groupoid._runtime.lazy import scipy_sparse
from groupoid._scalars.expression import Exact
from groupoid._values import arrow_elements, checks, display, mismatch
from groupoid._values.opaque import NotAnArray
from groupoid.bases import Basis

T = TypeVar("T", bound=Basis)
S = TypeVar("S", bound=Basis)


class Linear(NotAnArray, Generic[T, S]):
    """A `ChangeOfBasis` or a `LinearMap`."""

    __slots__ = ("_source", "_target")
    _as_array = ".to_numpy()"
    __iter__: ClassVar[None] = None

    _target: T
    _source: S

    @property
    def target(self) -> T:
        """The basis of the results."""
        return self._target

    @property
    def source(self) -> S:
        """The basis of the inputs."""
        return self._source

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
