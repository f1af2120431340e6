"""The one rule for a basis that has no recurrence: a step to its hub, and on from there."""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from flint import fmpq

from groupoid import limits
from groupoid._definitions.constructions import Alias, Combination, Normalised, Scaled, unscaled
from groupoid._definitions.definition import Definition, Interval
from groupoid._definitions.graded import Recurrence, Triangle
from groupoid._definitions.nodal import Nodal, Quadrature, Values
from groupoid._definitions.reference import reference
from groupoid._definitions.several import Radial
from groupoid._definitions.transforms import Controls, Wavelets, Waves
from groupoid._exact import rounding
from groupoid._floating import at_nodes, jacobi, methods, real, tuples
from groupoid._floating.conditioning import Gauge
from groupoid._floating.methods import Function, Plan
from groupoid._kernels import bernstein_legendre
from groupoid._kernels.extended_float import to_floats
from groupoid._kernels.gamma_ratio import Floats
from groupoid._numerics import quadrature
from groupoid._scalars import scalars
from groupoid.bases import ChebyshevT, ChebyshevU, ChebyshevV, ChebyshevW, Legendre
from groupoid.bases._options import OnDomain

_KINDS = {(-1, -1): ChebyshevT, (1, 1): ChebyshevU, (-1, 1): ChebyshevV, (1, -1): ChebyshevW}
"""By twice the exponents of their weights."""

_MODEST = 200
"""The most bits of a factor that is applied apart from the rest."""


class Route(NamedTuple):
    """A step from the source to a hub if `leaving`, and otherwise from a hub to the target."""

    hub: Definition
    step: Plan
    leaving: bool

    @property
    def nbytes(self) -> int:
        return self.step.nbytes


def find(target: Definition, source: Definition, length: int, *, is_cheap: bool) -> Route | None:
    """`is_cheap` says that the exact matrix is quickly found, if the ends have one."""
    for end, other, leaving in (source, target, True), (target, source, False):
        match end:
            case Scaled() if found := _of_multiples(end, other, length, leaving, is_cheap):
                return found
            case Quadrature() if end.standard.is_stable:
                return _of_rule(end, other, leaving)
            case Waves() if not (is_cheap and isinstance(other, Combination)):
                return _of_tuples(end, leaving)
            case _ if is_cheap:
                continue
            case Wavelets():
                return _of_tuples(end, leaving)
            case Values() if found := _of_values(end, other, leaving):
                return found
            case Controls() if found := _of_controls(end, other, leaving):
                return found
    return None


def _of_multiples(
    end: Scaled, other: Definition, length: int, leaving: bool, is_cheap: bool
) -> Route | None:
    """To the parent, if that has a faster route, and the factors are of a modest size."""
    core, theirs = unscaled(end), unscaled(other)
    if isinstance(core, Recurrence):
        is_faster = jacobi.applies(core, theirs) and not isinstance(end, Normalised)
        is_faster = not is_cheap and (
            is_faster or core == theirs or isinstance(theirs, Values | Controls)
        )
    else:
        is_faster = not (is_cheap and core.is_exact) or isinstance(end, Alias)
        is_faster = is_faster and not isinstance(core, Radial | Combination | Triangle)
    if not is_faster:
        return None
    if isinstance(end, Alias):
        return Route(end.parent, _plan(np.copy), leaving)
    factors = real.own_factors(end, length)
    if abs(factors.exponent).max() > _MODEST:
        return None
    column = to_floats(factors)[:, None]
    step = _plan((lambda x: x * column) if leaving else (lambda x: x / column), column.nbytes)
    return Route(end.parent, step, leaving)


def _of_tuples(end: Definition, leaving: bool) -> Route:
    return Route(reference(end.space), _plan(tuples.transform(end, leaving=leaving)), leaving)


def _of_rule(end: Quadrature, other: Definition, leaving: bool) -> Route:
    step: at_nodes.ByCosines | at_nodes.OnGrid | at_nodes.ByRule
    if (grid := quadrature.grid(end)) and end.home:
        kind = _KINDS[int(2 * grid.exponents[0]), int(2 * grid.exponents[1])]
        hub, first_kind = (_on(cls, end.home, end.size) for cls in (kind, ChebyshevT))
        is_first = kind is ChebyshevT
        step = at_nodes.ByCosines(grid) if is_first else at_nodes.OnGrid(grid, hub, first_kind)
    else:  # In any other scaling than that asked for, coefficients might underflow on the way.
        is_own = other == end.family or unscaled(other) == end.standard
        hub = other if is_own else end.orthonormal
        step = at_nodes.ByRule(end, hub)
    return Route(hub, _plan(step.coefficients if leaving else step.values, step.nbytes), leaving)


def _of_values(end: Values, other: Definition, leaving: bool) -> Route | None:
    """The hub is on the other end's interval if the nodes fill that, and otherwise on their own."""
    nodes, theirs = rounding.near(end.nodes), real.interval(other)
    if not nodes or len(nodes) < 2:
        return None
    core = unscaled(other)
    if isinstance(core, Recurrence) and core.weight and not (core.is_stable or leaving):
        return None  # A discrete family is far larger between its points than at them.
    ends = min(nodes), max(nodes)
    if theirs and jacobi.applies(other, other):
        gaps = ends[0] - min(theirs), max(theirs) - ends[1]
        if all(0 <= gap <= (ends[1] - ends[0]) * fmpq(4, len(nodes) ** 2) for gap in gaps):
            ends = theirs
    step = at_nodes.ByMatrix(nodes, ends)
    if leaving and not step.invert():
        return None
    plan = _plan(step.coefficients if leaving else step.values, step.nbytes)
    return Route(_on(ChebyshevT, ends, end.size), plan, leaving)


def _of_controls(end: Controls, other: Definition, leaving: bool) -> Route | None:
    """Legendre's basis is a safe hub only for those that are much like it."""
    size, hub = end.size, _on(Legendre, (end.left, end.right), end.size)
    if not (isinstance(other, Nodal) or jacobi.is_mild(other, hub)):
        return None
    limits._require("matrix_bytes", 64 * size**2, "the matrix needs about {} bytes")
    matrix = bernstein_legendre.matrix(size, leaving=leaving)
    exponents = matrix.exponent.max(axis=0)
    columns, ends = matrix.over(exponents), (hub, end) if leaving else (end, hub)
    product = methods.of_columns(columns, exponents)
    gauge = Gauge(ends[0], ends[1], (size, size), columns, exponents)
    return Route(hub, Plan(product, gauge, methods.ScaledProduct(columns, exponents)), leaving)


def _on(family: type[OnDomain], ends: Interval, size: int) -> Definition:
    return family(domain=list(map(scalars.public, ends)))[:size]._definition


def _plan(call: Callable[[Floats], Floats], nbytes: int = 0) -> Plan:
    def scaled_down(columns: Floats) -> Floats:
        return np.asarray(call(columns / 2.0**100) * 2.0**100)

    return Plan(Function(call, nbytes), retry=Function(scaled_down, 0))
