import pickle
from itertools import pairwise

import pytest
import sympy

from groupoid import BasisGroupoid, ChangeOfBasis, errors, theory
from groupoid._cli import main
from groupoid._linear import planner
from groupoid._matrices import packed
from groupoid.bases import Bernstein, Gegenbauer, Haar, Jacobi, Legendre, Standard
from tests.support import GRADED, H, L, M, P, T, scaled

TP, MP = ChangeOfBasis(T, P), ChangeOfBasis(M, P)


@pytest.mark.parametrize("m", range(1, 7))
def test_m_bases_are_connected_with_order_m_squared(m):
    groupoid = BasisGroupoid(*GRADED[4 : 4 + m])[:4]
    assert groupoid.order == len(set(groupoid)) == m * m
    assert theory.is_connected(groupoid)
    assert [f.is_identity for f in theory.vertex_group(groupoid, H[:4])] == [True]
    assert theory.check_laws(groupoid).ok
    assert groupoid.to_pairs().is_isomorphism()


def test_order_and_generation_compute_no_matrix(monkeypatch):
    monkeypatch.delattr(planner, "matrix")
    assert BasisGroupoid(*(Jacobi(a, 0)[:9] for a in range(1000))).order == 10**6
    assert BasisGroupoid.generated_by(TP[:9], MP[:9]).order == 9


@pytest.mark.parametrize(
    "bases",
    [
        (),
        (P, T, L),
        (Standard(4), Haar(4)),
        (Bernstein(2), P[:3]),
        (Gegenbauer(sympy.Symbol("lam"))[:3], Legendre(scaling="orthonormal")[:3]),
    ],
    ids=repr,
)
def test_the_laws_hold_for_every_kind_of_basis(bases):
    assert theory.check_laws(BasisGroupoid(*bases)).ok


@pytest.mark.parametrize("cut", [slice(5), slice(None)])
def test_a_sabotaged_product_is_noticed(monkeypatch, cut):
    product = packed.Packed.__matmul__
    monkeypatch.setattr(packed.Packed, "__matmul__", lambda left, right: product(right, left))
    report = theory.check_laws(BasisGroupoid(M, P, T)[cut])
    assert {f.law for f in report.failures} == {theory.CLOSURE}


def test_a_sabotaged_inversion_is_noticed_and_fails_the_command(monkeypatch, capsys):
    monkeypatch.setattr(packed, "_back_substitute", list)
    (failure,) = theory.check_laws(BasisGroupoid(M, P)[:5]).failures
    assert (failure.law, failure.arrows) == (theory.INVERSE, (MP[:5],))
    assert main(["laws", "monomial", "legendre"]) == 1
    assert "fails for f = M<-P" in capsys.readouterr().out


def test_the_command_checks_the_laws(run):
    output = run("laws", "monomial", "legendre", "chebyshev-t", "--degree=6")
    assert "has order 9" in output
    assert output.count("holds") == 6
    assert "Bernstein(6)" in run("laws", "bernstein", "legendre")


def test_a_sabotaged_symbolic_matrix_is_noticed(monkeypatch):
    matrix = planner.matrix
    monkeypatch.setattr(planner, "matrix", lambda *ends: scaled(matrix(*ends), 2))
    assert not theory.check_laws(BasisGroupoid(Gegenbauer(sympy.Symbol("lam")))[:2])


def test_same_compares_ends_as_well_as_elements():
    groupoid = BasisGroupoid(M, P)[:3]
    assert not groupoid.same(*(groupoid.identity(x) for x in groupoid.objects))


@pytest.mark.parametrize("cut", [slice(4), slice(2, None), slice(1, None, 2)])
def test_slicing_is_a_functor(cut):
    assert BasisGroupoid(M, P, H)[:8].slicing(cut).check_laws().ok


def test_two_generators_make_all_nine_arrows_from_themselves():
    made = BasisGroupoid.generated_by(TP, MP)[:7:2]
    assert pickle.loads(pickle.dumps(made)) == made == BasisGroupoid(M, P, T)[:7:2]
    for f in made:
        steps = {frozenset(ends) for ends in pairwise(f.explain().route)}
        assert steps <= {frozenset((end[:7:2], P[:7:2])) for end in (T, M)}
        assert f.matrix == ChangeOfBasis(f.target, f.source).matrix
    assert theory.check_laws(made).ok


def test_generators_that_do_not_connect_give_components():
    made = BasisGroupoid.generated_by(TP, ChangeOfBasis(H, L))
    assert (theory.components(made), made.order) == (((T, P), (H, L)), 8)
    assert made != BasisGroupoid(T, P, H, L)
    assert not made.to_pairs().is_isomorphism()
    assert repr(made).startswith("BasisGroupoid.generated_by(ChangeOfBasis(")
    with pytest.raises(errors.InputError, match="different components"):
        made.arrow(T, H)


def test_empty_and_repeated_bases():
    assert (BasisGroupoid().order, list(BasisGroupoid())) == (0, [])
    assert BasisGroupoid(P, T, Legendre()).objects == (P, T)


@pytest.mark.parametrize(
    ("action", "message"),
    [
        (lambda: BasisGroupoid(P[:4], T[:5]), "spans"),
        (lambda: BasisGroupoid([P, T]), "must be a basis"),
        (lambda: BasisGroupoid(P).arrow(P, T), "not an object"),
        (lambda: BasisGroupoid(P).identity(T), "not an object"),
        (lambda: BasisGroupoid.generated_by([TP]), "not an arrow"),
    ],
)
def test_bad_input_is_refused(action, message):
    with pytest.raises(errors.GroupoidError, match=message):
        action()
