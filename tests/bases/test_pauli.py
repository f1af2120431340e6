"""Pauli products, against Kronecker products of the four matrices."""

from fractions import Fraction
from functools import reduce

import numpy as np
import pytest

from groupoid import CoordinateArray, Coordinates, convert, dumps, errors, pair
from groupoid.bases import Dual, Pauli, Selection, Standard, Tensor

SIGMA = {"I": np.eye(2), "X": [[0, 1], [1, 0]], "Y": [[0, -1j], [1j, 0]], "Z": [[1, 0], [0, -1]]}


def matrices(qubits):
    return Tensor(Standard(2**qubits), Standard(2**qubits))


def kron(letters):
    return reduce(np.kron, (np.array(SIGMA[letter], complex) for letter in letters))


def test_cnot():
    found = convert(Coordinates(matrices(2), np.eye(4, dtype=int)[[0, 1, 3, 2]]), Pauli(2))
    terms = {name: 2 * x for name, x in zip(Pauli(2).indices, found.values, strict=True) if x}
    assert terms == {"II": 1, "IX": 1, "ZI": 1, "ZX": -1}
    assert isinstance(found.values[0], Fraction)
    assert Pauli(2).indices[:5] == ("II", "IX", "IY", "IZ", "XI")
    assert r"\mathrm{ZX}" in found._repr_latex_()
    assert '"version": 3' in dumps(found)


@pytest.mark.parametrize("batch", [(), (3,), (40,)])
@pytest.mark.parametrize("qubits", [1, 2, 3, 4])
def test_the_coefficients_are_traces(qubits, batch):
    basis, rng = Pauli(qubits), np.random.default_rng(qubits)
    given = rng.normal(size=(*batch, 2**qubits, 2**qubits, 2)) @ [1, 1j]
    traces = np.einsum("pij,...ji->...p", list(map(kron, basis.indices)), given)
    found = convert(CoordinateArray(matrices(qubits), given, axis=len(batch)), basis)
    assert np.allclose(found.values, traces / 2**qubits, 0, 1e-14)
    assert np.allclose(convert(found, matrices(qubits)).values, given, 0, 1e-14)


def test_exact_products_with_each_number_of_ys():
    for letters in "XZXI", "IYZX", "YXYZ", "YYIY", "YYYY":
        unit = Coordinates.unit(Pauli(4), Pauli(4).indices.index(letters))
        found = convert(unit, matrices(4))
        assert (CoordinateArray.from_exact(found).values == kron(letters)).all()
        assert convert(found, Pauli(4)) == unit


def test_a_few_terms_of_many_qubits():
    names, weights = ["XYZIIZYY", "ZZIIIIII"], np.float32([2, -1])
    found = convert(CoordinateArray(Selection(Pauli(8), names), weights), matrices(8)).values
    assert found.dtype == np.complex64
    assert (found == 2 * kron(names[0]) - kron(names[1])).all()


def test_long_covectors_stay_in_floats():
    first, second = np.random.default_rng(0).normal(size=(2, 4**8))
    covector = convert(CoordinateArray(Dual(Pauli(8)), first), Dual(matrices(8)))
    vector = convert(CoordinateArray(Pauli(8), second), matrices(8))
    assert np.isclose(pair(covector, vector), first @ second)
    assert np.allclose(convert(covector, Dual(Pauli(8))).values, first)


@pytest.mark.parametrize(
    ("action", "message"),
    [
        (lambda: Pauli(0), "from 1 to 31"),
        (lambda: Pauli(1024), "2\\^q rows give q"),
        (lambda: Pauli(20), "past the limit"),
        (lambda: Selection(Pauli(2), ["XA"]), "such as 'ZZ'"),
        (lambda: Selection(Pauli(2), ["X"]), "such as 'ZZ'"),
    ],
)
def test_refusals(action, message):
    with pytest.raises(errors.GroupoidError, match=message):
        action()


def test_the_command_line(run):
    ends = "convert", "--from=tensor(standard,standard)", "--to=pauli(1)", "--float"
    assert list(map(complex, run(*ends, "--values=3 1\n1 -1").split())) == [1, 1, 0, 2]
    assert ">>>" not in run("bases")
