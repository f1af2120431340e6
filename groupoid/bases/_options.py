"""Reading the parameters and options of bases, and the affine map that `domain` stands for."""

from __future__ import annotations

from fractions import Fraction
from functools import cached_property
from typing import ClassVar, Literal, Self, TypeAlias, get_args

import attrs
from flint import fmpq

from groupoid._numbers.algebra import without_floats
from groupoid._numbers.lazy import is_irrational, sympy
from groupoid._numbers.reading import Number, Numbers, brief, rational, rationals
from groupoid._numbers.writing import fraction
from groupoid.bases._basis import Basis, _restore
from groupoid.errors import BasisError, InputError

Parameter: TypeAlias = "Fraction | sympy.Expr"
Scaling: TypeAlias = Literal["standard", "monic", "orthonormal"]


def parameter(value: Number) -> Parameter:
    """A family's parameter: a fraction if it is rational, and otherwise a SymPy expression."""
    if not is_irrational(value):
        return fraction(rational(value))
    expression: sympy.Expr = value
    if expression.has(sympy.nan, sympy.zoo, sympy.oo, -sympy.oo):
        raise InputError(f"the parameter {value} is not finite: give a number or a symbol")
    return without_floats(expression)


def scaling(value: Scaling) -> Scaling:
    if not isinstance(value, str) or value not in get_args(Scaling):
        raise InputError(
            f"{brief(value)} is not a scaling: choose 'standard', 'monic' or 'orthonormal'"
        )
    return value


def read_domain(value: Numbers) -> tuple[Fraction, Fraction]:
    ends = rationals(value, "the domain")
    if len(ends) != 2:
        raise InputError(f"a domain has two ends, not {len(ends)}: write domain=(0, 40)")
    if ends[0] == ends[1]:
        raise BasisError(f"the domain ({ends[0]}, {ends[1]}) is empty: give two different ends")
    return fraction(ends[0]), fraction(ends[1])


@attrs.frozen(slots=False)
class OnDomain(Basis):
    """A basis whose `domain` is mapped onto its own interval, as in `numpy.polynomial`."""

    _interval: ClassVar[tuple[int, int]] = (-1, 1)
    """The default domain."""

    _window: ClassVar[tuple[int, int]] = (-1, 1)
    """The range of the variable t that the vectors are stated in."""

    domain: tuple[Fraction, Fraction] = attrs.field(
        default=attrs.Factory(lambda self: self._interval, takes_self=True),
        converter=read_domain,
        kw_only=True,
    )

    @cached_property
    def _variable(self) -> tuple[fmpq, fmpq]:
        """The scale and shift in t = scale * x + shift."""
        (left, right), (low, high) = map(rational, self.domain), self._window
        scale = (high - low) / (right - left)
        return scale, low - scale * left

    def _on(self, domain: Numbers) -> Self:
        """The same basis on another domain."""
        return _restore(type(self), self._state() | {"domain": read_domain(domain)}, self._degrees)


def is_whole(value: Parameter) -> bool:
    """Whether this is one of 0, 1, 2, ..."""
    return not is_irrational(value) and value >= 0 and value.denominator == 1
