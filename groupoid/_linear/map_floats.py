"""A linear map on float vectors, and as a sparse matrix.

A short map is its correctly rounded matrix. A long one, or one made from floats, goes part by
part if every part has a fast method, and otherwise through exact arithmetic.
"""

import math
from contextlib import suppress
from functools import partial

import numpy as np

from groupoid import limits
from groupoid._kernels import ziv
from groupoid._kernels.extended_float import MODERATE_BITS, Array
from groupoid._linear import columns as arrays
from groupoid._linear import fallback, sizes, squaring, thresholds
from groupoid._linear.calculus import Calculus
from groupoid._linear.columns import Columns, NoFastMethodError
from groupoid._linear.dense import Dense
from groupoid._linear.expressions import body_of
from groupoid._linear.job import Stage
from groupoid._linear.map import Map
from groupoid._linear.node import Node
from groupoid._linear.operator import Inverse
from groupoid._linear.pipeline import Pipeline
from groupoid._linear.plan import Plan, of_matrix
from groupoid._runtime.cache import cached
from groupoid._runtime.lazy import scipy_sparse
from groupoid._scalars.rings import FLOATS


def apply(linear_map: Map, array: Array, axis: int) -> Array:
    """The image of each vector along an axis."""
    length = array.shape[axis]
    if not length:
        return np.zeros(
            (*array.shape[:axis], linear_map.height or 0, *array.shape[axis + 1 :]), array.dtype
        )
    return _compiled(linear_map, length).along(array, axis, array.dtype)


def matrix(linear_map: Map, *, in_floats: bool = False) -> Array:
    """The matrix of a finite map. It is correctly rounded, unless it is computed in floats."""
    height, width = linear_map.target._space.size, linear_map.source._space.size
    if isinstance(body := body_of(linear_map), Dense):
        return body.rounded().elements
    if in_floats or linear_map.is_computed_in_floats:
        ziv.require_characteristic_zero(linear_map.ring.field)
        sizes.require_floats(max(height, width), width)
        if (found := squaring.matrix(linear_map)) is not None:
            return found
        if (found := _compiled(linear_map, width).matrix()) is not None:
            return found.copy()
    return linear_map.rounded().elements


def _compiled(linear_map: Map, length: int) -> Pipeline:
    key = linear_map.key, linear_map.target._identity, linear_map.source._identity, length
    ends = linear_map.target, linear_map.source

    def build() -> Pipeline:
        plan = _plan(linear_map, length)
        return unmeasured(*ends, length, plan._replace(nbytes=plan.nbytes + held_bytes(linear_map)))

    return cached(key, build)


def held_bytes(linear_map: Map) -> int:
    """The least memory of the matrices that a map keeps alive."""
    return sum(8 * math.prod(p.shape) for p in linear_map.every_part() if isinstance(p, Dense))


def unmeasured(target: Node, source: Node, length: int, plan: Plan) -> Pipeline:
    """A map may rightly make a vector far smaller, so lost digits are not measured."""
    stage = Stage(target, source, plan._replace(loss=1.0))
    return Pipeline(target, source, length, [stage], target._space.dimension or length)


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


@np.errstate(all="ignore")
def _plan(linear_map: Map, length: int) -> Plan:
    body, exactly = body_of(linear_map), fallback.exactly(linear_map)
    if isinstance(body, Dense | Inverse) and (plan := body.float_plan()):
        return plan._replace(retry=exactly)
    if (power := squaring.matrix(linear_map)) is not None:
        return of_matrix(power)
    height = 0 if linear_map.target._is_graded else linear_map.target._space.size
    is_short = max(length, height) <= thresholds.SHORT_MAP
    is_by_matrix = is_short and not (
        linear_map.is_computed_in_floats or _has_long_factor(linear_map)
    )
    if (plan := linear_map.plan_for(length)) and (plan.only_moves or not is_by_matrix):
        return plan._replace(retry=exactly)
    if is_by_matrix:
        return fallback.rounded_matrix(linear_map, length)
    return Plan(partial(_long, linear_map), retry=exactly, dense_length=thresholds.MEDIUM)


def _has_long_factor(linear_map: Map) -> bool:
    return any(isinstance(p, Calculus) and p.has_costly_matrix for p in linear_map.every_part())


def _long(linear_map: Map, columns: Array) -> Array:
    length = len(columns)
    with suppress(NoFastMethodError):
        # Tiny vectors are scaled up, so that they do not underflow between two parts.
        exponents = np.frexp(abs(columns).max(axis=0))[1]
        scale = np.ldexp(1.0, np.minimum(exponents + MODERATE_BITS, 0))
        return np.asarray(_factor_by_factor(linear_map, columns / scale) * scale)
    is_stored = any(isinstance(part, Dense) for part in linear_map.every_part())
    if length > thresholds.MEDIUM and not is_stored and linear_map.depth <= thresholds.DEEPEST:
        build = partial(fallback.once_for_a_batch, linear_map)
    else:
        build = partial(fallback.rounded_matrix, linear_map, length)
    return cached((linear_map.key, length, fallback), build).method(columns)


def _factor_by_factor(linear_map: Map, columns: Columns) -> Columns:
    found = arrays.clear_of_underflow(linear_map.apply(columns, FLOATS))
    return arrays.padded(found, linear_map.height or 0)
