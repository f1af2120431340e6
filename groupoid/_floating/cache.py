"""A least-recently-used cache that is bounded in bytes and safe under threads."""

import threading
from collections import OrderedDict
from collections.abc import Callable, Hashable
from typing import Generic, Protocol, TypeVar

_OVERHEAD = 4096
"""What each entry is charged for its key and its Python objects."""


class Sized(Protocol):
    @property
    def nbytes(self) -> int: ...


V = TypeVar("V", bound=Sized)


class Cache(Generic[V]):
    def __init__(self, capacity: int) -> None:
        self.capacity, self.nbytes = capacity, 0
        self._entries: OrderedDict[Hashable, V] = OrderedDict()
        self._lock = threading.Lock()

    def get(self, key: Hashable, build: Callable[[], V]) -> V:
        """The value for a key. It is built outside the lock, so that other keys need not wait."""
        with self._lock:
            if key in self._entries:
                self._entries.move_to_end(key)
                return self._entries[key]
        value = build()
        with self._lock:
            if key not in self._entries and value.nbytes + _OVERHEAD <= self.capacity:
                self._entries[key] = value
                self.nbytes += value.nbytes + _OVERHEAD
                while self.nbytes > self.capacity:
                    self.nbytes -= self._entries.popitem(last=False)[1].nbytes + _OVERHEAD
        return value

    def clear(self) -> None:
        with self._lock:
            self._entries.clear()
            self.nbytes = 0
