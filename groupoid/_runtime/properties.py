"""A `cached_property` that takes no lock, as Python's own does from version 3.12.

In 3.11 each property has one lock for all instances. Properties of one basis read those of another,
in either order, so two threads could each wait for the other for ever.
"""

import functools
from typing import TYPE_CHECKING

__all__ = ["cached_property"]

if TYPE_CHECKING:
    from functools import cached_property
else:

    class cached_property(functools.cached_property):
        """If two threads compute the value at once, both get the one that was stored first."""

        def __get__(self, instance: object, owner: type | None = None) -> object:
            if instance is None:
                return self
            value = self.func(instance)
            if getattr(type(instance), self.attrname) is not self:
                return value  # It was reached by `super()`, and the subclass's value is to be kept.
            return vars(instance).setdefault(self.attrname, value)
