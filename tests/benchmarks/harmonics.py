"""Spherical harmonics. The last row needs pyshtools, which is no dependency of the project."""

import importlib
import importlib.util
import tracemalloc
from functools import partial

import numpy as np
from scipy.spatial.transform import Rotation

from groupoid import CoordinateArray, convert
from groupoid.bases import RealHarmonics, Standard, VectorBasis
from tests.benchmarks.floats import normal
from tests.benchmarks.measure import duration, forget, heading, row, seconds, side_by_side

ANGLES = 0.3, 1.1, -2.0


def geodetic(degree, *, is_turned=False):
    matrix = Rotation.from_euler("ZYZ", ANGLES).as_matrix()
    frame = VectorBasis.from_columns(Standard(3), matrix) if is_turned else None
    return RealHarmonics(degree, scaling="probability", condon_shortley=False, frame=frame)


def memory(job, values):
    """The most that a first call allocates, with its result and all that it caches."""
    forget()
    tracemalloc.start()
    job()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return f"{peak / 1e6:.3g} MB", f"{peak / values.nbytes:.1f}"


def compare(title, job, values, name, peer):
    ours, theirs = side_by_side(job, peer, rounds=9)
    row(title, duration(ours), name, duration(theirs), f"{ours / theirs:.2f}", *memory(job, values))


def first_rotation(values):
    forget()
    degree = round(len(values) ** 0.5) - 1
    return convert(CoordinateArray(geodetic(degree), values), geodetic(degree, is_turned=True))


def against_pyshtools(title, degree):
    if not importlib.util.find_spec("pyshtools"):
        print(f"\n{title}: skipped, since pyshtools is not installed.")
        return
    values, (n, m) = normal((degree + 1) ** 2), np.array(geodetic(degree).indices).T
    places, array = ((m < 0).astype(int), n, abs(m)), np.zeros((2, degree + 1, degree + 1))
    array[places] = values
    theirs = importlib.import_module("pyshtools").SHCoeffs.from_array(array)
    peer = partial(theirs.rotate, *ANGLES, degrees=False)
    assert np.allclose(peer().coeffs[places], first_rotation(values).values, 0, 1e-10)
    compare(title, partial(first_rotation, values), values, "pyshtools' `rotate`", peer)


def main():
    heading("Job", "groupoid", "Peer", "Peer's time", "Ratio", "Peak memory", "Times the input")
    values, stored = normal(2191**2), normal(2191**2).copy()
    target = RealHarmonics(2190, scaling="orthonormal", condon_shortley=True)
    job = partial(convert, CoordinateArray(geodetic(2190), values), target)
    title = "Change scaling and phase at degree 2,190, repeated"
    compare(title, job, values, "Multiplying by a stored array", lambda: values * stored)

    batch, matrix = normal(10**6, 16), normal(16, 16)
    job = partial(convert, CoordinateArray(geodetic(3), batch, 1), geodetic(3, is_turned=True))
    title = "Rotate a million vectors of degree 3"
    compare(title, job, batch, "A 16 x 16 matrix product", lambda: batch @ matrix)
    against_pyshtools("Rotate one vector of degree 256, first call", 256)

    heading("Job, on a first call", "Time", "Peak memory", "Times the input")
    values, points = normal(1001**2), Rotation.random(100, 0).apply([0, 0, 1]).T
    for title, job in {
        "Rotate one vector of degree 1,000": partial(first_rotation, values),
        "Evaluate it at 100 points": partial(CoordinateArray(geodetic(1000), values), *points),
    }.items():
        row(title, duration(seconds(job)), *memory(job, values))
