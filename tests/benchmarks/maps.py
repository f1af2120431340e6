"""Derivatives, sparse matrices and covectors at length 100,000."""

import numpy as np
from numpy.polynomial import chebyshev, legendre

from groupoid import ChangeOfBasis, CoordinateArray, Coordinates
from groupoid.bases import Dual, Gegenbauer, Jacobi
from groupoid.operators import derivative, multiplication
from tests.benchmarks.measure import duration, forget, heading, row, seconds, side_by_side
from tests.support import M, P, T

SIZE = 100_000


def main():
    c, C2 = np.random.default_rng(0).normal(size=SIZE), Gegenbauer(2)
    heading("Derivative of 100,000 floats, first call", "groupoid", "NumPy", "Times faster")
    for basis, peer in (P, legendre.legder), (T, chebyshev.chebder):
        ours, theirs = side_by_side(
            lambda b=basis: (forget(), derivative(b, b) @ CoordinateArray(b, c)),
            lambda peer=peer: peer(c),
        )
        row(f"`{type(basis).__name__}`", duration(ours), duration(theirs), f"{theirs / ours:.1f}")
    heading("`to_scipy()` at size 100,000, first call", "Time")
    for title, operator in {
        "`ChebyshevT` to `Gegenbauer(2)`": ChangeOfBasis(C2, T),
        "The second derivative between those": derivative(C2, T, 2),
        "Multiplication by x between those": multiplication(C2, T, Coordinates(M, [0, 1])),
        "The same within `Gegenbauer(2)`": multiplication(C2, C2, Coordinates(M, [0, 1])),
    }.items():
        row(title, duration(seconds(operator[:SIZE].to_scipy)))
    heading("100,000 floats, repeated", "`f.dual() @ w`", "`f @ c`", "Times its time")
    for target, source in (T, P), (P, T), (Jacobi("3/4", "1/2"), Jacobi("1/4", "-1/3")):
        f = ChangeOfBasis(target, source)[:SIZE]
        ours, theirs = side_by_side(
            lambda f=f: f.dual() @ CoordinateArray(Dual(f.target), c),
            lambda f=f: f @ CoordinateArray(f.source, c),
        )
        row(
            f"`{source!r}` to `{target!r}`",
            duration(ours),
            duration(theirs),
            f"{ours / theirs:.2f}",
        )
