"""Rotating real spherical harmonics in floats, in O(L^3) operations and O(L^2) memory.

A rotation is three turns about z, with the half turn J that exchanges x and z between them. A turn
about z mixes only the cosine and the sine of each order. The matrix of J is Wigner's d(pi / 2) but
for signs. It is found from that of the degree before, used, and let go.

D. Pinchon and P. E. Hoggan, "Rotation matrices for real spherical harmonics", Journal of Physics A
40 (2007). T. Risbo, "Fourier transform summation of Legendre series and D-functions", Journal of
Geodesy 70 (1996).
"""

import math
from collections.abc import Iterator
from itertools import islice, product

import numpy as np

from groupoid._kernels.extended_float import Floats


def rotated(frame: Floats, degrees: range, columns: Floats) -> Floats:
    """From the coefficients of functions of `frame.T @ x` to those of the same functions of x.

    The frame is orthogonal, and may be a reflection. The harmonics have no Condon-Shortley phase,
    and those of one degree have one norm.
    """
    sign = 1 if np.linalg.det(frame) > 0 else -1  # A reflection is minus a rotation.
    alpha, beta, gamma = _euler_angles(sign * frame)
    orders = np.arange(degrees[-1] + 1)[:, None]
    first, second, third = (np.exp(1j * orders * angle) for angle in (gamma, beta, alpha))
    keeps_z = not frame[2, :2].any() and sign * frame[2, 2] > 0
    quarters, result = islice(_quarters(), degrees.start, None), np.empty(columns.shape)
    for n in degrees:
        middle = n * (n + 1) - degrees.start**2
        sines, cosines = slice(middle - n, middle), slice(middle, middle + n + 1)
        pairs = columns[cosines].astype(complex, order="C")  # Each is cosine + i sine.
        pairs.imag[1:] = columns[sines][::-1]
        pairs *= first[: n + 1]
        if not keeps_z:
            half_turn = _HalfTurn(next(quarters))
            pairs = half_turn(half_turn(pairs) * second[: n + 1])
        pairs *= third[: n + 1] * sign**n
        result[cosines], result[sines] = pairs.real, pairs.imag[:0:-1]
    return result


def _euler_angles(rotation: Floats) -> tuple[float, float, float]:
    """Those about z, x and z of the nearest rotation. Its quaternion has no gimbal lock.

    I. Y. Bar-Itzhack, "New method for extracting the quaternion from a rotation matrix", Journal of
    Guidance, Control, and Dynamics 23 (2000).
    """
    trace, skew = np.trace(rotation), (rotation - rotation.T)[[2, 0, 1], [1, 2, 0]]
    form = np.block([[trace, skew], [skew[:, None], rotation + rotation.T - trace * np.eye(3)]])
    w, x, y, z = np.linalg.eigh(form)[1][:, -1]
    mean, half_gap = math.atan2(z, w), math.atan2(y, x)
    return mean + half_gap, 2 * math.atan2(math.hypot(x, y), math.hypot(w, z)), mean - half_gap


class _HalfTurn:
    """J at one degree. An element joins two cosines if l + m + m' is even, and else two sines."""

    def __init__(self, quarter: Floats) -> None:
        matrix, self._degree = 2 * quarter[::-1, ::-1], len(quarter) - 1
        matrix[0, 1:] *= 0.5**0.5
        matrix[1:, 0] *= 0.5**0.5
        matrix[0, 0] /= 2
        parities = product((0, 1), repeat=2)
        self._blocks = [(i, j, np.ascontiguousarray(matrix[i::2, j::2])) for i, j in parities]

    def __call__(self, pairs: Floats) -> Floats:
        result = np.empty_like(pairs)
        for i, j, block in self._blocks:
            if (self._degree + i + j) % 2:
                result.imag[i::2] = block @ -pairs.imag[j::2]
            else:
                result.real[i::2] = block @ np.ascontiguousarray(pairs.real[j::2])
        result.imag[0] = 0  # There is no sine of order 0.
        return result


def _quarters() -> Iterator[Floats]:
    """For l = 0, 1, ..., rows and columns 0 to l of the 2l-th symmetric power of Hadamard's matrix.

    Row n - i of the n-th power is row i with every other sign changed, and likewise for columns.
    """
    quarter, power = np.ones((1, 1)), 0
    while True:
        yield quarter
        odd, size = _next_power(quarter, power + 1), len(quarter)
        signs = 1 - 2 * (np.arange(size + 1) % 2)
        wider = np.empty((size + 1, size + 1))
        wider[:-1, :-1], wider[-1, :-1] = odd, odd[-1] * signs[:-1]
        wider[:, -1] = wider[:, -2] * signs
        quarter, power = _next_power(wider, power + 2), power + 2


def _next_power(corner: Floats, n: int) -> Floats:
    """Risbo's step, from a corner of power n - 1 to that of power n. It magnifies no error."""
    k = np.arange(len(corner))
    stay, move = (n - k) / n, k[1:] / n
    plus, shifted = corner * np.sqrt(stay), corner[:, :-1] * np.sqrt(move)
    minus = plus[:-1].copy()
    plus[:, 1:] += shifted
    minus[:, 1:] -= shifted[:-1]
    plus *= np.sqrt(stay / 2)[:, None]
    minus *= np.sqrt(move / 2)[:, None]
    plus[1:] += minus
    return plus
