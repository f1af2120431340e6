"""Running the command on a file, and seeing what it read."""

import io
import re
import shlex
from contextlib import redirect_stderr, redirect_stdout
from typing import NamedTuple

import numpy as np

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
        flag = r"--(?:(?:first-column|degree-column|columns|variable|sheet) [\w,]*\w|[a-z-]+)"
        return [shlex.split(found) for found in re.findall(rf"{flag}(?: {flag})*", self.message)]


def command(*arguments):
    with redirect_stdout(io.StringIO()) as out, redirect_stderr(io.StringIO()) as err:
        status = main(list(map(str, arguments)))
    assert err.getvalue().count("\n") <= 1
    return Reading(status, out.getvalue(), err.getvalue())


def read(path, *flags):
    """The reading. If there is one, the flags that `--show-layout` prints must give it again."""
    found = command(*SAME, path, "--format=json", *flags)
    if found.status == 0:
        layout = shlex.split(command(*SAME, path, "--show-layout", *flags).out)
        mode = [flag for flag in flags if flag == "--float"]
        assert command(*SAME, path, "--format=json", *mode, *layout).out == found.out, layout
    return found


def saved(folder, content):
    path = folder / "table"
    path.write_bytes(content.encode() if isinstance(content, str) else content)
    return path
