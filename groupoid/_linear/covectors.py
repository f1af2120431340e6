"""The covectors of calculus: a derivative at a point, and a definite integral.

A family with a three-term recurrence gives them in O(n) operations. Otherwise they are found on the
reference basis. Either way, the transpose of a change of basis brings them to the basis asked for.
"""

import math
from collections.abc import Sequence
from contextlib import suppress

import numpy as np

from groupoid._kernels import recurrence_calculus
from groupoid._linear import planner, sizes, vectors
from groupoid._linear.calculus import Derivative, Integral, reference_vector
from groupoid._linear.change import Change
from groupoid._linear.node import Node, Reference
from groupoid._linear.operator import Transpose
from groupoid._linear.sequence import PolynomialSequence
from groupoid._linear.space import Key, Space
from groupoid._scalars import rings
from groupoid._scalars.expression import Exact
from groupoid._scalars.rings import Ring, Scalar
from groupoid.errors import BasisError


def covector(basis: Node, action: Derivative | Integral, x: Exact) -> list[Exact]:
    """The value at x of an action's result on each vector of a finite basis."""
    space, points = basis._space, [x, *action.points]
    ring = rings.joined(vectors.ring_for(points, basis), space.value_ring)
    bits = max(basis._longest_bits, sizes.longest_bits(points))
    sizes.require_degrees(space.degrees.stop or 0, bits, ring)
    point = ring.scalar(x)
    known, values = _on_family(basis, action, point, ring) or _on_terms(space, action, point, ring)
    return list(map(ring.exact, Transpose(Change(known, basis)).image(values, ring)))


def partial_derivatives(basis: Node, point: Sequence[Exact], orders: Sequence[int]) -> list[Exact]:
    """The value at a point of a derivative of each vector, with an order for each variable."""
    space = basis._space
    if space.has_calculus:
        return covector(basis, Derivative(orders[0]), point[0])
    ring = rings.joined(vectors.ring_for(point, basis), space.value_ring)
    sizes.require_degrees(space.size, 0, ring)
    if factored := basis._factored(np.arange(space.size)):
        found, start = np.full(space.size, ring.scalar(1), object), 0
        for factor, rows in zip(factored.factors, factored.positions.T, strict=True):
            own = slice(start, start := start + factor._space.variables)
            values = partial_derivatives(factor, point[own], orders[own])
            found *= np.array(ring.scalars(values), object)[rows]
        return list(map(ring.exact, found))
    parent = basis._parent_basis
    if above := (parent, basis._to_parent(space.size)) if parent else basis._ambient:
        parent, operator = above
        values = ring.scalars(partial_derivatives(parent, point, orders))
        return list(map(ring.exact, Transpose(operator).image(values, ring)))
    values = _on_monomials(space, ring.scalars(point), orders, ring)
    return list(map(ring.exact, Transpose(basis._to_parent(space.size)).image(values, ring)))


def _on_monomials(
    space: Space, point: Sequence[Scalar], orders: Sequence[int], ring: Ring
) -> list[Scalar]:
    """The derivative of each reference vector. Only a value needs no terms that are monomials."""

    def of_term(key: Key) -> Scalar:
        if not any(orders):
            return space.term_value(key, point, ring)
        each = zip(point, space.exponents(key), orders, strict=True)
        return math.prod(math.perm(n, k) * x ** max(n - k, 0) for x, n, k in each)

    every = (reference_vector(space, key, ring).items() for key in space.keys(space.size))
    return [sum((c * of_term(key) for key, c in terms), ring.scalar(0)) for terms in every]


def _on_terms(
    space: Space, action: Derivative | Integral, x: Scalar, ring: Ring
) -> tuple[Node, list[Scalar]]:
    zero, moments = ring.scalar(0), []
    for key in space.keys(space.size):
        terms = action(space, reference_vector(space, key, ring), ring).items()
        moments.append(sum((c * space.term_value(k, [x], ring) for k, c in terms), zero))
    return Reference(space), moments


def _on_family(
    basis: Node, action: Derivative | Integral, x: Scalar, ring: Ring
) -> tuple[Node, list[Scalar]] | None:
    """The nearest ancestor that is just a recurrence's polynomials, and the values on those."""
    for family in planner.ancestors(basis):
        sequence = family._sequence(basis._space.size)
        if sequence is None or sequence.scalings:
            continue
        recurrence, degrees = sequence.recurrence, sequence.degrees
        steps, kept = recurrence.steps_for(degrees, ring), slice(degrees.start, None, degrees.step)
        recurrence.require_room(degrees[-1] + 1)
        if isinstance(action, Derivative):
            return family, recurrence_calculus.derivatives(steps, x, action.order, ring)[kept]
        if (following := family._derivative_family) and (derived := following._sequence(1)):
            with suppress(BasisError):  # Modulo a prime, the next degree may not exist.
                start = ring.scalar(action.start)
                return family, _integrals(sequence, derived, start, x, ring)[kept]
    return None


def _integrals(
    sequence: PolynomialSequence, derived: PolynomialSequence, start: Scalar, x: Scalar, ring: Ring
) -> list[Scalar]:
    """The integral from `start` to x of the polynomial of each degree, kept or not."""
    stop = sequence.degrees[-1] + 1
    steps = sequence.recurrence.steps(stop + 1)
    weights = recurrence_calculus.antiderivatives(steps, derived.recurrence.steps(stop))
    lifted = sequence.recurrence.steps(stop + 1, ring) if ring.field.characteristic else steps
    lower, upper = (recurrence_calculus.derivatives(lifted, end, 0, ring) for end in (start, x))
    rises = [ring.scalar(0), *(b - a for a, b in zip(lower, upper, strict=True))]
    return [
        up * rises[n + 2] + level * rises[n + 1] + down * rises[n]
        for n, (up, level, down) in enumerate(map(ring.scalars, weights))
    ]
