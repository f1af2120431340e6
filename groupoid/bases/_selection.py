"""Some or all of another basis's vectors, in any order."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Callable, Hashable, Iterable
from itertools import count as counting
from typing import Any, Self, SupportsIndex

import attrs
import numpy as np
from typing_extensions import override

from groupoid._kernels.extended_float import Floats
from groupoid._linear import thresholds
from groupoid._linear.change import Change
from groupoid._linear.composite import Positions, Product
from groupoid._linear.degrees import Degrees
from groupoid._linear.elementary import Gather
from groupoid._linear.evaluation import Evaluator
from groupoid._linear.node import Factored, Node, Reference, is_same
from groupoid._linear.operator import Operator
from groupoid._linear.region import Region
from groupoid._linear.restriction import Restriction
from groupoid._linear.sequence import Interval
from groupoid._linear.space import Space
from groupoid._runtime.properties import cached_property
from groupoid._scalars import rings
from groupoid._scalars.reading import brief, integer
from groupoid._spaces.product import ProductSpace
from groupoid._spaces.subspace import Span
from groupoid.bases._basis import Basis
from groupoid.bases._constructed import Constructed
from groupoid.bases._declaring import WHOLE, DefaultProperty, Part
from groupoid.bases._indices import Indices, finder, indices_of, no_indices
from groupoid.bases._labels import Joined, Labels
from groupoid.bases._making import explained
from groupoid.bases._naming import Nameable
from groupoid.bases._product_values import SomeProducts, SomeRows, log_norms_of_products
from groupoid.bases._requiring import require_basis
from groupoid.bases._user_defined import UserDefined
from groupoid.errors import BasisError, OutOfRangeError, WrongTypeError


class Chosen(Basis):
    """The vectors of `_whole` at `_positions`. A subclass states those two.

    Its parent in the tree has the same vectors in ascending order: a smaller basis like `_whole`
    if there is one, and otherwise a basis of their span.
    """

    @property
    def _whole(self) -> Basis:
        """A finite basis, which may be too large to list."""
        raise NotImplementedError

    @property
    def _positions(self) -> Positions:
        raise NotImplementedError

    @property
    def _unlisted_indices(self) -> Indices | None:
        every = indices_of(self._whole)
        return None if every is None else [every[i] for i in self._positions.tolist()]

    @cached_property
    def _ascending(self) -> Positions:
        return np.sort(self._positions)

    @cached_property
    @override
    def _parent_basis(self) -> Basis | None:
        if alike := smaller_alike(self._whole, self._ascending):
            return alike
        if type(self) is Selection and np.array_equal(self._positions, self._ascending):
            return None if self.name is None else self._in_order(self._whole)
        return self._in_order(self._whole)

    def _in_order(self, whole: Node) -> Selection:
        made = object.__new__(Selection)
        vars(made).update(parent=whole, keys=tuple(self._ascending.tolist()))
        return made

    @cached_property
    def _simpler(self) -> Selection | None:
        """Vectors with the same span and simpler numbers, since square roots would be slow."""
        whole = self._whole._simplest_spanning(self._ascending)
        return None if is_same(whole, self._whole) else self._in_order(whole)

    @override
    def _to_parent(self, count: int) -> Operator:
        if self._parent_basis:
            return self._moving(np.searchsorted(self._ascending, self._positions), count)
        if (simpler := self._simpler) is None:
            return self._span.in_reference
        outwards = self._moving(self._positions, self._whole._space.size)
        within = Restriction(outwards.inverse(), Change(simpler._whole, self._whole), outwards)
        return Product([Change(Reference(self._space), simpler), within])

    @property
    @override
    def _same_vectors(self) -> Node:
        return self._parent_basis._same_vectors if self._parent_basis else self

    @cached_property
    @override
    def _ambient(self) -> tuple[Node, Operator] | None:
        whole = self._whole
        return (
            None
            if self._parent_basis
            else (whole, self._moving(self._positions, whole._space.size))
        )

    def _moving(self, places: Positions, height: int) -> Gather:
        count = len(places)
        return Gather((height, count), places, np.arange(count), rings.of(self._scalar_field))

    @cached_property
    def _span(self) -> Span:
        assert self._ambient is not None
        return Span(*self._ambient, self._scalar_ring)

    @cached_property
    @override
    def _space(self) -> Space:
        if alike := self._parent_basis or self._simpler:
            return alike._space
        whole = self._whole
        is_quick = (
            whole._is_exact and not whole._is_rounded and whole._space.size <= thresholds.TINY
        )
        return self._span.space(may_be_monomials=is_quick)

    @property
    @override
    def _all_degrees(self) -> Degrees:
        return self._space.degrees

    @override
    def _require_reducible(self) -> None:
        self._whole._checked()

    @override
    def _factored(self, positions: Positions) -> Factored | None:
        return self._whole._factored(self._positions[positions])

    @override
    def _new_evaluator(self, count: int) -> Evaluator:
        if factored := self._whole._factored(self._positions):
            return SomeProducts(self, factored)
        return SomeRows(self, self._whole._evaluator(self._whole._space.size), self._positions)

    @property
    @override
    def _home_interval(self) -> Interval | None:
        return self._whole._home_interval

    @override
    def _region(self, count: int, otherwise: Region | None) -> Region | None:
        return self._whole._region(self._whole._space.size, otherwise)

    @override
    def _log_norms(self, count: int, region: Region) -> Floats:
        if factored := self._whole._factored(self._positions):
            return log_norms_of_products(factored, region)
        return self._whole._log_norms(self._whole._space.size, region)[self._positions]

    @property
    def _chosen_labels(self) -> Labels:
        """Each vector keeps the label that it has in `_whole`."""
        own, theirs = self._kept_degrees, self._whole._kept_degrees
        return Joined.of([self._whole._labels], lambda n: [theirs[self._positions[own.index(n)]]])


def smaller_alike(whole: Basis, ascending: Positions) -> Basis | None:
    """The basis like `whole` that has just these vectors: all, a slice, or a lower total degree."""
    count, first, last = len(ascending), int(ascending[0]), int(ascending[-1])
    space, is_leading = whole._space, last == count - 1
    if count == whole.dimension:
        return whole
    if whole._is_graded and is_leading:
        return whole[:count]
    if whole._is_graded and space.has_degrees and space.degrees.first(2) == range(2):
        is_every_other = first < 2 and np.array_equal(ascending, range(first, last + 1, 2))
        return (
            whole[first : last + 1 : 2] if is_every_other and whole._has_parity(last + 1) else None
        )
    if is_leading and isinstance(space, ProductSpace) and space.total is not None:
        variables = len(space.factors)
        total = next(d for d in counting() if math.comb(d + variables, d) >= count)
        smaller = ProductSpace.up_to(total, variables, space.field)
        return whole._in_space(smaller, 0) if smaller.size == count else None
    return None


@attrs.frozen(slots=False, init=False)
class _WithKeys(Constructed):
    parent: Basis
    keys: tuple[int, ...]
    _name: str | None = attrs.field(default=None, kw_only=True, alias="_name")

    def __attrs_post_init__(self) -> None:
        self._take(self.parent, self.keys)

    def __post_init__(self) -> None:
        """A dataclass calls this, if it declares `parent` and `keys`."""
        self._take(self.parent, self.keys)

    def _take(self, parent: Basis, keys: Iterable[object]) -> None:
        require_basis(parent, "the parent")
        parent._nesting.require_room()
        positions = _read_keys(parent, keys)
        cut = parent if parent.dimension else parent[: max(positions) + 1]
        object.__setattr__(self, "parent", cut)
        object.__setattr__(self, "keys", positions)


@explained
class Selection(Nameable, Chosen, UserDefined, _WithKeys):
    """Some or all of the vectors of `parent`, in any order. It costs only the vectors chosen.

    With all of them it is a basis of the parent's space, and converting only moves numbers. With
    fewer it is a basis of their span, and `convert` passes in and out. Subclass it to give the
    basis a static type of its own.

    Parameters
    ----------
    parent
        Any basis. An unbounded one is cut after the last vector chosen.
    keys
        One for each vector: its position in `parent`, or a member of `parent.indices`. In a
        `Tensor` a key may be a tuple of positions. The attribute `keys` holds the positions.
    name
        What the vectors are called: with "b" they print as b_0, b_1, ... By default each keeps its
        label. It counts for equality.

    Examples
    --------
    >>> from groupoid import Coordinates, convert
    >>> from groupoid.bases import Legendre, Monomial, Zernike
    >>> descending = Selection(Monomial(), [2, 1, 0])
    >>> print(convert(Coordinates(Legendre(), [0, 0, 1]), descending))
    3/2 x^2 - 1/2 x^0
    >>> Selection(Zernike(4), [(2, 0), (4, 0)]).keys
    (4, 12)
    """

    def __init__(
        self,
        parent: Basis,
        keys: Iterable[SupportsIndex | Hashable],
        name: str | None = None,
        *,
        _part: Part = WHOLE,
        _name: str | None = None,
    ) -> None:
        object.__setattr__(self, "_part", _part)
        self._take(parent, keys)
        self._take_name(_name if name is None else name)

    @DefaultProperty
    def indices(self) -> tuple[Any, ...]:
        """The parent's index of each vector, if the parent has `indices`."""
        if (found := self._unlisted_indices) is None:
            raise no_indices(self)
        return tuple(found)

    @property
    @override
    def _whole(self) -> Basis:
        return self.parent

    @cached_property
    @override
    def _positions(self) -> Positions:
        return np.array(self.keys, np.intp)

    @cached_property
    @override
    def _given_values(self) -> list[Any]:
        """The keys are no numbers of the vectors, and may be very many."""
        return [value for name, value in self._state().items() if name != "keys"]

    @property
    @override
    def _labels(self) -> Labels:
        is_named = isinstance(self._state().get("_name"), str)
        by_position = attrs.evolve(super()._labels, index=self._kept_degrees.index)
        return by_position if is_named else self._chosen_labels

    @override
    def _restricted(self, degrees: Degrees) -> Self:
        if degrees != self._degrees:
            raise BasisError(
                "a Selection cannot be sliced, because its vectors need not ascend by degree: "
                "slice its keys, as in Selection(basis.parent, basis.keys[:3])"
            )
        return self


def _read_keys(parent: Basis, keys: Iterable[object]) -> tuple[int, ...]:
    if isinstance(keys, str | set | frozenset | dict) or not isinstance(keys, Iterable):
        raise WrongTypeError(f"the keys must be a sequence such as [2, 1, 0], not {brief(keys)}")
    given: list[Any] = keys.tolist() if isinstance(keys, np.ndarray) and keys.ndim else list(keys)
    if not given:
        raise BasisError("there are no keys: choose at least one vector")
    is_plain = set(map(type, given)) == {int}
    positions = given if is_plain else list(map(_KeyReader(parent), given))
    size = parent.dimension
    if min(positions) < 0 or max(positions) >= (size or math.inf):
        stray = next(p for p in positions if not 0 <= p < (size or math.inf))
        last = f"to {size - 1}" if size else "up"
        raise OutOfRangeError(f"{parent!r} has no vector {brief(stray)}: count from 0 {last}")
    if len(set(positions)) < len(positions):
        position, _ = Counter(positions).most_common(1)[0]
        key = given[positions.index(position)]
        raise BasisError(
            f"the vector {brief(key)} is chosen twice, so they are dependent: drop one"
        )
    return tuple(positions)


class _KeyReader:
    """From a key to its position."""

    def __init__(self, parent: Basis) -> None:
        self._parent = parent

    def __call__(self, key: object) -> int:
        if isinstance(key, np.ndarray | list | tuple):
            key = tuple(integer(x, "a part of a key") for x in key)
        elif not isinstance(key, str):
            return integer(key, "a key (for a mask use numpy.flatnonzero)")
        try:
            return self._find(key)
        except (KeyError, ValueError, TypeError):
            first = indices_of(self._parent)
            other = f", or one of its .indices such as {first[-1]!r}" if first else ""
            raise OutOfRangeError(
                f"{self._parent!r} has no vector {brief(key)}: give a position{other}"
            ) from None

    @cached_property
    def _find(self) -> Callable[[Any], int]:
        if (indices := indices_of(self._parent)) is not None:
            return finder(indices)
        return lambda key: int(np.ravel_multi_index(key, self._parent._axis_lengths))
