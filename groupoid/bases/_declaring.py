"""Letting subclasses of a basis declare their parameters in any of the usual ways."""

from collections.abc import Callable
from typing import Any, Generic, NamedTuple, Self, TypeVar, overload

from typing_extensions import override

from groupoid._linear.degrees import Degrees
from groupoid._linear.node import Node
from groupoid._scalars.field import QQ, Field
from groupoid.errors import UnavailableError

V = TypeVar("V")


class Part(NamedTuple):
    """What slicing and `over` have kept of a basis. `degrees` is `None` if it has them all."""

    degrees: Degrees | None = None
    field: Field = QQ


WHOLE = Part()


class NoAttributeError(UnavailableError, AttributeError):
    """`hasattr` must be able to find that a basis has no `shape`, or no `indices`."""


class DefaultProperty(Generic[V]):
    """A property that gives way to a subclass's own parameter of the same name."""

    def __init__(self, read: Callable[[Any], V]) -> None:
        self._read, self.__doc__ = read, read.__doc__

    @overload
    def __get__(self, instance: None, owner: type) -> Self: ...
    @overload
    def __get__(self, instance: object, owner: type) -> V: ...
    def __get__(self, instance: object, owner: type) -> Self | V:
        return self if instance is None else self._read(instance)


class Declared(Node):
    """The base of classes that may go through attrs, through `dataclass`, or through neither."""

    _part: Part = WHOLE
    """For a subclass whose own `__init__` does not set it."""

    @override
    def __init_subclass__(cls) -> None:
        """Declare the inherited `==`, hash and `repr`, unless the class has its own.

        Both decorators spare the methods that a class declares, and that is the only way to tell
        them to. The ones that they would generate know nothing of slices.
        """
        super().__init_subclass__()
        for name in {"__eq__", "__hash__", "__repr__"} - vars(cls).keys():
            setattr(cls, name, getattr(cls, name))
