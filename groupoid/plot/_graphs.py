"""Vectors as graphs: curves in one variable, the entries of tuples, or maps of surfaces."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import cycle
from typing import TYPE_CHECKING

import numpy as np

from groupoid._kernels import ziv
from groupoid._kernels.extended_float import Array
from groupoid._scalars.notation import nearest
from groupoid._spaces.harmonics import HarmonicPolynomials
from groupoid._spaces.subspace import Subspace
from groupoid.bases import Basis, Laguerre
from groupoid.bases._pupil import OnPupil
from groupoid.errors import InputError
from groupoid.plot._groups import MOST, Group, Scene, require_real
from groupoid.plot._picture import INK

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure
    from matplotlib.lines import Line2D

_MOST_CURVES = 1000
"""More curves than this merge into a blot."""

_LEGEND_ROWS = 14
"""So many names fit beside a graph, one above another."""

_DARK = [INK, "#7f1d1d", "#1e3a8a", "#14532d", "#6b21a8", "#854d0e", "#6b7280"]
"""The colours of given vectors, which stand out from Matplotlib's own for those of a basis."""


def curves(figure: Figure, scenes: Sequence[Scene], domain: Sequence[float] | None) -> None:
    """A panel for each basis, with the given vectors in bold. Images are on the source's region."""
    source = scenes[0].bases[0].basis
    panels = [(group, scene) for scene in scenes for group in scene.bases]
    figure.set_size_inches(6, 3.8 * len(panels))
    figure.subplots_adjust(hspace=0.3)
    for place, (group, scene) in enumerate(panels, 1):
        axes = figure.add_subplot(len(panels), 1, place)
        axes.axhline(0, color=INK, linewidth=0.5)
        if group.basis._space.variables:
            home = source if scene.is_image and source._space.variables else group.basis
            left, right = domain or _region(home, len(group.names))
            x, style = np.linspace(left, right, 401), "-"
        else:
            x, style = np.arange(group.entries().shape[1], dtype=float), "o-"
            axes.locator_params("x", integer=True)
        lines = [_curve(axes, x, row, style, f"C{i}", 1.5) for i, row in enumerate(_at(x, group))]
        names, colours = list(group.names), cycle(_DARK)
        for other in scene.given:
            if other.names:
                lines += [_curve(axes, x, row, style, next(colours), 3) for row in _at(x, other)]
            else:
                colour = next(colours)
                lines += [_curve(axes, x, row, "-", colour, 0.3) for row in _at(x, other)][:1]
            names += other.names or [other.title]
        axes.spines[["top", "right"]].set_visible(False)
        axes.set_title(group.title, size=10, color=INK, parse_math=False)
        legend = axes.legend(
            lines,
            names,
            loc="center left",
            bbox_to_anchor=(1, 0.5),
            frameon=False,
            ncols=-(-len(names) // _LEGEND_ROWS),
        )
        for text in legend.get_texts():
            text.set_parse_math(False)


def surfaces(figure: Figure, scenes: Sequence[Scene]) -> None:
    """A tile for each vector. Given vectors are shown on the region of the first basis."""
    tiles: list[tuple[str, Array]] = []
    for scene in scenes:
        for group in scene.bases:
            tiles += zip(group.names, _heights(group, group.basis).real, strict=True)
        for group in scene.given:
            if not group.names:
                raise InputError(f"cannot draw {group.title}, as surfaces: give a few of them")
            heights = require_real(_heights(group, scene.bases[0].basis), group)
            tiles += zip(group.names, heights, strict=True)
    if len(tiles) > 2 * MOST:
        raise InputError(f"{len(tiles)} surfaces are too many to see: give a smaller count")
    titles = [group.title for scene in scenes for group in scene.bases]
    columns = min(len(tiles), 5 if len(tiles) > 6 else 3)
    rows = -(-len(tiles) // columns)
    figure.set_size_inches(1.5 * columns, 1.6 * rows + 0.2 * (1 + len(titles)))
    figure.set_layout_engine("constrained")
    for i, (name, shown) in enumerate(tiles, 1):
        axes, top = figure.add_subplot(rows, columns, i), abs(shown).max() or 1
        axes.imshow(shown, "RdBu_r", vmin=-top, vmax=top, origin="lower")
        axes.set_title(name, size=9, color=INK, parse_math=False)
        axes.set_axis_off()
    figure.suptitle("\n".join(titles), size=10, color=INK, parse_math=False)


def _at(x: Array, group: Group) -> Array:
    """A row of values for each vector."""
    if group.vectors.shape[-1] > _MOST_CURVES:
        raise InputError(f"cannot draw {group.title}, as curves: give up to {_MOST_CURVES:,}")
    return group.vectors(x) if group.basis._space.variables else group.entries()


def _curve(axes: Axes, x: Array, y: Array, style: str, colour: str, width: float) -> Line2D:
    """An imaginary part is dashed."""
    (line,) = axes.plot(x, y.real, style, color=colour, linewidth=width, markersize=2 * width)
    if y.imag.any():
        axes.plot(x, y.imag, "--", color=colour, linewidth=width)
    return line


def _region(basis: Basis, count: int) -> list[float]:
    """Its interval or, if that is infinite, where its first vectors have their zeros."""
    if basis._space.has_calculus and not basis._space.is_univariate:  # It is made of pieces.
        return list(map(nearest, ziv.real_interval(basis._home_interval) or ()))
    region = basis._region(count if basis._is_graded else basis._space.size, None)
    left, right = map(nearest, region.ends) if region and region.ends else (-1.0, 1.0)
    if isinstance(basis._unscaled, Laguerre) and (ends := ziv.real_interval(basis._home_interval)):
        start = nearest(ends[0])  # Its weight lies on one side of this.
        return [start, right] if ends[0] < ends[1] else [left, start]
    return [left, right]


def is_on_sphere(basis: Basis) -> bool:
    """Whether its vectors are made of spherical harmonics."""
    space = basis._space
    return isinstance(space.ambient if isinstance(space, Subspace) else space, HarmonicPolynomials)


def _heights(group: Group, on: Basis) -> Array:
    """The values of each vector on the rectangle, the disc or the sphere where a basis is used."""
    core, t = on._unscaled, np.linspace(-1, 1, 121)
    if is_on_sphere(on):
        east, north = np.pi * t, np.pi / 2 * t[::2, None]
        return group.vectors(
            np.cos(north) * np.cos(east), np.cos(north) * np.sin(east), np.sin(north)
        )
    sides = [[-1.0, 1.0]] * 2
    if len(core._space.factor_spaces) == len(core._given_bases) == 2:
        pairs = zip(core._given_bases, core._space.factor_spaces, strict=True)
        sides = [_region(factor, space.size) for factor, space in pairs]
    if isinstance(core, OnPupil):
        sides = [[float(c - core.radius), float(c + core.radius)] for c in core.centre]
    x, y = (np.linspace(left, right, len(t)) for left, right in sides)
    values = group.vectors(x, y[:, None])
    is_outside = core._hides(np.hypot(t, t[:, None])) if isinstance(core, OnPupil) else False
    return np.ma.array(values, mask=np.broadcast_to(is_outside, values.shape))
