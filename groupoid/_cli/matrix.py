"""`groupoid matrix`."""

import argparse
from functools import reduce
from itertools import pairwise
from operator import matmul

from groupoid._arrows import display
from groupoid._arrows.change_of_basis import ChangeOfBasis
from groupoid._cli.options import Outcome, add_degrees, add_ends, add_format, sliced_bases
from groupoid._matrices.grid import Grid

SUMMARY = "print the exact matrix between two bases"
EXAMPLE = "groupoid matrix --from legendre --to chebyshev-t --degree 4"


def configure(parser: argparse.ArgumentParser) -> None:
    add_ends(parser)
    add_degrees(parser)
    parser.add_argument(
        "--via",
        action="append",
        default=[],
        metavar="BASIS",
        help="multiply the matrices to and from this basis; repeat it for a longer route",
    )
    add_format(parser, "text", "latex", "csv")
    parser.add_argument("--explain", action="store_true", help="also say how it is computed")


def run(options: argparse.Namespace) -> Outcome:
    names = [options.target, *reversed(options.via), options.source]
    route = sliced_bases(names, options, default=None)
    arrow = reduce(matmul, (ChangeOfBasis(*ends) for ends in pairwise(route)))
    if arrow.target._is_rational and arrow.source._is_rational:
        rows = arrow.matrix._packed.rows()
    else:
        rows = arrow.to_sympy().tolist()
    cells = display.written(rows, as_latex=options.format == "latex")
    if options.format == "csv":
        text = "\n".join(",".join(row) for row in cells)
    elif options.format == "latex":
        text = Grid(cells).latex()
    else:
        text = display.matrix_grid(arrow.target, arrow.source, cells, as_latex=False).text()
    return Outcome(f"{text}\n\n{arrow.explain()}" if options.explain else text)
