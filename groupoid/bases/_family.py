"""What the catalogue's graded families share: options, applied once to any recurrence."""

from __future__ import annotations

from collections.abc import Callable
from fractions import Fraction
from itertools import accumulate, pairwise
from operator import mul

import attrs
from flint import fmpq
from typing_extensions import override

from groupoid._numbers.algebra import SYMBOLIC, Algebra, Scalar
from groupoid._numbers.lazy import sympy
from groupoid.bases import _options
from groupoid.bases._options import OnDomain, Parameter, Scaling
from groupoid.bases._recurrent import Recurrent, Step
from groupoid.errors import BasisError


class Family(Recurrent):
    """A graded family of the catalogue, stated in its own variable t.

    It has a recurrence, and coefficient functions to and from the powers of t - c. Those are for
    its monic vectors, which have no exceptional cases, and are in beta form where `_stride` is 2.
    """

    _is_unbounded = True

    @property
    def _is_symmetric(self) -> bool:
        """Whether the family has definite parity in t."""
        return False

    def _recurrence(self, n: Scalar) -> Step:
        """A, B and C in p[n+1](t) = (A t + B) p[n](t) - C p[n-1](t), in standard scaling."""
        raise NotImplementedError

    def _leading(self, m: Algebra, n: Scalar) -> Scalar:
        """The coefficient of t^n in p[n], in standard scaling."""
        return m.number(1)

    @property
    def _centres(self) -> tuple[int, ...]:
        """Each c for which the coefficient functions are single terms."""
        return (0,)

    def _to_powers(self, m: Algebra, n: Scalar, k: Scalar, centre: int) -> Scalar:
        """The coefficient of (t - c)^(n-k) in the monic p[n]."""
        raise NotImplementedError

    def _from_powers(self, m: Algebra, n: Scalar, k: Scalar, centre: int) -> Scalar:
        """The coefficient of the monic p[n-k] in (t - c)^n."""
        raise NotImplementedError

    def _stride(self, centre: int) -> int:
        return 2 if self._is_symmetric and centre == 0 else 1

    def _leading_in_x(self, m: Algebra, n: Scalar) -> Scalar:
        return self._leading(m, n) * m.number(self._variable[0]) ** n

    @property
    def _variable(self) -> tuple[fmpq, fmpq]:
        """The scale and shift in t = scale * x + shift."""
        return fmpq(1), fmpq(0)

    @override
    def _has_parity(self, stop: int) -> bool:
        return self._is_symmetric and not self._variable[1]

    @override
    def _step(self, n: int) -> Step:
        number = self._algebra.number
        a, b, c = self._recurrence(number(n))
        scale, shift = self._variable
        return a * number(scale), a * number(shift) + b if shift else number(b), number(c)


@attrs.frozen(slots=False)
class Orthogonal(OnDomain, Family):
    """A family that takes `domain` and `scaling`."""

    scaling: Scaling = attrs.field(default="standard", converter=_options.scaling, kw_only=True)

    def _mass(self, number: Callable[[Parameter], sympy.Expr] = SYMBOLIC.number) -> sympy.Expr:
        """The integral of the weight function, in the family's own variable.

        `number` may round the parameters, since the exact gamma function of a large one is slow.
        """
        raise NotImplementedError

    def _monic_norm(self, m: Algebra, n: Scalar) -> Scalar:
        """The squared norm of the p[n] that is monic in t, in units of the mass."""
        raise NotImplementedError

    @override
    def _leading_in_x(self, m: Algebra, n: Scalar) -> Scalar:
        return m.number(1) if self.scaling == "monic" else super()._leading_in_x(m, n)

    @property
    @override
    def _is_orthonormal(self) -> bool:
        return self.scaling == "orthonormal"

    @override
    def _step(self, n: int) -> Step:
        a, b, c = super()._step(n)
        if self.scaling != "monic":
            return a, b, c
        return a / a, b / a, c / (a * super()._step(n - 1)[0]) if n else c

    def _norms(self, stop: int) -> list[Scalar]:
        """The squared norms of the vectors below `stop`, in units of the mass."""
        steps = pairwise(self._steps(stop + 1))
        ratios = (c * before / a for (before, _, _), (a, _, c) in steps)
        return list(accumulate(ratios, mul, initial=self._algebra.number(1)))[:stop]

    def _require_weight(self, cure: str, *exponents: Parameter) -> None:
        """Refuse to normalise against a weight with no finite integral."""
        if self._is_orthonormal and any(map(_at_most_minus_one, exponents)):
            raise BasisError(
                f"{self!r} has no integrable weight, so it cannot be orthonormal: "
                f"{cure}, or choose another scaling"
            )


def _at_most_minus_one(value: Parameter) -> bool:
    return value <= -1 if isinstance(value, Fraction) else bool((value + 1).is_nonpositive)


def pairings(m: Algebra, n: Scalar, k: Scalar) -> Scalar:
    """n! / (k! (n - 2k)!), a factor of every coefficient function with parity."""
    return m.rising(n - 2 * k + 1, 2 * k) / m.factorial(k)
