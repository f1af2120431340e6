"""The dual of a finite basis."""

from __future__ import annotations

from typing import Generic, TypeVar, final

import attrs
import numpy as np
from typing_extensions import override

from groupoid._kernels.extended_float import Floats
from groupoid._linear.change import Change
from groupoid._linear.degrees import Degrees
from groupoid._linear.elementary import Identity
from groupoid._linear.node import Node, Reference
from groupoid._linear.operator import Operator, Transpose
from groupoid._linear.region import Region
from groupoid._linear.sequence import PolynomialSequence
from groupoid._linear.space import Space
from groupoid._runtime.properties import cached_property
from groupoid.bases._basis import Basis
from groupoid.bases._constructed import Constructed, finite_size
from groupoid.bases._labels import Joined, Labels
from groupoid.bases._making import explained
from groupoid.bases._products import Tensor

S = TypeVar("S", bound=Basis)


@final
@explained
@attrs.frozen(slots=False)
class Dual(Constructed, Generic[S]):
    """The dual of a finite basis: covector i is 1 on vector i, and 0 on the others.

    The coordinates of a covector are its values on the vectors of `basis`.
    """

    _symbol = "*"

    basis: S

    def __attrs_post_init__(self) -> None:
        finite_size(self.basis, "the basis", "so no sequence of covectors spans its dual")

    @cached_property
    @override
    def _space(self) -> Space:
        return self.basis._space.dual()

    @cached_property
    @override
    def _axis_lengths(self) -> tuple[int, ...]:
        return self.basis._axis_lengths

    @property
    @override
    def _all_degrees(self) -> Degrees:
        return self._space.degrees

    @override
    def _has_parity(self, stop: int) -> bool:
        return self._all_degrees.step == 2

    @cached_property
    @override
    def _parent_basis(self) -> Basis | None:
        """The same vectors under another name, if they have one."""
        if self.basis._renamed is not self.basis:
            return Dual(self.basis._renamed)
        if isinstance(self.basis, Dual):
            twice: Basis = self.basis.basis
            return twice
        return Tensor(*map(Dual, self.basis._given_bases)) if self.basis._factor_bases else None

    @override
    def _to_parent(self, count: int) -> Operator:
        if self._parent_basis:
            return Identity(count, self._scalar_ring)
        return Transpose(Change(self.basis, Reference(self.basis._space)))

    @property
    @override
    def _same_vectors(self) -> Node:
        return self._parent_basis._same_vectors if self._parent_basis else self

    @property
    @override
    def _unscaled(self) -> Basis:
        return self._parent_basis._unscaled if self._parent_basis else self

    @override
    def _sequence(self, count: int) -> PolynomialSequence | None:
        return self._parent_basis._sequence(count) if self._parent_basis else None

    @override
    def _region(self, count: int, otherwise: Region | None) -> Region | None:
        if self._parent_basis:
            return self._parent_basis._region(count, otherwise)
        if otherwise and not otherwise.is_dual:
            return otherwise
        primal = self.basis._region(count, otherwise and otherwise.primal)
        return Region(count, is_dual=True, primal=primal)

    @override
    def _log_norms(self, count: int, region: Region) -> Floats:
        """A covector is as sensitive to a change in one of its values as that vector is small."""
        if self._parent_basis:
            return self._parent_basis._log_norms(count, region)
        if not region.is_dual:
            return np.zeros(count)
        return -self.basis._log_norms(count, region.primal or Region(count))

    @property
    @override
    def _labels(self) -> Labels:
        own, theirs = self._degrees, self.basis._kept_degrees
        return Joined.of(
            [self.basis._labels], lambda n: [theirs[(n - own.start) // own.step]], mark="*"
        )
