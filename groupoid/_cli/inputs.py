"""From what `groupoid convert` is given, to coordinates in a basis."""

from __future__ import annotations

import argparse
import io
import re
import sys
from collections.abc import Sequence
from typing import Any, TypeAlias

import numpy as np
from flint import fmpq

from groupoid import limits
from groupoid._arrows.coordinate_array import CoordinateArray
from groupoid._arrows.coordinates import Coordinates
from groupoid._numbers.reading import floats, parse, parse_float, rationals
from groupoid._storage import documents, files, tables
from groupoid._storage.names import parse_basis
from groupoid._storage.tables import Layout, Table
from groupoid.bases import Basis
from groupoid.errors import InputError

Vectors: TypeAlias = list[Coordinates[Basis]] | CoordinateArray[Basis]


def read(options: argparse.Namespace) -> tuple[Vectors, Table[Any]]:
    """The coordinates, and the table that they came from, for its names and shape."""
    content = _content(options)
    layout = Layout(
        options.delimiter,
        options.decimal,
        options.header,
        options.first_column,
        options.empty_as_zero,
    )
    table: Table[Any]
    if content.startswith(np.lib.format.MAGIC_PREFIX):
        table = _from_npy(content, layout, exact=not options.float)
    elif re.match(r'[\s\[]*+\{\s*+"', text := files.decode(content)):
        if layout != Layout() or options.descending or options.halved_first:
            raise InputError(
                "a JSON file describes itself: leave out the options that describe a table"
            )
        return _from_json(text, options), Table([])
    elif options.float:
        table = tables.read(text, layout, parse_float, "float_length")
    else:
        table = tables.read(text, layout, parse, "exact_length")
    return _in_basis(table, options), table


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


def _from_npy(content: bytes, layout: Layout, *, exact: bool) -> Table[Any]:
    if layout != Layout():
        raise InputError("a .npy file holds only coefficients: leave out the options for text")
    try:
        array = np.load(io.BytesIO(content), allow_pickle=False)
    except Exception as error:  # NumPy reports a damaged header in many ways.
        raise InputError(
            f"cannot read the .npy file ({error}): save a plain array of numbers"
        ) from None
    if array.ndim not in (1, 2) or not array.size:
        raise InputError(f"the array has shape {array.shape}: save a vector, or one in each column")
    if not np.isfinite(inexact := floats(array, "the array")).all():
        place = np.argwhere(~np.isfinite(inexact))[0].tolist()
        raise InputError(f"element {place} of the array is not finite: replace it with a number")
    if exact and array.dtype.kind == "c":
        raise InputError("the array is complex, which exact coordinates cannot be: give --float")
    vectors = array.T if array.ndim == 2 and len(array) > 1 else array.reshape(1, -1)
    return Table([rationals(vector, "the array") if exact else vector for vector in vectors])


def _from_json(text: str, options: argparse.Namespace) -> Vectors:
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
        vectors = [c + Coordinates(basis, [0] * length) for c in exact]
        if options.float:
            columns = np.array([CoordinateArray.from_exact(c).values for c in vectors]).T
            vectors = CoordinateArray(basis, columns[:, 0] if len(exact) == 1 else columns)
    stated = options.source and parse_basis(options.source, size=basis.dimension)
    if stated and stated not in (basis, basis._with_degrees(basis._all_degrees)):
        raise InputError(f"the file is in {basis!r}, but --from says {stated!r}: leave out --from")
    return vectors


def _in_basis(table: Table[Any], options: argparse.Namespace) -> Vectors:
    if options.source is None:
        raise InputError("a table does not say which basis it is in: give --from BASIS")
    length = max(map(len, table.vectors))
    basis = parse_basis(options.source, size=max(table.degrees) + 1 if table.degrees else length)
    positions = None
    if table.degrees:
        positions = _positions(basis, table.degrees, descending=options.descending)
        length = basis.dimension or max(positions) + 1
    limits._require(
        "float_length" if options.float else "exact_length", length, "the vector has {} terms"
    )
    limits._require("float_length", length * len(table.vectors), "the table has {} terms")
    dtype = floats(table.vectors[0][:1], "the table").dtype if options.float else object
    columns = np.zeros((length, len(table.vectors)), dtype)
    for column, vector in zip(columns.T, table.vectors, strict=True):
        if positions:
            column[positions[: len(vector)]] = vector
        else:
            column[: len(vector)] = vector[::-1] if options.descending else vector
    if options.halved_first:
        if basis._degrees.start or not basis._is_graded:
            raise InputError(f"{basis!r} has no term of degree 0: leave out --halved-first")
        columns[:1] = columns[:1] * (0.5 if options.float else fmpq(1, 2))
    if options.float:
        return CoordinateArray(basis, columns[:, 0] if len(table.vectors) == 1 else columns)
    return [Coordinates(basis, column) for column in columns.T]


def _positions(basis: Basis, degrees: Sequence[int], *, descending: bool) -> list[int]:
    if descending and list(degrees) != sorted(degrees, reverse=True):
        raise InputError("the degree column does not descend: leave out --descending")
    kept = basis._degrees.first(basis.dimension or max(degrees) + 1)
    if outside := [degree for degree in degrees if degree not in kept]:
        raise InputError(
            f"the table has degree {outside[0]}, but {basis!r} does not: remove that row"
        )
    if not basis._is_graded and len(degrees) < len(kept):
        raise InputError(f"{basis!r} has {len(kept)} vectors: give a row for each")
    return [kept.index(degree) for degree in degrees]
