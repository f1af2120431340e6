"""Powers of x: plain, falling and rising."""

from __future__ import annotations

from typing import final

import attrs
from flint import fmpq
from typing_extensions import override

from groupoid._numbers.algebra import Scalar
from groupoid.bases._family import Family
from groupoid.bases._options import OnDomain
from groupoid.bases._recurrent import Step


@final
@attrs.frozen(slots=False)
class Monomial(OnDomain, Family):
    """The powers 1, x, x^2, ...

    With a `domain`, the powers of the variable that maps it onto [-1, 1].
    """

    _symbol = "M"
    _is_symmetric = True

    @override
    def _recurrence(self, n: Scalar) -> Step:
        return 1, 0, 0

    @override
    def _label(self, degree: int | str) -> str:
        power = degree if str(degree).isalnum() else f"({degree})"
        return f"{self._letter}^{power}"

    @override
    def _latex_label(self, degree: int | str) -> str:
        return f"{self._letter}^{{{degree}}}"

    @property
    def _letter(self) -> str:
        return "x" if self._variable == (fmpq(1), fmpq(0)) else "t"


@final
class FallingFactorial(Family):
    """The falling factorials x (x - 1) ... (x - n + 1)."""

    _symbol = "ff"

    @override
    def _recurrence(self, n: Scalar) -> Step:
        return 1, -n, 0


@final
class RisingFactorial(Family):
    """The rising factorials x (x + 1) ... (x + n - 1)."""

    _symbol = "rf"

    @override
    def _recurrence(self, n: Scalar) -> Step:
        return 1, n, 0
