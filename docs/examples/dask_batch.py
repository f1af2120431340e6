"""Convert more than a worker's memory holds. Give `Client` an address to go past one machine."""

# Dask has no annotations on the functions used here.
# mypy: allow-untyped-calls

import dask.array as da
import numpy as np
from distributed import Client, LocalCluster

from groupoid import ChangeOfBasis, NativeCoordinates
from groupoid.bases import ChebyshevT, Legendre

WORKER_BYTES = 500_000_000

if __name__ == "__main__":
    # Chunks split the batch, and each becomes one task. Nothing is computed yet.
    batch = da.random.default_rng(0).random((1_000_000, 64), chunks=(20_000, -1))
    legendre = NativeCoordinates(Legendre(), batch, axis=1)
    chebyshev = ChangeOfBasis(ChebyshevT(), Legendre()) @ legendre
    assert chebyshev.values.nbytes > WORKER_BYTES
    with (
        LocalCluster(
            n_workers=2,
            threads_per_worker=1,
            memory_limit=WORKER_BYTES,
            host="127.0.0.1",
            dashboard_address="127.0.0.1:0",
        ) as cluster,
        Client(cluster),
    ):
        drift = (chebyshev(0.5) - legendre(0.5)).compute()
    assert np.abs(drift).max() < 1e-12
    print(f"{len(drift)} vectors agree at x = 1/2")
