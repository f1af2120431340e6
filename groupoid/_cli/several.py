"""Tables for polynomials in several variables: a grid, or columns of degrees with a value."""

from __future__ import annotations

import argparse
import math
import re
from collections.abc import Iterable, Sequence
from functools import cache
from itertools import product
from typing import NamedTuple

import attrs
import numpy as np

from groupoid._cli import orders
from groupoid._io.names import letter_of, parse_basis
from groupoid._io.tables import reading, size, terms, two_way, vectors, writing
from groupoid._io.tables.grid import Block, Grid
from groupoid._io.tables.indices import ON_DISC, ON_SPHERE, Index, Product, Spellings
from groupoid._io.tables.layout import NO_COLUMN, Doubt
from groupoid._io.tables.vectors import Table
from groupoid._kernels.extended_float import Array
from groupoid._scalars.notation import aligned, latex, latex_text
from groupoid._spaces.harmonics import HarmonicPolynomials
from groupoid._spaces.product import ProductSpace
from groupoid._spaces.subspace import Subspace
from groupoid._values.coordinate_array import CoordinateArray
from groupoid._values.coordinates import Coordinates
from groupoid.bases import Basis, FringeZernike, NollZernike, Pauli
from groupoid.bases._fringe import terms_holding
from groupoid.bases._harmonics import OnSphere
from groupoid.bases._labels import Joined
from groupoid.bases._pupil import OnPupil
from groupoid.errors import InputError

_SEVERAL = re.compile(r"(?i)tensor|total|zernike|harmonics")
_SAFE_IN_LATEX = re.compile(r"[A-Za-z]+(?:_[A-Za-z0-9]|(?<![eE])[0-9]+)?")


class Read(NamedTuple):
    """Coordinates, the table that they came from, and whether that was a grid."""

    vectors: list[Coordinates[Basis]] | CoordinateArray[Basis]
    table: Table
    is_grid: bool | None
    """`None` for a whole list in the order of the basis, whose labels only confirm that order."""


@cache
def sample(name: str | None) -> Basis | None:
    """The least basis with this name, if it names one in several variables."""
    return parse_basis(name, size=2) if name and _SEVERAL.search(name) else None


def variables(basis: Basis | None) -> int:
    """How many indices name a vector, or 0 if the basis is not of a product."""
    if basis is None or isinstance(basis, Pauli):
        return 0
    if _spellings(basis):
        return 2
    return len(basis._space.factors) if isinstance(basis._space, ProductSpace) else 0


def read(grid: Grid, least: Basis, options: argparse.Namespace) -> Read | Table:
    """Terms or a grid, or else plain vectors, as in one variable. `least` is from `sample`."""
    known, exact = _product(options.source, least), not options.float
    found = (
        []
        if options.terms is False
        else terms.read(grid, known, is_said=bool(options.terms), exact=exact)
    )
    if isinstance(found, list) and not known.is_tensor:
        grid = orders.by_own_numbers(grid, least)
        table = reading.table(grid, exact=exact, letter=letter_of(options.source))
        doubts = [*table.doubts, *found, *terms.weigh_list(grid, table, known)]
        return attrs.evolve(table, doubts=doubts)
    if options.descending or options.halved_first:
        raise InputError("in several variables, list the degrees in columns, and give --terms")
    if isinstance(found, list):
        labelled = two_way.read(_as_saved(grid, known), known, exact=exact)
        table = attrs.evolve(labelled.table, doubts=[*labelled.table.doubts, *found])
        basis, values = _from_grid(options.source, labelled, known, exact=exact)
    else:
        doubts = [*found.table.doubts, *_sines_in_a_column(found, least)]
        table = attrs.evolve(found.table, doubts=doubts)
        basis, values = _from_terms(options.source, found, known, exact=exact)
    is_labelled = table.layout.header_degrees or table.layout.degree_column != NO_COLUMN
    is_list = is_labelled and not (known.is_tensor or options.terms)
    is_list = is_list and not isinstance(found, list) and list(found.indices) == list(_names(basis))
    table = attrs.evolve(table, vectors=())
    is_grid = None if is_list else isinstance(found, list)
    return Read(_coordinates(basis, values, exact=exact), table, is_grid)


@cache
def _product(name: str, least: Basis) -> Product:
    labels, count, is_tensor = least._labels, variables(least), len(least._axis_lengths) > 1
    letters = [part.letter for part in labels.parts] if isinstance(labels, Joined) else []
    lengths = zip(least._axis_lengths, parse_basis(name, size=4)._axis_lengths, strict=True)
    return Product(
        letters if len(letters) == count else [""] * count,
        is_tensor=is_tensor,
        spellings=_spellings(least),
        first_number=_first_number(least),
        sides=[a if a == b else None for a, b in lengths] if is_tensor else (),
    )


def with_positions(table: Table, name: str | None) -> Table:
    """A list that has each of Noll's numbers, from 1, gets its positions in their place."""
    least, numbers = sample(name), table.degrees or []
    if least and _first_number(least) and sorted(numbers) == list(range(1, len(numbers) + 1)):
        return attrs.evolve(table, degrees=[number - 1 for number in numbers])
    return table


def _first_number(basis: Basis) -> int:
    """What the first vector is called, where one number names each."""
    return int(isinstance(basis._unscaled, NollZernike | FringeZernike))


def _as_saved(grid: Grid, known: Product) -> Grid:
    """In a grid a row is not a column, and an array with one axis is neither."""
    if grid.shape is None or not isinstance(grid.body, Block):
        return grid
    if len(grid.shape) == 2:
        return attrs.evolve(grid, body=Block(grid.body.array.reshape(grid.shape)))
    if None in known.sides:
        raise InputError(
            f"the array has the shape {grid.shape}, which does not give the length of each axis: "
            "reshape it, or slice each factor, as in tensor(legendre[:2],legendre[:3])"
        )
    return grid


def _coordinates(
    basis: Basis, columns: Array, *, exact: bool
) -> list[Coordinates[Basis]] | CoordinateArray[Basis]:
    if exact:
        return [Coordinates(basis, column) for column in columns.T]
    batch = columns.shape[1:] if columns.shape[1] > 1 else ()
    return CoordinateArray(basis, columns.reshape(basis._axis_lengths + batch))


def _is_on_disc(basis: Basis) -> bool:
    return isinstance(basis._unscaled, OnPupil)


def _spellings(basis: Basis) -> Spellings:
    return ON_SPHERE if isinstance(basis, OnSphere) else ON_DISC if _is_on_disc(basis) else ()


def degree_of_list(least: Basis, length: int) -> int:
    """The least degree at which the basis has so many vectors. `least` is from `sample`."""
    if isinstance(least, OnSphere):
        return math.isqrt(max(length, 1) - 1 + least.lowest**2)
    count = variables(least)
    return next(d for d in range(length + 1) if math.comb(d + count, d) >= length)


def _sines_in_a_column(found: terms.Terms, least: Basis) -> list[Doubt]:
    """Geodesy and magnetics list only m >= 0, with the cosine and the sine side by side."""
    orders = [index[-1] for index in found.indices]
    has_no_sine = any(orders) and min(orders) >= 0
    if not (isinstance(least, OnSphere) and has_no_sine and len(found.table.vectors) > 1):
        return []
    return [Doubt("each column was read as a vector", "if one holds sines, give them rows with -m")]


def _from_terms(
    name: str, found: terms.Terms, known: Product, *, exact: bool
) -> tuple[Basis, Array]:
    shape = [max(*column, 0) + 1 for column in zip(*found.indices, strict=True)]
    total = shape[0] - 1 if known.has_orders else max(*map(sum, found.indices), 0)
    if not known.is_tensor and parse_basis(name, size=2) != parse_basis(name, size=4):
        count = len(known.letters)  # Even to make so large a basis would take long.
        size.require(math.comb(total + count, count), len(found.table.vectors), exact=exact)
    basis = parse_basis(name, size=total + 1, shape=shape, terms=terms_holding(found.indices))
    return basis, _placed(basis, found.indices, _stacked(found.table, exact=exact), exact=exact)


def _from_grid(
    name: str, found: two_way.TwoWay, known: Product, *, exact: bool
) -> tuple[Basis, Array]:
    cells, labels = _stacked(found.table, exact=exact), [found.table.degrees, found.across]
    if found.is_transposed:
        cells, labels = cells.T, labels[::-1]
    shape = [max(given) + 1 if given else n for given, n in zip(labels, cells.shape, strict=True)]
    basis = parse_basis(name, size=2, shape=shape)
    size.require(basis.dimension or 0, 1, exact=exact)
    is_flat = None not in known.sides and 1 in cells.shape and basis.dimension == cells.size
    if is_flat and math.prod(shape) == cells.size:
        order = np.argsort(labels[0] or labels[1] or range(cells.size))
        return basis, cells.reshape(-1, 1)[order]
    sides = zip(labels, cells.shape, basis.shape, strict=False)
    if len(basis.shape) != 2 or any(not given and n != side for given, n, side in sides):
        raise InputError(
            f"the table is {cells.shape[0]} x {cells.shape[1]}, but {basis!r} has the shape "
            f"{basis.shape}: give a grid of that shape, or columns of degrees with a value"
        )
    if not any(labels):
        return basis, cells.reshape(-1, 1)
    every = product(*(given or kept for given, kept in zip(labels, _kept(basis), strict=True)))
    return basis, _placed(basis, list(every), cells.reshape(-1, 1), exact=exact)


def _stacked(table: Table, *, exact: bool) -> Array:
    """The vectors as columns. Where one ends early, 0 follows."""
    return vectors.stacked(table.vectors, table.length, exact=exact)


def _placed(basis: Basis, given: Sequence[Index], cells: Array, *, exact: bool) -> Array:
    """Each row of cells at the position of its multi-index, and 0 at the others."""
    size.require(basis.dimension or 0, cells.shape[1], exact=exact)
    place = _positions(basis, given)
    if outside := [index for index in given if index not in place]:
        raise InputError(
            f"the table has {outside[0]}, but {basis!r} does not: remove that row or, if the first "
            "columns are not degrees, give --no-terms"
        )
    values = np.zeros((basis.dimension or 0, cells.shape[1]), cells.dtype)
    values[[place[index] for index in given]] = cells
    return values


def _positions(basis: Basis, given: Sequence[Index]) -> dict[Index, int]:
    """Those of a tensor are worked out, so that a few terms need no list of all."""
    if len(basis._axis_lengths) != variables(basis):
        return {index: i for i, index in enumerate(_names(basis))}
    kept, shape = _kept(basis), basis._axis_lengths
    strides = [math.prod(shape[axis + 1 :]) for axis in range(len(shape))]
    return {
        index: sum(own.index(n) * step for own, n, step in zip(kept, index, strides, strict=True))
        for index in given
        if all(map(range.__contains__, kept, index))
    }


def _kept(basis: Basis) -> list[range]:
    """The degrees in each variable."""
    assert isinstance(basis._space, ProductSpace)
    return [factor.degrees.first(factor.dimension or 0) for factor in basis._space.factors]


def _names(basis: Basis) -> Sequence[Index]:
    """The degrees of each vector, or its positions in factors that have no degrees."""
    core, space = basis._unscaled, basis._space
    if isinstance(core, OnPupil | OnSphere):
        return core.indices
    assert isinstance(space, ProductSpace)
    kept = _kept(basis)
    return [tuple(map(range.__getitem__, kept, row)) for row in space.indices.positions.tolist()]


def target(name: str, source: Basis, size: int | None) -> Basis:
    """One with no size in its name is made large enough for every vector of the source."""
    space = source._space
    space = space.ambient if isinstance(space, Subspace) else space
    if isinstance(space, HarmonicPolynomials):
        space = ProductSpace.up_to(space.kept[-1], 3, space.field)
    if not isinstance(space, ProductSpace):
        return parse_basis(name, size=size)
    shape = [factor.degrees.stop or 0 for factor in space.factors]
    total = sum(shape) - len(shape) if space.total is None else space.total
    needed = _names(source) if _is_on_disc(source) else [(n, -n) for n in range(1, total + 1)]
    return parse_basis(name, size=total + 1, shape=shape, terms=terms_holding(needed))


def written(result: writing.Result, form: str, *, as_grid: bool) -> Iterable[str]:
    """A grid if one was read and the basis has two axes, and otherwise columns of degrees."""
    basis, shape = result.basis, result.basis._axis_lengths
    header: list[list[str]] = []
    if as_grid and len(shape) == 2 and result.count == 1:
        cells = [row[0] for row in result.rows()]
        rows = [cells[i : i + shape[1]] for i in range(0, len(cells), shape[1])]
    else:
        names = [f"degree_{i}" for i in range(1, variables(basis) + 1)]
        own = writing.unmistakable(result) if result.count > 1 else ["value"]
        if len(names) == 1 and any(name.isdecimal() for name in own):
            names = ["degree"]  # Beside a number, degree_1 would head the coefficient of degree 1.
        own = own if form == "latex" else writing.headings(own)
        names = {ON_DISC: ["n", "m"], ON_SPHERE: ["l", "m"]}.get(_spellings(basis), names)
        header = [[*names, *own]]
        pairs = zip(_names(basis), result.rows(), strict=True)
        rows = [[*map(str, index), *row] for index, row in pairs]
    if form == "latex":
        texts = [*(map(_latex_name, row) for row in header), *(map(latex, row) for row in rows)]
        return [r"\begin{bmatrix}", *(" & ".join(row) + r" \\" for row in texts), r"\end{bmatrix}"]
    if form == "text":
        return aligned(lambda: header + rows, labelled=False)
    return map({"csv": ",", "tsv": "\t"}[form].join, header + rows)


def _latex_name(name: str) -> str:
    return name if _SAFE_IN_LATEX.fullmatch(name) else latex_text(name)
