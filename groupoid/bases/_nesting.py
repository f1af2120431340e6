"""Bases that are made from others, which are made from others in turn."""

from __future__ import annotations

from collections.abc import Iterable
from typing import NamedTuple

from groupoid.errors import LimitError

DEEPEST = 64
"""A level takes up to a dozen of Python's 1,000 frames, so no more than these are recursed into."""


class Nesting(NamedTuple):
    """How many bases lie one within another, and how many of those are walked by recursion."""

    levels: int
    recursive: int

    @staticmethod
    def around(inner: Iterable[Nesting], *, is_recursive: bool) -> Nesting:
        """That of a basis which is made from bases with these."""
        levels, recursive = zip((0, 0), *inner, strict=True)
        return Nesting(max(levels) + 1, max(recursive) + is_recursive)

    def require_room(self) -> None:
        """Refuse to make one more basis around this."""
        if self.recursive >= DEEPEST:
            raise LimitError(
                f"the basis would have more than {DEEPEST} levels of duals, products, scalings and "
                "transforms: join some into one, and write B for Dual(Dual(B))"
            )
