"""Coordinates from pandas or xarray, whose labels may say which degree each value has."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

import numpy as np
from flint import fmpq
from numpy.typing import NDArray

from groupoid import limits
from groupoid._matrices.matrix import Matrix, require_over
from groupoid._scalars import axes, rings
from groupoid._scalars.expression import Exact
from groupoid._scalars.reading import brief, items, parts
from groupoid._values import checks
from groupoid.bases import Basis
from groupoid.errors import InputError


def exact(basis: Basis, given: object) -> tuple[Exact, ...]:
    """The values of `Coordinates`, in the order of the basis."""
    field = basis._space.field
    if len(basis._axis_lengths) > 1:
        return tuple(rings.read(field, _flat(basis, given), "the coordinates"))
    if axes.degrees(given) is None:
        return tuple(rings.read(field, given, "the coordinates"))
    values = np.array(rings.read(field, np.asarray(given), "the coordinates"), object)
    return tuple(value or fmpq() for value in arranged(basis, given, values, 0, "exact_length"))


def _flat(basis: Basis, given: Any) -> object:
    """Nested values in C order. Flat ones are returned as they are."""
    require_over(basis._space.field, given)
    is_table = isinstance(given, Matrix) or (getattr(given, "is_Matrix", False) and given.cols > 1)
    level, shape = [given.tolist() if is_table else given], list[int]()
    while level and all(map(_is_nested, level)) and len(shape) <= len(basis._axis_lengths):
        rows = [items(member, "the coordinates") for member in level]
        if len(set(map(len, rows))) > 1:
            raise InputError("the coordinates have rows of different lengths: pad them with zeros")
        shape.append(len(rows[0]))
        level = [member for row in rows for member in row]
    if len(shape) > 1:
        checks.require_shape(basis, tuple(shape), 0)
        checks.require_one_vector(tuple(shape), len(basis._axis_lengths))
    return level if shape else given


def _is_nested(value: object) -> bool:
    is_iterable = isinstance(value, Iterable) or getattr(value, "is_Matrix", False)
    return is_iterable and not isinstance(value, str) and getattr(value, "ndim", 1) > 0


def arranged(
    basis: Basis, given: object, values: NDArray[Any], axis: int, limit: str = "float_length"
) -> NDArray[Any]:
    """The values of what was given, in the order of the basis. A degree left out is 0."""
    if isinstance(given, list | tuple):
        for part in parts(given):
            axes.require_ascending(part, "the coordinates")
    found = axes.degrees(given)
    if found is None:
        return values
    if len(basis._axis_lengths) > 1:
        raise InputError(
            "labels of degree are read in one variable only: put the values in ascending order "
            "along each axis, and pass them without labels"
        )
    if found.axis != axis:
        raise InputError(
            f"axis {found.axis} is labelled with the degrees, not axis {axis}: "
            f"give axis={found.axis}"
        )
    kept = basis._space.degrees.first(basis.dimension or max(found.labels, default=0) + 1)
    if outside := [degree for degree in found.labels if degree not in kept]:
        raise InputError(
            f"a value is labelled with degree {brief(outside[0])}, which {basis!r} does not have: "
            "leave it out, or choose a basis that has it"
        )
    positions = [kept.index(degree) for degree in found.labels]
    if positions == list(range(len(positions))):
        return values
    if not basis._is_graded:
        raise InputError(
            f"the vectors of {basis!r} have no degrees to match these labels: "
            "put the values in order, and pass them without labels"
        )
    length = basis.dimension or max(positions) + 1
    limits._require(limit, length, "the vector would have {} terms")
    moved = values.swapaxes(0, axis)
    result = np.zeros((length, *moved.shape[1:]), values.dtype)
    result[positions] = moved
    return result.swapaxes(0, axis)
