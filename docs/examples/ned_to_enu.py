"""From an aircraft's north-east-down frame to east-north-up, for vectors and covariances."""

import numpy as np

from groupoid import ChangeOfBasis, CoordinateArray, tensor
from groupoid.bases import NamedBasis, Standard, Tensor, VectorBasis


class ENU(NamedBasis): ...


class NED(VectorBasis): ...


enu = ENU(Standard(3))
north, east, down = [0, 1, 0], [1, 0, 0], [0, 0, -1]
ned = NED(enu, [north, east, down])
enu_from_ned = ChangeOfBasis(enu, ned)


def climb_rate(velocity: CoordinateArray[ENU]) -> float:
    """A type checker rejects a velocity in NED here, which would give the wrong sign."""
    return float(velocity.values[2])


if __name__ == "__main__":
    assert enu_from_ned.determinant() == 1  # Both are right-handed.
    velocity = CoordinateArray(ned, [40.0, 3, -2])
    print("climbing at", climb_rate(enu_from_ned @ velocity), "m/s")

    covariance = CoordinateArray(Tensor(ned, ned), [[4, 0, 1], [0, 9, 0], [1, 0, 25]])
    found = tensor(enu_from_ned, enu_from_ned) @ covariance
    assert np.array_equal(found.values, [[9, 0, 0], [0, 4, -1], [0, -1, 25]])
