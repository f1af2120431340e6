"""Exact matrices and vectors, against python-flint and SymPy. Nothing is cached between rounds."""

from fractions import Fraction

import sympy
from flint import fmpq_mat

from groupoid import ChangeOfBasis, Coordinates, convert
from tests.benchmarks.measure import duration, heading, in_new_process, race, row
from tests.support import H, L, M, P, T

PAIRS = [(T, P), (P, T), (T, H), (T, L)]
SYMPY = {
    T: sympy.chebyshevt_poly,
    P: sympy.legendre_poly,
    H: sympy.hermite_poly,
    L: sympy.laguerre_poly,
}


def name(target, source):
    return f"`{source!r}` to `{target!r}`".replace("()", "")


def dense(matrix):
    return fmpq_mat(matrix._packed.rows())


def direct(target, source, degree, goal):
    def matrix(t, s):
        return ChangeOfBasis(t, s)[: degree + 1].matrix

    a, b = dense(matrix(M, target)), dense(matrix(M, source))
    assert dense(matrix(target, source)) == a.inv() * b
    job = f"Matrix, degree {degree}, {name(target, source)}"
    race(job, lambda: matrix(target, source), lambda: a.inv() * b, goal, rounds=3)


def product(target, middle, source):
    f, g = ChangeOfBasis(target, middle)[:301], ChangeOfBasis(middle, source)[:301]
    a, b = dense(f.matrix), dense(g.matrix)
    assert dense((f @ g).matrix) == a * b
    job = f"Product, degree 300, {name(target, source)} through `{type(middle).__name__}`"
    race(job, lambda: f.matrix @ g.matrix, lambda: a * b, 2)


def inverse(target, source):
    matrix = ChangeOfBasis(target, source)[:301].matrix
    a = dense(matrix)
    assert dense(matrix.inverse()) == a.inv()
    race(f"Inverse, degree 300, {name(target, source)}", matrix.inverse, a.inv, 2, rounds=3)


def vector(target, source):
    values = [Fraction(n % 19 - 9, n % 7 + 1) for n in range(201)]
    x = sympy.Symbol("x")

    def with_sympy():
        sympy.core.cache.clear_cache()
        terms = (SYMPY[source](n, x, polys=True) * sympy.Rational(c) for n, c in enumerate(values))
        rest, found = sum(terms, sympy.Poly(0, x)), []
        for n in reversed(range(len(values))):
            leading = SYMPY[target](n, x, polys=True)
            found.append(rest.nth(n) / leading.LC())
            rest -= leading * found[-1]
        return tuple(reversed(found))

    def ours():
        return convert(Coordinates(source, values), target).values

    assert ours() == with_sympy()
    race(f"Vector, degree 200, {name(target, source)}", ours, with_sympy, 50)


def long_vector(target, source):
    time, megabytes = in_new_process(
        "from groupoid import *; from groupoid.bases import *\n"
        "values = [f'{n % 19 - 9}/{n % 7 + 1}' for n in range(2001)]\n"
        f"convert(Coordinates({source!r}, values), {target!r}).values"
    )
    row(name(target, source), duration(time), f"{megabytes:.0f} MB", "1,000 MB")


def main():
    heading("Job", "groupoid", "Peer", "Times faster", "Target")
    for pair in PAIRS:
        direct(*pair, degree=300, goal=20)
    for route in [(T, M, P), (T, M, H), (P, T, H)]:
        product(*route)
    for pair in [(M, T), (T, P)]:
        inverse(*pair)
    for pair in PAIRS:
        vector(*pair)
    heading("One vector of degree 2,000", "Whole process", "Peak memory", "Target")
    for pair in PAIRS:
        long_vector(*pair)
