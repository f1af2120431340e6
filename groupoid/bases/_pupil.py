"""The options that Zernike's polynomials have in every order."""

from __future__ import annotations

from fractions import Fraction
from typing import Literal

import attrs
import numpy as np
from numpy.typing import NDArray
from typing_extensions import override

from groupoid._kernels.extended_float import Floats
from groupoid._runtime.properties import cached_property
from groupoid._scalars import scalars
from groupoid._scalars.reading import Number, Numbers, brief
from groupoid.bases._basis import Basis
from groupoid.bases._labels import Labels
from groupoid.bases._making import explained
from groupoid.bases._options import Parameter, parameter
from groupoid.errors import BasisError, InputError

Index = tuple[int, int]

UNNORMALISED: str = "unnormalised"
"""A scaling for the library's own use, in which annular polynomials have no square roots."""


def _radius(value: Number) -> Parameter:
    radius = parameter(value)
    if radius <= 0 if isinstance(radius, Fraction) else radius.is_nonpositive:
        raise BasisError(f"a disc cannot have the radius {radius}: give one above 0")
    return radius


def _centre(values: Numbers) -> tuple[Parameter, Parameter]:
    found = list(map(scalars.stable, scalars.read_all(values, "the centre")))
    if len(found) != 2:
        raise InputError(f"a centre has two coordinates, not {len(found)}: write centre=(0, 0)")
    return found[0], found[1]


def _scaling(value: Literal["standard", "probability"]) -> Literal["standard", "probability"]:
    if not isinstance(value, str) or value not in ("standard", "probability"):
        raise InputError(
            f"{brief(value)} is not a scaling of Zernike's polynomials: "
            "choose 'standard' for R(1) = 1, or 'probability' for unit RMS"
        )
    return value


def _obscuration(value: Number) -> Parameter:
    ratio = parameter(value)
    if isinstance(ratio, Fraction):
        is_wrong = not 0 <= ratio < 1
    else:
        is_wrong = ratio.is_real is False or ratio.is_negative or (ratio - 1).is_nonnegative
    if is_wrong:
        raise BasisError(
            f"an annulus cannot have the obscuration {brief(ratio)}: "
            "give its inner radius over its outer one, which is at least 0 and below 1"
        )
    return ratio


@explained
@attrs.frozen(slots=False)
class OnPupil(Basis):
    """Some of Zernike's polynomials, on a disc or an annulus."""

    radius: Parameter = attrs.field(default=Fraction(1), converter=_radius, kw_only=True)
    centre: tuple[Parameter, Parameter] = attrs.field(
        default=(Fraction(), Fraction()), converter=_centre, kw_only=True
    )
    scaling: Literal["standard", "probability"] = attrs.field(
        default="standard", converter=_scaling, kw_only=True
    )
    obscuration: Parameter = attrs.field(default=Fraction(), converter=_obscuration, kw_only=True)

    @cached_property
    def indices(self) -> tuple[Index, ...]:
        """For each vector, its degree n and its frequency m, which is negative for a sine."""
        raise NotImplementedError

    @cached_property
    @override
    def _is_irrational(self) -> bool:
        is_annular = self.obscuration != 0 and self.scaling != UNNORMALISED
        return self.scaling == "probability" or is_annular or super()._is_irrational

    @property
    @override
    def _labels(self) -> Labels:
        return Labels(self._symbol, index=lambda i: "({},{})".format(*self.indices[i]))

    def _hides(self, radii: Floats) -> NDArray[np.bool_]:
        """Whether each distance from the centre, in units of the radius, is off the pupil."""
        return (radii > 1) | (radii < float(self.obscuration))
