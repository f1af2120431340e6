"""Tables for polynomials in several variables: a grid, or columns of degrees with a value."""

from __future__ import annotations

import argparse
import re
from collections.abc import Iterable, Sequence
from itertools import chain
from typing import Any, NamedTuple

import attrs
import numpy as np
from flint import fmpq

from groupoid._io.names import parse_basis
from groupoid._io.tables import reading, writing
from groupoid._io.tables.layout import NO_COLUMN, Doubt, Layout
from groupoid._io.tables.vectors import Table
from groupoid._kernels.extended_float import Array
from groupoid._scalars.notation import aligned, latex
from groupoid._spaces.product import ProductSpace
from groupoid._values.coordinate_array import CoordinateArray
from groupoid._values.coordinates import Coordinates
from groupoid.bases import Basis
from groupoid.bases._zernike import OnDisc
from groupoid.errors import GroupoidError, InputError

Index = tuple[int, ...]

_FOR_DEGREES = re.compile(r"(?i)[ijklmnpq]|[dnk]_?[xyz0-9]|.*(deg|pow|exp|ord|index).*")
_SEVERAL = re.compile(r"(?i)tensor|total|zernike")
_COUNTING = re.compile(r"(V|Var|c)?([0-9]{1,9})")


class Read(NamedTuple):
    """Coordinates, the table that they came from, and whether that was a grid."""

    vectors: list[Coordinates[Basis]] | CoordinateArray[Basis]
    table: Table
    is_grid: bool


def sample(name: str | None) -> Basis | None:
    """The least basis with this name, if it names one in several variables."""
    return parse_basis(name, size=2) if name and _SEVERAL.search(name) else None


def variables(basis: Basis | None) -> int:
    """How many indices name a vector, or 0 if the basis is not of a product."""
    space = basis and basis._space
    return len(space.factors) if isinstance(space, ProductSpace) else 0


def read(content: bytes, layout: Layout, options: argparse.Namespace) -> Read | None:
    """`None` if the table is plain vectors, as it would be in one variable."""
    least = sample(options.source)
    if least is None or not (count := variables(least)):
        if options.terms is not None:
            raise InputError("--terms and --grid are for several variables: leave that flag out")
        return None
    plain = attrs.evolve(
        layout,
        direction=layout.direction or "columns",
        degree_column=layout.degree_column or NO_COLUMN,
    )
    is_tensor = len(least._axis_lengths) > 1
    if not is_tensor and (options.terms is False or layout.direction in ("rows", "wrapped")):
        return None
    try:
        table = _table(content, plain, count, exact=not options.float)
    except GroupoidError:
        if is_tensor or options.terms:
            raise
        return None
    if len(set(map(len, table.vectors))) > 1:
        raise InputError("the rows differ in length: fill them out with 0")
    cells = np.array(table.vectors, None if options.float else object)
    cells = cells if layout.direction == "rows" else cells.T
    is_named = _are_named(table.names, count)
    spare = list(filter(_FOR_DEGREES.fullmatch, table.names[count:-1]))
    if is_named and spare and options.terms is None:
        raise InputError(
            f"the column {spare[0]} looks like degrees, but {options.source} has only {count} "
            "variables: choose a basis with more or, if that column holds values, give --terms"
        )
    indices = _indices(cells, count, is_signed=_is_on_disc(least), is_named=is_named)
    is_terms, doubt = _are_terms(cells, indices, options, is_tensor=is_tensor, is_named=is_named)
    if not (is_terms or is_tensor):
        return None
    if options.descending or options.halved_first or layout.header_degrees or table.degrees:
        raise InputError("in several variables, list the degrees in columns, and give --terms")
    doubts = [d for d in table.doubts if "vectors, one in each" not in d.taken] + doubt
    if is_terms:
        order = _order(table.names[:count], least) or range(count)
        ordered = [tuple(index[i] for i in order) for index in indices or []]
        basis, values = _from_terms(options.source, ordered, cells[:, count:])
    else:
        basis, values = _from_grid(options.source, cells)
        if not _only_count(table.names):
            doubts.append(Doubt("the header was not read", "the columns were taken as ascending"))
    names = table.names[count:] if values.shape[1] > 1 else ()
    table = attrs.evolve(table, vectors=(), names=names, doubts=doubts)
    return Read(_coordinates(basis, values, exact=not options.float), table, not is_terms)


def _coordinates(
    basis: Basis, columns: Array, *, exact: bool
) -> list[Coordinates[Basis]] | CoordinateArray[Basis]:
    if exact:
        return [Coordinates(basis, column) for column in columns.T]
    batch = columns.shape[1:] if columns.shape[1] > 1 else ()
    return CoordinateArray(basis, columns.reshape(basis._axis_lengths + batch))


def _table(content: bytes, layout: Layout, count: int, *, exact: bool) -> Table:
    """Row numbers are dropped, unless they may be the degrees in the first variable."""
    kept = attrs.evolve(layout, first_column=layout.first_column or "values")
    table = reading.read(content, kept, exact=exact)
    has_room = len(table.names) == count + 1 and table.names[0]
    if not table.names or has_room or _are_named(table.names, count):
        return table
    return reading.read(content, layout, exact=exact)


def _are_named(names: Sequence[str], count: int) -> bool:
    """Whether a header has a name for the degree in each variable, and then more names."""
    are_degrees = all(map(_FOR_DEGREES.fullmatch, names[:count]))
    return len(names) > count and are_degrees and names[0] != "index"


def _order(names: Sequence[str], basis: Basis) -> list[int]:
    """Which column has the degree in each variable, if names such as deg_y, deg_x say so."""
    endings = [name[-1:].lower() for name in names]
    for alphabet in ["0123456789", "xyz", "ijkl", *["nm"] * _is_on_disc(basis)]:
        if len(set(endings) & set(alphabet)) == len(names):
            return sorted(range(len(names)), key=lambda i: alphabet.index(endings[i]))
    return []


def _only_count(names: Sequence[str]) -> bool:
    """Whether these are no more than the numbers of the columns, in order."""
    found = [_COUNTING.fullmatch(name) for name in names if name]
    steps = {int(match[2]) - i if match else None for i, match in enumerate(found)}
    return steps <= {0} or (steps == {1} and not names[0].isdecimal())


def _is_on_disc(basis: Basis) -> bool:
    return isinstance(basis._unscaled, OnDisc)


def _indices(cells: Array, count: int, *, is_signed: bool, is_named: bool) -> list[Index] | None:
    """The first columns, if they could be degrees: whole, and different in each row."""
    if cells.shape[1] != count + 1 and not is_named:
        return None
    rows = cells[:, :count].tolist()
    if not all(map(_is_whole, chain(*rows))):
        return None
    found = [tuple(int(getattr(x, "real", x)) for x in row) for row in rows]
    are_degrees = is_signed or min(chain(*found), default=-1) >= 0
    return found if are_degrees and len(set(found)) == len(found) else None


def _is_whole(value: Any) -> bool:
    if isinstance(value, fmpq):
        return value.q == 1
    return complex(value).real.is_integer() and not complex(value).imag


def _are_terms(
    cells: Array,
    indices: list[Index] | None,
    options: argparse.Namespace,
    *,
    is_tensor: bool,
    is_named: bool,
) -> tuple[bool, list[Doubt]]:
    if options.terms or (is_named and options.terms is None):
        if indices is None:
            raise InputError(
                "each row must hold a degree for each variable and then a value, and no degrees "
                "may be repeated: mend the table, or give --no-terms"
            )
        return True, []
    if indices is None or options.terms is False:
        return False, []
    if is_tensor and parse_basis(options.source, shape=cells.shape, size=2).shape != cells.shape:
        return True, []
    if not all(map(_is_whole, cells[:, -1])) or (len(indices) > 3 and not any(min(indices))):
        other = "for a grid, give --grid" if is_tensor else "for vectors, give --no-terms"
        return True, [Doubt("each row was read as degrees and a value", other)]
    return False, [Doubt("no column was read as degrees", "if the first ones are, give --terms")]


def _from_terms(name: str, indices: Sequence[Index], cells: Array) -> tuple[Basis, Array]:
    shape = [max(column) + 1 for column in zip(*indices, strict=True)]
    total = shape[0] - 1 if _is_on_disc(parse_basis(name, size=2)) else max(map(sum, indices))
    basis = parse_basis(name, size=total + 1, shape=shape)
    place = {index: i for i, index in enumerate(_names(basis))}
    if outside := [index for index in indices if index not in place]:
        raise InputError(
            f"the table has {outside[0]}, but {basis!r} does not: remove that row or, if the first "
            "columns are not degrees, give --no-terms"
        )
    values = np.zeros((len(place), cells.shape[1]), cells.dtype)
    values[[place[index] for index in indices]] = cells
    return basis, values


def _from_grid(name: str, cells: Array) -> tuple[Basis, Array]:
    sized = parse_basis(name, size=2)
    is_sized = sized == parse_basis(name, size=4)
    is_flat = is_sized and 1 in cells.shape and sized.dimension == cells.size
    basis = sized if is_flat else parse_basis(name, size=2, shape=cells.shape)
    if not (is_flat or basis.shape == cells.shape):
        raise InputError(
            f"the table is {cells.shape[0]} x {cells.shape[1]}, but {basis!r} has the shape "
            f"{basis.shape}: give a grid of that shape, or columns of degrees with a value"
        )
    return basis, cells.reshape(-1, 1)


def _names(basis: Basis) -> Sequence[Index]:
    """The degrees of each vector, or its positions in factors that have no degrees."""
    core, space = basis._unscaled, basis._space
    if isinstance(core, OnDisc):
        return core.indices
    assert isinstance(space, ProductSpace)
    kept = [factor.degrees.first(factor.dimension or 0) for factor in space.factors]
    return [tuple(map(range.__getitem__, kept, row)) for row in space.indices.positions.tolist()]


def target(name: str, source: Basis, size: int | None) -> Basis:
    """One with no size in its name is made large enough for every vector of the source."""
    space = source._space
    if not isinstance(space, ProductSpace):
        return parse_basis(name, size=size)
    shape = [factor.degrees.stop or 0 for factor in space.factors]
    total = sum(shape) - len(shape) if space.total is None else space.total
    return parse_basis(name, size=total + 1, shape=shape)


def written(result: writing.Result, form: str, *, as_grid: bool) -> Iterable[str]:
    """A grid if one was read and the basis has two axes, and otherwise columns of degrees."""
    basis, shape = result.basis, result.basis._axis_lengths
    rows: list[Sequence[str]]
    if as_grid and len(shape) == 2 and result.count == 1:
        cells = [row[0] for row in result.rows()]
        rows = [cells[i : i + shape[1]] for i in range(0, len(cells), shape[1])]
    else:
        names = [f"degree_{i}" for i in range(1, variables(basis) + 1)]
        headings = writing.headings(result) if result.count > 1 else ["value"]
        rows = [[*(["n", "m"] if _is_on_disc(basis) else names), *headings]]
        terms = zip(_names(basis), result.rows(), strict=True)
        rows += ([*map(str, index), *row] for index, row in terms)
    if form == "latex":
        body = (" & ".join(map(latex, row)) + r" \\" for row in rows)
        return [r"\begin{bmatrix}", *body, r"\end{bmatrix}"]
    if form == "text":
        return aligned(lambda: rows, labelled=False)
    return map({"csv": ",", "tsv": "\t"}[form].join, rows)
