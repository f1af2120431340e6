"""What every basis is: an immutable value that spans a space and can be sliced by degree."""

from __future__ import annotations

import inspect
import sys
from collections.abc import Iterator
from fractions import Fraction
from functools import cached_property
from typing import TYPE_CHECKING, ClassVar, Self, TypeVar

import attrs
from flint import fmpq_poly
from typing_extensions import override

from groupoid import limits
from groupoid._numbers.algebra import RATIONAL, SYMBOLIC, Algebra
from groupoid._numbers.lazy import is_expression, is_irrational
from groupoid._numbers.reading import brief, integer, rational
from groupoid._numbers.writing import latex_text, literal
from groupoid.bases import _frozen, _making, _state
from groupoid.bases._space import Degrees, Space
from groupoid.errors import BasisError, SpaceError, UnavailableError, WrongTypeError

B = TypeVar("B", bound="Basis")

_PARITY_PROBE = 32
"""How many vectors must show parity for a slice by parity. Others are checked when used."""


class _Declared:
    """Takes a class of bases through attrs or `dataclass` with its behaviour as a value intact."""

    _value_methods: ClassVar[dict[str, object]]

    @override
    def __init_subclass__(cls) -> None:
        # Generated methods would ignore the slice, and most decorators spare a class's own.
        if "_value_methods" not in vars(cls):  # To add slots, they make the class a second time.
            names = "__eq__", "__ne__", "__hash__", "__repr__"
            cls._value_methods = {name: getattr(cls, name) for name in names}
        cls._pin_value_methods()

    @classmethod
    def __attrs_init_subclass__(cls) -> None:
        cls._pin_value_methods()
        if init := vars(cls).get("__init__"):
            type.__setattr__(cls, "__init__", _making.explaining(init))

    @classmethod
    def _pin_value_methods(cls) -> None:
        for name, method in cls._value_methods.items():
            setattr(cls, name, method)


@attrs.frozen(slots=False, eq=False, repr=False)
class Basis(_Declared):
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

    def __getitem__(self, positions: slice) -> Self:
        """The vectors at these positions: `[:5]`, `[2:]`, or with parity `[::2]` and `[1::2]`."""
        if not isinstance(positions, slice):
            raise WrongTypeError(
                f"a basis takes a slice such as [:5], not [{brief(positions)}]: "
                "for one vector use Coordinates.unit(basis, i), for an element arrow.matrix[i, j]"
            )
        degrees = self._select(positions)
        if degrees == self._degrees:
            return self
        if not self._is_graded:
            raise BasisError(
                f"{self!r} cannot be sliced, because its vectors do not ascend by degree: "
                "make a smaller basis instead"
            )
        if degrees.step == 2:
            self._require_parity(min(degrees.stop or _PARITY_PROBE, _PARITY_PROBE))
        return self._with_degrees(degrees)

    @override
    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Basis):
            return NotImplemented
        return self is other or self._key == other._key

    @override
    def __hash__(self) -> int:
        return self._hash

    @override
    def __repr__(self) -> str:
        return self._source_text

    @override
    def __reduce__(self) -> tuple[object, ...]:
        degrees = self._degrees  # First, so that the state is frozen.
        return _restore, (type(self), self._state(), degrees)

    # What each kind of basis says about itself.

    @property
    def _all_degrees(self) -> Degrees:
        """The degrees before any slicing."""
        return Degrees()

    @property
    def _is_graded(self) -> bool:
        """Whether the vectors ascend by degree, one to each."""
        return True

    @property
    def _is_polynomial(self) -> bool:
        return True

    @cached_property
    def _is_symbolic(self) -> bool:
        """Whether the vectors can be computed only with SymPy."""
        return any(map(is_irrational, self._state().values()))

    @property
    def _is_orthonormal(self) -> bool:
        """Whether the vectors are those of a rational basis, each divided by its norm."""
        return False

    def _vectors(self) -> Iterator[fmpq_poly]:
        """The vectors of a finite rational basis, in the monomials or the standard basis."""
        raise NotImplementedError

    def _has_parity(self, stop: int) -> bool:
        """Whether each vector of degree below `stop` is even or odd, as its degree is."""
        return False

    def _label(self, degree: int | str) -> str:
        return f"{self._symbol or type(self).__name__}_{degree}"

    def _latex_label(self, degree: int | str) -> str:
        letter = self._symbol.replace("*", "^*") or latex_text(type(self).__name__)
        return f"{letter}_{{{degree}}}"

    # What follows from that.

    @cached_property
    def _degrees(self) -> Degrees:
        self._freeze()
        return self._all_degrees

    def _freeze(self) -> None:
        """Refuse every change from now on. It is called when the basis is first used."""
        _frozen.guard(type(self))

    @cached_property
    def _space(self) -> Space:
        return Space(self._degrees, self._is_polynomial)

    @property
    def _is_rational(self) -> bool:
        return not (self._is_symbolic or self._is_orthonormal)

    @property
    def _algebra(self) -> Algebra:
        return SYMBOLIC if self._is_symbolic else RATIONAL

    @cached_property
    def _is_alternating(self) -> bool:
        """Whether the vectors kept have definite parity, as far as can be seen."""
        stop = self._degrees.stop
        return self._has_parity(
            stop if stop and stop <= limits.current("exact_length") else _PARITY_PROBE
        )

    @property
    def _kept_degrees(self) -> range:
        """The degrees of a finite basis."""
        assert self.dimension is not None
        return self._first_degrees(self.dimension)

    def _first_degrees(self, count: int) -> range:
        """The degrees of the first `count` vectors, about to be computed."""
        degrees = self._degrees.first(count)
        if degrees.step == 2:
            self._require_parity(degrees.stop - 1)
        return degrees

    def _with_degrees(self, degrees: Degrees) -> Self:
        return _restore(type(self), self._state(), degrees)

    def _head(self, count: int) -> Self:
        """The first `count` vectors."""
        return self if count == self.dimension else self[:count]

    def _require_whole(self) -> None:
        if self._degrees != self._all_degrees:
            whole, cut = self._with_degrees(self._all_degrees), self._degrees
            raise UnavailableError(
                f"replacing fields of {self!r} would lose its slice: replace them in {whole!r}, "
                f"and slice the result with {cut.slice_from(self._all_degrees)}"
            )

    def _require_parity(self, stop: int) -> None:
        if not self._has_parity(stop):
            raise BasisError(
                f"{self!r} has no definite parity (its vectors are not alternately even and odd), "
                "so it cannot be split into even and odd degrees: keep every degree"
            )

    def _select(self, positions: slice) -> Degrees:
        """The degrees at these positions."""
        parts = (positions.start, positions.stop, positions.step)
        start, stop, step = (None if p is None else integer(p, "a slice bound") for p in parts)
        text = ":".join("" if p is None else str(p) for p in (start, stop, step)).removesuffix(":")
        own, step = self._degrees, 1 if step is None else step
        if step < 1 or step * own.step > 2:
            raise BasisError(
                f"{self!r}[{text}] would step through the degrees by {step * own.step}: "
                "step by 1 for every degree, or by 2 for one parity"
            )
        if own.size is not None:
            start, stop, _ = slice(start, stop).indices(own.size)
        elif min(start or 0, stop or 0) < 0:
            raise BasisError(
                f"{self!r}[{text}] counts from the end of a basis that has none: "
                "use positions from 0 up"
            )
        start = start or 0
        if stop is not None and stop <= start:
            raise BasisError(f"{self!r}[{text}] is empty: keep at least one vector, as in [:1]")
        size = None if stop is None else (stop - start - 1) // step + 1
        return Degrees.of(own.start + start * own.step, size, step * own.step)

    def _state(self) -> dict[str, object]:
        """The parameters and options, however a subclass chose to declare them."""
        return _state.of(self)

    @cached_property
    def _key(self) -> tuple[object, ...]:
        return type(self), self._degrees, *_state.comparable(self._state())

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
        given = self._given()
        arguments: list[str] = []
        for position, parameter in enumerate(inspect.signature(type(self)).parameters.values()):
            if parameter.name in given:
                named = position > len(arguments) or parameter.kind is parameter.KEYWORD_ONLY
                arguments.append(f"{parameter.name}=" * named + _source(given[parameter.name]))
        call = f"{type(self).__name__}({', '.join(arguments)})"
        whole = self._degrees == self._all_degrees
        return call if whole else call + self._degrees.slice_from(self._all_degrees)

    def _given(self) -> dict[str, object]:
        """The arguments that rebuild this basis, by name, without those at their defaults."""
        return {argument: getattr(self, name) for argument, name in _state.given(self).items()}


def _restore(cls: type[B], state: dict[str, object], degrees: Degrees) -> B:
    _frozen.guard(cls)
    basis = object.__new__(cls)
    for name, value in (state | {"_degrees": degrees}).items():
        object.__setattr__(basis, name, value)
    return basis


def _source(value: object) -> str:
    if isinstance(value, Fraction):
        return literal(rational(value))
    if isinstance(value, tuple):
        return f"({', '.join(map(_source, value))}{',' * (len(value) == 1)})"
    return str(value) if is_expression(value) else repr(value)


def require_basis(value: object, role: str) -> None:
    """Refuse anything but a basis."""
    if isinstance(value, Basis) and type(value)._vectors is not Basis._vectors:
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
    if first._space != second._space:
        cure = (
            "give both the same degrees, by slicing or sizing them alike (one vector can also be "
            "converted from a finite basis to an unbounded one, and on)"
            if first._is_polynomial == second._is_polynomial is True
            else "choose two bases of one space"
        )
        raise SpaceError(
            f"{first!r} spans {first._space}, but {second!r} spans {second._space}: {cure}"
        )
