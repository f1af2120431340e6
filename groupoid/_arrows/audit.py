"""Comparing the elements of arrows: with each other, and with what their ends alone give.

Products, inverses and slices can agree with each other and all be wrong. So a matrix is also
checked against converted vectors, which use none of them.
"""

from __future__ import annotations

import random
from collections.abc import Iterable, Iterator, Sequence
from itertools import islice
from typing import Any, NamedTuple, TypeAlias

from flint import fmpq, fmpq_poly

from groupoid._arrows import path
from groupoid._arrows.change_of_basis import ChangeOfBasis
from groupoid._exact import vectors
from groupoid._fields.arithmetic import RATIONALS, Scalar
from groupoid._matrices.elements import Elements
from groupoid._matrices.packed import Packed

AnyArrow: TypeAlias = ChangeOfBasis[Any, Any]

_COMPARED = 12
"""How many rows and columns of an unbounded arrow are compared."""

_ELEMENTS_SHOWN = 3


class _Difference(NamedTuple):
    """A place at which two matrices differ, and the element that each has there."""

    row: int
    column: int
    left: object
    right: object


def same_elements(f: AnyArrow, g: AnyArrow) -> bool:
    """Whether two arrows with the same ends, each computed as it was made, are one matrix."""
    return next(_between_arrows(f, g), None) is None


def differing_elements(f: AnyArrow, g: AnyArrow) -> str | None:
    """Where two arrows with the same ends differ, in words."""
    return _in_words(_between_arrows(f, g), "in the first and {} in the second")


def wrong_elements(f: AnyArrow) -> str | None:
    """Where an arrow, computed as it was made, differs from what its ends give."""
    kept = _kept_positions(f, slice(None))
    return _in_words(_from_submatrix(_bounded(f), f, kept), "where its ends give {}")


def wrong_slice(part: AnyArrow, whole: AnyArrow, positions: slice) -> str | None:
    """Where the slice of an arrow differs from those rows and columns of the whole matrix."""
    part, kept = _bounded(part), _kept_positions(whole, positions)
    if part.source.dimension != len(kept):
        return f"it has {part.source.dimension} columns where the submatrix has {len(kept)}"
    return _in_words(_from_submatrix(part, whole, kept), "where the submatrix has {}")


def _in_words(differences: Iterable[_Difference], contrast: str) -> str | None:
    clauses = (
        f"element [{row}, {column}] is {left} {contrast.format(right)}"
        for row, column, left, right in islice(differences, _ELEMENTS_SHOWN)
    )
    return ", and ".join(clauses) or None


def _bounded(f: AnyArrow) -> AnyArrow:
    return f[:_COMPARED] if f.source.dimension is None else f


def _kept_positions(whole: AnyArrow, positions: slice) -> range:
    """The rows and columns that a slice keeps, or the first few if they have no end."""
    if whole.source.dimension is not None:
        return range(whole.source.dimension)[positions]
    start, step = positions.start or 0, positions.step or 1
    return range(start, positions.stop or start + step * _COMPARED, step)


def _as_made(f: AnyArrow) -> Elements:
    """The matrix by the products and inversions that made the arrow."""
    is_rational = all(end.arithmetic is RATIONALS for end in f._ends)
    return f.matrix._packed if is_rational else path.product(f._path)


def _between_arrows(f: AnyArrow, g: AnyArrow) -> Iterator[_Difference]:
    left, right = _as_made(_bounded(f)), _as_made(_bounded(g))
    if left != right:
        for j in range(max(left.shape[1], right.shape[1])):
            yield from _between_columns(j, left.column(j), right.column(j))


def _between_columns(
    j: int, left: Sequence[Scalar], right: Sequence[Scalar]
) -> Iterator[_Difference]:
    pairs = enumerate(zip(left, right, strict=True))
    return (_Difference(i, j, a, b) for i, (a, b) in pairs if a != b)


def _from_submatrix(part: AnyArrow, whole: AnyArrow, kept: range) -> Iterator[_Difference]:
    """Compare `part` with the kept rows and columns of the matrix between the ends of `whole`."""
    length, own = whole.source.dimension or kept[-1] + 1, vectors.arithmetic_for([], *whole._ends)

    def submatrix_times(vector: Sequence[Scalar]) -> list[Scalar]:
        values = own.scalars([0] * length)
        values[kept.start : kept.stop : kept.step] = vector
        converted = vectors.transform(*whole._ends, values, own)
        return [converted[i] for i in kept]

    matrix = _as_made(part).with_stride(1)
    if isinstance(matrix, Packed) and own is RATIONALS:
        # One random vector tests every column at once, and misses a fault with a chance of 2^-64.
        rng = random.Random(0)
        probe = [fmpq(1 + rng.getrandbits(64)) for _ in kept]
        terms = (column * weight for column, weight in zip(matrix.columns, probe, strict=True))
        if sum(terms, fmpq_poly()) == fmpq_poly(submatrix_times(probe)):
            return
    for j in range(len(kept)):
        yield from _between_columns(j, matrix.column(j), submatrix_times(own.unit(j, len(kept))))
