"""`groupoid matrix`."""

import argparse
from functools import reduce
from itertools import pairwise
from operator import matmul

from groupoid._arrows import display
from groupoid._arrows.change_of_basis import ChangeOfBasis
from groupoid._cli.options import add_degrees, add_ends, add_format, sliced
from groupoid._matrices.grid import Grid
from groupoid._numbers.writing import latex
from groupoid._storage.names import parse_basis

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


def run(options: argparse.Namespace) -> int:
    names = [options.target, *reversed(options.via), options.source]
    route = sliced([parse_basis(name) for name in names], options, default=None)
    arrow = reduce(matmul, (ChangeOfBasis(*ends) for ends in pairwise(route)))
    cells = [[str(value) for value in row] for row in arrow.matrix._packed.rows()]
    if options.format == "csv":
        print("\n".join(",".join(row) for row in cells))
    elif options.format == "latex":
        print(Grid([[latex(cell) for cell in row] for row in cells]).latex())
    else:
        print(display.matrix_grid(arrow.target, arrow.source, cells, as_latex=False).text())
    return 0
