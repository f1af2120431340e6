"""The float plans of any operator: its rounded matrix, and exact arithmetic on each vector."""

import numpy as np

from groupoid._kernels.extended_float import MODERATE_BITS, Array, ExtendedFloat
from groupoid._linear import plan as plans
from groupoid._linear import thresholds
from groupoid._linear.columns import padded
from groupoid._linear.operator import Operator
from groupoid._linear.plan import Plan, Rounded
from groupoid._linear.rounding import ExactMethod
from groupoid._runtime.cache import cached
from groupoid._scalars.rings import EXPRESSIONS


def exactly(operator: Operator, *, in_balls: bool = False) -> ExactMethod:
    """Balls are quicker than rationals if those would be very long."""
    return ExactMethod(operator.image, EXPRESSIONS if in_balls else operator.ring)


def rounded_matrix(operator: Operator, width: int | None = None) -> Plan:
    """The correctly rounded matrix, or its first columns."""
    parts = (padded(part, operator.height or 0) for part in operator.rounded(width))
    return plans.of_rounded(Rounded(*parts), exactly(operator))


def each_vector(operator: Operator, *, in_balls: bool = False) -> Plan:
    """Exact arithmetic on each vector, unless there are so many that a matrix is quicker."""
    one_by_one = exactly(operator, in_balls=in_balls)

    def method(columns: Array) -> Array:
        length, count = columns.shape
        # A matrix costs as much as `length` vectors, and may then prove to be out of range.
        if count < 2 * length or max(length, operator.height or 0) > thresholds.MAX_BATCH_LENGTH:
            return one_by_one(columns)
        matrix = cached(one_by_one, lambda: one_by_one(np.eye(length)))
        is_moderate = np.isfinite(matrix).all() and ExtendedFloat(matrix).is_within(MODERATE_BITS)
        return matrix @ columns if is_moderate else one_by_one(columns)

    return Plan(method, retry=one_by_one)
