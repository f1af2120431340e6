"""The product of two lists of ragged columns, in square tiles of integers.

Tiles that lie below the ends of their columns are never made, so a triangular product does about
a sixth of the work of a full one.
"""

import math
from collections.abc import Iterator, Sequence
from functools import reduce
from itertools import chain
from operator import add, mul

from flint import fmpq_poly, fmpz, fmpz_mat, fmpz_poly

from groupoid._runtime.progress import track

_SIDE = 16
"""The largest side of a tile."""


def product(left: Sequence[fmpq_poly], right: Sequence[fmpq_poly]) -> list[fmpq_poly]:
    """For each right column, the sum of the left columns weighted by its elements."""
    if not left:
        return [fmpq_poly() for _ in right]
    side = math.ceil(len(left) / math.ceil(len(left) / _SIDE))
    common = reduce(fmpz.lcm, (column.denom() for column in left), fmpz(1))
    numerators = [column.numer() * (common // column.denom()) for column in left]
    left_strips = [_tiles(strip, side) for strip in _strips(numerators, side)]
    sums: list[fmpz_poly] = []
    strips = _strips([column.numer() for column in right], side)
    for strip in track(strips, math.ceil(len(right) / side), "multiplying"):
        terms: dict[int, list[fmpz_mat]] = {}
        for weights, tiles in zip(_tiles(strip, side), left_strips, strict=False):
            for row, tile in enumerate(tiles):
                terms.setdefault(row, []).append(mul(weights, tile))
        blocks = [reduce(add, tiles).tolist() for tiles in terms.values()]
        sums += (fmpz_poly(list(chain(*(b[j] for b in blocks)))) for j in range(len(strip)))
    return [fmpq_poly(top, common * c.denom()) for top, c in zip(sums, right, strict=True)]


def _strips(columns: Sequence[fmpz_poly], side: int) -> Iterator[Sequence[fmpz_poly]]:
    return (columns[start : start + side] for start in range(0, len(columns), side))


def _tiles(strip: Sequence[fmpz_poly], side: int) -> list[fmpz_mat]:
    """Adjacent columns cut into tiles from the top, each transposed and filled out with zeros."""
    columns = [column.coeffs() for column in strip] + [[]] * (side - len(strip))
    zeros = [fmpz()] * side
    return [
        fmpz_mat([(column[top : top + side] + zeros)[:side] for column in columns])
        for top in range(0, max(map(len, columns)), side)
    ]
