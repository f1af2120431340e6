"""Foreseeing what an expression will cost. One of n shared parts can stand for 2^n factors."""

from __future__ import annotations

from collections import Counter
from collections.abc import Container, Generator, Sequence
from typing import Protocol

from flint import fmpq

from groupoid._linear import sizes, thresholds
from groupoid._linear.unwind import Walk, unwind
from groupoid._matrices.elements import Elements, plainest
from groupoid._scalars.expression import Expression
from groupoid._scalars.rings import Ring, Scalar

_STEADY = 0.9
"""Numbers that grow exponentially get longer in proportion to the count of factors, or very nearly.
Any others gain far less, once there are several factors for each row."""

_LEAST_STEP = 1.5
"""To tell the two apart, a product must have so many times the factors of its longest part."""

_FEW_BITS = 64
"""The length of a number that is no longer than this may double by chance."""

_FACTORS_A_ROW = 4
"""By then a banded matrix has filled in, and a nilpotent part has vanished."""

_LONG_PRODUCT = 64
"""The growth over fewer factors than this says little about that over more."""


class Part(Protocol):
    """What is needed here of an `Operator`."""

    depth: int
    degree_rise: int
    is_in_series: bool

    @property
    def parts(self) -> Sequence[Part]: ...

    def _matrix(self, width: int, ring: Ring) -> Walk[Elements]: ...


class Forecast:
    """It finds the matrices of the parts of a long product, and from them judges the whole."""

    def __init__(self, whole: Part, ring: Ring) -> None:
        self._depth, self._ring = whole.depth, ring
        self._longest: dict[int, int] = {}

    def matrix(self, part: Part, width: int) -> Walk[Elements]:
        """A step of the walk. It refuses as soon as the whole would pass the limit."""
        if part.depth > thresholds.DEEPEST and part.degree_rise > 0:
            sizes.require_unpacked(part.degree_rise, part.degree_rise // 2, self._ring)
        walk = part._matrix(width, self._ring)
        found = (yield from walk) if isinstance(walk, Generator) else walk
        if part.parts and 2 * part.depth <= self._depth:
            found = plainest(found)  # Or the exponent of a root such as sqrt(2) would double too.
            self._judge(part, found)
        return found

    def _judge(self, part: Part, found: Elements) -> None:
        """If its numbers have grown in step with its factors, so will those of the whole."""
        if part.depth < max(_LONG_PRODUCT, _FACTORS_A_ROW * max(found.shape)):
            return
        lengths = [_bits(x) for row in found.rows() for x in row]
        self._longest[id(part)] = own = max(lengths)
        main = max(part.parts, key=lambda factor: factor.depth)
        before, times = self._longest.get(id(main), 0), part.depth / main.depth
        if before > _FEW_BITS and times >= _LEAST_STEP and own > _STEADY * times * before:
            sizes.require_result(sum(lengths) * self._depth // part.depth // 8)


def _bits(value: Scalar) -> int:
    """0 for a residue or a ball, which cannot grow."""
    if isinstance(value, Expression):
        return sum(_bits(fmpq(c)) for side in (value.top, value.bottom) for c in side.coeffs())
    return value.height_bits() if isinstance(value, fmpq) else 0


class _TooManyVectorsError(Exception):
    pass


def branches(whole: Part, shared: Container[int], most: int) -> bool:
    """Whether to apply an expression would give one of its parts more than `most` vectors.

    After n steps of h = h @ f + h @ g, the first h would get 2^n.
    """
    given: Counter[int] = Counter()

    def visit(part: Part, vector: object) -> Walk[object]:
        given[id(part)] += 1
        if given[id(part)] > most:
            raise _TooManyVectorsError
        for inner in reversed(part.parts):
            image = yield inner, vector
            vector = image if part.is_in_series else vector
        return object()

    try:
        unwind(visit, (whole, object()), shared)
    except _TooManyVectorsError:
        return True
    return False
