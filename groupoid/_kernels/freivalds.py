"""Checking a whole rational matrix with one random vector.

R. Freivalds, "Probabilistic machines can use less running time", IFIP Congress (1977).
"""

import random
from collections.abc import Callable, Sequence

from flint import fmpq, fmpq_poly

_BITS = 64
"""Entries of so many bits miss a wrong matrix with a chance of 2^-64."""


def agrees(columns: Sequence[fmpq_poly], times: Callable[[list[fmpq]], list[fmpq]]) -> bool:
    """Whether the matrix with these columns is the one that `times` multiplies by."""
    rng = random.Random(0)
    probe = [fmpq(1 + rng.getrandbits(_BITS)) for _ in columns]
    terms = (column * weight for column, weight in zip(columns, probe, strict=True))
    return sum(terms, fmpq_poly()) == fmpq_poly(times(probe))
