"""Between values at any real nodes and Chebyshev coefficients on an interval that holds them.

The matrix cos(k arccos t) is well conditioned if the nodes are well spread: W. Gautschi, "The
condition of Vandermonde-like matrices involving orthogonal polynomials", Linear Algebra and its
Applications 52/53 (1983).
"""

from collections.abc import Sequence

import numpy as np
from flint import acb, fmpq

from groupoid import limits
from groupoid._kernels import double_double
from groupoid._kernels.extended_float import Floats
from groupoid._kernels.refinement import refined
from groupoid._scalars import ball_arithmetic

_WELL_CONDITIONED = 1e6
"""Up to this norm of the inverse, one step of refinement restores the digits that it loses."""


class ChebyshevVandermonde:
    def __init__(self, nodes: Sequence[fmpq], left: fmpq, right: fmpq) -> None:
        limits._require("matrix_bytes", 24 * len(nodes) ** 2, "the matrix needs about {} bytes")
        degrees = np.arange(len(nodes))
        with ball_arithmetic.precision(double_double.BITS):
            angles = (acb((2 * x - left - right) / (right - left)).acos() for x in nodes)
            turns = double_double.of_balls(angle / (2 * acb.pi()) for angle in angles)
        head, tail = double_double.veltkamp_split(turns.high)
        phases = np.outer(head, degrees)  # Exact, so that whole turns can be taken away.
        phases -= np.rint(phases)
        phases += np.outer(tail + turns.low, degrees)
        self._matrix = self._inverse = np.cos(2 * np.pi * phases)
        self.nbytes = 2 * self._matrix.nbytes

    def invert(self) -> bool:
        """Prepare for `analysis`, and say whether the nodes are well enough spread for that."""
        try:
            self._inverse = np.linalg.inv(self._matrix)
        except np.linalg.LinAlgError:
            return False
        return bool(abs(self._inverse).sum(axis=1).max() < _WELL_CONDITIONED)

    def analysis(self, values: Floats) -> Floats:
        """The coefficients, from the values at the nodes."""
        return refined(self._inverse.__matmul__, self.synthesis, values)

    def synthesis(self, coefficients: Floats) -> Floats:
        """The values at the nodes, from the coefficients."""
        return self._matrix @ coefficients
