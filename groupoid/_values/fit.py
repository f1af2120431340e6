"""`fit`: the way from samples of a function to its coordinates, by least squares."""

from __future__ import annotations

import math
from typing import TypeVar

import numpy as np
from numpy.typing import ArrayLike

from groupoid._kernels import ziv
from groupoid._kernels.extended_float import Array
from groupoid._linear import evaluation, fitting
from groupoid._scalars.reading import floats
from groupoid._values.coordinate_array import CoordinateArray
from groupoid.bases import Basis
from groupoid.bases._landmarks import on_landmarks
from groupoid.bases._requiring import require_basis
from groupoid.errors import InputError, UnavailableError, WrongTypeError

S = TypeVar("S", bound=Basis)


def fit(
    basis: S,
    points: ArrayLike | tuple[ArrayLike, ...],
    values: ArrayLike,
    weights: ArrayLike | None = None,
) -> CoordinateArray[S]:
    """The function in the span of a basis that is nearest to some samples, by least squares.

    Parameters
    ----------
    basis
        A finite basis of functions, of one variable or of several.
    points
        An array, or a tuple with one for each variable. Those are broadcast together.
    values
        Real or complex samples along axis 0, or along as many axes as the points have. Any further
        axes are a batch, each member of which is fitted by itself.
    weights
        One for each point, from 0 up. They multiply the residuals before those are squared, as in
        NumPy. So for errors of standard deviation sigma they are 1 / sigma.

    Returns
    -------
    CoordinateArray
        In double precision. As in NumPy's `legfit` the coordinates run along axis 0, in place of
        the samples, and the axes of a batch follow.

    Raises
    ------
    InputError
        If there are fewer points than vectors, or any number is nan or infinite.

    Warns
    -----
    ConditioningWarning
        If the points do not tell the vectors apart, or barely do.

    Examples
    --------
    >>> from groupoid.bases import Monomial
    >>> fit(Monomial()[:2], [0, 1, 2, 3], [1, 2, 4, 5]).values.round(12)
    array([0.9, 1.4])
    """
    count = _dimension(basis)
    variables = _read_points(basis, points)
    shape, size = variables[0].shape, variables[0].size
    samples = _finite(values, "the values")
    if samples.shape[: len(shape)] != shape:
        raise InputError(
            f"the points have the shape {shape}, but the values have {samples.shape}: give a "
            "value for each point along axis 0, and put the axes of a batch last"
        )
    batch = samples.shape[len(shape) :]
    at = _in_double(np.array(variables).reshape(len(variables), size))
    columns = _in_double(samples.reshape(size, math.prod(batch)))
    shares = None
    if weights is not None:
        shares = _read_weights(weights, shape)
        at, columns, shares = at[:, shares > 0], columns[shares > 0], shares[shares > 0]
    if len(columns) < count:
        raise InputError(
            f"{basis!r} has {count} vectors, which {len(columns)} points"
            f"{' with a weight' * (len(columns) < size)} cannot determine: "
            f"give at least {count}, or take a smaller basis"
        )
    found = np.zeros((count, 0), columns.dtype)
    if columns.size:
        with np.errstate(all="ignore"):
            found = fitting.solve(basis._evaluator(count), at, columns, shares, basis)
    return CoordinateArray(basis, found.reshape(*basis._axis_lengths, *batch))


def _dimension(basis: Basis) -> int:
    require_basis(basis, "the basis")
    ziv.require_characteristic_zero(basis._space.field)
    if not basis._space.variables:
        raise UnavailableError(
            f"{basis!r} spans {basis._space}, whose vectors have no value at a point: give a basis "
            "of functions with its lowest degrees, or for tuples use operators.projection"
        )
    if basis.dimension is None:
        raise UnavailableError(
            f"{basis!r} is unbounded, so it would fit any samples: "
            f"slice it first, as in {basis!r}[:4] for a cubic"
        )
    return basis.dimension


def _read_points(basis: Basis, points: ArrayLike | tuple[ArrayLike, ...]) -> list[Array]:
    """An array for each variable, all of one shape. A tuple of numbers is a single array."""
    needed = basis._space.variables
    is_by_variable = isinstance(points, tuple) and (needed > 1 or not all(map(np.isscalar, points)))
    given = points if isinstance(points, tuple) and is_by_variable else (points,)
    if len(given) != needed:
        raise WrongTypeError(
            f"{basis!r} is in {needed} variable{'s' * (needed > 1)}, not {len(given)}: give a "
            "tuple with an array for each, as in (x, y), or tuple(rows.T) if each row is a point"
        )
    each = on_landmarks(basis, [_finite(x, "the points") for x in given])
    return list(evaluation.broadcast(each))


def _read_weights(weights: ArrayLike, shape: tuple[int, ...]) -> Array:
    """One for each point, scaled so that the largest is 1."""
    given = _finite(weights, "the weights")
    if given.shape != shape:
        raise InputError(
            f"the points have the shape {shape}, but the weights have {given.shape}: "
            "give one weight for each point"
        )
    if given.dtype.kind == "c" or (given < 0).any():
        raise InputError("a weight is negative or complex: give real weights from 0 up")
    return np.asarray(_in_double(given).ravel() / (float(given.max(initial=0)) or 1))


def _finite(given: object, what: str) -> Array:
    array = floats(given, what)
    if not (is_finite := np.isfinite(array)).all():
        index = np.unravel_index(is_finite.argmin(), array.shape)
        raise InputError(
            f"{what} hold {array[index]} at {list(map(int, index))}: leave that sample out of the "
            "points, the values and any weights, with a mask from numpy.isfinite"
        )
    return array


def _in_double(array: Array) -> Array:
    return array.astype(np.result_type(array, float), copy=False)
