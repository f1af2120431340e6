import pytest
import sympy

from groupoid import GroupoidError, bases
from groupoid._io.names import CATALOGUE, parse_basis
from tests.support import T, catalogue


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        *((name, T) for name in ("chebyshev-t", "ChebyshevT", " CHEBYSHEV_T ( ) ")),
        ("jacobi(1/2,-1/3)", bases.Jacobi("1/2", "-1/3")),
        ("Jacobi( BETA = 2, alpha=0.5 )", bases.Jacobi("1/2", 2)),
        (
            "chebyshev-t(domain=0:40,scaling=Monic)",
            bases.ChebyshevT(domain=(0, 40), scaling="monic"),
        ),
        ("legendre(domain=[-1e1, 2])", bases.Legendre(domain=(-10, 2))),
        ("lagrange(0,1/2,1)", bases.Lagrange([0, "1/2", 1])),
        ("newton(nodes=0:1:2)", bases.Newton([0, 1, 2])),
        ("bernstein", bases.Bernstein(3)),
        ("haar", bases.Haar(4)),
        ("standard(2)", bases.Standard(2)),
        ("chebyshev-t[1::2]", T[1::2]),
    ],
)
def test_names(text, expected):
    assert parse_basis(text, size=4) == expected


def test_a_repr_is_a_name():
    for basis in [*catalogue(3), bases.Lagrange([1]), bases.Laguerre(1, domain=(0, "1/2"))]:
        assert parse_basis(repr(basis)) == basis


def test_words_are_symbols_only_on_request():
    assert parse_basis("gegenbauer(lam)", symbols=True) == bases.Gegenbauer(sympy.Symbol("lam"))
    for text, symbols in [("gegenbauer(lam)", False), ("gegenbauer(nan)", True)]:
        with pytest.raises(GroupoidError, match="not a finite number"):
            parse_basis(text, symbols=symbols)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("chebyshev", "chebyshev-t or chebyshev-u"),
        ("zzz", "'groupoid bases'"),
        ("jacobi(1)", r"needs its beta: write jacobi\(alpha,beta\)"),
        ("bernstein", "needs its degree"),
        ("legendre(1)", "too many"),
        ("jacobi(1,2,alpha=3)", "repeated or unknown"),
        ("monomial(scaling=monic)", "repeated or unknown"),
        ("jacobi(1,2", "cannot read"),
        ("jacobi(1,,2)", "cannot read"),
        ("gegenbauer(__import__('os'))", "cannot read"),
        ("haar(2**3)", "whole number"),
        ("legendre[3]", "slice"),
    ],
)
def test_a_bad_name_is_refused(text, message):
    with pytest.raises(GroupoidError, match=message):
        parse_basis(text)


def test_the_command_lists_every_basis_with_its_definition(run):
    listing = run("bases")
    assert all(f"\n{name}" in f"\n{listing}" for name in CATALOGUE)
    assert "jacobi(alpha,beta)  [domain, scaling]\n    Jacobi polynomials: weight" in listing
