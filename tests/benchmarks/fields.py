"""Symbolic matrices, irrational parameters and a large prime field."""

import random

import numpy as np
import sympy

from groupoid import ChangeOfBasis, CoordinateArray, Coordinates, convert
from groupoid.bases import Gegenbauer, Jacobi, Lagrange
from groupoid.fields import GF
from tests.benchmarks.measure import duration, heading, row, seconds, side_by_side
from tests.support import M, P

PRIME = 2**255 - 19


def interpolation(count):
    rng, field = random.Random(0), GF(PRIME)
    nodes, values = ([rng.randrange(PRIME) for _ in range(count)] for _ in "nv")
    return lambda: convert(Coordinates(Lagrange(nodes).over(field), values), M.over(field)).values


def main():
    a, b, c, d = sympy.symbols("a b c d")
    irrational = CoordinateArray(Jacobi(sympy.sqrt(2), sympy.pi), np.cos(np.arange(100)))
    heading("Job, on a first call", "Time")
    for title, job in {
        "`Gegenbauer(a)` to `Gegenbauer(b)`, 21 x 21, `to_sympy()`": (
            ChangeOfBasis(Gegenbauer(b), Gegenbauer(a))[:21].to_sympy
        ),
        "`Jacobi(a, b)` to `Jacobi(c, d)`, 9 x 9": ChangeOfBasis(Jacobi(c, d), Jacobi(a, b))[
            :9
        ].to_sympy,
        "100 floats from `Jacobi(sqrt(2), pi)` to `Legendre`": lambda: convert(irrational, P),
    }.items():
        row(title, duration(seconds(job)))
    heading("Modulo 2^255 - 19", "1,000 nodes", "10,000 nodes", "Ratio")
    short, long = side_by_side(interpolation(1000), interpolation(10_000), rounds=3)
    row(
        "A vector from `Lagrange` to `Monomial`",
        duration(short),
        duration(long),
        f"{long / short:.1f}",
    )
