"""The transpose of an operator on long float vectors, which is what carries a gradient back.

A conversion is transposed stage by stage, and a map part by part, so that each is as quick
backwards as forwards. Each function takes columns as long as the images, and gives columns of
length `width`.
"""

from collections.abc import Sequence
from contextlib import suppress
from functools import partial

import numpy as np

from groupoid._kernels.extended_float import Array, ExtendedFloat, to_floats
from groupoid._linear import compiler, kronecker, map_floats, sizes, thresholds
from groupoid._linear.calculus import Calculus
from groupoid._linear.change import Change
from groupoid._linear.columns import NoFastMethodError, padded, sparse_identity
from groupoid._linear.composite import Product, Submatrix, Sum
from groupoid._linear.job import Stage
from groupoid._linear.kronecker import Kronecker
from groupoid._linear.map import Labelled, Map
from groupoid._linear.operator import Operator, Transpose
from groupoid._linear.plan import Method, Plan, of_matrix, of_sparse, on_real_and_imag
from groupoid._runtime.cache import cached
from groupoid._runtime.lazy import scipy_sparse
from groupoid._scalars.rings import FLOATS
from groupoid._spaces import banded_calculus
from groupoid._spaces.projection import Projection
from groupoid.bases import Basis, Dual


def resized(columns: Array, height: int) -> Array:
    """The first rows, with rows of zeros after them if there are too few."""
    return np.asarray(padded(columns, height)[:height])


def of_operator(operator: Operator, width: int, columns: Array) -> Array:
    """For the first `width` columns of an operator."""
    if operator.is_identity:
        return resized(columns, width)
    if isinstance(operator, Change):  # If it is unbounded, it is triangular.
        count = operator.width or width
        stages = compiler.compiled(operator.target, operator.source, count).stages
        return of_stages(stages, count, resized(columns, count))[:width]
    is_long = max(width, len(columns)) > thresholds.SHORT_MAP
    if is_long and operator.part_count <= thresholds.FEW_PARTS:
        with suppress(NoFastMethodError):
            return resized(_by_parts(operator, width, columns), width)
    key = of_operator, operator.key, width, len(columns)
    plan = cached(key, partial(_whole, operator, width, len(columns)))
    return resized(plan.on_any(columns), width)


def of_stages(stages: Sequence[Stage], width: int, columns: Array) -> Array:
    """For the stages of a conversion, within one space or to another."""
    if not stages:
        return resized(columns, width)
    first, *later = stages
    is_square = first.target._space == first.source._space
    height = width if is_square else len(first.plan.method(np.zeros((width, 1))))
    return _of_stage(first, width, of_stages(later, height, columns))


def _of_stage(stage: Stage, width: int, columns: Array) -> Array:
    """From its plan, or else as the change between the duals, or else from its whole matrix."""
    target, source, plan = stage
    if plan.transposed:
        return on_real_and_imag(plan.transposed, columns)
    if plan.matrix and np.isfinite(plan.matrix[0]).all():
        matrix, exponents = plan.matrix
        found: Array = matrix.T @ columns
        return found if exponents is None else to_floats(ExtendedFloat(found, exponents[:, None]))
    if target._space == source._space and isinstance(target, Basis) and isinstance(source, Basis):
        last, first = (Dual(end if end.dimension else end[:width]) for end in (source, target))
        return compiler.convert(last, first, columns, 0)
    build = partial(_dense, plan.method, width, len(columns))
    return cached((_of_stage, plan.method, width), build).on_any(columns)


def _by_parts(operator: Operator, width: int, columns: Array) -> Array:
    match operator:
        case Labelled():
            return of_operator(operator.body, width, columns)
        case Product():
            return _of_factors(operator.parts, width, columns)
        case Sum():
            terms = [of_operator(term, width, columns) for term in operator.parts]
            return np.asarray(operator._combined(terms, FLOATS))
        case Submatrix():
            return _of_block(operator, width, columns)
        case Kronecker() if operator.indices.total is None:
            return _of_kronecker_product(operator, columns)
        case Transpose(operand=Map() as primal):
            return map_floats.apply(primal, resized(columns, primal.width or 0), 0)
        case Calculus():
            return _of_factors(banded_calculus.factors(operator), width, columns)
        case Projection():
            return _of_factors(operator.float_steps(width), width, columns)
    raise NoFastMethodError


def _of_factors(factors: Sequence[Operator], width: int, columns: Array) -> Array:
    """The factors are in the order of the matrix product."""
    *later, first = factors
    if later:
        columns = _of_factors(later, _height(first, width), columns)
    return of_operator(first, width, columns)


def _height(operator: Operator, width: int) -> int:
    """How many rows the first columns of an operator can reach."""
    if operator.height:
        return operator.height
    assert isinstance(operator, Map)
    is_change = isinstance(operator, Change)
    return width if is_change else len(map_floats.apply(operator, np.zeros(width), 0))


def _of_block(block: Submatrix, width: int, columns: Array) -> Array:
    rows = block._rows
    height = rows.start + (len(columns) - 1) * rows.step + 1
    spread = np.zeros((height, columns.shape[1]), columns.dtype)
    spread[rows] = columns
    stop = block._first_columns(width)[-1] + 1
    return of_operator(block.parts[0], stop, spread)[block._columns]


def _of_kronecker_product(product: Kronecker, columns: Array) -> Array:
    widths, heights = product.indices.sides, [factor.height or 0 for factor in product.parts]
    methods = [partial(of_operator, *pair) for pair in zip(product.parts, widths, strict=True)]
    columns = resized(columns, product.height or 0)
    return np.asarray(kronecker.along_axes(heights, widths, methods, columns))


def _whole(operator: Operator, width: int, height: int) -> Plan:
    """An operator's own transposed method, or else its sparse matrix, or else its dense one."""
    plan = operator.plan_for(width) if isinstance(operator, Map) else operator.float_plan()
    if plan and (transposed := plan.transposed) and operator.height:
        return Plan(lambda x: transposed(resized(x, operator.height or 0)), plan.nbytes)
    if max(width, height) > thresholds.SHORT_MAP:
        with suppress(NoFastMethodError):
            band = operator.apply(sparse_identity(width), FLOATS)
            return of_sparse(scipy_sparse.csr_array(padded(band, height))[:height].T)
    if isinstance(operator, Map):
        width = operator.width or width
        return _dense(partial(map_floats.apply, operator, axis=0), width, height)
    return _dense(plan.method if plan else operator.by_rounded_matrix, width, height)


def _dense(method: Method, width: int, height: int) -> Plan:
    sizes.require_floats(max(height, width), width)
    return of_matrix(resized(method(np.eye(width)), height).T)
