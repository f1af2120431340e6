"""The Gauss rules of Chebyshev's four kinds, and their transforms by the DCT in O(n log n).

J. C. Mason and D. C. Handscomb, Chebyshev Polynomials (2003), sections 4.7 and 8.2.
"""

from typing import Any, NamedTuple

import numpy as np
from flint import fmpq
from numpy.typing import NDArray

from groupoid._kernels import double_double
from groupoid._kernels.extended_float import Floats
from groupoid._kernels.jacobi_connection import JacobiConnection
from groupoid._kernels.refinement import refined
from groupoid._runtime.lazy import scipy_fft


class ChebyshevPoints(NamedTuple):
    """The nodes t = cos(pi m / denominator), for each m among the numerators."""

    denominator: int
    numerators: range
    exponents: tuple[fmpq, fmpq]
    """The exponents of the weight, each 1/2 or -1/2."""
    is_reversed: bool
    """Whether x falls as t rises."""

    @property
    def has_ends(self) -> bool:
        return self.numerators.start == 0

    @property
    def ascending(self) -> NDArray[np.int_]:
        """The numerators, in the order of their x."""
        numerators = np.arange(self.numerators.start, self.numerators.stop, self.numerators.step)
        return numerators if self.is_reversed else numerators[::-1]

    def nodes(self, left: fmpq, right: fmpq) -> Floats:
        """The ascending nodes in x, on the interval whose ends t = -1 and t = 1 stand for."""
        centre, radius = double_double.of_rationals([(left + right) / 2, (right - left) / 2]).high
        nodes = centre + radius * np.sin(
            np.pi / (2 * self.denominator) * (self.denominator - 2 * self.ascending)
        )
        if self.has_ends:
            nodes[[0, -1]] = double_double.of_rationals(sorted((left, right))).high
        return np.asarray(nodes)

    def weights(self) -> Floats:
        """The weight of each node, over their sum."""
        m, (a, b) = self.ascending, self.exponents
        sine, cosine = (
            np.sin(np.pi / (2 * self.denominator) * k) for k in (m, self.denominator - m)
        )
        weights = sine ** float(2 * a + 1) * cosine ** float(2 * b + 1)
        weights[(m == 0) | (m == self.denominator)] /= 2
        return np.asarray(weights / weights.sum())


class FirstKindTransform:
    """Gauss's or Lobatto's rule of the first kind, each of which is one cosine transform."""

    nbytes = 0

    def __init__(self, points: ChebyshevPoints) -> None:
        self._has_ends = points.has_ends
        self._by_angle = slice(None, None, 1 if points.is_reversed else -1)
        self._doubled = slice(1, -1 if self._has_ends else None)

    def analysis(self, values: Floats) -> Floats:
        """The coefficients, from the values at the nodes."""
        kind = 1 if self._has_ends else 2
        found: Floats = scipy_fft.dct(values[self._by_angle], kind, axis=0, norm="forward")
        found[self._doubled] *= 2
        return found

    def synthesis(self, coefficients: Floats) -> Floats:
        """The values at the nodes, from the coefficients."""
        halved = coefficients / 2
        halved[0] = coefficients[0]
        if self._has_ends:
            halved[-1] = coefficients[-1]
        found: Floats = scipy_fft.dct(halved, 1 if self._has_ends else 3, axis=0, overwrite_x=True)
        return found[self._by_angle]

    def transposed_analysis(self, coefficients: Floats) -> Floats:
        """The polynomials are orthogonal on the nodes, so this is a synthesis, rescaled."""
        weights, squared_norms = self._orthogonality(len(coefficients))
        return weights * self.synthesis(coefficients / squared_norms)

    def transposed_synthesis(self, values: Floats) -> Floats:
        """The inverse of `transposed_analysis`."""
        weights, squared_norms = self._orthogonality(len(values))
        return squared_norms * self.analysis(values / weights)

    def _orthogonality(self, count: int) -> tuple[Floats, Floats]:
        """As columns: the weights of the nodes, and the polynomials' squared norms under those."""
        weights, squared_norms = np.ones((2, count, 1))
        if self._has_ends:
            weights[[0, -1]] = 1 / 2
        squared_norms[self._doubled] = 1 / 2
        return weights, squared_norms * weights.sum()


class OtherKindTransform:
    """Gauss's rules of the other three kinds, whose nodes are among those of a longer transform."""

    def __init__(self, points: ChebyshevPoints, to_first_kind: JacobiConnection) -> None:
        self._size, self._to_first_kind = points.denominator + 1, to_first_kind
        self._places, self._weights = points.ascending, points.weights()[:, None]
        self.nbytes = to_first_kind.nbytes + 2 * self._weights.nbytes

    def analysis(self, values: Floats) -> Floats:
        """The coefficients, from the values at the nodes."""
        return refined(self._by_quadrature, self.synthesis, values)

    def synthesis(self, coefficients: Floats) -> Floats:
        """The values at the nodes, from the coefficients."""
        terms = self._to_first_kind(coefficients.T).T
        return self._cosine_sums(terms, np.arange(len(terms)))[self._places]

    def _by_quadrature(self, values: Floats) -> Floats:
        moments = self._cosine_sums(values * self._weights, self._places)[: len(values)]
        return self._to_first_kind.transposed(moments.T).T

    def _cosine_sums(self, terms: Floats, numerators: NDArray[Any]) -> Floats:
        spread = np.zeros((self._size, terms.shape[1]))
        spread[numerators] = terms
        spread[1:-1] /= 2
        return np.asarray(scipy_fft.dct(spread, 1, axis=0, overwrite_x=True))
