"""Floats outside the Jacobi class: NumPy's families, values at nodes, and transforms."""

import sys
import warnings
from functools import partial
from itertools import product

import numpy as np
from numpy import polynomial
from numpy.polynomial import legendre
from scipy.fft import dct

from groupoid import ChangeOfBasis, CoordinateArray, bases, convert, errors
from groupoid.bases import Cosine, Gauss, Haar, Lagrange, Laguerre, Lobatto, Standard
from tests.benchmarks.floats import job, normal
from tests.benchmarks.measure import duration, forget, heading, row, seconds, side_by_side
from tests.support import L, P, T

SERIES = {
    bases.Monomial: polynomial.Polynomial,
    bases.ChebyshevT: polynomial.Chebyshev,
    bases.Legendre: polynomial.Legendre,
    bases.Laguerre: polynomial.Laguerre,
    bases.Hermite: polynomial.Hermite,
    bases.HermiteE: polynomial.HermiteE,
}
WIDE, NARROW = (-1.234567890123456, 2.718281828459045), (-0.9876543210987654, 2.345678901234567)
DOMAINS = {"One domain": (None, None), "Two domains": (NARROW, WIDE)}


def against_numpy(new, old, domains, x):
    """How many times faster a first call is, and a repeated one."""

    def ends():
        pairs = zip((new, old), domains, strict=True)
        return [cls(domain=domain) if domain else cls() for cls, domain in pairs]

    def first():
        forget()
        target, source = ends()
        return (ChangeOfBasis(target, source) @ CoordinateArray(source, x)).values

    def peer():
        return SERIES[old](x, domains[1]).convert(domains[0], SERIES[new])

    ours, theirs = side_by_side(first, peer, rounds={10: 15, 100: 3, 1000: 1}[len(x)])
    return theirs / ours, theirs / side_by_side(job(*ends(), x), rounds=20)[0]


def numpys_families():
    heading(
        "Times faster than NumPy",
        "Length",
        "Pairs",
        "First call: least",
        "Median",
        "Repeated: least",
        "Median",
    )
    for (title, domains), length in product(DOMAINS.items(), (10, 100, 1000)):
        ratios = {}
        for new, old in product(SERIES, repeat=2):
            try:
                ratios[old.__name__, new.__name__] = against_numpy(
                    new, old, domains, normal(length)
                )
            except errors.FloatOverflowError:
                continue
        table = np.array(list(ratios.values()))
        figures = (f"{f(column):.3g}" for column in table.T for f in (np.min, np.median))
        row(title, f"{length:,}", len(ratios), *figures)
        slow = {
            pair: np.round(r, 2).tolist() for pair, r in ratios.items() if r[0] < 1 or r[1] < 20
        }
        print(*slow.items(), sep="\n", end="\n" * bool(slow), file=sys.stderr)


def within(title, peer_name, ours, peer, rounds=5):
    mine, theirs = side_by_side(ours, peer, rounds=rounds)
    row(title, peer_name, duration(mine), duration(theirs), f"{mine / theirs:.3g}")


def fitted(nodes):
    forget()
    return convert(CoordinateArray(Lagrange(nodes), np.exp(nodes)), P[: len(nodes)])


def at_gauss_nodes():
    forget()
    basis = Gauss(P[:4096])
    return convert(CoordinateArray(basis, np.exp(basis.nodes)), P[:4096])


def nodes_and_transforms():
    heading("Job", "Peer", "groupoid", "Peer's time", "Times its time")
    long, short = (job(L, Laguerre("1/2"), normal(n), first=True) for n in (2000, 200))
    within("`Laguerre('1/2')` to `Laguerre()`, 2,000, first call", "Itself at 200", long, short)
    for count in 256, 2000:
        x = polynomial.chebyshev.chebpts1(count)
        title = f"`Lagrange` on {count:,} Chebyshev points to `Legendre`, first call"
        peer = partial(legendre.legfit, x, np.exp(x), count - 1)
        within(title, "`legfit`", partial(fitted, x), peer, rounds=1 + 1000 // count)
    size, x = 2**20, normal(2**20)
    for rule, forward, back in (Gauss, 2, 3), (Lobatto, 1, 1):
        nodal, name = rule(T[:size]), f"`{rule.__name__}`"
        for title, ends, kind in [
            (f"{name} to `ChebyshevT`", (T[:size], nodal), forward),
            (f"`ChebyshevT` to {name}", (nodal, T[:size]), back),
            (f"{name} of `ChebyshevT` to `Legendre`", (P[:size], nodal), forward),
        ]:
            within(
                f"{title}, 2^20, repeated", f"`dct` {kind}", job(*ends, x), partial(dct, x, kind)
            )
    for cls in Haar, Cosine:
        for title, order in ("To", 1), ("From", -1):
            ours = job(*(cls(size), Standard(size))[::order], x)
            within(f"{title} `{cls.__name__}`, 2^20, repeated", "`dct` 2", ours, partial(dct, x))


def gauss_legendre():
    def peer():
        x, _ = legendre.leggauss(4096)
        return legendre.legfit(x, np.exp(x), 4095)

    ours, theirs = seconds(at_gauss_nodes), seconds(peer)
    title = "`Gauss(Legendre()[:4096])` to `Legendre`, nodes included"
    row(title, "`leggauss`, `legfit`", duration(ours), duration(theirs), f"{ours / theirs:.3g}")


def main():
    warnings.simplefilter("ignore", RuntimeWarning)
    numpys_families()
    nodes_and_transforms()
    gauss_legendre()
