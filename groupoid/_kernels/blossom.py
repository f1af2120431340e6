"""The blossom, or polar form, of a spline's piece, as weights on its B-spline coefficients.

With equal arguments it is a value, and this is de Boor's recurrence. With the knots of a finer
spline it is one of that spline's coefficients, and this is the Oslo algorithm.

L. Ramshaw, "Blossoms are polar forms", Computer Aided Geometric Design 6 (1989).
E. Cohen, T. Lyche and R. Riesenfeld, "Discrete B-splines and subdivision techniques",
Computer Graphics and Image Processing 14 (1980).
"""

from collections.abc import Sequence
from math import comb

import numpy as np

from groupoid._kernels.extended_float import Array


class Blossoms:
    """Of the pieces that start at the knots with these `positions`. Numbers may be of any ring."""

    def __init__(self, knots: Array, degree: int, positions: Array) -> None:
        self._degree, self._one = degree, knots[positions] * 0 + 1
        self._near = {i: knots[positions + i] for i in range(1 - degree, degree + 1)}
        self.columns = positions[:, None] + np.arange(-degree, 1)
        """A row for each piece: the B-splines that are not zero on it."""

    def at(self, arguments: Sequence[Array | None]) -> Array:
        """A row of weights for each piece. `None` stands for the direction of the x axis."""
        weights = [self._one]
        for level, x in enumerate(arguments, 1):
            following = [0] * (level + 1)
            for j, weight in enumerate(weights):
                left, right = self._near[j + 1 - level], self._near[j + 1]
                width = right - left
                down, up = (-1, 1) if x is None else (right - x, x - left)
                following[j] = following[j] + weight * (down / width)
                following[j + 1] = weight * (up / width)
            weights = following
        return np.stack(weights, axis=1)

    def taylor(self, x: Array, order: int) -> Array:
        """The weights that give each piece's derivative at its x, over the order's factorial."""
        arguments = [x] * (self._degree - order) + [None] * order
        return np.asarray(self.at(arguments) * comb(self._degree, order))
