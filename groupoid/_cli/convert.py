"""`groupoid convert`."""

import argparse
import warnings
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import partial

import attrs
import numpy as np
from flint import fmpq

from groupoid import limits
from groupoid._cli import inputs, output, several
from groupoid._cli.inputs import Vectors
from groupoid._cli.options import Outcome, add_ends, add_format, add_modulus, reduced
from groupoid._io.storage import documents
from groupoid._io.tables import writing
from groupoid._io.tables.vectors import Table
from groupoid._kernels.extended_float import Array
from groupoid._scalars.expression import Expression
from groupoid._scalars.notation import decimal, shortest
from groupoid._scalars.rings import EXPRESSIONS
from groupoid._values.conversion import convert
from groupoid._values.coordinate_array import CoordinateArray
from groupoid._values.coordinates import Coordinates
from groupoid.bases import Basis
from groupoid.errors import ConditioningWarning, InputError

SUMMARY = "convert coefficients from a file, standard input or --values"
EXAMPLE = 'groupoid convert --from legendre --to chebyshev-t --values "1/2 0 3"'

_WRITERS: dict[str, Callable[[writing.Result], Iterable[str]]] = {
    "text": writing.as_text,
    "csv": writing.as_csv,
    "tsv": writing.as_tsv,
    "latex": writing.as_latex,
}
_BLOCK = 2**12
"""So many rows are turned into text at a time, which bounds the memory."""


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", nargs="?", metavar="FILE", help="a table, code, or saved arrays")
    parser.add_argument("--values", metavar="TEXT", help="the coefficients, in place of a file")
    add_ends(parser, source_required=False)
    parser.add_argument("--float", action="store_true", help="compute in floats, not exactly")
    parser.add_argument("--digits", type=int, metavar="N", help="round to N significant digits")
    add_modulus(parser)
    add_format(parser, *_WRITERS, "json")
    parser.add_argument(
        "-o", "--output", metavar="FILE", help="write atomically; its ending sets the format"
    )
    parser.add_argument("--quiet", action="store_true", help="say nothing of a reading in doubt")
    inputs.configure(parser)


def run(options: argparse.Namespace) -> Outcome:
    form, notes = output.format_for(options.output, options.format)
    if options.digits is not None:
        if options.digits < 1 or form == "json":
            raise InputError("--digits takes 1 or more, and JSON is never rounded: leave it out")
        limits._require("digits", options.digits, "--digits is {}")
    if options.modulus and (options.float or options.digits):
        raise InputError(
            "residues are whole numbers: with --modulus, leave out --float and --digits"
        )
    table, is_grid = inputs.table(options), None
    if isinstance(table, several.Read):
        vectors, table, is_grid = table
    elif isinstance(table, str):
        vectors, table = inputs.from_json(table, options), Table([])
    if table.doubts:
        notes.append("note: " + "; ".join(doubt.text() for doubt in table.doubts))
    notes = [] if options.quiet else notes
    if options.show_layout:
        is_terms = options.terms if is_grid is None else not is_grid
        form_flag = {True: " --terms", False: " --no-terms", None: ""}[is_terms]
        return Outcome([table.layout.flags() + form_flag], notes=notes)
    if table.vectors:
        vectors, table = inputs.from_table(table, options), attrs.evolve(table, vectors=())

    if isinstance(vectors, CoordinateArray):
        if options.modulus:
            raise InputError("the file holds floats, which have no residues: leave out --modulus")
        vectors = _in_floats(vectors, options.target, notes)
    else:
        vectors = _exactly(vectors, options)
    if form == "json":
        stored = vectors[0] if isinstance(vectors, list) and len(vectors) == 1 else vectors
        lines: Iterable[str] = [documents.dumps(stored)]
    else:
        lines = _written(_result(vectors, table, options.digits), form, is_grid)
    if options.output in (None, "-"):
        return Outcome(lines, notes=notes)
    output.save(options.output, lines)
    return Outcome(notes=notes)


def _written(result: writing.Result, form: str, is_grid: bool | None) -> Iterable[str]:
    """`is_grid` is `None` if plain vectors were read."""
    has_axes = len(result.basis._axis_lengths) > 1
    if several.variables(result.basis) and (has_axes or is_grid is not None):
        return several.written(result, form, as_grid=is_grid is not False)
    return _WRITERS[form](result)


def _exactly(
    vectors: Sequence[Coordinates[Basis]], options: argparse.Namespace
) -> list[Coordinates[Basis]]:
    source = reduced(vectors[0].basis, options)
    target = _target(options.target, source, len(vectors[0]._exact)).over(source._space.field)
    for basis in (source, target):
        if basis._scalar_ring is EXPRESSIONS:
            raise InputError(f"{basis!r} is not rational, so it has no exact result: give --float")
    given = (c if c.basis == source else Coordinates(source, c.values) for c in vectors)
    found = [convert(vector, target) for vector in given]
    if options.digits and any(isinstance(x, Expression) for c in found for x in c._exact):
        raise InputError("the values are not rational, so --digits needs --float")
    return found


def _in_floats(
    given: CoordinateArray[Basis], name: str, notes: list[str]
) -> CoordinateArray[Basis]:
    """The result. A warning about it joins the notes, with a cure that suits the command line."""
    target = _target(name, given.basis, given.shape[given.axis])
    with warnings.catch_warnings(
        record=True, category=ConditioningWarning, action="always"
    ) as seen:
        result = convert(given, target)
    causes = (str(w.message).rpartition(": ")[0] for w in seen if w.category is ConditioningWarning)
    cure = "stay in the basis that you have, or convert exactly, without --float"
    notes.extend(f"warning: {cause}: {cure}" for cause in causes)
    return result


def _target(name: str, source: Basis, length: int) -> Basis:
    """A finite basis with no size in its name is sized to hold coordinates of this length."""
    return several.target(name, source, source._space.degrees.first(max(length, 1))[-1] + 1)


def _result(vectors: Vectors, table: Table, digits: int | None) -> writing.Result:
    if isinstance(vectors, CoordinateArray):
        basis, moved = vectors.basis, vectors._vectors()
        array = moved.reshape(len(moved), -1) if moved.size else np.empty((0, 1))
    else:
        basis, array = vectors[0].basis, np.array([c._exact for c in vectors], object).T
    length, count = array.shape
    rows = partial(_rows, array, digits)
    return writing.Result(basis, length, count, rows, table.names, table.is_row)


def _rows(array: Array, digits: int | None) -> Iterator[Sequence[str]]:
    is_plain = array.dtype == np.float64 and digits is None
    for start in range(0, len(array), _BLOCK):
        columns = array[start : start + _BLOCK].T
        cells = (
            map(repr, c.tolist()) if is_plain else (_cell(x, digits) for x in c) for c in columns
        )
        yield from zip(*cells, strict=True)


def _cell(value: object, digits: int | None) -> str:
    if isinstance(value, np.complexfloating):
        real, imaginary = _cell(value.real, digits), _cell(value.imag, digits)
        return f"{real}{'' if imaginary.startswith('-') else '+'}{imaginary}j"
    if digits and isinstance(value, np.floating) and np.isfinite(value):
        value = fmpq(*value.as_integer_ratio())
    if isinstance(value, np.floating):
        return shortest(value)
    return decimal(value, digits) if digits and isinstance(value, fmpq) else str(value)
