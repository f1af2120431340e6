import subprocess
import sys

import pytest

PAIR = "matrix --from legendre --to chebyshev-t"


@pytest.mark.parametrize(
    ("options", "expected"),
    [
        ("--degree 2", "1,0,1/4 0,1,0 0,0,3/4"),
        ("--degree 2 --via hermite --via laguerre", "1,0,1/4 0,1,0 0,0,3/4"),
        ("--degree 4 --parity odd", "1,3/8 0,5/8"),
        ("--degree 4 --parity even --min-degree 1", "3/4,5/16 0,35/64"),
        ("--degree 4 --parity odd --min-degree 2", "5/8"),
        ("--degree 4 --min-degree 3", "5/8,0 0,35/64"),
    ],
)
def test_options_choose_the_degrees(run, options, expected):
    assert run(*f"{PAIR} {options} --format csv".split()).split() == expected.split()


def test_latex(run):
    assert run(*f"{PAIR} --degree 2 --parity even --format latex".split()).splitlines() == [
        r"\begin{bmatrix}",
        r"1 & \frac{1}{4} \\",
        r"0 & \frac{3}{4} \\",
        r"\end{bmatrix}",
    ]


def test_a_big_matrix_is_printed_whole(run):
    lines = run(*f"{PAIR} --degree 20".split()).splitlines()
    assert (len(lines), lines[0].split()[-1], lines[-1].split()[0]) == (22, "P_20", "T_20")


@pytest.mark.parametrize(
    ("command", "message"),
    [
        ("matrix --from legendr --to hermite --degree 2", "did you mean legendre?"),
        ("matrix --from laguerre --to hermite --degree 2 --parity odd", "no definite parity"),
        (PAIR, "--degree 4"),
        (f"{PAIR} --degree -1", "negative"),
        (f"{PAIR} --degree nan", "invalid int"),
        (f"{PAIR} --degree 0 --parity odd", "no odd degree"),
        (f"{PAIR} --degree 2 --min-degree 3", "lower --min-degree"),
        (f"{PAIR} --degree 2 --format html", "invalid choice"),
        ("", "--help"),
    ],
)
def test_bad_input_gets_one_line_and_status_2(refusal, command, message):
    assert message in refusal(*command.split())


def test_the_module_runs_as_the_command(run):
    arguments = f"{PAIR} --degree 4".split()
    done = subprocess.run(
        [sys.executable, "-m", "groupoid", *arguments], capture_output=True, text=True, check=True
    )
    assert done.stdout == run(*arguments)


@pytest.mark.parametrize(
    ("options", "expected"),
    [
        ("--from haar(2) --to standard(2)", "1,1 1,-1"),
        ("--from bernstein(1) --to monomial", "1,0 -1,1"),
        ("--from bernstein --to monomial --degree 1", "1,0 -1,1"),
        ("--from chebyshev-t[1::2] --to monomial[1::2] --degree 4", "1,-3 0,4"),
        ("--from legendre(scaling=orthonormal) --to monomial --degree 0", "sqrt(2)/2"),
    ],
)
def test_other_kinds_of_basis(run, options, expected):
    assert run(*f"matrix {options} --format csv".split()).split() == expected.split()


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ("--from bernstein(1) --to monomial --degree 3", "ends at degree 1"),
        ("--from bernstein(1) --to newton(1,2,3)", "spans"),
        ("--from legendre[1:] --to monomial --degree 3 --parity odd", "sliced already"),
    ],
)
def test_sizes_that_disagree_are_refused(refusal, options, message):
    assert message in refusal("matrix", *options.split())
