"""A basis of the span of some vectors, which users list in a basis of a larger space."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress
from typing import Self

import attrs
import numpy as np
from numpy.typing import NDArray
from typing_extensions import override

from groupoid._linear import vectors as as_terms
from groupoid._linear.degrees import Degrees
from groupoid._linear.dense import Dense
from groupoid._linear.node import Node
from groupoid._linear.operator import Operator
from groupoid._linear.space import Space
from groupoid._matrices.floats import PRIME
from groupoid._runtime.properties import cached_property
from groupoid._scalars import rings
from groupoid._scalars.field import GF
from groupoid._spaces.polynomials import holds_polynomials
from groupoid._spaces.subspace import Span
from groupoid.bases._basis import Basis
from groupoid.bases._by_vectors import ByVectors
from groupoid.bases._labels import Labels
from groupoid.bases._vector_basis import block, is_checkerboard
from groupoid.errors import BasisError, GroupoidError, UnavailableError


class SubspaceBasis(ByVectors):
    """A basis of the span of some vectors, which are fewer than `parent` has.

    An arrow joins two bases just when their spans are equal, and `convert` passes in and out.
    Subclass this to give the basis a static type of its own. The arguments are those of
    `VectorBasis`: **each row of an array is one vector**, and `from_columns` takes columns.

    >>> from groupoid import Coordinates, convert
    >>> from groupoid.bases import Standard
    >>> plane = SubspaceBasis(Standard(3), [[1, -1, 0], [0, 1, -1]])
    >>> convert(Coordinates(Standard(3), [2, 1, -3]), plane).values
    (Fraction(2, 1), Fraction(3, 1))
    """

    @staticmethod
    @override
    def _fitting(parent: Basis, lengths: Sequence[int]) -> tuple[Basis, str]:
        if not lengths:
            raise BasisError("there are no vectors: give at least one")
        size = parent.dimension or max(len(lengths) + 1, *lengths)
        if len(lengths) >= size:
            raise BasisError(
                f"{len(lengths)} vectors are not fewer than the {size} of {parent!r}: "
                "give fewer, or use VectorBasis for the whole space"
            )
        return parent[:size], "give one for each vector of the parent"

    @cached_property
    def _span(self) -> Span:
        if not self.parent._is_exact:
            raise UnavailableError(
                f"{self.parent!r} is known only in floats, so it cannot be told which subspace "
                "these vectors span: convert them to an exact basis, and make that the parent"
            )
        return Span(self.parent, self._in_parent, self._scalar_ring)

    @override
    def _to_parent(self, count: int) -> Operator:
        whole, every = self._span.in_reference, self._all_degrees
        if count == every.size:
            return whole
        return block(whole.stored, [every.count_below(n) for n in self._degrees.first(count)])

    @property
    @override
    def _ambient(self) -> tuple[Node, Dense] | None:
        return (self.parent, self._in_parent) if self._degrees == self._all_degrees else None

    @cached_property
    @override
    def _whole_space(self) -> Space:
        return self._span.space(may_be_monomials=self._may_be_monomials())

    @cached_property
    @override
    def _is_graded(self) -> bool:
        return self._whole_space.has_degrees and self._span.in_reference.stored.is_upper_triangular

    @override
    def _restricted(self, degrees: Degrees) -> Self:
        if degrees != self._degrees and not self._whole_space.has_degrees:
            raise BasisError(
                f"{self!r} cannot be sliced, because a slice chooses degrees, and no monomials "
                "have this span: make a SubspaceBasis of the vectors that you want"
            )
        return super()._restricted(degrees)

    def _may_be_monomials(self) -> bool:
        """False if vectors of floats surely have degrees that no such span has together."""
        floats, space = self._given_vectors.floats, self.parent._space
        if not (floats and holds_polynomials(space) and space.has_degrees):
            return True
        height, count = floats.shape
        degrees = np.array(space.degrees.first(height))
        spans = Degrees.of(0, count), Degrees.of(0, count, 2), Degrees.of(1, count, 2)

        def fits(used: NDArray[np.int_]) -> bool:
            return any(np.isin(used, span.first(count)).all() for span in spans)

        if self.parent._is_graded:
            used = degrees[floats.array.any(axis=1)]
            if not fits(used if self.parent._is_alternating else used[-1:]):
                return False
        with suppress(GroupoidError):  # A term that is not 0 modulo a prime is not 0.
            parent = self.parent.over(GF(PRIME))
            ring = parent._scalar_ring
            first = rings.read(ring.field, floats.array[:, 0].tolist(), "the vector")
            terms = as_terms.terms(parent, ring.scalars(first), ring)
            return fits(np.array([degree for degree, term in terms.items() if term]))
        return True

    @property
    @override
    def _all_degrees(self) -> Degrees:
        return self._whole_space.degrees

    @override
    def _has_parity(self, stop: int) -> bool:
        every = self._all_degrees
        if every.step == 2 or every.is_quotient or not self._is_graded:
            return every.step == 2
        return is_checkerboard(self._span.in_reference.stored, every.count_below(stop))

    @override
    def _reduced_in(self, parent: Basis) -> Self:
        whole = super()._reduced_in(parent)._unsliced  # The span may have become simpler.
        if self._degrees == self._all_degrees:
            return whole
        if not whole._all_degrees.covers(self._degrees):
            raise BasisError(
                f"{self!r} loses a degree in {parent._scalar_field}: choose another prime"
            )
        return whole._restricted(self._degrees)

    @property
    @override
    def _labels(self) -> Labels:
        degrees = self._all_degrees
        return attrs.evolve(super()._labels, index=lambda n: (n - degrees.start) // degrees.step)
