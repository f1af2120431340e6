"""Float conversions against NumPy, a discrete cosine transform and a bare matrix product."""

import warnings
from contextlib import suppress
from copy import copy
from itertools import pairwise, product

import numpy as np
from numpy import polynomial
from scipy.fft import dct

from groupoid import ChangeOfBasis, CoordinateArray
from groupoid._runtime import cache
from groupoid.bases import Jacobi
from groupoid.errors import ConditioningWarning
from tests.benchmarks.exact import name
from tests.benchmarks.measure import duration, heading, in_new_process, race, row, side_by_side
from tests.floating import reference
from tests.floating.test_accuracy import exact
from tests.support import H, L, P, T, catalogue

SERIES = {
    T: polynomial.Chebyshev,
    P: polynomial.Legendre,
    H: polynomial.Hermite,
    L: polynomial.Laguerre,
}
BOTH_WAYS = [(T, P), (P, T)]
JACOBI = Jacobi("3/4", "1/2"), Jacobi("1/4", "-1/3")


def normal(*shape):
    return np.random.default_rng(0).standard_normal(shape)


def job(target, source, x, *, first=False):
    def run():
        t, s = target, source
        if first:
            cache.clear()
            t, s = copy(t), copy(s)
        return (ChangeOfBasis(t, s) @ CoordinateArray(s, x)).values

    run()
    return run


def against_numpy(target, source, length, *, first):
    x = normal(length)
    title = f"{name(target, source)}, length {length:,}, {'first call' if first else 'repeated'}"

    def peer():
        return SERIES[source](x).convert(kind=SERIES[target])

    with np.errstate(all="ignore"):
        race(title, job(target, source, x, first=first), peer, rounds=9 if first else 300)


def within(title, ours, peer, rounds):
    mine, theirs = side_by_side(ours, peer, rounds=rounds, streak=4)
    row(title, duration(mine), duration(theirs), f"{mine / theirs:.3g}")


def against_dct(pair, length):
    x, title = normal(length), f"{name(*pair)}, length {length:,}"
    within(f"{title}, repeated", job(*pair, x), lambda: dct(x), 30)
    within(f"{title}, first call", job(*pair, x, first=True), lambda: dct(x), 3)


def worst_pair():
    x, errors = normal(100), []
    for target, source in product(catalogue(100), repeat=2):
        with suppress(OverflowError):
            error = abs(job(target, source, x)() - exact(target, source, x)).max()
            errors.append(error / (abs(ChangeOfBasis(target, source).to_numpy()) @ abs(x)).max())
    return max(errors)


def main():
    warnings.simplefilter("ignore", ConditioningWarning)
    heading("Job", "groupoid", "NumPy's `convert`", "Times faster")
    for pair in BOTH_WAYS:
        against_numpy(*pair, 10, first=False)
        against_numpy(*pair, 1000, first=True)
    against_numpy(L, H, 100, first=True)

    heading("Job", "groupoid", "`scipy.fft.dct`", "Times its time")
    for pair in BOTH_WAYS:
        for length in (10**5, 10**6):
            against_dct(pair, length)
    against_dct(JACOBI, 10**5)

    heading("Job", "groupoid", "`matrix @ array`", "Times its time")
    batch, matrix = normal(256, 1000), ChangeOfBasis(T, P)[:256].to_numpy()
    within("1,000 vectors of length 256", job(T, P, batch), lambda: matrix @ batch, 100)

    lengths = [10**power for power in range(1, 7)]
    heading("Repeated, and growth from the length before", *(f"{n:,}" for n in lengths))
    for pair in [*BOTH_WAYS, JACOBI]:
        times = [side_by_side(job(*pair, normal(n)), rounds=15)[0] for n in lengths]
        growth = (f"{duration(b)} (x{b / a:.1f})" for a, b in pairwise(times))
        row(name(*pair), duration(times[0]), *growth)

    heading("Error at length 4,096, over the largest result", "Measured")
    x = normal(4096)
    for pair in [*BOTH_WAYS, JACOBI]:
        true = reference.convert(*pair, x)
        row(name(*pair), f"{abs(job(*pair, x)() - true).max() / abs(true).max():.1e}")
    row("Every pair at length 100, over the largest of abs(M) abs(c)", f"{worst_pair():.1e}")

    heading("Job", "Peak memory of the process")
    _, megabytes = in_new_process(
        "import numpy; from groupoid import *; from groupoid.bases import *\n"
        "convert(CoordinateArray(Legendre(), numpy.ones(10**6)), ChebyshevT())"
    )
    row(f"{name(T, P)}, length 1,000,000", f"{megabytes:.0f} MB")
