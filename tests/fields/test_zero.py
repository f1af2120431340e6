"""Numbers in disguise: what is zero is never taken for non-zero, nor what is tiny for zero."""

import gc
import json
import pickle
from fractions import Fraction

import pytest
import sympy
from hypothesis import given, settings
from hypothesis import strategies as st
from sympy import I, Matrix, Rational, conjugate, cos, cosh, exp, log, pi, sin, sinh, sqrt

from groupoid import ChangeOfBasis, Coordinates, LinearMap, convert, dumps, errors, limits, loads
from groupoid._scalars import generators
from groupoid.bases import (
    Charlier,
    Cosine,
    Fourier,
    Gegenbauer,
    Hahn,
    Jacobi,
    Krawtchouk,
    Lagrange,
    Legendre,
    Meixner,
    Standard,
    VectorBasis,
)
from groupoid.fields import GF
from groupoid.operators import inclusion
from tests.support import M

a, b, c, t, x = sympy.symbols("a b c t x")
ZERO = (1 + sqrt(2)) ** 2 - 3 - 2 * sqrt(2)
ONE = sin(t) ** 2 + cos(t) ** 2


def square(rows, field=None):
    basis = Standard(Matrix(rows).rows)
    basis = basis.over(field) if field else basis
    return LinearMap(basis, basis, rows)


def turned(angle, size=2, axes=(0, 1)):
    matrix, (i, j) = sympy.eye(size), axes
    matrix[i, i], matrix[i, j], matrix[j, i], matrix[j, j] = (
        cos(angle),
        -sin(angle),
        sin(angle),
        cos(angle),
    )
    return matrix


def seen_from(frame, matrix):
    return square(frame.T * Matrix(matrix) * frame)


small = st.integers(1, 9)
primes = st.sampled_from([2, 3, 5, 7])
angles = st.sampled_from([t, a + 1, sympy.S.One, pi / 7, 2 * pi / 9, sqrt(2)])
plain = st.sampled_from([a, b, pi, I, sqrt(3), 2 ** Rational(1, 3), cos(pi / 7), log(2), exp(a)])


def nested_root(m, n, p):
    return sqrt(sympy.expand((m + n * sqrt(p)) ** 2)), m + n * sqrt(p)


def nested_cube_root(m, p):
    return sympy.expand((m + sqrt(p)) ** 3) ** Rational(1, 3), m + sqrt(p)


def trigonometric(angle, kind):
    return [
        (sin(2 * angle), 2 * sin(angle) * cos(angle)),
        (cos(3 * angle), 4 * cos(angle) ** 3 - 3 * cos(angle)),
        (exp(I * angle), cos(angle) + I * sin(angle)),
        (cosh(angle) + sinh(angle), exp(angle)),
        (sympy.tan(angle) * cos(angle), sin(angle)),
    ][kind]


def roots_of_unity(order, wave):
    return sum(wave(2 * pi * k / order) for k in range(1, order)), sympy.Integer(-1)


def factored(u, v, m, n):
    return (u + m) ** n * (v - u), sympy.expand((u + m) ** n * (v - u))


two_forms = st.one_of(
    st.builds(nested_root, small, small, primes),
    st.builds(nested_cube_root, small, primes),
    st.builds(trigonometric, angles, st.integers(0, 4)),
    st.builds(roots_of_unity, st.integers(3, 22), st.sampled_from([cos, lambda y: exp(I * y)])),
    st.builds(factored, plain, plain, small, st.integers(1, 4)),
)
tiny = st.builds(
    lambda number, n: number / 10**n,
    st.sampled_from([1, sqrt(2), I]).map(sympy.S),
    st.integers(20, 1500),
)


@settings(max_examples=30)
@given(two_forms, plain, st.sampled_from([sympy.Id, sqrt, sin, sympy.cbrt]), tiny)
def test_zero_in_disguise_and_tiny_numbers(forms, factor, function, little):
    zero = factor * (forms[0] - forms[1])
    assert Coordinates(M, [function(zero)]).values == (0,)
    assert square([[function(zero)]]).rank == 0
    with pytest.raises(errors.BasisError, match="repeated"):
        Lagrange([1, 1 + function(zero)])
    assert square([[zero + little]]).rank == 1
    assert Lagrange([forms[0], forms[1] + little]).dimension == 2


@settings(max_examples=10)
@given(two_forms, st.one_of(plain, tiny))
def test_equal_values_hash_alike_and_are_stored(forms, shift):
    for make in (
        lambda y: Coordinates(M, [y + shift, y - forms[1] + shift]),
        lambda y: Gegenbauer(y + shift + Rational(1, 3)),
        lambda y: Lagrange([1000, y + shift]),
        lambda y: Legendre(domain=(y + shift, 1000)),
        lambda y: VectorBasis(Standard(2), [[1, y + shift], [0, 1]]),
    ):
        first, second = map(make, forms)
        assert first == second == loads(dumps(first)) == pickle.loads(pickle.dumps(first))
        assert hash(first) == hash(second) == hash(loads(dumps(second)))
        assert first != make(forms[1] + Rational(1, 10**30))


def test_noise_under_a_root_is_zero():
    assert square([[sqrt(ZERO)]]).rank == square([[sympy.Si(sqrt(ZERO))]]).rank == 0
    with pytest.raises(errors.BasisError, match="repeated"):
        Lagrange([0, sqrt(ZERO)])


@pytest.mark.parametrize("pole", [log(ZERO), 1 / sqrt(ZERO), sympy.tan(pi / 2 + ZERO), ZERO**-300])
def test_a_pole_in_disguise_is_refused(pole):
    with pytest.raises(errors.InputError, match="finite"):
        Coordinates(M, [pole])


@pytest.mark.slow
def test_a_tiny_number_of_high_degree():
    found = Coordinates(M, [1])
    for _ in range(11):
        found *= (2 ** Rational(1, 257) - 1) ** 250
    assert found != Coordinates(M, [0])


def test_a_number_too_small_to_write_down():
    assert square([[exp(-(10**30))]]).rank == 1


def test_what_cannot_be_proved_is_refused():
    machin = 4 * sympy.atan(Rational(1, 5)) - sympy.atan(Rational(1, 239)) - pi / 4
    with pytest.raises(errors.UnavailableError, match="cannot be told"):
        _ = square([[machin]]).rank
    for make in Gegenbauer, Charlier, lambda z: Jacobi(z, -3), lambda z: Lagrange([z, 0]):
        with pytest.raises(errors.UnavailableError, match="cannot be told"):
            make(machin)


def test_unknowns_that_are_written_in_two_ways():
    p, q = sympy.Symbol("p", positive=True), sympy.Symbol("p", positive=True, real=True)
    f = sympy.Function("f")
    for zero in (
        sin(2 * p) - 2 * sin(q) * cos(q),
        sympy.Derivative(f(x) ** 2, x) - 2 * f(x) * f(x).diff(x),
        sympy.Derivative(f(x, t), x, t) - sympy.Derivative(f(x, t), t, x),
        sympy.Integral(x, (x, 0, a)) - a**2 / 2,
    ):
        assert square([[zero]]).rank == 0
    assert square([[f(10**10) - f(10**10 + 1)]]).rank == 1


def test_a_real_number_of_complex_parts_is_on_the_right_side_of_a_cut():
    negative = exp(6 * I * pi / 7) + exp(-6 * I * pi / 7)
    assert Coordinates(M, [sqrt(negative)]) == Coordinates(M, [I * sqrt(2 * cos(pi / 7))])
    assert Coordinates(M, [sqrt(negative)]) != Coordinates(M, [-I * sqrt(2 * cos(pi / 7))])


def test_symmetric_functions_of_many_roots():
    roots = sympy.Poly(x**9 - 7 * x**2 + x - 3).all_roots()
    assert Coordinates(M, [sum(roots), sum(root**7 for root in roots)]).values == (0, 49)


def test_symbols_take_every_value_that_is_assumed_and_no_other():
    real, other = sympy.symbols("r s", real=True)
    for first, second in [(a, conjugate(a)), (abs(real), real), (abs(real * other), real * other)]:
        assert Lagrange([first, second]).dimension == 2
    with pytest.raises(errors.BasisError, match="repeated"):
        Lagrange([sympy.Integral(t, t), t**2 / 2])
    odd, f = sympy.Symbol("n", odd=True), sympy.Function("f")
    assert Coordinates(M, [f(sin(2 * t))]) != Coordinates(M, [f(sin(t))])
    for zero in sin(pi * odd / 2) ** 2 - 1, f(sin(2 * t)) - f(2 * sin(t) * cos(t)):
        assert square([[zero]]).rank == 0


@pytest.mark.parametrize(
    "make",
    [
        lambda: Jacobi(sqrt(3 + 2 * sqrt(2)), -3 - sqrt(2)),
        lambda: Jacobi(a * (a + 1), -(a**2) - a - 2),
        lambda: Hahn(sin(t) ** 2, cos(t) ** 2 - 3, 3),
        lambda: Gegenbauer(sqrt(ZERO) - 1),
        lambda: Charlier(ZERO),
        lambda: Meixner(2, ONE),
        lambda: Krawtchouk(1 - ONE, 4),
    ],
)
def test_parameters_that_lose_a_degree_in_disguise(make):
    with pytest.raises(errors.BasisError, match="loses"):
        make()


@pytest.mark.parametrize(
    "basis", [Jacobi(sin(t) ** 2, cos(t) ** 2 - 2), Hahn(sin(t) ** 2, cos(t) ** 2 - 2, 5)], ids=repr
)
def test_formulas_at_a_special_sum_in_disguise(basis):
    for f in ChangeOfBasis(M[:4], basis[:4]), ChangeOfBasis(basis[:4], M[:4]):
        alpha, matrix = f.alpha, f.to_sympy().subs(t, pi / 3)
        for n, k in (1, 0), (1, 1), (3, 0), (3, 2), (3, 3):
            value = alpha.expr.subs({alpha.n: n, alpha.k: k}).doit().subs(t, pi / 3)
            assert value == matrix[n - k, n].expand()


def test_a_weight_that_diverges_normalises_nothing():
    with pytest.raises(errors.BasisError, match="no integrable weight"):
        Jacobi(-5 + I, 0, scaling="orthonormal")


def test_a_long_number_in_a_message():
    with pytest.raises(errors.BasisError, match="repeated"):
        Lagrange([10**5000 * a] * 2)


def test_parameters_and_nodes_have_one_form():
    assert Gegenbauer(a * (a + 1)) == Gegenbauer(a**2 + a)
    assert Gegenbauer(a * (a + 1)).lam == a**2 + a
    assert loads(dumps(Gegenbauer(sympy.factor(2 * a + 2)))) == Gegenbauer(2 * a + 2)
    G = Lagrange([7, sqrt(a) / (a + I * a)])
    assert Lagrange(G.nodes) == G == loads(dumps(G))
    assert Lagrange(G.nodes).nodes == G.nodes


@pytest.mark.parametrize("basis", [Fourier(5), Fourier(7), Fourier(15), Cosine(7)], ids=repr)
def test_roots_of_unity_reduce_exactly(basis):
    size = basis.dimension
    for values in [1, Rational(1, 10**25), 2, 3, 4], [a, b, c], [sqrt(2), I, pi]:
        given = Coordinates(Standard(size), values + [0] * (size - len(values)))
        back = convert(convert(given, basis), Standard(size))
        assert back.to_sympy() == given.to_sympy()
        assert hash(back) == hash(given)


def test_a_fraction_of_any_length_is_recognised():
    long = Fraction(3**400, 7**300)
    for one in sqrt(3 + 2 * sqrt(2)) - sqrt(2), (log(6) - log(3)) / log(2):
        assert Coordinates(M, [sympy.expand(one * long)]).values == (long,)
    third = Rational(1, 3)
    assert Gegenbauer(sympy.gamma(33 + third) / sympy.gamma(third)).lam == sympy.rf(third, 33)


TWICE_TURNED = turned(1, 3) * turned(2, 3, (1, 2))


@pytest.mark.parametrize(
    "L",
    [
        lambda: square([[cosh(t), sinh(t)], [sinh(t), cosh(t)]]),
        lambda: square([[1, I, 0], [-I, 2, 1], [0, 1, 5]]),
        lambda: square([[1, sqrt(2), 0], [1, 2, 1], [0, 1, 5]]),
        lambda: seen_from(TWICE_TURNED, sympy.diag(1, 1, 2)),
        lambda: seen_from(turned(t), sympy.diag(a, b)),
        lambda: square(turned(t)),
    ],
)
def test_eigenbases_behind_identities(L):
    L = L()
    V = ChangeOfBasis(L.source, L.eigenbasis()).to_sympy()
    V, A = (m.subs({t: Rational(3, 10), a: 2, b: 5}).evalf(30) for m in (V, L.to_sympy()))
    assert (V.inv() * A * V).evalf(20, chop=1e-15).is_diagonal()


@pytest.mark.parametrize("angle", [1, t, pi / 7])
def test_a_shear_has_no_eigenbasis_in_any_frame(angle):
    frame = VectorBasis.from_columns(Standard(2), turned(angle))
    with pytest.raises(errors.UnavailableError, match="eigenvalue 1 occurs 2 times"):
        square([[1, 1], [0, 1]]).between(frame, frame).eigenbasis()
    with pytest.raises(errors.UnavailableError, match="eigenvalue 1 occurs 2 times"):
        seen_from(turned(angle), [[1, 1], [0, 1]]).eigenbasis()


def test_the_advice_on_a_defective_map_holds_in_a_prime_field():
    L = square([[0, 1], [1, 0]], GF(2))
    with pytest.raises(errors.UnavailableError, match=r"use \(L - 1 \* inclusion") as caught:
        L.eigenbasis()
    (vector,) = eval(str(caught.value).split("use ")[1], {"L": L, "inclusion": inclusion})
    assert vector.values == (L @ vector).values == (1, 1)


def test_symbols_are_not_kept():
    for symbol in sympy.symbols("once:600"):
        assert Coordinates(M, [symbol + 1]) != Coordinates(M, [symbol])
    gc.collect()
    assert not any(map(generators.known, sympy.symbols("once:300")))


def stored(tree):
    basis = {"family": "monomial"}
    return json.dumps(
        {"format": "groupoid", "version": 2, "kind": "coordinates", "basis": basis, "values": tree}
    )


def nested(tree, depth):
    return nested({"pow": [{"add": [tree, "1"]}, "64"]}, depth - 1) if depth else tree


def letters(name, count):
    return {"add": [{"symbol": f"{name}{i}"} for i in range(count)]}


@pytest.mark.parametrize(
    "trees",
    [
        [{"pow": [letters("a", 10), "64"]}],
        [nested({"symbol": "a"}, 4)],
        [nested({"pow": ["2", "1/2"]}, 4)],
        [{"mul": [letters(f"a{i}_", 2) for i in range(40)]}],
        [{"add": [{"pow": [letters(f"a{i}_", 2), "-1"]} for i in range(40)]}],
        [{"pow": [{"add": [{"pow": [letters("a", 10), "1/2"]}, "1"]}, "64"]}],
        [{"function": "Abs", "of": {"function": "exp", "of": {"function": "exp", "of": "64"}}}],
        [{"mul": [{"pow": [{"function": "sin", "of": {"symbol": s}}, "64"]} for s in "abcde"]}],
        [{"pow": [letters("a", 4), "20"]}] * 20,
    ],
)
def test_an_expression_is_limited_as_a_whole(trees):
    with limits.override(matrix_bytes=20_000_000), pytest.raises(errors.LimitError):
        loads(stored(trees))


@pytest.mark.parametrize(
    "tree",
    [
        {"function": "im", "of": {"pow": [{"symbol": "a"}, "4096"]}},
        {"function": "asin", "of": {"function": "sin", "of": {"function": "exp", "of": "9000"}}},
    ],
)
def test_what_sympy_cannot_evaluate_is_refused(tree):
    with pytest.raises(errors.GroupoidError):
        loads(stored([tree]))
