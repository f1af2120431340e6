"""A matrix as a grid that shows which elements are kept, and why the others are not."""

from __future__ import annotations

from typing import TypeVar

import numpy as np
from numpy.typing import NDArray

from groupoid._scalars.reading import brief
from groupoid._values import checks, display
from groupoid._values.change_of_basis import ChangeOfBasis
from groupoid._values.explanation import parity_stride
from groupoid.bases import Basis
from groupoid.errors import InputError, WrongTypeError
from groupoid.plot._picture import INK, Picture, new_figure

T = TypeVar("T", bound=Basis)
S = TypeVar("S", bound=Basis)

_KINDS = {
    "kept": (156, 199, 234),
    "zero by parity": (255, 236, 179),
    "other parity": (214, 235, 205),
    "lower degree": (246, 213, 205),
    "below the diagonal": (236, 238, 240),
}
_MOST_DEGREES = 1000
"""With more rows than this, an element would be smaller than a pixel."""

_MOST_LABELS = 12
"""Up to this many rows, each cell has room for its value."""

_LONGEST_VALUE = 10
"""So many characters fit in a cell."""


def kept_elements(arrow: ChangeOfBasis[T, S]) -> Picture:
    """Draw a finite arrow's matrix from degree 0 up, with its kept and excluded elements."""
    if not isinstance(arrow, ChangeOfBasis):
        raise WrongTypeError(f"{brief(arrow)} has no bases to label: give the ChangeOfBasis")
    checks.require_finite(arrow.source)
    target, source = arrow._ends
    degrees = source._kept_degrees
    size = degrees[-1] + 1
    if size > _MOST_DEGREES:
        raise InputError(f"{size} rows are too many to see: slice to [:{_MOST_DEGREES}] or fewer")
    report = arrow.explain()
    kinds = _kinds(target, source, is_full=report.kept == len(degrees) ** 2 > 1)
    figure = new_figure()
    side = 1.5 + 0.72 * min(size, _MOST_LABELS)
    figure.set_size_inches(side, side)
    axes = figure.add_subplot()
    axes.imshow(np.array(list(_KINDS.values()), np.uint8)[kinds], interpolation="none")
    axes.tick_params(length=0, labeltop=True, labelbottom=False, labelsize=9)
    if size <= _MOST_LABELS:
        for axis, end in ((axes.xaxis, arrow.source), (axes.yaxis, arrow.target)):
            twin = (
                axis is axes.xaxis and not arrow.is_identity and end._labels == arrow.target._labels
            )
            names = list(map((end._labels.primed() if twin else end._labels).text, range(size)))
            turn = 90 if axis is axes.xaxis and len(names[-1]) > 8 else 0
            axis.set_ticks(range(size), names, parse_math=False, rotation=turn)
        edges = np.arange(size - 1) + 0.5
        for rule in (axes.hlines, axes.vlines):
            rule(edges, -0.5, size - 0.5, color="white")
        rows = display.leading_rows(target, source, len(degrees))
        for i, j in np.argwhere(kinds == 0):
            value = display.cell(rows[degrees.index(i)][degrees.index(j)], as_latex=False)
            text = value if len(value) <= _LONGEST_VALUE else "..."
            axes.text(j, i, text, ha="center", va="center", size=8, color=INK, parse_math=False)
    for index, (kind, colour) in enumerate(_KINDS.items()):
        if (kinds == index).any():
            axes.plot([], [], "s", markersize=10, color=np.divide(colour, 255), label=kind)
    axes.legend(loc="upper left", bbox_to_anchor=(1.01, 1), frameon=False, fontsize=9)
    caption = f"{arrow!r}\n{report.kept} elements kept of {report.total}"
    axes.set_xlabel(caption, size=9, parse_math=False)
    return Picture(figure)


def _kinds(target: Basis, source: Basis, *, is_full: bool) -> NDArray[np.int64]:
    """For each element, its place in `_KINDS`."""
    degrees = source._kept_degrees
    i, j = np.indices((degrees[-1] + 1,) * 2)
    kinds = np.zeros_like(i)
    kinds[(j - i) % parity_stride(target, source) == 1] = 1
    kinds[np.minimum(i, j) < degrees.start] = 3
    kinds[((i - degrees.start) % degrees.step == 1) | ((j - degrees.start) % degrees.step == 1)] = 2
    kinds[(i > j) & ((kinds != 0) | (not is_full))] = 4
    return kinds
