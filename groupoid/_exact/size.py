"""Estimating the memory of an exact matrix, before any of it is computed."""

import math
from statistics import fmean

from flint import fmpq_poly

from groupoid import limits
from groupoid._definitions.constructions import DualOf
from groupoid._definitions.definition import Definition
from groupoid._exact import reach, vectors
from groupoid._matrices.packed import triangle_size, unit
from groupoid._scalars.rings import RATIONALS, Ring
from groupoid._spaces.product import Product
from groupoid._spaces.space import Polynomials

_PROBES = 4, 8, 16, 32, 64
_OVERHEAD = 24
"""The bytes of a big integer beside its digits."""

_UNPACKED = 200
"""The least that an element takes as a Python object of its own."""


def require_room(target: Definition, source: Definition, ring: Ring) -> None:
    """Refuse a matrix between finite bases that would pass the limit."""
    if isinstance(target, DualOf) and isinstance(source, DualOf):
        return require_room(source.primal, target.primal, ring)
    if ring is RATIONALS and not isinstance(source.space, Product):
        limits._require("matrix_bytes", estimate(target, source), "the matrix needs about {} bytes")
    else:
        require_unpacked(source.size, source.size, ring)
    for end in (target, source):
        reach.degrees(end, end.size)
    return None


def require_unpacked(height: int, width: int, ring: Ring) -> None:
    each = _UNPACKED + ring.field.characteristic.bit_length() // 8
    limits._require("matrix_bytes", each * height * width, "the matrix needs about {} bytes")


def estimate(target: Definition, source: Definition) -> int:
    """Bytes, from how fast the numbers grow over the first columns.

    It stops refining once the answer is surely on one side of the limit.
    """
    size, limit = source.dimension or 0, limits.current("matrix_bytes")
    if not (target.is_graded and source.is_graded):
        each = 1 + max(map(reach.excess_bytes, (target, source)))
        return size**2 * (_OVERHEAD + each * size * isinstance(source.space, Polynomials))
    seen = min(size, _PROBES[1])
    parity = source.degrees.step == 1 and target.has_parity(seen) and source.has_parity(seen)
    count = triangle_size(size, 2 if parity else 1)
    found, before = count * _OVERHEAD, 0.0
    if size > _PROBES[0] and any(map(reach.excess_bytes, (target, source))):
        # Probing further would be slow. Each element may carry the powers of the whole column.
        largest = max(_bits(target.head(_PROBES[0]), source.head(_PROBES[0]), _PROBES[0]))
        return found + count * largest * size // (8 * (_PROBES[0] - 1))
    for probe in _PROBES:
        if 4 * probe > size or found > 4 * limit:
            break
        bits = fmean(_bits(target.head(probe), source.head(probe), probe))
        growth = min(max(math.log2(bits / before), 0), 2) if before and probe == _PROBES[-1] else 1
        # Column j has j elements, of j^growth bits each.
        found = int(count * (_OVERHEAD + bits / 8 * (size / probe) ** growth * 2 / (growth + 2)))
        if found * size / probe < limit:
            break
        before = bits
    return found


def _bits(target: Definition, source: Definition, size: int) -> list[int]:
    """The lengths of the numbers in the last column."""
    column = fmpq_poly(vectors.transform(target, source, unit(size - 1, size), RATIONALS))
    lengths = [top.bit_length() for top in column.numer().coeffs() if top]
    has_large_denominator = column.denom().bit_length() > reach.ORDINARY_BITS * size
    return [*lengths, column.denom().bit_length()] if has_large_denominator else lengths
