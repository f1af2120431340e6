"""Zernike's polynomials, which are orthogonal on a disc."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from fractions import Fraction
from functools import partial
from math import comb
from typing import Self, final

import attrs
import numpy as np
from flint import fmpz_poly
from numpy.typing import NDArray
from typing_extensions import override

from groupoid._kernels.extended_float import Array, Lift, to_floats
from groupoid._kernels.tables import Wide, in_any_range, stacked
from groupoid._linear.composite import BlockDiagonal, Positions, Product
from groupoid._linear.degrees import Degrees
from groupoid._linear.dense import Dense
from groupoid._linear.elementary import Diagonal, Gather
from groupoid._linear.evaluation import ByTable, Evaluator
from groupoid._linear.inner_product import InnerProduct
from groupoid._linear.operator import Operator
from groupoid._linear.region import Region
from groupoid._linear.space import Space
from groupoid._matrices import elements
from groupoid._runtime.properties import cached_property
from groupoid._scalars import rings, scalars
from groupoid._scalars.rings import AnalyticRing, Ring, Scalar
from groupoid._spaces.product import ProductSpace
from groupoid.bases import _annular
from groupoid.bases._basis import Basis, restore
from groupoid.bases._disc_area import DiscArea
from groupoid.bases._making import explained
from groupoid.bases._options import whole_degree
from groupoid.bases._powers import Monomial
from groupoid.bases._products import TotalDegree, require_room
from groupoid.bases._pupil import UNNORMALISED, Index, OnPupil
from groupoid.errors import BasisError


@explained
@attrs.frozen(slots=False)
class OnDisc(OnPupil):
    degree: int = attrs.field(converter=whole_degree)

    def __attrs_post_init__(self) -> None:
        require_room(self.degree, 2)

    @cached_property
    @override
    def indices(self) -> tuple[Index, ...]:
        """For each vector, its degree n and its frequency m, which is negative for a sine."""
        return tuple((n, m) for n in range(self.degree + 1) for m in self._frequencies(n))

    def _frequencies(self, n: int) -> Sequence[int]:
        raise NotImplementedError

    @cached_property
    @override
    def _space(self) -> ProductSpace:
        return ProductSpace.up_to(self.degree, 2, self._scalar_field)

    @property
    @override
    def _all_degrees(self) -> Degrees:
        return self._space.degrees

    @cached_property
    @override
    def _parent_basis(self) -> Basis:
        if self.scaling == "probability":
            return self._changed(scaling="standard")
        return self._circular if self.obscuration else self._powers

    @property
    def _circular(self) -> Self:
        return self._changed(scaling="standard", obscuration=Fraction())

    @override
    def _to_parent(self, count: int) -> Operator:
        if self.scaling == "probability":
            return Diagonal(count, self._to_unit_rms, self._scalar_ring)
        return self._to_disc if self.obscuration else self._to_powers

    @override
    def _in_space(self, space: Space, stop: int) -> Basis | None:
        """Each order goes by degree, so the first vectors span the first monomials."""
        if not isinstance(space, ProductSpace) or space.total is None:
            return None
        state = self._state() | {"degree": space.total}
        return restore(type(self), state, self._part, space.degrees)._checked()

    @override
    def _simplest_spanning(self, positions: Positions) -> Basis:
        """No scaling changes a span. Nor does a hole, if each (n, m) comes with every lower n."""
        chosen = {self.indices[i] for i in positions.tolist()}
        has_lower = all(n == abs(m) or (n - 2, m) in chosen for n, m in chosen)
        if has_lower or not self.obscuration:
            return self._circular
        return self._changed(scaling=UNNORMALISED)

    @override
    def _new_evaluator(self, count: int) -> Evaluator:
        return (
            super()._new_evaluator(count)
            if self.scaling == "probability"
            else _ByRadialRecurrence(self)
        )

    @override
    def _region(self, count: int, otherwise: Region | None) -> Region | None:
        return self._powers._region(count, otherwise)

    @property
    @override
    def _inner_product(self) -> InnerProduct:
        return DiscArea(self._changed(scaling="standard"))

    @cached_property
    def _powers(self) -> TotalDegree[*tuple[Monomial, ...]]:
        """The monomials in the variables that make the disc a unit one."""
        radius = scalars.read(self.radius)
        sides = ([scalars.read(c) + sign * radius for sign in (-1, 1)] for c in self.centre)
        powers = (Monomial(domain=list(map(scalars.stable, ends))) for ends in sides)
        return TotalDegree(*powers, degree=self.degree).over(self._scalar_field)

    @override
    def _checked(self) -> Self:
        if 0 < self._scalar_field.characteristic <= max(self.degree, 1):
            raise BasisError(
                f"{self!r} is not a basis, because its coefficients divide by each prime up to "
                "its degree: choose a larger prime"
            )
        return super()._checked()

    def _to_unit_rms(self, m: Ring) -> list[Scalar]:
        assert isinstance(m, AnalyticRing)
        squares = [(n + 1) * (2 if frequency else 1) for n, frequency in self.indices]
        return [m.function("sqrt", m.scalar(square)) for square in squares]

    @property
    def _by_frequency(self) -> list[list[Index]]:
        last = self.degree
        return [[(n, m) for n in range(abs(m), last + 1, 2)] for m in range(-last, last + 1)]

    def _places(self, groups: Sequence[Sequence[Index]]) -> list[NDArray[np.intp]]:
        position = {index: i for i, index in enumerate(self.indices)}
        return [np.array([position[index] for index in group]) for group in groups]

    @cached_property
    def _annulus(self) -> _annular.Annulus:
        ratio, is_normalised = scalars.read(self.obscuration), self.scaling != UNNORMALISED
        return _annular.Annulus(ratio, self.degree, is_normalised=is_normalised)

    @cached_property
    def _to_disc(self) -> Operator:
        """An annular polynomial is a sum of the circular ones that have its frequency."""
        blocks = [
            _annular.ToDisc(self._annulus, m, self._scalar_ring) for m in range(self.degree + 1)
        ]
        places = self._places(self._by_frequency)
        return BlockDiagonal([*blocks[:0:-1], *blocks], places, places)

    @cached_property
    def _to_powers(self) -> Operator:
        """To r^n cos(m theta) and r^n sin(m theta), and from those to the monomials."""
        last, by_frequency, places = self.degree, self._by_frequency, self._places
        by_degree = [[(n, m) for m in range(-n, n + 1, 2)] for n in range(last + 1)]
        radial = [self._block(group, _in_powers_of_r) for group in by_frequency]
        angular = [self._block(group, _in_x_and_y) for group in by_degree]
        monomials = [comb(n + 1, 2) + np.arange(n + 1) for n in range(last + 1)]
        return Product(
            [
                BlockDiagonal(angular, monomials, places(by_degree)),
                BlockDiagonal(radial, places(by_frequency), places(by_frequency)),
            ]
        )

    def _block(self, group: Sequence[Index], column: Callable[[int, int], list[int]]) -> Dense:
        own, size = rings.of(self._scalar_field), len(group)
        columns = (own.scalars((column(*index) + [0] * size)[:size]) for index in group)
        return Dense(elements.from_columns(columns, own))


class _ByRadialRecurrence(ByTable):
    """R_n^m(r) is r^m times an orthogonal polynomial in r^2, which on a disc is Jacobi's."""

    def __init__(self, basis: OnDisc) -> None:
        super().__init__(basis, basis._space.size)
        self._indices = basis.indices
        self._variables = [powers._evaluator(2) for powers in basis._powers._given_bases]
        on_disc = partial(_annular.on_disc_in_floats, degree=basis.degree)
        radial = basis._annulus.in_floats if basis.obscuration else on_disc
        self._radial = list(map(radial, range(basis.degree + 1)))

    @override
    def _table(self, points: Array) -> Wide:
        pairs = zip(self._variables, points, strict=True)
        variables = [own.wide_table(row[None])[1] for own, row in pairs]
        squares = np.asarray(sum(to_floats(variable) ** 2 for variable in variables))

        def work(lift: Lift) -> Wide:
            x, y = map(lift, variables)
            cosine, sine, found = x * 0 + 1, x * 0, {}
            for m, family in enumerate(self._radial):  # The cosine and the sine are times r^m.
                radial = lift(family.table(squares))
                found[-m], found[m] = radial * sine, radial * cosine
                cosine, sine = cosine * x - sine * y, sine * x + cosine * y
            return stacked((found[m][(n - abs(m)) // 2] for n, m in self._indices), self.count)

        return in_any_range(work)


def _in_powers_of_r(n: int, m: int) -> list[int]:
    """The coefficients of r^|m|, r^(|m|+2), ... in the radial polynomial."""
    half = (n - abs(m)) // 2
    return [(-1) ** k * comb(n - k, k) * comb(n - 2 * k, half - k) for k in range(half, -1, -1)]


def _in_x_and_y(n: int, m: int) -> list[int]:
    """The coefficients of x^n, x^(n-1) y, ... in part of (x + i y)^|m| (x^2 + y^2)^((n-|m|)/2)."""
    size = abs(m)
    wave = [(-1) ** (j // 2) * comb(size, j) * (j % 2 == (m < 0)) for j in range(size + 1)]
    return list(map(int, (fmpz_poly(wave) * fmpz_poly([1, 0, 1]) ** ((n - size) // 2)).coeffs()))


def ansi_positions(indices: NDArray[np.intp]) -> NDArray[np.intp]:
    """ANSI's number for each row (n, m)."""
    n, m = indices.T
    return np.asarray((n * (n + 2) + m) // 2)


@final
class Zernike(OnDisc):
    """Zernike polynomials on a disc up to a degree, in ANSI's order: by n, then m from -n to n.

    Parameters
    ----------
    degree
        The highest n.
    radius, centre
        Those of the disc.
    scaling
        "standard" has R(1) = 1 on a disc, and "probability" has unit RMS.
    obscuration
        The inner radius of an annulus over its outer one. Above 0 the polynomials are Mahajan's,
        which are orthogonal on the annulus and have there the RMS that they have on a disc.

    Examples
    --------
    >>> from groupoid import Coordinates, convert
    >>> print(convert(Coordinates.unit(Zernike(2), 4), Zernike(2, obscuration="1/2")))
    1/4 Z_(0,0) + 3/4 Z_(2,0)
    """

    _symbol = "Z"

    @override
    def _frequencies(self, n: int) -> Sequence[int]:
        return range(-n, n + 1, 2)


@final
class NollZernike(OnDisc):
    """Zernike polynomials in Noll's order, in which position 0 is Noll's number 1.

    They go by n and then by the size of m, and those with even numbers are the cosines.
    """

    _symbol = "ZN"

    @override
    def _frequencies(self, n: int) -> Sequence[int]:
        sizes = sorted(map(abs, range(-n, n + 1, 2)))
        return [m if number % 2 == 0 else -m for number, m in enumerate(sizes, comb(n + 1, 2) + 1)]

    @cached_property
    @override
    def _parent_basis(self) -> Zernike:
        return restore(Zernike, self._state(), self._part, self._degrees)

    @property
    @override
    def _same_vectors(self) -> Zernike:
        return self._parent_basis

    @override
    def _to_parent(self, count: int) -> Operator:
        places = ansi_positions(np.array(self.indices))
        return Gather((count, count), places, np.arange(count), rings.of(self._scalar_field))
