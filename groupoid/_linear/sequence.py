"""A sequence of polynomials with a three-term recurrence, as the engine sees it."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import reduce
from itertools import accumulate, chain, pairwise
from operator import mul
from typing import NamedTuple, TypeAlias

from flint import fmpq

from groupoid._kernels import ziv
from groupoid._kernels.extended_float import ExtendedFloat
from groupoid._kernels.jacobi_connection import JacobiForm
from groupoid._kernels.ratio_recurrence import RatioRecurrence
from groupoid._kernels.three_term import Step
from groupoid._linear import sizes
from groupoid._linear.elementary import Diagonal
from groupoid._runtime.properties import cached_property
from groupoid._scalars import rings
from groupoid._scalars.expression import Exact
from groupoid._scalars.field import Field
from groupoid._scalars.rings import RATIONALS, AnalyticRing, Ring, Scalar
from groupoid.errors import BasisError

Interval: TypeAlias = tuple[Exact, Exact]

_REMEMBERED = 2048
"""So many steps take under a megabyte, and are kept since one conversion asks for them often."""


class Weight(NamedTuple):
    """The positive weight under which a family is orthogonal."""

    mass: Callable[[AnalyticRing], Scalar]
    """Its integral in x."""
    ends: Interval | None = None
    """The ends of its interval, if both are finite."""
    is_discrete: bool = False


class Recurrence:
    """p[0] = 1, and a `step` for each degree. `owner` is the basis, which messages name."""

    is_powers = False

    def __init__(
        self,
        owner: object,
        step: Callable[[int], Step],
        ring: Ring,
        longest_bits: int = 0,
        *,
        jacobi: JacobiForm | None = None,
        weight: Callable[[], Weight | None] = lambda: None,
        takes_symbols: bool = False,
    ) -> None:
        self.owner, self.step, self.ring, self.jacobi = owner, step, ring, jacobi
        self._longest_bits, self._weight = longest_bits, weight
        self.takes_symbols = takes_symbols
        """Whether `step` is rational in n, and gives that function for a symbol."""
        self._known: list[Step] = []
        self._last: PolynomialSequence | None = None

    def sequence(self, degrees: range) -> PolynomialSequence:
        """The polynomials of these degrees. The last such sequence is kept, with its tables."""
        last = self._last
        if last is None or last.degrees != degrees:
            last = PolynomialSequence(self, degrees)
            self._last = last if degrees.stop <= _REMEMBERED else None
        return last

    @cached_property
    def weight(self) -> Weight | None:
        return self._weight()

    @property
    def is_stable(self) -> bool:
        """Whether errors are known to grow only as a power of the degree, at any point.

        That is so for a smooth weight. At the points of a discrete one they grow exponentially.
        """
        return self.weight is not None and not self.weight.is_discrete

    def steps(self, stop: int, ring: Ring = RATIONALS) -> list[Step]:
        """The steps that lead to every degree below `stop`."""
        known = self._known
        steps = known[: max(stop - 1, 0)] + [self.step(n) for n in range(len(known), stop - 1)]
        if len(known) < len(steps) <= _REMEMBERED:
            self._known = steps[:]
        if ring is RATIONALS:
            return steps
        return [self._in(ring, n, step) for n, step in enumerate(steps)]

    def steps_for(self, degrees: range, ring: Ring = RATIONALS) -> list[Step]:
        """The steps up to the last of these degrees, which must have parity if they alternate."""
        if degrees.step == 2 and any(step.b != 0 for step in self.steps(degrees[-1] + 1)):
            raise without_parity(self.owner)
        return self.steps(degrees[-1] + 1, ring)

    def require_room(self, stop: int) -> None:
        """Refuse degrees that exact arithmetic cannot reach. A rule may have long numbers."""
        bits = max(self._longest_bits, sizes.longest_bits(chain(*self._known[:2])))
        sizes.require_degrees(stop, bits, self.ring)

    def squared_norms(self, stop: int) -> list[Exact]:
        """The squared norms of the polynomials below degree `stop`, over the weight's integral."""
        ratios = (step.c * before.a / step.a for before, step in pairwise(self.steps(stop + 1)))
        return list(accumulate(ratios, mul, initial=fmpq(1)))

    def _in(self, ring: Ring, n: int, step: Step) -> Step:
        try:
            lifted = Step(*ring.scalars([step.a, step.b, step.c if n else 0]))
        except BasisError:
            raise lost_modulo_p(self.owner, ring.field, n + 1, "a denominator") from None
        if not lifted.a:
            raise lost_modulo_p(self.owner, ring.field, n + 1, "a leading coefficient")
        return lifted


class Powers(Recurrence):
    """The monomials."""

    is_powers = True
    _STEP = Step(fmpq(1), fmpq(0), fmpq(0))

    def __init__(self, field: Field) -> None:
        super().__init__("the monomials", lambda n: self._STEP, rings.of(field))


class PolynomialSequence:
    """Some degrees of a recurrence's polynomials, each times the factors of some diagonals."""

    def __init__(
        self, recurrence: Recurrence, degrees: range, scalings: Sequence[Diagonal] = ()
    ) -> None:
        self.recurrence, self.degrees, self.scalings = recurrence, degrees, scalings

    def scaled(self, scaling: Diagonal) -> PolynomialSequence:
        return PolynomialSequence(self.recurrence, self.degrees, [*self.scalings, scaling])

    @property
    def jacobi(self) -> JacobiForm | None:
        """Its form, if it is a family of the Jacobi class, or such a family normalised."""
        form = self.recurrence.jacobi
        if form is None or not self.scalings:
            return form
        mass = self.scalings[0].mass
        return form._replace(mass=mass) if mass and len(self.scalings) == 1 else None

    @cached_property
    def real_steps(self) -> list[Step] | None:
        """The steps in fractions that are exact or very near, or `None` if any is not real."""
        exact = self.recurrence.steps_for(self.degrees)
        if self.recurrence.ring is RATIONALS:
            return exact
        numbers = ziv.real_approximations(list(chain(*exact)))
        if numbers is None:
            return None
        return [Step(*numbers[i : i + 3]) for i in range(0, len(numbers), 3)]

    @property
    def factors(self) -> ExtendedFloat | None:
        """What each polynomial is multiplied by, if anything."""
        return reduce(mul, (d.in_floats for d in self.scalings)) if self.scalings else None

    @cached_property
    def ratios(self) -> RatioRecurrence | None:
        return None if self.real_steps is None else RatioRecurrence(self.real_steps)


def without_parity(basis: object) -> BasisError:
    return BasisError(
        f"{basis!r} has no definite parity (its vectors are not alternately even and odd), "
        "so it cannot be split into even and odd degrees: keep every degree"
    )


def not_modulo_p(basis: object, field: Field, reason: str, cure: str = "") -> BasisError:
    """`reason` is a clause that "modulo p" completes."""
    return BasisError(
        f"{basis!r} is not a basis, because {reason} modulo {field.characteristic}: "
        f"{cure}choose another prime"
    )


def lost_modulo_p(basis: object, field: Field, degree: int, what: str) -> BasisError:
    reason = f"its vector of degree {degree} has {what} that is 0"
    return not_modulo_p(basis, field, reason, "slice it below that degree, or ")
