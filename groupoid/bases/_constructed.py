"""Bases that are made from others, and are over their field."""

from __future__ import annotations

from typing import Self

import attrs
from typing_extensions import override

from groupoid._linear.degrees import Degrees
from groupoid._linear.sequence import Interval
from groupoid._linear.space import Space
from groupoid._runtime.properties import cached_property
from groupoid._scalars.field import Field
from groupoid.bases._basis import Basis
from groupoid.bases._making import explained
from groupoid.bases._requiring import require_basis
from groupoid.bases._user_defined import UserDefined
from groupoid.errors import BasisError


class Constructed(Basis):
    @cached_property
    @override
    def _scalar_field(self) -> Field:
        return self._given_bases[0]._scalar_field

    @override
    def _reduced(self, field: Field) -> Self:
        def over(value: object) -> object:
            if isinstance(value, tuple):
                return tuple(map(over, value))
            return value.over(field) if isinstance(value, Basis) else value

        changes = {name: over(value) for name, value in self._state().items()}
        return super()._reduced(field)._changed(**changes)


@explained
@attrs.frozen(slots=False)
class WithParent(Constructed):
    parent: Basis

    def __attrs_post_init__(self) -> None:
        self._require_parent()

    def _require_parent(self) -> None:
        require_basis(self.parent, "the parent")
        self.parent._nesting.require_room()


class OnParent(UserDefined, WithParent):
    """A basis of its parent's space, for users to subclass with parameters of their own."""

    @override
    def _freeze(self) -> None:
        if not hasattr(self, "parent"):
            raise BasisError(
                f"this {type(self).__name__} has no parent: declare the field `parent: Basis` "
                "before your own, or call super().__init__(parent)"
            )
        self._require_parent()

    @cached_property
    @override
    def _parent_basis(self) -> Basis:
        degrees = self._degrees  # First, since this checks that there is a parent.
        return self.parent._with_degrees(degrees)

    @cached_property
    @override
    def _space(self) -> Space:
        return self._parent_basis._space

    @property
    @override
    def _all_degrees(self) -> Degrees:
        return self.parent._degrees

    @cached_property
    @override
    def _axis_lengths(self) -> tuple[int, ...]:
        return self._parent_basis._axis_lengths

    @property
    @override
    def _home_interval(self) -> Interval | None:
        return self.parent._home_interval


def finite_size(basis: object, role: str, reason: str) -> int:
    """The dimension of a basis that a construction needs to be finite."""
    require_basis(basis, role)
    assert isinstance(basis, Basis)
    basis._nesting.require_room()
    if basis.dimension is None:
        raise BasisError(f"{basis!r} is unbounded, {reason}: slice it first, as in {basis!r}[:5]")
    return basis.dimension
