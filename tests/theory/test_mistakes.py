"""Slips that are easy to make in a lecture. Each gets an error that names it, and no verdict."""

import pytest

from groupoid import errors, theory
from groupoid.theory import FreeGroupoid, Functor, NaturalTransformation, Pair, PairGroupoid
from tests.theory.clock import broken
from tests.theory.groups import after, cyclic, inclusion, symmetric

C4, PAIRS = cyclic(4), PairGroupoid("ab")
ROWS = [[0, 1], [1, 0]]


def test_an_action_on_the_wrong_side_is_refused_however_many_points_it_has():
    S4 = symmetric(4)
    wrong = theory.ActionGroupoid(S4, S4, multiply=after, act=lambda g, x: after(x, g))
    with pytest.raises(errors.InputError, match=r"^<ActionGroupoid .* breaks a law"):
        theory.structure(wrong)
    right = theory.ActionGroupoid(S4, S4, multiply=after, act=after)
    assert str(theory.structure(right).target) == "Pair(24) x C1"


@pytest.mark.parametrize(
    "members",
    [
        {"objects": "aba"},
        {"hom": lambda self, *, source, target: [(target, source, k % 3) for k in range(4)]},
    ],
)
def test_what_is_listed_twice_is_not_counted_twice(members):
    with pytest.raises(errors.InputError, match="lists it twice"):
        theory.structure(broken(**members))


@pytest.mark.parametrize("method", ["is_isomorphism", "is_equivalence", "inverse", "kernel"])
@pytest.mark.parametrize(
    ("on_objects", "on_arrows", "message"),
    [
        ({(): ()}, {0: 0, 1: 1, 2: 2}, "on_arrows has no entry for 3"),
        ({}, abs, r"on_objects has no entry for \(\)"),
    ],
)
def test_a_missing_key_is_named(method, on_objects, on_arrows, message):
    F = Functor(target=C4, source=C4, on_objects=on_objects, on_arrows=on_arrows)
    with pytest.raises(errors.InputError, match=message):
        getattr(F, method)()


@pytest.mark.parametrize(
    "F",
    [
        theory.structure(C4),
        theory.isomorphism(target=C4, source=C4),
        theory.quotient(C4, C4),
        FreeGroupoid({"f": (1, 0)}).functor(C4, {"f": 1}),
    ],
)
@pytest.mark.parametrize("stranger", [9, FreeGroupoid({"f": (0, 1)}).generator("f")])
def test_a_constructed_functor_takes_only_the_arrows_of_its_source(F, stranger):
    with pytest.raises(errors.GroupoidError, match="is not an arrow"):
        F(stranger)


@pytest.mark.parametrize(
    ("groupoid", "component", "message"),
    [
        (PAIRS, 3, "3 is not an arrow"),
        (PAIRS, Pair("a", "a"), "at x = 'b', the component = a<-a runs from"),
        (C4, 7, "the component = 7, but hom lists only"),
    ],
)
def test_only_components_between_the_right_ends_compose_and_invert(groupoid, component, message):
    F = inclusion(groupoid, groupoid)
    a = NaturalTransformation(target=F, source=F, component=lambda x: component)
    for use in a.inverse, lambda: a @ a:
        with pytest.raises(errors.GroupoidError, match=message):
            use()


@pytest.mark.parametrize(
    ("slip", "message"),
    [
        (lambda: theory.full_subgroupoid(C4, ()), r"give a list, \[\(\)\]"),
        (lambda: theory.cayley_table(theory.quotient(C4, C4)), "pass its .target"),
        (lambda: theory.Group([0, 1], multiply=ROWS), "multiply is .* give a function"),
        (lambda: theory.ActionGroupoid([0], [0], multiply=max, act=ROWS), "act is"),
        (lambda: FreeGroupoid({"f": (1, 0)}).generator(["f"]), "is not an edge"),
        (lambda: FreeGroupoid({"f": (1, 0)}).functor(PAIRS, {"f": 1}), "1 is not an arrow"),
        (lambda: Functor(target=C4, source=C4, on_objects={}, on_arrows={})([1]), "as a function"),
    ],
)
def test_a_slip_is_told_its_cure(slip, message):
    with pytest.raises(errors.GroupoidError, match=message):
        slip()


def test_a_generated_subgroupoid_prints_as_it_was_made():
    assert repr(theory.generated_by(C4, [2])) == "generated_by(<Group of order 4>, [2])"
