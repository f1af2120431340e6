"""Objects on a circle, with labelled arrows between them.

Points are complex numbers, in inches from the centre.
"""

from __future__ import annotations

import cmath
import math
from collections import Counter
from collections.abc import Sequence
from typing import TYPE_CHECKING, NamedTuple

import numpy as np
from numpy.typing import NDArray

from groupoid.plot._picture import ACCENT, INK, MARK, PALE

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_Curve = NDArray[np.complex128]

_ALONG = np.linspace(0, 1, 201)

_BORDER = 0.15
"""The blank space round a picture keeps the key clear of it."""

_APART = 0.15 + 0.05j
"""Two labels that are nearer than this, across and up, read as one."""


class Line(NamedTuple):
    """Some arrows with the same ends, which are given by position."""

    target: int
    source: int
    names: list[str]
    is_marked: bool = False


def with_arrows(text: str) -> str:
    return text.replace("<-", "\N{LEFTWARDS ARROW}")


class Sheet:
    def __init__(self, axes: Axes) -> None:
        self._axes = axes
        self._taken: list[tuple[complex, complex]] = []
        axes.set_axis_off()

    def draw(
        self, names: Sequence[str], lines: Sequence[Line], joined: Sequence[tuple[int, int]]
    ) -> tuple[float, float]:
        """Draw everything, and return the width and the height that it takes."""
        count = len(names)
        if count == 1:  # Each arrow has a loop of its own.
            lines = [line._replace(names=[name]) for line in lines for name in line.names]
        captions = [with_arrows("\n".join(line.names)) for line in lines]
        node = max(0.22, *(abs(self._measure(name, 12)) / 2 + 0.03 for name in names))
        widest = max(abs(self._measure(text, 8)) for text in ["T", *captions])
        crowding = min(count, 2 + len(lines) / 4) * 0.3 + 0.3
        radius = (count > 1) * max(
            node + crowding * max(1, widest / 0.5) ** 0.8, count * node * 0.6
        )
        outward = [cmath.rect(1, math.pi * (1 - 2 * i / count)) for i in range(count)]
        places = [radius * direction for direction in outward]
        for name, place in zip(names, places, strict=True):
            disc = place + node * np.exp(2j * math.pi * _ALONG)
            self._axes.fill(disc.real, disc.imag, facecolor=PALE, edgecolor=ACCENT, zorder=3)
            self._write(name, place, 12)
            self._taken.append((place, complex(2 * node, 2 * node)))
        for pair in {frozenset(ends) for ends in joined}:
            ends = np.array([places[i] for i in sorted(pair)])
            self._axes.plot(ends.real, ends.imag, color=ACCENT, linewidth=0.6, alpha=0.6)
        loops = Counter(line.target for line in lines if line.target == line.source)
        seen, curves, headings = Counter[tuple[int, int]](), [], []
        for t, s, _, _ in lines:
            turn = (seen[t, s] - (loops[t] - 1) / 2) * (
                2 * math.pi / loops[t] if count == 1 else 1.2
            )
            headings.append(outward[t] * cmath.rect(1, turn))
            petal = _loop(places[t], headings[-1], node, min(1, 6 / max(loops[t], 1)))
            curves.append(petal if t == s else _arc(places[t], places[s], 1 + 2 * seen[t, s]))
            seen[t, s] += 1
        for (t, s, _, is_marked), caption, curve, heading in zip(
            lines, captions, curves, headings, strict=True
        ):
            outside = (abs(curve - places[t]) > node) & (abs(curve - places[s]) > node)
            self._arrow(curve[outside], is_marked=is_marked)
            if t == s:
                size = self._measure(caption, 8)
                clear = (abs(heading.real) * size.real + abs(heading.imag) * size.imag) / 2
                place = curve[100] + heading * (clear + 0.05)
            else:
                place = self._clearing(caption, curve, [c for c in curves if c is not curve])
            self._write(caption, place, 8, MARK if is_marked else INK)
        corners = [place + side * size / 2 for place, size in self._taken for side in (-1, 1)]
        drawn = np.concatenate([corners, *curves])
        x, y = ((part.min() - _BORDER, part.max() + _BORDER) for part in (drawn.real, drawn.imag))
        self._axes.set(xlim=x, ylim=y)
        return x[1] - x[0], y[1] - y[0]

    def _arrow(self, curve: _Curve, *, is_marked: bool) -> None:
        colour, width = (MARK, 2) if is_marked else (ACCENT, 0.8)
        self._axes.plot(curve.real[:-2], curve.imag[:-2], color=colour, linewidth=width)
        heading = curve[-1] - curve[-4]
        barbs = np.array([0, 0.1 + 0.03j, 0.1 - 0.03j]) * (1.6 if is_marked else 1)
        head = curve[-1] - heading / abs(heading) * barbs
        self._axes.fill(head.real, head.imag, color=colour, linewidth=0, zorder=2.5)

    def _clearing(self, text: str, curve: _Curve, others: Sequence[_Curve]) -> complex:
        """The point of a curve at which a label hides least: labels first, then other curves."""
        size, points = self._measure(text, 8), np.concatenate([np.zeros(0), *others])

        def cost(index: int) -> tuple[int, bool, int, int]:
            hidden, crowded = (
                sum(bool(_within(curve[index] - p, size + s + 2 * gap)) for p, s in self._taken)
                for gap in (0, _APART)
            )
            hides_a_curve = bool(_within(points - curve[index], size).any())
            return hidden, hides_a_curve, crowded, abs(index - 100)

        return complex(curve[min(range(25, 176, 2), key=cost)])

    def _write(self, text: str, place: complex, size: int, colour: str = INK) -> None:
        backing = {"facecolor": "white", "edgecolor": "none", "pad": 0.8} if size < 12 else None
        self._axes.text(
            place.real,
            place.imag,
            text,
            size=size,
            color=colour,
            ha="center",
            va="center",
            bbox=backing,
            zorder=4,
            parse_math=False,
        )
        self._taken.append((place, self._measure(text, size)))

    def _measure(self, text: str, size: int) -> complex:
        """Width and height, with a margin."""
        probe = self._axes.text(0, 0, text, size=size, parse_math=False)
        box = probe.get_window_extent()
        probe.remove()
        return complex(box.width, box.height) / self._axes.figure.dpi + (0.05 + 0.05j)


def _within(offset: _Curve, size: complex) -> NDArray[np.bool]:
    return (abs(offset.real) < size.real / 2) & (abs(offset.imag) < size.imag / 2)


def _arc(target: complex, source: complex, bow: float) -> _Curve:
    """Bowed to its left, so that it clears the arrow back."""
    across = 0.56j * bow * (target - source) / abs(target - source)
    return np.asarray(source + (target - source) * _ALONG + across * _ALONG * (1 - _ALONG))


def _loop(place: complex, outward: complex, node: float, width: float) -> _Curve:
    angle = 2 * math.pi * _ALONG
    return np.asarray(
        place + outward * (node + 0.15 - 0.24 * np.cos(angle) - 0.16j * width * np.sin(angle))
    )
