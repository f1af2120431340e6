"""An arrow or a map as SciPy's matrix-free `LinearOperator`."""

from __future__ import annotations

from typing import TypeVar

import numpy as np
from numpy.typing import ArrayLike

from groupoid._kernels.extended_float import Array
from groupoid._linear.change import Change
from groupoid._native.deferred import host
from groupoid._runtime.lazy import scipy_sparse_linalg
from groupoid._scalars.reading import brief, floats
from groupoid._values.linear import Linear
from groupoid.bases import Basis
from groupoid.errors import WrongTypeError

T = TypeVar("T", bound=Basis)
S = TypeVar("S", bound=Basis)


def to_linear_operator(f: Linear[T, S]) -> scipy_sparse_linalg.LinearOperator:
    """An arrow or a map as SciPy's `LinearOperator`, with its adjoint, for iterative solvers.

    Parameters
    ----------
    f : ChangeOfBasis or LinearMap
        Both ends must be finite. The coordinates of a `Tensor` are taken flat, in C order.

    Returns
    -------
    scipy.sparse.linalg.LinearOperator
        It applies the float methods of `f`, in double precision, and is complex if `f` is.

    Examples
    --------
    >>> from groupoid import ChangeOfBasis
    >>> from groupoid.bases import ChebyshevT, Legendre
    >>> operator = to_linear_operator(ChangeOfBasis(ChebyshevT(), Legendre())[:3])
    >>> operator @ [0, 0, 1], operator.H @ [1, 0, 0]
    (array([0.25, 0.  , 0.75]), array([1.  , 0.  , 0.25]))
    """
    if not isinstance(f, Linear):
        raise WrongTypeError(f"{brief(f)} is not an arrow or a map: give one, with finite ends")
    f._require_finite()
    operator = host.of_map(f._operator, f.source._space.size)
    if isinstance(f._operator, Change):
        host.check_conditioning(f.target, f.source, operator.width, 64)
    dtype = np.dtype(complex if operator.is_complex else float)

    def in_rows(columns: ArrayLike) -> Array:
        given = floats(columns, "the coordinates")
        return given.astype(np.result_type(given, dtype), copy=False).T

    def image(columns: ArrayLike) -> Array:
        return operator.kernel(in_rows(columns)).T

    def adjoint_image(columns: ArrayLike) -> Array:
        return operator.transpose.kernel(in_rows(columns).conj()).conj().T

    return scipy_sparse_linalg.LinearOperator(
        (operator.height, operator.width),
        matvec=image,
        rmatvec=adjoint_image,
        matmat=image,
        rmatmat=adjoint_image,
        dtype=dtype,
    )
