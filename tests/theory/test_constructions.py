"""Kernels, quotients and composites, each of which feeds the next construction."""

import pickle
import re
from ast import literal_eval
from itertools import product
from operator import mul

import pytest
from sympy.combinatorics import Permutation, PermutationGroup, SymmetricGroup

from groupoid import BasisGroupoid, ChangeOfBasis, errors, theory
from groupoid.theory import (
    ActionGroupoid,
    FreeGroupoid,
    Functor,
    Group,
    NaturalTransformation,
    Pair,
    PairGroupoid,
    generated_by,
    quotient,
)
from tests.support import M, P, T
from tests.theory.clock import Clock, broken
from tests.theory.groups import after, arrows, cyclic, inclusion, shuffles, symmetric

SIGNS, S3, S4 = Group([1, -1], multiply=mul), symmetric(3), symmetric(4)


def to_group(group, source, on_arrows):
    return Functor(target=group, source=source, on_objects=lambda x: (), on_arrows=on_arrows)


def sign(g):
    return Permutation(g).signature()


def induced(F):
    """The functor from the quotient by the kernel, after checking that F factors through it."""
    Q = quotient(F.source, F.kernel())
    rest = Functor(target=F.target, source=Q.target, on_objects=F.on_objects, on_arrows=F)
    assert (theory.check_laws(Q.target).ok, Q.check_laws().ok) == (True, True)
    assert all((rest @ Q)(f) == F(f) for f in arrows(F.source))
    assert arrows(Q.kernel()) == arrows(F.kernel())
    return rest


def test_the_first_isomorphism_theorem_for_the_sign():
    F = to_group(SIGNS, S4, {g: sign(g) for g in S4})
    assert str(theory.structure(F.kernel()).target) == "Pair(1) x A4"
    assert induced(F).is_isomorphism()
    assert str(induced(F).source) == "Pair(1) x C2"


@pytest.mark.parametrize(
    "F",
    [
        to_group(SIGNS, shuffles(3), lambda f: sign(f.element)),
        to_group(cyclic(3), Clock(), lambda f: f[2]),
        theory.equivalence(target=S3, source=shuffles(4)),
        Functor(
            target=PairGroupoid([0, 1]),
            source=PairGroupoid(range(5)),
            on_objects=lambda x: x % 2,
            on_arrows=lambda f: Pair(f.target % 2, f.source % 2),
        ),
    ],
    ids=range(4),
)
def test_the_first_isomorphism_theorem_for_a_functor_that_merges_objects(F):
    assert len(induced(F).source.objects) < len(F.source.objects)
    assert induced(F).is_isomorphism()


def test_objects_that_the_kernel_does_not_join_stay_apart():
    flip = ActionGroupoid([1, -1], [1, -1], multiply=mul, act=mul)
    rest = induced(to_group(SIGNS, flip, lambda f: f.element))
    assert (str(rest.source), rest.is_isomorphism()) == ("Pair(2) x C1", False)


def test_a_subgroup_is_refused_just_when_sympy_finds_it_not_normal():
    whole, names, seen = SymmetricGroup(4), set(), set()
    for pair in product(list(S4)[::3], S4):
        part = generated_by(S4, pair)
        if (members := frozenset(part)) in seen:
            continue
        seen.add(members)
        if PermutationGroup(*map(Permutation, pair)).is_normal(whole):
            names.add(str(quotient(S4, part).target))
            continue
        with pytest.raises(errors.InputError, match="not normal") as caught:
            quotient(S4, part)
        found = re.findall(r"= (\([\d, ]+\))", str(caught.value))
        n, g, conjugate = map(literal_eval, found)
        assert (n in members, conjugate in members) == (True, False)
        assert after(conjugate, g) == after(g, n)
    assert len(seen) > 20
    assert names >= {"Pair(1) x C1", "Pair(1) x C2", "Pair(1) x G24"}
    klein = generated_by(S4, [(1, 0, 3, 2), (2, 3, 0, 1)])
    assert str(quotient(S4, klein).target) == "Pair(1) x S3"


def test_loops_must_match_at_objects_that_an_arrow_joins():
    clock = Clock()
    with pytest.raises(errors.InputError, match=r"not g n g\^-1 = \('b', 'b', \d\)"):
        quotient(clock, generated_by(clock, [("a", "a", 1), clock.identity("b")]))


def test_a_quotient_of_several_components_and_of_bases():
    G = theory.disjoint_union(Clock(), cyclic(4))
    Q = quotient(G, generated_by(G, [(0, ("a", "b", 1)), (1, 2)]))
    assert (str(Q.target), Q.check_laws().ok) == ("Pair(1) x C3 + Pair(1) x C2", True)
    bases = BasisGroupoid(M, P, T)[:3]
    Q = quotient(bases, generated_by(bases, [ChangeOfBasis(M, P)[:3], ChangeOfBasis(T, T)[:3]]))
    again = pickle.loads(pickle.dumps(Q))
    assert (str(again.target), again.check_laws().ok) == ("Pair(2) x C1", True)
    assert theory.order(pickle.loads(pickle.dumps(Q.kernel()))) == 5
    assert "[M<-T]" in str(theory.cayley_table(Q.target))


def conjugation(c):
    return to_group(S3, S3, {g: after(after(c, g), S3.inverse(c)) for g in S3})


def test_natural_transformations_compose_and_invert():
    one, c, d = S3.identity(), (1, 2, 0), (1, 0, 2)
    b = NaturalTransformation(target=conjugation(c), source=conjugation(one), component={(): c})
    a = NaturalTransformation(
        target=conjugation(after(d, c)), source=conjugation(c), component={(): d}
    )
    assert ((a @ b)(()), (a @ b).check_laws().ok) == (after(d, c), True)
    assert (b.inverse()(()), b.inverse().check_laws().ok) == ((2, 0, 1), True)
    assert (b.inverse() @ b)(()) == one
    with pytest.raises(errors.CompositionError, match="differ on the arrow"):
        b @ a
    with pytest.raises(errors.CompositionError, match="composes with another"):
        a @ a.source


class Residues:
    """The whole numbers modulo 6 under multiplication."""

    objects = ((),)

    def hom(self, *, source, target):
        return range(6)

    def source(self, f):
        return ()

    target = source

    def identity(self, x):
        return 1

    def compose(self, f, g):
        return f * g % 6


def variant(**members):
    return type("Variant", (Residues,), members)()


def scaling(factor, category):
    F = to_group(category, cyclic(1), {0: 1})
    return NaturalTransformation(target=F, source=F, component={(): factor})


def test_a_component_in_a_category_is_inverted_if_it_can_be():
    assert scaling(5, Residues()).inverse()(()) == 5


def test_a_report_says_if_it_checked_only_a_category():
    report = theory.check_laws(variant(invrese=lambda self, f: f))
    assert report.ok
    assert str(report).endswith("no method inverse (is invrese meant to be that?)")
    assert "only as a category" in str(theory.check_laws(Residues()))
    assert "category" not in str(theory.check_laws(Clock()))


FREE = FreeGroupoid({"f": ("b", "a"), "g": ("c", "b"), "h": ("c", "a")})


def test_words_compose_and_invert():
    f, g, h = map(FREE.generator, "fgh")
    loop = h.inverse() @ g @ f
    assert str(loop @ loop) == "h^-1 g f h^-1 g f"
    assert (loop @ loop.inverse(), h @ loop @ f.inverse()) == (FREE.identity("a"), g)


def identity_of(group):
    return inclusion(group, group)


POSITIONAL = broken(hom=lambda self, x, y: [])


@pytest.mark.parametrize(
    ("attempt", "message"),
    [
        (lambda: Group([[0, 1], [1, 0]], multiply=after), r"include \[0, 1\].*use tuples"),
        (lambda: Group([(0,)], multiply=lambda g, h: [0]), r"multiply gave \[0\].*use tuples"),
        (lambda: ActionGroupoid([1], [(0,)], multiply=mul, act=lambda g, x: [0]), "act gave"),
        (lambda: theory.check_laws(POSITIONAL), r"takes \(x, y\).*\*, source, target"),
        (lambda: theory.components(POSITIONAL), "called with keywords"),
        (lambda: inclusion(Clock(), POSITIONAL).check_laws(), "called with keywords"),
        (lambda: identity_of(cyclic(4)) @ identity_of(cyclic(4)), "print alike.*make one"),
        (lambda: scaling(1, Residues()) @ scaling(1, Residues()), "print alike"),
        (lambda: theory.cayley_table(theory.vertex_group(S3, ())), "full_subgroupoid"),
        (lambda: theory.full_subgroupoid(Clock(), ["c"]), "not an object"),
        (lambda: theory.full_subgroupoid(shuffles(2), 0), "give a list"),
        (lambda: theory.isomorphism(target=S3, source=Residues()), "give it inverse"),
        (lambda: theory.equivalence(target=S3, source=FREE), "too many to list"),
        (lambda: to_group(S3, S3, {})(S3.identity()), r"on_arrows has no entry for \(0, 1, 2\)"),
        (lambda: to_group(S3, S3, [0]), "a function or a dict"),
        (lambda: to_group(SIGNS, S3, lambda g: -1).kernel(), "not a functor"),
        (lambda: identity_of(FREE).kernel(), "too many to list"),
        (lambda: identity_of(S3).inverse()((0, 1)), "not an arrow"),
        (lambda: quotient(cyclic(4), cyclic(2)), "not a subgroupoid"),
        (lambda: quotient(S3, SIGNS), "not a subgroupoid"),
        (lambda: quotient(Clock(), theory.skeleton(Clock())), "lacks the object 'b'"),
        (lambda: scaling(2, Residues()).inverse(), "2 has no inverse"),
        (lambda: scaling(5, variant(hom=None)).inverse(), "give it inverse"),
        (lambda: FREE.generator("f") @ FREE.generator("g"), "starts from 'a'"),
        (lambda: FREE.generator("f") @ "g", "composes with a Word"),
    ],
)
def test_refusals(attempt, message):
    with pytest.raises(errors.GroupoidError, match=message):
        attempt()
