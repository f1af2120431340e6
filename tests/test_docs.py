"""Every example in the README and the docs is run, and every link leads somewhere.

A `pycon` block is a doctest and a `console` block is a command with its output. A `python` block
is a program, in which each line marked `# error` must be rejected by mypy and must raise.
"""

import ast
import doctest
import io
import os
import re
import shlex
import subprocess
import sys
from contextlib import redirect_stderr, redirect_stdout, suppress
from pathlib import Path

import pytest

from groupoid import GroupoidError
from groupoid._cli import main
from tests.support import ROOT

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]
NEEDS_AUTODIFF = ROOT / "docs/guides/autodiff.md"  # tests/native runs its examples.
FLAGS = doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE
FENCE = re.compile(r"^```(\w*)\n(.*?)^```$", re.MULTILINE | re.DOTALL)


def blocks(page, language):
    return [code for kind, code in FENCE.findall(page.read_text("utf-8")) if kind == language]


def pages_with(language):
    pages = [page for page in PAGES if blocks(page, language) and page != NEEDS_AUTODIFF]
    return pytest.mark.parametrize("page", pages, ids=lambda page: page.name)


@pages_with("pycon")
def test_sessions(page, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    text = "\n".join(blocks(page, "pycon"))
    test = doctest.DocTestParser().get_doctest(text, {"__name__": "docs"}, page.name, None, 0)
    result = doctest.DocTestRunner(optionflags=FLAGS).run(test)
    assert (result.failed, bool(result.attempted)) == (0, True)


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links(page):
    text = page.read_text("utf-8")
    assert {kind for kind, _ in FENCE.findall(text)} <= {"pycon", "python", "console", "sh"}
    for link in re.findall(r"\]\(([^)\s]+)\)", re.sub("`[^`]*`", "", FENCE.sub("", text))):
        path, _, anchor = link.partition("#")
        target = page.parent / path if path else page
        assert target.exists(), link
        if anchor:
            headings = re.findall(r"^#+ (.*)", target.read_text("utf-8"), re.MULTILINE)
            assert anchor in [re.sub(r"[^\w -]", "", h).lower().replace(" ", "-") for h in headings]


def in_a_shell(line):
    path = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
    done = subprocess.run(
        line,
        shell=True,
        env=os.environ | {"PATH": path},
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        encoding="utf-8",
    )
    return done.stdout


def in_this_process(line):
    with redirect_stdout(printed := io.StringIO()), redirect_stderr(printed), suppress(SystemExit):
        main(shlex.split(line)[1:])
    return printed.getvalue()


@pages_with("console")
def test_commands(page, tmp_path, monkeypatch, every_pair):
    """A process is slow to start, so a command gets one only if it needs the shell."""
    monkeypatch.chdir(tmp_path)
    for command in "".join(blocks(page, "console")).split("$ ")[1:]:
        line, _, expected = command.partition("\n")
        is_plain = re.fullmatch(r"groupoid (?:[\w =.,:/-]|'[^']*'|\"[\w ./-]*\")*", line)
        printed = in_this_process(line) if is_plain and not every_pair else in_a_shell(line)
        assert doctest.OutputChecker().check_output(expected, printed, FLAGS), printed


def test_programs(tmp_path, capsys):
    expected = set()
    programs = [code for page in PAGES for code in blocks(page, "python")]
    for number, code in enumerate(programs):
        (tmp_path / f"program{number}.py").write_text(code, "utf-8")
        names = {"__name__": "docs"}
        for statement in ast.parse(code).body:
            if "# error" in code.splitlines()[statement.lineno - 1]:
                expected.add((f"program{number}.py", str(statement.lineno)))
                with pytest.raises(GroupoidError):
                    exec(ast.unparse(statement), names)
            else:
                exec(ast.unparse(statement), names)
    assert capsys.readouterr().out.startswith("9/64\n1/4 T_0 + 3/4 T_2\n")  # As the README says.
    done = subprocess.run(
        [sys.executable, "-m", "mypy", "--strict", *sorted(tmp_path.glob("*.py"))],
        capture_output=True,
        text=True,
        cwd=ROOT,
    )
    assert set(re.findall(r"(\w+\.py):(\d+): error", done.stdout)) == expected, done.stdout
    assert "source file" in done.stdout, done.stderr
