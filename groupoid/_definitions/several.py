"""Bases in several variables. A conversion is a few small matrices, and never one large one."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import cached_property

import attrs
import numpy as np
from numpy.typing import NDArray
from typing_extensions import override

from groupoid._definitions.constructions import Derived
from groupoid._definitions.definition import Definition
from groupoid._definitions.reference import reference
from groupoid._matrices import elements, kronecker
from groupoid._matrices.elements import Elements
from groupoid._matrices.kronecker import Table
from groupoid._scalars.rings import Ring, Scalar
from groupoid._spaces.product import Product


@attrs.frozen(slots=False, eq=False, repr=False)
class Factored(Derived):
    """The products of the vectors of some finite bases. Its parent is the reference basis."""

    factors: Sequence[Definition]
    _matrix: Callable[[Definition, Definition, Ring], Elements]
    """Gives the matrix between two bases of a factor."""

    @property
    def product(self) -> Product:
        assert isinstance(self.space, Product)
        return self.space

    def matrix_from(self, source: Factored, ring: Ring) -> Elements:
        return self._kronecker(self.factors, source.factors, ring)

    def values_from(self, source: Factored, values: Sequence[Scalar], m: Ring) -> list[Scalar]:
        return self._converted(self.factors, source.factors, values, m)

    @override
    def to_parent(self, values: Sequence[Scalar], ring: Ring) -> list[Scalar]:
        return self._converted(self._references, self.factors, values, ring)

    @override
    def from_parent(self, values: Sequence[Scalar], ring: Ring) -> list[Scalar]:
        return self._converted(self.factors, self._references, values, ring)

    @override
    def after(self, from_parent: Elements) -> Elements:
        own = self._kronecker(self._references, self.factors, from_parent.ring)
        return elements.product(from_parent, own)

    @override
    def before(self, to_parent: Elements) -> Elements:
        own = self._kronecker(self.factors, self._references, to_parent.ring)
        return elements.product(own, to_parent)

    @property
    def _references(self) -> list[Definition]:
        return list(map(reference, self.product.factors))

    def _kronecker(
        self, targets: Sequence[Definition], sources: Sequence[Definition], m: Ring
    ) -> Elements:
        each = [self._matrix(t, s, m) for t, s in zip(targets, sources, strict=True)]
        return kronecker.product(each, self.product.positions, self.product.positions, m)

    def _converted(
        self,
        targets: Sequence[Definition],
        sources: Sequence[Definition],
        values: Sequence[Scalar],
        m: Ring,
    ) -> list[Scalar]:
        """A line that a total degree cuts short is padded. Triangular matrices keep its zeros."""
        found = np.fromiter(values, object)
        for axis, (target, source) in enumerate(zip(targets, sources, strict=True)):
            if target != source:
                along, line = self.product.fibres(axis)
                lines = np.full((source.size, line.max() + 1), m.scalar(0), object)
                lines[along, line] = found
                found = kronecker.times(self._matrix(target, source, m), lines, m)[along, line]
        return list(found)


@attrs.frozen(eq=False, slots=False)
class Block:
    """A matrix that takes the values at some positions to some others."""

    origins: NDArray[np.intp]
    places: NDArray[np.intp]
    matrix: Elements

    @cached_property
    def inverse(self) -> Block:
        return Block(self.places, self.origins, self.matrix.inverse())


@attrs.frozen(slots=False, eq=False, repr=False)
class Radial(Derived):
    """Zernike's. The parent is the monomials in the variables that make the disc a unit one."""

    indices: Sequence[tuple[int, int]]
    _stages: Callable[[], Sequence[Sequence[Block]]]
    """Block diagonal matrices that lead to the parent, one after the other."""

    @override
    def to_parent(self, values: Sequence[Scalar], ring: Ring) -> list[Scalar]:
        return list(_through(self._forward, kronecker.column(values), ring).ravel())

    @override
    def from_parent(self, values: Sequence[Scalar], ring: Ring) -> list[Scalar]:
        return list(_through(self._back, kronecker.column(values), ring).ravel())

    @override
    def after(self, from_parent: Elements) -> Elements:
        m = from_parent.ring
        units = kronecker.table([m.unit(i, self.size) for i in range(self.size)])
        own = elements.from_rows(_through(self._forward, units, m).tolist(), m)
        return elements.product(from_parent, own)

    @override
    def before(self, to_parent: Elements) -> Elements:
        m = to_parent.ring
        return elements.from_rows(
            _through(self._back, kronecker.table(to_parent.rows()), m).tolist(), m
        )

    @cached_property
    def _forward(self) -> Sequence[Sequence[Block]]:
        return self._stages()

    @property
    def _back(self) -> Sequence[Sequence[Block]]:
        return [[block.inverse for block in stage] for stage in reversed(self._forward)]


def _through(stages: Sequence[Sequence[Block]], columns: Table, m: Ring) -> Table:
    for stage in stages:
        given, columns = columns, np.empty_like(columns)
        for block in stage:
            columns[block.places] = kronecker.times(block.matrix, given[block.origins], m)
    return columns
