"""Chebyshev polynomials."""

from __future__ import annotations

from fractions import Fraction
from typing import final

from typing_extensions import override

from groupoid._numbers.algebra import Scalar
from groupoid.bases._jacobi_class import JacobiClass
from groupoid.bases._recurrent import Step

_HALF = Fraction(1, 2)


class _FirstKind(JacobiClass):
    _exponents = -_HALF, -_HALF

    @override
    def _recurrence(self, n: Scalar) -> Step:
        return 2 if n else 1, 0, 1


@final
class ChebyshevT(_FirstKind):
    """Chebyshev polynomials of the first kind: T_n(cos u) = cos(n u)."""

    _symbol = "T"
