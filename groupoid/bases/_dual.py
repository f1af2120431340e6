"""The dual of a finite basis."""

from __future__ import annotations

from functools import cache, cached_property
from typing import Generic, TypeVar, final

import attrs
from typing_extensions import override

from groupoid._definitions.constructions import Alias, DualOf
from groupoid._definitions.definition import Definition
from groupoid._definitions.reference import reference
from groupoid._exact import matrices
from groupoid._spaces import product
from groupoid._spaces.degrees import Degrees
from groupoid._spaces.space import Space
from groupoid.bases._basis import Basis
from groupoid.bases._constructed import Constructed, finite_size
from groupoid.bases._labels import Joined, Labels
from groupoid.bases._products import Tensor

S = TypeVar("S", bound=Basis)


@final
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
        return product.dual(self.basis._space)

    @property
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

    @override
    def _define(self) -> Definition:
        primal = self.basis
        if isinstance(primal, Dual):
            return Alias(self, primal.basis._definition)
        if isinstance(primal, Tensor):
            return Alias(self, Tensor(*map(Dual, primal._parent_bases))._definition)
        return DualOf(self, reference(self._space), primal._definition, cache(matrices.matrix))

    @property
    @override
    def _labels(self) -> Labels:
        own, theirs = self._degrees, self.basis._kept_degrees
        return Joined.of(
            [self.basis._labels], lambda n: [theirs[(n - own.start) // own.step]], mark="*"
        )
