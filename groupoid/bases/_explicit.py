"""Finite bases that are not triangular, and so state both directions themselves."""

from collections.abc import Iterator, Sequence

from flint import fmpq, fmpq_poly
from typing_extensions import override

from groupoid._matrices.packed import unit
from groupoid.bases._basis import Basis


class Explicit(Basis):
    """A basis with its own way to and from the monomials, or the standard basis."""

    def _combination(self, values: Sequence[fmpq]) -> fmpq_poly:
        """The vector with these coordinates."""
        raise NotImplementedError

    def _coordinates(self, vector: fmpq_poly) -> list[fmpq]:
        """The coordinates of this vector."""
        raise NotImplementedError

    @property
    @override
    def _is_graded(self) -> bool:
        return False

    @override
    def _vectors(self) -> Iterator[fmpq_poly]:
        size = len(self._kept_degrees)
        for index in range(size):
            yield self._combination(unit(index, size))
