"""NumPy's, MATLAB's and Excel's files. The limit on size applies to what they unpack to."""

from __future__ import annotations

import gzip
import io
import shlex
import struct
import warnings
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial
from typing import Any

import attrs
import numpy as np

from groupoid import limits
from groupoid._io import files
from groupoid._io.tables import headings, variables
from groupoid._io.tables.grid import Block, Grid, Row
from groupoid._io.tables.layout import Layout
from groupoid._runtime.lazy import openpyxl, scipy_io
from groupoid._scalars.reading import brief, floats
from groupoid.errors import GroupoidError, InputError

_MAT_HEADER = 128
"""The bytes of the header of a MAT-file of level 5."""

_MAT_COMPRESSED = 15
"""The type miCOMPRESSED of an element in such a file."""

_UNPACKED = "the file unpacks to at least {} bytes"


def unpacked(content: bytes) -> bytes:
    """What a .gz file holds, or else the content itself."""
    if not content.startswith(b"\x1f\x8b"):
        return content
    with (
        _reading("the .gz file", "make it again"),
        gzip.GzipFile(fileobj=io.BytesIO(content)) as file,
    ):
        return files.read_stream(file, _UNPACKED)


def grid(content: bytes, layout: Layout) -> Grid | None:
    """The cells of a binary file, or `None` if it is none of these."""
    if content.startswith(np.lib.format.MAGIC_PREFIX):
        return attrs.evolve(_npy(content), settled=layout)
    if content.startswith(b"MATLAB ") and content[_MAT_HEADER - 2 : _MAT_HEADER] in (b"IM", b"MI"):
        return variables.choose(_mat(content), layout)
    if not content.startswith((b"PK\3\4", b"PK\5\6")):
        return None
    with _reading("the archive", "save it as CSV"):
        archive = zipfile.ZipFile(io.BytesIO(content))
    limits._require("file_bytes", sum(member.file_size for member in archive.infolist()), _UNPACKED)
    if "xl/workbook.xml" in archive.namelist():
        return _xlsx(content, layout)
    if not all(name.endswith(".npy") for name in archive.namelist()):
        raise InputError("this archive is not an .xlsx or an .npz file: save it as CSV")
    members = {name[:-4]: partial(_member, archive, name) for name in archive.namelist()}
    return variables.choose(members, layout)


@contextmanager
def _reading(what: str, cure: str) -> Iterator[None]:
    """Libraries report a damaged file in many ways, and remark on what is no concern here."""
    try:
        with warnings.catch_warnings(action="ignore"):
            yield
    except GroupoidError:
        raise
    except Exception as error:
        raise InputError(f"cannot read {what} ({error}): {cure}") from None


def _member(archive: zipfile.ZipFile, name: str) -> Grid:
    with _reading(name, "save it again"):
        return _npy(archive.read(name))


def _npy(content: bytes) -> Grid:
    with _reading("the .npy file", "save a plain array of numbers"):
        return _array(np.load(io.BytesIO(content), allow_pickle=False))


def _array(array: Any) -> Grid:
    if array.ndim > 2 or not array.size:
        raise InputError(f"the array has shape {array.shape}: save a vector, or one in each column")
    if array.dtype.kind not in "iufc":
        raise InputError(f"the array must be ints or floats, not {array.dtype}: save plain numbers")
    if not np.isfinite(floats(array, "the array")).all():
        place = np.argwhere(~np.isfinite(array))[0].tolist()
        raise InputError(f"element {place} of the array is not finite: replace it with a number")
    is_vector = array.ndim < 2 or len(array) == 1
    return Grid(Block(array.reshape(-1, 1) if is_vector else array))


def _mat(content: bytes) -> variables.Variables:
    def read(name: str) -> Grid:
        with _reading(f"the variable {name}", "save a plain array of numbers"):
            return _array(
                np.asarray(scipy_io.loadmat(io.BytesIO(content), variable_names=[name])[name])
            )

    with _reading("the .mat file", "save it again, with save -v7"):
        _require_small_mat(content)
        return {name: partial(read, name) for name, _, _ in scipy_io.whosmat(io.BytesIO(content))}


def _require_small_mat(content: bytes) -> None:
    order, place, total = "<" if content[_MAT_HEADER - 2] == ord("I") else ">", _MAT_HEADER, 0
    while place + 8 <= len(content) and not content.startswith(b"MATLAB 7.3"):
        kind, size = struct.unpack_from(f"{order}II", content, place)
        packed, place = content[place + 8 : place + 8 + size], place + 8 + size
        stream = zlib.decompressobj()
        while kind == _MAT_COMPRESSED and (part := stream.decompress(packed, 2**20)):
            packed, total = stream.unconsumed_tail, total + len(part)
            limits._require("file_bytes", total, _UNPACKED)


def _xlsx(content: bytes, layout: Layout) -> Grid:
    with _reading("the .xlsx file", "save it as CSV"):
        values, formulas = (
            openpyxl.load_workbook(io.BytesIO(content), read_only=True, data_only=data_only)
            for data_only in (True, False)
        )
        name = _sheet(formulas, layout.sheet)
        rows = list(_sheet_rows(values[name], formulas[name]))
    kept = [row for row in rows if row.line > (layout.skip or 0)]
    filled = [row for row in kept if any(row.cells)]
    found = headings.grid(filled, attrs.evolve(layout, sheet=name))
    gaps = [row.line for row in kept if not any(row.cells)]
    return attrs.evolve(found, gaps=gaps, chosen_by="sheet")


def _sheet(book: Any, wanted: str | None) -> str:
    """The sheet asked for, by its name or its number, or else the only one that is not empty."""
    every = [str(sheet.title) for sheet in book.worksheets]
    numbers = {str(number): name for number, name in enumerate(every, 1)}
    if wanted is not None:
        if wanted not in every and wanted not in numbers:
            raise InputError(f"there is no sheet {brief(wanted)}: choose from {brief(every)}")
        return wanted if wanted in every else numbers[wanted]
    used = [
        name for name in every if any(x is not None for row in _values(book[name]) for x in row)
    ]
    if len(used) > 1:
        flags = " or ".join(f"--sheet {shlex.quote(name)}" for name in used[:6])
        raise InputError(f"the workbook has {len(used)} sheets: give {flags}")
    return (used or every)[0]


def _values(sheet: Any) -> Iterator[tuple[object, ...]]:
    sheet.reset_dimensions()  # Or every row would be as long as the file claims.
    total = 0
    for row in sheet.iter_rows(values_only=True):
        total += len(row) + 1
        limits._require("float_length", total, "the sheet has at least {} cells")
        yield row


def _sheet_rows(values: Any, formulas: Any) -> Iterator[Row]:
    rows = []
    for number, pair in enumerate(zip(_values(values), _values(formulas), strict=True), 1):
        for column, (value, formula) in enumerate(zip(*pair, strict=True), 1):
            if value is None and formula is not None:
                raise InputError(
                    f"line {number}, column {column}: the formula has no saved value: "
                    "open the file in a spreadsheet, and save it again"
                )
        rows.append(["" if value is None else str(value).strip() for value in pair[0]])
    width = max(map(len, rows), default=0)
    limits._require("float_length", width * len(rows), "the sheet has {} cells")
    for number, cells in enumerate(rows, 1):
        if not (cells and cells[0].startswith("# ")):
            yield Row(number, cells + [""] * (width - len(cells)))
