import csv
import io
import os
import sys
from decimal import Context
from fractions import Fraction

import numpy as np
import pytest
from flint import fmpq
from hypothesis import given
from hypothesis import strategies as st

from groupoid import CoordinateArray, Coordinates, dumps, loads
from groupoid._scalars.notation import decimal
from tests.support import M, P, T

PAIR = "convert", "--from=legendre", "--to=chebyshev-t"


@pytest.mark.parametrize(
    ("arguments", "expected"),
    [
        ("--from legendre --to chebyshev-t --values 1/2,0,3", "5/4 0 9/4"),
        ("--from legendre --to chebyshev-t --values -1/2,0,3 --float", "0.25 0.0 2.25"),
        ("--from legendre --to chebyshev-t --values []", "[]"),
        ("--from legendre --to chebyshev-t --values [] --float --format csv", "[]"),
        ("--from chebyshev-t --to monomial --values 2,0,1 --halved-first", "0 0 2"),
        ("--from monomial --to legendre --values 0,0,1 --digits 3", "0.333 0 0.667"),
        (
            "--from monomial --to monomial --values 0.1 --digits 20 --float",
            "0.10000000000000000555",
        ),
        ("--from monomial --to bernstein --values 0,0,1", "0 0 1"),
        ("--from monomial[::2] --to bernstein --values 1", "1"),
        ("--from standard --to haar --values 3;1", "2 1"),
        (
            "--from legendre(scaling=orthonormal) --to monomial --values 1 --float --digits 3",
            "0.707",
        ),
    ],
)
def test_values(run, arguments, expected):
    assert run("convert", *arguments.split()) == expected + "\n"


def test_standard_input(run, monkeypatch):
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(b"0\n0\n1\n")))
    assert run(*PAIR) == "1/4\n0\n3/4\n"


def test_formats(run):
    table = *PAIR, "--values", 'n,"a b",c_1\n0,1,1/2\n1,-2,3'
    assert run(*table) == 'degree  "a b"  c_1\n0           1  1/2\n1          -2    3\n'
    assert run(*table, "--format=csv") == 'degree,"a b",c_1\n0,1,1/2\n1,-2,3\n'
    assert run(*table, "--format=latex").splitlines()[1:3] == [
        r" & \text{a b} & \text{c\_1} \\ \hline",
        r"T_{0} & 1 & \frac{1}{2} \\",
    ]
    assert r"1.5 \times 10^{-9}" in run(*PAIR, "--values=1.5e-9", "--float", "--format=latex")
    assert loads(run(*table, "--format=json"))[1] == Coordinates(T, ["1/2", 3])


def test_a_degree_column_follows_a_sliced_basis(run):
    ends = "--from=chebyshev-t[1::2]", "--to=monomial[1::2]"
    assert run("convert", *ends, "--values", "n c\n3 1", "--format=csv") == "degree,c\n1,-3\n3,4\n"


def test_complex_arrays(run, refusal, tmp_path):
    np.save(tmp_path / "c.npy", [1 - 2j, 0.5j])
    assert run(*PAIR, tmp_path / "c.npy", "--float").split() == ["1.0-2.0j", "0.0+0.5j"]
    assert "only coefficients" in refusal(*PAIR, tmp_path / "c.npy", "--first-column=degree")


@pytest.mark.parametrize("name", ["=1+1", "+A1", "-x", "@SUM(A1)", "\t=x", "a;=x", 'a,"=x'])
def test_a_header_cannot_become_a_formula(run, name):
    quoted = name.replace('"', '""')
    written = run(*PAIR, "--values", f'n,"{quoted}"\n0,1', "--format=csv")
    for delimiter in ",;":
        header = next(csv.reader([written.splitlines()[0]], delimiter=delimiter))
        assert not any(cell.strip().startswith(tuple("=+-@")) for cell in header)


@given(st.fractions() | st.integers(-2000, 2000).map(lambda n: Fraction(n, 8)), st.integers(1, 9))
def test_digits_are_correctly_rounded(value, digits):
    expected = Context(prec=digits).divide(value.numerator, value.denominator)
    assert Fraction(decimal(fmpq(value.numerator, value.denominator), digits)) == expected


@pytest.mark.parametrize(
    ("value", "expected"),
    [("999/100", "10"), ("1/8", "0.12"), ("3/8", "0.38"), ("-1234", "-1.2e+3")],
)
def test_carries_and_ties(value, expected):
    assert decimal(fmpq(value), 2) == expected


def test_a_json_file_knows_its_basis(run, refusal, tmp_path):
    path = tmp_path / "data.json"
    run(*PAIR, "--values=0 0 1", "-o", path)
    assert run("convert", path, "--to=legendre").split() == ["0", "0", "1"]
    assert run("convert", path, "--from=ChebyshevT", "--to=monomial", "--float").split()[2] == "1.5"
    assert "file is in ChebyshevT(), but --from says Legendre()" in refusal(*PAIR, path)
    assert "describes itself" in refusal("convert", path, "--to=legendre", "--descending")
    path.write_text(dumps([Coordinates(P, [1]), Coordinates(P, [0, 0, 4])]))
    assert run(*PAIR, path, "--format=csv").split()[1:] == ["0,1,1", "1,0,0", "2,0,3"]
    path.write_text(dumps(CoordinateArray(P, [[0, 0, 4], [1, 0, 0]], axis=1)))
    assert run(*PAIR, path, "--format=csv").split()[1] == "0,1.0,1.0"
    for content in (P, [Coordinates(P, [1]), Coordinates(M, [1])]):
        path.write_text(dumps(content))
        assert "coordinates in one basis" in refusal(*PAIR, path)


def test_output_is_atomic(run, refusal, tmp_path, monkeypatch):
    path, link = tmp_path / "out.txt", tmp_path / "link"
    path.write_text("1 0 4")
    path.chmod(0o640)
    link.symlink_to(path)
    assert run(*PAIR, link, "-o", link) == ""
    assert (path.read_text(), path.stat().st_mode & 0o777, link.is_symlink()) == (
        "2 0 3\n",
        0o640,
        True,
    )
    refusal(*PAIR, "--values=1 x", "-o", path)

    def full(descriptor):
        raise OSError(28, "No space left on device")

    monkeypatch.setattr(os, "fsync", full)
    assert "No space left" in refusal(*PAIR, "--values=7", "-o", path)
    assert (path.read_text(), sorted(tmp_path.iterdir())) == ("2 0 3\n", [link, path])


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("--from legendre --to legendre --values 1 -o out.npy", "cannot write a .npy"),
        ("--to legendre --values 1", "give --from"),
        ("--from legendre --to legendre --values 1 file", "keep one"),
        ("--from legendre --to legendre missing.csv", "cannot read missing.csv"),
        ("--from legendre --to legendre --values 1 --digits 0", "1 or more"),
        ("--from legendre --to legendre --values 1 --digits 2 --format json", "never rounded"),
        ("--from legendre --to legendre --values 1e400 --float", "too large for a float"),
        ("--from legendre --to legendre(scaling=orthonormal) --values 1", "give --float"),
        ("--from bernstein --to legendre --values 1 --halved-first", "no term of degree 0"),
        ("--from bernstein(3) --to legendre --values 1", "4 vectors, but 1"),
        ("--from bernstein(1) --to legendre --values n,c|1,1", "a row for each"),
        ("--from legendre[::2] --to legendre[::2] --values n,c|1,1", "has degree 1"),
        ("--from legendre --to legendre --values n,c|0,1|1,1 --descending", "does not descend"),
        ("--from legendre --to legendre --values 1|2 --first-column degree", "no coefficients"),
    ],
)
def test_bad_input_is_refused(refusal, arguments, message):
    assert message in refusal("convert", *(a.replace("|", "\n") for a in arguments.split()))
