import itertools
import json
import subprocess
import sys

import mpmath
import pytest

from groupoid import (
    BasisGroupoid,
    ChangeOfBasis,
    CoordinateArray,
    Coordinates,
    convert,
    dumps,
    errors,
    limits,
    loads,
    theory,
)
from groupoid._linear import planner
from groupoid._scalars.rings import RATIONALS
from groupoid.bases import Bernstein, Haar, Jacobi, Standard
from tests.support import Abel, H, L, M, P, Pell, T

HUGE = 10**9
TP = ChangeOfBasis(T, P)


@pytest.mark.parametrize(
    ("action", "name"),
    [
        (lambda: TP[:HUGE].matrix, "matrix_bytes"),
        (TP[:HUGE].to_numpy, "matrix_bytes"),
        (TP[:HUGE].to_sympy, "matrix_bytes"),
        (lambda: ChangeOfBasis(T, L)[:3000].matrix, "matrix_bytes"),
        (lambda: ChangeOfBasis(T, Jacobi("1e-9999", 0))[:300].matrix, "matrix_bytes"),
        (lambda: ChangeOfBasis(Pell(), T)[:HUGE:2].matrix, "matrix_bytes"),
        (lambda: ChangeOfBasis(Abel(), T)[:15_000].matrix, "matrix_bytes"),
        (lambda: ChangeOfBasis(Standard(2**40), Haar(2**40)).matrix, "matrix_bytes"),
        (lambda: ChangeOfBasis(M[:5001], Bernstein(5000)).matrix, "matrix_bytes"),
        (lambda: theory.check_laws(BasisGroupoid(T, P)[:HUGE]), "matrix_bytes"),
        (lambda: TP[HUGE : HUGE + 2].matrix, "exact_length"),
        (TP[:HUGE].triangular_order, "exact_length"),
        (lambda: Coordinates(P, itertools.count()), "exact_length"),
        (lambda: Coordinates.unit(P, HUGE), "exact_length"),
        (lambda: convert(Coordinates(P, [1]), T[:HUGE]), "exact_length"),
        (lambda: convert(Coordinates(P[HUGE:], [1]), T[HUGE:]), "exact_length"),
        (lambda: convert(CoordinateArray(M, [1] * 30_000), T), "exact_length"),
        (lambda: convert(CoordinateArray(P, [1]), T[:HUGE]), "float_length"),
        (lambda: convert(CoordinateArray(P[HUGE:], [1] * 200), T[HUGE:]), "float_length"),
        (lambda: TP.alpha(HUGE, 2), "digits"),
        (lambda: TP.alpha(10**5, 10**5), "exact_length"),
        (lambda: Coordinates(P, ["1e999999999"]), "exponent"),
        (lambda: Coordinates(P, ["1e-" + "9" * 5000]), "exponent"),
        (lambda: Coordinates(P, ["1/" + "9" * 1_000_001]), "digits"),
        (lambda: loads("[" * 100_000), "json_depth"),
    ],
)
def test_what_is_too_big_is_refused_with_the_cure(action, name):
    with pytest.raises(errors.LimitError, match=rf"GROUPOID_MAX_{name.upper()}.*override\({name}="):
        action()


def test_an_arrow_too_big_to_compute_still_prints():
    assert str(ChangeOfBasis(Standard(2**40), Haar(2**40))).endswith("too large to show")


@pytest.mark.parametrize("source", [L, P, H, Jacobi("1/4", "-1/3")], ids=repr)
def test_the_estimate_of_bytes_is_within_a_factor_of_two(source):
    arrow = ChangeOfBasis(T, source)[:400]
    numerators = (top for column in arrow.matrix._packed.columns for top in column.numer().coeffs())
    actual = sum(24 + top.bit_length() / 8 for top in numerators)
    with limits.override(matrix_bytes=int(actual)):
        assert actual / 2 < planner.estimated_bytes(arrow.target, arrow.source, 400) < 2 * actual


def test_real_use_is_below_the_limits():
    planner.require_room(T, L, 1001, RATIONALS)
    assert planner.estimated_bytes(T, P, 2001) < limits.current("matrix_bytes")


def test_limits_can_be_set_in_code_and_in_the_environment(monkeypatch):
    monkeypatch.setenv("GROUPOID_MAX_EXPONENT", "2")
    assert Coordinates(P, ["1e2"]).values == (100,)
    with limits.override(exponent=3), limits.override(digits=9):
        assert Coordinates(P, ["1e3"]).values == (1000,)
    with pytest.raises(errors.LimitError):
        Coordinates(P, ["1e3"])
    monkeypatch.setenv("GROUPOID_MAX_EXPONENT", "lots")
    with pytest.raises(errors.InputError, match="whole number"):
        limits.current("exponent")


@pytest.mark.parametrize("setting", [{"digit": 5}, {"digits": 0}, {"digits": 1e9}])
def test_a_bad_setting_is_refused(setting):
    with pytest.raises(errors.InputError, match="not a limit"), limits.override(**setting):
        pass


def test_files_and_text_have_a_size_limit(refusal, tmp_path):
    (tmp_path / "big").write_text("1\n" * 50)
    with limits.override(file_bytes=99):
        for path in (tmp_path / "big", "/dev/zero"):
            assert "MAX_FILE_BYTES" in refusal("convert", "--from=legendre", "--to=hermite", path)
        with pytest.raises(errors.LimitError):
            loads(dumps(Coordinates(P, range(50))))


def test_numbers_past_pythons_own_limit_print_and_load(run):
    digits = "7" * 6000
    c = Coordinates(Jacobi(digits, 0), [f"1/{digits}"])
    assert loads(dumps(c)) == c
    assert all(digits in text for text in (str(c), repr(c), c._repr_latex_()))
    assert digits in str(ChangeOfBasis(M, type(M)(domain=(0, digits))).inverse()[:2].matrix)
    for flags in ([], ["--digits=6000"], ["--format=json"], ["--format=latex"]):
        assert digits in run(
            "convert", "--from=legendre", "--to=hermite", "--values", digits, *flags
        )


CAPPED = """
import io, json, resource, sys
resource.setrlimit(resource.RLIMIT_AS, (10**9, 10**9))
resource.setrlimit(resource.RLIMIT_CPU, (5, 5))
from groupoid._cli import main
for arguments, given in json.load(sys.stdin):
    sys.stdin = io.TextIOWrapper(io.BytesIO(given.encode()))
    print(main(arguments.split()))
"""


TOO_LARGE = [
    ("matrix --from legendre --to chebyshev-t --degree 1000000000", ""),
    (f"matrix --from haar({2**40}) --to standard({2**40})", ""),
    ("convert --from legendre --to chebyshev-t", "1e999999999"),
    ("convert --to chebyshev-t", '{"a":' * 100_000),
    ("matrix --from monomial(domain=0:1e-3000) --to monomial --degree 200", ""),
    ("matrix --from monomial(domain=0:1e-3000) --to legendre --degree 200", ""),
    ("matrix --from legendre --to monomial(domain=0:1e-3000) --degree 200", ""),
    ("matrix --from bernstein(domain=0:1e-3000) --to legendre --degree 200", ""),
    ("convert --from jacobi(1e-9000,0) --to legendre", "1 " * 2000),
    ("convert --from legendre --to monomial(domain=0:1e-3000) --float", "1 " * 2000),
]


@pytest.mark.skipif(sys.platform != "linux", reason="the caps are Linux's")
def test_refusals_fit_under_caps_on_memory_and_processor_time(monkeypatch):
    monkeypatch.setenv("OPENBLAS_NUM_THREADS", "1")
    command = [sys.executable, "-c", CAPPED]
    done = subprocess.run(command, input=json.dumps(TOO_LARGE), capture_output=True, text=True)
    assert done.stdout.split() == ["2"] * len(TOO_LARGE), done.stderr
    refused = ["past the limit" in line for line in done.stderr.splitlines()]
    assert refused == [True] * len(TOO_LARGE), done.stderr


def test_an_element_with_long_parameters_is_refused():
    source = type(T)(domain=("-1e-9999", "1e-9999"))
    with pytest.raises(errors.LimitError, match="parameters this long"):
        ChangeOfBasis(M, source).alpha(10**6, 0)
    assert ChangeOfBasis(M, source).alpha(3, 0) == 4 * 10 ** (3 * 9999)


@pytest.mark.parametrize("mode", [[], ["--float"]], ids=str)
def test_a_few_values_in_a_long_bernstein_basis(run, mode):
    ends = "--from=monomial", "--to=bernstein(19999)"
    cells = run("convert", *ends, "--values=1 2 3", "--digits=12", *mode).split()
    for i in (0, 1, 7000, 19999):
        assert float(cells[i]) == pytest.approx(1 + 2 * i / 19999 + 3 * i * (i - 1) / 19999 / 19998)


def test_an_orthonormal_basis_with_a_large_parameter(run):
    ends = "--from=gegenbauer(1e6,scaling=orthonormal)", "--to=monomial"
    constant = float(run("convert", *ends, "--values=1 0 0", "--float").split()[0])
    assert constant == pytest.approx(float(mpmath.beta(0.5, 1e6 + 0.5) ** -0.5), rel=1e-14)
