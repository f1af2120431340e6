"""What the picture of a groupoid shows."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from typing import cast

from groupoid._scalars.reading import brief
from groupoid.errors import InputError
from groupoid.plot._picture import INK, Picture, new_figure
from groupoid.plot._sheet import Line, Sheet, with_arrows
from groupoid.theory import FiniteCategory, FiniteGroupoid, components
from groupoid.theory._collections import Endless, listed
from groupoid.theory._key import Key
from groupoid.theory._members import Members
from groupoid.theory._protocols import Ar, Ob, ends_of, namer, object_namer, objects_of, position_of

_MOST_OBJECTS = 16
"""With more objects than this, the arrows between them cannot be told apart."""

_MOST_LINES = 30
"""With more hom-sets than this to draw, the picture is plain."""

_MOST_NAMES = 4
"""So many names fit beside the arrows between two objects."""

_MOST_PETALS = 12
"""So many loops fit round an object that stands alone."""

_LONGEST_NAME = 12
"""A longer name is shortened, so that it does not cover its neighbours."""


def diagram(
    groupoid: FiniteCategory[Ob, Ar],
    *,
    generators: Iterable[Ar] | bool = False,
    path: Iterable[Ar] = (),
    plain: bool | None = None,
) -> Picture:
    """Draw a groupoid of up to 16 objects. Parallel arrows share a line, and list their names.

    `generators` draws only those arrows or, if it is `True`, the ones that the groupoid was made
    from. The arrows of `path` stand out, and are numbered in order. A `plain` picture has one bare
    line for each pair of objects that arrows join; by default, a crowded one is plain.
    """
    is_groupoid = hasattr(groupoid, "inverse")
    parts = (
        components(cast("FiniteGroupoid[Ob, Ar]", groupoid))
        if is_groupoid
        else [objects_of(groupoid)]
    )
    objects = [x for part in parts for x in part]
    if not 0 < len(objects) <= _MOST_OBJECTS:
        raise InputError(f"cannot draw {len(objects)} objects: give from 1 to {_MOST_OBJECTS}")
    key, steps = Key(groupoid, objects), listed(path, "the path")
    names = [key.shortened(object_namer(groupoid)(x), _LONGEST_NAME, "x") for x in objects]
    homs = _by_ends(groupoid, objects, _drawn(groupoid, objects, generators))
    is_plain = len(homs) > _MOST_LINES if plain is None else plain

    def name(f: Ar) -> str:
        return key.shortened(namer(groupoid)(f), _LONGEST_NAME, "f")

    lines = _marked(groupoid, objects, steps, name)
    is_step, notes = Members(groupoid, steps).index, []
    if is_plain:
        notes = [
            f"{sum(map(len, homs.values())):,} arrows; a line stands for all between two objects"
        ]
    else:
        most = _MOST_PETALS if len(objects) == 1 else _MOST_NAMES
        for (t, s), hom in homs.items():
            others = [f for f in hom if is_step(f) is None]
            captions = list(map(name, others)) if len(others) <= most else [f"{len(others)} arrows"]
            lines += [Line(t, s, captions)] * bool(others)
    figure = new_figure()
    size = Sheet(figure.add_axes((0, 0, 1, 1))).draw(names, lines, list(homs) * is_plain)
    figure.set_size_inches(size)
    text = "\n".join(notes + key.lines())
    figure.text(0.02, 0, with_arrows(text), va="top", size=9, color=INK, parse_math=False)
    return Picture(figure)


def _drawn(
    groupoid: FiniteCategory[Ob, Ar], objects: Sequence[Ob], generators: Iterable[Ar] | bool
) -> list[Ar]:
    own: list[Ar] = list(getattr(groupoid, "_generators", ()))
    if generators is True and not own:
        raise InputError(f"{brief(groupoid)} was not made from generators: give a list of arrows")
    if not isinstance(generators, bool):
        return listed(generators, "the generators")
    homs = [groupoid.hom(source=s, target=t) for t in objects for s in objects if not generators]
    if generators or (own and any(isinstance(hom, Endless) for hom in homs)):
        return own
    return [f for hom in homs for f in listed(hom, "the arrows that hom gives")]


def _by_ends(
    groupoid: FiniteCategory[Ob, Ar], objects: Sequence[Ob], arrows: Iterable[Ar]
) -> dict[tuple[int, int], list[Ar]]:
    homs: dict[tuple[int, int], list[Ar]] = {}
    for f in arrows:
        target, source = (position_of(end, objects) for end in ends_of(groupoid, f))
        homs.setdefault((target, source), []).append(f)
    return homs


def _marked(
    groupoid: FiniteCategory[Ob, Ar],
    objects: Sequence[Ob],
    steps: Sequence[Ar],
    name: Callable[[Ar], str],
) -> list[Line]:
    lines: dict[tuple[int, int], Line] = {}
    for number, f in enumerate(steps, 1):
        (ends,) = _by_ends(groupoid, objects, [f])
        lines.setdefault(ends, Line(*ends, [], True)).names.append(f"{number}: {name(f)}")
    return list(lines.values())
