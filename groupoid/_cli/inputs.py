"""From what `groupoid convert` is given, to coordinates in a basis."""

from __future__ import annotations

import argparse
import re
import sys
from collections.abc import Sequence
from typing import TypeAlias

import attrs
import numpy as np
from flint import fmpq

from groupoid._cli import orders, several
from groupoid._io import files
from groupoid._io.names import letter_of, parse_basis
from groupoid._io.storage import documents
from groupoid._io.tables import binary, reading, size
from groupoid._io.tables.delimited import DELIMITERS
from groupoid._io.tables.layout import Layout
from groupoid._io.tables.vectors import Table, stacked
from groupoid._values import checks
from groupoid._values.coordinate_array import CoordinateArray
from groupoid._values.coordinates import Coordinates
from groupoid.bases import Basis
from groupoid.errors import InputError

Vectors: TypeAlias = list[Coordinates[Basis]] | CoordinateArray[Basis]

_OUR_JSON = re.compile(rb'"format"\s*:\s*"groupoid"')


def configure(parser: argparse.ArgumentParser) -> None:
    """The flags that describe a table: one for each field of `Layout`."""
    group, either = (
        parser.add_argument_group("describing the input"),
        argparse.BooleanOptionalAction,
    )
    add = group.add_argument
    add(
        "--show-layout", action="store_true", help="print how the table is read, as flags, and stop"
    )
    add("--sheet", metavar="NAME", help="the sheet of a workbook, by name or number")
    add("--variable", metavar="NAME", help="the array to read, if the file has several")
    add("--skip", type=_count, metavar="N", help="leave out the first N lines")
    add("--delimiter", choices=DELIMITERS, help="what separates the cells")
    add("--decimal", choices=("point", "comma"), help="the decimal mark")
    add("--header", action=either, help="the first row holds names")
    direction = group.add_mutually_exclusive_group()
    for flag, value, meaning in [
        ("--rows", "rows", "each row is a vector"),
        ("--no-rows", "columns", "each column is a vector"),
        ("--wrapped", "wrapped", "all the cells are one vector, line after line"),
    ]:
        direction.add_argument(
            flag, dest="direction", action="store_const", const=value, help=meaning
        )
    add("--header-degrees", action=either, help="the names in the header give the degrees")
    add("--degree-column", metavar="COLUMN", help="its name, its number from 1, or none")
    add("--first-column", choices=("degree", "values", "ignore"), help="what that column is")
    add(
        "--columns",
        type=_columns,
        metavar="A,B",
        help="the columns of coefficients; 2-5 is a range",
    )
    form = group.add_mutually_exclusive_group()
    form.add_argument(
        "--terms", action=either, help="in several variables: each row is degrees and then values"
    )
    form.add_argument(
        "--grid",
        dest="terms",
        action="store_const",
        const=False,
        help="in two variables: row i and column j hold the degrees i and j",
    )
    add("--empty-as-zero", action="store_const", const=True, help="an empty cell means 0")
    add("--descending", action="store_const", const=True, help="the highest degree comes first")
    add("--halved-first", action="store_true", help="the series uses half of coefficient 0")


def _count(text: str) -> int:
    if not (text.isdecimal() and len(text) < 10):
        raise argparse.ArgumentTypeError("give a number of lines from 0 up")
    return int(text)


def _columns(text: str) -> tuple[str, ...]:
    columns: list[str] = []
    for part in text.split(","):
        span = re.fullmatch(r"([0-9]{1,7})-([0-9]{1,7})", part.strip())
        columns += map(str, range(int(span[1]), int(span[2]) + 1)) if span else [part.strip()]
    if not columns:
        raise argparse.ArgumentTypeError("give the lower end of a range first")
    return tuple(columns)


def table(options: argparse.Namespace) -> Table | several.Read | str:
    """The table that was given, or the text of a file that `dumps` wrote."""
    content = binary.unpacked(_content(options))
    layout = Layout(**{field.name: getattr(options, field.name) for field in attrs.fields(Layout)})
    if not _is_ours(content):
        least, exact = several.sample(options.source), not options.float
        if least is not None and several.variables(least):
            return several.read(reading.cells(content, layout, exact=exact), least, options)
        if options.terms is not None:
            raise InputError("--terms and --grid are for several variables: leave that flag out")
        grid = orders.by_own_components(
            reading.cells(content, layout, exact=exact), options.source or ""
        )
        return reading.table(grid, exact=exact, letter=letter_of(options.source or ""))
    if layout != Layout() or options.halved_first or options.show_layout:
        raise InputError(
            "a JSON file describes itself: leave out the options that describe a table"
        )
    return files.decode(content)


def _is_ours(content: bytes) -> bool:
    start = content[:64].translate(None, b"\0\xef\xbb\xbf\xfe\xff").lstrip()
    return start[:1] in b"{" and bool(_OUR_JSON.search(content.replace(b"\0", b"")))


def _content(options: argparse.Namespace) -> bytes:
    if options.values is not None:
        if options.file:
            raise InputError(
                f"both --values and the file {options.file} were given: keep one, "
                "and put quotes round a list of values"
            )
        return str(options.values).encode(errors="replace")
    if options.file not in (None, "-"):
        return files.read(options.file)
    if sys.stdin is None or sys.stdin.isatty():
        raise InputError('there is nothing to convert: give a FILE, a pipe or --values "1 2 3"')
    return files.read_stream(sys.stdin.buffer)


def from_json(text: str, options: argparse.Namespace) -> Vectors:
    loaded = documents.loads(text)
    vectors: Vectors
    if isinstance(loaded, CoordinateArray):
        basis, vectors = loaded.basis, loaded
    else:
        members = loaded if isinstance(loaded, list) else [loaded]
        exact = [member for member in members if isinstance(member, Coordinates)]
        if len(exact) != len(members) or len({c.basis for c in exact}) != 1:
            raise InputError(
                "the JSON does not hold coordinates in one basis: give a file that does"
            )
        basis, length = exact[0].basis, max(len(c._exact) for c in exact)
        vectors = [c.resized(length) for c in exact]
        if options.float:
            columns = np.array([CoordinateArray.from_exact(c).values for c in vectors]).T
            vectors = CoordinateArray(basis, columns[:, 0] if len(exact) == 1 else columns)
    _require_stated(basis, options)
    return vectors


def _require_stated(basis: Basis, options: argparse.Namespace) -> None:
    stated = options.source and several.target(options.source, basis, basis.dimension)
    whole = basis._unsliced
    if stated and stated.over(basis._space.field) not in (basis, whole):
        raise InputError(f"the file is in {basis!r}, but --from says {stated!r}: leave out --from")


def _basis(table: Table, length: int, options: argparse.Namespace) -> Basis:
    if table.basis is not None:
        _require_stated(table.basis, options)
        if options.descending or options.halved_first:
            raise InputError("a NumPy series ascends, and has no halved term: leave out that flag")
        return table.basis
    if options.source is None:
        raise InputError("a table does not say which basis it is in: give --from BASIS")
    length = max(table.degrees) + 1 if table.degrees else length
    if (least := several.sample(options.source)) and several.variables(least):
        if table.degrees and len(table.degrees) < length:
            raise InputError(
                "in several variables one column counts positions from 0 (Noll's number less 1), "
                "and needs every one: add the rest, or give each term's degrees, with --terms. "
                "If the numbers only count, give --first-column ignore or --no-header-degrees"
            )
        degree = several.degree_of_list(least, length)
        found = parse_basis(options.source, size=degree + 1, terms=length)
        checks.require_length(found, length)
        return found
    found = parse_basis(options.source, size=length)
    if len(found.shape if found.dimension else ()) > 1 and length != found.dimension:
        raise InputError(
            f"{found!r} has coordinates of the shape {found.shape}, and each column of a table is "
            f"one vector: give all {found.dimension} in one column, row after row"
        )
    return found


def from_table(table: Table, options: argparse.Namespace) -> Vectors:
    length, positions, exact = max(map(len, table.vectors)), None, not options.float
    table = several.with_positions(table, options.source)
    basis = _basis(table, length, options)
    if table.degrees:
        positions = _positions(basis, table.degrees, descending=options.descending)
        length = basis.dimension or max(positions) + 1
    size.require(length, len(table.vectors), exact=exact)
    is_reversed = options.descending and not positions
    given = [vector[::-1] if is_reversed else vector for vector in table.vectors]
    columns = stacked(given, length, positions, exact=exact)
    if options.halved_first:
        if basis._space.degrees.start or not basis._is_graded:
            raise InputError(f"{basis!r} has no term of degree 0: leave out --halved-first")
        columns[:1] = columns[:1] * (0.5 if options.float else fmpq(1, 2))
    if options.float:
        return CoordinateArray(basis, columns[:, 0] if len(given) == 1 else columns)
    return [Coordinates(basis, column) for column in columns.T]


def _positions(basis: Basis, degrees: Sequence[int], *, descending: bool) -> list[int]:
    if descending and list(degrees) != sorted(degrees, reverse=True):
        raise InputError("the degree column does not descend: leave out --descending")
    kept = basis._space.degrees.first(basis.dimension or max(degrees) + 1)
    if outside := [degree for degree in degrees if degree not in kept]:
        raise InputError(
            f"the table has degree {outside[0]}, but {basis!r} does not: remove that row"
        )
    if not basis._is_graded and len(degrees) < len(kept):
        raise InputError(f"{basis!r} has {len(kept)} vectors: give a row for each")
    return [kept.index(degree) for degree in degrees]
