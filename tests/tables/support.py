"""Running the command on a file, and seeing what it read."""

import io
import re
import shlex
from contextlib import redirect_stderr, redirect_stdout
from typing import NamedTuple

import numpy as np
import openpyxl

from groupoid import CoordinateArray, loads
from groupoid._cli import main

SAME = "convert", "--from=monomial", "--to=monomial"


class Reading(NamedTuple):
    status: int
    out: str
    message: str

    @property
    def vectors(self):
        value = loads(self.out)
        if isinstance(value, CoordinateArray):
            return np.atleast_2d(value.values.T).tolist()
        return [" ".join(map(str, c.values)) for c in (value if type(value) is list else [value])]

    @property
    def hints(self):
        """Each set of flags that the message suggests."""
        flag = r"--(?:(?:first-column|degree-column|columns|variable|sheet|skip) [\w,]*\w|[a-z-]+)"
        return [shlex.split(found) for found in re.findall(rf"{flag}(?: {flag})*", self.message)]


def command(*arguments):
    with redirect_stdout(io.StringIO()) as out, redirect_stderr(io.StringIO()) as err:
        status = main(list(map(str, arguments)))
    assert err.getvalue().count("\n") <= 1
    return Reading(status, out.getvalue(), err.getvalue())


def read(path, *flags, basis="monomial", replayed=True):
    """The reading. If there is one, the flags that `--show-layout` prints must give it again."""
    same = "convert", f"--from={basis}", f"--to={basis}", path
    found = command(*same, "--format=json", *flags)
    if found.status == 0 and replayed:
        layout = shlex.split(command(*same, "--show-layout", *flags).out)
        mode = [flag for flag in flags if flag == "--float"]
        assert command(*same, "--format=json", *mode, *layout).out == found.out, layout
    return found


def written(write, *arguments, **options):
    content = io.BytesIO()
    write(content, *arguments, **options)
    return content.getvalue()


def sheet(rows, *merged):
    """A workbook with these rows and merged ranges."""
    book = openpyxl.Workbook()
    for row in rows:
        book.active.append(row)
    for cells in merged:
        book.active.merge_cells(cells)
    return written(book.save)


def saved(folder, content):
    path = folder / "table"
    path.write_bytes(content.encode() if isinstance(content, str) else content)
    return path
