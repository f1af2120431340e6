"""Find the principal components of some measurements, and keep the two that matter."""

import numpy as np

from groupoid import CoordinateArray, convert
from groupoid.bases import Selection, Standard, VectorBasis
from groupoid.operators import projection


class Components(VectorBasis): ...


class Leading(Selection): ...


if __name__ == "__main__":
    rng = np.random.default_rng(0)
    samples = rng.normal(size=(500, 2)) @ rng.normal(size=(2, 6))  # Two causes, six sensors.
    samples += 0.01 * rng.normal(size=samples.shape)
    samples -= samples.mean(axis=0)

    sensors = Standard(6)
    variances, columns = np.linalg.eigh(np.cov(samples, rowvar=False))
    components = Components.from_columns(sensors, columns, name="pc")  # eigh returns columns.
    leading = Leading(components, [5, 4])  # Its variances ascend.

    scores = projection(leading, sensors) @ CoordinateArray(sensors, samples, axis=1)
    smoothed = convert(scores, sensors).values

    u, s, vt = np.linalg.svd(samples, full_matrices=False)
    assert np.allclose(smoothed, u[:, :2] * s[:2] @ vt[:2])
    print(f"two components keep {variances[4:].sum() / variances.sum():.1%} of the variance")
