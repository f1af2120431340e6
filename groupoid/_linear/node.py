"""What a basis tells the engine: its place in the tree of its space's bases, and a few hints."""

from __future__ import annotations

from collections.abc import Hashable, Sequence
from typing import NamedTuple

import numpy as np
from typing_extensions import override

from groupoid._kernels import jacobi_connection, jacobi_sizes, ziv
from groupoid._kernels.extended_float import Floats
from groupoid._linear import thresholds
from groupoid._linear.composite import Positions
from groupoid._linear.elementary import Identity
from groupoid._linear.inner_product import InnerProduct
from groupoid._linear.operator import Operator
from groupoid._linear.plan import FloatRemainder, Plan
from groupoid._linear.region import Region
from groupoid._linear.sequence import Interval, PolynomialSequence
from groupoid._linear.space import Space
from groupoid._runtime.properties import cached_property
from groupoid._scalars import rings
from groupoid._scalars.rings import Ring


class Factored(NamedTuple):
    """Vectors that are each a product of one vector from every factor."""

    factors: Sequence[Node]
    positions: Positions
    """A row for each vector, with its position in each factor."""


class Bridge(NamedTuple):
    """A way for floats from one space to another, between a basis of each."""

    last: Node
    first: Node
    plan: Plan
    remainders: Sequence[FloatRemainder] = ()


class Node:
    """A basis in the tree whose root is the reference basis of its space.

    It must state its space and the operator to its parent. Every other member has a default that
    is safe. Where one takes a `count`, that is the dimension or, for a graded basis, any fewer.
    """

    # The tree.

    @cached_property
    def _space(self) -> Space:
        raise NotImplementedError

    @property
    def _parent_basis(self) -> Node | None:
        """Another basis of the same space, or `None` for the reference basis."""
        return None

    def _to_parent(self, count: int) -> Operator:
        """The operator from coordinates in the first `count` vectors to those in the parent."""
        raise NotImplementedError

    @cached_property
    def _identity(self) -> Hashable:
        """Equal for equal bases, and quick to compare."""
        return object()

    # Its numbers.

    @cached_property
    def _scalar_ring(self) -> Ring:
        """The smallest ring that holds the coefficients of the vectors."""
        return rings.of(self._space.field)

    @cached_property
    def _is_exact(self) -> bool:
        """Whether the vectors are known exactly, and not only as balls or floats."""
        return True

    @cached_property
    def _is_rounded(self) -> bool:
        """Whether it is made from a matrix of rounded floats, whose exact values are slow."""
        return False

    @cached_property
    def _longest_bits(self) -> int:
        """The bits of the longest rational among its parameters, its domain and its nodes."""
        return 0

    # Its structure, which the rules use to find faster methods.

    @property
    def _is_graded(self) -> bool:
        """Whether the vectors ascend by degree, one to each. Unbounded bases all do."""
        return False

    @property
    def _is_nodal(self) -> bool:
        """Whether the coordinates are values at nodes."""
        return False

    @property
    def _has_even_weights(self) -> bool:
        """False for a quadrature rule that weighs some nodes far less than others."""
        return True

    def _has_parity(self, stop: int) -> bool:
        """Whether each vector of degree below `stop` is even or odd, as its degree is."""
        return False

    def _sequence(self, count: int) -> PolynomialSequence | None:
        """The first vectors, if they are multiples of polynomials with a three-term recurrence."""
        return None

    @property
    def _factor_bases(self) -> Sequence[Node]:
        """The factors, if it is a full tensor product of bases."""
        return ()

    def _factored(self, positions: Positions) -> Factored | None:
        """The vectors at these positions, if they are products of those of other bases."""
        return None

    @property
    def _same_vectors(self) -> Node:
        """The oldest ancestor that has the very same vectors, in this order or in another."""
        return self

    @property
    def _unscaled(self) -> Node:
        """The basis whose vectors these are multiples of."""
        return self

    def _simplest_spanning(self, positions: Positions) -> Node:
        """A basis with simpler numbers, if its vectors at these positions have the same span."""
        return self

    @property
    def _graded_relative(self) -> Node | None:
        """If it is not graded, a graded basis to which its conversion is well conditioned."""
        return None

    @property
    def _derivative_family(self) -> Node | None:
        """The family whose vector n - 1 is a multiple of the derivative of vector n, if known."""
        return None

    # Other spaces.

    @property
    def _ambient(self) -> tuple[Node, Operator] | None:
        """If its vectors were given in a basis of a larger space: that basis, and those vectors."""
        return None

    def _in_space(self, space: Space, stop: int) -> Node | None:
        """The same family in a space that meets its own, if it has that space's degrees.

        The two must embed as the reference bases do, at least for the degrees below `stop`.
        """
        return None

    def _from_smaller(self, space: Space) -> tuple[Node, Operator] | None:
        """If it is not graded: its like in a smaller space, and the operator from that to this."""
        return None

    def _bridge(self, target: Node, source: Node, count: int) -> Bridge | None:
        """If one of these ends descends from this basis: a way for floats between their spaces."""
        return None

    @property
    def _inner_product(self) -> InnerProduct:
        """Its natural one: that of the basis that it is made from, or else its space's."""
        origin = self._parent_basis or (self._ambient and self._ambient[0])
        return origin._inner_product if origin else self._space.natural_inner_product(self)

    # The sizes of its vectors, from which lost digits are measured.

    @property
    def _home_interval(self) -> Interval | None:
        """The part of the line that the basis was made for, if it says."""
        return None

    def _region(self, count: int, otherwise: Region | None) -> Region | None:
        """Where the first vectors are used: their interval, or where their weight lies."""
        ends, sequence = ziv.real_interval(self._home_interval), self._sequence(count)
        form = sequence and sequence.recurrence.jacobi
        if ends and form and count > thresholds.SHORT and jacobi_connection.applies(form, form):
            return Region(count, ends, orthogonal=sequence)  # No step need be made to know that.
        ratios = sequence and sequence.ratios
        if not (sequence and ratios):
            return Region(count, ends) if ends else otherwise
        if not ends or (ratios.is_orthogonal and sequence.recurrence.jacobi is None):
            ends = ratios.around_zeros() or ends
        orthogonal = sequence if ratios.is_orthogonal else None
        return Region(count, ends, orthogonal=orthogonal) if ends else otherwise

    def _log_norms(self, count: int, region: Region) -> Floats:
        """The base-2 logarithm of the rough size of each of the first vectors, over a region."""
        sequence = self._sequence(count)
        form, weight = (
            sequence and sequence.jacobi,
            region.jacobi if count > thresholds.SHORT else None,
        )
        if sequence and form and weight and jacobi_connection.applies(form, weight):
            return jacobi_sizes.log_sizes(form, weight, sequence.degrees)
        if not (sequence and sequence.ratios):
            return np.zeros(count)
        kept = slice(sequence.degrees.start, None, sequence.degrees.step)
        sizes, factors = region.largest(region.log_table(sequence.ratios)[kept]), sequence.factors
        return sizes if factors is None else sizes + factors.log2()


class Reference(Node):
    """The root of a space's tree: the monomials, the standard basis, and so on."""

    def __init__(self, space: Space) -> None:
        self._space, self._identity = space, (Reference, space)

    @override
    def _to_parent(self, count: int) -> Operator:
        return Identity(count, self._scalar_ring)

    @property
    @override
    def _is_graded(self) -> bool:
        return self._space.has_degrees

    @override
    def _has_parity(self, stop: int) -> bool:
        return self._space.has_degrees

    @override
    def __repr__(self) -> str:
        return f"the reference basis of {self._space}"


def is_same(first: Node, second: Node) -> bool:
    return first._identity == second._identity
