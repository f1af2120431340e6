"""Files that hold named values: code, Octave's text, plain JSON, and the binary formats."""

from __future__ import annotations

import re
import shlex
from collections.abc import Callable, Mapping, Sequence
from functools import partial

import attrs
import numpy as np

from groupoid._io.storage import json_text
from groupoid._io.storage.json_text import Json
from groupoid._io.tables import degrees, lines, numerals
from groupoid._io.tables.grid import Block, Cells, Grid, Row
from groupoid._io.tables.layout import Doubt, Layout
from groupoid._scalars.reading import brief
from groupoid.errors import InputError

Variables = Mapping[str, Callable[[], Grid]]
"""For each name, what reads its value. One that is not chosen may be of any kind."""

MOST_CHOICES = 6
"""A message offers at most so many flags to choose from, so that it stays one line."""

_OCTAVE_HEAD = 2000
"""Octave names its first variable within so many characters."""

_MOST_PADDING = 100
"""Objects make a table only if it has at most so many cells for each value that they hold."""

_JSON_LINES = re.compile(r"\s*+\{.*\}[ \t\r]*+\n\s*+\{")
_NOT_COEFFICIENTS = "domain", "window", "interval", "nodes", "x"
_OCTAVE_FIELD = re.compile(r"[#%] (name|type): (.*)")
_OCTAVE_TYPES = re.compile(r"(?:global )?(?:float )?(?:complex )?(?:scalar|matrix)")


def choose(variables: Variables, layout: Layout) -> Grid:
    """The variable asked for, or the only one. Vectors of one length make a table together."""
    if layout.variable is not None and layout.variable not in variables:
        raise InputError(
            f"there is no variable {brief(layout.variable)}: choose from {brief(list(variables))}"
        )
    if not variables:
        raise InputError("there are no numbers to read: save an array of them")
    if layout.variable is not None or len(variables) == 1:
        grid = variables[next(iter(variables)) if layout.variable is None else layout.variable]()
        return attrs.evolve(grid, settled=layout, chosen_by="variable")
    grids = {name: _or_none(read) for name, read in variables.items()}
    together = _side_by_side(grids)
    if together is None:
        sized = {name: g.body.height * g.body.width for name, g in grids.items() if g}
        likely = [name for name in sized if sized[name] > 1 and name not in _NOT_COEFFICIENTS]
        flags = (
            f"--variable {shlex.quote(name)}" for name in (likely or list(variables))[:MOST_CHOICES]
        )
        raise InputError(
            f"the file holds the variables {brief(list(variables))}: give {' or '.join(flags)}"
        )
    return Grid(together, list(variables), settled=layout)


def _or_none(read: Callable[[], Grid]) -> Grid | None:
    try:
        return read()
    except InputError:
        return None


def _side_by_side(grids: Mapping[str, Grid | None]) -> Cells | Block | None:
    bodies = [g.body for g in grids.values() if g and not (g.basis or g.header)]
    shapes = {(min(b.height, b.width), max(b.height, b.width)) for b in bodies}
    if len(bodies) < len(grids) or len(shapes) > 1 or grids.keys() & set(_NOT_COEFFICIENTS):
        return None
    breadth, length = shapes.pop()
    if breadth != 1 or length == 1:
        return None
    blocks = [body.array.ravel() for body in bodies if isinstance(body, Block)]
    dtypes = [block.dtype for block in blocks]
    if len(blocks) == len(bodies) and len(set(dtypes)) == 1:
        return Block(np.column_stack(blocks))
    ints = (np.abs(block.astype(float)).max() for block in blocks if block.dtype.kind in "iu")
    if len(blocks) == len(bodies) and max(ints, default=0) < 10**numerals.WHOLE_DIGITS:
        return Block(np.column_stack(blocks).astype(np.result_type(float, *dtypes)), dtypes)
    line = bodies[0].rows[0].line if isinstance(bodies[0], Cells) else 1
    places = [[(0, i) if body.height == 1 else (i, 0) for body in bodies] for i in range(length)]
    cells = ([body.cell(*at) for body, at in zip(bodies, row, strict=True)] for row in places)
    return Cells([Row(line, row) for row in cells])


def of_octave(text: str) -> Variables | None:
    """The text that Octave's `save` writes."""
    if not re.search(r"^[#%] name: .*\s+[#%] type: ", text[:_OCTAVE_HEAD], re.MULTILINE):
        return None
    found: dict[str, Callable[[], Grid]] = {}
    name, rows = "", list[Row]()
    for number, line in lines.numbered(text):
        field = _OCTAVE_FIELD.match(line)
        if field and field[1] == "name":
            name, rows = field[2].strip(), []
        elif field:
            if name in found:
                raise InputError(f"line {number}: {name} is repeated: save plain arrays alone")
            found[name] = partial(_octave_value, name, field[2].strip(), rows)
        elif line.strip() and not line.startswith(("#", "%")):
            rows.append(Row(number, re.sub(r"\(([^,()]+),([^,()]+)\)", r"\1+\2j", line).split()))
    return found


def _octave_value(name: str, kind: str, rows: Sequence[Row]) -> Grid:
    if not _OCTAVE_TYPES.fullmatch(kind) or len({len(row.cells) for row in rows}) != 1:
        raise InputError(
            f"the variable {name} is a {kind.replace('double_', '')}, not a plain array: "
            f"save full(double([{name}])) instead"
        )
    return Grid(Cells(rows))


def of_json(text: str, layout: Layout) -> Grid:
    """An object of lists or of labelled values, or a list of records."""
    if _JSON_LINES.match(text):
        raise InputError(
            "this is JSON Lines, with an object on each line: "
            "put commas between the objects, and [ ] round them all"
        )
    tree = json_text.parse(text, numbers_as_text=True)
    if isinstance(tree, list):
        return attrs.evolve(_json_value(tree), settled=layout)
    if layout.variable is None and _is_split(tree):
        return attrs.evolve(_json_split(tree), settled=layout)
    is_labelled = not any(isinstance(value, list | dict) for value in tree.values())
    if is_labelled and layout.variable is None:
        return attrs.evolve(_json_value(tree), settled=layout)
    if layout.variable is None and all(isinstance(value, dict) for value in tree.values()):
        are_records = all(map(str.isdecimal, tree)) and any(
            degrees.rank(key) == degrees.DEGREES for key in next(iter(tree.values()))
        )
        grid = _json_value(list(tree.values())) if are_records else _json_columns(tree)
        return attrs.evolve(grid, settled=layout)
    words = [k for k, v in tree.items() if isinstance(v, str) and not re.match(r"[-+.\d]", v)]
    kept = {name: partial(_json_value, value) for name, value in tree.items() if name not in words}
    grid = choose(kept, layout)
    skipped = [Doubt(f"the text under {brief(words)} was skipped")] if words else []
    return grid if layout.variable else attrs.evolve(grid, doubts=tuple(skipped))


def _is_split(tree: Mapping[str, Json]) -> bool:
    """Whether this is a table as pandas writes it with orient="split"."""
    if tree.keys() - {"index"} != {"columns", "data"}:
        return False
    if not all(isinstance(value, list) for value in tree.values()):
        return False
    rows, width = tree["data"], len(tree["columns"])
    is_even = all(isinstance(row, list) and len(row) == width for row in rows)
    return is_even and len(tree.get("index", rows)) == len(rows)


def _json_split(tree: Mapping[str, Json]) -> Grid:
    index = tree.get("index", range(len(tree["data"])))
    rows = [[label, *row] for label, row in zip(index, tree["data"], strict=True)]
    return Grid(_json_cells(rows), ["", *map(str, tree["columns"])])


def _json_value(value: Json) -> Grid:
    if isinstance(value, dict):
        return _json_columns({"values": value})
    members = value if isinstance(value, list) else [value]
    if members and all(isinstance(member, dict) for member in members):
        keys = _shared_keys(members)
        return Grid(_json_cells([[record.get(key) for key in keys] for record in members]), keys)
    is_nested = members and all(isinstance(member, list) for member in members)
    return Grid(_json_cells(members if is_nested else [members]))


def _json_columns(columns: Mapping[str, Mapping[str, Json]]) -> Grid:
    """As pandas writes a table: each column by name, and in it each value by its index."""
    index = _shared_keys(list(columns.values()))
    rows = [[label, *(column.get(label) for column in columns.values())] for label in index]
    return Grid(_json_cells(rows), ["", *columns])


def _shared_keys(objects: Sequence[Mapping[str, Json]]) -> list[str]:
    """Every key, in order. Objects with few in common would make a huge table of nothing."""
    keys = list(dict.fromkeys(key for members in objects for key in members))
    if len(keys) * len(objects) > _MOST_PADDING * sum(map(len, objects)):
        raise InputError("the objects have few keys in common: give each the same keys")
    return keys


def _json_cells(rows: Sequence[Sequence[Json]]) -> Cells:
    """The place of a row stands in for its line."""

    def cell(value: Json) -> str:
        if isinstance(value, list | dict):
            raise InputError(f"{brief(value)} nests too deep: give a list of numbers, or its rows")
        return "null" if value is None else str(value)

    if not rows:
        raise InputError("there are no numbers to read: give some, or [] for the empty vector")
    return Cells([Row(i, list(map(cell, row))) for i, row in enumerate(rows, 1)])
