"""Finite bases that users define by listing their vectors in another basis."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from functools import cached_property
from typing import Any, Self

import attrs
from typing_extensions import override

from groupoid._definitions.constructions import Combination, Span
from groupoid._definitions.definition import Definition, Interval
from groupoid._definitions.reference import reference
from groupoid._exact import matrices, terms
from groupoid._matrices import elements
from groupoid._matrices.elements import Elements
from groupoid._matrices.matrix import Matrix
from groupoid._runtime.lazy import sympy
from groupoid._scalars.expression import Exact
from groupoid._scalars.field import Field
from groupoid._scalars.reading import Numbers
from groupoid._scalars.scalars import Public
from groupoid._spaces.degrees import Degrees
from groupoid._spaces.space import Space
from groupoid.bases import _columns
from groupoid.bases._basis import Basis, require_basis, restore
from groupoid.bases._columns import HasBasis
from groupoid.bases._labels import Labels
from groupoid.errors import BasisError

_SUBSPACE = ", or use SubspaceBasis for their span"


@attrs.frozen(slots=False, init=False)
class _ByVectors(Basis):
    parent: Basis
    vectors: tuple[tuple[Public, ...], ...]

    def __init__(self, parent: Basis, vectors: Iterable[Numbers | HasBasis | sympy.Matrix]) -> None:
        require_basis(parent, "the parent")
        given = _columns.listed(vectors)
        exact = [_columns.read(parent, vector, i) for i, vector in enumerate(given)]
        parent, cure = self._fitting(parent, exact)
        object.__setattr__(self, "parent", parent)
        object.__setattr__(self, "vectors", _columns.fitted(parent, exact, cure))
        _columns.require_independent(self._in_parent)
        _columns.warn_if_nearly_dependent(given, self._in_parent)

    @classmethod
    def from_columns(cls, parent: Basis, matrix: Iterable[Numbers] | Matrix | sympy.Matrix) -> Self:
        """The basis whose vectors are the columns of a matrix, as `numpy.linalg.eig` gives them."""
        columns: list[Any] = _columns.of_matrix(matrix)
        return cls(parent, columns)

    @staticmethod
    def _fitting(parent: Basis, vectors: Sequence[Sequence[Exact]]) -> tuple[Basis, str]:
        """The parent cut to size, and the cure for a vector of another length."""
        raise NotImplementedError

    @cached_property
    def _in_parent(self) -> Elements:
        """The matrix to the parent, before any slicing."""
        return _columns.as_matrix(self.vectors, self._scalar_field)

    @cached_property
    @override
    def _scalar_field(self) -> Field:
        return self.parent._scalar_field

    @property
    @override
    def _home_interval(self) -> Interval | None:
        return self.parent._home_interval

    @override
    def _reduced(self, field: Field) -> Self:
        parent = self.parent.over(field)
        exact = [_columns.read(parent, vector, i) for i, vector in enumerate(self.vectors)]
        reduced = (
            super()
            ._reduced(field)
            ._changed(parent=parent, vectors=_columns.fitted(parent, exact, ""))
        )
        _columns.require_independent(reduced._in_parent)
        return reduced


class SubspaceBasis(_ByVectors):
    """A basis of the span of some vectors, which are fewer than `parent` has.

    An arrow joins two bases just when their spans are equal, and `convert` passes in and out.
    Subclass this to give the basis a static type of its own.

    >>> from groupoid import Coordinates, convert
    >>> from groupoid.bases import Standard
    >>> plane = SubspaceBasis(Standard(3), [[1, -1, 0], [0, 1, -1]])
    >>> convert(Coordinates(Standard(3), [2, 1, -3]), plane).values
    (Fraction(2, 1), Fraction(3, 1))
    """

    @staticmethod
    @override
    def _fitting(parent: Basis, vectors: Sequence[Sequence[Exact]]) -> tuple[Basis, str]:
        if not vectors:
            raise BasisError("there are no vectors: give at least one")
        size = parent.dimension or max(len(vectors) + 1, *map(len, vectors))
        if len(vectors) >= size:
            raise BasisError(
                f"{len(vectors)} vectors are not fewer than the {size} of {parent!r}: "
                "give fewer, or use VectorBasis for the whole space"
            )
        return parent[:size], "give one for each vector of the parent"

    @cached_property
    def _span(self) -> tuple[Space, Elements]:
        return terms.span(self.parent._definition, self._in_parent, self._scalar_ring)

    @override
    def _define(self) -> Definition:
        space, columns = self._span
        return Span(self, reference(space), columns, self.parent._definition, self._in_parent)

    @cached_property
    @override
    def _space(self) -> Space:
        return self._span[0]

    @property
    @override
    def _all_degrees(self) -> Degrees:
        return self._space.degrees

    @override
    def _has_parity(self, stop: int) -> bool:
        return self._all_degrees.step == 2

    @override
    def _reduced(self, field: Field) -> Self:
        reduced = super()._reduced(field)
        return reduced._with_degrees(reduced._all_degrees)  # The span may have become simpler.

    @property
    @override
    def _labels(self) -> Labels:
        degrees = self._degrees
        return attrs.evolve(super()._labels, index=lambda n: (n - degrees.start) // degrees.step)


class VectorBasis(_ByVectors):
    """A finite basis, each of whose vectors is given by its coordinates in `parent`.

    An unbounded parent is cut to the number of vectors. If the parent ascends by degree, trailing
    zeros may be left out. Subclass this to give the basis a static type of its own.

    >>> from groupoid.bases import Monomial
    >>> class Hats(VectorBasis): ...
    >>> Hats(Monomial(), [[1, -1], [0, 1]])
    Hats(Monomial()[:2], ((1, -1), (0, 1)))
    """

    @staticmethod
    @override
    def _fitting(parent: Basis, vectors: Sequence[Sequence[Exact]]) -> tuple[Basis, str]:
        if not vectors or parent.dimension not in (None, len(vectors)):
            fewer = 0 < len(vectors) < (parent.dimension or 0)
            raise BasisError(
                f"{len(vectors)} vectors cannot be a basis for the span of {parent!r}: give "
                f"{parent.dimension or 'at least 1'}{_SUBSPACE * fewer}"
            )
        other = "" if parent.dimension else _SUBSPACE
        return parent[: len(vectors)], f"give as many of each as there are vectors{other}"

    @override
    def _define(self) -> Definition:
        parent, whole, kept = self.parent._definition, self._all_degrees, self._degrees
        if kept == whole:
            return Combination(self, parent, self._in_parent)
        matrix = self._in_parent
        if kept.step > whole.step and not parent.has_parity(kept.stop or 0):
            parent, matrix = reference(parent.space), self._in_monomials
        positions = [self.parent._kept_degrees.index(degree) for degree in self._kept_degrees]
        rows = [[matrix.element(i, j) for j in positions] for i in positions]
        return Combination(self, parent.with_degrees(kept), elements.from_rows(rows, matrix.ring))

    @cached_property
    def _in_monomials(self) -> Elements:
        parent = self.parent._definition
        return elements.product(matrices.matrix(reference(parent.space), parent), self._in_parent)

    @cached_property
    @override
    def _space(self) -> Space:
        is_whole = self._degrees == self._all_degrees
        return (self.parent if is_whole else self.parent._with_degrees(self._degrees))._space

    @property
    @override
    def _all_degrees(self) -> Degrees:
        return self.parent._degrees

    @cached_property
    @override
    def _is_graded(self) -> bool:
        return self.parent._is_graded and self._in_parent.is_upper_triangular

    @override
    def _has_parity(self, stop: int) -> bool:
        if self._all_degrees.step == 2 or not self._is_graded:
            return self._all_degrees.step == 2
        count = sum(degree < stop for degree in self.parent._kept_degrees)
        in_parent = self.parent._has_parity(stop)
        if self._all_degrees.is_quotient and not in_parent:
            return False
        matrix = self._in_parent if in_parent else self._in_monomials
        return all(matrix.element(i, j) == 0 for j in range(count) for i in range(j - 1, -1, -2))


def independent(parent: Basis, vectors: Sequence[Sequence[Exact]]) -> VectorBasis:
    """The basis of vectors that are known to be independent, which can be slow to check."""
    state = {"parent": parent, "vectors": _columns.fitted(parent, vectors, "")}
    return restore(VectorBasis, state, parent._degrees, parent._scalar_field)
