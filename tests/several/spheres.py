"""What the tests of spherical harmonics share."""

import numpy as np
import sympy
from sympy import Matrix

from groupoid import (
    CoordinateArray,
    Coordinates,
    interop,
)
from groupoid.bases import (
    ComplexHarmonics,
    RealHarmonics,
    Standard,
    TotalDegree,
    VectorBasis,
)
from tests.support import M

X, Y, Z, A = sympy.symbols("x y z a")
KINDS = [
    (cls, scaling, phase)
    for cls in (RealHarmonics, ComplexHarmonics)
    for scaling in ("orthonormal", "probability", "schmidt", "standard")
    for phase in (False, True)
    if (cls, scaling) != (ComplexHarmonics, "standard")
]
MIRRORED = Matrix([[2, -1, 2], [2, 2, -1], [1, -2, -2]]) / 3
TILTED = Matrix([[sympy.cos(A), 0, sympy.sin(A)], [0, 1, 0], [-sympy.sin(A), 0, sympy.cos(A)]])


def real(degree, scaling="schmidt", *, phase=False, **options):
    return RealHarmonics(degree, scaling=scaling, condon_shortley=phase, **options)


def of_kind(kind, degree, **options):
    return kind[0](degree, scaling=kind[1], condon_shortley=kind[2], **options)


def frame(matrix):
    return VectorBasis.from_columns(Standard(3), matrix)


def orthogonal(seed):
    """A rotation for an even seed, and a reflection for an odd one."""
    found = np.linalg.qr(normal(3, 3, seed=seed))[0]
    return found * np.sign(np.linalg.det(found)) * (-1) ** seed


def normal(*shape, seed=0):
    return np.random.default_rng(seed).normal(size=shape)


def cartesian(degree):
    return TotalDegree(M, M, M, degree=degree)


def on_sphere(theta, phi):
    return np.sin(theta) * np.cos(phi), np.sin(theta) * np.sin(phi), np.cos(theta)


def table(basis, *points):
    return CoordinateArray(basis, np.eye(basis.dimension))(*points)


def polynomials(basis):
    units = (Coordinates.unit(basis, j) for j in range(basis.dimension))
    return [sympy.expand(interop.to_sympy(unit, (X, Y, Z))) for unit in units]
