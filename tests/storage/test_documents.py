import json
import sys
from fractions import Fraction

import numpy as np
import pytest
import sympy

from groupoid import (
    ChangeOfBasis,
    CoordinateArray,
    Coordinates,
    LinearMap,
    bases,
    dumps,
    errors,
    loads,
    operators,
    tensor,
)
from groupoid.bases import Dual, Gegenbauer, Haar, Jacobi, SubspaceBasis, VectorBasis
from groupoid.fields import GF
from tests.support import ROOT, Abel, Charlier, M, P, Pell, T, catalogue

lam = sympy.Symbol("lam", positive=True)
OWN = [Abel, Charlier, Pell]

# The files in tests/data/version-1 are never regenerated: they must go on opening as they are.
VERSION_1 = {
    "basis": Jacobi("1/2", "-1/3", domain=(0, 40), scaling="monic")[2:7],
    "symbolic-basis": Gegenbauer(lam**2 + sympy.pi / 2),
    "own-basis": VectorBasis(Charlier(Fraction(1, 3)), [[1], [2, "1/2"]]),
    "coordinates": Coordinates(P[1::2], ["1/3", -2, 0]),
    "array": CoordinateArray(T, np.array([[0.1, 2j], [np.inf, -0.0]], "c8"), axis=1),
    "arrow": (ChangeOfBasis(T, M) @ ChangeOfBasis(P, M).inverse())[:5],
    "list": [Coordinates(P, [1]), T],
}


ROOT_2 = sympy.sqrt(2)
VERSION_2 = {
    "residues": Coordinates(P[:3].over(GF(2**255 - 19)), [1, -1, "1/2"]),
    "expressions": Coordinates(P, [lam * ROOT_2, 1j, sympy.cos(lam) / sympy.exp(2), 2**lam]),
    "root": Coordinates(P, [sympy.CRootOf(lam**3 - lam - 1, 1)]),
    "irrational-domain": type(P)(domain=(0, sympy.pi)),
    "subspace": SubspaceBasis(T, [[1, 0, ROOT_2]]),
    "rules": [bases.Gauss(P[:3]), bases.Lobatto(T[:4]), bases.Cosine(2), bases.Fourier(3)],
    "several-variables": [
        CoordinateArray(bases.Tensor(P[:2], T[:1]), [[1], [2]]),
        bases.TotalDegree(P, bases.Hermite(scaling="probability"), degree=2),
        bases.Zernike(2, radius="1/2", centre=(0, 1)),
        bases.NollZernike(3, scaling="probability"),
        tensor(operators.derivative(P[:2], P[:2]), ChangeOfBasis(T, P)[:2]),
    ],
    "probability": bases.Legendre(scaling="probability"),
    "discrete": [
        bases.Charlier(2),
        bases.Meixner(lam, "1/2"),
        bases.Krawtchouk("1/3", 4, scaling="probability"),
        bases.Hahn(0, 1, 5)[:3],
        bases.Bernoulli(),
        bases.Euler(),
        bases.DiscreteOrthogonal([0, 1, "5/2"], [1, 2, 3], degree=1),
    ],
    "covector": operators.integration(P[:3], 0, 1),
    "map": (
        operators.derivative(P, T) @ operators.integral(T, T, ROOT_2)
        - lam * operators.multiplication(P, T, Coordinates(M, [0, 1]))
    )[1:4].dual()
    @ (LinearMap(Dual(P[1:4]), M[:1], [[1], [2], ["1/3"]]) @ operators.inclusion(M[:1], T[:1])),
    "vectors-modulo-p": VectorBasis(M.over(GF(7)), [[1], [2, "1/2"]]),
}


PLANE = bases.Standard(2)
TURNED = VectorBasis(PLANE, [["3/5", "4/5"], ["-4/5", "3/5"]], name="b")
SHEAR = LinearMap(PLANE, PLANE, [[1, 2], [0, 1]])
VERSION_3 = {
    "names": [
        TURNED,
        SubspaceBasis(T, [[1, 0, 2]], name="s"),
        bases.NamedBasis(P, name="time")[1:6:2].over(GF(101)),
    ],
    "selections": [
        Coordinates(bases.Selection(M, [2, 1, 0]), [1, "1/2", 3]),
        bases.Selection(bases.TotalDegree(P, T, degree=9), [(0, 0), (4, 5)], name="c"),
    ],
    "pupils": [
        bases.FringeZernike(37, radius=2, scaling="probability"),
        bases.Zernike(2, obscuration="1/3"),
        bases.NollZernike(3, obscuration="1/2"),
    ],
    "tensors": [bases.VoigtStress(TURNED), bases.VoigtStrain(PLANE), bases.Mandel(PLANE)],
    "splines": [
        Coordinates(bases.BSpline([0, 0, "1/3", 1, 1], 1), [1, 2, 3]),
        bases.Piecewise(bases.Bernstein(2), [0, 0.1, 2]),
        bases.PiecewisePowers([0, 1], 3),
        bases.CubicHermite([0, 1, 3]),
    ],
    "harmonics": [
        bases.RealHarmonics(2, scaling="schmidt", condon_shortley=False, lowest=1),
        bases.ComplexHarmonics(1, scaling="orthonormal", condon_shortley=True),
    ],
    "pauli": Coordinates(bases.Pauli(1), [1, 0, "1/2", 0]),
    "projection": operators.projection(P[:2], M[:4]),
    "weighted-projection": operators.projection(M[:2], M[:4], weight=T),
    "power": SHEAR**1000,
    "inverse": (
        LinearMap(P[:17], P[:17], np.diag(np.arange(400, 417) / 7))
        + operators.derivative(P, P)[:17]
    ).inverse(),
}


@pytest.mark.parametrize("name", VERSION_3)
def test_version_3_files_open(name):
    value, found = VERSION_3[name], loads((ROOT / f"tests/data/version-3/{name}.json").read_bytes())
    assert found == loads(dumps(value)) == value
    assert json.loads(dumps(value))["version"] == 3
    if isinstance(value, LinearMap):
        assert np.array_equal(found.to_numpy(), value.to_numpy())


@pytest.mark.parametrize("name", VERSION_2)
def test_version_2_files_open(name):
    path = ROOT / f"tests/data/version-2/{name}.json"
    assert loads(path.read_bytes()) == loads(dumps(VERSION_2[name])) == VERSION_2[name]
    assert json.loads(dumps(VERSION_2[name]))["version"] == 2


@pytest.mark.parametrize("name", VERSION_1)
def test_version_1_is_written_for_what_it_can_hold(name):
    stored = (ROOT / f"tests/data/version-1/{name}.json").read_text()
    written = dumps(VERSION_1[name])
    assert json.loads(written)["version"] == 1
    assert loads(written, bases=[Charlier]) == VERSION_1[name]
    assert '"expression"' in stored or json.loads(written) == json.loads(stored)


@pytest.mark.parametrize("name", VERSION_1)
def test_version_1_files_open(name):
    assert (
        loads((ROOT / f"tests/data/version-1/{name}.json").read_bytes(), bases=OWN)
        == VERSION_1[name]
    )


@pytest.mark.parametrize(
    "value",
    [
        *VERSION_1.values(),
        *catalogue(3),
        Haar(2**40),
        Pell()[1::2],
        Abel(),
        Gegenbauer(sympy.sqrt(2) / lam),
        *(
            Charlier(field)
            for field in (2, 0.5, "7", '"' + "[" * 99, None, (1, Fraction(1)), lam, Abel())
        ),
    ],
    ids=repr,
)
def test_a_value_reads_back_as_it_was(value):
    back = loads(dumps(value), bases=OWN)
    assert (back, repr(back)) == (value, repr(value))


@pytest.mark.parametrize("dtype", ["f2", "f4", "f8", "c8", "c16"])
@pytest.mark.parametrize("shape", [(6,), (3, 2), (0, 2)])
def test_arrays_read_back_bit_for_bit(dtype, shape):
    array = np.resize(np.array([0.1, np.nan, -np.inf, -0.0, 5e-324, 1 / 3], dtype), shape).T
    back = loads(dumps(CoordinateArray(P, array, -1)))
    assert (back.values.dtype, back.values.shape) == (array.dtype, array.shape)
    assert (back.values.tobytes(), back.axis) == (array.tobytes(), array.ndim - 1)


def test_an_arrow_keeps_its_path():
    assert loads(dumps(VERSION_1["arrow"])).explain() == VERSION_1["arrow"].explain()


def document(kind="basis", **body):
    return json.dumps({"format": "groupoid", "version": 1, "kind": kind} | body)


LEGENDRE = {"family": "legendre"}


def with_parameter(expression):
    return document(
        basis={"family": "gegenbauer", "arguments": {"lam": {"expression": expression}}}
    )


def array(**changes):
    body = {"basis": LEGENDRE, "dtype": "float32", "shape": [1], "axis": 0, "values": [1.0]}
    return document("array", **body | changes)


def test_loading_imports_nothing_that_the_file_names():
    with pytest.raises(errors.InputError, match="not known here"):
        loads(document(basis={"class": "this.s"}))
    assert "this" not in sys.modules
    assert loads(with_parameter({"symbol": "exit(1)"})).lam.name == "exit(1)"


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (document(version=4), "newer, so upgrade"),
        (document(version=True), "must be an integer"),
        ("[]", 'no "format"'),
        ('{"format": "groupoid"', "not valid JSON"),
        ('{"a": 1, "a": 2}', "repeated"),
        ('{"a": ' + "1" * 5000 + "}", "not valid JSON"),
        (None, "takes JSON text"),
        (document("matrix"), "not a kind"),
        (document(), "has no 'basis'"),
        (document(basis=LEGENDRE | {"domain": [0, 1]}), "unknown key 'domain'"),
        (document(basis={"family": "legendr"}), "groupoid bases"),
        (dumps(Pell()), r"bases=\[...\]"),
        (document(basis=LEGENDRE | {"arguments": {"alpha": 1}}), "arguments of legendre"),
        (document(basis=LEGENDRE | {"arguments": {"domain": {}}}), "not an argument"),
        (document(basis={"family": "gegenbauer", "arguments": {"lam": "0"}}), "loses degree"),
        (document("coordinates", basis=LEGENDRE, values=[0.1]), "must be a string"),
        (document("arrow", target=LEGENDRE, path=[]), "path is empty"),
        (
            document("arrow", target=LEGENDRE, path=[{"source": LEGENDRE | {"slice": ":2"}}]),
            "spans",
        ),
        (array(dtype="object"), "not a dtype"),
        (array(shape=[2]), "do not fit"),
        (array(shape=[-1]), "negative"),
        (array(values=[1e300]), "do not fit"),
        (array(values=["1"]), "not a float"),
        (with_parameter("__import__('os')"), "not a finite number"),
        (with_parameter({"constant": "sympify"}), "not an expression"),
        (with_parameter({"pow": ["9", "999999999"]}), "too large"),
        (with_parameter({"pow": [{"pow": ["9", "64"]}, "64"]}), "too large"),
        (with_parameter({"symbol": "a", "assume": {"odd": True, "even": True}}), "cannot make"),
    ],
    ids=lambda value: repr(value)[-40:],
)
def test_a_bad_document_is_refused(text, message):
    with pytest.raises(errors.GroupoidError, match=message):
        loads(text)


class Forgetful(Jacobi):
    def __init__(self, width):
        super().__init__(0, 0, domain=(0, width))


@pytest.mark.parametrize(
    ("action", "message"),
    [
        (lambda: dumps(ChangeOfBasis(T, P).alpha), "cannot be stored"),
        (lambda: dumps(Gegenbauer(sympy.besselj(1, lam))), "use pickle"),
        (lambda: dumps(Gegenbauer((lam + 1) ** 999)), "cannot be rebuilt"),
        (lambda: dumps(Charlier(len)), "use pickle"),
        (lambda: dumps(Forgetful(2)), "cannot be rebuilt"),
        (lambda: loads(dumps(P), bases=[Pell()]), "not a class"),
        (lambda: loads(dumps(P), bases=[Pell, type("Pell", (Pell,), {})]), "two classes"),
    ],
)
def test_what_could_not_be_read_back_is_not_written(action, message):
    with pytest.raises(errors.GroupoidError, match=message):
        action()


def test_one_class_needs_no_list():
    assert loads(dumps(Pell()), bases=Pell) == Pell()


def test_the_name_of_a_file_is_not_its_text():
    with pytest.raises(errors.InputError, match="not its name"):
        loads("data.json")
