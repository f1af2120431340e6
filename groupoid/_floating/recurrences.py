"""The matrix between any two bases with recurrences, in O(n^2) float operations.

Each column comes from the two before it, as in the exact method. For a block of columns, the
rounding errors of all those steps are then found at once, and the same recurrence is run on them.
That correction gives the last digits and, if it is large, shows that the recurrence is unstable.
Then the columns are found in balls.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from operator import mul
from typing import Any, NamedTuple

import numpy as np
from flint import arb, arb_poly
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import NDArray

from groupoid._definitions.constructions import unscaled
from groupoid._definitions.definition import Definition
from groupoid._definitions.graded import Recurrence, Step
from groupoid._fields import numerics
from groupoid._floating import real
from groupoid._floating.gamma import Floats
from groupoid._floating.methods import Method
from groupoid._numerics import twofold
from groupoid._numerics.twofold import Twofold
from groupoid._numerics.wide import Wide

_TRUSTED = 2.0**-30
"""The largest correction, over what it corrects. It is itself right to about 2^-26."""

_BLOCK, _RANGE = 32, 300
"""The most columns between two rescalings, and the bits that they may grow or shrink by."""

_UNDERFLOW = 2.0**-900
_MOST_BITS = 2**16


class UnstableError(Exception):
    """The method cannot vouch for its digits."""


class Block(NamedTuple):
    """Some columns, one in each row of `values`, which is to be multiplied by 2^`exponents`."""

    degrees: range
    values: Floats
    exponents: NDArray[Any]


def between(target: Definition, source: Definition, length: int) -> Recurrences | None:
    """The method for these ends, if both have real recurrences."""
    new, old = unscaled(target), unscaled(source)
    if not (isinstance(new, Recurrence) and isinstance(old, Recurrence)):
        return None
    degrees = source.first_degrees(length)
    target.first_degrees(length)
    across, along = real.steps(new, degrees[-1] + 1), real.steps(old, degrees[-1] + 1)
    if not across or not along:
        return None
    below, above = (real.unscaled(end, length)[1] for end in (target, source))
    return Recurrences(across, along, degrees, below, above)


class Recurrences:
    """`below` and `above` are the factors of the target's and the source's vectors, if scaled."""

    def __init__(
        self,
        target: Sequence[Step],
        source: Sequence[Step],
        degrees: range,
        below: Wide | None,
        above: Wide | None,
    ) -> None:
        self._target, self._source, self._degrees = target, source, degrees
        self._below, self._above = below, above
        self._rows = np.zeros(len(source) + 1, int)  # Row k is held times 2 to this power.
        if below is not None:
            self._rows = -below.exponent[np.searchsorted(degrees, np.arange(len(source) + 1))]

    def matrix(self, *, each_element: bool) -> tuple[Floats, NDArray[Any]]:
        """The matrix, and a power of two for each column.

        Each element has all its digits if that is asked for, and otherwise each column as a whole.
        """
        try:
            blocks = list(self.kept(self.in_floats(each_element=each_element)))
        except UnstableError:
            blocks = list(self.kept(self._in_balls(each_element=each_element)))
        size = len(self._degrees)
        columns = np.zeros((size, size), blocks[-1].values.dtype)
        for block in blocks:
            columns[block.degrees.start : block.degrees.stop, : block.values.shape[1]] = (
                block.values
            )
        exponents = np.concatenate([block.exponents for block in blocks])
        if each_element:
            least = np.log2(abs(columns).min(axis=1, where=columns != 0, initial=1))
            if (least + np.minimum(exponents, 0) < -1000).any():
                raise UnstableError
        return columns.T, exponents

    def kept(self, blocks: Iterator[Block]) -> Iterator[Block]:
        """Only the rows and columns of the slice, by position, and as the ends are scaled."""
        degrees, done = self._degrees, 0
        for block in blocks:
            chosen = [n - block.degrees.start for n in block.degrees if n in degrees]
            if not chosen:
                continue
            values = block.values[chosen, degrees.start :: degrees.step]
            exponents, places = block.exponents[chosen], range(done, done + len(chosen))
            if self._below is not None:
                values = values / self._below.mantissa[: values.shape[1]]
            if self._above is not None:
                values = values * self._above.mantissa[places, None]
                exponents = exponents + self._above.exponent[places]
            done = places.stop
            yield Block(places, values, exponents)

    def in_floats(self, *, each_element: bool) -> Iterator[Block]:
        """Every column from degree 0. Call it with NumPy's warnings off."""
        across, along, slopes = self._coefficients()
        weights = np.array([*along.high[:2] * slopes, slopes]).T  # (steps, 3)
        sizes = np.log2(abs(np.r_[weights[weights != 0], across.high[across.high != 0]]))
        length = int(np.clip(_RANGE / (2 * abs(sizes).max() + 2), 1, _BLOCK))
        rows = slice(self._degrees.start, None, self._degrees.step)
        # The last two columns of the values, of their corrections, and of the effect of underflow.
        state, exponent = np.zeros((3, 2, 1)), int(self._rows[0])
        state[0, 1] = 1
        yield Block(range(1), state[0, 1:], np.array([exponent]))
        for first in range(0, len(slopes), length):
            steps = slice(first, min(first + length, len(slopes)))
            count, width = steps.stop - first, steps.stop + 1
            runs = np.zeros((3, count + 2, width + 2))  # With a zero on either side of a column.
            runs[:, :2, 1 : first + 2] = state
            band = across.at(np.s_[:, :width])
            _run(runs[0], band.high, weights[steps])
            errors = _errors(runs[0], band, along.at(np.s_[:, steps, None])) * slopes[steps, None]
            _run(runs[1], band.high, weights[steps], errors)
            values, corrections, noise = runs[:, 2:, 1:-1]
            sizes = abs(values)
            if state[2].any() or sizes.min(where=values != 0, initial=1) < _UNDERFLOW:
                signs = np.cos(np.arange(first, first + values.size) ** 2.0).reshape(values.shape)
                is_inside = np.arange(width) <= np.arange(first + 1, width)[:, None]
                _run(runs[2], band.high, weights[steps], signs * (is_inside & (sizes < _UNDERFLOW)))
            scale = sizes if each_element else sizes[:, rows].max(1, keepdims=True, initial=0)
            doubt = abs(corrections) + abs(noise) * (_UNDERFLOW / 2**100)
            is_sound = doubt <= _TRUSTED * scale
            if not is_sound[max(self._degrees.start - first - 1, 0) :, rows].all():
                raise UnstableError
            found = values + corrections
            found[abs(found) < abs(corrections) / 2**20] = 0  # Nothing but rounding was there.
            shifts = np.frexp(sizes.max(axis=1))[1]
            yield Block(
                range(first + 1, width), np.ldexp(found, -shifts[:, None]), exponent + shifts
            )
            state = np.ldexp(runs[:, -2:, 1:-1], -shifts[-1])
            exponent += int(shifts[-1])

    def _coefficients(self) -> tuple[Twofold, Twofold, Floats]:
        """Three rows of each kind, such that a step is 0 = (the sum of six terms) and its slopes.

        Across, they multiply the elements above, beside and below in column n, which gives x times
        it. Along, they multiply the columns n - 1, n and n + 1.
        """
        ups, levels, downs = zip(*((1 / a, -b / a, c / a) for a, b, c in self._target), strict=True)
        zero, count = ups[0] * 0, len(ups)
        across = [zero, *ups, *levels, zero, *downs[1:], zero, zero]
        along = [x for a, b, c in self._source for x in (-c / a, b / a, -1 / a)]
        try:
            high, low = twofold.of_rationals(across + along)
        except OverflowError:
            raise UnstableError from None
        shifts = np.zeros((3, count + 1), int)
        shifts[0, 1:] = np.diff(self._rows)
        shifts[2, :-1] = -shifts[0, 1:]
        cut = len(across)
        band = Twofold(high[:cut].reshape(3, -1), low[:cut].reshape(3, -1)).shifted(shifts)
        steps = Twofold(high[cut:].reshape(-1, 3).T, low[cut:].reshape(-1, 3).T)
        sizes = abs(np.r_[band.high.ravel(), high[cut:]])[list(map(bool, across + along))]
        if not 2.0**-_RANGE < sizes.min() <= sizes.max() < 2.0**_RANGE:
            raise UnstableError
        return band, steps, -1 / steps.high[2]

    def _in_balls(self, *, each_element: bool) -> Iterator[Block]:
        bits = 128 + 4 * len(self._source)
        while bits < _MOST_BITS:
            with numerics.precision(bits):
                if found := self._at_precision(2.0 ** (-1000 if each_element else -64)):
                    return iter([found])
            bits *= 2
        raise UnstableError

    def _at_precision(self, tolerance: float) -> Block | None:
        shares = zip(*((1 / a, -b / a, c / a) for a, b, c in self._target), strict=True)
        bands = [
            (shift, list(map(arb, x))) for shift, x in zip((2, 1, 0), shares, strict=True) if any(x)
        ]
        size, kept = len(self._source) + 1, slice(self._degrees.start, None, self._degrees.step)
        values, exponents = np.zeros((size, size)), np.zeros(size, int)
        powers = [arb((1, int(row))) for row in self._rows]
        before, column = arb_poly([]), arb_poly([1])
        for n in range(size):
            entries = column.coeffs()
            if n in self._degrees:
                shown = list(map(mul, entries, powers))[kept] if self._rows.any() else entries[kept]
                if (rounded := _rounded(shown, tolerance)) is None:
                    return None
                values[n, kept][: len(shown)], exponents[n] = rounded
            if n < size - 1:
                a, b, c = map(arb, self._source[n])
                terms = (arb_poly(list(map(mul, entries, x))).left_shift(s) for s, x in bands)
                times_x = sum(terms, arb_poly([])).right_shift(1)
                before, column = column, times_x * a + column * b - before * c
        return Block(range(size), values, exponents)


def _rounded(column: list[arb], tolerance: float) -> tuple[Floats, int] | None:
    """Floats and a power of two, if each ball is sure, or within the tolerance of the largest."""
    length = sum(map(abs, column), arb())
    if length.rel_accuracy_bits() < 64:
        return None
    digits, exponent = length.mid().man_exp()
    top = int(exponent) + digits.bit_length()
    scaled = (arb_poly(column) * arb((1, -top))).coeffs()
    floats = list(map(float, scaled)) + [0.0] * (len(column) - len(scaled))
    for i, ball in enumerate(scaled):
        if ball.rel_accuracy_bits() < 64:
            if not ball.rad() < tolerance:
                return None
            floats[i] = 0 if ball.contains(0) else floats[i]
        elif not floats[i] and not ball.is_zero():
            floats[i] = 5e-324  # It shows that an element has underflowed.
    return np.array(floats), top


def _run(columns: Floats, band: Floats, weights: Floats, added: Floats | None = None) -> None:
    """Fill in every row of `columns` after the first two."""
    inner, neighbours = columns[:, 1:-1], sliding_window_view(columns, band.shape[1], axis=1)
    for i, shares in enumerate(weights):
        np.einsum("dk,dk->k", band, neighbours[i + 1], out=inner[i + 2])
        following = shares @ inner[i : i + 3]
        inner[i + 2] = following if added is None else following + added[i]


def _errors(columns: Floats, across: Twofold, along: Twofold) -> Floats:
    """By how much the six terms of each step miss zero, to about 26 bits of that."""
    high, low = twofold.halves(columns)
    places: list[Any] = [np.s_[1:-1, :-2], np.s_[1:-1, 1:-1], np.s_[1:-1, 2:]]
    places += [np.s_[:-2, 1:-1], np.s_[1:-1, 1:-1], np.s_[2:, 1:-1]]
    factors = [rows.at(i) for rows in (across, along) for i in range(3)]
    total, small = np.zeros(0), np.zeros(high[places[0]].shape)
    for place, factor in zip(places, factors, strict=True):
        if not factor.high.any():
            continue
        head, tail = twofold.halves(factor.high)
        small += head * low[place]
        small += (tail + factor.low) * columns[place]
        term = head * high[place]
        if not total.size:
            total = term
        elif place is places[-1]:  # The last term cancels the rest, so this sum is nearly exact.
            total += term
        else:
            total, error = twofold.exact_sum(total, term)
            small += error
    return total + small


class Streamed:
    """For a matrix too large to keep: each block is used as it is made."""

    nbytes = 0

    def __init__(self, recurrences: Recurrences, otherwise: Method) -> None:
        self._recurrences, self._otherwise = recurrences, otherwise

    def __call__(self, columns: Floats) -> Floats:
        try:
            return self._product(columns)
        except UnstableError:
            return self._otherwise(columns)

    def _product(self, columns: Floats) -> Floats:
        total = Wide(np.zeros(columns.shape))
        for block in self._recurrences.kept(self._recurrences.in_floats(each_element=False)):
            terms = Wide(columns[block.degrees], block.exponents[:, None])
            top = terms.exponent.max(axis=0)
            part = block.values.T @ terms.over(top)
            total += Wide(np.pad(part, ((0, len(columns) - len(part)), (0, 0))), top)
        return total.over(0)
