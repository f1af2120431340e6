"""The determinant of a change of basis."""

import math

from groupoid._linear import planner
from groupoid._linear.change import Change
from groupoid._linear.composite import Product
from groupoid._linear.operator import Inverse, Operator
from groupoid._matrices import elements
from groupoid._scalars.expression import Exact
from groupoid._scalars.rings import Ring, Scalar


def of_change(change: Change) -> Exact:
    """Floats go factor by factor, since the exact inverse of their matrix has very long numbers."""
    if not (change.is_rounded and change.is_exact):
        return elements.determinant(change.matrix(change.ring))
    ends, size = (change.target, change.source), change.source._space.size
    planner.require_room(*ends, size, change.ring)
    return change.ring.exact(_by_factors(planner.route(*ends, size).operator, change.ring))


def _by_factors(operator: Operator, ring: Ring) -> Scalar:
    if isinstance(operator, Inverse):
        return 1 / _by_factors(operator.operand, ring)
    if isinstance(operator, Product) and all(f.height == f.width for f in operator.parts):
        return math.prod(_by_factors(factor, ring) for factor in operator.parts)
    return ring.scalar(elements.determinant(operator.matrix(operator.ring)))
