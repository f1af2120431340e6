"""Solve u'' + x u = f on [-1, 1] with sparse maps: the ultraspherical spectral method."""

import numpy as np
from scipy.sparse import vstack
from scipy.sparse.linalg import spsolve

from groupoid import CoordinateArray, Coordinates, convert
from groupoid.bases import ChebyshevT, Gegenbauer, Monomial
from groupoid.operators import derivative, evaluation, multiplication

T, C = ChebyshevT(), Gegenbauer(2)
X = Coordinates(Monomial(), [0, 1])


def solve(f: CoordinateArray[ChebyshevT], left: float, right: float) -> CoordinateArray[ChebyshevT]:
    """In Gegenbauer(2) both terms are banded. Two equations give way to the values at the ends."""
    size = f.shape[0]
    operator = derivative(C, T, order=2) + multiplication(C, T, by=X)
    at_ends = [CoordinateArray.from_exact(evaluation(T[:size], x)).values for x in (-1, 1)]
    matrix = vstack([np.array(at_ends), operator[:size].to_scipy()[:-2]], format="csc")
    return CoordinateArray(T, spsolve(matrix, np.r_[left, right, convert(f, C).values[:-2]]))


if __name__ == "__main__":
    # The solution is to be sin(3x).
    points = np.polynomial.chebyshev.chebpts1(30)
    f = np.polynomial.chebyshev.chebfit(points, (points - 9) * np.sin(3 * points), 29)
    u = solve(CoordinateArray(T, f).resized(200), np.sin(-3), np.sin(3))
    x = np.linspace(-1, 1, 1001)
    assert abs(u(x) - np.sin(3 * x)).max() < 1e-13
    print("the solution is right to 1e-13")
