"""Comparing the elements of arrows: with each other, and with what their ends alone give.

Products, inverses and slices can agree with each other and all be wrong. So a rational matrix is
also checked against converted vectors, which use none of them, and any other against the direct
arrow.
"""

from __future__ import annotations

import random
from collections.abc import Iterable, Iterator, Sequence
from itertools import islice
from typing import Any, NamedTuple, TypeAlias

from flint import fmpq, fmpq_poly

from groupoid._arrows import path
from groupoid._arrows.change_of_basis import ChangeOfBasis
from groupoid._exact import symbolic, vectors
from groupoid._matrices.packed import unit
from groupoid._numbers.lazy import sympy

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


def _is_rational(f: AnyArrow) -> bool:
    return bool(f.target._is_rational and f.source._is_rational)


def _kept_positions(whole: AnyArrow, positions: slice) -> range:
    """The rows and columns that a slice keeps, or the first few if they have no end."""
    if whole.source.dimension is not None:
        return range(whole.source.dimension)[positions]
    start, step = positions.start or 0, positions.step or 1
    return range(start, positions.stop or start + step * _COMPARED, step)


def _between_arrows(f: AnyArrow, g: AnyArrow) -> Iterator[_Difference]:
    f, g = _bounded(f), _bounded(g)
    if not _is_rational(f):
        yield from _between_symbolic(path.symbolic_product(f._path), path.symbolic_product(g._path))
    elif f.matrix != g.matrix:
        left, right = f.matrix._packed, g.matrix._packed
        for j in range(max(left.size, right.size)):
            yield from _between_columns(j, left.column(j), right.column(j))


def _between_columns(j: int, left: Sequence[fmpq], right: Sequence[fmpq]) -> Iterator[_Difference]:
    pairs = enumerate(zip(left, right, strict=True))
    return (_Difference(i, j, a, b) for i, (a, b) in pairs if a != b)


def _between_symbolic(left: sympy.Matrix, right: sympy.Matrix) -> Iterator[_Difference]:
    for j in range(left.cols):
        for i in range(left.rows):
            if sympy.simplify(left[i, j] - right[i, j]):
                yield _Difference(i, j, left[i, j], right[i, j])


def _from_submatrix(part: AnyArrow, whole: AnyArrow, kept: range) -> Iterator[_Difference]:
    """Compare `part` with the kept rows and columns of the matrix between the ends of `whole`."""
    length = whole.source.dimension or kept[-1] + 1
    if not _is_rational(whole):
        direct = symbolic.matrix(whole.target._head(length), whole.source._head(length))
        submatrix = direct.extract(list(kept), list(kept))
        yield from _between_symbolic(path.symbolic_product(part._path), submatrix)
        return

    def submatrix_times(vector: Sequence[fmpq]) -> list[fmpq]:
        values = [fmpq()] * length
        values[kept.start : kept.stop : kept.step] = vector
        converted = vectors.transform(whole.target, whole.source, values)
        return [converted[i] for i in kept]

    # One random vector tests every column at once, and misses a fault with a chance of 2^-64.
    matrix, rng = part.matrix._packed.with_stride(1), random.Random(0)
    probe = [fmpq(1 + rng.getrandbits(64)) for _ in kept]
    terms = (column * weight for column, weight in zip(matrix.columns, probe, strict=True))
    if sum(terms, fmpq_poly()) != fmpq_poly(submatrix_times(probe)):
        for j in range(matrix.size):
            yield from _between_columns(j, matrix.column(j), submatrix_times(unit(j, matrix.size)))
