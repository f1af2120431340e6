"""Finding the library of an array. One that the program has not imported is never imported."""

import importlib
import sys
from collections.abc import Callable
from contextlib import suppress
from functools import cache
from typing import Any

import array_api_compat
import numpy as np

from groupoid._native.in_numpy import Dask, NumPy
from groupoid._native.library import Library

_WITH_GRADIENTS = {"jax": array_api_compat.is_jax_array, "torch": array_api_compat.is_torch_array}
"""By the name of its module, how to tell the arrays of each."""

_NUMPY, _DASK, _STANDARD = NumPy(), Dask(), Library()


def of(value: object) -> Library | None:
    """The library whose array this is, if it is one."""
    for name, is_its_array in _WITH_GRADIENTS.items():
        if is_its_array(value):
            return _loaded(name)
    if array_api_compat.is_numpy_array(value):
        return _NUMPY
    if array_api_compat.is_dask_array(value):
        return _DASK
    return _STANDARD if array_api_compat.is_array_api_obj(value) else None


def is_non_numpy_array(value: object) -> bool:
    """Whether it is an array of a library other than NumPy, whose own arrays are constants."""
    return of(value) is not None and not isinstance(value, np.ndarray | np.generic)


def register(cls: type, flatten: Callable[..., Any], rebuild: Callable[..., Any]) -> None:
    """Make a class a pytree, once, in each library that the program has imported."""
    for name in _WITH_GRADIENTS:
        if sys.modules.get(name):
            _register_in(name, cls, flatten, rebuild)


@cache
def _register_in(
    name: str, cls: type, flatten: Callable[..., Any], rebuild: Callable[..., Any]
) -> None:
    with suppress(ValueError):  # Another thread has just done so.
        _loaded(name).register(cls, flatten, rebuild)


def _loaded(name: str) -> Library:
    library: Library = importlib.import_module(f"groupoid._native.in_{name}").LIBRARY
    return library
