"""The nodes and weights of a Gauss rule, from the eigenvalues of its Jacobi matrix.

G. H. Golub and J. H. Welsch, "Calculation of Gauss quadrature rules", Mathematics of Computation
23 (1969). One step of Newton's method in double-double gives the last digits of both. Lobatto's
rule follows G. H. Golub, "Some modified matrix eigenvalue problems", SIAM Review 15 (1973).
"""

import math
from collections.abc import Callable, Iterator, Sequence
from itertools import accumulate, pairwise
from operator import mul
from typing import NamedTuple

import numpy as np
from flint import acb, arb

from groupoid._kernels import double_double, three_term
from groupoid._kernels.double_double import DoubleDouble
from groupoid._kernels.extended_float import Array, ExtendedFloat, Floats
from groupoid._kernels.three_term import Step
from groupoid._runtime.lazy import scipy_linalg
from groupoid._runtime.properties import cached_property
from groupoid._scalars import ball_arithmetic
from groupoid._scalars.expression import Exact
from groupoid._scalars.rings import Balls, Ring, Scalar

Steps = Callable[[Ring], Sequence[Step]]
"""Gives, in a ring, the steps that lead to the polynomial whose zeros are the nodes."""

_BLOCK = 16
"""So few steps of the recurrence cannot leave the range of floats between two rescalings."""

_NOISE = 2.0**-90
"""A node that is this small beside the spread of the nodes is a zero, found in double-double."""


class GaussRule(NamedTuple):
    """Ascending nodes, and their weights over the integral of the weight function."""

    nodes: DoubleDouble
    weights: ExtendedFloat


def with_ends(steps: Sequence[Step], left: Scalar, right: Scalar) -> list[Step]:
    """The same steps, but with the last changed so that its polynomial is zero at both ends."""
    *others, last = steps
    at_left = at_right = left * 0  # The ratio of each polynomial to the next.
    for a, b, c in others:
        at_left, at_right = 1 / (a * left + b - c * at_left), 1 / (a * right + b - c * at_right)
    third = last.a * (right - left) / (at_right - at_left)
    return [*others, Step(last.a, third * at_left - last.a * left, third)]


class JacobiMatrix:
    """The tridiagonal matrix with the diagonal alpha and the off-diagonal sqrt(beta).

    It is for u = (x - centre) / radius, in which the nodes are modest. Its polynomials q are
    orthonormal under weights that add up to 1, and polynomial k of the steps is norms[k] q[k].
    """

    def __init__(self, steps_in: Steps, ends: Sequence[Exact]) -> None:
        with ball_arithmetic.precision(double_double.WORKING_BITS):
            balls = Balls(double_double.WORKING_BITS)
            steps = steps_in(balls)
            betas = [step.c / (step.a * before.a) for before, step in pairwise(steps)]
            self.is_real = all(x.imag.contains(0) for step in steps for x in step)
            centre, radius = -steps[0].b / steps[0].a, betas[0].sqrt() if betas else acb(1)
            self._frame = double_double.of_balls([centre, radius])
            self._alphas = double_double.of_balls((-s.b / s.a - centre) / radius for s in steps)
            self._betas = double_double.of_balls([acb(), *(beta / radius**2 for beta in betas)])
            growth = (step.a * beta.sqrt() for step, beta in zip(steps, betas, strict=False))
            self.norms = ExtendedFloat.of_balls(list(accumulate(growth, mul, initial=acb(1))))
            square = math.prod((beta / radius**2 for beta in betas), start=acb(1))
            self._last_square = ExtendedFloat.of_balls([square])
            self._ends = double_double.of_balls(balls.scalars(ends))
        self.nbytes = 8 * self.norms.nbytes

    @cached_property
    def rule(self) -> GaussRule:
        u, weights = self._rule_in_u
        nodes = u.times(self._frame.at(1)).plus(self._frame.at(0))
        nodes.high[abs(nodes.high) < _NOISE * self._frame.high[1]] = 0
        if len(self._ends.high):
            nodes.high[[0, -1]], nodes.low[[0, -1]] = self._ends.at(self._ends.high.argsort())
        return GaussRule(nodes, weights)

    @cached_property
    def _rule_in_u(self) -> GaussRule:
        u = scipy_linalg.eigvalsh_tridiagonal(self._alphas.high, np.sqrt(self._betas.high[1:]))
        if self._alphas.high.any():
            return self._newton_step(u)
        mirror = abs(2 * np.arange(len(u)) - len(u) + 1) // 2  # The rule is symmetric.
        half, weights = self._newton_step((u - u[::-1])[len(u) // 2 :] / 2)
        signs = np.sign(2 * np.arange(len(u)) - len(u) + 1)
        return GaussRule(DoubleDouble(*(part[mirror] * signs for part in half)), weights[mirror])

    def _newton_step(self, u: Floats) -> GaussRule:
        """A weight is 1 over the sum of the q[k]^2. Here the polynomials are monic and rescaled."""
        zeros, exponents = np.zeros(len(u)), np.zeros(len(u), np.int32)
        value, before = DoubleDouble(zeros + 1, zeros), DoubleDouble(zeros, zeros)
        slope, slope_before, total, total_slope = zeros, zeros, zeros, zeros
        for k, (beta, beta_low) in enumerate(zip(*self._betas, strict=True)):
            total = total * beta + (total * beta_low + value.high**2)
            total_slope = total_slope * beta + 2 * value.high * slope
            alpha, offset = self._alphas.at(k), DoubleDouble(u, 0.0)
            if alpha.high:
                offset = offset.plus(DoubleDouble(-alpha.high, -alpha.low))
            slope, slope_before = value.high + offset.high * slope - beta * slope_before, slope
            behind = before.times(DoubleDouble(-beta, -beta_low))
            value, before = offset.times(value).plus(behind), value
            if k % 4 == 3:  # The totals hold squares of monic polynomials, which change fast.
                shift = -np.frexp(abs(value.high) + abs(before.high))[1]
                value, before = value.shifted(shift), before.shifted(shift)
                slope, slope_before = np.ldexp([slope, slope_before], shift)
                total, total_slope = np.ldexp([total, total_slope], 2 * shift)
                exponents = exponents - shift
        step = -value.high / slope
        weights = self._last_square / ExtendedFloat(total + step * total_slope, 2 * exponents)
        return GaussRule(double_double.two_sum(u, step), weights)

    def polynomials(self) -> Iterator[tuple[slice, Floats, Array]]:
        """Blocks (degrees, Q, e), where polynomial k at node i is Q[k, i] times 2^e[i]."""
        u, count = self._rule_in_u.nodes, len(self._betas.high)
        value, before, exponents = np.ones(count), np.zeros(count), np.zeros(count, np.int32)
        off_diagonal = np.append(np.sqrt(self._betas.high), 1)
        for first in range(0, count, _BLOCK):
            block = np.empty((min(_BLOCK, count - first), count))
            for k, row in enumerate(block, first):
                row[:] = value
                offset = (u.high - self._alphas.high[k]) + (u.low - self._alphas.low[k])
                following = (offset * value - off_diagonal[k] * before) / off_diagonal[k + 1]
                value, before = following, value
            yield slice(first, first + _BLOCK), block, exponents
            shift = np.frexp(abs(value) + abs(before))[1]
            (value, before), exponents = np.ldexp([value, before], -shift), exponents + shift


def nodes_in_balls(steps_in: Steps, nodes: DoubleDouble, bits: int) -> list[acb]:
    """The nodes to about this many bits, by Newton's method on the polynomial that they solve."""
    working = 2 * bits + 4 * len(nodes.high)  # Monomials lose a few bits for each degree.
    with ball_arithmetic.precision(working):
        balls = Balls(working)
        polynomial, _ = three_term.last_pair(steps_in(balls), three_term.first_pair(balls))
        slope, found = polynomial.derivative(), []
        for high, low in zip(*nodes, strict=True):
            x = acb(high) + low
            for _ in range((bits // 40).bit_length() + 1):  # Each doubles some 40 correct bits.
                x = (x - polynomial(x) / slope(x)).mid()
            # Twice the next step estimates the error. It is not a proven enclosure.
            error = 2 * abs(polynomial(x) / slope(x)).upper()
            found.append(acb(x.real + arb(0, error)))
    return found
