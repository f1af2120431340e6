"""Exact matrices and vectors, against python-flint and SymPy. Nothing is cached between rounds."""

from fractions import Fraction

import sympy
from flint import fmpq_mat

from groupoid import ChangeOfBasis, Coordinates, convert
from groupoid._scalars.notation import fraction
from tests.benchmarks.measure import (
    duration,
    heading,
    in_new_process,
    race,
    row,
    side_by_side,
    times,
)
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


def direct(pairs, degree):
    """To `Fraction`s on both sides, by the same conversion; and to each side's own form."""
    heading(f"Matrix of degree {degree}", "groupoid", "Peer", "Times faster", "Without `Fraction`s")
    for target, source in pairs:
        ours, peers, listed, peers_listed = side_by_side(*rivals(target, source, degree), rounds=3)
        figures = duration(listed), duration(peers_listed), times(peers_listed / listed)
        row(name(target, source), *figures, times(peers / ours))


def rivals(target, source, degree):
    def matrix(t=target, s=source):
        return ChangeOfBasis(t, s)[: degree + 1].matrix

    def peer():
        return a.inv() * b

    def peer_listed():
        return [list(map(fraction, values)) for values in peer().tolist()]

    a, b = dense(matrix(M, target)), dense(matrix(M, source))
    assert matrix().tolist() == peer_listed()
    return matrix, peer, lambda: matrix().tolist(), peer_listed


def product(target, middle, source):
    f, g = ChangeOfBasis(target, middle)[:301], ChangeOfBasis(middle, source)[:301]
    a, b = dense(f.matrix), dense(g.matrix)
    assert dense((f @ g).matrix) == a * b
    job = f"Product, degree 300, {name(target, source)} through `{type(middle).__name__}`"
    race(job, lambda: f.matrix @ g.matrix, lambda: a * b, rounds=3)


def inverse(target, source):
    matrix = ChangeOfBasis(target, source)[:301].matrix
    a = dense(matrix)
    assert dense(matrix.inverse()) == a.inv()
    race(f"Inverse, degree 300, {name(target, source)}", matrix.inverse, a.inv, rounds=3)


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
    race(f"Vector, degree 200, {name(target, source)}", ours, with_sympy, rounds=2)


def long_vector(target, source):
    time, megabytes = in_new_process(
        "from groupoid import *; from groupoid.bases import *\n"
        "values = [f'{n % 19 - 9}/{n % 7 + 1}' for n in range(2001)]\n"
        f"convert(Coordinates({source!r}, values), {target!r}).values"
    )
    row(name(target, source), duration(time), f"{megabytes:.0f} MB")


def main():
    direct(PAIRS, degree=300)
    heading("Job", "groupoid", "Peer", "Times faster")
    for route in [(T, M, P), (T, M, H), (P, T, H)]:
        product(*route)
    for pair in [(M, T), (T, P)]:
        inverse(*pair)
    for pair in PAIRS:
        vector(*pair)
    heading("One vector of degree 2,000", "Whole process", "Peak memory")
    for pair in PAIRS:
        long_vector(*pair)
