"""Powers of x: plain, falling and rising."""

from __future__ import annotations

from typing import final

import attrs
from flint import fmpq
from typing_extensions import override

from groupoid._numbers.algebra import Algebra, Scalar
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
    def _to_powers(self, m: Algebra, n: Scalar, k: Scalar, centre: int) -> Scalar:
        return m.delta(k)

    @override
    def _from_powers(self, m: Algebra, n: Scalar, k: Scalar, centre: int) -> Scalar:
        return m.delta(k)

    @override
    def _label(self, degree: int | str) -> str:
        return f"{self._letter}^{degree}"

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

    @override
    def _to_powers(self, m: Algebra, n: Scalar, k: Scalar, centre: int) -> Scalar:
        return (-1) ** k * m.cycles(n, n - k)

    @override
    def _from_powers(self, m: Algebra, n: Scalar, k: Scalar, centre: int) -> Scalar:
        return m.partitions(n, n - k)


@final
class RisingFactorial(Family):
    """The rising factorials x (x + 1) ... (x + n - 1)."""

    _symbol = "rf"

    @override
    def _recurrence(self, n: Scalar) -> Step:
        return 1, n, 0

    @override
    def _to_powers(self, m: Algebra, n: Scalar, k: Scalar, centre: int) -> Scalar:
        return m.cycles(n, n - k)

    @override
    def _from_powers(self, m: Algebra, n: Scalar, k: Scalar, centre: int) -> Scalar:
        return (-1) ** k * m.partitions(n, n - k)
