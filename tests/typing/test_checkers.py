import json
import os
import runpy
import subprocess
import sys
from pathlib import Path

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


def mypy(paths):
    output = python("-m", "mypy", "--explicit-package-bases", "--output=json", *paths)
    reports = map(json.loads, output.splitlines())
    return {(ROOT / r["file"], r["line"]) for r in reports if r["severity"] == "error"}


def pyright(paths):
    output = python("-m", "pyright", "--pythonpath", sys.executable, "--outputjson", *paths)
    reports = json.loads(output)["generalDiagnostics"]
    errors = [r for r in reports if r["severity"] == "error"]
    return {(Path(r["file"]), r["range"]["start"]["line"] + 1) for r in errors}


@pytest.mark.parametrize("checker", [mypy, pyright])
def test_every_wrong_line_is_reported_and_no_other(checker):
    expected = {(path, line) for path in CHECKED for line in marked(path, "# rejected")}
    assert len(expected) >= 25
    assert checker(CHECKED) == expected


@pytest.mark.parametrize("flags", [[], ["-O"]])
def test_the_wrong_programs_raise(flags):
    raised = set(map(int, python(*flags, "-m", "tests.typing.run_wrong").split()))
    first = len(WRONG.read_text().splitlines()) + 1
    unseen = range(first, first + len(UNSEEN_BY_TYPES))
    assert raised == marked(WRONG, "# rejected, raises") | set(unseen)


def test_the_right_programs_run():
    path = WRONG.with_name("right.py")
    runpy.run_path(str(path))
    assert len(marked(path, "assert_type(")) >= 25
