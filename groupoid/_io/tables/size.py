"""The limits on a table, checked before its numbers are parsed."""

from __future__ import annotations

import re
from collections.abc import Callable

from groupoid import limits
from groupoid._io.tables import fortran, names
from groupoid._io.tables.grid import Grid
from groupoid._io.tables.layout import Layout
from groupoid.errors import InputError

_EXACT_CELL_BYTES = 500
"""About what one short number takes on its way from a cell of text to an exact result."""

_LABEL_CELLS = 10
"""No row has more cells than this that are labels, and not coefficients."""

_SHORTEST_HEAD = 2**16
"""So many characters are cut into cells in a tenth of a second."""

_LEAST_SAVING = 4
"""A head is read only if the text is so many times as long, so that all of them cost less."""

_CLOSERS = {"[": "]", "(": ")", "{": "}"}
_NEXT_LINE = re.compile(r"[\r\n][^\r\n\d#]*+\d")
_NEXT_INNER_LIST = re.compile(r"[])}][\s,]*+[\[({]|;\s*+[-+.\d]")
_DIGITS_AND_GAPS = bytes(b"0"[0] if chr(byte) in "0123456789" else b" "[0] for byte in range(256))


def require(length: int, count: int, *, exact: bool) -> None:
    """Refuse a result of `count` vectors of this length, if it is too large."""
    limits._require("exact_length" if exact else "float_length", length, "the vector has {} terms")
    limits._require("float_length", length * count, "the table has {} terms")
    if exact:
        _require_exact_cells(length * count)


def require_exact_room(grid: Grid) -> None:
    """Refuse a table, or the top of one, whose vectors are too long however it is laid out."""
    body, given = grid.body, grid.settled
    if given.direction == "rows" or (body.height == 1 and given.direction != "columns"):
        length = len(given.columns) if given.columns else body.width - _LABEL_CELLS
    elif given.direction == "wrapped" or grid.is_wrapped:
        length = body.height * len(given.columns or range(body.width))
    else:
        known = names.of_columns(grid)
        may_be_in_rows = any(known) and names.header_labels(known, range(body.width))
        length = 0 if may_be_in_rows else body.height
    limits._require("exact_length", length, "the vector has at least {} terms")
    if not given.columns:
        _require_exact_cells(body.height * body.width)


def require_exact_text(text: str, given: Layout, to_grid: Callable[[str, Layout], Grid]) -> None:
    """Refuse a long text by ever longer heads of it: if one is too long, so is the whole."""
    repeats = fortran.repeats(text)
    limits._require("exact_length", max(repeats, default=0), "the vector has at least {} terms")
    is_all_read = given.columns is None and given.variable is None
    marks = text.encode(errors="replace").translate(_DIGITS_AND_GAPS, b".eE+-/")
    numbers = (marks.count(b" 0") + sum(repeats)) * is_all_read
    end = _SHORTEST_HEAD
    while end * _LEAST_SAVING < len(text):
        head, closers = _head(text, end)
        try:
            grid = to_grid(head + closers, given)
        except InputError:
            break  # The whole text will say what is wrong, if anything is.
        next_row = _NEXT_INNER_LIST if closers else _NEXT_LINE
        if grid.body.height == 1 and next_row.search(text, len(head)):
            break  # A lone row is one vector, but the first of several is not.
        require_exact_room(grid)
        if grid.body.height * grid.body.width > 2 * limits.current("exact_length"):
            _require_exact_cells(numbers)  # Not sooner, so that one long vector is called that.
        end *= 2
    _require_exact_cells(numbers)


def _require_exact_cells(count: int) -> None:
    limits._require("matrix_bytes", count * _EXACT_CELL_BYTES, "the exact table takes {} bytes")


def _head(text: str, end: int) -> tuple[str, str]:
    """The text up to the end of a line or a cell, and the brackets that would close it."""
    cuts = (text.rfind(mark, end // 2, end) for mark in "\n\r;\t, ")
    head = text[: next((cut for cut in cuts if cut > 0), end)].rstrip(", \r")
    unclosed: list[str] = []
    for bracket in re.findall(r"[][(){}]", head):
        if bracket in _CLOSERS:
            unclosed.append(_CLOSERS[bracket])
        elif unclosed:
            unclosed.pop()
    return head, "".join(reversed(unclosed))
