"""To and from the splines of `scipy.interpolate`."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, TypeVar

import numpy as np

from groupoid._kernels.extended_float import Array
from groupoid._runtime.lazy import scipy_interpolate
from groupoid._scalars.reading import brief, floats, integer
from groupoid._spaces.splines import Splines
from groupoid._values.conversion import convert, require_coordinates
from groupoid._values.coordinate_array import CoordinateArray
from groupoid._values.coordinates import Coordinates
from groupoid.bases import (
    Basis,
    Bernstein,
    BSpline,
    CubicHermite,
    Piecewise,
    PiecewisePowers,
    Tensor,
)
from groupoid.bases._b_spline import clamped
from groupoid.errors import InputError, UnavailableError, WrongTypeError

S = TypeVar("S", bound=Basis)


def from_scipy(spline: object) -> CoordinateArray[Basis]:
    """The coordinates of one of SciPy's splines. Use `.expect` to give them their static type.

    Parameters
    ----------
    spline
        A `BSpline`, a `UnivariateSpline`, or the tuple (t, c, k) of `splrep` or `splprep`, gives
        coordinates in `BSpline`. A `PPoly`, such as a `CubicSpline` or a `PchipInterpolator`, gives
        them in `PiecewisePowers`, a `BPoly` in `Piecewise(Bernstein(k), breaks)`, and an
        `NdBSpline` or a `BivariateSpline`, such as a `RectBivariateSpline`, in a `Tensor` of
        B-splines. The other axes of a vector-valued spline are a batch.

    Notes
    -----
    Pieces of no width, and B-splines that are zero on the base interval, are dropped. So
    ``make_interp_spline(x, y, k=0)`` loses its last value, which it has at that one point. Beyond
    the interval the end pieces extend outwards, whatever the spline's `extrapolate` is.

    Examples
    --------
    >>> from scipy.interpolate import make_interp_spline
    >>> from_scipy(make_interp_spline([0, 1, 3], [5, 7, 6], k=1))
    CoordinateArray(BSpline((0, 0, 1, 3, 3), 1), array([5., 7., 6.]))
    """
    if isinstance(spline, tuple | list) and len(spline) == 3:
        knots, given, degree = spline
        values = np.atleast_1d(floats(given, "the coefficients"))
        by_rows = np.moveaxis(values, -1, 0) if isinstance(given, list) else values
        return _in_b_splines([knots], by_rows, [degree], 0)
    if isinstance(spline, scipy_interpolate.UnivariateSpline):
        inner, values = spline.get_knots(), spline.get_coeffs()
        degree = len(values) - len(inner) + 1
        return _in_b_splines([np.pad(inner, degree, "edge")], values, [degree], 0)
    if isinstance(spline, scipy_interpolate.BivariateSpline):
        knots, degrees = spline.get_knots(), spline.degrees
        grid = spline.get_coeffs().reshape(len(knots[0]) - degrees[0] - 1, -1)
        return _in_b_splines(knots, grid, degrees, 0, as_tensor=True)
    if isinstance(spline, scipy_interpolate.BSpline):
        return _in_b_splines([spline.t], spline.c, [spline.k], spline.axis)
    if isinstance(spline, scipy_interpolate.NdBSpline):
        return _in_b_splines(spline.t, spline.c, spline.k, 0, as_tensor=True)
    if isinstance(spline, scipy_interpolate.PPoly | scipy_interpolate.BPoly):
        return _in_pieces(spline)
    raise WrongTypeError(
        f"{brief(spline)} is not a spline that is read: give SciPy's BSpline, PPoly, BPoly, "
        "NdBSpline, UnivariateSpline or BivariateSpline, or a tuple (t, c, k)"
    )


def _in_b_splines(
    knots: Sequence[Any],
    values: Array,
    degrees: Sequence[Any],
    axis: int,
    *,
    as_tensor: bool = False,
) -> CoordinateArray[Basis]:
    factors = []
    for i, (given, k) in enumerate(zip(knots, degrees, strict=True)):
        t, degree = floats(given, "the knots"), integer(k, "the degree")
        count = t.size - degree - 1
        if t.ndim != 1 or not 0 <= degree < count <= values.shape[i]:
            raise InputError(
                f"{t.size} knots and {values.shape[i]} coefficients make no spline of degree "
                f"{degree}: give at least degree + 1 coefficients, and degree + 1 more knots"
            )
        starts, stops = np.maximum(t[:count], t[degree]), np.minimum(t[degree + 1 :], t[count])
        used = np.flatnonzero(starts < stops) if (np.diff(t) >= 0).all() else np.arange(count)
        used = used if used.size else np.arange(count)  # `BSpline` says what is wrong.
        factors.append(BSpline(np.append(t[used], t[used[-1] + 1 :][: degree + 1]), degree))
        values = values.take(used, i)
    basis: Basis = Tensor(*factors) if as_tensor else factors[0]
    return CoordinateArray(basis, np.moveaxis(values, 0, axis), axis)


def _in_pieces(spline: Any) -> CoordinateArray[Basis]:
    breaks, degree = spline.x, len(spline.c) - 1
    if breaks[0] > breaks[-1]:
        raise InputError("the spline's breaks descend: make it again from ascending ones")
    (used,) = np.nonzero(np.diff(breaks))
    breaks, values = np.append(breaks[used], breaks[-1]), spline.c.swapaxes(0, 1)[used]
    basis: Basis
    if isinstance(spline, scipy_interpolate.BPoly):
        basis = Piecewise(Bernstein(degree), breaks)
    else:
        basis, values = PiecewisePowers(breaks, degree), values[:, ::-1]
    axis = spline.axis
    return CoordinateArray(basis, np.moveaxis(values, (0, 1), (axis, axis + 1)), axis)


def to_scipy(coordinates: Coordinates[S] | CoordinateArray[S]) -> Any:
    """A spline, or a batch of them, as one of SciPy's.

    Returns
    -------
    scipy.interpolate.BSpline, PPoly, BPoly, CubicHermiteSpline or NdBSpline
        A `PPoly` for `PiecewisePowers`, a `BPoly` for any `Piecewise`, a `CubicHermiteSpline` for
        `CubicHermite`, an `NdBSpline` for a `Tensor` of splines, and otherwise a `BSpline`.

    Examples
    --------
    >>> print(to_scipy(CoordinateArray(BSpline([0, 0, 1, 1], 1), [2, 4]))(0.25))
    2.5
    """
    require_coordinates(coordinates)
    if isinstance(coordinates, Coordinates):
        coordinates = CoordinateArray.from_exact(coordinates)
    basis, axis = coordinates.basis._renamed, coordinates.axis

    def values(target: Basis) -> Array:
        """With the axes of the coordinates first."""
        found, count = convert(coordinates, target).values, len(target.shape)
        found = np.moveaxis(found, range(axis, axis + count), range(count))
        return np.array(found, np.result_type(found, float), order="C")

    def put_back(array: Array, count: int) -> Array:
        return np.moveaxis(array, range(count), range(axis, axis + count))

    if isinstance(basis, PiecewisePowers):
        descending = values(basis)[:, ::-1].swapaxes(0, 1)
        return scipy_interpolate.PPoly(put_back(descending, 2), _breaks(basis), axis=axis)
    if isinstance(basis, Piecewise):
        bezier = values(Piecewise(Bernstein(basis.shape[1] - 1), basis._breaks)).swapaxes(0, 1)
        return scipy_interpolate.BPoly(put_back(bezier, 2), _breaks(basis), axis=axis)
    if isinstance(basis, CubicHermite):
        y, slopes = (put_back(part, 1) for part in values(basis).swapaxes(0, 1))
        return scipy_interpolate.CubicHermiteSpline(_breaks(basis), y, slopes, axis)
    if isinstance(basis, Tensor):
        factors = list(map(_b_splines, basis._given_bases))
        knots = tuple(factor._knots.floats.copy() for factor in factors)
        degrees = tuple(factor.degree for factor in factors)
        return scipy_interpolate.NdBSpline(knots, values(Tensor(*factors)), degrees)
    own = _b_splines(basis)
    return scipy_interpolate.BSpline(
        own._knots.floats.copy(), put_back(values(own), 1), own.degree, axis=axis
    )


def _breaks(basis: PiecewisePowers | Piecewise[Any] | CubicHermite) -> Array:
    return basis._breaks.floats.copy()


def _b_splines(basis: Basis) -> BSpline:
    if isinstance(own := basis._renamed, BSpline):
        return own
    if not isinstance(space := basis._space, Splines):
        raise UnavailableError(
            f"{basis!r} spans {space}, which is no whole space of splines: convert to a BSpline "
            "first, or for a polynomial use interop.to_numpy"
        )
    return clamped(space.vector)
