"""Whether the target of an operator holds every result."""

from __future__ import annotations

from collections.abc import Iterator

from groupoid import limits
from groupoid._maps import rules
from groupoid._maps.actions import Derivative
from groupoid._maps.rules import Operator
from groupoid._scalars.rings import Poly, Ring
from groupoid._spaces.space import Polynomials, Space
from groupoid.errors import SpaceError


def require_fit(rule: Operator) -> None:
    here, there = rule.source._space, rule.target._space
    if isinstance(there, Polynomials) and there.degrees.step == 1 and there.dimension is None:
        return
    if here.dimension is None and there.dimension is not None:
        raise _too_small(rule, "the source is unbounded", "slice the source, or use a target")
    ring = rules.arithmetic_for(rule)
    for vector in _telling(rule, ring):
        if (degree := _stray(there, rule.action(vector, ring), ring)) is not None:
            reason = f"one has a term of degree {degree}"
            if not isinstance(there, Polynomials):
                reason = "one lies outside its span"
            raise _too_small(rule, reason, "use a larger target, or one")


def _telling(rule: Operator, ring: Ring) -> Iterator[Poly]:
    """Reference vectors of the source, the highest first, whose results fit only if all do."""
    here, there = rule.source._space, rule.target._space
    order = rule.action.order if isinstance(rule.action, Derivative) else 0
    limits._require("float_length", order, "the order is {}")
    keys = here.keys(here.dimension or order + 2)[::-1]
    are_alike = isinstance(here, Polynomials) and isinstance(there, Polynomials)
    for key in keys[:2] if are_alike and not here.field.characteristic else keys:
        limits._require("float_length", key + 1, "the source has {} degrees")
        terms = here.reference_vector(key).items()
        monomials = (ring.polynomial(ring.scalars([x])).left_shift(n) for n, x in terms)
        yield sum(monomials, ring.polynomial())


def _stray(space: Space, polynomial: Poly, ring: Ring) -> int | None:
    """The highest degree that remains when the part within the space is taken away."""
    if isinstance(space, Polynomials):
        kept = space.degrees.holding(range(len(polynomial)))
        above = range(len(polynomial) - 1, kept.stop - 1, -1)
        between = range(1 - kept.start, len(polynomial), 2) if kept.step == 2 else range(0)
        return next(
            (n for part in (above, between[::-1]) for n in part if polynomial[n] != 0), None
        )
    rest = dict(enumerate(polynomial.coeffs()))
    for key in space.keys(space.dimension or 0):
        for degree, share in space.reference_vector(key).items():
            rest[degree] = rest.get(degree, 0) - polynomial[key] * ring.scalar(share)
    return max((degree for degree, value in rest.items() if value != 0), default=None)


def _too_small(rule: Operator, reason: str, cure: str) -> SpaceError:
    return SpaceError(
        f"{rule.target!r} cannot hold every result from {rule.source!r}, because {reason}: "
        f"{cure} that is unbounded and has every degree. To cut results short, make the map "
        "between unbounded bases and slice it; .between then moves it to any others"
    )
