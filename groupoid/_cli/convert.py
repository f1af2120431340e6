"""`groupoid convert`."""

import argparse
import warnings
from collections.abc import Collection, Sequence
from pathlib import Path

import numpy as np
from flint import fmpq

from groupoid import limits
from groupoid._arrows.conversion import convert
from groupoid._arrows.coordinate_array import CoordinateArray
from groupoid._cli import inputs
from groupoid._cli.options import Outcome, add_ends, add_format
from groupoid._numbers.writing import decimal, shortest
from groupoid._progress import track
from groupoid._storage import documents, files, table_writing
from groupoid._storage.cells import DELIMITERS
from groupoid._storage.documents import Loaded
from groupoid._storage.names import parse_basis
from groupoid.bases import Basis
from groupoid.errors import ConditioningWarning, InputError

SUMMARY = "convert coefficients from a file, standard input or --values"
EXAMPLE = 'groupoid convert --from legendre --to chebyshev-t --values "1/2 0 3"'

_FORMATS = {".csv": "csv", ".json": "json", ".tex": "latex"}


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", nargs="?", metavar="FILE", help="a table, a .npy or a JSON file")
    parser.add_argument("--values", metavar="TEXT", help="the coefficients, in place of a file")
    add_ends(parser, source_required=False)
    parser.add_argument("--float", action="store_true", help="compute in floats, not exactly")
    parser.add_argument("--digits", type=int, metavar="N", help="round to N significant digits")
    add_format(parser, "text", "csv", "json", "latex")
    parser.add_argument(
        "-o", "--output", metavar="FILE", help="write atomically; its ending sets the format"
    )

    describe = parser.add_argument_group("describing the input").add_argument
    describe("--descending", action="store_true", help="the highest degree comes first")
    describe("--halved-first", action="store_true", help="the series uses half of coefficient 0")
    describe("--delimiter", choices=DELIMITERS, help="what separates the cells")
    describe("--decimal", choices=("point", "comma"), help="the decimal mark")
    describe("--header", action=argparse.BooleanOptionalAction, help="the first row holds names")
    describe("--first-column", choices=("degree", "values", "ignore"), help="what that column is")
    describe("--empty-as-zero", action="store_true", help="an empty cell in the middle means 0")


def run(options: argparse.Namespace) -> Outcome:
    suffix = Path(options.output or "").suffix.lower()
    if suffix in (".npy", ".xlsx"):
        raise InputError(f"cannot write a {suffix} file: end the name in .txt, .csv, .json or .tex")
    options.format = options.format or _FORMATS.get(suffix, "text")
    if options.digits is not None:
        if options.digits < 1 or options.format == "json":
            raise InputError("--digits takes 1 or more, and JSON is never rounded: leave it out")
        limits._require("digits", options.digits, "--digits is {}")
    vectors, table = inputs.read(options)
    columns: Sequence[Collection[object]]
    stored: Loaded | Sequence[Loaded]
    notes: tuple[str, ...] = ()
    if isinstance(vectors, CoordinateArray):
        target = parse_basis(
            options.target, size=_reach(vectors.basis, vectors.values.shape[vectors.axis])
        )
        array, notes = _in_floats(vectors, target)
        stored = array
        rows = np.moveaxis(array.values, array.axis, -1)
        columns = list(rows.reshape(-1, rows.shape[-1])) if rows.size else [[]]
    else:
        target = parse_basis(options.target, size=_reach(vectors[0].basis, len(vectors[0]._exact)))
        _require_rational(vectors[0].basis, target)
        exact = [convert(vector, target) for vector in vectors]
        stored, columns = exact if len(exact) > 1 else exact[0], [c._exact for c in exact]

    if options.format == "json":
        text = documents.dumps(stored)
    else:
        cells = [[_cell(x, options.digits) for x in track(c, len(c), "writing")] for c in columns]
        if options.format == "text":
            text = table_writing.as_text(target, cells, table.names, is_row=table.is_row)
        else:
            write = table_writing.as_csv if options.format == "csv" else table_writing.as_latex
            text = write(target, cells, table.names)
    if options.output in (None, "-"):
        return Outcome(text, notes=notes)
    files.write_atomically(options.output, f"{text}\n".encode())
    return Outcome(notes=notes)


def _in_floats(
    vectors: CoordinateArray[Basis], target: Basis
) -> tuple[CoordinateArray[Basis], tuple[str, ...]]:
    """The result, and any warning about it, with a cure that suits the command line."""
    with warnings.catch_warnings(
        record=True, category=ConditioningWarning, action="always"
    ) as seen:
        result = convert(vectors, target)
    causes = (str(w.message).rpartition(": ")[0] for w in seen if w.category is ConditioningWarning)
    cure = "stay in the basis that you have, or convert exactly, without --float"
    return result, tuple(f"warning: {cause}: {cure}" for cause in causes)


def _reach(basis: Basis, length: int) -> int:
    """How many vectors a basis from degree 0 needs, to hold coordinates of this length."""
    return basis._degrees.first(max(length, 1))[-1] + 1


def _require_rational(*bases: Basis) -> None:
    for basis in bases:
        if not basis._is_rational:
            raise InputError(f"{basis!r} is not rational, so it has no exact result: give --float")


def _cell(value: object, digits: int | None) -> str:
    if isinstance(value, np.complexfloating):
        real, imaginary = _cell(value.real, digits), _cell(value.imag, digits)
        return f"{real}{'' if imaginary.startswith('-') else '+'}{imaginary}j"
    if digits and isinstance(value, np.floating) and np.isfinite(value):
        value = fmpq(*value.as_integer_ratio())
    if isinstance(value, np.floating):
        return shortest(value)
    return decimal(value, digits) if digits and isinstance(value, fmpq) else str(value)
