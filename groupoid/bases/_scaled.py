"""Bases that users define by rescaling the vectors of another."""

from __future__ import annotations

from contextlib import suppress
from functools import partial

from typing_extensions import override

from groupoid._kernels.extended_float import Floats
from groupoid._linear.elementary import Diagonal
from groupoid._linear.node import Node
from groupoid._linear.region import Region
from groupoid._linear.sequence import PolynomialSequence
from groupoid._runtime.lazy import is_irrational
from groupoid._runtime.properties import cached_property
from groupoid._scalars import ball_arithmetic, scalars
from groupoid._scalars.expression import Expression
from groupoid._scalars.reading import Number
from groupoid._scalars.rings import Balls, Ring, Scalar
from groupoid.bases import _by_rule
from groupoid.bases._basis import Basis
from groupoid.bases._constructed import OnParent
from groupoid.errors import BasisError, GroupoidError, WrongTypeError

_PROBE = 32
"""If so many factors, which are quick to make, are rational, then the rest must be too."""


class ScaledBasis(OnParent):
    """A basis whose vector n is `factor(n)` times that of `parent`. Define `factor`.

    >>> from groupoid import Coordinates, bases, convert
    >>> class HalvedFirst(ScaledBasis):
    ...     def factor(self, n):
    ...         return "1/2" if n == 0 else 1
    >>> T = bases.ChebyshevT()
    >>> print(convert(Coordinates(HalvedFirst(T), [1, 1]), T))
    1/2 T_0 + T_1
    """

    def factor(self, n: int) -> Number:
        """An exact number that is not 0. In a graded parent n is a degree, and else a position."""
        raise WrongTypeError("it is not defined: write a subclass with this method")

    @override
    def _to_parent(self, count: int) -> Diagonal:
        return Diagonal(
            count, partial(self._factors, self._degrees.first(count)), self._scalar_ring
        )

    @override
    def _require_reducible(self) -> None:
        self._parent_basis._require_reducible()
        self._factors(self._kept_degrees, self._scalar_ring)

    def _factors(self, degrees: range, m: Ring) -> list[Scalar]:
        found = [self._factor(n, m) for n in degrees]
        if m.field.characteristic and not all(found):
            raise self._lost(degrees[list(map(bool, found)).index(False)])
        return found

    def _factor(self, n: int, m: Ring) -> Scalar:
        try:
            value = self._written(n)
            if isinstance(m, Balls) and is_irrational(value):
                ball = ball_arithmetic.of_sympy(value)  # Far quicker than to make it an expression.
                if not ball.contains(0):
                    return ball
            exact = _by_rule.exact(self, value)
        except (GroupoidError, ZeroDivisionError) as error:
            raise _by_rule.blame(f"{self!r}.factor({n})", error) from error
        if exact == 0:
            raise self._lost(n)
        return m.scalar(exact)

    def _written(self, n: int) -> Number:
        if n not in self._known:
            self._known[n] = self.factor(self._index(n))
        return self._known[n]

    @cached_property
    def _known(self) -> dict[int, Number]:
        return {}

    def _index(self, degree: int) -> int:
        return degree if self._is_graded else self._kept_degrees.index(degree)

    def _lost(self, n: int) -> BasisError:
        return BasisError(
            f"{self!r} loses vector {n}, because its factor is 0 in {self._scalar_field}: "
            "make it non-zero, or slice below it"
        )

    @cached_property
    @override
    def _is_irrational(self) -> bool:
        degrees = self._all_degrees.first(min(self.parent.dimension or _PROBE, _PROBE))
        found = False
        with suppress(GroupoidError, ZeroDivisionError):  # It is refused when it is used.
            found = any(isinstance(scalars.read(self._written(n)), Expression) for n in degrees)
        return found or super()._is_irrational

    # All else is the parent's.

    @property
    @override
    def _unscaled(self) -> Basis:
        return self._parent_basis._unscaled

    @override
    def _sequence(self, count: int) -> PolynomialSequence | None:
        unscaled = self._parent_basis._sequence(count)
        return unscaled and unscaled.scaled(self._to_parent(count))

    @override
    def _region(self, count: int, otherwise: Region | None) -> Region | None:
        return self._parent_basis._region(count, otherwise)

    @override
    def _log_norms(self, count: int, region: Region) -> Floats:
        return (
            self._parent_basis._log_norms(count, region) + self._to_parent(count).in_floats.log2()
        )

    @cached_property
    @override
    def _is_graded(self) -> bool:
        return self.parent._is_graded

    @property
    @override
    def _derivative_family(self) -> Node | None:
        return self.parent._derivative_family

    @override
    def _has_parity(self, stop: int) -> bool:
        return self.parent._has_parity(stop)
