"""A whole power of a map from a basis to itself."""

import math
from collections.abc import Callable

import numpy as np
from typing_extensions import override

from groupoid._linear.change import Change
from groupoid._linear.composite import Product
from groupoid._linear.conditioning import allowed_loss, amount_lost
from groupoid._linear.expressions import body_of
from groupoid._linear.map import Labelled, Map
from groupoid._linear.map_solving import InverseMap
from groupoid._runtime.warning import warn


def signed_power(base: Map, exponent: int, inverse: Callable[[], Map]) -> Map:
    """`inverse` gives the map back, or refuses."""
    if exponent < 0:
        back = inverse()
        # The exact inverse of a short matrix of floats would have very long powers.
        base = Labelled(base.source, base.target, InverseMap(base)) if base.is_rounded else back
    found, double = power(base, abs(exponent)), np.dtype(float)
    if found.is_computed_in_floats and abs(exponent) > allowed_loss(double):
        warn(
            f"a power this high loses {amount_lost(math.log10(abs(exponent)), double)}, since it "
            "multiplies the map's rounding errors by the exponent: give the map exact elements"
        )
    return found


def power(base: Map, exponent: int) -> Map:
    if exponent < 2:
        return base if exponent else Change(base.target, base.source)
    return Labelled(base.target, base.source, Power(base, exponent))


class Power(Product):
    """The square of the power of half the exponent, times the base once more if that is odd.

    This is binary exponentiation (Knuth, TAOCP vol. 2, section 4.6.3). The half is a shared part,
    so its matrix is found once.
    """

    def __init__(self, base: Map, exponent: int) -> None:
        half = power(base, exponent // 2)
        super().__init__([half, half, base] if exponent % 2 else [half, half])
        self.base, self.exponent = base, exponent

    @property
    def as_written(self) -> tuple[Map, int]:
        """The base and the exponent from which `signed_power` makes this."""
        body = body_of(self.base)
        if isinstance(body, InverseMap):
            return body.operand, -self.exponent
        return self.base, self.exponent

    @override
    def __reduce__(self) -> tuple[object, ...]:
        return Power, (self.base, self.exponent)
