"""Letting subclasses of a basis declare their parameters in any of the usual ways."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, ClassVar, Generic, Self, TypeVar, overload

from typing_extensions import override

from groupoid.bases import _making

V = TypeVar("V")


class Yielding(Generic[V]):
    """A property that gives way to a subclass's own parameter of the same name."""

    def __init__(self, read: Callable[[Any], V]) -> None:
        self._read, self.__doc__ = read, read.__doc__

    @overload
    def __get__(self, instance: None, owner: type) -> Self: ...
    @overload
    def __get__(self, instance: object, owner: type) -> V: ...
    def __get__(self, instance: object, owner: type) -> Self | V:
        return self if instance is None else self._read(instance)


class Declared:
    """Takes a class of bases through attrs or `dataclass` with its behaviour as a value intact."""

    _value_methods: ClassVar[dict[str, object]]

    @override
    def __init_subclass__(cls) -> None:
        super().__init_subclass__()
        # Generated methods would ignore the slice, and most decorators spare a class's own.
        if "_value_methods" not in vars(cls):  # To add slots, they make the class a second time.
            names = "__eq__", "__ne__", "__hash__", "__repr__"
            cls._value_methods = {name: getattr(cls, name) for name in names}
        cls._pin_value_methods()

    @classmethod
    def __attrs_init_subclass__(cls) -> None:
        cls._pin_value_methods()
        if init := vars(cls).get("__init__"):
            type.__setattr__(cls, "__init__", _making.explaining(init))

    @classmethod
    def _pin_value_methods(cls) -> None:
        for name, method in cls._value_methods.items():
            setattr(cls, name, method)
