"""The coordinates of an orthogonal projection, as the solution of its normal equations.

Exact numbers solve those equations themselves, and floats use QR: A. Bjorck, Numerical Methods for
Least Squares Problems (1996), sections 2.2 and 2.4.
"""

from __future__ import annotations

from collections.abc import Sequence
from operator import methodcaller

import numpy as np
from typing_extensions import override

from groupoid._kernels import ziv
from groupoid._kernels.extended_float import MODERATE_BITS, ExtendedFloat, to_floats
from groupoid._kernels.linear_system import TallSystem
from groupoid._linear import columns as arrays
from groupoid._linear import plan as plans
from groupoid._linear import sizes
from groupoid._linear.columns import Columns, NoFastMethodError
from groupoid._linear.dense import Dense
from groupoid._linear.inner_product import InnerProduct
from groupoid._linear.operator import Operator
from groupoid._linear.plan import Plan
from groupoid._linear.space import Key, Space
from groupoid._matrices import elements
from groupoid._matrices.dense import DenseMatrix
from groupoid._matrices.elements import Elements
from groupoid._matrices.floats import FloatMatrix
from groupoid._runtime.properties import cached_property
from groupoid._scalars import rings, scalars
from groupoid._scalars.expression import Exact
from groupoid._scalars.field import QQ
from groupoid._scalars.rings import FLOATS, Balls, Ring
from groupoid.errors import UnavailableError

_EXACT_CONDITION = 1e3
"""Exact vectors are rounded only if that costs at most three digits of the coordinates."""

_ROUNDED_CONDITION = 1e8
"""Vectors of floats are uncertain anyway, but beyond this QR could leave no digit right."""


class ByGramMatrix(Operator):
    """From the first `count` reference vectors of a space, to those of a finite one.

    It needs only the inner products of terms, and has no method in floats.
    """

    prefers_matrix = True

    def __init__(
        self, target: Space, source: Space, count: int, inner: InnerProduct, ring: Ring
    ) -> None:
        super().__init__(target.size, count, ring)
        self._target, self._source, self._inner = target, source, inner

    @override
    def _apply(self, columns: Columns, ring: Ring) -> Columns:
        whole = arrays.padded(columns, self.width or 0, ring)
        return arrays.multiplied(self._solution, whole, ring)

    @override
    def _matrix(self, width: int, ring: Ring) -> Elements:
        return self._solution

    @cached_property
    def gram(self) -> Elements:
        """That of the target. It is refused if it is singular."""
        found = self._against(self._target, self._target.size)
        if elements.dense(found).determinant() == 0:
            raise UnavailableError(
                f"under this weight some of {self._target} have the norm 0, so no one of them is "
                "the nearest: take a smaller target, or a weight with more points"
            )
        return found

    @cached_property
    def _solution(self) -> Elements:
        return elements.product(self.gram.inverse(), self._against(self._source, self.width or 0))

    def _against(self, space: Space, count: int) -> Elements:
        """The inner products of the target's reference vectors with the first of a space's."""
        rows, left = _in_terms(self._target, self._target.size)
        columns, right = _in_terms(space, count)
        sizes.require_unpacked(len(rows), len(columns), self.ring)
        found = _smallest([[self._inner.of_terms(i, j) for j in columns] for i in rows])
        found = elements.product(_adjoint(left), found) if left else found
        return elements.plainest(elements.product(found, right) if right else found)


def _in_terms(space: Space, count: int) -> tuple[Sequence[Key], Elements | None]:
    """The terms of the first reference vectors and, unless each is one term, their matrix."""
    sizes.require_unpacked(count, 1, rings.RATIONALS)
    pivots = space.keys(count)
    vectors = list(map(space.reference_vector, pivots))
    if all(vector == {key: 1} for key, vector in zip(pivots, vectors, strict=True)):
        return pivots, None
    keys, zero = sorted(set[Key]().union(*vectors)), rings.RATIONALS.scalar(0)
    sizes.require_unpacked(len(keys), count, rings.RATIONALS)
    return keys, _smallest([[vector.get(key, zero) for vector in vectors] for key in keys])


def _smallest(rows: Sequence[Sequence[Exact]]) -> Elements:
    """The matrix in the smallest ring that holds it."""
    return DenseMatrix(rows, rings.of(QQ, (x for row in rows for x in row)))


def _adjoint(matrix: Elements) -> Elements:
    conjugate = methodcaller("conjugate") if isinstance(matrix.ring, Balls) else scalars.conjugate
    return elements.from_columns((list(map(conjugate, row)) for row in matrix.rows()), matrix.ring)


class LeastSquares(Operator):
    """From coordinates in an orthogonal basis, to the nearest combination of some vectors.

    `vectors` has a column for each, in that basis, and `norms` are the basis's squared norms.
    """

    prefers_matrix = True

    def __init__(self, vectors: Operator, norms: Sequence[Exact], ring: Ring) -> None:
        super().__init__(vectors.width, len(norms), rings.joined(ring, vectors.ring))
        self._vectors, self._norms, self.is_exact = vectors, norms, vectors.is_exact

    @override
    def _visit(self, columns: Columns, ring: Ring) -> Columns:
        whole = arrays.padded(columns, len(self._norms), ring)
        if ring is not FLOATS:
            return arrays.multiplied(self.matrix(ring), whole, ring)
        if self._in_floats is None:
            raise NoFastMethodError
        return self._in_floats.apply(whole, FLOATS)

    @override
    def _matrix(self, width: int, ring: Ring) -> Elements:
        is_in_balls = isinstance(self.narrowed(ring), Balls)
        return self._solved(ring) if is_in_balls else self._exact

    @override
    def float_plan(self) -> Plan | None:
        return self._in_floats.float_plan() if self._in_floats else None

    @cached_property
    def _exact(self) -> Elements:
        return self._solved(self.ring)

    def _solved(self, ring: Ring) -> Elements:
        sizes.require_unpacked(self.height or 0, len(self._norms), ring)
        vectors = self._vectors.matrix(ring, self.height)
        vectors = elements.resized(vectors, len(self._norms), self.height or 0)
        weighted = arrays.from_matrix(_adjoint(vectors), ring)
        weighted = weighted * np.fromiter(ring.scalars(self._norms), object)
        left = DenseMatrix(weighted.tolist(), ring)
        return elements.product(elements.product(left, vectors).inverse(), left)

    @cached_property
    def _in_floats(self) -> Dense | None:
        """The pseudoinverse, unless floats cannot hold it or would lose its digits."""
        height, count = len(self._norms), self.height or 0
        sizes.require_floats(height, count)
        squares = ziv.real_approximations(self._norms)
        assert squares is not None
        norms = ExtendedFloat.rounded(squares).sqrt()
        if not (norms := norms / norms[0]).is_within(MODERATE_BITS):
            return None
        try:
            vectors = arrays.padded(self._vectors.apply(np.eye(count), FLOATS), height)
        except NoFastMethodError:
            return None
        system = TallSystem(to_floats(norms)[:, None] * vectors)
        allowed = _ROUNDED_CONDITION if self._vectors.is_rounded else _EXACT_CONDITION
        if not (plans.is_moderate(system.matrix) and system.plain_condition <= allowed):
            return None
        return Dense(FloatMatrix(system.inverse * to_floats(norms), float(np.finfo(float).eps)))
