"""The `.indices` of a basis, read and searched without listing them if the basis allows."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Sequence
from typing import TypeAlias

from groupoid.bases._basis import Basis
from groupoid.bases._declaring import NoAttributeError

Indices: TypeAlias = Sequence[Hashable]


def no_indices(basis: Basis) -> NoAttributeError:
    return NoAttributeError(f"the parent of {basis!r} has no indices: go by positions instead")


def indices_of(basis: Basis) -> Indices | None:
    """A basis whose indices may be too many to list has them as `_unlisted_indices` too."""
    has_unlisted = hasattr(type(basis), "_unlisted_indices")
    found = getattr(basis, "_unlisted_indices" if has_unlisted else "indices", None)
    return found if isinstance(found, Sequence) else None


def finder(indices: Indices) -> Callable[[Hashable], int]:
    """The position of an index, quickly. For any other it raises `ValueError` or `KeyError`."""
    if not isinstance(indices, tuple | list):
        return indices.index
    positions = {index: position for position, index in enumerate(indices)}
    return positions.__getitem__
