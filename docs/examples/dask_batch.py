"""Convert a large batch on a Dask cluster. Give `Client` an address to go past one machine."""

# Dask has no annotations on the functions used here.
# mypy: allow-untyped-calls

from typing import Any

import dask.array as da
import numpy as np
from distributed import Client, LocalCluster
from numpy.typing import NDArray

from groupoid import ChangeOfBasis, CoordinateArray
from groupoid.bases import ChebyshevT, Legendre


def convert_block(block: NDArray[Any], arrow: ChangeOfBasis[ChebyshevT, Legendre]) -> NDArray[Any]:
    """An arrow pickles as little more than its ends, and each worker caches its own plan."""
    return (arrow @ CoordinateArray(arrow.source, block, axis=1)).values


if __name__ == "__main__":
    # Chunks split the batch. They must never split the axis of the degrees.
    legendre = da.random.default_rng(0).standard_normal((20_000, 256), chunks=(2_500, -1))
    arrow = ChangeOfBasis(ChebyshevT(), Legendre())
    chebyshev = legendre.map_blocks(convert_block, arrow=arrow, dtype=float)
    with (
        LocalCluster(n_workers=2, host="127.0.0.1", dashboard_address="127.0.0.1:0") as cluster,
        Client(cluster),
    ):
        # Every P_n and T_n is 1 at x = 1, so the coordinates of each vector keep their sum.
        drift = (chebyshev.sum(axis=1) - legendre.sum(axis=1)).compute()
    assert np.abs(drift).max() < 1e-12
    print(f"{len(drift)} vectors agree at x = 1")
