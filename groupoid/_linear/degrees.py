"""Which degrees a basis keeps."""

from __future__ import annotations

from typing import NamedTuple

PARITY_PROBE = 32
"""So many vectors, quick to make, must show parity for a slice. The rest are checked when used."""


class Degrees(NamedTuple):
    """A `range` that may have no end. Build one with `of`, so that equal sets are equal values."""

    start: int = 0
    stop: int | None = None
    step: int = 1

    @classmethod
    def of(cls, start: int, size: int | None, step: int = 1) -> Degrees:
        if size is None:
            return cls(start, None, step)
        last = start + (size - 1) * step
        return cls(start, last + 1, step if last else 1)

    @property
    def size(self) -> int | None:
        return None if self.stop is None else (self.stop - self.start - 1) // self.step + 1

    @property
    def is_quotient(self) -> bool:
        """Whether lower degrees are dropped. T_2, T_3 span x^2, x^3 only modulo 1 and x."""
        return self.start >= self.step

    def first(self, count: int) -> range:
        """The first `count` degrees."""
        return range(self.start, self.start + count * self.step, self.step)

    def count_below(self, degree: int) -> int:
        """How many of these are below a degree."""
        return len(range(self.start, min(degree, self.stop or degree), self.step))

    def covers(self, other: Degrees) -> bool:
        """Whether each of those degrees is one of these."""
        ends_in_time = self.stop is None or (other.stop is not None and other.stop <= self.stop)
        keeps_pace = other.step >= self.step or other.size == 1
        offset = other.start - self.start
        return ends_in_time and keeps_pace and offset >= 0 and offset % self.step == 0

    def holding(self, used: range) -> range:
        """All of these degrees or, if they have no end, those up to the last of `used`."""
        return range(self.start, self.stop or (used[-1] + 1 if used else 0), self.step)

    def slice_from(self, whole: Degrees) -> str:
        """The slice that takes `whole` to these degrees, as it is written in Python."""
        start = (self.start - whole.start) // whole.step
        stop = "" if self.stop is None else (self.stop - whole.start - 1) // whole.step + 1
        step = ":2" if self.step > whole.step else ""
        return f"[{start or ''}:{stop}{step}]"
