"""Cutting lines into cells at commas, semicolons, tabs or spaces."""

from __future__ import annotations

import csv
import re
from collections.abc import Iterator, Sequence

import attrs

from groupoid._io.tables import headings, lines
from groupoid._io.tables.grid import Cells, Grid, Line, Row
from groupoid._io.tables.layout import Doubt, Layout
from groupoid._io.tables.numerals import looks_numeric
from groupoid._runtime.progress import track
from groupoid._scalars.reading import brief
from groupoid.errors import InputError

DELIMITERS = {"comma": ",", "semicolon": ";", "tab": "\t", "space": " "}

_NAMES = {mark: name for name, mark in DELIMITERS.items()}
_COMMA_DECIMAL = r"[-+]?\d++(?:,\d++)?+(?:[eEdD][-+]?\d++)?+"
_COMMA_DECIMALS = re.compile(rf"{_COMMA_DECIMAL}(?:\s++{_COMMA_DECIMAL})*+")
_GROUPED = re.compile(r"[-+]?[1-9]\d{0,2}(?:(?:,\d{3})++\.|(?: \d{3})++,)\d++")
_LABELLED = re.compile(r".*[\s,;][-+]?[\d.]+(?:[eE][-+]?\d+)?[\s,;]*$")
_BRACKET = re.compile(r"[][(){}]")
_QUOTED = re.compile(r'"[^"]*"')
_DECLARED = re.compile(r'"?sep=([,;\t])"?\s*')
"""A first line that Excel reads."""


def grid(text: str, kept: Sequence[Line], layout: Layout) -> Grid:
    """The table on the lines kept of this text."""
    delimiter = DELIMITERS.get(layout.delimiter or "")
    if declared := _DECLARED.fullmatch(kept[0].text):
        delimiter, kept = delimiter or declared[1], kept[1:]
    delimiter = delimiter or _delimiter(kept, layout.decimal)
    found = headings.grid(
        _split(kept, delimiter), attrs.evolve(layout, delimiter=_NAMES[delimiter])
    )
    assert isinstance(found.body, Cells)
    comment = lines.comment_above(text, layout.skip or 0, found.body.rows[0].line)
    gaps = _gaps(text, found.body, every=bool(layout.empty_as_zero))
    doubts = *found.doubts, *_about_hashes(text, found.body)
    return attrs.evolve(found, comment=comment, gaps=gaps, doubts=doubts)


def _gaps(text: str, body: Cells, *, every: bool) -> list[int]:
    """The lines that could be rows of empty cells. Unless `every`, double spacing makes none."""
    if (
        body.rows[-1].line <= body.height + 1
        and body.rows[-1].line - body.rows[0].line < body.height
    ):
        return []
    empty = {n: line for n, line in lines.numbered(text) if not line.strip(' \t,;"')}
    is_spaced = body.height > 2 and all(empty.get(row.line + 1) == "" for row in body.rows[:-1])
    gaps = [n for n, line in empty.items() if len(line) >= body.width - 1]
    return [] if is_spaced and not every else gaps


def is_header(line: Line, below: Sequence[Line], layout: Layout) -> bool:
    """Whether a line that looks like code, as `n,a=[1` does, names the columns of a table."""
    if not below or any(_BRACKET.search(row.text) for row in below):
        return False
    if layout.header is not None:
        return layout.header
    if re.search(r"\s(?:=|<-)\s", _QUOTED.sub("x", line.text)):
        return False  # It is a statement whose list was cut short.
    mark = DELIMITERS.get(layout.delimiter or "") or _delimiter([line, *below], layout.decimal)
    names = cells_of(*line, mark)
    return names[0].isidentifier() and len(names) == len(cells_of(*below[0], mark))


def _about_hashes(text: str, body: Cells) -> Iterator[Doubt]:
    """A spreadsheet shows #### for a number that is too wide, and that passes for a comment."""
    if body.width > 1 or "###" not in text:
        return
    every = [line for line in lines.numbered(text) if line.text.lstrip().startswith("#")]
    hashes = [number for number, line in every if re.fullmatch(r"\s*#{3,20}\s*", line)]
    if len(hashes) == len(every) > 0:  # Among other comments, they are only rules.
        yield Doubt(
            f"line {hashes[0]}, all of #, was skipped as a comment",
            "if it hides a number, widen its column and copy it again",
        )


def _split(lines: Sequence[Line], delimiter: str) -> list[Row]:
    counted = track(lines, len(lines), "reading")
    rows = (Row(n, cells_of(n, line, delimiter), line) for n, line in counted)
    return [row for row in rows if any(row.cells) or len(row.cells) == 1]


def _delimiter(lines: Sequence[Line], decimal: str | None) -> str:
    """The delimiter that the lines of numbers use."""
    if not lines:
        return " "
    first = next((i for i, (_, line) in enumerate(lines) if looks_numeric(line)), None)
    if first is None:  # Each row starts with a label.
        first = next((i for i, (_, line) in enumerate(lines) if _LABELLED.match(line)), 0)
    data = [_QUOTED.sub("x", s).strip() if '"' in s else s.strip() for _, s in lines[first:]]
    joined = "\n".join(data)
    if all(map(_GROUPED.fullmatch, data)):
        raise InputError(
            f"line {lines[first][0]}: {brief(data[0])} could be one number with its thousands "
            "grouped, or several: remove the grouping, or give --delimiter"
        )
    if ";" in joined:
        return ";"
    if "\t" in joined and not re.search(r",\s|\s,", joined):
        return "\t"
    if "," not in joined or (decimal == "comma" and '"' not in lines[first][1]):
        return " "
    if decimal or not all(map(_COMMA_DECIMALS.fullmatch, data)):
        return ","
    if any(" " in line for line in data):
        return " "
    heading = lines[first - 1][1] if first else ""
    if len(cells_of(0, heading, ",")) == 2 and all("," in line for line in data):
        return ","
    number, line = next((n, line) for n, line in lines[first:] if "," in line)
    raise InputError(
        f"line {number}: {brief(line.strip())} could be one number with a decimal comma, or two "
        "numbers: give --decimal comma or --delimiter comma"
    )


def cells_of(number: int, line: str, delimiter: str) -> list[str]:
    if delimiter == " ":
        line = line.replace("\t", " ").strip()
    if '"' not in line:
        parts = line.split(delimiter)
        return [part.strip() for part in (filter(None, parts) if delimiter == " " else parts)]
    try:
        parts = next(csv.reader([line], delimiter=delimiter, skipinitialspace=True))
    except csv.Error as error:
        raise InputError(
            f"line {number} cannot be cut into cells ({error}): check its quotes"
        ) from None
    return [part.strip() for part in parts]
