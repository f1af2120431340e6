"""Maps and covectors of calculus, between any polynomial bases.

They act on polynomials in x, whatever the domain. An end may be unbounded, and a finite target must
hold every result.
"""

from typing import SupportsIndex, TypeVar

from flint import fmpq

from groupoid._definitions.constructions import unscaled
from groupoid._definitions.graded import Recurrence
from groupoid._exact import functions, vectors
from groupoid._maps import fit
from groupoid._maps.actions import Action, Derivative, Integral, Multiplication
from groupoid._maps.rules import Change, Operator
from groupoid._scalars import rings
from groupoid._scalars.expression import Exact
from groupoid._scalars.reading import Number, brief, integer
from groupoid._scalars.rings import EXPRESSIONS
from groupoid._spaces.degrees import Degrees
from groupoid._values import checks
from groupoid._values.conversion import convert
from groupoid._values.coordinates import Coordinates, _of
from groupoid._values.linear_map import LinearMap, of_rule
from groupoid.bases import Basis, Dual
from groupoid.bases._basis import require_basis, require_one_field, require_same_space
from groupoid.errors import BasisError, OutOfRangeError, UnavailableError, WrongTypeError

__all__ = [
    "derivative",
    "evaluation",
    "gram",
    "inclusion",
    "integral",
    "integration",
    "multiplication",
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
    _require_polynomials(target=target, source=source)
    return _operator(target, source, Derivative(_order(order)))


def integral(target: _T, source: _S, start: Number = 0) -> LinearMap[_T, _S]:
    """The integral from `start` to x."""
    _require_polynomials(target=target, source=source)
    return _operator(target, source, Integral(_point(source, start)))


def multiplication(target: _T, source: _S, by: Coordinates[_R]) -> LinearMap[_T, _S]:
    """The product with a polynomial, which may be given in any basis."""
    if not isinstance(by, Coordinates):
        raise WrongTypeError(
            f"the factor must be exact Coordinates, not {brief(by)}: write "
            "Coordinates(Monomial(), [0, 1]) for x, or convert a CoordinateArray to a family "
            "such as ChebyshevT() and use its .to_exact()"
        )
    _require_polynomials(target=target, source=source, factor=by.basis)
    own = vectors.arithmetic_for(by._exact, by.basis._definition)
    factor = functions.polynomial(by.basis._definition, own.scalars(by._exact), own)
    coefficients = list(map(own.exact, factor.coeffs())) or [fmpq()]
    while len(coefficients) > 1 and coefficients[-1] == 0:
        coefficients.pop()
    return _operator(target, source, Multiplication(tuple(coefficients)))


def inclusion(target: _T, source: _S) -> LinearMap[_T, _S]:
    """Each vector to itself, in a space that is at least as large."""
    require_basis(target, "the target")
    require_basis(source, "the source")
    if target._space == source._space or not target._space.meets(source._space):
        require_same_space(target, source)
        return of_rule(target, source, Change(target, source))
    if source._space.is_of_polynomials and source._space.variables:
        return derivative(target, source, 0)
    positions = range(checks.require_finite(source))
    columns = (convert(Coordinates.unit(source, j), target)._exact for j in positions)
    return LinearMap(target, source, list(zip(*columns, strict=True)))


def evaluation(basis: _S, x: Number, order: SupportsIndex = 0) -> Coordinates[Dual[_S]]:
    """The covector that gives the value at a point, or a derivative there.

    >>> from groupoid.bases import Lagrange
    >>> evaluation(Lagrange([-1, 0, 1]), 0, order=2)
    Coordinates(Dual(Lagrange((-1, 0, 1))), [1, -2, 1])
    """
    _require_polynomials(basis=basis)
    return _covector(basis, Derivative(_order(order)), _point(basis, x))


def integration(basis: _S, a: Number, b: Number) -> Coordinates[Dual[_S]]:
    """The covector that gives the integral from a to b."""
    _require_polynomials(basis=basis)
    return _covector(basis, Integral(_point(basis, a)), _point(basis, b))


def gram(basis: _S, weight: Basis) -> LinearMap[Dual[_S], _S]:
    """The inner product under the weight of an orthogonal family, integrated in x.

    No conjugate is taken, so that with complex vectors it is still a linear map.
    """
    _require_polynomials(basis=basis)
    require_basis(weight, "the weight")
    keys = basis._space.keys(Dual(basis).dimension or 0)
    family = unscaled(weight._definition)
    if not isinstance(family, Recurrence) or family.weight is None:
        raise BasisError(
            f"{weight!r} has no positive weight with a finite integral: "
            "give an orthogonal family, such as Legendre(domain=(0, 1)) for the weight 1"
        )
    count, mass = keys[-1] + 1, EXPRESSIONS.exact(family.weight.mass(EXPRESSIONS))
    if not family.all_degrees.covers(Degrees(0, count)):
        raise UnavailableError(
            f"{weight!r} has no vector of degree {count - 1}: keep the basis below that degree"
        )
    orthogonal = family.with_degrees(Degrees(0, count)).owner
    assert isinstance(orthogonal, Basis)
    orthogonal = orthogonal.over(basis._space.field)
    norms = [mass * norm for norm in family.squared_norms(count)]
    rows = [[norm if i == j else 0 for j in range(count)] for i, norm in enumerate(norms)]
    into = inclusion(orthogonal, basis)
    return into.dual() @ LinearMap(Dual(orthogonal), orthogonal, rows) @ into


def _operator(target: _T, source: _S, action: Action) -> LinearMap[_T, _S]:
    rule = Operator(target, source, action)
    fit.require_fit(rule)
    return of_rule(target, source, rule)


def _covector(basis: _S, action: Action, x: Exact) -> Coordinates[Dual[_S]]:
    if not basis._definition.is_exact:
        family = f"Legendre()[:{basis.dimension}]"
        raise UnavailableError(
            f"a covector on {basis!r} has no exact values: make it on {family}, "
            f"and then write convert(CoordinateArray.from_exact(covector), Dual({basis!r}))"
        )
    dual, own = Dual(basis), vectors.arithmetic_for([x, *action.numbers], basis._definition)
    results = (action(p, own) for p in functions.each_polynomial(basis._definition, own))
    return _of(dual, (own.exact(result(own.scalar(x))) for result in results))


def _require_polynomials(**bases: Basis) -> None:
    for role, basis in bases.items():
        require_basis(basis, f"the {role}")
        require_one_field(basis, next(iter(bases.values())))
        if not (basis._space.is_of_polynomials and basis._space.variables):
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
