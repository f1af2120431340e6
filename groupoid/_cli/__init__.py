"""The `groupoid` command. Each subcommand is a module with `configure` and `run`."""

from __future__ import annotations

import argparse
import sys
from collections.abc import Sequence
from typing import NoReturn

from typing_extensions import override

from groupoid._cli import bases, draw, formula, laws, matrix
from groupoid.errors import GroupoidError, InputError

_COMMANDS = {"matrix": matrix, "formula": formula, "bases": bases, "laws": laws, "draw": draw}


class _Parser(argparse.ArgumentParser):
    @override
    def error(self, message: str) -> NoReturn:
        raise InputError(f"{message} (see '{self.prog} --help')")


def _parser() -> argparse.ArgumentParser:
    parser = _Parser(
        prog="groupoid",
        description="Exact changes of basis.",
        epilog="examples:\n" + "\n".join(f"  {c.EXAMPLE}" for c in _COMMANDS.values()),
        formatter_class=argparse.RawDescriptionHelpFormatter,
        allow_abbrev=False,
    )
    commands = parser.add_subparsers(dest="command", metavar="COMMAND", required=True)
    for name, command in _COMMANDS.items():
        command.configure(
            commands.add_parser(
                name,
                help=command.SUMMARY,
                description=command.SUMMARY.capitalize() + ".",
                epilog=f"example:\n  {command.EXAMPLE}",
                formatter_class=argparse.RawDescriptionHelpFormatter,
                allow_abbrev=False,
            )
        )
    return parser


def main(arguments: Sequence[str] | None = None) -> int:
    """Run the command and return its exit status. Bad input gets one line and status 2."""
    try:
        options = _parser().parse_args(arguments)
        status: int = _COMMANDS[options.command].run(options)
    except GroupoidError as error:
        print("groupoid: error:", *str(error).splitlines(), file=sys.stderr)
        return 2
    return status
