import pickle

import jax
import jax.numpy as jnp
import numpy as np
import pytest

from groupoid import (
    ChangeOfBasis,
    CompositionError,
    CoordinateArray,
    Coordinates,
    NativeCoordinates,
    convert,
    dumps,
    loads,
    pair,
)
from groupoid import bases as b
from groupoid.errors import ConditioningWarning, OutOfRangeError, UnavailableError, WrongTypeError
from groupoid.operators import derivative, integration
from tests.native import cases
from tests.native.cases import LONG, assert_close, drawn
from tests.support import H, M, P, T

EVERY = cases.ARROWS | cases.MAPS
LENGTHS = pytest.mark.parametrize("length", [8, LONG])


def on_arrays(f):
    return lambda x: (f @ NativeCoordinates(f.source, x)).values


@pytest.mark.parametrize("dtype", [float, complex])
@pytest.mark.parametrize("name", EVERY)
def test_values_and_derivatives_under_every_transformation(name, dtype):
    f = EVERY[name]()
    batch, apply = drawn((2, *f.source.shape), dtype), on_arrays(f)
    images = cases.image(f, batch, 1)
    weights = drawn(f.target.shape, images.dtype, 1)

    def energy(x):
        y = apply(x)
        return (y * y.conj()).real.sum() / 2

    @jax.jit
    def transformed(batch, weights):
        x, tangent = batch
        return (
            jax.vmap(apply)(batch),
            jax.lax.scan(lambda _, x: (None, apply(x)), None, batch)[1],
            jnp.stack(jax.jvp(apply, (x,), (tangent,))),
            jax.grad(lambda x: (weights * apply(x)).real.sum())(x),
            jax.jvp(jax.grad(energy), (x,), (tangent,))[1],
            jax.grad(lambda x: (jax.grad(energy)(x) * tangent).real.sum())(x),
        )

    *forwards, gradient, forward_over_reverse, reverse_twice = transformed(batch, weights)
    for found in forwards:
        assert found.dtype == images.dtype
        assert_close(found, images)
    part = np.real if dtype is float else np.asarray
    assert_close(gradient, part(cases.pulled_back(f, weights)))
    for found in forward_over_reverse, reverse_twice:
        assert_close(found, part(cases.pulled_back(f, images[1].conj())))


@LENGTHS
@pytest.mark.parametrize(
    ("dtype", "tolerance"),
    [("float32", 1e-6), ("bfloat16", 2e-2), ("float16", 2e-3), ("complex64", 1e-6)],
)
@pytest.mark.parametrize("compiled", [jax.jit, lambda function: function], ids=["jit", "eager"])
def test_the_dtype_is_kept(length, dtype, tolerance, compiled):
    f, x = ChangeOfBasis(T, P)[:length], jnp.asarray(drawn((length,)), dtype)
    found, back = compiled(lambda x: jax.vjp(on_arrays(f), x))(x)
    (gradient,), exact = back(x), np.asarray(x, complex)
    c = NativeCoordinates(f.source, x)
    others = c(0.5), c(x[:2] / 9), (2 * c - c / np.float64(3)).values
    assert {y.dtype for y in (found, gradient, *others)} == {x.dtype}
    assert_close(np.asarray(found, complex), cases.image(f, exact), tolerance)
    assert_close(np.asarray(gradient, complex), cases.pulled_back(f, exact), tolerance)


@LENGTHS
def test_unbounded_ends_follow_the_length(length):
    x = drawn((length,))
    for f in ChangeOfBasis(T, P), derivative(T, P), derivative(P[::2], T[1::2]):
        found, back = jax.vjp(on_arrays(f), x)
        assert_close(found, cases.image(f, x))
        weights = drawn(found.shape, seed=1)
        assert_close(back(weights)[0], weights @ cases.image(f, np.eye(length)))


@pytest.mark.parametrize("name", cases.FUNCTIONS)
def test_values_at_points_are_differentiable_in_the_coefficients(name):
    basis, shape, variables = cases.FUNCTIONS[name]()
    x, at = drawn(shape), cases.points(variables)

    def total(x, at):
        values = NativeCoordinates(basis, x)(*at)
        return values.real.sum(), values

    both = jax.grad(total, has_aux=True)
    for gradient, values in jax.jit(both)(x, at), jax.jit(lambda x: both(x, at))(x):
        assert_close(values, CoordinateArray(basis, x)(*at))
        assert_close(gradient, cases.table(basis, shape, at).real.sum(axis=(-1, -2)))
    by_rows = jax.vmap(lambda at: total(jnp.asarray(x), at)[1])(at)
    assert_close(by_rows, values)


@pytest.mark.parametrize("name", cases.WITH_RECURRENCE)
def test_a_family_is_differentiable_in_x(name):
    basis, shape, variables = cases.WITH_RECURRENCE[name]()
    c, at = NativeCoordinates(basis, jnp.asarray(drawn(shape))), cases.points(variables)
    found = jax.jit(jax.grad(lambda x: c(x, *at[1:]).sum()))(at[0])
    assert_close(found, cases.slopes(c.to_array(), at), 1e-6)


def test_the_second_derivative_in_x_is_numpys():
    series = np.polynomial.Legendre(drawn((9,)))
    c = NativeCoordinates(P, jnp.asarray(series.coef))
    assert_close(jax.grad(jax.grad(c))(0.3), series.deriv(2)(0.3))


def test_a_discrete_family_keeps_its_digits_at_its_own_points():
    basis, at = b.Charlier(2)[:60], np.arange(5.0)
    found = jax.jit(NativeCoordinates(basis, jnp.eye(60)[59]))(at)
    exact = Coordinates.unit(basis, 59)
    assert np.allclose(found, [float(exact(int(x))) for x in at], 1e-12, 0)


def test_another_basis_refuses_a_derivative_in_x_and_the_cure_works():
    c = NativeCoordinates(b.Bernstein(2), jnp.array([0.0, 0, 1]))
    with pytest.raises(UnavailableError, match="convert to one, such as ChebyshevT"):
        jax.grad(c)(0.25)
    assert_close(jax.grad(convert(c, T))(0.25), 0.5)


@LENGTHS
def test_it_is_a_pytree_with_a_static_basis(length):
    f, batch = ChangeOfBasis(T, P), drawn((3, length))
    c = NativeCoordinates(P, batch, axis=1)
    each = jax.jit(jax.vmap(lambda c: f @ c))(c)
    total, stacked = jax.lax.scan(
        lambda total, c: (total + f @ c, f @ c), NativeCoordinates(T, jnp.zeros(length)), c
    )
    for found in each, stacked:
        assert (found.basis, found.axis) == (T, 1)
        assert_close(found.values, cases.image(f, batch, 1))
    assert_close(total.values, each.values.sum(axis=0))
    gradient = jax.grad(lambda c: (f @ c)(1.0).sum())(c)
    assert gradient.basis == P
    assert_close(gradient.values, np.ones((3, length)), 1e-9)
    assert "ShapeDtypeStruct" in repr(jax.eval_shape(lambda c: f @ c, c))


def test_mapping_over_the_degrees_is_refused():
    with pytest.raises(OutOfRangeError, match="put its axis first"):
        jax.vmap(lambda c: convert(c, T))(NativeCoordinates(P, jnp.eye(3)))


def test_a_mismatch_is_refused_at_trace_time():
    c = NativeCoordinates(T, jnp.ones(3))
    with pytest.raises(CompositionError, match="these are in ChebyshevT"):
        jax.eval_shape(lambda c: ChangeOfBasis(M, P) @ c, c)
    with pytest.raises(TypeError, match="pytree structure"):
        jax.lax.scan(lambda c, _: (convert(c, P), None), c, length=2)


def test_lost_digits_are_told_at_trace_time():
    with pytest.warns(ConditioningWarning, match="32-bit") as caught:
        jax.eval_shape(on_arrays(ChangeOfBasis(M, T)), jnp.ones(30, "float32"))
    assert caught[0].filename == __file__


@pytest.mark.filterwarnings("ignore::groupoid.errors.ConditioningWarning")
def test_a_matrix_beyond_float32_spoils_nothing():
    x = jnp.zeros(80, "float32").at[2].set(1)
    assert jax.jit(on_arrays(ChangeOfBasis(M, H)))(x).tolist() == [-2, 0, 4] + [0] * 77


def test_a_coordinate_array_names_the_way_forward():
    for transformed in jax.jit, jax.grad:
        with pytest.raises(WrongTypeError, match="NativeCoordinates"):
            transformed(lambda x: CoordinateArray(P, x))(jnp.ones(3))
    with pytest.raises(WrongTypeError, match="being traced"):
        jax.jit(lambda c: c.to_array())(NativeCoordinates(P, jnp.ones(3)))


def test_pairs_and_traced_factors():
    area, c = integration(P[:3], -1, 1), NativeCoordinates(P[:3], jnp.array([1.0, 2, 3]))
    assert jax.grad(lambda s: pair(area, s * c + c / s))(2.0) == 1.5
    assert jax.grad(lambda c: pair(area, c))(c).values.tolist() == [2, 0, 0]


def test_it_pickles_and_is_stored():
    c = NativeCoordinates(P, jnp.array([[1, 2.5]], "bfloat16"), axis=1)
    copy = pickle.loads(pickle.dumps(c))
    assert (copy.values.dtype, copy.to_array()) == (jnp.bfloat16, loads(dumps(c)))
    assert c.to_array() == CoordinateArray(P, [[1, 2.5]], axis=1)


@LENGTHS
def test_it_needs_no_64_bit_mode(length):
    f = ChangeOfBasis(T, P)[:length]
    with jax.enable_x64(False):
        found = jax.jit(jax.grad(lambda x: on_arrays(f)(x).sum()))(jnp.ones(length))
        assert NativeCoordinates(P, jnp.arange(3)).values.dtype == found.dtype == jnp.float32
    assert_close(found, np.ones(length), 1e-6)


def test_a_later_axis_is_not_taken_for_the_coordinates():
    f, batch = ChangeOfBasis(T, P), jnp.ones((3, 5))
    stacked = jax.vmap(lambda x: f @ NativeCoordinates(P, x), in_axes=1, out_axes=1)(batch)
    for use in (stacked.to_array, lambda: f.inverse() @ stacked, lambda: stacked(0.5)):
        with pytest.raises(OutOfRangeError, match="gained a later one"):
            use()
    values = jax.vmap(lambda x: (f @ NativeCoordinates(P, x)).values, in_axes=1, out_axes=1)(batch)
    np.testing.assert_allclose((f.inverse() @ NativeCoordinates(T, values)).values, 1, rtol=1e-6)
