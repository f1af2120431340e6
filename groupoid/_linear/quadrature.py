"""Interpolation at the nodes of a family's Gauss or Lobatto rule, which are known only as balls."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np
from flint import acb, fmpq
from typing_extensions import override

from groupoid import limits
from groupoid._kernels import golub_welsch, three_term, ziv
from groupoid._kernels.chebyshev_points import ChebyshevPoints
from groupoid._kernels.double_double import DoubleDouble
from groupoid._kernels.extended_float import ExtendedFloat
from groupoid._kernels.golub_welsch import GaussRule, JacobiMatrix
from groupoid._kernels.three_term import Step
from groupoid._linear.interpolation import Interpolation
from groupoid._linear.node import Node
from groupoid._runtime.cache import cached
from groupoid._scalars.expression import Exact
from groupoid._scalars.reading import binary
from groupoid._scalars.rings import EXPRESSIONS, Balls, Ring, Scalar
from groupoid.errors import UnavailableError

_CLOSED_FORM = 256
"""Chebyshev's rules with more nodes than this use their closed form, which may be off by a bit."""


_MILD_EXPONENT = fmpq(1, 2)
"""With exponents up to this, the least of n weights is about 1 / n^2 of the largest, or more."""


class QuadratureInterpolation(Interpolation):
    """`basis` is on the nodes. `standard` and `orthonormal` are its family in those scalings."""

    is_exact = False
    has_costly_matrix = True

    def __init__(self, basis: Node, standard: Node, orthonormal: Node, *, has_ends: bool) -> None:
        super().__init__(basis._space.size, EXPRESSIONS, basis._longest_bits)
        sequence = standard._sequence(self.size)
        assert sequence is not None
        assert sequence.recurrence.weight is not None
        self.standard, self.orthonormal, self.recurrence = (
            standard,
            orthonormal,
            sequence.recurrence,
        )
        self._basis, self._weight = basis, sequence.recurrence.weight
        self._ends: Sequence[Exact] = (self._weight.ends or ()) if has_ends else ()
        self._points: dict[int, list[acb]] = {}

    @override
    def points(self, ring: Ring) -> list[Scalar]:
        if not isinstance(ring, Balls):
            raise UnavailableError(
                f"the nodes of {self._basis!r} are known only as floats: use a CoordinateArray "
                "and .to_numpy(), or Lagrange on its .nodes for exact numbers"
            )
        if ring.bits not in self._points:
            nodes = self.rule().nodes
            self._points[ring.bits] = golub_welsch.nodes_in_balls(self._steps, nodes, ring.bits)
        return self._points[ring.bits]

    @override
    def real_nodes(self) -> list[fmpq] | None:
        """The closed form of a long rule has only the digits of floats, so it is not used."""
        high, low = map(binary, self.jacobi_matrix().rule.nodes)
        return [a + b for a, b in zip(high, low, strict=True)]

    @property
    def has_even_weights(self) -> bool:
        """Whether the weight is Jacobi's, and falls off at the ends no faster than a low power."""
        form = self.recurrence.jacobi
        exponents = form and ziv.real_approximations([form.alpha, form.beta])
        return bool(exponents and max(exponents) <= _MILD_EXPONENT)

    def chebyshev_points(self) -> ChebyshevPoints | None:
        """The nodes in closed form, if they have one."""
        form, count, half = self.recurrence.jacobi, self.size, fmpq(1, 2)
        if form is None or not {form.alpha, form.beta} <= {-half, half}:
            return None
        (scale,) = ziv.real_approximations(form.variable[:1]) or [fmpq()]
        a, b = (half if exponent == half else -half for exponent in (form.alpha, form.beta))
        if not scale or (self._ends and (a, b) != (-half, -half)):
            return None
        if self._ends:
            return ChebyshevPoints(count - 1, range(count), (a, b), scale < 0)
        first, parts = 1 + (a == half), 2 * count + int(a + b + 1)
        return ChebyshevPoints(parts, range(first, first + 2 * count, 2), (a, b), scale < 0)

    def jacobi_matrix(self) -> JacobiMatrix:
        limits._require("exact_length", self.size, "to find the nodes would take {} degrees")
        return cached((JacobiMatrix, self._basis._identity), self._new_jacobi_matrix)

    def _new_jacobi_matrix(self) -> JacobiMatrix:
        steps = self.recurrence.sequence(range(self.size + 1)).real_steps
        ends = ziv.real_approximations(self._ends)
        if steps is None or ends is None:
            raise UnavailableError(f"{self._basis!r} has no real nodes: give real parameters")
        return JacobiMatrix(steps, ends)

    def rule(self) -> GaussRule:
        closed = self.chebyshev_points() if self.size > _CLOSED_FORM else None
        ends = ziv.real_interval(self._basis._home_interval)
        if closed is None or ends is None:
            return self.jacobi_matrix().rule
        limits._require("float_length", self.size, "the rule has {} nodes")
        nodes = DoubleDouble(closed.nodes(*ends), np.zeros(self.size))
        return GaussRule(nodes, ExtendedFloat(closed.weights()))

    def weights(self) -> ExtendedFloat:
        """In floats if the recurrence is stable at the nodes, and otherwise in balls."""
        mass = self._weight.mass
        if self.recurrence.is_stable:
            total = ExtendedFloat.of_balls(ziv.accurate_balls(lambda balls: [mass(balls)]))
            return self.rule().weights * total

        def christoffel_numbers(balls: Balls) -> list[acb]:
            rows = three_term.values(self._steps(balls), np.array(self.points(balls), object))
            norms = balls.scalars(self.recurrence.squared_norms(self.size))
            squares = (row * row / norm for norm, row in zip(norms, rows, strict=False))
            return list(mass(balls) / sum(squares))

        return ExtendedFloat.of_balls(ziv.accurate_balls(christoffel_numbers))

    def _steps(self, ring: Ring) -> list[Step]:
        steps = self.recurrence.steps(self.size + 1, ring)
        return golub_welsch.with_ends(steps, *ring.scalars(self._ends)) if self._ends else steps
