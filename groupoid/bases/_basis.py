"""What every basis is: an immutable value that spans a space and can be sliced by degree."""

from __future__ import annotations

import math
from collections.abc import Hashable, Sequence
from fractions import Fraction
from typing import Any, ClassVar, Self, TypeVar

import attrs
from typing_extensions import override

from groupoid import limits
from groupoid._kernels.extended_float import Floats
from groupoid._linear import sizes
from groupoid._linear.degrees import PARITY_PROBE, Degrees
from groupoid._linear.elementary import Diagonal
from groupoid._linear.evaluation import ByRecurrence, Evaluator, FromParentTable, InBalls, Rescaled
from groupoid._linear.region import Region
from groupoid._linear.sequence import without_parity
from groupoid._linear.space import Space
from groupoid._runtime.cache import cached
from groupoid._runtime.lazy import is_expression, is_irrational, sympy
from groupoid._runtime.properties import cached_property
from groupoid._scalars import rings, scalars
from groupoid._scalars.field import QQ, Field, require_field
from groupoid._scalars.reading import brief
from groupoid._scalars.rings import EXPRESSIONS, RATIONALS, Ring
from groupoid._spaces.polynomials import Polynomials
from groupoid.bases import _call_text, _interning, _showing, _slicing, _state
from groupoid.bases._closed_forms import Equation, Expansion
from groupoid.bases._declaring import WHOLE, Declared, DefaultProperty, NoAttributeError, Part
from groupoid.bases._labels import Labels
from groupoid.bases._making import explained
from groupoid.bases._nesting import Nesting
from groupoid.errors import BasisError, WrongTypeError

B = TypeVar("B", bound="Basis")


@explained
@attrs.frozen(slots=False, eq=False, repr=False)
class Basis(Declared):
    """An ordered basis. Its class is its static type.

    Two bases are equal when their class, parameters, options and degrees are equal. A slice
    chooses degrees by position, and keeps the type:

    >>> from groupoid.bases import Legendre
    >>> odd = Legendre()[1:8:2]
    >>> odd, odd.dimension
    (Legendre()[1:8:2], 4)

    To define a basis, subclass `VectorBasis`, `RecurrenceBasis`, `FormulaBasis`, `ScaledBasis` or
    `TransformBasis`.
    """

    __iter__: ClassVar[None] = None

    _symbol: ClassVar[str] = ""
    """The letter that labels the vectors; the class name if empty."""

    _is_unbounded: ClassVar[bool] = False
    """Whether every basis of this class has a vector of each degree until it is sliced."""

    _part: Part = attrs.field(default=WHOLE, kw_only=True, alias="_part")
    """The slice and the field. It is an argument only so that `attrs.evolve` passes it on."""

    @cached_property
    def dimension(self) -> int | None:
        """The number of vectors, or `None` if there is no last one."""
        return self._degrees.size

    @DefaultProperty
    def shape(self) -> tuple[int, ...]:
        """The shape of one vector's coordinates, with an axis for each factor of a `Tensor`."""
        if self.dimension is None:
            raise NoAttributeError(f"{self!r} is unbounded, so it has no shape: slice it first")
        return self._axis_lengths

    @DefaultProperty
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
        return self._restricted(_slicing.select(self, self._degrees, positions))

    def _restricted(self, degrees: Degrees) -> Self:
        """Some of these degrees, if the basis can be sliced so."""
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
        return _interning.are_equal(self._identity, other._identity)

    @override
    def __hash__(self) -> int:
        if fault := self._key.fault:
            raise WrongTypeError(f"a field of {self!r} is mutable ({fault}): store a tuple instead")
        return hash(self._key)

    @override
    def __repr__(self) -> str:
        return self._source_text

    @override
    def __reduce__(self) -> tuple[object, ...]:
        degrees = self._degrees  # First, so that the state is frozen.
        return restore, (type(self), self._state(), self._part, degrees)

    def _repr_latex_(self) -> str | None:
        return _showing.as_latex(self, self._labels)

    # What each kind of basis says about itself, beside what it says as a `Node`.

    @property
    def _all_degrees(self) -> Degrees:
        """The degrees before any slicing."""
        return Degrees()

    @property
    @override
    def _is_graded(self) -> bool:
        return self._is_unbounded

    @cached_property
    def _is_irrational(self) -> bool:
        """Whether fractions cannot hold the vectors."""
        parts = self._given_values
        return any(x._is_irrational if isinstance(x, Basis) else is_irrational(x) for x in parts)

    @cached_property
    def _axis_lengths(self) -> tuple[int, ...]:
        """The axes of one vector's coordinates. That of an unbounded basis has the length 0."""
        return (self.dimension or 0,)

    @property
    def _labels(self) -> Labels:
        return Labels(self._symbol or type(self).__name__, is_word=not self._symbol)

    @property
    @override
    def _unscaled(self) -> Basis:
        return self

    @property
    def _renamed(self) -> Basis:
        """The basis that this is but for its type and its name."""
        return self

    def _require_reducible(self) -> None:
        """Refuse a finite basis whose vectors are not a basis modulo its prime."""

    def _new_evaluator(self, count: int) -> Evaluator:
        """A way to evaluate the first vectors in floats. A basis may have its own stable one."""
        parent = self._parent_basis
        if isinstance(parent, Basis) and not self._space.is_univariate:
            return FromParentTable(self, parent._evaluator(count), self._to_parent(count))
        if by_recurrence := ByRecurrence.of(self, count):
            return by_recurrence
        if isinstance(parent, Basis) and isinstance(factors := self._to_parent(count), Diagonal):
            return Rescaled(self, parent._evaluator(count), factors)
        return InBalls(self, count)

    def _expansions(self) -> Sequence[Expansion]:
        """Its formulas, or if it is normalised those of its vectors before that."""
        return ()

    def _equation(self) -> Equation | None:
        """The differential or difference equation that its vectors solve, if it is classical."""
        return None

    def _symmetric(self, above: bool) -> Basis | None:
        """A family q with parity, such that each p[n] here is a q[n] + b q[n-1].

        If `above` is false, each q[n] is a p[n] + b p[n-1] instead.
        """
        return None

    def _norm_formula(self, n: sympy.Symbol) -> tuple[sympy.Expr, sympy.Expr] | None:
        """If it is normalised: its weight's integral, and a vector's squared norm over that."""
        return None

    # What follows from that.

    @cached_property
    def _degrees(self) -> Degrees:
        self._freeze()
        degrees, every = self._part.degrees, self._all_degrees
        if self._part == WHOLE:
            return every
        whole = restore(type(self), self._state(), WHOLE, every)
        if not every.covers(degrees or every):
            raise BasisError(
                f"{whole!r} lacks degrees that the slice keeps: replace the fields first"
            )
        return whole._restricted(degrees or every).over(self._scalar_field)._degrees

    def _freeze(self) -> None:
        """Make the parameters final. It is called when the basis is first used."""

    @cached_property
    def _scalar_field(self) -> Field:
        return self._part.field

    @cached_property
    @override
    def _scalar_ring(self) -> Ring:
        is_plain = self._scalar_field.characteristic or not self._is_irrational
        return rings.of(self._scalar_field) if is_plain else EXPRESSIONS

    @cached_property
    @override
    def _is_exact(self) -> bool:
        return all(basis._is_exact for basis in self._given_bases)

    @cached_property
    @override
    def _is_rounded(self) -> bool:
        return any(basis._is_rounded for basis in self._given_bases)

    @cached_property
    @override
    def _longest_bits(self) -> int:
        own = sizes.longest_bits(map(scalars.read, self._given_numbers))
        return max([own, *(basis._longest_bits for basis in self._given_bases)])

    @cached_property
    def _free_symbols(self) -> frozenset[sympy.Symbol]:
        own = (x.free_symbols for x in self._given_numbers if is_irrational(x))
        return frozenset().union(*own, *(basis._free_symbols for basis in self._given_bases))

    @cached_property
    def _given_values(self) -> list[Any]:
        """The parameters and options, with tuples opened."""
        return list(_state.members(self._state().values()))

    @property
    def _given_numbers(self) -> list[Any]:
        return [x for x in self._given_values if type(x) in (int, Fraction) or is_expression(x)]

    @cached_property
    def _given_bases(self) -> list[Basis]:
        return [part for part in self._given_values if isinstance(part, Basis)]

    @cached_property
    def _nesting(self) -> Nesting:
        return Nesting.around((basis._nesting for basis in self._given_bases), is_recursive=True)

    @property
    def _kept_degrees(self) -> range:
        """The degrees of a finite basis."""
        return self._degrees.first(self._space.size)

    @cached_property
    def _is_alternating(self) -> bool:
        """Whether the vectors kept have definite parity, as far as can be seen."""
        stop = self._degrees.stop
        is_in_reach = stop and stop <= limits.current("exact_length")
        return self._has_parity(stop if stop and is_in_reach else PARITY_PROBE)

    def _evaluator(self, count: int) -> Evaluator:
        return cached((Evaluator, self._identity, count), lambda: self._new_evaluator(count))

    @override
    def _log_norms(self, count: int, region: Region) -> Floats:
        sequence = self._sequence(count)
        is_known = sequence and (sequence.recurrence.ring is RATIONALS or sequence.ratios)
        if is_known or not self._space.is_univariate:
            return super()._log_norms(count, region)
        return region.largest(self._evaluator(count).log_table(region.grid))

    @override
    def _in_space(self, space: Space, stop: int) -> Basis | None:
        every, wanted = self._all_degrees, space.degrees
        if not (self._is_graded and space.has_degrees and every.covers(wanted)):
            return None
        has_parity = wanted.step == 1 or self._has_parity(min(stop, every.stop or stop))
        return self._with_degrees(wanted) if has_parity else None

    @property
    def _unsliced(self) -> Self:
        return self._with_degrees(self._all_degrees)

    def _with_degrees(self, degrees: Degrees) -> Self:
        """The same family with other degrees, unchecked."""
        if degrees == self._degrees:
            return self
        part = self._part._replace(degrees=None if degrees == self._all_degrees else degrees)
        return restore(type(self), self._state(), part, degrees)

    def _changed(self, **state: object) -> Self:
        """The same degrees of a basis with other values, unchecked, for some of its fields."""
        return restore(type(self), self._state() | state, self._part, self._degrees)

    def _reduced(self, field: Field) -> Self:
        """The same basis over a prime field, unchecked."""
        return restore(type(self), self._state(), self._part._replace(field=field), self._degrees)

    def _checked(self) -> Self:
        """This basis, if it is one in its field. A very long one is checked as it is used."""
        stop = self._degrees.stop or math.inf
        if self._scalar_field.characteristic and stop <= limits.current("exact_length"):
            self._require_reducible()
        return self

    def _as_parent(self) -> None:
        """Cache what a child will ask for, so that a long line of children needs no recursion."""
        _ = self._identity, self._space, self._scalar_ring, self._is_exact, self._longest_bits
        _ = self._is_graded, self._axis_lengths, self._free_symbols, self._is_rounded
        _ = self._nesting

    def _state(self) -> dict[str, object]:
        """The parameters and options, however a subclass chose to declare them."""
        return _state.of(self)

    @cached_property
    def _key(self) -> _interning.ValueKey:
        own = type(self), self._degrees, self._scalar_field
        return _interning.ValueKey((*own, *_state.comparable(self._state())))

    @cached_property
    @override
    def _identity(self) -> Hashable:
        return _interning.token(self._key, is_rounded=self._is_rounded)

    @cached_property
    def _source_text(self) -> str:
        call = _call_text.call(type(self), given := self._given())
        whole = self._degrees == self._all_degrees
        sliced = call if whole else call + self._degrees.slice_from(self._all_degrees)
        shown = (x for x in _state.members(given.values()) if isinstance(x, Basis))
        is_inherited = any(parent._scalar_field != QQ for parent in shown)
        return (
            f"{sliced}.over({self._scalar_field})"
            if self._scalar_field != QQ and not is_inherited
            else sliced
        )

    def _given(self) -> dict[str, object]:
        """The arguments that rebuild this basis, by name, without those at their defaults."""
        return {argument: getattr(self, name) for argument, name in _state.given(self).items()}


class OfPolynomials(Basis):
    """A basis of the polynomials in one variable that have its degrees."""

    @cached_property
    @override
    def _space(self) -> Space:
        return Polynomials(self._degrees, self._scalar_field)


def restore(cls: type[B], state: dict[str, object], part: Part, degrees: Degrees) -> B:
    """A basis from its parameters and its degrees, with no constructor and no check."""
    basis = object.__new__(cls)
    for name, value in (state | {"_part": part, "_degrees": degrees}).items():
        object.__setattr__(basis, name, value)
    return basis
