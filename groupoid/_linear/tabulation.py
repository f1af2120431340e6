"""Tables of values for a basis that has no stable method: each element is accurate by itself."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import cache, partial
from itertools import chain

import numpy as np
from flint import acb, acb_mat, arb, fmpq, fmpq_mat
from typing_extensions import override

from groupoid._kernels import compensated, three_term, ziv
from groupoid._kernels.extended_float import LEAST_NORMAL, Array, ExtendedFloat
from groupoid._kernels.tables import Wide, overwritten
from groupoid._linear import sizes
from groupoid._linear.composite import Product
from groupoid._linear.node import Node
from groupoid._linear.operator import Operator
from groupoid._linear.sequence import PolynomialSequence, Powers
from groupoid._runtime.cache import cached
from groupoid._scalars.ball_arithmetic import precision
from groupoid._scalars.reading import rational
from groupoid._scalars.rings import RATIONALS, Balls, Ring, Scalar

SHARING_PRECISION = 256
"""So many points are evaluated in balls together. One hard point makes all of them slower."""

_NEGLIGIBLE = arb((1, -2200))
"""An element of a table may yet be multiplied by the largest float. A radius of this size would
still be below the range of floats."""

_STEPS_PER_PRECISION = 32
"""An unstable recurrence loses a few bits at each step, so in this many it may use up the first
precision that is tried. Allowing for that saves the attempts that would fail."""

_SMALL_GROWTH = 64
"""The growth of rounding errors that even the shortest recurrence is allowed."""

_CORRECTED_GROWTH = 2.0**30
"""Up to this growth of the errors in floats, their correction still has digits to spare."""

_RATIONAL_BYTES = 48
"""The bytes of a rational beside its digits."""


def balls(floats: Array) -> list[acb]:
    """The binary fractions that some floats are."""
    return [acb(value.real, value.imag) for value in floats.tolist()]


def decimals(floats: Array) -> list[acb]:
    """The decimals that some floats print as, at the precision in force."""
    return [acb(rational(value.real), rational(value.imag)) for value in floats.tolist()]


def from_balls(work: Callable[[Array, Balls], Sequence[Scalar]], points: Array) -> ExtendedFloat:
    """A table to the last digit. `work` gives it at some of the points, row after row."""
    mantissas, exponents = [], []
    for start in range(0, points.shape[1], SHARING_PRECISION):
        part = points[:, start : start + SHARING_PRECISION]
        found = list(ziv.accurate_balls(partial(work, part), negligible=_NEGLIGIBLE))
        floats = np.array(list(map(complex, found)))
        floats = ziv.midpoints(found) if floats.imag.any() else floats.real
        outside = np.flatnonzero(np.isinf(floats) | (abs(floats) < LEAST_NORMAL))
        table = overwritten(floats, outside, ExtendedFloat.of_balls([found[i] for i in outside]))
        mantissas.append(table.mantissa.reshape(-1, part.shape[1]))
        exponents.append(table.exponent.reshape(-1, part.shape[1]))
    return ExtendedFloat(np.hstack(mantissas), np.hstack(exponents))


def unknown(count: int, points: Array) -> Array:
    """A table in which every element is still to be found."""
    return np.full((count, points.shape[1]), np.nan)


def in_recurrence(basis: Node, count: int) -> RecurrenceTable | None:
    """For polynomials in one variable, the way from the nearest ancestor with a recurrence."""
    root = basis
    while above := (root._ambient or [root._parent_basis])[0]:
        root = above
    if not root._space.has_degrees:
        return None
    return cached((RecurrenceTable, basis._identity, count), lambda: _in_recurrence(basis, count))


def _in_recurrence(basis: Node, count: int) -> RecurrenceTable:
    if sequence := basis._sequence(count):
        return RecurrenceTable(sequence)
    node, path = basis, list[Operator]()
    while sequence is None or sequence.scalings:
        parent, operator = node._ambient or (node._parent_basis, node._to_parent(count))
        path.insert(0, operator)
        count = operator.height or count
        if parent is None:
            sequence = Powers(node._space.field).sequence(node._space.degrees.first(count))
        else:
            node, sequence = parent, parent._sequence(count)
    return CombinationTable(sequence, Product(path) if path[1:] else path[0])


class RecurrenceTable:
    """The polynomials of a sequence whose recurrence may be unstable.

    That of a discrete family is so at its own points. There a point is read as the decimal that it
    prints as, so that it falls exactly on a node which was given as that float.
    """

    def __init__(self, sequence: PolynomialSequence) -> None:
        self._sequence, degrees, steps = sequence, sequence.degrees, sequence.real_steps
        self._kept, self._stop = slice(degrees.start, None, degrees.step), degrees[-1] + 1
        self._compensated = None if steps is None else compensated.CompensatedRecurrence(steps)
        self.nbytes = 128 * self._stop  # Twelve floats for each step, and a few to spare.

    def in_floats(self, points: Array) -> Wide:
        """With nan at each point where errors grow more than Chebyshev's do at an end."""
        if self._compensated is None:
            return unknown(len(self._sequence.degrees), points)
        (high, low), growth = self._compensated.table(points[0])
        table: ExtendedFloat = (high + low)[self._kept]
        table.mantissa[:, ~(growth <= max(self._stop**2, _SMALL_GROWTH))] = np.nan
        factors = self._sequence.factors
        return table if factors is None else table * factors[:, None]

    def in_balls(self, rows: Array, points: Array) -> ExtendedFloat:
        """Some rows of the table, to the last digit."""
        factors = self._sequence.factors

        def work(part: Array, ring: Balls) -> list[acb]:
            with precision(bits := self._bits(ring)):
                read = balls if self._compensated is None else decimals
                table = self._by_recurrence(read(part[0]), Balls(bits))[rows]
            if factors is not None:
                pairs = zip(balls(factors.mantissa[rows]), factors.exponent[rows], strict=True)
                table *= np.array([[ball * arb((1, int(power)))] for ball, power in pairs])
            return list(table.flat)

        return from_balls(work, points)

    def _bits(self, ring: Balls) -> int:
        return ring.bits * (1 + self._stop // _STEPS_PER_PRECISION)

    def _by_recurrence(self, x: list[acb], ring: Balls) -> Array:
        steps = self._sequence.recurrence.steps(self._stop, ring)
        return np.array(list(three_term.values(steps, np.array(x, object)))[self._kept])


class CombinationTable(RecurrenceTable):
    """Combinations of the polynomials of a sequence, each by a column of `operator`."""

    def __init__(self, sequence: PolynomialSequence, operator: Operator) -> None:
        super().__init__(sequence)
        self._operator, self._count = operator, operator.width or 0
        shape = self._count, len(sequence.degrees)
        sizes.require_unpacked(*shape, RATIONALS)
        self._exact: list[list[fmpq]] | None = None
        if operator.ring is RATIONALS and operator.is_exact:
            self._exact = _columns(operator, RATIONALS)
            real: list[fmpq] | None = list(chain(*self._exact))
            self.nbytes += sum(_RATIONAL_BYTES + x.height_bits() // 4 for x in real or ())
        else:
            real = _real(lambda ring: list(chain(*_columns(operator, ring))))
        self._matrix = None if real is None else compensated.split(real, shape)
        self.nbytes += sum(part.nbytes for part in self._matrix or ())

    @override
    def in_floats(self, points: Array) -> Wide:
        """With nan for each element in which too much cancels."""
        if self._compensated is None or self._matrix is None:
            return unknown(self._count, points)
        table, growth = self._compensated.table(points[0])
        found = compensated.product(self._matrix, table.at(self._kept))
        found.mantissa[:, ~(growth <= _CORRECTED_GROWTH)] = np.nan
        return found

    @override
    def in_balls(self, rows: Array, points: Array) -> ExtendedFloat:
        exact = fmpq_mat([self._exact[i] for i in rows]) if self._exact else None

        @cache
        def matrix(ring: Balls) -> acb_mat:
            if exact is not None:
                return acb_mat(exact)
            return acb_mat(list(map(self._operator.matrix(ring).column, rows.tolist())))

        def work(part: Array, ring: Balls) -> list[acb]:
            with precision(bits := self._bits(ring)):
                table = self._by_recurrence(balls(part[0]), Balls(bits))
                return list((matrix(Balls(bits)) * acb_mat(table.tolist())).entries())

        return from_balls(work, points)


def _columns(operator: Operator, ring: Ring) -> list[list[Scalar]]:
    matrix = operator.matrix(ring)
    return list(map(matrix.column, range(matrix.shape[1])))


def _real(work: Callable[[Balls], Sequence[acb]]) -> list[fmpq] | None:
    """Fractions as near to some results as double-doubles are, or `None` if any is not real."""
    found = ziv.accurate_balls(work, compensated.BITS)
    if not all(ball.imag.contains(0) for ball in found):
        return None
    return [fmpq() if ball.real.contains(0) else ball.real.mid().fmpq() for ball in found]
