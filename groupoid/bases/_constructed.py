"""Bases that are made from others, and are over their field."""

from __future__ import annotations

from functools import cached_property
from typing import Self

from typing_extensions import override

from groupoid._scalars.field import Field
from groupoid.bases._basis import Basis, require_basis
from groupoid.errors import BasisError


class Constructed(Basis):
    @cached_property
    @override
    def _scalar_field(self) -> Field:
        return self._parent_bases[0]._scalar_field

    @override
    def _reduced(self, field: Field) -> Self:
        def over(value: object) -> object:
            if isinstance(value, tuple):
                return tuple(map(over, value))
            return value.over(field) if isinstance(value, Basis) else value

        changes = {name: over(value) for name, value in self._state().items()}
        return super()._reduced(field)._changed(**changes)


def finite_size(basis: object, role: str, reason: str) -> int:
    """The dimension of a basis that a construction needs to be finite."""
    require_basis(basis, role)
    assert isinstance(basis, Basis)
    if basis.dimension is None:
        raise BasisError(f"{basis!r} is unbounded, {reason}: slice it first, as in {basis!r}[:5]")
    return basis.dimension
