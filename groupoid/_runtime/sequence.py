"""A sequence whose items may be too many to list, and are made as they are asked for."""

from collections.abc import Callable, Sequence
from typing import Any, TypeVar

from typing_extensions import override

T = TypeVar("T")


class LazySequence(Sequence[T]):
    """`item(0)`, ..., `item(length - 1)`. A subclass may add quicker ways to list and search."""

    def __init__(self, length: int, item: Callable[[int], T]) -> None:
        self._length, self._item = length, item

    @override
    def __len__(self) -> int:
        return self._length

    @override
    def __getitem__(self, position: Any) -> Any:
        return self._item(range(self._length)[position])
