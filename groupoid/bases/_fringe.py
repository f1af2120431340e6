"""Zernike's polynomials in the Fringe order of the University of Arizona."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Self, SupportsIndex, final

import attrs
import numpy as np
from typing_extensions import override

from groupoid._linear.composite import Positions
from groupoid._linear.degrees import Degrees
from groupoid._linear.inner_product import InnerProduct
from groupoid._runtime.properties import cached_property
from groupoid._scalars.reading import brief, integer
from groupoid.bases._making import explained
from groupoid.bases._pupil import Index, OnPupil
from groupoid.bases._selection import Chosen
from groupoid.bases._zernike import Zernike, ansi_positions
from groupoid.errors import BasisError

_ORDER: tuple[Index, ...] = (
    *(
        (2 * half - size, m)
        for half in range(6)
        for size in range(half, -1, -1)
        for m in ((size, -size) if size else (0,))
    ),
    (12, 0),
)
"""By n + |m| up to 10, then from the largest |m| down, cosines first. The last breaks the rule."""


def terms_holding(indices: Iterable[tuple[int, ...]]) -> int:
    """The fewest terms that include each of these (n, m), or all the terms if none do."""
    numbers = (_ORDER.index(index) + 1 if index in _ORDER else len(_ORDER) for index in indices)
    return max(numbers, default=1)


def _terms(value: SupportsIndex) -> int:
    terms = integer(value, "the number of terms")
    if not 1 <= terms <= len(_ORDER):
        raise BasisError(
            f"the Fringe order has 1 to {len(_ORDER)} terms, not {brief(terms)}: for a longer "
            "list, give each term's (n, m), as in Selection(Zernike(12), [(0, 0), (1, 1), ...])"
        )
    return terms


@final
@explained
@attrs.frozen(slots=False)
class FringeZernike(Chosen, OnPupil):
    """Zernike polynomials in the Fringe order, in which position 0 is term 1. Term 37 is (12,0).

    Parameters
    ----------
    terms
        How many, from 1 to 37. Only 1, 3 and 6 fill a degree, and so have an arrow to Zernike.
        For any other number, use convert.
    radius, centre, scaling, obscuration
        As for Zernike.

    Examples
    --------
    >>> from groupoid import Coordinates, convert
    >>> print(convert(Coordinates.unit(FringeZernike(9), 9 - 1), Zernike(4)))
    Z_(4,0)
    """

    _symbol = "ZF"

    terms: int = attrs.field(converter=_terms)

    @cached_property
    @override
    def indices(self) -> tuple[Index, ...]:
        """For each vector, its degree n and its frequency m, which is negative for a sine."""
        return _ORDER[: self.terms]

    @cached_property
    @override
    def _whole(self) -> Zernike:
        degree = max(n for n, _ in self.indices)
        options = {name: value for name, value in self._state().items() if name != "terms"}
        return Zernike(degree)._changed(**options).over(self._scalar_field)

    @cached_property
    @override
    def _positions(self) -> Positions:
        return ansi_positions(np.array(self.indices))

    @property
    @override
    def _inner_product(self) -> InnerProduct:
        return self._whole._inner_product

    @property
    @override
    def _all_degrees(self) -> Degrees:
        return Degrees(0, self.terms)

    @override
    def _restricted(self, degrees: Degrees) -> Self:
        if degrees != self._degrees:
            raise BasisError(
                f"{self!r} cannot be sliced, because its vectors do not ascend by degree: "
                "make a FringeZernike of fewer terms, or a Selection"
            )
        return self
