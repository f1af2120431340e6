"""Maps and covectors of calculus, and the maps between a space and its subspaces.

Calculus acts on polynomials in x, whatever the domain. An end may be unbounded, and a finite target
must hold every result.
"""

from collections.abc import Sequence
from typing import Any, SupportsIndex, TypeVar, cast

import numpy as np

from groupoid._kernels.extended_float import Array
from groupoid._linear import covectors
from groupoid._linear.calculus import Action, Calculus, Derivative, Integral
from groupoid._linear.change import Change
from groupoid._linear.expressions import body_of
from groupoid._linear.map import Labelled
from groupoid._linear.multiplication import Multiplication
from groupoid._scalars import foreign, rings
from groupoid._scalars.expression import Exact
from groupoid._scalars.reading import Number, brief, integer, items
from groupoid._spaces.cancellation import CheckedProduct
from groupoid._spaces.projection import Projection
from groupoid._values import checks
from groupoid._values.conversion import convert
from groupoid._values.coordinate_array import CoordinateArray
from groupoid._values.coordinates import Coordinates, _of
from groupoid._values.linear_map import LinearMap, of_operator
from groupoid._values.tensor import tensor
from groupoid.bases import Basis, Dual, Tensor
from groupoid.bases._family import Weighted
from groupoid.bases._requiring import require_basis, require_one_field, require_same_space
from groupoid.errors import (
    InputError,
    OutOfRangeError,
    SpaceError,
    UnavailableError,
    WrongTypeError,
)

__all__ = [
    "derivative",
    "evaluation",
    "gram",
    "inclusion",
    "integral",
    "integration",
    "multiplication",
    "projection",
]

_T = TypeVar("_T", bound=Basis)
_S = TypeVar("_S", bound=Basis)
_R = TypeVar("_R", bound=Basis)


def derivative(target: _T, source: _S, order: SupportsIndex = 1) -> LinearMap[_T, _S]:
    """The derivative of some order.

    >>> from groupoid.bases import ChebyshevT, ChebyshevU
    >>> print(derivative(ChebyshevU(), ChebyshevT()) @ Coordinates(ChebyshevT(), [0, 0, 0, 1]))
    3 U_2
    """
    _require_functions_of_x(target=target, source=source)
    return _operator(target, source, Derivative(_order(order)))


def integral(target: _T, source: _S, start: Number = 0) -> LinearMap[_T, _S]:
    """The integral from `start` to x."""
    _require_functions_of_x(target=target, source=source)
    return _operator(target, source, Integral(_point(source, start)))


def multiplication(
    target: _T, source: _S, by: Coordinates[_R] | CoordinateArray[_R]
) -> LinearMap[_T, _S]:
    """The product with a polynomial.

    Parameters
    ----------
    target, source
        Bases of polynomials. A finite target must hold every product.
    by
        The factor, in any basis of polynomials. A `CoordinateArray` must hold one vector, and is
        copied. Where an exact result is asked for, each of its floats is the decimal that it
        prints as, as in `CoordinateArray.to_exact`.

    Examples
    --------
    >>> from groupoid.bases import ChebyshevT
    >>> T = ChebyshevT()
    >>> print(multiplication(T, T, by=CoordinateArray(T, [0, 0.1])) @ Coordinates(T, [0, 1]))
    1/20 T_0 + 1/20 T_2
    """
    if not isinstance(by, Coordinates | CoordinateArray):
        cure = "say which basis it is in, as in Coordinates(Monomial(), [0, 1]) for x"
        raise WrongTypeError(
            f"the factor must be exact Coordinates or a CoordinateArray, not {brief(by)}: "
            f"{foreign.polynomial_cure(by) or cure}"
        )
    _require_functions_of_x(target=target, source=source, factor=by.basis)
    if not by.basis._space.is_univariate:
        raise UnavailableError(f"the factor is in {by.basis._space}: give a polynomial")
    if not by.basis._space.meets(source._space):
        raise SpaceError(
            f"the factor is in {by.basis._space}, but the source spans {source._space}: "
            "give a factor of the same kind"
        )
    values = by._exact if isinstance(by, Coordinates) else _one_finite_vector(by)
    return _operator(target, source, Multiplication(by.basis, values))


def inclusion(target: _T, source: _S) -> LinearMap[_T, _S]:
    """Each vector to itself, in a space that is at least as large."""
    require_basis(target, "the target")
    require_basis(source, "the source")
    if target._space == source._space or not target._space.meets(source._space):
        require_same_space(target, source)
        return of_operator(target, source, Change(target, source))
    if _are_functions_of_x(source):
        return derivative(target, source, 0)
    if isinstance(target, Tensor) and isinstance(source, Tensor):
        new, old = target._given_bases, source._given_bases
        if len(new) == len(old) and any(factor._space.is_local for factor in new):
            return cast("LinearMap[_T, _S]", tensor(*map(inclusion, new, old)))  # It stays sparse.
    positions = range(checks.require_finite(source))
    columns = (convert(Coordinates.unit(source, j), target)._exact for j in positions)
    return LinearMap(target, source, list(zip(*columns, strict=True)))


def projection(target: _T, source: _S, weight: Basis | None = None) -> LinearMap[_T, _S]:
    """The orthogonal projection: each vector to the nearest one in the target's space.

    Parameters
    ----------
    target, source
        Bases of two spaces of one kind, such as polynomials in x or tuples of one length. Neither
        space need hold the other, and either may be unbounded.
    weight
        The basis whose natural inner product says what is nearest. By default it is the target.
        That is the Hermitian one on tuples, an orthogonal family's own weight, the weight 1 on the
        domain or between the outer nodes of other polynomials, area on a disc or a sphere, and in a
        product that of each factor. A basis that is made from a parent has the parent's.

    Returns
    -------
    LinearMap
        It is exact on exact input, and keeps its inner product when it is moved to other bases.

    Raises
    ------
    UnavailableError
        If there is no inner product, as over a prime field, or no one nearest vector.

    Examples
    --------
    >>> from groupoid.bases import ChebyshevT, Monomial
    >>> M, cube = Monomial(), Coordinates(Monomial(), [0, 0, 0, 1])
    >>> print(projection(M[:2], M) @ cube)
    3/5 x^1
    >>> print(projection(M[:2], M, weight=ChebyshevT()) @ cube)
    3/4 x^1
    """
    measure = target if weight is None else weight
    for role, basis in {"target": target, "source": source, "weight": measure}.items():
        require_basis(basis, f"the {role}")
        if reason := basis._space.why_no_inner_product:
            raise UnavailableError(f"the span of {basis!r} has no inner product, because {reason}")
        if not basis._space.meets(target._space):
            raise SpaceError(
                f"the {role} {basis!r} spans {basis._space}, which has no vector in common with "
                f"{target._space}: give bases of one kind, in as many variables or of tuples of "
                "one length. For some of the vectors of a basis, use Selection or SubspaceBasis"
            )
    operator = Projection(target, source, measure)
    there, here = target._space, source._space
    if there.has_degrees and here.has_degrees and there.degrees.covers(here.degrees):
        return inclusion(target, source)
    if weight is not None or target.dimension is None:
        operator.require_nearest()
    return of_operator(target, source, operator)


def evaluation(
    basis: _S, x: Number | Sequence[Number], order: SupportsIndex | Sequence[SupportsIndex] = 0
) -> Coordinates[Dual[_S]]:
    """The covector that gives the value at a point, or a derivative there.

    Parameters
    ----------
    basis
        A finite basis of functions of one variable, or of several.
    x
        The point: a number, or a tuple with one for each variable.
    order
        The order of the derivative: a number, or a tuple with one for each variable.

    Examples
    --------
    >>> from groupoid.bases import Lagrange, Monomial, TotalDegree
    >>> evaluation(Lagrange([-1, 0, 1]), 0, order=2)
    Coordinates(Dual(Lagrange((-1, 0, 1))), [1, -2, 1])
    >>> print(evaluation(TotalDegree(Monomial(), Monomial(), degree=2), (2, 3), order=(1, 0)))
    x^1*y^0* + 4 x^2*y^0* + 3 x^1*y^1*
    """
    require_basis(basis, "the basis")
    if not (count := basis._space.variables):
        _require_functions_of_x(basis=basis)
    point = [_point(basis, number) for number in _for_each_variable(x, "the point", count)]
    is_plain_value = isinstance(order, int | np.integer) and order == 0
    given = _for_each_variable((0,) * count if is_plain_value else order, "the order", count)
    _require_exact_covector(basis)
    return _of(Dual(basis), covectors.partial_derivatives(basis, point, list(map(_order, given))))


def _for_each_variable(value: Any, what: str, count: int) -> Sequence[Any]:
    is_several = isinstance(value, tuple | list) or np.ndim(value) == 1
    found = items(value, what) if is_several else [value]
    if len(found) != count:
        error = UnavailableError if count > 1 else WrongTypeError  # Programs may catch these.
        raise error(
            f"{what} is {brief(value)}, but the basis is in {count} variable{'s' * (count > 1)}: "
            "give one number for each, as in evaluation(basis, (x, y), order=(1, 0)) for two"
        )
    return found


def integration(basis: _S, a: Number, b: Number) -> Coordinates[Dual[_S]]:
    """The covector that gives the integral from a to b."""
    _require_functions_of_x(basis=basis)
    action, end = Integral(_point(basis, a)), _point(basis, b)
    _require_exact_covector(basis)
    return _of(Dual(basis), covectors.covector(basis, action, end))


def gram(basis: _S, weight: Basis) -> LinearMap[Dual[_S], _S]:
    """The inner product under the weight of an orthogonal family, integrated in x.

    For spherical harmonics the weight is any of them, and the integral is over the unit sphere.
    For splines it is any splines on their interval, or Legendre's family there: the weight 1.
    No conjugate is taken, so that with complex vectors it is still a linear map.
    """
    require_basis(basis, "the basis")
    if basis._space.variables < 2 or basis._space.factor_spaces:
        _require_functions_of_x(basis=basis)
    require_basis(weight, "the weight")
    dual = Dual(basis)
    family, norms = basis._space.inner_product(_scaled_like(basis, weight), basis)
    assert isinstance(family, Basis)
    orthogonal = family.over(basis._space.field)
    ends = Dual(orthogonal), orthogonal
    in_family = of_operator(*ends, Labelled(*ends, norms))
    whole = _restriction(dual, ends[0]) @ in_family @ inclusion(orthogonal, basis)
    if factors := body_of(whole._operator).parts:
        return of_operator(dual, basis, Labelled(dual, basis, CheckedProduct(factors)))
    return whole


def _scaled_like(basis: Basis, weight: Basis) -> Basis:
    """The basis's own family, if that differs from the weight's only in being monic or not."""
    own, given = basis._unscaled, weight._unscaled
    if not (isinstance(own, Weighted) and isinstance(given, Weighted)):
        return weight
    return own if own._changed(scaling=given.scaling)._unsliced == given._unsliced else weight


def _restriction(target: Dual[_T], source: Dual[_S]) -> LinearMap[Dual[_T], Dual[_S]]:
    """The dual of an inclusion. As much of it as can be is a change of basis, which is fast."""
    if target._space == source._space:
        return inclusion(target, source)
    space = source.basis._space
    wider = target.basis._unscaled._in_space(space, space.degrees.stop or 0) or source.basis
    return inclusion(wider, target.basis).dual() @ inclusion(Dual(wider), source)


def _one_finite_vector(factor: CoordinateArray[_R]) -> Array:
    values = factor.values
    if values.ndim != 1:
        raise InputError(
            f"the factor must be one vector, not a batch of shape {values.shape}: "
            "make a map for each row or column of its .values"
        )
    if not (is_finite := np.isfinite(values)).all():
        index = is_finite.argmin()
        raise InputError(
            f"coordinate {index} of the factor is {values[index]}: give finite numbers only"
        )
    return values


def _operator(target: _T, source: _S, action: Action) -> LinearMap[_T, _S]:
    operator = Calculus(target, source, action)
    operator.require_fit()
    return of_operator(target, source, operator)


def _require_exact_covector(basis: Basis) -> None:
    Dual(basis)  # It refuses an unbounded one.
    if not basis._is_exact:
        is_plain = basis._space.has_degrees
        family = f"Legendre()[:{basis.dimension}]" if is_plain else "an exact basis of its space"
        raise UnavailableError(
            f"a covector on {basis!r} has no exact values: make it on {family}, "
            f"and then write convert(CoordinateArray.from_exact(covector), Dual({basis!r}))"
        )


def _are_functions_of_x(basis: Basis) -> bool:
    return basis._space.has_calculus


def _require_functions_of_x(**bases: Basis) -> None:
    for role, basis in bases.items():
        require_basis(basis, f"the {role}")
        require_one_field(basis, next(iter(bases.values())))
        if not _are_functions_of_x(basis):
            cure = "give a basis of polynomials, and do not slice off its lowest degrees"
            if basis._space.variables > 1:
                cure = "make a map for each variable, and join them with tensor(f, g)"
            raise UnavailableError(
                f"{basis!r} spans {basis._space}, whose vectors are not polynomials in one "
                f"variable: {cure}"
            )


def _point(basis: Basis, value: Number) -> Exact:
    return rings.read_one(basis._space.field, value)


def _order(value: SupportsIndex) -> int:
    if (order := integer(value, "the order")) < 0:
        raise OutOfRangeError(f"the order is {order}: give one from 0 up, or use integral")
    return order
