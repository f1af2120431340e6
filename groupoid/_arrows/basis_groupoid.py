"""The groupoid of all changes between some bases."""

from __future__ import annotations

from collections.abc import Iterator
from typing import TypeVar

from typing_extensions import override

from groupoid._arrows.change_of_basis import ChangeOfBasis
from groupoid.bases import Basis
from groupoid.bases._basis import require_basis, require_same_space
from groupoid.errors import InputError

T = TypeVar("T", bound=Basis)
S = TypeVar("S", bound=Basis)


class BasisGroupoid:
    """Some bases of one space, and the one arrow for each ordered pair of them."""

    def __init__(self, *bases: Basis) -> None:
        for basis in bases:
            require_basis(basis, "each object")
            require_same_space(bases[0], basis)
        self._objects = dict.fromkeys(bases)

    @property
    def objects(self) -> tuple[Basis, ...]:
        """The bases, each once."""
        return tuple(self._objects)

    @property
    def order(self) -> int:
        """The number of arrows."""
        return len(self._objects) ** 2

    def arrow(self, target: T, source: S) -> ChangeOfBasis[T, S]:
        """The arrow between two of the objects."""
        for end in (target, source):
            if end not in self._objects:
                raise InputError(f"{end!r} is not an object: choose from {self.objects}")
        return ChangeOfBasis(target, source)

    def __iter__(self) -> Iterator[ChangeOfBasis[Basis, Basis]]:
        return (self.arrow(t, s) for t in self._objects for s in self._objects)

    def __getitem__(self, positions: slice) -> BasisGroupoid:
        return BasisGroupoid(*(basis[positions] for basis in self._objects))

    @override
    def __eq__(self, other: object) -> bool:
        if not isinstance(other, BasisGroupoid):
            return NotImplemented
        return self._objects == other._objects

    @override
    def __hash__(self) -> int:
        return hash(frozenset(self._objects))

    @override
    def __repr__(self) -> str:
        return f"BasisGroupoid({', '.join(map(repr, self._objects))})"
