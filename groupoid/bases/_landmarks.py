"""Reading a point of less than double precision as the node that it stands for.

A basis reads a float as the decimal that it prints as, but a point is the binary fraction that it
is. In float32 the two differ in the eighth digit, so such a point would miss its own node. So if it
prints as a *landmark* of its variable, it is read as that. The landmarks are the nodes, the knots,
the ends of the domain and the centre of a basis, and of every basis that it is made from.
"""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from functools import partial
from typing import Any

import numpy as np

from groupoid._kernels.extended_float import Array
from groupoid._runtime.cache import cached
from groupoid._scalars.decimals import widened
from groupoid._spaces.knots import Knots
from groupoid.bases._basis import Basis


def on_landmarks(basis: Basis, points: Sequence[Array]) -> list[Array]:
    """The points, with an array for each variable. One that may hit a landmark is made double."""
    found = list(points)
    for variable, x in enumerate(points):
        if x.dtype.char in "dD":
            continue
        key = on_landmarks, basis._identity, variable, x.dtype
        binary, decimal = cached(key, partial(_readings, basis, variable, x.dtype))
        if len(binary):
            places = binary.searchsorted(wide := x.astype(binary.dtype))
            is_hit = binary.take(places, mode="clip") == wide
            found[variable] = np.where(is_hit, decimal.take(places, mode="clip"), wide)
    return found


def _readings(basis: Basis, variable: int, dtype: np.dtype[Any]) -> Array:
    """Two rows: in order, the narrow floats that only print as landmarks, and those landmarks."""
    marks = np.unique(np.array(list(_landmarks(basis, variable)), complex))
    marks = marks if dtype.kind == "c" else marks[marks.imag == 0].real
    with np.errstate(all="ignore"):
        narrow = marks.astype(dtype)
    narrow = np.sort(narrow[(widened(narrow) == marks) & ~np.isin(narrow, marks)])
    return np.array([narrow, widened(narrow)])


def _landmarks(basis: Basis, variable: int) -> Iterator[complex]:
    pending = [(basis, variable)]
    while pending:
        basis, variable = pending.pop()
        given = {name: own for name, own in basis._state().items() if isinstance(own, tuple)}
        centre = given.get("centre", ())[variable : variable + 1]
        for value in (*given.get("nodes", ()), *given.get("domain", ()), *centre):
            with suppress(TypeError, ValueError, OverflowError):  # No float stands for it.
                yield complex(value)
        for own in basis._state().values():
            if isinstance(own, Knots):
                yield from own.floats.tolist()
        for part in basis._given_bases:  # Each factor has the variables after the last one's.
            if 0 <= variable < part._space.variables:
                pending.append((part, variable))
            variable -= part._space.variables
