"""The `groupoid` command. Each subcommand is a module with `configure` and `run`."""

from __future__ import annotations

import argparse
import os
import sys
from collections.abc import Sequence
from functools import cache
from typing import NoReturn

from typing_extensions import override

from groupoid._cli import bases, convert, draw, formula, laws, matrix, output, progress
from groupoid._cli.options import Outcome
from groupoid._runtime.version import __version__
from groupoid.errors import GroupoidError, InputError

_COMMANDS = {
    "matrix": matrix,
    "convert": convert,
    "formula": formula,
    "bases": bases,
    "laws": laws,
    "draw": draw,
}


class _Parser(argparse.ArgumentParser):
    @override
    def error(self, message: str) -> NoReturn:
        raise InputError(f"{message} (see '{self.prog} --help')")


@cache
def _parser() -> argparse.ArgumentParser:
    parser = _Parser(
        prog="groupoid",
        description="Exact changes of basis.",
        epilog="examples:\n" + "\n".join(f"  {c.EXAMPLE}" for c in _COMMANDS.values()),
        formatter_class=argparse.RawDescriptionHelpFormatter,
        allow_abbrev=False,
    )
    parser.add_argument("--version", action="version", version=f"groupoid {__version__}")
    commands = parser.add_subparsers(dest="command", metavar="COMMAND", required=True)
    for name, command in _COMMANDS.items():
        command.configure(
            commands.add_parser(
                name,
                help=command.SUMMARY,
                description=command.SUMMARY[0].upper() + command.SUMMARY[1:] + ".",
                epilog=f"example:\n  {command.EXAMPLE}",
                formatter_class=argparse.RawDescriptionHelpFormatter,
                allow_abbrev=False,
            )
        )
    return parser


def main(arguments: Sequence[str] | None = None) -> int:
    """Run the command and return its exit status. Bad input gets one line and status 2."""
    try:
        options = _parser().parse_args(_attached(sys.argv[1:] if arguments is None else arguments))
        with progress.shown():
            outcome: Outcome = _COMMANDS[options.command].run(options)
            for note in outcome.notes:
                output.tell(note)
            output.show(outcome.lines, needs_utf8=outcome.needs_utf8)
    except GroupoidError as error:
        return _fail(str(error))
    except MemoryError:
        return _fail("this machine has too little memory: ask for fewer degrees or vectors")
    except KeyboardInterrupt:
        return 130
    except OSError as error:
        # Python flushes again on the way out, and would complain of the same fault.
        os.dup2(os.open(os.devnull, os.O_WRONLY), 1)
        closed = isinstance(error, BrokenPipeError)
        return 141 if closed else _fail(f"input or output failed: {error.strerror}; try -o FILE")
    return outcome.status


def _attached(arguments: Sequence[str]) -> list[str]:
    """`--values=X` for `--values X`, or argparse would take an X such as -1/2 for an option."""
    rest = iter(arguments)
    return [f"{a}={next(rest, '')}" if a == "--values" else a for a in rest]


def _fail(message: str) -> int:
    output.tell(f"error: {message}")
    return 2
