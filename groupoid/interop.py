"""To and from `numpy.polynomial` series, SciPy's splines and operators, and SymPy's polynomials.

>>> import numpy as np
>>> from_numpy(np.polynomial.Chebyshev([1, 2], domain=[0, 40]))
CoordinateArray(ChebyshevT(domain=(0, 40)), array([1., 2.]))
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Any, TypeAlias, TypeVar, overload

import numpy as np
from flint import fmpq
from numpy import polynomial
from numpy.typing import NDArray

from groupoid import bases
from groupoid._kernels import ziv
from groupoid._linear import vectors
from groupoid._runtime.lazy import sympy
from groupoid._scalars import foreign, rings, scalars
from groupoid._scalars.formula_algebra import without_floats
from groupoid._scalars.notation import fraction, nearest
from groupoid._scalars.reading import Numbers, brief, refuse_residue
from groupoid._spaces.polynomials import holds_polynomials
from groupoid._values import checks
from groupoid._values.conversion import convert, require_coordinates
from groupoid._values.coordinate_array import CoordinateArray
from groupoid._values.coordinates import Coordinates
from groupoid._values.linear_operator import to_linear_operator
from groupoid._values.scipy_splines import from_scipy, to_scipy
from groupoid.bases import Basis
from groupoid.bases._options import OnDomain, on_window
from groupoid.bases._requiring import require_basis
from groupoid.errors import InputError, SpaceError, UnavailableError, WrongTypeError

__all__ = [
    "from_numpy",
    "from_scipy",
    "from_sympy",
    "to_linear_operator",
    "to_numpy",
    "to_scipy",
    "to_sympy",
]

S = TypeVar("S", bound=Basis)
_Variables: TypeAlias = "sympy.Symbol | Sequence[sympy.Symbol]"

_Vector: TypeAlias = Coordinates[S] | CoordinateArray[S]
_Series: TypeAlias = (
    polynomial.Polynomial
    | polynomial.Chebyshev
    | polynomial.Legendre
    | polynomial.Laguerre
    | polynomial.Hermite
    | polynomial.HermiteE
)

_KINDS: list[tuple[type[_Series], type[OnDomain]]] = [
    (polynomial.Polynomial, bases.Monomial),
    (polynomial.Chebyshev, bases.ChebyshevT),
    (polynomial.Legendre, bases.Legendre),
    (polynomial.Laguerre, bases.Laguerre),
    (polynomial.Hermite, bases.Hermite),
    (polynomial.HermiteE, bases.HermiteE),
    (polynomial.Chebyshev, bases.ShiftedChebyshevT),
    (polynomial.Legendre, bases.ShiftedLegendre),
]


@overload
def from_numpy(series: polynomial.Polynomial) -> CoordinateArray[bases.Monomial]: ...
@overload
def from_numpy(series: polynomial.Chebyshev) -> CoordinateArray[bases.ChebyshevT]: ...
@overload
def from_numpy(series: polynomial.Legendre) -> CoordinateArray[bases.Legendre]: ...
@overload
def from_numpy(series: polynomial.Laguerre) -> CoordinateArray[bases.Laguerre]: ...
@overload
def from_numpy(series: polynomial.Hermite) -> CoordinateArray[bases.Hermite]: ...
@overload
def from_numpy(series: polynomial.HermiteE) -> CoordinateArray[bases.HermiteE]: ...
def from_numpy(series: _Series) -> object:
    """The coordinates of a NumPy series. Its domain and window together give the `domain`."""
    cls = next((ours for theirs, ours in _KINDS if isinstance(series, theirs)), None)
    if cls is None:
        cure = "for coefficients in ascending degree, write CoordinateArray(basis, array)"
        cure = foreign.polynomial_cure(series) or cure
        raise WrongTypeError(f"{brief(series)} is not a numpy.polynomial series: {cure}")
    values = series.coef.astype(float) if series.coef.dtype == object else series.coef.copy()
    return CoordinateArray(on_window(cls, series.domain, series.window), values)


def _basis_named(kind: str, **frame: Numbers) -> Basis:
    """The basis of NumPy's class of this name, with any `domain` and `window`."""
    theirs, ours = next(pair for pair in _KINDS if pair[0].__name__ == kind)
    return on_window(ours, frame.get("domain", theirs.domain), frame.get("window", theirs.window))


@overload
def to_numpy(
    coordinates: _Vector[bases.Monomial], *, like: _Series | None = None
) -> polynomial.Polynomial: ...
@overload
def to_numpy(
    coordinates: _Vector[bases.ChebyshevT], *, like: _Series | None = None
) -> polynomial.Chebyshev: ...
@overload
def to_numpy(
    coordinates: _Vector[bases.Legendre], *, like: _Series | None = None
) -> polynomial.Legendre: ...
@overload
def to_numpy(
    coordinates: _Vector[bases.Laguerre], *, like: _Series | None = None
) -> polynomial.Laguerre: ...
@overload
def to_numpy(
    coordinates: _Vector[bases.Hermite], *, like: _Series | None = None
) -> polynomial.Hermite: ...
@overload
def to_numpy(
    coordinates: _Vector[bases.HermiteE], *, like: _Series | None = None
) -> polynomial.HermiteE: ...
@overload
def to_numpy(coordinates: _Vector[S], *, like: _Series | None = None) -> _Series: ...
def to_numpy(coordinates: _Vector[Any], *, like: _Series | None = None) -> _Series:
    """One vector as a NumPy series with the same domain. Its basis must be one of NumPy's six.

    The result takes its domain, window and symbol from `like`, so that NumPy can combine the two.
    """
    require_coordinates(coordinates)
    if isinstance(coordinates, Coordinates):
        coordinates = CoordinateArray.from_exact(coordinates)
    basis = coordinates.basis._renamed
    checks.require_polynomial(basis)
    if basis._space.is_local:
        raise UnavailableError(f"numpy.polynomial has no splines: for {basis!r} use to_scipy")
    checks.require_one_vector(coordinates.values.shape)
    whole = basis._unsliced
    for theirs, ours in _KINDS:
        if isinstance(basis, ours) and set(basis._given()) <= {"domain"}:
            values = convert(coordinates, whole).values
            frame = {"domain": _float_domain(basis)} if like is None else _frame(like, basis)
            return theirs(values if values.size else [0.0], **frame)
    left, right = map(fraction, ziv.real_interval(basis._home_interval) or (fmpq(-1), fmpq(1)))
    raise UnavailableError(
        f"numpy.polynomial has no class for {basis!r}: "
        f"convert to {bases.ChebyshevT(domain=(left, right))!r} first"
    )


def _float_domain(basis: OnDomain) -> NDArray[np.float64]:
    ends = ziv.real_interval(basis._home_interval) or (fmpq(-1), fmpq(1))
    if basis._home_interval and not ziv.real_interval(basis._home_interval):
        raise UnavailableError(f"{basis!r} has a complex domain: convert to a real one first")
    return np.array(list(map(nearest, ends)))


def _frame(like: _Series, basis: OnDomain) -> dict[str, Any]:
    """The domain, window and symbol of a series, if they stand for the variable of this basis."""
    theirs = from_numpy(like).basis
    if on_window(type(basis), like.domain, like.window).domain != basis.domain:
        raise InputError(
            f"the series given as like is in {theirs!r}, whose variable is not that of {basis!r}: "
            f"convert to {theirs!r} first"
        )
    return {"domain": like.domain, "window": like.window, "symbol": like.symbol}


def from_sympy(expr: sympy.Expr | sympy.Poly, x: _Variables, basis: S) -> Coordinates[S]:
    """The exact coordinates of a polynomial in `x`, which is a symbol or a tuple of them.

    Other symbols may stand in its coefficients.
    """
    require_basis(basis, "the basis")
    symbols = _symbols(x)
    _require_over(basis, expr)
    try:
        exact = expr.as_expr() if isinstance(expr, sympy.Poly) else sympy.sympify(expr, strict=True)
        found = sympy.Poly(without_floats(exact), *symbols).as_dict()
    except (sympy.SympifyError, sympy.PolynomialError, AttributeError):
        raise InputError(
            f"{brief(expr)} is not a SymPy polynomial in {x}: give one, such as {symbols[0]}**2 - 1"
        ) from None
    for other in exact.free_symbols - set(symbols):
        if str(other) in map(str, symbols):
            raise InputError(
                f"{brief(expr)} has a symbol {other} that is not the variable (one name with other "
                "assumptions is another symbol): pass that one as the variable"
            )
    if len(symbols) > 1 or (basis._space.variables and not holds_polynomials(basis._space)):
        checks.require_variables(basis, len(symbols))
        return _from_terms(basis, found)
    values = [found.get((n,), 0) for n in range(max(found, default=(0,))[0] + 1)]
    monomials = bases.Monomial() if basis.dimension else bases.Monomial()[: len(values)]
    return convert(Coordinates(monomials.over(basis._space.field), values), basis)


def _require_over(basis: Basis, expr: object) -> None:
    """Refuse the residues of another field, which SymPy would turn into integers."""
    refuse_residue(expr)
    domain = expr.domain if isinstance(expr, sympy.Poly) else sympy.QQ
    while domain.is_Composite:  # Its coefficients are polynomials in other symbols.
        domain = domain.domain
    modulus = int(domain.mod) if domain.is_FiniteField else 0
    if modulus not in (0, basis._scalar_field.characteristic):
        raise SpaceError(
            f"the polynomial is modulo {brief(modulus)}, but {basis!r} is over "
            f"{basis._scalar_field}: give a basis over the polynomial's field, with .over"
        )


def _from_terms(basis: S, found: Mapping[tuple[int, ...], sympy.Expr]) -> Coordinates[S]:
    space = basis._space
    names = (term for key in space.keys(space.size) for term in space.reference_vector(key))
    keys = {space.exponents(term): term for term in names}
    exact = {degrees: rings.read_one(space.field, value) for degrees, value in found.items()}
    own = vectors.ring_for(list(exact.values()), basis)
    for degrees, value in exact.items():
        if degrees not in keys and value != 0:
            raise space.outside(degrees)
    given = {keys[degrees]: own.scalar(x) for degrees, x in exact.items() if degrees in keys}
    return Coordinates(basis, map(own.exact, vectors.from_terms(basis, given, own)))


def to_sympy(coordinates: _Vector[S], x: _Variables) -> sympy.Expr:
    """One vector as an exact polynomial in `x`, which is a symbol or a tuple of them."""
    require_coordinates(coordinates)
    symbols = _symbols(x)
    exact = coordinates if isinstance(coordinates, Coordinates) else coordinates.to_exact()
    checks.require_variables(exact.basis, len(symbols))
    own = vectors.ring_for(exact._exact, exact.basis)
    terms = vectors.terms(exact.basis, own.scalars(exact._exact), own)
    written = {key: scalars.in_sympy(own.exact(value)) for key, value in terms.items()}
    return exact.basis._space.in_sympy(written, symbols)


def _symbols(x: object) -> tuple[sympy.Symbol, ...]:
    symbols = tuple(x) if isinstance(x, tuple | list) else (x,)
    if not (symbols and all(isinstance(symbol, sympy.Symbol) for symbol in symbols)):
        raise WrongTypeError(f"the variable must be a sympy.Symbol, not {brief(x)}: make one")
    if len(set(symbols)) < len(symbols):
        raise InputError(f"a variable is repeated in {x}: give each its own symbol")
    return symbols
