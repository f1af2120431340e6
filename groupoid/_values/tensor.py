"""The tensor product of arrows, or of maps."""

from __future__ import annotations

from typing import Any, TypeVar, overload

from groupoid._linear.kronecker import Kronecker
from groupoid._linear.map import Labelled
from groupoid._scalars.reading import brief
from groupoid._values.change_of_basis import ChangeOfBasis
from groupoid._values.linear import Linear
from groupoid._values.linear_map import LinearMap, of_operator
from groupoid.bases import Basis, Tensor
from groupoid.errors import WrongTypeError

T1 = TypeVar("T1", bound=Basis)
S1 = TypeVar("S1", bound=Basis)
T2 = TypeVar("T2", bound=Basis)
S2 = TypeVar("S2", bound=Basis)
T3 = TypeVar("T3", bound=Basis)
S3 = TypeVar("S3", bound=Basis)
T4 = TypeVar("T4", bound=Basis)
S4 = TypeVar("S4", bound=Basis)


@overload
def tensor(  # type: ignore[overload-overlap]
    f: ChangeOfBasis[T1, S1], g: ChangeOfBasis[T2, S2], /
) -> ChangeOfBasis[Tensor[T1, T2], Tensor[S1, S2]]: ...
@overload
def tensor(  # type: ignore[overload-overlap]
    f: ChangeOfBasis[T1, S1], g: ChangeOfBasis[T2, S2], h: ChangeOfBasis[T3, S3], /
) -> ChangeOfBasis[Tensor[T1, T2, T3], Tensor[S1, S2, S3]]: ...
@overload
def tensor(  # type: ignore[overload-overlap]
    f: ChangeOfBasis[T1, S1],
    g: ChangeOfBasis[T2, S2],
    h: ChangeOfBasis[T3, S3],
    k: ChangeOfBasis[T4, S4],
    /,
) -> ChangeOfBasis[Tensor[T1, T2, T3, T4], Tensor[S1, S2, S3, S4]]: ...
@overload
def tensor(
    f: Linear[T1, S1], g: Linear[T2, S2], /
) -> LinearMap[Tensor[T1, T2], Tensor[S1, S2]]: ...
@overload
def tensor(
    f: Linear[T1, S1], g: Linear[T2, S2], h: Linear[T3, S3], /
) -> LinearMap[Tensor[T1, T2, T3], Tensor[S1, S2, S3]]: ...
@overload
def tensor(
    f: Linear[T1, S1], g: Linear[T2, S2], h: Linear[T3, S3], k: Linear[T4, S4], /
) -> LinearMap[Tensor[T1, T2, T3, T4], Tensor[S1, S2, S3, S4]]: ...
@overload
def tensor(f: Linear[Any, Any], /) -> Any: ...
@overload
def tensor(
    f: Linear[Any, Any],
    g: Linear[Any, Any],
    h: Linear[Any, Any],
    k: Linear[Any, Any],
    fifth: Linear[Any, Any],
    /,
    *more: Linear[Any, Any],
) -> Any: ...
def tensor(*factors: Linear[Any, Any]) -> object:
    """The arrow between the products of the ends or, if any factor is a map, the map.

    Its matrix is the Kronecker product, but it acts on one variable at a time.

    >>> from groupoid.bases import ChebyshevT, Monomial
    >>> f = ChangeOfBasis(Monomial(), ChebyshevT())
    >>> tensor(f[:2], f[:3]).source.shape
    (2, 3)
    """
    for factor in factors:
        if not isinstance(factor, Linear):
            raise WrongTypeError(
                f"tensor takes arrows and maps, not {brief(factor)}: for bases write Tensor(A, B), "
                "and for a variable that stays as it is, identity(basis)"
            )
    target = Tensor(*(factor.target for factor in factors))
    source = Tensor(*(factor.source for factor in factors))
    if all(isinstance(factor, ChangeOfBasis) for factor in factors):
        return ChangeOfBasis(target, source)
    product = Kronecker([factor._operator for factor in factors])
    return of_operator(target, source, Labelled(target, source, product))
