"""What the multiples of the Jacobi polynomials share."""

from __future__ import annotations

from typing_extensions import override

from groupoid._numbers.algebra import SYMBOLIC
from groupoid._numbers.lazy import sympy
from groupoid.bases._family import Orthogonal
from groupoid.bases._options import Parameter


class JacobiClass(Orthogonal):
    """A family orthogonal under the weight (1 - t)^a (1 + t)^b on [-1, 1]."""

    @property
    def _exponents(self) -> tuple[Parameter, Parameter]:
        """a and b."""
        raise NotImplementedError

    @override
    def _has_parity(self, stop: int) -> bool:
        a, b = self._exponents
        return bool(a == b) and not self._variable[1]

    @override
    def _mass(self) -> sympy.Expr:
        a, b = map(SYMBOLIC.number, self._exponents)
        width, gamma = sympy.Integer(self._interval[1] - self._interval[0]), sympy.gamma
        return width ** (a + b + 1) * gamma(a + 1) * gamma(b + 1) / gamma(a + b + 2)
