"""A conversion that only moves numbers leaves a nan in its own place."""

import numpy as np
import pytest

from groupoid import CoordinateArray, convert
from groupoid.bases import Dual, FringeZernike, NamedBasis, NollZernike, Selection, Tensor, Zernike
from tests.support import P

CYCLE = [1, 2, 3, 4, 5, 0]
NOLL = [0, 2, 1, 4, 3, 5]
MOVES = {
    "duals": (Dual(P[:6]), Dual(Selection(P, CYCLE)), CYCLE),
    "named duals": (Dual(NamedBasis(P[:6])), Dual(NamedBasis(Selection(P, CYCLE))), CYCLE),
    "Noll": (Zernike(2), NollZernike(2), NOLL),
    "Noll's dual": (Dual(Zernike(2)), Dual(NollZernike(2)), NOLL),
    "a factor": (Tensor(P[:2], P[:3]), Tensor(P[:2], Selection(P, [1, 2, 0])), [1, 2, 0, 4, 5, 3]),
    "fewer": (P[:6], Selection(P, [3, 1, 0]), [3, 1, 0]),
    "fewer of Fringe's": (FringeZernike(9), FringeZernike(5), [0, 1, 2, 3, 4]),
}


@pytest.mark.parametrize("batch", [1, 40])
@pytest.mark.parametrize("name", MOVES)
def test_a_nan_is_moved(name, batch):
    source, target, origins = MOVES[name]
    values = np.zeros((source.dimension, batch))
    values[origins] = np.random.default_rng(0).normal(size=(len(origins), batch))
    values[1] = np.nan
    given = CoordinateArray(source, values.reshape(*source.shape, batch))
    there = convert(given, target)
    np.testing.assert_array_equal(there.values.reshape(-1, batch), values[origins])
    np.testing.assert_array_equal(convert(there, source).values, given.values)


def test_a_nan_that_is_dropped_spoils_its_vector():
    found = convert(CoordinateArray(P[:4], [1, 2, np.nan, 3]), Selection(P, [3, 1, 0]))
    assert np.isnan(found.values).all()
