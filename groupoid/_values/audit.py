"""Comparing the elements of arrows: with each other, and with what their ends alone give.

Products, inverses and slices can agree with each other and all be wrong. So a matrix is also
checked against converted vectors, which use none of them.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from itertools import chain, islice
from typing import Any, NamedTuple, TypeAlias

from groupoid._kernels import freivalds
from groupoid._linear import vectors
from groupoid._matrices.elements import Elements
from groupoid._matrices.packed import Packed
from groupoid._scalars import ball_arithmetic
from groupoid._scalars.rings import RATIONALS, Balls, Scalar
from groupoid._values import path
from groupoid._values.change_of_basis import ChangeOfBasis

AnyArrow: TypeAlias = ChangeOfBasis[Any, Any]

_COMPARED = 12
"""How many rows and columns of an unbounded arrow are compared."""

_ELEMENTS_SHOWN = 3
"""So many wrong elements show a pattern, and fit in one message."""

_BITS = 256
"""Balls start with this precision, and get 16 bits more for each row, which inverting may lose."""


class _Difference(NamedTuple):
    """A place at which two matrices differ, and the element that each has there."""

    row: int
    column: int
    left: object
    right: object


def same_elements(f: AnyArrow, g: AnyArrow) -> bool:
    """Whether two arrows with the same ends, each computed as it was made, are one matrix."""
    return not _between_arrows(f, g)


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


def _as_made(f: AnyArrow, balls: Balls | None) -> Elements:
    """The matrix by the products and inversions that made the arrow."""
    if balls:
        return f._path.matrix(balls)
    is_rational = all(end._scalar_ring is RATIONALS for end in f._ends)
    return (
        f.matrix._packed
        if is_rational
        else path.product(f._path if f._path.is_exact else path.plainest(f._path))
    )


@contextmanager
def _balls_for(*arrows: AnyArrow) -> Iterator[Balls | None]:
    """Arrows with no exact elements are compared in balls, which are unequal only if apart."""
    if all(path.plainest(f._path).is_exact for f in arrows):
        yield None
    else:
        with ball_arithmetic.precision(bits := _BITS + 16 * (arrows[0].source.dimension or 0)):
            yield Balls(bits, covers_floats=True)


def _between_arrows(f: AnyArrow, g: AnyArrow) -> list[_Difference]:
    f, g = _bounded(f), _bounded(g)
    with _balls_for(f, g) as balls:
        left, right = _as_made(f, balls), _as_made(g, balls)
        columns = range(max(left.shape[1], right.shape[1]) if left != right else 0)
        found = (_between_columns(j, left.column(j), right.column(j)) for j in columns)
        return list(islice(chain.from_iterable(found), _ELEMENTS_SHOWN))


def _between_columns(
    j: int, left: Sequence[Scalar], right: Sequence[Scalar]
) -> Iterator[_Difference]:
    pairs = enumerate(zip(left, right, strict=True))
    return (_Difference(i, j, a, b) for i, (a, b) in pairs if a != b)


def _from_submatrix(part: AnyArrow, whole: AnyArrow, kept: range) -> list[_Difference]:
    """Compare `part` with the kept rows and columns of the matrix between the ends of `whole`."""
    with _balls_for(part, whole) as balls:
        return list(islice(_compared(part, whole, kept, balls), _ELEMENTS_SHOWN))


def _compared(
    part: AnyArrow, whole: AnyArrow, kept: range, balls: Balls | None
) -> Iterator[_Difference]:
    length = whole.source.dimension or kept[-1] + 1
    own = balls or vectors.ring_for([], *whole._ends)

    def submatrix_times(vector: Sequence[Scalar]) -> list[Scalar]:
        values = own.scalars([0] * length)
        values[kept.start : kept.stop : kept.step] = vector
        converted = vectors.image(*whole._ends, values, own)
        return [converted[i] for i in kept]

    matrix = _as_made(part, balls).with_stride(1)
    is_rational = own is RATIONALS
    if (
        is_rational
        and isinstance(matrix, Packed)
        and freivalds.agrees(matrix.columns, submatrix_times)
    ):
        return
    for j in range(len(kept)):
        yield from _between_columns(j, matrix.column(j), submatrix_times(own.unit(j, len(kept))))
