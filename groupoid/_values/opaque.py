"""Keeping NumPy from unwrapping a value that has a basis, or from treating it as one element."""

from __future__ import annotations

from typing import TYPE_CHECKING, ClassVar, NoReturn

import numpy as np

from groupoid._scalars.reading import brief
from groupoid.errors import WrongTypeError


class NotAnArray:
    """A value that refuses NumPy's functions, and says how to ask for its numbers."""

    __slots__ = ()
    __array_ufunc__: ClassVar[None] = None  # Or NumPy would answer `array @ value` itself.

    _as_array: ClassVar[str]
    """The member that gives the bare numbers."""

    if not TYPE_CHECKING:  # Hidden, so that checkers do not take this for an array.

        def __array__(self, dtype: object = None, copy: object = None) -> np.ndarray:
            """An array that is asked to hold objects may hold this one, basis and all."""
            if dtype is None or np.dtype(dtype) != object:
                self.__array_function__()
            holder = np.empty((), object)
            holder[()] = self
            return holder

        def __radd__(self, other: object) -> NoReturn:
            raise WrongTypeError(
                f"cannot add this to {brief(other)}, which has no basis: give that one, "
                "or start a sum from its first term, as in sum(rest, first)"
            )

        def __array_function__(self, *arguments: object) -> NoReturn:
            raise WrongTypeError(
                f"a bare array would lose the basis: ask for it with {self._as_array}"
            )
