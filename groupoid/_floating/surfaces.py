"""The values of polynomials in several variables, from tables of the values of their vectors."""

from __future__ import annotations

import math
from collections.abc import Sequence
from functools import partial, reduce
from itertools import accumulate
from operator import mul

import numpy as np

from groupoid._definitions.constructions import Combination, Scaled, Span
from groupoid._definitions.definition import Definition
from groupoid._definitions.several import Factored, Radial
from groupoid._exact import rounding
from groupoid._floating import balls, evaluation, real
from groupoid._floating.arrays import Array, DType, keeping
from groupoid._kernels.extended_float import to_floats
from groupoid._matrices import elements
from groupoid.bases import Jacobi
from groupoid.errors import InputError, UnavailableError

_BLOCK = 2**21
"""About how many numbers are held at once."""

_LEAST_FELT = 2.0**-1020
"""A number that has underflowed is off by less than a rounding of this."""


def evaluate(
    basis: Definition, coefficients: Array, points: Sequence[Array], dtype: DType
) -> Array:
    """The value of each vector along axis 0 at each point, with the axes of the points last."""
    try:
        points = np.broadcast_arrays(*points)
    except ValueError:
        shapes = " and ".join(str(x.shape) for x in points)
        raise InputError(
            f"points of the shapes {shapes} do not pair up: give one shape, or for a grid "
            "x[:, None] and y"
        ) from None
    shape = coefficients.shape[1:] + points[0].shape
    if not math.prod(shape):
        return np.zeros(shape, dtype)
    terms = coefficients.reshape(basis.size, -1).astype(np.result_type(coefficients, float))
    flat = np.array([x.ravel() for x in points], np.result_type(*points, float))
    held = terms.size // basis.shape[0] + sum(basis.shape)  # The numbers for each point.
    count = max(_BLOCK // held, 1)
    with np.errstate(all="ignore"):
        blocks = (flat[:, i : i + count] for i in range(0, flat.shape[1], count))
        values = np.hstack([_in_range(basis, terms, block) for block in blocks])
        values = values.astype(keeping(dtype, values))
    evaluation.require_finite(values, np.isfinite(terms).all(axis=0), np.isfinite(flat).all(axis=0))
    return values.reshape(shape)


def _in_range(basis: Definition, terms: Array, points: Array) -> Array:
    """A value that may have felt an overflow or an underflow on the way is redone in balls."""
    try:
        with np.errstate(under="raise"):
            values, felt_below = _values(basis, terms, points), np.zeros(1)
    except FloatingPointError:
        tables = _of_factors(basis, points) if isinstance(basis, Factored) else []
        sizes = (np.maximum(abs(table).max(axis=0), 1) for table in tables)
        felt_below = reduce(mul, sizes, abs(terms).sum(axis=0)[:, None] * _LEAST_FELT)
        values = _values(basis, terms, points)
    are_finite = np.logical_and.outer(*(np.isfinite(a).all(axis=0) for a in (terms, points)))
    again = are_finite & (~np.isfinite(values) | (abs(values) < felt_below))
    for i in np.flatnonzero(again.any(axis=1)):
        redone = balls.in_several(basis, terms[:, i], points[:, again[i]])
        for j, value in zip(np.flatnonzero(again[i]), redone, strict=True):
            values[i, j] = value
            if np.isinf(value):  # It is to be refused, so the rest do not matter.
                return values
    return values


def _values(basis: Definition, terms: Array, points: Array) -> Array:
    """A whole product is summed over one factor at a time."""
    if not (isinstance(basis, Factored) and basis.product.total is None):
        return np.asarray(terms.T @ _table(basis, points))
    first, *others = _of_factors(basis, points)
    values = terms.reshape(len(first), -1).T @ first  # (the other factors and the batch, points)
    for table in others:
        values = np.einsum("ijp,ip->jp", values.reshape(len(table), -1, table.shape[1]), table)
    return np.asarray(values)


def _table(basis: Definition, points: Array) -> Array:
    """A row for each vector, and a column for each point. `points` has a row for each variable."""
    match basis:
        case _ if basis.space.is_of_polynomials:
            return evaluation.table(basis, points[0])
        case Factored():
            pairs = zip(_of_factors(basis, points), basis.product.positions.T, strict=True)
            return np.asarray(reduce(mul, (table[rows] for table, rows in pairs)))
        case Radial():
            return _on_disc(basis, points)
        case Scaled():
            core, factors = real.unscaled(basis, basis.size)
            assert factors is not None
            return np.asarray(to_floats(factors)[:, None] * _table(core, points))
    if isinstance(basis, Span):
        parent, columns = basis.ambient, basis.in_ambient
    elif isinstance(basis, Combination):
        parent, columns = basis.parent, basis.columns
    else:
        raise UnavailableError(f"{basis!r} has no values in floats: convert to a Tensor first")
    matrix = rounding.elements(partial(elements.lifted, columns), columns.ring).elements
    return np.asarray(matrix.T @ _table(parent, points))


def _of_factors(basis: Factored, points: Array) -> list[Array]:
    cuts = list(accumulate(factor.space.variables for factor in basis.factors))[:-1]
    return list(map(_table, basis.factors, np.split(points, cuts)))


def _on_disc(basis: Radial, points: Array) -> Array:
    """R_n^m(r) is r^m times Jacobi's polynomial of the parameters 0 and m, on [0, 1] at r^2."""
    assert isinstance(basis.parent, Factored)
    degree = basis.parent.product.total or 0
    x, y = (table[min(degree, 1)] for table in _of_factors(basis.parent, points))
    cosine, sine, found = x**0, x * 0, {}
    for m in range(degree + 1):  # Here the cosine and the sine are times r^m.
        family = Jacobi(0, m, domain=(0, 1))[: (degree - m) // 2 + 1]._definition
        for k, radial in enumerate(evaluation.table(family, x * x + y * y)):
            found[m + 2 * k, -m], found[m + 2 * k, m] = radial * sine, radial * cosine
        cosine, sine = cosine * x - sine * y, sine * x + cosine * y
    return np.array([found[index] for index in basis.indices])
