import pytest

from groupoid import BasisGroupoid, ChangeOfBasis, Coordinates, bases, identity
from tests.support import PUBLISHED, H, L, M, P, T, exact

ROUTES = {
    "direct": lambda t, s: ChangeOfBasis(t, s),
    "through the monomials": lambda t, s: ChangeOfBasis(t, M) @ ChangeOfBasis(M, s),
    "inverted": lambda t, s: ChangeOfBasis(s, t).inverse(),
}


def arrow_of(figure, route):
    ends = (getattr(bases, figure[end])() for end in ("target", "source"))
    return ROUTES[route](*ends)[slice(*figure["slice"])]


@pytest.mark.parametrize("route", ROUTES)
@pytest.mark.parametrize("figure", PUBLISHED["matrices"])
def test_matrix(figure, route):
    assert arrow_of(figure, route).matrix.tolist() == exact(figure["rows"])


@pytest.mark.parametrize("route", ROUTES)
@pytest.mark.parametrize("figure", PUBLISHED["vectors"])
def test_vector(figure, route):
    arrow = arrow_of(figure, route)
    result = arrow @ Coordinates(arrow.source, figure["input"])
    assert list(result.values) == exact(figure["output"])


def test_three_bases_have_nine_arrows_and_three_unequal_identities():
    groupoid = BasisGroupoid(M, P, T)[0:7:2]
    identities = {arrow for arrow in groupoid if arrow.is_identity}
    assert groupoid.order == len(set(groupoid)) == 9
    assert identities == {identity(basis[0:7:2]) for basis in (M, P, T)}
    assert len(identities) == 3
    assert len({arrow.matrix for arrow in identities}) == 1


def test_elements_kept():
    assert ChangeOfBasis(T, M)[:6].matrix.stored == 12
    assert ChangeOfBasis(T, L)[:6].matrix.stored == 21
    assert ChangeOfBasis(T, H)[1:8].matrix.stored == 16
    assert ChangeOfBasis(T, H)[1:8:2].matrix.stored == 10


@pytest.mark.parametrize("m", range(1, 10))
def test_parity_keeps_a_quarter_and_holds_no_more(m):
    kept = m * (m + 2) // 4 if m % 2 == 0 else (m + 1) ** 2 // 4
    for arrow in (ChangeOfBasis(T, P), ChangeOfBasis(T, L) @ ChangeOfBasis(L, P)):
        matrix = arrow[:m].matrix
        assert matrix.stored == sum(map(len, matrix._packed.columns)) == kept
