"""Writing loses nothing."""

import io
import subprocess
import sys
from contextlib import redirect_stdout

import pytest

from groupoid._cli import main

CONVERT = "convert", "--from=legendre", "--to=chebyshev-t", "--values=0 0 4"


def shell(redirection, folder):
    command = f"'{sys.executable}' -m groupoid {' '.join(map(repr, CONVERT))} {redirection}"
    return subprocess.run(command, shell=True, cwd=folder, capture_output=True, text=True)


@pytest.mark.parametrize("redirection", ["-o /dev/stdout >> log", "-o /dev/fd/3 3>> log"])
def test_an_open_file_is_added_to(tmp_path, redirection):
    (tmp_path / "log").write_text("before\n")
    assert shell(redirection, tmp_path).returncode == 0
    assert (tmp_path / "log").read_text() == "before\n1 0 3\n"


def test_closed_streams_leave_no_traceback(tmp_path):
    done = shell(">&-", tmp_path)
    assert (done.returncode, done.stderr.count("\n"), "closed" in done.stderr) == (2, 1, True)
    assert shell("-o out >&- 2>&-", tmp_path).returncode == 0
    assert (tmp_path / "out").read_text() == "1 0 3\n"
    assert shell("--digits 0 2>&-", tmp_path).stdout == ""


def test_a_read_only_file_is_left_alone(refusal, tmp_path):
    path = tmp_path / "out"
    path.write_text("kept")
    path.chmod(0o444)
    assert "read-only" in refusal(*CONVERT, "-o", path)
    assert path.read_text() == "kept"


@pytest.mark.parametrize("name", ["new/", "new/.", ".", "a.mat", "a.csv.gz", "a.MD", "new/a.txt"])
def test_what_cannot_be_written_as_named_is_refused(refusal, tmp_path, name):
    assert name.lower()[-2:] in refusal(*CONVERT, "-o", f"{tmp_path}/{name}")
    assert list(tmp_path.iterdir()) == []


def test_the_ending_sets_the_format(run, noted, tmp_path):
    run(*CONVERT, "-o", tmp_path / "a.tsv")
    assert (tmp_path / "a.tsv").read_text() == "degree\tc1\n0\t1\n1\t0\n2\t3\n"
    run(*CONVERT, "-o", tmp_path / "a.coef")
    assert (tmp_path / "a.coef").read_text() == "1 0 3\n"
    assert "holds csv" in noted(*CONVERT, "--format=csv", "-o", tmp_path / "a.json")[1]


@pytest.mark.parametrize(
    ("arguments", "name", "encoding"),
    [
        (["formula", "--from=laguerre(λ)", "--to=laguerre(β)", "--format=python"], "β, λ", "utf-8"),
        (["formula", "--from=laguerre(é)", "--to=laguerre(b)", "--format=python"], "é", "utf-8"),
        (["formula", "--from=laguerre(λ)", "--to=laguerre(β)"], "λ", "utf-8"),
        ([*CONVERT[:3], "--values=n,波\n0,1", "--format=latex"], "波", "utf-8"),
        ([*CONVERT[:3], "--values=n,été\n0,1"], "été", "cp1252"),
    ],
)
def test_no_name_is_lost_to_an_encoding(arguments, name, encoding):
    stream = io.TextIOWrapper(io.BytesIO(), encoding="cp1252")
    with redirect_stdout(stream):
        assert main(arguments) == 0
    assert name in stream.buffer.getvalue().decode(encoding)
