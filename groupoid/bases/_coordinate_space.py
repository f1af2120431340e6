"""Bases of the space of tuples of a given length."""

from __future__ import annotations

from collections.abc import Sequence
from typing import SupportsIndex

import attrs
from flint import fmpq, fmpq_poly
from typing_extensions import override

from groupoid._matrices.packed import padded
from groupoid._numbers.reading import integer
from groupoid.bases._explicit import Explicit
from groupoid.bases._space import Degrees
from groupoid.errors import BasisError


def _dimension(value: SupportsIndex) -> int:
    dimension = integer(value, "the dimension")
    if dimension < 1:
        raise BasisError(f"a basis cannot have {dimension} vectors: give a dimension from 1 up")
    return dimension


@attrs.frozen(slots=False)
class _OfTuples(Explicit):
    _length: int = attrs.field(alias="dimension", converter=_dimension)

    @property
    @override
    def _all_degrees(self) -> Degrees:
        return Degrees(0, self._length)

    @property
    @override
    def _is_polynomial(self) -> bool:
        return False


class Standard(_OfTuples):
    """The standard basis of coordinate space: vector i is 1 in place i and 0 elsewhere."""

    _symbol = "e"

    @override
    def _combination(self, values: Sequence[fmpq]) -> fmpq_poly:
        return fmpq_poly(list(values))

    @override
    def _coordinates(self, vector: fmpq_poly) -> list[fmpq]:
        return padded(vector, self._length)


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
    def _combination(self, values: Sequence[fmpq]) -> fmpq_poly:
        means = [values[0]]
        while len(means) < self._length:
            pairs = zip(means, values[len(means) : 2 * len(means)], strict=True)
            means = [half for mean, step in pairs for half in (mean + step, mean - step)]
        return fmpq_poly(means)

    @override
    def _coordinates(self, vector: fmpq_poly) -> list[fmpq]:
        means = padded(vector, self._length)
        steps: list[fmpq] = []
        while len(means) > 1:
            pairs = list(zip(means[::2], means[1::2], strict=True))
            means = [(left + right) / 2 for left, right in pairs]
            steps = [(left - right) / 2 for left, right in pairs] + steps
        return means + steps
