"""Linear least squares in floats, for many more equations than unknowns.

Householder QR reduces them to a triangle, whose singular values give the rank: T. F. Chan, "An
improved algorithm for computing the singular value decomposition", ACM TOMS 8 (1982). The QR goes
by blocks of rows: J. Demmel, L. Grigori, M. Hoemmen and J. Langou, "Communication-optimal parallel
and sequential QR and LU factorizations", SIAM Journal on Scientific Computing 34 (2012).
"""

from typing import NamedTuple

import numpy as np

from groupoid._kernels.extended_float import LEAST_NORMAL, Array
from groupoid._kernels.linear_system import reciprocal_powers
from groupoid._runtime.lazy import scipy_linalg

_EPSILON = float(np.finfo(float).eps)

_PANEL = 32
"""So many reflections are applied at once, which is LAPACK's usual block size."""

_BLOCK = 2048
"""So many rows of a narrow matrix stay in the processor's cache while they are reduced."""

_BAND_BITS = 10
"""Rows that differ in size by so many bits cost the small ones three digits if reduced together."""


class Solution(NamedTuple):
    """A column of unknowns for each column of data, and how well the equations determine them."""

    unknowns: Array
    rank: int
    condition: float
    """That of the matrix, once it is equilibrated."""


def solve(matrix: Array, columns: Array, weights: Array | None = None) -> Solution:
    """The least-squares solutions, with each residual times a weight that is at most 1.

    The matrix is not wide. Like NumPy's `polyfit`, this scales each column to length 1, and takes a
    singular value for 0 if it is below the largest times the precision and the number of rows.
    """
    if matrix.dtype.kind != "c" and columns.dtype.kind == "c":
        found = solve(matrix, np.ascontiguousarray(columns).view(float), weights)
        return found._replace(unknowns=np.ascontiguousarray(found.unknowns).view(complex))
    by_column = reciprocal_powers(_largest(matrix, axis=0))
    level = np.multiply(matrix, by_column, order="F")
    if weights is not None:
        level *= weights[:, None]
        columns = columns * weights[:, None]
    found = _if_stiff(level, columns) or _by_singular_values(*_reduced(level, columns), len(level))
    return found._replace(unknowns=found.unknowns * by_column[:, None])


def _largest(matrix: Array, axis: int) -> Array:
    """The largest size along an axis. A real matrix is not copied."""
    if matrix.dtype.kind == "c":
        return np.asarray(abs(matrix).max(axis=axis))
    return np.asarray(np.maximum(matrix.max(axis=axis), -matrix.min(axis=axis)))


def _if_stiff(matrix: Array, columns: Array) -> Solution | None:
    """If a few rows far outweigh the rest, the small ones must still count.

    Rows of like size are reduced together. Then all keep their digits if they are sorted and the
    columns are pivoted: A. J. Cox and N. J. Higham, "Stability of Householder QR factorization for
    weighted least squares problems", Numerical Analysis 1997. That fails if the large rows are
    dependent, so it is done again with other rounding errors.
    """
    sizes, width = _largest(matrix, axis=1), matrix.shape[1]
    if sizes.max() <= 2**_BAND_BITS * min(np.median(sizes), np.partition(sizes, -width)[-width]):
        return None
    bands = -np.frexp(sizes.clip(LEAST_NORMAL))[1] // _BAND_BITS
    members = [np.flatnonzero(bands == band) for band in np.unique(bands)]
    parts = [_reduced(matrix.T.take(rows, axis=1).T, columns[rows]) for rows in members]
    triangles, data = [part[0] for part in parts], np.vstack([part[1] for part in parts])
    alike = np.vstack([t * reciprocal_powers(abs(t).max()) for t in triangles])
    level = _by_singular_values(alike, data, len(matrix))
    if level.rank < width:
        return None
    rng = np.random.default_rng(0)
    nudged = [t + _EPSILON * _largest(t, 0) * rng.uniform(-1, 1, t.shape) for t in triangles]
    found, again = (_by_pivoting(np.vstack(each), data) for each in (triangles, nudged))
    if found is None or again is None:
        return None
    growth = _largest(again - found, 0) / (_EPSILON * _largest(found, 0)).clip(LEAST_NORMAL)
    return Solution(found, width, max(level.condition, float(growth.max())))


def _by_pivoting(matrix: Array, columns: Array) -> Array | None:
    rows = np.argsort(-_largest(matrix, axis=1), kind="stable")
    q, r, order = scipy_linalg.qr(matrix[rows], mode="economic", pivoting=True, check_finite=False)
    if not r.diagonal().all():
        return None
    found = scipy_linalg.solve_triangular(r, q.conj().T @ columns[rows], check_finite=False)
    return np.asarray(found[order.argsort()])


def _reduced(matrix: Array, columns: Array) -> tuple[Array, Array]:
    """Equations with the same solutions, and no more than the unknowns. It uses up the matrix."""
    height, width = matrix.shape
    if height <= width:
        return matrix, columns
    if height > (step := max(_BLOCK, 4 * width)):
        blocks = (slice(top, top + step) for top in range(0, height, step))
        triangles, tops = zip(*(_reduced(matrix[b], columns[b]) for b in blocks), strict=True)
        return _reduced(np.vstack(triangles), np.vstack(tops))
    factor, reflect = scipy_linalg.get_lapack_funcs(("geqrt", "gemqrt"), (matrix,))
    reflectors, panels, _ = factor(min(_PANEL, width), matrix, overwrite_a=True)
    adjoint = "C" if matrix.dtype.kind == "c" else "T"
    data, _ = reflect(reflectors, panels, columns, trans=adjoint)
    return np.triu(reflectors[:width]), data[:width]


def _by_singular_values(matrix: Array, columns: Array, height: int) -> Solution:
    """The solution of a triangle, whose rank is judged as that of `height` equations."""
    lengths = np.linalg.norm(matrix, axis=0)
    lengths[lengths == 0] = 1
    unknowns, _, rank, values = np.linalg.lstsq(matrix / lengths, columns, _EPSILON * height)
    condition = float(values[0] / values[-1]) if values[-1] else np.inf
    return Solution(unknowns / lengths[:, None], int(rank), condition)
