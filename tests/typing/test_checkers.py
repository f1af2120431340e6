import ast
import json
import os
import re
import runpy
import subprocess
import sys
from functools import cache

import pytest

from tests.support import ROOT
from tests.typing.run_wrong import UNSEEN_BY_TYPES

CHECKED = sorted((ROOT / "tests/typing/programs").glob("*.py"))
WRONG = ROOT / "tests/typing/programs/wrong.py"


def python(*arguments):
    done = subprocess.run(
        [sys.executable, *map(str, arguments)],
        capture_output=True,
        text=True,
        cwd=ROOT,
        env=os.environ | {"PYRIGHT_PYTHON_IGNORE_WARNINGS": "1"},
    )
    assert done.stdout, done.stderr
    return done.stdout


def marked(path, mark):
    lines = enumerate(path.read_text(encoding="utf-8").splitlines(), 1)
    return {number for number, line in lines if mark in line}


# Each checker gives the file, line and message of its errors.


def mypy(paths):
    output = python("-m", "mypy", "--explicit-package-bases", "--output=json", *paths)
    reports = map(json.loads, output.splitlines())
    return [(r["file"], r["line"], r["message"]) for r in reports if r["severity"] == "error"]


def pyright(paths):
    output = python("-m", "pyright", "--pythonpath", sys.executable, "--outputjson", *paths)
    errors = (r for r in json.loads(output)["generalDiagnostics"] if r["severity"] == "error")
    return [(r["file"], r["range"]["start"]["line"] + 1, r["message"]) for r in errors]


def pyrefly(paths):
    options = "--python-interpreter-path", sys.executable, "--search-path", ROOT
    output = python("-m", "pyrefly", "check", *options, "--output-format=json", *paths)
    return [(r["path"], r["line"], r["description"]) for r in json.loads(output)["errors"]]


def ty(paths):
    output = python("-m", "ty", "check", "--python", sys.prefix, "--output-format=concise", *paths)
    found = re.findall(r"^(.+?):(\d+):\d+: error(.*)", output, re.MULTILINE)
    return [(path, int(line), message) for path, line, message in found]


@cache
def errors(checker):
    found = {}
    for path, line, message in checker(CHECKED):
        found.setdefault((ROOT / path, line), []).append(message)
    return found


@pytest.mark.parametrize("checker", [mypy, pyright, pyrefly, ty])
def test_every_wrong_line_is_reported_and_no_other(checker):
    expected = {(path, line) for path in CHECKED for line in marked(path, "# rejected")}
    assert len(expected) >= 25
    assert set(errors(checker)) == expected
    lines = WRONG.read_text().splitlines()
    for line in marked(WRONG, " @ "):
        if isinstance(getattr(ast.parse(lines[line - 1]).body[0].value, "op", None), ast.MatMult):
            assert all(re.search("@|__matmul__", text) for text in errors(checker)[WRONG, line])


@pytest.mark.parametrize("flags", [[], ["-O"]])
def test_the_wrong_programs_raise(flags):
    raised = set(map(int, python(*flags, "-m", "tests.typing.run_wrong").split()))
    first = len(WRONG.read_text().splitlines()) + 1
    unseen = range(first, first + len(UNSEEN_BY_TYPES))
    assert raised == marked(WRONG, "# rejected, raises") | set(unseen)


def test_the_everyday_programs_run():
    names = runpy.run_path(str(WRONG.with_name("everyday.py")))
    assert names["values"] == [11, 11, 11]


def test_the_right_programs_run():
    path = WRONG.with_name("right.py")
    runpy.run_path(str(path))
    assert len(marked(path, "assert_type(")) >= 25
