"""Finite bases that users define by listing their vectors in another basis."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from functools import cached_property
from typing import Protocol, runtime_checkable

import attrs
from flint import fmpq
from typing_extensions import override

from groupoid._definitions.constructions import Combination
from groupoid._definitions.definition import Definition, Interval
from groupoid._definitions.reference import reference
from groupoid._exact import matrices
from groupoid._fields import arithmetic, scalars
from groupoid._fields.expression import Exact
from groupoid._fields.scalars import Public
from groupoid._matrices import elements
from groupoid._matrices.elements import Elements
from groupoid._numbers.reading import Numbers, items
from groupoid._spaces.degrees import Degrees
from groupoid._spaces.space import Space
from groupoid.bases._basis import Basis, require_basis
from groupoid.errors import BasisError, CompositionError


@runtime_checkable
class _Coordinates(Protocol):
    @property
    def basis(self) -> Basis:
        """The basis that the values refer to."""

    @property
    def _exact(self) -> Sequence[Exact]: ...


@attrs.frozen(slots=False, init=False)
class VectorBasis(Basis):
    """A finite basis, each of whose vectors is given by its coordinates in `parent`.

    An unbounded parent is cut to the number of vectors. If the parent ascends by degree, trailing
    zeros may be left out. Subclass this to give the basis a static type of its own.

    >>> from groupoid.bases import Monomial
    >>> class Hats(VectorBasis): ...
    >>> Hats(Monomial(), [[1, -1], [0, 1]])
    Hats(Monomial()[:2], ((1, -1), (0, 1)))
    """

    parent: Basis
    vectors: tuple[tuple[Public, ...], ...]

    def __init__(self, parent: Basis, vectors: Iterable[Numbers | _Coordinates]) -> None:
        require_basis(parent, "the parent")
        rows = [_read(parent, v, i) for i, v in enumerate(items(vectors, "the vectors"))]
        if not rows or parent.dimension not in (None, len(rows)):
            raise BasisError(
                f"{len(rows)} vectors cannot be a basis for the span of {parent!r}: "
                f"give {parent.dimension or 'at least 1'}"
            )
        parent = parent[: len(rows)]
        object.__setattr__(self, "parent", parent)
        object.__setattr__(self, "vectors", tuple(_fit(parent, *row) for row in enumerate(rows)))
        self._require_independent()

    @cached_property
    def _columns(self) -> Elements:
        """The matrix to the parent, before any slicing."""
        columns = [list(map(scalars.read, vector)) for vector in self.vectors]
        own = arithmetic.of(self.parent._field, (x for column in columns for x in column))
        return elements.from_columns(map(own.scalars, columns), own)

    @override
    def _define(self) -> Definition:
        parent, whole, kept = self.parent._definition, self._all_degrees, self._degrees
        if kept == whole:
            return Combination(self, parent, self._columns)
        matrix = self._columns
        if kept.step > whole.step and not parent.has_parity(kept.stop or 0):
            parent, matrix = reference(parent.space), self._in_monomials
        positions = [self.parent._kept_degrees.index(degree) for degree in self._kept_degrees]
        rows = [[matrix.element(i, j) for j in positions] for i in positions]
        return Combination(
            self, parent.with_degrees(kept), elements.from_rows(rows, matrix.arithmetic)
        )

    @cached_property
    def _in_monomials(self) -> Elements:
        parent = self.parent._definition
        return elements.product(matrices.matrix(reference(parent.space), parent), self._columns)

    @cached_property
    @override
    def _space(self) -> Space:
        is_whole = self._degrees == self._all_degrees
        return (self.parent if is_whole else self.parent._with_degrees(self._degrees))._space

    @property
    @override
    def _all_degrees(self) -> Degrees:
        return self.parent._degrees

    @property
    @override
    def _home(self) -> Interval | None:
        return self.parent._home

    @cached_property
    @override
    def _is_graded(self) -> bool:
        return self.parent._is_graded and self._columns.is_upper_triangular

    @override
    def _has_parity(self, stop: int) -> bool:
        if self._all_degrees.step == 2 or not self._is_graded:
            return self._all_degrees.step == 2
        count = sum(degree < stop for degree in self.parent._kept_degrees)
        in_parent = self.parent._has_parity(stop)
        if self._all_degrees.is_quotient and not in_parent:
            return False
        matrix = self._columns if in_parent else self._in_monomials
        return all(matrix.element(i, j) == 0 for j in range(count) for i in range(j - 1, -1, -2))

    def _require_independent(self) -> None:
        matrix, count = self._columns, len(self.vectors)
        if matrix.is_upper_triangular and all(matrix.element(j, j) != 0 for j in range(count)):
            return
        _, pivots = elements.dense(matrix).echelon()
        if len(pivots) < count:
            index = min(set(range(count)) - set(pivots))
            is_zero = all(value == 0 for value in matrix.column(index))
            fault = "zero" if is_zero else "a combination of those before it"
            raise BasisError(
                f"the vectors are dependent: vector {index} (counting from 0) is {fault}, "
                "so replace it"
            )


def _read(parent: Basis, vector: object, index: int) -> list[Exact]:
    if isinstance(vector, _Coordinates):
        if vector.basis != parent:
            raise CompositionError(
                f"vector {index} is in {vector.basis!r}, not in {parent!r}: convert it first",
                parent,
                vector.basis,
            )
        vector = vector._exact
    return arithmetic.read(parent._field, vector, f"vector {index}")


def _fit(parent: Basis, index: int, values: Sequence[Exact]) -> tuple[Public, ...]:
    size = len(parent._kept_degrees)
    if any(values[size:]) or (len(values) != size and not parent._is_graded):
        raise BasisError(
            f"vector {index} has {len(values)} coordinates, but there are {size} vectors: "
            "give as many of each"
        )
    return tuple(map(scalars.public, [*values, *[fmpq()] * size][:size]))
