"""Bases that users define by rescaling the vectors of another."""

from __future__ import annotations

from contextlib import suppress
from functools import cached_property

import attrs
from typing_extensions import override

from groupoid._definitions.constructions import Scaled
from groupoid._definitions.definition import Definition, Interval
from groupoid._runtime.lazy import is_irrational
from groupoid._scalars import ball_arithmetic, scalars
from groupoid._scalars.expression import Expression
from groupoid._scalars.reading import Number
from groupoid._scalars.rings import Balls, Ring, Scalar
from groupoid._spaces.degrees import Degrees
from groupoid._spaces.space import Space
from groupoid.bases import _by_rule
from groupoid.bases._basis import Basis, require_basis
from groupoid.bases._constructed import Constructed
from groupoid.errors import BasisError, GroupoidError, WrongTypeError

_PROBE = 32
"""If so many factors are rational, so must the rest be."""


@attrs.frozen(slots=False)
class ScaledBasis(Constructed):
    """A basis whose vector n is `factor(n)` times that of `parent`. Define `factor`.

    >>> from groupoid import Coordinates, bases, convert
    >>> class HalvedFirst(ScaledBasis):
    ...     def factor(self, n):
    ...         return "1/2" if n == 0 else 1
    >>> T = bases.ChebyshevT()
    >>> print(convert(Coordinates(HalvedFirst(T), [1, 1]), T))
    1/2 T_0 + T_1
    """

    parent: Basis

    def __attrs_post_init__(self) -> None:
        require_basis(self.parent, "the parent")

    @override
    def _freeze(self) -> None:
        if not hasattr(self, "parent"):
            raise BasisError(
                f"this {type(self).__name__} has no parent: declare the field `parent: Basis` "
                "before your own, or set self.parent in __init__"
            )
        super()._freeze()

    def factor(self, n: int) -> Number:
        """An exact number that is not 0. In a graded parent n is a degree, and else a position."""
        raise WrongTypeError("it is not defined: write a subclass with this method")

    @override
    def _define(self) -> Definition:
        return Scaled(self, self._kept._definition, self._factors)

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

    @property
    def _kept(self) -> Basis:
        is_whole = self._degrees == self._all_degrees
        return self.parent if is_whole else self.parent._with_degrees(self._degrees)

    # All else is the parent's.

    @cached_property
    @override
    def _space(self) -> Space:
        return self._kept._space

    @property
    @override
    def _all_degrees(self) -> Degrees:
        return self.parent._degrees

    @property
    @override
    def _is_graded(self) -> bool:
        return self.parent._is_graded

    @property
    @override
    def _axis_lengths(self) -> tuple[int, ...]:
        return self._kept._axis_lengths

    @property
    @override
    def _home_interval(self) -> Interval | None:
        return self.parent._home_interval

    @property
    @override
    def _derived(self) -> Basis | None:
        return self.parent._derived

    @override
    def _has_parity(self, stop: int) -> bool:
        return self.parent._has_parity(stop)


# A frozen class of attrs cannot declare this, and a subclass's plain `__init__` needs it.
type.__setattr__(ScaledBasis, "__setattr__", _by_rule.set_once)
