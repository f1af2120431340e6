"""Names, renamed bases, selections and dual bases, against NumPy and SymPy."""

import dataclasses
import itertools
import pickle
import random
import tracemalloc

import attrs
import numpy as np
import pytest
import sympy
from hypothesis import given, settings
from hypothesis import strategies as st
from numpy.polynomial import chebyshev, hermite_e, legendre

from groupoid import (
    BasisGroupoid,
    ChangeOfBasis,
    CoordinateArray,
    Coordinates,
    LinearMap,
    convert,
    dumps,
    errors,
    interop,
    loads,
    operators,
    pair,
    theory,
)
from groupoid.bases import (
    Bernstein,
    ChebyshevT,
    Dual,
    Fourier,
    Gauss,
    HermiteE,
    Lagrange,
    Legendre,
    Lobatto,
    NamedBasis,
    Selection,
    Standard,
    SubspaceBasis,
    Tensor,
    TotalDegree,
    VectorBasis,
    Zernike,
)
from groupoid.fields import GF
from groupoid.operators import evaluation
from tests.support import M, P, T

x, y = sympy.symbols("x y")
E2 = Standard(2)


class Time(NamedBasis): ...


class Sparse(Selection): ...


def test_names_print_count_and_are_stored():
    rows = [[1, 1], [-1, 1]]
    eigen = LinearMap(E2, E2, [[2, 1], [1, 2]]).eigenbasis(name="b")
    for basis in (
        VectorBasis(E2, rows, name="b"),
        VectorBasis.from_columns(E2, np.array(rows, float), name="b"),
        SubspaceBasis.from_columns(Standard(3), [[1, 0], [0, 1], [1, 1]], name="b"),
        NamedBasis(P[:2], "b"),
        Selection(P, [3, 1], name="b"),
        eigen,
    ):
        assert (basis.name, str(Coordinates(basis, [1, 2]))) == ("b", "b_0 + 2 b_1")
        assert "b_{1}" in Coordinates(basis, [1, 2])._repr_latex_()
        assert basis == loads(dumps(basis)) == pickle.loads(pickle.dumps(basis))
        assert "'b'" in repr(basis)
        assert basis.over(GF(7)).name == "b"
    assert len({VectorBasis(E2, rows, name) for name in (None, "b", "c")}) == 3
    assert r"\text{5\% a}" in Coordinates(NamedBasis(E2, "5% a"), [1, 0])._repr_latex_()


def test_a_subclass_keeps_a_name_of_its_own():
    class Labelled(VectorBasis):
        name = 7

    assert Labelled(E2, [[1, 0], [0, 1]]).name == 7
    assert attrs.evolve(VectorBasis(E2, [[1, 0], [0, 1]]), vectors=[[1, 0], [0, 2]]).name is None


@pytest.mark.parametrize(
    "parent",
    [
        ChebyshevT(domain=(0, 9))[:700],
        Legendre(scaling="orthonormal")[:5],
        Gauss(P[:600]),
        Bernstein(3),
        Fourier(8),
        Tensor(P[:3], T[:2]),
        Zernike(3),
        SubspaceBasis(Standard(3), [[1, 2, 3]]),
    ],
    ids=lambda basis: type(basis).__name__,
)
def test_a_named_basis_gives_its_parents_very_floats(parent):
    named, values = Time(parent), np.cos(np.arange(parent.dimension)).reshape(parent.shape)
    ours, theirs = CoordinateArray(named, values), CoordinateArray(parent, values)
    assert named != parent
    assert np.array_equal(convert(ours, parent).values, values)
    assert np.array_equal(
        convert(CoordinateArray(Dual(named), values), Dual(parent)).values, values
    )
    if count := parent._space.variables:
        assert np.array_equal(ours(*[0.3] * count), theirs(*[0.3] * count))
        larger = ChebyshevT(domain=parent._home_interval or (-1, 1))
        larger = larger if count == 1 else TotalDegree(M, M, degree=4)
        assert np.array_equal(convert(ours, larger).values, convert(theirs, larger).values)


def test_a_named_basis_slices_reduces_and_has_formulas_as_its_parent():
    named = Time(P)
    assert named[1:8:2].dimension == 4
    assert type(named[:3].over(GF(7))) is Time
    for ours, theirs in [((T, named), (T, P)), ((named, T), (P, T))]:
        f, g = ChangeOfBasis(*ours), ChangeOfBasis(*theirs)
        assert f[:5].matrix == g[:5].matrix
        assert f.alpha.simplified == g.alpha.simplified
        assert f.alpha.recurrence.coefficients == g.alpha.recurrence.coefficients
        assert "Time" in str(f.explain())
        assert f.alpha._repr_latex_()
    assert operators.derivative(named, named)[:4].matrix == operators.derivative(P, P)[:4].matrix
    assert operators.gram(named[:3], named).matrix == operators.gram(P[:3], P).matrix
    assert np.array_equal(Gauss(named[:3]).nodes, Gauss(P[:3]).nodes)
    assert interop.to_numpy(CoordinateArray(named, [1, 2])) == legendre.Legendre([1, 2])
    assert TotalDegree(named, named, degree=2).dimension == 6
    assert Time(Zernike(1)).indices == Zernike(1).indices
    assert not hasattr(named, "indices")
    with pytest.raises(errors.BasisError, match="GF"):
        named[:5].over(GF(3))


def test_descending_powers_are_polyvals():
    found = convert(CoordinateArray(T[:4], [1, 2, 3, 4]), Selection(M, [3, 2, 1, 0]))
    assert found.values.tolist() == chebyshev.cheb2poly([1, 2, 3, 4])[::-1].tolist()
    assert found(0.3) == pytest.approx(np.polyval(found.values, 0.3))


def test_bit_reversed_nodes_modulo_a_prime():
    nodes, order = [pow(2, k, 17) for k in range(8)], [0, 4, 2, 6, 1, 5, 3, 7]
    basis = Selection(Lagrange(nodes).over(GF(17)), order)
    found = convert(Coordinates(M[:8].over(GF(17)), [3, 1, 4, 1, 5, 9, 2, 6]), basis)
    assert list(found.values) == [
        np.polyval([6, 2, 9, 5, 1, 4, 1, 3], nodes[k]) % 17 for k in order
    ]


def test_fortrans_order():
    grid, values = Tensor(P[:2], T[:3]), np.arange(6.0).reshape(2, 3)
    basis = Selection(grid, [(i, j) for j in range(3) for i in range(2)])
    assert convert(CoordinateArray(grid, values), basis).values.tolist() == list(values.ravel("F"))


@pytest.mark.parametrize("size", [4, 100, 1000])
@pytest.mark.parametrize("batch", [1, 300])
def test_a_permutation_moves_a_nan(size, batch):
    rng = np.random.default_rng(size)
    values, (old, new) = rng.normal(size=(size, batch)), (rng.permutation(size) for _ in "12")
    values[1], values[2] = np.nan, np.inf
    found = convert(CoordinateArray(Selection(P, old), values[old]), Selection(P, new))
    assert np.array_equal(found.values, values[new], equal_nan=True)
    larger = convert(CoordinateArray(Selection(P, 3 * old), values), P)
    assert np.array_equal(larger.values[3 * old], values, equal_nan=True)
    assert not larger.values[1::3].any()


def test_a_sparse_chaos_never_lists_its_parent():
    rng, indices = random.Random(1), set()
    while len(indices) < 1000:
        drawn = [rng.randrange(20) for _ in range(rng.randint(0, 10))]
        indices.add(tuple(map(drawn.count, range(20))))
    indices, points = list(indices), np.random.default_rng(1).normal(size=(20, 7))
    values = np.cos(np.arange(1000))
    tracemalloc.start()
    every = TotalDegree(*[HermiteE()] * 20, degree=10)
    chaos, fewer = Sparse(every, indices), Selection(every, indices[:10:-1])
    found = CoordinateArray(chaos, values)(*points)
    padded = convert(CoordinateArray(fewer, values[:10:-1]), chaos).values
    with pytest.raises(errors.SpaceError):
        convert(CoordinateArray(chaos, values), fewer)
    assert loads(dumps(chaos), bases=[Sparse]) == chaos
    assert "He_" in str(Coordinates.unit(chaos, 3))
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    tables = hermite_e.hermevander(points, 10)
    expected = np.prod([tables[k][:, np.array(indices)[:, k]] for k in range(20)], axis=0) @ values
    assert found == pytest.approx(expected)
    assert padded.tolist() == [0] * 11 + list(values[11:])
    assert (chaos.indices, every.dimension) == (tuple(indices), 30_045_015)
    assert peak < 20e6
    with pytest.raises(errors.LimitError):
        _ = every.indices


def test_indices_are_found_without_a_list():
    listed = TotalDegree(P, P, P, P, degree=12).indices
    for position in range(0, len(listed), 97):
        chosen = Selection(TotalDegree(P, P, P, P, degree=12), [listed[position]])
        assert (chosen.keys, chosen.indices) == ((position,), (listed[position],))


def test_equal_spans_have_an_arrow():
    closed = [(0, 0), (1, 0), (2, 0), (0, 1)]
    first, second = (Selection(TotalDegree(f, f, degree=4), closed) for f in (P, T))
    for bases in [
        (Selection(P, [2, 0]), T[:3:2]),
        (Selection(P[:9], [1, 0]), Bernstein(1)),
        (Selection(Zernike(4), [2, 0, 1]), Zernike(1)),
        (Selection(Standard(3), [2, 0]), SubspaceBasis(Standard(3), [[1, 0, 1], [1, 0, 2]])),
        (Selection(Selection(P, [5, 0, 3]), [2, 1]), Selection(P, [0, 3])),
        (first, second),
    ]:
        assert theory.check_laws(BasisGroupoid(*bases)).ok
    assert convert(Coordinates.unit(first, 2), second).values == (0.25, 0, 0.75, 0)
    with pytest.raises(errors.SpaceError):
        ChangeOfBasis(Selection(P, [0, 3]), Selection(T, [0, 3]))


@settings(max_examples=25)
@given(st.lists(st.integers(0, 7), min_size=1, unique=True), st.sampled_from([P, Bernstein(7)]))
def test_any_selection_is_its_vectors(keys, parent):
    basis, values = Selection(parent, keys), range(1, len(keys) + 1)
    each = (interop.to_sympy(Coordinates.unit(parent, key), x) for key in keys)
    expected = sympy.expand(sum(v * p for v, p in zip(values, each, strict=True)))
    exact, floats = Coordinates(basis, values), CoordinateArray(basis, list(values))
    assert sympy.expand(interop.to_sympy(exact, x)) == expected
    assert floats(0.3) == pytest.approx(float(expected.subs(x, 0.3)))
    assert convert(convert(exact, T), basis) == exact
    assert convert(convert(floats, T), basis).values == pytest.approx(list(values))
    assert pair(evaluation(basis, 2, order=1), exact) == expected.diff(x).subs(x, 2)


def test_the_inner_nodes_of_a_rule():
    rule = Lobatto(P[:5])
    inner = Selection(rule, [1, 2, 3])
    bubble = CoordinateArray(M, [1, 0, -1])
    assert convert(bubble, inner).values == pytest.approx(1 - rule.nodes[1:4] ** 2)
    assert convert(bubble, inner)(0.3) == pytest.approx(0.91)
    with pytest.raises(errors.SpaceError):
        convert(CoordinateArray(M, [1]), inner)


def test_cubic_hermite():
    basis = VectorBasis.dual_to([evaluation(P[:4], end, k) for end in (0, 1) for k in (0, 1)])
    found = [sympy.expand(interop.to_sympy(Coordinates.unit(basis, i), x)) for i in range(4)]
    assert found == [2 * x**3 - 3 * x**2 + 1, x**3 - 2 * x**2 + x, 3 * x**2 - 2 * x**3, x**3 - x**2]


@pytest.mark.parametrize("read", [lambda c: c, CoordinateArray.from_exact])
def test_the_nodal_basis_of_a_triangle(read):
    cubics, rng = TotalDegree(P, T, degree=3), np.random.default_rng(3)
    lattice = [(i / 3, j / 3) for i in range(4) for j in range(4 - i)]
    points = (np.array(lattice) + rng.uniform(-0.05, 0.05, (10, 2))).round(3)
    basis = VectorBasis.dual_to([read(evaluation(cubics, p)) for p in points], name="N")
    assert CoordinateArray(basis, np.eye(10))(*points.T) == pytest.approx(np.eye(10), abs=1e-11)
    on_a_circle = [(1, 0), (0, 1), (-1, 0), (0, -1), ("3/5", "4/5"), ("4/5", "3/5")]
    with pytest.raises(errors.BasisError, match="not unisolvent"):
        VectorBasis.dual_to([read(evaluation(TotalDegree(M, M, degree=2), p)) for p in on_a_circle])


def test_points_that_are_unisolvent_only_by_rounding():
    quadratics = TotalDegree(M, M, degree=2)
    with pytest.warns(errors.ConditioningWarning, match="not unisolvent"):
        VectorBasis.dual_to([evaluation(quadratics, (np.cos(t), np.sin(t))) for t in range(6)])


@pytest.mark.parametrize(
    "basis",
    [
        Tensor(P[:3], Bernstein(2)),
        TotalDegree(T, P, degree=3),
        Zernike(3, radius=2, scaling="probability"),
        Selection(Zernike(4), [(4, 0), (3, 1)]),
        SubspaceBasis(Tensor(P[:2], T[:2]), [[1, 2, 3, 4]]),
    ],
    ids=repr,
)
def test_evaluation_in_two_variables(basis):
    c = Coordinates(basis, range(1, basis.dimension + 1))
    for i, j in itertools.product(range(3), range(2)):
        expected = interop.to_sympy(c, (x, y)).diff(x, i, y, j).subs({x: 2, y: -3})
        assert sympy.expand(pair(evaluation(basis, (2, -3), order=(i, j)), c) - expected) == 0


@pytest.mark.parametrize(
    ("action", "message"),
    [
        (lambda: Selection(P, []), "no keys"),
        (lambda: Selection(P, [1, 1]), "twice"),
        (lambda: Selection(P[:3], [3]), "count from 0 to 2"),
        (lambda: Selection(P[:3], [-1]), "count from 0 to 2"),
        (lambda: Selection(P[:2], np.array([True, False])), "flatnonzero"),
        (lambda: Selection(P, [0.5]), "must be an int"),
        (lambda: Selection(P, {0, 1}), "sequence"),
        (lambda: Selection(Zernike(2), [(2, 1)]), r"such as \(2, 2\)"),
        (lambda: Selection(TotalDegree(P, P, degree=2), [(2, 1)]), "has no vector"),
        (lambda: Selection(P, [2, 0, 1])[:2], "slice its keys"),
        (lambda: Selection(P, [0]).indices, "no indices"),
        (lambda: NamedBasis(Legendre), "call it"),
        (lambda: NamedBasis(P, 3), "must be a string"),
        (lambda: NamedBasis(P, ""), "cannot be printed"),
        (lambda: VectorBasis.dual_to([evaluation(P[:2], 0)]), "give 2"),
        (lambda: VectorBasis.dual_to([Coordinates(P[:1], [1])]), "not coordinates in a Dual"),
        (lambda: VectorBasis.dual_to([evaluation(P[:2], 0), evaluation(T[:2], 1)]), "convert"),
        (lambda: evaluation(Zernike(1), 0), "in 2 variables"),
        (lambda: evaluation(Zernike(1), (0, 0), order=1), "in 2 variables"),
        (lambda: TotalDegree(*[P] * 50, degree=50), "cannot be numbered"),
    ],
)
def test_what_is_refused(action, message):
    with pytest.raises(errors.GroupoidError, match=message):
        action()


def test_evolve_keeps_the_name():
    for make in (
        lambda parent, name: VectorBasis(parent, [[1, 1], [0, 1]], name),
        lambda parent, name: Time(parent, name)[:2],
        lambda parent, name: Sparse(parent, [2, 0], name),
    ):
        assert attrs.evolve(make(P, "b"), parent=T) == make(T, "b")
        assert attrs.evolve(make(P, "b"), name="c") == make(P, "c")


@attrs.frozen
class ByAttrs(Selection):
    name: str


@dataclasses.dataclass(frozen=True)
class ByDataclass(Selection):
    parent: object
    keys: tuple
    name: str


@pytest.mark.parametrize("cls", [ByAttrs, ByDataclass])
def test_a_selection_may_have_fields_of_its_own(cls):
    basis = cls(M, [2, 0], "even")
    assert convert(Coordinates(basis, [3, 4]), M) == Coordinates(M, [4, 0, 3])
    assert loads(dumps(basis), bases=[cls]) == pickle.loads(pickle.dumps(basis)) == basis
    assert basis.name == "even"


def test_the_field_is_shown_if_the_parent_is_not():
    class Seconds(NamedBasis):
        def __init__(self):
            super().__init__(P)

    assert repr(Seconds()[:3].over(GF(7))) == "Seconds()[:3].over(GF(7))"


def test_one_number_for_two_variables_raises_the_error_that_programs_catch():
    with pytest.raises(errors.UnavailableError, match="in 2 variables"):
        evaluation(Zernike(2), 1)
