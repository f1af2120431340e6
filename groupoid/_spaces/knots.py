"""The knots or the breaks of a spline: real numbers, kept as floats until exact ones are needed."""

from __future__ import annotations

import hashlib
from collections.abc import Iterator, Sequence

import numpy as np
from typing_extensions import override

from groupoid._kernels import ziv
from groupoid._kernels.extended_float import Array, Floats
from groupoid._linear import sizes, thresholds
from groupoid._runtime.properties import cached_property
from groupoid._scalars import rings, scalars
from groupoid._scalars.decimals import widened
from groupoid._scalars.expression import Exact
from groupoid._scalars.field import QQ
from groupoid._scalars.notation import literal
from groupoid._scalars.reading import rational
from groupoid._scalars.rings import FLOATS, RATIONALS, Ring
from groupoid._scalars.scalars import Public
from groupoid.errors import BasisError, InputError, UnavailableError

_LONGEST_SHOWN = 100
"""More numbers than this would fill the screen."""

_FLOAT_BITS = 57
"""The bits of 17 decimal digits."""

_WHOLE_FLOATS = 2**53
"""Floats hold every whole number up to here."""


class Knots:
    """Real numbers that floats tell apart. With no `exact`, each is the decimal it prints as."""

    def __init__(self, floats: Floats, exact: Array | None = None) -> None:
        self.floats, self._exact = floats, exact
        self.are_floats = exact is None
        floats.flags.writeable = False

    @staticmethod
    def read(values: object, what: str) -> Knots:
        """A user's numbers, which must not descend."""
        if isinstance(values, Knots):
            return values
        found = _from_floats(values) or _from_exact(scalars.read_all(values, what), what)
        if not (is_finite := np.isfinite(found.floats)).all():
            raise InputError(f"{what}, at index {is_finite.argmin()}: give a finite number")
        if (falls := np.flatnonzero(found.floats[1:] < found.floats[:-1])).size:
            i = int(falls[0])
            raise BasisError(
                f"{what} descend, from {found.one(i)} at index {i} to {found.one(i + 1)}: "
                "give them in ascending order"
            )
        if len(found) and float(found.floats[-1]) - float(found.floats[0]) == np.inf:
            raise BasisError(f"{what} are further apart than the largest float: use a larger unit")
        return found

    @cached_property
    def exact(self) -> Array:
        if self._exact is not None:
            return self._exact
        return np.fromiter(map(rational, self.floats.tolist()), object)

    def one(self, index: int) -> Exact:
        found: Exact = rational(self.floats[index]) if self._exact is None else self._exact[index]
        return found

    @cached_property
    def ring(self) -> Ring:
        return RATIONALS if self._exact is None else rings.of(QQ, self._exact)

    @cached_property
    def longest_bits(self) -> int:
        if not self.are_floats or len(self) <= thresholds.TINY:
            return sizes.longest_bits(self.exact)
        are_whole = not (self.floats % 1).any()
        return sizes.longest_bits([self.one(0), self.one(-1)]) if are_whole else _FLOAT_BITS

    def in_ring(self, ring: Ring) -> Array:
        return self.floats if ring is FLOATS else np.fromiter(ring.scalars(self.exact), object)

    def __len__(self) -> int:
        return len(self.floats)

    def __iter__(self) -> Iterator[Public]:
        return map(scalars.public, self.exact)

    def __getitem__(self, positions: slice | Array) -> Knots:
        return Knots(
            self.floats[positions], None if self._exact is None else self._exact[positions]
        )

    @override
    def __eq__(self, other: object) -> bool:
        if not (isinstance(other, Knots) and np.array_equal(self.floats, other.floats)):
            return False
        return (self.are_floats and other.are_floats) or self.exact.tolist() == other.exact.tolist()

    @override
    def __hash__(self) -> int:
        return hash((len(self), *self.floats[:: len(self) // 8 + 1].tolist()))

    @override
    def __repr__(self) -> str:
        if len(self) > _LONGEST_SHOWN:
            digest = hashlib.sha256(self.floats.tobytes()).hexdigest()[:8]
            return f"<{len(self):,} numbers from {self.floats[0]} to {self.floats[-1]}, {digest}>"
        if self._exact is None:
            return f"({', '.join(repr(x).removesuffix('.0') for x in self.floats.tolist())})"
        written = (str(x) if self.ring is not RATIONALS else literal(x) for x in self._exact)
        return f"({', '.join(written)})"

    @override
    def __reduce__(self) -> tuple[object, ...]:
        return Knots, (self.floats, self._exact)


def _from_floats(values: object) -> Knots | None:
    """If they are all floats or small ints, no exact number is made."""
    if isinstance(values, list | tuple | range) and set(map(type, values)) <= _PLAIN:
        if any(type(value) is int and abs(value) >= _WHOLE_FLOATS for value in values):
            return None
        values = np.array(values)
    if not (type(values) is np.ndarray and values.ndim == 1 and values.size):
        return None
    if values.dtype.kind == "f" and values.itemsize <= 8:
        return Knots(widened(values) + 0.0)  # A copy, with no -0.
    is_small = values.dtype.kind in "iu" and abs(values.astype(float)).max() < _WHOLE_FLOATS
    return Knots(values.astype(float)) if is_small else None


_PLAIN = {int, float, np.float64}


def _from_exact(exact: Sequence[Exact], what: str) -> Knots:
    try:
        floats = ziv.rounded(lambda ring: ring.scalars(exact), rings.of(QQ, exact))
    except UnavailableError:
        floats = None
    if floats is None or floats.dtype.kind == "c":
        raise BasisError(
            f"{what} must have an order on the line: give real numbers, with no symbol"
        )
    for i in np.flatnonzero(floats[1:] == floats[:-1]).tolist():
        if exact[i] != exact[i + 1] and np.isfinite(floats[i]):
            raise BasisError(
                f"{what} at the indices {i} and {i + 1} are too close for floats to tell apart: "
                "make them equal, or move the origin nearer to them"
            )
    return Knots(floats, np.fromiter(exact, object))
