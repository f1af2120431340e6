"""Everything that depends on a pair: the named rules that rewrite a path through the tree.

A rule's docstring is its reason. `FUSIONS` hold in every ring, and join two links into one.
`FLOAT_RULES` each find one stage of a conversion of floats, and the first that applies is taken.
What lies on either side of that stage is then a job of its own. Floats are never passed from one
link to the next unless a rule says so, since that may lose every digit.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence

import numpy as np
from flint import fmpq

from groupoid._kernels import bernstein_legendre, jacobi_connection, ziv
from groupoid._kernels.chebyshev_points import FirstKindTransform, OtherKindTransform
from groupoid._kernels.chebyshev_vandermonde import ChebyshevVandermonde
from groupoid._kernels.extended_float import MODERATE_BITS, ExtendedFloat
from groupoid._kernels.jacobi_connection import JacobiConnection
from groupoid._kernels.quadrature_transform import QuadratureTransform
from groupoid._linear import fallback, intermediate, sizes, thresholds
from groupoid._linear import plan as plans
from groupoid._linear.composite import Product
from groupoid._linear.connection import Connection, multipole_plan, salzer_plan
from groupoid._linear.elementary import Diagonal
from groupoid._linear.interpolation import BernsteinToMonomials, LagrangeInterpolation
from groupoid._linear.job import End, Job, Stage, jacobi_forms
from groupoid._linear.kronecker import Kronecker
from groupoid._linear.map import Intrinsic
from groupoid._linear.node import Node, is_same
from groupoid._linear.operator import Operator, Transpose
from groupoid._linear.plan import MatrixProduct, Plan
from groupoid._linear.quadrature import QuadratureInterpolation
from groupoid._linear.sequence import Interval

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
    plan = multipole_plan(*job.jacobi_forms, degrees)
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


def bernstein_goes_through_legendre(job: Job) -> Stage | None:
    """The Bernstein-Legendre matrix has a stable recurrence. It suits only ends like Legendre."""
    for end in () if job.is_short else job.ends:
        if not isinstance(bernstein := end.to_parent, BernsteinToMonomials):
            continue
        legendre = intermediate.legendre(end.basis._space, bernstein.ends)
        forms = jacobi_forms(end.other, legendre, job.count)
        is_alike = forms and jacobi_connection.is_like_chebyshev(forms[0])
        if is_alike or _has_nodes_within(end.other, bernstein.ends, job.count):
            sizes.require_floats(2 * job.count, job.count)  # Each has an exponent too.
            matrix = bernstein_legendre.matrix(job.count, to_legendre=end.is_source)
            exponents = matrix.exponent.max(axis=0)
            return end.stage(legendre, plans.of_scaled_columns(matrix.over(exponents), exponents))
    return None


def _has_nodes_within(basis: Node, ends: Interval, count: int) -> bool:
    """Outside their interval Legendre's polynomials outgrow Bernstein's, and so do their errors."""
    region = (basis._graded_relative or basis)._region(count, None) if basis._is_nodal else None
    outer = ziv.real_interval(ends)
    return bool(region and outer and all(min(outer) <= x <= max(outer) for x in region.ends))


def quadrature_goes_through_its_family(job: Job) -> Stage | None:
    """At a rule's own nodes its family's matrix is orthogonal, and for Chebyshev's it is a DCT."""
    for end in job.ends:
        rule = end.to_parent
        if isinstance(rule, QuadratureInterpolation) and rule.recurrence.is_stable:
            return _by_cosines(end, rule) or _by_quadrature(end, rule)
    return None


def _by_cosines(end: End, rule: QuadratureInterpolation) -> Stage | None:
    points, space, ends = rule.chebyshev_points(), end.basis._space, end.basis._home_interval
    if not (points and ends):
        return None
    own = intermediate.chebyshev(space, ends, points.exponents)
    first = intermediate.chebyshev(space, ends)
    if own.form == first.form:
        return _transform_stage(end, own, FirstKindTransform(points))
    to_first = JacobiConnection(first.form, own.form, rule.size)
    return _transform_stage(end, own, OtherKindTransform(points, to_first))


def _by_quadrature(end: End, rule: QuadratureInterpolation) -> Stage:
    """In any other scaling of the family than that asked for, coefficients might underflow."""
    relative, core = end.basis._graded_relative, end.other._unscaled
    is_own = is_same(core, rule.standard) or (relative and is_same(core, relative._unscaled))
    family, matrix = end.other if is_own else rule.orthonormal, rule.jacobi_matrix()
    sequence, standard = family._sequence(rule.size), rule.standard._sequence(rule.size)
    assert sequence is not None
    assert standard is not None
    norms = matrix.norms if (factors := sequence.factors) is None else matrix.norms * factors
    if not is_same(family._unscaled, rule.standard):  # It is monic.
        slopes = [fmpq(1), *(step.a for step in standard.real_steps or ())]
        norms = norms / ExtendedFloat.rounded(slopes).cumprod()
    return _transform_stage(end, family, QuadratureTransform(matrix, norms))


def nodes_go_through_chebyshev(job: Job) -> Stage | None:
    """On well-spread nodes Chebyshev's Vandermonde matrix is well conditioned."""
    for end in () if job.is_short else job.ends:
        if isinstance(interpolation := end.to_parent, LagrangeInterpolation):
            nodes = ziv.real_approximations(interpolation.nodes)
            if nodes and len(nodes) > 1 and (stage := _by_vandermonde(end, nodes)):
                return stage
    return None


def _by_vandermonde(end: End, nodes: Sequence[fmpq]) -> Stage | None:
    """The interval is the other end's if the nodes fill that, and otherwise their own."""
    sequence, ends = end.other._sequence(len(nodes)), (min(nodes), max(nodes))
    weight = sequence and sequence.recurrence.weight
    if weight and weight.is_discrete and not end.is_source:
        return None  # A discrete family is far larger between its points than at them.
    theirs = ziv.real_interval(end.other._home_interval)
    if theirs and jacobi_forms(end.other, end.other, len(nodes)):
        # Chebyshev's own n nodes stop short of the ends by under 1 / n^2 of the width.
        gaps = ends[0] - min(theirs), max(theirs) - ends[1]
        if all(0 <= gap <= (ends[1] - ends[0]) * fmpq(4, len(nodes) ** 2) for gap in gaps):
            ends = theirs
    matrix = ChebyshevVandermonde(nodes, *ends)
    if end.is_source and not matrix.invert():
        return None
    return _transform_stage(end, intermediate.chebyshev(end.basis._space, ends), matrix)


def recurrences_in_floats(job: Job) -> Stage | None:
    """Salzer's recurrence gives the matrix in O(n^2) float operations, with any scalings in it."""
    has_connection = any(isinstance(link.operator, Connection) for link in job.links)
    if job.count <= thresholds.TINY or not (has_connection and job.sequences):
        return None
    plan = salzer_plan(*job.sequences, fallback.exactly(job.operator))
    return job.stage(_unmeasured_in_jacobi_class(job, plan)) if plan else None


def lone_link_has_its_own_plan(job: Job) -> Stage | None:
    """A single link has nothing to cancel against. A short transform is quicker as a matrix."""
    link, *others = job.links
    is_better_as_matrix = (
        job.is_short and link.operator.stands_alone and not _is_costly(link.operator)
    )
    if others or is_better_as_matrix:
        return None
    plan = link.operator.float_plan()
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


def dual_of_a_transform_is_its_transpose(job: Job) -> Stage | None:
    """Where an exact matrix is costly, the primal plan is transposed, or gives the matrix."""
    if not (job.primal and _is_costly(job.primal) and (plan := job.primal.float_plan())):
        return None
    if plan.transposed and plan.is_well_conditioned:
        return job.stage(plans.stable(plan.transposed, plan.nbytes, transposed=plan.method))
    sizes.require_floats(job.count, job.count)
    matrix = plan.method(np.eye(job.count)).T
    return job.stage(Plan(MatrixProduct(matrix), matrix.nbytes, False, matrix=(matrix, None)))


def whole_path_is_rounded_once(job: Job) -> Stage:
    """No split is known to be safe, so exact numbers or balls go all the way. It is the slowest."""
    is_quick = job.has_plain_numbers and not job.source._space.factor_spaces
    if job.count > (thresholds.MEDIUM if is_quick else thresholds.SHORT):
        return job.stage(fallback.each_vector(job.operator, in_balls=not job.has_plain_numbers))
    return job.stage(_unmeasured_in_jacobi_class(job, fallback.rounded_matrix(job.operator)))


FUSIONS: Sequence[Callable[[Operator, Operator], Operator | None]] = (
    recurrences_fuse,
    kronecker_products_fuse,
    transposes_fuse,
)

FLOAT_RULES: Sequence[Callable[[Job], Stage | None]] = (
    jacobi_class_by_multipole,
    scaling_is_split_from_jacobi,
    floats_only_link_stands_alone,
    bernstein_goes_through_legendre,
    quadrature_goes_through_its_family,
    nodes_go_through_chebyshev,
    recurrences_in_floats,
    lone_link_has_its_own_plan,
    accurate_end_link_stands_alone,
    dual_of_a_transform_is_its_transpose,
    whole_path_is_rounded_once,
)


def _transform_stage(
    end: End,
    family: Node,
    transform: FirstKindTransform | OtherKindTransform | QuadratureTransform | ChebyshevVandermonde,
) -> Stage:
    method = transform.analysis if end.is_source else transform.synthesis
    return end.stage(family, plans.stable(method, transform.nbytes))


def _may_stand_alone(operator: Operator) -> bool:
    if isinstance(operator, Diagonal):
        return operator.in_floats.is_within(MODERATE_BITS)
    return operator.stands_alone


def _is_costly(operator: Operator) -> bool:
    return any(part.has_costly_matrix for part in operator.every_part())


def _unmeasured_in_jacobi_class(job: Job, plan: Plan) -> Plan:
    """Skip the condition estimate: Jacobi connection coefficients grow only polynomially."""
    return plan._replace(is_well_conditioned=True) if job.jacobi_forms else plan
