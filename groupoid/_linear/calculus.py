"""The derivative, the integral and the product with a function, between bases of any space."""

from __future__ import annotations

from collections.abc import Hashable, Iterator
from functools import partial
from typing import Self, TypeAlias

import attrs
from typing_extensions import override

from groupoid import limits
from groupoid._linear import columns as arrays
from groupoid._linear import sizes
from groupoid._linear.change import Change
from groupoid._linear.columns import Columns
from groupoid._linear.composite import Product
from groupoid._linear.elementary import Gather
from groupoid._linear.embedding import given_in_ambient
from groupoid._linear.map import Intrinsic
from groupoid._linear.multiplication import Multiplication
from groupoid._linear.node import Node, Reference
from groupoid._linear.operator import Operator
from groupoid._linear.space import OR_PROJECT, Key, Space, Terms
from groupoid._linear.unwind import Walk
from groupoid._matrices.elements import Elements
from groupoid._runtime.properties import cached_property
from groupoid._scalars import rings
from groupoid._scalars.expression import Exact
from groupoid._scalars.rings import FLOATS, Ring, Scalar
from groupoid.errors import SpaceError

_MORE_PIECES = "give the target a higher degree, more breaks, or less continuity at them"


@attrs.frozen
class Derivative:
    """The derivative of some order. That of order 0 is the inclusion."""

    order: int
    points = ()

    @property
    def growth(self) -> int:
        """By how much it raises the degree of a polynomial."""
        return -self.order

    def __call__(self, space: Space, terms: Terms, ring: Ring) -> Terms:
        return space.derivative(terms, self.order, ring) if self.order else terms


@attrs.frozen
class Integral:
    """The antiderivative that is zero at `start`."""

    start: Exact
    growth = 1

    @property
    def points(self) -> tuple[Exact, ...]:
        return (self.start,)

    def __call__(self, space: Space, terms: Terms, ring: Ring) -> Terms:
        return space.integral(terms, ring.scalar(self.start), ring)


Action: TypeAlias = Derivative | Integral | Multiplication


class Calculus(Intrinsic):
    """An action on the functions of the source's space. Every result must lie in the target's."""

    def __init__(self, target: Node, source: Node, action: Action) -> None:
        super().__init__(target, source)
        self.action = action
        self.degree_rise = 0 if self.height else action.growth
        self.ring = rings.joined(self.ring, _ring_of(action, source._space))
        if isinstance(action, Multiplication):
            self.is_exact &= action.basis._is_exact
            self.has_costly_matrix = action.is_long

    @override
    def with_ends(self, target: Node, source: Node) -> Self:
        return type(self)(target, source, self.action)

    @override
    def _visit(self, columns: Columns, ring: Ring) -> Columns:
        if ring is FLOATS and self._through_the_whole:
            return self._through_the_whole.apply(columns, ring)
        if ring is FLOATS:
            return self.source._space.calculus_in_floats(self, columns)
        return self._in_references(len(columns)).apply(columns, ring)

    @cached_property
    def _through_the_whole(self) -> Product | None:
        """If the source is chosen from a basis whose results all fit: by that one's fast method."""
        match given_in_ambient(self.source):
            case top, whole, Gather() as choice if self._surely_fits(whole._space):
                return Product(
                    [self.with_ends(self.target, whole), choice, Change(top, self.source)]
                )
        return None

    def _surely_fits(self, space: Space) -> bool:
        return self.target._space.surely_holds(space, self.action)

    @override
    def _matrix(self, width: int, ring: Ring) -> Walk[Elements]:
        product, ring = self._in_references(width), self.narrowed(ring)
        action = product.parts[1]
        sizes.require_unpacked(action.height or 0, action.width or 0, ring)
        return product.matrix(ring, width)

    def _in_references(self, length: int) -> Product:
        """The action between the reference bases, for as much of each end as this length needs."""
        here, there = self.source._space, self.target._space
        width = length if self.source._is_graded else here.size
        height = there.dimension
        if self.target._is_graded:
            top = here.keys(width)[-1] + self.action.growth
            height = there.degrees.count_below(top + 1) or 1
        acting = _OnTerms(there, here, (height or 0, width), self.action)
        into, out_of = Change(Reference(here), self.source), Change(self.target, Reference(there))
        return Product([out_of, acting, into])

    def require_fit(self) -> None:
        """Refuse a target that does not hold every result."""
        here, there = self.source._space, self.target._space
        if not here.meets(there):
            raise SpaceError(
                f"{self.target!r} cannot hold the results from {self.source!r}, because no "
                f"function lies both in {there} and in {here}: give both ends one kind of function"
            )
        if there.has_degrees and not here.is_univariate:
            raise SpaceError(
                f"{self.target!r} cannot hold the results from {self.source!r}, which are made of "
                "pieces: give a target of splines, or convert a single piece to a polynomial first"
            )
        if self._surely_fits(here) or self._through_the_whole:
            return
        if there.dimension is None and there.degrees.step == 1:
            return
        if here.dimension is None and there.dimension is not None:
            raise self._too_small("the source is unbounded", "slice the source, or use a target")
        action = self.action
        if isinstance(action, Multiplication) and action.is_long and self._has_every_degree:
            if (top := here.keys(here.size)[-1] + action.growth) >= there.size:
                raise self._too_small(
                    f"one has a term of degree {top}", "use a larger target, or one"
                )
            return
        for key in self._keys_to_check():
            image = self.action(here, reference_vector(here, key, self.ring), self.ring)
            rest = there.split(image, self.ring)[1]
            if stray := [key for key, value in rest.items() if value != 0]:
                words = there.term_in_words(stray[-1])
                reason = f"one has a term of {words}" if words else "one lies outside its span"
                raise self._too_small(reason, "use a larger target, or one")

    @property
    def _has_every_degree(self) -> bool:
        """Whether the degree of a result is enough to tell if the target holds it."""
        here, there = self.source._space, self.target._space
        return (
            here.has_degrees
            and there.has_degrees
            and there.degrees.step == 1
            and not there.degrees.start
        )

    def _keys_to_check(self) -> Iterator[Key]:
        """Some reference vectors of the source. If their images fit the target, all images do."""
        here, there = self.source._space, self.target._space
        order = self.action.order if isinstance(self.action, Derivative) else 0
        limits._require("float_length", order, "the order is {}")
        # Modulo a prime, as many derivatives in a row as the order may be zero.
        keys = here.keys(here.dimension or 2 * order + 2)[::-1]
        if here.has_degrees:
            limits._require("float_length", keys[0] + 1, "the source has {} degrees")
        are_alike = here.has_degrees and there.has_degrees and not here.field.characteristic
        return iter(keys[:2] if are_alike else keys)

    def _too_small(self, reason: str, cure: str) -> SpaceError:
        can_project = self.action == Derivative(0) and not self.target._space.why_no_inner_product
        if self.target._space.is_local:
            cure = "slice the source" if self.source._space.dimension is None else _MORE_PIECES
            cure += OR_PROJECT * can_project
        else:
            cure += (
                f" that is unbounded and has every degree{OR_PROJECT * can_project}. "
                "To cut results short, make the map "
                "between unbounded bases and slice it; .between then moves it to any others"
            )
        return SpaceError(
            f"{self.target!r} cannot hold every result from {self.source!r}, because {reason}: "
            + cure
        )

    @cached_property
    @override
    def key(self) -> Hashable:
        return self.action, self.target._identity, self.source._identity

    @override
    def __reduce__(self) -> tuple[object, ...]:
        return Calculus, (self.target, self.source, self.action)


class _OnTerms(Operator):
    """An action, between the first reference vectors of two spaces."""

    def __init__(
        self, target: Space, source: Space, shape: tuple[int, int], action: Action
    ) -> None:
        super().__init__(*shape, _ring_of(action, source))
        self._keys, self._source, self._action = target.keys(shape[0]), source, action

    @override
    def _apply(self, columns: Columns, ring: Ring) -> Columns:
        return arrays.each(partial(self._image, ring), columns)

    def _image(self, ring: Ring, values: list[Scalar]) -> list[Scalar]:
        terms = self._action(self._source, self._source.terms(values, ring), ring)
        zero = ring.scalar(0)
        return [terms.get(key, zero) for key in self._keys]


def _ring_of(action: Action, space: Space) -> Ring:
    return (
        action.ring if isinstance(action, Multiplication) else rings.of(space.field, action.points)
    )


def reference_vector(space: Space, key: Key, ring: Ring) -> Terms:
    """The terms of a reference vector, in a ring."""
    return {term: ring.scalar(value) for term, value in space.reference_vector(key).items()}
