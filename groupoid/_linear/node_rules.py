"""The float rules for a path that ends at nodes, or in Bernstein's basis. `rules.py` lists them."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress

import numpy as np
from flint import fmpq

from groupoid._kernels import (
    bernstein_legendre,
    bernstein_table,
    chebyshev_vandermonde,
    double_double,
    jacobi_connection,
    lagrange_table,
    ziv,
)
from groupoid._kernels.chebyshev_points import FirstKindTransform, OtherKindTransform
from groupoid._kernels.double_double import DoubleDouble
from groupoid._kernels.extended_float import ExtendedFloat, to_floats
from groupoid._kernels.jacobi_connection import JacobiConnection
from groupoid._kernels.quadrature_transform import QuadratureTransform
from groupoid._linear import intermediate, sizes, thresholds
from groupoid._linear import plan as plans
from groupoid._linear.interpolation import (
    BernsteinToMonomials,
    Interpolation,
    LagrangeInterpolation,
)
from groupoid._linear.job import End, Job, Stage, jacobi_forms
from groupoid._linear.node import Node, is_same
from groupoid._linear.plan import Plan
from groupoid._linear.quadrature import QuadratureInterpolation
from groupoid._linear.sequence import Interval

_MOST = fmpq(3, 4)
"""Nodes that span this share of an interval are taken to be meant for it."""

_WELL_SPREAD = 50
"""Nodes are well spread if values of size 1 give no Chebyshev coefficient larger than this."""


def bernstein_goes_through_legendre(job: Job) -> Stage | None:
    """The Bernstein-Legendre matrix has a stable recurrence. It suits only ends like Legendre."""
    for end in () if job.is_short else job.ends:
        if not isinstance(bernstein := end.to_parent, BernsteinToMonomials):
            continue
        legendre = intermediate.legendre(end.basis._space, bernstein.ends)
        forms = jacobi_forms(end.other, legendre, job.count)
        is_alike = forms and jacobi_connection.is_like_chebyshev(forms[0])
        if is_alike or (
            not end.is_source and _has_nodes_within(end.other, bernstein.ends, job.count)
        ):
            sizes.require_floats(2 * job.count, job.count)  # Each has an exponent too.
            matrix = bernstein_legendre.matrix(job.count, to_legendre=end.is_source)
            return end.stage(
                legendre, plans.of_extended(matrix)._replace(has_accurate_elements=True)
            )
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
        return _transform_stage(end, own, FirstKindTransform(points), thresholds.MAX_FFT_MATRIX)
    to_first = JacobiConnection(first.form, own.form, rule.size)
    return _transform_stage(end, own, OtherKindTransform(points, to_first), thresholds.MEDIUM)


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
    return _transform_stage(end, family, QuadratureTransform(matrix, norms), thresholds.MEDIUM)


def _transform_stage(
    end: End,
    family: Node,
    transform: FirstKindTransform | OtherKindTransform | QuadratureTransform,
    dense_length: int,
) -> Stage:
    method = transform.analysis if end.is_source else transform.synthesis
    plan = plans.stable(method, transform.nbytes, dense_length=dense_length)
    if isinstance(transform, FirstKindTransform):
        back = transform.transposed_analysis if end.is_source else transform.transposed_synthesis
        plan = plan._replace(transposed=back)
    return end.stage(family, plan)


def values_at_nodes_come_from_a_table(job: Job) -> Stage | None:
    """The values of Lagrange's and of Bernstein's polynomials are products, so nothing cancels."""
    plan = None if job.is_short else table_at_nodes(job.target, job.source)
    return job.stage(plan) if plan else None


def table_at_nodes(target: Node, source: Node) -> Plan | None:
    """The plan to any number of real nodes, from given nodes or from Bernstein's basis."""
    if not target._is_nodal or source._is_graded or source._parent_basis:
        return None
    new, old = (end._to_parent(end._space.size) for end in (target, source))
    if not isinstance(new, Interpolation):
        return None
    if not isinstance(old, LagrangeInterpolation | BernsteinToMonomials):
        return None
    sizes.require_floats(2 * max(new.size, old.size), old.size)
    if not (points := new.real_nodes()):
        return None
    found = (
        _of_lagrange(old, points) if isinstance(old, Interpolation) else _of_bernstein(old, points)
    )
    return plans.of_extended(found)._replace(has_accurate_elements=True) if found else None


def _of_lagrange(basis: Interpolation, points: Sequence[fmpq]) -> ExtendedFloat | None:
    if not (nodes := basis.real_nodes()) or len(nodes) == 1:
        return None
    given, wanted = (_split(_on(min(nodes), max(nodes), each)) for each in (nodes, points))
    if not (given and wanted and lagrange_table.are_apart(given)):
        return None
    return lagrange_table.table(given, wanted)


def beyond_degree(basis: Node, count: int) -> Plan | None:
    """By how much the values at real nodes miss the polynomial through `count` well-spread ones."""
    interpolation = basis._to_parent(basis._space.size)
    nodes = interpolation.real_nodes() if isinstance(interpolation, Interpolation) else None
    split = _split(_on(min(nodes), max(nodes), nodes)) if nodes else None
    if not (split and lagrange_table.are_apart(split)):
        return None
    used = np.array(lagrange_table.leja_order(split.high, count))
    others = np.setdiff1d(np.arange(len(split.high)), used)
    weights = to_floats(lagrange_table.table(split.at(used), split.at(others)))
    return Plan(
        lambda values: values[others] - weights @ values[used],
        weights.nbytes,
        absolute=lambda errors: errors[others] + abs(weights) @ errors[used],
        dense_length=thresholds.MAX_BATCH_LENGTH
        if 2 * count > len(split.high)
        else thresholds.SHORT_MAP,
    )


def _of_bernstein(basis: BernsteinToMonomials, points: Sequence[fmpq]) -> ExtendedFloat | None:
    if not (ends := ziv.real_interval(basis.ends)):
        return None
    return bernstein_table.table(basis.size - 1, [(t + 1) / 2 for t in _on(*ends, points)])


def nodes_go_through_chebyshev(job: Job) -> Stage | None:
    """On well-spread nodes Chebyshev's Vandermonde matrix is well conditioned."""
    for end in () if job.is_short else job.ends:
        if isinstance(interpolation := end.to_parent, LagrangeInterpolation):
            nodes = interpolation.real_nodes()
            if nodes and len(nodes) > 1:
                sizes.require_floats(len(nodes), len(nodes))
                if stage := (_from_nodes if end.is_source else _to_nodes)(end, nodes):
                    return stage
    return None


def _from_nodes(end: End, nodes: Sequence[fmpq]) -> Stage | None:
    """Other nodes serve too if the other end is like Chebyshev on them, as nothing can cancel."""
    forms = jacobi_forms(end.other, end.other, len(nodes))
    theirs = ziv.real_interval(end.other._home_interval)
    is_alike = bool(theirs and forms and jacobi_connection.is_like_chebyshev(forms[0]))
    is_alike &= bool(theirs and max(nodes) - min(nodes) >= _MOST * abs(theirs[1] - theirs[0]))
    ends = theirs if theirs and is_alike else _interval(end, nodes)
    scaled = _split(_on(*ends, nodes))
    if not (scaled and lagrange_table.are_apart(scaled)):
        return None
    plan = plans.of_extended(chebyshev_vandermonde.inverse(scaled))
    matrix = plan.plain_matrix
    if matrix is not None and abs(matrix).sum(axis=1).max() <= _WELL_SPREAD:
        plan = plan._replace(loss=1.0 if abs(scaled.high).max() <= 1 else plan.loss)
    elif not is_alike:
        return None
    return end.stage(intermediate.chebyshev(end.basis._space, ends), plan)


def _to_nodes(end: End, nodes: Sequence[fmpq]) -> Stage | None:
    sequence = end.other._sequence(len(nodes))
    weight = sequence and sequence.recurrence.weight
    if weight and weight.is_discrete:
        return None  # A discrete family is far larger between its points than at them.
    ends = _interval(end, nodes)
    plan = plans.of_matrix(chebyshev_vandermonde.matrix(_on(*ends, nodes)))
    return end.stage(intermediate.chebyshev(end.basis._space, ends), plan)


def _interval(end: End, nodes: Sequence[fmpq]) -> tuple[fmpq, fmpq]:
    """The other end's interval if the nodes fill that, and otherwise their own."""
    ends, theirs = (min(nodes), max(nodes)), ziv.real_interval(end.other._home_interval)
    if theirs and jacobi_forms(end.other, end.other, len(nodes)):
        # Chebyshev's own n nodes stop short of the ends by under 1 / n^2 of the width.
        gaps = ends[0] - min(theirs), max(theirs) - ends[1]
        if all(0 <= gap <= (ends[1] - ends[0]) * fmpq(4, len(nodes) ** 2) for gap in gaps):
            return theirs
    return ends


def _on(left: fmpq, right: fmpq, points: Sequence[fmpq]) -> list[fmpq]:
    """The points in the variable that runs from -1 to 1 on an interval."""
    return [(2 * x - left - right) / (right - left) for x in points]


def _split(points: Sequence[fmpq]) -> DoubleDouble | None:
    with suppress(OverflowError):
        return double_double.of_rationals(points)
    return None
