"""Giving a warning at the caller's line, however deep inside this package it arises."""

import inspect
import warnings

from groupoid.errors import ConditioningWarning

_INSIDE = "groupoid.", "numpy._core._ufunc_config"  # The second wraps functions in `errstate`.


def warn(message: str) -> None:
    frame, level = inspect.currentframe(), 1
    while frame and frame.f_globals.get("__name__", "").startswith(_INSIDE):
        frame, level = frame.f_back, level + 1
    warnings.warn(ConditioningWarning(message), stacklevel=level)
