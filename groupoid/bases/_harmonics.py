"""Spherical harmonics, real and complex, in each convention and frame.

Every basis is joined by a diagonal to Schmidt's scaling with no phase. From there complex ones go
to real ones, a frame to the standard one, and that to the rational P_l^m and the reference basis.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from functools import partial
from typing import Any, ClassVar, Self, SupportsIndex, final, get_args

import attrs
import numpy as np
from typing_extensions import override

from groupoid import limits
from groupoid._kernels import harmonic_polynomials
from groupoid._kernels.extended_float import ExtendedFloat, Floats
from groupoid._linear.degrees import Degrees
from groupoid._linear.evaluation import Evaluator
from groupoid._linear.operator import Operator
from groupoid._linear.region import Region
from groupoid._linear.space import Space
from groupoid._matrices import elements
from groupoid._matrices.elements import Elements
from groupoid._runtime.properties import cached_property
from groupoid._runtime.sequence import LazySequence
from groupoid._scalars.field import Field
from groupoid._scalars.reading import brief, integer
from groupoid._spaces.harmonics import HarmonicPolynomials
from groupoid._spaces.sphere_area import SphereArea
from groupoid.bases._basis import Basis, restore
from groupoid.bases._harmonic_frames import Axes, ByDegree, Rotation, read_frame
from groupoid.bases._harmonic_scalings import ComplexToReal, Factors, HarmonicScaling, Rescaling
from groupoid.bases._harmonic_values import SolidHarmonics
from groupoid.bases._labels import Labels
from groupoid.bases._making import explained
from groupoid.bases._options import whole_degree
from groupoid.errors import BasisError, InputError, WrongTypeError

_USUAL = (
    "The usual choices are scaling='orthonormal' with condon_shortley=True in physics and SciPy; "
    "scaling='probability' with condon_shortley=False in geodesy and N3D; and scaling='schmidt' "
    "with condon_shortley=False in magnetics and AmbiX"
)


def _scaling(value: HarmonicScaling) -> HarmonicScaling:
    if not isinstance(value, str) or value not in get_args(HarmonicScaling):
        raise InputError(
            f"{brief(value)} is not a scaling of spherical harmonics: choose 'orthonormal', "
            "'probability' (4 pi, N3D), 'schmidt' (SN3D, Racah) or, for real ones, 'standard' "
            "(the bare P_l^m)"
        )
    return value


def _phase(value: bool) -> bool:
    if not isinstance(value, bool | np.bool_):
        raise WrongTypeError(
            f"condon_shortley is {brief(value)}: give True to multiply by (-1)^m, as csphase=-1 "
            "does in pyshtools, or else False"
        )
    return bool(value)


def _lowest(value: SupportsIndex) -> int:
    return integer(value, "the lowest degree")


@explained
@attrs.frozen(slots=False)
class OnSphere(Basis):
    _is_complex: ClassVar[bool] = False
    _advice: ClassVar[str] = _USUAL

    degree: int = attrs.field(converter=whole_degree)
    scaling: HarmonicScaling = attrs.field(converter=_scaling, kw_only=True)
    condon_shortley: bool = attrs.field(converter=_phase, kw_only=True)
    lowest: int = attrs.field(default=0, converter=_lowest, kw_only=True)
    frame: Basis | None = attrs.field(default=None, converter=read_frame, kw_only=True)

    def __attrs_post_init__(self) -> None:
        limits._require("float_length", (self.degree + 1) ** 2, "that degree has {} harmonics")
        if not 0 <= self.lowest <= self.degree:
            raise BasisError(
                f"the lowest degree is {self.lowest}: give one from 0 to the degree, {self.degree}"
            )
        if self._is_complex and self.scaling == "standard":
            raise InputError(
                "complex harmonics have no 'standard' scaling, since sources differ on P_l^m for a "
                "negative m: choose 'orthonormal', 'probability' or 'schmidt', or use RealHarmonics"
            )
        if self._axes:
            self._axes.require_orthonormal()

    @cached_property
    def indices(self) -> tuple[tuple[int, int], ...]:
        """For each vector, its degree l and its order m. A real one with m < 0 is a sine."""
        return tuple(self._unlisted_indices)

    @property
    def _unlisted_indices(self) -> _Indices:
        return _Indices(self._space)

    @cached_property
    @override
    def _space(self) -> HarmonicPolynomials:
        return HarmonicPolynomials.of(range(self.lowest, self.degree + 1), self._scalar_field)

    @property
    @override
    def _all_degrees(self) -> Degrees:
        return self._space.degrees

    @property
    @override
    def _labels(self) -> Labels:
        return Labels(self._symbol, index=lambda i: "({},{})".format(*self._space.index(i)))

    @cached_property
    def _axes(self) -> Axes | None:
        return None if self.frame is None else Axes(self.frame)

    @property
    def _factors(self) -> Factors:
        return Factors(self._space.kept, self.scaling, self.condon_shortley)

    @cached_property
    @override
    def _is_irrational(self) -> bool:
        """The way from a frame is through Schmidt's scaling, which has square roots."""
        return self.scaling != "standard" or self.frame is not None

    @cached_property
    @override
    def _is_exact(self) -> bool:
        return self._axes is None or self._axes.is_exact

    @cached_property
    def _link(self) -> tuple[OnSphere | None, Operator]:
        """The parent, and the operator to it."""
        degrees, ring, is_standard = self._space.kept, self._scalar_ring, self.scaling == "standard"
        if (
            is_standard and self.condon_shortley
        ):  # Its factors may be too large to go there and back.
            signs = Factors(degrees, "schmidt", has_phase=True)
            return self._like(condon_shortley=False), Rescaling(signs, ring)
        if not self._is_irrational:
            return None, ByDegree(degrees, self._in_reference, ring)
        if self.scaling != "schmidt" or self.condon_shortley:
            parent = self._like(scaling="schmidt", condon_shortley=False)
            return parent, Rescaling(self._factors, ring)
        if self._is_complex:
            return self._like(RealHarmonics), ComplexToReal(degrees)
        if self._axes:
            return self._like(frame=None), Rotation(degrees, self._axes)
        standard = self._like(scaling="standard")
        return standard, Rescaling(standard._factors, ring, divides=True)

    def _like(self, cls: type[OnSphere] | None = None, **changes: Any) -> OnSphere:
        """The same but for some arguments, unchecked. It shares what is known of the frame."""
        state: dict[str, Any] = self._state() | changes
        space = HarmonicPolynomials.of(range(state["lowest"], state["degree"] + 1), self.field)
        shared = {} if "frame" in changes else {"_axes": self._axes}
        return restore(cls or type(self), state | shared, self._part, space.degrees)

    def _in_reference(self) -> Iterable[Elements]:
        ring = self._scalar_ring
        for n in self._space.kept:
            columns = (harmonic_polynomials.in_pivots(n, m) for m in range(-n, n + 1))
            yield elements.from_columns(map(ring.scalars, columns), ring)

    @property
    @override
    def _parent_basis(self) -> Basis | None:
        return self._link[0]

    @override
    def _to_parent(self, count: int) -> Operator:
        return self._link[1]

    @override
    def _in_space(self, space: Space, stop: int) -> Basis | None:
        """No link joins two degrees, so any may be added or dropped."""
        if not isinstance(space, HarmonicPolynomials):
            return None
        return self._like(lowest=space.kept[0], degree=space.kept[-1])._checked()

    @property
    @override
    def _inner_product(self) -> SphereArea:
        plain = partial(self._like, RealHarmonics, condon_shortley=False, frame=None)
        return SphereArea(plain(scaling="standard"), plain(scaling="orthonormal"))

    @override
    def _new_evaluator(self, count: int) -> Evaluator:
        frame = self._axes.floats if self._axes else None
        return SolidHarmonics(self, self._factors, frame, is_complex=self._is_complex)

    @override
    def _log_norms(self, count: int, region: Region) -> Floats:
        """On the unit sphere Schmidt's functions are at most 1."""
        return ExtendedFloat.of(self._factors.in_floats()).log2()

    @override
    def over(self, field: Field) -> Self:
        """The same vectors modulo a prime, in the standard scaling and with no frame."""
        if self.frame is not None and field != self.field:
            raise BasisError(
                f"{self!r} has a frame, whose right angles are those of real numbers: leave it out"
            )
        return super().over(field)

    @override
    def _checked(self) -> Self:
        if 0 < self._scalar_field.characteristic <= 2 * self.degree:
            raise BasisError(
                f"{self!r} is not a basis, because its coefficients have each prime up to twice "
                "its degree as a factor or a divisor: choose a larger prime"
            )
        return self


class _Indices(LazySequence[tuple[int, int]]):
    """Each (l, m), found without listing them all."""

    def __init__(self, space: HarmonicPolynomials) -> None:
        super().__init__(space.size, space.index)
        self._space = space

    @override
    def __iter__(self) -> Iterator[tuple[int, int]]:
        return ((n, m) for n in self._space.kept for m in range(-n, n + 1))

    @override
    def index(self, value: Any, start: int = 0, stop: int = 0) -> int:
        n, m = value
        if n not in self._space.kept or m not in range(-n, n + 1):
            raise ValueError(value)
        return int(n * (n + 1) + m - self._space.kept.start**2)


@final
class RealHarmonics(OnSphere):
    """Real solid spherical harmonics r^l Y_lm, by l and then m from -l to l. Sines have m < 0.

    They are polynomials in x, y and z, and `c(x, y, z)` evaluates them. The two conventions have no
    default, since a wrong guess there is the commonest mistake.

    Parameters
    ----------
    degree
        The highest l.
    scaling
        Over the unit sphere, the square of an "orthonormal" one integrates to 1. Its mean is 1 with
        "probability" (geodesy's 4 pi, and N3D), and 1 / (2l + 1) with "schmidt" (SN3D, and
        Racah's). A "standard" one is the bare P_l^m times a cosine or a sine.
    condon_shortley
        Whether vector (l, m) is multiplied by (-1)^m. If not, degree 1 is y, z and x, each times a
        positive number.
    lowest
        The lowest l.
    frame
        An orthonormal basis of `Standard(3)`, in whose coordinates the harmonics are taken. It may
        be left-handed. One that is orthonormal only to rounding has floats only.

    Examples
    --------
    >>> from groupoid import Coordinates, convert
    >>> from groupoid.bases import Monomial, TotalDegree
    >>> d = RealHarmonics(2, scaling="schmidt", condon_shortley=False, lowest=2)
    >>> M = Monomial()
    >>> print(convert(Coordinates.unit(d, 2), TotalDegree(M, M, M, degree=2)))
    -1/2 x^2*y^0*z^0 - 1/2 x^0*y^2*z^0 + x^0*y^0*z^2
    """

    _symbol = "Y"


@final
class ComplexHarmonics(OnSphere):
    """Complex solid spherical harmonics r^l Y_l^m, by l and then m from -l to l.

    With either phase, vector (l, -m) is (-1)^m times the conjugate of vector (l, m). They span the
    same space as `RealHarmonics`.

    Parameters
    ----------
    degree, lowest, frame
        As for `RealHarmonics`.
    scaling
        "orthonormal", "probability" or "schmidt", as for `RealHarmonics`.
    condon_shortley
        Whether vector (l, m) is multiplied by (-1)^m. With it, orthonormal ones are those of
        `scipy.special.sph_harm_y`.

    Examples
    --------
    >>> from groupoid import Coordinates, convert
    >>> racah = ComplexHarmonics(1, scaling="schmidt", condon_shortley=True)
    >>> real = RealHarmonics(1, scaling="schmidt", condon_shortley=False)
    >>> convert(Coordinates.unit(racah, 3), real).to_sympy().T
    Matrix([[0, -sqrt(2)*I/2, 0, -sqrt(2)/2]])
    """

    _symbol = "YC"
    _is_complex = True
