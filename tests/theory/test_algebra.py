"""Groups, products, unions, free groupoids and natural transformations, and unlawful twins."""

import pickle
from fractions import Fraction
from itertools import combinations, islice, product

import numpy as np
import pytest
import sympy

from groupoid import BasisGroupoid, ChangeOfBasis, Matrix, errors, theory
from groupoid.bases import Legendre
from groupoid.fields import GF
from groupoid.operators import derivative
from groupoid.theory import (
    ActionGroupoid,
    FreeGroupoid,
    Functor,
    Group,
    Morphism,
    Move,
    NaturalTransformation,
    Pair,
    PairGroupoid,
    Word,
    _functor,
    check_laws,
)
from groupoid.theory._key import Key
from groupoid.theory._listing import Listing
from tests.support import H, M, P, T
from tests.theory.clock import Clock, broken, messages
from tests.theory.groups import cyclic, inclusion, shuffles


class Monoid:
    """A category with one object, and no inverses."""

    objects = ((),)

    def __init__(self, unit, elements=None):
        self.unit = unit
        self.hom = None if elements is None else lambda **ends: elements

    def source(self, f):
        return ()

    target = source

    def identity(self, x):
        return self.unit

    def compose(self, f, g):
        return f @ g if isinstance(f, Matrix) else f * g


SQUARES = [Matrix([x[:2], x[2:]], field=GF(2)) for x in product((0, 1), repeat=4)]
MONOID = Monoid(Matrix([[1, 0], [0, 1]], field=GF(2)), SQUARES)
UNLAWFUL = broken(add=lambda self, i, j: (i - j) % 3)
TRIANGLE = FreeGroupoid({"f": ("b", "a"), "g": ("c", "b"), "h": ("c", "a")})
BASES = BasisGroupoid(M, P, T)[:3]


class Arrays(Clock):
    """Neither its objects nor its arrows hash."""

    objects = ([0], [1])

    def hom(self, *, source, target):
        return [(target, source, np.array([turn, 0])) for turn in range(3)]

    def identity(self, x):
        return x, x, np.zeros(2, int)

    def same(self, f, g):
        return f[:2] == g[:2] and (f[2] == g[2]).all()


@pytest.mark.parametrize(
    ("groupoid", "order", "cardinality", "shape"),
    [
        (shuffles(3), 18, "1/2", "Pair(3) x C2"),
        (cyclic(4), 4, "1/4", "Pair(1) x C4"),
        (theory.product(cyclic(2), cyclic(2)), 4, "1/4", "Pair(1) x C2 x C2"),
        (theory.product(Clock(), PairGroupoid("xy")), 48, "1/3", "Pair(4) x C3"),
        (theory.disjoint_union(Clock(), Clock()), 24, "2/3", "Pair(2) x C3 + Pair(2) x C3"),
        (theory.disjoint_union(BASES, cyclic(2)), 11, "3/2", "Pair(3) x C1 + Pair(1) x C2"),
        (theory.skeleton(shuffles(4)), 6, "1/6", "Pair(1) x S3"),
        (theory.core(MONOID), 6, "1/6", "Pair(1) x S3"),
        (FreeGroupoid({1: ("a", "b"), 2: ("b", "c")}), 9, "1", "Pair(3) x C1"),
        (Arrays(), 12, "1/3", "Pair(2) x C3"),
        (theory.disjoint_union(), 0, "0", "0"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_each_is_lawful_and_has_its_structure(groupoid, order, cardinality, shape):
    assert check_laws(groupoid).ok
    assert (theory.order(groupoid), theory.cardinality(groupoid)) == (order, Fraction(cardinality))
    isomorphism = theory.structure(groupoid)
    assert (str(isomorphism.target), isomorphism.is_isomorphism()) == (shape, True)


LOOP = ["01234", "10342", "24013", "32401", "43120"]
"""Each element is its own inverse, which no group of order 5 allows."""


@pytest.mark.parametrize(
    "twin",
    [
        Group(range(5), multiply=lambda g, h: int(LOOP[g][h])),
        theory.product(cyclic(2), UNLAWFUL),
        theory.disjoint_union(cyclic(2), UNLAWFUL),
        theory.skeleton(UNLAWFUL),
        theory.core(UNLAWFUL),
        type("Subtraction", (Monoid,), {"compose": lambda self, f, g: (f - g) % 3})(0, range(3)),
    ],
    ids=range(6),
)
def test_an_unlawful_twin_fails(twin):
    assert "associativity" in messages(check_laws(twin))


def test_matrices_over_two_elements_under_similarity():
    invertible = theory.vertex_group(theory.core(MONOID), ())
    similar = ActionGroupoid(
        invertible, SQUARES, multiply=Matrix.__matmul__, act=lambda g, a: g @ a @ g.inverse()
    )
    assert (len(theory.components(similar)), theory.order(similar)) == (6, 96)
    assert theory.cardinality(similar) == Fraction(8, 3)
    report = check_laws(MONOID)
    assert (report.ok, report.counts["identity"], len(invertible)) == (True, 16, 6)
    assert "inverse" not in report.counts


def to_point(groupoid):
    return Functor(
        target=cyclic(1), source=groupoid, on_objects=lambda x: (), on_arrows=lambda f: 0
    )


def test_equivalence():
    assert (to_point(BASES).is_equivalence(), to_point(BASES).is_isomorphism()) == (True, False)
    assert inclusion(theory.skeleton(Clock()), Clock()).is_equivalence()
    assert inclusion(MONOID, MONOID).is_equivalence()
    two = theory.disjoint_union(cyclic(1), cyclic(1))
    assert not to_point(Clock()).is_equivalence()  # It is not faithful.
    assert not to_point(two).is_equivalence()  # It is not full.
    assert not inclusion(theory.disjoint_union(cyclic(1)), two).is_equivalence()  # It misses one.
    assert not inclusion(UNLAWFUL, Clock()).is_equivalence()
    assert not BASES.to_matrices().is_equivalence()
    assert not BASES.to_matrices().is_isomorphism()


def test_every_loop_of_changes_of_basis_is_an_identity():
    bases = [basis[:4] for basis in (M, P, T, H)]
    edges = dict(enumerate(combinations(bases, 2)))
    free = FreeGroupoid(edges)
    assert (TRIANGLE.rank, free.rank) == (1, 3)
    F = free.functor(BasisGroupoid(*bases), {i: ChangeOfBasis(*pair) for i, pair in edges.items()})
    loops = list(islice(free.hom(source=bases[0], target=bases[0]), 30))
    assert len(set(loops)) == 30
    assert all(F(loop).matrix == sympy.eye(4) for loop in loops)
    assert F.check_laws(max_cases=200).ok


def test_a_free_groupoid_is_checked_on_its_shortest_words(monkeypatch):
    report = check_laws(TRIANGLE, max_cases=2000)
    assert (report.ok, len(report.sampled)) == (True, 6)
    winding = TRIANGLE.functor(cyclic(5), {"f": 1, "g": 1, "h": 0})
    assert [winding(loop) for loop in islice(TRIANGLE.hom(source="a", target="a"), 5)] == [
        0,
        2,
        3,
        4,
        1,
    ]
    assert Word("a", "a", (("f", 1),)) not in TRIANGLE.hom(source="a", target="a")
    assert str(TRIANGLE.identity("a")) == "1_a"
    monkeypatch.setattr(
        FreeGroupoid, "inverse", lambda self, f: Word(f.source, f.target, f.letters)
    )
    assert "inverse" in messages(check_laws(TRIANGLE, max_cases=200))


def test_the_determinant_after_the_matrices_is_a_functor():
    F = BASES.to_matrices()

    def taking(value):
        return Functor(
            target=Monoid(1),
            source=F.target,
            on_objects=lambda x: x,
            on_arrows=lambda m: value(sympy.Matrix(m.tolist())),
        )

    assert F.check_laws().ok
    assert (taking(sympy.Matrix.det) @ BASES.to_matrices()).check_laws().ok
    assert (taking(sympy.Matrix.det) @ F)(BASES.arrow(M[:3], T[:3])) == 2
    assert not (taking(sympy.Matrix.trace) @ F).check_laws().ok
    singular = Functor(
        target=F.target,
        source=BASES,
        on_objects=F.on_objects,
        on_arrows=lambda f: Matrix([[0] * 3] * 3),
    )
    assert "not in GL(3, QQ)" in messages(singular.check_laws())["ends"]


def test_the_derivative_is_natural():
    matrices = BASES.to_matrices()
    F = inclusion(matrices.target, Monoid(Matrix(sympy.eye(3)))) @ matrices
    slopes = {basis: derivative(basis, basis).matrix for basis in BASES.objects}
    natural = NaturalTransformation(target=F, source=F, component=slopes.get)
    assert (natural.check_laws().ok, natural(M[:3])) == (True, slopes[M[:3]])
    into_invertible = NaturalTransformation(target=matrices, source=matrices, component=slopes.get)
    assert list(messages(into_invertible.check_laws())) == ["ends"]
    slopes[T[:3]] = slopes[P[:3]]
    (failure,) = natural.check_laws().failures
    assert failure.arrows == (BASES.arrow(M[:3], T[:3]),)
    assert "at(x) = Matrix([[0, 1, 0], [0, 0, 3], [0, 0, 0]])" in failure.message
    assert "F(x) --F(f)--> F(y)" in failure.message


def test_thousands_of_arrows_are_found_by_their_hashes(monkeypatch):
    whole, compared = shuffles(6), []
    monkeypatch.setattr(Move, "__eq__", lambda f, g: compared.append(0) or repr(f) == repr(g))
    sides = [(0, 1), (1, 2), (3, 4), (4, 5), (0, 3), (1, 4), (2, 5)]
    moves = [Move(tuple({a: b, b: a}.get(i, i) for i in range(6)), a, b) for a, b in sides]
    puzzle = theory.generated_by(whole, moves)
    assert (theory.order(puzzle), len(theory.vertex_group(puzzle, 0))) == (2160, 60)
    assert check_laws(puzzle, max_cases=1000).ok
    assert len(compared) < 30_000


def test_a_cayley_table_has_a_key():
    table = theory.cayley_table(BasisGroupoid(P, T))
    assert str(table).endswith("\n\nP = Legendre()\nT = ChebyshevT()")
    assert "P = Legendre()<br>" in table._repr_html_()
    of_matrices = theory.cayley_table(theory.core(MONOID))
    assert str(of_matrices).splitlines()[0].split() == ["after", "|", *of_matrices.key]
    assert of_matrices.key["f1"] == "Matrix([[0, 1], [1, 0]], field=GF(2))"


def test_morphisms_are_values():
    f = Morphism(PairGroupoid("ab"), Pair("a", "b"), target="a", source="b")
    assert {f, f.then(f.inverse()).then(f)} == {
        Morphism(PairGroupoid("ab"), f.arrow, target="a", source="b")
    }
    assert f != f.inverse()
    assert eval(repr(f)) == f


ONE = Morphism(MONOID, SQUARES[1], target=(), source=())


@pytest.mark.parametrize(
    ("action", "message"),
    [
        (lambda: Group([1, 2], multiply=int.__add__), "no identity"),
        (lambda: Group([0, 1], multiply=int.__mul__), "0 has no inverse"),
        (lambda: Group(range(300), multiply=int.__add__), "list it among"),
        (lambda: cyclic(2).inverse(2), "not in the group"),
        (lambda: cyclic(2).hom(source=0, target=()), "not an object"),
        (lambda: theory.core(MONOID).inverse(SQUARES[0]), "no inverse"),
        (lambda: theory.skeleton(Clock()).hom(source="b", target="b"), "not an object"),
        (lambda: theory.product(MONOID, Clock()), "give it inverse"),
        (lambda: theory.order(MONOID), "give it inverse"),
        (lambda: theory.disjoint_union(Clock()).identity("a"), "not an object"),
        (lambda: theory.structure(broken(add=lambda self, i, j: i + j)), "run check_laws"),
        (lambda: theory.order(TRIANGLE), "too many to list"),
        (lambda: theory.cayley_table(TRIANGLE), "too many to list"),
        (lambda: theory.generated_by(TRIANGLE, map(TRIANGLE.generator, "fgh")), "infinitely many"),
        (lambda: to_point(TRIANGLE).is_equivalence(), "infinitely many"),
        (lambda: FreeGroupoid([("a", "b")]), "two ends"),
        (lambda: TRIANGLE.generator("k"), "not an edge"),
        (lambda: TRIANGLE.functor(cyclic(2), {"f": 1}), "one image for each"),
        (
            lambda: TRIANGLE.functor(PairGroupoid("xy"), dict.fromkeys("fgh", Pair("x", "y"))),
            "meet",
        ),
        (lambda: to_point(BASES) @ to_point(BASES), "starts from"),
        (lambda: BasisGroupoid(M, P).to_matrices(), "unbounded"),
        (lambda: check_laws(BASES.to_matrices().target), "too large to list"),
        (
            lambda: NaturalTransformation(
                target=to_point(BASES), source=to_point(Clock()), component=id
            ),
            "the same",
        ),
        (lambda: Morphism(PairGroupoid("ab"), Pair("a", "b"), target="b", source="a"), "own ends"),
        (lambda: Morphism(3, 3, target=3, source=3), "not a groupoid"),
        (lambda: ONE @ Morphism(cyclic(2), 1, target=(), source=()), "same groupoid"),
        (lambda: ONE.inverse(), "its core"),
    ],
)
def test_refusals(action, message):
    with pytest.raises(errors.GroupoidError, match=message):
        action()


class Functions(theory.FiniteCategory):
    """All functions between a set of one element and a set of two."""

    objects = (1, 2)

    def hom(self, *, target, source):
        return [(target, values) for values in np.ndindex(*[target] * source)]

    def target(self, f):
        return f[0]

    def source(self, f):
        return len(f[1])

    def identity(self, x):
        return x, tuple(range(x))

    def compose(self, f, g):
        return f[0], tuple(f[1][i] for i in g[1])


def test_an_inverse_on_one_side_is_not_enough_for_the_core():
    assert theory.order(theory.core(Functions())) == 3


def test_a_name_of_just_the_longest_length_is_kept():
    key = Key(theory.PairGroupoid("a"), [])
    assert (key.shortened("abc", 3, "f"), key.shortened("abcd", 3, "f")) == ("abc", "f1")


@pytest.mark.parametrize("wrong", [None, *product(range(4), repeat=2)])
def test_one_wrong_arrow_is_found_though_the_laws_are_sampled(wrong, monkeypatch):
    monkeypatch.setattr(_functor, "MAX_CASES", 1)
    G = theory.product(theory.PairGroupoid(range(4)), theory.Group([1, -1], multiply=int.__mul__))

    def image(f):
        return (f[0], -f[1]) if (f[0].target, f[0].source) == wrong else f

    F = theory.Functor(target=G, source=G, on_objects=lambda x: x, on_arrows=image)
    assert F.is_isomorphism() == F.is_equivalence() == (wrong is None)


def test_a_law_that_cannot_be_tried_is_not_said_to_fail():
    matrices = BasisGroupoid(P, Legendre(scaling="orthonormal"))[:3].to_matrices()
    with pytest.raises(errors.UnavailableError, match="to_sympy"):
        matrices.check_laws()


def test_a_generated_groupoid_pickles():
    made = theory.generated_by(theory.PairGroupoid("abc"), [theory.Pair("a", "b")])
    again = pickle.loads(pickle.dumps(made))
    assert [again.word(f) for f in again] == [made.word(f) for f in made]


def test_the_generators_that_prove_a_functor_give_every_arrow():
    listing = Listing(MONOID)
    generators = {f for f, _ in listing.generating_pairs()}
    reached = set(generators)
    while more := {listing.product(f, g) for f in generators for g in reached} - reached:
        reached |= more
    assert generators < reached == set(listing.entries)
