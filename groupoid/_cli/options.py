"""Options that several subcommands share."""

import argparse
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from groupoid._io.names import parse_basis, parse_field
from groupoid._spaces.harmonics import HarmonicPolynomials
from groupoid.bases import Basis
from groupoid.errors import InputError


class Outcome(NamedTuple):
    """What a subcommand has to print, once it has all succeeded, and its exit status."""

    lines: Iterable[str] = ()
    status: int = 0
    notes: Sequence[str] = ()
    """Lines for standard error."""
    needs_utf8: bool = False
    """Whether the lines are Python's source, which is read as UTF-8 whatever the locale."""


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
    add_modulus(parser)


def add_modulus(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--modulus", metavar="P", help="compute modulo this prime")


def reduced(basis: Basis, options: argparse.Namespace) -> Basis:
    """The basis over the field that the options ask for."""
    return basis if options.modulus is None else basis.over(parse_field(options.modulus))


def add_format(parser: argparse.ArgumentParser, *formats: str) -> None:
    parser.add_argument("--format", choices=formats, help="default: text")


def sliced_bases(names: list[str], options: argparse.Namespace, default: int | None) -> list[Basis]:
    """The named bases, cut to the degrees that the options ask for or to those of a finite one."""
    return [reduced(basis, options) for basis in _sliced(names, options, default)]


def _sliced(names: list[str], options: argparse.Namespace, default: int | None) -> list[Basis]:
    degree: int | None = options.degree
    if min(degree or 0, options.min_degree) < 0:
        raise InputError("a degree cannot be negative: give --degree and --min-degree from 0 up")
    top = default if degree is None else degree
    bases = [parse_basis(name, size=None if top is None else top + 1) for name in names]
    if any(isinstance(basis._space, HarmonicPolynomials) for basis in bases):
        if options.min_degree or options.parity:
            raise InputError("harmonics take lowest= in their names: leave out those options")
        return bases
    if any(basis._space.factor_spaces for basis in bases):
        if options.min_degree or options.parity:
            raise InputError("in several variables, slice each factor: leave out those options")
        return bases
    last = min((b._space.degrees.stop - 1 for b in bases if b._space.degrees.stop), default=None)
    if degree is None:
        degree = default if last is None else last
        if degree is None:
            raise InputError("these bases are unbounded: give the highest degree, as in --degree 4")
    elif last is not None and degree > last:
        raise InputError(f"a basis ends at degree {last}: lower --degree, or leave it out")
    wanted = range(options.min_degree, degree + 1)
    if options.parity:
        wanted = wanted[(options.min_degree + (options.parity == "odd")) % 2 :: 2]
    if not wanted:
        raise InputError(
            f"no {options.parity or 'whole'} degree lies from {options.min_degree} to {degree}: "
            "raise --degree or lower --min-degree"
        )
    if last is not None and options.degree is None and wanted == range(degree + 1):
        return [basis if basis.dimension else _keep(basis, wanted) for basis in bases]
    return [_keep(basis, wanted) for basis in bases]


def _keep(basis: Basis, wanted: range) -> Basis:
    """The basis cut to these degrees; its name may have sliced it already."""
    own = basis._space.degrees
    if own.start == 0 and own.step == 1:
        return basis[wanted.start : wanted.stop : wanted.step]
    if wanted.start or wanted.step > 1:
        raise InputError(f"{basis!r} is sliced already: leave out --min-degree and --parity")
    return basis[: max(0, (wanted.stop - own.start - 1) // own.step + 1)]
