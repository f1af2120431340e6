"""NumPy's, MATLAB's and Excel's files. The limit on size applies to what they unpack to."""

from __future__ import annotations

import gzip
import io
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
from groupoid._io.tables import variables, workbook
from groupoid._io.tables.grid import Block, Grid
from groupoid._io.tables.layout import Layout
from groupoid._runtime.lazy import scipy_io
from groupoid._scalars.reading import floats
from groupoid.errors import GroupoidError, InputError

_MAT_HEADER = 128
"""The bytes of the header of a MAT-file of level 5."""

_MAT_COMPRESSED = 15
"""The type miCOMPRESSED of an element in such a file."""

_MAT_TAG = 8
"""The bytes of the tag before an element: its type and its size."""

_SPARSE_MEMBERS = {"format.npy", "shape.npy", "data.npy"}
"""What `scipy.sparse.save_npz` writes for every kind of matrix."""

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


def grid(content: bytes, layout: Layout, *, exact: bool) -> Grid | None:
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
        with _reading("the .xlsx file", "save it as CSV"):
            return workbook.grid(content, layout, exact=exact)
    if _SPARSE_MEMBERS.issubset(archive.namelist()):
        raise InputError("this is a sparse matrix: save its toarray() with numpy.save instead")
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
    except (GroupoidError, MemoryError):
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
    return Grid(Block(array.reshape(-1, 1) if is_vector else array), shape=array.shape)


def _mat(content: bytes) -> variables.Variables:
    def read(name: str, kind: str) -> Grid:
        if kind == "sparse":
            raise InputError(f"the variable {name} is sparse: save full({name}) instead")
        with _reading(f"the variable {name}", "save a plain array of numbers"):
            return _array(
                np.asarray(scipy_io.loadmat(io.BytesIO(content), variable_names=[name])[name])
            )

    with _reading("the .mat file", "save it again, with save -v7"):
        _require_small_mat(content)
        listed = scipy_io.whosmat(io.BytesIO(content))
        return {name: partial(read, name, kind) for name, _, kind in listed}


def _require_small_mat(content: bytes) -> None:
    order, place, total = "<" if content[_MAT_HEADER - 2] == ord("I") else ">", _MAT_HEADER, 0
    while place + _MAT_TAG <= len(content) and not content.startswith(b"MATLAB 7.3"):
        kind, size = struct.unpack_from(f"{order}II", content, place)
        start, place = place + _MAT_TAG, place + _MAT_TAG + size
        packed = content[start:place]
        stream = zlib.decompressobj()
        while kind == _MAT_COMPRESSED and (part := stream.decompress(packed, files.CHUNK)):
            packed, total = stream.unconsumed_tail, total + len(part)
            limits._require("file_bytes", total, _UNPACKED)
