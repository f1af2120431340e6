"""Bases with one vector of each degree, given by a rule."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import cached_property
from itertools import accumulate, pairwise
from operator import mul
from typing import NamedTuple, TypeAlias

import attrs
from flint import fmpq
from typing_extensions import override

from groupoid._definitions.definition import Definition, Interval, not_modulo_p
from groupoid._scalars.expression import Exact
from groupoid._scalars.formula_algebra import Algebra
from groupoid._scalars.polynomial import Polynomial
from groupoid._scalars.rings import RATIONALS, AnalyticRing, Poly, Ring, Scalar
from groupoid.errors import BasisError

Pair: TypeAlias = tuple[Poly, Poly]
Term: TypeAlias = Callable[[Algebra, Scalar, Scalar], Scalar]
"""A coefficient function of n and k, in some algebra."""

_REMEMBERED = 2048


class Step(NamedTuple):
    """p[n+1] = (a x + b) p[n] - c p[n-1]."""

    a: Scalar
    b: Scalar
    c: Scalar


TIMES_X = Step(fmpq(1), fmpq(0), fmpq(0))


class Expansion(NamedTuple):
    """A family to and from the powers of x - `centre`, each in a single term.

    With no centre, it is to and from the falling factorials. With stride 2 the terms are in beta
    form. They are `None` if the family is those powers.
    """

    centre: Exact | None
    stride: int
    to_powers: Term | None
    from_powers: Term | None


class Equation(NamedTuple):
    """Vector n makes sigma y'' + tau y' a multiple of y. With step 1 those are differences."""

    sigma: Polynomial
    tau: Polynomial
    step: int

    @staticmethod
    def of(sigma: Sequence[Exact | int], tau: Sequence[Exact | int], step: int = 0) -> Equation:
        return Equation(Polynomial(sigma), Polynomial(tau), step)


class JacobiForm(NamedTuple):
    """Vector n is (top)_n / (bottom)_n times the Jacobi polynomial at scale x + shift."""

    alpha: Exact
    beta: Exact
    top: Exact
    bottom: Exact
    variable: tuple[Exact, Exact]


class Weight(NamedTuple):
    """The positive weight under which a family is orthogonal."""

    mass: Callable[[AnalyticRing], Scalar]
    """Its integral in x."""
    ends: Interval | None
    """Those of its interval, if both are finite."""


@attrs.frozen(slots=False, eq=False, repr=False)
class Recurrence(Definition):
    """p[0] = 1, and a three-term recurrence, which the fast methods rely on."""

    step: Callable[[int], Step]
    expansions: Callable[[], Sequence[Expansion]] | None = None
    jacobi: JacobiForm | None = None
    _weigh: Callable[[], Weight | None] | None = None
    equation: Callable[[], Equation] | None = None
    symmetric: Callable[[bool], Definition | None] | None = None
    """Gives a symmetric family in which each vector has two terms, or for `False` the reverse."""

    @cached_property
    def weight(self) -> Weight | None:
        return self._weigh() if self._weigh else None

    @cached_property
    def is_stable(self) -> bool:
        """Whether errors are known to grow only as a power of the degree, at any point.

        That is so for a smooth weight. At the points of a discrete one they grow exponentially.
        """
        return bool(self.weight and self.equation and not self.equation().step)

    def squared_norms(self, stop: int) -> list[Exact]:
        """Those of the vectors of degree below `stop`, in units of the weight's integral."""
        ratios = (step.c * before.a / step.a for before, step in pairwise(self.steps(stop + 1)))
        return list(accumulate(ratios, mul, initial=fmpq(1)))

    def steps(self, stop: int, ring: Ring = RATIONALS) -> list[Step]:
        """The steps that lead to every degree below `stop`."""
        known = self.first_steps
        steps = known[: max(stop - 1, 0)] + [self.step(n) for n in range(len(known), stop - 1)]
        if len(known) < len(steps) <= _REMEMBERED:
            known[:] = steps
        if ring is RATIONALS:
            return steps
        return [self._in(ring, n, step) for n, step in enumerate(steps)]

    def are_powers(self, stop: int) -> bool:
        """Whether the vectors of degree below `stop` are the monomials."""
        return all(step == TIMES_X for step in self.steps(stop))

    @cached_property
    def first_steps(self) -> list[Step]:
        """Those found so far, since one conversion asks for them several times."""
        return []

    @override
    def require_reducible(self) -> None:
        self.steps(self.degrees.stop or 0, self.ring)

    def _in(self, ring: Ring, n: int, step: Step) -> Step:
        try:
            lifted = Step(*ring.scalars([step.a, step.b, step.c if n else 0]))
        except BasisError:
            raise _lost(self, n + 1, "a denominator") from None
        if not lifted.a:
            raise _lost(self, n + 1, "a leading coefficient")
        return lifted


@attrs.frozen(slots=False, eq=False, repr=False)
class Triangle(Definition):
    """A rule for the coefficient of x^(n-k) in p[n]."""

    coefficient: Callable[[int, int], Exact]
    rule: Callable[..., object]
    """The user's own method, which may also work on symbols."""
    expansion: Expansion | None = None

    def vector(self, n: int, ring: Ring) -> Poly:
        """Without any terms that a slice takes it modulo."""
        lowest = min(self.degrees.start, n)
        exact = [self.coefficient(n, k) for k in range(n - lowest + 1)]
        try:
            descending = ring.scalars(exact)
        except BasisError:
            raise _lost(self, n, "a denominator") from None
        if not descending[0]:
            raise _lost(self, n, "a leading coefficient")
        return ring.polynomial(descending[::-1]).left_shift(lowest)

    @override
    def require_reducible(self) -> None:
        for n in self.degrees.first(self.size):
            self.vector(n, self.ring)


def start(ring: Ring) -> Pair:
    """p[0] and p[-1]."""
    return ring.polynomial([1]), ring.polynomial()


def walk(steps: Iterable[Step], pair: Pair) -> Iterator[Pair]:
    """This pair (p[n], p[n-1]), and then the pair after each step."""
    vector, before = pair
    yield pair
    for a, b, c in steps:
        following = (vector * a).left_shift(1)
        if b:
            following += vector * b
        if c:
            following -= before * c
        vector, before = following, vector
        yield vector, before


def _lost(definition: Definition, degree: int, what: str) -> BasisError:
    reason = f"its vector of degree {degree} has {what} that is 0"
    return not_modulo_p(definition, reason, "slice it below that degree, or ")
