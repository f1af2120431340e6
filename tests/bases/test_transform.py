import pickle

import numpy as np
import pytest
import scipy.fft

from groupoid import (
    BasisGroupoid,
    ChangeOfBasis,
    CoordinateArray,
    Coordinates,
    convert,
    dumps,
    errors,
    loads,
    operators,
    theory,
)
from groupoid.bases import (
    Cosine,
    Dual,
    Fourier,
    Haar,
    Standard,
    SubspaceBasis,
    Tensor,
    TransformBasis,
)
from groupoid.fields import GF
from tests.support import M, P, T


class Sine(TransformBasis):
    def to_parent(self, x):
        return scipy.fft.idst(x, axis=0)

    def from_parent(self, x):
        return scipy.fft.dst(x, axis=0)


class Increments(TransformBasis):
    def to_parent(self, x):
        return x.cumsum(axis=0)

    def from_parent(self, x):
        return np.diff(x, axis=0, prepend=0)


class WithTransposes(Increments):
    def to_parent_transposed(self, x):
        return self.to_parent(x[::-1])[::-1]

    def from_parent_transposed(self, x):
        return self.from_parent(x[::-1])[::-1]


def signal(*shape):
    return np.random.default_rng(0).standard_normal(shape)


@pytest.mark.parametrize("length", [1, 2, 7, 128, 129, 5000])
@pytest.mark.parametrize("scale", [1, 1j, 1e-300, 1e300])
def test_it_is_the_users_transform(length, scale):
    E, x = Standard(length), signal(length, 3) * scale
    found = convert(CoordinateArray(E, x), Sine(E))
    assert np.array_equal(found.values, scipy.fft.dst(x, axis=0))
    assert abs(convert(found, E).values - x).max() < 1e-14 * abs(scale)


def test_batches_keep_their_axis_and_dtype():
    E, x = Standard(16), signal(3, 16, 2).astype(np.float32)
    found = convert(CoordinateArray(E, x, axis=1), Sine(E)).values
    assert found.dtype == np.float32
    assert found == pytest.approx(scipy.fft.dst(x, axis=1), abs=1e-5)


@pytest.mark.parametrize("length", [8, 4096])
def test_it_converts_to_any_other_basis(length):
    E, x = Standard(length), signal(length)
    given = CoordinateArray(Sine(E), scipy.fft.dst(x))
    for target in Haar(length), Cosine(length), Fourier(length), Increments(Haar(length)):
        assert convert(given, target).isclose(convert(CoordinateArray(E, x), target))


@pytest.mark.parametrize("length", [6, 300])
def test_on_polynomials_it_evaluates_differentiates_and_passes_to_other_spaces(length):
    basis, steps = Increments(P[:length]), signal(length)
    given, series = CoordinateArray(basis, steps), np.polynomial.Legendre(steps.cumsum())
    assert given([0.3, -0.9]) == pytest.approx(series([0.3, -0.9]))
    assert convert(given, T)(0.3) == pytest.approx(series(0.3))
    assert convert(convert(given, P[: length + 2]), basis).isclose(given)
    slope = operators.derivative(P, basis) @ given
    assert slope(0.3) == pytest.approx(series.deriv()(0.3))


@pytest.mark.parametrize("cls", [Increments, WithTransposes])
def test_its_dual_is_the_transpose(cls):
    E, x = Standard(200), signal(200)
    found = convert(CoordinateArray(Dual(E), x), Dual(cls(E)))
    assert found.values == pytest.approx(np.tri(200).T @ x)
    assert convert(found, Dual(E)).values == pytest.approx(x)


def test_with_transposes_a_dual_needs_no_matrix():
    E = Standard(10**6)
    found = convert(CoordinateArray(Dual(E), np.ones(10**6)), Dual(WithTransposes(E)))
    assert found.values[0] == 10**6
    with pytest.raises(errors.LimitError):
        convert(CoordinateArray(Dual(E), np.ones(10**6)), Dual(Increments(E)))


def test_it_is_a_factor_of_a_tensor():
    E, F, x = Standard(300), Standard(4), signal(300, 4)
    found = convert(CoordinateArray(Tensor(E, F), x), Tensor(Sine(E), Sine(F)))
    assert found.values == pytest.approx(scipy.fft.dstn(x))


def test_it_is_a_full_citizen():
    basis = Increments(Standard(3))
    arrow = ChangeOfBasis(Standard(3), basis)
    assert arrow.to_numpy().tolist() == np.tri(3).tolist()
    assert str(arrow).splitlines()[-1].split() == ["e_2", "1", "1", "1"]
    assert "Increments" in arrow._repr_latex_()
    assert pickle.loads(pickle.dumps(basis)) == loads(dumps(basis), bases=[Increments]) == basis
    assert theory.check_laws(BasisGroupoid(basis, Sine(Standard(3)), Standard(3))).ok


def test_a_method_cannot_harm_the_callers_array():
    class InPlace(TransformBasis):
        def to_parent(self, x):
            x *= 2
            return x

        def from_parent(self, x):
            return x / 2

    class Views(TransformBasis):
        def to_parent(self, x):
            return x[::-1]

        from_parent = to_parent

    E, x = Standard(4), np.arange(4.0)
    assert convert(CoordinateArray(InPlace(E), x), E).values.tolist() == [0, 2, 4, 6]
    convert(CoordinateArray(Views(E), x), E).values[:] = 9
    assert x.tolist() == [0, 1, 2, 3]


def pair_of(there, back=None, **others):
    methods = {"to_parent": there, "from_parent": back or there, **others}
    return type("Mine", (TransformBasis,), {k: staticmethod(v) for k, v in methods.items()})


@pytest.mark.parametrize(
    ("cls", "cause"),
    [
        (pair_of(lambda x: scipy.fft.dst(x, axis=0)), "undo"),
        (pair_of(lambda x: 2 * x, lambda x: x / 2.000001), "undo"),
        (pair_of(lambda x: x + 1, lambda x: x - 1), "not linear"),
        (pair_of(lambda x: x**3, np.cbrt), "not linear"),
        (pair_of(np.conj), "not linear"),
        (pair_of(lambda x: x[1:]), "shape"),
        (pair_of(lambda x: x.ravel()), "shape"),
        (pair_of(lambda x: None), "shape|array"),
        (pair_of(scipy.fft.idst, scipy.fft.dst), "axis=0"),
        (pair_of(lambda x: x * np.nan), "finite"),
        (pair_of(lambda x: np.roll(x, 4, 0), to_parent_transposed=lambda x: x), "transpose"),
        (pair_of(lambda x: x.astype(np.complex64)), "double precision"),
        (pair_of(np.real), "keep the dtype"),
        (pair_of(lambda x: x + 1e-6 * x[::-1], np.copy), "by .*e-0[67] of its size"),
        (TransformBasis, "has no (to|from)_parent"),
    ],
)
def test_a_faulty_pair_is_refused_with_the_cause(cls, cause):
    E = Standard(8)
    for target, source in (E, cls(E)), (cls(E), E):
        with pytest.raises(errors.GroupoidError, match=cause):
            convert(CoordinateArray(source, np.ones(8) + 0j), target)


@pytest.mark.parametrize(
    ("action", "cure"),
    [
        (lambda: Sine(M), "slice it first"),
        (lambda: Sine(Standard(3).over(GF(7))), "over QQ"),
        (lambda: Sine(Standard(3)).over(GF(7)), "residues"),
        (lambda: CoordinateArray(SubspaceBasis(Sine(P[:2]), [[1, 2]]), [1]), "an exact basis"),
        (lambda: Sine(3), "must be a basis"),
        (lambda: convert(Coordinates(Standard(2), [1, 2]), Sine(Standard(2))), "CoordinateArray"),
        (lambda: ChangeOfBasis(Standard(2), Sine(Standard(2))).matrix, "to_numpy"),
    ],
)
def test_it_has_finite_floats_only(action, cure):
    with pytest.raises(errors.GroupoidError, match=cure):
        action()


def test_an_error_inside_a_method_says_what_it_was_given():
    E, scaled = Standard(4), pair_of(lambda x: x * np.arange(1, 5))
    with pytest.raises(ValueError, match=r"(?s)broadcast.*one vector in each column"):
        convert(CoordinateArray(E, np.ones(4)), scaled(E))


def test_a_subclass_that_forgets_its_parent_is_told_so():
    class Orphan(Sine):
        def __init__(self, length):
            self.length = length

    with pytest.raises(errors.BasisError, match=r"super\(\).__init__\(parent\)"):
        convert(CoordinateArray(Standard(4), np.ones(4)), Orphan(4))


def test_the_dual_of_a_long_map_between_transforms():
    basis, w, c = Increments(P[:300]), signal(300), signal(2, 300)[1]
    derivative = operators.derivative(basis, basis)
    pulled = derivative.dual() @ CoordinateArray(Dual(basis), w)
    assert pulled.values @ c == pytest.approx(w @ (derivative @ CoordinateArray(basis, c)).values)
