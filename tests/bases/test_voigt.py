"""Symmetric tensors, against the rotation of the whole tensor and Bond's matrices."""

import numpy as np
import pytest
import sympy
from hypothesis import given, settings
from hypothesis import strategies as st

from groupoid import ChangeOfBasis, CoordinateArray, Coordinates, convert, errors, pair
from groupoid.bases import (
    Dual,
    Gauss,
    Mandel,
    Standard,
    SubspaceBasis,
    Tensor,
    VectorBasis,
    VoigtStrain,
    VoigtStress,
)
from groupoid.fields import GF
from tests.support import P

PLANE, SPACE = Standard(2), Standard(3)
SHEARS = {VoigtStress: 1, VoigtStrain: 2, Mandel: np.sqrt(2)}


def in_voigt(tensors, shear):
    return tensors[..., [0, 1, 2, 1, 0, 0], [0, 1, 2, 2, 2, 1]] * np.repeat([1, shear], 3)


@pytest.mark.parametrize("cls", SHEARS)
@pytest.mark.parametrize("count", [1, 50])
def test_a_frame_of_floats(cls, count):
    rng = np.random.default_rng(count)
    axes, halves = rng.normal(size=(3, 3)) + 3 * np.eye(3), rng.normal(size=(count, 3, 3))
    frame, own = VectorBasis.from_columns(SPACE, axes), halves + halves.swapaxes(1, 2)
    tensors = axes @ own @ axes.T  # These are symmetric only to rounding.
    found = convert(CoordinateArray(Tensor(SPACE, SPACE), tensors, axis=1), cls(frame))
    assert np.allclose(found.values, in_voigt(own, SHEARS[cls]), 0, 1e-13)
    assert np.allclose(convert(found, Tensor(frame, frame)).values, own, 0, 1e-13)
    assert np.allclose(convert(found, VoigtStress(SPACE)).values, in_voigt(tensors, 1), 0, 1e-12)


def test_bonds_matrices_for_a_symbolic_angle():
    angle = sympy.Symbol("t")
    c, s = sympy.cos(angle), sympy.sin(angle)
    turned = VectorBasis(PLANE, [[c, s], [-s, c]])
    bond = sympy.Matrix(
        [[c * c, s * s, 2 * c * s], [s * s, c * c, -2 * c * s], [-c * s, c * s, c * c - s * s]]
    )
    stress, strain, mandel = (ChangeOfBasis(k(turned), k(PLANE)).to_sympy() for k in SHEARS)
    for difference in (
        stress - bond,
        strain.T * bond - sympy.eye(3),
        mandel.T * mandel - sympy.eye(3),
    ):
        assert difference.subs(angle, 1).evalf(chop=True).is_zero_matrix


@settings(max_examples=5)
@given(st.lists(st.integers(-9, 9), min_size=15, max_size=15))
def test_the_energy_is_the_same_in_every_orthonormal_frame(numbers):
    (a, b, c), one = numbers[:3], sympy.eye(3)
    skew = sympy.Matrix([[0, a, b], [-a, 0, c], [-b, -c, 0]])
    frame = VectorBasis.from_columns(SPACE, (one - skew) * (one + skew).inv())  # Cayley's rotation.
    stress = Coordinates(VoigtStress(SPACE), numbers[3:9])
    strain = Coordinates(VoigtStrain(SPACE), numbers[9:])
    whole = (convert(each, Tensor(SPACE, SPACE)).values for each in (stress, strain))
    energy = np.dot(*whole)
    covector = Coordinates(Dual(VoigtStress(frame)), convert(strain, VoigtStrain(frame)).values)
    assert pair(covector, convert(stress, VoigtStress(frame))) == energy
    first, second = (convert(each, Mandel(frame)).to_sympy() for each in (stress, strain))
    assert first.dot(second) == energy


def test_the_energy_in_a_skew_frame_takes_the_reciprocal_one():
    axes = sympy.Matrix([[1, 2], [0, 3]])
    frame, reciprocal = (VectorBasis.from_columns(PLANE, m) for m in (axes, axes.inv().T))
    stress = convert(Coordinates(VoigtStress(PLANE), [1, 2, 3]), VoigtStress(frame))
    strain = convert(Coordinates(VoigtStrain(PLANE), [4, 5, 6]), VoigtStrain(reciprocal))
    assert pair(Coordinates(Dual(stress.basis), strain.values), stress) == 32


def test_the_space_is_that_of_any_basis_of_the_symmetric_tensors():
    own = SubspaceBasis(Tensor(PLANE, PLANE), [[1, 0, 0, 1], [1, 0, 0, -1], [0, 1, 1, 0]])
    matrix = ChangeOfBasis(VoigtStrain(PLANE), own).matrix
    assert matrix.tolist() == [[1, 1, 0], [1, -1, 0], [0, 0, 2]]


def test_a_plane_in_space():
    plane = SubspaceBasis(SPACE, [[1, 0, sympy.sqrt(2)], [0, 1, 0]])
    found = convert(Coordinates(VoigtStress(plane), [1, 2, 3]), VoigtStress(SPACE)).to_sympy()
    assert list(found) == [1, 2, 2, 3 * sympy.sqrt(2), sympy.sqrt(2), 3]


def test_a_frame_that_has_floats_only():
    found = convert(CoordinateArray(VoigtStress(Gauss(P[:3])), np.ones(6)), Mandel(P[:3]))
    assert np.allclose(found.values, [1, 0, 0, 0, 0, 0])


@pytest.mark.parametrize("kind", [Coordinates, CoordinateArray])
@pytest.mark.parametrize("cls", SHEARS)
def test_an_unsymmetric_tensor_is_refused(cls, kind):
    with pytest.raises(errors.SpaceError, match=r"symmetric tensors.*transpose"):
        convert(kind(Tensor(PLANE, PLANE), [[1, 2], [2.000001, 3]]), cls(PLANE))


@pytest.mark.parametrize(
    ("action", "message"),
    [
        (lambda: VoigtStress(Standard(6)), "2 or 3 vectors"),
        (lambda: VoigtStress(3), "must be a basis"),
        (lambda: Mandel(P), "slice it"),
        (lambda: Mandel(PLANE.over(GF(7))), "use VoigtStress"),
        (lambda: VoigtStrain(PLANE).over(GF(2)), "another prime"),
        (
            lambda: pair(*(Coordinates(k(PLANE), [1, 2, 3]) for k in (VoigtStrain, VoigtStress))),
            r"orthonormal.*Dual\(VoigtStress",
        ),
    ],
)
def test_refusals(action, message):
    with pytest.raises(errors.GroupoidError, match=message):
        action()


def test_the_command_line(run):
    ends = "convert", "--from=tensor(standard,standard)", "--to=voigt-strain(standard)"
    assert run(*ends, "--values=3 1\n1 -1").split() == ["3", "-1", "2"]
