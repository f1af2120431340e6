"""The values of coordinates at points, in another library's arrays.

At points that are constants, that is a linear operator like any other. Points that are the
library's own give a table of the basis's values. A family's is made by its recurrence in that
library, which can therefore differentiate it. Any other is made by the engine.
"""

import math
from collections.abc import Sequence
from functools import partial, reduce
from operator import mul

import numpy as np
from array_api_compat import array_namespace

from groupoid import limits
from groupoid._kernels.extended_float import Array
from groupoid._linear import evaluation
from groupoid._linear.conditioning import quiet
from groupoid._linear.evaluation import ByRecurrence
from groupoid._native import arithmetic, libraries
from groupoid._native.host import HostOperator
from groupoid._native.library import Native, State
from groupoid._runtime.cache import cached
from groupoid._scalars.reading import floats
from groupoid.bases import Basis
from groupoid.bases._landmarks import on_landmarks

_TRIAL_POINT = 0.3
"""Any point shows whether values are complex, unless it is as special as 0 or 1."""


def values(basis: Basis, vectors: Native, given: Sequence[object]) -> Native:
    """Of each vector along the last axis, at each point. The axes of the points come last."""
    xp, count = array_namespace(vectors), vectors.shape[-1]
    own = [arithmetic.in_floats(x, "the points") for x in given if libraries.is_non_numpy_array(x)]
    if not own:
        points = [floats(x, "the points") for x in given]
        points = list(evaluation.broadcast(on_landmarks(basis, points)))
        found = arithmetic.applied(_at(basis, count, points), vectors, vectors.ndim - 1)
        return arithmetic.regrouped(found, found.ndim - 1, 1, points[0].shape)
    arithmetic.library(vectors, *own)
    points = [_beside(x, own[0]) for x in given]
    evaluation.broadcast([np.broadcast_to(0, x.shape) for x in points])  # It refuses a mismatch.
    dtype = xp.result_type(*(x.dtype for x in points))
    table = _table(basis, count, xp.broadcast_arrays(*(arithmetic.cast(x, dtype) for x in points)))
    return arithmetic.narrowed(arithmetic.paired(vectors, table), vectors, *own)


def _beside(x: object, like: Native) -> Native:
    """The points of one variable, in the library of those of another."""
    if libraries.is_non_numpy_array(x):
        return arithmetic.widened(arithmetic.in_floats(x, "the points"))
    return arithmetic.constant(floats(x, "the points"), like)


# At constant points.


def _at(basis: Basis, count: int, points: Sequence[Array]) -> HostOperator:
    flat = _in_rows(points)

    def build() -> HostOperator:
        methods = (partial(method, basis, count, flat) for method in (_sums, _transposed_sums))
        return HostOperator(next(methods), next(methods), count, 2 * flat.nbytes)

    return cached((_at, basis._identity, count, flat.dtype, flat.tobytes()), build)


def _in_rows(points: Sequence[Array]) -> Array:
    """In double precision, with a row for each variable."""
    flat = np.array(points).reshape(len(points), -1)
    return flat.astype(np.result_type(flat, float))


def _sums(basis: Basis, count: int, points: Array, columns: Array) -> Array:
    dtype = np.result_type(columns, points)
    if not points.size:
        return np.zeros((0, columns.shape[1]), dtype)
    return evaluation.evaluate(basis._evaluator(count), columns, list(points), dtype).T


def _transposed_sums(basis: Basis, count: int, points: Array, columns: Array) -> Array:
    return basis._evaluator(count).transposed_values(columns, points)


# At the library's own points.


def _table(basis: Basis, count: int, points: Sequence[Native]) -> Native:
    """The axes of the points, and then one for the vectors of the basis."""
    x = points[0]
    own, xp = arithmetic.library(x), array_namespace(x)
    if own.is_on_host:
        return _table_on_host(basis, count, points)
    if basis._space.variables > 1 and (factored := basis._factored(np.arange(count))):
        tables, start = [], 0
        for factor, rows in zip(factored.factors, factored.positions.T, strict=True):
            assert isinstance(factor, Basis)
            its_points = points[start : (start := start + factor._space.variables)]
            table = _table(factor, factor.dimension or int(rows.max()) + 1, its_points)
            indices = own.constant(rows, x, xp.int32)
            tables.append(xp.take(table, indices, axis=table.ndim - 1))
        return reduce(mul, tables)
    if (sequence := basis._sequence(count)) is None or sequence.real_steps is None:
        return _table_on_host(basis, count, points)
    family = cached((ByRecurrence, basis._identity, count), lambda: ByRecurrence(basis, sequence))
    table = _table_by_recurrence(family, x)
    if family.is_stable:
        return table
    # A discrete family's recurrence is unstable at its own points. It gives only the derivatives.
    accurate = _table_on_host(basis, count, [own.without_gradient(x)])
    return accurate + (table - own.without_gradient(table))


def _table_by_recurrence(family: ByRecurrence, x: Native) -> Native:
    """p[n+1] = a (x - alpha) p[n] - c p[n-1], with alpha in two parts, for a domain far from 0."""
    first, a, alpha, rest, c = family.clenshaw.in_floats()
    high = alpha.astype(f"float{arithmetic.bits(x)}")
    parameters = arithmetic.constant(np.column_stack([a, high, alpha - high + rest, c]), x)
    x = arithmetic.widened(x, with_complex=arithmetic.is_complex(parameters) or first.imag != 0)

    def step(state: State, row: Native) -> State:
        value, before = state
        return (x - row[1] - row[2]) * row[0] * value - row[3] * before, value

    table = arithmetic.library(x).iterates(step, (x * 0 + first, x * 0), parameters)
    degrees = family.clenshaw.degrees
    return table[..., degrees.start :: degrees.step]


def _table_on_host(basis: Basis, count: int, points: Sequence[Native]) -> Native:
    own, x = arithmetic.library(points[0]), points[0]
    if not own.is_on_host:
        what = "unless the points are a NumPy array, a table of the values takes {} bytes"
        limits._require("matrix_bytes", 8 * count * math.prod(x.shape), what)
    trial = _tabulated(basis, count, *[np.array(_TRIAL_POINT)] * len(points))
    dtype = arithmetic.working_dtype(x, with_complex=trial.dtype.kind == "c")
    return own.tabulated(partial(_tabulated, basis, count), points, count, dtype)


def _tabulated(basis: Basis, count: int, *points: Array) -> Array:
    if not points[0].size:
        return np.zeros((*points[0].shape, count))
    with quiet():
        table = basis._evaluator(count).table(_in_rows(on_landmarks(basis, points)))
    return table.T.reshape(*points[0].shape, count)
