"""Bases in several variables whose vectors are products of those of other bases."""

from __future__ import annotations

import math
from typing import Generic, SupportsIndex, TypeVarTuple, final

import attrs
import numpy as np
from typing_extensions import override

from groupoid import limits
from groupoid._kernels.extended_float import Floats
from groupoid._linear.change import Change
from groupoid._linear.composite import Positions
from groupoid._linear.degrees import Degrees
from groupoid._linear.evaluation import Evaluator
from groupoid._linear.inner_product import InnerProduct
from groupoid._linear.kronecker import Kronecker
from groupoid._linear.local_values import LocalEvaluator
from groupoid._linear.multi_indices import MultiIndices, Unlisted
from groupoid._linear.node import Factored, Reference
from groupoid._linear.operator import Operator
from groupoid._linear.region import Region
from groupoid._linear.space import Space
from groupoid._runtime.properties import cached_property
from groupoid._spaces.product import ProductSpace
from groupoid.bases._basis import Basis
from groupoid.bases._constructed import Constructed, finite_size
from groupoid.bases._labels import Joined, Labels
from groupoid.bases._making import explained
from groupoid.bases._options import whole_degree
from groupoid.bases._product_values import AllProducts, SomeProducts, log_norms_of_products
from groupoid.bases._product_weights import ProductWeight
from groupoid.bases._requiring import require_basis, require_one_field
from groupoid.errors import BasisError, LimitError

Ts = TypeVarTuple("Ts")

_POSITION_BITS = 62
"""A position, and the sum of two, must fit a machine word."""

_MOST_FACTORS = 60
"""NumPy's arrays have at most 64 axes, and a few are left for a batch and for points."""


class _OfFactors(Constructed):
    @property
    def _finite_factors(self) -> list[Basis]:
        raise NotImplementedError

    @cached_property
    @override
    def _space(self) -> ProductSpace:
        raise NotImplementedError

    @property
    @override
    def _all_degrees(self) -> Degrees:
        return self._space.degrees

    @override
    def _to_parent(self, count: int) -> Operator:
        changes = [Change(Reference(factor._space), factor) for factor in self._finite_factors]
        return Kronecker(changes, self._space.indices)

    @override
    def _in_space(self, space: Space, stop: int) -> Basis | None:
        pairs = zip(self._finite_factors, space.factor_spaces, strict=False)
        found = [factor._in_space(other, factor._degrees.stop or 0) for factor, other in pairs]
        factors = [factor for factor in found if factor]
        if not isinstance(space, ProductSpace) or len(factors) < len(found):
            return None
        return (
            Tensor(*factors) if space.total is None else TotalDegree(*factors, degree=space.total)
        )

    @property
    @override
    def _inner_product(self) -> InnerProduct:
        return ProductWeight(self._finite_factors)

    @override
    def _new_evaluator(self, count: int) -> Evaluator:
        if self._space.total is not None:
            return SomeProducts(self, self._every_vector)
        factors = [factor._evaluator(factor._space.size) for factor in self._finite_factors]
        return LocalEvaluator.of_product(self, factors) or AllProducts(self, self._every_vector)

    @override
    def _factored(self, positions: Positions) -> Factored:
        return Factored(self._finite_factors, self._space.indices.at(positions))

    @property
    def _every_vector(self) -> Factored:
        return Factored(self._finite_factors, self._space.indices.positions)

    @override
    def _region(self, count: int, otherwise: Region | None) -> Region:
        others = (otherwise and otherwise.factors) or [None] * len(self._finite_factors)
        pairs = zip(self._finite_factors, others, strict=True)
        return Region(count, factors=[f._region(f._space.size, other) for f, other in pairs])

    @override
    def _log_norms(self, count: int, region: Region) -> Floats:
        return log_norms_of_products(self._every_vector, region)

    @property
    @override
    def _labels(self) -> Labels:
        factors = self._finite_factors

        def degrees(n: int) -> list[int]:
            (row,) = self._space.indices.at(np.array([n]))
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
        for parent in self._given_bases:
            require_one_field(self._given_bases[0], parent)


@final
@explained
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
        return self._given_bases

    @property
    @override
    def _factor_bases(self) -> list[Basis]:
        return self._given_bases

    @property
    @override
    def _has_even_weights(self) -> bool:
        return all(factor._has_even_weights for factor in self._given_bases)

    @cached_property
    @override
    def _graded_relative(self) -> Basis | None:
        """The product of the factors' relatives, if each has one or is graded itself."""
        found = [f if f._is_graded else f._graded_relative for f in self._given_bases]
        is_new = all(isinstance(f, Basis) for f in found) and found != self._given_bases
        return Tensor(*found) if is_new else None

    @cached_property
    @override
    def _space(self) -> ProductSpace:
        return ProductSpace.of([factor._space for factor in self._given_bases])

    @cached_property
    @override
    def _axis_lengths(self) -> tuple[int, ...]:
        return self._space.indices.sides


@final
@explained
@attrs.frozen(slots=False, init=False)
class TotalDegree(_OfFactors, Generic[*Ts]):
    """The products of graded bases up to a total degree, in the order 1, x, y, x^2, xy, y^2, ..."""

    _symbol = "(+)"

    factors: tuple[*Ts]
    degree: int = attrs.field(kw_only=True)

    def __init__(self, *factors: *Ts, degree: SupportsIndex) -> None:
        self._take(factors)
        object.__setattr__(self, "degree", whole_degree(degree))
        _require_countable(self.degree, len(factors))
        for factor in self._given_bases:
            has_degrees = factor._degrees.covers(Degrees(0, self.degree + 1))
            if not (factor._is_graded and has_degrees):
                raise BasisError(
                    f"{factor!r} does not have a vector of each degree from 0 to {self.degree}: "
                    "give graded families such as Legendre(), unsliced, or use Tensor"
                )

    @cached_property
    def indices(self) -> tuple[tuple[int, ...], ...]:
        """For each vector, its degree in each variable."""
        return tuple(self._unlisted_indices)

    @property
    def _unlisted_indices(self) -> Unlisted:
        return Unlisted(self._space.indices)

    @cached_property
    @override
    def _finite_factors(self) -> list[Basis]:
        return [factor[: self.degree + 1] for factor in self._given_bases]

    @cached_property
    @override
    def _space(self) -> ProductSpace:
        return ProductSpace.up_to(self.degree, len(self._given_bases), self._scalar_field)


def _require_countable(degree: int, variables: int) -> None:
    """The vectors may be too many to list, as in the parent of a `Selection`, but not to number."""
    limits._require("float_length", degree + variables, "degree and variables add up to {}")
    is_beyond = min(degree, variables) > _POSITION_BITS  # Then there are over 2 to that power.
    if is_beyond or math.comb(degree + variables, degree).bit_length() > _POSITION_BITS:
        raise LimitError(
            f"degree {degree:,} in {variables:,} variables has over 2^{_POSITION_BITS} vectors, "
            "which cannot be numbered: lower the degree"
        )


def require_room(degree: int, variables: int) -> None:
    """Refuse a total degree whose table of indices would be too large."""
    _require_countable(degree, variables)
    MultiIndices((degree + 1,) * variables, degree).require_room()
