"""Between values at any real nodes and Chebyshev coefficients, on the interval from -1 to 1.

The matrix cos(k arccos t) is well conditioned if the nodes are well spread: W. Gautschi, "The
condition of Vandermonde-like matrices involving orthogonal polynomials", Linear Algebra and its
Applications 52/53 (1983). Its inverse needs no elimination: each column is the cosine transform of
a Lagrange polynomial's values at Chebyshev's points.
"""

from collections.abc import Callable, Sequence

import numpy as np
from flint import acb, fmpq

from groupoid._kernels import double_double, lagrange_table, ziv
from groupoid._kernels.double_double import DoubleDouble
from groupoid._kernels.extended_float import ExtendedFloat, Floats
from groupoid._runtime.lazy import scipy_fft
from groupoid._scalars.rings import Balls


def matrix(nodes: Sequence[fmpq]) -> Floats:
    """From the coefficients to the values, at nodes within the interval."""
    degrees = np.arange(len(nodes))
    turns = _to_the_last_digit(lambda balls: [acb(t).acos() / (2 * balls.pi()) for t in nodes])
    head, tail = double_double.veltkamp_split(turns.high)
    phases = np.outer(head, degrees)  # Exact, so that whole turns can be taken away.
    phases -= np.rint(phases)
    phases += np.outer(tail + turns.low, degrees)
    return np.cos(2 * np.pi * phases)


def inverse(nodes: DoubleDouble) -> ExtendedFloat:
    """From the values to the coefficients."""
    size = len(nodes.high)
    angles = [fmpq(2 * i + 1, 2 * size) for i in range(size)]
    points = _to_the_last_digit(lambda _: [acb(angle).cos_pi() for angle in angles])
    table = lagrange_table.table(nodes, points)
    exponents = table.exponent.max(axis=0)
    values = table.over(exponents)
    coefficients: Floats = scipy_fft.dct(values, axis=0, norm="forward", overwrite_x=True)
    coefficients[1:] *= 2
    return ExtendedFloat(coefficients, exponents)


def _to_the_last_digit(work: Callable[[Balls], Sequence[acb]]) -> DoubleDouble:
    return double_double.of_balls(ziv.accurate_balls(work, double_double.BITS))
