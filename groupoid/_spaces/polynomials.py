"""The polynomials in one variable. The reference basis is the monomials, and a key is a degree."""

from __future__ import annotations

import math
from collections.abc import Callable, Hashable, Sequence

import numpy as np
from flint import fmpq
from typing_extensions import override

from groupoid._linear import intermediate
from groupoid._linear.calculus import Calculus
from groupoid._linear.columns import Columns
from groupoid._linear.degrees import Degrees
from groupoid._linear.elementary import Gather
from groupoid._linear.inner_product import InnerProduct, no_inner_product
from groupoid._linear.node import Node, is_same
from groupoid._linear.operator import Operator
from groupoid._linear.sequence import Interval
from groupoid._linear.space import Embedding, Key, Remainder, Space, Terms
from groupoid._scalars import rings, scalars
from groupoid._scalars.rings import Poly, Ring, Scalar
from groupoid._spaces import banded_calculus
from groupoid._spaces.squared_norms import SquaredNorms
from groupoid._spaces.weights import FamilyWeight
from groupoid.errors import BasisError, UnavailableError


class Polynomials(Space):
    """The polynomials of some degrees, perhaps modulo the lower ones."""

    has_degrees = True

    @override
    def description(self) -> str:
        degrees = self.degrees
        parity = "" if degrees.step == 1 else ("even ", "odd ")[degrees.start % 2]
        top = "any degree" if degrees.stop is None else f"degree up to {degrees.stop - 1}"
        modulo = f" modulo degrees below {degrees.start}" if degrees.is_quotient else ""
        return f"the {parity}polynomials of {top}{modulo}"

    @property
    @override
    def universe(self) -> Hashable:
        """All the polynomials or, for a quotient, those with its step modulo the lower ones."""
        start, _, step = self.degrees if self.degrees.is_quotient else Degrees()
        return Polynomials, start, step

    @override
    def position(self, key: Key) -> int | None:
        start, stop, step = self.degrees
        is_kept = isinstance(key, int | np.integer) and key in range(start, stop or key + 1, step)
        return (key - start) // step if is_kept else None

    @override
    def terms(self, values: Sequence[Scalar], ring: Ring) -> dict[Key, Scalar]:
        return dict(zip(self.keys(len(values)), values, strict=True))

    @override
    def term_in_words(self, key: Key) -> str:
        return f"degree {key}"

    @property
    @override
    def variables(self) -> int:
        return 0 if self.degrees.is_quotient else 1

    @property
    @override
    def is_univariate(self) -> bool:
        return True

    @override
    def exponents(self, key: Key) -> tuple[int, ...]:
        return (key,)

    @override
    def term_value(self, key: Key, point: Sequence[Scalar], ring: Ring) -> Scalar:
        return point[0] ** key

    @override
    def function(self, terms: Terms, ring: Ring) -> Callable[[Sequence[Scalar]], Scalar]:
        polynomial = _polynomial(terms, 0, ring)
        return lambda point: polynomial(point[0])

    @override
    def derivative(self, terms: Terms, order: int, ring: Ring) -> Terms:
        return {n - order: c * math.perm(n, order) for n, c in terms.items() if n >= order}

    @override
    def integral(self, terms: Terms, start: Scalar, ring: Ring) -> Terms:
        p, used = ring.field.characteristic, {n + 1: c for n, c in terms.items() if c}
        if p and any(degree % p == 0 for degree in used):
            raise UnavailableError(
                f"to integrate degree {p - 1} is to divide by {p}, which is 0 in "
                f"{ring.field}: keep to lower degrees, or choose a larger prime"
            )
        raised, lowest = {n: c / n for n, c in used.items()}, min(used, default=0)
        return {0: -_polynomial(raised, lowest, ring)(start) * start**lowest, **raised}

    @override
    def product(self, terms: Terms, factor: Terms, ring: Ring) -> Terms:
        lowest = min(terms, default=0)
        found = _polynomial(terms, lowest, ring) * _polynomial(factor, 0, ring)
        return dict(enumerate(found.coeffs(), lowest))

    @override
    def calculus_in_floats(self, calculus: Calculus, columns: Columns) -> Columns:
        return banded_calculus.apply(calculus, columns)

    @override
    def inner_product(self, weight: Node, basis: Node) -> tuple[Node, Operator]:
        """The weight's own family is orthogonal in any scaling, up to the highest degree here."""
        family, count = weight._unscaled, self.degrees.stop or 0
        sequence = family._sequence(1)
        if sequence is None or sequence.recurrence.weight is None:
            raise BasisError(
                f"{weight!r} has no positive weight with a finite integral: "
                "give an orthogonal family, such as Legendre(domain=(0, 1)) for the weight 1"
            )
        orthogonal = family._in_space(Polynomials(Degrees(0, count), family._space.field), count)
        if orthogonal is None:
            raise UnavailableError(
                f"{weight!r} has no vector of degree {count - 1}: keep the basis below that degree"
            )
        orthogonal = orthogonal._in_space(self, count) or orthogonal
        if is_same(basis._unscaled, orthogonal):
            orthogonal = basis
        return orthogonal, SquaredNorms(orthogonal, self.field)

    @override
    def natural_inner_product(self, basis: Node) -> InnerProduct:
        return unit_weight(basis, basis._home_interval)

    @override
    def embedding(self, target: Space, count: int) -> Embedding:
        if not target.has_degrees:
            return super().embedding(target, count)
        old = self.degrees.first(count)
        new, degrees = target.degrees.holding(old), np.arange(old.start, old.stop, old.step)
        places, rest = np.divmod(degrees - new.start, new.step)
        is_kept = (rest == 0) & (places >= 0) & (places < len(new))
        return gathering(len(new), np.where(is_kept, places, -1), degrees[~is_kept].tolist(), self)

    @override
    def stable_bases(
        self, target: Space, interval: tuple[fmpq, fmpq] | None
    ) -> tuple[Node, Node] | None:
        """Chebyshev's, on an interval that is symmetric if either space has a parity."""
        if not target.has_degrees:
            return None
        left, right = interval or (fmpq(-1), fmpq(1))
        if 2 in (target.degrees.step, self.degrees.step):
            right = max(abs(left), abs(right))
            left = -right
        last, first = (intermediate.chebyshev(space, (left, right)) for space in (target, self))
        return last, first


def unit_weight(basis: Node, ends: Interval | None) -> InnerProduct:
    """The weight 1 on the interval of a basis."""
    if ends is None or not all(map(scalars.is_real, ends)):
        raise no_inner_product(basis, "it has no domain or nodes that span a real interval")
    return FamilyWeight(intermediate.legendre(Polynomials(Degrees()), ends))


def holds_polynomials(space: Space) -> bool:
    """Whether the vectors of a space are polynomials in one variable, not taken modulo any."""
    return space.meets(Polynomials(Degrees(), space.field))


def gathering(height: int, places: Columns, lost_keys: Sequence[Key], source: Space) -> Embedding:
    """The embedding that moves each coordinate to its place, or leaves it over if that is -1."""
    ring, kept, lost = (
        rings.of(source.field),
        np.flatnonzero(places >= 0),
        np.flatnonzero(places < 0),
    )
    remainder = Gather((len(lost), len(places)), np.arange(len(lost)), lost, ring)
    return Embedding(
        Gather((height, len(places)), places[kept], kept, ring),
        [Remainder(remainder, lost_keys)] if len(lost) else [],
    )


def _polynomial(terms: Terms, lowest: int, ring: Ring) -> Poly:
    """The sum of the terms, over x to the power `lowest`."""
    zero = ring.scalar(0)
    return ring.polynomial(terms.get(n, zero) for n in range(lowest, max(terms, default=0) + 1))
