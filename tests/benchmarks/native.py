"""JAX under `jit`, against a bare matrix product and against our own conversion."""

import jax
import jax.numpy as jnp
import numpy as np

from groupoid import ChangeOfBasis, CoordinateArray, NativeCoordinates
from tests.benchmarks.measure import duration, heading, row, side_by_side
from tests.support import P, T

F = ChangeOfBasis(T, P)


def compare(job, peer_name, ours, peer, rounds):
    def finished(action):
        return lambda: jax.block_until_ready(action())

    mine, theirs = side_by_side(finished(ours), finished(peer), rounds=rounds, streak=3)
    row(job, peer_name, duration(mine), duration(theirs), f"{mine / theirs:.2f}")


def short(dtype):
    batch = jnp.asarray(np.random.default_rng(0).normal(size=(10_000, 32)), dtype)
    matrix = jnp.asarray(F[:32].to_numpy().T, dtype)
    ours = jax.jit(lambda x: (F @ NativeCoordinates(P, x, axis=1)).values)
    bare = jax.jit(lambda x: x @ matrix)
    job = f"10,000 vectors of length 32, {dtype}"
    compare(job, "`x @ matrix` under `jit`", lambda: ours(batch), lambda: bare(batch), 200)


def main():
    jax.config.update("jax_enable_x64", True)
    heading("Legendre to Chebyshev", "Peer", "groupoid", "Peer's time", "Times its time")
    short("float32")
    short("float64")
    values = np.random.default_rng(0).normal(size=100_000)
    both = jax.jit(jax.value_and_grad(lambda x: jnp.sum((F @ NativeCoordinates(P, x)).values ** 2)))
    x, array = jnp.asarray(values), CoordinateArray(P, values)
    job = "A value and its gradient, length 100,000"
    compare(job, "`f @ CoordinateArray`", lambda: both(x), lambda: (F @ array).values, 50)
