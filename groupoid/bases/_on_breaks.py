"""The splines that are given by their breaks, with a row of coordinates for each piece or break."""

from __future__ import annotations

from functools import partial
from typing import final

import attrs
import numpy as np
from typing_extensions import override

from groupoid._kernels.extended_float import Array, Floats
from groupoid._linear.banded import Banded, Rows
from groupoid._linear.composite import Positions
from groupoid._linear.operator import Operator
from groupoid._linear.region import Region
from groupoid._runtime.properties import cached_property
from groupoid._scalars.reading import Numbers
from groupoid._scalars.rings import Ring
from groupoid._scalars.scalars import Public
from groupoid._spaces.knot_vector import KnotVector
from groupoid._spaces.knots import Knots
from groupoid.bases._b_spline import OfSplines
from groupoid.bases._declaring import WHOLE, Part
from groupoid.bases._labels import Labels
from groupoid.bases._making import explained
from groupoid.errors import BasisError


class OnBreaks(OfSplines):
    _breaks: Knots

    def _take_breaks(self, breaks: Numbers) -> None:
        found = Knots.read(breaks, "the breaks")
        if len(found) < 2:
            raise BasisError(f"{len(found)} breaks are too few: give at least the two ends")
        if (ties := np.flatnonzero(found.floats[1:] == found.floats[:-1])).size:
            raise BasisError(
                f"the break {found.floats[ties[0]]:.12g} is repeated, so a piece is empty: "
                "give each break once"
            )
        object.__setattr__(self, "_breaks", found)

    @property
    def breaks(self) -> tuple[Public, ...]:
        """The exact breaks. A float is the decimal that it prints as."""
        return tuple(self._breaks)

    @cached_property
    @override
    def _axis_lengths(self) -> tuple[int, ...]:
        return len(self._breaks) - 1, self._vector.degree + 1

    @property
    @override
    def _labels(self) -> Labels:
        return Labels(self._symbol, index=lambda i: "({},{})".format(*divmod(i, self.shape[1])))

    def _located(self, x: Array) -> tuple[Positions, Array, Array]:
        """For each point: its piece, its distance from that piece's left end, and the width."""
        breaks = self._breaks.floats
        piece = breaks[1:-1].searchsorted(x, "right")
        return piece, x - breaks[piece], breaks[piece + 1] - breaks[piece]


@final
@explained
@attrs.frozen(slots=False, init=False)
class CubicHermite(OnBreaks):
    """The cubic splines with a continuous slope, by a value and a slope at each break.

    The coordinates have the shape (breaks, 2).

    Parameters
    ----------
    breaks
        Real numbers that ascend.

    Examples
    --------
    >>> from groupoid import CoordinateArray, convert
    >>> from groupoid.bases import Monomial
    >>> convert(CoordinateArray(Monomial(), [0, 0, 1]), CubicHermite([0, 3])).values
    array([[0., 0.],
           [9., 6.]])
    """

    _symbol = "ch"

    _breaks: Knots = attrs.field(alias="breaks")

    def __init__(self, breaks: Numbers, *, _part: Part = WHOLE) -> None:
        self._take_breaks(breaks)

    @cached_property
    @override
    def _vector(self) -> KnotVector:
        return KnotVector.clamped_on(self._breaks, 3, 1)

    @cached_property
    @override
    def _axis_lengths(self) -> tuple[int, ...]:
        return len(self._breaks), 2

    @override
    def _to_parent(self, count: int) -> Operator:
        both_ways = (partial(rows, self._breaks) for rows in (_to_b_splines, _from_b_splines))
        return Banded((count, count), self._scalar_ring, *both_ways)

    @override
    def _local_values(self, x: Array) -> Rows:
        piece, offset, width = self._located(x)
        t, s = offset / width, 1 - offset / width
        values = (1 + 2 * t) * s**2, offset * s**2, (1 + 2 * s) * t**2, -width * s * t**2
        return Rows(2 * piece[:, None] + np.arange(4), np.stack(values, axis=1))

    @override
    def _log_norms(self, count: int, region: Region) -> Floats:
        reach = np.maximum(*_thirds(self._breaks.floats))
        return np.stack([np.zeros_like(reach), np.log2(reach)], axis=1).ravel()


def _thirds(breaks: Array) -> tuple[Array, Array]:
    """A third of the piece before each break, and of the piece after it. Outside it is 0."""
    thirds, zero = np.diff(breaks) / 3, breaks[:1] * 0
    return np.concatenate([zero, thirds]), np.concatenate([thirds, zero])


def _to_b_splines(breaks: Knots, ring: Ring) -> Rows:
    """The two coefficients at a break lie on its tangent, a third of each piece away."""
    before, after = _thirds(breaks.in_ring(ring))
    one = before * 0 + 1
    return _blocks([one, -before, one, after])


def _from_b_splines(breaks: Knots, ring: Ring) -> Rows:
    before, after = _thirds(breaks.in_ring(ring))
    total = before + after
    return _blocks([after / total, before / total, -1 / total, 1 / total])


def _blocks(elements: list[Array]) -> Rows:
    """A 2 x 2 block for each break, whose elements are given row by row."""
    rows = np.arange(2 * len(elements[0]))
    return Rows(rows[:, None] // 2 * 2 + np.arange(2), np.stack(elements, axis=1).reshape(-1, 2))
