"""Writing a file so that a failure never damages the one that is there."""

import os
import secrets
import shutil
from pathlib import Path

from groupoid.errors import InputError


def write_atomically(path: str | os.PathLike[str], content: bytes) -> None:
    """Write beside the file, then put the copy in its place in one step."""
    try:
        if Path(path).exists() and not Path(path).is_file():
            Path(path).write_bytes(content)  # A pipe or a device must not be replaced.
        else:
            _replace(Path(os.path.realpath(path)), content)
    except OSError as error:
        raise InputError(
            f"cannot write {os.fspath(path)}: {error.strerror}; choose another path"
        ) from None


def _replace(path: Path, content: bytes) -> None:
    temporary = path.with_name(f".groupoid-{secrets.token_hex(8)}.tmp")
    try:
        with temporary.open("xb") as file:
            file.write(content)
            file.flush()
            os.fsync(file.fileno())
        if path.exists():
            shutil.copymode(path, temporary)
        temporary.replace(path)
    finally:
        temporary.unlink(missing_ok=True)
