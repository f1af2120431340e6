"""Options that several subcommands share."""

import argparse

from groupoid.bases import Basis
from groupoid.errors import InputError


def add_ends(parser: argparse.ArgumentParser, *, source_required: bool = True) -> None:
    parser.add_argument(
        "--from",
        dest="source",
        metavar="BASIS",
        required=source_required,
        help="the source, such as legendre",
    )
    parser.add_argument("--to", dest="target", metavar="BASIS", required=True, help="the target")


def add_degrees(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--degree", type=int, metavar="N", help="the highest degree")
    parser.add_argument("--min-degree", type=int, default=0, metavar="K", help="the lowest degree")
    parser.add_argument("--parity", choices=("even", "odd"), help="keep the degrees of one parity")


def add_format(parser: argparse.ArgumentParser, *formats: str) -> None:
    parser.add_argument("--format", choices=formats, default="text", help="default: text")


def sliced(bases: list[Basis], options: argparse.Namespace, default: int | None) -> list[Basis]:
    """The bases cut to the degrees that the options ask for, or to those of a finite one."""
    finite = [basis._degrees.stop - 1 for basis in bases if basis._degrees.stop]
    degree = min(finite, default=default) if options.degree is None else options.degree
    if degree is None:
        raise InputError("these bases are unbounded: give the highest degree, as in --degree 4")
    if min(degree, options.min_degree) < 0:
        raise InputError("a degree cannot be negative: give --degree and --min-degree from 0 up")
    if finite and degree > min(finite):
        raise InputError(f"a basis ends at degree {min(finite)}: lower --degree, or leave it out")
    start = options.min_degree
    if options.parity:
        start += (start + (options.parity == "odd")) % 2
    if start > degree:
        raise InputError(
            f"no {options.parity or 'whole'} degree lies from {options.min_degree} to {degree}: "
            "raise --degree or lower --min-degree"
        )
    return [basis[start : degree + 1 : 2 if options.parity else 1] for basis in bases]
