import pytest

from groupoid import ChangeOfBasis
from groupoid._io.names import parse_basis


def test_text_and_latex(run):
    command = "formula", "--from=laguerre(a)", "--to=laguerre(b)"
    assert run(*command).splitlines() == [
        "L_n^(a) = sum of alpha(n, k) L_(n-k)^(b) over k from 0 to n",
        "alpha(n, k) = rf(a - b, k)/factorial(k)",
    ]
    assert run(*command, "--format=latex").startswith(r"L_{n}^{(a)} = \sum_{k=0}^{n}")


@pytest.mark.parametrize(
    ("source", "target", "form"),
    [
        ("hermite", "chebyshev-t", "beta"),
        ("chebyshev-t", "legendre(scaling=orthonormal)", "beta"),
        ("jacobi(1/4,1)", "hermite", "alpha"),
        ("rising-factorial", "falling-factorial", "alpha"),
        ("shifted-chebyshev-t", "shifted-legendre", "alpha"),
    ],
)
def test_the_python_format_runs_and_is_exact(run, source, target, form):
    names = {}
    exec(run("formula", "--from", source, "--to", target, "--format=python"), names)
    function = getattr(ChangeOfBasis(parse_basis(target), parse_basis(source)), form)
    for n, k in [(0, 0), (4, 1), (4, 2), (7, 3)]:
        assert names[form](n, k) == function(n, k)


@pytest.mark.parametrize("name", ["lam", "lambda", "rf", "map", "v"])
def test_a_symbol_becomes_an_argument(run, name):
    names = {}
    exec(run("formula", f"--from=gegenbauer({name})", "--to=chebyshev-t", "--format=python"), names)
    assert names["beta"](2, 1, 3) == 9


def test_bases_without_a_formula_are_refused(refusal):
    assert "not graded" in refusal("formula", "--from=bernstein(2)", "--to=legendre")
    assert "no formula" in refusal("formula", "--from=newton(0,1)", "--to=legendre")


def test_a_few_diagonals_show_their_terms(run):
    assert "T_n = (U_n - U_(n-2))/2" in run("formula", "--from=chebyshev-t", "--to=chebyshev-u")


def test_a_recurrence(run, refusal):
    found = run("formula", "--from=charlier(a)", "--to=charlier(b)", "--recurrence")
    assert found == "(a - b)*(n - k)*alpha(n, k) - b*(k + 1)*alpha(n, k + 1) = 0\n"
    assert "no known equation" in refusal(
        "formula", "--from=euler", "--to=monomial", "--recurrence"
    )
