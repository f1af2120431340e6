"""Reading a table in four steps: from bytes to text, to cells, to a layout, and to vectors."""

from __future__ import annotations

import io
import re
from collections.abc import Sequence

import attrs
import numpy as np

from groupoid import interop
from groupoid._io import files
from groupoid._io.tables import (
    binary,
    code,
    delimited,
    displays,
    headings,
    inference,
    lines,
    prompts,
    size,
    variables,
    vectors,
)
from groupoid._io.tables.grid import Block, Cells, Grid, Line, Row
from groupoid._io.tables.layout import Doubt, Layout
from groupoid._io.tables.vectors import Table
from groupoid._scalars.reading import parse
from groupoid.errors import GroupoidError, InputError

LONG = 2**16
"""Past this many bytes, plain floats are left to NumPy to parse."""

_SAMPLE = 2**13
"""The first so many bytes of a long file hold enough lines to show its layout."""

_PLAIN_BYTES = b"0123456789eE+-.,; \t\r\n"
"""A file of only these bytes can be left to NumPy's reader, which is far quicker."""

_JSON_OBJECT = re.compile(r'[\s\[]*+\{\s*+"[^"]*+"\s*+:')
_PRINTED_PAIR = re.compile(r"\s*+\( *+[^\s,()]++,[^\s,()]++\)\s*+")
_FOR_TEXT = "skip", "delimiter", "decimal", "header"


def read(content: bytes, given: Layout, *, exact: bool, letter: str = "") -> Table:
    """The vectors in a file. `letter` labels the vectors of their basis."""
    return table(cells(content, given, exact=exact), exact=exact, letter=letter)


def cells(content: bytes, given: Layout, *, exact: bool) -> Grid:
    """The cells of a file in any format."""
    grid = binary.grid(content, given, exact=exact)
    if grid is None and not exact:
        grid = _long_and_plain(content, given)
    if grid is None:
        text = files.decode(content)
        if exact:
            size.require_exact_text(text, given, _from_text)
        grid = _from_text(text, given)
    _require_used(given, grid)
    if exact:
        size.require_exact_room(grid)
    return grid


def table(grid: Grid, *, exact: bool, letter: str) -> Table:
    """The vectors in these cells, each a plain list."""
    layout, doubts = inference.infer(grid, letter)
    found = vectors.take(grid, layout, exact=exact)
    return attrs.evolve(found, basis=grid.basis, layout=layout, doubts=doubts)


def _require_used(given: Layout, grid: Grid) -> None:
    """Refuse a flag that this kind of file has no use for."""
    for name in ("sheet", "variable"):
        if getattr(given, name) is not None and grid.chosen_by != name:
            raise InputError(f"this file has no {name}s: leave out --{name}")
    is_array = isinstance(grid.body, Block) and grid.settled.delimiter is None
    unused = _FOR_TEXT + ("first_column", "degree_column") * (grid.body.width == 1)
    if is_array and any(getattr(given, name) not in (None, "none") for name in unused):
        raise InputError("this array holds only coefficients: leave out the options for text")


def _from_text(text: str, given: Layout) -> Grid:
    if _JSON_OBJECT.match(text):
        return variables.of_json(text, given)
    if (saved := variables.of_octave(text)) is not None:
        return variables.choose(saved, given)
    if text.startswith("%%MatrixMarket"):
        raise InputError("a Matrix Market file is not a plain table: save the array as CSV")
    kept = lines.without_comments(text, given.skip or 0)
    kept = prompts.without_prompts(kept)
    if not kept:
        raise InputError("there are no numbers to read: give some, or [] for the empty vector")
    if (display := displays.recognised(kept)) is not None:
        return _from_display(display, given)
    if (pasted := code.literals(kept, given)) is not None:
        titles, found = pasted
        lines.require_unconditional(text, kept[len(titles) :])
        return _from_code(titles, found, given, _about_pairs(kept))
    return delimited.grid(text, kept, given)


def _from_display(display: displays.Display, given: Layout) -> Grid:
    if not display.rows:
        return Grid(Cells([Row(1, [])]), settled=given)
    if display.has_header and given.header is None:
        given = attrs.evolve(given, header=True)
    says_columns = given.columns or given.degree_column or given.first_column or given.direction
    if display.has_labels and not (says_columns or given.header_degrees):
        rest = tuple(map(str, range(2, len(display.rows[0].cells) + 1)))
        given = attrs.evolve(given, columns=rest, direction="columns")
    return attrs.evolve(headings.grid(display.rows, given), has_index=display.has_index)


def _from_code(
    titles: Sequence[Line], found: Sequence[code.Literal], given: Layout, doubts: list[Doubt]
) -> Grid:
    if not any(literal.name or literal.maker for literal in found[1:]):
        if found[0].name and len(found) > 1:
            taken = f"the list {found[0].name} was read as the first row of a table"
            doubts = [*doubts, Doubt(taken, "if it is a title, put # before it")]
        rows = [row for literal in found for row in literal.rows]
        found = [attrs.evolve(found[0], rows=rows)]
    named = {x.name or str(i): lambda x=x: _from_literal(x, given) for i, x in enumerate(found, 1)}
    if len(named) < len(found):
        raise InputError("one name is given two values: keep one of them")
    grid = variables.choose(named, given)
    doubts = doubts + [doubt for title in titles[-1:] for doubt in headings.about_title(*title)]
    settled = attrs.evolve(given, decimal=None)
    return attrs.evolve(grid, settled=settled, doubts=(*grid.doubts, *doubts))


def _about_pairs(kept: Sequence[Line]) -> list[Doubt]:
    """Fortran and C++ print a complex number as (1.5,0.25), and Python a row with a space."""
    if not all(_PRINTED_PAIR.fullmatch(line.text) for line in kept):
        return []
    other = "if it is one complex number, write that as 1+2j"
    return [Doubt("each pair in parentheses was read as two real numbers", other)]


def _from_literal(literal: code.Literal, given: Layout) -> Grid:
    if literal.maker in code.SERIES:
        frame = {name: list(map(parse, ends)) for name, ends in literal.options.items()}
        return Grid(Cells(literal.rows), basis=interop._basis_named(literal.maker, **frame))
    if literal.by_line is None:
        return Grid(Cells(literal.rows))
    if given.direction or given.first_column or given.degree_column not in (None, "none"):
        return Grid(Cells(literal.by_line))
    doubt = Doubt(
        "the list was read as one vector", "if its lines are the rows of a table, give --no-rows"
    )
    return Grid(Cells(literal.by_line), doubts=(doubt,), is_wrapped=True)


def _long_and_plain(content: bytes, given: Layout) -> Grid | None:
    """A long table of nothing but floats, whose first lines are read as any others are."""
    if len(content) <= LONG or given.empty_as_zero or b"\0" in content[:_SAMPLE]:
        return None
    sample = content[: content.rfind(b"\n", 0, _SAMPLE) + 1]
    try:
        text = files.decode(sample)
        grid = _from_text(text, given)
        assert isinstance(grid.body, Cells)
        if grid.settled.decimal != "point" or grid.settled.delimiter is None:
            return None
        *_, rest = sample.split(b"\n", grid.body.rows[0].line - 1)
        stream = io.BytesIO(content)
        stream.seek(len(sample) - len(rest))
        if content.translate(None, _PLAIN_BYTES) != sample[: stream.tell()].translate(
            None, _PLAIN_BYTES
        ):
            return None
        mark = delimited.DELIMITERS[grid.settled.delimiter]
        array = np.loadtxt(stream, delimiter=None if mark == " " else mark, ndmin=2, comments=None)
    except (GroupoidError, ValueError):
        return None  # The slow way will say what is wrong.
    if array.shape[1] != grid.body.width or not np.isfinite(array).all():
        return None
    return attrs.evolve(grid, body=Block(array))
