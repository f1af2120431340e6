"""Banded steps, which act alike on dense columns and on a sparse matrix."""

from __future__ import annotations

from typing import Any, TypeAlias

import numpy as np

from groupoid import limits
from groupoid._definitions.constructions import DualOf
from groupoid._definitions.definition import Definition
from groupoid._definitions.graded import Recurrence
from groupoid._exact import recurrence
from groupoid._floating import arrays, jacobi, real
from groupoid._kernels.extended_float import ExtendedFloat, to_floats
from groupoid._kernels.gamma_ratio import Floats
from groupoid._runtime.lazy import scipy_sparse
from groupoid._scalars.rings import RATIONALS

Sparse: TypeAlias = Any
"""A sparse array of SciPy's, which has no types."""

Columns: TypeAlias = Any
"""Either that or an array, with one vector in each column."""

_WIDEST = 40
"""The most diagonals that count as a band."""

MODEST = 600
"""The most bits of a factor in one step."""


class NoRouteError(Exception):
    """There is no fast method. The caller falls back on exact arithmetic."""


def modest(factors: ExtendedFloat) -> Floats:
    """Plain floats, unless a product with them might underflow before a later step restores it."""
    if (abs(factors.exponent[factors.mantissa != 0]) > MODEST).any():
        raise NoRouteError
    return to_floats(factors)


def largest(x: Columns) -> Floats:
    """The size of each column."""
    sizes = abs(x).max(axis=0)
    return np.asarray(sizes if isinstance(x, np.ndarray) else sizes.toarray())


def clear_of_underflow(x: Columns) -> Columns:
    """The columns, unless one is so small that one more modest factor could wipe it out."""
    sizes = largest(x)
    if ((sizes > 0) & (sizes < 2.0 ** (MODEST - 1000))).any():
        raise NoRouteError
    return x


def moved(
    x: Columns, rows: range, places: range, factors: Floats | None = None, height: int = 0
) -> Columns:
    """These rows, each times its factor, at these places among at least `height` rows of zeros."""
    height = max(height, places[-1] + 1 if places else 1)
    if factors is None and rows == places == range(height) == range(x.shape[0]):
        return x
    limits._require("float_length", height, "the vector would have {} terms")
    weights = np.ones(len(rows)) if factors is None else factors
    to, origin = (np.arange(r.start, r.stop, r.step) for r in (places, rows))
    if not isinstance(x, np.ndarray):
        return scipy_sparse.csr_array((weights, (to, origin)), (height, x.shape[0])) @ x
    result = np.zeros(
        (height, x.shape[1]), np.result_type(x.dtype, *[weights] * (factors is not None))
    )
    result[to] = x[origin] if factors is None else x[origin] * weights[:, None]
    return result


def padded(x: Columns, height: int) -> Columns:
    return moved(x, range(x.shape[0]), range(x.shape[0]), height=height)


def changed(target: Definition, source: Definition, x: Columns) -> Columns:
    """Columns in another basis. A sparse matrix is refused unless the change is banded."""
    if target == source:
        return x
    if not (target.is_graded and source.is_graded):
        x = padded(x, source.size)
    target, source = target.head(x.shape[0]), source.head(x.shape[0])
    if isinstance(x, np.ndarray):
        return arrays.transform(target, source, x, 0)
    return matrix(target, source) @ x


def matrix(target: Definition, source: Definition) -> Sparse:
    """A banded change of basis between finite ends."""
    if isinstance(target, DualOf) and isinstance(source, DualOf):
        return matrix(source.primal, target.primal).T
    degrees = source.first_degrees(source.size)
    kept, stop = slice(degrees.start, None, degrees.step), degrees[-1] + 1
    if jacobi.applies(target, source):
        if not jacobi.is_banded(target, source):
            raise NoRouteError
        return jacobi.Transform(target, source, stop).as_sparse()[kept, kept]
    (new, below), (old, above) = (real.unscaled(end, end.size) for end in (target, source))
    if not (isinstance(new, Recurrence) and isinstance(old, Recurrence)):
        raise NoRouteError
    if not new.ring is old.ring is RATIONALS:
        raise NoRouteError
    places, values = [], []
    for n, column in enumerate(recurrence.sparse_columns(new, old, stop)):
        if len(column) > min(_WIDEST, stop // 4):
            raise NoRouteError
        for row in (row for row in column if row in degrees and n in degrees):
            places.append((degrees.index(row), degrees.index(n)))
            values.append(column[row])
    (rows, columns), sizes = np.array(places).T, ExtendedFloat.rounded(values)
    sizes = sizes if above is None else sizes * above[columns]
    sizes = sizes if below is None else sizes / below[rows]
    return scipy_sparse.csr_array((to_floats(sizes), (rows, columns)), (source.size,) * 2)
