"""The conventions of spherical harmonics, as operators to Schmidt's real ones with no phase."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cache, partial
from itertools import accumulate
from operator import mul
from typing import Literal, TypeAlias

import attrs
import numpy as np
from flint import fmpq
from typing_extensions import override

from groupoid._kernels.extended_float import LEAST_NORMAL, Array, ExtendedFloat, Floats, to_floats
from groupoid._kernels.harmonic_polynomials import over_schmidt_squared
from groupoid._linear import columns as arrays
from groupoid._linear import thresholds
from groupoid._linear.columns import Columns
from groupoid._linear.composite import Positions
from groupoid._linear.operator import Operator
from groupoid._linear.plan import Method, Plan, stable
from groupoid._scalars import scalars
from groupoid._scalars.rings import EXPRESSIONS, AnalyticRing, Ring, Scalar
from groupoid.errors import FloatOverflowError

HarmonicScaling: TypeAlias = Literal["orthonormal", "probability", "schmidt", "standard"]


def degrees_and_orders(degrees: range) -> tuple[Positions, Positions]:
    """The l and the m of each vector."""
    each = np.arange(degrees.start, degrees.stop)
    n = np.repeat(each, 2 * each + 1)
    return n, np.arange(degrees.start**2, degrees.stop**2) - n * (n + 1)


@attrs.frozen
class Factors:
    """By how much each vector of a scaling and a phase is larger than Schmidt's with no phase."""

    degrees: range
    scaling: HarmonicScaling
    has_phase: bool

    def in_ring(self, ring: Ring) -> list[Scalar]:
        sizes = [self._sizes(n, ring) for n in self.degrees]
        return [
            -row[abs(m)] if self.has_phase and m % 2 else row[abs(m)]
            for n, row in zip(self.degrees, sizes, strict=True)
            for m in range(-n, n + 1)
        ]

    def _sizes(self, n: int, ring: Ring) -> list[Scalar]:
        """For each order from 0 to n."""
        if self.scaling == "schmidt":
            return ring.scalars([1] * (n + 1))
        assert isinstance(ring, AnalyticRing)
        if self.scaling == "standard":
            squares = ring.scalars(over_schmidt_squared(n, m) for m in range(n + 1))
            return [ring.function("sqrt", square) for square in squares]
        size = ring.function("sqrt", ring.scalar(2 * n + 1))
        is_mean = self.scaling == "probability"
        return [size if is_mean else size / (2 * ring.function("sqrt", ring.pi()))] * (n + 1)

    def in_floats(self) -> Floats | ExtendedFloat:
        """Those of the standard scaling pass the range of floats at degree 151."""
        each = np.arange(self.degrees.start, self.degrees.stop)
        squares = {"probability": 2 * each + 1, "orthonormal": (2 * each + 1) / (4 * np.pi)}
        found = np.repeat(np.sqrt(squares.get(self.scaling, np.ones(len(each)))), 2 * each + 1)
        if self.has_phase:  # l (l + 1) is even, so m is odd where l (l + 1) + m is.
            found[1 - self.degrees.start % 2 :: 2] *= -1
        if self.scaling != "standard":
            return found
        n, m = degrees_and_orders(self.degrees)
        roots = _factorials(2 * self.degrees[-1]).sqrt()
        return roots[n + abs(m)] / roots[n - abs(m)] * np.where(m, found * 0.5**0.5, found)


def _factorials(last: int) -> ExtendedFloat:
    """Those from 0 up, each correctly rounded."""
    exact = accumulate(range(1, last + 1), mul, initial=1)
    parts = [(x / (1 << x.bit_length()), x.bit_length()) for x in exact]
    return ExtendedFloat(*zip(*parts, strict=True))


class Rescaling(Operator):
    """A diagonal of `Factors`, or its inverse. Its floats need no exact number to be made."""

    stands_alone = has_costly_matrix = True

    def __init__(self, factors: Factors, ring: Ring, *, divides: bool = False) -> None:
        size = factors.degrees.stop**2 - factors.degrees.start**2
        super().__init__(size, size, ring)
        self._factors, self._divides, self._in_ring = factors, divides, cache(factors.in_ring)

    @override
    def _apply(self, columns: Columns, ring: Ring) -> Columns:
        factors = arrays.from_vectors([self._in_ring(ring)])
        return columns / factors if self._divides else columns * factors

    @override
    def _apply_transposed(self, columns: Columns, ring: Ring) -> Columns:
        return self._apply(columns, ring)

    @override
    def inverse(self) -> Rescaling:
        return Rescaling(self._factors, self.ring, divides=not self._divides)

    @override
    def float_plan(self) -> Plan:
        found = self._factors.in_floats()[:, None]
        method: Method
        if isinstance(found, ExtendedFloat):
            found = ExtendedFloat(1.0) / found if self._divides else found
            method = partial(_times_extended, found)
        else:
            found = 1 / found if self._divides else found
            method = partial(np.multiply, found)
        return stable(
            method,
            found.nbytes,
            transposed=method,
            absolute=lambda columns: abs(method(columns)),
            takes_complex=True,
            dense_length=thresholds.TINY,
        )


def _times_extended(factors: ExtendedFloat, columns: Array) -> Array:
    """A product may underflow only if that loses less than a rounding of the whole vector."""
    result = to_floats(factors * columns)
    if (is_tiny := abs(result) < LEAST_NORMAL).any():
        lost = np.where(is_tiny, abs(columns - to_floats(ExtendedFloat(result) / factors)), 0)
        if (lost > np.finfo(float).eps * abs(columns).max(axis=0) + LEAST_NORMAL).any():
            raise FloatOverflowError(
                "a coordinate in the 'standard' scaling is too small for a float, since P_l^m "
                "grows as a factorial: use another scaling, such as 'schmidt'"
            )
    return result


class ComplexToReal(Operator):
    """The unitary 2 x 2 blocks that join the orders m and -m, or their inverses.

    The complex vector m is (C + i S) / sqrt(2), and vector -m is (-1)^m (C - i S) / sqrt(2).
    """

    stands_alone = has_costly_matrix = True

    def __init__(self, degrees: range, *, is_inverse: bool = False) -> None:
        size = degrees.stop**2 - degrees.start**2
        super().__init__(size, size, EXPRESSIONS)
        self._degrees, self._is_inverse = degrees, is_inverse

    @override
    def _apply(self, columns: Columns, ring: Ring) -> Columns:
        return self._exactly(columns, ring, transposed=False)

    @override
    def _apply_transposed(self, columns: Columns, ring: Ring) -> Columns:
        return self._exactly(columns, ring, transposed=True)

    def _exactly(self, columns: Columns, ring: Ring, *, transposed: bool) -> Columns:
        assert isinstance(ring, AnalyticRing)
        root, i = ring.function("sqrt", ring.scalar(fmpq(1, 2))), ring.scalar(scalars.read(1j))
        constants = np.array([[root], [root * i]], object)
        return self._mixed(self._pairs(), constants, columns, transposed=transposed)

    def _pairs(self) -> Sequence[Array]:
        """For each positive m: its position, that of -m, and (-1)^m."""
        _, m = degrees_and_orders(self._degrees)
        (positive,) = np.nonzero(m > 0)
        return positive, positive - 2 * m[positive], np.where(m[positive, None] % 2, -1, 1)

    def _mixed(
        self, pairs: Sequence[Array], constants: Array, columns: Array, *, transposed: bool
    ) -> Array:
        """`constants` are 1 and i, over sqrt(2). A transpose is the conjugate of the inverse."""
        (plus, minus, signs), (root, imaginary) = pairs, constants
        result, imaginary = columns.astype(constants.dtype), -imaginary if transposed else imaginary
        signs = signs.astype(object) if constants.dtype == object else signs
        if self._is_inverse == transposed:
            first, second = columns[plus], columns[minus] * signs
            result[plus], result[minus] = (first + second) * root, (first - second) * imaginary
        else:
            first, second = columns[plus] * root, columns[minus] * imaginary
            result[plus], result[minus] = first - second, (first + second) * signs
        return result

    @override
    def inverse(self) -> ComplexToReal:
        return ComplexToReal(self._degrees, is_inverse=not self._is_inverse)

    @override
    def float_plan(self) -> Plan:
        pairs = self._pairs()
        mixed = partial(self._mixed, pairs, np.array([1, 1j]) * 0.5**0.5)
        return stable(
            partial(mixed, transposed=False),
            sum(part.nbytes for part in pairs),
            transposed=partial(mixed, transposed=True),
            takes_complex=True,
            dense_length=thresholds.MAX_KRONECKER_MATRIX,
        )
