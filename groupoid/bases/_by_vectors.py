"""Finite bases that users define by listing their vectors in another basis."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import Any, Self

import attrs
from typing_extensions import override

from groupoid._kernels import ziv
from groupoid._kernels.extended_float import ExtendedFloat, Floats
from groupoid._linear import planner
from groupoid._linear import vectors as as_terms
from groupoid._linear.degrees import Degrees
from groupoid._linear.elementary import Dense
from groupoid._linear.evaluation import ROUGH_BITS, Evaluator, FromParentTable
from groupoid._linear.node import Node, Reference
from groupoid._linear.operator import Operator
from groupoid._linear.region import Region
from groupoid._linear.sequence import Interval
from groupoid._linear.space import Space
from groupoid._matrices import elements
from groupoid._matrices.elements import Elements
from groupoid._matrices.matrix import Matrix
from groupoid._runtime.lazy import sympy
from groupoid._runtime.properties import cached_property
from groupoid._scalars.expression import Exact
from groupoid._scalars.field import Field
from groupoid._scalars.reading import Numbers
from groupoid._scalars.rings import Ring, Scalar
from groupoid._scalars.scalars import Public
from groupoid._spaces.subspace import span
from groupoid.bases import _columns
from groupoid.bases._basis import Basis, restore
from groupoid.bases._columns import HasBasis
from groupoid.bases._declaring import WHOLE, Part
from groupoid.bases._labels import Labels
from groupoid.bases._making import explained
from groupoid.bases._requiring import require_basis
from groupoid.errors import BasisError, UnavailableError

_SUBSPACE = ", or use SubspaceBasis for their span"


@explained
@attrs.frozen(slots=False, init=False)
class _ByVectors(Basis):
    parent: Basis
    vectors: tuple[tuple[Public, ...], ...]

    def __init__(
        self,
        parent: Basis,
        vectors: Iterable[Numbers | HasBasis | sympy.Matrix],
        *,
        _part: Part = WHOLE,
    ) -> None:
        require_basis(parent, "the parent")
        object.__setattr__(self, "_part", _part)
        given = _columns.listed(vectors)
        exact = [_columns.read(parent, vector, i) for i, vector in enumerate(given)]
        parent, cure = self._fitting(parent, exact)
        parent._as_parent()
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
        return self._oldest_parent._home_interval

    @cached_property
    def _oldest_parent(self) -> Basis:
        """The first in the line of parents that is not given by vectors."""
        return self.parent._oldest_parent if isinstance(self.parent, _ByVectors) else self.parent

    @override
    def _as_parent(self) -> None:
        super()._as_parent()
        _ = self._oldest_parent

    @override
    def _region(self, count: int, otherwise: Region | None) -> Region | None:
        return super()._region(count, otherwise) if self._space.is_univariate else Region(count)

    @override
    def _log_norms(self, count: int, region: Region) -> Floats:
        """A vector that is no function of one variable is as large as the sum of its terms."""
        if self._space.is_univariate:
            return super()._log_norms(count, region)

        def sums(balls: Ring) -> list[Scalar]:
            each = (as_terms.terms(self, balls.unit(i, count), balls) for i in range(count))
            return [balls.scalar(0) + sum(map(abs, terms.values())) for terms in each]

        return ExtendedFloat.of_balls(ziv.accurate_balls(sums, ROUGH_BITS)).log2()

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
    def _span(self) -> tuple[Space, Dense]:
        """The subspace, and the vectors in its reference basis."""
        if not self.parent._is_exact:
            raise UnavailableError(
                f"{self.parent!r} is known only in floats, so it cannot be told which subspace "
                "these vectors span: convert them to an exact basis, and make that the parent"
            )
        space, columns = span(self.parent, self._in_parent, self._scalar_ring)
        return space, Dense(columns)

    @override
    def _to_parent(self, count: int) -> Operator:
        return self._span[1]

    @property
    @override
    def _ambient(self) -> tuple[Node, Dense]:
        return self.parent, Dense(self._in_parent)

    @override
    def _new_evaluator(self, count: int) -> Evaluator:
        if self._space.is_univariate:
            return super()._new_evaluator(count)
        return FromParentTable(
            self, self.parent._evaluator(self.parent._space.size), self._ambient[1]
        )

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
        return reduced._unsliced  # The span may have become simpler.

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

    @property
    @override
    def _parent_basis(self) -> Node | None:
        return self._kept_part[0]

    @override
    def _to_parent(self, count: int) -> Operator:
        whole = self._kept_part[1]
        return (
            whole if count == whole.width else Dense(elements.resized(whole.elements, count, count))
        )

    @cached_property
    def _kept_part(self) -> tuple[Basis | None, Dense]:
        """The parent and the vectors, both sliced. Without a parent, they are in the monomials."""
        whole, kept, matrix = self._all_degrees, self._degrees, self._in_parent
        if kept == whole:
            return self.parent, Dense(matrix)
        parent: Basis | None = self.parent._with_degrees(kept)
        if kept.step > whole.step and not self.parent._has_parity(kept.stop or 0):
            parent, matrix = None, self._in_monomials
        positions = [self.parent._kept_degrees.index(degree) for degree in self._kept_degrees]
        rows = [[matrix.element(i, j) for j in positions] for i in positions]
        return parent, Dense(elements.from_rows(rows, matrix.ring))

    @cached_property
    def _in_monomials(self) -> Elements:
        parent, space = self.parent, self.parent._space
        if isinstance(parent, VectorBasis) and parent._part.degrees is None:
            return elements.product(parent._in_monomials, self._in_parent)
        of_parent = planner.matrix(Reference(space), parent, space.size, parent._scalar_ring)
        return elements.product(of_parent, self._in_parent)

    @cached_property
    @override
    def _space(self) -> Space:
        whole = self.parent._space
        return (
            whole
            if self._degrees == self._all_degrees
            else attrs.evolve(whole, degrees=self._degrees)
        )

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
        """The parents are asked from the oldest down, since there may be any number of them."""
        basis: Basis = self
        unasked = []
        while isinstance(basis, VectorBasis) and stop not in basis._parities:
            unasked.append(basis)
            basis = basis.parent
        for each in reversed(unasked):
            each._parities[stop] = each._own_parity(stop)
        return self._parities[stop]

    @cached_property
    def _parities(self) -> dict[int, bool]:
        return {}

    def _own_parity(self, stop: int) -> bool:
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
    return restore(VectorBasis, state, WHOLE, parent._degrees)
