"""Splines in floats, against SciPy."""

import tracemalloc

import numpy as np
from scipy import interpolate

from groupoid import CoordinateArray, convert, fit
from groupoid.bases import BSpline, PiecewisePowers
from groupoid.interop import from_scipy
from tests.benchmarks.measure import duration, forget, heading, row, side_by_side


def cubic(rng, count):
    breaks = np.sort(rng.uniform(size=count))
    knots = np.r_[[breaks[0]] * 3, breaks, [breaks[-1]] * 3]
    return interpolate.BSpline(knots, rng.normal(size=count + 2), 3), breaks


def peak_bytes(action):
    forget()
    tracemalloc.start()
    action()
    found = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return found


def jobs(rng, scale):
    """Each as a name, our way, SciPy's way, and SciPy's result in our layout."""
    theirs, breaks = cubic(rng, 100_000 // scale)
    c, powers = from_scipy(theirs), PiecewisePowers(breaks, 3)

    def first_call():
        forget()
        given = CoordinateArray(BSpline(theirs.t, 3), theirs.c)
        return convert(given, PiecewisePowers(breaks, 3)).values

    def to_powers():
        return interpolate.PPoly.from_spline(theirs).c[::-1, 3:-3].T

    yield "A cubic on 100,000 knots to `PiecewisePowers`, first call", first_call, to_powers
    yield "The same, repeated", lambda: convert(c, powers).values, to_powers

    short, ends = cubic(rng, 10_000 // scale)
    extra = rng.uniform(ends[0], ends[-1], 1000 // scale)

    def inserted():
        forget()
        return convert(from_scipy(short), BSpline(np.sort(np.r_[short.t, extra]), 3)).values

    def one_by_one():
        found = short
        for knot in extra:
            found = found.insert_knot(knot)
        return found.c[: len(found.t) - 4]

    yield "Insert 1,000 knots into 10,000, first call", inserted, one_by_one

    points = np.linspace(breaks[0], breaks[-1], 1_000_000 // scale)
    yield "Evaluate the first cubic at a million points", lambda: c(points), lambda: theirs(points)

    knots, samples = (
        np.r_[[0] * 3, np.linspace(0, 1, 10_000 // scale), [1] * 3],
        np.sin(99 * points),
    )
    yield (
        "Fit 10,000 knots to those points",
        lambda: fit(BSpline(knots, 3), points, samples).values,
        lambda: interpolate.make_lsq_spline(points, samples, knots, method="norm-eq").c,
    )


def main():
    heading("Job", "groupoid", "SciPy", "Times its time", "Difference", "Memory", "At a tenth")
    every = (jobs(np.random.default_rng(0), scale) for scale in (1, 10))
    for (job, ours, peer), (_, smaller, _) in zip(*every, strict=True):
        expected = peer()
        difference = (abs(ours() - expected).max(axis=0) / abs(expected).max(axis=0)).max()
        mine, theirs = side_by_side(ours, peer, streak=2)
        memory = (f"{peak_bytes(action) / 1e6:.1f} MB" for action in (ours, smaller))
        row(
            job,
            duration(mine),
            duration(theirs),
            f"{mine / theirs:.2f}",
            f"{difference:.0e}",
            *memory,
        )
