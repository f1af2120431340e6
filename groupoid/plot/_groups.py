"""The named vectors that a picture shows: those of a basis, their images, or given coordinates."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple, SupportsIndex, TypeAlias

import numpy as np

from groupoid._kernels.extended_float import Array
from groupoid._linear.conditioning import quiet
from groupoid._scalars.reading import brief, integer
from groupoid._spaces.tuples import Tuples
from groupoid._values import display
from groupoid._values.conversion import convert, require_coordinates
from groupoid._values.coordinate_array import CoordinateArray
from groupoid._values.coordinates import Coordinates
from groupoid._values.linear import Linear
from groupoid.bases import Basis, Standard
from groupoid.errors import InputError, SpaceError, UnavailableError

Vector: TypeAlias = Coordinates[Any] | CoordinateArray[Any]
Vectors: TypeAlias = Vector | Sequence[Vector] | Mapping[str, Vector]

_USUAL = 6
"""Of a large basis, so many vectors show the pattern. A larger batch has no names."""

_WHOLE = 10
"""Matplotlib has this many colours, so a basis of this size is drawn whole."""

MOST = 40
"""The legend has no room for more vectors than this."""

_LONGEST_TITLE = 70
"""So many characters fit above a picture."""


class Group(NamedTuple):
    """Vectors that belong together. The batch runs along the last axis of the array."""

    title: str
    names: Sequence[str]
    """One for each vector, or none if they are too many."""
    vectors: CoordinateArray[Basis]

    @property
    def basis(self) -> Basis:
        return self.vectors.basis

    def entries(self) -> Array:
        """If the vectors are tuples, a row for each."""
        universe = self.basis._space.universe
        assert isinstance(universe, Tuples)
        with quiet():
            return convert(self.vectors, Standard(universe.dimension or 0)).values.T


class Scene(NamedTuple):
    """What is drawn in one space."""

    bases: Sequence[Group]
    given: Sequence[Group]
    is_image: bool = False
    """Whether a map was applied to it all, so that its `bases` are only the images of one."""


def of_bases(bases: Sequence[Basis], count: SupportsIndex | None) -> list[Group]:
    """The first vectors of each. Names that earlier bases have too get a prime for each of them."""
    groups, taken = [], list[set[str]]()
    for basis in bases:
        _require_beside(bases[0], basis)
        shown = _shown(basis, count)
        names = display.labels(basis, shown, as_latex=False)
        primes = sum(not earlier.isdisjoint(names) for earlier in taken)
        taken.append(set(names))
        if primes:
            primed = map(basis._labels.primed().text, basis._space.degrees.first(shown))
            names = [name.replace("'", "'" * primes) for name in primed]
        axes = basis._axis_lengths if basis.dimension else [shown]
        units = np.eye(basis.dimension or shown, shown).reshape(*axes, shown)
        groups.append(Group(_title(basis), names, CoordinateArray(basis, units)))
    return groups


def of_coordinates(given: Vectors, beside: Basis) -> list[Group]:
    named: list[tuple[str, object]]
    if isinstance(given, Mapping):
        named = [(str(name), c) for name, c in given.items()]
    else:
        listed = given if isinstance(given, list | tuple) else [given]
        named = [(f"v{i}" if len(listed) > 1 else "v", c) for i, c in enumerate(listed, 1)]
    if len(named) > _WHOLE:
        raise InputError(
            f"cannot name {len(named)} vectors: give up to {_WHOLE}, "
            "or a batch of them in one CoordinateArray"
        )
    return [_of_vector(name, c, beside) for name, c in named]


def image(linear_map: Linear[Any, Any], scene: Scene) -> Scene:
    def mapped(group: Group, title: str) -> Group:
        vectors = linear_map @ convert(group.vectors, linear_map.source)
        return Group(title, [f"L({name})" for name in group.names], vectors)

    return Scene(
        [mapped(group, "the image under the map L") for group in scene.bases],
        [mapped(group, f"L({group.title})") for group in scene.given],
        is_image=True,
    )


def require_real(values: Array, group: Group) -> Array:
    if values.imag.any():
        raise UnavailableError(
            f"cannot draw {group.title}, which is complex: "
            "draw its real part and its imaginary part, one at a time"
        )
    return values.real


def _of_vector(name: str, given: Any, beside: Basis) -> Group:
    require_coordinates(given)
    _require_beside(beside, given.basis)
    array = CoordinateArray.from_exact(given) if isinstance(given, Coordinates) else given
    columns = array._vectors()
    count = math.prod(columns.shape[1:])
    if not count or not np.isfinite(columns).all():
        raise InputError(f"cannot draw {name}: give at least one vector, with no nan or infinity")
    axes = array.basis._axis_lengths if array.basis.dimension else [len(columns)]
    vectors = CoordinateArray(array.basis, columns.reshape(*axes, count) * np.float64(1))
    if count > _USUAL:
        return Group(f"{name}, {count:,} vectors", [], vectors)
    return Group(name, [f"{name}[{i}]" for i in range(count)] if count > 1 else [name], vectors)


def _shown(basis: Basis, count: SupportsIndex | None) -> int:
    size = basis.dimension or math.inf
    if count is None:
        return int(size if size <= _WHOLE else _USUAL)
    shown = integer(count, "the count")
    if not 1 <= shown <= min(size, MOST):
        raise InputError(f"cannot draw {shown} vectors: give a count from 1 to {min(size, MOST)}")
    return shown


def _require_beside(first: Basis, other: Basis) -> None:
    if first != other and not first._space.meets(other._space):
        raise SpaceError(
            f"one picture cannot hold both {first._space} and {other._space}: "
            f"draw {brief(other)} in another"
        )


def _title(basis: Basis) -> str:
    text = repr(basis)
    return text if len(text) <= _LONGEST_TITLE else text[: _LONGEST_TITLE - 4] + " ..."
