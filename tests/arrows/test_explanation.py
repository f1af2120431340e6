import pytest

from groupoid import ChangeOfBasis, identity
from groupoid.bases import Bernstein, Haar, Jacobi, Standard
from tests.support import H, L, M, P, Pell, T


@pytest.mark.parametrize(
    ("arrow", "cases", "total"),
    [
        (ChangeOfBasis(T, H)[1:8:2], (1, 2, 4), 64),
        (ChangeOfBasis(T, H)[:7:2], (2, 4), 49),
        (ChangeOfBasis(T, L)[:6], (2, 3), 36),
        (ChangeOfBasis(L, T)[2:6], (1, 2, 3), 36),
        (ChangeOfBasis(Pell(), T)[:6], (2, 3), 36),
        (ChangeOfBasis(M, L)[:6], (2,), 36),
        (ChangeOfBasis(Standard(4), Haar(4)), (), 16),
        (identity(Bernstein(2)), (), 9),
    ],
    ids=repr,
)
def test_cases_and_counts(arrow, cases, total):
    report = arrow.explain()
    assert (report.cases, report.kept, report.total) == (cases, arrow.matrix.stored, total)
    assert f"{report.kept} kept of {total}" in str(report)


def test_the_route_is_how_the_arrow_was_made():
    report = (ChangeOfBasis(T, M) @ ChangeOfBasis(P, M).inverse()).explain()
    assert (report.route, report.kept) == ((P, M, T), None)
    assert report.word == "M[ChebyshevT() <- Monomial()] @ M[Legendre() <- Monomial()]^-1"
    assert "unbounded" in str(report)


def test_the_exchange_basis_follows_the_families():
    assert ChangeOfBasis(T, H).explain().exchange == ("monomials",)
    assert ChangeOfBasis(T, Jacobi(1, 2)).explain().exchange == ("powers of (x - 1)",)
    assert ChangeOfBasis(H, Jacobi(1, 2)).explain().exchange == ("powers of (x - 1)", "monomials")


def test_the_command_explains(run):
    output = run("matrix", "--from=laguerre", "--to=chebyshev-t", "--degree=5", "--explain")
    assert "12 in the factor ChebyshevT()[:6] <- monomials" in output


def test_a_product_passes_through_its_middle_bases():
    product = ChangeOfBasis(T, H) @ ChangeOfBasis(H, P)
    assert product.explain().exchange == product.inverse().explain().exchange == ("Hermite()",)
    longer = ChangeOfBasis(L, M) @ ChangeOfBasis(M, T) @ product
    assert longer.explain().exchange == ("Hermite()", "ChebyshevT()", "monomials")
    assert "6 in the factor Hermite()[:4] <- Legendre()[:4]" in str(product[:4].explain())
    assert "monomials" not in str(product[:4].explain())


def test_an_identity_or_an_inverse_adds_no_middle_basis():
    for arrow in (identity(T) @ ChangeOfBasis(T, H), ChangeOfBasis(H, T).inverse()):
        assert arrow.explain().exchange == ("monomials",)


def test_a_long_product_is_cut_short_in_print():
    arrow = identity(T)
    for _ in range(50):
        arrow = arrow @ ChangeOfBasis(T, H) @ ChangeOfBasis(H, T)
    report = arrow[:3].explain()
    assert len(report.exchange) == 99
    assert len(str(report)) < 2000
