"""A groupoid as objects on a circle, with labelled arrows between them.

Points are complex numbers, in inches from the centre.
"""

from __future__ import annotations

import cmath
import math
from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import NDArray

from groupoid.errors import InputError
from groupoid.plot._picture import ACCENT, INK, PALE, Picture, new_figure
from groupoid.theory import FiniteGroupoid, components
from groupoid.theory._protocols import Ar, Ob, namer

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_Curve = NDArray[np.complex128]

_MOST_OBJECTS = 16
_MOST_NAMES = 3
_LONGEST_NAME = 24
_ALONG = np.linspace(0, 1, 201)


def diagram(groupoid: FiniteGroupoid[Ob, Ar]) -> Picture:
    """Draw a groupoid of up to 16 objects. Parallel arrows share a line, and list their names."""
    objects, name = [x for part in components(groupoid) for x in part], namer(groupoid)
    if not 0 < len(objects) <= _MOST_OBJECTS:
        raise InputError(f"cannot draw {len(objects)} objects: give from 1 to {_MOST_OBJECTS}")
    captions = {
        (t, s): _caption(arrows, name)
        for t, target in enumerate(objects)
        for s, source in enumerate(objects)
        if (arrows := list(groupoid.hom(source=source, target=target)))
    }
    figure = new_figure()
    sheet = _Sheet(figure.add_axes((0, 0, 1, 1)))
    reach = sheet.draw([_shortened(name(x)) for x in objects], captions)
    figure.set_size_inches(2 * reach, 2 * reach)
    key = [f"{name(x)} = {x}" for x in objects if name(x) != str(x)]
    figure.text(0.02, 0, "\n".join(key), va="top", size=9, color=INK, parse_math=False)
    return Picture(figure)


def _shortened(name: str) -> str:
    name = " ".join(name.replace("<-", "\N{LEFTWARDS ARROW}").split())
    return name if len(name) <= _LONGEST_NAME else name[: _LONGEST_NAME - 3] + "..."


def _caption(arrows: Sequence[object], name: Callable[[object], str]) -> str:
    if len(arrows) > _MOST_NAMES:
        return f"{len(arrows)} arrows"
    return "\n".join(_shortened(name(f)) for f in arrows)


class _Sheet:
    def __init__(self, axes: Axes) -> None:
        self._axes = axes
        self._taken: list[tuple[complex, complex]] = []
        axes.set_axis_off()

    def draw(self, names: Sequence[str], captions: dict[tuple[int, int], str]) -> float:
        """Draw everything, and return how far it reaches from the centre."""
        count = len(names)
        node = max(0.22, *(abs(self._measure(name, 12)) / 2 + 0.03 for name in names))
        widest = max(abs(self._measure(text, 8)) for text in ["T", *captions.values()])
        radius = (count > 1) * (node + (0.3 + 0.3 * count) * max(1, widest / 0.5) ** 0.8)
        outward = [cmath.rect(1, math.pi * (1 - 2 * i / count)) for i in range(count)]
        places = [radius * direction for direction in outward]
        for name, place in zip(names, places, strict=True):
            disc = place + node * np.exp(2j * math.pi * _ALONG)
            self._axes.fill(disc.real, disc.imag, facecolor=PALE, edgecolor=ACCENT, zorder=3)
            self._write(name, place, 12)
            self._taken.append((place, complex(2 * node, 2 * node)))
        curves = {
            (t, s): _loop(places[t], outward[t], node) if t == s else _arc(places[t], places[s])
            for t, s in captions
        }
        for (t, s), curve in curves.items():
            self._arrow(curve[(abs(curve - places[t]) > node) & (abs(curve - places[s]) > node)])
            if t == s:
                size = self._measure(captions[t, s], 8)
                clear = (abs(outward[t].real) * size.real + abs(outward[t].imag) * size.imag) / 2
                self._write(captions[t, s], curve[100] + outward[t] * (clear + 0.05), 8)
            else:
                others = [other for ends, other in curves.items() if ends != (t, s)]
                self._write(captions[t, s], self._clearing(captions[t, s], curve, others), 8)
        reach: float = radius + node + widest + 0.5
        self._axes.set(xlim=(-reach, reach), ylim=(-reach, reach))
        return reach

    def _arrow(self, curve: _Curve) -> None:
        self._axes.plot(curve.real, curve.imag, color=ACCENT, linewidth=0.8)
        heading = curve[-1] - curve[-4]
        head = curve[-1] - heading / abs(heading) * np.array([0, 0.1 + 0.03j, 0.1 - 0.03j])
        self._axes.fill(head.real, head.imag, color=ACCENT, linewidth=0)

    def _clearing(self, text: str, curve: _Curve, others: Sequence[_Curve]) -> complex:
        """The point of a curve at which a label hides least: labels first, then other curves."""
        size, points = self._measure(text, 8), np.concatenate(others)

        def cost(index: int) -> tuple[int, bool, int]:
            labels = sum(bool(_within(curve[index] - p, size + s)) for p, s in self._taken)
            return labels, bool(_within(points - curve[index], size).any()), abs(index - 100)

        return complex(curve[min(range(25, 176, 2), key=cost)])

    def _write(self, text: str, place: complex, size: int) -> None:
        backing = {"facecolor": "white", "edgecolor": "none", "pad": 0.8} if size < 12 else None
        self._axes.text(
            place.real,
            place.imag,
            text,
            size=size,
            color=INK,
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


def _arc(target: complex, source: complex) -> _Curve:
    """Bowed to its left, so that it clears the arrow back."""
    across = 1j * (target - source) / abs(target - source)
    return np.asarray(source + (target - source) * _ALONG + 0.56 * across * _ALONG * (1 - _ALONG))


def _loop(place: complex, outward: complex, node: float) -> _Curve:
    return np.asarray(place + outward * (node + 0.1 - 0.19 * np.exp(2j * math.pi * _ALONG)))
