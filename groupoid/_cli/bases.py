"""`groupoid bases`."""

import argparse
import inspect
import textwrap

from groupoid._cli.options import Outcome
from groupoid._io.names import CATALOGUE, options_of, usage

SUMMARY = "list the bases, with their definitions"
EXAMPLE = "groupoid bases"


def configure(parser: argparse.ArgumentParser) -> None:
    """This command has no options."""


def run(options: argparse.Namespace) -> Outcome:
    lines = []
    for cls in CATALOGUE.values():
        extras = ", ".join(options_of(cls))
        lines.append(usage(cls) + (f"  [{extras}]" if extras else ""))
        prose = (inspect.getdoc(cls) or "").partition("\nParameters\n")[0]
        definition = " ".join(prose.replace("`", "").split())
        lines.append(textwrap.indent(textwrap.fill(definition, 96), "    "))
    lines.append("\nNames ignore case, and class names work too. Options go in the parentheses:")
    lines.append(
        "    chebyshev-t(domain=0:40,scaling=monic)    "
        "scalings: standard, monic, orthonormal, probability"
    )
    return Outcome(lines)
