"""The connection coefficients between two real recurrences, in O(n^2) float operations.

Each column comes from the two before it, by Salzer's recurrence. For a block of columns, the
rounding errors of all those steps are then found at once, and the same recurrence is run on them.
That correction gives the last digits and, if it is large, shows that the recurrence is unstable.
Then the columns are found in balls. The correction is that of a compensated algorithm: T. Ogita,
S. M. Rump and S. Oishi, "Accurate sum and dot product", SIAM Journal on Scientific Computing 26
(2005).
"""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator, Sequence
from itertools import pairwise
from operator import mul
from typing import Any, NamedTuple

import numpy as np
from flint import arb, arb_poly, fmpq
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import NDArray

from groupoid._kernels import double_double
from groupoid._kernels.double_double import DoubleDouble
from groupoid._kernels.extended_float import (
    LEAST_SAFE,
    MODERATE_BITS,
    SAFE_BITS,
    ExtendedFloat,
    Floats,
)
from groupoid._kernels.three_term import Step, distinct
from groupoid._scalars import ball_arithmetic

_TRUSTED = 2.0**-30
"""The largest correction, over what it corrects. It is itself right to about 2^-26."""

_BLOCK = 32
"""The most columns between two rescalings. So many make the search for their errors cheap."""


_BITS_A_STEP = 3, 8, 32
"""Balls lose some bits at each step. These are tried in turn, since most pairs need the fewest."""

_SURE_BITS = 64
"""A ball with so many correct bits gives its float, with some to spare."""


class UnstableError(Exception):
    """The method cannot vouch for its digits."""


class ColumnBlock(NamedTuple):
    """Some columns, one in each row of `values`, which is to be multiplied by 2^`exponents`."""

    degrees: range
    values: Floats
    exponents: NDArray[Any]


class CompensatedSalzer:
    """Salzer's recurrence between two sequences, whose polynomials may each have a factor."""

    def __init__(
        self,
        target: Sequence[Step],
        source: Sequence[Step],
        degrees: range,
        target_factors: ExtendedFloat | None,
        source_factors: ExtendedFloat | None,
    ) -> None:
        self._target, self._source, self._degrees = target, source, degrees
        self._target_factors, self._source_factors = target_factors, source_factors
        self._rows = np.zeros(len(source) + 1, int)  # Row k is held times 2 to this power.
        if target_factors is not None:
            self._rows = -target_factors.exponent[
                np.searchsorted(degrees, np.arange(len(source) + 1))
            ]

    def matrix(self, *, each_element: bool) -> tuple[Floats, NDArray[Any]]:
        """The matrix, and a power of two for each column.

        Each element has all its digits if that is asked for, and otherwise each column as a whole.
        """
        try:
            blocks = list(self._kept(self._in_floats(each_element=each_element)))
        except UnstableError:
            blocks = list(self._kept(self._in_balls(each_element=each_element)))
        size = len(self._degrees)
        columns = np.zeros((size, size), blocks[-1].values.dtype)
        for block in blocks:
            columns[block.degrees.start : block.degrees.stop, : block.values.shape[1]] = (
                block.values
            )
        exponents = np.concatenate([block.exponents for block in blocks])
        if each_element:
            least = np.log2(abs(columns).min(axis=1, where=columns != 0, initial=1))
            if (least + np.minimum(exponents, 0) < math.log2(LEAST_SAFE)).any():
                raise UnstableError
        return columns.T, exponents

    def times(self, columns: Floats) -> Floats:
        """The product with a matrix that is too large to keep: each block is used as it is made."""
        total = ExtendedFloat(np.zeros(columns.shape))
        for block in self._kept(self._in_floats(each_element=False)):
            terms = ExtendedFloat(columns[block.degrees], block.exponents[:, None])
            top = terms.exponent.max(axis=0)
            part = block.values.T @ terms.over(top)
            total += ExtendedFloat(np.pad(part, ((0, len(columns) - len(part)), (0, 0))), top)
        return total.over(0)

    def _kept(self, blocks: Iterator[ColumnBlock]) -> Iterator[ColumnBlock]:
        """Only the rows and columns of the slice, by position, and as the ends are scaled."""
        degrees, done = self._degrees, 0
        for block in blocks:
            chosen = [n - block.degrees.start for n in block.degrees if n in degrees]
            if not chosen:
                continue
            values = block.values[chosen, degrees.start :: degrees.step]
            exponents, places = block.exponents[chosen], range(done, done + len(chosen))
            if self._target_factors is not None:
                values = values / self._target_factors.mantissa[: values.shape[1]]
            if self._source_factors is not None:
                values = values * self._source_factors.mantissa[places, None]
                exponents = exponents + self._source_factors.exponent[places]
            done = places.stop
            yield ColumnBlock(places, values, exponents)

    def _in_floats(self, *, each_element: bool) -> Iterator[ColumnBlock]:
        """Every column from degree 0. Call it with NumPy's warnings off.

        With J the target's matrix of multiplication by x, the recurrence for column m[n] is
        m[n+1] = A J m[n] + B m[n] - C m[n-1] + r[n]. It runs on three planes of `runs`: with r = 0
        for the values, with r their rounding errors for the corrections, and with r a unit at each
        tiny value for the effect of underflow.
        """
        diagonals, coefficients, slopes = self._coefficients()
        weights = np.array([*[slopes] * 3, *coefficients.high[:2] * slopes, slopes**0]).T.copy()
        sizes = np.log2(abs(np.r_[weights[weights != 0], diagonals.high[diagonals.high != 0]]))
        length = int(np.clip(MODERATE_BITS / (2 * abs(sizes).max() + 2), 1, _BLOCK))
        rows = slice(self._degrees.start, None, self._degrees.step)
        # The last two columns of the values, of their corrections, and of the effect of underflow.
        state, exponent = np.zeros((3, 2, 1)), int(self._rows[0])
        state[0, 1] = 1
        signs = np.cos(np.arange(len(slopes) + 1.0) ** 2)
        yield ColumnBlock(range(1), state[0, 1:], np.array([exponent]))
        for first in range(0, len(slopes), length):
            steps = slice(first, min(first + length, len(slopes)))
            count, width = steps.stop - first, steps.stop + 1
            runs = np.zeros((3, count + 2, width + 2))  # With a zero on either side of a column.
            runs[:, :2, 1 : first + 2] = state
            band = DoubleDouble(*(np.ascontiguousarray(part[:, :width]) for part in diagonals))
            values, corrections, noise = runs[:, 2:, 1:-1]
            _run(runs[0], band.high, weights[steps])
            errors = _errors(runs[0], band, coefficients.at(np.s_[:, steps, None]))
            np.multiply(errors, slopes[steps, None], out=corrections)
            _run(runs[1], band.high, weights[steps])
            sizes, doubt = abs(values), abs(corrections)
            is_tiny = (sizes < 2.0**-SAFE_BITS) & (values != 0)
            if state[2].any() or is_tiny.any():
                noise[:] = is_tiny * signs[:width]
                _run(runs[2], band.high, weights[steps])
                np.maximum(doubt, np.maximum(abs(noise), 1) * LEAST_SAFE * (noise != 0), out=doubt)
            largest = sizes.max(axis=1)
            checked = np.s_[max(self._degrees.start - first - 1, 0) :, rows]
            scale, worst = sizes[checked], doubt[checked]
            if not each_element:
                scale, worst = (part.max(axis=1, initial=0) for part in (scale, worst))
            if not ((worst <= _TRUSTED * scale).all() and np.isfinite(largest).all()):
                raise UnstableError
            found = values + corrections
            found[abs(found) * 2**20 < doubt] = 0  # Within the error of its own correction.
            shifts = np.frexp(largest)[1]
            yield ColumnBlock(
                range(first + 1, width), found * np.ldexp(1.0, -shifts)[:, None], exponent + shifts
            )
            state = np.ldexp(runs[:, -2:, 1:-1], -shifts[-1])
            exponent += int(shifts[-1])

    def _coefficients(self) -> tuple[DoubleDouble, DoubleDouble, Floats]:
        """The diagonals of the target's J; the source's -C / A, B / A and -1 / A; and its A.

        A step says that six terms add up to 0. The first three multiply the elements above, beside
        and below in column n. The others multiply the columns n - 1, n and n + 1.
        """
        (target, by_row), (source, by_column) = map(distinct, (self._target, self._source))
        exact = [x for step in target for x in step.times_x()]
        exact += [x for a, b, c in source for x in (-c / a, b / a, -1 / a)]
        try:
            table = np.array(double_double.of_rationals(exact)).reshape(2, -1, 3).transpose(0, 2, 1)
        except OverflowError:
            raise UnstableError from None
        factors, steps = table[:, :, by_row], DoubleDouble(*table[:, :, len(target) + by_column])
        band, rises = np.zeros((2, 3, len(by_row) + 1)), np.diff(self._rows)
        band[:, 0, 1:], band[:, 1, :-1] = np.ldexp(factors[:, 0], rises), factors[:, 1]
        band[:, 2, :-2] = np.ldexp(factors[:, 2, 1:], -rises[:-1])
        sizes = abs(np.r_[table[0].T.ravel()[list(map(bool, exact))], band[0][band[0] != 0]])
        if not 2.0**-MODERATE_BITS < sizes.min() <= sizes.max() < 2.0**MODERATE_BITS:
            raise UnstableError
        return DoubleDouble(*band), steps, -1 / steps.high[2]

    def _in_balls(self, *, each_element: bool) -> Iterator[ColumnBlock]:
        # For each element to be sure, one far below the largest must be told from zero.
        spare, tolerance = (200, 2.0**-160) if each_element else (100, 2.0**-_SURE_BITS)
        for bits_a_step in _BITS_A_STEP:
            with ball_arithmetic.precision(spare + bits_a_step * len(self._source)):
                if found := self._at_precision(tolerance):
                    return iter([found])
        raise UnstableError

    def _at_precision(self, tolerance: float) -> ColumnBlock | None:
        times_x, size = self._times_x(), len(self._source) + 1
        kept = slice(self._degrees.start, None, self._degrees.step)
        values, exponents = np.zeros((size, size)), np.full(size, self._rows[0])
        before, column = arb_poly([]), arb_poly([1])
        for n in range(size):
            entries = column.coeffs()
            values[n, : len(entries)] = list(map(float, entries))
            largest = abs(values[n, kept] if n in self._degrees else values[n]).max()
            if not 2.0**-MODERATE_BITS < largest < 2.0**MODERATE_BITS:
                return None
            if n in self._degrees and not _settle(
                entries[kept], values[n, kept], largest * tolerance
            ):
                return None
            if n < size - 1:
                shift = math.frexp(abs(values[n]).max())[1]
                exponents[n + 1], unit = exponents[n] + shift, arb((1, -shift))
                a, b, c = (unit * x for x in self._source[n])
                following = times_x(column) * a + column * b - before * c
                before, column = column * unit, following
        shifts = np.frexp(abs(values).max(axis=1))[1]
        return ColumnBlock(
            range(size), values * np.ldexp(1.0, -shifts)[:, None], exponents + shifts
        )

    def _times_x(self) -> Callable[[arb_poly], arb_poly]:
        rises = [fmpq(2) ** rise for rise in np.diff(self._rows).tolist()]
        steps = list(zip(self._target, rises, [fmpq(1), *rises], strict=False))
        down = _diagonal([step.c / step.a / fall for step, _, fall in steps])
        level = _diagonal([-step.b / step.a for step in self._target])
        up = _diagonal([rise / step.a for step, rise, _ in steps])
        return lambda column: down(column).right_shift(1) + level(column) + up(column).left_shift(1)


def _diagonal(weights: Sequence[fmpq]) -> Callable[[arb_poly], arb_poly]:
    """If the weights are linear in the degree, as Hermite's are, FLINT does the loop."""
    balls, slopes = list(map(arb, weights)), {b - a for a, b in pairwise(weights)}
    if len(slopes) != 1:
        return lambda column: arb_poly(list(map(mul, column.coeffs(), balls)))
    slope = arb(slopes.pop())
    return lambda column: column * balls[0] + (column.derivative() * slope).left_shift(1)


def _settle(balls: list[arb], floats: Floats, tolerance: float) -> bool:
    """Whether each ball is sure, or else within the tolerance. Their floats are mended in place."""
    is_unsure = np.array(list(map(arb.rel_accuracy_bits, balls)), float) < _SURE_BITS
    for i in np.flatnonzero(is_unsure | (floats[: len(balls)] == 0)).tolist():
        if not (is_unsure[i] or balls[i].is_zero()):
            floats[i] = 2.0**-1020  # This shows that it underflowed.
        elif not balls[i].rad() < tolerance:
            return False
        elif balls[i].contains(0):
            floats[i] = 0
    return True


def _run(columns: Floats, band: Floats, weights: Floats) -> None:
    """Add to each row of `columns`, after the first two, what the recurrence gives for it."""
    inner, neighbours = columns[:, 1:-1], sliding_window_view(columns, band.shape[1], axis=1)
    terms = np.empty((6, band.shape[1]))
    times_x, rows = terms[:3], terms[3:]
    for i, factors in enumerate(weights):
        np.multiply(band, neighbours[i + 1], out=times_x)
        rows[:] = inner[i : i + 3]
        factors.dot(terms, out=inner[i + 2])


def _errors(columns: Floats, diagonals: DoubleDouble, coefficients: DoubleDouble) -> Floats:
    """By how much the six terms of each step miss zero, to about 26 bits of that."""
    high, low = double_double.veltkamp_split(columns)
    places: list[Any] = [np.s_[1:-1, :-2], np.s_[1:-1, 1:-1], np.s_[1:-1, 2:]]
    places += [np.s_[:-2, 1:-1], np.s_[1:-1, 1:-1], np.s_[2:, 1:-1]]
    factors = [rows.at(i) for rows in (diagonals, coefficients) for i in range(3)]
    total, small = np.zeros(0), np.zeros(high[places[0]].shape)
    for place, factor in zip(places, factors, strict=True):
        if not factor.high.any():
            continue
        head, tail = double_double.veltkamp_split(factor.high)
        small += head * low[place]
        small += (tail + factor.low) * columns[place]
        term = head * high[place]
        if not total.size:
            total = term
        elif place is places[-1]:  # The last term cancels the rest, so this sum is nearly exact.
            total += term
        else:
            total, error = double_double.two_sum(total, term)
            small += error
    return total + small
