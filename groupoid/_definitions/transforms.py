"""Finite bases that are not triangular, and so state both directions themselves."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import cached_property, lru_cache

import attrs
from flint import fmpq_poly
from typing_extensions import override

from groupoid._definitions.definition import Definition, not_modulo_p
from groupoid._runtime.progress import track
from groupoid._scalars.expression import Exact
from groupoid._scalars.rings import AnalyticRing, Poly, Ring, Scalar, is_plain_zero


@attrs.frozen(slots=False, eq=False, repr=False)
class Transforms(Definition):
    """A pair of transforms, to the reference basis of the space and from it."""

    def expand(self, values: Sequence[Scalar], ring: Ring) -> Poly:
        """The vector with these coordinates."""
        raise NotImplementedError

    def resolve(self, vector: Poly, ring: Ring) -> list[Scalar]:
        """The coordinates of this vector."""
        raise NotImplementedError


class Identity(Transforms):
    """The reference basis itself."""

    @override
    def expand(self, values: Sequence[Scalar], ring: Ring) -> Poly:
        return ring.polynomial(values)

    @override
    def resolve(self, vector: Poly, ring: Ring) -> list[Scalar]:
        return ring.padded(vector, self.size)


class Wavelets(Transforms):
    """Haar's: the mean, and then half of each difference, from coarse to fine."""

    @override
    def expand(self, values: Sequence[Scalar], ring: Ring) -> Poly:
        means = [values[0]]
        while len(means) < self.size:
            pairs = zip(means, values[len(means) : 2 * len(means)], strict=True)
            means = [half for mean, step in pairs for half in (mean + step, mean - step)]
        return ring.polynomial(means)

    @override
    def resolve(self, vector: Poly, ring: Ring) -> list[Scalar]:
        means, steps = ring.padded(vector, self.size), list[Scalar]()
        while len(means) > 1:
            pairs = list(zip(means[::2], means[1::2], strict=True))
            means = [(left + right) / 2 for left, right in pairs]
            steps = [(left - right) / 2 for left, right in pairs] + steps
        return means + steps

    @override
    def require_reducible(self) -> None:
        if self.size > 1 and not self.ring.scalar(2):
            raise not_modulo_p(self, "+1 and -1 are equal")


@attrs.frozen(slots=False, eq=False, repr=False)
class Controls(Transforms):
    """Bernstein's, in t = (x - left) / (right - left).

    With y = (1 - t) / t, vector i is t^degree binomial(degree, i) y^(degree - i).
    """

    left: Exact
    right: Exact

    @cached_property
    def binomials(self) -> list[Exact]:
        return list((fmpq_poly([1, 1]) ** (self.size - 1)).coeffs())

    @override
    def expand(self, values: Sequence[Scalar], ring: Ring) -> Poly:
        poly, compose = ring.polynomial, ring.compose
        left, width = ring.scalars([self.left, self.right - self.left])
        weighted = zip(values, ring.scalars(self.binomials), strict=True)
        in_y = poly([value * binomial for value, binomial in weighted][::-1])
        in_t = self._reversed(compose(in_y, poly([-1, 1])), ring)
        return compose(in_t, poly([-left / width, 1 / width]))

    @override
    def resolve(self, vector: Poly, ring: Ring) -> list[Scalar]:
        poly, compose, degree = ring.polynomial, ring.compose, self.size - 1
        in_t = compose(vector, poly(ring.scalars([self.left, self.right - self.left])))
        places = track(range(self.size), self.size, "converting")
        if len(in_t) ** 2 < degree and not ring.field.characteristic:
            by_place = self._by_place(in_t, ring)
            return [by_place(ring.scalar(i)) for i in places]
        in_y = compose(self._reversed(in_t, ring), poly([1, 1]))
        return [in_y[degree - i] / ring.scalar(self.binomials[i]) for i in places]

    @override
    def require_reducible(self) -> None:
        _, width = self.ring.scalars([self.left, self.right - self.left])
        if not width:
            raise not_modulo_p(self, "the ends of its domain are equal")
        for i, binomial in enumerate(self.ring.scalars(self.binomials)):
            if not binomial:
                raise not_modulo_p(
                    self, f"vector {i} has the factor {self.binomials[i]}, which is 0"
                )

    def _by_place(self, in_t: Poly, ring: Ring) -> Poly:
        """Coordinate i as a polynomial in i. For t^k it is binomial(i, k) / binomial(degree, k)."""
        total = ring.polynomial()
        for k in reversed(range(len(in_t))):
            share = 1 / ring.scalar(self.size - 1 - k)
            total = total * ring.polynomial([-k * share, share]) + in_t[k]
        return total

    def _reversed(self, polynomial: Poly, ring: Ring) -> Poly:
        return ring.polynomial(ring.padded(polynomial, self.size)[::-1])


@attrs.frozen(slots=False, eq=False, repr=False)
class Waves(Transforms):
    """Orthogonal vectors whose entries are few different numbers, in a table that goes round."""

    @override
    def expand(self, values: Sequence[Scalar], ring: Ring) -> Poly:
        entry, zero = self.entries(ring, inverse=False), ring.scalar(0)
        used = [(k, value) for k, value in enumerate(values) if not is_plain_zero(value)]
        sums = (sum((entry(j, k) * value for k, value in used), zero) for j in range(self.size))
        return ring.polynomial(sums)

    @override
    def resolve(self, vector: Poly, ring: Ring) -> list[Scalar]:
        entry, zero = self.entries(ring, inverse=True), ring.scalar(0)
        used = [(j, value) for j, value in enumerate(vector.coeffs()) if not is_plain_zero(value)]
        return [sum((entry(j, k) * value for j, value in used), zero) for k in range(self.size)]

    def entries(self, m: Ring, *, inverse: bool) -> Callable[[int, int], Scalar]:
        """Entry j of vector k, or the share of entry j in coordinate k."""
        raise NotImplementedError


class Cosines(Waves):
    """The orthonormal cosine transform of the second type."""

    @override
    def entries(self, m: Ring, *, inverse: bool) -> Callable[[int, int], Scalar]:
        assert isinstance(m, AnalyticRing)
        size = self.size
        first, other = (m.function("sqrt", m.scalar(top) / size) for top in (1, 2))
        return lambda j, k: other * _wave(m, "cos", (2 * j + 1) * k, 4 * size) if k else first


class Exponentials(Waves):
    """Entry j of vector k is exp(2 pi i j k / size)."""

    @override
    def entries(self, m: Ring, *, inverse: bool) -> Callable[[int, int], Scalar]:
        assert isinstance(m, AnalyticRing)
        i, size = m.function("sqrt", m.scalar(-1)), self.size

        def entry(j: int, k: int) -> Scalar:
            real, imaginary = (_wave(m, name, j * k, size) for name in ("cos", "sin"))
            return (real - i * imaginary) / size if inverse else real + i * imaginary

        return entry


def _wave(m: AnalyticRing, name: str, turns: int, parts: int) -> Scalar:
    return _within_a_turn(m, name, turns % parts, parts)


@lru_cache(maxsize=2**14)
def _within_a_turn(m: AnalyticRing, name: str, turns: int, parts: int) -> Scalar:
    quarters, rest = divmod(4 * turns, parts)
    if not rest:
        return m.scalar((1, 0, -1, 0)[quarters - (name == "sin")])
    return m.function(name, m.pi() * (2 * turns) / parts)
