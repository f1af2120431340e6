"""A basis of its parent's whole space, whose vectors users list."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import Self

import numpy as np
from typing_extensions import override

from groupoid._linear import planner
from groupoid._linear.degrees import Degrees
from groupoid._linear.dense import Dense
from groupoid._linear.node import Node, Reference
from groupoid._linear.operator import Operator
from groupoid._linear.space import Space
from groupoid._matrices import elements
from groupoid._matrices.elements import Elements
from groupoid._matrices.floats import FloatMatrix
from groupoid._runtime.properties import cached_property
from groupoid._scalars.expression import Exact
from groupoid.bases import _columns, _dual_vectors
from groupoid.bases._basis import Basis, restore
from groupoid.bases._by_vectors import ByVectors
from groupoid.bases._columns import HasBasis
from groupoid.bases._declaring import WHOLE
from groupoid.bases._dual_vectors import HasValues
from groupoid.bases._given_vectors import GivenVectors
from groupoid.bases._naming import name_state
from groupoid.errors import BasisError

_SUBSPACE = ", or use SubspaceBasis for their span"


class VectorBasis(ByVectors):
    """A finite basis, given by its vectors: **each row of an array is one vector**.

    `numpy.linalg.eigh`, `eig` and `qr` return their vectors as **columns**. For those write
    `VectorBasis.from_columns(parent, matrix)`: a square matrix that is read the wrong way round is
    another basis, and nothing can tell. Subclass this to give the basis a static type of its own.

    Parameters
    ----------
    parent
        The basis that the vectors are written in. An unbounded one is cut to their number.
    vectors
        The coordinates of each vector: a list, `Coordinates`, a SymPy column, or a **row** of an
        array. If the parent ascends by degree, trailing zeros may be left out.
    name
        What the vectors are called: with "b" they print as b_0, b_1, ... It counts for equality.

    Examples
    --------
    >>> from groupoid.bases import Monomial, Standard
    >>> class Hats(VectorBasis): ...
    >>> Hats(Monomial(), [[1, -1], [0, 1]])
    Hats(Monomial()[:2], ((1, -1), (0, 1)))
    >>> rows, plane = [[1, 2], [3, 4]], Standard(2)
    >>> VectorBasis.from_columns(plane, rows) == VectorBasis(plane, [[1, 3], [2, 4]])
    True
    """

    @classmethod
    def dual_to(cls, covectors: Iterable[HasBasis | HasValues], name: str | None = None) -> Self:
        """The basis whose coordinates are the values of these covectors.

        Vector i gives 1 under covector i, and 0 under the others. So values at points give a nodal
        basis, and values and slopes give Hermite's.

        Parameters
        ----------
        covectors
            As many as the dimension, all in one `Dual(parent)`: exact `Coordinates`, such as those
            of `groupoid.operators.evaluation`, or a `CoordinateArray` of one vector each.
        name
            What the vectors are called.

        Raises
        ------
        BasisError
            If the covectors are dependent, as are values at points that are not unisolvent.

        Examples
        --------
        >>> from groupoid.bases import Monomial
        >>> from groupoid.operators import evaluation
        >>> lines = Monomial()[:2]
        >>> VectorBasis.dual_to([evaluation(lines, 0), evaluation(lines, 1)])
        VectorBasis(Monomial()[:2], ((1, -1), (0, 1)))
        """
        return cls._called(*_dual_vectors.of(covectors), name)

    @staticmethod
    @override
    def _fitting(parent: Basis, lengths: Sequence[int]) -> tuple[Basis, str]:
        if not lengths or parent.dimension not in (None, len(lengths)):
            fewer = 0 < len(lengths) < (parent.dimension or 0)
            raise BasisError(
                f"{len(lengths)} vectors cannot be a basis for the span of {parent!r}: give "
                f"{parent.dimension or 'at least 1'}{_SUBSPACE * fewer}"
            )
        other = "" if parent.dimension else _SUBSPACE
        return parent[: len(lengths)], f"give as many of each as there are vectors{other}"

    @property
    @override
    def _parent_basis(self) -> Node | None:
        return self._kept_part[0]

    @override
    def _to_parent(self, count: int) -> Operator:
        whole = self._kept_part[1]
        return whole if count == whole.width else block(whole.stored, range(count))

    @cached_property
    def _kept_part(self) -> tuple[Basis | None, Dense]:
        """The parent and the vectors, both sliced. Without a parent, they are in the monomials."""
        whole, kept, matrix = self._all_degrees, self._degrees, self._in_parent.stored
        if kept == whole:
            return self.parent, self._in_parent
        parent: Basis | None = self.parent._with_degrees(kept)
        if kept.step > whole.step and not self.parent._has_parity(kept.stop or 0):
            parent, matrix = None, self._in_monomials
        positions = [self.parent._kept_degrees.index(degree) for degree in self._kept_degrees]
        return parent, block(matrix, positions)

    @property
    @override
    def _graded_relative(self) -> Node | None:
        """Vectors of floats are no more certain than a conversion of floats to their parent."""
        oldest = self._oldest_parent
        if self._is_graded or not self._is_rounded or oldest._space != self._space:
            return None
        return oldest if oldest._is_graded else oldest._graded_relative

    @cached_property
    def _in_monomials(self) -> Elements:
        parent, space = self.parent, self.parent._space
        is_whole = parent._part.degrees is None
        if isinstance(parent, VectorBasis) and "_in_monomials" in vars(parent) and is_whole:
            return elements.product(parent._in_monomials, self._in_parent.elements)
        of_parent = planner.matrix(Reference(space), parent, space.size, parent._scalar_ring)
        return elements.product(of_parent, self._in_parent.elements)

    @property
    @override
    def _whole_space(self) -> Space:
        return self.parent._space

    @property
    @override
    def _all_degrees(self) -> Degrees:
        return self.parent._degrees

    @cached_property
    @override
    def _is_graded(self) -> bool:
        return self.parent._is_graded and self._in_parent.stored.is_upper_triangular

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
        matrix = self._in_parent.stored if in_parent else self._in_monomials
        return is_checkerboard(matrix, count)


def is_checkerboard(matrix: Elements | FloatMatrix, count: int) -> bool:
    """Whether, in the first columns of a triangle, every other element is zero."""
    return all(matrix.element(i, j) == 0 for j in range(count) for i in range(j - 1, -1, -2))


def block(matrix: Elements | FloatMatrix, positions: Sequence[int]) -> Dense:
    """These rows and columns."""
    if isinstance(matrix, FloatMatrix):
        return Dense(FloatMatrix(matrix.array[np.ix_(positions, positions)], matrix.precision))
    rows = [[matrix.element(i, j) for j in positions] for i in positions]
    return Dense(elements.from_rows(rows, matrix.ring))


def independent(
    parent: Basis, vectors: Sequence[Sequence[Exact]], name: str | None = None
) -> VectorBasis:
    """The basis of vectors that are known to be independent, which can be slow to check."""
    state = {"parent": parent, "_given_vectors": GivenVectors(_columns.fitted(parent, vectors, ""))}
    parent._as_parent()
    return restore(VectorBasis, state | name_state(name), WHOLE, parent._degrees)
