"""The expansion of a matrix in Kronecker products of Pauli's matrices, one qubit at a time.

L. Hantzko, L. Binkowski and S. Gupta, "Tensorized Pauli decomposition algorithm", Physica Scripta
99 (2024). It takes O(q 4^q) operations for q qubits.

The real matrix Y / i stands in for Y here, so any numbers serve. `y_counts` gives the powers of i.
"""

from functools import reduce
from typing import Any

import numpy as np
from numpy.typing import NDArray

_ELEMENTS = np.array([[1, 0, 0, 1], [0, 1, 1, 0], [0, -1, 1, 0], [1, 0, 0, -1]])
"""A row for each of I, X, Y / i and Z, with its elements in C order."""

_QUBITS_A_PASS = 2
"""Floats go quickest by matrices of 16 x 16: smaller ones need more passes through memory."""


def y_counts(qubits: int) -> NDArray[np.uint8]:
    """How many of the factors of each product are Y, modulo 4."""
    is_y = np.array([0, 0, 1, 0], np.uint8)
    return np.asarray(reduce(np.add.outer, [is_y] * qubits).ravel() % 4)


def matrix_positions(qubits: int) -> NDArray[np.intp]:
    """For each number whose bits are a row's and a column's in turn, that element's position."""
    bits = np.arange(4**qubits).reshape([2] * (2 * qubits))
    return bits.transpose(np.arange(2 * qubits).reshape(2, -1).T.ravel()).ravel()


def synthesis(columns: NDArray[Any]) -> NDArray[Any]:
    """From coefficients to the elements of their sum, in the order of `matrix_positions`."""
    return _on_each_qubit(_ELEMENTS.T, columns)


def analysis(columns: NDArray[Any]) -> NDArray[Any]:
    """The transpose of `synthesis`, which is 2^q times its inverse."""
    return _on_each_qubit(_ELEMENTS, columns)


def _on_each_qubit(matrix: NDArray[np.int_], columns: NDArray[Any]) -> NDArray[Any]:
    """Each pass transforms the leading axis and moves it to the end, so it is one product."""
    qubits, found = len(columns).bit_length() // 2, columns
    step = 1 if columns.dtype == object else _QUBITS_A_PASS
    for done in range(0, qubits, step):
        factor = reduce(np.kron, [matrix] * min(step, qubits - done)).astype(columns.dtype)
        found = found.reshape(len(factor), -1).T @ factor.T
    return found.reshape(-1, len(columns)).T
