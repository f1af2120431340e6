"""The cells of an Excel workbook.

openpyxl's parser is used without its worksheets, which pad each row to its last formatted cell
and, when they stream, know nothing of merged cells.
"""

from __future__ import annotations

import io
import re
import shlex
from bisect import bisect_left, bisect_right
from collections.abc import Iterator
from contextlib import suppress
from typing import Any, TypeAlias

import attrs

from groupoid import limits
from groupoid._io.tables import headings, numerals, size
from groupoid._io.tables.grid import Grid, Row
from groupoid._io.tables.layout import Doubt, Layout
from groupoid._io.tables.variables import MOST_CHOICES
from groupoid._runtime.lazy import openpyxl
from groupoid._scalars.reading import brief
from groupoid.errors import InputError

_Filled: TypeAlias = dict[int, dict[int, str]]
"""The cells that are not empty, by line and then by column. Both count from 1."""

_NEVER_CALCULATED = re.compile(rb"""fullCalcOnLoad=["'](?:1|true)""")
"""A library that cannot calculate says so, and saves 0 or nothing as each formula's value."""

_FORMULA = re.compile(rb"<(?:\w+:)?f[ >/]")
_MOST_HEADINGS = 100
"""A sheet with so many more rows than an exact vector may have is checked before it is read on."""


class _Book:
    def __init__(self, content: bytes) -> None:
        self._reader = reader = openpyxl.reader.excel.ExcelReader(io.BytesIO(content))
        reader.read_manifest()
        reader.read_strings()
        reader.read_workbook()
        openpyxl.styles.stylesheet.apply_stylesheet(reader.archive, reader.wb)
        sheets = (x for x in reader.parser.find_sheets() if "chartsheet" not in x[1].Type)
        self.paths = {str(sheet.name): link.target for sheet, link in sheets}
        self.is_calculated = not _NEVER_CALCULATED.search(reader.archive.read("xl/workbook.xml"))

    def parser(self, name: str, *, formulas: bool = False) -> Any:
        reader = self._reader
        return openpyxl.worksheet._reader.WorkSheetParser(
            reader.archive.open(self.paths[name]),
            reader.shared_strings,
            data_only=not formulas,
            epoch=reader.wb.epoch,
            date_formats=reader.wb._date_formats,
        )

    def has_formulas(self, name: str) -> bool:
        return bool(_FORMULA.search(self._reader.archive.read(self.paths[name])))


def grid(content: bytes, layout: Layout, *, exact: bool) -> Grid:
    """The table on one sheet."""
    book = _Book(content)
    name = _sheet(book, layout.sheet)
    layout, parser, filled = attrs.evolve(layout, sheet=name), book.parser(name), _Filled()
    for line, column, cell in _cells(parser):
        if line not in filled and len(filled) == limits.current("exact_length") + _MOST_HEADINGS:
            with suppress(InputError):
                if exact:
                    size.require_exact_room(_table(filled, layout))
        filled.setdefault(line, {})[column] = str(cell["value"]).strip()
    if book.has_formulas(name):
        _require_calculated(book, name, filled)
    doubts = list(_unmerge(filled, parser.merged_cells.mergeCell if parser.merged_cells else []))
    found = _table(filled, layout)
    gaps = [line for line in range(1, max(filled, default=0)) if line not in filled]
    return attrs.evolve(found, gaps=gaps, chosen_by="sheet", doubts=(*found.doubts, *doubts[:1]))


def _cells(parser: Any) -> Iterator[tuple[int, int, Any]]:
    for line, cells in parser.parse():
        for cell in cells:
            if cell["value"] is not None and str(cell["value"]).strip():
                yield line, cell["column"], cell


def _sheet(book: _Book, wanted: str | None) -> str:
    """The sheet asked for, by its name or its number, or else the only one that is not empty."""
    every = list(book.paths)
    numbers = {str(number): name for number, name in enumerate(every, 1)}
    if wanted is not None:
        if wanted not in every and wanted not in numbers:
            raise InputError(f"there is no sheet {brief(wanted)}: choose from {brief(every)}")
        return wanted if wanted in every else numbers[wanted]
    used = [name for name in every if any(_cells(book.parser(name, formulas=True)))]
    if len(used) > 1:
        flags = " or ".join(f"--sheet {shlex.quote(name)}" for name in used[:MOST_CHOICES])
        raise InputError(f"the workbook has {len(used)} sheets: give {flags}")
    return (used or every)[0]


def _require_calculated(book: _Book, name: str, filled: _Filled) -> None:
    for line, column, cell in _cells(book.parser(name, formulas=True)):
        saved = filled.get(line, {}).get(column)
        if cell["data_type"] == "f" and (not saved or (saved == "0" and not book.is_calculated)):
            raise InputError(
                f"line {line}, column {column}: the formula has no saved value, since it was "
                "never calculated: open the file in a spreadsheet, recalculate, and save it again"
            )


def _unmerge(filled: _Filled, ranges: list[Any]) -> Iterator[Doubt]:
    """Give a merged value to each row and column that it spans, if that holds anything else."""
    lines, columns = sorted(filled), sorted({j for cells in filled.values() for j in cells})
    for span in ranges:
        value = filled.get(span.min_row, {}).get(span.min_col, "")
        is_number = numerals.looks_numeric(value)
        if not value or (span.max_col > span.min_col and not is_number):
            continue  # A title.
        down = lines[bisect_left(lines, span.min_row) : bisect_right(lines, span.max_row)]
        across = columns[bisect_left(columns, span.min_col) : bisect_right(columns, span.max_col)]
        limits._require("float_length", len(down) * len(across), "a merged range has {} cells")
        for line in down:
            filled[line].update(dict.fromkeys(across, value))
        if is_number and len(down) * len(across) < span.size["rows"] * span.size["columns"]:
            other = "if it stands for several, unmerge it and fill each"
            yield Doubt(f"the merged range {span.ref} was read as one cell", other)


def _table(filled: _Filled, layout: Layout) -> Grid:
    kept = {
        line: cells
        for line, cells in sorted(filled.items())
        if line > (layout.skip or 0) and not cells.get(1, "").startswith("# ")
    }
    columns = range(1, max(map(max, kept.values()), default=0) + 1)
    limits._require("float_length", len(columns) * len(kept), "the sheet has {} cells")
    rows = [Row(line, [cells.get(j, "") for j in columns]) for line, cells in kept.items()]
    return headings.grid(rows, layout)
