"""The command as a process: help, progress, interruption and closed pipes."""

import io
import shlex
import subprocess
import sys
import time

import pytest

import groupoid
from groupoid import _cli
from groupoid._cli import main, matrix, progress
from groupoid._runtime.progress import track

MATRIX = ["matrix", "--from=legendre", "--to=chebyshev-t"]


def printed(capsys, *arguments):
    with pytest.raises(SystemExit, match="0"):
        main(arguments)
    return capsys.readouterr().out


def test_version(capsys):
    assert printed(capsys, "--version") == f"groupoid {groupoid.__version__}\n"


@pytest.mark.parametrize("name", _cli._COMMANDS)
def test_help_has_an_example_that_works(name, capsys, run, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    example = printed(capsys, name, "--help").splitlines()[-1]
    assert example in printed(capsys, "--help")
    assert run(*shlex.split(example)[1:]) or list(tmp_path.iterdir())


class Terminal(io.StringIO):
    def isatty(self):
        return True


@pytest.mark.parametrize(("stream", "delay"), [(Terminal, 0), (Terminal, 60), (io.StringIO, 0)])
def test_progress_shows_only_for_long_work_on_a_terminal(stream, delay, monkeypatch):
    monkeypatch.setattr(sys, "stderr", stream())
    monkeypatch.setattr(progress, "DELAY", delay)
    monkeypatch.setattr(progress, "_REFRESH", 0.01)
    expected = (stream, delay) == (Terminal, 0)
    with progress.shown():
        for step in track(range(2), 2, "thinking"):
            for _ in range(step * (3000 if expected else 10)):
                if "thinking  50%" not in sys.stderr.getvalue():
                    time.sleep(0.01)
    assert ("thinking  50%" in sys.stderr.getvalue()) == bool(sys.stderr.getvalue()) == expected


def test_a_terminal_is_not_waited_on_for_input(refusal, monkeypatch):
    monkeypatch.setattr(sys, "stdin", Terminal())
    assert "nothing to convert" in refusal("convert", "--from=legendre", "--to=hermite")


@pytest.mark.parametrize(
    ("error", "status", "lines"), [(KeyboardInterrupt, 130, 0), (MemoryError, 2, 1)]
)
def test_interruptions_leave_no_traceback(error, status, lines, monkeypatch, capsys):
    def interrupted(options):
        raise error

    monkeypatch.setattr(matrix, "run", interrupted)
    assert (main(MATRIX), capsys.readouterr().err.count("\n")) == (status, lines)


def test_a_closed_pipe_ends_quietly():
    command = [sys.executable, "-m", "groupoid", *MATRIX, "--degree=100"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as process:
        process.stdout.close()
        assert (process.stderr.read(), process.wait()) == (b"", 141)
