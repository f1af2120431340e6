"""Bases that are made from others."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import cached_property

import attrs
from typing_extensions import override

from groupoid._definitions.definition import Definition
from groupoid._definitions.reference import reference
from groupoid._matrices import elements
from groupoid._matrices.elements import Elements
from groupoid._scalars.formula_algebra import Algebra
from groupoid._scalars.rings import RATIONALS, AnalyticRing, Balls, Ring, Scalar


@attrs.frozen(slots=False, eq=False, repr=False)
class Derived(Definition):
    """A basis whose vectors are given in a parent, which is another basis of the same space."""

    parent: Definition

    def to_parent(self, values: Sequence[Scalar], ring: Ring) -> list[Scalar]:
        raise NotImplementedError

    def from_parent(self, values: Sequence[Scalar], ring: Ring) -> list[Scalar]:
        raise NotImplementedError

    def after(self, from_parent: Elements) -> Elements:
        """The matrix from this basis, given that from its parent."""
        raise NotImplementedError

    def before(self, to_parent: Elements) -> Elements:
        """The matrix to this basis, given that to its parent."""
        raise NotImplementedError


@attrs.frozen(slots=False, eq=False, repr=False)
class Combination(Derived):
    """The vectors are the columns of a matrix."""

    columns: Elements

    @override
    def to_parent(self, values: Sequence[Scalar], ring: Ring) -> list[Scalar]:
        return elements.lifted(self.columns, ring).times(values)

    @override
    def from_parent(self, values: Sequence[Scalar], ring: Ring) -> list[Scalar]:
        return self._inverse_in(ring).times(values)

    @override
    def after(self, from_parent: Elements) -> Elements:
        return elements.product(from_parent, self.columns)

    @override
    def before(self, to_parent: Elements) -> Elements:
        return elements.product(self._inverse_in(to_parent.ring), to_parent)

    def _inverse_in(self, ring: Ring) -> Elements:
        if isinstance(ring, Balls) and self.columns.ring is not RATIONALS:
            return elements.lifted(self.columns, ring).inverse()  # Far quicker than exactly.
        return elements.lifted(self._inverse, ring)

    @cached_property
    def _inverse(self) -> Elements:
        return self.columns.inverse()


@attrs.frozen(slots=False, eq=False, repr=False)
class Span(Combination):
    """A basis of a subspace. Its parent is the reference basis there; it was given in `ambient`."""

    ambient: Definition
    in_ambient: Elements

    def to_ambient(self, values: Sequence[Scalar], ring: Ring) -> list[Scalar]:
        return elements.lifted(self.in_ambient, ring).times(values)

    def from_ambient(
        self, values: Sequence[Scalar], ring: Ring
    ) -> tuple[list[Scalar], list[Scalar]]:
        """The coordinates that match some of the values, and by how much they miss the others."""
        rows, inverse = self._solving
        found = elements.lifted(inverse, ring).times([values[i] for i in rows])
        again = self.to_ambient(found, ring)
        return found, [values[i] - again[i] for i in sorted(set(range(len(values))) - set(rows))]

    @cached_property
    def _solving(self) -> tuple[list[int], Elements]:
        """Independent rows of the matrix, and their inverse."""
        matrix = elements.dense(self.in_ambient)
        _, rows = matrix.transposed().echelon()
        every = matrix.rows()
        return rows, elements.from_rows([every[i] for i in rows], matrix.ring).inverse()


@attrs.frozen(slots=False, eq=False, repr=False)
class Scaled(Derived):
    """Each vector is a multiple of the parent's."""

    _factors: Callable[[range, Ring], list[Scalar]]

    def factors(self, count: int, ring: Ring) -> list[Scalar]:
        return self._factors(self.degrees.first(count), ring)

    @override
    def require_reducible(self) -> None:
        self.parent.require_reducible()
        self.factors(self.size, self.ring)

    @override
    def to_parent(self, values: Sequence[Scalar], ring: Ring) -> list[Scalar]:
        return [v * f for v, f in zip(values, self.factors(len(values), ring), strict=True)]

    @override
    def from_parent(self, values: Sequence[Scalar], ring: Ring) -> list[Scalar]:
        return [v / f for v, f in zip(values, self.factors(len(values), ring), strict=True)]

    @override
    def after(self, from_parent: Elements) -> Elements:
        ring, factors = (
            from_parent.ring,
            self.factors(self.size, from_parent.ring),
        )
        rows = ([v * f for v, f in zip(row, factors, strict=True)] for row in from_parent.rows())
        return elements.from_rows(list(rows), ring)

    @override
    def before(self, to_parent: Elements) -> Elements:
        ring = to_parent.ring
        pairs = zip(to_parent.rows(), self.factors(self.size, ring), strict=True)
        return elements.from_rows([[v / f for v in row] for row, f in pairs], ring)


@attrs.frozen(slots=False, eq=False, repr=False)
class Alias(Scaled):
    """The parent's own vectors, under another name."""

    _factors: Callable[[range, Ring], list[Scalar]] = attrs.field(
        init=False, default=lambda degrees, m: m.scalars([1] * len(degrees))
    )


@attrs.frozen(slots=False, eq=False, repr=False)
class Normalised(Scaled):
    """An orthogonal parent's vectors over their norms, under a weight with this integral."""

    mass: Callable[[AnalyticRing], Scalar]
    squared_norm: Callable[[Algebra, Scalar], Scalar]
    """That of the parent's vector n, in units of the mass, as a formula."""


@attrs.frozen(slots=False, eq=False, repr=False)
class DualOf(Derived):
    """The dual of `primal`. Its parent is the reference basis of the dual space."""

    primal: Definition
    _matrix: Callable[[Definition, Definition, Ring], Elements]
    """Gives the matrix between two bases of the primal space."""

    def matrix_from(self, other: DualOf, ring: Ring) -> Elements:
        return elements.transposed(self._matrix(other.primal, self.primal, ring))

    @override
    def to_parent(self, values: Sequence[Scalar], ring: Ring) -> list[Scalar]:
        return self._to_reference(ring).times(values)

    @override
    def from_parent(self, values: Sequence[Scalar], ring: Ring) -> list[Scalar]:
        return self._from_reference(ring).times(values)

    @override
    def after(self, from_parent: Elements) -> Elements:
        return elements.product(from_parent, self._to_reference(from_parent.ring))

    @override
    def before(self, to_parent: Elements) -> Elements:
        return elements.product(self._from_reference(to_parent.ring), to_parent)

    def _to_reference(self, ring: Ring) -> Elements:
        plain = reference(self.primal.space)
        return elements.transposed(self._matrix(self.primal, plain, ring))

    def _from_reference(self, ring: Ring) -> Elements:
        plain = reference(self.primal.space)
        return elements.transposed(self._matrix(plain, self.primal, ring))


def unscaled(basis: Definition) -> Definition:
    """The basis whose vectors these are multiples of."""
    return unscaled(basis.parent) if isinstance(basis, Scaled) else basis


def primal(basis: Definition) -> Definition:
    """The basis that this is the dual of, if it is one."""
    return basis.primal if isinstance(basis, DualOf) else basis
