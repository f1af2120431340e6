"""Reading files of bounded size in any usual encoding, and writing them without risk."""

import codecs
import os
import secrets
import shutil
from collections.abc import Iterable
from io import BufferedIOBase
from pathlib import Path
from typing import BinaryIO

from groupoid import limits
from groupoid.errors import InputError

_MARKS = {
    codecs.BOM_UTF8: "utf-8-sig",
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
CHUNK = 2**20
"""A file is read so many bytes at a time, so that the limit on its size is met early."""

_SNIFFED = 200
"""UTF-16 with no mark shows by its zero bytes among the first so many."""

_MOST_LINKS = 40
"""Linux follows at most this many symbolic links in a row."""


def read(path: str) -> bytes:
    try:
        with open(path, "rb") as file:
            limits._require("file_bytes", os.fstat(file.fileno()).st_size, "the file has {} bytes")
            return read_stream(file)
    except OSError as error:
        raise InputError(f"cannot read {path}: {error.strerror}; check the path") from None


def read_stream(
    stream: BinaryIO | BufferedIOBase, what: str = "the input has at least {} bytes"
) -> bytes:
    content = bytearray()
    while chunk := stream.read(CHUNK):
        content += chunk
        limits._require("file_bytes", len(content), what)
    return bytes(content)


def decode(content: bytes) -> str:
    """Text in the encoding that it marks; else UTF-16, UTF-8 or Windows-1252, as it fits."""
    encodings = [name for mark, name in _MARKS.items() if content.startswith(mark)][:1]
    if not encodings and 0 in content[:_SNIFFED]:
        is_big = content[:_SNIFFED:2].count(0) > content[1:_SNIFFED:2].count(0)
        encodings = ["utf-16-be" if is_big else "utf-16-le"]
    for encoding in encodings or ["utf-8", "cp1252"]:
        try:
            text = content.decode(encoding)
        except UnicodeDecodeError:
            continue
        if "\0" not in text and not content.startswith((b"PK\3\4", b"\xd0\xcf\x11", b"\x1f\x8b")):
            return text
    raise InputError(
        "this is not text in UTF-8, UTF-16 or Windows-1252: "
        "save it as CSV in UTF-8, as .xlsx or .npy, or from MATLAB with save -v7"
    )


def write_atomically(path: str | os.PathLike[str], chunks: Iterable[bytes]) -> None:
    """Write beside the file, then put the copy in its place in one step."""
    name, target = os.fspath(path), Path(path)
    try:
        if name.endswith((os.sep, f"{os.sep}.")) or target.is_dir():
            raise InputError(f"{name} names a folder: add the name of a file")
        descriptor = _descriptor(name)
        if descriptor is not None or (target.exists() and not target.is_file()):
            # A pipe or a device must not be replaced, nor an open file begun again.
            with open(name if descriptor is None else os.dup(descriptor), "wb") as stream:
                stream.writelines(chunks)
        elif target.exists() and not (target.stat().st_mode & 0o222 and os.access(name, os.W_OK)):
            raise InputError(f"{name} is read-only: choose another path, or make it writable")
        else:
            _replace(Path(os.path.realpath(name)), chunks)
    except BrokenPipeError:
        raise
    except OSError as error:
        raise InputError(f"cannot write {name}: {error.strerror}; choose another path") from None


def _descriptor(name: str) -> int | None:
    """The open file that a path such as /dev/stdout or /dev/fd/3 leads to."""
    for _ in range(_MOST_LINKS):
        folder, last = os.path.split(name)
        if last.isdecimal() and os.path.realpath(folder) == os.path.realpath("/dev/fd"):
            return int(last)
        if not os.path.islink(name):
            break
        name = os.path.join(folder, os.readlink(name))
    return None


def _replace(path: Path, chunks: Iterable[bytes]) -> None:
    temporary = path.with_name(f".groupoid-{secrets.token_hex(8)}.tmp")
    try:
        with temporary.open("xb") as file:
            file.writelines(chunks)
            file.flush()
            os.fsync(file.fileno())
        if path.exists():
            shutil.copymode(path, temporary)
        temporary.replace(path)
    finally:
        temporary.unlink(missing_ok=True)
