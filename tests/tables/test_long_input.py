"""Long and awkward text is read or refused in time that grows only with its length."""

import time

import pytest

from tests.tables.support import SAME, command, saved

COUNT = 50_000
LONG = {
    "open C comments": "*/" + "/* " * COUNT,
    "open Mathematica comments": "*)" + "(* " * COUNT,
    "open MATLAB comments": "%}\n" + "%{\n" * COUNT,
    "continuations": "[1 " + "...a " * COUNT + "]",
    "percent signs": "1" + ",%" * COUNT,
    "a wide comment": "# a" + "  " * COUNT + "b\n1 2\n3 4",
    "unlike records": "[" + ",".join(f'{{"a{i}": 1}}' for i in range(COUNT // 10)) + "]",
}


@pytest.mark.parametrize("name", LONG)
def test_long_input_takes_little_time(tmp_path, name):
    start = time.process_time()
    command(*SAME, saved(tmp_path, LONG[name]))
    assert time.process_time() - start < 5
