"""What an operator is compiled to for floats, and the plans that any matrix can have."""

import math
from collections.abc import Callable, Sequence
from functools import reduce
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
from groupoid._kernels.points import blocks
from groupoid._linear import thresholds
from groupoid._runtime.properties import cached_property

DType: TypeAlias = np.dtype[Any]

Method: TypeAlias = Callable[[Array], Array]
"""Takes vectors, finite or not, one in each column, and returns a new array. They are float64
unless the plan `takes_complex` or `only_moves`."""

_STRIP = 64
"""A strip of so many rows is thick enough for BLAS, and thin enough to skip most of a triangle."""

_PROBES = 4
"""So many sums with unrelated signs are most unlikely all to be small by chance."""

_UNIT_BITS = MODERATE_BITS // 3
"""A vector whose exponent is within this can take two moderate factors and lose nothing that
counts to underflow."""


class Plan(NamedTuple):
    """A way to apply an operator to floats."""

    method: Method
    nbytes: int = 0
    """The memory that it holds on to."""
    loss: float = math.inf
    """A known bound on the factor by which errors grow. If it is small, nothing is measured."""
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
    dense_length: int = thresholds.MAX_BATCH_LENGTH
    """Up to this length a batch is quicker as one product with the matrix."""
    is_verbatim: bool = False
    """Whether users can foresee its results to the last bit, so only a batch takes a matrix."""
    only_moves: bool = False
    """Whether it does no arithmetic, so that it takes any dtype and nothing can overflow."""
    equation_sizes: Floats | None = None
    """If it solves equations too ill-conditioned for a product, the size of each one's column."""
    has_accurate_elements: bool = False
    """Whether each element keeps its digits, and not only each column as a whole."""

    @property
    def is_exact_arithmetic(self) -> bool:
        """Whether it computes each of a few vectors exactly, and has no matrix ready."""
        return self.has_accurate_elements and not self.matrix

    @property
    def plain_matrix(self) -> Array | None:
        """The matrix, if the method is nothing but a product with it."""
        return self.method.matrix if isinstance(self.method, MatrixProduct) else None

    def on_any(self, columns: Array) -> Array:
        """`method` on real or complex columns of any precision."""
        if self.only_moves:
            return self.method(columns)
        if columns.dtype.kind != "c":
            return self.method(columns.astype(float, copy=False))
        if self.takes_complex:
            return self.method(columns.astype(complex, copy=False))
        return on_real_and_imag(self.method, columns)

    def abs_matmul(self, columns: Array) -> Array:
        """|M| times the columns, where M is the matrix that the plan applies."""
        if self.absolute:
            return self.absolute(columns)
        if self.plain_matrix is not None:
            return np.asarray(abs(self.plain_matrix) @ columns)
        if len(columns) > thresholds.MAX_CACHED_LENGTH:
            # With signs that follow no pattern, n terms add up to about 1 / sqrt(n) of their sizes.
            signs = probing_signs(len(columns)).T[:, :, None]
            sums = np.max([abs(self.on_any(columns * each)) for each in signs], axis=0)
            return np.asarray(math.sqrt(len(columns)) * sums)
        sizes = abs(self.method(np.eye(len(columns))))
        return np.asarray(np.fmin(sizes, np.finfo(float).max) @ columns)


class FloatRemainder(NamedTuple):
    """Plans that, in turn, take coordinates to what is left over; and the term for each row."""

    plans: Sequence[Plan]
    keys: Sequence[Any]
    spreads: bool = False
    """Whether one flaw shows in many rows, so that the largest names it, and not the first."""

    def abs_matmul(self, sizes: Array) -> Array:
        return abs_matmul(self.plans, sizes)


def abs_matmul(in_turn: Sequence[Plan], sizes: Array) -> Array:
    """The sizes, multiplied by those of the elements of each plan in turn."""
    return reduce(lambda found, plan: plan.abs_matmul(found), in_turn, sizes)


def stable(method: Method, nbytes: int = 0, **options: Any) -> Plan:
    """The plan for a method that is known to lose few digits."""
    return Plan(method, nbytes, 1.0, **options)


def probing_signs(count: int) -> Floats:
    """A few columns of signs that follow no pattern, and are the same each time."""
    return np.random.default_rng(0).choice([-1.0, 1.0], (count, _PROBES))


def abs_dot(weights: Floats, columns: Array) -> Floats:
    """`weights @ abs(columns)`, with no large array made for it."""
    if len(parts := blocks(columns.shape[1], len(columns))) == 1:
        found: Floats = weights.dot(abs(columns))
        return found
    return np.concatenate([weights.dot(abs(columns[:, part])) for part in parts], axis=-1)


def is_moderate(matrix: Array) -> bool:
    """Whether each row and column is zero, or so far within range that no underflow counts."""
    sizes = abs(matrix)
    largest = np.concatenate((sizes.max(axis=0), sizes.max(axis=1)))
    least = largest.min(where=largest != 0, initial=1)
    return bool(least > 2.0**-SAFE_BITS and largest.max() < 2.0**SAFE_BITS)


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


def of_matrix(matrix: Array) -> Plan:
    """The plan for a matrix that floats hold."""
    return Plan(
        MatrixProduct(matrix),
        matrix.nbytes,
        transposed=matrix.T.__matmul__,
        takes_complex=matrix.dtype.kind == "c",
        matrix=(matrix, None),
    )


def of_sparse(matrix: Any) -> Plan:
    """The plan for a SciPy sparse array."""
    return Plan(
        matrix.__matmul__,
        4 * matrix.data.nbytes,
        transposed=matrix.T.__matmul__,
        absolute=abs(matrix).__matmul__,
        dense_length=thresholds.MAX_KRONECKER_MATRIX,
    )


def of_rounded(matrix: Rounded, exactly: Method) -> Plan:
    """The plan for a correctly rounded matrix. `exactly` redoes what floats cannot hold."""
    plan = of_matrix(matrix.elements)._replace(retry=exactly, has_accurate_elements=True)
    if np.isfinite(matrix.elements).all() and not matrix.underflowed.any():
        return plan
    method = _ClippedProduct(matrix, exactly)
    return Plan(method, 3 * plan.nbytes, retry=exactly, matrix=plan.matrix, dense_length=0)


def of_extended(matrix: ExtendedFloat) -> Plan:
    """The plan for a matrix whose columns may be of any size."""
    exponents = np.where(matrix.mantissa.any(axis=0), matrix.exponent.max(axis=0), 0)
    return of_scaled_columns(matrix.over(exponents), exponents)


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
    return Plan(method, 2 * matrix.nbytes, retry=at_any_scale, matrix=(matrix, exponents))


class MatrixProduct:
    def __init__(self, matrix: Array) -> None:
        self.matrix, self.nbytes = np.ascontiguousarray(matrix), matrix.nbytes

    @cached_property
    def _is_long_triangle(self) -> bool:
        height, width = self.matrix.shape
        return height == width > 2 * _STRIP and not np.tril(self.matrix, -1).any()

    def __call__(self, columns: Array) -> Array:
        if not (columns.shape[1] >= thresholds.MIN_BATCH and self._is_long_triangle):
            product: Array = self.matrix @ columns
            return product
        result = np.empty(columns.shape, np.result_type(self.matrix, columns))
        for top in range(0, len(columns), _STRIP):  # This skips most of the lower triangle.
            strip = slice(top, top + _STRIP)
            np.matmul(self.matrix[strip, top:], columns[top:], out=result[strip])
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
