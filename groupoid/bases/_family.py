"""What the catalogue's graded families share: options, applied once to any recurrence."""

from __future__ import annotations

from fractions import Fraction
from itertools import accumulate, pairwise
from operator import mul
from typing import ClassVar

import attrs
from flint import fmpq
from typing_extensions import override

from groupoid._numbers.algebra import Scalar
from groupoid._numbers.lazy import sympy
from groupoid.bases import _options
from groupoid.bases._options import OnDomain, Parameter, Scaling
from groupoid.bases._recurrent import Recurrent, Step
from groupoid.errors import BasisError


class Family(Recurrent):
    """A graded family of the catalogue, stated in its own variable t."""

    _is_symmetric: ClassVar[bool] = False
    """Whether the family has definite parity in t."""

    def _recurrence(self, n: Scalar) -> Step:
        """A, B and C in p[n+1](t) = (A t + B) p[n](t) - C p[n-1](t), in standard scaling."""
        raise NotImplementedError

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
        return a * number(scale), a * number(shift) + b, number(c)


@attrs.frozen(slots=False)
class Orthogonal(OnDomain, Family):
    """A family that takes `domain` and `scaling`."""

    scaling: Scaling = attrs.field(default="standard", converter=_options.scaling, kw_only=True)

    def _mass(self) -> sympy.Expr:
        """The integral of the weight function, in the family's own variable."""
        raise NotImplementedError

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
