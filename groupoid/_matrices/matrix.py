"""The exact matrix that users see."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from contextlib import suppress
from fractions import Fraction
from typing import Any, ClassVar, final

import numpy as np
from flint import fmpq
from numpy.typing import DTypeLike, NDArray
from typing_extensions import override

from groupoid._matrices import elements
from groupoid._matrices.display import LabelledMatrix, shown
from groupoid._matrices.elements import Elements
from groupoid._matrices.packed import Packed
from groupoid._scalars import rings
from groupoid._scalars.field import QQ, Field, require_field
from groupoid._scalars.notation import fraction, latex, literal
from groupoid._scalars.reading import Numbers, brief, integer, items, rationals
from groupoid._scalars.rings import RATIONALS
from groupoid.errors import GroupoidError, InputError, OutOfRangeError, SpaceError, WrongTypeError


@final
class Matrix:
    """An exact matrix that holds only the elements that can be non-zero.

    It knows nothing of bases: `ChangeOfBasis` is the typed value, and this is its `.matrix`.

    >>> m = Matrix([[1, "1/2"], [0, 4]])
    >>> m[0, 1], m.stored
    (Fraction(1, 2), 3)
    >>> print(m.inverse())
    1  -1/8
    0   1/4
    """

    __slots__ = ("_packed",)
    __array_ufunc__: ClassVar[None] = None
    __iter__: ClassVar[None] = None

    def __init__(self, rows: Iterable[Numbers], field: Field = QQ) -> None:
        require_field(field)
        listed = rows.tolist() if hasattr(rows, "is_Matrix") and hasattr(rows, "tolist") else rows
        table = [rationals(row, f"row {i}") for i, row in enumerate(items(listed, "the rows"))]
        for index, row in enumerate(table):
            if len(row) != len(table[0]) or not row:
                raise InputError(
                    f"row {index} has {len(row)} elements, and row 0 has {len(table[0])}: "
                    "give every row the same number, from 1 up"
                )
        own = rings.of(field) if table else RATIONALS
        self._packed: Elements = elements.from_rows(list(map(own.scalars, table)), own)

    @classmethod
    def _of(cls, packed: Elements) -> Matrix:
        matrix = cls.__new__(cls)
        matrix._packed = packed
        return matrix

    @property
    def shape(self) -> tuple[int, int]:
        """The numbers of rows and columns."""
        return self._packed.shape

    @property
    def field(self) -> Field:
        """The field that it multiplies and inverts in. Residues run from 0 to p - 1."""
        return self._packed.ring.field

    @property
    def stored(self) -> int:
        """How many elements are held: all, the upper triangle, or with parity half of that."""
        return self._packed.stored

    @property
    def is_upper_triangular(self) -> bool:
        """Whether every element below the diagonal is zero."""
        return self._packed.is_upper_triangular

    @property
    def T(self) -> Matrix:
        """The transpose.

        Examples
        --------
        >>> Matrix([[1, 2, 3], [4, 5, 6]]).T
        Matrix([[1, 4], [2, 5], [3, 6]])
        """
        return Matrix._of(elements.transposed(self._packed))

    def tolist(self) -> list[list[Fraction]]:
        """The rows, zeros included."""
        if isinstance(self._packed, Packed):
            return self._packed.fractions()
        return [[fraction(value) for value in row] for row in self._rows()]

    def __array__(self, dtype: DTypeLike | None = None, copy: bool | None = None) -> NDArray[Any]:
        """An array of `Fraction` objects, unless another dtype is asked for."""
        return np.array(self.tolist(), dtype or object)

    def inverse(self) -> Matrix:
        """The inverse, by back substitution if this is triangular."""
        if self.shape[0] != self.shape[1]:
            raise InputError(f"a matrix of shape {self.shape} has no inverse: give a square one")
        return Matrix._of(self._packed.inverse())

    def __getitem__(self, index: tuple[int, int]) -> Fraction:
        """The element in a row and a column; negative indices count from the end."""
        if not isinstance(index, tuple) or len(index) != 2:
            raise WrongTypeError(
                f"{brief(index)} is not a row and a column: write matrix[i, j], or use .tolist()"
            )
        height, width = self.shape
        row, column = (integer(i, "a matrix index (slice the arrow instead)") for i in index)
        if not (-height <= row < height and -width <= column < width):
            raise OutOfRangeError(
                f"[{row}, {column}] is outside a {height} x {width} matrix: "
                f"use indices from 0 to {height - 1}, and from 0 to {width - 1}"
            )
        return fraction(self._element(row % height, column % width))

    def __matmul__(self, other: Matrix) -> Matrix:
        """The product, which skips the elements known to be zero."""
        if not isinstance(other, Matrix):
            raise WrongTypeError(
                f"a Matrix multiplies another Matrix, not {brief(other)}: "
                "to convert a vector, write arrow @ Coordinates(basis, values)"
            )
        if self.field != other.field:
            raise SpaceError(
                f"one matrix is over {self.field} and the other over {other.field}: "
                "give both one field, as in Matrix(rows, field=GF(7))"
            )
        if self.shape[1] != other.shape[0]:
            raise InputError(
                f"cannot multiply shapes {self.shape} and {other.shape}: "
                "give the columns of the first and the rows of the second one size"
            )
        return Matrix._of(elements.product(self._packed, other._packed))

    @override
    def __eq__(self, other: object) -> bool:
        """Whether the elements are equal. The other may be a list of rows or a SymPy matrix."""
        if isinstance(other, list) or getattr(other, "is_Matrix", False):
            rows: Any = other
            with suppress(GroupoidError):
                other = Matrix(rows, field=self.field)
        if not isinstance(other, Matrix):
            return NotImplemented
        left, right = self._packed, other._packed
        if isinstance(left, Packed) and isinstance(right, Packed):
            stride = min(left.stride, right.stride)
            return left.with_stride(stride) == right.with_stride(stride)
        return left.ring == right.ring and self._rows() == other._rows()

    @override
    def __hash__(self) -> int:
        return hash(tuple(self._element(j, j) for j in range(min(self.shape))))

    @override
    def __reduce__(self) -> tuple[object, ...]:
        return Matrix._of, (self._packed,)

    @override
    def __repr__(self) -> str:
        height, width = self.shape
        field = f", field={self.field}" if self.field.characteristic else ""
        if (shown(height), shown(width)) != self.shape:
            return f"<Matrix {height} x {width}, {self.stored} stored{field}>"
        rows = (", ".join(map(literal, row)) for row in self._rows())
        return "Matrix([" + ", ".join(f"[{row}]" for row in rows) + f"]{field})"

    @override
    def __str__(self) -> str:
        return self._grid(str).text()

    def _repr_latex_(self) -> str:
        return f"$${self._grid(latex).latex()}$$"

    def _grid(self, write: Callable[[str], str]) -> LabelledMatrix:
        height, width = map(shown, self.shape)
        cells = [[write(str(self._element(i, j))) for j in range(width)] for i in range(height)]
        return LabelledMatrix(
            cells, more_rows=height != self.shape[0], more_columns=width != self.shape[1]
        )

    def _element(self, row: int, column: int) -> fmpq:
        value = self._packed.element(row, column)
        return value if isinstance(value, fmpq) else fmpq(int(value))

    def _rows(self) -> list[list[fmpq]]:
        if self._packed.ring is RATIONALS:
            return self._packed.rows()
        return [[fmpq(int(value)) for value in row] for row in self._packed.rows()]


def require_over(field: Field, value: object) -> None:
    """Refuse a `Matrix` whose elements are the residues of another field."""
    if isinstance(value, Matrix) and value.field not in (QQ, field):
        raise SpaceError(f"the matrix is over {value.field}, not {field}: give one over that field")
