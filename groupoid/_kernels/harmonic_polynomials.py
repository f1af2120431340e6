"""Harmonic polynomials in x, y and z, in exact numbers.

C_lm + i S_lm is r^l P_l^m(cos theta) e^(i m phi), with no Condon-Shortley phase. Those of one
degree go by m from -l to l, where a negative m stands for the sine.

A harmonic polynomial is determined by its *pivots*, which are its terms of degree 0 or 1 in z.
S. Axler, P. Bourdon and W. Ramey, "Harmonic Function Theory", second edition, chapter 5.
"""

from collections.abc import Iterator
from math import comb, factorial, perm
from typing import TypeAlias

import numpy as np
from flint import fmpq, fmpz_poly

from groupoid._kernels.extended_float import Array

Powers: TypeAlias = tuple[int, int, int]
"""The degrees of a monomial in x, y and z."""


def pivot(degree: int, position: int) -> Powers:
    """One of the 2l + 1 of a degree. Those without z come first, and y's degree ascends."""
    c, b = divmod(position, degree + 1)
    return degree - b - c, b, c


def with_pivot(a: int, b: int, c: int) -> dict[Powers, fmpq]:
    """The harmonic polynomial whose only pivot is x^a y^b z^c, by Taylor's series in z."""
    return {
        (a - 2 * i, b - 2 * j, c + 2 * (i + j)): fmpq(
            (-1) ** (i + j) * comb(i + j, i) * perm(a, 2 * i) * perm(b, 2 * j),
            factorial(c + 2 * (i + j)),
        )
        for i in range(a // 2 + 1)
        for j in range(b // 2 + 1)
    }


def in_pivots(degree: int, order: int) -> list[fmpq]:
    """The coefficient of each pivot of its degree in C_lm or S_lm."""
    m = abs(order)
    k, c = divmod(degree - m, 2)
    lead = fmpq(
        (-1) ** k * factorial(degree + m), 2 ** (m + 2 * k) * factorial(m + k) * factorial(k)
    )
    wave = [(-1) ** (j // 2) * comb(m, j) * (j % 2 == (order < 0)) for j in range(m + 1)]
    in_y = (fmpz_poly(wave) * fmpz_poly([1, 0, 1]) ** k).coeffs()
    found = [0] * (c * (degree + 1)) + in_y
    return [lead * x for x in found + [0] * (2 * degree + 1 - len(found))]


def over_schmidt_squared(degree: int, order: int) -> fmpq:
    """The square of C_lm or S_lm over Schmidt's function, whose mean square is 1 / (2l + 1)."""
    return fmpq(perm(degree + abs(order), 2 * abs(order)), 2 if order else 1)


def rotations(frame: Array) -> Iterator[Array]:
    """For l = 0, 1, ..., the matrix whose columns are the C_lm and S_lm of `frame.T @ (x, y, z)`.

    Each is the harmonic part of a linear form times those of the degree before, and an orthogonal
    frame commutes with taking that part. This is the recurrence of J. Ivanic and K. Ruedenberg,
    Journal of Physical Chemistry 100 (1996), in a scaling that needs no square roots.
    """
    matrix, n = np.array([[fmpq(1)]], object), 0
    new_x, new_y, new_z = frame.T
    while True:
        yield matrix
        cosine, sine = matrix[:, -1:], matrix[:, :1] * int(n > 0)
        sizes = np.array([fmpq(1, n + 1 - abs(m)) for m in range(-n, n + 1)], object)
        matrix = np.hstack(
            [
                _raised(sine, new_x) + _raised(cosine, new_y),
                _raised(matrix, new_z) * sizes,
                _raised(cosine, new_x) - _raised(sine, new_y),
            ]
        )
        n += 1


def _raised(columns: Array, form: Array) -> Array:
    """2l + 1 times the harmonic part of a linear form times each column, by DLMF 14.10."""
    n, (x, y, z) = len(columns) // 2, form
    result = np.full((2 * n + 3, columns.shape[1]), fmpq(), object)
    for order, row in enumerate(columns, -n):
        m, sign = abs(order), -1 if order < 0 else 1
        up, down = fmpq(1, 2 if m else 1), fmpq((n - m + 1) * (n - m + 2), 2)
        terms = [(sign, m, z * (n - m + 1)), (sign, m + 1, x * up), (-sign, m + 1, y * up * sign)]
        terms += [(sign, m - 1, -x * down), (-sign, m - 1, y * down * sign)] if m else []
        for side, size, weight in terms:
            if size or side > 0:  # There is no sine of order 0.
                result[n + 1 + side * size] += row * np.array([weight], object)
    return result
