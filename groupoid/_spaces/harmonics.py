"""The harmonic polynomials in three variables. A key is the degree of a monomial in each."""

from __future__ import annotations

import math
from collections.abc import Hashable, Sequence
from typing import Any

import attrs
import numpy as np
from typing_extensions import override

from groupoid._kernels import harmonic_polynomials
from groupoid._linear import sizes
from groupoid._linear.degrees import Degrees
from groupoid._linear.elementary import Identity
from groupoid._linear.node import Node
from groupoid._linear.operator import Operator
from groupoid._linear.space import Embedding, Key, Space, Terms
from groupoid._runtime.sequence import LazySequence
from groupoid._scalars import rings
from groupoid._scalars.field import Field
from groupoid._scalars.rings import Ring, Scalar
from groupoid._spaces.polynomials import gathering
from groupoid._spaces.product import ProductSpace
from groupoid._spaces.sphere_area import SphereArea
from groupoid.errors import BasisError, SpaceError, UnavailableError


@attrs.frozen(slots=False)
class HarmonicPolynomials(Space):
    """The sums of homogeneous ones of the degrees `kept`. The 2l + 1 of each degree are together.

    A reference vector has just one term whose degree in z is below 2.
    """

    kept: range = attrs.field(kw_only=True)

    @staticmethod
    def of(kept: range, field: Field) -> HarmonicPolynomials:
        return HarmonicPolynomials(Degrees(0, kept.stop**2 - kept.start**2), field, kept=kept)

    @override
    def description(self) -> str:
        lowest, top = self.kept[0], self.kept[-1]
        degrees = f"degree {top}" if lowest == top else f"degrees {lowest} to {top}"
        return f"the harmonic polynomials of {degrees}"

    @property
    @override
    def universe(self) -> Hashable:
        return ProductSpace.up_to(0, 3, self.field).universe

    def index(self, position: int) -> tuple[int, int]:
        """The degree l at a position, and the order m from -l to l."""
        number = position + self.kept.start**2
        degree = math.isqrt(number)
        return degree, number - degree * (degree + 1)

    @override
    def keys(self, count: int) -> Sequence[Key]:
        """They are listed to write vectors in monomials, of which one has up to (l / 4 + 1)^2."""
        top, _ = self.index(max(count - 1, 0))
        sizes.require_unpacked(count, (top // 4 + 1) ** 2, rings.of(self.field))
        return list(_pivots(self, range(count)))

    @override
    def position(self, key: Key) -> int | None:
        _, b, c = key
        degree = sum(key)
        is_pivot = c < 2 and degree in self.kept
        return degree**2 - self.kept.start**2 + c * (degree + 1) + b if is_pivot else None

    @override
    def reference_vector(self, key: Key) -> Terms:
        return dict(harmonic_polynomials.with_pivot(*key))

    @property
    @override
    def variables(self) -> int:
        return 3

    @override
    def term_value(self, key: Key, point: Sequence[Scalar], ring: Ring) -> Scalar:
        return math.prod(x**n for x, n in zip(point, key, strict=True))

    @override
    def exponents(self, key: Key) -> tuple[int, ...]:
        return tuple(key)

    @override
    def inner_product(self, weight: Node, basis: Node) -> tuple[Node, Operator]:
        """The integral over the unit sphere, under which real orthonormal harmonics are so."""
        if reason := self.why_no_inner_product or weight._space.why_no_inner_product:
            raise UnavailableError(
                f"{basis!r} has no inner product under {weight!r}, because {reason}"
            )
        area = weight._inner_product if weight._space.meets(self) else None
        if not (isinstance(area, SphereArea) and (found := area.orthonormal._in_space(self, 0))):
            raise BasisError(
                f"{weight!r} has no weight on the sphere: give spherical harmonics, for its area"
            )
        return found, Identity(self.size, rings.RATIONALS)

    @override
    def embedding(self, target: Space, count: int) -> Embedding:
        if not isinstance(target, HarmonicPolynomials):
            return super().embedding(target, count)
        places = np.arange(count) + (self.kept.start**2 - target.kept.start**2)
        places[places >= target.size] = -1
        return gathering(target.size, places, _pivots(self, np.flatnonzero(places < 0)), self)

    @override
    def term_in_words(self, key: Key) -> str:
        return f"degree {sum(key)}"

    @override
    def outside(self, key: Key | None) -> SpaceError:
        if key is None or sum(key) not in self.kept:
            return super().outside(key)
        return SpaceError(
            f"the polynomial is not harmonic, since its part of degree {sum(key)} has a Laplacian "
            "that is not 0: take the harmonics that are nearest to it on the unit sphere, with "
            "operators.projection(target, source)"
        )


def _pivots(space: HarmonicPolynomials, positions: Any) -> Sequence[Key]:
    """Those of the reference vectors at some positions, which may be too many to list."""

    def pivot(row: int) -> Key:
        degree, order = space.index(int(positions[row]))
        return harmonic_polynomials.pivot(degree, degree + order)

    return LazySequence(len(positions), pivot)
