"""Fit a smoothing spline by gradient descent in JAX, with a penalty on its second derivative."""

import jax
import jax.numpy as jnp
import numpy as np

from groupoid import NativeCoordinates
from groupoid.bases import BSpline
from groupoid.operators import derivative

breaks = list(range(9))
cubic = BSpline([0, 0, 0, *breaks, 8, 8, 8], 3)
curvature = derivative(BSpline([0, *breaks, 8], 1), cubic, 2)

x = np.linspace(0, 8, 400)
samples = np.sin(x) + np.random.default_rng(0).normal(0, 0.1, x.shape)


def loss(spline: NativeCoordinates[BSpline, jax.Array]) -> jax.Array:
    roughness = jnp.mean((curvature @ spline).values ** 2)
    return jnp.mean((spline(x) - samples) ** 2) + roughness / 1000


@jax.jit
def step(spline: NativeCoordinates[BSpline, jax.Array]) -> NativeCoordinates[BSpline, jax.Array]:
    """The gradient of a pytree has its structure, and so its basis."""
    gradient: NativeCoordinates[BSpline, jax.Array] = jax.grad(loss)(spline)
    return spline - 3 * gradient


spline = NativeCoordinates(cubic, jnp.zeros(cubic.dimension))
for _ in range(500):
    spline = step(spline)

assert np.abs(spline.to_array()(x) - np.sin(x)).max() < 0.1
print("the spline is within 0.1 of the sine")
