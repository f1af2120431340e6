"""Keeping a basis as it was when first used, since its hash, plans and matrices are remembered."""

from __future__ import annotations

import dataclasses
from operator import is_
from typing import Any, NoReturn

import attrs
import numpy as np
from typing_extensions import override

from groupoid.errors import GroupoidError


class FrozenError(
    GroupoidError, attrs.exceptions.FrozenInstanceError, dataclasses.FrozenInstanceError
):
    """A basis was changed. It is also what a frozen class of either library would raise."""

    def __init__(self, message: str) -> None:
        AttributeError.__init__(self, message)


def refusal(basis: object, name: str) -> FrozenError:
    return FrozenError(
        f"{name!r} of this {type(basis).__name__} cannot be changed, because a basis is a value "
        "whose results are remembered: make a new basis"
    )


def read_only(value: object) -> object:
    """An equal value whose lists, dicts, sets and arrays cannot be changed in place."""
    if type(value) is tuple:
        items = tuple(map(read_only, value))
        return value if all(map(is_, items, value)) else items
    if type(value) is list:
        return _List(map(read_only, value))
    if type(value) is dict:
        return _Dict({key: read_only(item) for key, item in value.items()})
    if type(value) is set:
        return frozenset(value)
    if type(value) is np.ndarray and (value.flags.writeable or value.base is not None):
        array = value.copy()
        array.flags.writeable = False
        return array
    return value


def _refuse(*_: object, **__: object) -> NoReturn:
    raise FrozenError("a field of a basis that is in use cannot be changed: make a new basis")


class _List(list[Any]):
    __setitem__ = __delitem__ = __iadd__ = __imul__ = _refuse
    append = extend = insert = pop = remove = clear = sort = reverse = _refuse

    @override
    def __reduce__(self) -> tuple[object, ...]:
        return read_only, (list(self),)


class _Dict(dict[Any, Any]):
    __setitem__ = __delitem__ = __ior__ = _refuse
    update = setdefault = pop = popitem = clear = _refuse

    @override
    def __reduce__(self) -> tuple[object, ...]:
        return read_only, (dict(self),)
