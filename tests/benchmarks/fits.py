"""Least-squares fits and orthogonal projections in floats, against NumPy."""

import numpy as np
from numpy.polynomial import Legendre, legendre

from groupoid import CoordinateArray, fit
from groupoid.bases import Selection, Standard, SubspaceBasis, Zernike
from groupoid.operators import projection
from tests.benchmarks.measure import duration, forget, heading, row, side_by_side
from tests.support import P

SAMPLES, TERMS = 100_000, 50


def compare(job, ours, peer):
    """A row for two ways to the same array."""
    expected = peer()
    difference = abs(ours().values - expected).max() / abs(expected).max()
    mine, theirs = side_by_side(lambda: (forget(), ours()), peer)
    row(job, duration(mine), duration(theirs), f"{mine / theirs:.2f}", f"{difference:.0e}")


def fits(rng):
    heading("100,000 samples, 50 terms", "`fit`", "NumPy", "Times its time", "Difference")
    x, w = rng.uniform(-1, 1, SAMPLES), rng.uniform(1, 9, SAMPLES)
    y, batch = rng.normal(size=SAMPLES), rng.normal(size=(SAMPLES, 20))
    for job, values, weights in (
        ("`Legendre`, against `legfit`", y, None),
        ("With weights", y, w),
        ("With one weight 10,000 times the rest", y, np.append(1e4, np.ones(SAMPLES - 1))),
        ("Complex values", y + 1j * w, None),
        ("A batch of 20", batch, None),
    ):
        compare(
            job,
            lambda values=values, weights=weights: fit(P[:TERMS], x, values, weights),
            lambda values=values, weights=weights: legendre.legfit(x, values, TERMS - 1, w=weights),
        )
    z = np.sqrt(rng.uniform(size=SAMPLES)) * np.exp(1j * np.pi * x)
    disc, points = Selection(Zernike(9), range(TERMS)), (z.real, z.imag)
    design = CoordinateArray(disc, np.eye(TERMS))(*points).T
    compare(
        "`Zernike`, against `lstsq` on a matrix that is ready",
        lambda: fit(disc, points, y),
        lambda: np.linalg.lstsq(design, y, rcond=None)[0],
    )


def projections(rng):
    heading("Projection", "groupoid", "NumPy", "Times its time", "Difference")
    space, data = Standard(500), rng.normal(size=(500, 1000))
    axes = np.linalg.svd(data, full_matrices=False)[0][:, :10].copy()
    components, samples = SubspaceBasis.from_columns(space, axes), CoordinateArray(space, data)
    compare(
        "1,000 vectors on 10 components of 500, first call, against `lstsq`",
        lambda: projection(components, space) @ samples,
        lambda: np.linalg.lstsq(axes, data, rcond=None)[0],
    )
    c, half = rng.normal(size=SAMPLES), SAMPLES // 2
    series, peer = CoordinateArray(P, c), Legendre(c)
    compare(
        "100,000 Legendre terms to 50,000, first call, against `truncate`",
        lambda: projection(P[:half], P) @ series,
        lambda: peer.truncate(half).coef,
    )
    down, cut = projection(components, space), projection(P[:half], P)
    for job, ours, theirs in (
        ("The first again, against `axes.T @ data`", lambda: down @ samples, lambda: axes.T @ data),
        ("The second again", lambda: cut @ series, lambda: peer.truncate(half).coef),
    ):
        difference = abs(ours().values - theirs()).max() / abs(theirs()).max()
        mine, its = side_by_side(ours, theirs, streak=5)
        row(job, duration(mine), duration(its), f"{mine / its:.2f}", f"{difference:.0e}")


def main():
    rng = np.random.default_rng(0)
    fits(rng)
    projections(rng)
