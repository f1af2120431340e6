"""Reading the parameters and options of bases, and the affine map that `domain` stands for."""

from __future__ import annotations

from fractions import Fraction
from typing import ClassVar, Literal, SupportsIndex, TypeAlias, get_args

import attrs
from typing_extensions import override

from groupoid._linear.sequence import Interval
from groupoid._runtime.lazy import is_irrational, sympy
from groupoid._runtime.properties import cached_property
from groupoid._scalars import scalars
from groupoid._scalars.expression import Exact, Expression
from groupoid._scalars.reading import Number, Numbers, brief, integer, rational, rationals
from groupoid.bases._basis import OfPolynomials
from groupoid.bases._making import explained
from groupoid.errors import BasisError, InputError

Parameter: TypeAlias = "Fraction | sympy.Expr"
Scaling: TypeAlias = Literal["standard", "monic", "orthonormal", "probability"]


def parameter(value: Number) -> Parameter:
    """A family's parameter: a fraction if it is rational, and otherwise SymPy's normal form."""
    return scalars.stable(scalars.told_from_integers(scalars.read(value)))


def in_terms_of(first: Parameter, second: Parameter) -> Parameter:
    """The second parameter, written by the first if their sum or difference is rational.

    Formulas are made by SymPy, which then sees the special cases.
    """
    if is_irrational(first) and is_irrational(second):
        for sign in 1, -1:
            if not isinstance(gap := scalars.read(second - sign * first), Expression):
                return sign * first + scalars.public(gap)
    return second


def whole_degree(value: SupportsIndex) -> int:
    degree = integer(value, "the degree")
    if degree < 0:
        raise BasisError(f"no polynomial has degree {degree}: give a degree from 0 up")
    return degree


def scaling(value: Scaling) -> Scaling:
    if not isinstance(value, str) or value not in get_args(Scaling):
        raise InputError(
            f"{brief(value)} is not a scaling: choose 'standard', 'monic', 'orthonormal' "
            "or 'probability'"
        )
    return value


def read_domain(value: Numbers) -> tuple[Parameter, Parameter]:
    ends = scalars.read_all(value, "the domain")
    if len(ends) != 2:
        raise InputError(f"a domain has two ends, not {len(ends)}: write domain=(0, 40)")
    if ends[0] == ends[1]:
        raise BasisError(f"the domain ({ends[0]}, {ends[1]}) is empty: give two different ends")
    return scalars.stable(ends[0]), scalars.stable(ends[1])


@explained
@attrs.frozen(slots=False)
class OnDomain(OfPolynomials):
    """A basis whose `domain` is mapped onto its own interval, as in `numpy.polynomial`."""

    _interval: ClassVar[tuple[int, int]] = (-1, 1)
    """The default domain."""

    _window: ClassVar[tuple[int, int]] = (-1, 1)
    """The range of the variable t that the vectors are stated in."""

    domain: tuple[Parameter, Parameter] = attrs.field(
        default=attrs.Factory(lambda self: self._interval, takes_self=True),
        converter=read_domain,
        kw_only=True,
    )

    @cached_property
    def _exact_domain(self) -> Interval:
        return scalars.read(self.domain[0]), scalars.read(self.domain[1])

    @property
    @override
    def _home_interval(self) -> Interval | None:
        return self._exact_domain

    @cached_property
    def _variable(self) -> tuple[Exact, Exact]:
        """The scale and shift in t = scale * x + shift."""
        (left, right), (low, high) = self._exact_domain, self._window
        scale = (high - low) / (right - left)
        return scale, low - scale * left


def on_window(cls: type[OnDomain], domain: Numbers, window: Numbers) -> OnDomain:
    """The basis whose variable maps a domain onto a window, as a NumPy series has them."""
    left, right = map(rational, read_domain(domain))
    ends = rationals(window, "the window")
    if len(ends) != 2 or ends[0] == ends[1]:
        raise BasisError(f"the window {brief(ends)} is empty: give two different ends")
    low, high = ends
    return cls(domain=[left + (end - low) * (right - left) / (high - low) for end in cls._window])


def is_whole(value: Parameter) -> bool:
    """Whether this is one of 0, 1, 2, ..., however it is written."""
    exact = scalars.read(value)
    return not isinstance(exact, Expression) and exact >= 0 and exact.q == 1
