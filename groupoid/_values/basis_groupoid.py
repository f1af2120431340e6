"""The groupoid of the changes between some bases."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping
from typing import Never, TypeVar

import attrs
from typing_extensions import override

from groupoid import theory
from groupoid._matrices.matrix import Matrix
from groupoid._runtime.properties import cached_property
from groupoid._scalars.reading import brief
from groupoid._values import audit, checks
from groupoid._values.audit import AnyArrow
from groupoid._values.change_of_basis import ChangeOfBasis, identity
from groupoid._values.invertible import Invertible
from groupoid.bases import Basis
from groupoid.bases._requiring import require_basis, require_same_space
from groupoid.errors import InputError, WrongTypeError
from groupoid.theory import FiniteGroupoid, Functor, Pair, PairGroupoid
from groupoid.theory._protocols import not_an_object

T = TypeVar("T", bound=Basis)
S = TypeVar("S", bound=Basis)
R = TypeVar("R", bound=Basis)


class BasisGroupoid(FiniteGroupoid[Basis, AnyArrow]):
    """Some bases of one space, and the one arrow for each ordered pair of them.

    A basis that is given twice counts once.

    >>> from groupoid.bases import ChebyshevT, Legendre, Monomial
    >>> BasisGroupoid(Monomial(), Legendre(), ChebyshevT()).order
    9
    """

    def __init__(self, *bases: Basis) -> None:
        for basis in bases:
            require_basis(basis, "each object")
            require_same_space(bases[0], basis)
        self._objects: dict[Basis, None] = dict.fromkeys(bases)
        self._generators: tuple[AnyArrow, ...] = ()
        self._made: Mapping[tuple[Basis, Basis], AnyArrow] = {}

    @staticmethod
    def generated_by(*arrows: AnyArrow) -> BasisGroupoid:
        """Everything that products and inverses make of these arrows.

        Each arrow is really made that way, and its `explain()` says how. If the generators do not
        connect all their ends, the result has several components.
        """
        for f in arrows:
            if not isinstance(f, ChangeOfBasis):
                raise WrongTypeError(f"{brief(f)} is not an arrow: give each ChangeOfBasis in turn")
        result = BasisGroupoid()
        result._objects = dict.fromkeys(end for f in arrows for end in (f.target, f.source))
        made = theory.generated_by(_ByEnds(result._objects), arrows)
        result._generators, result._made = arrows, {(f.target, f.source): f for f in made}
        return result

    @property
    @override
    def objects(self) -> tuple[Basis, ...]:
        """The bases, each once."""
        return tuple(self._objects)

    @property
    def order(self) -> int:
        """The number of arrows: m * m for m connected bases."""
        return theory.order(self)

    def arrow(self, target: T, source: S) -> ChangeOfBasis[T, S]:
        """The arrow between two of the objects."""
        for f in self.hom(source=source, target=target):
            return f
        raise InputError(
            f"no arrow leads from {source!r} to {target!r}, which lie in different components: "
            "add a generator that joins them"
        )

    @override
    def hom(self, *, source: S, target: T) -> tuple[ChangeOfBasis[T, S], ...]:
        for end in (target, source):
            if not (isinstance(end, Basis) and end in self._objects):
                raise not_an_object(end, self._objects)
        if not self._generators:
            return (ChangeOfBasis(target, source),)
        return (self._made[target, source],) if (target, source) in self._made else ()

    @override
    def source(self, f: ChangeOfBasis[T, S], /) -> S:
        return f.source

    @override
    def target(self, f: ChangeOfBasis[T, S], /) -> T:
        return f.target

    @override
    def identity(self, x: S, /) -> ChangeOfBasis[S, S]:
        return identity(self.arrow(x, x).source)

    @override
    def compose(
        self, f: ChangeOfBasis[T, S], g: ChangeOfBasis[S, R] | ChangeOfBasis[Never, R], /
    ) -> ChangeOfBasis[T, R]:
        return f @ g

    @override
    def inverse(self, f: ChangeOfBasis[T, S], /) -> ChangeOfBasis[S, T]:
        return f.inverse()

    def same(self, f: AnyArrow, g: AnyArrow, /) -> bool:
        """Whether two arrows have the same ends and, each computed as it was made, elements.

        Unbounded arrows are compared on their first 12 rows and columns.
        """
        return f == g and audit.same_elements(f, g)

    def object_name(self, x: Basis, /) -> str:
        """The letter of a basis, numbered if several have it."""
        return self._letters.get(x) or repr(x)

    def arrow_name(self, f: AnyArrow, /) -> str:
        """The letters of its ends, such as T<-P."""
        if not isinstance(f, ChangeOfBasis):
            return repr(f)
        return f"{self.object_name(f.target)}<-{self.object_name(f.source)}"

    def __iter__(self) -> Iterator[ChangeOfBasis[Basis, Basis]]:
        """Every arrow. Their static types are lost, and `expect` recovers them."""
        return (
            f for t in self._objects for s in self._objects for f in self.hom(source=s, target=t)
        )

    def __getitem__(self, positions: slice) -> BasisGroupoid:
        """The groupoid of the slices of the bases."""
        if self._generators:
            return BasisGroupoid.generated_by(*(f[positions] for f in self._generators))
        return BasisGroupoid(*(basis[positions] for basis in self._objects))

    def slicing(self, positions: slice) -> Functor[Basis, AnyArrow, Basis, AnyArrow]:
        """The functor to `self[positions]`: a slice of a product is the product of the slices."""
        return Functor(
            target=self[positions],
            source=self,
            on_objects=lambda basis: basis[positions],
            on_arrows=_Slice(positions),
        )

    def to_pairs(self) -> Functor[Basis, AnyArrow, Basis, Pair[Basis]]:
        """The functor that keeps only an arrow's ends: an isomorphism if this is connected."""
        return Functor(
            target=PairGroupoid(self._objects),
            source=self,
            on_objects=lambda basis: basis,
            on_arrows=lambda f: Pair(f.target, f.source),
        )

    def to_matrices(self) -> Functor[Basis, AnyArrow, tuple[()], Matrix]:
        """The functor from f to `f.matrix`, into the invertible matrices, whose object is `()`."""
        spaces = {(checks.require_finite(basis), basis._space.field) for basis in self._objects}
        if len(spaces) != 1:
            raise InputError(
                f"the matrices of {brief(self)} are not of one size and field: "
                "give bases of one space"
            )
        return Functor(
            target=Invertible(*spaces.pop()),
            source=self,
            on_objects=lambda basis: (),
            on_arrows=lambda f: f.matrix,
        )

    @override
    def __eq__(self, other: object) -> bool:
        if not isinstance(other, BasisGroupoid):
            return NotImplemented
        return self._parts() == other._parts()

    @override
    def __hash__(self) -> int:
        return hash(self._parts())

    @override
    def __repr__(self) -> str:
        if self._generators:
            return f"BasisGroupoid.generated_by({', '.join(map(repr, self._generators))})"
        return f"BasisGroupoid({', '.join(map(repr, self._objects))})"

    def _parts(self) -> frozenset[frozenset[Basis]]:
        return frozenset(map(frozenset, theory.components(self)))

    def _difference_between(self, f: AnyArrow, g: AnyArrow) -> str | None:
        return audit.differing_elements(f, g) if f == g else None

    def _flaw_in_arrow(self, f: AnyArrow) -> str | None:
        return audit.wrong_elements(f)

    @cached_property
    def _letters(self) -> dict[object, str]:
        """A letter for each basis, numbered if several share it."""
        letters = {basis: basis._labels.short for basis in self._objects}
        totals, seen = Counter(letters.values()), Counter[str]()
        names: dict[object, str] = {}
        for basis, letter in letters.items():
            seen[letter] += 1
            names[basis] = letter if totals[letter] == 1 else f"{letter}{seen[letter]}"
        return names


@attrs.frozen(eq=False)
class _Slice:
    """What the slicing functor does to arrows, and how its laws check the result."""

    positions: slice

    def __call__(self, f: AnyArrow) -> AnyArrow:
        return f[self.positions]

    def _flaw_in_image(self, f: AnyArrow, image: AnyArrow) -> str | None:
        return audit.wrong_slice(image, f, self.positions)


class _ByEnds(BasisGroupoid):
    """Bases of any spaces, whose arrows are told apart by their ends alone, with no matrices."""

    def __init__(self, bases: Iterable[Basis]) -> None:
        super().__init__()
        self._objects = dict.fromkeys(bases)

    @override
    def same(self, f: AnyArrow, g: AnyArrow, /) -> bool:
        return f == g
