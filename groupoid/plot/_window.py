"""A square view of the plane or of space, with arrows whose names keep clear of each other.

Space is seen in orthographic projection. A point on the page is a complex number, and is in units
of `reach`, so that the window runs from -1 to 1 whatever the sizes of the vectors.
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from itertools import product
from typing import TYPE_CHECKING, Any

import numpy as np

from groupoid._kernels.extended_float import Array
from groupoid.plot._picture import INK

if TYPE_CHECKING:
    from matplotlib.axes import Axes

SIDE = 4.0
"""In inches."""

PLANE = np.array([1, 1j])
"""A view gives the place on the page of each unit vector."""

INVISIBLE = 1e-100
"""So small a part of the reach is not magnified, since products of such ratios would overflow."""

_GREY = "#9aa5b1"

_CLOSEST_LINES = 0.06
"""The lines of a grid merge if they are nearer than this."""

_PARALLEL = 1e-14
"""An angle of fewer radians is only the rounding of 0."""

_MARGIN = 0.97
"""Names, and arrows that are cut short, stay this far from the centre."""

_OFFSETS = np.outer([0.02, 0.06, 0.12, 0.2, 0.3, 0.45], np.exp(2j * np.pi * np.arange(24) / 24))
"""The gaps that are tried between the tip of an arrow and its name."""

_HEAD = 0.015 + 0.015j
"""The head of an arrow stands out so far from its shaft."""

_COST_OF_DASHES = 0.09
"""A name moves about this much further from its tip, but no more, to keep off a dashed line."""

_FARTHEST_UNLINKED = 0.1
"""A name that is further from its tip is joined to it by a line."""


def best_view(groups: Sequence[Array]) -> Array:
    """The view from above in which these vectors and the axes hide one another least."""
    rows = np.vstack([*groups, *(group.sum(axis=0) for group in groups)])  # And each cell's corner.
    sizes = np.hypot.reduce(rows, axis=1)
    directions = np.vstack([rows[sizes > 0] / sizes[sizes > 0, None], np.eye(3)])
    apart = np.linalg.norm(directions[:, None] - directions, axis=2)

    def clarity(view: Array) -> float:
        seen = directions @ view
        turns = abs(np.angle(seen[:, None] * seen.conj()))
        is_distinct = apart > math.sqrt(_PARALLEL)
        return float(min(abs(seen).min(), (turns[is_distinct] / apart[is_distinct]).min()))

    angles = product(np.radians(range(-75, 80, 5)), np.radians(range(15, 45, 5)))
    return max((_view(azimuth, elevation) for azimuth, elevation in angles), key=clarity)


def _view(azimuth: float, elevation: float) -> Array:
    across = np.array([-math.sin(azimuth), math.cos(azimuth), 0])
    depth = np.array([math.cos(azimuth), math.sin(azimuth), 0])
    up = np.array([0, 0, math.cos(elevation)]) - math.sin(elevation) * depth
    return np.asarray(across + 1j * up)


def _round_number(least: float) -> float:
    """The first of ..., 1, 2, 5, 10, 20, ... that is at least this."""
    power = 10.0 ** math.floor(math.log10(least))
    return next(step * power for step in (1, 2, 5, 10) if step * power >= least)


class Window:
    def __init__(self, axes: Axes, reach: float, view: Array) -> None:
        self._axes, self._reach, self._view = axes, reach, view
        self._names: list[tuple[complex, str, str]] = []
        self._shafts = self._dashes = np.zeros(0, complex)
        axes.set(xlim=(-reach, reach), ylim=(-reach, reach), aspect="equal")
        axes.tick_params(labelsize=8)
        axes.ticklabel_format(scilimits=(-3, 4))
        if len(view) == 2:
            for rule in axes.axhline, axes.axvline:
                rule(0, color=_GREY, linewidth=0.6)
        else:
            self._floor()

    def arrow(self, tip: Array, name: str, colour: str) -> None:
        """One that would leave the window stops at its edge, with no head. Zero is a dot."""
        end = complex(self._on_page(tip))
        excess = max(abs(end.real), abs(end.imag)) / _MARGIN
        end /= max(excess, 1)
        if end:
            style = {"arrowstyle": "-" if excess > 1 else "-|>", "shrinkA": 0, "shrinkB": 0}
            place = tuple(tip) if len(tip) == 2 and excess <= 1 else self._xy(end)
            self._axes.annotate("", place, (0, 0), arrowprops=style | {"color": colour, "lw": 2})
        else:
            self._axes.plot(0, 0, "o", color=colour, markersize=5, zorder=4)
        if len(tip) == 3 and excess <= 1:  # Its shadow on the floor shows the depth.
            self.path(np.array([tip, tip * [1, 1, 0], 0 * tip]), colour, ":")
        self._shafts = np.append(self._shafts, end * np.linspace(0, 1, 60))
        self._names.append((end, name, colour))

    def path(self, corners: Array, colour: str, style: str) -> None:
        places = self._on_page(corners)
        self._line(places, colour, 1, style)
        self._dashes = np.append(self._dashes, np.linspace(places[:-1], places[1:], 60))

    def points(self, rows: Array, colour: str) -> None:
        x, y = self._xy(self._on_page(rows))
        self._axes.plot(x, y, ".", color=colour, markersize=3, alpha=0.5, markeredgewidth=0)

    def cell(self, rows: Array, colour: str) -> None:
        """Shade the parallelogram of two vectors, or outline the parallelepiped of three."""
        edges = self._on_page(rows)
        if len(edges) == 2:
            corners = np.array([0, edges[0], edges.sum(), edges[1]])
            self._axes.fill(*self._xy(corners), color=colour, alpha=0.12, linewidth=0)
        elif len(edges) == 3:
            for a, b, c in (np.roll(edges, turn) for turn in range(3)):
                face = np.array([a, a + b, a + b + c, a + c, a])
                self._line(face, colour, 0.6, alpha=0.3)

    def grid(self, rows: Array, colour: str) -> float:
        """Draw where each of two coordinates is whole. Return the largest step between lines."""
        first, second = self._on_page(rows)
        steps = [1.0]
        for along, across in (first, second), (second, first):
            heading = along / abs(along) if along else 0
            gap = abs((across * np.conj(heading)).imag)
            if gap <= max(_PARALLEL * abs(across), INVISIBLE):  # The grid has collapsed on a line.
                self._line(heading * np.array([-2, 2]), colour, 0.6, alpha=0.4)
                continue
            steps.append(max(_round_number(_CLOSEST_LINES / gap), 1))
            count = int(math.sqrt(2) / (gap * steps[-1]))
            offsets = 1j * gap * steps[-1] * np.arange(-count, count + 1)
            ends = heading * (offsets[:, None] + [-2, 2, np.nan])
            self._line(ends.ravel(), colour, 0.6, alpha=0.4)
        return max(steps)

    def write_names(self) -> None:
        """Put each name where it hides least: first other names, then arrows, then dashed lines."""
        taken: list[tuple[complex, complex]] = []
        for tip, name, colour in self._names:
            backing = {"facecolor": "white", "edgecolor": "none", "pad": 0.8, "alpha": 0.8}
            text = self._axes.text(
                0, 0, name, color=colour, ha="center", va="center", bbox=backing, parse_math=False
            )
            box = text.get_window_extent()
            half = complex(box.width + 6, box.height + 4) / (self._axes.figure.dpi * SIDE)
            place, gap = self._clearing(tip, half, taken)
            text.set_position(self._xy(place))
            if gap > _FARTHEST_UNLINKED:
                self._line(np.array([tip, place]), colour, 0.5)
            taken.append((place, half))

    def _clearing(
        self, tip: complex, half: complex, taken: Sequence[tuple[complex, complex]]
    ) -> tuple[complex, float]:
        """The centre for a name of this half-width and half-height, and its gap from the tip."""
        offsets = _OFFSETS.ravel()
        headings = offsets / abs(offsets)
        to_edge = 1 / np.maximum(abs(headings.real) / half.real, abs(headings.imag) / half.imag)
        places = tip + offsets + headings * to_edge
        cost = abs(offsets) + 0.02 * abs(np.angle(headings * tip.conjugate()))
        cost += _within(places[:, None] - self._shafts, half + _HEAD).any(axis=1)
        cost += _COST_OF_DASHES * _within(places[:, None] - self._dashes, half).any(axis=1)
        cost += 10 * sum(_within(places - other, half + size) for other, size in taken)
        cost += 5 * ~_within(places, (1 + 1j) * _MARGIN - half)
        best = cost.argmin()
        return complex(places[best]), float(abs(offsets[best]))

    def _floor(self) -> None:
        """The three axes, each marked at its end, and a square grid in the plane z = 0."""
        self._axes.set(xticks=[], yticks=[])
        self._axes.spines[:].set_color(_GREY)
        step = _round_number(self._reach / 7)
        count = int(0.85 * self._reach / step)
        edge = count * step
        for across in step * np.arange(-count, count + 1):
            ends = np.array([[-edge, across, 0], [edge, across, 0]])
            for line in ends, ends[:, [1, 0, 2]]:
                self._line(self._on_page(line), _GREY, 0.4, alpha=0.5)
        for letter, end in zip("xyz", self._on_page(edge * np.eye(3)), strict=True):
            self._line(np.array([-end, end]), INK, 0.6, alpha=0.6)
            self._axes.plot(*self._xy(end), ".", color=INK, markersize=3)
            self._names.append((complex(end), f"{letter} = {edge:g}", "#616e7c"))

    def _on_page(self, points: Array) -> Array:
        return np.asarray(points / self._reach @ self._view)

    def _xy(self, place: Array | complex) -> tuple[Any, Any]:
        return place.real * self._reach, place.imag * self._reach

    def _line(
        self, places: Array, colour: str, width: float, style: str = "-", alpha: float = 1
    ) -> None:
        x, y = self._xy(places)
        self._axes.plot(x, y, style, color=colour, linewidth=width, alpha=alpha, zorder=1.5)


def _within(offsets: Array, half: complex) -> Array:
    return (abs(offsets.real) < half.real) & (abs(offsets.imag) < half.imag)
