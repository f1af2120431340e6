import attrs
import numpy as np
import pytest

from groupoid import errors, theory
from groupoid.theory import Functor, Pair, PairGroupoid, check_laws


class Clock:
    """Two objects. An arrow is (target, source, turn), and turns add modulo 3."""

    objects = "ab"

    def hom(self, *, source, target):
        return [(target, source, turn) for turn in range(3)]

    def target(self, f):
        return f[0]

    def source(self, f):
        return f[1]

    def identity(self, x):
        return x, x, 0

    def inverse(self, f):
        return f[1], f[0], -f[2] % 3

    def compose(self, f, g):
        if f[1] != g[0]:
            raise ValueError("the ends differ")
        return f[0], g[1], self.add(f[2], g[2])

    def add(self, i, j):
        return (i + j) % 3


def broken(**members):
    return type("Broken", (Clock,), members)()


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
