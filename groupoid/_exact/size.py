"""Estimating the memory of an exact matrix, before any of it is computed."""

import math
from statistics import fmean

from flint import fmpq_poly

from groupoid import limits
from groupoid._exact import parameters, vectors
from groupoid._matrices.packed import triangle_size, unit
from groupoid.bases import Basis

_PROBES = 4, 8, 16, 32, 64
_OVERHEAD = 24
"""The bytes of a big integer beside its digits."""


def require_room(target: Basis, source: Basis) -> None:
    """Refuse a matrix between finite bases that would pass the limit."""
    limits._require("matrix_bytes", estimate(target, source), "the matrix needs about {} bytes")
    for end in (target, source):
        vectors.require_length(end, end.dimension or 1)


def estimate(target: Basis, source: Basis) -> int:
    """Bytes, from how fast the numbers grow over the first columns.

    It stops refining once the answer is surely on one side of the limit.
    """
    size, limit = source.dimension or 0, limits.current("matrix_bytes")
    if not (target._is_graded and source._is_graded):
        each = 1 + max(map(parameters.excess_bytes, (target, source)))
        return size**2 * (_OVERHEAD + each * size * source._is_polynomial)
    seen = min(size, _PROBES[1])
    parity = source._degrees.step == 1 and target._has_parity(seen) and source._has_parity(seen)
    count = triangle_size(size, 2 if parity else 1)
    found, before = count * _OVERHEAD, 0.0
    if size > _PROBES[0] and any(map(parameters.excess_bytes, (target, source))):
        # Probing further would be slow. Each element may carry the powers of the whole column.
        largest = max(_bits(target._head(_PROBES[0]), source._head(_PROBES[0]), _PROBES[0]))
        return found + count * largest * size // (8 * (_PROBES[0] - 1))
    for probe in _PROBES:
        if 4 * probe > size or found > 4 * limit:
            break
        bits = fmean(_bits(target._head(probe), source._head(probe), probe))
        growth = min(max(math.log2(bits / before), 0), 2) if before and probe == _PROBES[-1] else 1
        # Column j has j elements, of j^growth bits each.
        found = int(count * (_OVERHEAD + bits / 8 * (size / probe) ** growth * 2 / (growth + 2)))
        if found * size / probe < limit:
            break
        before = bits
    return found


def _bits(target: Basis, source: Basis, size: int) -> list[int]:
    """The lengths of the numbers in the last column."""
    column = fmpq_poly(vectors.transform(target, source, unit(size - 1, size)))
    lengths = [top.bit_length() for top in column.numer().coeffs() if top]
    has_large_denominator = column.denom().bit_length() > parameters.ORDINARY_BITS * size
    return [*lengths, column.denom().bit_length()] if has_large_denominator else lengths
