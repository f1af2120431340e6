import numpy as np
import pytest
import torch
from torch.autograd import gradcheck, gradgradcheck

from groupoid import (
    ChangeOfBasis,
    CompositionError,
    CoordinateArray,
    NativeCoordinates,
    convert,
    pair,
)
from groupoid import bases as b
from groupoid.errors import UnavailableError, WrongTypeError
from groupoid.operators import integration
from tests.native import cases
from tests.native.cases import LONG, assert_close, drawn
from tests.support import M, P, T

EVERY = cases.ARROWS | cases.MAPS
LENGTHS = pytest.mark.parametrize("length", [8, LONG])

# PyTorch's forward mode loads code of its own that is deprecated.
pytestmark = pytest.mark.filterwarnings("ignore:`torch.jit.script` is:DeprecationWarning")


def on_arrays(f):
    return lambda x: (f @ NativeCoordinates(f.source, x)).values


def parameter(values):
    return torch.nn.Parameter(torch.tensor(values))


@pytest.mark.parametrize("dtype", [float, complex])
@pytest.mark.parametrize("name", EVERY)
def test_values_and_derivatives(name, dtype):
    torch.manual_seed(0)
    f = EVERY[name]()
    batch, apply = drawn((2, *f.source.shape), dtype), on_arrays(f)
    images, x = cases.image(f, batch, 1), parameter(batch[0])
    assert_close(torch.func.vmap(apply)(torch.tensor(batch)), images)
    weights = drawn(f.target.shape, images.dtype, 1)
    apply(x).backward(torch.tensor(weights))
    adjoint = cases.pulled_back(f, weights.conj()).conj()
    assert_close(x.grad, adjoint.real if dtype is float else adjoint)
    assert gradcheck(apply, x, eps=1e-2, fast_mode=True, check_forward_ad=True)
    assert gradgradcheck(lambda x: apply(x) ** 2, x, fast_mode=True)


@LENGTHS
@pytest.mark.parametrize(
    ("dtype", "tolerance"),
    [(torch.float32, 1e-6), (torch.bfloat16, 2e-2), (torch.float16, 2e-3), (torch.complex64, 1e-6)],
)
def test_the_dtype_is_kept(length, dtype, tolerance):
    f, x = ChangeOfBasis(T, P)[:length], torch.tensor(drawn((length,))).to(dtype).requires_grad_()
    found, c = on_arrays(f)(x), NativeCoordinates(f.source, x)
    found.backward(x.detach())
    others = c(0.5), c(x[:2] / 9), (2 * c - c / np.float64(3)).values
    assert {y.dtype for y in (found, x.grad, *others)} == {dtype}
    exact = c.to_array().values.astype(complex)
    assert_close(found.detach().cdouble(), cases.image(f, exact), tolerance)
    assert_close(x.grad.cdouble(), cases.pulled_back(f, exact), tolerance)


@pytest.mark.parametrize("name", cases.FUNCTIONS)
def test_values_at_points_are_differentiable_in_the_coefficients(name):
    basis, shape, variables = cases.FUNCTIONS[name]()
    x, at = parameter(drawn(shape)), cases.points(variables)
    c, tensors = NativeCoordinates(basis, x), list(map(torch.tensor, at))
    for values in c(*at), c(*tensors), torch.func.vmap(c)(*tensors):
        assert_close(values.detach(), c.to_array()(*at))
        (gradient,) = torch.autograd.grad(values.real.sum(), x)
        assert_close(gradient, cases.table(basis, shape, at).real.sum(axis=(-1, -2)))


@pytest.mark.parametrize("name", cases.WITH_RECURRENCE)
def test_a_family_is_differentiable_in_x(name):
    basis, shape, variables = cases.WITH_RECURRENCE[name]()
    c, at = NativeCoordinates(basis, torch.tensor(drawn(shape))), cases.points(variables)
    c(x := parameter(at[0]), *at[1:]).sum().backward()
    assert_close(x.grad, cases.slopes(c.to_array(), at), 1e-6)


@pytest.mark.parametrize("basis", [P, b.Charlier(2)], ids=str)
def test_second_derivatives_in_both_arguments(basis):
    given = parameter(drawn((5,))), parameter(drawn((3,), seed=1))
    assert gradgradcheck(lambda c, x: NativeCoordinates(basis, c)(x), given)


def test_another_basis_refuses_a_derivative_in_x():
    with pytest.raises(UnavailableError, match="convert to one"):
        NativeCoordinates(b.Bernstein(2), torch.ones(3))(parameter(0.25)).backward()


@LENGTHS
def test_it_is_a_pytree_with_a_static_basis(length):
    f, batch = ChangeOfBasis(T, P), drawn((3, length))
    c = NativeCoordinates(P, torch.tensor(batch), axis=1)
    found = torch.func.vmap(lambda c: f @ c)(c)
    assert (found.basis, found.axis) == (T, 1)
    assert_close(found.values, cases.image(f, batch, 1))
    each = torch.func.vmap(torch.func.grad(lambda c: (f @ c)(1.0)))(c)
    assert_close(each.values, np.ones((3, length)), 1e-9)
    assert_close(torch.func.jacrev(on_arrays(f))(c.values[0]), f[:length].to_numpy())
    with pytest.raises(CompositionError):
        torch.func.vmap(lambda c: ChangeOfBasis(P, M) @ c)(c)


def test_a_short_vector_stays_on_its_device():
    """The device "meta" has no values, so nothing can have been read or moved."""
    c = NativeCoordinates(P[:3], torch.ones(3, device="meta"))
    longer = convert(c, T) + convert(convert(c, P[:5]), T)
    found = longer.values, c(0.5), c(c.values), pair(integration(P[:3], -1, 1), c)
    assert {y.device.type for y in found} == {"meta"}


def test_a_factor_may_be_a_parameter():
    s, c = parameter(2.0), NativeCoordinates(P[:3], torch.tensor([1, 2, 3]))
    pair(integration(P[:3], -1, 1), s * c + c / s).backward()
    assert s.grad == 1.5


def test_a_coordinate_array_names_the_way_forward():
    with pytest.raises(WrongTypeError, match="NativeCoordinates"):
        CoordinateArray(P, parameter([1.0, 2]))
    with pytest.raises(WrongTypeError, match="NativeCoordinates"):
        torch.func.vmap(lambda x: CoordinateArray(P, x))(torch.eye(2))
    assert CoordinateArray(P, torch.ones(2)) == CoordinateArray(P, np.ones(2))
