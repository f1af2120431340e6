"""Where results go: standard output, standard error, and the file that `-o` names."""

from __future__ import annotations

import codecs
import io
import sys
from collections.abc import Iterable, Iterator
from pathlib import Path

from groupoid._io import files
from groupoid.errors import InputError

_FORMATS = {".csv": "csv", ".tsv": "tsv", ".tab": "tsv", ".json": "json", ".tex": "latex"}
_BINARY = (
    ".npy .npz .mat .xlsx .xls .xlsm .ods .h5 .hdf5 .nc .parquet .feather .arrow .pkl .pickle .pt "
    ".rds .rdata .gz .bz2 .xz .zst .zip .pdf .docx .png .jpg .svg"
)
_OTHER_TEXT = ".md .html .xml .yaml .yml .toml .jsonl .ipynb"
_CHUNK = 2**16
"""Output is written about so many characters at a time: few calls, and little memory."""


def format_for(path: str | None, asked: str | None) -> tuple[str, list[str]]:
    """The format to write, and a note if the ending of the file says another."""
    ending = Path(path or "").suffix.lower()
    if ending in _BINARY.split() or (ending in _OTHER_TEXT.split() and not asked):
        raise InputError(
            f"cannot write a {ending} file: end the name in .txt, .csv, .tsv, .json or .tex"
        )
    implied = _FORMATS.get(ending)
    differs = asked and implied and asked != implied
    notes = [f"note: {path} holds {asked}, whatever its ending: for {implied}, leave out --format"]
    return asked or implied or "text", notes if differs else []


def save(path: str, lines: Iterable[str]) -> None:
    files.write_atomically(path, (chunk.encode() for chunk in _chunks(lines)))


def show(lines: Iterable[str], *, needs_utf8: bool = False) -> None:
    """Print the lines: in UTF-8, if the encoding of standard output would lose a character."""
    for chunk in _chunks(lines):
        if sys.stdout is None:
            raise InputError("standard output is closed: open it, or give -o FILE")
        if not chunk.isascii() and isinstance(sys.stdout, io.TextIOWrapper):
            encoding = sys.stdout.encoding
            is_lossy = chunk.encode(encoding, "replace").decode(encoding) != chunk
            if (is_lossy or needs_utf8) and codecs.lookup(encoding).name != "utf-8":
                sys.stdout.reconfigure(encoding="utf-8")
                tell(f"note: the output is in UTF-8, since {encoding} would lose a name")
        sys.stdout.write(chunk.encode(errors="backslashreplace").decode())
        sys.stdout.flush()


def tell(message: str) -> None:
    """One line on standard error."""
    if sys.stderr is not None:
        print("groupoid:", *message.splitlines(), file=sys.stderr)


def _chunks(lines: Iterable[str]) -> Iterator[str]:
    """The lines, a good many at a time, so that neither calls nor memory add up."""
    pending, size = [], 0
    for line in lines:
        pending.append(line)
        size += len(line) + 1
        if size > _CHUNK:
            yield "\n".join(pending) + "\n"
            pending, size = [], 0
    if pending:
        yield "\n".join(pending) + "\n"
