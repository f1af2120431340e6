"""Limits that turn a slip, or a hostile file, into an error before it uses up the machine.

Each can be set for a block of code with `override`, or for a process with an environment variable
such as `GROUPOID_MAX_MATRIX_BYTES`.

>>> with override(digits=50):
...     current("digits")
50
"""

import math
import os
import re
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from contextvars import ContextVar
from functools import cache
from types import MappingProxyType
from typing import Final

from flint import fmpz

from groupoid.errors import InputError, LimitError

__all__ = ["DEFAULTS", "current", "override"]

DEFAULTS: Final[Mapping[str, int]] = MappingProxyType(
    {
        "matrix_bytes": 2_000_000_000,
        "exact_length": 20_000,
        "float_length": 50_000_000,
        "digits": 1_000_000,
        "exponent": 10_000,
        "file_bytes": 200_000_000,
        "json_depth": 64,
        "cache_bytes": 300_000_000,
    }
)
"""Each limit by name, as it is unless it has been set."""

_overrides: ContextVar[Mapping[str, int]] = ContextVar("limits", default=MappingProxyType({}))


def current(name: str) -> int:
    """The limit in force."""
    if name not in DEFAULTS:
        raise InputError(f"{name!r} is not a limit: choose from {', '.join(DEFAULTS)}")
    if name in _overrides.get():
        return _overrides.get()[name]
    text = os.environ.get(_variable(name))
    if text and not re.fullmatch(r"[1-9][0-9]{0,17}", text.strip()):
        raise InputError(f"{_variable(name)} is {text!r}: set it to a whole number from 1 up")
    return int(text) if text else DEFAULTS[name]


@contextmanager
def override(**limits: int) -> Iterator[None]:
    """Set limits by name within a `with` block, for this thread or task alone."""
    for name, value in limits.items():
        current(name)
        if type(value) is not int or value < 1:
            shown = fmpz(value) if type(value) is int else repr(value)
            raise InputError(f"{name}={shown} is not a limit: give an int from 1 up")
    token = _overrides.set({**_overrides.get(), **limits})
    try:
        yield
    finally:
        _overrides.reset(token)


def _require(name: str, amount: int, what: str) -> None:
    """Refuse an amount past its limit. `what` describes it, with `{}` for the amount."""
    if amount > (limit := current(name)):
        raise LimitError(
            f"{what.replace('{}', _count(amount))}, past the limit of {limit:,}: to raise it, set "
            f"{_variable(name)} in the environment, or use groupoid.limits.override({name}=...)"
        )


def _count(amount: int) -> str:
    """In full, unless only its order of magnitude could be read."""
    return f"{amount:,}" if amount < 10**30 else f"10^{math.log10(amount):.0f}"


@cache
def _variable(name: str) -> str:
    return f"GROUPOID_MAX_{name.upper()}"
