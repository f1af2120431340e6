"""Conversions in several variables."""

from fractions import Fraction

import numpy as np
import sympy

from groupoid import CoordinateArray, Coordinates, convert
from groupoid.bases import Tensor, TotalDegree, Zernike
from tests.benchmarks.floats import normal
from tests.benchmarks.measure import (
    duration,
    forget,
    heading,
    in_new_process,
    row,
    seconds,
    side_by_side,
)
from tests.support import M, P, T


def by_sympy(basis, values):
    variables = sympy.symbols("x y z")
    products = (sympy.Mul(*map(sympy.legendre, degrees, variables)) for degrees in basis.indices)
    return sympy.expand(sum(v * term for v, term in zip(values, products, strict=True)))


def main():
    array, ends = normal(1000, 1000), [Tensor(f[:1000], f[:1000]) for f in (P, T)]
    heading("Job", "groupoid", "Peer", "Peer's time", "Times faster")
    ours, theirs = side_by_side(
        lambda: convert(CoordinateArray(ends[0], array), ends[1]),
        lambda: convert(CoordinateArray(P, convert(CoordinateArray(P, array), T).values, 1), T),
        rounds=15,
    )
    title = "1,000 x 1,000 floats, `Legendre` to `ChebyshevT`"
    row(
        title,
        duration(ours),
        "Two of our own, along an axis",
        duration(theirs),
        f"{theirs / ours:.2f}",
    )
    values = [Fraction(n % 19 - 9, n % 7 + 1) for n in range(455)]

    def exactly():
        c = Coordinates(TotalDegree(P, P, P, degree=12), values)
        return convert(c, TotalDegree(M, M, M, degree=12)).values

    ours, theirs = (
        side_by_side(exactly, rounds=5)[0],
        seconds(lambda: by_sympy(TotalDegree(P, P, P, degree=12), values)),
    )
    title = "Exact, 3 variables, total degree 12, `Legendre` to `Monomial`"
    row(title, duration(ours), "SymPy's `expand`", duration(theirs), f"{theirs / ours:.0f}")

    heading("Floats, on a first call", "Time", "Also")
    time, megabytes = in_new_process(
        "import numpy; from groupoid import *; from groupoid.bases import *\n"
        "old, new = (TotalDegree(*[f()] * 10, degree=6) for f in (Legendre, Monomial))\n"
        "convert(CoordinateArray(old, numpy.ones(8008)), new)"
    )
    row("10 variables, total degree 6, whole process", duration(time), f"{megabytes:.0f} MB")
    for scaling in "standard", "probability":
        forget()
        c, found = CoordinateArray(Zernike(40, scaling=scaling), normal(861)), []
        target = Zernike(40, radius="9/10", scaling=scaling)
        time = seconds(lambda c=c, target=target, found=found: found.append(convert(c, target)))
        exact = (
            CoordinateArray.from_exact(convert(c.to_exact(), target)).values
            if scaling == "standard"
            else None
        )
        error = (
            ""
            if exact is None
            else f"Error {abs(found[0].values - exact).max() / np.abs(exact).max():.1e}"
        )
        row(f"`Zernike(40)` to 9/10 of the radius, {scaling} scaling", duration(time), error)
