"""Pauli products, symmetric tensors, and Zernike's Fringe order and annular polynomials."""

import numpy as np

from groupoid import CoordinateArray, convert
from groupoid.bases import (
    FringeZernike,
    Pauli,
    Standard,
    Tensor,
    VectorBasis,
    VoigtStrain,
    Zernike,
)
from tests.benchmarks.floats import normal
from tests.benchmarks.measure import duration, forget, heading, row, seconds, side_by_side


def compare(job, given, target, name, peer):
    ours, theirs = side_by_side(lambda: convert(given, target), peer, rounds=9)
    row(job, duration(ours), name, duration(theirs), f"{ours / theirs:.2f}")


def pauli():
    parts, matrices = normal(2, 1024, 1024), Tensor(Standard(1024), Standard(1024))
    matrix = parts[0] + 1j * parts[1]
    given, peer = CoordinateArray(matrices, matrix), ("`fft2`", lambda: np.fft.fft2(matrix))
    compare("A complex 1,024 x 1,024 matrix to `Pauli(10)`", given, Pauli(10), *peer)
    compare("And back", convert(given, Pauli(10)), matrices, *peer)


def voigt():
    lab, tensors = Standard(3), normal(10**6, 3, 3)
    tensors = tensors + tensors.swapaxes(1, 2)
    turned = VoigtStrain(VectorBasis.from_columns(lab, np.linalg.qr(normal(3, 3)).Q))

    def by_indexing():
        assert np.allclose(tensors, tensors.swapaxes(1, 2))
        return tensors[:, [0, 1, 2, 1, 0, 0], [0, 1, 2, 2, 2, 1]] * [1, 1, 1, 2, 2, 2]

    given = CoordinateArray(Tensor(lab, lab), tensors, axis=1)
    job = "A million 3 x 3 tensors to `VoigtStrain`"
    compare(job, given, VoigtStrain(lab), "`allclose` and indexing", by_indexing)
    strains, bond = convert(given, VoigtStrain(lab)), normal(6, 6)
    compare("Those to another frame", strains, turned, "`@`", lambda: strains.values @ bond)


def fringe():
    given, ansi = CoordinateArray(FringeZernike(37), normal(37, 10_000)), Zernike(12)
    places = [ansi.indices.index(index) for index in given.basis.indices]
    others = np.setdiff1d(range(91), places)

    def scattered():
        values = np.zeros((91, 10_000))
        values[places] = given.values
        return values

    job, padded = "10,000 vectors, `FringeZernike(37)` to `Zernike(12)`", convert(given, ansi)
    compare(job, given, ansi, "Indexing", scattered)
    values = padded.values
    peer = "`any` and indexing", lambda: (values[others].any(), values[places])
    compare("And back", padded, given.basis, *peer)


def annular(degree, ratio=np.pi / 10):
    forget()
    basis = Zernike(degree, obscuration=ratio, scaling="probability")
    circular, found = CoordinateArray(Zernike(degree), normal(basis.dimension)), []
    time = seconds(lambda: found.append(convert(circular, basis)))
    radii, angles = np.linspace(ratio, 1, 200), np.arange(200.0)
    points = radii * np.cos(angles), radii * np.sin(angles)
    error = abs(found[0](*points) - circular(*points)).max() / abs(circular(*points)).max()
    row(f"`Zernike({degree})` to an annulus with the ratio π / 10", duration(time), f"{error:.1e}")


def main():
    heading("Job, repeated", "groupoid", "NumPy", "NumPy's time", "Ours over NumPy's")
    pauli()
    voigt()
    fringe()
    heading("Floats, on a first call", "Time", "Relative error of its values")
    annular(40)
    annular(80)
