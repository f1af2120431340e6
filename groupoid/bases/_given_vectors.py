"""The vectors that define a basis, as one value that is quick to hash, compare and print."""

from __future__ import annotations

import hashlib
from collections.abc import Iterable
from fractions import Fraction

import numpy as np
from typing_extensions import override

from groupoid._linear import sizes
from groupoid._linear.dense import Dense
from groupoid._matrices import elements
from groupoid._matrices.floats import FloatMatrix
from groupoid._runtime.properties import cached_property
from groupoid._scalars import rings, scalars
from groupoid._scalars.field import Field
from groupoid._scalars.notation import nearest
from groupoid._scalars.reading import Numbers, rational
from groupoid.bases import _call_text
from groupoid.bases._columns import Vectors

_HASHED = 8
"""So many coordinates, spread over all the vectors, are read for the hash."""

_LONGEST_SHOWN = 32**2
"""More floats than this would fill many screens."""

_FLOAT_BITS = 57
"""The bits of 17 decimal digits."""


class GivenVectors:
    """Exact coordinates, or floats with a vector in each column. They compare by value."""

    def __init__(self, stored: Vectors | FloatMatrix) -> None:
        self.stored = stored
        self.shape = (
            stored.shape if isinstance(stored, FloatMatrix) else (len(stored[0]), len(stored))
        )

    @cached_property
    def exact(self) -> Vectors:
        if not isinstance(self.stored, FloatMatrix):
            return self.stored
        vectors = self.stored.array.T.tolist()
        return tuple(tuple(scalars.public(scalars.read(x)) for x in vector) for vector in vectors)

    @property
    def floats(self) -> FloatMatrix | None:
        return self.stored if isinstance(self.stored, FloatMatrix) else None

    @property
    def longest_float_bits(self) -> int:
        """The bits of the longest decimal that a float stands for, or 0 if none is stored."""
        if not self.floats:
            return 0
        if self.floats.is_rounded:
            return _FLOAT_BITS
        return sizes.longest_bits(map(scalars.read, np.unique(self.floats.array.real).tolist()))

    def operator(self, field: Field) -> Dense:
        if self.floats:
            return Dense(self.floats)
        columns = [list(map(scalars.read, vector)) for vector in self.exact]
        own = rings.of(field, (x for column in columns for x in column))
        return Dense(elements.from_columns(map(own.scalars, columns), own))

    @override
    def __eq__(self, other: object) -> bool:
        if not isinstance(other, GivenVectors) or self.shape != other.shape:
            return False
        if self.floats and other.floats:
            return np.array_equal(self.floats.array, other.floats.array)
        return self.exact == other.exact or (
            scalars.compared_by_value(self.exact) == scalars.compared_by_value(other.exact)
        )

    @override
    def __hash__(self) -> int:
        height, count = self.shape
        places = ((height * count - 1) * i // (_HASHED - 1) for i in range(_HASHED))
        return hash((self.shape, *(self._nearest(*divmod(i, count)) for i in places)))

    @override
    def __repr__(self) -> str:
        height, count = self.shape
        if not self.floats or height * count <= _LONGEST_SHOWN:
            return _call_text.source(self.exact)
        digest = hashlib.sha256(np.ascontiguousarray(self.floats.array).data).hexdigest()
        return f"<{count} vectors of {height} floats, digest {digest[:8]}>"

    @override
    def __reduce__(self) -> tuple[object, ...]:
        return GivenVectors, (self.stored,)

    def _nearest(self, row: int, column: int) -> float | None:
        """The float for a rational coordinate, and `None` for any other."""
        if isinstance(self.stored, FloatMatrix):
            value = self.stored.array.item(row, column)
            return None if value.imag else float(value.real)
        found = self.stored[column][row]
        return nearest(rational(found)) if isinstance(found, Fraction) else None


def given_vectors(vectors: GivenVectors | Iterable[Numbers]) -> GivenVectors:
    """From exact vectors of one length."""
    if isinstance(vectors, GivenVectors):
        return vectors
    return GivenVectors(tuple(tuple(scalars.public(scalars.read(x)) for x in v) for v in vectors))
