"""An arrow's coefficient function: one element, the dot product, and its simplest form."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cache, lru_cache, reduce

from flint import fmpq

from groupoid import limits
from groupoid._formulas import candidates, dot, factors
from groupoid._formulas.dot import Formula, Series
from groupoid._formulas.tidy import tidy
from groupoid._linear import sizes, vectors
from groupoid._linear.degrees import Degrees
from groupoid._matrices.packed import unit
from groupoid._runtime.lazy import sympy
from groupoid._scalars.formula_algebra import RATIONAL, SYMBOLIC, Scalar, symbols
from groupoid._scalars.rings import RATIONALS
from groupoid._spaces.polynomials import Polynomials
from groupoid.bases import Basis
from groupoid.errors import OutOfRangeError, UnavailableError

_CHECKED_DEGREE = 7
"""A simplified formula must give every exact element up to this degree."""


def element(target: Basis, source: Basis, n: int, k: int) -> Scalar:
    """alpha(n, k) for 0 <= k <= n, without a matrix if both ends are rational."""
    limits._require("digits", n, "an element of this degree has about {} digits")
    for end in (target, source):
        sizes.require_powers(k + 2, n, end._longest_bits, end._scalar_ring)
    routes = factors.routes(target, source)
    if not routes:
        return _from_column(target, source, n, k)
    if n >= _stop(target, source, n + 1):
        raise OutOfRangeError(
            f"alpha({n}, {k}) needs degree {n}, which {target!r} and {source!r} do not both have: "
            "choose a lower one"
        )
    if target._scalar_ring is source._scalar_ring is RATIONALS:
        return dot.element(routes[0].factors, RATIONAL, n, k)
    value = sympy.factor(dot.element(routes[0].factors, SYMBOLIC, n, k))
    return value * _length(target, n - k) / _length(source, n)


def unsummed(target: Basis, source: Basis) -> Formula:
    """One term, or the dot product through the exchange basis."""
    stop = _stop(target, source, _CHECKED_DEGREE + 1)
    parts = [_tidied(factor, stop) for factor in _routes(target, source)[0].factors]
    return _normalised(product(dot.without_diagonals(parts)), target, source)


def product(parts: Sequence[Formula]) -> Formula:
    """The dot product of formulas in the order of the matrix product."""
    return reduce(lambda right, left: Series.of(left, right).as_formula(), reversed(parts))


@lru_cache(maxsize=256)
def simplified(target: Basis, source: Basis) -> Formula:
    """A closed form; failing that a hypergeometric function; failing that the sum."""
    routes = _routes(target, source)
    exact = _Exact(routes[0].factors, _stop(target, source, _CHECKED_DEGREE + 1))
    for candidate in candidates.every(target._unscaled, source._unscaled, routes, simplified):
        if exact.agrees(candidate):
            return _normalised(candidate, target, source)
    return unsummed(target, source)


def _stop(target: Basis, source: Basis, most: int) -> int:
    return min(most, *(end._all_degrees.stop or most for end in (target, source)))


def _routes(target: Basis, source: Basis) -> list[factors.Route]:
    if reason := factors.obstacle(target, source):
        raise UnavailableError(
            f"there is no formula, because {reason}: call this function for its exact numbers"
        )
    require_other_symbols(target, source)
    return factors.routes(target, source)


def require_other_symbols(*ends: Basis) -> None:
    for basis in ends:
        if any(symbol.name in ("n", "k") for symbol in basis._free_symbols):
            raise UnavailableError(
                f"a formula is written in n and k, which {basis!r} uses too: rename its symbol"
            )


def _tidied(factor: factors.Factor, stop: int) -> Formula:
    plain = candidates.of_factor(factor)
    neat = Formula(tidy(plain.expression, plain.stride), plain.stride)
    return neat if _Exact([factor], stop).agrees(neat) else plain


class _Exact:
    """The elements of a product, for the degrees below `stop`."""

    def __init__(self, route: Sequence[factors.Factor], stop: int) -> None:
        self._stop = stop
        self._element = cache(lambda n, k: sympy.sympify(dot.element(route, SYMBOLIC, n, k)))

    def agrees(self, formula: Formula) -> bool:
        """Whether a formula gives them, with any symbols set to unrelated fractions."""
        exact = {
            (n, k): self._element(n, formula.stride * k)
            for n in range(self._stop)
            for k in range(n // formula.stride + 1)
        }
        free = set().union(*(e.free_symbols for e in (formula.expression, *exact.values())))
        unknowns = sorted(free - set(symbols()), key=str)
        sample = {p: sympy.Rational(3, sympy.prime(i + 7)) for i, p in enumerate(unknowns)}
        trial = Formula(formula.expression.xreplace(sample), formula.stride)
        return all(
            sympy.cancel(trial.at(*at) - value.xreplace(sample)) == 0 for at, value in exact.items()
        )


def _normalised(formula: Formula, target: Basis, source: Basis) -> Formula:
    n, k = symbols()
    scale = _length(target, n - formula.stride * k) / _length(source, n)
    return Formula(formula.expression * scale, formula.stride)


def _length(basis: Basis, degree: Scalar) -> sympy.Expr:
    """What a vector is divided by to normalise it."""
    n, _ = symbols()
    if (norm := basis._norm_formula(n)) is None:
        return sympy.Integer(1)
    mass, square = norm
    return sympy.sqrt(mass * tidy(square, 1).subs(n, degree))


def _from_column(target: Basis, source: Basis, n: int, k: int) -> Scalar:
    """An element found by converting vector n, for bases that have no formula.

    It uses only the degrees from n - k to n that the ends keep, since a rule may fail at others.
    """
    spans = target._all_degrees, source._all_degrees
    are_kept = all(end._degrees.covers(Degrees.of(n, 1)) for end in (target, source))
    step = max(span.step for span in ((target._degrees, source._degrees) if are_kept else spans))
    for basis, span in zip((target, source), spans, strict=True):
        lowest = n if k % step else n - k
        if lowest < span.start or (n - span.start) % span.step or n >= (span.stop or n + 1):
            raise OutOfRangeError(
                f"alpha({n}, {k}) needs the degrees {n - k} and {n}, but {basis!r} is defined on "
                f"{Polynomials(span)}: choose degrees that it has"
            )
    if k % step:
        return fmpq()
    size = k // step + 1
    degrees = Degrees.of(n - k, size, step)
    target, source = target._with_degrees(degrees), source._with_degrees(degrees)
    return vectors.converted(target, source, unit(size - 1, size))[0]
