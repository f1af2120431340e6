"""Fit a quarter circle with Legendre polynomials, and turn the fit into Bézier control points."""

import numpy as np

from groupoid import CoordinateArray, convert
from groupoid.bases import Bernstein, Legendre
from groupoid.interop import from_numpy


def control_values(fit: CoordinateArray[Legendre]) -> CoordinateArray[Bernstein]:
    return convert(fit, Bernstein(len(fit.values) - 1, domain=fit.basis.domain))


if __name__ == "__main__":
    t = np.linspace(0, 1, 101)
    arc = np.cos(np.pi * t / 2), np.sin(np.pi * t / 2)
    x, y = (control_values(from_numpy(np.polynomial.Legendre.fit(t, part, 4))) for part in arc)
    for point in zip(x.values, y.values, strict=True):
        print("control point ({:.4f}, {:.4f})".format(*point))
    assert np.hypot(x(t) - arc[0], y(t) - arc[1]).max() < 0.002
    print("the curve is within 0.002 of the arc")
