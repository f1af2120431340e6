"""`Linear`, powers, `pair`, NumPy's scalars and long tensors. Each line that is accepted runs."""

import math
from typing import Any, TypeVar, assert_type

import numpy as np
from numpy.typing import NDArray

from groupoid import (
    Basis,
    ChangeOfBasis,
    CoordinateArray,
    Coordinates,
    Linear,
    LinearMap,
    Matrix,
    identity,
    operators,
    pair,
    tensor,
)
from groupoid.bases import ChebyshevT, Dual, Legendre, Tensor

Target = TypeVar("Target", bound=Basis)
Source = TypeVar("Source", bound=Basis)

T, P = ChebyshevT()[:2], Legendre()[:2]
f, L, D = ChangeOfBasis(T, P), operators.inclusion(T, P), operators.derivative(P, P)
exact, floats = Coordinates(P, [1, 2]), CoordinateArray(P, [1.0, 2.0])


def applied(step: Linear[Target, Source], c: CoordinateArray[Source]) -> CoordinateArray[Target]:
    return step @ c


def to_chebyshev(step: Linear[ChebyshevT, Legendre]) -> Linear[ChebyshevT, Legendre]:
    assert_type(step @ exact, Coordinates[ChebyshevT])
    assert_type(step @ floats, CoordinateArray[ChebyshevT])
    assert_type(step @ D, Linear[ChebyshevT, Legendre])
    assert_type(step @ f.inverse(), Linear[ChebyshevT, ChebyshevT])
    assert_type(f.inverse() @ step, Linear[Legendre, Legendre])
    assert_type(L.inverse() @ step, LinearMap[Legendre, Legendre])
    assert_type(step.then(step.inverse()), Linear[Legendre, Legendre])
    assert_type(identity(P).then(step), Linear[ChebyshevT, Legendre])
    assert_type(step[:1].dual(), Linear[Dual[Legendre], Dual[ChebyshevT]])
    assert_type(step.matrix.T, Matrix)
    assert_type(L + step, LinearMap[ChebyshevT, Legendre])
    assert_type(tensor(step, f), Linear[Tensor[ChebyshevT, ChebyshevT], Tensor[Legendre, Legendre]])
    return step


either = to_chebyshev(f)
to_chebyshev(L)
assert_type(applied(f, floats), CoordinateArray[ChebyshevT])
assert_type(applied(D, floats), CoordinateArray[Legendre])
assert_type(D**2, LinearMap[Legendre, Legendre])
assert_type((L @ f.inverse()) ** np.int64(-1), LinearMap[ChebyshevT, ChebyshevT])

w, exact_w = CoordinateArray(Dual(P), [3.0, 4.0]), Coordinates(Dual(P), [3, 4])
values: list[float] = [pair(w, floats), pair(exact_w, floats), pair(w, exact)]
energy: float = 0.5 * pair(w, floats) + abs(-pair(w, floats)) ** 2 / pair(w, floats) - 1
rounded: float = round(pair(w, floats), 3) + math.sqrt(pair(w, floats))
exactly: float = float(pair(exact_w, exact))
assert all(isinstance(x, float) for x in [*values, energy, rounded, exactly])
batch: NDArray[Any] = pair(w, CoordinateArray(P, np.eye(2)))
assert (2 * pair(w, CoordinateArray(P, np.eye(2))) + batch)[1] == 12
assert_type(floats - pair(w, floats) * floats, CoordinateArray[Legendre])
assert_type(floats / pair(w, floats), CoordinateArray[Legendre])

double, single, whole = np.float64(2), np.float32(2), np.int64(2)
assert_type(floats / np.linalg.norm(floats.values), CoordinateArray[Legendre])
assert_type(double * floats * single / whole, CoordinateArray[Legendre])
assert_type(whole * (single * floats) / double, CoordinateArray[Legendre])
assert_type(double * exact / whole, Coordinates[Legendre])
assert_type(double * D / single, LinearMap[Legendre, Legendre])
assert_type(floats / float(np.sqrt(2)), CoordinateArray[Legendre])

FiveT = Tensor[ChebyshevT, ChebyshevT, ChebyshevT, ChebyshevT, ChebyshevT]
FiveP = Tensor[Legendre, Legendre, Legendre, Legendre, Legendre]
Long = Tensor[*tuple[Any, ...]]
assert_type(tensor(f), ChangeOfBasis[Tensor[ChebyshevT], Tensor[Legendre]])
assert_type(tensor(f, f, f, f, f), ChangeOfBasis[FiveT, FiveP])
assert_type(tensor(f, f, L, f, f), LinearMap[FiveT, FiveP])
assert_type(tensor(f, f, f, f, f, D).target.factors[5], Legendre)
assert_type(tensor(f, f, f, f, f, f, f), ChangeOfBasis[Long, Long])
assert_type(tensor(f, f, f, f, f, f, f, D), LinearMap[Long, Long])


def mistakes() -> None:
    to_chebyshev(f.inverse())  # rejected
    to_chebyshev(D)  # rejected
    applied(f.inverse(), floats)  # rejected
    either @ either  # rejected
    either @ (f @ exact)  # rejected
    either @ CoordinateArray(T, [1.0, 2.0])  # rejected
    either @ L  # rejected
    f @ either  # rejected
    D @ either  # rejected
    either.then(f)  # rejected
    either**2  # rejected
    L**2  # rejected
    f**-1  # rejected
    D**0.5  # rejected
    f.inverse() @ (floats / double)  # rejected
    f.inverse() @ (pair(w, floats) * floats)  # rejected
    f.inverse() @ (floats / float(floats.values[0]))  # rejected
    tensor(f, f, f, f, f) @ tensor(f, f, f, f, f)  # rejected
    tensor(f, f, f, f, f, f, f) @ floats  # rejected
