"""The promise about floats, on drawn bases and lopsided input. `--seeds 1000` runs it long."""

import random
from fractions import Fraction

import attrs
import numpy as np
import pytest
import sympy
from flint import arb, ctx, fmpq

from groupoid import ChangeOfBasis, CoordinateArray, Coordinates, bases, convert, limits
from groupoid._kernels import jacobi_connection
from groupoid._linear import thresholds
from groupoid._scalars.formula_algebra import RATIONAL, SYMBOLIC
from groupoid._scalars.rings import EXPRESSIONS
from groupoid.errors import FloatOverflowError, LimitError
from tests.floating import drawing, reference
from tests.support import M

pytestmark = pytest.mark.filterwarnings("ignore::groupoid.errors.ConditioningWarning")

LARGEST, LEAST = arb(np.finfo(float).max), arb(2) ** -1074
balls = np.frompyfunc(lambda value: arb(fmpq(*value.as_integer_ratio())), 1, 1)


@pytest.fixture(autouse=True)
def precision():
    with ctx.workprec(400):
        yield


def squared_norm(basis, n):
    return basis._squared_norm(RATIONAL, n) if n else 1


def unscaled(basis, count):
    """The rational basis that this one is a multiple of, and what its vectors are divided by."""
    if getattr(basis, "scaling", None) != "orthonormal":
        return basis, np.full(count, arb(1), object)
    degrees = basis._degrees.first(count)
    plain = attrs.evolve(basis._with_degrees(basis._all_degrees), scaling="standard")
    mass = arb(str(sympy.N(SYMBOLIC.number(basis._mass(EXPRESSIONS)), 110)))
    squares = (mass * squared_norm(basis, n) for n in degrees)
    lengths = np.array([square.sqrt() for square in squares], object)
    return plain._with_degrees(basis._degrees), lengths


def assert_contract(target, source, columns, *, long=False):
    """The error is at most 1e-14 of the largest of |M| |c|, alone and in a batch."""
    length = len(columns)
    (t, after), (s, before) = unscaled(target, length), unscaled(source, length)
    if long:
        kept = np.array(source._degrees.first(length))
        matrix = reference.matrix(t, s, kept[-1] + 1)[np.ix_(kept, kept)]
    else:
        exact = ChangeOfBasis(t, s)
        matrix = balls(np.array((exact if s.dimension else exact[:length]).matrix))
    given = balls(columns) / before[:, None]
    expected = reference.product(matrix, given) * after[:, None]
    terms = reference.product(abs(matrix), abs(given)) * after[:, None]
    bounds = terms.max(axis=0) * 1e-14 + length * LEAST
    fits = abs(expected).max(axis=0) + bounds < LARGEST
    for j in np.flatnonzero(abs(expected).max(axis=0) - bounds > LARGEST):
        with pytest.raises(FloatOverflowError):
            convert(CoordinateArray(source, columns[:, j]), target)
    for batch in ([[j] for j in np.flatnonzero(fits)], [np.tile(np.flatnonzero(fits), 3)]):
        for chosen in filter(len, batch):
            result = convert(CoordinateArray(source, columns[:, chosen]), target).values
            errors = abs(balls(result) - expected[:, chosen]).max(axis=0) / bounds[chosen]
            assert float(errors.max()) <= 1, (target, source, length, chosen[errors.argmax()])


def cut(rng, length):
    """A slice, and whether it needs parity."""
    start, step = rng.choice([(0, 1)] * 4 + [(0, 2), (1, 2), (4, 2), (3, 1), (length // 2, 1)])
    return slice(start, None, step), step == 2


@pytest.mark.seeds(90)
def test_any_pair_on_both_sides_of_lowered_thresholds(seed, monkeypatch, empty_cache):
    for name, value in {"SHORT": 8, "MEDIUM": 20, "MAX_BATCH_LENGTH": 36}.items():
        monkeypatch.setattr(thresholds, name, value)
    monkeypatch.setattr(jacobi_connection, "DENSE_KERNEL", 32)
    rng = random.Random(seed)
    length = rng.choice([1, 2, 3, 8, 9, 20, 21, 32, 33, 36, 37])
    positions, symmetric = cut(rng, length)
    if positions == slice(0, None, 1):
        ends = [drawing.finite(rng, length) for _ in "ts"]
    else:
        ends = [drawing.graded(rng, symmetric=symmetric)[positions] for _ in "ts"]
    assert_contract(*ends, drawing.lopsided(rng, length))


def test_bernstein_to_nodes_outside_its_interval(monkeypatch, empty_cache):
    monkeypatch.setattr(thresholds, "SHORT", 8)
    nodes = bases.Lagrange([Fraction(i, 36) for i in range(-35, 36, 2)])
    curve = bases.Bernstein(35, domain=("-1/8", "1/8"))
    for seed in range(6):
        assert_contract(nodes, curve, drawing.lopsided(random.Random(seed), 36))


@pytest.mark.parametrize("domain", [(5, -2), (-1, 1), ("-1/8", "1/8")])
def test_bernstein_to_nodes_keeps_the_digits_of_small_values(domain, monkeypatch, empty_cache):
    monkeypatch.setattr(thresholds, "SHORT", 8)
    nodes = bases.Lagrange([Fraction(i, 60) for i in range(-60, 61, 2)])
    assert_contract(nodes, bases.Bernstein(60, domain=domain), np.eye(61)[:, ::6])


@pytest.mark.seeds(40)
def test_a_conversion_from_nodes_is_backward_stable(seed):
    """The residual is at most 1e-13 of the terms, also for values of the target's own vectors."""
    rng = random.Random(seed)
    length, nodes = rng.choice([3, 9, 16, 17, 33]), None
    while not isinstance(nodes, bases.Lagrange):
        nodes = drawing.finite(rng, length)
    while True:  # Until floats hold the matrix and its inverse, with room to spare.
        target = unscaled(drawing.graded(rng), length)[0][:length]
        arrow = ChangeOfBasis(nodes, target)
        exact = np.array(arrow.matrix)
        if abs(np.r_[exact, np.array(ChangeOfBasis(target, nodes).matrix)]).max() < 1e200:
            break
        nodes = bases.Lagrange(range(length))
    matrix, sizes = balls(exact), balls(abs(exact).max(axis=0, keepdims=True))
    lopsided = drawing.lopsided(rng, length)
    lopsided /= abs(lopsided).max(axis=0)
    given = np.c_[lopsided, exact.astype(float) @ lopsided]
    found = balls(convert(CoordinateArray(nodes, given), target).values)
    residuals = abs(reference.product(matrix, found) - balls(given)).max(axis=0)
    assert float((residuals / reference.product(sizes, abs(found))).max()) <= 1e-13, (target, nodes)


@pytest.mark.seeds(3)
def test_any_pair_at_the_real_thresholds(seed):
    rng = random.Random(seed)
    length = (
        [thresholds.SHORT, thresholds.SHORT + 1][seed % 2]
        if seed % 25 < 23
        else thresholds.MEDIUM + seed % 2
    )
    try:
        with limits.override(matrix_bytes=10**8):  # A larger exact reference takes minutes.
            assert_contract(drawing.graded(rng), drawing.graded(rng), drawing.lopsided(rng, length))
    except LimitError:
        assert length >= thresholds.MEDIUM


@pytest.mark.slow
@pytest.mark.seeds(4)
def test_the_jacobi_class_at_the_real_thresholds(seed):
    rng = random.Random(seed)
    edge = (
        [thresholds.SHORT, 200, jacobi_connection.DENSE_KERNEL, 300][seed % 4]
        if seed % 10 < 8
        else thresholds.MAX_BATCH_LENGTH
    )
    length = edge + rng.randrange(2)
    positions, symmetric = cut(rng, 100)
    if symmetric and length > 300:
        length = edge // 2 + rng.randrange(2)
    domain = (-1, 1) if symmetric else rng.choice(drawing.DOMAINS)
    ends = (drawing.in_jacobi_class(rng, symmetric=symmetric) for _ in "ts")
    target, source = (attrs.evolve(end, domain=domain)[positions] for end in ends)
    assert_contract(target, source, drawing.lopsided(rng, length), long=True)


@pytest.mark.seeds(60)
def test_values_are_as_accurate_as_the_standard_method(seed):
    """With the error bound of each method: a few roundings of each of the terms that it adds."""
    rng = random.Random(seed)
    length = rng.choice([1, 2, 5, 13, 31])
    basis = drawing.finite(rng, length)
    places = getattr(basis, "nodes", None) or getattr(basis, "domain", (-1, 1))
    left, right = float(min(places)), float(max(places))
    shares = [0, 1, 0.5, 1e-4, 0.2, rng.random(), -0.3, 1.5]
    points = np.array([left + share * (right - left) for share in shares])
    points = points[~np.isin(points, [float(x) for x in places if float(x) != x])]
    plain, lengths = unscaled(basis, length)
    powers = [convert(Coordinates.unit(plain, n), M) for n in range(length)]
    table = balls(np.array([[p(Fraction(x)) for p in powers] for x in points]))
    sizes = abs(table)
    if isinstance(plain, bases._recurrent.Recurrent):
        sizes = np.array([recurrence_terms(plain, length, arb(x)) for x in points])
    for column in drawing.lopsided(rng, length).T:
        given = (balls(column) / lengths)[:, None]
        expected = reference.product(table, given)[:, 0]
        bounds = reference.product(sizes, abs(given))[:, 0] * (length + 4) * 4e-16 + LEAST
        for x, value, bound in zip(points, expected, bounds, strict=True):
            if abs(value) + bound < LARGEST:
                found = arb(float(CoordinateArray(basis, column)(x)))
                assert float(abs(found - value) / bound) <= 1, (basis, x)
            elif abs(value) - bound > LARGEST:
                with pytest.raises(FloatOverflowError):
                    CoordinateArray(basis, column)(x)


def recurrence_terms(basis, length, x):
    """For each vector, the terms of each step up to it, weighted by their effect on its value."""
    steps = [(a * x + b, arb(c)) for a, b, c in basis._three_term_recurrence.steps(length)]
    values = [arb(0), arb(1)]
    for factor, c in steps:
        values.append(factor * values[-1] - c * values[-2])
    sizes = []
    for n in range(length):
        effect, later, largest = arb(1), arb(0), abs(values[n + 1])
        for k, (factor, c) in reversed(list(enumerate(steps[:n]))):
            terms = abs(factor * values[k + 1]) + abs(c * values[k])
            largest = largest.max(abs(effect) * terms)
            effect, later = factor * effect - later, c * effect
        sizes.append(largest.mid())
    return sizes
