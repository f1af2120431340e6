"""What a vector space tells the engine. What it does not provide is refused.

Two spaces *meet* if they lie in one ambient space, their *universe*, such as the polynomials. It
has a basis of *terms*, such as the monomials, and a *key* names the same term in every such space.
Each space has a *reference basis*, whose vectors are given as sums of terms.
"""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from typing import TYPE_CHECKING, Any, ClassVar, NamedTuple, TypeAlias

import attrs
from flint import fmpq
from typing_extensions import override

from groupoid._linear.columns import Columns, NoFastMethodError
from groupoid._linear.degrees import Degrees
from groupoid._linear.elementary import Sparse
from groupoid._linear.inner_product import InnerProduct
from groupoid._linear.operator import Operator
from groupoid._runtime.lazy import sympy
from groupoid._runtime.properties import cached_property
from groupoid._scalars import rings, scalars
from groupoid._scalars.expression import Exact
from groupoid._scalars.field import QQ, Field
from groupoid._scalars.rings import Ring, Scalar
from groupoid.errors import SpaceError, UnavailableError

if TYPE_CHECKING:
    from groupoid._linear.calculus import Action, Calculus
    from groupoid._linear.node import Node

Key: TypeAlias = Any
"""The name of a term: a degree or a position, or in a product a tuple of those. Keys sort."""

Terms: TypeAlias = Mapping[Key, Scalar]
"""A vector of the universe, as the coefficient of each term."""

OR_PROJECT = ", or take the nearest vector with operators.projection(target, source)"
"""How a refusal to go into a smaller space ends."""


class SelfExplaining:
    """A key that is no degree, and says itself why a space that lacks it refuses a vector."""

    __slots__ = ()

    def refusal(self, space: Space) -> SpaceError:
        raise NotImplementedError


class Remainder(NamedTuple):
    """The part of a vector that lies outside a space, which is zero just if the vector is in it."""

    operator: Operator
    keys: Sequence[Key]
    """The term that each row stands for, or `None` if it is no single term."""


class Embedding(NamedTuple):
    """From coordinates in one space to those in another that meets it, and to what is left over."""

    kept: Operator
    remainders: Sequence[Remainder]


@attrs.frozen(slots=False, cache_hash=True)
class Space:
    """A vector space. `degrees` are those of its polynomials, or else just count its vectors.

    Spaces are equal if their class and fields are. So a subclass with parameters is a frozen attrs
    class too, and declares each with `attrs.field(kw_only=True)`.
    """

    degrees: Degrees
    field: Field = QQ

    has_degrees: ClassVar[bool] = False
    """Whether its reference vectors are the powers of x that have those degrees."""

    def description(self) -> str:
        """What it is, in words, such as "the polynomials of degree up to 3"."""
        raise NotImplementedError

    # Its vectors.

    @property
    def universe(self) -> Hashable:
        """Equal for two spaces if a vector can lie in both."""
        return self

    def keys(self, count: int) -> Sequence[Key]:
        """The pivot of each of the first reference vectors: a term that none of the others has."""
        return self.degrees.first(count)

    def reference_vector(self, key: Key) -> Terms:
        """The terms of the reference vector whose pivot is `key`."""
        return {key: fmpq(1)}

    @property
    def factor_spaces(self) -> Sequence[Space]:
        """The spaces that it is a product of, if it is one."""
        return ()

    def dual(self) -> Space:
        return Covectors(Degrees(0, self.dimension), self.field, primal=self)

    # Values at points.

    @property
    def variables(self) -> int:
        """Of how many variables the vectors are functions; 0 if they have no value at a point."""
        return 0

    @property
    def value_ring(self) -> Ring:
        """The smallest ring that holds the values of the terms at rational points."""
        return rings.of(self.field)

    def term_value(self, key: Key, point: Sequence[Scalar], ring: Ring) -> Scalar:
        """The value of one term at a point, which has a number for each variable."""
        raise self.lacks("value at a point")

    def function(self, terms: Terms, ring: Ring) -> Callable[[Sequence[Scalar]], Scalar]:
        """The sum of some terms, as a function of a point."""
        used = [(key, c) for key, c in terms.items() if not rings.is_plain_zero(c)]
        zero = ring.scalar(0)
        return lambda point: sum((c * self.term_value(key, point, ring) for key, c in used), zero)

    def exponents(self, key: Key) -> tuple[int, ...]:
        """If the terms are monomials, the degree of this one in each variable."""
        raise self.lacks("expansion in monomials")

    # Calculus in one variable.

    @property
    def has_calculus(self) -> bool:
        """Whether its vectors are functions of one variable."""
        return self.is_univariate and bool(self.variables)

    @property
    def is_local(self) -> bool:
        """Whether floats find each coordinate from a few neighbours, so errors do not add up."""
        return False

    def surely_holds(self, source: Space, action: Action) -> bool:
        """Whether it can be told at once that it holds every result of an action on a space."""
        return False

    def derivative(self, terms: Terms, order: int, ring: Ring) -> Terms:
        """The terms of the derivative, of some order, of the function with these terms."""
        raise self.lacks("derivative")

    def integral(self, terms: Terms, start: Scalar, ring: Ring) -> Terms:
        """The antiderivative that is zero at `start`."""
        raise self.lacks("integral")

    def product(self, terms: Terms, factor: Terms, ring: Ring) -> Terms:
        """The terms of the product of two functions, each given by its terms."""
        raise self.lacks("product")

    def calculus_in_floats(self, calculus: Calculus, columns: Columns) -> Columns:
        """A `Calculus` map from this space on long float columns, faster than by its matrix."""
        raise NoFastMethodError

    def inner_product(self, weight: Node, basis: Node) -> tuple[Node, Operator]:
        """A basis that holds this space and is orthogonal under a weight, and its Gram matrix.

        The weight is that of the basis `weight`. The first is `basis` itself, if that serves.
        """
        raise self.lacks("inner product")

    def on_its_terms(self, inner: InnerProduct) -> InnerProduct:
        """An inner product of another space that meets this one, as it applies to these terms."""
        return inner

    def natural_inner_product(self, basis: Node) -> InnerProduct:
        """That of a basis which states none of its own, and is made from no other."""
        raise self.lacks("inner product")

    # Passing to another space.

    def embedding(self, target: Space, count: int) -> Embedding:
        """From the first `count` reference vectors to those of a space that meets this one."""
        ring = rings.of(self.field)  # In characteristic zero it takes any exact number as it is.
        kept, lost = dict[tuple[int, int], Exact](), dict[tuple[Key, int], Exact]()
        for j, key in enumerate(self.keys(count)):
            terms = {k: ring.scalar(x) for k, x in self.reference_vector(key).items()}
            values, rest = target.split(terms, ring)
            kept |= {(i, j): ring.exact(x) for i, x in values.items()}
            lost |= {(k, j): ring.exact(x) for k, x in rest.items()}
        keys = sorted({key for key, _ in lost})
        rows = {key: row for row, key in enumerate(keys)}
        outside = {(rows[key], j): x for (key, j), x in lost.items()}
        remainder = Remainder(Sparse((len(keys), count), outside, self.field), keys)
        height = target.dimension or 1 + max((i for i, _ in kept), default=0)
        return Embedding(Sparse((height, count), kept, self.field), [remainder] if keys else [])

    def stable_bases(
        self, target: Space, interval: tuple[fmpq, fmpq] | None
    ) -> tuple[Node, Node] | None:
        """Bases of `target` and of this space that are well conditioned on the interval.

        `embedding` must join them as it does the reference bases. Floats drop small terms there.
        """
        return None

    def term_in_words(self, key: Key) -> str | None:
        """How a message names a term, such as "degree 3", if it can."""
        return None

    # What follows from that.

    @property
    def dimension(self) -> int | None:
        return self.degrees.size

    @property
    def size(self) -> int:
        """The dimension of a finite space."""
        dimension = self.degrees.size
        assert dimension is not None
        return dimension

    @property
    def is_univariate(self) -> bool:
        """Whether its terms are smooth functions of one variable, even if it is a quotient."""
        return self.variables == 1

    def meets(self, other: Space) -> bool:
        return self._field_and_universe == other._field_and_universe

    def terms(self, values: Sequence[Scalar], ring: Ring) -> dict[Key, Scalar]:
        """Every term, even if it is zero, of the vector with these reference coordinates."""
        return self._summed(zip(self.keys(len(values)), values, strict=True), ring)

    def in_sympy(
        self, terms: Mapping[Key, sympy.Expr], symbols: Sequence[sympy.Symbol]
    ) -> sympy.Expr:
        """The function that has these terms, with a symbol for each variable."""
        point = list(map(scalars.read, symbols))
        values = (scalars.in_sympy(self.term_value(key, point, rings.EXPRESSIONS)) for key in terms)
        return sympy.Add(*map(sympy.Mul, terms.values(), values))

    def split(self, terms: Terms, ring: Ring) -> tuple[dict[int, Scalar], dict[Key, Scalar]]:
        """A vector's reference coordinates here, by position, and the terms that then remain."""
        positions = {key: i for key in terms if (i := self.position(key)) is not None}
        inside = self._summed(((key, terms[key]) for key in positions), ring)
        zero, others = ring.scalar(0), sorted((terms.keys() | inside.keys()) - positions.keys())
        rest = {key: terms.get(key, zero) - inside.get(key, zero) for key in others}
        return {i: terms[key] for key, i in positions.items()}, rest

    def position(self, key: Key) -> int | None:
        """The position of the reference vector whose pivot is `key`, if there is one."""
        return self._positions.get(key)

    def outside(self, key: Key | None) -> SpaceError:
        """The error for a vector that has this term in its remainder."""
        for part in key if isinstance(key, tuple) else (key,):
            if isinstance(part, SelfExplaining):
                return part.refusal(self)
        nearest = "" if self.why_no_inner_product else OR_PROJECT
        if key is None or (words := self.term_in_words(key)) is None:
            return SpaceError(
                f"the vector does not lie in {self}: convert to a basis of a larger space{nearest}"
            )
        return SpaceError(
            f"the vector has a term of {words}, which lies outside {self}: "
            f"convert to a basis that keeps that degree{nearest}"
        )

    @property
    def why_no_inner_product(self) -> str | None:
        """The reason and the cure, if the space can have no inner product at all."""
        if self.field.characteristic:
            return "a sum of squares can be 0 modulo a prime: use bases over QQ"
        if self.is_univariate and not self.variables:
            return "its vectors are classes of polynomials, not functions: keep the lowest degrees"
        return next(filter(None, (f.why_no_inner_product for f in self.factor_spaces)), None)

    def lacks(self, what: str) -> UnavailableError:
        return UnavailableError(
            f"no {what} is known for {self}: use a basis of polynomials, "
            "or give LinearMap the matrix"
        )

    @cached_property
    def _field_and_universe(self) -> tuple[Field, Hashable]:
        return self.field, self.universe

    @cached_property
    def _positions(self) -> dict[Key, int]:
        return {key: i for i, key in enumerate(self.keys(self.size))}

    def _summed(self, weights: Iterable[tuple[Key, Scalar]], ring: Ring) -> dict[Key, Scalar]:
        total: dict[Key, Scalar] = {}
        for key, weight in weights:
            for term, coefficient in self.reference_vector(key).items():
                total[term] = total.get(term, 0) + weight * ring.scalar(coefficient)
        return total

    @override
    def __str__(self) -> str:
        return self.description() + (f" over {self.field}" if self.field.characteristic else "")


@attrs.frozen(slots=False, cache_hash=True)
class Covectors(Space):
    """The dual of a finite space. Its reference basis is the dual of that space's."""

    primal: Space = attrs.field(kw_only=True)

    @override
    def description(self) -> str:
        return f"the dual of {self.primal.description()}"

    @override
    def dual(self) -> Space:
        return self.primal
