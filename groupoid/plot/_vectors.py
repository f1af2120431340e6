"""The vectors of a basis: graphs of polynomials, arrows in the plane, or maps of surfaces."""

from __future__ import annotations

import math
import textwrap
from collections.abc import Sequence
from typing import TYPE_CHECKING, SupportsIndex

import numpy as np

from groupoid._kernels import ziv
from groupoid._kernels.extended_float import Array
from groupoid._linear.conditioning import quiet
from groupoid._scalars.notation import nearest
from groupoid._scalars.reading import Numbers, integer, rationals
from groupoid._spaces.tuples import Tuples
from groupoid._values import display
from groupoid._values.conversion import convert
from groupoid._values.coordinate_array import CoordinateArray
from groupoid.bases import Basis, Laguerre, Standard
from groupoid.bases._requiring import require_basis
from groupoid.bases._zernike import OnDisc
from groupoid.errors import InputError, UnavailableError
from groupoid.plot._picture import INK, Picture, new_figure

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_USUAL = 6
"""Of a large basis, so many vectors show the pattern."""

_WHOLE = 10
"""Matplotlib has this many colours, so a basis of this size is drawn whole."""

_MOST = 40
"""The legend has no room for more vectors than this."""


def vectors(
    basis: Basis, count: SupportsIndex | None = None, *, domain: Numbers | None = None
) -> Picture:
    """Draw the first `count` vectors: by default all of up to 10, and otherwise 6.

    Polynomials in one variable are drawn over `domain`, or over where the basis is used.
    """
    require_basis(basis, "the basis")
    size = basis.dimension or math.inf
    shown = (
        int(size if size <= _WHOLE else _USUAL) if count is None else integer(count, "the count")
    )
    if not 1 <= shown <= min(size, _MOST):
        raise InputError(f"cannot draw {shown} vectors: give a count from 1 to {min(size, _MOST)}")
    units = CoordinateArray(
        basis, np.eye(basis.dimension or shown, shown).reshape(*_axes(basis, shown), shown)
    )
    names, space = display.labels(basis, shown, as_latex=False), basis._space
    figure = new_figure()
    if space.variables == 1:
        left, right = _region(basis, shown) if domain is None else _ends(domain)
        x = np.linspace(left, right, 401)
        _graphs(figure, x, units(x), names, "-")
    elif space.variables == 2:
        _maps(figure, units, names)
    elif isinstance(space.universe, Tuples):
        with quiet():
            entries = convert(units, Standard(space.universe.dimension or 0)).values.T
        if entries.shape[1] == 2 and not entries.imag.any():
            _arrows(figure, entries.real, names)
        else:
            _graphs(figure, np.arange(entries.shape[1]), entries, names, "o-")
    else:
        raise UnavailableError(
            f"{basis!r} spans {space}, which has no picture: give tuples, or polynomials in one or "
            "two variables"
        )
    figure.suptitle(
        textwrap.shorten(repr(basis), 70, placeholder=" ..."), size=10, color=INK, parse_math=False
    )
    return Picture(figure)


def _axes(basis: Basis, shown: int) -> Sequence[int]:
    return basis._axis_lengths if basis.dimension else [shown]


def _ends(domain: Numbers) -> list[float]:
    ends = list(map(nearest, rationals(domain, "the domain")))
    if len(ends) != 2 or ends[0] == ends[1]:
        raise InputError("a domain has two different ends: write domain=(0, 5)")
    return ends


def _region(basis: Basis, count: int) -> list[float]:
    """Its interval or, if that is infinite, where its first vectors have their zeros."""
    region = basis._region(count if basis._is_graded else basis._space.size, None)
    left, right = map(nearest, region.ends) if region and region.ends else (-1.0, 1.0)
    if isinstance(basis._unscaled, Laguerre) and (ends := ziv.real_interval(basis._home_interval)):
        start = nearest(ends[0])  # Its weight lies on one side of this.
        return [start, right] if ends[0] < ends[1] else [left, start]
    return [left, right]


def _graphs(figure: Figure, x: Array, rows: Array, names: Sequence[str], style: str) -> None:
    """An imaginary part is dashed."""
    figure.set_size_inches(6, 3.8)
    axes = figure.add_subplot()
    axes.axhline(0, color=INK, linewidth=0.5)
    lines = [axes.plot(x, row.real, style, markersize=3)[0] for row in rows]
    for line, row in zip(lines, rows, strict=True):
        if row.imag.any():
            axes.plot(x, row.imag, "--", color=line.get_color())
    axes.spines[["top", "right"]].set_visible(False)
    for text in axes.legend(
        lines, names, loc="center left", bbox_to_anchor=(1, 0.5), frameon=False
    ).get_texts():
        text.set_parse_math(False)


def _arrows(figure: Figure, rows: Array, names: Sequence[str]) -> None:
    figure.set_size_inches(4, 4)
    axes, reach = figure.add_subplot(aspect="equal"), 1.35 * abs(rows).max()
    for i, (tip, name) in enumerate(zip(rows, names, strict=True)):
        axes.annotate(
            "",
            tip,
            (0, 0),
            arrowprops={"arrowstyle": "-|>", "color": f"C{i}", "lw": 2, "shrinkA": 0, "shrinkB": 0},
        )
        x, y = tip * (1 + 0.1 * reach / np.hypot(*tip))
        axes.text(x, y, name, color=f"C{i}", ha="center", va="center", parse_math=False)
    axes.set(xlim=(-reach, reach), ylim=(-reach, reach))
    axes.grid(linewidth=0.3)


def _maps(figure: Figure, units: CoordinateArray[Basis], names: Sequence[str]) -> None:
    core, t = units.basis._unscaled, np.linspace(-1, 1, 121)
    sides = [[-1.0, 1.0]] * 2
    if len(core._space.factor_spaces) == len(core._given_bases) == 2:
        pairs = zip(core._given_bases, core._space.factor_spaces, strict=True)
        sides = [_region(factor, space.size) for factor, space in pairs]
    x, y = (np.linspace(left, right, len(t)) for left, right in sides)
    is_outside = (t**2 + t[:, None] ** 2 > 1) & isinstance(core, OnDisc)
    columns = min(len(names), 5 if len(names) > 6 else 3)
    rows = -(-len(names) // columns)
    figure.set_size_inches(1.5 * columns, 1.6 * rows + 0.4)
    figure.set_layout_engine("constrained")
    for i, (values, name) in enumerate(zip(units(x, y[:, None]).real, names, strict=True), 1):
        axes, shown = figure.add_subplot(rows, columns, i), np.ma.array(values, mask=is_outside)
        axes.imshow(shown, "RdBu_r", vmin=-abs(shown).max(), vmax=abs(shown).max(), origin="lower")
        axes.set_title(name, size=9, color=INK, parse_math=False)
        axes.set_axis_off()
