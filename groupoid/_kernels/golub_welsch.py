"""The nodes and weights of a Gauss rule, from the eigenvalues of its Jacobi matrix.

G. H. Golub and J. H. Welsch, "Calculation of Gauss quadrature rules", Mathematics of Computation
23 (1969). One step of Newton's method in double-double gives the last digits of both. Lobatto's
rule follows G. H. Golub, "Some modified matrix eigenvalue problems", SIAM Review 15 (1973).
"""

from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import accumulate, pairwise
from typing import NamedTuple

import numpy as np
from flint import acb, arb, fmpq

from groupoid._kernels import double_double, three_term
from groupoid._kernels.double_double import DoubleDouble, shortened
from groupoid._kernels.extended_float import Array, ExtendedFloat, Floats
from groupoid._kernels.three_term import Step
from groupoid._runtime.lazy import scipy_linalg
from groupoid._runtime.properties import cached_property
from groupoid._scalars import ball_arithmetic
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


def with_ends(
    steps: Sequence[Step],
    left: Scalar,
    right: Scalar,
    *,
    rounded: Callable[[Scalar], Scalar] = lambda x: x,
) -> list[Step]:
    """The same steps, but with the last changed so that its polynomial is zero at both ends."""
    *others, last = steps
    at_left = at_right = left * 0  # The ratio of each polynomial to the next.
    for a, b, c in others:
        at_left = rounded(1 / (a * left + b - c * at_left))
        at_right = rounded(1 / (a * right + b - c * at_right))
    third = last.a * (right - left) / (at_right - at_left)
    return [*others, Step(last.a, third * at_left - last.a * left, third)]


class JacobiMatrix:
    """The tridiagonal matrix with the diagonal alpha and the off-diagonal sqrt(beta).

    It is for u = (x - centre) / radius, in which the nodes are modest. Its polynomials q are
    orthonormal under weights that add up to 1, and polynomial k of the steps is norms[k] q[k].
    """

    def __init__(self, steps: Sequence[Step], ends: Sequence[fmpq]) -> None:
        """The steps are fractions, exact or very near, so FLINT's precision plays no part."""
        steps = with_ends(steps, ends[0], ends[1], rounded=shortened) if ends else steps
        betas = [step.c / (step.a * before.a) for before, step in pairwise(steps)]
        centre, first = -steps[0].b / steps[0].a, betas[0] if betas else fmpq(1)
        radius = fmpq(2) ** ((first.p.bit_length() - first.q.bit_length()) // 2)
        scaled = [beta / radius**2 for beta in betas]
        self._frame = double_double.of_rationals([centre, radius])
        self._alphas = double_double.of_rationals((-s.b / s.a - centre) / radius for s in steps)
        self._betas = double_double.of_rationals([fmpq(), *scaled])
        growth = (step.a**2 * beta for step, beta in zip(steps, betas, strict=False))
        signs = np.cumprod([1.0, *(1 if step.a > 0 else -1 for step in steps[:-1])])
        self.norms = ExtendedFloat.rounded(_running_products(growth)).sqrt() * signs
        self._last_square = ExtendedFloat.rounded(_running_products(scaled)[-1:])
        self._ends = double_double.of_rationals(ends)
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


def _running_products(factors: Iterable[fmpq]) -> list[fmpq]:
    return list(accumulate(factors, lambda a, b: shortened(a * b), initial=fmpq(1)))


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
