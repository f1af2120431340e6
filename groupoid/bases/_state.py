"""Reading the parameters of a basis, however its class chose to declare them."""

from __future__ import annotations

import inspect
from collections.abc import Iterable, Iterator, Mapping
from functools import cached_property, lru_cache
from types import MemberDescriptorType
from typing import Any

import attrs
import numpy as np

from groupoid._scalars.scalars import compared_by_value

_UNSET = object()


def of(instance: attrs.AttrsInstance) -> dict[str, object]:
    """Every attribute that is set, in a slot or in `__dict__`, but for `_part` and cached ones."""
    declared, cached = _layout(type(instance))
    return {
        name: value
        for name in (*declared, *vars(instance))
        if name not in cached and (value := getattr(instance, name, _UNSET)) is not _UNSET
    }


def ordered(state: Mapping[str, object]) -> list[tuple[str, object]]:
    """The state in a fixed order, and with no array, whose `==` would not give one answer."""
    return [
        (name, value.tolist() if isinstance(value, np.ndarray) else value)
        for name, value in sorted(state.items())
    ]


def comparable(state: Mapping[str, object]) -> list[tuple[str, object]]:
    """The `ordered` state, with each SymPy number compared by its value."""
    return [(name, compared_by_value(value)) for name, value in ordered(state)]


def members(values: Iterable[object]) -> Iterator[object]:
    """The values, with tuples opened."""
    for value in values:
        yield from members(value) if isinstance(value, tuple) else (value,)


def given(instance: attrs.AttrsInstance) -> dict[str, str]:
    """The attribute that holds each argument of the constructor, if it is not at its default."""
    cls, state = type(instance), dict(comparable(of(instance)))
    fields = {field.alias: field for field in attrs.fields(cls)}
    holders = {}
    for argument, parameter in inspect.signature(cls).parameters.items():
        field = fields.get(argument)
        names = [field.name] if field else _spellings(cls, argument)
        holder = next((name for name in names if name in state), None)
        default: Any = field.default if field else parameter.default
        if hasattr(default, "takes_self"):  # An `attrs.Factory`.
            default = default.factory(instance) if default.takes_self else default.factory()
        if holder and state[holder] != compared_by_value(default):
            holders[argument] = holder
    return holders


def _spellings(cls: type, argument: str) -> list[str]:
    """The names that `self.a`, `self._a` and `self.__a` are stored under."""
    mangled = (f"_{base.__name__.lstrip('_')}__{argument}" for base in cls.__mro__)
    return [argument, f"_{argument}", *mangled]


@lru_cache(maxsize=256)
def _layout(cls: type[attrs.AttrsInstance]) -> tuple[tuple[str, ...], frozenset[str]]:
    """The names of a class's fields and slots, and those of its cached properties."""
    fields = [field.name for field in attrs.fields(cls)]
    slots = [name for base in cls.__mro__ for name in _own_slots(base)]
    every = (member for base in cls.__mro__ for member in vars(base).items())
    cached = {name for name, member in every if isinstance(member, cached_property)}
    return tuple(dict.fromkeys(fields + slots)), frozenset(["_part", *cached])


def _own_slots(cls: type) -> Iterator[str]:
    own = vars(cls)
    if "__attrs_attrs__" in own and "__getattr__" in own:
        return  # Beside its fields, these are where attrs keeps the class's cached properties.
    for name, member in own.items():
        if isinstance(member, MemberDescriptorType):
            yield name
