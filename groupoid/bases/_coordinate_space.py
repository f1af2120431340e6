"""Bases of the space of tuples of a given length."""

from __future__ import annotations

from functools import cached_property
from typing import SupportsIndex, final

import attrs
from typing_extensions import override

from groupoid._definitions.definition import Definition
from groupoid._definitions.transforms import Cosines, Exponentials, Identity, Wavelets
from groupoid._scalars.reading import integer
from groupoid._spaces.degrees import Degrees
from groupoid._spaces.space import Space, Tuples
from groupoid.bases._basis import Basis
from groupoid.errors import BasisError


def _dimension(value: SupportsIndex) -> int:
    dimension = integer(value, "the dimension")
    if dimension < 1:
        raise BasisError(f"a basis cannot have {dimension} vectors: give a dimension from 1 up")
    return dimension


@attrs.frozen(slots=False)
class _OfTuples(Basis):
    _length: int = attrs.field(alias="dimension", converter=_dimension)

    @property
    @override
    def _all_degrees(self) -> Degrees:
        return Degrees(0, self._length)

    @cached_property
    @override
    def _space(self) -> Space:
        return Tuples(self._degrees, self._scalar_field)


class Standard(_OfTuples):
    """The standard basis of coordinate space: vector i is 1 in place i and 0 elsewhere."""

    _symbol = "e"

    @override
    def _define(self) -> Definition:
        return Identity(self)


@attrs.frozen(slots=False)
class Haar(_OfTuples):
    """Haar wavelets on 2^j points: all ones, then steps of +1 and -1 from coarse to fine."""

    _symbol = "w"

    def __attrs_post_init__(self) -> None:
        if self._length.bit_count() != 1:
            above = 1 << self._length.bit_length()
            raise BasisError(
                f"{self!r} cannot halve its points down to one, as {self._length} is not a power "
                f"of two: use {above // 2} or {above} points"
            )

    @override
    def _define(self) -> Definition:
        return Wavelets(self)


class _OfWaves(_OfTuples):
    @property
    @override
    def _is_irrational(self) -> bool:
        return True


@final
class Cosine(_OfWaves):
    """Orthonormal cosines on n points: the coordinates of x are scipy.fft.dct(x, norm="ortho")."""

    _symbol = "c"

    @override
    def _define(self) -> Definition:
        return Cosines(self)


@final
class Fourier(_OfWaves):
    """The waves exp(2 pi i j k / n): the coordinates of x are numpy.fft.fft(x, norm="forward")."""

    _symbol = "f"

    @override
    def _define(self) -> Definition:
        return Exponentials(self)
