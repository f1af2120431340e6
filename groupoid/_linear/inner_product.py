"""What an inner product tells the engine, which is all that an orthogonal projection needs."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING

import numpy as np

from groupoid._linear.composite import Positions
from groupoid._linear.plan import Plan
from groupoid._scalars.expression import Exact
from groupoid._scalars.rings import RATIONALS, Ring
from groupoid.errors import UnavailableError

if TYPE_CHECKING:
    from groupoid._linear.node import Node
    from groupoid._linear.space import Key, Space


class InnerProduct:
    """A Hermitian form on a universe, up to a positive factor. A subclass defines `of_terms`.

    It need be definite only on the spaces that are projected on. All its other members are hints,
    which let floats keep clear of exact arithmetic.
    """

    ring: Ring = RATIONALS
    """The smallest ring that holds its values, and the vectors of `orthogonal_basis`."""

    def of_terms(self, left: Key, right: Key) -> Exact:
        """The inner product of two terms, which is real."""
        raise NotImplementedError

    @property
    def factors(self) -> Sequence[Node]:
        """On a product of spaces: for each factor, a basis that has its inner product."""
        return ()

    def is_orthogonal(self, basis: Node) -> bool:
        """Whether a basis is known to be orthogonal, with all that its `_in_space` gives."""
        return False

    def orthogonal_basis(self, space: Space) -> Node | None:
        """An orthogonal basis of a space. Those of all spaces are parts of one system."""
        return None

    def squared_norms(self, basis: Node) -> Sequence[Exact]:
        """Those of the vectors of a finite `orthogonal_basis`, up to a common factor."""
        raise NotImplementedError

    def projection_plan(self, target: Node, source: Node, count: int) -> Plan | None:
        """A way of its own to project `count` floats between two bases."""
        return None

    def indices(self, basis: Node, positions: Positions) -> Positions:
        """A row for each of some vectors of an orthogonal basis, which names it in its system."""
        start, _, step = basis._space.degrees
        return np.asarray(start + step * positions[:, None])


def no_inner_product(owner: object, reason: str) -> UnavailableError:
    return UnavailableError(
        f"{owner!r} has no inner product of its own, because {reason}: name a basis that has one, "
        "as in projection(target, source, weight=Legendre(domain=(0, 1))) for the weight 1"
    )
