"""Two bases for three-phase power: Clarke's, and Fortescue's symmetrical components."""

import numpy as np
import sympy

from groupoid import CoordinateArray, LinearMap, convert
from groupoid.bases import NamedBasis, Standard, VectorBasis


class Phases(NamedBasis): ...


class Clarke(VectorBasis): ...


class Sequences(VectorBasis): ...


abc = Phases(Standard(3))
half_root = sympy.sqrt(3) / 2
clarke = Clarke(
    abc, [[1, "-1/2", "-1/2"], [0, half_root, -half_root], [1, 1, 1]]
)  # Alpha, beta, 0.
a = sympy.exp(2 * sympy.pi * sympy.I / 3)
sequences = Sequences(abc, [[1, 1, 1], [1, a**2, a], [1, a, a**2]])  # Zero, positive, negative.

if __name__ == "__main__":
    # Balanced currents are one vector that turns in Clarke's plane, with the same amplitude.
    angle = np.linspace(0, 2 * np.pi, 50)
    currents = CoordinateArray(abc, [10 * np.cos(angle - k * 2 * np.pi / 3) for k in range(3)])
    alpha, beta, zero = convert(currents, clarke).values
    assert np.allclose(alpha + 1j * beta, 10 * np.exp(1j * angle))
    assert np.allclose(zero, 0)

    # A line with self and mutual impedances is three uncoupled lines in the sequences.
    own, mutual = sympy.symbols("Zs Zm")
    line = LinearMap(abc, abc, [[own if i == j else mutual for j in range(3)] for i in range(3)])
    impedances = line.between(sequences, sequences).to_sympy()
    assert impedances.is_diagonal()
    print("sequence impedances:", *impedances.diagonal(), sep="  ")
