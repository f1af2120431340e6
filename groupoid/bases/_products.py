"""Bases in several variables whose vectors are products of those of other bases."""

from __future__ import annotations

import math
from functools import cache, cached_property
from typing import Generic, SupportsIndex, TypeVarTuple, final

import attrs
import numpy as np
from typing_extensions import override

from groupoid import limits
from groupoid._definitions.definition import Definition
from groupoid._definitions.reference import reference
from groupoid._definitions.several import Factored
from groupoid._exact import matrices
from groupoid._spaces.degrees import Degrees
from groupoid._spaces.product import Product
from groupoid.bases._basis import Basis, require_basis, require_one_field
from groupoid.bases._constructed import Constructed, finite_size
from groupoid.bases._labels import Joined, Labels
from groupoid.bases._options import whole_degree
from groupoid.errors import BasisError

Ts = TypeVarTuple("Ts")

_MOST_FACTORS = 60
"""NumPy's arrays have at most 64 axes."""


class _OfFactors(Constructed):
    @property
    def _finite_factors(self) -> list[Basis]:
        raise NotImplementedError

    @cached_property
    @override
    def _space(self) -> Product:
        raise NotImplementedError

    @property
    @override
    def _all_degrees(self) -> Degrees:
        return self._space.degrees

    @override
    def _define(self) -> Definition:
        factors = [factor._definition for factor in self._finite_factors]
        return Factored(self, reference(self._space), factors, cache(matrices.matrix))

    @property
    @override
    def _labels(self) -> Labels:
        factors = self._finite_factors

        def degrees(n: int) -> list[int]:
            total = self._space.total
            row = (
                np.unravel_index(n, self._space.sides)
                if total is None
                else self._space.positions[n]
            )
            return [f._kept_degrees[i] for f, i in zip(factors, row, strict=True)]

        return Joined.of(
            [f._labels.of_variable(i, len(factors)) for i, f in enumerate(factors)], degrees
        )

    def _take(self, factors: tuple[object, ...]) -> None:
        if not factors:
            raise BasisError("there are no factors: give one basis for each variable")
        for i, factor in enumerate(factors):
            require_basis(factor, f"factor {i}")
        object.__setattr__(self, "factors", factors)
        for parent in self._parent_bases:
            require_one_field(self._parent_bases[0], parent)


@final
@attrs.frozen(slots=False, init=False)
class Tensor(_OfFactors, Generic[*Ts]):
    """The products of one vector from each of some finite bases, with the last varying fastest.

    An array of coordinates has an axis for each factor.
    """

    _symbol = "(x)"

    factors: tuple[*Ts]

    def __init__(self, *factors: *Ts) -> None:
        self._take(factors)
        sides = [finite_size(f, "a factor", "so its axis would have no end") for f in factors]
        limits._require("float_length", math.prod(sides), "the product has {} vectors")
        if len(sides) > _MOST_FACTORS:
            raise BasisError(f"an array cannot have {len(sides)} axes: use TotalDegree")

    @property
    @override
    def _finite_factors(self) -> list[Basis]:
        return self._parent_bases

    @cached_property
    @override
    def _space(self) -> Product:
        return Product.of([factor._space for factor in self._parent_bases])

    @property
    @override
    def _axis_lengths(self) -> tuple[int, ...]:
        return self._space.sides


@final
@attrs.frozen(slots=False, init=False)
class TotalDegree(_OfFactors, Generic[*Ts]):
    """The products of graded bases up to a total degree, in the order 1, x, y, x^2, xy, y^2, ..."""

    _symbol = "(+)"

    factors: tuple[*Ts]
    degree: int = attrs.field(kw_only=True)

    def __init__(self, *factors: *Ts, degree: SupportsIndex) -> None:
        self._take(factors)
        object.__setattr__(self, "degree", whole_degree(degree))
        require_room(self.degree, len(factors))
        for factor in self._parent_bases:
            has_degrees = factor._degrees.covers(Degrees(0, self.degree + 1))
            if not (factor._is_graded and has_degrees):
                raise BasisError(
                    f"{factor!r} does not have a vector of each degree from 0 to {self.degree}: "
                    "give graded families such as Legendre(), unsliced, or use Tensor"
                )

    @cached_property
    def indices(self) -> tuple[tuple[int, ...], ...]:
        """For each vector, its degree in each variable."""
        return tuple(map(tuple, self._space.positions.tolist()))

    @cached_property
    @override
    def _finite_factors(self) -> list[Basis]:
        return [factor[: self.degree + 1] for factor in self._parent_bases]

    @cached_property
    @override
    def _space(self) -> Product:
        return Product.up_to(self.degree, len(self._parent_bases), self._scalar_field)


def require_room(degree: int, variables: int) -> None:
    """Refuse a total degree whose table of indices would be too large."""
    limits._require("float_length", degree + variables, "degree and variables add up to {}")
    count = variables
    for i in range(1, min(degree, variables) + 1):
        count = count * (degree + variables + 1 - i) // i
        limits._require("float_length", count, "its vectors have at least {} indices")
