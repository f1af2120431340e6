"""Modal analysis: three unit masses, joined in a row and to two walls by four unit springs."""

import numpy as np

from groupoid import CoordinateArray, LinearMap, convert
from groupoid.bases import NamedBasis, Standard


class Displacements(NamedBasis): ...


class Modes(NamedBasis): ...


masses = Displacements(Standard(3), name="u")
stiffness = LinearMap(masses, masses, [[2, -1, 0], [-1, 2, -1], [0, -1, 2]])
modes = Modes(stiffness.eigenbasis(), name="q")


def released(start: CoordinateArray[Displacements], time: float) -> CoordinateArray[Displacements]:
    """Where the masses are, if they start from rest. Each mode swings by itself."""
    frequencies = np.sqrt(np.array(stiffness.eigenvalues(), float))
    amplitudes = convert(start, modes).values
    return convert(CoordinateArray(modes, amplitudes * np.cos(frequencies * time)), masses)


if __name__ == "__main__":
    print("squared frequencies:", *stiffness.eigenvalues(), sep="  ")
    pulled, step = CoordinateArray(masses, [1.0, 0, 0]), 1e-3
    before, now, after = (released(pulled, 2 + k * step) for k in (-1, 0, 1))
    acceleration = (before - 2 * now + after) / step**2
    assert np.allclose(acceleration.values, -(stiffness @ now).values, atol=1e-5)
    print("the motion obeys Newton's law")
