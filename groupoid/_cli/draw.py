"""`groupoid draw`."""

import argparse

from groupoid import plot
from groupoid._cli.options import Outcome, add_degrees, sliced_bases
from groupoid._values.basis_groupoid import BasisGroupoid
from groupoid._values.change_of_basis import ChangeOfBasis
from groupoid.errors import InputError

SUMMARY = "draw the groupoid of some bases, or a matrix (by default, to degree 6)"
EXAMPLE = "groupoid draw monomial legendre chebyshev-t -o groupoid.svg"


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("bases", nargs="+", metavar="BASIS", help="the objects")
    parser.add_argument(
        "-o", "--output", required=True, metavar="FILE", help="a .svg, a .png or a .pdf"
    )
    parser.add_argument(
        "--matrix",
        action="store_true",
        help="draw the elements kept of the matrix from the first basis to the second",
    )
    add_degrees(parser)


def run(options: argparse.Namespace) -> Outcome:
    bases = sliced_bases(options.bases, options, default=6)
    if not options.matrix:
        picture = plot.diagram(BasisGroupoid(*bases))
    elif len(bases) == 2:
        picture = plot.kept_elements(ChangeOfBasis(bases[1], bases[0]))
    else:
        raise InputError(f"a matrix joins two bases, not {len(bases)}: give the source and target")
    picture.save(options.output)
    return Outcome()
