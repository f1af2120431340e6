"""Everything that depends on a pair: the named rules that rewrite a path through the tree.

A rule's docstring is its reason. `FUSIONS` hold in every ring, and join two links into one.
`FLOAT_RULES` each find one stage of a conversion of floats, and the first that applies is taken.
What lies on either side of that stage is then a job of its own. Floats are never passed from one
link to the next unless a rule says so, since that may lose every digit.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from contextlib import suppress

import numpy as np

from groupoid._kernels import jacobi_sizes
from groupoid._kernels.extended_float import MODERATE_BITS, Array
from groupoid._linear import fallback, node_rules, sizes, thresholds
from groupoid._linear import plan as plans
from groupoid._linear.columns import NoFastMethodError
from groupoid._linear.composite import Product
from groupoid._linear.connection import Connection, banded_matrix, multipole_plan, salzer_plan
from groupoid._linear.dense import Dense
from groupoid._linear.elementary import Diagonal
from groupoid._linear.job import Job, Stage, jacobi_forms
from groupoid._linear.kronecker import Kronecker
from groupoid._linear.map import Intrinsic, Map
from groupoid._linear.node import Node, is_same
from groupoid._linear.operator import Operator, Transpose
from groupoid._linear.plan import Plan
from groupoid.errors import FloatOverflowError

_SHORT_CONDITION, _LONG_CONDITION = 1e3, 1e8
"""The worst condition at which LAPACK takes a short matrix of exact numbers, and a long one."""

_ROW_SPREAD = 32
"""Rows that differ in size by at most this factor all keep the contract's digits."""

# In every ring.


def recurrences_fuse(left: Operator, right: Operator) -> Operator | None:
    """Two recurrences give their connection coefficients in O(n^2), and skip the monomials."""
    if isinstance(left, Connection) and isinstance(right, Connection):
        is_through_powers = left.source.is_powers and right.target.is_powers
        return Connection(left.target, right.source, right.degrees) if is_through_powers else None
    return None


def kronecker_products_fuse(left: Operator, right: Operator) -> Operator | None:
    """The product of two Kronecker products is that of their factors, which are far smaller."""
    if (
        isinstance(left, Kronecker)
        and isinstance(right, Kronecker)
        and left.indices == right.indices
    ):
        return right.with_factors(list(map(_composed, left.parts, right.parts)))
    return None


def transposes_fuse(left: Operator, right: Operator) -> Operator | None:
    """A change between duals is the transpose of a primal one, which the other rules then serve."""
    if isinstance(left, Transpose) and isinstance(right, Transpose):
        return Transpose(_composed(right.operand, left.operand))
    return None


def _composed(left: Operator, right: Operator) -> Operator:
    """Here an operator that takes any ends is a change of basis, so two of them make one."""
    if isinstance(left, Intrinsic) and isinstance(right, Intrinsic):
        return right.with_ends(left.target, right.source)
    return Product([left, right])


# In floats.


def jacobi_class_by_multipole(job: Job) -> Stage | None:
    """Within the Jacobi class the multipole method takes O(n), and its transpose serves duals."""
    if job.count <= thresholds.SHORT or not job.jacobi_forms:
        return None
    primal = job.primal
    degrees = (primal.source if primal else job.source)._space.degrees.first(job.count)
    plan = _bounded_in_jacobi_class(job, multipole_plan(*job.jacobi_forms, degrees))
    if primal and plan.transposed:
        plan = plan._replace(method=plan.transposed, transposed=plan.method)
    return job.stage(plan)


def scaling_is_split_from_jacobi(job: Job) -> Stage | None:
    """A user's scaling of a Jacobi family is applied apart, so that the multipole method serves."""
    if job.is_short or not jacobi_forms(job.target._unscaled, job.source._unscaled, job.count):
        return None
    for end in job.ends:
        scaling = end.link.operator
        if isinstance(scaling, Diagonal) and not scaling.mass and _may_stand_alone(scaling):
            return Stage(end.link.target, end.link.source, scaling.float_plan())
    return None


def floats_only_link_stands_alone(job: Job) -> Stage | None:
    """A user's transform has no exact form to be multiplied into its neighbours."""
    for link in job.links:
        if link.uninverted.has_floats_only and (plan := link.operator.float_plan()):
            return Stage(link.target, link.source, plan)
    return None


def given_matrix_goes_to_lapack(job: Job) -> Stage | None:
    """A matrix of rounded floats is no more certain than a product or a solve with it would be.

    One of exact numbers may cancel against its neighbours, or lose digits that its inverse has.
    """
    for link in () if job.count <= thresholds.TINY else job.links:
        if not isinstance(dense := link.uninverted, Dense):
            continue
        if not dense.is_rounded:
            allowed = _LONG_CONDITION if job.count > thresholds.SHORT else _SHORT_CONDITION
            parent = link.target if dense is link.operator else link.source
            is_alone = len(job.links) == 1 or _is_safe_on_the_way(parent, job.count)
            if not (is_alone and dense.system and dense.system.condition <= allowed):
                continue
        if plan := link.operator.float_plan():
            return Stage(link.target, link.source, plan)
    return None


def _is_safe_on_the_way(basis: Node, count: int) -> bool:
    """Whether floats may stop in it: it is of tuples, on nodes, or orthogonal."""
    sequence = basis._sequence(count)
    is_orthogonal = sequence is not None and sequence.recurrence.weight is not None
    return not basis._space.variables or basis._is_nodal or is_orthogonal


def band_is_a_sparse_matrix(job: Job) -> Stage | None:
    """Between two recurrences a long matrix may have only a few diagonals, which take O(n)."""
    if job.count <= thresholds.MEDIUM or not job.sequences:
        return None
    target, source = job.sequences
    for end in job.sequences:
        end.recurrence.require_room(source.degrees[-1] + 1)
    with suppress(NoFastMethodError):
        return job.stage(plans.of_sparse(banded_matrix(target, source, in_range=True)))
    return None


def recurrences_in_floats(job: Job) -> Stage | None:
    """Salzer's recurrence gives the matrix in O(n^2) float operations, with any scalings in it."""
    has_connection = any(isinstance(link.operator, Connection) for link in job.links)
    if job.count <= thresholds.TINY or not (has_connection and job.sequences):
        return None
    plan = salzer_plan(*job.sequences, fallback.exactly(job.operator))
    return job.stage(_bounded_in_jacobi_class(job, plan)) if plan else None


def lone_link_has_its_own_plan(job: Job) -> Stage | None:
    """A single link has nothing to cancel against. A user's matrix has had its own rule."""
    link, *others = job.links
    plan = None if others or isinstance(link.uninverted, Dense) else link.operator.float_plan()
    return job.stage(plan) if plan else None


def accurate_end_link_stands_alone(job: Job) -> Stage | None:
    """A moderate scaling or an orthogonal transform loses no digits, so it is applied apart.

    A short path is better as one matrix, unless that is costly and every link is accurate.
    """
    operators = [link.operator for link in job.links]
    avoids_costly_matrix = any(map(_is_costly, operators)) and all(
        op.stands_alone for op in operators
    )
    if job.is_short and job.operator.is_exact and not avoids_costly_matrix:
        return None
    for link in job.links[-1], job.links[0]:
        if _may_stand_alone(link.operator) and (plan := link.operator.float_plan()):
            return Stage(link.target, link.source, plan)
    return None


def dual_of_a_permutation_is_itself(job: Job) -> Stage | None:
    """Covectors are reordered just as their vectors are, which spreads no nan."""
    primal = job.primal
    if not (primal and is_same(primal.target._same_vectors, primal.source._same_vectors)):
        return None
    plan = primal.inverse().float_plan()
    return job.stage(plan) if plan else None


def dual_is_the_transpose(job: Job) -> Stage | None:
    """Unless an exact matrix is quick to find, the primal plan is transposed, or gives the matrix.

    An error that is small beside a column of that matrix must be small beside each row too.
    """
    if not (primal := job.primal):
        return None
    is_inexact = primal.is_computed_in_floats or _is_costly(primal)
    if job.is_short and not is_inexact:
        return None
    plan = _accurate_recurrences(primal, job.count) or primal.float_plan()
    if not plan:
        return None
    if plan.transposed and not plan.matrix and (plan.loss < math.inf or is_inexact):
        length = plan.dense_length if plan.equation_sizes is None else 0  # A solve must stay one.
        return job.stage(
            Plan(plan.transposed, loss=plan.loss, transposed=plan.method, dense_length=length)
        )
    sizes.require_floats(job.count, job.count)
    try:
        matrix = plan.method(np.eye(job.count)).T
    except FloatOverflowError:
        return None
    is_from_float_nodes = primal.source._is_nodal and not job.has_plain_numbers
    is_accepted = is_inexact or is_from_float_nodes or _keeps_rows(plan, matrix)
    return job.stage(plans.of_matrix(matrix)) if is_accepted else None


def dual_of_a_stable_transform_stands_alone(job: Job) -> Stage | None:
    """A costly transform that loses no digits is applied apart, and so is its transpose."""
    for link in () if job.is_short else job.links:
        alone = Job(link.target, link.source, job.count, [link])
        stage = dual_is_the_transpose(alone) if _is_costly(link.operator) else None
        if stage and stage.plan.loss == 1:
            return stage
    return None


def _accurate_recurrences(primal: Map, count: int) -> Plan | None:
    target, source = primal.target._sequence(count), primal.source._sequence(count)
    if not (target and source) or count > thresholds.MAX_CACHED_LENGTH:
        return None
    return salzer_plan(target, source, fallback.exactly(primal), each_element=True)


def _keeps_rows(plan: Plan, transposed: Array) -> bool:
    """Whether each row of a plan's matrix is as accurate as its columns are."""
    is_level = abs(transposed).max() <= _ROW_SPREAD * abs(transposed).max(axis=0).min()
    return plans.is_moderate(transposed) and (plan.has_accurate_elements or bool(is_level))


def whole_path_is_rounded_once(job: Job) -> Stage:
    """No split is known to be safe, so exact numbers or balls go all the way. It is the slowest."""
    is_quick = job.has_plain_numbers and not job.source._space.factor_spaces
    if job.count > (thresholds.MEDIUM if is_quick else thresholds.SHORT):
        return job.stage(
            fallback.once_for_a_batch(job.operator, in_balls=not job.has_plain_numbers)
        )
    return job.stage(_bounded_in_jacobi_class(job, fallback.rounded_matrix(job.operator)))


FUSIONS: Sequence[Callable[[Operator, Operator], Operator | None]] = (
    recurrences_fuse,
    kronecker_products_fuse,
    transposes_fuse,
)

FLOAT_RULES: Sequence[Callable[[Job], Stage | None]] = (
    dual_of_a_permutation_is_itself,
    jacobi_class_by_multipole,
    scaling_is_split_from_jacobi,
    floats_only_link_stands_alone,
    given_matrix_goes_to_lapack,
    node_rules.values_at_nodes_come_from_a_table,
    node_rules.bernstein_goes_through_legendre,
    node_rules.quadrature_goes_through_its_family,
    node_rules.nodes_go_through_chebyshev,
    band_is_a_sparse_matrix,
    recurrences_in_floats,
    lone_link_has_its_own_plan,
    accurate_end_link_stands_alone,
    dual_is_the_transpose,
    dual_of_a_stable_transform_stands_alone,
    whole_path_is_rounded_once,
)


def _may_stand_alone(operator: Operator) -> bool:
    if isinstance(operator, Diagonal):
        return operator.in_floats.is_within(MODERATE_BITS)
    return operator.stands_alone


def _is_costly(operator: Operator) -> bool:
    return any(part.has_costly_matrix for part in operator.every_part())


def _bounded_in_jacobi_class(job: Job, plan: Plan) -> Plan:
    """There errors grow at most as a power of the length, which is known beforehand."""
    if not job.jacobi_forms:
        return plan
    stop = (job.primal or job).source._space.degrees.first(job.count)[-1] + 1
    return plan._replace(loss=jacobi_sizes.loss_bound(*job.jacobi_forms, stop))
