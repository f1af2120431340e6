"""`groupoid laws`."""

import argparse

from groupoid._cli.options import Outcome, add_degrees, sliced_bases
from groupoid._values.basis_groupoid import BasisGroupoid
from groupoid.theory import check_laws

SUMMARY = "check the groupoid laws on the matrices between some bases (by default, to degree 6)"
EXAMPLE = "groupoid laws monomial legendre chebyshev-t --degree 6"


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("bases", nargs="+", metavar="BASIS", help="the objects")
    add_degrees(parser)


def run(options: argparse.Namespace) -> Outcome:
    groupoid = BasisGroupoid(*sliced_bases(options.bases, options, default=6))
    report = check_laws(groupoid)
    return Outcome([f"{groupoid!r} has order {groupoid.order}", str(report)], 0 if report.ok else 1)
