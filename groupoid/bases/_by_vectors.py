"""Finite bases that users define by listing their vectors in another basis."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from fractions import Fraction
from functools import cached_property
from typing import Protocol, runtime_checkable

import attrs
from flint import fmpq, fmpq_mat, fmpq_poly
from typing_extensions import override

from groupoid._matrices import tiles
from groupoid._matrices.packed import Packed, padded
from groupoid._numbers.reading import Numbers, items, rational, rationals
from groupoid._numbers.writing import fraction
from groupoid.bases._basis import Basis, require_basis
from groupoid.bases._space import Degrees
from groupoid.errors import BasisError, CompositionError


@runtime_checkable
class _Coordinates(Protocol):
    @property
    def basis(self) -> Basis:
        """The basis that the values refer to."""

    @property
    def values(self) -> tuple[Fraction, ...]:
        """The exact values."""


@attrs.frozen(slots=False, init=False)
class VectorBasis(Basis):
    """A finite basis, each of whose vectors is given by its coordinates in `parent`.

    An unbounded parent is cut to the number of vectors. If the parent ascends by degree, trailing
    zeros may be left out. Subclass this to give the basis a static type of its own.

    >>> from groupoid.bases import Monomial
    >>> class Hats(VectorBasis): ...
    >>> Hats(Monomial(), [[1, -1], [0, 1]])
    Hats(Monomial()[:2], ((1, -1), (0, 1)))
    """

    parent: Basis
    vectors: tuple[tuple[Fraction, ...], ...]

    def __init__(self, parent: Basis, vectors: Iterable[Numbers | _Coordinates]) -> None:
        require_basis(parent, "the parent")
        rows = [_read(parent, v, i) for i, v in enumerate(items(vectors, "the vectors"))]
        if not rows or parent.dimension not in (None, len(rows)):
            raise BasisError(
                f"{len(rows)} vectors cannot be a basis for the span of {parent!r}: "
                f"give {parent.dimension or 'at least 1'}"
            )
        parent = parent._head(len(rows))
        object.__setattr__(self, "parent", parent)
        object.__setattr__(self, "vectors", tuple(_fit(parent, *row) for row in enumerate(rows)))
        self._require_independent()

    @cached_property
    def _matrix(self) -> Packed:
        """The matrix to the parent, before any slicing."""
        return Packed(fmpq_poly(list(map(rational, vector))) for vector in self.vectors)

    @cached_property
    def _inverse(self) -> Packed:
        return self._matrix.inverse()

    @property
    def _positions(self) -> slice:
        """Where the vectors that a slice has kept stand in `vectors`."""
        whole, kept = self.parent._kept_degrees, self._kept_degrees
        step = max(kept.step // whole.step, 1)
        return slice(whole.index(kept[0]), whole.index(kept[-1]) + 1, step)

    @property
    @override
    def _all_degrees(self) -> Degrees:
        return self.parent._degrees

    @property
    @override
    def _is_graded(self) -> bool:
        return self.parent._is_graded and self._matrix.is_upper_triangular

    @property
    @override
    def _is_polynomial(self) -> bool:
        return self.parent._is_polynomial

    @cached_property
    @override
    def _is_symbolic(self) -> bool:
        return not self.parent._is_rational

    @override
    def _vectors(self) -> Iterator[fmpq_poly]:
        return iter(self._polynomials[self._positions])

    @cached_property
    def _polynomials(self) -> list[fmpq_poly]:
        return tiles.product(list(self.parent._vectors()), self._matrix.columns)

    @override
    def _has_parity(self, stop: int) -> bool:
        if self._all_degrees.step == 2 or not self._is_graded:
            return self._all_degrees.step == 2
        if self._is_symbolic:
            return self.parent._has_parity(stop) and self._matrix.with_stride(2).stride == 2
        below = (vector for vector in self._polynomials if vector.degree() < stop)
        return not any(any(vector.coeffs()[-2::-2]) for vector in below)

    def _require_independent(self) -> None:
        if all(column.degree() == j for j, column in enumerate(self._matrix.columns)):
            return
        reduced, rank = fmpq_mat(self._matrix.rows()).rref()
        if rank < len(self.vectors):
            index = next(j for j in range(len(self.vectors)) if not reduced[j, j])
            fault = "a combination of those before it" if any(self.vectors[index]) else "zero"
            raise BasisError(
                f"the vectors are dependent: vector {index} (counting from 0) is {fault}, "
                "so replace it"
            )


def _read(parent: Basis, vector: object, index: int) -> list[fmpq]:
    if isinstance(vector, _Coordinates):
        if vector.basis != parent:
            raise CompositionError(
                f"vector {index} is in {vector.basis!r}, not in {parent!r}: convert it first",
                parent,
                vector.basis,
            )
        vector = vector.values
    return rationals(vector, f"vector {index}")


def _fit(parent: Basis, index: int, values: Sequence[fmpq]) -> tuple[Fraction, ...]:
    size = len(parent._kept_degrees)
    if any(values[size:]) or (len(values) != size and not parent._is_graded):
        raise BasisError(
            f"vector {index} has {len(values)} coordinates, but there are {size} vectors: "
            "give as many of each"
        )
    return tuple(map(fraction, padded(fmpq_poly(list(values)), size)))
