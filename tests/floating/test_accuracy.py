from fractions import Fraction
from functools import cache

import mpmath
import numpy as np
import pytest
from flint import fmpq

from groupoid import ChangeOfBasis, CoordinateArray, Coordinates, convert
from groupoid._kernels import jacobi_connection
from groupoid._kernels.gamma_ratio import rising
from groupoid._linear import thresholds
from groupoid.bases import (
    ChebyshevT,
    ChebyshevV,
    ChebyshevW,
    Gegenbauer,
    Haar,
    Jacobi,
    Laguerre,
    Legendre,
    Monomial,
    ShiftedChebyshevU,
    ShiftedLegendre,
    Standard,
)
from tests.floating import reference
from tests.support import H, M, P, T, U, catalogue

pytestmark = pytest.mark.filterwarnings("ignore::groupoid.errors.ConditioningWarning")

SOURCE, TARGET = Jacobi("1/4", "-1/3"), Jacobi("3/4", "1/2")


def normal(*shape):
    return np.random.default_rng(shape).standard_normal(shape)


def fast(target, source, x):
    return convert(CoordinateArray(source, x), target).values


def exact(target, source, x):
    result = convert(Coordinates(source, map(Fraction, x)), target)
    return CoordinateArray.from_exact(result).values


def assert_close(result, expected, tolerance):
    assert abs(result - expected).max(initial=0) <= tolerance * abs(expected).max(initial=0)


@pytest.mark.parametrize("length", [7, 100])
@pytest.mark.parametrize("index", range(len(catalogue(1))))
def test_every_pair_is_accurate(index, length, every_pair):
    bases, x = catalogue(length), normal(length)
    every = length < 100 or every_pair
    for target in bases if every else bases[index % 11 :: 11]:
        arrow = ChangeOfBasis(target, bases[index])
        try:
            expected = exact(target, arrow.source, x)
        except OverflowError:
            with pytest.raises(OverflowError):
                fast(target, arrow.source, x)
            continue
        error = abs(fast(target, arrow.source, x) - expected).max()
        assert error <= 1e-14 * (abs(arrow.to_numpy()) @ abs(x)).max()


@pytest.mark.parametrize(
    ("target", "source", "tolerance"), [(T, P, 2e-15), (P, T, 2e-15), (TARGET, SOURCE, 1e-13)]
)
def test_a_long_vector_against_the_recurrence(target, source, tolerance, every_pair):
    x = normal(4096 if every_pair else 1100)
    assert_close(fast(target, source, x), reference.convert(target, source, x), tolerance)


def test_the_reference_is_the_exact_result_rounded():
    x = normal(60)
    assert reference.convert(TARGET, SOURCE, x).tolist() == exact(TARGET, SOURCE, x).tolist()


@cache
def rounded(target, source):
    return ChangeOfBasis(target, source)[:301].to_numpy()


@pytest.mark.parametrize(("target", "source"), [(T, P), (P, T)])
def test_every_length_to_300(target, source):
    for length in range(301):
        x = normal(length)
        assert_close(fast(target, source, x), rounded(target, source)[:length, :length] @ x, 4e-15)


SWITCHES = {
    thresholds.SHORT,
    jacobi_connection.DENSE_KERNEL,
    2 * jacobi_connection.DENSE_KERNEL,
    thresholds.MAX_BATCH_LENGTH,
    1280,
}


@pytest.mark.slow
@pytest.mark.parametrize("length", sorted({n + d for n in SWITCHES for d in (0, 1, 2)} | {1001}))
def test_both_sides_of_each_switch_of_method(length, every_pair):
    """The reference is slow, so at the longest lengths the pairs take turns."""
    x, pairs = normal(length, thresholds.MIN_BATCH), [(T, P), (TARGET, SOURCE)]
    for target, source in pairs if every_pair or length < 1000 else [pairs[length % 2]]:
        expected = reference.convert(target, source, x[:, 0])
        for batch in (x, x[:, :-1], x[:, :1]):
            assert_close(fast(target, source, batch)[:, 0], expected, 1e-14)


@pytest.mark.parametrize("length", [thresholds.MEDIUM, thresholds.MEDIUM + 1])
def test_both_sides_of_the_switch_to_exact_arithmetic(length):
    x = normal(length)
    assert_close(fast(T, M, x), exact(T, M, x), 1e-14)


IN_THE_CLASS = [
    T,
    U,
    ChebyshevV(),
    ChebyshevW(),
    Gegenbauer("-1/4"),
    Gegenbauer("10/3"),
    Jacobi("-1/4", "-3/4"),
    Jacobi("-0.999", 2),
    Jacobi(16, "7/2"),
    ShiftedChebyshevU(domain=(-1, 1)),
    ChebyshevT(scaling="orthonormal"),
    Jacobi("1/2", 3, scaling="orthonormal"),
    ShiftedLegendre(domain=(-1, 1), scaling="orthonormal"),
]


@pytest.mark.parametrize("source", IN_THE_CLASS, ids=repr)
def test_one_mechanism_serves_the_whole_jacobi_class(source, monkeypatch, every_pair):
    monkeypatch.setattr(jacobi_connection, "DENSE_KERNEL", 32)
    x = normal(70)
    for target in IN_THE_CLASS if every_pair else IN_THE_CLASS[IN_THE_CLASS.index(source) % 4 :: 4]:
        ends = [end._sequence(70).jacobi for end in (target, source)]
        assert jacobi_connection.applies(*ends)
        matrix = ChangeOfBasis(target, source)[:70].to_numpy()
        error = abs(jacobi_connection.JacobiConnection(*ends, 70)(x[None])[0] - matrix @ x).max()
        assert error <= 1e-14 * (abs(matrix) @ abs(x)).max()


@pytest.mark.parametrize(
    "target",
    [
        ShiftedLegendre(),
        Legendre(scaling="monic"),
        Jacobi(-1, 0),
        Jacobi(-1, "4/3"),
        Jacobi(17, 0),
        Jacobi(0, 16),
        M,
    ],
    ids=repr,
)
def test_pairs_at_and_past_the_edge_of_the_class(target):
    x = normal(140)
    assert_close(fast(target, P, x), exact(target, P, x), 1e-14)


@pytest.mark.slow
@pytest.mark.parametrize("length", [30_001, 300_000])
@pytest.mark.parametrize("source", [P, SOURCE], ids=repr)
def test_very_long_vectors_agree_with_single_columns(source, length, every_pair):
    """T_n(cos u) = cos(n u), so Chebyshev coordinates give values that a recurrence can check."""
    length = length if every_pair else length // 6
    x = np.zeros(length)
    x[[length // 3, -1]] = 1
    result = fast(T, source, x)
    cosines = {1: [1], 0: [1, 0, -1, 0], fmpq(-1, 2): [1, -0.5, -0.5]}
    for point, values in zip(cosines, reference.values(source, cosines, length), strict=True):
        total = (result * np.resize(cosines[point], length)).sum()
        assert (
            abs(total - float(values[length // 3]) - float(values[-1])) <= 1e-14 * abs(result).sum()
        )
    assert_close(fast(source, T, result), x, 1e-12)


@pytest.mark.parametrize("cut", [slice(1, None, 2), slice(4, None, 2), slice(3, None)])
def test_long_slices(cut):
    x = normal(150)
    assert_close(fast(T[cut], P[cut], x), exact(T[cut], P[cut], x), 2e-15)


@pytest.mark.parametrize(("target", "length"), [(M, 5), (H, 99), (T, 301), (U, 5001)])
def test_zeros_that_parity_demands_are_exact(target, length):
    x = normal(length)
    x[1::2] = 0
    assert not fast(target, P, x)[1::2].any()


def test_a_pipeline_through_the_monomials_is_the_direct_transform():
    c = CoordinateArray(P, normal(1000))
    assert ChangeOfBasis(T, M) @ ChangeOfBasis(M, P) @ c == ChangeOfBasis(T, P) @ c


@pytest.mark.parametrize("scale", [2.0**1015, 2.0**-1000])
def test_long_vectors_near_the_limits_of_floats(scale):
    x = normal(2000)
    assert_close(fast(P, T, x * scale) / scale, fast(P, T, x), 1e-15)


def test_a_result_in_range_survives_a_matrix_that_is_not():
    assert fast(M, H, np.eye(301)[2]).tolist() == [-2, 0, 4] + [0] * 298
    tiny = Monomial(domain=(-1e200, 1e200))
    assert fast(M, tiny, [0, 0, 1e300])[2] == pytest.approx(1e-100, rel=1e-15, abs=0)


def test_orthonormal_scaling_in_exact_arithmetic():
    source, x = Laguerre(1, scaling="orthonormal"), normal(5)
    expected = ChangeOfBasis(IN_THE_CLASS[-1], source)[:5].to_numpy() @ x
    assert_close(
        exact(IN_THE_CLASS[-1], source, x),
        expected,
        1e-15,
    )


def test_a_long_batch_with_a_full_matrix():
    x = normal(256, thresholds.MIN_BATCH)
    assert_close(
        fast(Haar(256), Standard(256), x)[:, 0], exact(Haar(256), Standard(256), x[:, 0]), 1e-15
    )


@pytest.mark.parametrize("a", ["1/2", "-1/3", "8/3"])
def test_gamma_ratios_keep_their_last_digits(a):
    points = [0, 1, 31, 32, 33, 70, 999, 123_456, 999_999]
    table = (rising(fmpq(a)) / rising(1)).table(10**6)
    with mpmath.workdps(40):
        true = [
            float(mpmath.rf(mpmath.mpmathify(Fraction(a)), n) / mpmath.factorial(n)) for n in points
        ]
    assert table[points] == pytest.approx(true, rel=6e-16, abs=0)
