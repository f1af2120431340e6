import runpy
from itertools import permutations

import pytest

from groupoid import errors, theory
from groupoid.theory import ActionGroupoid, Move, Pair, PairGroupoid
from tests.support import ROOT
from tests.theory.groups import after, arrows


def shuffle(g, word):
    return "".join(word[g.index(i)] for i in range(3))


WORDS = ["aab", "aba", "baa", "aaa"]
SHUFFLES = ActionGroupoid(permutations(range(3)), WORDS, multiply=after, act=shuffle)


def test_an_action_with_two_orbits_satisfies_orbit_stabiliser():
    orbits = theory.components(SHUFFLES)
    assert orbits == (("aab", "aba", "baa"), ("aaa",))
    assert all(len(o) * len(theory.vertex_group(SHUFFLES, x)) == 6 for o in orbits for x in o)
    assert theory.order(SHUFFLES) == len(arrows(SHUFFLES)) == 24
    assert not theory.is_connected(SHUFFLES)
    assert theory.check_laws(SHUFFLES).ok
    assert repr(SHUFFLES) == "<ActionGroupoid of 6 elements on 4 points>"


def test_the_empty_groupoid():
    empty = PairGroupoid([])
    assert (theory.order(empty), theory.components(empty)) == (0, ())
    assert not theory.is_connected(empty)
    assert (theory.check_laws(empty).ok, theory.check_laws(empty).cases) == (True, 0)
    assert theory.cayley_table(empty).arrows == ()


def test_a_generated_subgroupoid_is_lawful_and_says_how():
    turn = Move((1, 2, 0), "aaa", "aaa")
    made = theory.generated_by(SHUFFLES, [turn, *SHUFFLES.hom(source="aab", target="baa")[:1]])
    assert theory.components(made) == (("aaa",), ("baa", "aab"))
    assert theory.order(made) == len(list(made)) == 3 + 4
    assert theory.check_laws(made).ok
    assert made.word(SHUFFLES.inverse(turn)) == f"({turn})^-1"
    with pytest.raises(errors.InputError, match="do not give"):
        made.word(Move((1, 0, 2), "aaa", "aaa"))
    with pytest.raises(errors.InputError, match="not an object"):
        made.hom(source="aba", target="aaa")


def test_a_users_groupoid_works_with_every_function():
    units = runpy.run_path(str(ROOT / "docs/examples/units.py"))["Units"]()
    assert isinstance(units, theory.FiniteGroupoid)
    assert (theory.order(units), theory.is_connected(units)) == (8, False)
    metre, _, second, hour = units.objects
    assert theory.vertex_group(units, metre) == (units.identity(metre),)
    assert theory.order(theory.generated_by(units, units.hom(source=hour, target=second))) == 4
    assert len(theory.cayley_table(units).arrows) == 8
    assert theory.check_laws(units).ok
    same = theory.Functor(target=units, source=units, on_objects=lambda x: x, on_arrows=lambda f: f)
    assert same.is_isomorphism()


def test_a_cayley_table_leaves_undefined_products_blank_and_escapes_names():
    table = theory.cayley_table(PairGroupoid(["<b>", "&"]))
    assert table.products[1] == (None, None, Pair("<b>", "<b>"), Pair("<b>", "&"))
    html = table._repr_html_()
    assert html.count("<td></td>") == 8
    assert "<b>" not in html
    assert "<th>&lt;b&gt;&lt;-&amp;</th>" in html


def action(group, points, multiply=int.__mul__):
    return ActionGroupoid(group, points, multiply=multiply, act=int.__mul__)


@pytest.mark.parametrize(
    ("attempt", "message"),
    [
        (lambda: action([[1]], [0]), "use tuples"),
        (lambda: PairGroupoid(3), "must be a collection"),
        (lambda: theory.order(PairGroupoid), "is a class"),
        (lambda: theory.generated_by(PairGroupoid("ab"), Pair("a", "b")), "must be a collection"),
        (lambda: theory.generated_by(PairGroupoid("ab"), ["ab"]), "not an arrow"),
        (lambda: action([-1], [0]), "no identity"),
        (lambda: action([1, 2], [0]), "2 times 2 is 4"),
        (lambda: action([1, 0], [0]), "0 has no inverse"),
        (lambda: action([1, -1], [1]), "takes 1 to -1"),
        (lambda: theory.vertex_group(SHUFFLES, "abc"), "not an object"),
        (lambda: PairGroupoid("ab").identity("c"), "not an object"),
        (lambda: PairGroupoid("ab").compose(Pair("a", "b"), Pair("a", "b")), "starts from 'b'"),
        (lambda: theory.generated_by(PairGroupoid("ab"), [Pair("a", "c")]), "not an object"),
        (lambda: theory.generated_by(SHUFFLES, [Move((0, 1, 2), "aab", "aba")]), "not an arrow"),
    ],
)
def test_bad_input_is_refused(attempt, message):
    with pytest.raises(errors.GroupoidError, match=message):
        attempt()
