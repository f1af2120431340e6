"""Real pairs and triples as arrows, on the grids of their bases."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from itertools import combinations, cycle
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from groupoid._kernels.extended_float import Array
from groupoid.plot._groups import Group, Scene, require_real
from groupoid.plot._picture import INK
from groupoid.plot._window import INVISIBLE, PLANE, SIDE, Window, best_view

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

_ROOM = 1.4
"""A window reaches so many times as far as its longest arrow, to leave room for names."""

_SHORTEST = 1 / 15
"""An arrow that is a smaller part of the reach is hardly longer than its head."""

_ROUNDING = 1e-13
"""An entry or a term that is a smaller part of the largest is taken for a zero that was rounded."""

_MOST_WINDOWS = 3
"""So many magnifications fit across a page."""

_GAP, _LINE = 0.7, 0.2
"""The inches between two windows, and between two lines of a caption."""

_LINE_LENGTH = 62
"""So many characters fit below a window."""

_LEAST_ANGLE = 3
"""Two arrows that are fewer degrees apart look like one, so the caption gives their angle."""


class _Drawn(NamedTuple):
    """A group with its tuples, and a colour for the whole and for each."""

    group: Group
    rows: Array
    colour: str
    colours: Sequence[str]


class _Panel(NamedTuple):
    bases: Sequence[_Drawn]
    given: Sequence[_Drawn]
    is_image: bool

    @property
    def tips(self) -> Array:
        return np.vstack([drawn.rows for drawn in (*self.bases, *self.given) if drawn.group.names])

    def parallelograms(self) -> Iterator[tuple[Array, str]]:
        """A lone vector as the sum of its two components in each basis, with that one's colour."""
        if sum(len(drawn.rows) for drawn in self.given) == 1:
            for basis in self.bases:
                weights = _weights(basis, tip := self.given[0].rows[0])
                if weights is not None and len(tip) == 2:
                    first, second = weights[:, None] * basis.rows
                    yield np.array([0 * tip, first, tip, second, 0 * tip]), basis.colour

    def reach(self, view: Array) -> float:
        """Far enough for every arrow with its name and shadow, every dot, and every cell."""
        corners = [drawn.rows.sum(axis=0) for drawn in self.bases]
        shadows = self.tips * [1, 1, 0][: len(view)]
        unnamed = np.vstack([*corners, shadows, *(drawn.rows for drawn in self.given)])
        needed = max(_ROOM * _extent(self.tips @ view), 1.08 * _extent(unnamed @ view))
        # The components in a nearly singular basis are so long that they must leave the window.
        wanted = (1.15 * _extent(corners @ view) for corners, _ in self.parallelograms())
        return max([needed, *(reach for reach in wanted if reach < 2 * needed)]) or 1.0


def arrows(figure: Figure, scenes: Sequence[Scene]) -> None:
    """A window for each scene. Arrows too short to see get a magnified window."""
    panels = list(map(_panel, scenes))
    triples = [drawn.rows for p in panels for drawn in (*p.bases, *p.given) if drawn.group.names]
    triples = [rows for rows in triples if rows.shape[1] == 3]
    in_space = best_view(triples) if triples else PLANE
    views = [in_space if panel.tips.shape[1] == 3 else PLANE for panel in panels]
    fitted = list(map(_Panel.reach, panels, views))
    # A map's two sides have one scale, so that its stretching shows, unless one would be tiny.
    shared = [max(fitted) if reach > max(fitted) / 4 else reach for reach in fitted]
    reaches = list(map(_reaches, panels, shared))
    count = sum(map(len, reaches))
    width = count * (SIDE + _GAP)
    figure.set_size_inches(width, SIDE)
    for panel, view, own in zip(panels, views, reaches, strict=True):
        first = len(figure.axes)
        for reach in own:
            axes = figure.add_axes((len(figure.axes) / count, 0, SIDE / width, 1))
            least = 0 if reach == own[-1] else _SHORTEST * reach
            step = _draw(Window(axes, reach, view), panel, least)
            notes = [f"magnified {float(f'{own[0] / reach:.2g}'):g} times"] * (reach != own[0])
            notes += [f"grid lines up to {step:g} units apart"] * (step > 1)
            axes.set_title("; ".join(notes), size=8, color=INK, loc="right")
        _caption(figure.axes[first], list(_key(panel)))


def _panel(scene: Scene) -> _Panel:
    """A lone basis has a colour for each vector, and one of several has a colour of its own."""
    bases = []
    for i, group in enumerate(scene.bases):
        rows = require_real(group.entries(), group)
        each = [f"C{j if len(scene.bases) == 1 else i}" for j in range(len(rows))]
        bases.append(_Drawn(group, rows, f"C{i}", each))
    colours = cycle([INK, "#9d174d", "#115e59", "#854d0e", "#5b21b6"])
    given = [
        _Drawn(group, require_real(group.entries(), group), colour, [colour] * len(group.names))
        for group, colour in zip(scene.given, colours, strict=False)
    ]
    return _Panel(bases, given, scene.is_image)


def _reaches(panel: _Panel, first: float) -> list[float]:
    """The reach of each window. The next is fitted to the longest arrow that is still too short."""
    found = [first]
    for length in sorted(_lengths(panel.tips), reverse=True):
        if INVISIBLE * first < length < _SHORTEST * found[-1] and len(found) < _MOST_WINDOWS:
            found.append(float(2 * _ROOM * length))
    return found


def _draw(window: Window, panel: _Panel, least: float) -> float:
    """Leave out arrows shorter than `least`. Return the largest step between lines of a grid."""
    steps = [1.0]
    for basis in panel.bases:
        window.cell(basis.rows, basis.colour)
        if basis.rows.shape == (2, 2):
            steps.append(window.grid(basis.rows, basis.colour))
    for drawn in *panel.bases, *panel.given:
        if not drawn.group.names:
            window.points(drawn.rows, drawn.colour)
        for tip, name, colour in zip(drawn.rows, drawn.group.names, drawn.colours, strict=False):
            if _lengths(tip) >= least:
                window.arrow(tip, name, colour)
    for corners, colour in panel.parallelograms():
        window.path(corners, colour, "--")
    window.write_names()
    return max(steps)


def _key(panel: _Panel) -> Iterator[tuple[list[str], str]]:
    """Sentences, as phrases, with their colours: each basis, and each vector in every basis."""
    for basis in panel.bases:
        colour = basis.colour if len(panel.bases) > 1 else INK
        named = list(zip(basis.group.names, basis.rows, strict=True))
        # The title of a user's basis would only repeat its vectors.
        title = [f"{basis.group.title}:"] * (len(basis.group.title) < _LINE_LENGTH / 2)
        yield [*title, *(f"{name} = {_as_tuple(tip)} " for name, tip in named)], colour
        directions = [(name, tip / _lengths(tip)) for name, tip in named if tip.any()]
        for (first, u), (second, v) in combinations(directions, 2):
            angle = math.degrees(2 * math.atan2(_lengths(u - v), _lengths(u + v)))
            if _ROUNDING < angle < _LEAST_ANGLE:
                yield [f"{first} and {second}", f"are {angle:.2g}\N{DEGREE SIGN} apart"], colour
    for drawn in panel.given:
        if not drawn.group.names:
            yield [f"dots: {drawn.group.title}"], drawn.colour
        for name, tip in zip(drawn.group.names, drawn.rows, strict=False):
            sums = [] if panel.is_image else [_as_sum(basis, tip) for basis in panel.bases]
            yield [name, *(f"= {x}" for x in (_as_tuple(tip), *sums) if x)], drawn.colour


def _caption(axes: Axes, sentences: Sequence[tuple[list[str], str]]) -> None:
    """A line breaks only between two phrases."""
    left, row = axes.get_position().x0, 2
    for (first, *others), colour in sentences:
        lines = [first]
        for phrase in others:
            if len(lines[-1]) + len(phrase) >= _LINE_LENGTH:
                lines.append("   ")
            lines[-1] += f" {phrase}"
        for line in lines:
            top, row = -row * _LINE / SIDE, row + 1
            axes.figure.text(left, top, line, size=9, color=colour, va="top", parse_math=False)


def _weights(basis: _Drawn, tip: Array) -> Array | None:
    """The coordinates of a tuple, if the vectors that are drawn span the whole space."""
    sizes = _lengths(basis.rows)
    if not sizes.all() or len(sizes) != len(tip):
        return None
    directions = basis.rows.T / sizes
    if np.linalg.cond(directions) * _ROUNDING > 1e-4:  # Four digits are written.
        return None
    terms = np.linalg.solve(directions, tip)
    return np.asarray(_cleaned(terms) / sizes)


def _as_sum(basis: _Drawn, tip: Array) -> str:
    weights = _weights(basis, tip)
    pairs = [] if weights is None else zip(weights, basis.group.names, strict=True)
    return " + ".join(f"{x:.4g} {name}" for x, name in pairs if x).replace("+ -", "- ")


def _cleaned(values: Array) -> Array:
    return np.asarray(values * (abs(values) > _ROUNDING * abs(values).max()))


def _as_tuple(tip: Array) -> str:
    return f"({', '.join(f'{x + 0:.4g}' for x in _cleaned(tip))})"


def _extent(places: Array) -> float:
    return float(max(abs(places.real).max(), abs(places.imag).max()))


def _lengths(rows: Array) -> Array:
    return np.asarray(np.hypot.reduce(rows, axis=-1))
