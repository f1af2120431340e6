"""The matrix in floats of an expression that uses its parts many times, as a high power does.

Each shared part is multiplied out once, so a power n takes O(log n) matrix products. As in
`numpy.linalg.matrix_power`, an element that is too small for a float becomes 0.
"""

from collections.abc import Generator
from functools import cache

import numpy as np

from groupoid._kernels.extended_float import Array
from groupoid._linear import columns as arrays
from groupoid._linear import sizes
from groupoid._linear.columns import Columns, NoFastMethodError
from groupoid._linear.map import Map
from groupoid._linear.operator import Operator
from groupoid._linear.unwind import Walk, unwind
from groupoid._scalars.rings import FLOATS
from groupoid.errors import FloatOverflowError


@np.errstate(all="ignore")
def matrix(whole: Map) -> Array | None:
    """`None` unless the map is computed in floats, and has too many factors to apply in turn."""
    if not (whole.is_computed_in_floats and whole.shared_parts and whole._goes_by_matrix):
        return None
    try:
        found: Array = _multiplied_out(whole)
    except NoFastMethodError:
        return None
    if not np.isfinite(found).all():
        raise FloatOverflowError(
            "the matrix of this power is too large for floats: divide the map by a number first"
        )
    return found


def _multiplied_out(whole: Map) -> Columns:
    known: dict[int, Columns] = {}
    identity = cache(np.eye)

    def visit(part: Operator, columns: Columns) -> Walk[Columns]:
        is_shared = part.parts and id(part) in whole.shared_parts
        return by_matrix(part, columns) if is_shared else part._visit(columns, FLOATS)

    def by_matrix(part: Operator, columns: Columns) -> Walk[Columns]:
        if id(part) not in known:
            walk = part._visit(units(part), FLOATS)
            known[id(part)] = (yield from walk) if isinstance(walk, Generator) else walk
        own = known[id(part)]
        return own if columns is units(part) else own[:, : columns.shape[0]] @ columns

    def units(part: Operator) -> Array:
        if part.height is None or part.width is None:
            raise NoFastMethodError
        sizes.require_floats(max(part.height, part.width), part.width)
        return identity(part.width)

    return arrays.padded(unwind(visit, (whole, units(whole))), whole.height or 0)
