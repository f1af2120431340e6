"""The terms of piecewise polynomials: the powers of x, and the truncated powers at each break."""

from __future__ import annotations

from functools import total_ordering
from math import comb
from typing import TypeAlias

import attrs
from flint import acb, fmpq
from typing_extensions import override

from groupoid._kernels import ziv
from groupoid._linear.space import OR_PROJECT, SelfExplaining, Space
from groupoid._scalars.expression import Exact, Expression
from groupoid._scalars.reading import rational
from groupoid._scalars.rings import Ring, Scalar
from groupoid.errors import InputError, SpaceError, UnavailableError


@total_ordering
@attrs.frozen
class Truncated(SelfExplaining):
    """(x - start)^degree from `start` on, and 0 before it. It sorts after each whole power."""

    place: float
    """The float nearest to `start`."""
    degree: int
    start: Exact = attrs.field(hash=False)

    def __lt__(self, other: object) -> bool:
        if not isinstance(other, Truncated):
            return False
        return (self.place, self.degree) < (other.place, other.degree)

    @override
    def __str__(self) -> str:
        return f"{self.degree} that starts at the break {written(self.place, self.start)}"

    @override
    def refusal(self, space: Space) -> SpaceError:
        what = f"derivative {self.degree}" if self.degree else "value"
        return SpaceError(
            f"the curve's {what} jumps at the break {written(self.place, self.start)}, where it "
            f"does not in {space}: {MORE_KNOTS}"
        )


MORE_KNOTS = f"convert to splines that have a knot there, or have it more often{OR_PROJECT}"
"""The cure for a curve that is too rough at a break."""


def written(place: float, exact: Exact) -> str:
    """A knot as a decimal, if it is one, with all the digits that tell it from its neighbours."""
    return repr(place).removesuffix(".0") if rational(place) == exact else str(exact)


Term: TypeAlias = "int | Truncated"


def degree_of(term: Term) -> int:
    return term.degree if isinstance(term, Truncated) else term


def of_degree(term: Term, degree: int) -> Term:
    """The term with the same start, and this degree."""
    return attrs.evolve(term, degree=degree) if isinstance(term, Truncated) else degree


def value(term: Term, x: Scalar, ring: Ring) -> Scalar:
    if not isinstance(term, Truncated):
        return x**term
    offset = x - ring.scalar(term.start)
    return ring.scalar(0) if _is_negative(offset) else offset**term.degree


def integral_of_product(left: Term, right: Term, low: Exact, high: Exact) -> Exact:
    """From `low` to `high`, by the binomial theorem about the later of the two starts."""
    earlier, later = sorted((left, right))
    first, origin = (
        term.start if isinstance(term, Truncated) else fmpq() for term in (earlier, later)
    )
    m, n = degree_of(earlier), degree_of(later)
    start = origin if isinstance(later, Truncated) else low
    total: Exact = fmpq()
    for k in range(m + 1):
        rise = (high - origin) ** (n + k + 1) - (start - origin) ** (n + k + 1)
        total += comb(m, k) * (origin - first) ** (m - k) * rise / (n + k + 1)
    return total


def _is_negative(number: Scalar) -> bool:
    if isinstance(number, acb):
        return bool(number.real < 0)
    if not isinstance(number, Expression):
        return bool(number < 0)
    try:
        found = [fmpq()] if number == 0 else ziv.real_approximations([number])
    except UnavailableError:
        raise UnavailableError(
            "a point with a symbol lies on no one piece of a spline: give a number, or get every "
            "piece from interop.to_sympy(c, x)"
        ) from None
    if found is None:
        raise not_real()
    return found[0] < 0


def not_real() -> InputError:
    return InputError("a spline has no value off the real line: give real points")
