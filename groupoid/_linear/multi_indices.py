"""The multi-indices of a product of spaces, which are found one by one without being listed."""

from __future__ import annotations

import math
from bisect import bisect
from collections.abc import Iterator, Sequence
from functools import partial
from itertools import accumulate, pairwise
from typing import Any

import attrs
import numpy as np
from typing_extensions import override

from groupoid import limits
from groupoid._linear.composite import Positions
from groupoid._runtime.properties import cached_property
from groupoid._runtime.sequence import LazySequence

_LISTING_GAIN = 100
"""Listing all the multi-indices takes about so many times less for each than finding one."""


@attrs.frozen(slots=False)
class MultiIndices:
    """All the multi-indices below some sides, in C order; or those whose sum is at most `total`."""

    sides: tuple[int, ...]
    total: int | None = None

    @property
    def count(self) -> int:
        if self.total is None:
            return math.prod(self.sides)
        return math.comb(self.total + len(self.sides), self.total)

    @cached_property
    def positions(self) -> Positions:
        """A row for each multi-index. With a total, they ascend by their sum."""
        if self.total is None:
            return np.indices(self.sides).reshape(len(self.sides), -1).T
        self.require_room()
        rows = np.zeros((1, 0), np.intp)
        for _ in self.sides:  # Each row goes on with every degree that there is room for.
            room = self.total + 1 - rows.sum(axis=1)
            degrees = np.arange(room.sum()) - np.repeat(room.cumsum() - room, room)
            rows = np.column_stack([np.repeat(rows, room, axis=0), degrees])
        return rows[np.lexsort([*-rows.T[::-1], rows.sum(axis=1)])]

    def require_room(self) -> None:
        """Refuse to list so many."""
        limits._require("float_length", self.count * len(self.sides), "its vectors have {} indices")

    def at(self, positions: Positions) -> Positions:
        """A row for the multi-index at each of these positions."""
        if self.total is None:
            return np.stack(np.unravel_index(positions, self.sides), axis=1)
        if len(positions) * _LISTING_GAIN >= self.count or "positions" in vars(self):
            return np.asarray(self.positions[positions])
        return np.array([self._unranked(position) for position in positions.tolist()], np.intp)

    # With a total, the order is graded lexicographic. In the combinatorial number system a position
    # is a sum of binomial coefficients, one for the sum of the degrees from each variable on.
    # D. E. Knuth, "The Art of Computer Programming", volume 4A, section 7.2.1.3.

    def position(self, index: Sequence[int]) -> int:
        """That of a multi-index with a total. It raises `ValueError` for any other."""
        if len(index) != len(self.sides) or min(index) < 0 or sum(index) > (self.total or 0):
            raise ValueError(index)
        tails = accumulate(reversed(index))
        return sum(_below(k, tail) for k, tail in enumerate(tails, 1))

    def _unranked(self, position: int) -> list[int]:
        tails = []
        for k in range(len(self.sides), 0, -1):
            sums = range((self.total or 0) + 1)
            tails.append(bisect(sums, position, key=partial(_below, k)) - 1)
            position -= _below(k, tails[-1])
        return [tail - following for tail, following in pairwise([*tails, 0])]

    @cached_property
    def fibres(self) -> list[Positions]:
        """For each axis, the number of the line along it that each multi-index lies on."""
        found = []
        for axis, along in enumerate(self.positions.T):
            order = np.lexsort([along, *np.delete(self.positions, axis, 1).T])
            found.append(np.empty(len(along), np.intp))
            found[-1][order] = (along[order] == 0).cumsum() - 1
        return found


def _below(variables: int, total: int) -> int:
    """How many multi-indices in so many variables have a smaller sum than this."""
    return math.comb(total + variables - 1, variables)


class Unlisted(LazySequence[tuple[int, ...]]):
    """Multi-indices with a total, as a sequence of tuples."""

    def __init__(self, indices: MultiIndices) -> None:
        super().__init__(indices.count, self._multi_index)
        self._indices = indices

    def _multi_index(self, position: int) -> tuple[int, ...]:
        return tuple(self._indices.at(np.array([position]))[0].tolist())

    @override
    def __iter__(self) -> Iterator[tuple[int, ...]]:
        return map(tuple, self._indices.positions.tolist())

    @override
    def index(self, value: Any, start: int = 0, stop: int = 0) -> int:
        return self._indices.position(value)
