"""The one cache of what float methods prepare. The limit `cache_bytes` bounds it."""

import math
import threading
from collections.abc import Callable, Hashable
from typing import Any, Protocol, TypeVar

from cachetools import LRUCache

from groupoid import limits

_OVERHEAD = 4096
"""The bytes that each entry is charged for its key and its Python objects."""


class Sized(Protocol):
    @property
    def nbytes(self) -> int: ...


V = TypeVar("V", bound=Sized)


def _charge(value: Sized) -> int:
    return value.nbytes + _OVERHEAD


# The limit can change at any time, so it is applied to each new entry and is not the `maxsize`.
_ENTRIES: LRUCache[Hashable, Any] = LRUCache(math.inf, _charge)
_LOCK = threading.Lock()


def cached(key: Hashable, build: Callable[[], V]) -> V:
    """The value for a key. It is built outside the lock, so that other keys need not wait."""
    with _LOCK:
        try:
            found: V = _ENTRIES[key]
        except KeyError:
            pass
        else:
            return found
    value, capacity = build(), limits.current("cache_bytes")
    with _LOCK:
        if _charge(value) <= capacity:
            _ENTRIES[key] = value
        while _ENTRIES.currsize > capacity:
            _ENTRIES.popitem()
    return value


def clear() -> None:
    with _LOCK:
        _ENTRIES.clear()
