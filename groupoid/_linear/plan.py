"""What an operator is compiled to for floats, and the plans that any matrix can have."""

from collections.abc import Callable
from typing import Any, NamedTuple, TypeAlias

import numpy as np

from groupoid._kernels.extended_float import (
    LEAST_NORMAL,
    MODERATE_BITS,
    SAFE_BITS,
    Array,
    ExtendedFloat,
    Floats,
    to_floats,
)
from groupoid._linear import thresholds
from groupoid._runtime.properties import cached_property

DType: TypeAlias = np.dtype[Any]

Method: TypeAlias = Callable[[Array], Array]
"""Takes float64 vectors, finite or not, one in each column, and returns a new array."""

_STRIP = 64
"""A strip of so many rows is thick enough for BLAS, and thin enough to skip most of a triangle."""

_UNIT_BITS = MODERATE_BITS // 3
"""A vector whose exponent is within this can take two moderate factors and lose nothing that
counts to underflow."""


class Plan(NamedTuple):
    """A way to apply an operator to floats."""

    method: Method
    nbytes: int = 0
    """The memory that it holds on to."""
    is_well_conditioned: bool = False
    """Whether it is known to lose few digits, so that nothing need be measured."""
    retry: Method | None = None
    """Redoes a vector whose terms overflowed. By default that is `method`, at unit scale."""
    transposed: Method | None = None
    takes_complex: bool = False
    """If not, `method` is given the real and the imaginary parts in turn."""
    needs_unit_scale: bool = False
    """Whether it may shrink a vector so much that a later stage would find it underflowed."""
    matrix: tuple[Array, Array | None] | None = None
    """The matrix that it multiplies by, if any, and a power of two for each column."""
    log_growth: Callable[[], Floats] | None = None
    """With no matrix: by how many bits the terms of each vector's image outgrow that vector."""
    absolute: Method | None = None
    """Multiplies by the sizes of the elements, if that can be done without a matrix."""

    def on_any(self, columns: Array) -> Array:
        """`method` on real or complex columns of any precision."""
        if columns.dtype.kind != "c":
            return self.method(columns.astype(float, copy=False))
        if self.takes_complex:
            return self.method(columns.astype(complex, copy=False))
        return on_real_and_imag(self.method, columns)

    def abs_matmul(self, columns: Array) -> Array:
        """|M| times the columns, where M is the matrix that the plan applies."""
        if self.absolute:
            return self.absolute(columns)
        sizes = abs(self.method(np.eye(len(columns))))
        return np.asarray(np.fmin(sizes, np.finfo(float).max) @ columns)


def stable(method: Method, nbytes: int = 0, **options: Any) -> Plan:
    """The plan for a method that is known to lose few digits."""
    return Plan(method, nbytes, True, **options)


class Rounded(NamedTuple):
    """A matrix in floats, which are complex only if need be. One that is too large is infinite."""

    elements: Array
    underflowed: Array
    """Which elements are not zero, and yet too small to keep all their digits."""


def result_dtype(dtype: DType, result: Array) -> DType:
    """The dtype of the input, made complex if the result is."""
    return np.result_type(dtype, 1j) if result.dtype.kind == "c" else dtype


def on_real_and_imag(method: Method, columns: Array) -> Array:
    """A method for real columns, applied to real or complex ones."""
    if columns.dtype.kind != "c":
        return method(columns.astype(float, copy=False))
    result = method(columns.real.astype(float, copy=False)).astype(complex)
    imaginary = method(columns.imag.astype(float, copy=False))
    result.imag += imaginary.real
    result.real -= imaginary.imag
    return result


def at_unit_scale(method: Method, columns: Array) -> Array:
    """A method applied with each huge or tiny column scaled to about 1, and then scaled back."""
    if columns.dtype.kind == "c":
        sizes = np.maximum(abs(columns.real), abs(columns.imag)).max(axis=0)
    else:
        sizes = np.maximum(columns.max(axis=0), -columns.min(axis=0))
    exponents = np.frexp(sizes)[1]
    if abs(exponents).max() <= _UNIT_BITS:
        return method(columns)
    found = method(
        to_floats(ExtendedFloat(columns.astype(np.result_type(columns, float)), -exponents))
    )
    return to_floats(ExtendedFloat(found, exponents))


def of_rounded(matrix: Rounded, exactly: Method) -> Plan:
    """The plan for a correctly rounded matrix. `exactly` redoes what floats cannot hold."""
    fits = np.isfinite(matrix.elements).all() and not matrix.underflowed.any()
    method = MatrixProduct(matrix.elements) if fits else _ClippedProduct(matrix, exactly)
    nbytes = matrix.elements.nbytes * (1 if fits else 3)
    return Plan(method, nbytes, False, exactly, matrix=(matrix.elements, None))


def of_scaled_columns(matrix: Array, exponents: Array, exactly: Method | None = None) -> Plan:
    """The plan for columns of about 1 that are each to be multiplied by a power of two.

    `exactly` redoes a vector that is large enough to feel the rows of a triangle that underflowed.
    """

    def at_any_scale(columns: Array) -> Array:
        terms = ExtendedFloat(columns, exponents[:, None])
        top = terms.exponent.max(axis=0)
        return to_floats(ExtendedFloat(matrix @ terms.over(top), top))

    method: Method = at_any_scale
    if abs(exponents).max() < SAFE_BITS:
        folded = matrix * np.ldexp(1.0, exponents)
        method, is_lost = MatrixProduct(folded), abs(folded.diagonal()) < LEAST_NORMAL
        if exactly and is_lost.any():
            underflowed = np.triu(abs(folded) < LEAST_NORMAL) & is_lost[:, None]
            method = _ClippedProduct(Rounded(folded, underflowed), exactly)
    return Plan(method, 2 * matrix.nbytes, False, at_any_scale, matrix=(matrix, exponents))


class MatrixProduct:
    def __init__(self, matrix: Array) -> None:
        self._matrix, self.nbytes = np.ascontiguousarray(matrix), matrix.nbytes

    @cached_property
    def _is_long_triangle(self) -> bool:
        height, width = self._matrix.shape
        return height == width > 2 * _STRIP and not np.tril(self._matrix, -1).any()

    def __call__(self, columns: Array) -> Array:
        if not (columns.shape[1] >= thresholds.MIN_BATCH and self._is_long_triangle):
            return np.asarray(self._matrix @ columns)
        result = np.empty(columns.shape, self._matrix.dtype)
        for top in range(0, len(columns), _STRIP):  # This skips most of the lower triangle.
            strip = slice(top, top + _STRIP)
            np.matmul(self._matrix[strip, top:], columns[top:], out=result[strip])
        return result


class _ClippedProduct:
    """A matrix with elements beyond the range of floats. Results that depend on them are redone."""

    def __init__(self, matrix: Rounded, exactly: Method) -> None:
        self._exactly, overflowed = exactly, np.isinf(matrix.elements)
        self._product = MatrixProduct(np.where(overflowed, 0, matrix.elements))
        self._too_large = overflowed.any(axis=0)
        self._too_small = matrix.underflowed.astype(float)

    def __call__(self, columns: Array) -> Array:
        result = self._product(columns)
        # Each element that underflowed is off by up to half of the least float.
        slips = self._too_small @ abs(columns)
        is_felt = (slips > len(columns)) & (slips * LEAST_NORMAL > abs(result))
        again = is_felt.any(axis=0) | columns[self._too_large].any(axis=0)
        if again.any():
            result[:, again] = self._exactly(columns[:, again])
        return result
