"""The laws notice wrong arithmetic in the arrows between bases, and show the wrong elements."""

from itertools import product

import pytest
import sympy

from groupoid import BasisGroupoid, ChangeOfBasis, theory
from groupoid._linear import planner
from groupoid._matrices.packed import Packed
from groupoid.bases import Basis, Bernstein, Gegenbauer, Legendre
from tests.support import H, L, M, P, T, scaled
from tests.theory.clock import messages

SYMBOLIC = Gegenbauer(sympy.Symbol("lam"))
ODD = slice(1, 8, 2)


def altered(matrix, row, column):
    rows = matrix.rows()
    rows[row][column] += 1
    return Packed.from_rows(rows)


def spoil(monkeypatch, name, row=0, column=-1):
    """Add 1 to an element of every product, or of every inverse."""
    right = getattr(Packed, name)
    monkeypatch.setattr(Packed, name, lambda *operands: altered(right(*operands), row, column))


def spoil_direct(monkeypatch, is_wrong, row=0, column=-1):
    """Add 1 to an element of the direct matrices between some ends."""
    right = planner.matrix

    def matrix(*ends):
        is_spoilt = is_wrong(*ends[:2])
        return altered(right(*ends), row, column) if is_spoilt else right(*ends)

    monkeypatch.setattr(planner, "matrix", matrix)


def generated(cut, middle=P):
    return BasisGroupoid.generated_by(ChangeOfBasis(T, middle)[cut], ChangeOfBasis(M, middle)[cut])


def test_a_wrong_product_breaks_the_laws_and_shows_the_differing_elements(monkeypatch):
    spoil(monkeypatch, "__matmul__")
    found = messages(theory.check_laws(BasisGroupoid(M, P)[:3]))
    assert set(found) == {"closure", "identity", "inverse", "associativity"}
    assert found["identity"].endswith(
        "the identity after f and f are both M<-M, "
        "but element [0, 2] is 1 in the first and 0 in the second"
    )


def test_one_wrong_product_breaks_associativity(monkeypatch):
    right = Packed.__matmul__
    wrong = tuple(ChangeOfBasis(*ends)[:3].matrix._packed for ends in [(M, P), (P, T)])
    monkeypatch.setattr(
        Packed,
        "__matmul__",
        lambda *pair: altered(right(*pair), 0, 2) if pair == wrong else right(*pair),
    )
    found = messages(theory.check_laws(BasisGroupoid(M, P, T)[:3]))
    assert "but element [0, 2] is" in found["associativity"]


@pytest.mark.parametrize("cut", [slice(5), slice(None), ODD])
@pytest.mark.parametrize("target", [T, M])
def test_a_wrong_generator_is_noticed(monkeypatch, cut, target):
    spoil_direct(monkeypatch, lambda t, s: (type(t), type(s)) == (type(target), Legendre))
    assert "where its ends give" in messages(theory.check_laws(generated(cut)))["elements"]


@pytest.mark.parametrize(("target", "source"), list(product([T, P, M], repeat=2)), ids=repr)
def test_any_one_wrong_matrix_in_a_generated_groupoid_is_noticed(target, source):
    made = generated(slice(20))
    f = made.arrow(target[:20], source[:20])
    right = f.matrix[17, 19]
    f._matrix = f.matrix._of(altered(f.matrix._packed, 17, 19))
    message = messages(theory.check_laws(made))["elements"]
    assert f"element [17, 19] is {right + 1} where its ends give {right}" in message


@pytest.mark.parametrize("name", ["__matmul__", "inverse"])
def test_wrong_arithmetic_in_a_generated_groupoid_is_noticed(monkeypatch, name):
    spoil(monkeypatch, name)
    assert "elements" in messages(theory.check_laws(generated(slice(5))))


def test_a_wrong_symbolic_generator_is_noticed(monkeypatch):
    right, wrong = planner.matrix, (T[:2], SYMBOLIC[:2])
    monkeypatch.setattr(
        planner, "matrix", lambda *ends: scaled(right(*ends), 1 + (ends[:2] == wrong))
    )
    assert "elements" in messages(theory.check_laws(generated(slice(2), SYMBOLIC)))


def test_matrices_that_are_all_wrong_alike_are_noticed(monkeypatch):
    right = planner.matrix
    monkeypatch.setattr(
        planner, "matrix", lambda target, source, *rest: right(source, source, *rest)
    )
    whole = BasisGroupoid(M, P)[:3]
    for groupoid in (whole, theory.generated_by(whole, whole)):
        assert list(messages(theory.check_laws(groupoid))) == ["elements"]


def test_a_subgroupoid_shows_differing_elements(monkeypatch):
    whole = BasisGroupoid(M, P)[:3]
    part = theory.generated_by(whole, whole)
    spoil(monkeypatch, "__matmul__")
    assert "element [0, 2]" in messages(theory.check_laws(part))["closure"]


@pytest.mark.parametrize(
    ("bases", "cut"),
    [
        ((M, T, H), slice(20, 26)),
        ((M, T, H), slice(15, None, 2)),
        ((P[2:], L[2:]), slice(3, None)),
        ((P[1:20:2], H[1:20:2]), slice(-4, -1)),
        ((Bernstein(3), P[:4]), slice(None)),
        ((SYMBOLIC[:4], Legendre(scaling="orthonormal")[:4]), slice(1, 4, 2)),
    ],
    ids=repr,
)
def test_right_slices_hold(bases, cut):
    assert BasisGroupoid(*bases).slicing(cut).check_laws().ok


@pytest.mark.parametrize("row", [0, 1])
def test_the_slicing_functor_notices_wrong_products(monkeypatch, row):
    spoil(monkeypatch, "__matmul__", row)
    report = BasisGroupoid(M, T, H)[:8].slicing(ODD).check_laws()
    assert "element [" in messages(report)["composition"]


def test_the_slicing_functor_notices_products_in_the_wrong_order(monkeypatch):
    right = Packed.__matmul__
    monkeypatch.setattr(Packed, "__matmul__", lambda f, g: right(g, f))
    assert list(messages(BasisGroupoid(M, T, H)[:8].slicing(ODD).check_laws())) == ["composition"]


@pytest.mark.parametrize(
    ("size", "cut"),
    [(8, ODD), (40, slice(1, None)), (None, slice(30, 45)), (None, slice(30, None))],
)
def test_the_slicing_functor_notices_a_wrong_element_at_any_degree(monkeypatch, size, cut):
    spoil_direct(monkeypatch, lambda t, s: t != s and s._degrees.start > 0, row=-1)
    report = BasisGroupoid(M, T, H)[:size].slicing(cut).check_laws()
    assert "where the submatrix has" in messages(report)["ends"]


@pytest.mark.parametrize(
    ("instead", "words"),
    [(slice(0, 8, 2), "where the submatrix has"), (slice(1, 6, 2), "3 columns where")],
)
def test_the_slicing_functor_notices_the_wrong_rows_and_columns(monkeypatch, instead, words):
    right = Basis.__getitem__
    monkeypatch.setattr(
        Basis, "__getitem__", lambda b, cut: right(b, instead if cut == ODD else cut)
    )
    assert words in messages(BasisGroupoid(M, T, H)[:8].slicing(ODD).check_laws())["ends"]


def test_the_slicing_functor_notices_a_wrong_identity(monkeypatch):
    slicing = BasisGroupoid(M, T)[:8].slicing(ODD)
    there_and_back = slicing.target.arrow(M[ODD], T[ODD]) @ slicing.target.arrow(T[ODD], M[ODD])
    monkeypatch.setattr(slicing.target, "identity", lambda x: there_and_back)
    spoil(monkeypatch, "__matmul__")
    assert "are both M<-M, but element [0, 3]" in messages(slicing.check_laws())["identity"]
