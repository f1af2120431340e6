"""A linear map on float vectors, and as a sparse matrix.

A short map is its correctly rounded matrix. A long one goes part by part if every part has a fast
method, and otherwise through exact arithmetic.
"""

from contextlib import suppress
from functools import partial

import numpy as np

from groupoid import limits
from groupoid._kernels import ziv
from groupoid._kernels.extended_float import MODERATE_BITS, Array
from groupoid._linear import columns as arrays
from groupoid._linear import compiler, fallback, thresholds
from groupoid._linear.columns import Columns, NoFastMethodError
from groupoid._linear.compiler import Pipeline
from groupoid._linear.elementary import Dense
from groupoid._linear.job import Stage
from groupoid._linear.map import Map
from groupoid._linear.plan import Plan
from groupoid._runtime.cache import cached
from groupoid._runtime.lazy import scipy_sparse
from groupoid._scalars.rings import FLOATS


def apply(linear_map: Map, array: Array, axis: int) -> Array:
    """The image of each vector along an axis."""
    length = array.shape[axis]
    if not array.size:
        height = len(apply(linear_map, np.zeros(length), 0)) if length else linear_map.height or 0
        return np.zeros((*array.shape[:axis], height, *array.shape[axis + 1 :]), array.dtype)
    key = linear_map.key, linear_map.target._identity, linear_map.source._identity, length
    pipeline = cached(key, lambda: unmeasured(linear_map, length, _plan(linear_map, length)))
    return compiler.along(axis, array, pipeline, array.dtype)


def unmeasured(linear_map: Map, length: int, plan: Plan) -> Pipeline:
    """A map may rightly make a vector far smaller, so lost digits are not measured."""
    ends = linear_map.target, linear_map.source
    return Pipeline(*ends, length, [Stage(*ends, plan._replace(is_well_conditioned=True))])


def sparse(linear_map: Map) -> Columns | None:
    """The matrix between long finite ends, if every part of it is banded."""
    height, width = linear_map.target._space.size, linear_map.source._space.size
    ziv.require_characteristic_zero(linear_map.ring.field)
    limits._require("float_length", max(height, width), "the matrix has a side of {}")
    if max(height, width) > thresholds.SHORT_MAP:
        with suppress(NoFastMethodError), np.errstate(all="ignore"):
            found = _factor_by_factor(linear_map, arrays.sparse_identity(width))
            found = scipy_sparse.csr_array(found)
            found.eliminate_zeros()
            return found if np.isfinite(found.data).all() else None
    return None


def _plan(linear_map: Map, length: int) -> Plan:
    height = 0 if linear_map.target._is_graded else linear_map.target._space.size
    if max(length, height) <= thresholds.SHORT_MAP:
        return fallback.rounded_matrix(linear_map, length)
    return Plan(partial(_long, linear_map), retry=fallback.exactly(linear_map))


def _long(linear_map: Map, columns: Array) -> Array:
    length = len(columns)
    with suppress(NoFastMethodError):
        # Tiny vectors are scaled up, so that they do not underflow between two parts.
        exponents = np.frexp(abs(columns).max(axis=0))[1]
        scale = np.ldexp(1.0, np.minimum(exponents + MODERATE_BITS, 0))
        return np.asarray(_factor_by_factor(linear_map, columns / scale) * scale)
    is_stored = any(isinstance(part, Dense) for part in linear_map.every_part())
    if length > thresholds.MEDIUM and not is_stored and linear_map.depth <= thresholds.DEEPEST:
        return fallback.exactly(linear_map)(columns)
    key = linear_map.key, length, fallback.rounded_matrix
    return cached(key, lambda: fallback.rounded_matrix(linear_map, length)).method(columns)


def _factor_by_factor(linear_map: Map, columns: Columns) -> Columns:
    found = arrays.clear_of_underflow(linear_map.apply(columns, FLOATS))
    return arrays.padded(found, linear_map.height or 0)
