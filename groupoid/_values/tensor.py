"""The tensor product of arrows, or of maps."""

from __future__ import annotations

from typing import Any, TypeAlias, TypeVar, overload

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
T5 = TypeVar("T5", bound=Basis)
S5 = TypeVar("S5", bound=Basis)
T6 = TypeVar("T6", bound=Basis)
S6 = TypeVar("S6", bound=Basis)

_Known: TypeAlias = ChangeOfBasis[T1, S1] | LinearMap[T1, S1]
"""If such factors are not all arrows, one is a map. A `Linear` might be either."""

_Long: TypeAlias = Tensor[*tuple[Any, ...]]
"""Python's types cannot map over any number of factors, so past six they are not told apart."""


@overload
def tensor(  # type: ignore[overload-overlap]
    f: ChangeOfBasis[T1, S1], /
) -> ChangeOfBasis[Tensor[T1], Tensor[S1]]: ...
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
def tensor(  # type: ignore[overload-overlap]
    f: ChangeOfBasis[T1, S1],
    g: ChangeOfBasis[T2, S2],
    h: ChangeOfBasis[T3, S3],
    k: ChangeOfBasis[T4, S4],
    m: ChangeOfBasis[T5, S5],
    /,
) -> ChangeOfBasis[Tensor[T1, T2, T3, T4, T5], Tensor[S1, S2, S3, S4, S5]]: ...
@overload
def tensor(  # type: ignore[overload-overlap]
    f: ChangeOfBasis[T1, S1],
    g: ChangeOfBasis[T2, S2],
    h: ChangeOfBasis[T3, S3],
    k: ChangeOfBasis[T4, S4],
    m: ChangeOfBasis[T5, S5],
    n: ChangeOfBasis[T6, S6],
    /,
) -> ChangeOfBasis[Tensor[T1, T2, T3, T4, T5, T6], Tensor[S1, S2, S3, S4, S5, S6]]: ...
@overload
def tensor(  # type: ignore[overload-overlap]
    f: ChangeOfBasis[Any, Any],
    g: ChangeOfBasis[Any, Any],
    h: ChangeOfBasis[Any, Any],
    k: ChangeOfBasis[Any, Any],
    m: ChangeOfBasis[Any, Any],
    n: ChangeOfBasis[Any, Any],
    seventh: ChangeOfBasis[Any, Any],
    /,
    *more: ChangeOfBasis[Any, Any],
) -> ChangeOfBasis[_Long, _Long]: ...
@overload
def tensor(f: _Known[T1, S1], /) -> LinearMap[Tensor[T1], Tensor[S1]]: ...
@overload
def tensor(
    f: _Known[T1, S1], g: _Known[T2, S2], /
) -> LinearMap[Tensor[T1, T2], Tensor[S1, S2]]: ...
@overload
def tensor(
    f: _Known[T1, S1], g: _Known[T2, S2], h: _Known[T3, S3], /
) -> LinearMap[Tensor[T1, T2, T3], Tensor[S1, S2, S3]]: ...
@overload
def tensor(
    f: _Known[T1, S1], g: _Known[T2, S2], h: _Known[T3, S3], k: _Known[T4, S4], /
) -> LinearMap[Tensor[T1, T2, T3, T4], Tensor[S1, S2, S3, S4]]: ...
@overload
def tensor(
    f: _Known[T1, S1], g: _Known[T2, S2], h: _Known[T3, S3], k: _Known[T4, S4], m: _Known[T5, S5], /
) -> LinearMap[Tensor[T1, T2, T3, T4, T5], Tensor[S1, S2, S3, S4, S5]]: ...
@overload
def tensor(
    f: _Known[T1, S1],
    g: _Known[T2, S2],
    h: _Known[T3, S3],
    k: _Known[T4, S4],
    m: _Known[T5, S5],
    n: _Known[T6, S6],
    /,
) -> LinearMap[Tensor[T1, T2, T3, T4, T5, T6], Tensor[S1, S2, S3, S4, S5, S6]]: ...
@overload
def tensor(
    f: _Known[Any, Any],
    g: _Known[Any, Any],
    h: _Known[Any, Any],
    k: _Known[Any, Any],
    m: _Known[Any, Any],
    n: _Known[Any, Any],
    seventh: _Known[Any, Any],
    /,
    *more: _Known[Any, Any],
) -> LinearMap[_Long, _Long]: ...
@overload
def tensor(f: Linear[T1, S1], /) -> Linear[Tensor[T1], Tensor[S1]]: ...
@overload
def tensor(f: Linear[T1, S1], g: Linear[T2, S2], /) -> Linear[Tensor[T1, T2], Tensor[S1, S2]]: ...
@overload
def tensor(
    f: Linear[T1, S1], g: Linear[T2, S2], h: Linear[T3, S3], /
) -> Linear[Tensor[T1, T2, T3], Tensor[S1, S2, S3]]: ...
@overload
def tensor(
    f: Linear[T1, S1], g: Linear[T2, S2], h: Linear[T3, S3], k: Linear[T4, S4], /
) -> Linear[Tensor[T1, T2, T3, T4], Tensor[S1, S2, S3, S4]]: ...
@overload
def tensor(
    f: Linear[T1, S1], g: Linear[T2, S2], h: Linear[T3, S3], k: Linear[T4, S4], m: Linear[T5, S5], /
) -> Linear[Tensor[T1, T2, T3, T4, T5], Tensor[S1, S2, S3, S4, S5]]: ...
@overload
def tensor(
    f: Linear[T1, S1],
    g: Linear[T2, S2],
    h: Linear[T3, S3],
    k: Linear[T4, S4],
    m: Linear[T5, S5],
    n: Linear[T6, S6],
    /,
) -> Linear[Tensor[T1, T2, T3, T4, T5, T6], Tensor[S1, S2, S3, S4, S5, S6]]: ...
@overload
def tensor(
    f: Linear[Any, Any],
    g: Linear[Any, Any],
    h: Linear[Any, Any],
    k: Linear[Any, Any],
    m: Linear[Any, Any],
    n: Linear[Any, Any],
    seventh: Linear[Any, Any],
    /,
    *more: Linear[Any, Any],
) -> Linear[_Long, _Long]: ...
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
