"""Short names for the objects and arrows of a table or a picture, and the key to them."""

from __future__ import annotations

from collections.abc import Iterable
from itertools import count

from groupoid.theory._protocols import object_namer, plain_name


class Key:
    """`entries` says what each short name stands for."""

    def __init__(self, groupoid: object, objects: Iterable[object]) -> None:
        names = ((object_namer(groupoid)(x), plain_name(x)) for x in objects)
        self.entries = {short: full for short, full in names if short != full}
        self._given: dict[str, str] = {}

    def shortened(self, name: str, longest: int, letter: str) -> str:
        """The name or, if it is too long, a numbered letter."""
        if len(name) <= longest:
            return name
        if name not in self._given:
            free = (f"{letter}{n}" for n in count(1) if f"{letter}{n}" not in self.entries)
            self._given[name] = next(free)
            self.entries[self._given[name]] = name
        return self._given[name]

    def lines(self) -> list[str]:
        return [f"{short} = {full}" for short, full in self.entries.items()]
