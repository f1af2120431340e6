"""The matrices between Bernstein's basis of degree N and Legendre's on the same interval.

Control value i of P_k is (-1)^k Q_k(i), where Q_k is Hahn's polynomial with both parameters 0.
Their recurrence in i is stable from an end to the middle, and they are orthogonal over the i.
Z. Ciesielski, "The basis of B-splines in the space of algebraic polynomials", Ukrainian
Mathematical Journal 38 (1986).
"""

from __future__ import annotations

from itertools import accumulate
from operator import mul

import numpy as np
from flint import fmpq

from groupoid._kernels.double_double import DoubleDouble
from groupoid._kernels.extended_float import ExtendedFloat


def matrix(size: int, *, to_legendre: bool) -> ExtendedFloat:
    """From Bernstein coefficients to Legendre ones, or the other way."""
    table = _hahn_table(size)
    if not to_legendre:
        return table
    ratios = accumulate((fmpq(size - k, size + k) for k in range(1, size)), mul, initial=fmpq(1))
    weights = ExtendedFloat.rounded([ratio * (2 * k + 1) / size for k, ratio in enumerate(ratios)])
    return ExtendedFloat(table.mantissa.T, table.exponent.T) * weights[:, None]


def _hahn_table(size: int) -> ExtendedFloat:
    k, zeros = np.arange(size), np.zeros(size)
    value, before, exponent = DoubleDouble(zeros + 1, zeros), DoubleDouble(zeros, zeros), k * 0
    values, exponents = np.empty((size, size)), np.empty((size, size), int)
    for i in range((size + 1) // 2):
        values[-1 - i], values[i] = value.high + value.low, (value.high + value.low) * (-1) ** k
        exponents[-1 - i] = exponents[i] = exponent
        ahead, behind = (i + 1.0) * (i + 1 - size), i * (i - float(size))
        middle = value.times(DoubleDouble(ahead + behind + k * (k + 1), 0.0))
        value, before = middle.plus(before.times(DoubleDouble(-behind, 0.0))).over(ahead), value
        shift = np.frexp(abs(value.high) + abs(before.high))[1]
        value, before, exponent = value.shifted(-shift), before.shifted(-shift), exponent + shift
    return ExtendedFloat(values, exponents)
