"""What a float method is, and the two that serve any map: its matrix, and exact arithmetic.

A method takes finite or non-finite float64 vectors, one in each column, and returns a new array.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import cached_property
from typing import Any, NamedTuple, Protocol

import attrs
import numpy as np
from numpy.typing import NDArray

from groupoid._exact import rounding
from groupoid._floating.conditioning import Gauge
from groupoid._kernels.extended_float import ExtendedFloat, to_floats
from groupoid._kernels.gamma_ratio import Floats
from groupoid._scalars.reading import binary
from groupoid._scalars.rings import Ring, Scalar

BATCH = 32
"""So many vectors are worth a matrix."""

_STRIP, _LONG = 64, 128
_FOLDED = 900


class Method(Protocol):
    @property
    def nbytes(self) -> int: ...

    def __call__(self, columns: Floats) -> Floats: ...


class Plan(NamedTuple):
    """A method; what measures its loss of digits; and what redoes a vector whose terms overflow."""

    method: Method
    gauge: Gauge | None = None
    retry: Method | None = None

    @property
    def nbytes(self) -> int:
        return sum(part.nbytes for part in self if part)


class Function(NamedTuple):
    call: Callable[[Floats], Floats]
    nbytes: int

    def __call__(self, columns: Floats) -> Floats:
        return self.call(columns)


def of_matrix(matrix: rounding.Rounded, retry: Method) -> Method:
    fits = np.isfinite(matrix.elements).all() and not matrix.underflowed.any()
    return Product(matrix.elements) if fits else _Clipped(matrix, retry)


def of_columns(matrix: Floats, exponents: NDArray[Any], retry: Method | None = None) -> Method:
    """For columns of modest size that are each to be multiplied by a power of two.

    `retry` redoes a vector that is large enough to feel the rows of a triangle that underflowed.
    """
    if abs(exponents).max() >= _FOLDED:
        return ScaledProduct(matrix, exponents)
    folded = matrix * np.ldexp(1.0, exponents)
    if retry is None or not (is_lost := abs(folded.diagonal()) < rounding.LEAST_NORMAL).any():
        return Product(folded)
    underflowed = np.triu(abs(folded) < rounding.LEAST_NORMAL) & is_lost[:, None]
    return _Clipped(rounding.Rounded(folded, underflowed), retry)


class ScaledProduct:
    """The same at any scale: the powers of two go to the coordinates, and no term overflows."""

    def __init__(self, matrix: Floats, exponents: NDArray[Any]) -> None:
        self._matrix, self._exponents, self.nbytes = matrix, exponents[:, None], matrix.nbytes

    def __call__(self, columns: Floats) -> Floats:
        terms = ExtendedFloat(columns, self._exponents)
        top = terms.exponent.max(axis=0)
        return to_floats(ExtendedFloat(self._matrix @ terms.over(top), top))


class Product:
    """A matrix product."""

    def __init__(self, matrix: Floats) -> None:
        self._matrix, self.nbytes = np.ascontiguousarray(matrix), matrix.nbytes

    @cached_property
    def _is_long_triangle(self) -> bool:
        height, width = self._matrix.shape
        return height == width > _LONG and not np.tril(self._matrix, -1).any()

    def __call__(self, columns: Floats) -> Floats:
        if not (columns.shape[1] >= BATCH and self._is_long_triangle):
            return self._matrix @ columns
        result = np.empty(columns.shape, self._matrix.dtype)
        for top in range(0, len(columns), _STRIP):  # This skips most of the lower triangle.
            strip = slice(top, top + _STRIP)
            np.matmul(self._matrix[strip, top:], columns[top:], out=result[strip])
        return result


class _Clipped:
    """A matrix with elements beyond the range of floats. Results that feel them are redone."""

    def __init__(self, matrix: rounding.Rounded, retry: Method) -> None:
        self._retry, overflowed = retry, np.isinf(matrix.elements)
        self._product = Product(np.where(overflowed, 0, matrix.elements))
        self._too_large = overflowed.any(axis=0)
        self._too_small = matrix.underflowed.astype(float)
        self.nbytes = 2 * self._product.nbytes

    def __call__(self, columns: Floats) -> Floats:
        result = self._product(columns)
        # Each element that underflowed is off by up to half of the least float.
        slips = self._too_small @ abs(columns)
        is_felt = (slips > len(columns)) & (slips * rounding.LEAST_NORMAL > abs(result))
        again = is_felt.any(axis=0) | columns[self._too_large].any(axis=0)
        if again.any():
            result[:, again] = self._retry(columns[:, again])
        return result


@attrs.frozen
class Exact:
    """Each vector converted in exact numbers or in balls, and rounded once."""

    convert: Callable[[Sequence[Scalar], Ring], Sequence[Scalar]]
    own: Ring
    nbytes: int = 0

    def __call__(self, columns: Floats) -> Floats:
        return np.array(list(map(self._column, columns.T))).T

    def _column(self, column: Floats) -> Floats:
        if not np.isfinite(column).all():
            return self._column(np.zeros(len(column))) * np.nan
        values = binary(column)
        return rounding.vector(lambda m: self.convert(m.scalars(values), m), self.own)
