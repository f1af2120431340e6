"""What every basis is: an immutable value that spans a space and can be sliced by degree."""

from __future__ import annotations

import math
import sys
from collections.abc import Iterable, Iterator, Sequence
from fractions import Fraction
from functools import cached_property
from typing import TYPE_CHECKING, ClassVar, Self, TypeVar

import attrs
from typing_extensions import override

from groupoid import limits
from groupoid._definitions.definition import PARITY_PROBE, Definition, Interval, without_parity
from groupoid._runtime.lazy import is_expression, is_irrational
from groupoid._scalars import rings, scalars
from groupoid._scalars.expression import Exact
from groupoid._scalars.field import QQ, Field, require_field
from groupoid._scalars.reading import brief
from groupoid._scalars.rings import EXPRESSIONS, Ring
from groupoid._spaces.degrees import Degrees
from groupoid._spaces.space import Polynomials, Space
from groupoid.bases import _call_text, _frozen, _making, _showing, _slicing, _state
from groupoid.bases._declaring import Declared, Yielding
from groupoid.bases._labels import Labels
from groupoid.errors import BasisError, SpaceError, UnavailableError, WrongTypeError

B = TypeVar("B", bound="Basis")


class NoShapeError(UnavailableError, AttributeError):
    """Libraries that look for a `shape` must be able to find that there is none."""


@attrs.frozen(slots=False, eq=False, repr=False)
class Basis(Declared):
    """An ordered basis. Its class is its static type.

    Two bases are equal when their class, parameters, options and degrees are equal. A slice
    chooses degrees by position, and keeps the type:

    >>> from groupoid.bases import Legendre
    >>> odd = Legendre()[1:8:2]
    >>> odd, odd.dimension
    (Legendre()[1:8:2], 4)

    To define a basis, subclass `VectorBasis`, `RecurrenceBasis` or `FormulaBasis`.
    """

    __iter__: ClassVar[None] = None

    _symbol: ClassVar[str] = ""
    """The letter that labels the vectors; the class name if empty."""

    _is_unbounded: ClassVar[bool] = False
    """Whether every basis of this class has a vector of each degree until it is sliced."""

    if not TYPE_CHECKING:  # Hidden, because to a checker it is what it is for any object.

        @property
        def __class__(self) -> type[Self]:
            # `attrs.evolve` and `dataclasses.replace` call this class with the fields, which do
            # not hold the slice. They offer no hook, but both begin by asking for the class.
            if _making.is_remaker(sys._getframe().f_back):
                self._require_whole()
            return type(self)

    @cached_property
    def dimension(self) -> int | None:
        """The number of vectors, or `None` if there is no last one."""
        return self._degrees.size

    @Yielding
    def shape(self) -> tuple[int, ...]:
        """That of an array of one vector's coordinates: an axis for each factor of a `Tensor`."""
        if self.dimension is None:
            raise NoShapeError(f"{self!r} is unbounded, so it has no shape: slice it first")
        return self._axis_lengths

    @Yielding
    def field(self) -> Field:
        """The field of the scalars: `QQ`, unless the basis was reduced with `over`."""
        return self._scalar_field

    def over(self, field: Field) -> Self:
        """The same vectors reduced modulo a prime, if they are still a basis there."""
        require_field(field)
        if field == self._scalar_field:
            return self
        if self._scalar_field.characteristic:
            raise BasisError(
                f"{self!r} holds only residues, which do not determine numbers in {field}: "
                "start again from the basis over QQ"
            )
        if self._is_irrational:
            raise BasisError(
                f"{self!r} is not rational, so it has no residues in {field}: "
                "give it rational parameters, and a scaling without square roots"
            )
        return self._reduced(field)._checked()

    def __getitem__(self, positions: slice) -> Self:
        """The vectors at these positions: `[:5]`, `[2:]`, or with parity `[::2]` and `[1::2]`."""
        if not isinstance(positions, slice):
            raise WrongTypeError(
                f"a basis takes a slice such as [:5], not [{brief(positions)}]: "
                "for one vector use Coordinates.unit(basis, i), for an element arrow.matrix[i, j]"
            )
        degrees = _slicing.select(self, self._degrees, positions)
        if degrees == self._degrees:
            return self
        if not self._is_graded:
            raise BasisError(
                f"{self!r} cannot be sliced, because its vectors do not ascend by degree: "
                "make a smaller basis instead"
            )
        if degrees.step == 2 and not self._has_parity(
            min(degrees.stop or PARITY_PROBE, PARITY_PROBE)
        ):
            raise without_parity(self)
        return self._with_degrees(degrees)._checked()

    @override
    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Basis):
            return NotImplemented
        if self is other or self._key is other._key:
            return True
        if is_equal := self._key == other._key:
            vars(other)["_key"] = self._key  # The next comparison need not look at each node.
        return is_equal

    @override
    def __hash__(self) -> int:
        return self._hash

    @override
    def __repr__(self) -> str:
        return self._source_text

    @override
    def __reduce__(self) -> tuple[object, ...]:
        degrees = self._degrees  # First, so that the state is frozen.
        return restore, (type(self), self._state(), degrees, self._scalar_field)

    def _repr_latex_(self) -> str | None:
        return _showing.as_latex(self._definition, self._labels)

    # What each kind of basis says about itself.

    @property
    def _all_degrees(self) -> Degrees:
        """The degrees before any slicing."""
        return Degrees()

    @property
    def _is_graded(self) -> bool:
        """Whether the vectors ascend by degree, one to each. Unbounded bases all do."""
        return self._is_unbounded

    def _define(self) -> Definition:
        """What the methods need to know of the vectors."""
        raise NotImplementedError

    @cached_property
    def _space(self) -> Space:
        return Polynomials(self._degrees, self._scalar_field)

    @property
    def _is_irrational(self) -> bool:
        """Whether fractions cannot hold the vectors."""
        parts = _members(self._state().values())
        return any(x._is_irrational if isinstance(x, Basis) else is_irrational(x) for x in parts)

    @property
    def _axis_lengths(self) -> tuple[int, ...]:
        return (self.dimension or 0,)

    @property
    def _is_exact(self) -> bool:
        return all(parent._is_exact for parent in self._parent_bases)

    @property
    def _home_interval(self) -> Interval | None:
        """The part of the line that the basis was made for, if it says."""
        return None

    @property
    def _derived(self) -> Basis | None:
        """The family whose vector n - 1 is a multiple of the derivative of vector n, if known."""
        return None

    def _has_parity(self, stop: int) -> bool:
        """Whether each vector of degree below `stop` is even or odd, as its degree is."""
        return False

    @property
    def _labels(self) -> Labels:
        return Labels(self._symbol or type(self).__name__, is_word=not self._symbol)

    # What follows from that.

    @cached_property
    def _degrees(self) -> Degrees:
        self._freeze()
        return self._all_degrees

    def _freeze(self) -> None:
        """Refuse every change from now on. It is called when the basis is first used."""
        _frozen.guard(type(self))

    @cached_property
    def _scalar_field(self) -> Field:
        return QQ

    @cached_property
    def _definition(self) -> Definition:
        return self._define()

    @cached_property
    def _scalar_ring(self) -> Ring:
        is_plain = self._scalar_field.characteristic or not self._is_irrational
        return rings.of(self._scalar_field) if is_plain else EXPRESSIONS

    @cached_property
    def _exact_numbers(self) -> Sequence[Exact]:
        found: list[Exact] = []
        for part in _members(self._state().values()):
            if isinstance(part, Basis):
                found += part._exact_numbers
            elif type(part) in (int, Fraction) or is_expression(part):
                found.append(scalars.read(part))
        return found

    @property
    def _parent_bases(self) -> list[Basis]:
        return [part for part in _members(self._state().values()) if isinstance(part, Basis)]

    @property
    def _kept_degrees(self) -> range:
        """The degrees of a finite basis."""
        assert self.dimension is not None
        return self._degrees.first(self.dimension)

    def _with_degrees(self, degrees: Degrees) -> Self:
        return restore(type(self), self._state(), degrees, self._scalar_field)

    def _changed(self, **state: object) -> Self:
        """The same degrees of a basis with other values, unchecked, for some of its fields."""
        return restore(type(self), self._state() | state, self._degrees, self._scalar_field)

    def _reduced(self, field: Field) -> Self:
        """The same basis over a prime field, unchecked."""
        return restore(type(self), self._state(), self._degrees, field)

    def _checked(self) -> Self:
        """This basis, if it is one in its field. A very long one is checked as it is used."""
        is_in_reach = (self._degrees.stop or math.inf) <= limits.current("exact_length")
        if self._scalar_field.characteristic and is_in_reach:
            self._definition.require_reducible()
        return self

    def _require_whole(self) -> None:
        if self._scalar_field != QQ and not self._parent_bases:
            raise UnavailableError(
                f"replacing fields of {self!r} would lose its field: replace them in the basis "
                f"over QQ, and reduce the result with .over({self._scalar_field})"
            )
        if self._degrees != self._all_degrees:
            whole, cut = self._with_degrees(self._all_degrees), self._degrees
            raise UnavailableError(
                f"replacing fields of {self!r} would lose its slice: replace them in {whole!r}, "
                f"and slice the result with {cut.slice_from(self._all_degrees)}"
            )

    def _state(self) -> dict[str, object]:
        """The parameters and options, however a subclass chose to declare them."""
        return _state.of(self)

    @cached_property
    def _key(self) -> tuple[object, ...]:
        return type(self), self._degrees, self._scalar_field, *_state.comparable(self._state())

    @cached_property
    def _hash(self) -> int:
        try:
            return hash(self._key)
        except TypeError as error:
            raise WrongTypeError(
                f"a field of {self!r} is mutable ({error}): store a tuple instead"
            ) from None

    @cached_property
    def _source_text(self) -> str:
        call = _call_text.call(type(self), self._given())
        whole = self._degrees == self._all_degrees
        sliced = call if whole else call + self._degrees.slice_from(self._all_degrees)
        is_inherited = any(parent._scalar_field != QQ for parent in self._parent_bases)
        return (
            f"{sliced}.over({self._scalar_field})"
            if self._scalar_field != QQ and not is_inherited
            else sliced
        )

    def _given(self) -> dict[str, object]:
        """The arguments that rebuild this basis, by name, without those at their defaults."""
        return {argument: getattr(self, name) for argument, name in _state.given(self).items()}


def restore(cls: type[B], state: dict[str, object], degrees: Degrees, field: Field = QQ) -> B:
    _frozen.guard(cls)
    basis = object.__new__(cls)
    for name, value in (state | {"_scalar_field": field, "_degrees": degrees}).items():
        object.__setattr__(basis, name, value)
    return basis


def _members(values: Iterable[object]) -> Iterator[object]:
    """The values, with tuples opened."""
    for value in values:
        yield from _members(value) if isinstance(value, tuple) else (value,)


def require_basis(value: object, role: str) -> None:
    """Refuse anything but a basis."""
    if isinstance(value, Basis) and type(value)._define is not Basis._define:
        return
    if isinstance(value, type) and issubclass(value, Basis):
        raise WrongTypeError(
            f"{role} is the class {value.__name__}, not a basis: call it, as {value.__name__}(...)"
        )
    if not isinstance(value, Basis):
        raise WrongTypeError(f"{role} must be a basis such as Legendre(), not {brief(value)}")
    raise WrongTypeError(
        f"{value!r} has no vectors: subclass VectorBasis, RecurrenceBasis or FormulaBasis"
    )


def require_same_space(first: Basis, second: Basis) -> None:
    """Refuse two bases that no arrow joins."""
    here, there = first._space, second._space
    if here == there:
        return
    require_one_field(first, second)
    cure = "choose two bases of one space"
    if isinstance(here, Polynomials) and isinstance(there, Polynomials):
        cure = "give both the same degrees, by slicing or sizing them alike"
    passing = " (convert passes a single vector that lies in both)" if here.meets(there) else ""
    other = "a different one" if str(here) == str(there) else there
    raise SpaceError(f"{first!r} spans {here}, but {second!r} spans {other}: {cure}{passing}")


def require_one_field(first: Basis, second: Basis) -> None:
    if first._scalar_field != second._scalar_field:
        raise SpaceError(
            f"{first!r} is over {first._scalar_field}, but {second!r} is over "
            f"{second._scalar_field}: give both one field, as in basis.over(GF(7))"
        )
