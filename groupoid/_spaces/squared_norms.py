"""The inner product of an orthogonal family, which is the diagonal of its squared norms."""

from __future__ import annotations

from collections.abc import Hashable
from contextlib import suppress
from itertools import accumulate, pairwise

import numpy as np
from flint import fmpq
from typing_extensions import override

from groupoid._kernels import jacobi_connection, ziv
from groupoid._kernels.double_double import shortened
from groupoid._kernels.extended_float import Array, ExtendedFloat
from groupoid._kernels.jacobi_connection import JacobiConnection
from groupoid._linear.columns import Columns, NoFastMethodError, moved, safe_factors
from groupoid._linear.elementary import Diagonal
from groupoid._linear.node import Node
from groupoid._linear.operator import Operator
from groupoid._linear.unwind import Walk
from groupoid._matrices.elements import Elements
from groupoid._runtime.cache import cached
from groupoid._runtime.properties import cached_property
from groupoid._scalars import rings
from groupoid._scalars.expression import Exact
from groupoid._scalars.field import Field
from groupoid._scalars.rings import EXPRESSIONS, FLOATS, AnalyticRing, Ring, Scalar
from groupoid.errors import UnavailableError


class SquaredNorms(Operator):
    """Of a finite family under its own weight, found only in the ring that they are used in."""

    def __init__(self, family: Node, field: Field) -> None:
        self._family, self._size = family, family._space.size
        super().__init__(self._size, self._size, rings.joined(rings.of(field), family._scalar_ring))
        sequence = family._sequence(self._size)
        assert sequence is not None
        assert sequence.recurrence.weight is not None
        self._recurrence, self._weight = sequence.recurrence, sequence.recurrence.weight
        degrees = sequence.degrees
        self._stop, self._kept = degrees[-1] + 1, slice(degrees.start, None, degrees.step)
        # To normalise a family is to make all its norms alike, which needs no square root.
        self._unit = sequence.scalings[0].mass if sequence.scalings else None
        self._scalings = sequence.scalings[bool(self._unit) :]
        if self.ring.field.characteristic:
            self._norms(self.ring)  # It refuses those that have no residue.
        elif self.ring is not EXPRESSIONS:
            self.ring = rings.of(self.ring.field, [self._exact_mass])

    @override
    def _visit(self, columns: Columns, ring: Ring) -> Columns:
        if ring is not FLOATS:
            return self._diagonal.apply(columns, ring)
        rows = range(columns.shape[0])
        return moved(columns, rows, rows, cached(self.key, self._in_floats)[: len(rows)])

    @override
    def _matrix(self, width: int, ring: Ring) -> Walk[Elements]:
        return self._diagonal.matrix(ring)

    @property
    def _diagonal(self) -> Diagonal:
        return Diagonal(self._size, self._norms, self.ring)

    def _mass(self, ring: AnalyticRing) -> Scalar:
        """The squared norm of the first vector, before any scaling of a user's."""
        return self._weight.mass(ring) / (self._unit(ring) if self._unit else 1)

    @cached_property
    def _exact_mass(self) -> Exact:
        """A ball with no radius is its own exact value, which saves loading SymPy."""
        with suppress(UnavailableError):  # A symbol has no ball.
            (ball,) = ziv.accurate_balls(lambda balls: [self._mass(balls)])
            if ball.is_exact() and ball.imag.is_zero():
                found: fmpq = ball.real.fmpq()
                return found
        return EXPRESSIONS.exact(self._mass(EXPRESSIONS))

    def _norms(self, ring: Ring) -> list[Scalar]:
        self._recurrence.require_room(self._stop)
        norms: list[Exact] = [fmpq(1)] * self._size
        if not self._unit:
            norms = self._recurrence.squared_norms(self._stop)[self._kept]
        found = ring.scalars(self._exact_mass * norm for norm in norms)
        for scaling in self._scalings:
            found = scaling.image(scaling.image(found, ring), ring)
        return found

    def _in_floats(self) -> Array:
        found = ExtendedFloat(np.ones(self._size)) if self._unit else self._over_mass()[self._kept]
        found *= ExtendedFloat.of_balls(ziv.accurate_balls(lambda balls: [self._mass(balls)]))
        for scaling in self._scalings:
            found *= scaling.in_floats * scaling.in_floats
        return safe_factors(found)

    def _over_mass(self) -> ExtendedFloat:
        """In the Jacobi class, the norms are the diagonal of the change that normalises it."""
        form = self._recurrence.jacobi
        if form and jacobi_connection.applies(form, form):
            normalised = form._replace(mass=lambda ring: ring.scalar(1))
            (norms,) = JacobiConnection(normalised, form, self._stop)(np.ones((1, self._stop)))
            return ExtendedFloat(norms * norms)
        if (steps := self._recurrence.sequence(range(self._stop + 1)).real_steps) is None:
            raise NoFastMethodError
        ratios = (step.c * before.a / step.a for before, step in pairwise(steps))
        products = accumulate(ratios, lambda a, b: shortened(a * b), initial=fmpq(1))
        return ExtendedFloat.rounded(list(products))

    @cached_property
    @override
    def key(self) -> Hashable:
        return SquaredNorms, self._family._identity, self.ring

    @override
    def __reduce__(self) -> tuple[object, ...]:
        return SquaredNorms, (self._family, self.ring.field)
