"""Bases of the symmetric tensors of rank two, in Voigt's and Mandel's notations.

B. A. Auld, "Acoustic Fields and Waves in Solids", volume 1 (1973), gives Bond's matrices.
"""

from __future__ import annotations

from functools import lru_cache
from itertools import product
from typing import Generic, TypeVar, final

import attrs
import numpy as np
from typing_extensions import override

from groupoid._linear.change import Change
from groupoid._linear.composite import Product
from groupoid._linear.degrees import Degrees
from groupoid._linear.dense import Dense
from groupoid._linear.elementary import Diagonal, Gather
from groupoid._linear.kronecker import Kronecker
from groupoid._linear.node import Node, Reference
from groupoid._linear.operator import Operator
from groupoid._linear.restriction import Restriction
from groupoid._linear.sequence import not_modulo_p
from groupoid._linear.space import Space
from groupoid._matrices import elements
from groupoid._runtime.properties import cached_property
from groupoid._scalars import rings
from groupoid._scalars.rings import AnalyticRing, Ring, Scalar
from groupoid._spaces.product import ProductSpace
from groupoid._spaces.subspace import Span, Subspace
from groupoid.bases._basis import Basis
from groupoid.bases._constructed import Constructed, finite_size
from groupoid.bases._labels import Labels
from groupoid.bases._making import explained
from groupoid.bases._products import Tensor
from groupoid.errors import BasisError

S = TypeVar("S", bound=Basis)

_ORDER = {2: [(0, 0), (1, 1), (0, 1)], 3: [(0, 0), (1, 1), (2, 2), (1, 2), (0, 2), (0, 1)]}
"""For each dimension of a frame, the row and the column that each coordinate stands for."""


@explained
@attrs.frozen(slots=False)
class _Symmetric(Constructed, Generic[S]):
    """Unless a subclass says otherwise, it is `VoigtStress(frame)` with its shears rescaled."""

    frame: S

    def __attrs_post_init__(self) -> None:
        size = finite_size(self.frame, "the frame", "so a tensor would have no last row")
        if size not in _ORDER:
            raise BasisError(
                f"{type(self).__name__} is for a frame of 2 or 3 vectors, and {self.frame!r} has "
                f"{size}: give a basis of the plane or of space, such as Standard(3)"
            )
        self._require_reducible()

    def _shear_factor(self, ring: Ring) -> Scalar:
        """A shear coordinate over the tensor's element."""
        raise NotImplementedError

    @property
    def _order(self) -> list[tuple[int, int]]:
        return _ORDER[self.frame._space.size]

    @cached_property
    @override
    def _space(self) -> Space:
        return _symmetric_tensors(self.frame._space)

    @property
    @override
    def _all_degrees(self) -> Degrees:
        return Degrees(0, len(self._order))

    @cached_property
    @override
    def _parent_basis(self) -> Basis | None:
        return VoigtStress(self.frame)

    @override
    def _to_parent(self, count: int) -> Operator:
        def factors(ring: Ring) -> list[Scalar]:
            return [ring.scalar(1) if i == j else self._shear_factor(ring) for i, j in self._order]

        return Diagonal(count, factors, self._scalar_ring, divides=True)

    @property
    @override
    def _labels(self) -> Labels:
        names = [f"{i + 1}{j + 1}" for i, j in self._order]
        return Labels(self._symbol, is_word=True, index=names.__getitem__)


@final
class VoigtStress(_Symmetric[S]):
    """Symmetric tensors as the elements 11, 22, 33, 23, 13, 12, or in the plane 11, 22, 12.

    Parameters
    ----------
    frame
        A basis with 2 or 3 vectors. The arrow between two frames is Bond's matrix for stress.

    Examples
    --------
    >>> from groupoid import Coordinates, bases, convert
    >>> E = bases.Standard(2)
    >>> print(convert(Coordinates(Tensor(E, E), [[1, 3], [3, 2]]), VoigtStress(E)))
    stress_11 + 2 stress_22 + 3 stress_12
    """

    _symbol = "stress"
    _parent_basis = None

    @override
    def _to_parent(self, count: int) -> Operator:
        space, vectors = self._space, self.frame._space
        assert isinstance(space, Subspace)
        on_each_axis = Kronecker([Change(Reference(vectors), self.frame)] * 2)
        bond = Restriction(_to_voigt(vectors), on_each_axis, _to_elements(vectors))
        return Product([space.span.in_reference, bond])

    @cached_property
    @override
    def _ambient(self) -> tuple[Node, Operator]:
        return Tensor(self.frame, self.frame), _to_elements(self.frame._space)


@final
class VoigtStrain(_Symmetric[S]):
    """Symmetric tensors in Voigt's order, with engineering shears: twice the tensor's elements.

    Parameters
    ----------
    frame
        A basis with 2 or 3 vectors. The arrow between two frames is Bond's matrix for strain.

    Examples
    --------
    >>> from groupoid import Coordinates, bases, convert
    >>> E = bases.Standard(2)
    >>> print(convert(Coordinates(Tensor(E, E), [[1, 3], [3, 2]]), VoigtStrain(E)))
    strain_11 + 2 strain_22 + 6 strain_12
    """

    _symbol = "strain"

    @override
    def _shear_factor(self, ring: Ring) -> Scalar:
        return ring.scalar(2)

    @override
    def _require_reducible(self) -> None:
        if self._scalar_field.characteristic == 2:
            raise not_modulo_p(self, self._scalar_field, "twice a shear is 0")


@final
class Mandel(_Symmetric[S]):
    """Symmetric tensors in Voigt's order, with shears that are sqrt(2) times the elements.

    Parameters
    ----------
    frame
        A basis with 2 or 3 vectors. If it is orthonormal, so is this basis.

    Examples
    --------
    >>> from groupoid import Coordinates, bases, convert
    >>> E = bases.Standard(2)
    >>> convert(Coordinates(Tensor(E, E), [[1, 3], [3, 2]]), Mandel(E)).to_sympy().T
    Matrix([[1, 2, 3*sqrt(2)]])
    """

    _symbol = "mandel"
    _is_irrational = True

    @override
    def _shear_factor(self, ring: Ring) -> Scalar:
        assert isinstance(ring, AnalyticRing)
        return ring.function("sqrt", ring.scalar(2))

    @override
    def _require_reducible(self) -> None:
        if self._scalar_field.characteristic:
            raise BasisError(
                f"Mandel's factor sqrt(2) is not rational, so it has no residue in "
                f"{self._scalar_field}: use VoigtStress, or a frame over QQ"
            )


def are_conjugate(first: Basis, second: Basis) -> bool:
    """Whether the dot product of their coordinates is an energy, if their frame is orthonormal."""
    is_pair = {type(first), type(second)} in ({VoigtStress, VoigtStrain}, {Mandel})
    return is_pair and first._given_bases == second._given_bases


def _to_voigt(vectors: Space) -> Gather:
    """From all the elements to those of the upper triangle, in Voigt's order."""
    size, order = vectors.size, np.array(_ORDER[vectors.size])
    upper = np.ravel_multi_index(tuple(order.T), (size, size))
    return Gather((len(order), size**2), np.arange(len(order)), upper, rings.of(vectors.field))


def _to_elements(vectors: Space) -> Dense:
    """From the elements in Voigt's order to all of them."""
    ring, order = rings.of(vectors.field), _ORDER[vectors.size]
    places = (order.index((min(ij), max(ij))) for ij in product(range(vectors.size), repeat=2))
    return Dense(elements.from_rows([ring.unit(k, len(order)) for k in places], ring))


@lru_cache(maxsize=16)  # The frames of one space share it, so their spaces are quick to compare.
def _symmetric_tensors(vectors: Space) -> Space:
    every, columns = ProductSpace.of([vectors, vectors]), _to_elements(vectors)
    return Subspace(
        Degrees(0, columns.width),
        vectors.field,
        span=Span(Reference(every), columns, rings.joined(columns.ring, _ring_of(vectors))),
        ambient=every,
        called=f"the symmetric tensors on {vectors.description()}",
        cure="if its asymmetry is only noise, average it with its transpose",
    )


def _ring_of(space: Space) -> Ring:
    """That of the terms of its reference vectors, which in a subspace may be irrational."""
    each = (space.reference_vector(key).values() for key in space.keys(space.size))
    return rings.of(space.field, (term for terms in each for term in terms))
