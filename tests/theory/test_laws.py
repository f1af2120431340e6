import attrs
import numpy as np
import pytest

from groupoid import errors, theory
from groupoid.theory import Functor, Pair, PairGroupoid, check_laws
from tests.theory.clock import Clock, broken, messages


def failures(groupoid, **options):
    return {failure.law: failure.arrows for failure in check_laws(groupoid, **options).failures}


def test_a_lawful_groupoid_passes_every_case():
    report = check_laws(Clock())
    assert (report.ok, bool(report), report.sampled) == (True, True, ())
    assert list(report.counts.values()) == [72, 72, 12, 12, 432, 72]
    assert report.cases == 672


AA0, AA1, AA2, AB0, BA0 = (*"aa", 0), (*"aa", 1), (*"aa", 2), (*"ab", 0), (*"ba", 0)


def test_wrong_ends():
    def compose(self, f, g):
        return f[0], f[0], Clock.compose(self, f, g)[2]

    assert failures(broken(compose=compose))[theory.ENDS] == (AA0, AB0)


def test_a_product_outside_the_groupoid():
    assert failures(broken(add=lambda self, i, j: i + j))[theory.CLOSURE] == (AA1, AA2)


def test_a_wrong_identity():
    assert failures(broken(identity=lambda self, x: (x, x, 1)))[theory.IDENTITY] == (AA0,)


@pytest.mark.parametrize("add", [lambda self, i, j: i, lambda self, i, j: j])
def test_laws_that_hold_on_one_side_only(add):
    found = failures(broken(add=add))
    assert found[theory.IDENTITY] == found[theory.INVERSE] == (AA1,)


def test_an_inverse_on_one_side_only():
    for pair in [(1, 2), (2, 1)]:
        add = lambda self, *turns, pair=pair: 1 if turns == pair else sum(turns) % 3  # noqa: E731
        assert failures(broken(add=add))[theory.INVERSE] == (AA1,)


def test_a_wrong_inverse():
    assert failures(broken(inverse=lambda self, f: (f[1], f[0], f[2]))) == {theory.INVERSE: (AA1,)}


def test_identities_and_inverses_must_be_listed():
    def only(turn):
        return broken(hom=lambda self, *, source, target: [(target, source, turn)])

    assert {theory.IDENTITY, theory.INVERSE} <= set(failures(only(1)))


def test_a_product_that_is_not_associative():
    groupoid = broken(add=lambda self, i, j: 1 if i == j == 1 else (i + j) % 3)
    assert failures(groupoid) == {theory.ASSOCIATIVITY: (AA1, AA1, AA2)}
    assert not check_laws(groupoid)
    assert f"fails for f = {AA1}, g = {AA1}, h = {AA2}" in str(check_laws(groupoid))


def test_a_product_that_is_never_refused():
    groupoid = broken(compose=lambda self, f, g: (f[0], g[1], (f[2] + g[2]) % 3))
    assert failures(groupoid) == {theory.REFUSAL: (AA0, BA0)}


def test_an_exception_is_a_failure_that_quotes_it():
    (failure,) = check_laws(broken(inverse=lambda self, f: 1 / 0)).failures
    assert "ZeroDivisionError" in str(failure)


def test_same_replaces_equality():
    def same(self, f, g):
        return f[:2] == g[:2] and (f[2] - g[2]) % 3 == 0

    assert check_laws(broken(add=lambda self, i, j: i + j, same=same)).ok


def test_past_the_limit_it_samples_with_a_seed_and_says_so():
    report = check_laws(Clock(), max_cases=50, seed=7)
    assert report.ok
    assert report.sampled == ("ends", "closure", "associativity", "refusal")
    assert "50 cases, sampled with seed 7" in str(report)
    assert check_laws(Clock(), max_cases=72).sampled == ("associativity",)
    groupoid = broken(add=lambda self, i, j: (i - j) % 3)
    found = [failures(groupoid, max_cases=50, seed=s)[theory.ASSOCIATIVITY] for s in (1, 1, 2)]
    assert found[0] == found[1] != found[2]


def test_bad_input_is_refused():
    with pytest.raises(errors.InputError, match="try nothing"):
        check_laws(Clock(), max_cases=0)
    with pytest.raises(errors.WrongTypeError, match="give it objects, hom"):
        check_laws([1, 2])
    with pytest.raises(errors.WrongTypeError, match="define same"):
        check_laws(broken(hom=lambda self, *, source, target: [np.eye(2)]))


DOUBLING = Functor(
    target=Clock(), source=Clock(), on_objects=str, on_arrows=lambda f: (*f[:2], 2 * f[2] % 3)
)


@pytest.mark.parametrize(
    ("on_arrows", "laws"),
    [
        (lambda f: (f[1], f[0], f[2]), ["ends", "composition"]),
        (lambda f: (*f[:2], f[2] + 3), ["ends", "identity", "composition"]),
        (lambda f: (*f[:2], 1), ["identity", "composition"]),
        (lambda f: (*f[:2], f[2] ** 2 % 3), ["composition"]),
    ],
)
def test_a_map_that_is_not_a_functor(on_arrows, laws):
    functor = attrs.evolve(DOUBLING, on_arrows=on_arrows)
    assert [failure.law.name for failure in functor.check_laws().failures] == laws
    assert not functor.is_isomorphism()


def test_a_functor_must_land_on_objects_of_its_target():
    functor = attrs.evolve(DOUBLING, target=broken(objects="a"))
    assert [failure.law.name for failure in functor.check_laws().failures] == ["ends"]


def test_isomorphisms_among_functors():
    assert DOUBLING.is_isomorphism()
    flattening = attrs.evolve(DOUBLING, on_arrows=lambda f: (*f[:2], 0))
    forgetting = attrs.evolve(DOUBLING, target=PairGroupoid("ab"), on_arrows=lambda f: Pair(*f[:2]))
    for functor in (flattening, forgetting):
        assert (functor.check_laws().ok, functor.is_isomorphism()) == (True, False)


@pytest.mark.parametrize(
    ("members", "law", "sides"),
    [
        (
            {"compose": lambda self, f, g: (f[0], f[0], 0)},
            "ends",
            f"f after g = {AA0} runs from 'a' to 'a', not from 'b' to 'a'",
        ),
        (
            {"add": lambda self, i, j: i + j},
            "closure",
            f"f after g = ('a', 'a', 3), but hom lists only {AA0}, {AA1}, {AA2}",
        ),
        (
            {"identity": lambda self, x: (x, x, 1)},
            "identity",
            f"the identity after f = {AA1}, but f = {AA0}",
        ),
        (
            {"inverse": lambda self, f: (f[1], f[0], f[2])},
            "inverse",
            f"f after its inverse = {AA2}, but the identity = {AA0}",
        ),
        (
            {"add": lambda self, i, j: 1 if i == j == 1 else (i + j) % 3},
            "associativity",
            f"(f after g) after h = {AA0}, but f after (g after h) = {AA1}",
        ),
        (
            {"compose": lambda self, f, g: (f[0], g[1], 0)},
            "refusal",
            f"f starts at 'a' and g ends at 'b', but f after g = {AA0}",
        ),
    ],
)
def test_each_law_can_fail_and_shows_both_sides(members, law, sides):
    assert sides in messages(check_laws(broken(**members)))[law]


def test_sides_with_one_name_are_told_apart_by_repr():
    report = check_laws(broken(identity=lambda self, x: (x, x, 1), _short_name=lambda self, f: "?"))
    assert f"= {AA1}, but f = {AA0}" in messages(report)["identity"]


def test_a_relation_that_leaves_a_point_out_has_no_identity_there():
    def hom(self, *, source, target):
        return [] if "c" in (source, target) else [(target, source, 0)]

    (failure,) = check_laws(broken(objects="abc", hom=hom), max_cases=1).failures
    assert (failure.law, failure.arrows) == (theory.IDENTITY, ())
    assert "x = 'c'; x has no identity" in failure.message


def test_an_empty_group_has_no_identity():
    report = check_laws(broken(objects="a", hom=lambda self, *, source, target: []))
    assert "has no identity" in messages(report)["identity"]


def test_identities_and_inverses_need_the_right_ends_whatever_same_says():
    careless = {
        "same": lambda self, f, g: f[2] == g[2],
        "compose": lambda self, f, g: (f[0], g[1], (f[2] + g[2]) % 3),
        "identity": lambda self, x: AA0,
        "inverse": lambda self, f: (*f[:2], -f[2] % 3),
    }
    found = messages(check_laws(broken(**careless)))
    assert "runs from 'a' to 'a', not from 'b' to 'b'" in found["identity"]
    assert "runs from 'b' to 'a', not from 'a' to 'b'" in found["inverse"]


@pytest.mark.parametrize(
    ("members", "words"),
    [
        ({"hom": lambda self, **ends: 2 * Clock.hom(self, **ends)}, f"{AA0}; hom lists it twice"),
        ({"objects": "aba"}, "x = 'a'; objects lists it twice"),
        (
            {
                "hom": lambda self, *, source, target: [(target, source, n) for n in range(4)],
                "same": lambda self, f, g: f[:2] == g[:2] and (f[2] - g[2]) % 3 == 0,
            },
            "('a', 'a', 3); hom lists it twice",
        ),
    ],
)
def test_whatever_is_listed_twice_fails_on_a_line_of_its_own(members, words):
    report = check_laws(broken(**members))
    (failure,) = report.failures
    assert words in failure.message
    assert "distinct       FAILS" in str(report)


def test_objects_that_are_arrays_are_not_taken_for_repeats():
    points = np.zeros(2), np.ones(2)

    class Discrete:
        objects = points

        def hom(self, *, source, target):
            return [self.identity(source)] if source is target else []

        def source(self, f):
            return points[f]

        target = source

        def identity(self, x):
            return int(x[0])

        def inverse(self, f):
            return f

        def compose(self, f, g):
            return f if f == g else None

    assert check_laws(Discrete()).ok


def on_a_mismatch(error):
    def compose(self, f, g):
        if f[1] == g[0]:
            return Clock.compose(self, f, g)
        if error:
            raise error("the ends differ")
        return None

    return broken(compose=compose)


@pytest.mark.parametrize(
    "error",
    [NameError, UnboundLocalError, AttributeError, IndexError, ZeroDivisionError, RecursionError],
)
def test_a_mistake_in_compose_is_shown_and_is_no_refusal(error):
    (failure,) = check_laws(on_a_mismatch(error)).failures
    assert failure.law == theory.REFUSAL
    assert f"it raised {error.__name__}('the ends differ')" in failure.message


class OwnError(AttributeError):
    pass


@pytest.mark.parametrize(
    "error", [None, ValueError, TypeError, AssertionError, KeyError, RuntimeError, OwnError]
)
def test_the_ways_to_refuse(error):
    assert check_laws(on_a_mismatch(error)).ok


@pytest.mark.parametrize(
    ("on_arrows", "law", "sides"),
    [
        (lambda f: (f[1], f[0], f[2]), "ends", f"F(f) = {BA0} runs from 'a' to 'b', not from 'b'"),
        (lambda f: (*f[:2], 7), "ends", f"F(f) = ('a', 'a', 7), but hom lists only {AA0}"),
        (lambda f: (*f[:2], 1), "identity", f"= {AA1}, but the target's identity = {AA0}"),
        (
            lambda f: (*f[:2], f[2] ** 2 % 3),
            "composition",
            f"F(f after g) = {AA1}, but F(f) after F(g) = {AA2}",
        ),
    ],
)
def test_each_law_of_functors_can_fail_and_shows_both_sides(on_arrows, law, sides):
    assert sides in messages(attrs.evolve(DOUBLING, on_arrows=on_arrows).check_laws())[law]


@pytest.mark.parametrize("max_cases", [1, 100])
def test_a_functor_is_checked_on_an_isolated_object(max_cases):
    def hom(self, *, source, target):
        return [(target, source, 0)] if source == target else []

    def check(**changes):
        functor = attrs.evolve(DOUBLING, source=broken(hom=hom), **changes)
        return messages(functor.check_laws(max_cases=max_cases))

    assert check() == {}
    assert "F(x) = 'b', which is not an object" in check(target=broken(objects="a"))["ends"]
    assert "identity" in check(on_arrows=lambda f: (*f[:2], int(f[0] == "b")))
