"""`NativeCoordinates` with no JAX or PyTorch. Their tests are in tests/native."""

import pickle
import subprocess
import sys
from fractions import Fraction

import array_api_strict as strict
import dask
import dask.array as da
import numpy as np
import pytest
from scipy.sparse.linalg import gmres, lsqr

from groupoid import (
    ChangeOfBasis,
    CoordinateArray,
    GroupoidError,
    NativeCoordinates,
    convert,
    dumps,
    interop,
    loads,
    pair,
)
from groupoid import bases as b
from groupoid._native import host
from groupoid.errors import ConditioningWarning, SpaceError
from groupoid.operators import derivative, inclusion, integration, projection
from tests.native import cases
from tests.native.cases import LONG, assert_close, drawn, knots
from tests.support import M, P, T, U

DEVICE = strict.Device("device1")
LIBRARIES = pytest.mark.parametrize(
    "native",
    [np.asarray, lambda x: da.from_array(x, chunks=2), lambda x: strict.asarray(x, device=DEVICE)],
    ids=["numpy", "dask", "strict"],
)


def in_numpy(array):
    if hasattr(array, "to_device") and not isinstance(array, np.ndarray | np.generic):
        assert array.device == DEVICE
        array = array.to_device(strict.Device("CPU_DEVICE"))
    return np.asarray(array)


@LIBRARIES
@pytest.mark.parametrize("dtype", ["float32", "complex128"])
@pytest.mark.parametrize("axis", [0, 1, 2])
def test_every_operation_is_a_coordinate_arrays(native, dtype, axis):
    x = drawn((3, 3, 3), dtype)
    shorter, area = x.take([0, 1], axis), integration(P[:3], -1, 1)

    def results(make):
        c = make(P, x, axis)
        vectors = [
            ChangeOfBasis(T, P) @ c,
            derivative(U, P) @ c,
            convert(c, b.Bernstein(4)),
            -c + 2 * make(P, shorter, axis) - c / Fraction(1, 3) * 1j,
            c.expect(b.Legendre),
        ]
        assert [v.axis for v in vectors] == [axis] * 5
        finite = make(P[:3], x, axis)
        pairs = pair(area, finite), pair(make(b.Dual(P[:3]), x[0], 0), finite)
        return [v.values for v in vectors] + [c(0.5), c(np.eye(2, dtype="f")), c([]).shape, *pairs]

    found = results(lambda basis, x, axis: NativeCoordinates(basis, native(x), axis))
    for mine, theirs in zip(found, results(CoordinateArray), strict=True):
        if isinstance(mine, tuple):
            assert mine == theirs
        else:
            assert (type(mine), in_numpy(mine).dtype) == (type(native(x)), theirs.dtype)
            assert_close(in_numpy(mine), theirs, 10 * np.finfo(dtype).eps)


@LIBRARIES
@pytest.mark.parametrize("name", ["normalised", "discrete", "tensor", "spline", "complex vectors"])
def test_values_at_points_of_the_same_library(native, name):
    basis, shape, variables = cases.FUNCTIONS[name]()
    x, at = drawn((2, *shape)), cases.points(variables)
    found = NativeCoordinates(basis, native(x), 1)(native(at[0]), *at[1:])
    assert_close(in_numpy(found), CoordinateArray(basis, x, 1)(*at))


def test_a_long_vector_comes_back_to_its_device():
    x, f = drawn((LONG,)), ChangeOfBasis(T, P)
    found = f @ NativeCoordinates(P, strict.asarray(x, device=DEVICE))
    assert_close(in_numpy(found.values), cases.image(f, x))


@pytest.mark.parametrize(
    ("target", "source"),
    [
        (T[:9], P[:4]),
        (T, P[1::2][:LONG]),
        (b.Gauss(T[: 2 * LONG]), P[:LONG]),
        (knots(LONG, 3), knots(LONG, 3)),
        (b.Piecewise(b.Bernstein(3), range(LONG + 1)), knots(LONG, 2)),
        (b.Tensor(T[:30], T[:30]), b.Tensor(P[:25], U[:25])),
        (b.Standard(3), cases.short("A subspace").source),
    ],
    ids=lambda basis: type(basis).__name__,
)
def test_a_conversion_to_a_larger_space_has_its_transpose(target, source):
    size = source.dimension
    units = CoordinateArray(source, np.eye(size).reshape(*source.shape, size))
    matrix = convert(units, target).values.reshape(-1, size)
    weights = drawn(matrix.shape[:1], complex)
    assert_close(
        host.of_conversion(target, source, size).transpose.kernel(weights), weights @ matrix
    )


def test_a_smaller_space_is_refused_and_the_cure_works():
    c = NativeCoordinates(P[:3], np.array([1.0, 2, 0]))
    for smaller in P[:2], P[::2]:
        with pytest.raises(SpaceError, match=r"operators\.projection"):
            convert(c, smaller)
    assert (projection(P[:2], P[:3]) @ c).values.tolist() == [1, 2]


@pytest.mark.parametrize(("target", "source"), [(M, T), (T, M)], ids=str)
def test_the_warning_goes_by_the_matrix_and_the_dtype(target, source):
    f = ChangeOfBasis(target, source)
    assert not (f @ NativeCoordinates(source, np.zeros(24))).values.any()
    for zeros in np.zeros(24, "float32"), np.zeros(60):
        with pytest.warns(ConditioningWarning, match="wider dtype"):
            f @ NativeCoordinates(source, zeros)


ONES = NativeCoordinates(P[:2], strict.ones(2))


@pytest.mark.parametrize(
    ("slip", "words"),
    [
        (lambda: NativeCoordinates(P, [1.0]), "use a CoordinateArray"),
        (lambda: NativeCoordinates(P, np.ma.ones(2)), "plain array"),
        (lambda: NativeCoordinates(P, np.ones(2, bool)), "convert them to floats"),
        (lambda: NativeCoordinates(P, np.ones(2), 1), "has no axis 1"),
        (lambda: NativeCoordinates(P, np.ones(0)), "from 1 up"),
        (lambda: NativeCoordinates(P, (x := da.ones(3))[x > 0]), "compute_chunk_sizes"),
        (lambda: NativeCoordinates(P[:3], np.ones(2)), "has 3 vectors"),
        (lambda: ChangeOfBasis(P, T)[:2] @ ONES, "in its target already"),
        (lambda: derivative(T, T) @ ONES, "the map takes"),
        (lambda: ONES + ONES.to_array(), "make it NativeCoordinates"),
        (lambda: ONES + NativeCoordinates(P[:2], da.ones(2)), "one library"),
        (lambda: ONES + NativeCoordinates(P[:2], strict.ones((2, 2))), "batch shape"),
        (lambda: ONES * strict.ones(2), "by one number"),
        (lambda: ONES * ONES, "only by a number"),
        (lambda: ONES / 0, "by zero"),
        (lambda: ONES(0, 0), "in 1 variable"),
        (lambda: ONES.expect(b.ChebyshevT), "not a ChebyshevT"),
        (lambda: pair(ONES, ONES), "must be the dual"),
        (lambda: np.asarray(ONES), r"\.values"),
        (lambda: interop.to_numpy(ONES), r"\.to_array\(\)"),
        (lambda: CoordinateArray(P[:2], ONES), r"\.to_array\(\)"),
        (lambda: inclusion(T[:2], P[:2]).solve(ONES), r"\.to_array\(\)"),
        (lambda: interop.to_linear_operator(ChangeOfBasis(T, P)), "slice the arrow"),
        (lambda: interop.to_linear_operator(np.eye(2)), "not an arrow"),
    ],
)
def test_a_slip_is_refused_with_its_cure(slip, words):
    with pytest.raises(GroupoidError, match=words):
        slip()


def test_it_prints_pickles_and_is_stored():
    c = NativeCoordinates(P, np.array([[1, 2]]), -1)
    assert repr(c) == "NativeCoordinates(Legendre(), array([[1., 2.]]), axis=1)"
    assert (
        pickle.loads(pickle.dumps(c)).to_array()
        == loads(dumps(c))
        == CoordinateArray(P, [[1, 2]], 1)
    )


@pytest.mark.parametrize("length", [8, LONG])
def test_a_dask_array_stays_lazy_and_keeps_its_chunks(length):
    def refuse(*_, **__):
        raise AssertionError("it was computed")

    x, f = drawn((6, length)), ChangeOfBasis(T, P)
    with dask.config.set(scheduler=refuse):
        c = NativeCoordinates(P, da.from_array(x, chunks=(2, -1)), axis=1)
        found = f @ (c + c) / 2
        values = found([0.5, 1])
    assert (found.values.chunks, values.chunks) == (c.values.chunks, ((2, 2, 2), (2,)))
    assert_close(found.to_array().values, cases.image(f, x, 1))


def test_no_library_is_imported_unasked():
    program = (
        "import sys, numpy, groupoid; assert 'array_api_compat' not in sys.modules;"
        "c = groupoid.NativeCoordinates(groupoid.bases.Legendre(), numpy.ones(3));"
        "groupoid.convert(c, groupoid.bases.ChebyshevT())(0.5);"
        "assert not {'jax', 'torch', 'dask'} & set(sys.modules)"
    )
    assert subprocess.run([sys.executable, "-c", program]).returncode == 0


@pytest.mark.parametrize(
    "name", ["Pauli", "long Lobatto", "long Gauss", "long Haar", "long total degree", *cases.MAPS]
)
def test_a_linear_operator_has_its_adjoint(name):
    f = (cases.ARROWS | cases.MAPS)[name]()
    operator, size = interop.to_linear_operator(f), f.source.dimension
    matrix = cases.image(f, np.eye(size).reshape(*f.source.shape, size)).reshape(-1, size)
    assert (operator.shape, operator.dtype) == (matrix.shape, matrix.dtype)
    x, y = drawn((size, 2)), drawn(matrix.shape[:1], complex)
    assert_close(operator @ x, matrix @ x)
    assert_close(operator.H @ y, matrix.conj().T @ y)


def test_a_linear_operator_drives_scipys_solvers_at_size_100000():
    size = 100_000
    f = ChangeOfBasis(
        b.Legendre(scaling="orthonormal"), b.Gegenbauer("9/20", scaling="orthonormal")
    )
    operator, x = interop.to_linear_operator(f[:size]), drawn((size,))
    given = cases.image(f, x)
    assert_close(gmres(operator, given, rtol=1e-6)[0], x, 1e-4)
    assert_close(lsqr(operator, given, atol=1e-6, btol=1e-6)[0], x, 1e-3)
