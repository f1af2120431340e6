"""Names, isomorphisms and equivalences, against the known list of the small groups."""

import pickle
import random
from itertools import combinations, permutations, product
from operator import xor

import pytest
from sympy.combinatorics import Permutation, PermutationGroup, named_groups
from sympy.combinatorics.group_constructs import DirectProduct

from groupoid import BasisGroupoid, errors, theory
from groupoid.theory import (
    Group,
    PairGroupoid,
    _group_types,
    _laws,
    equivalence,
    isomorphism,
)
from tests.support import M, P, T
from tests.theory.clock import Clock, broken
from tests.theory.groups import after, arrows, cyclic, inclusion, shuffles, symmetric


def abelian(*sizes):
    def add(g, h):
        return tuple((a + b) % n for a, b, n in zip(g, h, sizes, strict=True))

    return Group(product(*map(range, sizes)), multiply=add)


def metacyclic(n, m, twist, carry=0):
    """The words a^i b^j, where a^n = 1, b^m = a^carry and b a = a^twist b."""

    def multiply(g, h):
        return (g[0] + twist ** g[1] * h[0] + carry * (g[1] + h[1] >= m)) % n, (g[1] + h[1]) % m

    return Group(product(range(n), range(m)), multiply=multiply)


def from_sympy(group):
    return Group(sorted(tuple(g.array_form) for g in group.elements), multiply=after)


def generated(*cycles):
    return PermutationGroup([Permutation(each, size=8) for each in cycles])


def tetrahedral(g, h):
    """C3 permutes the three elements of order 2 in C2 x C2."""
    return g[0] ^ (h[0] and (h[0] + g[1] - 1) % 3 + 1), (g[1] + h[1]) % 3


Ab, Dihedral = named_groups.AbelianGroup, named_groups.DihedralGroup
SMALL = {
    **{f"C{n}": (cyclic(n), named_groups.CyclicGroup(n)) for n in range(1, 16)},
    "C2 x C2": (Group(range(4), multiply=xor), Dihedral(2)),
    "C4 x C2": (abelian(2, 4), Ab(4, 2)),
    "C2 x C2 x C2": (Group(range(8), multiply=xor), Ab(2, 2, 2)),
    "C3 x C3": (abelian(3, 3), Ab(3, 3)),
    "C6 x C2": (abelian(2, 6), Ab(2, 3, 2)),
    "S3": (metacyclic(3, 2, -1), named_groups.SymmetricGroup(3)),
    **{f"D{n}": (metacyclic(n, 2, -1), Dihedral(n)) for n in (4, 5, 7)},
    "D6": (metacyclic(6, 2, -1), DirectProduct(Dihedral(3), Ab(2))),
    "Q8": (
        metacyclic(4, 2, -1, 2),
        generated([[0, 1, 2, 3], [4, 5, 6, 7]], [[0, 4, 2, 6], [1, 7, 3, 5]]),
    ),
    "Dic3": (metacyclic(6, 2, -1, 3), generated([[0, 1, 2]], [[1, 2], [3, 4, 5, 6]])),
    "A4": (
        Group(product(range(4), range(3)), multiply=tetrahedral),
        named_groups.AlternatingGroup(4),
    ),
}


def relabelled(group, seed):
    elements = list(group)
    random.Random(seed).shuffle(elements)
    return Group(
        range(len(elements)),
        multiply=lambda i, j: elements.index(group.compose(elements[i], elements[j])),
    )


def is_bijective_homomorphism(F):
    """Found with none of the theory's own checks."""
    G, H, every = F.source, F.target, arrows(F.source)
    pairs = [(f, g) for f, g in product(every, repeat=2) if G.source(f) == G.target(g)]
    return sorted(map(repr, map(F, every))) == sorted(map(repr, arrows(H))) and all(
        F(G.compose(f, g)) == H.compose(F(f), F(g)) for f, g in pairs
    )


def test_the_list_has_every_group_up_to_order_15():
    orders = [theirs.order() for _, theirs in SMALL.values()]
    a000001 = [1, 1, 1, 2, 1, 2, 1, 5, 2, 2, 1, 5, 1, 2, 1]  # In the OEIS.
    assert [orders.count(n) for n in range(1, 16)] == a000001


@pytest.mark.parametrize("name", SMALL)
def test_each_small_group_is_named_and_matched_however_it_is_built(name):
    ours, theirs = SMALL[name]
    for copy in from_sympy(theirs), relabelled(ours, 1):
        assert str(theory.structure(copy).target) == f"Pair(1) x {name}"
        F = isomorphism(target=copy, source=ours)
        assert is_bijective_homomorphism(F)
    assert [(F.inverse() @ F)(g) for g in ours] == list(ours)


def test_no_two_small_groups_are_isomorphic():
    for (first, _), (second, _) in combinations(SMALL.values(), 2):
        assert _group_types.group_isomorphism(first, second) is None
        if theory.order(first) == theory.order(second):
            assert isomorphism(target=first, source=second) is None
            assert isomorphism(target=second, source=first) is None


def test_groups_of_order_16_with_the_same_element_orders_are_told_apart():
    Q8 = SMALL["Q8"][0]
    groups = [abelian(4, 4), metacyclic(4, 4, -1), theory.product(Q8, cyclic(2))]
    groups += [abelian(8, 2), metacyclic(8, 2, 5)]
    for first, second in product(groups, repeat=2):
        assert (isomorphism(target=first, source=second) is not None) == (first is second)
    assert str(groups[1]) == "G16"


def test_groups_whose_elements_have_the_same_invariants_are_told_apart_by_the_search():
    def acting_on_a_plane(first, second):
        def multiply(g, h):
            return (
                (g[0] + first ** g[2] * h[0]) % 7,
                (g[1] + second ** g[2] * h[1]) % 7,
                (g[2] + h[2]) % 3,
            )

        return Group(product(range(7), range(7), range(3)), multiply=multiply)

    # C3 acts by a scalar or not, which no change of basis or of generator can alter.
    scalar, other = acting_on_a_plane(2, 2), acting_on_a_plane(2, 4)
    assert _group_types._invariants(scalar) == _group_types._invariants(other)
    assert _group_types.group_isomorphism(scalar, other) is None


@pytest.mark.parametrize(
    ("sizes", "name"),
    [((4, 6), "C12 x C2"), ((2, 3, 5), "C30"), ((2, 4, 4), "C4 x C4 x C2"), ((9, 6), "C18 x C3")],
)
def test_a_larger_abelian_group_is_named_by_its_invariant_factors(sizes, name):
    assert str(abelian(*sizes)) == name


def test_sympys_own_permutations_make_a_group():
    group = Group(Dihedral(4).elements, multiply=lambda g, h: h * g)
    assert str(group) == "D4"


def test_s4_on_four_points_is_equivalent_to_s3_and_not_isomorphic():
    action, S3 = shuffles(4), symmetric(3)
    assert equivalence(target=S3, source=action).is_equivalence()
    assert equivalence(target=action, source=S3).is_equivalence()
    assert isomorphism(target=S3, source=action) is None
    assert equivalence(target=cyclic(6), source=action) is None
    stabiliser = theory.full_subgroupoid(action, [3, 3])
    assert is_bijective_homomorphism(isomorphism(target=S3, source=stabiliser))
    assert len(theory.cayley_table(stabiliser).arrows) == 6
    with pytest.raises(errors.UnavailableError, match="not an isomorphism"):
        equivalence(target=S3, source=action).inverse()


def union(parts):
    each = (theory.product(PairGroupoid(range(size)), SMALL[name][0]) for size, name in parts)
    return theory.disjoint_union(*each)


@pytest.mark.seeds(8)
def test_components_are_paired_off_by_size_and_group(seed):
    rng, names = random.Random(seed), ["C4", "C2 x C2", "C1"]
    parts = [(rng.randint(1, 2), rng.choice(names)) for _ in range(3)]
    shuffled = rng.sample(parts, 3)
    resized = [(rng.randint(1, 2), name) for _, name in shuffled]
    regrouped = [(size, rng.choice(names)) for size, _ in shuffled]
    for others in shuffled, resized, regrouped, parts[1:]:
        ends = {"target": union(others), "source": union(parts)}
        F, E = isomorphism(**ends), equivalence(**ends)
        assert bool(F and is_bijective_homomorphism(F)) == (sorted(parts) == sorted(others))
        has_same_groups = sorted(n for _, n in parts) == sorted(n for _, n in others)
        assert (E is not None, bool(E and E.is_equivalence())) == (has_same_groups,) * 2


def test_bases_and_the_empty_groupoid_are_classified_and_results_pickle():
    bases, empty = BasisGroupoid(M, P, T)[:3], PairGroupoid([])
    F = isomorphism(target=bases, source=PairGroupoid("mpt"))
    again = pickle.loads(pickle.dumps(F.inverse() @ F))
    assert F(theory.Pair("m", "t")).matrix == bases.arrow(M[:3], T[:3]).matrix
    assert [again(f) for f in arrows(F.source)] == arrows(F.source)
    assert isomorphism(target=empty, source=theory.disjoint_union()).is_isomorphism()
    assert equivalence(target=empty, source=bases) is None


ROWS = ["01234", "10342", "24013", "32401", "43120"]


def switched(g, h):
    """Addition modulo 20, with four entries changed so that it is still a Latin square."""
    return (g + h + 10 * (g % 10 == 1 and h % 10 == 2)) % 20


@pytest.mark.parametrize(
    ("table", "law"),
    [
        (Group(range(5), multiply=lambda g, h: int(ROWS[g][h])), "associativity"),
        (Group(range(20), multiply=switched), "associativity"),
        (Group(range(2), multiply=lambda g, h: h), "identity"),
        (broken(add=lambda self, i, j: (i - j) % 3), "identity"),
    ],
    ids=range(4),
)
def test_an_unlawful_table_gets_no_verdict(table, law):
    same = inclusion(table, table)
    for attempt in (
        lambda: theory.structure(table),
        lambda: isomorphism(target=table, source=Clock()),
        lambda: equivalence(target=Clock(), source=table),
        lambda: theory.quotient(table, table),
        same.is_isomorphism,
        same.is_equivalence,
        same.inverse,
    ):
        with pytest.raises(errors.InputError, match=f"law of {law} .* fails for f = "):
            attempt()


def test_a_large_table_is_sampled_and_an_unlawful_one_has_no_name(monkeypatch):
    monkeypatch.setattr(_laws, "_MOST_PROVED", 1)
    assert (str(Group(range(20), multiply=switched)), str(cyclic(5))) == ("G20", "C5")


def test_an_order_is_not_taken_for_a_groupoid():
    chain = broken(hom=lambda self, *, source, target: [(target, source, 0)] * (source <= target))
    with pytest.raises(errors.InputError, match="no arrow back"):
        isomorphism(target=chain, source=PairGroupoid("ab"))


def test_the_proof_of_associativity_agrees_with_trying_every_triple():
    rows = list(permutations(range(4)))
    rng, verdicts = random.Random(0), set()
    for _ in range(300):
        table = [range(4), *(rng.choice(rows[6 * i : 6 * i + 6]) for i in (1, 2, 3))]
        triples = product(range(4), repeat=3)
        is_group = all(table[table[a][b]][c] == table[a][table[b][c]] for a, b, c in triples)
        group = Group(range(4), multiply=lambda g, h, table=table: table[g][h])
        verdicts.add(is_group)
        assert (str(group) != "G4") == is_group
    assert verdicts == {True, False}
